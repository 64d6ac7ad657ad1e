//! Findings for columns that have no role but look as if they bear on the result. Giving such a column the role
//! `other` says that it does not, and ends the finding.

use foldhash::HashSet;

use super::choices::{layout_settings, names_places, names_students};
use super::profile::TableProfile;
use super::requirements::requirement_fix;
use super::roles::RoleAssignment;
use crate::base::error::Finding;
use crate::base::question::Answer;
use crate::base::text::{compact, nearest};
use crate::input::cells::numbers;
use crate::input::cells::suggestions::slip_of;
use crate::input::cells::values::{is_digits, is_no_choice};
use crate::input::findings::UNUSED_REQUESTS;
use crate::input::headers::{core, meaning_of};
use crate::input::mapping::{ChoiceLayout, PlaceFinder, named_column};
use crate::input::role::Role;
use crate::input::vocabulary::*;
use crate::settings::{Job, Reading, RequirementSetting};

/// Only so many columns of a table are looked at.
const MOST_COLUMNS: usize = 200;
/// A column of places with one of these words names what a student does not want.
const UNWANTED: &str = "worst anti least kein keine nicht niet";

/// What a table of places is looked at beside.
#[derive(Clone, Copy)]
pub struct Beside<'a> {
    pub students: &'a TableProfile,
    pub reading: &'a Reading,
    pub job: Job,
}

/// The columns that have cells, no role and no finding yet, and are not among those that settings have `named`.
fn unexplained_columns<'a>(roles: &RoleAssignment, named: impl IntoIterator<Item = &'a str>) -> Vec<usize> {
    let table = roles.table;
    let in_use: Vec<usize> = named.into_iter().filter_map(|name| named_column(table, name)).collect();
    let has_finding = |column: usize| {
        roles.findings.iter().any(|finding| finding.column.as_deref() == Some(table.header_of(column)))
    };
    let columns =
        roles.open_columns().into_iter().take(MOST_COLUMNS).filter(|column| !in_use.contains(column));
    columns.filter(|&column| !table.profile(column).is_empty && !has_finding(column)).collect()
}

fn give_role(table: &TableProfile, column: usize, label: &str, role: Role) -> Answer {
    Answer::new(label, [table.set_column(column, role.name())])
}

/// A misspelt header of an optional column would otherwise go unnoticed.
pub fn misspelt_headers(roles: &mut RoleAssignment, usual_headers: &[&str]) {
    let table = roles.table;
    let unknown: Vec<usize> = roles
        .open_columns()
        .into_iter()
        .filter(|&column| table.is_unknown(column))
        .take(MOST_COLUMNS)
        .collect();
    for column in unknown {
        let header = table.header_of(column);
        let Some(meant) =
            slip_of(header, usual_headers.iter().copied()).filter(|meant| compact(meant) != compact(header))
        else {
            continue;
        };
        let role = meaning_of(meant).role;
        let is_there = match role {
            Role::Other => table.columns.iter().take(2000).any(|other| core(&other.written) == core(meant)),
            role => table.has_any(&[role]),
        };
        // A learning platform lists all of a student's groups in one cell, which is no one group.
        let lists_groups = role == Role::Group && table.sample(column).any(|cell| cell.contains([',', ';']));
        if !is_there && !lists_groups {
            let finding = table.at_header(
                column,
                format!("this column is kept, but has no role. Did you mean \"{meant}\"?"),
            );
            let fix = give_role(table, column, &format!("Read it as \"{meant}\""), role);
            roles.findings.push(if role == Role::Other { finding } else { finding.with_fix(fix) });
        }
    }
}

