//! The groups of past rounds: a row per student and round, a row per group, or a column per round.

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::HashMap;

use crate::base::error::{Finding, Subject};
use crate::base::index::StudentIndex;
use crate::base::text::compact;
use crate::input::cells::items::split;
use crate::input::cells::names::Names;
use crate::input::cells::values::{group_name, has_digit, id_key, is_digits, is_nothing, plain_id};
use crate::input::data::PastRound;
use crate::input::findings::Findings;
use crate::input::mapping::{HistoryLayout, HistoryTable};
use crate::input::read::context::ReadContext;
use crate::input::read::students::StudentDirectory;
use crate::input::role::Role;
use crate::input::sheet::{Row, RowKey, Table, data_rows, fill_down, is_written_once};
use crate::input::vocabulary::among;

/// What one cell says: who was in which group, and when.
struct Membership<'a> {
    row: Row,
    column: usize,
    round: &'a str,
    group: &'a str,
    /// One student, or a list of them.
    members: Cow<'a, str>,
}

pub fn past_rounds(
    history: &HistoryTable,
    directory: &StudentDirectory,
    context: &mut ReadContext,
) -> Vec<PastRound> {
    let table = with_rounds_filled(history);
    let mut findings = Findings::default();
    let key = match history.layout {
        HistoryLayout::Rows { key, .. } | HistoryLayout::ColumnPerRound { key } => key,
        HistoryLayout::ColumnPerMember { group, .. } => RowKey::Column(group),
    };
    let noun =
        if matches!(history.layout, HistoryLayout::ColumnPerMember { .. }) { "group" } else { "student ID" };
    let rows = data_rows(&table, key, noun, &mut findings);

    findings.extend(history.columns.slipped_row(&rows));

    findings.extend(stray_rounds(&table, history, &rows));
    let kinds = RoundKinds::read(&table, history, &rows, &mut findings);
    let mut rounds = PastRounds { findings, ..PastRounds::empty(&table, directory) };
    let columns = history.columns.all_of(&[Role::Student, Role::Group]);
    for &row in &rows {
        for membership in memberships(&table, history, &columns, row) {
            let is_residential = kinds.is_residential(row, membership.round);
            rounds.add(membership, is_residential);
        }
    }
    if rounds.first_seen.is_empty() {
        let message = match rows.is_empty() {
            true => "the history has no rows, so it has no effect.".to_owned(),
            false => format!(
                "none of these students is in {}, so the history has no effect.",
                directory.students.file
            ),
        };
        rounds.findings.push(table.at_row(table.header.row().unwrap_or(0) as Row, message));
    }
    context.findings.extend(table.findings.iter().cloned().chain(rounds.findings));
    rounds.rounds
}

/// A round that only one student has, where the others have many, is a slip that loses that student's past group.
fn stray_rounds(table: &Table, history: &HistoryTable, rows: &[Row]) -> Vec<Finding> {
    let HistoryLayout::Rows { round, .. } = history.layout else { return Vec::new() };
    let mut rows_of_round: HashMap<Cow<str>, usize> = HashMap::default();
    for &row in rows {
        *rows_of_round.entry(id_key(table.cell(row, round))).or_default() += 1;
    }
    if rows_of_round.len() * 2 > rows.len() {
        return Vec::new();
    }

    let is_alone = |&&row: &&Row| {
        let cell = table.cell(row, round);
        !cell.is_empty() && !is_digits(cell) && rows_of_round[&id_key(cell)] == 1
    };
    let finding = |&row: &Row| {
        let cell = table.cell(row, round);
        table.at(
            row,
            round,
            format!(
                "no other row has the round \"{cell}\", so this student met nobody in it. Check the cell."
            ),
        )
    };
    rows.iter().filter(is_alone).map(finding).collect()
}

/// A round or a group may be written on its first row alone.
fn with_rounds_filled(history: &HistoryTable) -> Rc<Table> {
    let mut table = Rc::clone(&history.columns.table);
    if let HistoryLayout::Rows { round, group, .. } | HistoryLayout::ColumnPerMember { round, group } =
        history.layout
    {
        for column in [round, group] {
            if is_written_once(&table, column) {
                table = fill_down(&table, &[column], |row| table.cell(row, column).is_empty());
            }
        }
    }
    table
}

/// `columns` are those of the students and of the groups.
fn memberships<'a>(
    table: &'a Table,
    history: &HistoryTable,
    columns: &[usize],
    row: Row,
) -> Vec<Membership<'a>> {
    let cell = |column: usize| table.cell(row, column);
    let filled = |role: Role| {
        columns.iter().copied().filter(move |&at| history.columns.role(at) == role && !is_nothing(cell(at)))
    };
    let membership =
        |column, round, group, members| Membership { row, column, round, group: group_name(group), members };
    match history.layout {
        HistoryLayout::Rows { round, group, key } => {
            vec![membership(key.first_column(), cell(round), cell(group), key.text(table, row))]
        }
        HistoryLayout::ColumnPerMember { round, group } => filled(Role::Student)
            .map(|at| membership(at, cell(round), cell(group), cell(at).into()))
            .collect(),
        HistoryLayout::ColumnPerRound { key } => filled(Role::Group)
            .map(|at| membership(at, table.header_of(at), cell(at), key.text(table, row)))
            .collect(),
    }
}

/// Whether each round is residential. A kind that is written once holds for its whole round.
struct RoundKinds<'a> {
    table: &'a Table,
    column: Option<usize>,
    of_cell: HashMap<&'a str, Option<bool>>,
    of_round: HashMap<Cow<'a, str>, bool>,
}

