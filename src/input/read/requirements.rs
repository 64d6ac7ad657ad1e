//! The cells that each requirement compares.

use foldhash::{HashMap, HashSet};

use super::amounts::Scale;
use super::context::ReadContext;
use super::students::StudentRows;
use crate::base::error::{Error, Finding, Result, Subject};
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::{compact, list};
use crate::input::cells::languages::language_skills;
use crate::input::cells::numbers::{NumberCell, NumberReader};
use crate::input::cells::terms::level;
use crate::input::cells::values::{id_key, is_nothing};
use crate::input::findings::Findings;
use crate::input::mapping::{PlaceTable, named_column, no_such_column};
use crate::input::requirement::{CellValue, DistinctCells, Requirement};
use crate::input::sheet::{Row, Table};
use crate::input::vocabulary::among;
use crate::settings::{Comparison, Demand, RequirementSetting};

const MOST_NAMED: usize = 5;

/// The tables in which a requirement may find what places ask for.
#[derive(Clone, Copy)]
pub struct DemandTables<'a> {
    pub places: &'a PlaceTable,
    /// The supervisors, and the column of the places that names them.
    pub supervisors: Option<(&'a PlaceTable, usize)>,
}

/// A column of the places or their supervisors, with the rows that hold for each place.
struct DemandColumn<'a> {
    table: &'a Table,
    column: usize,
    rows: IndexVec<PlaceIndex, Vec<Row>>,
}

impl<'a> DemandTables<'a> {
    fn column(self, name: &str) -> Result<DemandColumn<'a>> {
        let PlaceTable { columns: table, list } = self.places;
        let mut rows: IndexVec<PlaceIndex, Vec<Row>> = vec![Vec::new(); list.ids.count()].into();
        if let Some(column) = named_column(table, name) {
            for &(row, place) in &list.rows {
                rows[place].push(row);
            }
            return Ok(DemandColumn { table, column, rows });
        }

        if let Some((supervisors, naming_column)) = self.supervisors
            && let Some(column) = named_column(&supervisors.columns, name)
        {
            for (place, &row) in list.first_rows.iter_enumerated() {
                let supervisor = supervisors.list.finder().find(table.cell(row, naming_column));
                rows[place].extend(supervisor.map(|supervisor| supervisors.list.first_rows[supervisor]));
            }
            return Ok(DemandColumn { table: &supervisors.columns, column, rows });
        }
        Err(no_such_column(table, name, "a requirement").into())
    }
}

pub fn read_requirements(
    students: &StudentRows,
    demands: DemandTables,
    context: &mut ReadContext,
) -> Result<Vec<Requirement>> {
    let reading = context.reading;
    reading.requirements.iter().map(|setting| read_requirement(setting, students, demands, context)).collect()
}

fn read_requirement(
    setting: &RequirementSetting,
    students: &StudentRows,
    demands: DemandTables,
    context: &mut ReadContext,
) -> Result<Requirement> {
    let table = &students.table;
    let name = &setting.student_column;
    let column = named_column(table, name).ok_or_else(|| no_such_column(table, name, "a requirement"))?;
    let comparison = setting.comparison;
    let is_ordered = matches!(comparison, Comparison::AtLeast | Comparison::AtMost);
    let scale = if is_ordered { Scale::of_column(table, column, context.reading)? } else { Scale::Numbers };
    let reader = CellReader { comparison, scale };

    let cells = students.rows.iter().map(|&row| table.number_cell(row, column));
    let of_students = reader
        .read_all(cells)
        .map_err(|(student, fault): (StudentIndex, _)| table.at(students.rows[student], column, fault))?;
    let of_places = match &setting.demand {
        Demand::Column(name) => reader.read_demands(&demands.column(name)?, context)?,
        Demand::Value(text) => {
            let cells =
                std::iter::repeat_n(NumberCell { text, stored: None }, demands.places.list.ids.count());
            let in_setting = |(_, fault)| Error::input(format!("in the requirement on {name}, {fault}"));
            reader.read_all(cells).map_err(in_setting)?
        }
    };

    let requirement = Requirement::new(table.header_of(column).into(), comparison, of_students, of_places);
    context.findings.extend(blank_findings(&requirement, students, column));
    context.findings.extend(demands_that_nobody_has(&requirement).map(|what| table.at_header(column, what)));
    Ok(requirement)
}

/// Reads the cells on both sides of one requirement in the same way.
struct CellReader {
    comparison: Comparison,
    scale: Scale,
}

