//! Splits text into rows and cells. Stricter about quotes than CSV libraries, which let an
//! unclosed one swallow the rows after it.

use std::borrow::Cow;

use super::limits::{
    Budget, Fault, MAX_CELL_CHARS, MAX_COLUMNS, MAX_ROWS, MAX_TEXT_BYTES, at_cell, is_too_long,
};
use super::{RawSheet, cell, separator};
use crate::base::encoding::Decoded;
use crate::base::error::Finding;
use crate::base::grid::Grid;

const MAX_QUOTE_FINDINGS: usize = 20;
const ENDS_CELL: u8 = 1;
const MAY_COMBINE: u8 = 2;

pub fn read(decoded: Decoded) -> Result<RawSheet, Fault> {
    let text = decoded.text.trim_start_matches('\u{FEFF}');
    if text.len() > MAX_TEXT_BYTES {
        return Err(Fault::Content);
    }
    let (separator, text) = match separator::declared(text) {
        Some((separator, rest)) => (Some(separator), rest),
        None => (separator::detect(text), text),
    };
    let mut parser = Parser::new(text, separator);
    let broken = match parser.rows() {
        Ok(()) => None,
        Err(Stop::Refused(fault)) => return Err(fault),
        Err(Stop::Unclosed { column }) => {
            parser.grid.discard_open_row();
            let message = "a quotation mark (\") opens this cell and is never closed properly. Open the file in \
                           a text editor, and remove the mark or add one at the end of the cell.";
            Some(at_cell(parser.row, column, Finding::new(message)))
        }
    };
    let format = format!("CSV, {}, {}", separator::name(separator), decoded.encoding);
    let findings = [decoded.findings, parser.findings].concat();
    Ok(RawSheet { grid: parser.grid, format, findings, broken, ..RawSheet::default() })
}

/// A spreadsheet that expects another separator puts each line of a CSV file in one cell, and saves it so.
pub fn split_lone_column(sheet: RawSheet) -> RawSheet {
    let lines = || (0..sheet.grid.len()).map(|row| sheet.grid.cell(row, 0));
    let header = lines().find(|line| !line.is_empty()).unwrap_or_default();
    let splits = |mark: char| header.contains(mark) && !header.contains(&format!("{mark} "));
    let is_lone = || (0..sheet.grid.len()).all(|row| sheet.grid.width(row) <= 1);
    let Some(mark) = [';', '\t', ','].into_iter().find(|&mark| splits(mark) && is_lone()) else {
        return sheet;
    };
    if lines().filter(|line| line.contains(mark)).count() * 2
        <= lines().filter(|line| !line.is_empty()).count()
    {
        return sheet;
    }
    let text = lines().collect::<Vec<_>>().join("\n");
    let mut parser = Parser::new(&text, Some(mark as u8));
    match parser.rows() {
        Ok(()) if parser.findings.is_empty() => RawSheet { grid: parser.grid, ..sheet },
        _ => sheet,
    }
}

enum Stop {
    Unclosed { column: usize },
    Refused(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Refused(fault)
    }
}

