//! A min-cost flow problem on the shared nodes of a network, with the flow so far.
//!
//! Here a student is not a node, but a unit of flow at the node of the option that they take.

use crate::base::index::{IndexVec, TypedIndex, index_type};
use crate::base::lists::Lists;
use crate::solver::assignment::flow::indexes::{ArcIndex, NodeIndex};
use crate::solver::assignment::problem::AssignmentFailure;

index_type!(
    /// A student whom earlier cost levels have not fixed to one option. They are in lottery order.
    pub FreeStudentIndex
);

/// The dual value of each shared node.
pub type Potentials = IndexVec<NodeIndex, i64>;

/// An arc between shared nodes, or one cost segment of it.
#[derive(Clone, Copy, Debug)]
pub struct FlowEdge {
    pub to: NodeIndex,
    pub flow: u32,
    pub capacity: u32,
    pub arc: ArcIndex,
    pub cost: i64,
}

/// An option of a student: the arc by which they can enter the node `to`.
#[derive(Clone, Copy, Debug)]
pub struct OptionArc {
    pub to: NodeIndex,
    pub arc: ArcIndex,
    pub cost: i64,
}

impl OptionArc {
    /// The cost plus the potential of the node.
    #[inline]
    pub fn cost_with(&self, potentials: &Potentials) -> i64 {
        self.cost + potentials[self.to]
    }
}

pub struct MinCostProblem {
    /// The edges that leave each node.
    pub edges: Lists<FlowEdge, NodeIndex>,
    /// What enters each node, students included, less what leaves it. Below zero it is a *deficit*.
    pub surplus: IndexVec<NodeIndex, i32>,
    pub options: Lists<OptionArc, FreeStudentIndex>,
    /// Each student takes an option whose cost plus potential is least.
    pub taken: IndexVec<FreeStudentIndex, OptionArc>,
}

/// Why a flow was not balanced.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FlowFailure {
    Infeasible,
    Cancelled,
}

impl From<FlowFailure> for AssignmentFailure {
    fn from(failure: FlowFailure) -> Self {
        match failure {
            FlowFailure::Infeasible => Self::INFEASIBLE,
            FlowFailure::Cancelled => Self::Cancelled,
        }
    }
}

impl MinCostProblem {
    /// Gives each student their best option at these potentials; of equal ones, the one that they have.
    pub fn fit_students_to(&mut self, potentials: &Potentials) {
        for (options, taken) in self.options.iter().zip(&mut self.taken) {
            let best =
                options.iter().min_by_key(|option| (option.cost_with(potentials), option.arc != taken.arc));
            let best = *best.unwrap_or(taken);
            self.surplus[taken.to] -= 1;
            self.surplus[best.to] += 1;
            *taken = best;
        }
    }

    /// Fills the edges with a negative reduced cost, and empties those with a positive one.
    pub fn fit_edges_to(&mut self, potentials: &Potentials) {
        for (from, potential) in NodeIndex::range(potentials.len()).zip(potentials) {
            let leaving = self.edges.span(from);
            for edge in &mut self.edges.items_mut()[leaving] {
                let flow = match edge.cost + potentials[edge.to] - potential {
                    ..0 => edge.capacity,
                    0 => edge.flow,
                    1.. => 0,
                };
                let added = flow as i32 - edge.flow as i32;
                edge.flow = flow;
                self.surplus[from] -= added;
                self.surplus[edge.to] += added;
            }
        }
    }
}
