//! Agreements: a row per programme, with caps that the rows share.

use std::ops::Range;

use super::terms::{Terms, programme_name};
use crate::base::error::{Finding, Result, Subject};
use crate::base::index::{IndexVec, PlaceIndex};
use crate::base::lists::Lists;
use crate::base::text::compact;
use crate::input::cells::values::{is_nothing, is_unlimited};
use crate::input::data::{AcceptedProgrammes, Agreement, FacultyIndex, ProgrammeIndex, StudyLevelIndex};
use crate::input::mapping::{ExchangeMapping, MappedTable};
use crate::input::read::context::ReadContext;
use crate::input::read::places::{is_switched_off, seats_in};
use crate::input::role::Role;
use crate::input::sheet::Row;
use crate::input::vocabulary::among;
use crate::settings::Reading;

/// A faculty without a limit beside others that have one gets as many seats as there can be students.
const UNLIMITED_FACULTY: u32 = 1_000_000;

/// The caps of one row. `None` is no cap.
#[derive(Clone, PartialEq)]
struct RowCaps {
    totals: [Option<u32>; 2],
    per_year: Option<u32>,
    months: Option<u32>,
    levels: IndexVec<StudyLevelIndex, Option<u32>>,
    faculties: IndexVec<FacultyIndex, Option<u32>>,
}

impl RowCaps {
    fn lower_to(&mut self, other: &Self) {
        let own = self.totals.iter_mut().chain(&mut self.levels).chain(&mut self.faculties);
        for (lowest, &cap) in own.zip(other.totals.iter().chain(&other.levels).chain(&other.faculties)) {
            *lowest = lower_cap(*lowest, cap);
        }
        self.per_year = lower_cap(self.per_year, other.per_year);
        self.months = lower_cap(self.months, other.months);
    }

    fn has_no_total(&self) -> bool {
        self.totals == [None; 2] && self.per_year.is_none() && self.months.is_none()
    }
}

fn lower_cap(one: Option<u32>, other: Option<u32>) -> Option<u32> {
    one.into_iter().chain(other).min()
}

/// A programme that an agreement accepts, as one row has it.
struct AcceptedProgramme {
    programme: ProgrammeIndex,
    cap: Option<u32>,
    row: Row,
}

/// Adds the programmes that the agreements accept to `terms`.
pub fn read(
    job: &ExchangeMapping,
    terms: &mut Terms,
    context: &mut ReadContext,
) -> Result<IndexVec<PlaceIndex, Agreement>> {
    let table = &job.agreements.columns;
    let list = &job.agreements.list;
    let [name, country, kind, active] =
        [Role::PlaceName, Role::Country, Role::AgreementType, Role::Active].map(|role| table.find(role));
    let rows_of: Lists<Row, PlaceIndex> =
        Lists::grouped(list.ids.count(), list.rows.iter().map(|&(row, place)| (place, row)));
    let mut reader = AgreementReader::new(table, job.programme_of_agreement, terms, context.reading);

    let mut agreements = IndexVec::new();
    for place in list.ids.indices() {
        let rows = &rows_of[place];
        let id = list.ids.get(place);
        reader.label =
            if list.names[place] == id { id.to_owned() } else { format!("{id} ({})", list.names[place]) };
        let caps = reader.shared_caps(rows)?;
        reader.shared_text(rows, name);
        agreements.push(Agreement {
            country: reader.shared_text(rows, country),
            kind: reader.shared_text(rows, kind),
            total: if is_switched_off(table, rows[0], active)? { [Some(0); 2] } else { caps.totals },
            per_year: caps.per_year,
            months: caps.months,
            levels: caps.levels,
            faculties: caps.faculties.into_iter().flatten().collect(),
            programmes: reader.programmes(rows)?,
        });
        context
            .findings
            .extend(reader.findings.drain(..).map(|finding| finding.about(Subject::Place(place))));
    }
    Ok(agreements)
}

