//! All that can reach the app's thread through its queue.

use std::sync::Arc;

use super::open::OpenedInput;
use super::solve::{SolveFailure, SolveSuccess};
use crate::base::control::Progress;
use crate::base::error::Error;
use crate::base::index::{IndexVec, StudentIndex};
use crate::report::{Doc, Link, Proposal};
use crate::tui::terminal::TerminalEvent;
use crate::tui::widgets::SearchableTable;
use crate::workspace::Exported;

pub enum AppEvent {
    Terminal(TerminalEvent),
    TaskProgressed(TaskKind, Progress),
    TaskFinished(TaskKind, TaskOutput),
}

/// Tasks of different kinds run side by side. Of one kind, only the latest counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TaskKind {
    /// Reading the files, or solving.
    Solve,
    /// Something that the user asked about the result, and is waiting for.
    Answer,
    Export,
    /// The prices in a student's detail.
    Detail,
    /// What the summary and the rows' marks gain from further solves.
    Extras,
}

/// What a task has made.
pub enum TaskOutput {
    Opened(Box<OpenedInput>),
    NotOpened(Error),
    Solved(Box<SolveSuccess>),
    NotSolved(Box<SolveFailure>),
    /// The full summary, and for each student whether an equally good result has them elsewhere.
    Extras {
        summary: Option<Doc>,
        ties: Option<IndexVec<StudentIndex, bool>>,
    },
    /// The content of the Compare tab.
    Comparison(Doc),
    /// A table to show over the tabs.
    Table(Arc<SearchableTable>),
    /// A document to show over the tabs.
    Document(Doc),
    /// A student's detail, with its prices.
    Detail {
        subject: Link,
        doc: Doc,
    },
    /// The pin that gives a student a better choice, if there is one.
    BetterChoice(Option<Proposal>),
    /// An explanation for a student, to be copied.
    Letter(String),
    Exported(Exported),
    /// An error that only needs showing.
    Failed(Error),
}