/// In the table of students of exchange or projects.
pub fn unused_student_columns(
    roles: &mut RoleAssignment,
    layout: &ChoiceLayout,
    finder: Option<PlaceFinder>,
    reading: &Reading,
    job: Job,
) {
    let table = roles.table;
    let has_merit = !reading.merit_columns.is_empty()
        || table.real_columns().any(|column| roles.role(column) == Role::Merit);
    let required = reading.requirements.iter().map(|requirement| &requirement.student_column);
    let mut grid_columns = Vec::new();
    for column in unexplained_columns(roles, required.chain(&reading.merit_columns).map(String::as_str)) {
        let is_grid_column = table.profile(column).holds_marks
            && finder.is_some_and(|finder| finder.in_header(table.header_of(column)).is_some());
        if is_grid_column {
            grid_columns.push(column);
            continue;
        }
        let finding = column_of_places(table, column, layout, finder)
            .or_else(|| several_places_wanted(table, column))
            .or_else(|| applying_together(table, column, job))
            .or_else(|| if has_merit { None } else { merit_score(table, column) });
        roles.findings.extend(finding);
    }
    if let Some(&first) = grid_columns.first() {
        let message = format!(
            "the marks for places under {} are not read, as the choices are elsewhere.",
            table.quoted(grid_columns, 2)
        );
        roles.findings.push(table.at_header(first, message));
    }
    roles.findings.extend(missing_rank(table, layout));
}

fn column_of_places(
    table: &TableProfile,
    column: usize,
    layout: &ChoiceLayout,
    finder: Option<PlaceFinder>,
) -> Option<Finding> {
    let profile = table.profile(column);
    let chosen = layout.place_columns();
    let is_like_choices =
        nearest(table.header_of(column), chosen.iter().take(20).map(|&at| table.header_of(at))).is_some();
    let is_like_pins = profile.has_word(LIKE_PINS) || Role::NAMING_PLACES.contains(&table.role(column));
    let is_like_result = is_like_pins || profile.has_word("final") || profile.has_word(PAST);
    let is_like_vetoes = profile.has_word(LIKE_VETOES) || profile.has_word(UNWANTED);
    // Where places are numbered, any column of small numbers seems to name them.
    let is_chance = profile.holds_numbers && !is_like_choices && !is_like_pins && !is_like_vetoes;
    let is_quiz_text = profile.words.first().is_some_and(|word| among(word, QUIZ_TEXTS));
    if is_chance || is_quiz_text || !holds_places(table, column, layout, finder) {
        return None;
    }

    let holds_lists =
        finder.is_some_and(|finder| table.sample(column).any(|cell| finder.split(cell).len() > 1));
    let (message, fix) = match layout {
        _ if is_like_vetoes => {
            ("is not read as a veto", give_role(table, column, "Keep students from these places", Role::Veto))
        }
        // Several places in a cell can be neither one choice nor a pin.
        _ if holds_lists => (
            "is not read, as the choices are elsewhere",
            give_role(table, column, "Leave it aside", Role::Other),
        ),
        ChoiceLayout::Ranked(ranks) if !is_like_result || is_like_choices => {
            let mut ranks = ranks.clone();
            let number =
                profile.words.iter().find_map(|word| word.parse::<usize>().ok()).filter(|_| is_like_choices);
            let position = number.map_or(ranks.len(), |rank| rank.saturating_sub(1).min(ranks.len()));
            ranks.insert(position, vec![column]);
            let label = format!("Read it as choice {}", position + 1);
            (
                "is not read as a choice",
                Answer::new(label, layout_settings(table, &ChoiceLayout::Ranked(ranks))),
            )
        }
        _ => (
            "pins nobody, as it may be an earlier result",
            give_role(table, column, "Pin students to these places", Role::Assigned),
        ),
    };
    Some(table.at_header(column, format!("this column names places, but {message}.")).with_fix(fix))
}

/// Without a table of places, a column names places if it shares its values with the choices.
fn holds_places(
    table: &TableProfile,
    column: usize,
    layout: &ChoiceLayout,
    finder: Option<PlaceFinder>,
) -> bool {
    if let Some(finder) = finder {
        return names_places(table, column, finder);
    }
    let chosen: HashSet<&str> = match layout {
        ChoiceLayout::Matrix(columns, _) => columns.iter().map(|column| column.place.as_str()).collect(),
        _ => layout.place_columns().into_iter().flat_map(|at| table.filled(at).take(2000)).collect(),
    };
    let answers: Vec<&str> = table.sample(column).filter(|cell| !is_no_choice(cell)).collect();
    answers.iter().filter(|cell| chosen.contains(**cell)).count() * 2 > answers.len()
}

