//! The students' own columns, as the rules for groups look at them.

use super::cells::numbers::{self, NumberCell, NumberReader, Written};
use super::cells::values::{gender, id_key};
use super::data::Students;
use super::headers::{attribute_in_words, core, synonyms_of_attribute};
use crate::base::error::Result;
use crate::base::index::StudentIndex;
use crate::base::text::{compact, key};

/// The place in `students.columns` of this header, or else of a synonym of it, such as Sex for Gender.
pub fn find_column(students: &Students, header: &str) -> Option<usize> {
    let position = |form: fn(&str) -> String, wanted: &str| {
        students.columns.iter().position(|column| !wanted.is_empty() && form(column) == wanted)
    };
    position(str::to_owned, header)
        .or_else(|| position(compact, &compact(header)))
        .or_else(|| position(core, &compact(header)))
        .or_else(|| find_synonym(&students.columns, header))
}

fn find_synonym(columns: &[String], header: &str) -> Option<usize> {
    let mut synonyms = synonyms_of_attribute(&compact(header))?.peekable();
    let usual = synonyms.peek().copied();
    let asks_for_it = |column: &String| attribute_in_words(column) == usual;
    let forms: Vec<[String; 2]> = columns.iter().map(|column| [compact(column), core(column)]).collect();
    let by_name =
        synonyms.find_map(|name| (0..2).find_map(|form| forms.iter().position(|own| own[form] == name)));

    // "Country" gives way to "Country of nationality", and "Modules" to "Modules done so far".
    let in_words = columns.iter().position(asks_for_it);
    by_name.filter(|&at| in_words.is_none() || asks_for_it(&columns[at])).or(in_words)
}

/// A column of `students.columns` as numbers. A cell that is neither blank nor a number is an error.
pub fn numbers(students: &Students, column: usize) -> Result<Vec<Option<f64>>> {
    let cell = |student: StudentIndex| NumberCell {
        text: students.cell(student, column),
        stored: students.stored_numbers.get(&(student, column)).copied(),
    };
    let reader = NumberReader::new(students.indices().map(cell));
    let read = |student: StudentIndex| {
        reader
            .read(cell(student))
            .map_err(|fault| students.finding(student, Some(&students.columns[column]), fault).into())
    };
    students.indices().map(read).collect()
}

/// What all spellings of one value in the column with this header share: F, female and Woman; 3 and 3.0.
/// Empty for a blank cell.
pub fn value_key(header: &str, cell: &str) -> String {
    let cell = cell.trim();
    if let Some(gender) = gender(cell).filter(|_| is_about_gender(header)) {
        return gender.into();
    }
    match (numbers::parse(cell), key(cell).as_ref()) {
        // A code such as 007 or 1.10 is not a number.
        (Some(Written::Clear(value, Some(_))), _) if value.fract() == 0.0 || cell.contains(',') => {
            value.to_string()
        }
        (_, "true" | "yes") => "yes".into(),
        (_, "false") => "no".into(),
        _ => id_key(cell).into_owned(),
    }
}

fn is_about_gender(header: &str) -> bool {
    let usual =
        [compact(header), core(header)].into_iter().find_map(|name| synonyms_of_attribute(&name)?.next());
    usual.or_else(|| attribute_in_words(header)) == Some("gender")
}
