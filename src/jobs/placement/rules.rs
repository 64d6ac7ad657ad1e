//! What a job has to say for itself: its caps, who may go where, and what each outcome is worth.

use std::sync::Arc;

use super::Placement;
use crate::base::error::{Finding, Result};
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::edits::Edit;
use crate::input::{Choice, FacultyIndex, Input, Places, ProgrammeIndex, StudyLevelIndex, SupervisorIndex};
use crate::jobs::request::Request;
use crate::report::Doc;
use crate::report::Sheet;
use crate::settings::Settings;

/// In the order in which they nest, innermost first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CapKind {
    Programme(ProgrammeIndex),
    Faculty(FacultyIndex),
    Level(StudyLevelIndex),
    Total,
    Supervisor(SupervisorIndex),
}

#[derive(Clone, Copy, Debug)]
pub struct Cap {
    /// For a supervisor's cap, their first project if they have one.
    pub place: Option<PlaceIndex>,
    /// 1 or 2, in exchange.
    pub semester: Option<u8>,
    pub kind: CapKind,
    pub min: u32,
    pub max: u32,
}

#[derive(Default)]
pub struct Caps {
    pub all: Vec<Cap>,
    /// Every place has a `Total`, so the caps that a student counts against tell the place.
    pub of_place: Lists<u32, PlaceIndex>,
}

/// A cap as the user edits it. A blank value is no cap.
pub struct CapField {
    pub label: String,
    pub edit: Edit,
    pub in_file: Option<u32>,
    pub may_be_blank: bool,
}

/// What one outcome means for one student.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Worth {
    pub placed: bool,
    pub satisfied: bool,
    pub rank: Option<u32>,
    /// In units of `Rules::unit`; lower is better.
    pub cost: i64,
}

#[derive(Clone, Copy)]
pub enum SharedOption {
    /// Any place of `Rules::hub`.
    Hub(u32, Worth),
    Place(PlaceIndex),
}

pub struct Base {
    pub input: Arc<Input>,
    pub settings: Arc<Settings>,
    pub present: IndexVec<StudentIndex, bool>,
    pub caps: Caps,
    /// The lists without their closed choices, if the office drops those.
    pub shortened: Option<Lists<Choice, StudentIndex>>,
    pub findings: Vec<Finding>,
}

impl Base {
    pub fn new(request: &Request, caps: Caps, findings: Vec<Finding>) -> Self {
        let (input, settings) = (Arc::clone(&request.input), Arc::clone(&request.settings));
        Self { input, settings, present: request.taking_part(), caps, shortened: None, findings }
    }

    pub fn students(&self) -> impl Iterator<Item = StudentIndex> + Clone {
        StudentIndex::range(self.present.len()).filter(|&student| self.present[student])
    }
}

pub trait Rules: Send + Sync {
    fn base(&self) -> &Base;
    fn places(&self) -> &Places;

    /// The word for the objective: "cost" or "score".
    fn objective_name(&self) -> &'static str;
    /// How many units of `Worth::cost` make one of the objective; negative if higher is better.
    fn unit(&self) -> f64;
    /// Whether being satisfied is something other than being placed.
    fn has_satisfaction(&self) -> bool;
    fn worth(&self, student: StudentIndex, place: Option<PlaceIndex>, rank: Option<u32>) -> Worth;

    fn cap_name(&self, cap: &Cap) -> String;
    /// The edit that sets this cap's maximum.
    fn cap_edit(&self, cap: &Cap) -> Edit;
    fn cap_fields(&self, place: PlaceIndex) -> Vec<CapField>;
    fn counts(&self, _cap: &Cap, _student: StudentIndex) -> bool {
        true
    }
    /// Whether the place takes such students at all, whatever its caps.
    fn accepts(&self, _student: StudentIndex, _place: PlaceIndex) -> bool {
        true
    }
    /// Why not, such as "programme B-PSY".
    fn refusal(&self, _student: StudentIndex, _place: PlaceIndex) -> String {
        String::new()
    }
    /// Fails if it cannot be told which caps this student would count against there.
    fn check_known(&self, _student: StudentIndex, _place: PlaceIndex) -> Result<()> {
        Ok(())
    }
    /// Equal for students who count against the same caps everywhere.
    fn profile(&self, _student: StudentIndex) -> [usize; 4] {
        [0; 4]
    }

