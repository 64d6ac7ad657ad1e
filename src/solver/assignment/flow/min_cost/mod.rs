//! Min-cost flow on one cost level, for many students and fewer nodes.
//!
//! `problem` holds the graph, and `primal_dual` solves it with the help of `radix_heap` and `node_queue`. `scaling`
//! calls that several times over where costs are fine, and `shortlists` where students have very many options.

mod node_queue;
mod primal_dual;
mod problem;
mod radix_heap;
mod scaling;
mod shortlists;

pub use problem::{FlowEdge, FlowFailure, FreeStudentIndex, MinCostProblem, OptionArc, Potentials};
pub use scaling::balance;
pub use shortlists::MANY_OPTIONS;
