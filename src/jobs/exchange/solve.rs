//! Assembles the rules and the wording of an exchange, and solves it.

use std::sync::Arc;

use super::admission::ExchangeAdmission;
use super::caps::{ExchangeCaps, build_caps};
use super::list_findings::list_findings;
use super::scoring::ExchangeScoring;
use super::wording::ExchangeWording;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::input::{Exchange, Places, Semester};
use crate::jobs::placement::{
    Eligibility, HasPlaces, Placement, PlacementInput, PlacementRules, Standings, screen_closed_choices,
};
use crate::jobs::request::Request;

impl HasPlaces for Exchange {
    fn places(&self) -> &Places {
        &self.places
    }
}

pub fn solve(tables: &Arc<Exchange>, request: &Request, control: &Control) -> Result<Placement> {
    let mut input = PlacementInput::new(request, tables.clone());
    let ExchangeCaps { caps, meanings, mut findings } = build_caps(tables, request, &input);
    let admission = ExchangeAdmission::new(tables, request, &meanings);
    let eligibility = Eligibility::new(request, &input, caps, Box::new(admission));
    let drop_closed = request.settings.exchange.drop_closed;
    findings.extend(screen_closed_choices(&mut input, &eligibility, request, drop_closed));

    let input = Arc::new(input);
    let scoring = ExchangeScoring::new(tables, &input, &request.settings)?;
    findings.extend(list_findings(&input, &scoring, &request.settings));

    let has_second_semester =
        tables.applications.iter().any(|application| application.semester != Semester::First);
    let wording = ExchangeWording {
        has_second_semester,
        tables: Arc::clone(tables),
        input: Arc::clone(&input),
        meanings,
    };
    let standings = Standings::new(request, &input)?;
    let rules = PlacementRules {
        input,
        eligibility,
        standings,
        scoring: Arc::new(scoring),
        off_list: None,
        findings,
    };
    Placement::solve(rules, Arc::new(wording), request, control)
}
