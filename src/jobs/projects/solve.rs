//! Solves a projects job. With `projects.widen`, nt and nc grow until enough students are satisfied.

use std::sync::Arc;

use super::job::ProjectsJob;
use super::rules::TopCounts;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::input::Projects;
use crate::jobs::placement::Placement;
use crate::jobs::request::Request;
use crate::settings::{Method, Objective, Settings};

pub fn solve(tables: &Arc<Projects>, request: &Request, control: &Control) -> Result<Placement> {
    let job = ProjectsJob::new(tables, request, None)?;
    if !request.settings.projects.widen {
        return job.solve(request, control);
    }

    let mut result = match Widening::new(tables, request, &job, control).run()? {
        Some(widened) => widened,
        None => job.solve(request, control)?,
    };
    result.mark_rules_as_chosen_by_trial();
    Ok(result)
}

/// The search for the narrowest nt and nc that satisfy enough students.
struct Widening<'a> {
    tables: &'a Arc<Projects>,
    request: &'a Request,
    control: &'a Control,
    narrowest: TopCounts,
    widest: TopCounts,
    /// How many students should be satisfied.
    wanted: usize,
}

impl<'a> Widening<'a> {
    fn new(tables: &'a Arc<Projects>, request: &'a Request, job: &ProjectsJob, control: &'a Control) -> Self {
        let narrowest = job.scoring.top;
        let useful = job.scoring.widest_top();
        let widest = TopCounts {
            choices: useful.choices.max(narrowest.choices),
            categories: useful.categories.max(narrowest.categories),
        };
        let wanted = request.settings.projects.min_satisfied.unwrap_or(job.scoring.input.students().count());
        Self { tables, request, control, narrowest, widest, wanted }
    }

    /// The result of the first pair that satisfies enough students, or else of the first that satisfies most.
    fn run(&self) -> Result<Option<Placement>> {
        let pairs = self.pairs_in_order();
        let mut best: Option<(TopCounts, Placement)> = None;
        let mut enough = self.wanted;

        for (done, &top) in pairs.iter().enumerate() {
            self.control.step("widening", done, pairs.len());
            let result = match self.solve_with(top) {
                Err(Error::Infeasible(_)) if self.may_hold_when_wider(top) => continue,
                result => result?,
            };

            let reached = satisfied(&result);
            if best.is_none() && reached < self.wanted && wider_never_satisfies_fewer(&self.request.settings)
            {
                // The widest pair shows the most that can be had, so the search can stop on getting there.
                enough = self.wanted.min(satisfied(&self.solve_with(self.widest)?));
            }
            if best.as_ref().is_none_or(|(_, best)| reached > satisfied(best)) {
                best = Some((top, result));
            }
            if reached >= enough {
                break;
            }
        }
        Ok(best.map(|(top, result)| self.with_finding_if_short(top, result)))
    }

    /// The least nt + nc first, and on a tie the smaller nc.
    fn pairs_in_order(&self) -> Vec<TopCounts> {
        let mut pairs = Vec::new();
        for choices in self.narrowest.choices..=self.widest.choices {
            for categories in self.narrowest.categories..=self.widest.categories {
                pairs.push(TopCounts { choices, categories });
            }
        }
        pairs.sort_by_key(|pair| (pair.choices + pair.categories, pair.categories));
        pairs
    }

    fn solve_with(&self, top: TopCounts) -> Result<Placement> {
        ProjectsJob::new(self.tables, self.request, Some(top))?.solve(self.request, &self.control.quiet())
    }

    /// Without off-list placing, a minimum load may need students whom only a wider pair lets in.
    fn may_hold_when_wider(&self, top: TopCounts) -> bool {
        top != self.widest && !self.request.settings.projects.off_list
    }

    fn with_finding_if_short(&self, top: TopCounts, mut result: Placement) -> Placement {
        let reached = satisfied(&result);
        if reached < self.wanted {
            result.add_first_finding(Finding::new(format!(
                "No widening satisfies {} students. The most is {reached}, first reached with top {} choices \
                 and {} categories.",
                self.wanted, top.choices, top.categories
            )));
        }
        result
    }
}

fn satisfied(result: &Placement) -> usize {
    result.figures().satisfied.unwrap_or_default()
}

/// This holds where the solver satisfies as many as it can, before it looks at the score.
fn wider_never_satisfies_fewer(settings: &Settings) -> bool {
    let comes_after_others = settings.solve.freeze || settings.solve.objective == Objective::MeritPlaced;
    settings.projects.satisfy_first && settings.solve.method == Method::Optimal && !comes_after_others
}
