//! Exchange inputs with every kind of cap, nested or crossing.

use std::collections::BTreeMap;

use super::{Case, Dice, Fate, Quota, Student, cell, padded, rank_levels};

const PLACES: [&str; 3] = ["U", "V", "W"];
const PROGRAMMES: [&str; 2] = ["PSY", "ECO"];
const LEVELS: [&str; 2] = ["BSc", "MSc"];
const FACULTIES: [&str; 2] = ["SOC", "BUS"];
const STAYS: [&str; 3] = ["1st semester", "2nd semester", "Full academic year"];
const FULL_LIST: usize = 3;

struct Agreement {
    id: &'static str,
    has_priority: bool,
    total: usize,
    semesters: [Option<usize>; 2],
    levels: [Option<usize>; 2],
    faculties: [Option<usize>; 2],
    /// The programmes that it has a row for, with their caps.
    rows: Vec<(usize, Option<usize>)>,
}

/// Indices into the constants.
struct Applicant {
    programme: usize,
    level: usize,
    faculty: usize,
    semesters: Vec<usize>,
}

impl Agreement {
    fn new(id: &'static str, dice: &mut Dice) -> Self {
        let cap =
            |dice: &mut Dice| dice.pick(&[None, None, None, Some(0), Some(1), Some(1), Some(1), Some(2)]);
        let programmes = if dice.one_in(5) { vec![dice.below(2)] } else { vec![0, 1] };
        Self {
            id,
            has_priority: dice.one_in(3),
            total: 1 + dice.below(2),
            semesters: if dice.one_in(3) { [cap(dice), cap(dice)] } else { [Some(0), None] },
            levels: [cap(dice), cap(dice)],
            faculties: if dice.one_in(2) {
                [cap(dice).or(Some(1)), cap(dice).or(Some(1))]
            } else {
                [cap(dice), None]
            },
            rows: programmes.into_iter().map(|programme| (programme, cap(dice))).collect(),
        }
    }

    fn lines(&self) -> impl Iterator<Item = String> {
        self.rows.iter().map(|&(programme, cap)| {
            let caps = [[Some(self.total), cap], self.semesters, self.levels, self.faculties].concat();
            let (id, kind) = (self.id, if self.has_priority { "Exchange-I" } else { "Erasmus" });
            let caps = Vec::from_iter(caps.into_iter().map(cell)).join(",");
            format!("{id},University {id},{},{kind},{caps}", PROGRAMMES[programme])
        })
    }

    fn row(&self, who: &Applicant) -> Option<Option<usize>> {
        self.rows.iter().find(|row| row.0 == who.programme).map(|row| row.1)
    }

    fn quotas(&self, who: &Applicant) -> Vec<(String, Quota)> {
        let any_above_zero = |caps: &[Option<usize>; 2]| caps.iter().flatten().any(|&cap| cap > 0);
        let mut quotas = Vec::new();
        for &semester in &who.semesters {
            let by_semester = any_above_zero(&self.semesters);
            let caps = [
                ("total", Some(if by_semester { self.semesters[semester].unwrap_or(0) } else { self.total })),
                (LEVELS[who.level], self.levels[who.level]),
                (PROGRAMMES[who.programme], self.row(who).flatten()),
                (
                    FACULTIES[who.faculty],
                    any_above_zero(&self.faculties).then(|| self.faculties[who.faculty].unwrap_or(0)),
                ),
            ];
            quotas.extend(caps.into_iter().filter_map(|(name, max)| {
                let (places, semester) = (vec![self.id], Some(semester as u64 + 1));
                Some((
                    format!("{} {semester:?} {name}", self.id),
                    Quota { min: 0, max: max?, places, semester, evened: false },
                ))
            }));
        }
        quotas
    }
}

