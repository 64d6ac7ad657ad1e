//! The model as a flow network: student → (hub →) innermost quota → … → root.
//!
//! Each student sends one unit to the root, by one arc for each of their options. The nodes of
//! quotas and hubs, which many students pass through, are the *shared* nodes.

use std::ops::Range;

use foldhash::HashMap;

use super::indexes::{ArcIndex, NodeIndex};
use super::quota_tree::QuotaTree;
use crate::base::index::{IndexVec, TypedIndex};
use crate::solver::assignment::problem::{
    AssignmentModel, CostIndex, HubIndex, LotteryPosition, OptionTarget, PreviousSlots, Restrictions,
    SlotIndex, SlotOption, VIA_HUB,
};

#[derive(Clone, Copy, Debug)]
pub struct NetworkArc {
    pub from: NodeIndex,
    pub to: NodeIndex,
    /// On an arc from a student, their option, whose slot is `VIA_HUB` if the arc ends in a hub. On an
    /// arc from a hub only the slot has a meaning, and on an arc of the quota tree nothing has.
    pub option: SlotOption,
}

#[derive(Debug)]
pub struct Network {
    pub tree: QuotaTree,
    pub arcs: IndexVec<ArcIndex, NetworkArc>,
    /// The first arc that leaves each node, and last the number of arcs.
    first_arcs: IndexVec<NodeIndex, ArcIndex>,
    first_student: NodeIndex,
}

impl Network {
    /// A student's `previous` slot gets an arc of its own, even if a hub leads there too, so that
    /// staying can be told from moving.
    pub fn new(
        model: &AssignmentModel,
        restrictions: &Restrictions,
        previous: Option<&PreviousSlots>,
    ) -> Self {
        let mut builder = NetworkBuilder::new(model, restrictions);
        builder.add_tree();
        if builder.uses_hubs() {
            builder.add_hubs();
            builder.add_private_hubs();
        }

        let first_student = builder.first_arcs.next_key();
        for position in model.positions() {
            builder.add_student(position, previous);
        }

        let NetworkBuilder { tree, arcs, mut first_arcs, .. } = builder;
        first_arcs.push(arcs.next_key());
        Self { tree, arcs, first_arcs, first_student }
    }

    pub fn node_count(&self) -> usize {
        self.first_arcs.len() - 1
    }

    pub fn shared_node_count(&self) -> usize {
        self.first_student.get()
    }

    pub fn student_count(&self) -> usize {
        self.node_count() - self.shared_node_count()
    }

    pub fn is_in_tree(&self, node: NodeIndex) -> bool {
        node.get() < self.tree.nodes.len()
    }

    pub fn is_student(&self, node: NodeIndex) -> bool {
        node >= self.first_student
    }

    pub fn hub_nodes(&self) -> impl Iterator<Item = NodeIndex> + use<> {
        (self.tree.nodes.len()..self.shared_node_count()).map(NodeIndex::new)
    }

    /// In lottery order.
    pub fn student_nodes(&self) -> impl Iterator<Item = NodeIndex> + use<> {
        (self.shared_node_count()..self.node_count()).map(NodeIndex::new)
    }

    pub fn node_of(&self, position: LotteryPosition) -> NodeIndex {
        NodeIndex::new(self.first_student.get() + position.get())
    }

    /// The student that an arc leaves, if any.
    pub fn student_of(&self, arc: ArcIndex) -> Option<LotteryPosition> {
        self.arcs[arc].from.get().checked_sub(self.first_student.get()).map(LotteryPosition::new)
    }

    /// The first arc that leaves a node, and the first after those.
    pub fn arc_range(&self, node: NodeIndex) -> Range<ArcIndex> {
        self.first_arcs[node]..self.first_arcs[NodeIndex::new(node.get() + 1)]
    }

    pub fn arcs_from(&self, node: NodeIndex) -> impl ExactSizeIterator<Item = ArcIndex> + use<> {
        let Range { start, end } = self.arc_range(node);
        (start.get()..end.get()).map(ArcIndex::new)
    }

    /// The arc by which a student takes this option, if they have one.
    pub fn arc_of(&self, position: LotteryPosition, option: SlotOption) -> Option<ArcIndex> {
        self.arcs_from(self.node_of(position)).find(|&arc| self.arcs[arc].option == option)
    }

    /// All arcs before this one leave shared nodes.
    pub fn first_student_arc(&self) -> ArcIndex {
        self.first_arcs[self.first_student]
    }

    /// The arcs that leave students, in lottery order.
    pub fn student_arcs(&self) -> impl Iterator<Item = ArcIndex> + use<> {
        (self.first_student_arc().get()..self.arcs.len()).map(ArcIndex::new)
    }

