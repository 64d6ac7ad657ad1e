//! Min-cost flow on one cost level, for many students and fewer nodes.
//!
//! `problem` holds the graph, `primal_dual` solves it with the help of `radix_heap`, and `scaling`
//! calls that several times over where costs are fine.

mod primal_dual;
mod problem;
mod radix_heap;
mod scaling;
mod shortlists;

pub use problem::{FlowEdge, FlowFailure, FreeStudentIndex, MinCostProblem, OptionArc, Potentials};
pub use scaling::balance;
