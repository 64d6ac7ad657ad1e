//! Finds students by their ID, or else by a name, address or second number that only one of them has.

use std::cell::OnceCell;

use crate::base::index::StudentIndex;
use crate::input::cells::names::Names;
use crate::input::cells::suggestions::Suggestions;
use crate::input::data::Students;

pub struct StudentDirectory<'a> {
    pub students: &'a Students,
    /// Built on the first miss, which clean input never has.
    aliases: OnceCell<Names<StudentIndex>>,
    suggestions: Suggestions,
}

impl<'a> StudentDirectory<'a> {
    pub fn new(students: &'a Students) -> Self {
        Self { students, aliases: OnceCell::new(), suggestions: Suggestions::default() }
    }

    pub fn find(&self, text: &str) -> Option<StudentIndex> {
        self.students
            .ids
            .find(text)
            .or_else(|| self.aliases.get_or_init(|| aliases(self.students)).find(text))
    }

    /// A sentence to append, or nothing.
    pub fn did_you_mean(&self, text: &str) -> String {
        self.suggestions.did_you_mean(text, &self.students.ids)
    }

    pub fn slip_of(&self, text: &str) -> Option<&'a str> {
        self.suggestions.slip_of(text, &self.students.ids)
    }
}

fn aliases(students: &Students) -> Names<StudentIndex> {
    let mut aliases = Names::default();
    for student in students.indices() {
        for &column in &students.alias_columns {
            aliases.add_alias(students.cell(student, column), student);
        }
        if let Some((first, last)) = students.split_name {
            let first = students.cell(student, first);
            let last = students.cell(student, last);
            aliases.add_alias(&format!("{first} {last}"), student);
            aliases.add_alias(&format!("{last}, {first}"), student);
        }
    }
    aliases
}
