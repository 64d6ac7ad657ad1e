//! The sheets of an export.

use foldhash::HashMap;

use super::Placement;
use super::failure::owner;
use super::rules::CapKind;
use crate::base::index::PlaceIndex;
use crate::base::text::{capitalised, list, number};
use crate::jobs::Report;
use crate::report::sheet;
use crate::report::{Chart, Sheet};
use crate::solver::assignment::NO_CAP;

/// Keeps a list of places within the size of a cell.
const MOST_OPEN: usize = 150;

impl Placement {
    pub(super) fn matching_sheet(&self) -> Sheet {
        let (rules, students) = (self.rules(), &self.request.input.students);
        let (mut sheet, order) = rules.export(self);

        for student in order {
            rules.export_cells(self, student).iter().for_each(|cell| sheet.rows.push_cell(cell));
            (0..students.columns.len())
                .for_each(|column| sheet.rows.push_cell(students.cell(student, column)));
            let note = match (self.place_of(student), self.worth(student).rank) {
                (None, _) => format!("Unmatched: {}", self.short_reason(student)),
                (Some(_), None) => "Off their list".into(),
                _ => String::new(),
            };
            sheet.rows.push_row([if self.is_pinned(student) { "yes" } else { "" }, &note]);
        }
        sheet
    }

    pub(super) fn unmatched_sheet(&self) -> Sheet {
        let rules = self.rules();
        let students = &self.request.input.students;
        let who = &["Student", "Name"][..if students.name_columns.is_empty() { 1 } else { 2 }];
        let columns = [who, rules.student_columns(), &["Reason", "Choices", "Still open"]].concat();
        let mut sheet = sheet("Unmatched", &columns, &[]);
        let mut open: HashMap<[usize; 4], Vec<(PlaceIndex, u32)>> = HashMap::default();
        for student in self.students().filter(|&student| self.place_of(student).is_none()) {
            let obstacles = self.unpriced_obstacles(student);
            let choices = obstacles.iter().take(MOST_OPEN / 2).map(|obstacle| {
                let holders = obstacle
                    .full
                    .first()
                    .filter(|_| obstacle.closed.is_none())
                    .map(|&cap| format!(", held by {}", self.held_by(cap, 4)));
                let name = rules.place_label(obstacle.choice.place);
                format!(
                    "{}. {name}: {}{}",
                    obstacle.choice.rank,
                    self.stopped_by(obstacle),
                    holders.unwrap_or_default()
                )
            });
            let open = open.entry(rules.profile(student)).or_insert_with(|| self.open_to_profile(student));
            let allowed =
                open.iter().take(MOST_OPEN).filter(|&&(place, _)| !self.is_forbidden(student, place));
            let names = allowed.map(|&(place, _)| rules.place_with_id(place));
            let rest = open
                .len()
                .checked_sub(MOST_OPEN)
                .filter(|&rest| rest > 0)
                .map(|rest| format!("and {rest} more"));
            let who =
                [rules.student_id(student).to_owned(), students.name(student)].into_iter().take(who.len());
            let why = [
                self.short_reason(student),
                Vec::from_iter(choices).join("; "),
                Vec::from_iter(names.chain(rest)).join("; "),
            ];
            sheet.rows.push_row(who.chain(rules.student_facts(student)).chain(why));
        }
        sheet
    }

    pub(super) fn seats_sheet(&self) -> Sheet {
        let (rules, noun) = (self.rules(), capitalised(&self.rules().places().noun));
        let own = if rules.has_satisfaction() { "#Min" } else { "#Semester" };
        let mut sheet =
            sheet("Seats", &[&noun, "ID", "Cap", own, "#Allowed", "#Used", "#Free", "Students"], &[]);
        let mut caps = Vec::from_iter((0..).zip(&rules.base().caps.all));
        caps.sort_by_key(|(_, cap)| {
            (cap.kind > CapKind::Total, cap.place, cap.semester, std::cmp::Reverse(cap.kind))
        });
        for (index, cap) in caps {
            let place = cap.place.filter(|_| !matches!(cap.kind, CapKind::Supervisor(_)));
            let (max, used) = (Some(cap.max).filter(|&max| max != NO_CAP), self.used(index));
            sheet.rows.push_row([
                place.map_or_else(|| owner(rules, cap), |place| rules.place_name(place).into()),
                place.map_or("", |place| rules.place_id(place)).into(),
                rules.cap_name(cap),
                cap.semester.map_or(cap.min, u32::from).to_string(),
                max.map(|max| max.to_string()).unwrap_or_default(),
                used.to_string(),
                max.map(|max| max.saturating_sub(used).to_string()).unwrap_or_default(),
                list(self.holders(index).iter().map(|&student| rules.student_id(student)), 500),
            ]);
        }
        sheet
    }

    pub(super) fn summary_sheet(&self) -> Sheet {
        let (rules, figures) = (self.rules(), &self.figures);
        let mut sheet = sheet("Summary", &["Figure", "#Value"], &[]);
        self.outcome_counts()
            .into_iter()
            .for_each(|(label, count)| sheet.rows.push_row([label, count.to_string()]));
        sheet.chart = Some(Chart { title: "What students got".into(), rows: 0..sheet.rows.len() });
        sheet.rows.end_row();
        sheet.rows.push_row(["Students", &figures.students.to_string()]);
        sheet.rows.push_row(["Placed", &figures.placed.to_string()]);
        if rules.has_satisfaction() {
            sheet.rows.push_row(["Satisfied", &figures.satisfied.to_string()]);
        }
        sheet.rows.push_row([capitalised(rules.objective_name()), number(figures.objective)]);
        sheet.rows.push_row(["Status", self.status()]);
        sheet.rows.push_row(["Bound", &self.bound().map(number).unwrap_or_default()]);
        sheet
    }
}
