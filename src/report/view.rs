//! A table to browse: a sheet whose rows lead somewhere.

use super::{Column, Sheet};
use super::{Doc, Link};

/// The last two columns of an exported result. They mark it as one, so that it is never read as input.
pub const RESULT_MARKS: [&str; 2] = ["Pinned", "Note"];

/// As `sheet`, with the marks at the end.
pub fn result_sheet(title: &str, own: &[&str], kept: &[String]) -> Sheet {
    let mut sheet = sheet(title, own, kept);
    sheet.columns.extend(RESULT_MARKS.map(|name| Column { name: name.into(), numeric: false }));
    sheet
}

/// A name that starts with `#` marks a column of numbers.
pub fn sheet(title: &str, own: &[&str], kept: &[String]) -> Sheet {
    let own = own
        .iter()
        .map(|name| Column { name: name.trim_start_matches('#').into(), numeric: name.starts_with('#') });
    let mut columns: Vec<Column> = own.collect();
    let fixed = columns.len();
    for name in kept {
        // The user's own "Note" must not be taken for ours.
        let taken = columns[..fixed].iter().map(|column| column.name.as_str()).chain(RESULT_MARKS);
        let clashes = taken.into_iter().any(|own| own.eq_ignore_ascii_case(name));
        columns.push(Column {
            name: if clashes { format!("{name} (input)") } else { name.clone() },
            numeric: false,
        });
    }
    Sheet { title: title.into(), columns, ..Sheet::default() }
}

#[derive(Clone, Default)]
pub struct View {
    pub sheet: Sheet,
    pub links: Vec<Link>,
    /// One per row, or none: then the detail is that of the row's link.
    pub details: Vec<Doc>,
    /// What to say when there are no rows.
    pub when_empty: String,
    /// Draw the rows as cards, with the first cell as the title and each further one as a paragraph.
    pub cards: bool,
}

impl View {
    pub fn new(sheet: Sheet, when_empty: &str) -> Self {
        Self { sheet, when_empty: when_empty.into(), ..Self::default() }
    }

    pub fn end_row(&mut self, link: Link) {
        self.sheet.rows.end_row();
        self.links.push(link);
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>, link: Link) {
        self.sheet.rows.push_row(cells);
        self.links.push(link);
    }

    /// The first `most` rows as a table of prose.
    pub fn to_doc(&self, most: usize) -> Doc {
        let mut doc = Doc::default();
        if self.links.is_empty() {
            doc.text(&self.when_empty);
            return doc;
        }
        let rows =
            (0..self.links.len().min(most)).map(|row| self.sheet.rows.row(row).map(str::to_owned).collect());
        doc.table(self.sheet.columns.iter().map(|column| &column.name), rows);
        if self.links.len() > most {
            doc.aside(format!("and {} more", self.links.len() - most));
        }
        doc
    }
}
