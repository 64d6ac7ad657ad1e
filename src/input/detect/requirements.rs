//! The requirement that a column of the places may stand for. It is offered as a fix, and never assumed.

use foldhash::HashSet;

use super::profile::TableProfile;
use crate::base::question::Answer;
use crate::base::text::compact;
use crate::input::cells::languages::{language_level, language_skills};
use crate::input::cells::values::is_nothing;
use crate::input::role::Role;
use crate::input::vocabulary::{LEAST, LIKE_MERIT, LIKE_VETOES, MOST, among};
use crate::settings::{Comparison, Demand, Reading, RequirementSetting};

/// Words of a header that say that something is asked for, but not what.
const DEMAND_WORDS: &str =
    "required requires requirement requirements needed eligible accepted allowed for of the";

/// What the cells of a column are, as far as requirements go.
#[derive(Clone, Copy, PartialEq)]
enum CellKind {
    Numbers,
    Levels,
    Languages,
    Texts,
}

fn kind_of_cells(table: &TableProfile, column: usize) -> CellKind {
    let all = |fits: fn(&str) -> bool| table.sample(column).filter(|cell| !is_nothing(cell)).all(fits);
    if table.profile(column).holds_numbers {
        CellKind::Numbers
    } else if all(|cell| language_level(cell).is_some()) {
        CellKind::Levels
    } else if all(|cell| language_skills(cell).is_ok()) {
        CellKind::Languages
    } else {
        CellKind::Texts
    }
}

/// The fix that adds this column's requirement to those in force, if a column of the students goes with it.
pub fn requirement_fix(
    places: &TableProfile,
    column: usize,
    students: &TableProfile,
    reading: &Reading,
) -> Option<Answer> {
    let kind = kind_of_cells(places, column);
    let is_candidate = |&own: &usize| {
        let is_wish = matches!(students.role(own), Role::Choice | Role::ChoiceList | Role::CategoryChoice);
        !is_wish && !Role::PERSONAL.contains(&students.role(own)) && !students.profile(own).is_empty
    };
    let candidates: Vec<usize> = students
        .real_columns()
        .filter(is_candidate)
        .filter(|&own| kind_of_cells(students, own) == kind)
        .collect();

    let profile = places.profile(column);
    let with_same_subject =
        candidates.iter().copied().find(|&own| subject(students, own) == subject(places, column));
    let is_grade = |&own: &usize| students.profile(own).has_word(LIKE_MERIT);
    let own = match kind {
        CellKind::Numbers if profile.has_word(LIKE_MERIT) => {
            with_same_subject.or(candidates.into_iter().find(is_grade))
        }
        CellKind::Numbers | CellKind::Levels => with_same_subject,
        CellKind::Languages => with_same_subject.or(candidates.first().copied()),
        CellKind::Texts => {
            let listed = items(places, column);
            let shares_items = |&own: &usize| !items(students, own).is_disjoint(&listed);
            with_same_subject.into_iter().chain(candidates).find(shares_items)
        }
    }?;

    let comparison = match kind {
        CellKind::Numbers | CellKind::Levels if profile.has_word(MOST) => Comparison::AtMost,
        CellKind::Numbers | CellKind::Levels => Comparison::AtLeast,
        CellKind::Languages => Comparison::Language,
        CellKind::Texts if profile.has_word(LIKE_VETOES) => Comparison::NoneOf,
        CellKind::Texts => Comparison::OneOf,
    };
    let demand = Demand::Column(places.header_of(column).into());
    let added = RequirementSetting { student_column: students.header_of(own).into(), comparison, demand };
    let label = format!("Require that {}", added.label());
    let all: Vec<RequirementSetting> = reading.requirements.iter().cloned().chain([added]).collect();
    Some(Answer::setting(label, "require", RequirementSetting::written(&all)))
}

/// What a header is about: "gpa" for both "GPA" and "Min GPA".
fn subject(table: &TableProfile, column: usize) -> String {
    let says_what = |word: &&String| ![LEAST, MOST, DEMAND_WORDS].iter().any(|list| among(word, list));
    table.profile(column).words.iter().filter(says_what).map(|word| word.trim_end_matches('s')).collect()
}

fn items(table: &TableProfile, column: usize) -> HashSet<String> {
    table.sample(column).flat_map(|cell| cell.split([';', ','])).map(compact).collect()
}
