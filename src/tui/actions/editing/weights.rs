//! The form of the method, weights and rules, and the questions that add a rule for groups.

use super::{merit_order, method, proposals, requirements, settings};
use crate::base::error::{Error, Result};
use crate::base::text::number;
use crate::edits::Edit;
use crate::input::Input;
use crate::jobs::groups::rules_in_force;
use crate::report::Proposal;
use crate::settings::{CATALOGUE, Job, RuleKind, RuleSetting, weight};
use crate::tui::dialogs::{FormDialog, FormField, Picker, PickerItem, Prompt};
use crate::tui::state::AppState;

const NEW_RULE_WEIGHT: f64 = 100.0;
/// How many of a column's cells are shown beside its name.
const SAMPLE_CELLS: usize = 3;

/// The parts of the form that list settings, in their order.
#[derive(PartialEq)]
enum FormSection {
    Merit,
    OwnJob,
    /// Settings that bear another job's name, but hold for this one too.
    SharedWithOtherJob,
    Solving,
    AfterSolving,
}

/// Where the form of this job lists a setting, if it does.
fn section_of(name: &str, job: Job) -> Option<FormSection> {
    match name {
        // These have fields of their own, and the matrix is in the form of columns.
        "groups.rule" | "merit.order" | "solve.method" | "projects.matrix" => None,
        _ if name.starts_with("merit.") => Some(FormSection::Merit),
        "solve.objective" | "solve.move_cost" | "solve.freeze" if job == Job::Groups => None,
        "exchange.closed_choices" if job == Job::Projects => Some(FormSection::SharedWithOtherJob),
        "rounds.silence" | "export.partner_columns" if job == Job::Groups => None,
        _ if name.starts_with("rounds.") || name.starts_with("export.") => Some(FormSection::AfterSolving),
        _ if name.starts_with("solve.") => Some(FormSection::Solving),
        _ if name.starts_with(job.name()) => Some(FormSection::OwnJob),
        _ => None,
    }
}

pub fn open_form(state: &mut AppState) {
    open_form_at(state, 0);
}

fn open_form_at(state: &mut AppState, cursor: usize) {
    let Some(input) = state.input() else {
        state.status.say("The files must be read first.");
        return;
    };
    let job = input.job();
    let title = if job == Job::Groups { "Weights and rules" } else { "Method, rules and weights" };
    let form = FormDialog::new(state, title, cursor, move |state| form_fields(state, job));
    state.open_dialog(form);
}

fn form_fields(state: &AppState, job: Job) -> Vec<FormField> {
    let mut fields = Vec::new();
    if job == Job::Groups {
        fields.extend(rule_fields(&rules(state)));
        fields.push(
            FormField::button("Add a rule…", "", pick_rule_kind)
                .with_help("A penalty on any column of the students."),
        );
        fields.push(FormField::heading("Groups"));
    } else {
        fields.extend(method_and_merit_fields(state, job));
        fields.extend(requirement_fields(state));
        fields.push(FormField::heading("Weights and limits"));
    }
    fields.extend(setting_fields(state, job, FormSection::OwnJob));
    fields.extend(setting_fields(state, job, FormSection::SharedWithOtherJob));
    fields.push(FormField::heading("Solving"));
    fields.extend(setting_fields(state, job, FormSection::Solving));
    fields.push(FormField::heading("Answers and exports"));
    fields.extend(setting_fields(state, job, FormSection::AfterSolving));
    fields
}

fn method_and_merit_fields(state: &AppState, job: Job) -> Vec<FormField> {
    let mut fields =
        Vec::from_iter(state.open_work.as_ref().map(|open| method::field(&open.settings.solve, open_form)));
    fields.push(FormField::heading("Merit order"));
    fields.extend(merit_order::fields(state, open_form_at_merit));
    fields.extend(setting_fields(state, job, FormSection::Merit));
    fields
}

fn requirement_fields(state: &AppState) -> Vec<FormField> {
    let mut fields = vec![FormField::heading("Requirements")];
    fields.extend(requirements::fields(state, open_form_at_requirements));
    fields
}

/// The cursor is on the last key or weight, which is usually the one just added.
fn open_form_at_merit(state: &mut AppState) {
    open_form_at(state, merit_order::fields(state, open_form).len().max(2));
}

fn open_form_at_requirements(state: &mut AppState) {
    let Some(input) = state.input() else { return };
    let before = method_and_merit_fields(state, input.job()).len();
    open_form_at(state, before + requirement_fields(state).len() - 1);
}

