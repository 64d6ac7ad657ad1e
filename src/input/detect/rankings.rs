//! The tables in which places or supervisors rank students: who ranks, and in which layout.

use super::choices::names_places;
use super::inventory::{Decisions, Inventory, KnownTable};
use super::kinds::TableKind;
use super::profile::TableProfile;
use super::roles::RoleAssignment;
use crate::base::error::{Error, Result};
use crate::base::index::PlaceIndex;
use crate::base::question::{Answer, Question};
use crate::input::cells::names::Names;
use crate::input::mapping::{
    ChoiceLayout, JobMapping, Mapping, MarkOrder, MatrixColumn, PlaceFinder, PlaceTable, RankingTable,
    StudentTable, skip_table,
};
use crate::input::role::{Reason, Role};
use crate::input::sheet::RowKey;
use crate::settings::{HeaderPosition, Matrix};

/// Rankings change results, so only those count that the user has named.
pub fn map_rankings(
    inventory: &Inventory,
    mapping: &Mapping,
    decisions: &mut Decisions,
) -> Result<Vec<RankingTable>> {
    let (places, supervisors, supervisor_column) = match &mapping.job {
        JobMapping::Exchange(job) => (Some(&job.agreements), None, None),
        JobMapping::Projects(job) => (job.places.as_ref(), job.supervisors.as_ref(), job.supervisor_column),
        JobMapping::Groups(_) => return Ok(Vec::new()),
    };
    let mut rankings = Vec::new();
    rankings.extend(places.and_then(|table| within_table_of_places(table, false)));
    rankings.extend(supervisors.and_then(|table| within_table_of_places(table, true)));

    let tables = inventory.select(|table| table.kind == TableKind::Rankings && table.reason == Reason::Given);
    if tables.is_empty() {
        return Ok(rankings);
    }
    let mut supervisor_names = Names::default();
    for name in
        places.zip(supervisor_column).into_iter().flat_map(|(table, column)| table.columns.filled(column))
    {
        supervisor_names.intern(name);
    }
    for name in supervisors.into_iter().flat_map(|table| table.list.ids.spellings()) {
        supervisor_names.intern(name);
    }

    let search =
        RankingSearch { places, supervisors: supervisor_names, students: student_names(&mapping.students) };
    for table in tables {
        rankings.push(search.map(table, decisions)?);
    }
    Ok(rankings)
}

/// The columns of a table of places that have the role `ranking`.
fn within_table_of_places(table: &PlaceTable, is_of_supervisors: bool) -> Option<RankingTable> {
    let mut columns = table.columns.all(Role::Ranking);
    columns.sort_by_key(|&column| table.columns.meanings[column].rank);
    let choices = match columns[..] {
        [] => return None,
        [only] => ChoiceLayout::List(only),
        _ => ChoiceLayout::ranked(&columns),
    };
    let rankers = StudentTable {
        columns: table.columns.clone(),
        key: table.list.naming.key,
        is_named: false,
        choices,
        categories: ChoiceLayout::NONE,
    };
    Some(RankingTable { rankers, is_of_supervisors, is_table_of_places: true })
}

/// Every text that may name a student. Which student does not matter yet.
fn student_names(students: &StudentTable) -> Names<PlaceIndex> {
    let table = &students.columns;
    let personal = table.all_of(&[Role::Id, Role::Email, Role::Name]);
    let full_name = table.find(Role::FirstName).zip(table.find(Role::LastName));
    let mut names = Names::default();
    for &row in &table.rows {
        names.intern(&students.key.text(table, row));
        for &column in &personal {
            names.intern(table.cell(row, column));
        }
        if let Some((first, last)) = full_name {
            names.intern(&RowKey::FullName { first, last }.text(table, row));
            names.intern(&RowKey::LastNameFirst { first, last }.text(table, row));
        }
    }
    names
}

struct RankingSearch<'a> {
    places: Option<&'a PlaceTable>,
    supervisors: Names<PlaceIndex>,
    students: Names<PlaceIndex>,
}

