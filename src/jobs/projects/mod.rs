//! Students to supervisors, projects or any places with seats, by ranked choices and categories.

mod caps;
mod depth;
mod hubs;
mod points;
mod rules;
mod summary;

use std::sync::Arc;

pub use depth::compare;

use super::placement::Placement;
use super::request::Request;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::input::Projects;

pub fn solve(tables: &Arc<Projects>, request: &Request, control: &Control) -> Result<Placement> {
    let rules = rules::ProjectRules::new(tables, request, None)?;
    if request.settings.projects.widen {
        depth::widen(tables, rules, request, control)
    } else {
        Placement::solve(rules, request, control)
    }
}
