//! The sizes that the groups of a round may have.

use super::index::GroupIndex;
use crate::base::index::TypedIndex;

/// Sizes are either *even*, when any group may be one of the larger ones, or *listed* group by group.
#[derive(Clone, Copy, Debug)]
pub struct GroupSizes<'a> {
    pub smallest: usize,
    /// If sizes are even, it is equal to `smallest` or one more.
    pub largest: usize,
    /// How many groups of even sizes have `smallest + 1` members. It is 0 if sizes are listed.
    pub larger_groups: usize,
    listed: &'a [usize],
}

impl<'a> GroupSizes<'a> {
    /// `listed` is empty for even sizes.
    pub fn new(students: usize, groups: usize, listed: &'a [usize]) -> Self {
        match (listed.iter().min(), listed.iter().max()) {
            (Some(&smallest), Some(&largest)) => Self { smallest, largest, larger_groups: 0, listed },
            _ => Self {
                smallest: students / groups,
                largest: students.div_ceil(groups),
                larger_groups: students % groups,
                listed,
            },
        }
    }

    /// If so, groups are not interchangeable, and nobody can move without a swap.
    #[inline]
    pub fn are_listed(&self) -> bool {
        !self.listed.is_empty()
    }

    #[inline]
    pub fn least(&self, group: GroupIndex) -> usize {
        self.listed.get(group.get()).copied().unwrap_or(self.smallest)
    }

    #[inline]
    pub fn most(&self, group: GroupIndex) -> usize {
        self.listed.get(group.get()).copied().unwrap_or(self.largest)
    }

    pub fn allows(&self, group: GroupIndex, size: usize) -> bool {
        (self.least(group)..=self.most(group)).contains(&size)
    }

    /// Whether a group of this size counts towards `larger_groups`.
    #[inline]
    pub fn is_larger(&self, size: usize) -> bool {
        size > self.smallest && !self.are_listed()
    }

    /// Whether a group can grow to `size`, when `larger` groups have the larger size already.
    #[inline]
    pub fn can_grow_to(&self, group: GroupIndex, size: usize, larger: usize) -> bool {
        size <= self.least(group) || (size == self.smallest + 1 && larger < self.larger_groups)
    }

    /// Whether one student may go alone from a group of the first size to one of the second.
    #[inline]
    pub fn allow_relocation(&self, from_size: usize, to_size: usize) -> bool {
        from_size > to_size && !self.are_listed()
    }
}
