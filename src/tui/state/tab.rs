//! The six tabs: a summary, the job's three tables, the checks and a comparison of methods.

use crate::jobs::ResultTable;
use crate::workspace::JobResult;

/// A tab, by its position from 0.
#[derive(Clone, Copy, PartialEq)]
pub struct Tab(usize);

impl Tab {
    pub const COUNT: usize = 6;

    pub const SUMMARY: Tab = Tab(0);
    /// The job's tables follow from here, in the order that it gives them.
    const FIRST_TABLE: Tab = Tab(1);
    /// Every job's last table: the students who missed out, or the conflicts in the groups.
    pub const SHORTCOMINGS: Tab = Tab(3);
    pub const CHECKS: Tab = Tab(4);
    pub const COMPARE: Tab = Tab(5);

    /// Past the last tab, the positions start again from the first.
    pub fn at(position: usize) -> Tab {
        Tab(position % Self::COUNT)
    }

    pub fn all() -> impl Iterator<Item = Tab> {
        (0..Self::COUNT).map(Tab)
    }

    pub fn of_table(result: &JobResult, table: ResultTable) -> Tab {
        Tab(Self::FIRST_TABLE.0 + result.table_position(table))
    }

    pub fn position(self) -> usize {
        self.0
    }

    pub fn next(self) -> Tab {
        Self::at(self.0 + 1)
    }

    pub fn previous(self) -> Tab {
        Self::at(self.0 + Self::COUNT - 1)
    }

    pub fn is_document(self) -> bool {
        self == Self::SUMMARY || self == Self::COMPARE
    }
}
