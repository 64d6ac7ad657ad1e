//! How answers and second lists show in tables and on pages.

use crate::base::index::StudentIndex;
use crate::base::text::count;
use crate::edits::Edit;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::wording::JobColumn;
use crate::report::Doc;
use crate::settings::Reply;

impl Placement {
    /// What the student has said to the published result.
    pub(super) fn reply_of(&self, student: StudentIndex) -> Option<Reply> {
        self.request.edits.published()?;
        self.request.edits.reply_of(self.student_id(student))
    }

    /// The columns that a published result has.
    pub(super) fn round_columns(&self) -> Vec<JobColumn<'_, StudentIndex>> {
        let Some(published) = self.request.edits.published() else { return Vec::new() };
        let mut columns = vec![JobColumn::text("Answer", |student| {
            let was_told = published.get(self.student_id(student)).is_some_and(|told| !told.is_unmatched());
            self.reply_of(student).map_or(if was_told { "silent" } else { "" }, Reply::name)
        })];
        let has_second_list = |student| self.input().second_list(student).is_some();
        if self.students().any(has_second_list) {
            columns.push(JobColumn::numeric(
                "List",
                move |student| if has_second_list(student) { "2" } else { "1" },
            ));
        }
        columns
    }

    /// Words to follow "2nd choice", if it is not on the first list.
    pub(in crate::jobs::placement) fn on_which_list(&self, student: StudentIndex) -> &'static str {
        if self.input().second_list(student).is_some() { " on the second list" } else { "" }
    }

    /// "pinned" or "accepted", if the student is held at one place.
    pub(super) fn why_fixed(&self, student: StudentIndex) -> Option<&'static str> {
        self.is_pinned(student).then(|| if self.has_pin(student) { "pinned" } else { "accepted" })
    }

    /// One word for a student who does not take part.
    pub(super) fn why_absent(&self, student: StudentIndex) -> &'static str {
        let withdrawal = Edit::Withdraw { student: self.student_id(student).into() };
        if self.request.edits.get(&withdrawal).is_some() { "withdrawn" } else { Reply::Declined.name() }
    }

    pub(super) fn answer_sentence(&self, student: StudentIndex) -> Option<String> {
        let offer = self.rules().eligibility.offers.of(student)?;
        let told = self.place_in_sentence(offer.stay.place);
        let by_silence =
            if self.reply_of(student).is_none() { "No answer, which counts as" } else { "Answer:" };
        Some(if offer.is_accepted {
            format!("{by_silence} accepted. They stay here.")
        } else if self.matching.is_at_held_place(student) {
            format!("{by_silence} waiting. They keep this place unless a better choice comes free.")
        } else {
            format!("{by_silence} waiting. They have moved up from {told}.")
        })
    }

    pub(super) fn add_round_summary(&self, doc: &mut Doc) {
        let Some(counts) = self.request.edits.answer_counts() else { return };
        let silence = self.request.settings.rounds.silence.name();
        let mut text = format!("Published: {counts}. Silence counts as {silence}.");
        let second_lists =
            self.students().filter(|&student| self.input().second_list(student).is_some()).count();
        if second_lists > 0 {
            text += &format!(" {} sent a second list.", count(second_lists, "student"));
        }
        doc.text(text);
    }
}
