//! Splits text into rows and cells at a separator. It is stricter about quotes than the `csv` crate,
//! which lets an unclosed one swallow the rows after it.

use std::borrow::Cow;

use crate::base::error::Finding;
use crate::base::grid::Grid;
use crate::input::formats::cell::{self, finding_at};
use crate::input::formats::limits::{ContentSize, MAX_CELL_CHARS, MAX_COLUMNS, MAX_ROWS, is_too_long};
use crate::input::formats::raw_sheet::RawSheet;
use crate::input::formats::refusal::FileRefusal;

const MAX_QUOTE_FINDINGS: usize = 20;
/// A cell this large is refused before any time goes into cleaning it.
const MAX_RAW_CELL_BYTES: usize = 16 * MAX_CELL_CHARS;
/// The separator of a table of one column: a byte that UTF-8 never holds.
const NO_SEPARATOR: u8 = 0xFF;

/// The bits of `CsvParser::byte_classes`.
const ENDS_CELL: u8 = 1;
const MAY_COMBINE: u8 = 2;

/// Gives a sheet its grid, its findings and its unclosed quote. Without a separator it has one column.
pub fn parse(text: &str, separator: Option<u8>) -> Result<RawSheet, FileRefusal> {
    let mut parser = CsvParser::new(text, separator.unwrap_or(NO_SEPARATOR));
    let broken = match parser.read_rows() {
        Ok(()) => None,
        Err(ParseFailure::Refused(refusal)) => return Err(refusal),
        Err(ParseFailure::UnclosedQuote { column }) => {
            parser.grid.discard_open_row();
            let message = "a quotation mark (\") opens this cell and is never closed properly. Open the \
                           file in a text editor, and remove the mark or add one at the end of the cell.";
            Some(finding_at(parser.row, column, message))
        }
    };
    Ok(RawSheet { grid: parser.grid, findings: parser.findings, broken, ..RawSheet::default() })
}

enum ParseFailure {
    UnclosedQuote { column: usize },
    Refused(FileRefusal),
}

impl From<FileRefusal> for ParseFailure {
    fn from(refusal: FileRefusal) -> Self {
        Self::Refused(refusal)
    }
}

/// A row as it stands in the file, and its number of cells.
#[derive(Clone, Copy)]
struct WrittenRow<'a> {
    text: &'a str,
    width: usize,
}

struct MultiLineCell<'a> {
    column: usize,
    text: &'a str,
}

struct CsvParser<'a> {
    text: &'a str,
    separator: u8,
    byte_classes: [u8; 256],
    /// The first byte of `text` that has not been read.
    offset: usize,
    row: usize,
    last_filled_row: Option<WrittenRow<'a>>,
    /// Those of the row that is being read.
    multi_line_cells: Vec<MultiLineCell<'a>>,
    size: ContentSize,
    grid: Grid,
    findings: Vec<Finding>,
}

impl<'a> CsvParser<'a> {
    fn new(text: &'a str, separator: u8) -> Self {
        let mut byte_classes = [0; 256];
        byte_classes[usize::from(cell::FIRST_COMBINING_BYTE)..].fill(MAY_COMBINE);
        for byte in [separator, b'\n', b'\r'] {
            byte_classes[usize::from(byte)] = ENDS_CELL;
        }
        Self {
            text,
            separator,
            byte_classes,
            offset: 0,
            row: 0,
            last_filled_row: None,
            multi_line_cells: Vec::new(),
            size: ContentSize::default(),
            grid: Grid::with_text_capacity(text.len()),
            findings: Vec::new(),
        }
    }

    fn read_rows(&mut self) -> Result<(), ParseFailure> {
        while self.offset < self.text.len() {
            if self.row == MAX_ROWS {
                return Err(FileRefusal::TooManyRows.into());
            }
            self.skip_code_fence();
            self.read_row()?;
            self.offset += if self.text.as_bytes()[self.offset..].starts_with(b"\r\n") { 2 } else { 1 };
            self.row += 1;
        }
        Ok(())
    }

