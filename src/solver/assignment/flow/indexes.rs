//! The index types of a network.

use crate::base::index::{TypedIndex, index_type};

index_type!(
    /// A node of the network. The nodes of the quota tree come first, then hubs, then students.
    pub NodeIndex
);
index_type!(
    /// An arc of the network. Arcs are in the order of the nodes that they leave.
    pub ArcIndex
);

/// The root of the quota tree, where all flow ends.
pub const ROOT: NodeIndex = NodeIndex(0);

impl NodeIndex {
    /// The arc from this node of the quota tree to its parent. Its flow is the quota's load.
    pub fn arc_to_parent(self) -> ArcIndex {
        ArcIndex::new(self.get())
    }
}

impl ArcIndex {
    /// The reverse of `arc_to_parent`. For any other arc, this is no node of the quota tree.
    pub fn tree_node(self) -> NodeIndex {
        NodeIndex::new(self.get())
    }
}
