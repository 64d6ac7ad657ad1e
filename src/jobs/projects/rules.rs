//! The projects job in the terms of `placement`.

use std::sync::Arc;

use super::hubs::Hubs;
use super::points::{Depth, Points, UNIT};
use super::{caps, summary};
use crate::base::error::{Finding, Result};
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::{capitalised, count, number};
use crate::edits::{Edit, EditedCap};
use crate::input::{CategoryIndex, Places, Projects};
use crate::jobs::placement::{
    Base, Cap, CapField, CapKind, Placement, Rules, SharedOption, Worth, screen_choices,
};
use crate::jobs::request::Request;
use crate::report::Sheet;
use crate::report::{Doc, result_sheet};

pub struct ProjectRules {
    base: Base,
    pub tables: Arc<Projects>,
    pub points: Points,
    pub depth: Depth,
    /// The longest lists that anyone has.
    pub longest: Depth,
    hubs: Hubs,
    /// Whether places have names besides their IDs.
    titled: bool,
}

impl ProjectRules {
    /// `depth` replaces the one in the settings.
    pub fn new(tables: &Arc<Projects>, request: &Request, depth: Option<Depth>) -> Result<Self> {
        let ((caps, findings), settings) = (caps::build(tables, request)?, &request.settings.projects);
        let (base, none) = (Base::new(request, caps, findings), Depth { choices: 0, categories: 0 });
        let titled =
            tables.places.names.iter_enumerated().any(|(place, name)| name != tables.places.ids.get(place));
        let mut rules = Self {
            base,
            titled,
            tables: Arc::clone(tables),
            points: Points::default(),
            depth: none,
            longest: none,
            hubs: Hubs::default(),
        };
        let (shortened, closed) = screen_choices(&rules, request);
        rules.base.shortened = shortened;
        rules.longest = Depth {
            choices: rules
                .base
                .students()
                .filter_map(|student| rules.list(student).last())
                .map(|last| last.rank as usize)
                .max()
                .unwrap_or(0),
            categories: rules
                .base
                .students()
                .map(|student| tables.category_choices[student].len())
                .max()
                .unwrap_or(0),
        };
        rules.depth = depth.unwrap_or(Depth {
            choices: settings.top_choices.unwrap_or(rules.longest.choices),
            categories: settings.top_categories,
        });
        rules.points = Points::new(tables, settings, rules.depth, rules.longest)?;
        rules.hubs = Hubs::new(tables, rules.base.students().map(|student| rules.top_categories(student)));
        let findings: Vec<Finding> =
            rules.too_few_seats().into_iter().chain(closed).chain(rules.silent_students()).collect();
        rules.base.findings.extend(findings);
        Ok(rules)
    }

    fn too_few_seats(&self) -> Option<Finding> {
        let (seats, students) =
            (caps::seats(&self.tables, &self.base.caps), self.base.students().count() as u64);
        (seats < students).then(|| {
            let (seats, short) = (count(seats as usize, "seat"), students - seats);
            Finding::in_file(
                &self.tables.places.file,
                format!(
                    "There are too few seats: {seats} for \
                 {students} students, so at least {short} will be unmatched."
                ),
            )
        })
    }

    fn silent_students(&self) -> impl Iterator<Item = Finding> {
        let fate = if self.base.settings.projects.off_list {
            "They are placed if a seat is left"
        } else {
            "They stay unmatched unless pinned"
        };
        let silent = self.base.students().filter(|&student| self.chose_nothing(student));
        silent.map(move |student| {
            self.list_finding(student, 0, format!("{} chose nothing. {fate}.", self.student_id(student)))
        })
    }

    pub fn top_categories(&self, student: StudentIndex) -> &[CategoryIndex] {
        let categories = &self.tables.category_choices[student];
        &categories[..categories.len().min(self.points.categories.len())]
    }

    fn category_names(&self, categories: &[CategoryIndex]) -> String {
        categories
            .iter()
            .map(|&category| self.tables.categories[category].as_str())
            .collect::<Vec<_>>()
            .join("; ")
    }

