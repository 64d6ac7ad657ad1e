//! Random exchange inputs with every kind of cap, nested or crossing, and with lists or matrices of ranks, and
//! what the manual says they mean.

use std::collections::{BTreeMap, BTreeSet};

use super::{Case, OracleOption, Quota, Random, Student, cell, padded, rank_levels};

const PLACES: [&str; 3] = ["U", "V", "W"];
const PROGRAMMES: [&str; 2] = ["PSY", "ECO"];
const LEVELS: [&str; 2] = ["BSc", "MSc"];
const FACULTIES: [&str; 2] = ["SOC", "BUS"];
const FULL_LIST: usize = 3;

const AGREEMENTS_HEADER: &str = "ID,Partner institution,Abbr. of study field,Agreement type,Total #,\
    Max # programme,Nr of agreed spots in 1st sem.,Nr of agreed spots in 2nd sem.,Max # BSc,Max # MSc,\
    The maximum number of spots/seats for SOC,The maximum number of spots/seats for BUS";
const APPLICATION_HEADER: &str = "ID of application,Abbreviation of study field,Study level,Faculty,Semester";
const CHOICES_HEADER: &str = "Agreement-ID 1st choice,Agreement-ID 2nd choice,Agreement-ID 3rd choice";

pub fn case(random: &mut Random) -> Case {
    let agreements = PLACES.map(|id| Agreement::random(id, random));
    let settings = ExchangeSettings::random(random);
    let is_matrix = random.one_in(3);
    let applicants: Vec<Applicant> =
        (1..=3 + random.below(4)).map(|number| Applicant::random(number, is_matrix, random)).collect();

    let mut agreement_lines = vec![AGREEMENTS_HEADER.to_owned()];
    agreement_lines.extend(agreements.iter().flat_map(Agreement::lines));
    let choices_header = if is_matrix { PLACES.join(",") } else { CHOICES_HEADER.into() };
    let mut student_lines = vec![format!("{APPLICATION_HEADER},{choices_header}")];
    student_lines.extend(applicants.iter().map(Applicant::line));

    // A matrix has no columns of choices to count, so its worst rank is the length of a full list.
    let worst_rank = applicants.iter().flat_map(Applicant::choices).map(|choice| choice.rank).max().unwrap();
    let full_list = if is_matrix { worst_rank } else { FULL_LIST };
    let rules = ExchangeRules { agreements, settings, full_list };
    let case = Case {
        files: vec![("agreements.csv", agreement_lines), ("students.csv", student_lines)],
        settings: rules.settings.flags(),
        students: applicants.iter().map(|applicant| rules.student(applicant)).collect(),
        quotas: rules.all_quotas(&applicants),
        sign: 1.0,
    };
    case.with_edits(&PLACES, random)
}

struct ExchangeSettings {
    priority_factor: f64,
    unmatched_cost: f64,
    rank_costs: [f64; FULL_LIST],
    short_lists: &'static str,
    full_year: &'static str,
    closed_choices: &'static str,
    objective: &'static str,
}

impl ExchangeSettings {
    fn random(random: &mut Random) -> Self {
        Self {
            priority_factor: random.pick(&[1.0, 1.0, 2.5, 5.0]),
            unmatched_cost: random.pick(&[1000.0, 1000.0, 2.5]),
            rank_costs: random.pick(&[[1.0, 2.0, 3.0], [1.0, 2.0, 3.0], [1.0, 1.5, 7.0]]),
            short_lists: random.pick(&["next-rank", "place"]),
            full_year: random.pick(&["first", "both"]),
            closed_choices: random.pick(&["count", "drop"]),
            objective: random.pick(&["total", "total", "generous", "greedy"]),
        }
    }

    fn flags(&self) -> String {
        let settings = [
            format!("exchange.priority_factor={}", self.priority_factor),
            format!("exchange.unmatched_cost={}", self.unmatched_cost),
            format!("exchange.rank_costs=[{}]", self.rank_costs.map(|cost| cost.to_string()).join(",")),
            format!("exchange.short_lists={}", self.short_lists),
            format!("exchange.full_year={}", self.full_year),
            format!("exchange.closed_choices={}", self.closed_choices),
            format!("solve.objective={}", self.objective),
            "projects.matrix=ranks".into(),
        ];
        settings.map(|setting| format!("--set {setting}")).join(" ")
    }
}

/// Each cap is a cell of the file, and `None` is a blank one.
struct Agreement {
    id: &'static str,
    has_priority: bool,
    total: usize,
    semester_caps: [Option<usize>; 2],
    /// In the order of `LEVELS`.
    level_caps: [Option<usize>; 2],
    /// In the order of `FACULTIES`.
    faculty_caps: [Option<usize>; 2],
    /// The programmes that it has a row for, by their positions in `PROGRAMMES`, with their caps.
    programme_caps: BTreeMap<usize, Option<usize>>,
}

fn random_cap(random: &mut Random) -> Option<usize> {
    random.pick(&[None, None, None, Some(0), Some(1), Some(1), Some(1), Some(2)])
}

