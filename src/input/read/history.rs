//! The groups of past rounds: a row per student and round, a row per group, or a column per round.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::finding_limit::Notes;
use super::students::{Directory, Key};
use crate::base::error::{Result, Subject};
use crate::base::index::StudentIndex;
use crate::base::text::{compact, words};
use crate::input::cells::items::split;
use crate::input::cells::values::{among, any_among, group_name, id_key, is_digits, is_nothing, plain_id};
use crate::input::detect::roles::Role;
use crate::input::sheet::table::Table;
use crate::input::{Names, PastRound, Students};

/// What one cell says: who was in which group, and when.
struct Seat<'a> {
    row: u32,
    column: usize,
    round: &'a str,
    team: &'a str,
    members: Cow<'a, str>,
}

/// The columns whose header is one of these nouns with a number, such as "Round 2".
fn numbered(table: &Table, nouns: &str) -> Vec<usize> {
    let fits = |&column: &usize| {
        let words = words(table.header(column));
        let is_plain = |word: &String| is_digits(word) || among(word, nouns) || among(word, "group team in");
        !table.is_told(column)
            && words.iter().all(is_plain)
            && words.iter().any(|word| is_digits(word))
            && any_among(&words, nouns)
    };
    table.all(Role::Other).into_iter().filter(fits).collect()
}

fn member_columns(table: &Table) -> Vec<usize> {
    numbered(table, "member student participant")
}

fn round_columns(table: &Table) -> Vec<usize> {
    let columns = numbered(table, "round module");
    // Under a bare "Module 1" there may as well be marks.
    let says_groups = |&column: &usize| any_among(&words(table.header(column)), "round group team");
    if columns.iter().all(says_groups) { columns } else { Vec::new() }
}

/// Whether a table has a column per member, or nothing but who a student is and a column per round.
pub fn is_wide(table: &Table) -> bool {
    if table.find(Role::Round).and(table.find(Role::Group)).is_some() {
        return member_columns(table).len() > 1;
    }
    let keys = table.real_columns().filter(|&column| table.role(column).is_key()).count();
    keys > 0
        && (1..=50).contains(&(table.real_columns().count() - keys))
        && keys + round_columns(table).len() == table.real_columns().count()
}

/// In a table of student, group and one thing more, that is the round if students come once for each.
pub fn round_by_cells(table: &Table) -> Option<usize> {
    let (student, group) = (table.find(Role::Student)?, table.find(Role::Group)?);
    let mut others =
        table.real_columns().filter(|&at| at != student && at != group && table.role(at) != Role::Kind);
    let round = others.next().filter(|&round| others.next().is_none() && !table.is_told(round))?;
    let mut seen = foldhash::HashSet::default();
    let is_once =
        table.rows.iter().all(|&row| seen.insert((table.cell(row, student), table.cell(row, round))));
    let students: foldhash::HashSet<&str> = table.filled(student).collect();
    let rounds: foldhash::HashSet<&str> = table.filled(round).collect();
    (is_once && students.len() * 3 <= table.rows.len() * 2 && rounds.len() * 2 <= table.rows.len())
        .then_some(round)
}

/// Which columns hold what.
enum Form {
    Rows { round: usize, group: usize, key: Key },
    Members { round: usize, group: usize, members: Vec<usize> },
    Rounds { key: Key, rounds: Vec<usize> },
}

impl Form {
    fn of(table: &mut Table) -> Result<Self> {
        if table.find(Role::Group).is_none() && is_wide(table) {
            let (rounds, key) = (round_columns(table), Key::settle(table)?);
            rounds.iter().for_each(|&column| table.set_role(column, Role::Group));
            return Ok(Self::Rounds { key, rounds });
        }
        if table.find(Role::Round).is_none() {
            table.all(Role::Semester).into_iter().for_each(|column| table.set_role(column, Role::Round));
        }
        let (round, group) = (table.require(Role::Round, "Round")?, table.require(Role::Group, "Group")?);
        for column in [round, group] {
            if table.is_written_once(column) {
                table.fill_down(&[column], |table, row| table.cell(row, column).is_empty());
            }
        }
        let members = member_columns(table);
        if members.len() < 2 {
            return Ok(Self::Rows { round, group, key: Key::settle(table)? });
        }
        members.iter().for_each(|&column| table.set_role(column, Role::Student));
        table.drop_other_rows(&members, "student");
        Ok(Self::Members { round, group, members })
    }

    fn seats<'a>(&self, table: &'a Table, row: u32) -> Vec<Seat<'a>> {
        let cell = |column: usize| table.cell(row, column);
        let filled =
            |columns: &[usize]| Vec::from_iter(columns.iter().copied().filter(|&at| !is_nothing(cell(at))));
        let seat =
            |column, round, team, members| Seat { row, column, round, team: group_name(team), members };
        match self {
            Self::Rows { round, group, key } => {
                vec![seat(key.columns[0], cell(*round), cell(*group), key.text(table, row))]
            }
            Self::Members { round, group, members } => filled(members)
                .into_iter()
                .map(|at| seat(at, cell(*round), cell(*group), cell(at).into()))
                .collect(),
            Self::Rounds { key, rounds } => filled(rounds)
                .into_iter()
                .map(|at| seat(at, table.header(at), cell(at), key.text(table, row)))
                .collect(),
        }
    }
}

