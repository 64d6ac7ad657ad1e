//! The page that a workbook opens on.

use super::summary::percent;
use crate::jobs::Part;
use crate::jobs::placement::matching::Figures;
use crate::jobs::placement::result::Placement;
use crate::report::Doc;

impl Placement {
    pub(super) fn figures_of(&self, part: &Part) -> Figures {
        if part.is_whole() {
            return self.figures().clone();
        }
        let students = self.students().filter(|&student| part.has(student));
        Figures::of(self.rules(), students.map(|student| (student, self.matching.valuation(student))))
    }

    pub(super) fn overview_doc(&self, part: &Part) -> Doc {
        let figures = self.figures_of(part);
        let mut doc = Doc::default();
        doc.heading(self.wording.headline_counts(&figures));
        doc.text(self.status_sentence());
        if part.is_whole() && self.request.is_later_round() {
            self.add_round_summary(&mut doc);
        }

        doc.heading("What students got");
        let counts = self.assignment_counts(&figures).into_iter();
        let rows = counts.map(|count| {
            vec![count.label, count.students.to_string(), percent(count.students, figures.students)]
        });
        doc.table(["Result", "Students", "Share"], rows);
        self.add_rank_tables(&mut doc, part);
        doc
    }
}
