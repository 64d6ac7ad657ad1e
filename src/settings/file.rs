//! A settings file: reading it, parsing its TOML, and finding the row that an error is about.

use std::io::{self, ErrorKind};
use std::path::Path;

use toml::Table;

use crate::base::error::{Error, Finding, Result};

const MAX_FILE_BYTES: u64 = 16 << 20;
/// The no-break and wide spaces that text brings along when it is pasted from a document.
const UNUSUAL_SPACES: [char; 3] = ['\u{a0}', '\u{202f}', '\u{3000}'];
const MARKDOWN_FENCE: &str = "```";

/// The text of a settings file, in whatever encoding it was saved. `name` is what an error calls the file.
pub fn read_text(name: &str, path: &Path) -> Result<String> {
    let size = std::fs::metadata(path).map_err(|error| unreadable(name, &remedy(&error)))?.len();
    if size > MAX_FILE_BYTES {
        return Err(unreadable(name, "the file is larger than 16 MB. Is it the right one?"));
    }

    let bytes = std::fs::read(path).map_err(|error| unreadable(name, &remedy(&error)))?;
    if bytes.is_empty() {
        return Ok(String::new());
    }
    Ok(crate::base::encoding::decode(name, bytes, None)?.text)
}

fn unreadable(name: &str, why: &str) -> Error {
    Finding::in_file(name, format!("cannot read these settings: {why}")).into()
}

fn remedy(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file. Check the name.".into(),
        ErrorKind::IsADirectory => "this is a folder. Name the .toml file in it.".into(),
        kind => format!("{kind}. Check that you may read the file."),
    }
}

/// The text of a settings file, cleared of what pasting leaves in it. Every row keeps its number.
pub struct SettingsFile<'a> {
    name: &'a str,
    text: String,
}

impl<'a> SettingsFile<'a> {
    pub fn new(name: &'a str, text: &str) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n").replace(UNUSUAL_SPACES, " ");
        let lines: Vec<&str> =
            text.lines().map(|line| if line.starts_with(MARKDOWN_FENCE) { "" } else { line }).collect();
        Self { name, text: lines.join("\n") }
    }

    pub fn parse(&self) -> Result<Table> {
        self.text.parse().map_err(|error: toml::de::Error| {
            let row = error.span().map(|span| self.row_of_byte(span.start));
            let remedy = "Write each setting as name = value, with text in straight quotes.";
            self.error(row, format!("{}. {remedy}", error.message()))
        })
    }

    /// An error that points to the row where a setting stands.
    pub fn error_about(&self, setting: &str, message: String) -> Error {
        self.error(self.row_of_setting(setting), message)
    }

    fn error(&self, row: Option<usize>, message: String) -> Error {
        Finding { row, ..Finding::in_file(self.name, message) }.into()
    }

    fn row_of_byte(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    fn row_of_setting(&self, setting: &str) -> Option<usize> {
        let section = setting.split('.').next().unwrap_or_default();
        let key = setting.rsplit('.').next().unwrap_or_default();
        let lines: Vec<&str> =
            self.text.split('\n').map(|line| line.trim_start_matches([' ', '\t', '"', '['])).collect();

        // The same key may stand in an earlier section.
        let section_start = lines.iter().position(|line| line.starts_with(section)).unwrap_or(0);
        let within_section = lines[section_start..]
            .iter()
            .position(|line| line.starts_with(key) || line.starts_with(setting))?;
        Some(section_start + within_section + 1)
    }
}
