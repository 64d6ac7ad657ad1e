//! Who differs between two results.

use crate::edits::Seating;
use crate::jobs::Report;
use crate::report::{Link, View, sheet};

/// `(student, before, after)`; `None` where the student is not in that result.
#[derive(Default)]
pub struct Changes(pub Vec<(String, Option<String>, Option<String>)>);

impl Changes {
    pub fn between(before: &Seating, after: &Seating) -> Self {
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

    fn kind(before: Option<&str>, after: Option<&str>) -> &'static str {
        match (before, after) {
            (None, _) => "joined",
            (_, None) => "left",
            (Some(""), _) => "newly placed",
            (_, Some("")) => "lost their place",
            _ => "moved",
        }
    }

    /// Such as "2 moved, 1 newly placed".
    pub fn tally(&self) -> String {
        let amount = |kind: &str| {
            self.0
                .iter()
                .filter(|(_, before, after)| Self::kind(before.as_deref(), after.as_deref()) == kind)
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
    pub fn marks(&self, report: &dyn Report) -> Vec<bool> {
        let ids = &report.request().input.students.ids;
        let mut marks = vec![false; ids.count() as usize];
        self.0
            .iter()
            .filter(|change| change.2.is_some())
            .filter_map(|change| ids.find(&change.0))
            .for_each(|student| marks[student as usize] = true);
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
            let (student, seat) = (students.ids.find(id), |seat: &Option<String>| {
                seat.as_deref().map(|seat| report.seat_name(seat)).unwrap_or_default()
            });
            let name = named.then(|| student.map(|student| students.name(student)).unwrap_or_default());
            let cells = [seat(before), seat(after), Self::kind(before.as_deref(), after.as_deref()).into()];
            view.push(
                [id.clone()].into_iter().chain(name).chain(cells),
                student.map_or(Link::None, Link::Student),
            );
        }
        view
    }
}
