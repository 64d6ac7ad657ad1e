//! What can be exported, and to which paths.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::input::{Input, JobTables};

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
}

impl ExportContent {
    /// The endings that the file's name may have, the usual one first.
    fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Edits => &["json"],
            _ => &["xlsx", "csv"],
        }
    }
}

/// Fails if the export cannot go to this path, or must not. It can be asked before there is a result.
pub fn check_target(input: &Input, content: ExportContent, path: &Path) -> Result<()> {
    match objection(input, content, path) {
        Some(objection) => Err(Error::about_path(path, objection)),
        None => Ok(()),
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

fn is_input_file(input: &Input, path: &Path) -> bool {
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
