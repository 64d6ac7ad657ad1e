//! The fields of the rules for groups, and the questions that add a rule.

use super::proposals;
use crate::base::error::{Error, Result};
use crate::base::text::number;
use crate::edits::Edit;
use crate::input::Input;
use crate::jobs::groups::rules_in_force;
use crate::report::Proposal;
use crate::settings::{RuleKind, RuleSetting, weight};
use crate::tui::dialogs::{FormField, Picker, PickerItem, Prompt};
use crate::tui::state::AppState;

const NEW_RULE_WEIGHT: f64 = 100.0;
/// How many of a column's cells are shown beside its name.
const SAMPLE_CELLS: usize = 3;

/// Opens the form again, with the cursor on the field at a position.
type ReopenForm = fn(&mut AppState, usize);

/// They are the first fields of the form.
pub fn fields(state: &AppState, reopen: ReopenForm) -> Vec<FormField> {
    let mut fields = rule_fields(&rules(state));
    let add = FormField::button("Add a rule…", "", move |state| pick_kind(state, reopen));
    fields.push(add.with_help("A penalty on any column of the students."));
    fields
}

fn rules(state: &AppState) -> Vec<RuleSetting> {
    match (&state.open_work, state.input()) {
        (Some(open), Some(input)) => rules_in_force(&open.settings, &input.students),
        _ => Vec::new(),
    }
}

/// All the rules together are one setting.
fn set_rules(state: &mut AppState, label: String, rules: &[RuleSetting]) -> Result<()> {
    let change = Edit::setting("groups.rule").to(RuleSetting::written(rules));
    proposals::apply(state, &Proposal::new(label, vec![change]))?;
    Ok(())
}

fn rule_fields(rules: &[RuleSetting]) -> Vec<FormField> {
    let mut fields = Vec::new();
    for (position, rule) in rules.iter().enumerate() {
        let help = format!("The weight of this rule: {}. Blank removes the rule.", rule.kind.help());
        let field = FormField::text(rule.label(), number(rule.weight), move |state, text| {
            set_weight(state, position, text)
        });
        fields.push(field.with_help(help));
        fields.extend(option_fields(rule, position));
    }
    fields
}

/// The fields of what one kind of rule has beside its weight.
fn option_fields(rule: &RuleSetting, position: usize) -> Vec<FormField> {
    let field =
        |name: &'static str, value: String, help: &str, store: fn(&mut RuleSetting, &str) -> Result<()>| {
            let submit =
                move |state: &mut AppState, text: &str| change_rule(state, position, name, text, store);
            FormField::text(format!("  {name}"), value, submit).with_help(help)
        };
    let limit_text = |limit: Option<usize>| limit.map(|limit| limit.to_string()).unwrap_or_default();
    let wanted = |help| {
        field("at least", rule.wanted().to_string(), help, |rule, text| {
            weight(text).map(|least| rule.at_least = Some(least))
        })
    };
    match rule.kind {
        RuleKind::Spread => {
            let help = "How far a group may be from the average without a penalty.";
            vec![field("tolerance", number(rule.tolerance), help, |rule, text| {
                weight(text).map(|tolerance| rule.tolerance = tolerance)
            })]
        }
        RuleKind::Count => vec![
            field("min", limit_text(rule.min), "The fewest in a group. Blank is no limit.", |rule, text| {
                limit(text).map(|min| rule.min = min)
            }),
            field("max", limit_text(rule.max), "The most in a group. Blank is no limit.", |rule, text| {
                limit(text).map(|max| rule.max = max)
            }),
        ],
        RuleKind::With => vec![wanted("How many of those whom they name a student should be with.")],
        RuleKind::Overlap => {
            let submit = move |state: &mut AppState, word: &str| {
                change_rule(state, position, "cells", word, |rule, word| {
                    rule.lists_busy_times = word == "busy";
                    Ok(())
                })
            };
            let cells = FormField::one_of(
                "  cells",
                if rule.lists_busy_times { "busy" } else { "free" },
                &["free", "busy"],
                submit,
            );
            vec![
                wanted("How many times should suit everyone."),
                cells.with_help("Whether the cells list when a student is free, or busy."),
            ]
        }
        _ => Vec::new(),
    }
}

fn limit(text: &str) -> Result<Option<usize>> {
    if text.is_empty() {
        return Ok(None);
    }
    text.parse().map(Some).map_err(|_| Error::input("Type a whole number, or nothing."))
}

