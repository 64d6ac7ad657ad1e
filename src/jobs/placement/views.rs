//! The tables of the app: students, places, and those who missed out.

use super::Placement;
use super::rules::CapKind;
use crate::base::index::{IndexSlice, IndexVec, PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::{capitalised, plural};
use crate::report::{Link, View, sheet};

impl Placement {
    /// Such as "pinned, moved".
    fn marks(&self, student: StudentIndex, moved: bool) -> String {
        let marks =
            [(!self.is_present(student), "withdrawn"), (self.is_pinned(student), "pinned"), (moved, "moved")];
        marks.into_iter().filter(|mark| mark.0).map(|mark| mark.1).collect::<Vec<_>>().join(", ")
    }

    /// A table with a row per student: who they are, the columns of `own`, and then all else that is known.
    fn student_table(
        &self,
        title: &str,
        own: &[&str],
        students: impl Iterator<Item = StudentIndex>,
        cells: impl Fn(StudentIndex) -> Vec<String>,
    ) -> View {
        let (rules, file) = (self.rules(), &self.request.input.students);
        let named = !file.name_columns.is_empty();
        let columns: Vec<&str> = ["Student"]
            .into_iter()
            .chain(named.then_some("Name"))
            .chain(own.iter().chain(rules.student_columns()).copied())
            .collect();
        let kept: Vec<usize> =
            (0..file.columns.len()).filter(|column| !file.name_columns.contains(column)).collect();
        let mut view = View::new(
            sheet(title, &columns, &Vec::from_iter(kept.iter().map(|&column| file.columns[column].clone()))),
            "",
        );
        for student in students {
            let rows = &mut view.sheet.rows;
            rows.push_cell(rules.student_id(student));
            let own = named
                .then(|| file.name(student))
                .into_iter()
                .chain(cells(student))
                .chain(rules.student_facts(student));
            own.for_each(|cell| rows.push_cell(&cell));
            kept.iter().for_each(|&column| rows.push_cell(file.cell(student, column)));
            view.end_row(Link::Student(student));
        }
        view
    }

    fn place_cell(&self, student: StudentIndex) -> String {
        let none = if self.is_present(student) { "(unmatched)" } else { "" };
        self.place_of(student).map_or(none, |place| self.rules().place_name(place)).into()
    }

    pub(super) fn students_view(&self, moved: &IndexSlice<StudentIndex, bool>) -> View {
        let noun = capitalised(&self.rules().places().noun);
        self.student_table(
            "Students",
            &[&noun, "#Choice", "Mark"],
            self.request.input.students.indices(),
            |student| {
                let rank = self.worth(student).rank.map(|rank| rank.to_string()).unwrap_or_default();
                vec![self.place_cell(student), rank, self.marks(student, moved.get(student) == Some(&true))]
            },
        )
    }

    pub(super) fn missed_out_view(&self) -> View {
        let students = self.students().filter(|&student| !self.worth(student).satisfied);
        if self.rules().has_satisfaction() {
            let columns = [&capitalised(&self.rules().places().noun), "Reason"];
            let view = self.student_table("Unsatisfied", &columns, students, |student| {
                vec![self.place_cell(student), self.short_reason(student)]
            });
            View { when_empty: "Every student has something that they asked for.".into(), ..view }
        } else {
            let view = self.student_table("Unmatched", &["Reason"], students, |student| {
                vec![self.short_reason(student)]
            });
            View { when_empty: "Every student has a place.".into(), ..view }
        }
    }

    /// For each place, how many students have it as first choice, and how many list it.
    pub fn demand(&self) -> IndexVec<PlaceIndex, [usize; 2]> {
        let rules = self.rules();
        let mut demand: IndexVec<PlaceIndex, _> = vec![[0; 2]; rules.places().ids.count()].into();
        for choice in self
            .students()
            .flat_map(|student| rules.list(student))
            .filter(|choice| rules.is_place(choice) && rules.is_wish(choice))
        {
            demand[choice.place][0] += usize::from(choice.rank == 1);
            demand[choice.place][1] += 1;
        }
        demand
    }

    pub(super) fn places_view(&self) -> View {
        let (rules, noun) = (self.rules(), capitalised(&self.rules().places().noun));
        let seats: &[&str] =
            if rules.has_satisfaction() { &["#Used", "#Min"] } else { &["#Sem 1", "#Sem 2"] };
        let columns =
            [&[noun.as_str()], seats, &["#1st", "#Listed", "Full"], &rules.place_columns()].concat();
        let mut view = View::new(sheet(&plural(&noun), &columns, &rules.places().columns), "");
        for (place, [first, listed]) in self.demand().into_iter_enumerated() {
            let (rows, caps) = (&mut view.sheet.rows, &rules.base().caps.of_place[place]);
            rows.push_cell(&rules.place_label(place));
            for &cap in caps.iter().filter(|&&cap| rules.cap(cap).kind == CapKind::Total) {
                rows.push_cell(&self.usage(cap));
                if rules.has_satisfaction() {
                    rows.push_display(rules.cap(cap).min);
                }
            }
            rows.push_display(first);
            rows.push_display(listed);
            rows.push_cell(&self.fullness(caps));
            rules.place_facts(place).iter().for_each(|fact| rows.push_cell(fact));
            rules.places().cells.row(place.get()).for_each(|cell| rows.push_cell(cell));
            view.end_row(Link::Place(place));
        }
        view
    }

    fn fullness(&self, caps: &[u32]) -> String {
        let rules = self.rules();
        let is_full = |&cap: &u32| self.used(cap) >= rules.cap(cap).max;
        let outer = |&cap: &u32| rules.cap(cap).kind >= CapKind::Total;
        let mut semesters = caps.chunk_by(|&a, &b| rules.cap(a).semester == rules.cap(b).semester);
        let word =
            if semesters.clone().all(|caps| caps.iter().any(|cap| outer(cap) && rules.cap(*cap).max == 0)) {
                "closed"
            } else if semesters.all(|caps| caps.iter().any(|cap| outer(cap) && is_full(cap))) {
                "full"
            } else if caps.iter().any(|cap| is_full(cap) && self.used(*cap) > 0) {
                "partly"
            } else {
                ""
            };
        word.into()
    }
}
