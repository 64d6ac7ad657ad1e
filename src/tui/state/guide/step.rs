//! What is to be settled next: a question, a problem with the files, or the confirmation.

use super::{confirmation, off_list};
use crate::base::error::{Error, Finding};
use crate::base::question::{Answer, Question};
use crate::base::text::{capitalised, count};
use crate::input::Input;
use crate::report::Tone;
use crate::settings::TableUse;
use crate::settings::keys::Action;
use crate::tui::state::{AppState, OpenWork};

#[derive(Clone, Copy, PartialEq)]
pub enum StepKind {
    Question,
    Problem,
    Confirmation,
}

pub struct GuideStep {
    pub kind: StepKind,
    /// The gist, which the page of columns shows too.
    pub headline: String,
    pub paragraphs: Vec<StepParagraph>,
    pub options: Vec<StepOption>,
}

pub struct StepParagraph {
    pub text: String,
    pub tone: Tone,
    /// Such a paragraph is indented, and is cut if it is long.
    pub is_detail: bool,
}

pub struct StepOption {
    pub label: String,
    pub effect: OptionEffect,
}

pub enum OptionEffect {
    Answer(Answer),
    /// Asks for the value of the setting with this name.
    TypeValue(String),
    ShowColumns,
    ShowResult,
    SaveAnswers,
    OpenOtherFiles,
    Perform(Action),
}

impl GuideStep {
    fn new(kind: StepKind, headline: impl Into<String>) -> Self {
        Self { kind, headline: headline.into(), paragraphs: Vec::new(), options: Vec::new() }
    }

    fn say(&mut self, text: impl Into<String>, tone: Tone) {
        self.paragraphs.push(StepParagraph { text: text.into(), tone, is_detail: false });
    }

    fn offer(&mut self, label: impl Into<String>, effect: OptionEffect) {
        self.options.push(StepOption { label: label.into(), effect });
    }

    fn offer_answer(&mut self, answer: Answer) {
        self.offer(answer.label.clone(), OptionEffect::Answer(answer));
    }
}

pub fn next_step(state: &AppState, open: &OpenWork) -> GuideStep {
    match (&open.reading.problem, &open.reading.input) {
        (Some(Error::Unclear(cause, _)), _) if is_about_damage(open, cause) => {
            problem_step(state, open, cause)
        }
        (Some(Error::Unclear(cause, question)), _) => question_step(&sentence(open, cause), question),
        (Some(Error::Input(cause)), _) => problem_step(state, open, cause),
        (Some(error), _) => problem_step(state, open, &Finding::new(error.to_string())),
        (None, None) => problem_step(state, open, &Finding::new("Reading was cancelled.")),
        (None, Some(input)) if off_list::is_unsettled(open, input) => {
            question_step(off_list::CAUSE, &off_list::question())
        }
        (None, Some(input)) => {
            let mut step = GuideStep::new(StepKind::Confirmation, confirmation::totals(input));
            add_confirmation(&mut step, open, input);
            step
        }
    }
}

/// Mending the file then comes first, before the reader's offer to go on without it.
fn is_about_damage(open: &OpenWork, cause: &Finding) -> bool {
    let tables = &open.reading.survey.tables;
    tables.len() > 1
        && tables.iter().any(|table| table.format.is_empty() && Some(&table.name) == cause.file.as_ref())
}

fn sentence(open: &OpenWork, cause: &Finding) -> String {
    let tables = &open.reading.survey.tables;
    match cause.location().as_str() {
        "" if tables.iter().any(|table| cause.message.starts_with(&table.name)) => cause.message.clone(),
        "" => capitalised(&cause.message),
        location => format!("In {location}: {}", cause.message),
    }
}

fn question_step(cause: &str, question: &Question) -> GuideStep {
    let mut step = GuideStep::new(StepKind::Question, &question.text);
    step.say(cause, Tone::Plain);
    for answer in &question.answers {
        step.offer_answer(answer.clone());
    }
    // Typing a value stands with the values that are offered, before any answer of another kind.
    if let Some(setting) = &question.open_setting {
        let gives_value = |answer: &Answer| answer.set.iter().any(|set| set.name == *setting);
        let position =
            question.answers.iter().rposition(gives_value).map_or(step.options.len(), |last| last + 1);
        let effect = OptionEffect::TypeValue(setting.clone());
        step.options.insert(position, StepOption { label: "Type another answer…".into(), effect });
    }
    step.offer("None of these: show me the columns", OptionEffect::ShowColumns);
    step
}

fn problem_step(state: &AppState, open: &OpenWork, cause: &Finding) -> GuideStep {
    let mut step = GuideStep::new(StepKind::Problem, sentence(open, cause));
    let tables = &open.reading.survey.tables;

    let advice = if open.reading.problem.is_some() { ", once you have mended them" } else { "" };
    step.offer(format!("Read the files again{advice}"), OptionEffect::Perform(Action::Reload));
    if tables.iter().any(|table| !table.columns.is_empty()) {
        step.offer("See how the columns were read, and correct them", OptionEffect::ShowColumns);
    }
    if let Some(table) = tables.iter().find(|table| Some(&table.name) == cause.file.as_ref())
        && tables.len() > 1
    {
        let label = format!("Go on without {}", table.name);
        step.offer_answer(Answer::setting(label, &table.use_setting, TableUse::Skip.name()));
    }
    if let Some(label) = open.work().step_to_undo() {
        step.offer(format!("Undo the last change ({label})"), OptionEffect::Perform(Action::Undo));
    }
    if open.current.is_some() {
        step.offer("Back to the last result", OptionEffect::ShowResult);
    } else if state.has_start_screen() {
        step.offer("Open other files", OptionEffect::OpenOtherFiles);
    }
    step.offer("Quit", OptionEffect::Perform(Action::Quit));
    step
}

fn add_confirmation(step: &mut GuideStep, open: &OpenWork, input: &Input) {
    if let Some(problem) = &open.problem {
        step.say(problem.to_string(), Tone::Warning);
    }
    for doubt in confirmation::doubts(input) {
        step.say(doubt, Tone::Warning);
    }
    if !input.findings.is_empty() {
        let remarks = count(input.findings.len(), "remark");
        step.say(format!("The result's Checks tab has {remarks} on the files."), Tone::Plain);
    }
    step.say("", Tone::Plain);
    for example in confirmation::examples(input) {
        step.say(example.student, Tone::Accent);
        step.paragraphs.push(StepParagraph { text: example.understood, tone: Tone::Plain, is_detail: true });
    }

    step.offer("That is right: go on to the result", OptionEffect::ShowResult);
    step.offer("Something is wrong: back to the columns", OptionEffect::ShowColumns);
    step.offer(
        "Save the answers for next year, as matchdesk.toml beside the files",
        OptionEffect::SaveAnswers,
    );
}
