//! A table to browse: a sheet whose rows lead somewhere.

use super::doc::{Doc, Tone};
use super::link::Link;
use super::write::Sheet;

#[derive(Clone, Default)]
pub struct View {
    pub sheet: Sheet,
    /// Where each row leads.
    pub links: Vec<Link>,
    /// The detail of each row. If this is empty, a row's detail is that of its link.
    pub details: Vec<Doc>,
    /// The row, column and tone of each cell that stands out, in reading order.
    pub tones: Vec<(usize, usize, Tone)>,
    /// What to say when there are no rows.
    pub when_empty: String,
    /// Whether the rows are drawn as cards, with the first cell as the title and each further one as a paragraph.
    pub cards: bool,
}

impl View {
    pub fn new(sheet: Sheet, when_empty: &str) -> Self {
        Self { sheet, when_empty: when_empty.into(), ..Self::default() }
    }

    /// Gives a tone to a cell of the row that is being added, if there is such a column.
    pub fn tint(&mut self, header: &str, tone: Tone) {
        self.tones.extend(self.sheet.column_named(header).map(|column| (self.links.len(), column, tone)));
    }

    /// Ends a row whose cells were added to the sheet one by one.
    pub fn end_row(&mut self, link: Link) {
        self.sheet.rows.end_row();
        self.links.push(link);
    }

    /// Adds a row.
    pub fn push(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>, link: Link) {
        self.sheet.rows.push_row(cells);
        self.links.push(link);
    }

    /// The first `most` rows as a table in a document.
    pub fn to_doc(&self, most: usize) -> Doc {
        let mut doc = Doc::default();
        let row_count = self.links.len();
        if row_count == 0 {
            doc.text(&self.when_empty);
            return doc;
        }

        let header = self.sheet.columns.iter().map(|column| &column.name);
        let rows = (0..row_count.min(most)).map(|row| self.sheet.rows.row(row).map(str::to_owned).collect());
        doc.table(header, rows);
        if row_count > most {
            doc.aside(format!("and {} more", row_count - most));
        }
        doc
    }
}