fn setting_fields(state: &AppState, job: Job, section: FormSection) -> Vec<FormField> {
    let listed = CATALOGUE.iter().filter(|setting| section_of(setting.name, job).as_ref() == Some(&section));
    listed.map(|setting| settings::form_field(state, setting, settings::set)).collect()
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
        fields.push(
            FormField::text(rule.label(), number(rule.weight), move |state, text| {
                set_weight(state, position, text)
            })
            .with_help(format!("The weight of this rule: {}. Blank removes the rule.", rule.kind.help())),
        );
        if rule.kind == RuleKind::Spread {
            fields.push(
                FormField::text("  tolerance", number(rule.tolerance), move |state, text| {
                    set_tolerance(state, position, text)
                })
                .with_help("How far a group may be from the average without a penalty."),
            );
        }
    }
    fields
}

/// An empty text removes the rule.
fn set_weight(state: &mut AppState, position: usize, text: &str) -> Result<()> {
    let mut rules = rules(state);
    let Some(rule) = rules.get_mut(position) else { return Ok(()) };
    let name = rule.label();
    if text.is_empty() {
        rules.remove(position);
        return set_rules(state, format!("Removed the rule {name}"), &rules);
    }
    rule.weight = weight(text)?;
    set_rules(state, format!("Set the weight of {name} to {text}"), &rules)
}

fn set_tolerance(state: &mut AppState, position: usize, text: &str) -> Result<()> {
    let mut rules = rules(state);
    let Some(rule) = rules.get_mut(position) else { return Ok(()) };
    let name = rule.label();
    rule.tolerance = weight(text)?;
    set_rules(state, format!("Set the tolerance of {name} to {text}"), &rules)
}

/// The first of up to three questions that add a rule: its kind, its column and its value.
fn pick_rule_kind(state: &mut AppState) {
    let Some(input) = state.input() else { return };
    if input.students.columns.is_empty() {
        state.status.say("The students have no column that a rule could look at.");
        return;
    }
    let items = RuleKind::ALL.iter().map(|&kind| PickerItem::new(kind, kind.name(), kind.help())).collect();
    state.open_dialog(Picker::new("What kind of rule?", items, move |state, &kind| {
        pick_rule_column(state, &input, kind);
    }));
}

fn pick_rule_column(state: &mut AppState, input: &Input, kind: RuleKind) {
    let students = &input.students;
    let mut items = Vec::new();
    for (column, name) in students.columns.iter().enumerate() {
        let rows = 0..students.count().min(SAMPLE_CELLS);
        let sample: Vec<&str> = rows.map(|row| students.cells.cell(row, column)).collect();
        items.push(PickerItem::new(RuleSetting::new(kind, name, NEW_RULE_WEIGHT), name, sample.join(", ")));
    }
    state.open_dialog(Picker::new("On which column?", items, |state, rule| {
        ask_rule_value(state, rule.clone())
    }));
}

fn ask_rule_value(state: &mut AppState, rule: RuleSetting) {
    if !rule.kind.needs_value() {
        let added = add_rule(state, rule);
        state.status.show_any_error(added);
        return;
    }
    let intro = format!(
        "Which {} does the rule look for? For a number and above, write it as: at least 3",
        rule.column
    );
    state.open_dialog(Prompt::new("Value", intro, move |state, text| {
        let rule = with_value(&rule, text)
            .ok_or_else(|| Error::input("Type a value, or \"at least\" and a number."))?;
        add_rule(state, rule)
    }));
}

/// The rule with a typed value, or with "at least" and a number. `None` if the text is neither.
fn with_value(rule: &RuleSetting, text: &str) -> Option<RuleSetting> {
    if text.is_empty() {
        return None;
    }
    match text.to_lowercase().strip_prefix("at least") {
        Some(least) => {
            let least: f64 = least.trim().replace(',', ".").parse().ok()?;
            least.is_finite().then(|| RuleSetting { at_least: Some(least), ..rule.clone() })
        }
        None => Some(RuleSetting { value: Some(text.into()), ..rule.clone() }),
    }
}

/// Adds the rule, and returns to the form with the cursor on it.
fn add_rule(state: &mut AppState, rule: RuleSetting) -> Result<()> {
    let mut rules = rules(state);
    let cursor = rule_fields(&rules).len();
    let label = format!("Added the rule {}", rule.label());
    rules.push(rule);
    set_rules(state, label, &rules)?;
    open_form_at(state, cursor);
    Ok(())
}
