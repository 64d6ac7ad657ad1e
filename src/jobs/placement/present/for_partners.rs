//! The result by place: who goes to each, whom each partner is sent, and which seats are left.

use std::collections::BTreeMap;

use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::text::{key, list};
use crate::jobs::Part;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, CapReach};
use crate::jobs::placement::wording::JobColumn;
use crate::report::{Sheet, sheet};

const MOST_LIMITS_NAMED: usize = 40;

/// The students of one partner university or supervisor.
pub struct Nomination {
    pub partner: String,
    /// By place, and then in file order.
    pub students: Vec<StudentIndex>,
}

impl Placement {
    /// One for each partner who gets a student of the part, by name. Several agreements with one partner are one.
    pub fn nominations(&self, part: &Part) -> Vec<Nomination> {
        let mut by_partner: BTreeMap<(String, String), Nomination> = BTreeMap::new();
        for (place, student) in self.placed_by_place().into_iter().filter(|&(_, student)| part.has(student)) {
            let (name, distinction) = self.wording.partner_of(place);
            let empty = || Nomination { partner: name.into(), students: Vec::new() };
            by_partner
                .entry((key(name).into(), key(distinction).into()))
                .or_insert_with(empty)
                .students
                .push(student);
        }
        by_partner.into_values().collect()
    }

    /// What a partner is told about each student, after their name and address.
    pub fn nomination_columns(&self) -> Vec<JobColumn<'_, StudentIndex>> {
        let mut columns = self.wording.partner_columns(&self.matching);
        let name = |student| self.place_of(student).map_or("", |place| self.place_name(place));
        columns.push(JobColumn::text(&self.place_header(), name));
        columns
    }

    /// By the place's name, and then by semester and copy.
    fn placed_by_place(&self) -> Vec<(PlaceIndex, StudentIndex)> {
        let mut placed: Vec<_> =
            self.students().filter_map(|student| Some((self.place_of(student)?, student))).collect();
        placed.sort_by_key(|&(place, student)| {
            (
                self.place_name(place),
                place,
                self.matching.semester_of(student),
                self.matching.copy_of(student),
            )
        });
        placed
    }

    pub(super) fn by_place_sheet(&self) -> Sheet {
        let students = self.input().student_table();
        let mut columns = vec![JobColumn::text("Student", |student| self.student_id(student))];
        if !students.name_columns.is_empty() {
            columns.push(JobColumn::text("Name", |student| students.name(student)));
        }
        columns.extend(self.wording.partner_columns(&self.matching));

        let place_header = self.place_header();
        let headers: Vec<&str> =
            [&*place_header, "ID"].into_iter().chain(columns.iter().map(JobColumn::header)).collect();
        let mut sheet = sheet(&format!("By {}", self.places().noun), &headers, &[]);
        for (place, student) in self.placed_by_place() {
            sheet.rows.push_cell(self.place_name(place));
            sheet.rows.push_cell(self.place_id(place));
            sheet.rows.push_row(columns.iter().map(|column| column.cell(student)));
        }
        sheet
    }

    /// A row for each place and semester that has a seat left. It names no student, so it can be sent to all.
    pub fn free_seats_sheet(&self) -> Sheet {
        let mut place_columns = self.wording.place_columns();
        place_columns.retain(|column| column.header() != "ID");
        let has_semesters = self.rules().caps().all.iter().any(|cap| cap.semester.is_some());
        let place_header = self.place_header();
        let mut headers = vec![&*place_header, "ID"];
        headers.extend(place_columns.iter().map(JobColumn::header));
        headers.extend(has_semesters.then_some("#Semester"));
        headers.extend(["#Free seats", "Narrower limits"]);

        let mut sheet = sheet("Free seats", &headers, &[]);
        for place in self.places().ids.indices() {
            for (semester, caps) in self.rules().caps().in_each_semester(place) {
                let Some((seats, limits)) = self.seats_left_under(&caps) else { continue };
                sheet.rows.push_cell(self.place_name(place));
                sheet.rows.push_cell(self.place_id(place));
                place_columns.iter().for_each(|column| sheet.rows.push_cell(&column.cell(place)));
                if has_semesters {
                    sheet.rows.push_cell(&semester.map(|semester| semester.to_string()).unwrap_or_default());
                }
                sheet.rows.push_row([seats, limits]);
            }
        }
        sheet
    }

    /// The free seats, and the kinds of student for whom there are fewer. `None` if there are none for anyone.
    fn seats_left_under(&self, caps: &[CapIndex]) -> Option<(String, String)> {
        let rules = self.rules();
        let seats_under = |cap: CapIndex| {
            Some(self.matching.room(cap) / rules.cap(cap).step()).filter(|_| rules.cap(cap).limit().is_some())
        };
        let (for_some, for_all): (Vec<CapIndex>, Vec<CapIndex>) =
            caps.iter().partition(|&&cap| rules.cap(cap).reach == CapReach::SomeStudents);
        let seats = for_all.into_iter().filter_map(seats_under).min();
        let limits = for_some.into_iter().filter_map(|cap| {
            let left = seats_under(cap).filter(|&left| seats.is_none_or(|seats| left < seats))?;
            Some(format!("{}: {left}", rules.cap_name(cap)))
        });
        let limits = list(limits, MOST_LIMITS_NAMED);
        (seats != Some(0)).then(|| (seats.map_or_else(|| "no cap".into(), |seats| seats.to_string()), limits))
    }
}
