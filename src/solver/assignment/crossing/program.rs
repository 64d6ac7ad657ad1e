//! The network and its crossing quotas as an integer program: `A x = b`, with bounds on `x`.
//!
//! The variables are the arcs, then the load of each crossing quota, then the slack of each cut. The
//! rows are the nodes (out − in = supply), then the crossing quotas (pieces − load = 0), then the cuts.

use crate::base::index::{IndexVec, TypedIndex, index_type};
use crate::base::lists::Lists;
use crate::solver::assignment::flow::{ArcCosts, ArcIndex, Network, NetworkFlow, NodeIndex, ROOT};

index_type!(
    /// A variable of the integer program.
    pub VariableIndex
);
index_type!(
    /// A row of the integer program, which is one equation.
    pub EquationIndex
);

/// Stands for an artificial variable of the simplex method. It is not in the program, and must end at 0.
pub const ARTIFICIAL: VariableIndex = VariableIndex(u32::MAX);

impl VariableIndex {
    pub fn of_arc(arc: ArcIndex) -> Self {
        Self::new(arc.get())
    }
}

impl EquationIndex {
    pub fn of_node(node: NodeIndex) -> Self {
        Self::new(node.get())
    }
}

/// A whole number for each variable.
pub type VariableValues = IndexVec<VariableIndex, i64>;

/// An entry of `A`. In a row, `index` is its variable, and in a column, its equation.
#[derive(Clone, Copy, Default)]
pub struct Coefficient<I> {
    pub index: I,
    pub weight: i32,
}

#[derive(Clone)]
pub struct CrossingProgram {
    pub rows: Lists<Coefficient<VariableIndex>, EquationIndex>,
    /// The right-hand side `b`.
    pub targets: IndexVec<EquationIndex, i64>,
    pub lower: VariableValues,
    pub upper: VariableValues,
    pub arc_count: usize,
    /// The columns without their entries in cuts.
    columns: Lists<Coefficient<EquationIndex>, VariableIndex>,
    /// Each variable's entries in cuts. This is empty until there is a cut.
    cut_columns: IndexVec<VariableIndex, Vec<Coefficient<EquationIndex>>>,
}

impl CrossingProgram {
    /// Takes the bounds of the arcs from `flow`.
    pub fn new(network: &Network, flow: &NetworkFlow) -> Self {
        let crossing_quotas = &network.tree.crossing_quotas;
        let columns = columns_of(network);
        let entries = VariableIndex::range(columns.len()).flat_map(|variable| {
            let column = columns[variable].iter();
            column.map(move |entry| (entry.index, Coefficient { index: variable, weight: entry.weight }))
        });
        let rows = Lists::grouped(network.node_count() + crossing_quotas.len(), entries);

        let mut targets: IndexVec<EquationIndex, i64> = vec![0; rows.len()].into();
        for node in network.student_nodes() {
            targets[EquationIndex::of_node(node)] = 1;
        }

        let mut lower = VariableValues::with_capacity(columns.len());
        let mut upper = VariableValues::with_capacity(columns.len());
        for (arc, bounds) in network.arcs.iter().zip(&flow.arcs) {
            lower.push(bounds.min.into());
            upper.push(if network.is_student(arc.from) { 1 } else { bounds.max.into() });
        }
        for quota in crossing_quotas {
            lower.push(quota.bounds.min.into());
            upper.push(quota.reachable_max(network.unlimited_capacity()).into());
        }
        Self {
            rows,
            targets,
            lower,
            upper,
            arc_count: network.arcs.len(),
            columns,
            cut_columns: IndexVec::new(),
        }
    }

    pub fn variable_count(&self) -> usize {
        self.lower.len()
    }

    pub fn variables(&self) -> impl Iterator<Item = VariableIndex> + use<> {
        VariableIndex::range(self.variable_count())
    }

    pub fn equations(&self) -> impl Iterator<Item = EquationIndex> + use<> {
        EquationIndex::range(self.rows.len())
    }

    /// The arc that a variable stands for, if any.
    pub fn arc_of(&self, variable: VariableIndex) -> Option<ArcIndex> {
        (variable.get() < self.arc_count).then_some(ArcIndex::new(variable.get()))
    }

    pub fn cost(&self, level: &ArcCosts, variable: VariableIndex) -> i64 {
        self.arc_of(variable).map_or(0, level)
    }