    /// A table that was pasted from a chat may have a Markdown fence around it. The fence stays as an
    /// empty row, so that row numbers match the file.
    fn skip_code_fence(&mut self) {
        let Some(rest) = self.text[self.offset..].strip_prefix("```") else {
            return;
        };
        let rest =
            rest.trim_start_matches(|letter: char| letter.is_ascii_alphabetic() || "` ".contains(letter));
        if rest.is_empty() || rest.starts_with(['\r', '\n']) {
            self.offset = self.text.len() - rest.len();
        }
    }

    fn read_row(&mut self) -> Result<(), ParseFailure> {
        let start = self.offset;
        let mut column = 0;
        let mut stored_cells = 0;
        loop {
            self.read_cell(column, &mut stored_cells)?;

            let rest = &self.text.as_bytes()[self.offset..];
            let separators = rest.iter().take_while(|&&byte| byte == self.separator).count();
            if separators == 0 {
                break;
            }
            self.offset += separators;
            column += separators;
            if column >= MAX_COLUMNS {
                return Err(FileRefusal::TooManyColumns { row: self.row }.into());
            }
        }

        let width = column + 1;
        if !self.multi_line_cells.is_empty() {
            self.report_swallowed_rows(width);
        }
        if stored_cells > 0 {
            self.size.add_cells(stored_cells)?;
            self.grid.end_row();
            self.last_filled_row = Some(WrittenRow { text: &self.text[start..self.offset], width });
        }
        Ok(())
    }

    #[inline(always)]
    fn read_cell(&mut self, column: usize, stored_cells: &mut usize) -> Result<(), ParseFailure> {
        let (end, classes) = self.unquoted_end(self.offset);
        let raw = &self.text[self.offset..end];
        let is_composed = classes & MAY_COMBINE == 0;
        if is_composed && is_plain(raw.as_bytes()) {
            self.offset = end;
            return self.store(raw, column, stored_cells);
        }
        if raw.is_empty() {
            return Ok(());
        }
        if is_composed && let Some(content) = plain_within_quotes(raw) {
            self.offset = end;
            return self.store(content, column, stored_cells);
        }

        let content = self.unquote(end, column)?;
        if content.len() > MAX_RAW_CELL_BYTES {
            return Err(self.cell_too_long(column));
        }
        self.store(&cell::clean(cell::without_text_formula(&content)), column, stored_cells)
    }

    /// Where a cell from `start` ends if quotes are ignored, and the classes of the bytes on the way.
    #[inline(always)]
    fn unquoted_end(&self, start: usize) -> (usize, u8) {
        let mut classes = 0;
        let length = self.text.as_bytes()[start..].iter().position(|&byte| {
            classes |= self.byte_classes[usize::from(byte)];
            classes & ENDS_CELL != 0
        });
        (length.map_or(self.text.len(), |length| start + length), classes)
    }

    /// Blank cells and rows are stored only once text follows them.
    #[inline(always)]
    fn store(&mut self, cell: &str, column: usize, stored_cells: &mut usize) -> Result<(), ParseFailure> {
        if is_too_long(cell) {
            return Err(self.cell_too_long(column));
        }
        if cell.is_empty() {
            return Ok(());
        }
        if *stored_cells == 0 && self.grid.len() < self.row {
            self.grid.end_rows_until(self.row);
        }
        if *stored_cells < column {
            self.grid.push_blank_cells(column - *stored_cells);
        }
        self.grid.push_cell(cell);
        *stored_cells = column + 1;
        Ok(())
    }

    fn cell_too_long(&self, column: usize) -> ParseFailure {
        FileRefusal::CellTooLong { row: self.row, column }.into()
    }

    /// Reads past the cell that would stop at `end` if it had no quotes, and returns its content.
    fn unquote(&mut self, end: usize, column: usize) -> Result<Cow<'a, str>, ParseFailure> {
        let text = self.text;
        let raw = &text[self.offset..end];
        let Some(inside) = raw.trim_start_matches([' ', '\t', '\u{A0}', '\u{FEFF}']).strip_prefix('"') else {
            self.offset = end;
            return Ok(Cow::Borrowed(raw));
        };
        let start = end - inside.len();
        let (close, doubled_quotes) = self.closing_quote(start, column)?;

