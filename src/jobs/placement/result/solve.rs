//! A full solve: from a job's rules, through the model and the chosen method, to a checked result.

use std::sync::Arc;
use std::time::Instant;

use super::placement::{Placement, budget_for};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::jobs::placement::model::{BuiltModel, FailureReport, LotteryOrder, build_model};
use crate::jobs::placement::rules::PlacementRules;
use crate::jobs::placement::wording::Wording;
use crate::jobs::request::Request;
use crate::settings::Method;
use crate::solver::assignment::{self, allocate_in_turn};

impl Placement {
    pub fn solve(
        rules: PlacementRules,
        wording: Arc<dyn Wording>,
        request: &Request,
        control: &Control,
    ) -> Result<Self> {
        let method = request.settings.solve.method;
        if method != Method::Optimal
            && let Some(rule) = rules.closure_rule()
        {
            return Err(Error::input(format!(
                "A method that goes student by student cannot keep {rule}. Set solve.method to optimal; with \
                 solve.objective = merit-placed, merit still decides who gets a place."
            )));
        }

        let started = Instant::now();
        let lottery = LotteryOrder::draw(&rules.input, request.settings.solve.seed);
        let drawing = started.elapsed();

        let BuiltModel { model, pins, restrictions } =
            build_model(&Arc::new(rules), request, lottery, control)?;
        let previous = request.previous.as_ref().map(|previous| model.previous_slots(previous));

        let started = Instant::now();
        let numbers = &model.numbers;
        let solved = match model.turns(method, request.is_later_round(), &pins) {
            Some(turns) => allocate_in_turn(numbers, restrictions.clone(), &Arc::new(turns)),
            None => assignment::solve(
                numbers,
                restrictions.clone(),
                previous.as_ref(),
                &budget_for(request, control),
            ),
        };
        let solving = drawing + started.elapsed();

        let remedy_for_minimums = wording.phrases().remedy_for_minimums;
        let report = FailureReport { model: &model, restrictions: &restrictions, remedy_for_minimums };
        let allocation = solved.map_err(|failure| report.error(failure))?;
        Self::checked(request, wording, Arc::new(model), pins, allocation, solving)
    }
}
