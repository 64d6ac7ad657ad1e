//! The students who take part, their lists, and the names of students and places.

use std::sync::Arc;

use super::second_lists::SecondLists;
use super::teams::Teams;
use crate::base::error::{Finding, Subject};
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::base::text::list;
use crate::input::{Choice, Input, Places, Students};
use crate::jobs::request::Request;

const MOST_STUDENTS_NAMED: usize = 12;

/// The tables of a job that has places.
pub trait HasPlaces: Send + Sync {
    fn places(&self) -> &Places;
}

/// The input of a placement, after withdrawals, and without any choices that are dropped.
pub struct PlacementInput {
    files: Arc<Input>,
    tables: Arc<dyn HasPlaces>,
    is_taking_part: IndexVec<StudentIndex, bool>,
    /// The lists that hold instead of those in the files, if closed choices are dropped.
    shortened_lists: Option<Lists<Choice, StudentIndex>>,
    /// A job that has teams sets them before anything reads the lists.
    pub teams: Teams,
    pub second_lists: SecondLists,
}

impl PlacementInput {
    pub fn new(request: &Request, tables: Arc<dyn HasPlaces>) -> Self {
        Self {
            second_lists: SecondLists::read(request, tables.places()),
            files: Arc::clone(&request.input),
            tables,
            is_taking_part: request.taking_part(),
            shortened_lists: None,
            teams: Teams::default(),
        }
    }

    pub(super) fn replace_lists(&mut self, lists: Lists<Choice, StudentIndex>) {
        self.shortened_lists = Some(lists);
    }

    /// The table of students, those who are withdrawn included.
    pub fn student_table(&self) -> &Students {
        &self.files.students
    }

    pub fn places(&self) -> &Places {
        self.tables.places()
    }

    /// Those who are not withdrawn, in file order.
    pub fn students(&self) -> impl Iterator<Item = StudentIndex> + Clone {
        self.student_table().indices().filter(|&student| self.is_taking_part[student])
    }

    pub fn is_taking_part(&self, student: StudentIndex) -> bool {
        self.is_taking_part[student]
    }

    /// The student's list, best first. It may have choices that are no known place.
    pub fn choices(&self, student: StudentIndex) -> &[Choice] {
        match &self.shortened_lists {
            Some(lists) => &lists[student],
            None => self.written_choices(student),
        }
    }

    /// The list as the files have it, in the student's own row or in that of a member of their team. A second list
    /// replaces it.
    pub fn written_choices(&self, student: StudentIndex) -> &[Choice] {
        self.second_list(student)
            .unwrap_or_else(|| &self.places().choices.lists[self.teams.list_owner(student)])
    }

    /// The student's own, or else that of a member of their team.
    pub fn second_list(&self, student: StudentIndex) -> Option<&[Choice]> {
        self.second_lists.of(student).or_else(|| {
            self.teams.of(student)?.members.iter().find_map(|&member| self.second_lists.of(member))
        })
    }

    /// Such as "ana and ben".
    pub fn student_ids(&self, students: &[StudentIndex]) -> String {
        list(students.iter().map(|&student| self.student_id(student)), MOST_STUDENTS_NAMED)
    }

    /// The choices that name a place in the files, best first.
    pub fn known_choices(&self, student: StudentIndex) -> impl Iterator<Item = &Choice> {
        let places = self.places();
        self.choices(student).iter().filter(|choice| places.is_known(choice.place))
    }

    /// What a rank stands for, where students gave ratings.
    pub fn rating(&self, rank: u32) -> Option<f64> {
        self.places().choices.ratings.as_ref()?.get(rank as usize - 1).copied()
    }

    /// False for a place that is rated 0 or less: it has a rank, but the student does not want it.
    pub fn is_wanted(&self, choice: &Choice) -> bool {
        self.rating(choice.rank).is_none_or(|rating| rating > 0.0)
    }

    pub fn student_id(&self, student: StudentIndex) -> &str {
        self.student_table().ids.get(student)
    }

    /// For a choice that is no known place, this is the text that the student gave.
    pub fn place_id(&self, place: PlaceIndex) -> &str {
        let places = self.places();
        match place.get().checked_sub(places.ids.count()) {
            Some(unknown) => &places.choices.unknown[unknown],
            None => places.ids.get(place),
        }
    }

    pub fn place_name(&self, place: PlaceIndex) -> &str {
        match self.places().names.get(place) {
            Some(name) => name,
            None => self.place_id(place),
        }
    }

    /// The name, and the ID too if it is something else.
    pub fn place_with_id(&self, place: PlaceIndex) -> String {
        let name = self.place_name(place);
        let id = self.place_id(place);
        if name == id { id.into() } else { format!("{name} ({id})") }
    }

    /// The name, and the ID too if the name alone does not tell the place.
    pub fn place_label(&self, place: PlaceIndex) -> String {
        let name = self.place_name(place);
        let id = self.place_id(place);
        let is_telling = name == id || self.places().ids.find(name) == Some(place);
        if is_telling { name.into() } else { format!("{name} [{id}]") }
    }

    /// A finding about a student's list. `choice_column` counts the columns of choices, from 0.
    pub fn list_finding(&self, student: StudentIndex, choice_column: usize, message: String) -> Finding {
        let students = self.student_table();
        if self.second_list(student).is_some() {
            return Finding::new(format!("Second list: {message}")).about(Subject::Student(student));
        }
        let headers = &self.places().choices.columns;
        let header = headers.get(choice_column).or(headers.last()).unwrap_or(&students.id_column);
        students.finding(student, Some(header), message)
    }
}