    /// Whether the solver may choose an outcome of this worth.
    fn allows(&self, _worth: &Worth) -> bool {
        true
    }
    /// Whether students may be placed where they did not ask to be.
    fn has_shared_options(&self) -> bool {
        false
    }
    /// The options beyond a student's own list, in the order that they would choose.
    fn shared_options(&self, _student: StudentIndex, _out: &mut Vec<SharedOption>) {}
    fn hub(&self, _hub: u32) -> &[PlaceIndex] {
        &[]
    }
    fn chose_nothing(&self, _student: StudentIndex) -> bool {
        false
    }
    /// The caps whose loads are evened out as a last tie-break.
    fn is_evened(&self, _cap: &Cap) -> bool {
        false
    }
    /// The student's best top category that the place has.
    fn matching_category(&self, _student: StudentIndex, _place: PlaceIndex) -> Option<&str> {
        None
    }
    /// How much dearer it would be to leave this student unmatched if their list were full.
    fn short_list_discount(&self, _student: StudentIndex) -> f64 {
        0.0
    }

    /// Headers of the job's own facts about a student, and those facts.
    fn student_columns(&self) -> &'static [&'static str];
    fn student_facts(&self, student: StudentIndex) -> Vec<String>;
    fn place_columns(&self) -> Vec<&'static str>;
    fn place_facts(&self, place: PlaceIndex) -> Vec<String>;
    /// The export's empty sheet, and the students in its order. `export_cells` fills the job's own columns.
    fn export(&self, result: &Placement) -> (Sheet, Vec<StudentIndex>);
    fn export_cells(&self, result: &Placement, student: StudentIndex) -> Vec<String>;
    fn summary(&self, result: &Placement) -> Doc;

    fn list(&self, student: StudentIndex) -> &[Choice] {
        &self.base().shortened.as_ref().unwrap_or(&self.places().choices.lists)[student]
    }

    /// What a rank stands for, where students gave ratings.
    fn rating(&self, rank: u32) -> Option<f64> {
        self.places().choices.ratings.as_ref()?.get(rank as usize - 1).copied()
    }

    /// A rating of 0 has a rank, but is no wish.
    fn is_wish(&self, choice: &Choice) -> bool {
        self.rating(choice.rank).is_none_or(|rating| rating > 0.0)
    }

    fn is_place(&self, choice: &Choice) -> bool {
        self.places().is_known(choice.place)
    }

    fn rank(&self, student: StudentIndex, place: PlaceIndex) -> Option<u32> {
        let listed = self.list(student).iter().find(|choice| choice.place == place);
        listed.filter(|_| self.accepts(student, place)).map(|choice| choice.rank)
    }

    fn worth_at(&self, student: StudentIndex, place: Option<PlaceIndex>) -> Worth {
        self.worth(student, place, place.and_then(|place| self.rank(student, place)))
    }

    fn student_id(&self, student: StudentIndex) -> &str {
        self.base().input.students.ids.get(student)
    }

    /// For a choice that is no place, the text as the student gave it.
    fn place_id(&self, place: PlaceIndex) -> &str {
        match place.get().checked_sub(self.places().ids.count()) {
            Some(unknown) => &self.places().choices.unknown[unknown],
            None => self.places().ids.get(place),
        }
    }

    fn place_name(&self, place: PlaceIndex) -> &str {
        self.places().names.get(place).map_or_else(|| self.place_id(place), String::as_str)
    }

    /// The name, and the ID too if it is something else.
    fn place_with_id(&self, place: PlaceIndex) -> String {
        match (self.place_name(place), self.place_id(place)) {
            (name, id) if name == id => id.into(),
            (name, id) => format!("{name} ({id})"),
        }
    }

    /// The name, and the ID too if the name alone does not tell the place.
    fn place_label(&self, place: PlaceIndex) -> String {
        match self.place_name(place) {
            name if name == self.place_id(place) || self.places().ids.find(name) == Some(place) => {
                name.into()
            }
            name => format!("{name} [{}]", self.place_id(place)),
        }
    }

    /// A finding about a student's list, at the cell of its choice number `index` from 0.
    fn list_finding(&self, student: StudentIndex, index: usize, message: String) -> Finding {
        let (students, columns) = (&self.base().input.students, &self.places().choices.columns);
        let column = columns.get(index).or(columns.last()).unwrap_or(&students.id_column);
        students.finding(student, Some(column), message)
    }

    fn cap(&self, cap: u32) -> &Cap {
        &self.base().caps.all[cap as usize]
    }

    /// The caps that the student would count against there.
    fn caps_for(&self, student: StudentIndex, place: PlaceIndex) -> smallvec::SmallVec<[u32; 8]> {
        let caps = &self.base().caps;
        caps.of_place[place]
            .iter()
            .copied()
            .filter(|&cap| self.counts(&caps.all[cap as usize], student))
            .collect()
    }

    /// Such as "level BSc, semester 1".
    fn cap_label(&self, cap: &Cap) -> String {
        self.cap_name(cap)
            + &cap.semester.map(|semester| format!(", semester {semester}")).unwrap_or_default()
    }

    /// Why the student could not have this choice even if nobody else wanted it.
    fn closed(&self, student: StudentIndex, choice: &Choice) -> Option<String> {
        if !self.is_place(choice) {
            return Some(format!("not a known {}", self.places().noun));
        }
        if !self.accepts(student, choice.place) {
            return Some(format!("closed to {}", self.refusal(student, choice.place)));
        }
        let caps = self.base().caps.of_place[choice.place].iter().map(|&cap| self.cap(cap));
        let cap = caps.rev().find(|cap| cap.max == 0 && self.counts(cap, student))?;
        Some(match (cap.kind, cap.semester) {
            (CapKind::Total, Some(semester)) => format!("without seats in semester {semester}"),
            (CapKind::Total | CapKind::Supervisor(_), _) => "without seats".into(),
            _ => format!("closed to {}", self.cap_name(cap)),
        })
    }
}