fn several_places_wanted(table: &TableProfile, column: usize) -> Option<Finding> {
    let profile = table.profile(column);
    let header = table.header_of(column);
    let asks_for_amount = profile.has_word(LIKE_AMOUNTS) || profile.has_word(MOST);
    let is_amount = (asks_for_amount && profile.has_word(WANTED_THINGS))
        || (table.role(column) == Role::Max && !profile.has_word("total totaal"))
        || header.starts_with("# ");
    let wants_several = table.sample(column).any(|cell| numbers::count(cell).is_ok_and(|amount| amount > 1));
    let message = format!(
        "\"{header}\" seems to ask for several places per student. That is not supported: each student takes one seat."
    );
    (is_amount && profile.holds_counts && wants_several).then(|| table.at_header(column, message))
}

fn applying_together(table: &TableProfile, column: usize, job: Job) -> Option<Finding> {
    let profile = table.profile(column);
    let names_partners = names_students(table, column);
    if !names_partners && (!profile.has_word(LIKE_TEAMS) || profile.words.len() > 3) {
        return None;
    }

    let finding = |rest: &str| {
        table.at_header(column, format!("this looks like students who want to go together{rest}"))
    };
    Some(if job == Job::Exchange {
        finding(". That is not supported in exchange: each is placed on their own.")
    } else if names_partners {
        finding(
            ", but each is placed on their own. Give those of one team the same value under \"Joint application\".",
        )
    } else {
        let fix = give_role(table, column, "Keep those with the same value together", Role::Team);
        finding(", but each is placed on their own.").with_fix(fix)
    })
}

fn merit_score(table: &TableProfile, column: usize) -> Option<Finding> {
    let profile = table.profile(column);
    // A quiz numbers the score of each of its questions.
    let is_of_quiz = profile.words.iter().any(|word| is_digits(word));
    let is_score = profile.holds_numbers
        && !is_of_quiz
        && (profile.has_word(LIKE_MERIT) || table.role(column) == Role::Merit);
    let finding = table.at_header(column, "this looks like a merit score, but is not read as one.");
    is_score
        .then(|| finding.with_fix(give_role(table, column, "Read it as merit, highest first", Role::Merit)))
}

/// The headers may skip a rank because one of them is misspelt.
fn missing_rank(table: &TableProfile, layout: &ChoiceLayout) -> Option<Finding> {
    let ChoiceLayout::Ranked(ranks) = layout else { return None };
    let skips = |(columns, rank): &(&Vec<usize>, u32)| {
        table.meanings[columns[0]].rank.is_some_and(|written| written > *rank)
    };
    let (columns, rank) = ranks.iter().zip(1..).find(skips)?;
    Some(
        table.at_header(
            columns[0],
            format!("there is no column for choice {rank}, so this one takes its rank."),
        ),
    )
}

/// In a table of places, agreements or supervisors.
pub fn unused_place_columns(roles: &mut RoleAssignment, beside: Beside) {
    let table = roles.table;
    let required = beside.reading.requirements.iter().filter_map(RequirementSetting::place_column);
    for column in unexplained_columns(roles, required) {
        let Some((what, fix)) = likely_use(table, column, beside) else { continue };
        let finding = table.at_header(column, format!("this looks like {what}, but is not used."));
        roles.findings.push(Finding { fix: fix.map(Box::new), ..finding });
    }
}