        let (after, _) = self.unquoted_end(close + 1);
        if after > close + 1 && !text[close + 1..after].chars().all(cell::is_padding) {
            // Quotes that pair up within the cell are part of its text, as in `"Big" data`.
            let are_paired = close < end && raw.bytes().filter(|&byte| byte == b'"').count() % 2 == 0;
            self.offset = end;
            return if are_paired {
                Ok(Cow::Borrowed(raw))
            } else {
                Err(ParseFailure::UnclosedQuote { column })
            };
        }

        self.offset = after;
        let content = &text[start..close];
        if close > end && memchr::memchr2(b'\n', b'\r', content.as_bytes()).is_some() {
            self.multi_line_cells.push(MultiLineCell { column, text: content });
        }
        if doubled_quotes > 0 && content.len() <= MAX_RAW_CELL_BYTES {
            return Ok(Cow::Owned(content.replace("\"\"", "\"")));
        }
        Ok(Cow::Borrowed(content))
    }

    /// The offset of the first lone quote from `start`, and the number of doubled ones before it.
    #[inline(always)]
    fn closing_quote(&self, start: usize, column: usize) -> Result<(usize, usize), ParseFailure> {
        let bytes = self.text.as_bytes();
        let mut close = start;
        for doubled_quotes in 0..=MAX_RAW_CELL_BYTES {
            close += memchr::memchr(b'"', &bytes[close..]).ok_or(ParseFailure::UnclosedQuote { column })?;
            if bytes.get(close + 1) != Some(&b'"') {
                return Ok((close, doubled_quotes));
            }
            close += 2;
        }
        Err(self.cell_too_long(column))
    }

    /// Two stray quotes make a valid cell, so only its likeness to rows can give them away.
    fn report_swallowed_rows(&mut self, width: usize) {
        let above = self.last_filled_row.unwrap_or(WrittenRow { text: "", width });
        // A separator before a space is punctuation, unless the file writes all its separators so.
        let file_has_spaces = above.width > 1
            && !above.text.is_empty()
            && count_separators(above.text, self.separator, false) == 0;

        for MultiLineCell { column, text } in self.multi_line_cells.drain(..) {
            let separators = count_separators(text, self.separator, file_has_spaces);
            let holds_a_row = separators + 1 >= above.width.max(width);
            let changes_the_width = separators > 0 && width != above.width;
            if (holds_a_row || changes_the_width) && self.findings.len() < MAX_QUOTE_FINDINGS {
                let lines = text.split(['\r', '\n']).filter(|line| !line.is_empty()).count();
                let message = format!(
                    "this cell is in quotation marks and holds {lines} lines that look like rows. If they \
                     are rows, they were not read: remove the marks (\") in a text editor."
                );
                self.findings.push(finding_at(self.row, column, message));
            }
        }
    }
}

fn count_separators(text: &str, separator: u8, also_before_spaces: bool) -> usize {
    let bytes = text.as_bytes();
    memchr::memchr_iter(separator, bytes)
        .filter(|at| also_before_spaces || bytes.get(at + 1) != Some(&b' '))
        .count()
}

/// The content of a cell that needs no work beyond taking off its quotes. Many exports quote every cell.
#[inline(always)]
fn plain_within_quotes(raw: &str) -> Option<&str> {
    let inside = raw.strip_prefix('"')?.strip_suffix('"')?;
    (is_plain(inside.as_bytes()) && inside.bytes().all(|byte| byte != b'"')).then_some(inside)
}

/// Whether there is surely nothing to trim, unquote or unescape.
#[inline(always)]
fn is_plain(cell: &[u8]) -> bool {
    matches!((cell.first(), cell.last()), (Some(b'('..=b'~'), Some(b'!' | b'#'..=b'~')))
}
