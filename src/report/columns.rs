//! Starts a sheet with a job's own columns, and those that it copies from the input.

use super::write::{Sheet, SheetColumn};

/// The last two columns of an exported result. They mark it as one, so that it is never read as input.
pub const RESULT_MARKS: [&str; 2] = ["Pinned", "Note"];

/// A sheet without rows. It has the job's `own` columns, and then those `copied` from the input.
/// An own name that starts with `#` stands for a column of numbers, and is shown without the `#`.
pub fn sheet(title: &str, own: &[&str], copied: &[String]) -> Sheet {
    let mut columns: Vec<SheetColumn> = own.iter().map(|name| own_column(name)).collect();
    for name in copied {
        let column = copied_column(name, &columns[..own.len()]);
        columns.push(column);
    }
    Sheet { title: title.into(), columns, ..Sheet::default() }
}

/// The same as [`sheet`], with the marks of a result at the end.
pub fn result_sheet(title: &str, own: &[&str], copied: &[String]) -> Sheet {
    let mut sheet = sheet(title, own, copied);
    sheet.columns.extend(RESULT_MARKS.map(SheetColumn::of_text));
    sheet
}

fn own_column(name: &str) -> SheetColumn {
    SheetColumn { name: name.trim_start_matches('#').into(), numeric: name.starts_with('#') }
}

/// A column of the input is renamed if it could be taken for one of the job's own, or for a mark.
fn copied_column(name: &str, own: &[SheetColumn]) -> SheetColumn {
    let mut taken = own.iter().map(|column| column.name.as_str()).chain(RESULT_MARKS);
    if taken.any(|taken| taken.eq_ignore_ascii_case(name)) {
        SheetColumn::of_text(format!("{name} (input)"))
    } else {
        SheetColumn::of_text(name)
    }
}
