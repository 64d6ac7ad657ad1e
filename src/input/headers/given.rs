//! What the user has said about columns and tables in the settings. It beats every guess.

use std::collections::BTreeMap;

use super::meaning::meaning_of;
use crate::base::error::{Error, Finding, Result};
use crate::base::text::{compact, did_you_mean, key, nearest};
use crate::input::role::{Confidence, Meaning, Reason, Role};
use crate::settings::Reading;

/// One column that `[columns]` names.
struct GivenRole {
    /// The header as the setting has it, perhaps after "file:".
    column: String,
    exact: String,
    loose: String,
    meaning: Meaning,
    /// A setting for one column beats one that lists the columns of a role.
    is_for_column: bool,
}

/// The `[columns]` settings.
#[derive(Default)]
pub struct GivenRoles(Vec<GivenRole>);

/// A text as part of a setting's name, which can hold neither a quotation mark nor an equals sign.
pub fn setting_key(text: &str) -> String {
    text.replace(['"', '='], "")
}

fn spelling(text: &str) -> String {
    key(&setting_key(text)).into_owned()
}

/// The names by which a setting may call a table: its own, its sheet's and its file's.
fn names_of_table(table: &str) -> [&str; 3] {
    let sheet = table.rsplit_once(" (from ").map_or(table, |(sheet, _)| sheet);
    let file = sheet.split_once(" [").map_or(sheet, |(file, _)| file);
    [table, sheet, file]
}

/// The entry of a setting such as `tables` that is meant for this table.
pub fn for_table<'a, T>(settings: &'a BTreeMap<String, T>, table: &str) -> Option<(&'a String, &'a T)> {
    let named = |name: &str| settings.iter().find(|(given, _)| spelling(given) == spelling(name));
    names_of_table(table).into_iter().find_map(named)
}

/// A role's name, or any header that is known to mean it, such as "Choice 2" or "Max # BSc".
fn role_in(text: &str) -> Option<Meaning> {
    let named = match compact(text).as_str() {
        "ignore" | "none" | "keep" => Some(Role::Other),
        "choices" => Some(Role::Choice),
        "category" => Some(Role::CategoryChoice),
        _ => Role::named(text),
    };
    match named {
        Some(role) => Some(Meaning::new(role, Confidence::Given)),
        None => Some(meaning_of(text)).filter(|meaning| meaning.role != Role::Other),
    }
}

fn is_role_name(text: &str) -> bool {
    Role::ALL.iter().any(|role| role.name() == text)
}

/// Where both sides of a setting could be the role, the side that is a header is the column.
fn is_header_first(name: &str, value: &str, is_header: &impl Fn(&str) -> bool) -> bool {
    match (is_header(name), is_header(value)) {
        (true, false) => true,
        (false, true) => false,
        _ => !is_role_name(name) && is_role_name(value),
    }
}

impl GivenRoles {
    /// `is_header` says whether any table has such a cell near its top.
    pub fn new(reading: &Reading, is_header: impl Fn(&str) -> bool) -> Result<Self> {
        let mut given = Self::default();
        for (name, values) in &reading.columns {
            let first_of_setting = given.0.len();
            let role_of_name = role_in(name).filter(|_| !name.contains(':'));
            let role_of_value = if let [value] = values.as_slice() { role_in(value) } else { None };
            match (role_of_name, role_of_value) {
                (Some(_), Some(meaning)) if is_header_first(name, &values[0], &is_header) => {
                    given.add(name, meaning, true);
                }
                (None, Some(meaning)) => given.add(name, meaning, true),
                (Some(meaning), _) => {
                    for (position, header) in (1..).zip(values) {
                        let rank = if values.len() > 1 { Some(position) } else { meaning.rank };
                        given.add(header, Meaning { rank, ..meaning.clone() }, false);
                    }
                }
                (None, None) => return Err(unknown_role(name, values)),
            }
            if reading.standing.contains(name) {
                for added in &mut given.0[first_of_setting..] {
                    added.meaning.reason = Reason::Standing;
                }
            }
        }
        Ok(given)
    }

    fn add(&mut self, column: &str, meaning: Meaning, is_for_column: bool) {
        self.0.push(GivenRole {
            column: column.into(),
            exact: spelling(column),
            loose: compact(column),
            meaning: Meaning { confidence: Confidence::Given, reason: Reason::Given, ..meaning },
            is_for_column,
        });
    }

    /// The settings that name this column, each with how closely: by header, by file too, or by sheet too.
    fn matching(&self, table: &str, header: &str) -> Vec<(usize, usize)> {
        if self.0.is_empty() || header.is_empty() {
            return Vec::new();
        }
        let [table, _, file] = names_of_table(table);
        let forms = [header.to_owned(), format!("{file}: {header}"), format!("{table}: {header}")];
        let has_letters = !compact(header).is_empty();
        let mut matches = Vec::new();
        for (closeness, form) in forms.iter().enumerate() {
            let exact = spelling(form);
            let loose = compact(form);
            for (index, given) in self.0.iter().enumerate() {
                // A setting with a file's name is meant for one column, so "Max" must not match "Max #".
                let may_be_loose = has_letters && (closeness == 0 || !given.is_for_column);
                if given.exact == exact || (may_be_loose && given.loose == loose) {
                    matches.push((index, closeness));
                }
            }
        }
        matches
    }

    /// The user's role for a column, with what its header adds: a choice's rank, a cap's level, a place's noun.
    pub fn apply(&self, table: &str, header: &str, own: Meaning) -> Meaning {
        let matches = self.matching(table, header).into_iter();
        let Some((best, _)) =
            matches.max_by_key(|&(index, closeness)| (closeness, self.0[index].is_for_column))
        else {
            return own;
        };
        let mut meaning = self.0[best].meaning.clone();
        meaning.rank = meaning.rank.or(own.rank);
        if meaning.label.is_empty() {
            let is_named_by_header =
                matches!(meaning.role, Role::MaxLevel | Role::MaxFaculty) && own.label.is_empty();
            meaning.label = if is_named_by_header { header.into() } else { own.label };
        }
        meaning
    }

    /// A finding for each setting that names none of these `(table, header)` pairs.
    pub fn unmatched(&self, columns: &[(&str, &str)]) -> Vec<Finding> {
        let mut is_used = vec![false; self.0.len()];
        for (table, header) in columns {
            for (index, _) in self.matching(table, header) {
                is_used[index] = true;
            }
        }
        let unused = self
            .0
            .iter()
            .zip(is_used)
            .filter(|(given, is_used)| !is_used && given.meaning.reason == Reason::Given);
        let finding = |given: &GivenRole| {
            let hint = did_you_mean(nearest(&given.column, columns.iter().map(|&(_, header)| header)));
            Finding::new(format!(
                "[columns] names \"{}\", but no table has such a column.{hint}",
                given.column
            ))
        };
        unused.map(|(given, _)| finding(given)).collect()
    }
}

fn unknown_role(name: &str, values: &[String]) -> Error {
    let roles: Vec<&str> = Role::ALL.iter().map(|role| role.name()).collect();
    let mut texts = values.iter().map(String::as_str).chain([name]);
    let hint = did_you_mean(texts.find_map(|text| nearest(text, roles.iter().copied())));
    Error::input(format!(
        "in [columns], neither \"{name}\" nor \"{}\" is a role.{hint} The roles are {}.",
        values.join(", "),
        roles.join(", ")
    ))
}
