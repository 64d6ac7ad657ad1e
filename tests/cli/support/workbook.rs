//! A workbook as text.

use std::path::Path;

use calamine::Reader;

/// Every row of every sheet on a line, after the name of its sheet, with bars between the cells.
pub fn workbook_text(path: &Path) -> String {
    let mut text = String::new();
    for (name, range) in calamine::open_workbook_auto(path).unwrap().worksheets() {
        for row in range.rows() {
            text += &name;
            row.iter().for_each(|cell| text += &format!("|{cell}"));
            text.push('\n');
        }
    }
    text
}