/// Whether a `Kind` cell says residential, if it says anything that is known.
fn is_residential(cell: &str) -> Option<bool> {
    let word = compact(cell);
    let residential = word.starts_with("residen") || among(&word, "r res");
    (residential || word.starts_with("modul") || among(&word, "m mod regular normal")).then_some(residential)
}

pub fn past_rounds(table: &mut Table, students: &Students, directory: &Directory) -> Result<Vec<PastRound>> {
    let form = Form::of(table)?;
    let (round, kind) = (table.find(Role::Round), table.only(Role::Kind)?);
    table.keep_roles(&[Role::Round, Role::Group, Role::Kind, Role::Student, Role::FirstName, Role::LastName]);
    table.report_slips(&["Kind"]);

    // A kind that is written once holds for its whole round.
    let (mut kinds, mut meanings) = (HashMap::default(), HashMap::default());
    for &row in &table.rows {
        let said = table.cell_in(row, kind);
        if let Entry::Vacant(new) = meanings.entry((table.cell_in(row, round), said))
            && let Some(residential) = *new.insert(is_residential(said))
        {
            kinds.entry(id_key(table.cell_in(row, round))).or_insert(residential);
        }
    }
    let (mut rounds, mut findings): (Vec<PastRound>, _) = (Vec::new(), Vec::new());
    let (mut round_index, mut group_index, mut seated) =
        (HashMap::default(), HashMap::default(), HashMap::default());
    let mut spellings = HashMap::default();
    let (mut strangers, mut odd_kinds, mut matched) = (Strangers::default(), Names::<u32>::default(), false);
    for seat in table.rows.iter().flat_map(|&row| form.seats(table, row)) {
        let Seat { row, column, round: name, team, members: written } = seat;
        if name.is_empty() || team.is_empty() {
            let lacks = if name.is_empty() { "round" } else { "group" };
            findings.note(table.at(
                row,
                column,
                format!("{written} has no {lacks}, so this row is left out."),
            ));
            continue;
        }
        let said = table.cell_in(row, kind);
        let meaning = meanings[&(table.cell_in(row, round), said)];
        if let Some(column) = kind.filter(|_| meaning.is_none() && !is_nothing(said))
            && odd_kinds.intern(said).1
        {
            let message =
                format!("\"{said}\" is neither module nor residential, so it is read as a blank cell.");
            findings.note(table.at(row, column, message));
        }
        let at = *spellings.entry((name, said)).or_insert_with(|| {
            let residential = meaning.or_else(|| kinds.get(&id_key(name)).copied()).unwrap_or(false);
            *round_index.entry((id_key(name), residential)).or_insert_with(|| {
                rounds.push(PastRound { name: plain_id(name).into(), residential, ..PastRound::default() });
                rounds.len() - 1
            })
        });
        let groups = &mut rounds[at].groups;
        let team_at = *group_index.entry((at, id_key(team))).or_insert_with(|| {
            groups.push((team.into(), Vec::new()));
            groups.len() - 1
        });
        let is_student = |text: &str| directory.find(text).is_some();
        let is_list = written.contains([';', ',', '\n'])
            && !is_student(&written)
            && written.split([';', ',', '\n']).any(|part| is_student(part.trim()));
        for member in if is_list { split(&written, is_student) } else { vec![&*written] } {
            let Some(student) = directory.find(member) else {
                if let Some(meant) = strangers.slip_of(member, students, directory) {
                    let message = format!("{member} is not among the students. Did you mean \"{meant}\"?");
                    findings.note(table.at(row, column, message));
                }
                groups[team_at].1.push(plain_id(member).into());
                continue;
            };
            matched = true;
            let (first_team, first_row) = *seated.entry((at, student)).or_insert((team_at, row));
            if first_row != row {
                let effect = if first_team == team_at { "This row is left out" } else { "Both groups count" };
                let message = format!("{member} is in round {name} in row {} too. {effect}.", first_row + 1);
                findings.note(table.at(row, column, message).about(Subject::Student(student)));
            }
            if first_row == row || first_team != team_at {
                groups[team_at].1.push(students.ids.get(student).into());
            }
        }
    }
    if !matched && !table.rows.is_empty() {
        let message =
            format!("none of these students is in {}, so the history has no effect.", students.file);
        findings.note(table.at_row(table.header_row as u32, message));
    }
    table.findings.append(&mut findings);
    Ok(rounds)
}

/// Those in a history who are not on the roster. Most have left, but some are misspelt.
#[derive(Default)]
struct Strangers {
    seen: Names,
    /// The roster without leading zeros, which a spreadsheet may have dropped.
    unpadded: Option<Names<StudentIndex>>,
}

impl Strangers {
    fn slip_of<'a>(
        &mut self,
        id: &str,
        students: &'a Students,
        directory: &Directory<'a>,
    ) -> Option<&'a str> {
        if !self.seen.intern(id).1 {
            return None;
        }
        if !id.contains(|c: char| c.is_ascii_digit()) {
            return directory.slip_of(id);
        }
        let unpadded = self.unpadded.get_or_insert_with(|| {
            let mut names = Names::default();
            students.ids.iter().for_each(|id| _ = names.push(id.trim_start_matches('0')));
            names
        });
        Some(students.ids.get(unpadded.find(id.trim_start_matches('0'))?))
    }
}
