//! The files of a random input, as lines of CSV.

use super::random::Random;
use crate::support::TestFolder;

/// Each file's name and lines, the header first.
pub type Files = Vec<(&'static str, Vec<String>)>;

pub fn folder_with(files: &Files) -> TestFolder {
    TestFolder::with(&Vec::from_iter(files.iter().map(|(name, lines)| (*name, lines.join("\n")))))
}

/// The same files, with the rows below each header in another order.
pub fn shuffled(files: &Files, random: &mut Random) -> Files {
    let mut files = files.clone();
    for (_, lines) in &mut files {
        random.shuffle(&mut lines[1..]);
    }
    files
}

/// The cell for a count, which is blank if there is none.
pub fn cell(count: Option<usize>) -> String {
    count.map(|count| count.to_string()).unwrap_or_default()
}

/// The cells, followed by as many blank ones as make `width` in all.
pub fn padded(cells: &[&str], width: usize) -> String {
    let mut cells = cells.to_vec();
    cells.resize(width, "");
    cells.join(",")
}
