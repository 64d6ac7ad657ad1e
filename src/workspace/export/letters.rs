//! A letter for each student, as a draft for a mail program or as a row for a mail merge. Nothing is ever sent.

use std::path::Path;

use mail_builder::MessageBuilder;
use mail_builder::headers::raw::Raw;

use super::addresses::Addresses;
use super::fields::{Field, StudentFields};
use super::file_names::FileNames;
use super::template::{Template, TemplateSource};
use crate::base::error::{Error, Finding, Result};
use crate::base::index::StudentIndex;
use crate::base::text::{compact, list, one_line, plural};
use crate::jobs::{Outcome, Part, PersonalResult};
use crate::report::{Doc, Link, Sheet, View, sheet};
use crate::workspace::job_result::JobResult;
use crate::workspace::store::NamedFile;

const MOST_OPEN_PLACES: usize = 15;
const MOST_TEAMMATES: usize = 1000;

#[derive(Clone, Copy)]
enum LetterField {
    Column(Field),
    Name,
    Email,
    Place,
    Outcome,
    Result,
    Reasons,
    Reserve,
    OpenPlaces,
    StillOpen,
    Teammates,
}

/// The fields that are worked out for a letter. They go before columns of the same name.
const OWN_FIELDS: [(&str, LetterField); 10] = [
    ("Name", LetterField::Name),
    ("Email", LetterField::Email),
    ("Place", LetterField::Place),
    ("Outcome", LetterField::Outcome),
    ("Result", LetterField::Result),
    ("Reasons", LetterField::Reasons),
    ("Reserve", LetterField::Reserve),
    ("Open places", LetterField::OpenPlaces),
    ("Still open", LetterField::StillOpen),
    ("Teammates", LetterField::Teammates),
];

struct Letter {
    student: StudentIndex,
    id: String,
    outcome: Outcome,
    /// It is blank if the student has none.
    address: String,
    subject: String,
    body: String,
}

pub struct Letters {
    all: Vec<Letter>,
    pub findings: Vec<Finding>,
}

impl Letters {
    /// Without a `template`, the job's built-in texts are used.
    pub fn write(result: &JobResult, part: &Part, template: Option<&Path>) -> Result<Self> {
        let request = result.request();
        let writer =
            LetterWriter { result, fields: StudentFields::new(result), addresses: Addresses::new(request)? };
        let built_in = writer.parse(&TemplateSource::built_in(request.input.job()))?;
        let own = template.map(|path| writer.parse(&TemplateSource::read(path)?)).transpose()?;

        let students: Vec<StudentIndex> =
            writer.fields.students().filter(|&student| part.has(student)).collect();
        let mut all = Vec::new();
        for (&student, told) in students.iter().zip(result.personal_results(&students)) {
            let usual = built_in.text_for(told.outcome)?;
            let text = own.as_ref().map_or(Ok(usual), |own| own.text_for(told.outcome))?;
            let value_of = |field: &LetterField| writer.value(*field, student, &told);
            let subject =
                text.subject.as_ref().or(usual.subject.as_ref()).and_then(|line| line.fill(value_of));
            all.push(Letter {
                student,
                id: request.input.students.ids.get(student).into(),
                outcome: told.outcome,
                address: writer.addresses.of(student).into(),
                subject: one_line(&subject.unwrap_or_default()),
                body: join_lines(text.body.iter().filter_map(|line| line.fill(value_of))),
            });
        }
        Ok(Self { all, findings: writer.addresses.findings(&students) })
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn to_sheet(&self) -> Sheet {
        let mut sheet = sheet("Letters", &["Student", "Email", "Subject", "Body"], &[]);
        for letter in &self.all {
            sheet.rows.push_row([&letter.id, &letter.address, &letter.subject, letter.body.trim_end()]);
        }
        sheet
    }

    /// Each is named after its student.
    pub fn to_drafts(&self) -> Result<Vec<NamedFile>> {
        let mut names = FileNames::default();
        self.all.iter().map(|letter| Ok((names.take(&letter.id, "eml"), letter.to_draft()?))).collect()
    }
}

impl Letter {
    fn to_draft(&self) -> Result<Vec<u8>> {
        // With this header, Outlook and Thunderbird open the file as a message to be sent.
        let mut draft = MessageBuilder::new().header("X-Unsent", Raw::new("1"));
        if !self.address.is_empty() {
            draft = draft.to(self.address.as_str());
        }
        // A mail program would decode what follows "=?", and could find a line break in it.
        let subject = self.subject.replace("=?", "= ?");
        let written = draft.subject(subject).text_body(self.body.as_str()).write_to_vec();
        written.map_err(|error| Error::input(format!("The letter to {} cannot be made: {error}.", self.id)))
    }
}

/// A row for each letter, with the letter itself as its detail.
pub fn letters_view(result: &JobResult, template: Option<&Path>) -> Result<View> {
    let mut view = View::new(
        sheet("Letters", &["Student", "Letter", "To", "Subject"], &[]),
        "There is no letter to write.",
    );
    for letter in Letters::write(result, &Part::default(), template)?.all {
        let address = if letter.address.is_empty() { "(no address)" } else { &letter.address };
        view.push(
            [&letter.id, letter.outcome.name(), address, &letter.subject],
            Link::Student(letter.student),
        );
        let mut doc = Doc::titled(&letter.subject);
        letter.body.lines().for_each(|line| doc.text(line));
        view.details.push(doc);
    }
    Ok(view)
}

struct LetterWriter<'a> {
    result: &'a JobResult,
    fields: StudentFields<'a>,
    addresses: Addresses<'a>,
}

