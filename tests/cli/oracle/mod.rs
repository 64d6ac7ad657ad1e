//! Small random inputs, judged by trying every matching. The rules are written out again here, from
//! the manual, and share no code with the program.
//!
//! `exchange` and `projects` each make a random `Case`, and `properties` tests the program against it.
//! `groups`, `teams` and `closures` do both for their own rules. `office` makes inputs with merit, rankings and requirements, on which
//! `methods` tests what each method promises.

mod case;
mod closures;
mod exchange;
mod files;
mod groups;
mod methods;
mod office;
mod projects;
mod properties;
mod random;
mod rounds;
mod teams;

use case::{Case, OracleOption, Quota, Student, rank_levels};
use files::{Files, cell, padded};
use random::Random;