impl<'a> RoundKinds<'a> {
    fn read(table: &'a Table, history: &HistoryTable, rows: &[Row], findings: &mut Findings) -> Self {
        let column = history.columns.find(Role::Kind);
        let mut kinds = Self { table, column, of_cell: HashMap::default(), of_round: HashMap::default() };
        let Some(column) = column else { return kinds };
        let round = history.columns.find(Role::Round);
        for &row in rows {
            let cell = table.cell(row, column);
            let kind = *kinds.of_cell.entry(cell).or_insert_with(|| {
                let kind = says_residential(cell);
                if kind.is_none() && !is_nothing(cell) {
                    let message = format!(
                        "\"{cell}\" is neither module nor residential, so it is read as a blank cell."
                    );
                    findings.push(table.at(row, column, message));
                }
                kind
            });
            if let Some(is_residential) = kind {
                kinds.of_round.entry(id_key(table.cell_in(row, round))).or_insert(is_residential);
            }
        }
        kinds
    }

    fn is_residential(&self, row: Row, round: &str) -> bool {
        let own = self.of_cell.get(self.table.cell_in(row, self.column)).copied().flatten();
        own.or_else(|| self.of_round.get(id_key(round).as_ref()).copied()).unwrap_or(false)
    }
}

/// `None` if the cell says nothing that is known.
fn says_residential(cell: &str) -> Option<bool> {
    let word = compact(cell);
    if word.starts_with("residen") || among(&word, "r res") {
        Some(true)
    } else {
        (word.starts_with("modul") || among(&word, "m mod regular normal")).then_some(false)
    }
}

/// The rounds that have been read so far.
struct PastRounds<'a> {
    table: &'a Table,
    directory: &'a StudentDirectory<'a>,
    rounds: Vec<PastRound>,
    round_of_name: HashMap<(Cow<'a, str>, bool), usize>,
    /// By round and name.
    group_of_name: HashMap<(usize, Cow<'a, str>), usize>,
    /// By round and student, their first group and row.
    first_seen: HashMap<(usize, StudentIndex), (usize, Row)>,
    /// Those who are not on the roster. Most have left, but some are misspelt.
    strangers: Names,
    /// The roster without leading zeros, which a spreadsheet may have dropped.
    unpadded: Option<Names<StudentIndex>>,
    findings: Findings,
}

impl<'a> PastRounds<'a> {
    fn empty(table: &'a Table, directory: &'a StudentDirectory<'a>) -> Self {
        Self {
            table,
            directory,
            rounds: Vec::new(),
            round_of_name: HashMap::default(),
            group_of_name: HashMap::default(),
            first_seen: HashMap::default(),
            strangers: Names::default(),
            unpadded: None,
            findings: Findings::default(),
        }
    }

    fn add(&mut self, membership: Membership<'a>, residential: bool) {
        let Membership { row, column, round: round_name, group: group_name, ref members } = membership;
        if round_name.is_empty() || group_name.is_empty() {
            let lacks = if round_name.is_empty() { "round" } else { "group" };
            self.findings.push(self.table.at(
                row,
                column,
                format!("{members} has no {lacks}, so this row is left out."),
            ));
            return;
        }
        let round = *self.round_of_name.entry((id_key(round_name), residential)).or_insert_with(|| {
            self.rounds.push(PastRound {
                name: plain_id(round_name).into(),
                residential,
                ..PastRound::default()
            });
            self.rounds.len() - 1
        });
        let groups = &mut self.rounds[round].groups;
        let group = *self.group_of_name.entry((round, id_key(group_name))).or_insert_with(|| {
            groups.push((group_name.into(), Vec::new()));
            groups.len() - 1
        });

        let directory = self.directory;
        let is_student = |text: &str| directory.find(text).is_some();
        let separators = [';', ',', '\n'];
        let is_list = members.contains(separators)
            && !is_student(members)
            && members.split(separators).any(|part| is_student(part.trim()));
        for member in if is_list { split(members, is_student) } else { vec![members.as_ref()] } {
            let id = self.id_to_add(member, &membership, round, group);
            self.rounds[round].groups[group].1.extend(id);
        }
    }

    /// The ID under which a member joins the group; `None` if they are in it already.
    fn id_to_add(&mut self, member: &str, cell: &Membership, round: usize, group: usize) -> Option<String> {
        let Some(student) = self.directory.find(member) else {
            if let Some(meant) = self.student_meant(member) {
                let message = format!("{member} is not among the students. Did you mean \"{meant}\"?");
                self.findings.push(self.table.at(cell.row, cell.column, message));
            }
            return Some(plain_id(member).into());
        };
        let (first_group, first_row) = *self.first_seen.entry((round, student)).or_insert((group, cell.row));
        if first_row != cell.row {
            let effect = if first_group == group { "This row is left out" } else { "Both groups count" };
            let message =
                format!("{member} is in round {} in row {} too. {effect}.", cell.round, first_row + 1);
            self.findings
                .push(self.table.at(cell.row, cell.column, message).about(Subject::Student(student)));
        }
        (first_row == cell.row || first_group != group)
            .then(|| self.directory.students.ids.get(student).into())
    }

    /// The student whom an unknown ID is surely a slip for, the first time that it comes.
    fn student_meant(&mut self, id: &str) -> Option<&'a str> {
        if !self.strangers.intern(id).1 {
            return None;
        }
        if !has_digit(id) {
            return self.directory.slip_of(id);
        }
        let ids = &self.directory.students.ids;
        let unpadded = self.unpadded.get_or_insert_with(|| {
            let mut names = Names::default();
            for id in ids.iter() {
                names.push(id.trim_start_matches('0'));
            }
            names
        });
        Some(ids.get(unpadded.find(id.trim_start_matches('0'))?))
    }
}