/// An empty text removes the rule.
fn set_weight(state: &mut AppState, position: usize, text: &str) -> Result<()> {
    let mut rules = rules(state);
    if text.is_empty() && position < rules.len() {
        let removed = rules.remove(position);
        return set_rules(state, format!("Removed the rule {}", removed.label()), &rules);
    }
    change_rule(state, position, "weight", text, |rule, text| weight(text).map(|weight| rule.weight = weight))
}

fn change_rule(
    state: &mut AppState,
    position: usize,
    what: &str,
    text: &str,
    store: fn(&mut RuleSetting, &str) -> Result<()>,
) -> Result<()> {
    let mut rules = rules(state);
    let Some(rule) = rules.get_mut(position) else { return Ok(()) };
    store(rule, text)?;
    let label =
        format!("Set the {what} of {} to {}", rule.label(), if text.is_empty() { "none" } else { text });
    set_rules(state, label, &rules)
}

/// The first of up to three questions that add a rule: its kind, its column and its values.
fn pick_kind(state: &mut AppState, reopen: ReopenForm) {
    let Some(input) = state.input() else { return };
    if input.students.columns.is_empty() {
        state.status.say("The students have no column that a rule could look at.");
        return;
    }
    let items = RuleKind::ALL.iter().map(|&kind| PickerItem::new(kind, kind.name(), kind.help())).collect();
    state.open_dialog(Picker::new("What kind of rule?", items, move |state, &kind| {
        pick_column(state, &input, kind, reopen)
    }));
}

fn pick_column(state: &mut AppState, input: &Input, kind: RuleKind, reopen: ReopenForm) {
    let students = &input.students;
    let mut items = Vec::new();
    for (column, name) in students.columns.iter().enumerate() {
        let rows = 0..students.count().min(SAMPLE_CELLS);
        let sample: Vec<&str> = rows.map(|row| students.cells.cell(row, column)).collect();
        let rule = RuleSetting {
            min: (kind == RuleKind::Count).then_some(1),
            ..RuleSetting::new(kind, name, NEW_RULE_WEIGHT)
        };
        items.push(PickerItem::new(rule, name, sample.join(", ")));
    }
    state.open_dialog(Picker::new("On which column?", items, move |state, rule| {
        ask_values(state, rule.clone(), reopen)
    }));
}

fn ask_values(state: &mut AppState, rule: RuleSetting, reopen: ReopenForm) {
    if !rule.kind.takes_values() {
        let added = add_rule(state, rule, reopen);
        state.status.show_any_error(added);
        return;
    }
    let mut intro = format!(
        "Which {} does the rule look for? Put ; between values that count as one. For a number and above, write it as: at least 3",
        rule.column_text()
    );
    if rule.kind == RuleKind::NotAlone {
        intro += ". Blank means each value.";
    }
    state.open_dialog(Prompt::new("Value", intro, move |state, text| {
        let rule = with_values(&rule, text)
            .ok_or_else(|| Error::input("Type a value, or \"at least\" and a number."))?;
        add_rule(state, rule, reopen)
    }));
}

/// The rule with the typed values, or with "at least" and a number. `None` if the text is neither.
fn with_values(rule: &RuleSetting, text: &str) -> Option<RuleSetting> {
    if let Some(least) = text.to_lowercase().strip_prefix("at least") {
        let least: f64 = least.trim().replace(',', ".").parse().ok()?;
        return least.is_finite().then(|| RuleSetting { at_least: Some(least), ..rule.clone() });
    }
    let values: Vec<String> =
        text.split(';').map(str::trim).filter(|value| !value.is_empty()).map(str::to_owned).collect();
    (!values.is_empty() || rule.kind == RuleKind::NotAlone).then(|| RuleSetting { values, ..rule.clone() })
}

/// Adds the rule, and returns to the form with the cursor on it. Another column of times or names joins the
/// rule that there is.
fn add_rule(state: &mut AppState, rule: RuleSetting, reopen: ReopenForm) -> Result<()> {
    let mut rules = rules(state);
    let label = format!("Added the rule {}", rule.label());
    let position = rules.iter().position(|other| other.kind == rule.kind && rule.kind.reads_lists());
    let cursor = rule_fields(&rules[..position.unwrap_or(rules.len())]).len();
    match position {
        Some(position) if rules[position].columns.contains(&rule.columns[0]) => {}
        Some(position) => rules[position].columns.extend(rule.columns),
        None => rules.push(rule),
    }
    set_rules(state, label, &rules)?;
    reopen(state, cursor);
    Ok(())
}