impl Agreement {
    fn random(id: &'static str, random: &mut Random) -> Self {
        let programmes = if random.one_in(5) { vec![random.below(2)] } else { vec![0, 1] };
        Self {
            id,
            has_priority: random.one_in(3),
            total: 1 + random.below(2),
            semester_caps: if random.one_in(3) {
                [random_cap(random), random_cap(random)]
            } else {
                [Some(0), None]
            },
            level_caps: [random_cap(random), random_cap(random)],
            faculty_caps: if random.one_in(2) {
                [random_cap(random).or(Some(1)), random_cap(random).or(Some(1))]
            } else {
                [random_cap(random), None]
            },
            programme_caps: programmes.into_iter().map(|programme| (programme, random_cap(random))).collect(),
        }
    }

    fn lines(&self) -> Vec<String> {
        let id = self.id;
        let agreement_type = if self.has_priority { "Exchange-I" } else { "Erasmus" };
        let mut lines = Vec::new();
        for (&programme, &cap) in &self.programme_caps {
            let caps =
                [[Some(self.total), cap], self.semester_caps, self.level_caps, self.faculty_caps].concat();
            let cells: Vec<String> = caps.into_iter().map(cell).collect();
            lines.push(format!(
                "{id},University {id},{},{agreement_type},{}",
                PROGRAMMES[programme],
                cells.join(",")
            ));
        }
        lines
    }

    fn accepts(&self, applicant: &Applicant) -> bool {
        self.programme_caps.contains_key(&applicant.programme)
    }

