//! The lists from which the job, the use of a table, its header and a setting are picked.

use super::answering;
use crate::base::question::Answer;
use crate::base::text::capitalised;
use crate::edits::Edit;
use crate::input::TableNote;
use crate::settings::{HeaderPosition, TableUse, value_text};
use crate::tui::dialogs::{Picker, PickerItem};
use crate::tui::state::OpenWork;
use crate::tui::state::guide::header_position;
use crate::tui::state::guide::words::{GuidedSetting, JOBS, job_purpose, table_contents};
use crate::workspace::JOB_SETTING;

const HEADER_ROWS_OFFERED: usize = 5;

/// What picking an item does to the picker's setting.
pub enum Correction {
    Set { value: String, words: String },
    Type,
    TakeBack,
}

/// The makings of a picker for one setting.
pub struct Corrections {
    setting: String,
    /// What the setting is about, for the name of the step to undo.
    subject: String,
    question: String,
    items: Vec<PickerItem<Correction>>,
}

impl Corrections {
    pub fn new(setting: &str, subject: impl Into<String>, question: impl Into<String>) -> Self {
        Self {
            setting: setting.into(),
            subject: subject.into(),
            question: question.into(),
            items: Vec::new(),
        }
    }

    pub fn offer(&mut self, value: impl Into<String>, words: impl Into<String>, note: impl Into<String>) {
        let words = words.into();
        self.items.push(PickerItem::new(
            Correction::Set { value: value.into(), words: words.clone() },
            words,
            note,
        ));
    }

    fn offer_typing(&mut self, label: &str) {
        self.items.push(PickerItem::new(Correction::Type, label, ""));
    }

    /// The cursor starts on the `present` value.
    pub fn into_picker(self, open: &OpenWork, title: &str, present: &str) -> Picker<Correction> {
        let Self { setting, subject, question, mut items } = self;
        if open.edits().get(&Edit::setting(&setting)).is_some() {
            items.push(PickerItem::new(
                Correction::TakeBack,
                "As the files say",
                "takes back your correction",
            ));
        }
        let intro = question.clone();
        let picker = Picker::new(title, items, move |state, correction| match correction {
            Correction::Set { value, words } => {
                answering::give(state, &Answer::setting(format!("{subject}: {words}"), &setting, value));
            }
            Correction::Type => answering::ask_for_value(state, &setting, &question),
            Correction::TakeBack => answering::take_back(state, &setting, &subject),
        });
        picker
            .with_intro(intro)
            .starting_at(|correction| matches!(correction, Correction::Set { value, .. } if value == present))
    }

    /// A short list needs no search, and its items are picked by their digits.
    fn into_menu(mut self, open: &OpenWork, title: &str, present: &str) -> Picker<Correction> {
        self.items = self.items.into_iter().zip(1..).map(|(item, digit)| item.with_digit(digit)).collect();
        self.into_picker(open, title, present).without_search()
    }
}

pub fn for_job(open: &OpenWork) -> Picker<Correction> {
    let mut corrections = Corrections::new(JOB_SETTING, "The job", "What is to be decided?");
    for job in JOBS {
        corrections.offer(job.name(), capitalised(job.name()), job_purpose(job));
    }
    corrections.into_menu(open, "The job", open.reading.survey.job.map_or("", |job| job.name()))
}

pub fn for_table(open: &OpenWork, table: &TableNote) -> Picker<Correction> {
    let mut corrections = Corrections::new(&table.use_setting, &table.name, "What does this table hold?");
    for (word, table_use) in TableUse::WORDS {
        corrections.offer(word, capitalised(word), table_contents(table_use));
    }
    corrections.into_menu(open, &table.name, table.table_use.map_or("", TableUse::name))
}

pub fn for_header(open: &OpenWork, table: &TableNote) -> Picker<Correction> {
    let subject = format!("Headers of {}", table.name);
    let mut corrections =
        Corrections::new(&table.header_setting, &subject, "Which row has the names of the columns?");
    for row in 1..=HEADER_ROWS_OFFERED {
        corrections.offer(row.to_string(), format!("Row {row}"), "");
    }
    corrections.offer_typing("Another row…");
    corrections.offer("none", "None", "the first row is data too");
    corrections.offer("left", "The first column", "the table lies on its side: a column per student");

    let present = match header_position(open, table) {
        HeaderPosition::Row(row) => row.to_string(),
        HeaderPosition::None => "none".into(),
        HeaderPosition::Left => "left".into(),
    };
    corrections.into_menu(open, &subject, &present)
}

pub fn for_setting(open: &OpenWork, setting: &GuidedSetting) -> Picker<Correction> {
    let mut corrections = Corrections::new(setting.name, setting.label, setting.question);
    for &(value, words) in setting.values {
        corrections.offer(value, words, "");
    }
    if !setting.typing_advice.is_empty() {
        corrections.offer_typing("Type an answer…");
    }
    let present = open.settings.written.get(setting.name).map(|written| value_text(written));
    corrections.into_menu(open, setting.label, &present.unwrap_or_default())
}
