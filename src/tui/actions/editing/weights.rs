//! The form of the method, weights and rules.

use super::{group_rules, merit_order, method, requirements, settings};
use crate::settings::{CATALOGUE, Job};
use crate::tui::dialogs::{FormDialog, FormField};
use crate::tui::state::AppState;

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
        fields.extend(group_rules::fields(state, open_form_at));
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
