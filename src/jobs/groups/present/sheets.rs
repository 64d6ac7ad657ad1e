//! The sheets that a grouping is exported as.

use super::words::penalty_text;
use crate::base::index::StudentIndex;
use crate::input::PastRound;
use crate::jobs::groups::grouping::Grouping;
use crate::report::{Chart, Sheet, result_sheet, sheet, status};

impl Grouping {
    /// The plan, with a row for each student in each round.
    pub(super) fn plan_sheet(&self) -> Sheet {
        let mut sheet =
            result_sheet("Groups", &["#Round", "#Group", "Student"], &self.setup.students().columns);
        for planned in self.planned_groups() {
            for &student in self.members(planned) {
                sheet.rows.push_display(planned.round + 1);
                sheet.rows.push_display(planned.group + 1);
                sheet.rows.push_cell(self.student_id(student));
                self.push_input_cells(&mut sheet, Some(student));
                let pinned = if self.is_fixed(planned.round, student) { "yes" } else { "" };
                sheet.rows.push_row([pinned, &self.role(planned.round, student)]);
            }
        }
        sheet
    }

    /// The round that was accepted last, as a result.
    pub fn accepted_sheet(&self) -> Option<Sheet> {
        let round = self.setup.request.edits.accepted().last()?;
        let students = self.setup.students();
        let mut sheet = result_sheet("Groups", &["Round", "#Group", "Student"], &students.columns);
        for (group, ids) in &round.groups {
            for id in ids {
                sheet.rows.push_cell(&round.name);
                sheet.rows.push_cell(group);
                sheet.rows.push_cell(id);
                self.push_input_cells(&mut sheet, students.ids.find(id));
                sheet.rows.push_row(["", "accepted"]);
            }
        }
        Some(sheet)
    }

    /// The past and accepted rounds, and with `with_plan` those of this plan too.
    pub fn history_sheet(&self, with_plan: bool) -> Sheet {
        // Excel keeps the name "History" for itself.
        let title = if with_plan { "History after this plan" } else { "History so far" };
        let mut sheet = sheet(title, &["Round", "Group", "Student", "Kind"], &[]);
        for round in &self.setup.history.rounds {
            push_past_round(&mut sheet, round);
        }
        if with_plan {
            for round in 0..self.rounds() {
                push_past_round(&mut sheet, &self.as_past_round(round));
            }
        }
        sheet
    }

    pub(super) fn summary_sheet(&self) -> Sheet {
        let mut sheet = sheet("Summary", &["Figure", "#Value"], &[]);
        for share in self.penalty_shares() {
            sheet.rows.push_row([share.label, penalty_text(share.penalty)]);
        }
        sheet.chart = Some(Chart { title: "Penalty by rule".into(), rows: 0..sheet.rows.len() });

        sheet.rows.end_row();
        sheet.rows.push_row(["Penalty", &penalty_text(self.solved.penalty)]);
        sheet.rows.push_row(["Bound", &penalty_text(self.solved.bound)]);
        sheet.rows.push_row(["Status", status(self.solved.proven)]);
        sheet
    }

    /// Adds a student's cells of the input to the open row. They are blank for one who is no longer in it.
    fn push_input_cells(&self, sheet: &mut Sheet, student: Option<StudentIndex>) {
        for column in 0..self.setup.students().columns.len() {
            let cell = student.map(|student| self.setup.cell(student, column));
            sheet.rows.push_cell(&cell.unwrap_or_default());
        }
    }
}

fn push_past_round(sheet: &mut Sheet, round: &PastRound) {
    let kind = if round.residential { "residential" } else { "module" };
    for (group, ids) in &round.groups {
        for id in ids {
            sheet.rows.push_row([&round.name, group, id, kind]);
        }
    }
}