/// What a column of the places may be meant as, and the fix that makes it so.
fn likely_use(table: &TableProfile, column: usize, beside: Beside) -> Option<(&'static str, Option<Answer>)> {
    let profile = table.profile(column);
    let role = table.role(column);
    let as_role = |what, label: &str, role: Role| Some((what, Some(give_role(table, column, label, role))));
    let requirement = || requirement_fix(table, column, beside.students, beside.reading);

    let is_requirement = profile.has_word(LIKE_REQUIREMENTS) || matches!(role, Role::Programme | Role::Level);
    let is_cap = profile.has_word(MOST) || profile.has_word(SEATS) || role.name().starts_with("max");
    let may_be_seats = profile.holds_seats && !profile.counts_something_else() && !profile.has_word("taken");
    let is_agreement = beside.job == Job::Exchange;
    let is_bound = profile.has_word(LEAST) || profile.has_word(MOST) || role == Role::Faculty;

    if is_requirement {
        Some(("a requirement", requirement()))
    } else if let Some(fix) = is_bound.then(requirement).flatten() {
        Some(("a requirement", Some(fix)))
    } else if role == Role::Choice && table.meanings[column].rank == Some(1) && profile.has_word(CHOICES) {
        let settings =
            table.all(Role::Choice).into_iter().map(|at| table.set_column(at, Role::Ranking.name()));
        Some(("the place's own ranking of students", Some(Answer::new("Read it as that", settings))))
    } else if profile.has_word(LEAST) && profile.holds_counts {
        as_role("a minimum", "Read it as the fewest students", Role::Min)
    } else if profile.has_word(LEAST) && profile.holds_numbers {
        Some(("a requirement", None))
    } else if is_agreement && profile.holds_seats && profile.has_word(LIKE_MONTHS) {
        as_role("a cap on months", "Read it as the months of all students together", Role::MaxMonths)
    } else if is_agreement && is_cap && profile.holds_seats && profile.has_word(LIKE_YEARS) {
        as_role("a yearly cap", "Read it as the seats over both semesters", Role::MaxYear)
    } else if !is_agreement
        && profile.holds_counts
        && profile.has_word(LIKE_COPIES)
        && !profile.has_word("size")
    {
        as_role("a number of copies", "Read it as how many times the place can run", Role::Copies)
    } else if !is_agreement
        && is_cap
        && profile.holds_counts
        && profile.has_word("projects topics")
        && table.has_any(&[Role::Supervisor])
    {
        as_role(
            "a cap on projects",
            "Read it as how many of the supervisor's projects may run",
            Role::MaxProjects,
        )
    } else if is_cap && may_be_seats {
        as_role("a cap", "Read it as the seats", Role::Max)
    } else if lists_students(table, column, beside.students) {
        as_role("students who have their place already", "Pin these students", Role::Assigned)
    } else {
        None
    }
}

fn lists_students(table: &TableProfile, column: usize, students: &TableProfile) -> bool {
    let profile = table.profile(column);
    let is_hinted = Role::PERSONAL.contains(&table.role(column))
        || profile.has_word(LIKE_PINS)
        || profile.has_word(STUDENTS);
    if profile.holds_numbers && !is_hinted {
        return false;
    }
    let items: HashSet<&str> =
        table.sample(column).flat_map(|cell| cell.split([',', ';']).chain([cell])).map(str::trim).collect();
    let people =
        students.all_of(Role::PERSONAL).into_iter().flat_map(|person| students.filled(person).take(2000));
    people.filter(|id| items.contains(id)).count() * 2 >= table.sample(column).count()
}

/// On a roster any column is an attribute, but past groups and choices would be kept without a word.
pub fn unused_roster_columns(roles: &mut RoleAssignment) {
    let table = roles.table;
    for column in unexplained_columns(roles, []) {
        let profile = table.profile(column);
        let is_numbered = profile.words.iter().any(|word| is_digits(word));
        let is_of_groups = profile.has_word("group team") && (is_numbered || profile.has_word(PAST));
        let message = if table.is_unknown(column)
            && (is_of_groups || (profile.has_word("round") && is_numbered))
        {
            "this looks like past groups, but is only kept. To avoid repeats, add a table with the columns \
             \"Round\", \"Group\" and \"Student\"."
        } else if names_students(table, column) {
            UNUSED_REQUESTS
        } else {
            continue;
        };
        roles.findings.push(table.at_header(column, message));
    }
}