/// A finding for each closed choice, and the lists without them if the office drops those.
pub fn screen_choices(
    rules: &impl Rules,
    request: &Request,
) -> (Option<Lists<Choice, StudentIndex>>, Vec<Finding>) {
    let (base, places) = (rules.base(), rules.places());
    let dropping = base.settings.exchange.drop_closed;
    let is_rating = places.choices.ratings.is_some();
    let closed_by_hand =
        |place: PlaceIndex| request.edits.get(&Edit::Close { place: places.ids.get(place).into() }).is_some();
    // Most places have no cap of 0, and their caps need not be gone through for each student.
    let shuts_out = |caps: &[u32]| caps.iter().any(|&cap| rules.cap(cap).max == 0);
    let may_shut_out: IndexVec<PlaceIndex, bool> = base.caps.of_place.iter().map(shuts_out).collect();
    let (mut shortened, mut findings) = (Lists::default(), Vec::new());
    let (mut kept, mut dropped) = (Vec::new(), Vec::new());
    for (student, list) in base.input.students.indices().zip(places.choices.lists.iter()) {
        dropped.clear();
        for choice in list {
            let is_open =
                may_shut_out.get(choice.place) == Some(&false) && rules.accepts(student, choice.place);
            let Some(why) = (if is_open { None } else { rules.closed(student, choice) }) else {
                let better = if is_rating { 0 } else { dropped.partition_point(|&rank| rank < choice.rank) };
                kept.push(Choice { rank: choice.rank.saturating_sub(better as u32).max(1), ..*choice });
                continue;
            };
            dropped.push(choice.rank);
            if rules.is_place(choice) && base.present[student] && !is_rating && !closed_by_hand(choice.place)
            {
                let place = rules.place_with_id(choice.place);
                let fate = if dropping { "The choice is dropped" } else { "The choice keeps its rank" };
                let message = format!("{} chose {place}, which is {why}. {fate}.", rules.student_id(student));
                findings.push(rules.list_finding(student, choice.column.into(), message));
            }
        }
        if dropping {
            shortened.push(kept.iter().copied());
        }
        kept.clear();
    }
    (dropping.then_some(shortened), findings)
}
