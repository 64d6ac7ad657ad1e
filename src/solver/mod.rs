//! The two solvers. They work on numbers alone: they do no I/O and know no names or columns.

pub mod assignment;
pub mod partition;
