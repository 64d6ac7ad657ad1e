//! Who differs between two results.

use crate::base::index::{IndexVec, StudentIndex};
use crate::edits::{Assignment, Assignments};
use crate::jobs::Report;
use crate::report::{Link, View, sheet};

const GAINS: &str = "gains";
const LOSES: &str = "loses";

/// A student's ID, and their assignments before and after. One is `None` if the student is not in that result.
pub type ChangedStudent = (String, Option<Assignment>, Option<Assignment>);

/// The students whose assignments differ, in the order of their IDs.
#[derive(Default)]
pub struct ResultChanges(pub Vec<ChangedStudent>);

/// What has happened to a student between two results.
#[derive(Clone, Copy, PartialEq)]
enum Transition {
    Moved,
    NewlyPlaced,
    LostPlace,
    Joined,
    Left,
}

impl Transition {
    const ALL: [Self; 5] = [Self::Moved, Self::NewlyPlaced, Self::LostPlace, Self::Joined, Self::Left];

    fn of((_, before, after): &ChangedStudent) -> Self {
        match (before, after) {
            (None, _) => Self::Joined,
            (_, None) => Self::Left,
            (Some(before), _) if before.is_unmatched() => Self::NewlyPlaced,
            (_, Some(after)) if after.is_unmatched() => Self::LostPlace,
            _ => Self::Moved,
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Moved => "moved",
            Self::NewlyPlaced => "newly placed",
            Self::LostPlace => "lost their place",
            Self::Joined => "joined",
            Self::Left => "left",
        }
    }
}

impl ResultChanges {
    pub fn between(before: &Assignments, after: &Assignments) -> Self {
        // Both results are sorted by ID, so one pass through the two of them meets every student.
        let mut before = before.iter().peekable();
        let mut after = after.iter().peekable();
        let mut changed = Vec::new();
        loop {
            let student = match (before.peek(), after.peek()) {
                (Some(&(one, _)), Some(&(other, _))) => one.min(other),
                (Some(&(only, _)), None) | (None, Some(&(only, _))) => only,
                (None, None) => return Self(changed),
            };
            let was = before.next_if(|&(id, _)| id == student).map(|(_, assignment)| assignment);
            let is = after.next_if(|&(id, _)| id == student).map(|(_, assignment)| assignment);
            if was != is {
                changed.push((student.clone(), was.cloned(), is.cloned()));
            }
        }
    }

    /// Such as "2 moved, 1 newly placed".
    pub fn tally(&self) -> String {
        let mut parts = Vec::new();
        for transition in Transition::ALL {
            let students = self.0.iter().filter(|changed| Transition::of(changed) == transition).count();
            if students > 0 {
                parts.push(format!("{students} {}", transition.words()));
            }
        }
        if parts.is_empty() { "nobody moved".into() } else { parts.join(", ") }
    }

    /// Such as "3 gain, 2 lose". `None` if nobody cares either way, as in groups.
    pub fn gains_and_losses(&self, report: &dyn Report) -> Option<String> {
        let mut parts = Vec::new();
        for (effect, of_several) in [(GAINS, "gain"), (LOSES, "lose")] {
            match self.0.iter().filter(|changed| effect_on_student(report, changed) == effect).count() {
                0 => {}
                1 => parts.push(format!("1 {effect}")),
                students => parts.push(format!("{students} {of_several}")),
            }
        }
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    /// As `view`, with whether each student gains or loses, if any does.
    pub fn view_with_effects(&self, report: &dyn Report, title: &str, result_names: [&str; 2]) -> View {
        let mut view = self.view(report, title, result_names);
        if self.gains_and_losses(report).is_some() {
            let note = view.sheet.columns.len() - 1;
            let rows = std::mem::take(&mut view.sheet.rows);
            for (row, changed) in self.0.iter().enumerate() {
                let mut remarks = vec![effect_on_student(report, changed), rows.cell(row, note)];
                remarks.retain(|remark| !remark.is_empty());
                view.sheet.rows.push_row(rows.row(row).take(note).chain([remarks.join(": ").as_str()]));
            }
        }
        view
    }

    /// For each student of the report's input, whether they have a new assignment.
    pub fn marks(&self, report: &dyn Report) -> IndexVec<StudentIndex, bool> {
        let ids = &report.request().input.students.ids;
        let mut has_new_assignment = IndexVec::from(vec![false; ids.count()]);
        for (id, _, after) in &self.0 {
            if after.is_some()
                && let Some(student) = ids.find(id)
            {
                has_new_assignment[student] = true;
            }
        }
        has_new_assignment
    }

    /// A row for each student who differs. `result_names` head the columns of the earlier and the later result.
    pub fn view(&self, report: &dyn Report, title: &str, result_names: [&str; 2]) -> View {
        let students = &report.request().input.students;
        let has_names = !students.name_columns.is_empty();

        let mut headers = if has_names { vec!["Student", "Name"] } else { vec!["Student"] };
        headers.extend(result_names);
        headers.push("Note");
        let mut view = View::new(sheet(title, &headers, &[]), "Nobody differs.");

        for changed @ (id, before, after) in &self.0 {
            let student = students.ids.find(id);
            let cells = &mut view.sheet.rows;
            cells.push_cell(id);
            if has_names {
                cells.push_cell(&student.map(|student| students.name(student)).unwrap_or_default());
            }
            cells.push_cell(&describe(report, before.as_ref()));
            cells.push_cell(&describe(report, after.as_ref()));
            cells.push_cell(Transition::of(changed).words());
            view.end_row(student.map_or(Link::None, Link::Student));
        }
        view
    }
}

/// `GAINS`, `LOSES`, or blank if it is all the same to the student.
fn effect_on_student(report: &dyn Report, (id, before, after): &ChangedStudent) -> &'static str {
    let student = report.request().input.students.ids.find(id);
    match (student, before, after) {
        (Some(student), Some(before), Some(after)) if report.prefers(student, after, before) => GAINS,
        (Some(student), Some(before), Some(after)) if report.prefers(student, before, after) => LOSES,
        _ => "",
    }
}

fn describe(report: &dyn Report, assignment: Option<&Assignment>) -> String {
    assignment.map(|assignment| report.describe_assignment(assignment)).unwrap_or_default()
}
