//! The words and columns of a projects result.

use std::sync::Arc;

use super::popularity::add_popularity_charts;
use super::rules::{CapOwner, ProjectScoring};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::text::{capitalised, count, number};
use crate::edits::{CapSide, Edit, EditedCap};
use crate::input::{CategoryIndex, Projects, find_column};
use crate::jobs::placement::{
    Cap, CapField, CapIndex, Figures, JobColumn, Matching, MissedOutTable, Phrases, SeatGain, Wording,
    team_column,
};
use crate::report::Doc;

pub struct ProjectWording {
    pub scoring: Arc<ProjectScoring>,
}

impl ProjectWording {
    fn tables(&self) -> &Projects {
        &self.scoring.tables
    }

    fn has_categories(&self) -> bool {
        !self.tables().categories.is_empty()
    }

    fn has_supervisors(&self) -> bool {
        !self.tables().supervisors.is_empty()
    }

    /// Whether any place has a name besides its ID.
    fn has_place_names(&self) -> bool {
        let places = &self.tables().places;
        places.names.iter_enumerated().any(|(place, name)| name != places.ids.get(place))
    }

    fn category_names(&self, categories: &[CategoryIndex]) -> String {
        let names: Vec<&str> =
            categories.iter().map(|&category| self.tables().categories[category].as_str()).collect();
        names.join("; ")
    }

    fn supervisor_id(&self, place: PlaceIndex) -> &str {
        let tables = self.tables();
        tables.details[place].supervisor.map_or("", |supervisor| &tables.supervisors[supervisor].id)
    }

    /// What satisfies a student, such as "one of their top 3 choices or top 2 categories".
    fn what_satisfies(&self) -> String {
        let top = self.scoring.top;
        let mut text = match self.tables().places.choices.ratings {
            Some(_) => "a place that they rated above 0".into(),
            None => format!("one of their top {}", count(top.choices, "choice")),
        };
        if self.has_categories() {
            text += &format!(" or top {}", count(top.categories, "category"));
        }
        text
    }

    fn cap_field(&self, owner: CapOwner, side: CapSide) -> CapField {
        let id = owner.id(self.tables());
        CapField {
            label: format!("{id}: at {}", if side == CapSide::Max { "most" } else { "least" }),
            edit: Edit::Cap { place: id.into(), cap: owner.edited(side) },
            in_file: owner.in_file(side, self.tables()),
            may_be_blank: side == CapSide::Max,
        }
    }

    /// How many times a place can run, or how many projects a supervisor.
    fn running_field(&self, owner: CapOwner) -> CapField {
        let (tables, id) = (self.tables(), owner.id(self.tables()));
        let (label, cap, in_file) = match owner {
            CapOwner::Place(place) => ("copies", EditedCap::Copies, Some(tables.details[place].copies)),
            CapOwner::Supervisor(one) => {
                ("projects at most", EditedCap::MaxProjects, tables.supervisors[one].max_projects)
            }
        };
        let may_be_blank = cap == EditedCap::MaxProjects;
        CapField {
            label: format!("{id}: {label}"),
            edit: Edit::Cap { place: id.into(), cap },
            in_file,
            may_be_blank,
        }
    }
}

impl Wording for ProjectWording {
    fn phrases(&self) -> Phrases {
        let stays_on_lists = !self.scoring.settings.projects.off_list;
        Phrases {
            objective_name: "score",
            objective_meaning: "The score adds up points for what each student got. Higher is better.",
            missed_out: MissedOutTable {
                title: "Unsatisfied",
                when_empty: "Every student has something that they asked for.",
                shows_place: true,
            },
            cannot_be_given: "Cannot be given without breaking a pin or a minimum load.",
            off_list_remark: None,
            remedy_for_minimums: stays_on_lists.then_some("set projects.off_list to true"),
        }
    }

    fn headline_counts(&self, figures: &Figures) -> String {
        let satisfied = figures.satisfied.unwrap_or_default();
        if figures.unmatched() == 0 {
            return format!("{satisfied} of {} satisfied", figures.students);
        }
        format!("{} of {} placed, {satisfied} satisfied", figures.placed, figures.students)
    }

    fn summary(&self, matching: &Matching) -> Doc {
        let figures = matching.figures();
        let satisfied = figures.satisfied.unwrap_or_default();
        let mut doc = Doc::default();
        doc.aside(format!(
            "{satisfied} of {} are satisfied, with {}.",
            figures.students,
            self.what_satisfies()
        ));
        if self.scoring.settings.projects.widen {
            let top = self.scoring.top;
            doc.aside(format!(
                "Widening stopped at the top {} choices and {} categories.",
                top.choices, top.categories
            ));
        }
        add_popularity_charts(&mut doc, &self.scoring, matching.rules().caps());
        doc
    }

    fn stay_for_student(&self, _: &Matching, _: StudentIndex, place: PlaceIndex) -> String {
        let input = &self.scoring.input;
        let (noun, name) = (&input.places().noun, input.place_name(place));
        match self.supervisor_id(place) {
            "" if input.places().look_like_universities() => format!("at {name}"),
            "" => format!("with the {noun} {name}"),
            supervisor => format!("in the {noun} {name}, supervised by {supervisor}"),
        }
    }

    fn partner_of(&self, place: PlaceIndex) -> (&str, &str) {
        match self.supervisor_id(place) {
            "" => (self.scoring.input.place_name(place), self.scoring.input.place_id(place)),
            supervisor => (supervisor, ""),
        }
    }

