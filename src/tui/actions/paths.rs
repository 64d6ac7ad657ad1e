//! Paths as the user types them, and as the app shows them.

use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::workspace::store::ListedWork;

/// As a shell would read it: `~` is the home folder, and the quotes of a drag and drop are left out.
pub fn typed_path(text: &str) -> PathBuf {
    let text = without_quotes(text);
    let below_home = if text == "~" { Some("") } else { text.strip_prefix("~/") };
    match (below_home, std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => text.into(),
    }
}

fn without_quotes(text: &str) -> &str {
    let unquoted = ['"', '\''].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote));
    unquoted.unwrap_or(text)
}

pub fn existing_path(text: &str) -> Result<PathBuf> {
    let path = typed_path(text);
    if path.exists() {
        Ok(path)
    } else {
        Err(Error::input(format!("There is no file or folder \"{text}\".")))
    }
}

/// A demo's files lie in the config directory.
pub fn is_demo(path: &Path, config_dir: &Path) -> bool {
    config_dir.canonicalize().is_ok_and(|config_dir| path.starts_with(config_dir))
}

/// Saved work is named by the end of its first path, which says the most.
pub fn saved_work_name(work: &ListedWork, config_dir: &Path) -> String {
    let Some((path, other_paths)) = work.about.paths.split_first() else { return work.id.clone() };
    let shown_parts = if is_demo(path, config_dir) { 1 } else { 2 };
    let end: PathBuf = path.iter().skip(path.iter().count().saturating_sub(shown_parts)).collect();
    match other_paths.len() {
        0 => end.display().to_string(),
        more => format!("{} and {more} more", end.display()),
    }
}

/// Over SSH, the command that copies a file or folder to the user's own computer.
pub fn fetch_command(path: &Path, variable: impl Fn(&str) -> Option<String>) -> Option<String> {
    let connection = variable("SSH_CONNECTION")?;
    let [_, _, address, port] = connection.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    let host = if address.contains(':') { format!("[{address}]") } else { address.into() };
    let user = variable("USER").or_else(|| variable("LOGNAME")).map(|user| user + "@").unwrap_or_default();
    let remote = format!("{user}{host}:{}", path.canonicalize().ok()?.display());

    let is_plain = remote.chars().all(|letter| letter.is_alphanumeric() || "@:/._-".contains(letter));
    let quoted = if is_plain { remote } else { format!("'{}'", remote.replace('\'', r"'\''")) };
    let recursive = if path.is_dir() { "-r " } else { "" };
    let port = if port == "22" { String::new() } else { format!("-P {port} ") };
    Some(format!("scp {recursive}{port}{quoted} ."))
}
