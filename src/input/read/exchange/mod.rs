//! The input of the exchange job.

mod agreements;
mod applications;
mod faculties;
mod terms;

use foldhash::HashSet;

use super::choices::{CHOICE_ROLES, Choosable, read_choices};
use super::context::ReadContext;
use super::places::{into_places, pins_and_vetoes, table_findings};
use super::requirements::{DemandTables, read_requirements};
use super::students::StudentRows;
use crate::base::error::{Error, Result};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::question::{Answer, Question};
use crate::base::text::{did_you_mean, list};
use crate::input::cells::suggestions::slip_of;
use crate::input::data::{Exchange, JobTables, Students};
use crate::input::headers::setting_key;
use crate::input::mapping::ExchangeMapping;
use crate::input::role::Role;
use crate::settings::quoted;
use faculties::Faculties;
use terms::Terms;

const APPLICATION_ROLES: [Role; 5] =
    [Role::Programme, Role::Field, Role::Level, Role::Semester, Role::Faculty];

pub fn read(
    students: StudentRows,
    job: ExchangeMapping,
    context: &mut ReadContext,
) -> Result<(Students, JobTables)> {
    let places = &job.agreements;
    context.findings.extend(table_findings(places));
    let among = Choosable {
        finder: places.list.finder(),
        noun: "agreement",
        table: &places.columns.name,
        is_from_choices: false,
    };
    let choices = read_choices(&students, &students.mapping.choices, among, context)?;
    if choices.ratings.is_some() {
        let cause = students.table.finding(
            "these are ratings, but an exchange needs ranks: 1 for the first choice, 2 for the second.",
        );
        let answer = Answer::setting(
            "Place them by their ratings, under the total seats alone",
            "input.job",
            "projects",
        );
        return Err(Error::asking(cause, Question::new("Should this be the projects job?", vec![answer])));
    }
    let pins_and_vetoes = pins_and_vetoes(&students, among, context);

    let faculties = Faculties::read(job.faculties.as_ref(), context);
    let mut terms = Terms::of_agreements(&job);
    let applications = applications::read(&students, &job, &choices, &mut terms, &faculties, context)?;
    let agreements = agreements::read(&job, &mut terms, context)?;
    let requirements = read_requirements(&students, DemandTables { places, supervisors: None }, context)?;
    let students =
        students.into_students(&[&CHOICE_ROLES[..], &APPLICATION_ROLES].concat(), context.reading)?;
    let exchange = Exchange {
        places: into_places(job.agreements, &students, choices, pins_and_vetoes, requirements, context),
        agreements,
        applications,
        programmes: terms.programmes.iter().map(str::to_owned).collect(),
        fields: terms.fields.iter().map(str::to_owned).collect(),
        levels: terms.levels.iter().map(str::to_owned).collect(),
        faculties: terms.faculties.iter().map(str::to_owned).collect(),
    };
    ask_for_missing_faculty(&students, &exchange, terms.faculty_columns.len(), &faculties)?;
    Ok((students, JobTables::Exchange(exchange.into())))
}

/// Everyone who lists, or is pinned to, an agreement with faculty caps needs a faculty.
/// The first `capped` faculties have a column of seats.
fn ask_for_missing_faculty(
    students: &Students,
    exchange: &Exchange,
    capped: usize,
    faculties: &Faculties,
) -> Result<()> {
    let places = &exchange.places;
    let has_caps = |place: PlaceIndex| {
        exchange.agreements.get(place).is_some_and(|agreement| !agreement.faculties.is_empty())
    };
    let lacks_faculty = |student: &StudentIndex| exchange.applications[*student].faculty.is_none();
    let lists_one =
        |student: &StudentIndex| places.choices.lists[*student].iter().any(|choice| has_caps(choice.place));
    let pinned = places.pins.iter().filter(|&&(_, place)| has_caps(place)).map(|&(student, _)| student);
    let lacking: Vec<StudentIndex> = students
        .indices()
        .filter(lacks_faculty)
        .filter(lists_one)
        .chain(pinned.filter(lacks_faculty))
        .collect();
    let Some(&first) = lacking.first() else { return Ok(()) };

    let mut seen = HashSet::default();
    let fields = lacking
        .iter()
        .map(|&student| exchange.applications[student].field)
        .filter(|&field| seen.insert(field));
    let fields: Vec<&str> = fields.map(|field| exchange.fields[field].as_str()).collect();
    let message = format!(
        "some agreements have seats per faculty, but nothing says which faculty {} {} in.{} A table with the columns \
         \"Study field\" and \"Faculty\", or a column \"Faculty\" of the students, would say it for all.",
        list(fields.iter().map(|field| format!("\"{field}\"")), 30),
        if fields.len() == 1 { "is" } else { "are" },
        did_you_mean(slip_of(fields[0], faculties.fields())),
    );
    let question = faculty_question(fields[0], exchange.faculties.iter().take(capped));
    Err(Error::asking(students.finding(first, None, message), question))
}

/// Asks which of these faculties a study field is in.
pub fn faculty_question<'a>(field: &str, faculties: impl Iterator<Item = &'a String>) -> Question {
    let setting = setting_key(&format!("exchange.faculties.{field}"));
    let answer = |faculty: &String| {
        let is_plain = faculty.chars().all(char::is_alphabetic);
        Answer::setting(faculty, &setting, if is_plain { faculty.clone() } else { quoted(faculty) })
    };
    Question::new(format!("Which faculty is {field} in?"), faculties.map(answer).collect()).or_typed(&setting)
}
