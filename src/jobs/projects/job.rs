//! Assembles the rules and the wording of a projects job, for one pair of nt and nc.

use std::sync::Arc;

use super::rules::{ProjectAdmission, ProjectOffList, ProjectScoring, TopCounts, build_caps, total_seats};
use super::wording::ProjectWording;
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::base::text::count;
use crate::input::{Places, Projects};
use crate::jobs::placement::{
    Caps, Eligibility, HasPlaces, Placement, PlacementInput, PlacementRules, Scoring, Standings,
    screen_closed_choices,
};
use crate::jobs::request::Request;

impl HasPlaces for Projects {
    fn places(&self) -> &Places {
        &self.places
    }
}

pub struct ProjectsJob {
    rules: PlacementRules,
    pub scoring: Arc<ProjectScoring>,
}

impl ProjectsJob {
    /// `top` replaces the counts in the settings.
    pub fn new(tables: &Arc<Projects>, request: &Request, top: Option<TopCounts>) -> Result<Self> {
        let settings = &request.settings;
        let mut input = PlacementInput::new(request, tables.clone());
        let (caps, mut findings) = build_caps(tables, request, &input)?;
        findings.extend(too_few_seats(tables, &caps, &input));

        let admission =
            ProjectAdmission { tables: Arc::clone(tables), places_unsatisfied: settings.projects.off_list };
        let eligibility = Eligibility::new(request, &input, caps, Box::new(admission));
        // Despite its name, `exchange.closed_choices` holds in projects too.
        findings.extend(screen_closed_choices(
            &mut input,
            &eligibility,
            request,
            settings.exchange.drop_closed,
        ));

        let input = Arc::new(input);
        let scoring = Arc::new(ProjectScoring::new(tables, &input, settings, top)?);
        findings.extend(students_without_choices(&scoring));

        let rules = PlacementRules {
            standings: Standings::new(request, &input)?,
            input,
            eligibility,
            scoring: scoring.clone(),
            off_list: Some(Box::new(ProjectOffList::new(&scoring))),
            findings,
        };
        Ok(Self { rules, scoring })
    }

    pub fn solve(self, request: &Request, control: &Control) -> Result<Placement> {
        Placement::solve(self.rules, Arc::new(ProjectWording { scoring: self.scoring }), request, control)
    }
}

fn too_few_seats(tables: &Projects, caps: &Caps, input: &PlacementInput) -> Option<Finding> {
    let seats = usize::try_from(total_seats(tables, caps)).ok()?;
    let students = input.students().count();
    if seats >= students {
        return None;
    }

    let message = format!(
        "There are too few seats: {} for {students} students, so at least {} will be unmatched.",
        count(seats, "seat"),
        students - seats
    );
    Some(Finding::in_file(&tables.places.file, message))
}

fn students_without_choices(scoring: &ProjectScoring) -> Vec<Finding> {
    let input = &scoring.input;
    let fate = if scoring.settings.projects.off_list {
        "They are placed if a seat is left"
    } else {
        "They stay unmatched unless pinned"
    };
    input
        .students()
        .filter(|&student| scoring.chose_nothing(student))
        .map(|student| {
            input.list_finding(student, 0, format!("{} chose nothing. {fate}.", input.student_id(student)))
        })
        .collect()
}
