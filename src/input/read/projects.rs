//! Supervisors, projects and other places with seats.

use super::catalogue::{Catalogue, Menu};
use super::choices::Collector;
use super::finding_limit::Notes;
use super::places::Listing;
use super::students::{Cohort, Directory};
use super::suggestions::Hints;
use crate::base::control::Control;
use crate::base::error::{Result, Subject};
use crate::base::index::{PlaceIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::base::text::words;
use crate::input::cells::items::split;
use crate::input::cells::numbers;
use crate::input::cells::values::{any_among, id_key, is_nothing, is_unlimited};
use crate::input::detect::kinds::Kind;
use crate::input::detect::layout::{CHOICE_ROLES, Layout};
use crate::input::detect::roles::Role;
use crate::input::sheet::table::Table;
use crate::input::{CategoryIndex, Names, PlaceDetails, Projects, Students, Supervisor, SupervisorIndex};
use crate::settings::Reading;

/// Stands for "no limit" until the students are counted.
const UNLIMITED: u32 = u32::MAX;

/// The places, before any student is known.
pub struct Supply {
    listing: Listing,
    seats: Vec<PlaceDetails>,
    supervisors: Vec<Supervisor>,
    /// Each place's categories as its cells have them. How a comma is read depends on what students chose.
    category_cells: Vec<Vec<String>>,
    /// Every way to read those cells.
    possible_categories: Names,
}

/// One row of a table of places or supervisors.
struct Entry {
    min: u32,
    /// `None` is a blank cell.
    max: Option<u32>,
    categories: Vec<String>,
}

fn entries(table: &mut Table, listing: &Listing) -> Result<Vec<Entry>> {
    let (min, max) = (table.only(Role::Min)?, table.only(Role::Max)?);
    if max.is_none() && (table.kind != Kind::Projects || table.find(Role::MaxLevel).is_some()) {
        return Err(table.missing(Role::Max, "Max"));
    }
    table.all(Role::CategoryChoice).into_iter().for_each(|column| table.set_role(column, Role::Categories));
    let categories = table.all(Role::Categories);
    let mut findings = Vec::new();
    for (row, place) in listing.all_rows(table).filter(|&(row, place)| listing.rows[place as usize] != row) {
        let (first, id) = (listing.rows[place as usize], listing.ids.get(place));
        let is_copy =
            table.real_columns().all(|at| id_key(table.cell(row, at)) == id_key(table.cell(first, at)));
        let what = if is_copy {
            "the same data. This row is left out."
        } else {
            "other data. Keep one row, or give each its own ID."
        };
        let finding =
            table.at(row, listing.id_column, format!("{id} is also in row {}, with {what}", first + 1));
        if !is_copy {
            return Err(finding.into());
        }
        findings.note(finding);
    }
    let may_hold_seats = |&column: &usize| {
        !table.is_told(column)
            && any_among(&words(table.header(column)), "students people persons size many")
            && table.sample(column).next().is_some_and(|cell| numbers::count(cell).is_ok())
    };
    if let Some(column) = table.all(Role::Other).into_iter().filter(|_| max.is_none()).find(may_hold_seats) {
        let message = "there is no column \"Max\", so each project has one seat. If this column holds the \
             seats, call it \"Max\".";
        findings.note(table.at_header(column, message.into()));
    }
    table.findings.append(&mut findings);
    let entry = |(place, &row): (u32, &u32)| {
        let most = table.count(row, max)?.or(is_unlimited(table.cell_in(row, max)).then_some(UNLIMITED));
        let least = if is_nothing(table.cell_in(row, min)) { 0 } else { table.count(row, min)?.unwrap_or(0) };
        let limit = most.or((table.kind == Kind::Projects).then_some(1));
        if let (Some(limit), Some(column)) = (limit.filter(|&limit| limit < least), min) {
            let id = listing.ids.get(place);
            let message =
                format!("{id} has a Min of {least}, above its Max of {limit}. Correct one of them.");
            return Err(table.at(row, column, message).into());
        }
        let cells = categories.iter().map(|&column| table.cell(row, column)).filter(|cell| !is_nothing(cell));
        Ok(Entry { min: least, max: most, categories: cells.map(str::to_owned).collect() })
    };
    let entries = (0..).zip(&listing.rows).map(entry).collect();
    table.report_slips(&["Max", "Maximum", "Capacity", "Min", "Minimum", "Categories", "Supervisor"]);
    entries
}

fn keep_place_roles(table: &mut Table) {
    use Role::*;
    table.keep_roles(&[Place, PlaceName, Supervisor, Min, Max, MaxSupervisor, Categories, Assigned]);
}

impl Supply {
    pub fn read(table: &mut Table, of_supervisors: Option<&mut Table>) -> Result<Self> {
        use Role::{Id, LastName, Name, Place, PlaceName};
        let of_supervisor = [Role::Supervisor, Id, Name, LastName];
        let listing = match table.kind {
            Kind::Projects => Listing::read(table, &[Place, Id, PlaceName, Name], "project")?,
            _ if table.find(Role::Supervisor).is_some() => {
                Listing::read(table, &of_supervisor, "supervisor")?
            }
            _ if [Place, PlaceName, Id, Name, LastName].iter().all(|&role| table.find(role).is_none())
                && table.find(Role::Categories).is_some() =>
            {
                Listing::read(table, &[Role::Categories], "topic")?
            }
            _ => Listing::read(table, &[Place, Id, PlaceName, Name, LastName], "place")?,
        };
        let own = entries(table, &listing)?;
        let mut supply = Self {
            listing,
            seats: Vec::new(),
            supervisors: Vec::new(),
            category_cells: Vec::new(),
            possible_categories: Names::default(),
        };
        for (entry, &row) in own.into_iter().zip(&supply.listing.rows) {
            let Some(max) = entry.max.or((table.kind == Kind::Projects).then_some(1)) else {
                let id = table.cell(row, supply.listing.id_column);
                let message = format!("{id} has no Max. Write how many students it takes, or 0 for none.");
                return Err(table.at(row, table.find(Role::Max).unwrap_or(0), message).into());
            };
            supply.seats.push(PlaceDetails { min: entry.min, max, supervisor: None, categories: Vec::new() });
            supply.category_cells.push(entry.categories);
        }
        if table.kind == Kind::Projects {
            let (mut ids, mut categories) = (Names::default(), Vec::new());
            if let Some(other) = of_supervisors {
                if other.find(Role::Supervisor).is_none() && other.find(Place).is_some() {
                    return Err(crate::input::detect::plan::two_candidates(table, other, "projects"));
                }
                let listing = Listing::read(other, &of_supervisor, "supervisor")?;
                for (id, entry) in listing.ids.iter().zip(entries(other, &listing)?) {
                    let max = entry.max.filter(|&max| max != UNLIMITED);
                    supply.supervisors.push(Supervisor { id: id.into(), min: entry.min, max });
                    categories.push(entry.categories);
                }
                keep_place_roles(other);
                ids = listing.ids;
            }
            supply.link_supervisors(table, ids, &categories)?;
        }
        for cell in supply.category_cells.iter().flatten() {
            for reading in
                [split(cell, |text| !text.contains([';', '|', '\n'])), split_categories(cell, |_| false)]
            {
                reading.into_iter().for_each(|name| _ = supply.possible_categories.intern(name));
            }
        }
        keep_place_roles(table);
        Ok(supply)
    }

    /// `listed` are the supervisors who have a row of their own.
    fn link_supervisors(
        &mut self,
        table: &mut Table,
        listed: Names,
        categories: &[Vec<String>],
    ) -> Result<()> {
        let columns = table.all(Role::Supervisor);
        let hits = |column: usize| Menu::of(&listed).hits(table, column).0;
        let Some(&column) = columns.iter().rev().max_by_key(|&&column| (hits(column), table.sure(column)))
        else {
            return Err(table.missing(Role::Supervisor, "Supervisor"));
        };
        columns
            .into_iter()
            .filter(|&other| other != column)
            .for_each(|other| table.set_role(other, Role::Other));
        if listed.count() > 0 && table.is_written_once(column) {
            let message =
                "many projects have no supervisor. If a blank cell means the one above it, fill it in.";
            table.findings.push(table.at_header(column, message.into()));
        }
        let own_cap = table.only(Role::MaxSupervisor)?;
        let (mut others, hints, mut findings) = (Names::<u32>::default(), Hints::default(), Vec::new());
        for (place, &row) in self.listing.rows.iter().enumerate() {
            let cell = table.cell(row, column);
            let supervisor = match listed.find(cell) {
                Some(supervisor) => supervisor,
                None if is_nothing(cell) => continue,
                None => {
                    let (other, is_new) = others.intern(cell);
                    if is_new {
                        self.supervisors.push(Supervisor { id: others.get(other).into(), min: 0, max: None });
                        let part = || {
                            cell.split([';', ',', '&', '/'])
                                .map(str::trim)
                                .find(|part| listed.find(part).is_some())
                        };
                        if let Some(meant) = hints.slip_of(cell, &listed).or_else(part) {
                            let message = format!(
                                "\"{cell}\" is not among the supervisors, and so has no cap. Did you mean \
                                 \"{meant}\"?"
                            );
                            findings.note(
                                table.at(row, column, message).about(Subject::Place(PlaceIndex::new(place))),
                            );
                        }
                    }
                    listed.count() as u32 + other
                }
            };
            self.seats[place].supervisor = Some(SupervisorIndex::new(supervisor.get()));
            if let Some((cap, column)) = table.count(row, own_cap)?.zip(own_cap) {
                let Supervisor { id, min, max } = &mut self.supervisors[supervisor as usize];
                let before = *max.get_or_insert(cap);
                if before != cap {
                    let message =
                        format!("{id} has the cap {cap} here, but {before} elsewhere. The lowest holds.");
                    findings.note(table.at(row, column, message));
                }
                if cap < *min {
                    return Err(table
                        .at(
                            row,
                            column,
                            format!("{id} has a Min of {min}, above this cap. Correct one of them."),
                        )
                        .into());
                }
                *max = Some(before.min(cap));
            }
            if self.category_cells[place].is_empty() {
                self.category_cells[place] = categories.get(supervisor as usize).cloned().unwrap_or_default();
            }
        }
        let is_listed = |seats: &PlaceDetails| {
            seats.supervisor.is_some_and(|supervisor| supervisor.get() < listed.count())
        };
        if listed.count() > 0 && !self.seats.iter().any(is_listed) {
            let message = format!(
                "none of these supervisors has a row in the table of supervisors, where one is called \"{}\", so no \
                 cap of theirs holds.",
                listed.get(0)
            );
            findings.note(table.at_header(column, message));
        }
        table.findings.append(&mut findings);
        Ok(())
    }

    pub fn catalogue<'a>(&'a self, table: &'a Table) -> Catalogue<'a> {
        let categories = (self.possible_categories.count() > 0).then(|| Menu::of(&self.possible_categories));
        Catalogue { places: self.listing.menu(table), categories, file: &table.name }
    }

    /// Gives each place its categories. A name with a comma stays whole if a student chose it so.
    fn categories(&mut self, students: &Table, layout: &Layout) -> Names {
        let mut chosen = Names::<u32>::default();
        if self.category_cells.iter().flatten().any(|cell| cell.contains(',')) {
            for cell in layout.categories.columns().into_iter().flat_map(|column| students.filled(column)) {
                let is_list = matches!(layout.categories, crate::input::detect::layout::Shape::List(_))
                    && !cell.contains(';');
                cell.split(';')
                    .filter(|name| !is_list && name.contains(','))
                    .for_each(|name| _ = chosen.intern(name.trim()));
            }
        }
        let mut names = Names::<u32>::default();
        for (seats, cells) in self.seats.iter_mut().zip(&self.category_cells) {
            let items =
                cells.iter().flat_map(|cell| split_categories(cell, |text| chosen.find(text).is_some()));
            seats.categories = items.map(|name| CategoryIndex::new(names.intern(name).0.get())).collect();
            seats.categories.sort_unstable();
            seats.categories.dedup();
        }
        names
    }

    /// Reads the students' choices among these places.
    pub fn meet(
        mut self,
        places: &mut Table,
        table: &mut Table,
        cohort: Cohort,
        layout: &Layout,
        reading: &Reading,
        control: &Control,
    ) -> Result<(Students, Projects)> {
        let names = self.categories(table, layout);
        let collector =
            Collector::new(table, &cohort, self.listing.menu(places), &self.listing.noun, &places.name);
        let (choices, mut findings) = collector.read(&layout.shape, reading, control)?;
        let collector = Collector::new(table, &cohort, Menu::of(&names), "category", &places.name);
        let (chosen, mut more) = collector.read(&layout.categories, reading, control)?;
        table.findings.append(&mut findings);
        table.findings.append(&mut more);
        let mut category_choices = Lists::default();
        for list in chosen.lists.iter() {
            category_choices.push(list.iter().map(|choice| CategoryIndex::new(choice.place.get())));
        }
        table.report_slips(&["Merit"]);
        let students = cohort.finish(table, &CHOICE_ROLES, true)?;
        for seats in self.seats.iter_mut().filter(|seats| seats.max == UNLIMITED) {
            seats.max = (students.count() as u32).max(seats.min);
        }
        let pins = self.listing.pins(places, &Directory::of(&students))?;
        let projects = Projects {
            places: self.listing.finish(places, choices, pins),
            details: self.seats.into(),
            supervisors: self.supervisors.into(),
            categories: names.iter().map(str::to_owned).chain(chosen.unknown).collect(),
            category_choices,
        };
        Ok((students, projects))
    }
}

fn split_categories(cell: &str, is_whole: impl Fn(&str) -> bool + Copy) -> Vec<&str> {
    let parts = cell.split([';', '|', '\n', '\r']).map(str::trim).filter(|part| !part.is_empty());
    parts.flat_map(|part| if part.contains(',') { split(part, is_whole) } else { vec![part] }).collect()
}
