//! Who differs between two results.

use crate::base::index::{IndexVec, StudentIndex};
use crate::edits::{Assignment, Assignments};
use crate::jobs::Report;
use crate::report::{Link, View, sheet};

/// `(student, before, after)`; `None` where the student is not in that result.
#[derive(Default)]
pub struct Changes(pub Vec<(String, Option<Assignment>, Option<Assignment>)>);

impl Changes {
    pub fn between(before: &Assignments, after: &Assignments) -> Self {
        let (mut old, mut new, mut changes) = (before.iter().peekable(), after.iter().peekable(), Vec::new());
        while let Some(student) = [old.peek(), new.peek()].into_iter().flatten().map(|entry| entry.0).min() {
            let was = old.next_if(|entry| entry.0 == student).map(|entry| entry.1);
            let now = new.next_if(|entry| entry.0 == student).map(|entry| entry.1);
            if was != now {
                changes.push((student.clone(), was.cloned(), now.cloned()));
            }
        }
        Self(changes)
    }

    fn kind(before: Option<&Assignment>, after: Option<&Assignment>) -> &'static str {
        match (before, after) {
            (None, _) => "joined",
            (_, None) => "left",
            (Some(before), _) if before.is_unmatched() => "newly placed",
            (_, Some(after)) if after.is_unmatched() => "lost their place",
            _ => "moved",
        }
    }

    /// Such as "2 moved, 1 newly placed".
    pub fn tally(&self) -> String {
        let amount = |kind: &str| {
            self.0
                .iter()
                .filter(|(_, before, after)| Self::kind(before.as_ref(), after.as_ref()) == kind)
                .count()
        };
        let kinds =
            ["moved", "newly placed", "lost their place", "joined", "left"].map(|kind| (amount(kind), kind));
        let parts: Vec<String> = kinds
            .into_iter()
            .filter(|part| part.0 > 0)
            .map(|(amount, kind)| format!("{amount} {kind}"))
            .collect();
        if parts.is_empty() { "nobody moved".into() } else { parts.join(", ") }
    }

    /// For each student of the report's input, whether they are in here.
    pub fn marks(&self, report: &dyn Report) -> IndexVec<StudentIndex, bool> {
        let ids = &report.request().input.students.ids;
        let mut marks: IndexVec<_, _> = vec![false; ids.count()].into();
        self.0
            .iter()
            .filter(|change| change.2.is_some())
            .filter_map(|change| ids.find(&change.0))
            .for_each(|student| marks[student] = true);
        marks
    }

    /// `sides` name the two results.
    pub fn view(&self, report: &dyn Report, title: &str, sides: [&str; 2]) -> View {
        let students = &report.request().input.students;
        let named = !students.name_columns.is_empty();
        let columns: Vec<&str> =
            ["Student"].into_iter().chain(named.then_some("Name")).chain(sides).chain(["Note"]).collect();
        let mut view = View::new(sheet(title, &columns, &[]), "Nobody differs.");
        for (id, before, after) in &self.0 {
            let (student, seat) = (students.ids.find(id), |seat: &Option<Assignment>| {
                seat.as_ref().map(|seat| report.describe_assignment(seat)).unwrap_or_default()
            });
            let name = named.then(|| student.map(|student| students.name(student)).unwrap_or_default());
            let cells = [seat(before), seat(after), Self::kind(before.as_ref(), after.as_ref()).into()];
            view.push(
                [id.clone()].into_iter().chain(name).chain(cells),
                student.map_or(Link::None, Link::Student),
            );
        }
        view
    }
}