struct Parser<'a> {
    text: &'a str,
    /// For one column this is a byte that UTF-8 never holds.
    separator: u8,
    classes: [u8; 256],
    at: usize,
    row: usize,
    /// The last row with text in it, and its number of cells.
    previous: Option<(&'a str, usize)>,
    multi_line_cells: Vec<(usize, &'a str)>,
    budget: Budget,
    grid: Grid,
    findings: Vec<Finding>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, separator: Option<u8>) -> Self {
        let separator = separator.unwrap_or(0xFF);
        let mut classes = [0; 256];
        classes[usize::from(cell::FIRST_COMBINING_BYTE)..].fill(MAY_COMBINE);
        [separator, b'\n', b'\r'].into_iter().for_each(|byte| classes[usize::from(byte)] = ENDS_CELL);
        Self {
            text,
            separator,
            classes,
            at: 0,
            row: 0,
            previous: None,
            multi_line_cells: Vec::new(),
            budget: Budget::default(),
            grid: Grid::with_text_capacity(text.len()),
            findings: Vec::new(),
        }
    }

    fn rows(&mut self) -> Result<(), Stop> {
        while self.at < self.text.len() {
            if self.row == MAX_ROWS {
                return Err(Fault::Rows.into());
            }
            self.skip_code_fence();
            self.cells()?;
            self.at += if self.text.as_bytes()[self.at..].starts_with(b"\r\n") { 2 } else { 1 };
            self.row += 1;
        }
        Ok(())
    }

    /// The fence stays as an empty row, so that row numbers match the file.
    fn skip_code_fence(&mut self) {
        if let Some(rest) = self.text[self.at..].strip_prefix("```") {
            let rest =
                rest.trim_start_matches(|letter: char| letter.is_ascii_alphabetic() || "` ".contains(letter));
            if rest.is_empty() || rest.starts_with(['\r', '\n']) {
                self.at = self.text.len() - rest.len();
            }
        }
    }

    fn cells(&mut self) -> Result<(), Stop> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        let (mut column, mut stored) = (0, 0);
        loop {
            let (end, classes) = self.unquoted_end(self.at);
            let raw = &self.text[self.at..end];
            if classes & MAY_COMBINE == 0 && is_plain(raw.as_bytes()) {
                self.at = end;
                self.store(raw, column, &mut stored)?;
            } else if !raw.is_empty() {
                let content = self.unquote(end, column)?;
                if content.len() > 16 * MAX_CELL_CHARS {
                    return Err(Fault::LongCell { row: self.row, column }.into());
                }
                self.store(&cell::clean(cell::unwrapped(&content)), column, &mut stored)?;
            }
            let separators = bytes[self.at..].iter().take_while(|&&byte| byte == self.separator).count();
            if separators == 0 {
                break;
            }
            self.at += separators;
            column += separators;
            if column >= MAX_COLUMNS {
                return Err(Fault::Columns { row: self.row }.into());
            }
        }
        if !self.multi_line_cells.is_empty() {
            self.report_swallowed_rows(column + 1);
        }
        if stored > 0 {
            self.budget.spend(stored, 0)?;
            self.grid.end_row();
            self.previous = Some((&self.text[start..self.at], column + 1));
        }
        Ok(())
    }

    #[inline(always)]
    fn unquoted_end(&self, start: usize) -> (usize, u8) {
        let mut seen = 0;
        let length = self.text.as_bytes()[start..].iter().position(|&byte| {
            seen |= self.classes[usize::from(byte)];
            seen & ENDS_CELL != 0
        });
        (length.map_or(self.text.len(), |length| start + length), seen)
    }

    /// Blank cells and rows are stored only once text follows them.
    #[inline(always)]
    fn store(&mut self, cell: &str, column: usize, stored: &mut usize) -> Result<(), Stop> {
        if is_too_long(cell) {
            return Err(Fault::LongCell { row: self.row, column }.into());
        }
        if !cell.is_empty() {
            if *stored == 0 && self.grid.len() < self.row {
                self.grid.end_rows_until(self.row);
            }
            if *stored < column {
                self.grid.push_blank_cells(column - *stored);
            }
            self.grid.push_cell(cell);
            *stored = column + 1;
        }
        Ok(())
    }

    /// Takes the cell that would stop at `end` if it had no quotes.
    fn unquote(&mut self, end: usize, column: usize) -> Result<Cow<'a, str>, Stop> {
        let (text, bytes) = (self.text, self.text.as_bytes());
        let raw = &text[self.at..end];
        let Some(inside) = raw.trim_start_matches([' ', '\t', '\u{A0}', '\u{FEFF}']).strip_prefix('"') else {
            self.at = end;
            return Ok(Cow::Borrowed(raw));
        };
        let start = end - inside.len();
        let (mut close, mut doubled) = (start, 0);
        loop {
            close += memchr::memchr(b'"', &bytes[close..]).ok_or(Stop::Unclosed { column })?;
            if bytes.get(close + 1) != Some(&b'"') {
                break;
            }
            (close, doubled) = (close + 2, doubled + 1);
            if doubled > 16 * MAX_CELL_CHARS {
                return Err(Fault::LongCell { row: self.row, column }.into());
            }
        }
        let (after, _) = self.unquoted_end(close + 1);
        if after > close + 1 && !text[close + 1..after].chars().all(cell::is_padding) {
            // Quotes that pair up within the cell are part of its text, as in `"Big" data`.
            let paired = close < end && raw.bytes().filter(|&byte| byte == b'"').count() % 2 == 0;
            self.at = end;
            return if paired { Ok(Cow::Borrowed(raw)) } else { Err(Stop::Unclosed { column }) };
        }
        self.at = after;
        let mut content = Cow::Borrowed(&text[start..close]);
        if close > end && memchr::memchr2(b'\n', b'\r', content.as_bytes()).is_some() {
            self.multi_line_cells.push((column, &text[start..close]));
        }
        if doubled > 0 && content.len() <= 16 * MAX_CELL_CHARS {
            content = Cow::Owned(content.replace("\"\"", "\""));
        }
        Ok(content)
    }

    /// Two stray quotes make a valid cell, so only its likeness to rows can give them away.
    fn report_swallowed_rows(&mut self, width: usize) {
        let (above, usual_width) = self.previous.unwrap_or(("", width));
        let separator = self.separator;
        let count = |text: &str, spaced: bool| {
            let after = memchr::memchr_iter(separator, text.as_bytes()).map(|at| text.as_bytes().get(at + 1));
            after.filter(|next| spaced || *next != Some(&b' ')).count()
        };
        let spaced = usual_width > 1 && count(above, false) == 0 && !above.is_empty();
        for (column, content) in self.multi_line_cells.drain(..) {
            let separators = count(content, spaced);
            let suspect = separators + 1 >= usual_width.max(width) || separators > 0 && width != usual_width;
            if suspect && self.findings.len() < MAX_QUOTE_FINDINGS {
                let lines = content.split(['\r', '\n']).filter(|line| !line.is_empty()).count();
                let message = format!(
                    "this cell is in quotation marks and holds {lines} lines that look like rows. If they are \
                     rows, they were not read: remove the marks (\") in a text editor."
                );
                self.findings.push(at_cell(self.row, column, Finding::new(message)));
            }
        }
    }
}

/// Whether there is surely nothing to trim, unquote or unescape.
#[inline(always)]
fn is_plain(cell: &[u8]) -> bool {
    matches!((cell.first(), cell.last()), (Some(b'('..=b'~'), Some(b'!' | b'#'..=b'~')))
}
