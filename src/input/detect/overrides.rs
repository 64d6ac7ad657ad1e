//! The `[columns]` settings: roles that the user has given, which beat every guess.

use std::cell::Cell;

use super::header::{Guess, guess};
use super::roles::{ROLES, Role, Sure};
use crate::base::error::{Error, Finding, Result};
use crate::base::text::{compact, did_you_mean, key, nearest};
use crate::settings::Reading;

struct Override {
    /// The header as the setting has it, perhaps after "file:".
    column: String,
    guess: Guess,
    /// A setting for one column beats one for a role.
    is_for_column: bool,
    is_used: Cell<bool>,
}

#[derive(Default)]
pub struct Overrides(Vec<Override>);

/// A role's name, or any header that is known to mean it, such as "Choice 2" or "Max # BSc".
fn role_in(text: &str) -> Option<Guess> {
    let named = match compact(text).as_str() {
        "ignore" | "none" | "keep" => Some(Role::Other),
        "choices" => Some(Role::Choice),
        "category" => Some(Role::CategoryChoice),
        _ => Role::named(text),
    };
    let guess = named.map(|role| Guess::new(role, Sure::Told));
    guess.or_else(|| Some(self::guess(text)).filter(|guess| guess.role != Role::Other))
}

/// Names of settings lose their quotation marks.
fn spelling(text: &str) -> String {
    key(&text.replace('"', "")).into_owned()
}

impl Overrides {
    /// `is_header` says whether any table has such a cell near its top: that settles which side is the role.
    pub fn new(reading: &Reading, is_header: impl Fn(&str) -> bool) -> Result<Self> {
        let mut overrides = Vec::new();
        let mut add = |column: &str, guess: Guess, is_for_column: bool| {
            let guess = Guess { sure: Sure::Told, ..guess };
            overrides.push(Override {
                column: column.into(),
                guess,
                is_for_column,
                is_used: Cell::new(false),
            });
        };
        let is_role_name = |text: &str| ROLES.iter().any(|(name, _)| *name == text);
        for (name, values) in &reading.columns {
            let of_value = if let [value] = values.as_slice() { role_in(value) } else { None };
            let of_name = role_in(name).filter(|_| !name.contains(':'));
            let names_column = || match (is_header(name), values.iter().all(|value| is_header(value))) {
                (true, false) => true,
                (false, true) => false,
                _ => !is_role_name(name) && values.iter().all(|value| is_role_name(value)),
            };
            match (of_name, of_value) {
                (Some(_), Some(guess)) if names_column() => add(name, guess, true),
                (None, Some(guess)) => add(name, guess, true),
                (Some(guess), _) => {
                    for (number, header) in (1..).zip(values) {
                        let number = if values.len() > 1 { number } else { guess.number };
                        add(header, Guess { number, ..guess.clone() }, false);
                    }
                }
                (None, None) => return Err(unknown_role(name, values)),
            }
        }
        Ok(Self(overrides))
    }

    /// What the user has said about this column. `header` is unique in its table.
    pub fn of(&self, table: &str, header: &str) -> Option<&Guess> {
        if self.0.is_empty() || header.is_empty() {
            return None;
        }
        let file = table.split(" [").next().unwrap_or(table);
        let forms = [header.to_owned(), format!("{file}: {header}"), format!("{table}: {header}")];
        let (exact, loose) =
            (forms.each_ref().map(|form| spelling(form)), forms.each_ref().map(|form| compact(form)));
        let matches = self.0.iter().filter_map(|given| {
            let written = spelling(&given.column);
            // A setting with a file's name is meant for one column, so "Max" must not match "Max #".
            let is_loose = |form: usize| !loose[0].is_empty() && (form == 0 || !given.is_for_column);
            let form = (0..3).rfind(|&form| {
                exact[form] == written || is_loose(form) && loose[form] == compact(&written)
            })?;
            given.is_used.set(true);
            Some(((form, given.is_for_column), &given.guess))
        });
        matches.max_by_key(|&(weight, _)| weight).map(|(_, guess)| guess)
    }

    /// A finding for each setting that matched nothing.
    pub fn unused<'a>(&self, headers: impl Iterator<Item = &'a str> + Clone) -> Vec<Finding> {
        let finding = |given: &Override| {
            let hint = did_you_mean(nearest(&given.column, headers.clone()));
            Finding::new(format!(
                "[columns] names \"{}\", but no table has such a column.{hint}",
                given.column
            ))
        };
        self.0.iter().filter(|given| !given.is_used.get()).map(finding).collect()
    }
}

fn unknown_role(name: &str, values: &[String]) -> Error {
    let names = || ROLES.iter().map(|&(name, _)| name);
    let hint = values.iter().map(String::as_str).chain([name]).find_map(|text| nearest(text, names()));
    Error::input(format!(
        "in [columns], neither \"{name}\" nor \"{}\" is a role.{} The roles are {}.",
        values.join(", "),
        did_you_mean(hint),
        names().collect::<Vec<_>>().join(", ")
    ))
}