    /// The caps that an applicant counts against in a semester (0 or 1), by name. `None` is no cap.
    fn caps_for(&self, applicant: &Applicant, semester: usize) -> [(&'static str, Option<usize>); 4] {
        let programme_cap = self.programme_caps.get(&applicant.programme).copied().flatten();
        [
            ("total", cap_if_any_is_set(self.semester_caps, semester).or(Some(self.total))),
            (LEVELS[applicant.level], self.level_caps[applicant.level]),
            (PROGRAMMES[applicant.programme], programme_cap),
            (FACULTIES[applicant.faculty], cap_if_any_is_set(self.faculty_caps, applicant.faculty)),
        ]
    }
}

/// Cells for semesters or faculties count only if one of them is above 0, and then a blank one is 0.
fn cap_if_any_is_set(cells: [Option<usize>; 2], which: usize) -> Option<usize> {
    let is_any_set = cells.iter().flatten().any(|&cap| cap > 0);
    is_any_set.then(|| cells[which].unwrap_or(0))
}

#[derive(Clone, Copy)]
enum Stay {
    First,
    Second,
    FullYear,
}

#[derive(Clone, Copy)]
struct RankedChoice {
    rank: usize,
    place: &'static str,
}

/// An applicant's choices, as the file has them.
enum WrittenChoices {
    /// Best first. It may have a repeat or an unknown place.
    List(Vec<&'static str>),
    /// The rank of each place that they chose. Ranks may have ties and gaps.
    Ranks(BTreeMap<&'static str, usize>),
}

/// The programme, level and faculty are positions in their constants.
struct Applicant {
    id: String,
    stay: Stay,
    programme: usize,
    level: usize,
    faculty: usize,
    written: WrittenChoices,
}

impl Applicant {
    fn random(number: usize, is_matrix: bool, random: &mut Random) -> Self {
        Self {
            id: format!("s{number}"),
            stay: random.pick(&[Stay::First, Stay::First, Stay::First, Stay::Second, Stay::FullYear]),
            programme: random.below(2),
            level: random.below(2),
            faculty: random.below(2),
            written: if is_matrix { random_ranks(random) } else { random_list(random) },
        }
    }

    fn line(&self) -> String {
        let stay = match self.stay {
            Stay::First => "1st semester",
            Stay::Second => "2nd semester",
            Stay::FullYear => "Full academic year",
        };
        let facts = [PROGRAMMES[self.programme], LEVELS[self.level], FACULTIES[self.faculty], stay];
        let choices = match &self.written {
            WrittenChoices::List(places) => padded(places, FULL_LIST),
            WrittenChoices::Ranks(ranks) => PLACES.map(|place| cell(ranks.get(place).copied())).join(","),
        };
        format!("{},{},{choices}", self.id, facts.join(","))
    }

    /// The choices without repeats.
    fn choices(&self) -> Vec<RankedChoice> {
        match &self.written {
            WrittenChoices::List(places) => {
                let mut seen = BTreeSet::new();
                let distinct = places.iter().filter(|&&place| seen.insert(place));
                (1..).zip(distinct).map(|(rank, &place)| RankedChoice { rank, place }).collect()
            }
            WrittenChoices::Ranks(ranks) => {
                ranks.iter().map(|(&place, &rank)| RankedChoice { rank, place }).collect()
            }
        }
    }
}

/// Most students who choose several places get a tie.
fn random_ranks(random: &mut Random) -> WrittenChoices {
    let places = random.some(&PLACES, 1, FULL_LIST);
    WrittenChoices::Ranks(places.into_iter().map(|place| (place, random.pick(&[1, 1, 1, 2, 2, 3]))).collect())
}

fn random_list(random: &mut Random) -> WrittenChoices {
    let mut list = random.some(&PLACES, 1, FULL_LIST);
    if list.len() > 1 && random.one_in(6) {
        let unknown_or_repeat = random.pick(&["999", list[0]]);
        let position = 1 + random.below(list.len() - 1);
        list[position] = unknown_or_repeat;
    }
    WrittenChoices::List(list)
}

/// What the agreements and settings mean for any applicant.
struct ExchangeRules {
    agreements: [Agreement; 3],
    settings: ExchangeSettings,
    full_list: usize,
}

impl ExchangeRules {
    fn student(&self, applicant: &Applicant) -> Student {
        let choices = self.choices_that_count(applicant);
        let mut options = vec![self.unmatched(choices.len())];
        options
            .extend(self.agreements.iter().map(|agreement| self.placed_at(agreement, applicant, &choices)));
        // Exchange has no tie-break for those who chose something, which is as if nobody had.
        Student { id: applicant.id.clone(), options, chose_nothing: true, pin: None, forbid: None }
    }

    /// If closed choices are dropped, the ranks below each close up.
    fn choices_that_count(&self, applicant: &Applicant) -> Vec<RankedChoice> {
        if self.settings.closed_choices == "count" {
            return applicant.choices();
        }
        let (mut open, closed): (Vec<_>, Vec<_>) =
            applicant.choices().into_iter().partition(|choice| self.is_open(choice.place, applicant));
        for choice in &mut open {
            let dropped_above = closed.iter().filter(|dropped| dropped.rank < choice.rank).count();
            choice.rank = choice.rank.saturating_sub(dropped_above).max(1);
        }
        open
    }

    fn is_open(&self, place: &str, applicant: &Applicant) -> bool {
        let Some(agreement) = self.agreements.iter().find(|agreement| agreement.id == place) else {
            return false;
        };
        agreement.accepts(applicant) && self.quotas(agreement, applicant).values().all(|quota| quota.max > 0)
    }

    fn unmatched(&self, list_length: usize) -> OracleOption {
        let settings = &self.settings;
        let pays_next_rank = list_length < self.full_list && settings.short_lists == "next-rank";
        let cost = if pays_next_rank { settings.rank_costs[list_length] } else { settings.unmatched_cost };
        self.with_levels("", None, settings.priority_factor * cost)
    }

    fn placed_at(
        &self,
        agreement: &Agreement,
        applicant: &Applicant,
        choices: &[RankedChoice],
    ) -> OracleOption {
        let choice =
            choices.iter().find(|choice| choice.place == agreement.id && agreement.accepts(applicant));
        let rank = choice.map(|choice| choice.rank);
        let factor = if agreement.has_priority { 1.0 } else { self.settings.priority_factor };
        let cost = rank.map_or(0.0, |rank| self.settings.rank_costs[rank - 1] * factor);
        let quotas = self.quotas(agreement, applicant).into_keys().collect();
        OracleOption { quotas, ..self.with_levels(agreement.id, rank, cost) }
    }

    /// An assignment with its cost levels, and no quotas yet.
    fn with_levels(&self, place: &'static str, rank: Option<usize>, cost: f64) -> OracleOption {
        let cost = (cost * 100.0).round() as i64;
        let unmatched = i64::from(place.is_empty());
        let levels = match self.settings.objective {
            "total" => vec![cost, unmatched],
            by_ranks => {
                [vec![unmatched], rank_levels(by_ranks, !place.is_empty(), rank), vec![cost]].concat()
            }
        };
        OracleOption {
            place,
            rank,
            levels,
            cost,
            quotas: Vec::new(),
            offered: rank.is_some() || place.is_empty(),
        }
    }

    /// The quotas that an applicant counts against at an agreement, by name.
    fn quotas(&self, agreement: &Agreement, applicant: &Applicant) -> BTreeMap<String, Quota> {
        let semesters: &[usize] = match applicant.stay {
            Stay::FullYear if self.settings.full_year == "both" => &[0, 1],
            Stay::First | Stay::FullYear => &[0],
            Stay::Second => &[1],
        };

        let mut quotas = BTreeMap::new();
        for &semester in semesters {
            for (name, max) in agreement.caps_for(applicant, semester) {
                let Some(max) = max else { continue };
                let number = Some(semester as u64 + 1);
                let quota =
                    Quota { min: 0, max, places: vec![agreement.id], semester: number, evened: false };
                quotas.insert(format!("{} {semester} {name}", agreement.id), quota);
            }
        }
        quotas
    }

    fn all_quotas(&self, applicants: &[Applicant]) -> BTreeMap<String, Quota> {
        let mut quotas = BTreeMap::new();
        for applicant in applicants {
            for agreement in &self.agreements {
                quotas.extend(self.quotas(agreement, applicant));
            }
        }
        quotas
    }
}
