//! Makes a sheet of a text, by whatever separates its cells.

use std::sync::Arc;

use super::{parser, separator, spaces};
use crate::base::encoding::Decoded;
use crate::base::grid::Grid;
use crate::input::formats::limits::MAX_CONTENT_BYTES;
use crate::input::formats::raw_sheet::{CellFacts, RawSheet};
use crate::input::formats::refusal::FileRefusal;

pub fn read(file_name: &str, decoded: Decoded) -> Result<RawSheet, FileRefusal> {
    let text = decoded.text.trim_start_matches('\u{FEFF}');
    if text.len() > MAX_CONTENT_BYTES {
        return Err(FileRefusal::TooMuchContent);
    }

    let is_plain_text = file_name.to_ascii_lowercase().ends_with(".txt");
    let text = &*if is_plain_text { spaces::without_comments(text) } else { text.into() };
    let (separator, text) = match separator::declared(text) {
        Some((separator, rest)) => (Some(separator), rest),
        None => (separator::detect(text), text),
    };
    let with_colons_replaced =
        separator.and_then(|separator| replace_colons_after_names(text, separator.into()));
    let text = with_colons_replaced.as_deref().unwrap_or(text);
    let mut sheet = parser::parse(text, separator)?;
    let mut separator_name = separator::name(separator);

    let may_have_spaces = separator.is_none() && is_plain_text;
    if may_have_spaces
        && is_sound(&sheet)
        && let Some(grid) = spaces::split(text)?
    {
        sheet.grid = grid;
        separator_name = "spaces".into();
    }

    sheet.format = format!("CSV, {separator_name}, {}", decoded.encoding);
    sheet.findings = [decoded.findings, sheet.findings].concat();
    Ok(sheet)
}

/// Where every line is like "Ann: Robots, Ferns", the colon separates cells too. Comments are blanked.
fn replace_colons_after_names(text: &str, separator: char) -> Option<String> {
    let mut replaced = String::new();
    for line in text.lines() {
        if !line.trim().is_empty() && !line.starts_with("# ") {
            let (name, list) = line.split_once(": ").or_else(|| Some((line.strip_suffix(':')?, "")))?;
            if name.contains([separator, '"', '\r']) {
                return None;
            }
            replaced.push_str(name);
            replaced.push(separator);
            replaced.push_str(list);
        }
        replaced.push('\n');
    }
    replaced.contains(separator).then_some(replaced)
}

/// Whether the parser found nothing wrong with the quotes.
fn is_sound(parsed: &RawSheet) -> bool {
    parsed.broken.is_none() && parsed.findings.is_empty()
}

/// A spreadsheet that expects another separator puts each line of a CSV file in one cell, and saves it
/// so. This splits such a sheet, and returns any other as it is.
pub fn split_lone_column(sheet: RawSheet) -> RawSheet {
    let Some(separator) = separator_within_cells(&sheet.grid) else {
        return sheet;
    };
    let text = first_cells(&sheet.grid).collect::<Vec<_>>().join("\n");
    let Some(parsed) = parser::parse(&text, Some(separator)).ok().filter(is_sound) else {
        return sheet;
    };

    // The columns are new, so only what is known of whole rows still holds.
    let mut facts = CellFacts::default();
    if parsed.grid.len() == sheet.grid.len() {
        facts.hidden_rows.clone_from(&sheet.facts.hidden_rows);
    }
    RawSheet { grid: parsed.grid, facts: Arc::new(facts), ..sheet }
}

/// The separator that the header and most other cells of a lone column hold.
fn separator_within_cells(grid: &Grid) -> Option<u8> {
    let filled = first_cells(grid).filter(|cell| !cell.is_empty());
    let header = filled.clone().next()?;
    let splits_header = |&mark: &char| header.contains(mark) && !header.contains(&format!("{mark} "));
    let mark = [';', '\t', ','].into_iter().find(splits_header)?;
    if (0..grid.len()).any(|row| grid.width(row) > 1) {
        return None;
    }

    let with_mark = filled.clone().filter(|cell| cell.contains(mark)).count();
    (with_mark * 2 > filled.count()).then_some(mark as u8)
}

fn first_cells(grid: &Grid) -> impl Iterator<Item = &str> + Clone {
    (0..grid.len()).map(|row| grid.cell(row, 0))
}
