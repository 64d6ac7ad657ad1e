//! The page of columns: the job, each table with its columns, and what holds for all the files.

use super::words::{GUIDED_SETTINGS, GuidedSetting, job_purpose, role_title};
use crate::base::text::{capitalised, count};
use crate::input::{ColumnNote, Reason, Role, TableNote};
use crate::report::Tone;
use crate::settings::{HeaderPosition, Job, TableUse, value_text};
use crate::tui::state::OpenWork;

/// What Enter changes on a row.
#[derive(Clone, Copy)]
pub enum RowTarget<'a> {
    Job,
    Table(&'a TableNote),
    Header(&'a TableNote),
    Column(&'a TableNote, &'a ColumnNote),
    Setting(&'static GuidedSetting),
}

pub struct GuideRow<'a> {
    pub target: RowTarget<'a>,
    pub label: String,
    /// What it is read as.
    pub value: String,
    pub value_tone: Tone,
    /// A column's first values, or a remark.
    pub note: String,
    /// Shown below the rows while the cursor is here.
    pub help: String,
    /// Whether a blank line stands before it.
    pub starts_section: bool,
}

impl GuideRow<'_> {
    pub fn is_within_table(&self) -> bool {
        matches!(self.target, RowTarget::Header(_) | RowTarget::Column(..))
    }
}

pub fn guide_rows(open: &OpenWork) -> Vec<GuideRow<'_>> {
    let survey = &open.reading.survey;
    let mut rows = vec![job_row(survey.job)];
    for table in &survey.tables {
        rows.push(table_row(table));
        if table.table_use != Some(TableUse::Skip) && !table.columns.is_empty() {
            rows.push(header_row(open, table));
            rows.extend(table.columns.iter().map(|column| column_row(table, column)));
        }
    }

    let settings = GUIDED_SETTINGS.iter().filter(|setting| is_of_use(open, setting));
    for (position, setting) in settings.enumerate() {
        rows.push(GuideRow { starts_section: position == 0, ..setting_row(open, setting) });
    }
    rows
}

fn job_row(job: Option<Job>) -> GuideRow<'static> {
    let purpose = job.map_or("the files do not say yet", job_purpose);
    GuideRow {
        target: RowTarget::Job,
        label: "The job".into(),
        value: job.map_or("Not known".into(), |job| capitalised(job.name())),
        value_tone: Tone::Accent,
        note: String::new(),
        help: format!("{}. Enter switches between projects, exchange and groups.", capitalised(purpose)),
        starts_section: false,
    }
}

fn table_row(table: &TableNote) -> GuideRow<'_> {
    let size = if table.format.is_empty() { String::new() } else { count(table.rows, "row") };
    // The kind of a table that is not in use is such as "passed over: notes".
    let (value, value_tone, note) = match table.kind.split_once(": ") {
        Some((_, why)) if size.is_empty() => ("Left out".into(), Tone::Quiet, why.into()),
        Some(("not used", kind)) => {
            (format!("{}?", capitalised(kind)), Tone::Plain, format!("not in use; {size}"))
        }
        Some((_, "not recognised")) => ("Not recognised".into(), Tone::Plain, size),
        Some((_, why)) => ("Left out".into(), Tone::Quiet, format!("{why}; {size}")),
        None => (capitalised(&table.kind), Tone::Accent, size),
    };
    let format = if table.format.is_empty() { String::new() } else { format!(" ({})", table.format) };
    GuideRow {
        target: RowTarget::Table(table),
        label: table.name.clone(),
        value,
        value_tone,
        note,
        help: format!("{}{format}. Enter says what this table holds, or leaves it out.", table.name),
        starts_section: true,
    }
}

fn header_row<'a>(open: &OpenWork, table: &'a TableNote) -> GuideRow<'a> {
    let value = match header_position(open, table) {
        HeaderPosition::Row(row) => format!("In row {row}"),
        HeaderPosition::None => "None".into(),
        HeaderPosition::Left => "In the first column".into(),
    };
    GuideRow {
        target: RowTarget::Header(table),
        label: "(headers)".into(),
        value,
        value_tone: Tone::Plain,
        note: String::new(),
        help: "Where the names of the columns stand. Enter picks another row, or none.".into(),
        starts_section: false,
    }
}

pub fn header_position(open: &OpenWork, table: &TableNote) -> HeaderPosition {
    let written = open.settings.written.get(&table.header_setting);
    if written.is_some_and(|written| value_text(written) == "left") {
        return HeaderPosition::Left;
    }
    table.header_row.map_or(HeaderPosition::None, HeaderPosition::Row)
}

fn column_row<'a>(table: &'a TableNote, column: &'a ColumnNote) -> GuideRow<'a> {
    let has_no_reason = column.role == Role::Other && column.reason != Reason::Given;
    let reason = if has_no_reason { String::new() } else { format!(" ({})", column.reason.description()) };
    GuideRow {
        target: RowTarget::Column(table, column),
        label: column.header.clone(),
        value: role_title(column.role, column.rank),
        value_tone: if column.role == Role::Other { Tone::Quiet } else { Tone::Accent },
        note: first_values(column),
        help: format!("Read as {}{reason}: \"{}\"", column.role.description(), column.header),
        starts_section: false,
    }
}

pub fn first_values(column: &ColumnNote) -> String {
    if column.sample.is_empty() { "(empty)".into() } else { column.sample.join(" | ") }
}

/// A setting that has been given is always shown, so that it can be taken back.
fn is_of_use(open: &OpenWork, setting: &GuidedSetting) -> bool {
    let reading = &open.reading;
    let is_for_job = reading.survey.job.is_none_or(|job| setting.jobs.contains(&job));
    let is_needless =
        reading.input.as_ref().is_some_and(|input| input.needless_settings.contains(&setting.name));
    open.settings.given.contains(setting.name) || (is_for_job && !is_needless)
}

fn setting_row(open: &OpenWork, setting: &'static GuidedSetting) -> GuideRow<'static> {
    let written = open.settings.written.get(setting.name).map(|written| value_text(written));
    let (value, value_tone) = match &written {
        Some(value) => (setting.value_in_words(value).replace(['[', ']', '"'], ""), Tone::Accent),
        None => ("From the files".into(), Tone::Quiet),
    };
    GuideRow {
        target: RowTarget::Setting(setting),
        label: setting.label.into(),
        value,
        value_tone,
        note: String::new(),
        help: setting.question.into(),
        starts_section: false,
    }
}
