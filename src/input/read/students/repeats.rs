//! One student in several rows: a resubmission, a copy, a namesake, or a question.

use foldhash::HashSet;

use super::timestamps::Timestamps;
use crate::base::error::{Error, Finding, Result, Subject};
use crate::base::index::{IndexVec, StudentIndex, TypedIndex};
use crate::base::question::{Answer, Question};
use crate::base::text::list;
use crate::input::cells::names::Names;
use crate::input::cells::ranks::worded_rank;
use crate::input::cells::values::{id_key, is_nothing, plain_id};
use crate::input::findings::Findings;
use crate::input::mapping::{MappedTable, StudentTable, other_key_answers};
use crate::input::progress::row_checkpoint;
use crate::input::read::context::ReadContext;
use crate::input::role::Role;
use crate::input::sheet::{Row, RowKey};
use crate::settings::RepeatedIds;

/// What several rows with one ID turn out to be.
enum Repetition {
    /// One student. This row holds, for the reason given.
    OneStudent(Row, &'static str),
    Namesakes,
}

/// The students' IDs, and the row that holds for each. It gives up past `most` students.
pub fn one_row_each(
    table: &MappedTable,
    mapping: &StudentTable,
    data: &[Row],
    most: usize,
    context: &mut ReadContext,
) -> Result<(Names<StudentIndex>, IndexVec<StudentIndex, Row>)> {
    let key = mapping.key;
    let mut ids: Names<StudentIndex> = Names::with_capacity(data.len().min(most));
    let mut first_rows = IndexVec::with_capacity(data.len().min(most));
    let mut further_rows = Vec::new();
    for (done, &row) in data.iter().enumerate() {
        row_checkpoint(context.control, "reading students", done, data.len())?;
        match ids.intern(&key.text(table, row)) {
            (_, true) if first_rows.len() == most => return Ok((ids, first_rows)),
            (_, true) => first_rows.push(row),
            (student, false) => further_rows.push((student, row)),
        }
    }
    if further_rows.is_empty() {
        return Ok((ids, first_rows));
    }

    further_rows.sort_unstable();
    let repeats = Repeats {
        table,
        mapping,
        timestamps: Timestamps::new(table, context.reading),
        setting: context.reading.repeated_ids,
    };
    let mut remarks = Vec::new();
    for run in further_rows.chunk_by(|a, b| a.0 == b.0) {
        let rows: Vec<Row> =
            [first_rows[run[0].0]].into_iter().chain(run.iter().map(|&(_, row)| row)).collect();
        remarks.extend(repeats.remarks(&rows)?);
    }

    let left_out: HashSet<Row> =
        remarks.iter().filter(|remark| remark.row != remark.holds).map(|remark| remark.row).collect();
    let rows: IndexVec<StudentIndex, Row> =
        data.iter().copied().filter(|row| !left_out.contains(row)).collect();
    let mut findings = Findings::default();
    for remark in remarks {
        let student = StudentIndex::new(rows.raw.partition_point(|&row| row < remark.holds));
        let finding =
            table.at(remark.row, key.first_column(), remark.message).about(Subject::Student(student));
        let as_one = Answer::setting(
            "Take rows with one name for one student, whose last answer holds",
            "input.repeated_ids",
            "last",
        );
        findings.push(if remark.row == remark.holds { finding.with_fix(as_one) } else { finding });
    }
    context.findings.extend(findings);
    Ok((distinct_ids(table, mapping, rows.as_ref()), rows))
}

/// What is said about one of several rows with the same ID.
struct RepeatRemark {
    row: Row,
    /// The row that holds for its student. If that is another, this row is left out.
    holds: Row,
    message: String,
}

struct Repeats<'a> {
    table: &'a MappedTable,
    mapping: &'a StudentTable,
    timestamps: Timestamps<'a>,
    setting: Option<RepeatedIds>,
}

