//! What can be exported, and to which paths.

use std::path::{Path, PathBuf};

use super::platforms::Platform;
use crate::base::error::{Error, Result};
use crate::input::{Input, JobTables};
use crate::jobs::Part;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExportContent {
    Result,
    /// Who has moved since the result was published.
    Changes,
    /// In groups, the round that was accepted last.
    Accepted,
    /// In groups, all past rounds.
    History,
    Edits,
    /// The seats that are left, for a second round.
    FreeSeats,
    Letters,
    Nominations,
    /// In groups, the first planned round as a learning platform imports it.
    For(Platform),
}

/// What to export, about whom, and where to.
#[derive(Clone, Debug)]
pub struct ExportOrder {
    pub content: ExportContent,
    pub path: PathBuf,
    pub part: Part,
    /// The column for each of whose values there is to be a file.
    pub split: Option<String>,
    /// The office's own text for letters.
    pub template: Option<PathBuf>,
}

impl ExportOrder {
    /// About everyone.
    pub fn new(content: ExportContent, path: impl Into<PathBuf>) -> Self {
        Self { content, path: path.into(), part: Part::default(), split: None, template: None }
    }

    /// Whether the path is that of a folder, which gets several files.
    pub fn is_to_folder(&self) -> bool {
        let names_table = has_ending(&self.path, "csv") || has_ending(&self.path, "xlsx");
        match self.content {
            ExportContent::Nominations => true,
            ExportContent::Letters => !names_table,
            _ => self.split.is_some() && !names_table,
        }
    }

    /// Fails if the export cannot go to its path, or must not. It can be asked before there is a result.
    pub fn check(&self, input: &Input) -> Result<()> {
        let objection = if self.is_to_folder() {
            objection_to_folder(input, self.content, &self.path)
        } else {
            objection(input, self.content, &self.path)
        };
        objection.map_or(Ok(()), |objection| Err(Error::about_path(&self.path, objection)))
    }
}

fn objection_to_folder(input: &Input, content: ExportContent, folder: &Path) -> Option<String> {
    let names_file = ["csv", "xlsx", "eml"].iter().any(|ending| has_ending(folder, ending));
    let objection = if folder.is_file() || (names_file && !folder.is_dir()) {
        "this must be a folder, as there is a file for each. Choose another name."
    } else if is_in_missing_folder(folder) {
        "cannot be made: the folder above it does not exist. Make that, or choose another."
    } else if content == ExportContent::Nominations && is_beside_input(input, &folder.join("list.xlsx")) {
        "beside the input, these lists would be read as input. Choose a folder of their own."
    } else {
        return None;
    };
    Some(objection.into())
}

impl ExportContent {
    /// The endings that the file's name may have, the usual one first.
    fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Edits => &["json"],
            Self::For(_) => &["csv"],
            _ => &["xlsx", "csv"],
        }
    }
}

fn objection(input: &Input, content: ExportContent, path: &Path) -> Option<String> {
    if is_input_file(input, path) {
        return Some(
            "this is one of the input files, and they are never overwritten. Choose another name.".into(),
        );
    }
    if content == ExportContent::History && has_history(input) && is_beside_input(input, path) {
        return Some(
            "beside the input this would be a second history. Write it elsewhere; it can then replace the first."
                .into(),
        );
    }

    let endings = content.endings();
    if path.is_dir() {
        return Some(format!("this is a folder. Add a file name, such as result.{}.", endings[0]));
    }
    if !endings.iter().any(|ending| has_ending(path, ending)) {
        return Some(format!("the name must end in .{}.", endings.join(" or .")));
    }
    if is_in_missing_folder(path) {
        return Some(
            "cannot be written: its folder does not exist. Make the folder, or choose another.".into(),
        );
    }
    None
}

pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending))
}

pub fn is_input_file(input: &Input, path: &Path) -> bool {
    path.canonicalize().is_ok_and(|target| input.files.iter().any(|file| file.path == target))
}

fn has_history(input: &Input) -> bool {
    matches!(&input.tables, JobTables::Groups(roster) if !roster.history.is_empty())
}

fn is_beside_input(input: &Input, path: &Path) -> bool {
    // The dot gives a bare file name a folder.
    let folder = Path::new(".").join(path).parent().and_then(|folder| folder.canonicalize().ok());
    input.files.iter().any(|file| file.path.parent() == folder.as_deref())
}

fn is_in_missing_folder(path: &Path) -> bool {
    path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
}