struct AgreementReader<'a> {
    table: &'a MappedTable,
    terms: &'a mut Terms,
    total: Option<usize>,
    total_is_per_year: bool,
    semesters: [Option<usize>; 2],
    per_year: Option<usize>,
    months: Option<usize>,
    programme: Option<usize>,
    programme_cap: Option<usize>,
    /// The columns of the shared caps, as runs of neighbours.
    cap_columns: Vec<Range<usize>>,
    /// What a finding calls the agreement that is being read.
    label: String,
    findings: Vec<Finding>,
}

impl<'a> AgreementReader<'a> {
    fn new(
        table: &'a MappedTable,
        programme: Option<usize>,
        terms: &'a mut Terms,
        reading: &Reading,
    ) -> Self {
        use Role::{Max, MaxFaculty, MaxFirst, MaxLevel, MaxMonths, MaxSecond, MaxYear};
        let caps = table.all_of(&[Max, MaxFirst, MaxSecond, MaxYear, MaxMonths, MaxLevel, MaxFaculty]);
        Self {
            table,
            terms,
            total: table.find(Max),
            total_is_per_year: reading.total_is_per_year,
            semesters: [table.find(MaxFirst), table.find(MaxSecond)],
            per_year: table.find(MaxYear),
            months: table.find(MaxMonths),
            programme,
            programme_cap: table.find(Role::MaxProgramme),
            cap_columns: caps.chunk_by(|a, b| b - a == 1).map(|run| run[0]..run[run.len() - 1] + 1).collect(),
            label: String::new(),
            findings: Vec::new(),
        }
    }

    /// For a cap where a blank cell means 0. Only there can a dash be read, as it may stand for either.
    fn seats_or_zero(&self, row: Row, column: Option<usize>) -> Result<Option<u32>> {
        let cell = self.table.cell_in(row, column);
        if is_nothing(cell) {
            return Ok(Some(0));
        }
        Ok(seats_in(self.table, row, column)?.or((!is_unlimited(cell)).then_some(0)))
    }

    fn caps(&self, row: Row) -> Result<RowCaps> {
        let mut total = seats_in(self.table, row, self.total)?;
        let mut per_year = seats_in(self.table, row, self.per_year)?;
        if self.total_is_per_year {
            per_year = lower_cap(per_year, total.take());
        }
        let months = seats_in(self.table, row, self.months)?;
        let semesters =
            [self.seats_or_zero(row, self.semesters[0])?, self.seats_or_zero(row, self.semesters[1])?];
        let totals = if semesters == [Some(0); 2] { [total; 2] } else { semesters };

        let mut levels = IndexVec::with_capacity(self.terms.levels.count());
        for level in self.terms.levels.indices() {
            levels.push(seats_in(self.table, row, self.terms.level_columns.get(level).copied())?);
        }
        let mut faculties = IndexVec::with_capacity(self.terms.faculties.count());
        for faculty in self.terms.faculties.indices() {
            let seats = self.seats_or_zero(row, self.terms.faculty_columns.get(faculty).copied())?;
            faculties.push(Some(seats.unwrap_or(UNLIMITED_FACULTY)));
        }
        if faculties.iter().all(|&cap| cap == Some(0)) {
            faculties.raw.fill(None);
        }
        Ok(RowCaps { totals, per_year, months, levels, faculties })
    }

    /// The lowest of each cap over an agreement's rows.
    fn shared_caps(&mut self, rows: &[Row]) -> Result<RowCaps> {
        let table = self.table;
        let first_row = rows[0];
        let first = self.caps(first_row)?;
        let mut lowest = first.clone();
        for &row in &rows[1..] {
            let pair = [first_row as usize, row as usize];
            if self.cap_columns.iter().all(|run| table.grid.agree(pair, run.clone())) {
                continue;
            }
            let caps = self.caps(row)?;
            lowest.lower_to(&caps);
            if caps != first {
                let differs = |&column: &usize| table.cell(row, column) != table.cell(first_row, column);
                let differing: Vec<usize> =
                    self.cap_columns.iter().cloned().flatten().filter(differs).collect();
                let message = format!(
                    "the rows of agreement {} disagree: {} here is not as in row {}. The lowest caps hold.",
                    self.label,
                    table.quoted(differing.iter().copied(), 4),
                    first_row + 1
                );
                self.findings.push(table.at(row, differing[0], message));
            }
        }
        let total = self.total.or(self.per_year).or(self.months);
        if let Some(total) =
            total.filter(|&total| lowest.has_no_total() && table.cell(first_row, total).is_empty())
        {
            let message = format!(
                "agreement {} has no total, so it takes any number of students. Write 0 to close it.",
                self.label
            );
            self.findings.push(table.at(first_row, total, message));
        }
        Ok(lowest)
    }

