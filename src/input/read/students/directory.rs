//! Finds students by their ID, or else by a name, address or second number that only one of them has.

use std::cell::OnceCell;

use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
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
        self.students.ids.find(text).or_else(|| self.aliases().find(text))
    }

    /// Whether several students have this name. Where names are the IDs, the second is "Name (2)".
    pub fn is_shared(&self, text: &str) -> bool {
        let ids = &self.students.ids;
        match ids.find(text) {
            Some(_) => ids.find(&format!("{text} (2)")).is_some(),
            None => self.aliases().is_shared(text),
        }
    }

    fn aliases(&self) -> &Names<StudentIndex> {
        self.aliases.get_or_init(|| self.with_aliases(Names::default()))
    }

    /// A sentence to append, or nothing.
    pub fn did_you_mean(&self, text: &str) -> String {
        self.suggestions.did_you_mean(text, &self.students.ids)
    }

    pub fn slip_of(&self, text: &str) -> Option<&'a str> {
        self.suggestions.slip_of(text, &self.students.ids)
    }

    /// The IDs and other names, for a reader of choices. Each student has their own number as a place.
    pub fn to_choosable_names(&self) -> Names<PlaceIndex> {
        let mut names = Names::with_capacity(self.students.count());
        for id in self.students.ids.iter() {
            names.push(id);
        }
        self.with_aliases(names)
    }

    fn with_aliases<I: TypedIndex>(&self, mut names: Names<I>) -> Names<I> {
        let students = self.students;
        for student in students.indices() {
            let owner = I::new(student.get());
            for &column in &students.alias_columns {
                names.add_alias(students.cell(student, column), owner);
            }
            if let Some((first, last)) = students.split_name {
                let first = students.cell(student, first);
                let last = students.cell(student, last);
                names.add_alias(&format!("{first} {last}"), owner);
                names.add_alias(&format!("{last}, {first}"), owner);
            }
        }
        names
    }
}