pub fn case(dice: &mut Dice) -> Case {
    let agreements = PLACES.map(|id| Agreement::new(id, dice));
    let (factor, unmatched) = (dice.pick(&[1.0, 1.0, 2.5, 5.0]), dice.pick(&[1000.0, 1000.0, 2.5]));
    let rank_costs = dice.pick(&[[1.0, 2.0, 3.0], [1.0, 2.0, 3.0], [1.0, 1.5, 7.0]]);
    let (short_lists, full_year) = (dice.pick(&["next-rank", "place"]), dice.pick(&["first", "both"]));
    let (closed, objective) =
        (dice.pick(&["count", "drop"]), dice.pick(&["total", "total", "generous", "greedy"]));
    let costs = rank_costs.map(|cost: f64| cost.to_string()).join(",");
    let settings = format!(
        "--set exchange.priority_factor={factor} --set exchange.unmatched_cost={unmatched} \
         --set exchange.rank_costs=[{costs}] --set exchange.short_lists={short_lists} \
         --set exchange.full_year={full_year} --set exchange.closed_choices={closed} --set solve.objective={objective}"
    );
    let fate = |place: &'static str, rank: Option<usize>, cost: f64, quotas: Vec<String>| {
        let (cost, left_out) = ((cost * 100.0).round() as i64, i64::from(place.is_empty()));
        let levels = match objective {
            "total" => vec![cost, left_out],
            _ => [vec![left_out], rank_levels(objective, left_out == 0, rank), vec![cost]].concat(),
        };
        Fate { place, rank, levels, cost, quotas, offered: rank.is_some() || place.is_empty() }
    };
    let mut lines = vec![
        "ID of application,Abbreviation of study field,Study level,Faculty,Semester,\
         Agreement-ID 1st choice,Agreement-ID 2nd choice,Agreement-ID 3rd choice"
            .to_owned(),
    ];
    let (mut students, mut quotas) = (Vec::new(), BTreeMap::new());
    for id in (1..=3 + dice.below(4)).map(|number| format!("s{number}")) {
        let stay = dice.pick(&[0, 0, 0, 1, 2]);
        let semesters = if stay == 2 && full_year == "both" { vec![0, 1] } else { vec![stay % 2] };
        let who =
            Applicant { programme: dice.below(2), level: dice.below(2), faculty: dice.below(2), semesters };
        let mut list = dice.some(&PLACES, 1, FULL_LIST);
        if list.len() > 1 && dice.one_in(6) {
            let (slip, at) = (dice.pick(&["999", list[0]]), 1 + dice.below(list.len() - 1));
            list[at] = slip;
        }
        let facts = [PROGRAMMES[who.programme], LEVELS[who.level], FACULTIES[who.faculty], STAYS[stay]];
        lines.push(format!("{id},{},{}", facts.join(","), padded(&list, FULL_LIST)));
        let is_open = |id: &str| {
            let has_seats = |own: &Agreement| own.quotas(&who).iter().all(|(_, quota)| quota.max > 0);
            agreements.iter().any(|own| own.id == id && own.row(&who).is_some() && has_seats(own))
        };
        let mut seen = std::collections::BTreeSet::new();
        list.retain(|&id| seen.insert(id) && (closed == "count" || is_open(id)));
        let is_short = list.len() < FULL_LIST && short_lists == "next-rank";
        let mut fates = vec![fate(
            "",
            None,
            factor * if is_short { rank_costs[list.len()] } else { unmatched },
            Vec::new(),
        )];
        for agreement in &agreements {
            let index =
                list.iter().position(|&id| id == agreement.id).filter(|_| agreement.row(&who).is_some());
            let cost = index
                .map_or(0.0, |index| rank_costs[index] * if agreement.has_priority { 1.0 } else { factor });
            let own = agreement.quotas(&who);
            fates.push(fate(
                agreement.id,
                index.map(|index| index + 1),
                cost,
                own.iter().map(|q| q.0.clone()).collect(),
            ));
            quotas.extend(own);
        }
        students.push(Student { id, fates, chose_nothing: true, pin: None, forbid: None });
    }
    let header = "ID,Partner institution,Abbr. of study field,Agreement type,Total #,Max # programme,\
        Nr of agreed spots in 1st sem.,Nr of agreed spots in 2nd sem.,Max # BSc,Max # MSc,\
        The maximum number of spots/seats for SOC,The maximum number of spots/seats for BUS";
    let offers =
        [header.to_owned()].into_iter().chain(agreements.iter().flat_map(Agreement::lines)).collect();
    let files = vec![("agreements.csv", offers), ("students.csv", lines)];
    Case { files, settings, students, quotas, sign: 1.0 }.with_edits(&PLACES, dice)
}
