//! The sheets of an export.

use std::cmp::Reverse;

use crate::base::index::StudentIndex;
use crate::base::text::{capitalised, list, number};
use crate::jobs::Part;
use crate::jobs::placement::explain::{OpenPlace, OpenPlacesByProfile};
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, CapReach};
use crate::jobs::placement::wording::JobColumn;
use crate::report::{Chart, Sheet, result_sheet, sheet, status};

// These limits keep a list within the size of a cell.
const MOST_OPEN_PLACES: usize = 150;
const MOST_CHOICES: usize = 75;
const MOST_HOLDERS: usize = 500;

impl Placement {
    /// The result itself: the job's columns, the students' own, and whether each is pinned, with a note.
    pub(super) fn matching_sheet(&self) -> Sheet {
        let students = self.input().student_table();
        let mut job_columns = self.wording.export_columns(&self.matching);
        // Scripts that were written before there were answers keep finding their columns.
        if self.request.is_later_round() {
            job_columns.extend(self.round_columns());
        }
        let headers: Vec<&str> = job_columns.iter().map(JobColumn::header).collect();
        let mut sheet = result_sheet("Matching", &headers, &students.columns);

        for student in self.wording.export_order(&self.matching) {
            for column in &job_columns {
                sheet.rows.push_cell(&column.cell(student));
            }
            for column in 0..students.columns.len() {
                sheet.rows.push_cell(students.cell(student, column));
            }
            let pinned = if self.has_pin(student) { "yes" } else { "" };
            sheet.rows.push_row([pinned, &self.export_note(student)]);
        }
        sheet
    }

    fn export_note(&self, student: StudentIndex) -> String {
        if self.place_of(student).is_none() {
            format!("Unmatched: {}", self.short_reason(student))
        } else if self.rank_of(student).is_none() {
            "Off their list".into()
        } else {
            String::new()
        }
    }

    /// Each unmatched student, with what stopped their choices and where they could still go.
    pub(super) fn unmatched_sheet(&self, part: &Part) -> Sheet {
        let students = self.input().student_table();
        let has_names = !students.name_columns.is_empty();
        let job_columns = self.wording.student_columns();
        let mut headers = if has_names { vec!["Student", "Name"] } else { vec!["Student"] };
        headers.extend(job_columns.iter().map(JobColumn::header));
        headers.extend(["Reason", "Choices", "Still open"]);
        let mut sheet = sheet("Unmatched", &headers, &[]);

        let mut open_places = OpenPlacesByProfile::default();
        for student in
            self.students().filter(|&student| part.has(student) && self.place_of(student).is_none())
        {
            sheet.rows.push_cell(self.student_id(student));
            if has_names {
                sheet.rows.push_cell(&students.name(student));
            }
            for column in &job_columns {
                sheet.rows.push_cell(&column.cell(student));
            }

            let open = open_places.of(self, student);
            sheet.rows.push_row([
                self.short_reason(student),
                self.stopped_choices_cell(student, part),
                self.open_places_cell(student, open),
            ]);
        }
        sheet
    }

    fn stopped_choices_cell(&self, student: StudentIndex, part: &Part) -> String {
        let mut choices = Vec::new();
        for obstacle in self.obstacles(student).iter().take(MOST_CHOICES) {
            let place = self.input().place_label(obstacle.choice.place);
            let mut text =
                format!("{}. {place}: {}", obstacle.choice.rank, self.stopped_by(student, obstacle));
            if let Some(&cap) = obstacle.full_caps.first()
                && obstacle.closed.is_none()
                && part.is_whole()
            {
                text += &format!(", held by {}", self.held_by(cap));
            }
            choices.push(text);
        }
        choices.join("; ")
    }

    fn open_places_cell(&self, student: StudentIndex, open_to_profile: &[OpenPlace]) -> String {
        let mut names = Vec::new();
        for open in open_to_profile.iter().take(MOST_OPEN_PLACES) {
            if self.could_move_to(student, *open) {
                names.push(self.input().place_with_id(open.place));
            }
        }
        if open_to_profile.len() > MOST_OPEN_PLACES {
            names.push(format!("and {} more", open_to_profile.len() - MOST_OPEN_PLACES));
        }
        names.join("; ")
    }

    /// Every cap, with its free seats and those who hold the others.
    pub(super) fn caps_sheet(&self, part: &Part) -> Sheet {
        let rules = self.rules();
        let job_column = self.wording.cap_column();
        let place_header = self.place_header();
        let headers =
            [&place_header, "ID", "Cap", job_column.header(), "#Allowed", "#Used", "#Free", "Students"];
        let mut sheet = sheet("Seats", &headers, &[]);

        for cap in self.caps_in_sheet_order() {
            let bounds = rules.cap(cap);
            let place = bounds.single_place();
            let load = self.matching.load(cap);
            let holders = self
                .holders(cap)
                .iter()
                .filter(|&&student| part.has(student))
                .map(|&student| self.student_id(student));
            sheet.rows.push_row([
                place.map_or_else(|| rules.cap_name(cap), |place| self.place_name(place).into()),
                place.map_or("", |place| self.place_id(place)).into(),
                rules.cap_name(cap),
                job_column.cell(*bounds).into(),
                bounds.limit().map(|max| max.to_string()).unwrap_or_default(),
                load.to_string(),
                bounds.limit().map(|max| max.saturating_sub(load).to_string()).unwrap_or_default(),
                list(holders, MOST_HOLDERS),
            ]);
        }
        sheet
    }

    /// By place and semester, the widest first. The caps over several places come last.
    fn caps_in_sheet_order(&self) -> Vec<CapIndex> {
        let all = &self.rules().caps().all;
        let mut caps: Vec<CapIndex> = all.keys().collect();
        caps.sort_by_key(|&cap| {
            let bounds = &all[cap];
            (
                bounds.reach == CapReach::SeveralPlaces,
                bounds.place,
                bounds.semester.unwrap_or(u8::MAX),
                Reverse(cap),
            )
        });
        caps
    }

    pub(super) fn summary_sheet(&self, part: &Part) -> Sheet {
        let mut sheet = sheet("Summary", &["Figure", "#Value"], &[]);
        let figures = self.figures_of(part);
        for count in self.assignment_counts(&figures) {
            sheet.rows.push_row([count.label, count.students.to_string()]);
        }
        sheet.chart = Some(Chart { title: "What students got".into(), rows: 0..sheet.rows.len() });
        sheet.rows.end_row();

        sheet.rows.push_row(["Students", &figures.students.to_string()]);
        sheet.rows.push_row(["Placed", &figures.placed.to_string()]);
        if let Some(satisfied) = figures.satisfied {
            sheet.rows.push_row(["Satisfied", &satisfied.to_string()]);
        }
        sheet.rows.push_row([capitalised(self.objective_name()), number(figures.objective)]);
        sheet.rows.push_row(["Status", status(self.allocation.is_optimal())]);
        sheet
            .rows
            .push_row(["Bound", &self.bound().filter(|_| part.is_whole()).map(number).unwrap_or_default()]);
        if let Some(students) = self.passed_over() {
            sheet.rows.push_row([
                "Passed over",
                &students.iter().filter(|&&student| part.has(student)).count().to_string(),
            ]);
        }
        sheet
    }
}
