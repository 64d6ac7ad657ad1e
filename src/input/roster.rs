//! The roster of the groups job, and the groups of past rounds.

use foldhash::HashMap;

use super::roles::{Role, Sure};
use super::sheet::Table;
use super::students::{Cohort, Directory, Key};
use super::values::{among, group_name, id_key, is_digits, is_nothing, plain_id, yes_or_no};
use super::{Names, PastRound, Roster, Students};
use crate::error::{Result, Subject};
use crate::text::{compact, words};

pub fn read(table: &mut Table, cohort: Cohort, history: Option<&mut Table>) -> Result<(Students, Roster)> {
    let (leader, picked_by, group) =
        (table.only(Role::Leader)?, table.only(Role::PickedBy)?, table.only(Role::Group)?);
    table.report_slips(&["Leader", "Picked by", "Group", "Gender", "Nationality", "Modules done"]);
    report_unread(table);
    let students = cohort.finish(table, &[Role::Leader, Role::PickedBy, Role::Group], false)?;
    let directory = Directory::of(&students);
    let (mut roster, mut findings) = (Roster::default(), Vec::new());
    let filled = |column: Option<usize>| {
        let table = &*table;
        let cells = column
            .into_iter()
            .flat_map(move |at| (0..).zip(&table.rows).map(move |(student, &row)| (student, row, at)));
        cells
            .map(move |(student, row, at): (u32, _, _)| (student, row, at, table.cell(row, at)))
            .filter(|cell| !cell.3.is_empty())
    };
    for (student, row, column, cell) in filled(leader) {
        let unclear = || {
            table.at(
                row,
                column,
                format!("\"{cell}\" is neither yes nor no. Write yes for a leader, and else nothing."),
            )
        };
        if yes_or_no(cell).ok_or_else(unclear)? {
            roster.leaders.push(student);
        }
    }
    for (student, row, column, cell) in filled(picked_by) {
        let id = students.ids.get(student);
        let why = match directory.find(cell) {
            Some(leader) if leader == student && roster.leaders.binary_search(&leader).is_ok() => continue,
            Some(leader) if roster.leaders.binary_search(&leader).is_ok() => {
                roster.picks.push((leader, student));
                continue;
            }
            Some(_) => "is no leader. The pick does not count.".into(),
            None if is_nothing(cell) || yes_or_no(cell) == Some(false) => continue,
            None => {
                format!("is not among the students. The pick does not count.{}", directory.did_you_mean(cell))
            }
        };
        findings.push(
            table
                .at(row, column, format!("{id} is picked by {cell}, who {why}"))
                .about(Subject::Student(student)),
        );
    }
    let fixed = filled(group).filter(|&(.., cell)| !is_nothing(cell));
    roster.fixed = fixed.map(|(student, .., cell)| (student, group_name(cell).to_owned())).collect();
    table.findings.append(&mut findings);
    if let Some(history) = history {
        roster.history = past_rounds(history, &students, &directory)?;
    }
    drop(directory);
    Ok((students, roster))
}

/// Columns that look like past groups or like choices would otherwise be kept without a word.
fn report_unread(table: &mut Table) {
    for column in table.real_columns().take(200).collect::<Vec<_>>() {
        let words = words(table.header(column));
        let has = |list: &str| words.iter().any(|word| among(word, list));
        let is_numbered = words.iter().any(|word| is_digits(word));
        let is_past = has("round") && is_numbered
            || has("group team") && (is_numbered || has("previous last old past"));
        let message = match table.role(column) {
            _ if table.sure(column) == Sure::Told => continue,
            Role::Other if is_past => {
                "this looks like past groups, but is only kept. To avoid repeats, add a table with the columns \
                 \"Round\", \"Group\" and \"Student\"."
            }
            Role::ChoiceList if has("rank ranking choices") => {
                "this looks like choices, but there is no table of places, so groups are formed."
            }
            _ => continue,
        };
        table.findings.push(table.at_header(column, message.into()));
    }
}

/// Whether a `Kind` cell says residential, if it says anything that is known.
fn is_residential(cell: &str) -> Option<bool> {
    let word = compact(cell);
    let residential = word.starts_with("residen") || among(&word, "r res");
    (residential || word.starts_with("modul") || among(&word, "m mod regular normal")).then_some(residential)
}

