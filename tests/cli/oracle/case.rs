//! An exchange or projects input together with what it means, and the search through all its matchings.

use std::collections::BTreeMap;

use super::files::Files;
use super::random::Random;

#[derive(Clone)]
pub struct Case {
    pub files: Files,
    /// The `--set` flags.
    pub settings: String,
    pub students: Vec<Student>,
    /// The quotas, by names that only the case itself uses.
    pub quotas: BTreeMap<String, Quota>,
    /// It is 1 if the objective is a cost, and -1 if it is a score.
    pub sign: f64,
}

#[derive(Clone)]
pub struct Student {
    pub id: String,
    /// One for every place, and one for staying unmatched.
    pub options: Vec<OracleOption>,
    /// Of two students who tie for a seat, the one who chose nothing is left out.
    pub chose_nothing: bool,
    pub pin: Option<&'static str>,
    pub forbid: Option<&'static str>,
}

/// What it would mean for one student to get one place.
#[derive(Clone)]
pub struct OracleOption {
    /// It is blank for staying unmatched.
    pub place: &'static str,
    pub rank: Option<usize>,
    /// What it adds to each of the cost levels, which are minimised in order. Costs are in hundredths.
    pub levels: Vec<i64>,
    /// What it adds to the objective, in hundredths. Lower is better, so a score is negative here.
    pub cost: i64,
    /// The names of the quotas that it counts against.
    pub quotas: Vec<String>,
    /// It is false if only a pin gives the student this place.
    pub offered: bool,
}

#[derive(Clone)]
pub struct Quota {
    pub min: usize,
    pub max: usize,
    /// One more seat at any of these places, in `semester`, raises `max`.
    pub places: Vec<&'static str>,
    pub semester: Option<u64>,
    /// Whether its load is one of those that are made as even as possible among equally good matchings.
    pub evened: bool,
}

/// What each student of a case gets, in the order of the students.
pub type Matching<'a> = Vec<&'a OracleOption>;

/// What settles a tie before the lottery does. Less is better, field by field.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TieBreaks {
    unmatched_who_chose: usize,
    sum_of_squared_loads: usize,
}

/// The cost levels that the objectives `generous` and `greedy` add, for lists of up to three choices.
pub fn rank_levels(objective: &str, placed: bool, rank: Option<usize>) -> Vec<i64> {
    let has_rank = |wanted: usize| i64::from(rank == Some(wanted));
    let is_off_list = i64::from(placed && rank.is_none());
    match objective {
        "generous" => vec![is_off_list, has_rank(3), has_rank(2)],
        "greedy" => vec![-has_rank(1), -has_rank(2), -has_rank(3)],
        _ => Vec::new(),
    }
}

/// The sum of each cost level. The matching with the lesser list is the better one.
pub fn totals(matching: &Matching) -> Vec<i64> {
    (0..matching[0].levels.len())
        .map(|level| matching.iter().map(|option| option.levels[level]).sum())
        .collect()
}

pub fn cost(matching: &Matching) -> f64 {
    matching.iter().map(|option| option.cost).sum::<i64>() as f64 / 100.0
}

/// The number of students who have a place.
pub fn placed(matching: &Matching) -> i64 {
    matching.iter().filter(|option| option.is_place()).count() as i64
}

fn load(matching: &Matching, quota: &String) -> usize {
    matching.iter().filter(|option| option.quotas.contains(quota)).count()
}

impl OracleOption {
    fn is_place(&self) -> bool {
        !self.place.is_empty()
    }
}

impl Student {
    pub fn at(&self, place: &str) -> &OracleOption {
        self.options.iter().find(|option| option.place == place).unwrap()
    }

    fn may_take(&self, option: &OracleOption) -> bool {
        let is_allowed = self.pin.map_or(option.offered, |pin| pin == option.place);
        is_allowed && self.forbid != Some(option.place)
    }
}

impl Case {
    /// Gives some of the students a pin or a forbid.
    pub fn with_edits(mut self, places: &[&'static str], random: &mut Random) -> Self {
        for student in &mut self.students {
            student.pin = random.one_in(10).then(|| random.pick(places));
            student.forbid = random.one_in(6).then(|| random.pick(places));
        }
        self
    }

    /// The flags that give the program this case's settings and edits.
    pub fn flags(&self) -> String {
        let mut flags = self.settings.clone();
        for student in &self.students {
            if let Some(place) = student.pin {
                flags += &format!(" --pin {}={place}", student.id);
            }
            if let Some(place) = student.forbid {
                flags += &format!(" --forbid {}={place}", student.id);
            }
        }
        flags
    }

    /// The matching that gives each student the place that their ID has in `places`.
    pub fn matching(&self, places: &BTreeMap<&str, &str>) -> Matching<'_> {
        self.students.iter().map(|student| student.at(places[student.id.as_str()])).collect()
    }

    /// Whether the matching keeps every edit and every quota.
    pub fn holds(&self, matching: &Matching) -> bool {
        self.students.iter().zip(matching).all(|(student, option)| student.may_take(option))
            && self.quotas.iter().all(|(name, quota)| (quota.min..=quota.max).contains(&load(matching, name)))
    }

    /// Every matching that holds, built up one student at a time.
    pub fn every_matching(&self) -> Vec<Matching<'_>> {
        let mut matchings: Vec<Matching> = vec![Vec::new()];
        for student in &self.students {
            let mut longer = Vec::new();
            for start in &matchings {
                for option in &student.options {
                    if student.may_take(option) && self.has_room(start, option) {
                        longer.push([start.as_slice(), &[option]].concat());
                    }
                }
            }
            matchings = longer;
        }
        matchings.retain(|matching| self.holds(matching));
        matchings
    }

    /// One of the best matchings, or `None` if no matching holds.
    pub fn best(&self) -> Option<Matching<'_>> {
        self.every_matching().into_iter().min_by_key(totals)
    }

    pub fn tie_breaks(&self, matching: &Matching) -> TieBreaks {
        let students = self.students.iter().zip(matching);
        let evened = self.quotas.iter().filter(|(_, quota)| quota.evened);
        TieBreaks {
            unmatched_who_chose: students
                .filter(|(student, option)| !student.chose_nothing && !option.is_place())
                .count(),
            sum_of_squared_loads: evened.map(|(name, _)| load(matching, name).pow(2)).sum(),
        }
    }

    /// Whether some student could move to a better place while all others stay where they are.
    pub fn wastes_a_seat(&self, matching: &Matching) -> bool {
        for (position, student) in self.students.iter().enumerate() {
            for option in &student.options {
                if option.is_place() && option.levels < matching[position].levels {
                    let mut moved = matching.clone();
                    moved[position] = option;
                    if self.holds(&moved) {
                        return true;
                    }
                }
            }
        }
        false
    }

    fn has_room(&self, so_far: &Matching, option: &OracleOption) -> bool {
        option.quotas.iter().all(|name| load(so_far, name) < self.quotas[name].max)
    }
}
