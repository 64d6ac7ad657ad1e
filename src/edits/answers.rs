//! What the students have said since the result was published.

use super::assignment::{Assignment, Assignments};
use super::edit::{Change, Edit};
use super::set::Edits;
use crate::settings::Reply;

/// Of the students who were told a place, how many have given each answer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AnswerCounts {
    pub accepted: usize,
    pub waiting: usize,
    /// Those who declined an earlier result count too.
    pub declined: usize,
    pub silent: usize,
}

impl std::fmt::Display for AnswerCounts {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { accepted, waiting, declined, silent } = self;
        write!(out, "{accepted} accepted, {waiting} waiting, {declined} declined, {silent} silent")
    }
}

impl Edits {
    /// The published result, once someone has answered or sent a second list. Until then it binds nobody.
    pub fn answered_result(&self) -> Option<&Assignments> {
        let published = self.published()?;
        self.iter().any(|(edit, _)| edit.is_of_later_round()).then_some(published)
    }

    /// What the student has said themselves.
    pub fn reply_of(&self, student: &str) -> Option<Reply> {
        Reply::named(self.get(&Edit::answer(student))?.text())
    }

    /// Each student who was told a place, with that place and what they have said.
    pub fn told_places(&self) -> impl Iterator<Item = (&str, &Assignment, Option<Reply>)> {
        let told = self.published().into_iter().flat_map(|published| published.iter());
        told.filter(|(_, assignment)| !assignment.is_unmatched())
            .map(|(student, assignment)| (student.as_str(), assignment, self.reply_of(student)))
    }

    /// Those who have declined, in words or by a `silence` that counts so.
    pub fn decliners(&self, silence: Reply) -> Vec<&str> {
        if self.answered_result().is_none() {
            return Vec::new();
        }
        let in_words = self.replies().filter(|&(_, reply)| reply == Reply::Declined);
        let mut students: Vec<&str> = in_words.map(|(student, _)| student).collect();
        if silence == Reply::Declined {
            students.extend(
                self.told_places().filter(|(.., reply)| reply.is_none()).map(|(student, ..)| student),
            );
        }
        students
    }

    fn replies(&self) -> impl Iterator<Item = (&str, Reply)> {
        self.iter().filter_map(|(edit, value)| match edit {
            Edit::Answer { student } => Some((student.as_str(), Reply::named(value.text())?)),
            _ => None,
        })
    }

    /// `None` if nothing is published.
    pub fn answer_counts(&self) -> Option<AnswerCounts> {
        let published = self.published()?;
        let told_count = published.values().filter(|assignment| !assignment.is_unmatched()).count();
        let mut counts = AnswerCounts { silent: told_count, ..AnswerCounts::default() };
        for (student, reply) in self.replies() {
            let was_told = published.get(student).is_some_and(|assignment| !assignment.is_unmatched());
            counts.silent -= usize::from(was_told);
            match reply {
                Reply::Accepted => counts.accepted += usize::from(was_told),
                Reply::Waiting => counts.waiting += usize::from(was_told),
                Reply::Declined => counts.declined += 1,
            }
        }
        Some(counts)
    }

    /// What becomes of the answers when `told` is published in place of an earlier result. An answer is about
    /// one place, so whoever has moved must answer again. Whoever has left stays out.
    pub fn answers_after_publishing(&self, told: &Assignments, silence: Reply) -> Vec<Change> {
        let earlier = self.published();
        let has_moved = |student: &str| earlier.and_then(|earlier| earlier.get(student)) != told.get(student);
        let outdated =
            self.replies().filter(|&(student, reply)| reply != Reply::Declined && has_moved(student));
        let mut changes: Vec<Change> = outdated.map(|(student, _)| (Edit::answer(student), None)).collect();
        let left = self.decliners(silence).into_iter();
        changes.extend(left.map(|student| Edit::answer(student).to(Reply::Declined.name())));
        changes
    }
}
