//! Hard rules that cannot all hold, or that a plan breaks.

use super::index::{GroupIndex, MemberIndex};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contradiction {
    pub kind: ContradictionKind,
    /// The students whom it concerns, ascending and distinct.
    pub students: Vec<MemberIndex>,
    pub group: Option<GroupIndex>,
}

impl Contradiction {
    pub fn new(kind: ContradictionKind, mut students: Vec<MemberIndex>, group: Option<GroupIndex>) -> Self {
        students.sort_unstable();
        students.dedup();
        Self { kind, students, group }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContradictionKind {
    TogetherAndApart,
    /// They must be together, but are in different groups. From `check`, it can also be one student
    /// outside the group that they are fixed to.
    TwoGroups,
    /// They must be together, but are in different sections.
    TwoSections,
    /// A student is fixed to a group of another section. From `check`, they may just be in one.
    OtherSection,
    ApartInOneGroup,
    /// More students must be together than a group holds.
    TooManyTogether,
    /// More students are fixed to a group than the sizes allow.
    GroupOverfull,
    /// More students must be apart than there are groups.
    TooManyApart,
    /// A complete search found no way to keep every hard rule.
    NoArrangement,
    /// The search for a way to keep every hard rule gave up.
    NoneFound,
    /// A group has a size that is not allowed. Only `check` finds this.
    UnevenSizes,
}