impl LetterWriter<'_> {
    fn parse(&self, source: &TemplateSource) -> Result<Template<LetterField>> {
        Template::parse(source, |name| {
            let own =
                OWN_FIELDS.iter().find(|(own, _)| compact(own) == compact(name)).map(|&(_, field)| field);
            own.or_else(|| self.fields.find(name).map(LetterField::Column))
                .ok_or_else(|| self.fields.unknown("field", name, &OWN_FIELDS.map(|(name, _)| name)))
        })
    }

    /// A value has a line break only between the items of a list, whatever the cells hold.
    fn value(&self, field: LetterField, student: StudentIndex, told: &PersonalResult) -> String {
        let input = &self.result.request().input;
        let lines = |items: &[String]| items.iter().map(|item| one_line(item)).collect::<Vec<_>>().join("\n");
        let open_places = || list(&told.open_places, MOST_OPEN_PLACES);
        one_line(&match field {
            LetterField::Result => return lines(&told.result),
            LetterField::Reasons => return lines(&told.reasons),
            LetterField::Reserve => return lines(&told.reserve_positions),
            LetterField::Column(column) => self.fields.value(column, student).into(),
            LetterField::Name => match input.students.name(student) {
                name if !name.is_empty() => name,
                _ if compact(&input.students.id_column).contains("name") => {
                    input.students.ids.get(student).into()
                }
                _ => format!("student {}", input.students.ids.get(student)),
            },
            LetterField::Email => self.addresses.of(student).into(),
            LetterField::Place => told.place.clone(),
            LetterField::Outcome => told.outcome.name().into(),
            LetterField::OpenPlaces => open_places(),
            LetterField::StillOpen => match input.places().filter(|_| !told.open_places.is_empty()) {
                Some(places) => {
                    format!("These {} still have a seat for you: {}.", plural(&places.noun), open_places())
                }
                None => String::new(),
            },
            LetterField::Teammates => list(&told.teammates, MOST_TEAMMATES),
        })
    }
}

/// Where a line has dropped out between two blank ones, one of those goes too.
fn join_lines(lines: impl Iterator<Item = String>) -> String {
    let mut body = String::new();
    for line in lines {
        let follows_blank = body.is_empty() || body.ends_with("\n\n");
        if !(follows_blank && line.trim().is_empty()) {
            body.extend([line.trim_end(), "\n"]);
        }
    }
    format!("{}\n", body.trim_end())
}
