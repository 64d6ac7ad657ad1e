//! The filter of a table, as it is typed in the app and after `--where`.
//!
//! `column:text` asks for a text in one column, and several of these may follow each other. Words before the
//! first may stand anywhere in a row. Case and accents do not count.

use memchr::memmem::Finder;

use super::write::{Sheet, SheetColumn};
use crate::base::text::fold;

struct Condition {
    /// `None` is any column.
    column: Option<usize>,
    text: Finder<'static>,
}

pub struct RowFilter {
    conditions: Vec<Condition>,
    /// The first word before a colon that names no column. It is then searched for like any other word.
    pub unknown_column: Option<String>,
}

impl RowFilter {
    pub fn parse(filter: &str, columns: &[SheetColumn]) -> Self {
        let names: Vec<String> = columns.iter().map(|column| fold(&column.name)).collect();
        let folded = fold(filter);
        let mut filter = Self { conditions: Vec::new(), unknown_column: None };
        let mut column = None;
        let mut text_start = 0;
        for (colon, _) in folded.match_indices(':') {
            let before = &folded[text_start..colon];
            match column_at_end(before, &names, column.is_some()) {
                Some((name_start, named)) => {
                    filter.add(column, &before[..name_start]);
                    column = Some(named);
                    text_start = colon + 1;
                }
                None if filter.unknown_column.is_none() => {
                    let last_word =
                        before.rsplit(' ').next().filter(|word| column.is_none() || *word != before);
                    filter.unknown_column = last_word.map(str::to_owned);
                }
                None => {}
            }
        }
        filter.add(column, &folded[text_start..]);
        filter
    }

    fn add(&mut self, column: Option<usize>, text: &str) {
        let texts = if column.is_some() { vec![text.trim()] } else { text.split_whitespace().collect() };
        self.conditions
            .extend(texts.into_iter().map(|text| Condition { column, text: Finder::new(text).into_owned() }));
    }

    /// `row` has all the cells of a row, and `cell` gives one of them. Both are folded. The whole row is searched
    /// first, because that is quicker than finding a cell.
    pub fn matches<'a>(&self, row: &str, cell: impl Fn(usize) -> &'a str) -> bool {
        self.conditions.iter().all(|condition| {
            let is_in = |text: &str| condition.text.find(text.as_bytes()).is_some();
            is_in(row) && condition.column.is_none_or(|column| is_in(cell(column)))
        })
    }

    pub fn matches_row_of(&self, sheet: &Sheet, row: usize) -> bool {
        let cells: Vec<String> = sheet.rows.row(row).map(fold).collect();
        self.matches(&cells.join("\n"), |column| cells.get(column).map_or("", String::as_str))
    }
}

/// The column that the last words of a text name, and where those words start. A whole name goes before the
/// start of one, and more words before fewer. After a colon, the first word is that column's text.
fn column_at_end(text: &str, names: &[String], follows_colon: bool) -> Option<(usize, usize)> {
    let first_word = text.len() - text.trim_start().len();
    let later_words = text.match_indices(' ').map(|(space, _)| space + 1).filter(|&start| start > first_word);
    let starts: Vec<usize> = (!follows_colon).then_some(first_word).into_iter().chain(later_words).collect();
    let find = |fits: fn(&str, &str) -> bool| {
        starts.iter().find_map(|&start| {
            let typed = Some(text[start..].trim()).filter(|typed| !typed.is_empty())?;
            Some((start, names.iter().position(|name| fits(name, typed))?))
        })
    };
    find(|name, typed| name == typed).or_else(|| find(|name, typed| name.starts_with(typed)))
}

#[cfg(test)]
mod tests {
    use super::RowFilter;
    use crate::report::sheet;

    #[test]
    fn several_columns_and_free_words_narrow_the_rows_together() {
        let mut table = sheet("", &["Student", "Faculty", "Study level", "University", "Time"], &[]);
        table.rows.push_row(["a", "SCI", "MSc", "New York", "10:30"]);
        table.rows.push_row(["b", "SCI", "BSc", "York", "11:30"]);
        table.rows.push_row(["c", "ARTS", "MSc", "Göttingen SCI", ""]);
        for (typed, expected) in [
            ("faculty:SCI study level:MSc", "a"),
            ("fac: sci stud:a", "a"),
            ("university:new york faculty:sci", "a"),
            ("york study level:bsc", "b"),
            ("sci", "abc"),
            ("gottingen", "c"),
            ("time:10:30", "a"),
            ("11:30", "b"),
            ("faculty:", "abc"),
        ] {
            let filter = RowFilter::parse(typed, &table.columns);
            let rows = (0..3).filter(|&row| filter.matches_row_of(&table, row));
            assert_eq!(rows.map(|row| table.rows.cell(row, 0)).collect::<String>(), expected, "{typed}");
        }
        let unknown = |typed| RowFilter::parse(typed, &table.columns).unknown_column;
        assert_eq!(unknown("faculty:SCI levle:MSc").as_deref(), Some("levle"));
        assert_eq!(unknown("time:10:30"), None);
    }
}
