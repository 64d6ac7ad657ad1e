//! Agreements: a row per programme, with caps that the rows share.

use super::catalogue::Catalogue;
use super::places::Listing;
use crate::base::error::{Finding, Result, Subject};
use crate::base::index::{PlaceIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::base::text::{compact, list};
use crate::input::cells::terms::{field_and_level, semester};
use crate::input::cells::values::{among, is_nothing, is_unlimited};
use crate::input::detect::header::Guess;
use crate::input::detect::roles::{Role, Sure};
use crate::input::sheet::table::Table;
use crate::input::{Agreement, Names, ProgrammeIndex, Semester};

pub struct Offers {
    pub listing: Listing,
}

/// The columns of caps, in the order of `Exchange::levels` and `Exchange::faculties`.
pub struct CapColumns {
    pub levels: Vec<Option<usize>>,
    pub faculties: Vec<Option<usize>>,
    pub programme: Option<usize>,
}

/// The caps of one row, with `None` for no cap: both totals, then the levels, then the faculties.
type Caps = Vec<Option<u32>>;

type ProgrammeCap = (ProgrammeIndex, Option<u32>);

struct Reader<'a> {
    table: &'a Table,
    columns: &'a CapColumns,
    total: Option<usize>,
    semesters: [Option<usize>; 2],
    own_cap: Option<usize>,
    findings: Vec<Finding>,
}

impl Offers {
    pub fn index(table: &mut Table) -> Result<Self> {
        for column in table.all(Role::Kind) {
            table.set_role(column, Role::AgreementType);
        }
        take_bare_semesters(table);
        fill_shared_cells(table);
        let listing =
            Listing::read(table, &[Role::Place, Role::Id, Role::PlaceName, Role::Name], "university")?;
        Ok(Self { listing })
    }

    pub fn catalogue<'a>(&'a self, table: &'a Table) -> Catalogue<'a> {
        Catalogue { places: self.listing.menu(table), categories: None, file: &table.name }
    }

    /// Adds the programmes that agreements accept to `programmes`.
    pub fn agreements(
        &self,
        table: &mut Table,
        columns: &CapColumns,
        programmes: &mut Names<ProgrammeIndex>,
    ) -> Result<Vec<Agreement>> {
        let semesters = [table.only(Role::MaxFirst)?, table.only(Role::MaxSecond)?];
        let total = match semesters {
            [Some(_), Some(_)] => table.only(Role::Max)?,
            [None, None] => Some(table.require(Role::Max, "Total #")?),
            [None, _] => return Err(table.missing(Role::MaxFirst, "Nr of agreed spots in 1st sem.")),
            [_, None] => return Err(table.missing(Role::MaxSecond, "Nr of agreed spots in 2nd sem.")),
        };
        let own_cap = table.only(Role::MaxProgramme)?;
        let (country, kind) = (table.only(Role::Country)?, table.only(Role::AgreementType)?);
        table.report_slips(&["Agreement type", "Students assigned", "Host country", "Max # programme"]);
        let listing = &self.listing;
        let rows =
            Lists::grouped(listing.rows.len(), listing.all_rows(table).map(|(row, place)| (place, row)));
        let mut reader = Reader { table, columns, total, semesters, own_cap, findings: Vec::new() };
        let mut agreements = Vec::new();
        for (place, rows) in (0..).zip(rows.iter()) {
            let (before, id) = (reader.findings.len(), listing.ids.get(place));
            let name = &listing.names[place as usize];
            let who = if name == id { id.to_owned() } else { format!("{id} ({name})") };
            let caps = reader.shared_caps(rows, &who)?;
            let (levels, faculties) = caps[2..].split_at(columns.levels.len());
            reader.shared_text(rows, table.find(Role::PlaceName), &who);
            agreements.push(Agreement {
                country: reader.shared_text(rows, country, &who),
                kind: reader.shared_text(rows, kind, &who),
                total: [caps[0], caps[1]],
                levels: levels.to_vec().into(),
                faculties: faculties.iter().flatten().copied().collect(),
                programmes: reader.programmes(rows, &who, programmes)?,
            });
            reader.findings[before..]
                .iter_mut()
                .for_each(|finding| finding.about = Some(Subject::Place(PlaceIndex::new(place.get()))));
        }
        let mut findings = reader.findings;
        table.findings.append(&mut findings);
        Ok(agreements)
    }
}

