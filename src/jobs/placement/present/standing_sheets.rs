//! The sheets of an export that need merit or rankings: the ranked list, the reserve lists and the cut-offs.

use crate::base::index::StudentIndex;
use crate::jobs::Part;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::Merit;
use crate::report::{Sheet, sheet};

/// A sheet has about a million rows, and all reserve lists together may have more.
const MOST_RESERVE_ROWS: usize = 1_000_000;

impl Placement {
    pub(super) fn standing_sheets(&self, part: &Part) -> Vec<Sheet> {
        let mut sheets = Vec::from_iter(self.merit().map(|merit| self.ranked_list_sheet(merit)));
        if self.rules().standings.exist() {
            sheets.extend([self.reserve_sheet(), self.cut_off_sheet(part)]);
        }
        sheets
    }

    /// Everyone in the merit order, with their value on each key and what they got.
    fn ranked_list_sheet(&self, merit: &Merit) -> Sheet {
        let key_headers: Vec<String> = merit.keys().map(|key| format!("#{}", key.formula())).collect();
        let place_header = self.place_header();
        let mut headers = vec!["#Position", "Student", "Name"];
        headers.extend(key_headers.iter().map(String::as_str));
        headers.extend([&place_header, "#Choice", "Passed over"]);
        let mut sheet = sheet("Ranked list", &headers, &[]);

        let mut students: Vec<StudentIndex> = self.model.lottery.students().collect();
        students.sort_by_key(|&student| merit.position(student));
        for student in students {
            sheet.rows.push_display(merit.position(student));
            self.push_id_and_name(&mut sheet, student);
            for key in 0..key_headers.len() {
                sheet.rows.push_cell(&merit.value_text(student, key));
            }
            sheet.rows.push_row([
                self.stay_label(student).unwrap_or_default(),
                self.rank_of(student).map(|rank| rank.to_string()).unwrap_or_default(),
                if self.is_passed_over(student) { "yes" } else { "" }.into(),
            ]);
        }
        sheet
    }

    fn reserve_sheet(&self) -> Sheet {
        let place_header = self.place_header();
        let headers =
            [&place_header, "ID", "#Position", "Student", "Name", "#Merit", "#Their choice", "Has now"];
        let mut sheet = sheet("Reserve lists", &headers, &[]);
        let Some(lists) = self.reserve_lists() else { return sheet };

        let longest = if lists.items().len() > MOST_RESERVE_ROWS {
            MOST_RESERVE_ROWS / lists.len()
        } else {
            usize::MAX
        };
        for place in self.places().ids.indices() {
            for (&student, position) in lists[place].iter().take(longest).zip(1_u32..) {
                sheet.rows.push_cell(self.place_name(place));
                sheet.rows.push_cell(self.place_id(place));
                sheet.rows.push_display(position);
                self.push_id_and_name(&mut sheet, student);
                sheet.rows.push_row([
                    self.standing_text(student, place),
                    self.rules().rank(student, place).map(|rank| rank.to_string()).unwrap_or_default(),
                    self.stay_label(student).unwrap_or_default(),
                ]);
            }
        }
        sheet
    }

    /// A row for each place and semester that is full.
    fn cut_off_sheet(&self, part: &Part) -> Sheet {
        let place_header = self.place_header();
        let headers =
            [&place_header, "ID", "#Semester", "#Admitted", "#Cut-off", "Last admitted", "#On reserve"];
        let mut sheet = sheet("Cut-offs", &headers, &[]);
        for place in self.places().ids.indices() {
            for cut_off in self.cut_offs(place) {
                sheet.rows.push_row([
                    self.place_name(place).into(),
                    self.place_id(place).into(),
                    cut_off.semester.map(|semester| semester.to_string()).unwrap_or_default(),
                    self.holders(cut_off.last.cap).len().to_string(),
                    self.standing_text(cut_off.last.student, place),
                    if part.has(cut_off.last.student) { self.student_id(cut_off.last.student) } else { "" }
                        .into(),
                    self.reserve_lists().map_or(0, |lists| lists[place].len()).to_string(),
                ]);
            }
        }
        sheet
    }

    fn push_id_and_name(&self, sheet: &mut Sheet, student: StudentIndex) {
        sheet.rows.push_cell(self.student_id(student));
        sheet.rows.push_cell(&self.input().student_table().name(student));
    }
}
