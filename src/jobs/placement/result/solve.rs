//! A full solve: from a job's rules, through the model and the chosen method, to a checked result.

use std::sync::Arc;
use std::time::Instant;

use super::placement::{Placement, budget_for};
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::jobs::placement::model::{BuiltModel, FailureReport, LotteryOrder, PlacementModel, build_model};
use crate::jobs::placement::rules::PlacementRules;
use crate::jobs::placement::wording::Wording;
use crate::jobs::request::Request;
use crate::settings::Method;
use crate::solver::assignment::{self, LotteryPosition, allocate_in_turn};

impl Placement {
    pub fn solve(
        rules: PlacementRules,
        wording: Arc<dyn Wording>,
        request: &Request,
        control: &Control,
    ) -> Result<Self> {
        let started = Instant::now();
        let lottery = LotteryOrder::draw(&rules.input, request.settings.solve.seed);
        let drawing = started.elapsed();

        let BuiltModel { model, pins, restrictions } =
            build_model(&Arc::new(rules), request, lottery, control)?;
        let previous = request.previous.as_ref().map(|previous| model.previous_slots(previous));

        let started = Instant::now();
        let numbers = &model.numbers;
        let solved = match request.settings.solve.method {
            Method::Optimal => assignment::solve(
                numbers,
                restrictions.clone(),
                previous.as_ref(),
                &budget_for(request, control),
            ),
            Method::FirstCome => allocate_in_turn(numbers, restrictions.clone(), &file_order(&model)),
            Method::Merit => allocate_in_turn(numbers, restrictions.clone(), &merit_order(&model)?),
        };
        let solving = drawing + started.elapsed();

        let remedy_for_minimums = wording.phrases().remedy_for_minimums;
        let report = FailureReport { model: &model, restrictions: &restrictions, remedy_for_minimums };
        let allocation = solved.map_err(|failure| report.error(failure))?;
        Self::checked(request, wording, Arc::new(model), pins, allocation, solving)
    }
}

fn file_order(model: &PlacementModel) -> Vec<LotteryPosition> {
    model.lottery.positions().flatten().collect()
}

/// The highest merit first, and a blank last. The lottery settles equal merit.
fn merit_order(model: &PlacementModel) -> Result<Vec<LotteryPosition>> {
    let students = model.rules.input.student_table();
    let Some(merits) = &students.merit else {
        let message =
            "solve.method is merit, but there is no Merit column. Add one, or name it with columns.merit.";
        return Err(Finding::in_file(&students.file, message).into());
    };

    let merit_at = |position| merits[model.lottery.student_at(position)].unwrap_or(f64::NEG_INFINITY);
    let mut order = file_order(model);
    order.sort_by(|&one, &other| merit_at(other).total_cmp(&merit_at(one)).then(one.cmp(&other)));
    Ok(order)
}