/// For a column of counts whose header names a semester, level or faculty, but does not say that it is a cap.
pub fn take_as_cap(table: &mut Table, column: usize, role: Role) {
    let header = table.header(column).to_owned();
    table.columns[column].guess = Guess::labelled(role, Sure::Likely, &header);
    let message = format!(
        "this column is read as a number of seats. If it is not, say so under [columns] in the settings: \
         \"{header}\" = \"other\"."
    );
    table.findings.push(table.at_header(column, message));
}

/// Two columns that are just called "Semester 1" and "Semester 2".
fn take_bare_semesters(table: &mut Table) {
    let named = |wanted: Semester| {
        let mut free = table.all(Role::Other).into_iter().filter(|&column| !table.is_told(column));
        free.find(|&column| semester(table.header(column)) == Some(wanted))
    };
    if let (Some(first), Some(second)) = (named(Semester::First), named(Semester::Second))
        && table.find(Role::MaxFirst).is_none()
        && (table.holds_counts(first) || table.holds_counts(second))
    {
        take_as_cap(table, first, Role::MaxFirst);
        take_as_cap(table, second, Role::MaxSecond);
    }
}

/// An agreement may be written out on its first row alone, with just a programme on each of the others.
fn fill_shared_cells(table: &mut Table) {
    let id = [Role::Place, Role::Id, Role::PlaceName].into_iter().find_map(|role| table.find(role));
    let programme = table.find(Role::Programme).or(table.find(Role::Field));
    let Some((id, programme)) = id.zip(programme).filter(|&(id, _)| table.is_written_once(id)) else {
        return;
    };
    let is_shared =
        |&column: &usize| !matches!(table.role(column), Role::Programme | Role::Field | Role::MaxProgramme);
    let shared: Vec<usize> = table.real_columns().filter(is_shared).collect();
    let name = table.find(Role::PlaceName);
    table.fill_down(&shared, |table, row| {
        table.cell(row, id).is_empty()
            && table.cell_in(row, name).is_empty()
            && !table.cell(row, programme).is_empty()
    });
}