    pub fn total_cost(&self, level: &ArcCosts, values: &VariableValues) -> i128 {
        let mut total = 0;
        for (arc, &value) in ArcIndex::range(self.arc_count).zip(values) {
            if value != 0 {
                total += i128::from(level(arc)) * i128::from(value);
            }
        }
        total
    }

    pub fn column(&self, variable: VariableIndex) -> impl Iterator<Item = Coefficient<EquationIndex>> {
        let in_cuts = self.cut_columns.get(variable).map_or(&[][..], Vec::as_slice);
        self.columns[variable].iter().chain(in_cuts).copied()
    }

    /// An equation's target less its left-hand side. Variables beyond the end of `values` count as 0.
    pub fn residual(&self, equation: EquationIndex, values: &VariableValues) -> i64 {
        let mut residual = self.targets[equation];
        for entry in &self.rows[equation] {
            residual -= values.get(entry.index).map_or(0, |value| value * i64::from(entry.weight));
        }
        residual
    }

    /// Adds to the values of the arcs those of the other variables, so that their equations hold.
    pub fn with_slacks(&self, mut values: VariableValues) -> VariableValues {
        while values.len() < self.variable_count() {
            // Such a variable first appears in the equation that it was added for.
            let own_entry = self.column(values.next_key()).next();
            values.push(own_entry.map_or(0, |own| self.residual(own.index, &values) / i64::from(own.weight)));
        }
        values
    }

    pub fn values_of(&self, flow: &NetworkFlow) -> VariableValues {
        self.with_slacks(flow.arcs.iter().map(|arc| arc.amount.into()).collect())
    }

    pub fn has_contradictory_bounds(&self) -> bool {
        self.lower.iter().zip(&self.upper).any(|(lower, upper)| lower > upper)
    }

    /// Whether these values keep every bound and every equation.
    pub fn allows(&self, values: &VariableValues) -> bool {
        let keeps_bounds =
            |variable| (self.lower[variable]..=self.upper[variable]).contains(&values[variable]);
        self.variables().all(keeps_bounds)
            && self.equations().all(|equation| self.residual(equation, values) == 0)
    }

    /// Adds the equation `terms − step × slack = target`, with a new slack from 0 to `most_slack`.
    pub fn add_cut(
        &mut self,
        mut terms: Vec<Coefficient<VariableIndex>>,
        step: i32,
        target: i64,
        most_slack: i64,
    ) {
        let slack = self.columns.push([]);
        self.lower.push(0);
        self.upper.push(most_slack);
        terms.push(Coefficient { index: slack, weight: -step });

        let equation = self.rows.push(terms.iter().copied());
        self.targets.push(target);
        self.cut_columns.resize(self.variable_count(), Vec::new());
        for term in terms {
            self.cut_columns[term.index].push(Coefficient { index: equation, weight: term.weight });
        }
    }
}

/// The arc that each student takes in these values, in lottery order.
pub fn taken_arcs(network: &Network, values: &VariableValues) -> impl Iterator<Item = ArcIndex> {
    network.student_arcs().filter(|&arc| values[VariableIndex::of_arc(arc)] > 0)
}

fn columns_of(network: &Network) -> Lists<Coefficient<EquationIndex>, VariableIndex> {
    let crossing_quotas = &network.tree.crossing_quotas;
    let quota_equations = (network.node_count()..).map(EquationIndex::new).zip(crossing_quotas);
    let mut entry_of_piece: IndexVec<NodeIndex, _> = vec![None; network.tree.nodes.len()].into();
    for (equation, quota) in quota_equations.clone() {
        for piece in &quota.pieces {
            entry_of_piece[piece.node] = Some(Coefficient { index: equation, weight: piece.weight as i32 });
        }
    }

    let mut columns = Lists::default();
    for arc in &network.arcs {
        // The root's equation follows from the others, so it stays empty.
        let ends = [(arc.from, 1), (arc.to, -1)].into_iter().filter(|&(node, _)| node != ROOT);
        let in_nodes = ends.map(|(node, weight)| Coefficient { index: EquationIndex::of_node(node), weight });
        let in_quota = entry_of_piece.get(arc.from).copied().flatten();
        columns.push(in_nodes.chain(in_quota));
    }
    for (index, _) in quota_equations {
        columns.push([Coefficient { index, weight: -1 }]);
    }
    columns
}