impl CellReader {
    /// The error says whose cell is wrong, and how.
    fn read_all<'a, Owner: TypedIndex>(
        &self,
        cells: impl Iterator<Item = NumberCell<'a>> + Clone,
    ) -> Result<DistinctCells<Owner>, (Owner, String)> {
        let numbers = NumberReader::new(cells.clone());
        let mut read =
            DistinctCells { cell_of: IndexVec::new(), texts: IndexVec::new(), values: IndexVec::new() };
        let mut known = HashMap::default();
        for cell in cells {
            // Two number cells may look the same and differ.
            let key = (cell.text, cell.stored.map(f64::to_bits));
            let index = *known.entry(key).or_insert(read.values.next_key());
            if index == read.values.next_key() {
                read.values.push(
                    self.value(cell, &numbers).map_err(|fault| (Owner::new(read.cell_of.len()), fault))?,
                );
                read.texts.push(cell.text.into());
            }
            read.cell_of.push(index);
        }
        Ok(read)
    }

    fn value(&self, cell: NumberCell, numbers: &NumberReader) -> Result<CellValue, String> {
        Ok(match self.comparison {
            _ if is_nothing(cell.text) => CellValue::Blank,
            Comparison::AtLeast | Comparison::AtMost => {
                self.scale.read(cell, numbers)?.map_or(CellValue::Blank, CellValue::Amount)
            }
            Comparison::OneOf | Comparison::NoneOf => CellValue::Items(items(cell.text)),
            Comparison::Language => CellValue::Languages(language_skills(cell.text)?),
        })
    }

    fn read_demands(
        &self,
        demands: &DemandColumn,
        context: &mut ReadContext,
    ) -> Result<DistinctCells<PlaceIndex>> {
        let &DemandColumn { table, column, .. } = demands;
        let mut cells: IndexVec<PlaceIndex, (Option<Row>, String)> = IndexVec::new();
        for (place, rows) in demands.rows.iter_enumerated() {
            let (row, text, disagreement) = self.demand_in_rows(table, column, rows);
            context.findings.extend(disagreement.map(|finding| finding.about(Subject::Place(place))));
            cells.push((row, text));
        }

        let number_cells = cells.iter().map(|(row, text)| NumberCell {
            text,
            stored: row.and_then(|row| table.number_cell(row, column).stored),
        });
        let in_table =
            |(place, fault): (PlaceIndex, _)| table.at(cells[place].0.unwrap_or(0), column, fault).into();
        self.read_all(number_cells).map_err(in_table)
    }

    /// What a place with these rows asks for, and the first row that says so. Lists are joined. Otherwise the
    /// first cell holds, with a finding if another differs.
    fn demand_in_rows(
        &self,
        table: &Table,
        column: usize,
        rows: &[Row],
    ) -> (Option<Row>, String, Option<Finding>) {
        let mut seen = HashSet::default();
        let mut distinct = rows.to_vec();
        distinct.retain(|&row| !table.cell(row, column).is_empty() && seen.insert(table.cell(row, column)));
        let Some(&first) = distinct.first() else { return (None, String::new(), None) };
        let text = table.cell(first, column);

        if matches!(self.comparison, Comparison::OneOf | Comparison::NoneOf) {
            let texts: Vec<&str> = distinct.iter().map(|&row| table.cell(row, column)).collect();
            let takes_all =
                self.comparison == Comparison::OneOf && texts.iter().any(|text| stands_for_all(text));
            return (Some(first), if takes_all { String::new() } else { texts.join("; ") }, None);
        }
        let disagreement = distinct.get(1).map(|&row| {
            let message =
                format!("the rows of this place disagree. \"{text}\" in row {} holds for all.", first + 1);
            table.at(row, column, message)
        });
        (Some(first), text.into(), disagreement)
    }
}

fn stands_for_all(text: &str) -> bool {
    text == "*" || among(&compact(text), "all any")
}

/// The items of a cell, in the form that their spellings share. Bachelor is BSc.
fn items(cell: &str) -> Vec<String> {
    let marks: &[char] = if cell.contains([';', '\n', '|']) { &[';', '\n', '|'] } else { &[','] };
    let items = cell.split(marks).map(str::trim).filter(|item| !item.is_empty());
    // A single letter may as well be a grade or a group.
    items.map(|item| id_key(level(item).filter(|_| item.len() > 2).unwrap_or(item)).into_owned()).collect()
}

fn blank_findings(requirement: &Requirement, students: &StudentRows, column: usize) -> Findings {
    let mut findings = Findings::default();
    if requirement.comparison == Comparison::NoneOf {
        return findings;
    }
    for (student, &row) in students.rows.iter_enumerated() {
        if *requirement.students.value(student) == CellValue::Blank {
            let what = "has nothing here, and so may not take a place that requires it.";
            findings.push(students.finding(student, row, column, what));
        }
    }
    findings
}

/// If the two tables spell something differently, the requirement would shut students out without a word.
fn demands_that_nobody_has(requirement: &Requirement) -> Option<String> {
    let held: HashSet<&str> = requirement.students.values.iter().flat_map(names_in).collect();
    let mut unknown: Vec<&str> = requirement.places.values.iter().flat_map(names_in).collect();
    unknown.retain(|name| !held.contains(name));
    unknown.sort_unstable();
    unknown.dedup();
    let names = list(unknown.iter().map(|name| format!("\"{name}\"")), MOST_NAMED);
    (!unknown.is_empty())
        .then(|| format!("places name {names}, which no student has here. Check that both are spelt alike."))
}

/// The items or languages in a cell.
fn names_in(value: &CellValue) -> Vec<&str> {
    match value {
        CellValue::Items(items) => items.iter().map(String::as_str).collect(),
        CellValue::Languages(skills) => skills.iter().map(|skill| skill.language.as_str()).collect(),
        CellValue::Blank | CellValue::Amount(_) => Vec::new(),
    }
}