    /// The first cell that is filled in, with a finding if another differs.
    fn shared_text(&mut self, rows: &[Row], column: Option<usize>) -> String {
        let Some(column) = column else { return String::new() };
        let table = self.table;
        let mut filled =
            rows.iter().map(|&row| (row, table.cell(row, column))).filter(|(_, cell)| !cell.is_empty());
        let Some((first_row, first)) = filled.next() else { return String::new() };
        if let Some((row, other)) = filled.find(|&(_, cell)| cell != first && compact(cell) != compact(first))
        {
            let message = format!(
                "the rows of agreement {} disagree: \"{other}\" here, but \"{first}\" in row {}, which holds.",
                self.label,
                first_row + 1
            );
            self.findings.push(table.at(row, column, message));
        }
        first.into()
    }

    /// The programmes that an agreement accepts, ascending, each with its own cap. `None` accepts all.
    fn programmes(&mut self, rows: &[Row]) -> Result<Option<AcceptedProgrammes>> {
        let Some(column) = self.programme else { return Ok(None) };
        let table = self.table;
        let mut accepted = Vec::new();
        let mut accepts_all = false;
        for &row in rows {
            let cap = seats_in(table, row, self.programme_cap)?;
            accepts_all |= !self.add_programmes(table.cell(row, column), column, |programme| {
                accepted.push(AcceptedProgramme { programme, cap, row });
            });
        }
        accepts_all |= accepted.is_empty();
        for &row in rows.iter().filter(|&&row| table.cell(row, column).is_empty()) {
            let effect = if accepts_all { "it is open to all" } else { "the row opens it to nobody" };
            self.findings.push(table.at(
                row,
                column,
                format!("agreement {} names no programme here, so {effect}.", self.label),
            ));
        }

        accepted.sort_unstable_by_key(|one| (one.programme, one.cap.unwrap_or(u32::MAX), one.row));
        accepted.dedup_by(|again, kept| {
            if again.programme == kept.programme && table.role(column) == Role::Programme {
                let name = self.terms.programmes.get(kept.programme);
                let message = format!(
                    "agreement {} has {name} in row {} too. The rows share their seats.",
                    self.label,
                    kept.row + 1
                );
                self.findings.push(table.at(again.row, column, message));
            }
            again.programme == kept.programme
        });
        Ok((!accepts_all).then(|| accepted.into_iter().map(|one| (one.programme, one.cap)).collect()))
    }

    /// Passes each programme of a cell to `add`. Returns false if the cell stands for all programmes.
    fn add_programmes(&mut self, cell: &str, column: usize, mut add: impl FnMut(ProgrammeIndex)) -> bool {
        let names = &mut self.terms.programmes;
        let name = programme_name(self.table, column, cell);
        match names.find(cell) {
            _ if cell.is_empty() => {}
            Some(known) if names.get(known) == name => add(known),
            None if cell == "*" || among(&compact(cell), "all any allprogrammes allprograms") => {
                return false;
            }
            None if cell.contains(';') || cell.split(',').all(|part| names.find(part.trim()).is_some()) => {
                for part in cell.split([';', ',']).map(str::trim).filter(|part| !part.is_empty()) {
                    add(names.intern(part).0);
                }
            }
            _ => add(names.intern(name).0),
        }
        true
    }
}