impl Reader<'_> {
    fn caps(&self, row: u32) -> Result<Caps> {
        let table = self.table;
        let is_open = |column: Option<usize>| is_unlimited(table.cell_in(row, column));
        // A dash may stand for 0 or for a blank cell, so it is read only where those mean the same.
        let seats = |column: Option<usize>| {
            if is_nothing(table.cell_in(row, column)) { Ok(None) } else { table.count(row, column) }
        };
        let total = table.count(row, self.total)?;
        let mut semesters = [None; 2];
        for (cap, column) in semesters.iter_mut().zip(self.semesters) {
            *cap = seats(column)?.or_else(|| (!is_open(column)).then_some(0));
        }
        let mut caps = if semesters == [Some(0); 2] { vec![total; 2] } else { semesters.to_vec() };
        for &column in &self.columns.levels {
            caps.push(table.count(row, column)?);
        }
        let first_faculty = caps.len();
        for &column in &self.columns.faculties {
            caps.push(Some(seats(column)?.unwrap_or(if is_open(column) { 1_000_000 } else { 0 })));
        }
        if caps[first_faculty..].iter().all(|&cap| cap == Some(0)) {
            caps[first_faculty..].fill(None);
        }
        Ok(caps)
    }

    /// The lowest of each cap over an agreement's rows.
    fn shared_caps(&mut self, rows: &[u32], who: &str) -> Result<Caps> {
        let (table, first) = (self.table, self.caps(rows[0])?);
        let mut lowest = first.clone();
        let totals = self.semesters.map(|column| self.total.or(column));
        let columns = || totals.iter().chain(&self.columns.levels).chain(&self.columns.faculties);
        let all = || columns().chain(&self.semesters).flatten().copied();
        let mut sorted: Vec<usize> = all().collect();
        sorted.sort_unstable();
        let runs: Vec<_> =
            sorted.chunk_by(|a, b| b - a <= 1).map(|run| run[0]..run[run.len() - 1] + 1).collect();
        for &row in &rows[1..] {
            if runs.iter().all(|run| table.grid.agree([rows[0] as usize, row as usize], run.clone())) {
                continue;
            }
            let differs = |&column: &usize| table.cell(row, column) != table.cell(rows[0], column);
            let caps = self.caps(row)?;
            if caps != first {
                let mut differing: Vec<usize> = all().filter(differs).collect();
                differing.dedup();
                let headers =
                    list(differing.iter().map(|&column| format!("\"{}\"", table.header(column))), 4);
                let message = format!(
                    "the rows of agreement {who} disagree: {headers} here is not as in row {}. The lowest \
                     caps hold.",
                    rows[0] + 1
                );
                self.findings.push(table.at(row, differing[0], message));
            }
            for (lowest, cap) in lowest.iter_mut().zip(caps) {
                *lowest = (*lowest).into_iter().chain(cap).min();
            }
        }
        if let Some(total) =
            self.total.filter(|&total| lowest[..2] == [None; 2] && table.cell(rows[0], total).is_empty())
        {
            let message = format!(
                "agreement {who} has no total, so it takes any number of students. Write 0 to close it."
            );
            self.findings.push(table.at(rows[0], total, message));
        }
        Ok(lowest)
    }

    /// The first cell that is filled in, with a finding if another differs.
    fn shared_text(&mut self, rows: &[u32], column: Option<usize>, who: &str) -> String {
        let Some(column) = column else { return String::new() };
        let mut filled =
            rows.iter().map(|&row| (row, self.table.cell(row, column))).filter(|(_, cell)| !cell.is_empty());
        let Some((first_row, first)) = filled.next() else { return String::new() };
        if let Some((row, other)) = filled.find(|&(_, cell)| cell != first && compact(cell) != compact(first))
        {
            let message = format!(
                "the rows of agreement {who} disagree: \"{other}\" here, but \"{first}\" in row {}, \
                 which holds.",
                first_row + 1
            );
            self.findings.push(self.table.at(row, column, message));
        }
        first.into()
    }

    fn programmes(
        &mut self,
        rows: &[u32],
        who: &str,
        names: &mut Names<ProgrammeIndex>,
    ) -> Result<Option<Vec<ProgrammeCap>>> {
        let Some(column) = self.columns.programme else { return Ok(None) };
        let table = self.table;
        let (mut accepted, mut takes_all, mut blank_rows) = (Vec::new(), false, Vec::new());
        for &row in rows {
            let (cell, cap) = (table.cell(row, column), table.count(row, self.own_cap)?);
            let known = names.find(cell);
            let is_list = known.is_none()
                && (cell.contains(';') || cell.split(',').all(|part| names.find(part.trim()).is_some()));
            if cell.is_empty() {
                blank_rows.push(row);
            } else if known.is_none()
                && (cell == "*" || among(&compact(cell), "all any allprogrammes allprograms"))
            {
                takes_all = true;
            } else if is_list {
                let parts = cell.split([';', ',']).map(str::trim).filter(|part| !part.is_empty());
                accepted.extend(parts.map(|part| (names.intern(part).0, cap, row)));
            } else {
                let name = programme_name(table, column, cell);
                let known = known.filter(|&known| names.get(known) == name);
                accepted.push((known.unwrap_or_else(|| names.intern(name).0), cap, row));
            }
        }
        takes_all |= accepted.is_empty();
        for row in blank_rows {
            let effect = if takes_all { "it is open to all" } else { "the row opens it to nobody" };
            self.findings.push(table.at(
                row,
                column,
                format!("agreement {who} names no programme here, so {effect}."),
            ));
        }
        accepted.sort_unstable_by_key(|&(programme, cap, row)| (programme, cap.unwrap_or(u32::MAX), row));
        accepted.dedup_by(|again, kept| {
            if again.0 == kept.0 && table.role(column) == Role::Programme {
                let (name, other) = (names.get(kept.0), kept.2 + 1);
                let message =
                    format!("agreement {who} has {name} in row {other} too. The rows share their seats.");
                self.findings.push(table.at(again.2, column, message));
            }
            again.0 == kept.0
        });
        Ok((!takes_all).then(|| accepted.into_iter().map(|(programme, cap, _)| (programme, cap)).collect()))
    }
}

/// Where study fields stand in for programmes, one side may add the level and the other not.
pub fn programme_name<'a>(table: &Table, column: usize, cell: &'a str) -> &'a str {
    let is_field = table.role(column) == Role::Field && !table.is_told(column);
    if is_field { field_and_level(cell).0 } else { cell }
}
