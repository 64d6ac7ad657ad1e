//! Random projects inputs, with minimum loads, supervisors, categories and matrices with ties, and what the
//! manual says they mean.

use std::collections::BTreeMap;

use super::{Case, Files, OracleOption, Quota, Random, Student, cell, padded, rank_levels};

const PLACES: [&str; 4] = ["P1", "P2", "P3", "P4"];
const SUPERVISORS: [&str; 2] = ["Ada", "Bo"];
const CATEGORIES: [&str; 3] = ["Air", "Soil", "Water"];
const MOST_CHOICES: usize = 3;
const MOST_CATEGORIES: usize = 2;

/// The points that some cases set, in hundredths, and the flags that set them.
const OWN_CHOICE_POINTS: [usize; MOST_CHOICES] = [500, 0, 150];
const OWN_CATEGORY_POINTS: [usize; MOST_CATEGORIES] = [50, 300];
const OWN_POINTS_FLAGS: &str =
    "--set projects.choice_points=[5,0,1.5] --set projects.category_points=[0.5,3]";

pub fn case(random: &mut Random) -> Case {
    let department = Department::random(random);
    let is_matrix = random.one_in(4);
    let applicants: Vec<ProjectApplicant> =
        (1..=3 + random.below(3)).map(|number| ProjectApplicant::random(number, is_matrix, random)).collect();
    let worst_rank = applicants.iter().flat_map(|applicant| applicant.ranks.values()).max().unwrap();
    let settings = ProjectSettings::random(*worst_rank, random);

    let mut files = department.files();
    files.push(("students.csv", student_lines(&applicants, is_matrix)));
    let case = Case {
        files,
        settings: settings.flags(),
        students: applicants.iter().map(|applicant| settings.student(applicant, &department)).collect(),
        quotas: department.quotas(),
        sign: -1.0,
    };
    case.with_edits(&PLACES, random)
}

/// A row of the table of projects, or of supervisors.
struct LoadRow {
    id: &'static str,
    min: usize,
    max: usize,
    categories: Vec<&'static str>,
    /// For a project, the position of its supervisor in `SUPERVISORS`.
    supervisor: Option<usize>,
}

impl LoadRow {
    fn random(id: &'static str, maximums: &[usize], random: &mut Random) -> Self {
        let max = random.pick(maximums);
        let min = if random.one_in(4) { random.below(max + 1) } else { 0 };
        Self { id, min, max, categories: random.some(&CATEGORIES, 0, MOST_CATEGORIES), supervisor: None }
    }

    fn line(&self) -> String {
        let mut line = format!("{},{},{},{}", self.id, self.min, self.max, self.categories.join(";"));
        if let Some(supervisor) = self.supervisor {
            line += &format!(",{}", SUPERVISORS[supervisor]);
        }
        line
    }

    fn quota(&self, places: Vec<&'static str>, evened: bool) -> (String, Quota) {
        (self.id.into(), Quota { min: self.min, max: self.max, places, semester: None, evened })
    }
}

struct Department {
    /// Either none, or all of `SUPERVISORS`.
    supervisors: Vec<LoadRow>,
    projects: Vec<LoadRow>,
}

impl Department {
    fn random(random: &mut Random) -> Self {
        let mut supervisors = Vec::new();
        if random.one_in(2) {
            supervisors.extend(SUPERVISORS.map(|id| LoadRow::random(id, &[1, 2, 3], random)));
        }

        let mut projects = Vec::new();
        for (position, id) in PLACES.into_iter().enumerate() {
            let mut project = LoadRow::random(id, &[0, 1, 1, 1, 1, 2, 2], random);
            if !supervisors.is_empty() {
                // The first projects give each supervisor one.
                let is_among_first = position < supervisors.len();
                project.supervisor =
                    Some(if is_among_first { position } else { random.below(supervisors.len()) });
            }
            projects.push(project);
        }
        Self { supervisors, projects }
    }

    fn files(&self) -> Files {
        if self.supervisors.is_empty() {
            return vec![("projects.csv", table("Project,Min,Max,Categories", &self.projects))];
        }
        vec![
            ("projects.csv", table("Project,Min,Max,Categories,Supervisor", &self.projects)),
            ("supervisors.csv", table("Supervisor,Min,Max,Categories", &self.supervisors)),
        ]
    }

    /// The loads of the supervisors are evened out, or those of the projects if there are no supervisors.
    fn quotas(&self) -> BTreeMap<String, Quota> {
        let mut quotas: BTreeMap<String, Quota> = self
            .projects
            .iter()
            .map(|project| project.quota(vec![project.id], self.supervisors.is_empty()))
            .collect();
        for (position, supervisor) in self.supervisors.iter().enumerate() {
            let own = self.projects.iter().filter(|project| project.supervisor == Some(position));
            let (name, quota) = supervisor.quota(own.map(|project| project.id).collect(), true);
            quotas.insert(name, quota);
        }
        quotas
    }

    fn quota_names(&self, project: &LoadRow) -> Vec<String> {
        let mut names = vec![project.id.into()];
        names.extend(project.supervisor.map(|supervisor| self.supervisors[supervisor].id.into()));
        names
    }

    /// A project without categories has those of its supervisor.
    fn categories_of<'a>(&'a self, project: &'a LoadRow) -> &'a [&'static str] {
        match project.supervisor {
            Some(supervisor) if project.categories.is_empty() => &self.supervisors[supervisor].categories,
            _ => &project.categories,
        }
    }
}

fn table(header: &str, rows: &[LoadRow]) -> Vec<String> {
    let mut lines = vec![header.to_owned()];
    lines.extend(rows.iter().map(LoadRow::line));
    lines
}

struct ProjectApplicant {
    id: String,
    /// The rank of each place that they chose.
    ranks: BTreeMap<&'static str, usize>,
    categories: Vec<&'static str>,
}

