//! What agreements, projects and supervisors share: an ID, a name, other columns, and pins.

use super::catalogue::Menu;
use super::finding_limit::Notes;
use super::students::Directory;
use crate::base::error::{Finding, Result, Subject};
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::input::cells::items::split;
use crate::input::cells::values::{is_digits, is_no_choice, plain_id};
use crate::input::detect::roles::{Role, Sure};
use crate::input::sheet::table::Table;
use crate::input::{Choices, Names, Places};

/// The places of one table.
pub struct Listing {
    pub id_column: usize,
    pub ids: Names,
    pub names: Vec<String>,
    /// Each place's first row.
    pub rows: Vec<u32>,
    /// The place of each of the table's rows.
    pub place_of: Vec<u32>,
    pub noun: String,
}

impl Listing {
    /// `roles` may name a place, the likeliest first. Rows with one ID are one place.
    pub fn read(table: &mut Table, roles: &[Role], usual_noun: &str) -> Result<Self> {
        let naming: Vec<usize> = roles.iter().flat_map(|&role| table.all(role)).collect();
        let is_filled = |column: usize| table.filled(column).count() * 2 >= table.rows.len();
        let weight = |column: usize| match (table.role(column), table.sure(column)) {
            (Role::Place | Role::Id | Role::Supervisor, Sure::Told) => 6,
            (Role::Place | Role::Supervisor, Sure::Clearly) => 5,
            (Role::Id, Sure::Likely) => 4,
            // Row numbers are no IDs, but choices may still use them.
            (Role::Id, _) if table.sample(column).all(is_digits) => 0,
            (Role::Place | Role::Supervisor, Sure::Likely) | (Role::Id, _) => 3,
            (Role::Place | Role::Supervisor, _) => 2,
            _ => 1,
        };
        let best = naming.iter().copied().rev().max_by_key(|&column| (is_filled(column), weight(column)));
        let id_column =
            best.ok_or_else(|| table.missing(roles[0], &crate::base::text::capitalised(usual_noun)))?;
        let is_second_id = |column: usize| table.role(column) == Role::Id || weight(column) >= 5;
        let (codes, titles): (Vec<usize>, Vec<usize>) =
            naming.iter().filter(|&&column| column != id_column).partition(|&&column| is_second_id(column));
        let title = titles
            .iter()
            .copied()
            .rev()
            .max_by_key(|&at| (table.role(at) == Role::PlaceName, table.sure(at)));
        let noun =
            [Some(id_column), title].into_iter().flatten().map(|column| &table.columns[column].guess.label);
        let noun = noun.into_iter().find(|noun| !noun.is_empty() && *noun != "agreement");
        let noun = noun.map_or(usual_noun, String::as_str).to_owned();
        let first_name = table.find(Role::FirstName).filter(|_| table.role(id_column) == Role::LastName);

        table.drop_other_rows(&[id_column], "ID");
        if table.rows.is_empty() {
            let message = format!("the table has no rows. Add a row for each {noun} below the header.");
            return Err(Finding::in_file(&table.name, message).into());
        }
        let (mut ids, mut names, mut rows, mut place_of) =
            (Names::default(), Vec::new(), Vec::new(), Vec::new());
        for &row in &table.rows {
            let id = table.cell(row, id_column);
            let (place, is_new) = match first_name {
                Some(first) => ids.intern(format!("{} {id}", table.cell(row, first)).trim()),
                None => ids.intern(id),
            };
            place_of.push(place);
            if is_new {
                let name = Some(table.cell_in(row, title)).filter(|name| !name.is_empty());
                names.push(name.unwrap_or(ids.get(place)).to_owned());
                rows.push(row);
                for &column in codes.iter().chain(&titles).chain(first_name.and(Some(&id_column))) {
                    ids.add_alias(table.cell(row, column), place);
                }
            }
        }
        naming.into_iter().for_each(|column| table.set_role(column, Role::Other));
        table.set_role(id_column, if roles[0] == Role::Supervisor { Role::Supervisor } else { Role::Place });
        title.into_iter().for_each(|column| table.set_role(column, Role::PlaceName));
        Ok(Self { id_column, ids, names, rows, place_of, noun })
    }

    pub fn menu<'a>(&'a self, table: &'a Table) -> Menu<'a> {
        Menu { names: &self.ids, source: Some((table, &self.rows)) }
    }

    /// `(row, place)` for every row of the table.
    pub fn all_rows<'a>(&'a self, table: &'a Table) -> impl Iterator<Item = (u32, u32)> + Clone {
        table.rows.iter().copied().zip(self.place_of.iter().copied())
    }

    /// `(student, place)` for everyone under "Students assigned".
    pub fn pins(&self, table: &mut Table, directory: &Directory) -> Result<Vec<(StudentIndex, PlaceIndex)>> {
        let Some(column) = table.only(Role::Assigned)? else { return Ok(Vec::new()) };
        let (mut pins, mut findings, mut seen) = (Vec::new(), Vec::new(), foldhash::HashSet::default());
        for (row, place) in self.all_rows(table).filter(|&(row, _)| !table.cell(row, column).is_empty()) {
            let is_student = |text: &str| directory.find(text).is_some();
            for item in split(table.cell(row, column), is_student) {
                let parts =
                    item.split([' ', ',', '&', '+', '/']).filter(|part| !part.is_empty() && *part != "and");
                let is_list = !is_student(item) && parts.clone().any(is_student);
                for id in if is_list { parts.collect() } else { vec![item] } {
                    match directory.find(id) {
                        _ if !seen.insert((plain_id(id), place)) => {}
                        Some(student) => pins.push((student, PlaceIndex::new(place.get()))),
                        None if is_no_choice(id) => {}
                        None => {
                            let (name, hint) = (&self.names[place as usize], directory.did_you_mean(id));
                            let message =
                                format!("{id} is assigned to {name}, but is not among the students.{hint}");
                            findings.note(
                                table
                                    .at(row, column, message)
                                    .about(Subject::Place(PlaceIndex::new(place.get()))),
                            );
                        }
                    }
                }
            }
        }
        table.findings.append(&mut findings);
        let mut distinct = foldhash::HashSet::default();
        pins.retain(|&pin| distinct.insert(pin));
        Ok(pins)
    }

    /// The columns that have no role by now are kept.
    pub fn finish(self, table: &Table, choices: Choices, pins: Vec<(StudentIndex, PlaceIndex)>) -> Places {
        let kept: Vec<usize> =
            table.real_columns().filter(|&column| table.role(column) == Role::Other).collect();
        let (columns, cells) = table.extract(&self.rows, &kept);
        let Self { ids, names, rows, noun, .. } = self;
        let rows = rows.into_iter().map(|row| row + 1).collect();
        Places {
            file: table.name.clone(),
            noun,
            ids: ids.retyped(),
            names: names.into(),
            rows,
            columns,
            cells,
            choices,
            pins,
        }
    }
}
