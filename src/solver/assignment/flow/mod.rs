//! Solves nested quotas as a min-cost flow.
//!
//! `quota_tree` arranges the quotas as a tree, and `network` adds the hubs and the students to it.
//! `cost_levels` says what the arcs cost. `network_flow` minimises those levels in turn, each by
//! one call to `min_cost`. `even_loads` and `required_seats` minimise costs on the quotas instead.
//! `many_levels` and `first_fit` save flows where levels only count students.
//! `repair` finds the optimum after a pin or one more seat without solving again.

pub mod cost_levels;
mod even_loads;
mod first_fit;
mod indexes;
mod many_levels;
mod min_cost;
mod network;
mod network_flow;
mod quota_tree;
mod repair;
mod required_seats;

pub use cost_levels::ArcCosts;
pub use even_loads::even_out_loads;
pub use indexes::{ArcIndex, NodeIndex, ROOT};
pub use many_levels::minimise_many_levels;
pub use min_cost::{FlowFailure, Potentials};
pub use network::{Network, NetworkArc};
pub use network_flow::NetworkFlow;
pub use quota_tree::{CrossingQuota, QuotaPiece};
pub use repair::{NestedProof, repair_nested};
pub use required_seats::fill_required_seats;