fn past_rounds(table: &mut Table, students: &Students, directory: &Directory) -> Result<Vec<PastRound>> {
    if table.find(Role::Round).is_none() {
        table.all(Role::Semester).into_iter().for_each(|column| table.set_role(column, Role::Round));
    }
    let (round, group) = (table.require(Role::Round, "Round")?, table.require(Role::Group, "Group")?);
    let kind = table.only(Role::Kind)?;
    let key = Key::settle(table)?;
    table.keep_roles(&[Role::Round, Role::Group, Role::Kind, Role::Student, Role::FirstName, Role::LastName]);
    table.report_slips(&["Kind"]);

    // A kind that is written once holds for its whole round.
    let mut kinds = HashMap::default();
    for &row in &table.rows {
        if let Some(residential) = is_residential(table.cell_in(row, kind)) {
            kinds.entry(id_key(table.cell(row, round))).or_insert(residential);
        }
    }
    let (mut rounds, mut findings): (Vec<PastRound>, _) = (Vec::new(), Vec::new());
    let (mut round_index, mut group_index, mut seated) =
        (HashMap::default(), HashMap::default(), HashMap::default());
    let (mut strangers, mut odd_kinds, mut matched) = (Strangers::default(), Names::default(), false);
    for &row in &table.rows {
        let (name, team, written) =
            (table.cell(row, round), group_name(table.cell(row, group)), key.text(table, row));
        if let Some(column) = [round, group].into_iter().find(|&column| table.cell(row, column).is_empty()) {
            findings.push(table.at(
                row,
                column,
                format!("{written} has nothing here, so this row is left out."),
            ));
            continue;
        }
        let said = table.cell_in(row, kind);
        if let Some(column) = kind.filter(|_| !is_nothing(said) && is_residential(said).is_none())
            && odd_kinds.intern(said).1
        {
            let message =
                format!("\"{said}\" is neither module nor residential, so it is read as a blank cell.");
            findings.push(table.at(row, column, message));
        }
        let residential = is_residential(said).or_else(|| kinds.get(&id_key(name)).copied()).unwrap_or(false);
        let at = *round_index.entry((id_key(name), residential)).or_insert_with(|| {
            rounds.push(PastRound { name: plain_id(name).into(), residential, groups: Vec::new() });
            rounds.len() - 1
        });
        let groups = &mut rounds[at].groups;
        let team_at = *group_index.entry((at, id_key(team))).or_insert_with(|| {
            groups.push((team.into(), Vec::new()));
            groups.len() - 1
        });
        let is_student = |text: &str| directory.find(text).is_some();
        let is_list =
            !is_student(&written) && written.split([';', ',', '\n']).any(|part| is_student(part.trim()));
        for member in if is_list { super::catalogue::split(&written, is_student) } else { vec![&*written] } {
            let Some(student) = directory.find(member) else {
                if let Some(meant) = strangers.slip_of(member, students, directory) {
                    let message = format!("{member} is not among the students. Did you mean \"{meant}\"?");
                    findings.push(table.at(row, key.columns[0], message));
                }
                groups[team_at].1.push(plain_id(member).into());
                continue;
            };
            matched = true;
            let (first_team, first_row) = *seated.entry((at, student)).or_insert((team_at, row));
            if first_row != row {
                let effect = if first_team == team_at { "This row is left out" } else { "Both groups count" };
                let message = format!("{member} is in round {name} in row {} too. {effect}.", first_row + 1);
                findings.push(table.at(row, key.columns[0], message).about(Subject::Student(student)));
            }
            if first_row == row || first_team != team_at {
                groups[team_at].1.push(students.ids.get(student).into());
            }
        }
    }
    if !matched && !table.rows.is_empty() {
        let message =
            format!("none of these students is in {}, so the history has no effect.", students.file);
        findings.push(table.at_header(key.columns[0], message));
    }
    table.findings.append(&mut findings);
    Ok(rounds)
}

/// Those in a history who are not on the roster. Most have left, but some are misspelt.
#[derive(Default)]
struct Strangers {
    seen: Names,
    /// The roster without leading zeros, which a spreadsheet may have dropped.
    unpadded: Option<Names>,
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
