//! What a file may hold, and the words for each refusal.

use crate::base::error::{Error, Finding};

pub const MAX_FILE_BYTES: u64 = 512 << 20;
pub const MAX_UNPACKED_BYTES: u64 = 1 << 30;
pub const MAX_ROWS: usize = 10_000_000;
pub const MAX_COLUMNS: usize = 20_000;
pub const MAX_CELL_CHARS: usize = 32_767;
/// These two keep a grid and its source together under 2 GB, and its offsets within 32 bits.
pub const MAX_CELLS: usize = 100_000_000;
pub const MAX_TEXT_BYTES: usize = 512 << 20;
/// What a sheet, part or style of a workbook counts as, so that an endless list of them is refused.
pub const ENTRY_BYTES: usize = 1024;

/// Why a file is refused. Rows and columns count from 0.
#[derive(Debug)]
pub enum Fault {
    Empty,
    Damaged,
    Password,
    Foreign { kind: &'static str, remedy: &'static str },
    FileSize,
    Unpacked,
    Content,
    OldFormatRange,
    Rows,
    Columns { row: usize },
    Range { rows: usize, columns: usize },
    LongCell { row: usize, column: usize },
    InSheet(String, Box<Fault>),
}

impl Fault {
    pub fn in_sheet(self, sheet: &str) -> Self {
        match self {
            Self::Rows | Self::Columns { .. } | Self::Range { .. } | Self::LongCell { .. } => {
                Self::InSheet(sheet.into(), Box::new(self))
            }
            _ => self,
        }
    }

    pub fn in_file(self, file: &str) -> Error {
        const TRIM: &str = "Copy just the table into a new file, and use that.";
        let whole = |message: &str| Finding::in_file(file, message);
        let finding = match self {
            Self::InSheet(sheet, fault) => return fault.in_file(&format!("{file} [{sheet}]")),
            Self::Empty => whole("the file is empty. Save or export the table again."),
            Self::Damaged => whole(
                "the file is damaged, or was not copied completely. Download it again, or open it in a \
                 spreadsheet program and save it as .xlsx.",
            ),
            Self::Password => whole(
                "this workbook is password-protected. Open it in a spreadsheet program and save a copy \
                 without a password.",
            ),
            Self::Foreign { kind, remedy } => whole(&format!("this is {kind}, not a table file. {remedy}")),
            Self::FileSize => whole(&format!("the file is larger than the limit of 512 MB. {TRIM}")),
            Self::Unpacked => whole(&format!("the workbook unpacks to more than the limit of 1 GB. {TRIM}")),
            Self::Content => whole(&format!(
                "the file holds more than the limit of 100,000,000 cells or 512 MB of text. {TRIM}"
            )),
            Self::OldFormatRange => {
                whole("the cells cover too large a range for an .xls file. Save it as .xlsx.")
            }
            Self::Rows => whole(&format!("there are more rows than the limit of 10,000,000. {TRIM}")),
            Self::Range { rows, columns } => whole(&format!(
                "the cells reach down to row {rows} and across to column {}, which is too large a \
                 range. {TRIM}",
                column_letters(columns.saturating_sub(1))
            )),
            Self::Columns { row } => Finding {
                row: Some(row.saturating_add(1)),
                ..whole(&format!("this row has more columns than the limit of 20,000. {TRIM}"))
            },
            Self::LongCell { row, column } => at_cell(
                row,
                column,
                whole("this cell is longer than the limit of 32,767 characters. Shorten it."),
            ),
        };
        finding.into()
    }
}

impl From<std::io::Error> for Fault {
    fn from(_: std::io::Error) -> Self {
        Self::Damaged
    }
}

pub fn at_cell(row: usize, column: usize, finding: Finding) -> Finding {
    Finding { row: Some(row.saturating_add(1)), column: Some(column_letters(column)), ..finding }
}

pub fn column_letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

#[inline]
pub fn is_too_long(cell: &str) -> bool {
    cell.len() > MAX_CELL_CHARS && cell.chars().nth(MAX_CELL_CHARS).is_some()
}

/// What one file has used so far, over all its sheets.
#[derive(Clone, Default)]
pub struct Budget {
    cells: usize,
    text_bytes: usize,
}

impl Budget {
    #[inline]
    pub fn spend(&mut self, cells: usize, text_bytes: usize) -> Result<(), Fault> {
        self.cells = self.cells.saturating_add(cells);
        self.text_bytes = self.text_bytes.saturating_add(text_bytes);
        if self.cells > MAX_CELLS || self.text_bytes > MAX_TEXT_BYTES { Err(Fault::Content) } else { Ok(()) }
    }
}