    fn partner_columns<'a>(&'a self, matching: &'a Matching) -> Vec<JobColumn<'a, StudentIndex>> {
        let students = self.scoring.input.student_table();
        let mut columns = Vec::new();
        for header in ["Programme", "Level", "Semester"] {
            if let Some(column) = find_column(students, header) {
                columns.push(JobColumn::text(header, move |student| students.cell(student, column)));
            }
        }
        columns.extend(copy_column(matching));
        columns
    }

    fn student_columns(&self) -> Vec<JobColumn<'_, StudentIndex>> {
        if !self.has_categories() {
            return Vec::new();
        }
        vec![JobColumn::text("Categories", |student| {
            self.category_names(self.scoring.categories_of(student))
        })]
    }

    fn place_columns(&self) -> Vec<JobColumn<'_, PlaceIndex>> {
        let mut columns = Vec::new();
        if self.has_supervisors() {
            columns.push(JobColumn::text("Supervisor", |place| self.supervisor_id(place)));
        }
        if self.has_categories() {
            columns.push(JobColumn::text("Categories", |place: PlaceIndex| {
                self.category_names(&self.tables().details[place].categories)
            }));
        }
        columns
    }

    fn load_columns<'a>(&'a self, matching: &'a Matching) -> Vec<JobColumn<'a, PlaceIndex>> {
        let own_cap = |place| CapOwner::Place(place).cap(self.tables());
        vec![
            JobColumn::numeric("Used", move |place| matching.usage(own_cap(place))),
            JobColumn::numeric("Min", move |place| {
                matching.rules().cap(own_cap(place)).copies.min.to_string()
            }),
        ]
    }

    fn cap_column(&self) -> JobColumn<'_, Cap> {
        JobColumn::numeric("Min", |cap: Cap| cap.min.max(cap.copies.min).to_string())
    }

    fn extra_seat_column(&self) -> JobColumn<'_, SeatGain> {
        JobColumn::numeric("Satisfied", |seat: SeatGain| {
            format!("{:+}", seat.more_satisfied.unwrap_or_default())
        })
    }

    fn export_columns<'a>(&'a self, matching: &'a Matching) -> Vec<JobColumn<'a, StudentIndex>> {
        let input = &self.scoring.input;
        let noun = capitalised(&input.places().noun);
        let mut columns = vec![
            JobColumn::text("Student", |student| input.student_id(student)),
            JobColumn::text(&noun, |student| {
                matching.place_of(student).map_or("", |place| input.place_id(place))
            }),
        ];
        if self.has_supervisors() {
            columns.push(JobColumn::text("Supervisor", |student| {
                matching.place_of(student).map_or("", |place| self.supervisor_id(place))
            }));
        }
        columns.extend(valuation_columns(matching));
        if self.has_place_names() {
            columns.push(JobColumn::text(&format!("{noun} name"), |student| {
                matching.place_of(student).map_or("", |place| input.place_name(place))
            }));
        }
        columns.extend(copy_column(matching));
        columns.extend(team_column(input));
        columns
    }

    /// In file order, but with the unmatched last.
    fn export_order(&self, matching: &Matching) -> Vec<StudentIndex> {
        let mut students: Vec<StudentIndex> = matching.students().collect();
        students.sort_by_key(|&student| matching.place_of(student).is_none());
        students
    }

    fn edited_maximum(&self, cap: CapIndex) -> (&str, EditedCap) {
        let owner = CapOwner::of(cap, self.tables());
        (owner.id(self.tables()), owner.edited(CapSide::Max))
    }

    fn cap_fields(&self, place: PlaceIndex) -> Vec<CapField> {
        let mut fields = Vec::new();
        for owner in CapOwner::over(place, self.tables()) {
            fields.push(self.cap_field(owner, CapSide::Max));
            fields.push(self.cap_field(owner, CapSide::Min));
            fields.push(self.running_field(owner));
        }
        fields
    }

    fn matching_category(&self, student: StudentIndex, place: PlaceIndex) -> Option<&str> {
        let tables = self.tables();
        let mut top = self.scoring.categories_of(student).iter().take(self.scoring.top.categories);
        let &category = top.find(|category| tables.details[place].categories.contains(category))?;
        Some(&tables.categories[category])
    }
}

/// The columns of an export that say what each student's place is worth to them.
fn valuation_columns(matching: &Matching) -> [JobColumn<'_, StudentIndex>; 3] {
    [
        JobColumn::numeric("Preference", |student| {
            matching.valuation(student).rank.map(|rank| rank.to_string()).unwrap_or_default()
        }),
        JobColumn::text(
            "Satisfied",
            |student| if matching.valuation(student).is_satisfied { "yes" } else { "no" },
        ),
        JobColumn::numeric("Score", |student| {
            number(matching.rules().to_points(matching.valuation(student).cost.into()))
        }),
    ]
}

/// The copy of each student's place, if any place has several.
fn copy_column(matching: &Matching) -> Option<JobColumn<'_, StudentIndex>> {
    let has_copies = matching.rules().caps().all.iter().any(|cap| cap.copies.count > 1);
    let copy = |student| match matching.place_of(student) {
        Some(_) => matching.copy_of(student).unwrap_or(1).to_string(),
        None => String::new(),
    };
    has_copies.then(|| JobColumn::numeric("Copy", copy))
}