    /// The capacity of arcs that have no maximum. It is never reached, so at an optimum their reduced
    /// cost is never negative.
    pub fn unlimited_capacity(&self) -> u32 {
        self.student_count() as u32 + 1
    }
}

/// Adds one node after another, each with the arcs that leave it.
struct NetworkBuilder<'a> {
    model: &'a AssignmentModel,
    restrictions: &'a Restrictions,
    tree: QuotaTree,
    arcs: IndexVec<ArcIndex, NetworkArc>,
    first_arcs: IndexVec<NodeIndex, ArcIndex>,
    hub_nodes: IndexVec<HubIndex, NodeIndex>,
    /// A student who is forbidden some slot of a hub has a copy of the hub without those slots.
    private_hub_nodes: HashMap<(LotteryPosition, HubIndex), NodeIndex>,
}

impl<'a> NetworkBuilder<'a> {
    fn new(model: &'a AssignmentModel, restrictions: &'a Restrictions) -> Self {
        let tree = QuotaTree::new(model, restrictions);
        Self {
            model,
            restrictions,
            arcs: IndexVec::with_capacity(tree.nodes.len() + model.options.items().len()),
            first_arcs: IndexVec::with_capacity(tree.nodes.len() + model.options.len() + 1),
            tree,
            hub_nodes: IndexVec::new(),
            private_hub_nodes: HashMap::default(),
        }
    }

    /// The integer program for crossing quotas needs one variable per student and slot, so it gets no hubs.
    fn uses_hubs(&self) -> bool {
        self.tree.is_nested()
    }

    fn add_node(&mut self) -> NodeIndex {
        self.first_arcs.push_and_get_key(self.arcs.next_key())
    }

    fn add_arc_to_slot(&mut self, from: NodeIndex, option: SlotOption) {
        self.arcs.push(NetworkArc { from, to: self.tree.leaves[option.slot], option });
    }

    /// The root gets an arc to itself, so that each node of the tree has the same number as its arc.
    fn add_tree(&mut self) {
        for _ in 0..self.tree.nodes.len() {
            let from = self.add_node();
            let to = self.tree.nodes[from].parent;
            self.arcs.push(NetworkArc { from, to, option: SlotOption::default() });
        }
    }

    fn add_hub(&mut self, slots: impl Iterator<Item = SlotIndex>) -> NodeIndex {
        let node = self.add_node();
        for slot in slots {
            self.add_arc_to_slot(node, SlotOption { slot, cost: CostIndex::default() });
        }
        node
    }

    fn add_hubs(&mut self) {
        for slots in self.model.hubs.iter() {
            let node = self.add_hub(slots.iter().copied());
            self.hub_nodes.push(node);
        }
    }

    fn add_private_hubs(&mut self) {
        let Self { model, restrictions, .. } = *self;
        for &(position, forbidden) in &restrictions.forbids {
            for option in &model.options[position] {
                if let OptionTarget::Hub(hub) = option.target
                    && model.hubs[hub].binary_search(&forbidden).is_ok()
                    && !self.private_hub_nodes.contains_key(&(position, hub))
                {
                    let slots = model.hubs[hub].iter().copied();
                    let node = self.add_hub(slots.filter(|&slot| !restrictions.is_forbidden(position, slot)));
                    self.private_hub_nodes.insert((position, hub), node);
                }
            }
        }
    }

    fn add_student(&mut self, position: LotteryPosition, previous: Option<&PreviousSlots>) {
        let from = self.add_node();
        if let Some(&pin) = self.restrictions.pins.get(&position) {
            self.add_unless_forbidden(from, position, pin);
            return;
        }

        let mut has_hub = false;
        for option in &self.model.options[position] {
            if let OptionTarget::Hub(hub) = option.target
                && self.uses_hubs()
            {
                has_hub = true;
                let to = self.private_hub_nodes.get(&(position, hub)).copied().unwrap_or(self.hub_nodes[hub]);
                self.arcs.push(NetworkArc {
                    from,
                    to,
                    option: SlotOption { slot: VIA_HUB, cost: option.cost },
                });
                continue;
            }
            for &slot in self.model.slots_of(&option.target) {
                self.add_unless_forbidden(from, position, SlotOption { slot, cost: option.cost });
            }
        }

        if has_hub
            && let Some(slot) = previous.and_then(|slots| slots[position])
            && let Some(staying) = self.model.cheapest_option(position, slot)
        {
            self.add_unless_forbidden(from, position, staying);
        }
    }

    #[inline]
    fn add_unless_forbidden(&mut self, from: NodeIndex, position: LotteryPosition, option: SlotOption) {
        if !self.restrictions.is_forbidden(position, option.slot) {
            self.add_arc_to_slot(from, option);
        }
    }
}
