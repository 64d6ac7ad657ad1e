//! The tables with a row per student: everyone, and those who missed out.

use crate::base::index::{IndexSlice, StudentIndex};
use crate::jobs::placement::present::fragments::UNMATCHED_LABEL;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::wording::{JobColumn, team_column};
use crate::report::{Link, Tone, View, sheet};

impl Placement {
    pub(in crate::jobs::placement) fn students_view(&self, moved: &IndexSlice<StudentIndex, bool>) -> View {
        let mut columns = vec![
            self.place_column(),
            JobColumn::numeric("Choice", |student| {
                self.rank_of(student).map(|rank| rank.to_string()).unwrap_or_default()
            }),
            JobColumn::text("Mark", |student| self.marks(student, moved.get(student) == Some(&true))),
        ];
        columns.extend(self.round_columns());
        self.view_of_students("Students", columns, self.input().student_table().indices(), moved)
    }

    pub(in crate::jobs::placement) fn missed_out_view(&self) -> View {
        let table = self.wording.phrases().missed_out;
        let mut columns = Vec::new();
        if table.shows_place {
            columns.push(self.place_column());
        }
        columns.push(JobColumn::text("Reason", |student| self.short_reason(student)));

        let students = self.students().filter(|&student| !self.is_satisfied(student));
        View {
            when_empty: table.when_empty.into(),
            ..self.view_of_students(table.title, columns, students, IndexSlice::from_ref(&[]))
        }
    }

    /// Each row says who the student is, then has `own_columns`, the job's columns, and those of the file.
    fn view_of_students<'a>(
        &'a self,
        title: &str,
        own_columns: Vec<JobColumn<'a, StudentIndex>>,
        students: impl Iterator<Item = StudentIndex>,
        moved: &IndexSlice<StudentIndex, bool>,
    ) -> View {
        let file = self.input().student_table();
        let mut columns = vec![JobColumn::text("Student", |student| self.student_id(student))];
        if !file.name_columns.is_empty() {
            columns.push(JobColumn::text("Name", |student| file.name(student)));
        }
        columns.extend(own_columns);
        columns.extend(team_column(self.input()));
        columns.extend(self.merit_columns());
        columns.extend(self.wording.student_columns());

        let file_columns: Vec<usize> =
            (0..file.columns.len()).filter(|column| !file.name_columns.contains(column)).collect();
        let headers: Vec<&str> = columns.iter().map(JobColumn::header).collect();
        let file_headers: Vec<String> =
            file_columns.iter().map(|&column| file.columns[column].clone()).collect();

        let mut view = View::new(sheet(title, &headers, &file_headers), "");
        let place_header = self.place_header();
        for student in students {
            for column in &columns {
                view.sheet.rows.push_cell(&column.cell(student));
            }
            for &column in &file_columns {
                view.sheet.rows.push_cell(file.cell(student, column));
            }
            if self.place_of(student).is_none() {
                view.tint(&place_header, Tone::Warning);
            }
            if moved.get(student) == Some(&true) {
                view.tint("Mark", Tone::Accent);
            }
            view.end_row(Link::Student(student));
        }
        view
    }

    fn place_column(&self) -> JobColumn<'_, StudentIndex> {
        JobColumn::text(&self.place_header(), |student| match self.stay_label(student) {
            Some(label) => label,
            None if self.input().is_taking_part(student) => UNMATCHED_LABEL.into(),
            None => String::new(),
        })
    }

    /// Each student's position in the merit order and their score, if there is merit.
    fn merit_columns(&self) -> Vec<JobColumn<'_, StudentIndex>> {
        let Some(merit) = self.merit() else { return Vec::new() };
        let position = |student| match merit.position(student) {
            0 => String::new(),
            position => position.to_string(),
        };
        vec![
            JobColumn::numeric("Position", position),
            JobColumn::numeric("Score", |student| merit.score(student)),
        ]
    }

    /// Such as "pinned, moved".
    fn marks(&self, student: StudentIndex, has_moved: bool) -> String {
        let mut marks = Vec::new();
        if !self.input().is_taking_part(student) {
            marks.push(self.why_absent(student));
        }
        if self.has_pin(student) {
            marks.push("pinned");
        }
        if has_moved {
            marks.push("moved");
        }
        if self.is_passed_over(student) {
            marks.push("passed over");
        }
        marks.join(", ")
    }
}
