//! Students to supervisors, projects or any places with seats, by ranked choices and categories.

mod caps;
mod depth;
mod hubs;
mod points;
mod rules;
mod summary;

use std::sync::Arc;

pub use depth::compare;

use crate::brief::Brief;
use crate::control::Control;
use crate::error::Result;
use crate::input::Projects;
use crate::placement::Placement;

pub fn solve(tables: &Arc<Projects>, brief: &Brief, control: &Control) -> Result<Placement> {
    let rules = rules::ProjectRules::new(tables, brief, None)?;
    if brief.settings.projects.widen {
        depth::widen(tables, rules, brief, control)
    } else {
        Placement::solve(rules, brief, control)
    }
}