impl ProjectApplicant {
    /// The first student always chooses something. A matrix has ties and gaps, and no categories.
    fn random(number: usize, is_matrix: bool, random: &mut Random) -> Self {
        let id = format!("s{number}");
        let places = random.some(&PLACES, usize::from(number == 1), MOST_CHOICES).into_iter();
        if is_matrix {
            let ranks = places.map(|place| (place, 1 + random.below(MOST_CHOICES))).collect();
            return Self { id, ranks, categories: Vec::new() };
        }
        Self {
            id,
            ranks: places.zip(1..).collect(),
            categories: random.some(&CATEGORIES, 0, MOST_CATEGORIES),
        }
    }

    fn matrix_line(&self) -> String {
        let cells = PLACES.map(|place| cell(self.ranks.get(place).copied()));
        format!("{},{}", self.id, cells.join(","))
    }

    fn list_line(&self) -> String {
        let mut places: Vec<&str> = self.ranks.keys().copied().collect();
        places.sort_by_key(|place| self.ranks[place]);
        format!("{},{},{}", self.id, padded(&places, MOST_CHOICES), padded(&self.categories, MOST_CATEGORIES))
    }
}

fn student_lines(applicants: &[ProjectApplicant], is_matrix: bool) -> Vec<String> {
    let mut lines = Vec::new();
    if is_matrix {
        lines.push(format!("Student,{}", PLACES.join(",")));
        lines.extend(applicants.iter().map(ProjectApplicant::matrix_line));
    } else {
        lines.push("Student,Choice 1,Choice 2,Choice 3,Category 1,Category 2".into());
        lines.extend(applicants.iter().map(ProjectApplicant::list_line));
    }
    lines
}

struct ProjectSettings {
    /// `None` leaves the setting at its default, which is `worst_rank`.
    top_choices: Option<usize>,
    top_categories: usize,
    satisfy_first: bool,
    off_list: bool,
    has_own_points: bool,
    objective: &'static str,
    /// The worst rank that any student gives.
    worst_rank: usize,
}

impl ProjectSettings {
    fn random(worst_rank: usize, random: &mut Random) -> Self {
        Self {
            top_choices: random.pick(&[None, None, Some(1), Some(2), Some(4)]),
            top_categories: random.pick(&[2, 2, 1, 0, 3]),
            satisfy_first: !random.one_in(3),
            off_list: !random.one_in(3),
            has_own_points: random.one_in(4),
            objective: random.pick(&["total", "total", "generous", "greedy"]),
            worst_rank,
        }
    }

    fn flags(&self) -> String {
        let settings = [
            format!("projects.top_choices={}", cell(self.top_choices)),
            format!("projects.top_categories={}", self.top_categories),
            "projects.matrix=ranks".into(),
            format!("projects.satisfy_first={}", self.satisfy_first),
            format!("projects.off_list={}", self.off_list),
            format!("solve.objective={}", self.objective),
        ];
        let flags = settings.map(|setting| format!("--set {setting}")).join(" ");
        if self.has_own_points { format!("{flags} {OWN_POINTS_FLAGS}") } else { flags }
    }

    fn student(&self, applicant: &ProjectApplicant, department: &Department) -> Student {
        let mut options: Vec<OracleOption> = department
            .projects
            .iter()
            .map(|project| self.placed_at(project, applicant, department))
            .collect();
        options.push(self.with_levels("", None, &[]));
        let chose_nothing = applicant.ranks.is_empty() && applicant.categories.is_empty();
        Student { id: applicant.id.clone(), options, chose_nothing, pin: None, forbid: None }
    }

    fn placed_at(
        &self,
        project: &LoadRow,
        applicant: &ProjectApplicant,
        department: &Department,
    ) -> OracleOption {
        let rank = applicant.ranks.get(project.id).copied();
        let mut earned = Vec::new();
        earned.extend(rank.and_then(|rank| self.choice_points(rank)));
        for (category_rank, category) in (1..).zip(&applicant.categories) {
            if department.categories_of(project).contains(category) {
                earned.extend(self.category_points(category_rank));
            }
        }
        OracleOption {
            quotas: department.quota_names(project),
            ..self.with_levels(project.id, rank, &earned)
        }
    }

    /// An assignment with its cost levels, and no quotas yet. `earned` has the points of each top choice and
    /// top category that it meets. Any one of those satisfies the student, even if it is worth 0.
    fn with_levels(&self, place: &'static str, rank: Option<usize>, earned: &[usize]) -> OracleOption {
        let is_placed = !place.is_empty();
        let is_satisfied = !earned.is_empty();
        let cost = -(earned.iter().sum::<usize>() as i64);

        let mut levels = vec![i64::from(!is_placed), i64::from(self.satisfy_first && !is_satisfied)];
        levels.extend(rank_levels(self.objective, is_placed, rank));
        levels.push(cost);
        OracleOption {
            place,
            rank,
            levels,
            cost,
            quotas: Vec::new(),
            offered: !is_placed || is_satisfied || self.off_list,
        }
    }

    fn choice_points(&self, rank: usize) -> Option<usize> {
        self.points(rank, self.top_choices.unwrap_or(self.worst_rank), &OWN_CHOICE_POINTS)
    }

    fn category_points(&self, rank: usize) -> Option<usize> {
        self.points(rank, self.top_categories, &OWN_CATEGORY_POINTS)
    }

    /// In hundredths. `None` if the rank is not among the `top`.
    fn points(&self, rank: usize, top: usize, own_points: &[usize]) -> Option<usize> {
        if rank > top {
            return None;
        }
        Some(if self.has_own_points { own_points[rank - 1] } else { 100 * (top + 1 - rank) })
    }
}
