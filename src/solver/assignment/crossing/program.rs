//! The network and its side rules as an integer program: `A x = b`, with bounds on `x`.
//!
//! The variables are the arcs, then the load of each side rule, then the slack of each cut. The rows
//! are the nodes (out − in = supply), then the side rules (pieces − load = 0), then the cuts.

use crate::base::lists::Lists;
use crate::solver::assignment::network::{Flows, Level, Network};
use crate::solver::assignment::tree::ROOT;

/// A variable or a row, and its weight.
pub type Term = (u32, i32);

#[derive(Clone)]
pub struct Program {
    pub rows: Lists<Term>,
    pub targets: Vec<i64>,
    pub low: Vec<i64>,
    pub high: Vec<i64>,
    pub arcs: usize,
    columns: Lists<Term>,
    /// Each variable's terms in the cuts. Empty until there is one.
    cut_columns: Vec<Vec<Term>>,
}

impl Program {
    /// Takes the bounds of the arcs from `flows`.
    pub fn new(network: &Network, flows: &Flows) -> Self {
        let (nodes, arcs, sides) = (network.node_count(), network.links.len(), &network.tree.sides);
        let mut side_of = vec![None; network.tree.nodes.len()];
        for (row, side) in (nodes as u32..).zip(sides) {
            side.pieces.iter().for_each(|&piece| side_of[piece as usize] = Some((row, 1)));
        }
        let (mut columns, mut low, mut high) = (Lists::default(), Vec::new(), Vec::new());
        for (arc, (link, flow)) in network.links.iter().zip(&flows.arcs).enumerate() {
            // The root's row follows from the others.
            let ends = [(link.from, 1), (link.to, -1)].into_iter().filter(|end| end.0 != ROOT);
            columns.push(ends.chain(side_of.get(arc).copied().flatten()));
            low.push(flow.low.into());
            high.push(if link.from >= network.first_student { 1 } else { flow.high.into() });
        }
        for (row, side) in (nodes as u32..).zip(sides) {
            columns.push([(row, -1)]);
            low.push(side.bounds.min.into());
            high.push(side.bounds.max.min(network.plenty()).into());
        }
        let cells = (0..columns.len() as u32).flat_map(|variable| {
            columns[variable].iter().map(move |&(row, weight)| (row, (variable, weight)))
        });
        let rows = Lists::grouped(nodes + sides.len(), cells);
        let targets = (0..rows.len() as u32).map(|row| network.students().contains(&row).into()).collect();
        Self { rows, targets, low, high, arcs, columns, cut_columns: Vec::new() }
    }

    pub fn variables(&self) -> usize {
        self.low.len()
    }

    pub fn cost(&self, level: &Level, variable: usize) -> i64 {
        if variable < self.arcs { level(variable) } else { 0 }
    }

    pub fn total(&self, level: &Level, point: &[i64]) -> i128 {
        let used = point[..self.arcs].iter().enumerate().filter(|(_, value)| **value != 0);
        used.map(|(arc, &value)| i128::from(level(arc)) * i128::from(value)).sum()
    }

    pub fn column(&self, variable: usize) -> impl Iterator<Item = Term> {
        let in_cuts = self.cut_columns.get(variable).map_or(&[][..], Vec::as_slice);
        self.columns[variable as u32].iter().chain(in_cuts).copied()
    }

    /// What a row lacks of its target at `point`. Variables beyond `point` count as 0.
    pub fn lack(&self, row: u32, point: &[i64]) -> i64 {
        let value =
            |&(variable, weight): &Term| point.get(variable as usize).map_or(0, |x| x * i64::from(weight));
        self.targets[row as usize] - self.rows[row].iter().map(value).sum::<i64>()
    }

    /// Adds a slack for each row beyond the nodes that `point` has none for, so that the row holds.
    pub fn complete(&self, mut point: Vec<i64>) -> Vec<i64> {
        while point.len() < self.variables() {
            let slack = self.column(point.len()).next();
            point.push(slack.map_or(0, |(row, weight)| self.lack(row, &point) / i64::from(weight)));
        }
        point
    }

    pub fn allows(&self, point: &[i64]) -> bool {
        (0..self.variables()).all(|at| (self.low[at]..=self.high[at]).contains(&point[at]))
            && (0..self.rows.len() as u32).all(|row| self.lack(row, point) == 0)
    }

    /// Adds the row `terms − step × slack = target`, with a new slack from 0 to `most`.
    pub fn add_cut(&mut self, mut terms: Vec<Term>, step: i32, target: i64, most: i64) {
        terms.push((self.columns.push([]), -step));
        self.low.push(0);
        self.high.push(most);
        self.cut_columns.resize(self.variables(), Vec::new());
        let row = self.rows.push(terms.iter().copied());
        self.targets.push(target);
        terms
            .into_iter()
            .for_each(|(variable, weight)| self.cut_columns[variable as usize].push((row, weight)));
    }
}
