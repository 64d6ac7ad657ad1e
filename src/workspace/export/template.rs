//! The text of letters, with its fields.
//!
//! A line such as `[placed]` starts the text for one outcome. A text may start with a line `Subject: ...`. A field is
//! a name in braces, single or double. Values are put in once and never read as a template again.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use crate::base::encoding::decode;
use crate::base::error::{Error, Finding, Result};
use crate::jobs::Outcome;
use crate::settings::Job;

const LARGEST_TEMPLATE: u64 = 1 << 20;
/// The word for a subject line, in the languages of some mail programs.
const SUBJECT_WORDS: [&str; 9] =
    ["subject", "betreff", "objet", "asunto", "oggetto", "onderwerp", "assunto", "emne", "ämne"];

enum Piece<Field> {
    Text(String),
    Field(Field),
}

pub struct Line<Field>(Vec<Piece<Field>>);

pub struct LetterText<Field> {
    pub subject: Option<Line<Field>>,
    pub body: Vec<Line<Field>>,
}

/// A file's name and content.
pub struct TemplateSource {
    name: String,
    text: String,
}

impl TemplateSource {
    pub fn built_in(job: Job) -> Self {
        let text = match job {
            Job::Exchange => include_str!("letters/exchange.txt"),
            Job::Projects => include_str!("letters/projects.txt"),
            Job::Groups => include_str!("letters/groups.txt"),
        };
        Self { name: "the built-in letter".into(), text: text.into() }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| file.take(LARGEST_TEMPLATE + 1).read_to_end(&mut bytes));
        let size =
            read.map_err(|error| Error::about_path(path, format!("cannot be read: {}.", error.kind())))?;
        let is_document = [&b"PK\x03\x04"[..], b"{\\rtf", b"%PDF", b"\xD0\xCF"]
            .iter()
            .any(|start| bytes.starts_with(start));
        if is_document || size as u64 > LARGEST_TEMPLATE {
            return Err(Error::about_path(
                path,
                "this is not a letter in plain text. Save it as a .txt file.",
            ));
        }
        let text = decode(&name, bytes, None)?.text.replace("\r\n", "\n").replace('\r', "\n");
        Ok(Self { name, text })
    }
}

pub struct Template<Field> {
    name: String,
    /// The text before any outcome has the key `None`.
    texts: BTreeMap<Option<Outcome>, LetterText<Field>>,
}

impl<Field> Template<Field> {
    /// `find` gives the field of a name, or says why there is none.
    pub fn parse(source: &TemplateSource, find: impl Fn(&str) -> Result<Field, String>) -> Result<Self> {
        let mut texts = BTreeMap::new();
        let mut outcome = None;
        for (line, row) in source.text.lines().zip(1..) {
            let fault =
                |message| Error::from(Finding { row: Some(row), ..Finding::in_file(&source.name, message) });
            if let Some(started) = outcome_of_heading(line).map_err(fault)? {
                outcome = Some(started);
                if texts.contains_key(&outcome) {
                    return Err(fault(format!(
                        "there is a text for [{}] already. Keep one.",
                        started.name()
                    )));
                }
                continue;
            }
            if line.trim().is_empty() && !texts.contains_key(&outcome) {
                continue;
            }
            let subject = subject_in(line).filter(|_| !texts.contains_key(&outcome));
            let parsed = Line::parse(subject.unwrap_or(line), &find).map_err(fault)?;
            let text = texts.entry(outcome).or_insert(LetterText { subject: None, body: Vec::new() });
            match subject {
                Some(_) => text.subject = Some(parsed),
                None => text.body.push(parsed),
            }
        }
        Ok(Self { name: source.name.clone(), texts })
    }

    /// Those on a reserve list get the text for the unplaced, if they have none of their own.
    pub fn text_for(&self, outcome: Outcome) -> Result<&LetterText<Field>> {
        let similar = if outcome == Outcome::Reserve { Outcome::Unplaced } else { outcome };
        let text = [Some(outcome), Some(similar), None].into_iter().find_map(|key| self.texts.get(&key));
        text.filter(|text| !text.body.is_empty()).ok_or_else(|| {
            let message = format!(
                "there is no text for some students. Add a line [{}], and theirs below it.",
                similar.name()
            );
            Finding::in_file(&self.name, message).into()
        })
    }
}

/// A single word in square brackets is a heading. A misspelt one would send its text to the wrong students.
fn outcome_of_heading(line: &str) -> Result<Option<Outcome>, String> {
    let word = line.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let Some(word) = word.map(str::trim).filter(|word| word.chars().all(char::is_alphabetic)) else {
        return Ok(None);
    };
    let outcome = Outcome::ALL.into_iter().find(|outcome| outcome.name().eq_ignore_ascii_case(word));
    outcome
        .map(Some)
        .ok_or_else(|| format!("[{word}] is no heading. Write [placed], [reserve] or [unplaced]."))
}

fn subject_in(line: &str) -> Option<&str> {
    let (word, subject) = line.split_once(':')?;
    SUBJECT_WORDS.contains(&word.trim().to_lowercase().as_str()).then(|| subject.trim())
}

impl<Field> Line<Field> {
    fn parse(mut rest: &str, find: impl Fn(&str) -> Result<Field, String>) -> Result<Self, String> {
        let mut pieces = Vec::new();
        while let Some((text, after_brace)) = rest.split_once('{') {
            let (inside, closing) =
                after_brace.strip_prefix('{').map_or((after_brace, "}"), |inside| (inside, "}}"));
            let (name, after_field) = inside
                .split_once(closing)
                .ok_or_else(|| format!("a field is not closed. End it with {closing}."))?;
            pieces.extend([Piece::Text(text.into()), Piece::Field(find(name.trim())?)]);
            rest = after_field;
        }
        pieces.push(Piece::Text(rest.into()));
        Ok(Self(pieces))
    }

    /// `None` if the line has nothing but fields, and all are blank.
    pub fn fill(&self, value_of: impl Fn(&Field) -> String) -> Option<String> {
        let pieces = self.0.iter().map(|piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Field(field) => value_of(field),
        });
        let line: String = pieces.collect();
        (self.0.len() == 1 || !line.trim().is_empty()).then_some(line)
    }
}
