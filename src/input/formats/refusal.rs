//! The reasons to refuse a file, and the words for each.

use super::cell::{column_letters, finding_at};
use crate::base::error::{Error, Finding};

#[derive(Debug)]
pub enum FileRefusal {
    Empty,
    Damaged,
    Password,
    /// The file is something other than a table.
    Foreign {
        kind: &'static str,
        remedy: &'static str,
    },
    FileTooLarge,
    UnpacksTooLarge,
    TooMuchContent,
    XlsRangeTooLarge,
    TooManyRows,
    TooManyColumns {
        row: usize,
    },
    RangeTooLarge {
        rows: usize,
        columns: usize,
    },
    CellTooLong {
        row: usize,
        column: usize,
    },
    InSheet(String, Box<FileRefusal>),
}

impl FileRefusal {
    /// Adds the sheet's name, if the refusal is about one sheet and not the whole file.
    pub fn in_sheet(self, sheet: &str) -> Self {
        match self {
            Self::TooManyRows
            | Self::TooManyColumns { .. }
            | Self::RangeTooLarge { .. }
            | Self::CellTooLong { .. } => Self::InSheet(sheet.into(), Box::new(self)),
            _ => self,
        }
    }

    pub fn in_file(self, file: &str) -> Error {
        let message = self.message();
        let finding = match self {
            Self::InSheet(sheet, refusal) => return refusal.in_file(&format!("{file} [{sheet}]")),
            Self::TooManyColumns { row } => {
                Finding { row: Some(row.saturating_add(1)), ..Finding::new(message) }
            }
            Self::CellTooLong { row, column } => finding_at(row, column, message),
            _ => Finding::new(message),
        };
        Finding { file: Some(file.into()), ..finding }.into()
    }

    fn message(&self) -> String {
        const TRIM: &str = "Copy just the table into a new file, and use that.";
        match self {
            Self::InSheet(_, refusal) => refusal.message(),
            Self::Empty => "the file is empty. Save or export the table again.".into(),
            Self::Damaged => "the file is damaged, or was not copied completely. Download it again, or open \
                              it in a spreadsheet program and save it as .xlsx."
                .into(),
            Self::Password => {
                "this workbook is password-protected. Open it in a spreadsheet program and save \
                               a copy without a password."
                    .into()
            }
            Self::Foreign { kind, remedy } => format!("this is {kind}, not a table file. {remedy}"),
            Self::FileTooLarge => format!("the file is larger than the limit of 512 MB. {TRIM}"),
            Self::UnpacksTooLarge => format!("the workbook unpacks to more than the limit of 1 GB. {TRIM}"),
            Self::TooMuchContent => {
                format!("the file holds more than the limit of 100,000,000 cells or 512 MB of text. {TRIM}")
            }
            Self::XlsRangeTooLarge => {
                "the cells cover too large a range for an .xls file. Save it as .xlsx.".into()
            }
            Self::TooManyRows => format!("there are more rows than the limit of 10,000,000. {TRIM}"),
            Self::TooManyColumns { .. } => {
                format!("this row has more columns than the limit of 20,000. {TRIM}")
            }
            Self::RangeTooLarge { rows, columns } => format!(
                "the cells reach down to row {rows} and across to column {}, which is too large a \
                 range. {TRIM}",
                column_letters(columns.saturating_sub(1))
            ),
            Self::CellTooLong { .. } => {
                "this cell is longer than the limit of 32,767 characters. Shorten it.".into()
            }
        }
    }
}

impl From<std::io::Error> for FileRefusal {
    fn from(_: std::io::Error) -> Self {
        Self::Damaged
    }
}
