//! The rankings of students that places or supervisors have made.
//!
//! They are read as choices are, with the roles swapped: those who rank stand for the students, and the
//! students for the places.

use super::choices::{Choosable, read_choices};
use super::context::ReadContext;
use super::students::{StudentDirectory, StudentRows};
use crate::base::error::{Finding, Result};
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::base::text::did_you_mean;
use crate::input::cells::names::Names;
use crate::input::data::{Choices, JobTables, Places, Projects, Ranker, Rankings, Students, SupervisorIndex};
use crate::input::mapping::{PlaceFinder, RankingTable};
use crate::settings::Reading;

pub fn read_rankings(
    tables: &[RankingTable],
    students: &Students,
    job: &JobTables,
    context: &mut ReadContext,
) -> Result<Option<Rankings>> {
    let Some(places) = job.places().filter(|_| !tables.is_empty()) else { return Ok(None) };
    let finder = RankerFinder::new(places, job);
    let student_names = StudentDirectory::new(students).to_choosable_names();

    let mut ranks: Vec<(StudentIndex, (Ranker, u32))> = Vec::new();
    for table in tables {
        let (rankers, choices) = read_table(table, &student_names, &students.file, context)?;
        for (index, &row) in rankers.rows.iter_enumerated() {
            let ranker = match finder.find(rankers.ids.get(index), table.is_of_supervisors) {
                Ok(ranker) => ranker,
                Err(fault) => {
                    context.findings.push(rankers.table.at(row, table.rankers.key.first_column(), fault));
                    continue;
                }
            };
            let known = choices.lists[index].iter().filter(|choice| choice.place.get() < students.count());
            ranks.extend(known.map(|choice| (StudentIndex::new(choice.place.get()), (ranker, choice.rank))));
        }
    }

    ranks.sort_unstable();
    ranks.dedup_by_key(|&mut (student, (ranker, _))| (student, ranker));
    let mut ranker_of: IndexVec<PlaceIndex, _> =
        places.ids.indices().map(|place| finder.supervisor_of(place)).collect();
    for &(_, (ranker, _)) in &ranks {
        if let Ranker::Place(place) = ranker {
            ranker_of[place] = Some(ranker);
        }
    }
    Ok(Some(Rankings { ranker_of, ranks: Lists::grouped(students.count(), ranks.iter().copied()) }))
}

/// Finds whom a name in a table of rankings stands for.
struct RankerFinder<'a> {
    places: &'a Places,
    projects: Option<&'a Projects>,
    supervisor_ids: Names<SupervisorIndex>,
}

impl<'a> RankerFinder<'a> {
    fn new(places: &'a Places, job: &'a JobTables) -> Self {
        let projects = if let JobTables::Projects(projects) = job { Some(&**projects) } else { None };
        let mut supervisor_ids = Names::default();
        for supervisor in projects.iter().flat_map(|projects| &projects.supervisors) {
            supervisor_ids.push(&supervisor.id);
        }
        Self { places, projects, supervisor_ids }
    }

    /// The error says what is wrong.
    fn find(&self, name: &str, is_supervisor: bool) -> Result<Ranker, String> {
        let unknown = |noun: &str, meant: Option<&str>| {
            format!("\"{name}\" is no {noun}, so this ranking is left out.{}", did_you_mean(meant))
        };
        if !is_supervisor {
            let place = PlaceFinder::new(&self.places.ids).find(name).map(Ranker::Place);
            return place.ok_or_else(|| unknown(&self.places.noun, self.places.ids.suggest(name)));
        }
        let listed = self.projects.and_then(|projects| projects.listed_supervisors.find(name));
        let supervisor =
            listed.map(|listed| SupervisorIndex::new(listed.get())).or(self.supervisor_ids.find(name));
        supervisor
            .map(Ranker::Supervisor)
            .ok_or_else(|| unknown("supervisor", self.supervisor_ids.suggest(name)))
    }

    fn supervisor_of(&self, place: PlaceIndex) -> Option<Ranker> {
        self.projects?.details[place].supervisor.map(Ranker::Supervisor)
    }
}

fn read_table<'a>(
    table: &'a RankingTable,
    students: &Names<PlaceIndex>,
    students_file: &str,
    outer: &mut ReadContext,
) -> Result<(StudentRows<'a>, Choices)> {
    // What the user has said about the students' lists does not hold for these.
    let reading = Reading { ticked: None, scale: None, ..outer.reading.clone() };
    let mut context = ReadContext { reading: &reading, control: outer.control, findings: Vec::new() };
    let rankers = StudentRows::read(&table.rankers, &mut context)?;
    if table.is_table_of_places {
        // What is odd about its rows has been said already.
        context.findings.clear();
    }
    let finder = PlaceFinder::new(students);
    let among = Choosable { finder, noun: "student", table: students_file, is_from_choices: false };
    let choices = read_choices(&rankers, &table.rankers.choices, among, &mut context)?;

    // The findings would lead to the student who has the index of the ranker.
    outer.findings.extend(context.findings.into_iter().map(|finding| Finding { about: None, ..finding }));
    Ok((rankers, choices))
}
