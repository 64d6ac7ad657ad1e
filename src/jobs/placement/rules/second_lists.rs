//! The lists that students without a place have sent for a later round. Each replaces the student's first.

use foldhash::HashMap;

use crate::base::error::Finding;
use crate::base::index::StudentIndex;
use crate::edits::{Edit, EditValue};
use crate::input::{Choice, Places};
use crate::jobs::request::Request;

#[derive(Default)]
pub struct SecondLists {
    lists: HashMap<StudentIndex, Vec<Choice>>,
    /// About the lists that have no effect.
    pub findings: Vec<Finding>,
}

impl SecondLists {
    pub fn read(request: &Request, places: &Places) -> Self {
        let mut second = Self::default();
        let Some(published) = request.edits.published() else { return second };
        let is_taking_part = request.taking_part();
        for (student, edit, value) in request.student_edits() {
            let Edit::SecondList { student: id } = edit else { continue };
            // Whoever was told a place on their second list has it through that list, so the list stays in force.
            let told = published.get(id).and_then(|assignment| assignment.place_id());
            let holds_other_place =
                told.is_some_and(|told| value.choices().iter().all(|(place, _)| place != told));
            let why_idle = match (is_taking_part[student], holds_other_place) {
                (false, _) => "has declined or is withdrawn",
                (true, true) => "was given a place",
                (true, false) => {
                    second.lists.insert(student, known_choices(value, places));
                    continue;
                }
            };
            let message = format!("{id} {why_idle}, so their second list does not count.");
            second.findings.push(request.input.students.finding(student, None, message));
        }
        second
    }

    pub fn of(&self, student: StudentIndex) -> Option<&[Choice]> {
        if self.lists.is_empty() { None } else { self.lists.get(&student).map(Vec::as_slice) }
    }
}

/// Where the first lists are ratings, a rank stands for one of them. A second list keeps to those above 0.
fn known_choices(list: &EditValue, places: &Places) -> Vec<Choice> {
    let worst_rank = match &places.choices.ratings {
        Some(ratings) => ratings.iter().filter(|&&rating| rating > 0.0).count().max(1) as u32,
        None => (places.choices.full_list).max(places.ids.count() as u32).max(1),
    };
    let mut choices: Vec<Choice> = Vec::new();
    for (id, rank) in list.choices() {
        if let Some(place) = places.ids.find(id)
            && choices.iter().all(|choice| choice.place != place)
        {
            choices.push(Choice { place, rank: (*rank).clamp(1, worst_rank), column: 0 });
        }
    }
    choices.sort_by_key(|choice| choice.rank);
    choices
}