    fn supervisor(&self, place: PlaceIndex) -> &str {
        self.tables.details[place].supervisor.map_or("", |supervisor| &self.tables.supervisors[supervisor].id)
    }

    fn has_categories(&self) -> bool {
        !self.tables.categories.is_empty()
    }

    fn has_supervisors(&self) -> bool {
        !self.tables.supervisors.is_empty()
    }
}

impl Rules for ProjectRules {
    fn base(&self) -> &Base {
        &self.base
    }

    fn places(&self) -> &Places {
        &self.tables.places
    }

    fn objective_name(&self) -> &'static str {
        "score"
    }

    fn unit(&self) -> f64 {
        -UNIT
    }

    fn has_satisfaction(&self) -> bool {
        true
    }

    fn worth(&self, student: StudentIndex, place: Option<PlaceIndex>, rank: Option<u32>) -> Worth {
        let Some(place) = place else { return Worth::default() };
        let (mut score, mut satisfied) = self.points.of_rank(rank);
        for (category, points) in self.top_categories(student).iter().zip(&self.points.categories) {
            if self.tables.details[place].categories.contains(category) {
                (score, satisfied) = (score + points, true);
            }
        }
        Worth { placed: true, satisfied, rank, cost: -score }
    }

    fn cap_name(&self, cap: &Cap) -> String {
        match cap.kind {
            CapKind::Supervisor(supervisor) => {
                format!("supervisor {}", self.tables.supervisors[supervisor].id)
            }
            _ => "seats".into(),
        }
    }

    fn cap_edit(&self, cap: &Cap) -> Edit {
        let (owner, names) = match cap.kind {
            CapKind::Supervisor(supervisor) => {
                (self.tables.supervisors[supervisor].id.as_str(), caps::OF_SUPERVISOR)
            }
            _ => (self.place_id(cap.place.unwrap_or_default()), caps::OF_PLACE),
        };
        Edit::Cap { place: owner.into(), cap: names[1].clone() }
    }

    fn cap_fields(&self, place: PlaceIndex) -> Vec<CapField> {
        let seats = &self.tables.details[place];
        let fields = |owner: &str, names: [EditedCap; 2], min: u32, max: Option<u32>| {
            [("most", &names[1], max, true), ("least", &names[0], Some(min), false)].map(
                |(word, cap, in_file, may_be_blank)| CapField {
                    label: format!("{owner}: at {word}"),
                    edit: Edit::Cap { place: owner.into(), cap: cap.clone() },
                    in_file,
                    may_be_blank,
                },
            )
        };
        let supervisor = seats.supervisor.map(|supervisor| &self.tables.supervisors[supervisor]);
        let above =
            supervisor.into_iter().flat_map(|own| fields(&own.id, caps::OF_SUPERVISOR, own.min, own.max));
        fields(self.place_id(place), caps::OF_PLACE, seats.min, Some(seats.max))
            .into_iter()
            .chain(above)
            .collect()
    }

    fn allows(&self, worth: &Worth) -> bool {
        worth.satisfied || self.base.settings.projects.off_list
    }

    fn has_shared_options(&self) -> bool {
        true
    }

    fn shared_options(&self, student: StudentIndex, out: &mut Vec<SharedOption>) {
        // A hub would hide a rating below zero, so such a student gets each unlisted place by itself.
        if self.list(student).last().is_some_and(|last| self.points.of_rank(Some(last.rank)).0 < 0) {
            let mut unlisted = vec![true; self.tables.details.len()];
            self.list(student)
                .iter()
                .filter(|choice| self.is_place(choice))
                .for_each(|choice| unlisted[choice.place.get()] = false);
            let mut places: Vec<PlaceIndex> =
                PlaceIndex::range(unlisted.len()).filter(|&place| unlisted[place.get()]).collect();
            places.sort_unstable_by_key(|&place| self.place_id(place));
            return out.extend(places.into_iter().map(SharedOption::Place));
        }
        let (top, placed) = (self.top_categories(student), Worth { placed: true, ..Worth::default() });
        let offered = top
            .iter()
            .zip(&self.points.categories)
            .filter(|(category, _)| !self.hubs.places[category.get() as u32].is_empty());
        out.extend(offered.map(|(&hub, points)| {
            SharedOption::Hub(hub.get() as u32, Worth { satisfied: true, cost: -points, ..placed })
        }));
        out.extend(
            self.hubs.overlaps(top).iter().map(|&hub| {
                SharedOption::Hub(hub, self.worth(student, Some(self.hubs.places[hub][0]), None))
            }),
        );
        out.extend(self.allows(&placed).then_some(SharedOption::Hub(self.hubs.anywhere, placed)));
    }

    fn hub(&self, hub: u32) -> &[PlaceIndex] {
        &self.hubs.places[hub]
    }

    fn chose_nothing(&self, student: StudentIndex) -> bool {
        let is_rated = self.tables.places.choices.ratings.is_some();
        let first = self.tables.places.choices.lists[student].first();
        self.tables.category_choices[student].is_empty()
            && first.is_none_or(|first| is_rated && !self.points.of_rank(Some(first.rank)).1)
    }

    fn is_evened(&self, cap: &Cap) -> bool {
        matches!(cap.kind, CapKind::Supervisor(_))
            || cap.place.is_some_and(|place| self.tables.details[place].supervisor.is_none())
    }

    fn student_columns(&self) -> &'static [&'static str] {
        if self.has_categories() { &["Categories"] } else { &[] }
    }

    fn matching_category(&self, student: StudentIndex, place: PlaceIndex) -> Option<&str> {
        let offered = &self.tables.details[place].categories;
        let mut top = self.tables.category_choices[student].iter().take(self.depth.categories);
        top.find(|category| offered.contains(category)).map(|&category| &*self.tables.categories[category])
    }

    fn student_facts(&self, student: StudentIndex) -> Vec<String> {
        Vec::from_iter(
            self.has_categories().then(|| self.category_names(&self.tables.category_choices[student])),
        )
    }

    fn place_columns(&self) -> Vec<&'static str> {
        self.has_supervisors()
            .then_some("Supervisor")
            .into_iter()
            .chain(self.has_categories().then_some("Categories"))
            .collect()
    }

    fn place_facts(&self, place: PlaceIndex) -> Vec<String> {
        let categories =
            self.has_categories().then(|| self.category_names(&self.tables.details[place].categories));
        self.has_supervisors()
            .then(|| self.supervisor(place).to_owned())
            .into_iter()
            .chain(categories)
            .collect()
    }

    fn export(&self, result: &Placement) -> (Sheet, Vec<StudentIndex>) {
        let noun = capitalised(&self.tables.places.noun);
        let columns = ["Student", &noun]
            .into_iter()
            .chain(self.has_supervisors().then_some("Supervisor"))
            .chain(["#Preference", "Satisfied", "#Score"]);
        let mut order: Vec<StudentIndex> = result.students().collect();
        order.sort_by_key(|&student| result.place_of(student).is_none());
        let title = format!("{noun} name");
        let columns: Vec<&str> = columns.chain(self.titled.then_some(title.as_str())).collect();
        (result_sheet("Matching", &columns, &self.base.input.students.columns), order)
    }

    fn export_cells(&self, result: &Placement, student: StudentIndex) -> Vec<String> {
        let (place, worth) = (result.place_of(student), result.worth(student));
        let who = [self.student_id(student), place.map_or("", |place| self.place_id(place))];
        let supervisor = self.has_supervisors().then(|| place.map_or("", |place| self.supervisor(place)));
        let rank = worth.rank.map(|rank| rank.to_string()).unwrap_or_default();
        let outcome = [
            rank,
            if worth.satisfied { "yes" } else { "no" }.into(),
            number(worth.cost as f64 / self.unit()),
        ];
        let title = self.titled.then(|| place.map_or("", |place| self.place_name(place)).to_owned());
        who.into_iter().chain(supervisor).map(str::to_owned).chain(outcome).chain(title).collect()
    }

    fn summary(&self, result: &Placement) -> Doc {
        summary::popularity(self, result)
    }
}