impl RankingSearch<'_> {
    fn map(&self, table: &KnownTable, decisions: &mut Decisions) -> Result<RankingTable> {
        let (ranker, is_of_supervisors) = self.ranker_column(table)?;
        let layout = self.layout(table, ranker)?;

        let mut roles = RoleAssignment::new(table);
        roles.give(ranker, if is_of_supervisors { Role::Supervisor } else { Role::Place });
        for column in layout.place_columns() {
            roles.give(column, Role::Ranking);
        }
        if let ChoiceLayout::RowPerChoice { marks: Some((column, kind)), .. } = layout {
            roles.give(column, if kind == Matrix::Ranks { Role::Rank } else { Role::Rating });
        } else {
            roles.keep_one(Role::Timestamp)?;
        }

        let (columns, findings) = roles.finish();
        decisions.findings.extend(findings);
        decisions.record(&columns, TableKind::Rankings, "rankings");
        let key = RowKey::Column(ranker);
        let rankers =
            StudentTable { columns, key, is_named: false, choices: layout, categories: ChoiceLayout::NONE };
        Ok(RankingTable { rankers, is_of_supervisors, is_table_of_places: false })
    }

    /// The column that says who ranks, and whether those are supervisors over projects.
    fn ranker_column(&self, table: &TableProfile) -> Result<(usize, bool)> {
        let names_supervisors = |column| names_places(table, column, PlaceFinder::new(&self.supervisors));
        let names_a_place =
            |column| self.places.is_none_or(|places| names_places(table, column, places.list.finder()));

        // Where all are numbered, only the headers tell them apart. A project's own ranking goes first.
        let by_header = [Role::Place, Role::PlaceName, Role::Supervisor].map(|role| table.all(role)).concat();
        let is_about_students =
            |column: &usize| matches!(table.role(*column), Role::Student | Role::Choice | Role::Rank);
        let others = table.real_columns().filter(|column| !is_about_students(column));
        for column in by_header.into_iter().chain(others) {
            let is_supervisor = table.role(column) == Role::Supervisor || !names_a_place(column);
            if is_supervisor && names_supervisors(column) {
                return Ok((column, true));
            } else if names_a_place(column) {
                return Ok((column, false));
            }
        }
        Err(not_a_ranking(table, "the places or supervisors who rank"))
    }

    fn layout(&self, table: &TableProfile, ranker: usize) -> Result<ChoiceLayout> {
        let students = PlaceFinder::new(&self.students);
        let is_open = |column: usize| {
            let is_set_aside = table.is_given(column) && table.role(column) == Role::Other;
            column != ranker && !is_set_aside && !Role::NAMING_PLACES.contains(&table.role(column))
        };
        let open: Vec<usize> = table.real_columns().filter(|&column| is_open(column)).collect();
        if let Some(matrix) = column_per_student(table, &open, students) {
            return Ok(matrix);
        }

        let marks =
            [(Role::Rank, Matrix::Ranks), (Role::Rating, Matrix::Ratings), (Role::Merit, Matrix::Ratings)]
                .into_iter()
                .find_map(|(role, kind)| {
                    Some((table.find(role).filter(|&at| table.profile(at).holds_marks)?, kind))
                });
        let holds_students = |&column: &usize| {
            let is_numbered = table.role(column) == Role::Choice && table.meanings[column].rank.is_some();
            marks.is_none_or(|(marks, _)| marks != column)
                && (is_numbered || names_places(table, column, students))
        };
        let mut named: Vec<usize> = open.iter().copied().filter(holds_students).collect();
        let is_personal = |column: &&usize| Role::PERSONAL.contains(&table.role(**column));
        let personal = named.iter().find(is_personal).copied();
        let Some(student) = personal.or(named.first().copied()) else {
            return Err(not_a_ranking(table, "students"));
        };

        let holds_lists = table.sample(student).any(|cell| students.split(cell).len() > 1);
        let has_row_per_student = marks.is_some() || !table.is_distinct(ranker);
        if has_row_per_student && !holds_lists && (personal.is_some() || named.len() == 1) {
            if marks.is_none() {
                ask_about_numbers(table, &open, student)?;
            }
            return Ok(ChoiceLayout::RowPerChoice { place: student, marks });
        }
        if named.len() == 1 {
            return Ok(ChoiceLayout::List(student));
        }
        if named.iter().all(|&column| table.meanings[column].rank.is_some()) {
            named.sort_by_key(|&column| table.meanings[column].rank);
        }
        Ok(ChoiceLayout::ranked(&named))
    }
}

/// The layout if most headers name students, and marks stand below them.
fn column_per_student(table: &TableProfile, open: &[usize], students: PlaceFinder) -> Option<ChoiceLayout> {
    let mut columns = Vec::new();
    let mut known = 0;
    for &column in open {
        let header = table.header_of(column);
        let student = students.in_header(header);
        let profile = table.profile(column);
        if (profile.holds_marks && table.role(column) != Role::Timestamp)
            || (profile.is_empty && student.is_some())
        {
            known += usize::from(student.is_some());
            let place = student.map_or(header, |student| students.names.get(student)).into();
            columns.push(MatrixColumn { column, place });
        }
    }
    (known * 2 > open.len()).then_some(ChoiceLayout::Matrix(columns, MarkOrder::LikelyRanks))
}

/// Without ranks the order of the rows holds, so a column of numbers must not be passed by.
fn ask_about_numbers(table: &TableProfile, open: &[usize], student: usize) -> Result<()> {
    let may_be_marks = |&&column: &&usize| {
        column != student
            && table.profile(column).holds_marks
            && !Role::PERSONAL.contains(&table.role(column))
    };
    let Some(&column) = open.iter().find(may_be_marks) else { return Ok(()) };
    let answer = |label: &str, role: Role| Answer::new(label, [table.set_column(column, role.name())]);
    let answers = vec![
        answer("Ranks: 1 is best", Role::Rank),
        answer("Points: the highest is best", Role::Rating),
        answer("Neither: the first row is best", Role::Other),
    ];
    let question = Question::new(format!("What is under \"{}\"?", table.header_of(column)), answers);
    Err(Error::asking(table.at_header(column, "these numbers may be ranks or points."), question))
}

fn not_a_ranking(table: &TableProfile, missing: &str) -> Error {
    let cause = table.finding(format!(
        "this is given as rankings, but no column names {missing}. The columns are {}.",
        table.quoted(table.real_columns(), 12)
    ));
    let turned =
        Answer::new("Those who rank are in the top row", [table.set_header_row(HeaderPosition::Left)]);
    let mut answers = vec![skip_table(table)];
    if table.real_columns().next().is_some_and(|first| Role::PERSONAL.contains(&table.role(first))) {
        answers.insert(0, turned);
    }
    Error::asking(cause, Question::new(format!("What should be done with {}?", table.name), answers))
}
