//! Assembles the rules and the wording of a projects job, for one pair of nt and nc.

use std::sync::Arc;

use super::rules::{ProjectAdmission, ProjectOffList, ProjectScoring, TopCounts, build_caps, total_seats};
use super::wording::ProjectWording;
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::base::text::count;
use crate::input::{Places, Projects};
use crate::jobs::placement::{
    Caps, Eligibility, HasPlaces, Placement, PlacementInput, PlacementRules, Scoring, Standings, Teams,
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
        let has_list = |student| {
            !tables.places.choices.lists[student].is_empty() || !tables.category_choices[student].is_empty()
        };
        input.teams = Teams::read(request, &tables.joint_applications, has_list);
        let (caps, mut findings) = build_caps(tables, request, &input)?;
        findings.extend(too_few_seats(tables, &caps, &input));
        findings.extend(teams_too_large(&caps, &input));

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

fn teams_too_large(caps: &Caps, input: &PlacementInput) -> Vec<Finding> {
    let seats_at = |place| caps.of_place[place].iter().map(|&cap| caps.all[cap].each_copy().max).min();
    let mut findings = Vec::new();
    for team in input.teams.all() {
        let listed = team.members.iter().flat_map(|&member| input.known_choices(member));
        if let Some(most) = listed
            .filter_map(|choice| seats_at(choice.place))
            .max()
            .filter(|&most| (most as usize) < team.members.len())
        {
            let message = format!(
                "{} apply together, but no place that they list takes more than {most}. Part them, or raise a Max.",
                input.student_ids(&team.members)
            );
            findings.push(input.list_finding(team.members[0], 0, message));
        }
    }
    findings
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