impl Repeats<'_> {
    fn remarks(&self, rows: &[Row]) -> Result<Vec<RepeatRemark>> {
        let table = self.table;
        let id = self.mapping.key.text(table, rows[0]);
        let Repetition::OneStudent(holds, why) = self.repetition(&id, rows)? else {
            let message = format!("{id} is also in row {}. They are taken to be two students.", rows[0] + 1);
            return Ok(rows[1..]
                .iter()
                .map(|&row| RepeatRemark { row, holds: row, message: message.clone() })
                .collect());
        };
        let name_column = table.find(Role::LastName).or(table.find(Role::Name));
        let name = |row: Row| id_key(table.cell_in(row, name_column));
        let remark = |&row: &Row| {
            let mut message = format!("{id} {why}, in row {}, holds, and this row is left out.", holds + 1);
            if name(row) != name(holds) {
                message += " The names differ, so check that one of them has not mistyped the ID.";
            }
            RepeatRemark { row, holds, message }
        };
        Ok(rows.iter().filter(|&&row| row != holds).map(remark).collect())
    }

    fn repetition(&self, id: &str, rows: &[Row]) -> Result<Repetition> {
        match self.setting {
            Some(RepeatedIds::Separate) => return Ok(Repetition::Namesakes),
            None if self.mapping.is_named => return Ok(Repetition::Namesakes),
            _ => {}
        }
        if rows.iter().all(|&row| self.are_equal(rows[0], row)) {
            return Ok(Repetition::OneStudent(
                rows[0],
                "comes more than once, with the same data. The first",
            ));
        }
        let sent: Vec<Row> = rows.iter().copied().filter(|&row| !self.is_unsent(row)).collect();
        if let Some(latest) = self.timestamps.latest(id, &sent, |one, other| self.are_equal(one, other))? {
            return Ok(Repetition::OneStudent(latest, "sent the form more than once. The later answer"));
        }
        match self.setting {
            Some(RepeatedIds::First) => {
                Ok(Repetition::OneStudent(rows[0], "comes more than once. The first"))
            }
            Some(_) => Ok(Repetition::OneStudent(rows[rows.len() - 1], "comes more than once. The last")),
            None if self.timestamps.column.is_none() && self.differ_in_spelling(rows) => {
                Ok(Repetition::Namesakes)
            }
            None => Err(self.ask(id, rows)),
        }
    }

    /// A quiz lists attempts that were opened and never sent.
    fn is_unsent(&self, row: Row) -> bool {
        let choices = self.mapping.choices.columns();
        !choices.is_empty()
            && self
                .timestamps
                .column
                .iter()
                .chain(&choices)
                .all(|&column| is_nothing(self.table.cell(row, column)))
    }

    fn differ_in_spelling(&self, rows: &[Row]) -> bool {
        let ids = rows.iter().map(|&row| plain_id(self.table.cell(row, self.mapping.key.first_column())));
        // An address is one person's in any case.
        ids.filter(|id| !id.contains('@')).collect::<HashSet<_>>().len() == rows.len()
    }

    fn are_equal(&self, one: Row, other: Row) -> bool {
        let table = self.table;
        let mut answers = table.real_columns().filter(|&column| table.role(column) != Role::Timestamp);
        answers.all(|column| id_key(table.cell(one, column)) == id_key(table.cell(other, column)))
    }

    fn ask(&self, id: &str, rows: &[Row]) -> Error {
        let answer = |label: &str, value: &str| Answer::setting(label, "input.repeated_ids", value);
        let mut answers = vec![
            answer("The last of a student's rows holds", "last"),
            answer("The first of a student's rows holds", "first"),
            answer("Each row is a student of its own", "separate"),
        ];
        answers.extend(other_key_answers(self.table, self.mapping.key));
        let cause = undecided(self.table, self.mapping.key, id, rows, self.timestamps.column);
        Error::asking(cause, Question::new("What do several rows with one ID mean?", answers))
    }
}

fn undecided(table: &MappedTable, key: RowKey, id: &str, rows: &[Row], timestamp: Option<usize>) -> Finding {
    let why = match timestamp {
        Some(column) => format!("\"{}\" does not say which is later", table.header_of(column)),
        None => "no timestamp says which is later".into(),
    };
    let message =
        format!("{id} is in rows {}, which differ, and {why}.", list(rows.iter().map(|row| row + 1), 10));
    table.at(rows[1], key.first_column(), message)
}

/// The second student of one name is "Name (2)", unless the file has that name as well.
fn distinct_ids(table: &MappedTable, mapping: &StudentTable, rows: &[Row]) -> Names<StudentIndex> {
    let key = mapping.key;
    let mut written: Names = Names::with_capacity(rows.len());
    let spelling_of: Vec<u32> = rows.iter().map(|&row| written.intern(&key.text(table, row)).0).collect();
    let mut uses = vec![0u32; written.count()];
    let mut exact = HashSet::default();
    let mut ids = Names::with_capacity(rows.len());
    for (&row, spelling) in rows.iter().zip(spelling_of) {
        let text = key.text(table, row);
        let uses = &mut uses[spelling.get()];
        *uses += 1;
        // "ab1" and "AB1" can be told apart as they are, but two names cannot be left to their case.
        if exact.insert(text.to_string()) && (*uses == 1 || !mapping.is_named) {
            ids.push(&text);
            continue;
        }
        while written.find(&format!("{text} ({uses})")).is_some() {
            *uses += 1;
        }
        ids.push(&format!("{text} ({uses})"));
    }
    ids
}

/// With a row per choice, a student has sent several lists if each of their times has a first choice.
/// Returns the rows without those of the earlier lists.
pub fn latest_lists(
    table: &MappedTable,
    key: RowKey,
    mut data: Vec<Row>,
    context: &mut ReadContext,
) -> Result<Vec<Row>> {
    let (Some(time), Some(rank)) = (table.find(Role::Timestamp), table.find(Role::Rank)) else {
        return Ok(data);
    };
    let mut ids: Names = Names::default();
    let mut sorted: Vec<(u32, &str, Row)> =
        data.iter().map(|&row| (ids.intern(&key.text(table, row)).0, table.cell(row, time), row)).collect();
    sorted.sort_unstable();

    let is_first_choice =
        |&row: &Row| plain_id(table.cell(row, rank)) == "1" || worded_rank(table.cell(row, rank)) == Some(1);
    let timestamps = Timestamps::new(table, context.reading);
    let mut left_out = HashSet::default();
    let mut findings = Findings::default();
    for own in sorted.chunk_by(|a, b| a.0 == b.0) {
        let lists = own.chunk_by(|a, b| a.1 == b.1);
        let firsts: Option<Vec<Row>> =
            lists.map(|list| list.iter().map(|&(.., row)| row).find(is_first_choice)).collect();
        let Some(firsts) = firsts.filter(|firsts| firsts.len() > 1) else { continue };
        let id = ids.get(own[0].0);
        let Some(holds) = timestamps.latest(id, &firsts, |one, other| one == other)? else {
            let mut cause = undecided(table, key, id, &firsts, timestamps.column);
            cause.message += " Keep one list.";
            return Err(cause.into());
        };
        for &(.., row) in own.iter().filter(|&&(_, sent, _)| sent != table.cell(holds, time)) {
            left_out.insert(row);
            let message =
                format!("{id} sent a later list, in row {}, which holds. This row is left out.", holds + 1);
            findings.push(table.at(row, key.first_column(), message));
        }
    }
    context.findings.extend(findings);
    data.retain(|row| !left_out.contains(row));
    Ok(data)
}
