//! Places that may not run, copies, limits on projects and joint applications, against every seating.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::case::rank_levels;
use super::files::{Files, cell, folder_with, padded, shuffled};
use super::random::{Random, seeds};
use crate::support::{items, places, text};

const PLACES: [&str; 4] = ["Ash", "Box", "Elm", "Fir"];
const SUPERVISORS: [&str; 2] = ["Ito", "Juma"];
const LONGEST_LIST: usize = 3;

/// A place, and the number of its copy from 1.
type PlaceCopy = (usize, usize);
/// What each party gets.
type Seating = Vec<Option<PlaceCopy>>;

#[derive(Clone, Debug)]
struct Party {
    /// Each member's ID and the list by which they score.
    members: Vec<(String, Vec<usize>)>,
    pin: Option<usize>,
    forbid: Option<usize>,
}

#[derive(Clone, Debug)]
struct Department {
    /// The minimum, the maximum and the copies of each place. The first two places are the first supervisor's.
    places: Vec<[usize; 3]>,
    /// The minimum, the maximum and the most projects.
    supervisors: Vec<(usize, usize, Option<usize>)>,
    parties: Vec<Party>,
    may_close: bool,
    off_list: bool,
    objective: &'static str,
    files: Files,
}

fn department(random: &mut Random) -> Department {
    let may_close = !random.one_in(4);
    let has_copies = random.one_in(2);
    let mut place = |_| {
        let min = if may_close || random.one_in(4) { random.below(4) } else { 0 };
        [min, min.max(1) + random.below(3), if has_copies { 1 + random.below(2) } else { 1 }]
    };
    let places = Vec::from(PLACES.map(&mut place));
    let mut supervisor = |_| {
        (usize::from(random.one_in(8)), 2 + random.below(6), random.one_in(2).then(|| 1 + random.below(2)))
    };
    let supervisors = Vec::from(SUPERVISORS.map(&mut supervisor));

    let mut students = vec!["Student,Joint application,Choice 1,Choice 2,Choice 3".to_owned()];
    let has_teams = !random.one_in(3);
    let parties =
        (0..4 + random.below(2)).map(|number| party(number, has_teams, &mut students, random)).collect();

    let project_rows = places.iter().enumerate().map(|(at, [min, max, copies])| {
        format!("{},{},{min},{max},{copies}", PLACES[at], SUPERVISORS[at / 2])
    });
    let supervisor_rows = supervisors
        .iter()
        .zip(SUPERVISORS)
        .map(|((min, max, most), name)| format!("{name},{min},{max},{}", cell(*most)));
    let files = vec![
        ("students.csv", students),
        (
            "projects.csv",
            ["Project,Supervisor,Min,Max,Copies".into()].into_iter().chain(project_rows).collect(),
        ),
        (
            "supervisors.csv",
            ["Supervisor,Min,Max,Max projects".into()].into_iter().chain(supervisor_rows).collect(),
        ),
    ];
    let objective = random.pick(&["total", "total", "generous", "greedy"]);
    Department { places, supervisors, parties, may_close, off_list: random.one_in(2), objective, files }
}

/// Adds the party's rows. A later member may have no list, and then has that of the first.
fn party(number: usize, has_teams: bool, rows: &mut Vec<String>, random: &mut Random) -> Party {
    let size = if has_teams { random.pick(&[1, 1, 2, 2, 3]) } else { 1 };
    let mut members: Vec<(String, Vec<usize>)> = Vec::new();
    for member in 0..size {
        let id = format!("s{number}{member}");
        let shortest = if number == 0 { LONGEST_LIST } else { 1 };
        let written = if member > 0 && random.one_in(2) {
            Vec::new()
        } else {
            random.some(&[0, 1, 2, 3], shortest, LONGEST_LIST)
        };
        let team = if size > 1 { format!("T{number}") } else { String::new() };
        rows.push(format!(
            "{id},{team},{}",
            padded(&Vec::from_iter(written.iter().map(|&at| PLACES[at])), LONGEST_LIST)
        ));
        let list = if written.is_empty() { members[0].1.clone() } else { written };
        members.push((id, list));
    }
    let pin = random.one_in(12).then(|| random.below(PLACES.len()));
    let forbid = random.one_in(8).then(|| random.below(PLACES.len())).filter(|&place| Some(place) != pin);
    Party { members, pin, forbid }
}

impl Department {
    /// A pin names the party's last member, and a forbid its first.
    fn flags(&self) -> String {
        let minimum = if self.may_close { "or-closed" } else { "required" };
        let mut flags = format!(
            "--set projects.minimum={minimum} --set projects.off_list={} --set solve.objective={}",
            self.off_list, self.objective
        );
        for Party { members, pin, forbid } in &self.parties {
            flags.extend(
                pin.map(|place| format!(" --pin {}={}", members[members.len() - 1].0, PLACES[place])),
            );
            flags.extend(forbid.map(|place| format!(" --forbid {}={}", members[0].0, PLACES[place])));
        }
        flags
    }

    fn options(&self, party: &Party) -> Vec<Option<PlaceCopy>> {
        let is_wanted = |place| self.off_list || party.members.iter().all(|(_, list)| list.contains(&place));
        let may_take = |&place: &usize| {
            party.pin.map_or(is_wanted(place), |pin| pin == place) && party.forbid != Some(place)
        };
        let copies = (0..PLACES.len())
            .filter(may_take)
            .flat_map(|place| (1..=self.places[place][2]).map(move |copy| Some((place, copy))));
        copies.chain(party.pin.is_none().then_some(None)).collect()
    }

    fn holds(&self, seating: &Seating) -> bool {
        let mut loads = BTreeMap::<PlaceCopy, usize>::new();
        for (party, &copy) in self.parties.iter().zip(seating) {
            if let Some(copy) = copy {
                *loads.entry(copy).or_default() += party.members.len();
            }
        }
        let runs_or_may_not = |place: usize| {
            self.may_close || self.places[place][0] == 0 || loads.keys().any(|copy| copy.0 == place)
        };
        let keeps_supervisor = |(at, &(min, max, most)): (usize, &(usize, usize, Option<usize>))| {
            let own = loads.iter().filter(|((place, _), _)| place / 2 == at).map(|(_, load)| load);
            (min..=max).contains(&own.clone().sum()) && most.is_none_or(|most| own.count() <= most)
        };
        loads.iter().all(|(&(place, _), load)| (self.places[place][0]..=self.places[place][1]).contains(load))
            && (0..PLACES.len()).all(runs_or_may_not)
            && self.supervisors.iter().enumerate().all(keeps_supervisor)
    }

    /// The unmatched, the unsatisfied, any levels of the objective, and minus the score.
    fn totals(&self, seating: &Seating) -> Vec<i64> {
        let mut totals = Vec::new();
        for (party, copy) in self.parties.iter().zip(seating) {
            for (_, list) in &party.members {
                let rank = copy
                    .and_then(|(place, _)| list.iter().position(|&listed| listed == place))
                    .map(|at| at + 1);
                let mut levels = vec![i64::from(copy.is_none()), i64::from(rank.is_none())];
                levels.extend(rank_levels(self.objective, copy.is_some(), rank));
                levels.push(rank.map_or(0, |rank| rank as i64 - 1 - LONGEST_LIST as i64));
                totals.resize(levels.len(), 0);
                totals.iter_mut().zip(levels).for_each(|(total, level)| *total += level);
            }
        }
        totals
    }

    /// `None` if no seating holds.
    fn best_totals(&self) -> Option<Vec<i64>> {
        let mut seatings: Vec<Seating> = vec![Vec::new()];
        for party in &self.parties {
            let options = self.options(party);
            seatings = seatings
                .iter()
                .flat_map(|start| options.iter().map(move |&last| [start, &[last][..]].concat()))
                .collect();
        }
        seatings.iter().filter(|seating| self.holds(seating)).map(|seating| self.totals(seating)).min()
    }

    /// The totals of a result, after a check that it keeps every rule.
    #[track_caller]
    fn checked_totals(&self, result: &Value) -> Vec<i64> {
        let copy_of = |id: &str| {
            let given = items(&result["assignments"]).iter().find(|given| given["student"] == id).unwrap();
            Some((
                PLACES.iter().position(|&name| given["place"] == name)?,
                given["copy"].as_u64().unwrap() as usize,
            ))
        };
        let mut seating = Seating::new();
        for party in &self.parties {
            let copies = BTreeSet::from_iter(party.members.iter().map(|(id, _)| copy_of(id)));
            assert!(copies.len() == 1 && self.options(party).contains(copies.first().unwrap()), "{self:#?}");
            seating.extend(copies);
        }
        assert!(self.holds(&seating), "{self:#?}");
        let empty = (0..PLACES.len()).filter(|&place| seating.iter().flatten().all(|copy| copy.0 != place));
        assert_eq!(result["not_run"], Value::from_iter(empty.map(|place| PLACES[place])));
        self.totals(&seating)
    }
}

fn score(totals: &[i64]) -> i64 {
    -totals[totals.len() - 1]
}

#[test]
fn the_result_is_proven_and_the_best_of_all_seatings_or_there_is_none() {
    let mut infeasible = 0;
    for seed in seeds(250) {
        let department = department(&mut Random::new(seed));
        let run = folder_with(&department.files).run(&format!("solve in --json {}", department.flags()));
        let Some(best) = department.best_totals() else {
            assert_eq!(run.status, 3, "seed {seed}: {}", run.stderr);
            infeasible += 1;
            continue;
        };
        assert_eq!(run.status, 0, "seed {seed}: {}", run.stderr);
        let result = run.json();
        assert_eq!(department.checked_totals(&result), best, "seed {seed}");
        assert_eq!(
            (text(&result["status"]), &result["bound"]),
            ("optimal", &score(&best).into()),
            "seed {seed}"
        );
    }
    assert!(infeasible > 10, "{infeasible}");
}

#[test]
fn a_search_that_is_cut_short_is_valid_and_its_bound_is_true() {
    let mut unproven = 0;
    for seed in seeds(200) {
        let mut department = department(&mut Random::new(seed));
        // Without pins and required minimums, there is a result however little time there is.
        department.may_close = true;
        department.parties.iter_mut().for_each(|party| party.pin = None);
        if department.supervisors.iter().any(|&(min, _, _)| min > 0) {
            continue;
        }
        let limit = ["0", "0.01"][seed as usize % 2];
        let result = folder_with(&department.files)
            .solve(&format!("{} --set solve.time_limit={limit}", department.flags()));
        let (totals, best) = (department.checked_totals(&result), department.best_totals().unwrap());
        assert!(result["bound"].as_i64().unwrap() >= score(&best), "seed {seed}");
        assert!(result["status"] == "feasible" || totals == best, "seed {seed}");
        unproven += usize::from(result["status"] == "feasible");
    }
    assert!(unproven > 10, "{unproven}");
}

#[test]
fn a_price_is_what_pinning_the_whole_team_would_cost() {
    let mut priced = 0;
    for seed in seeds(50) {
        let department = department(&mut Random::new(seed));
        let Some(best) = department.best_totals() else { continue };
        let party = &department.parties[0];
        let command = format!("explain in --json --student {} {}", party.members[0].0, department.flags());
        let answer = folder_with(&department.files).run(&command).json();
        for choice in items(&answer["students"][0]["choices"]).iter().filter(|_| party.pin.is_none()) {
            let place = PLACES.iter().position(|&name| choice["place"] == name).unwrap();
            let is_open = department.options(party).contains(&Some((place, 1)));
            let mut pinned = department.clone();
            pinned.parties[0].pin = Some(place);
            let price = pinned.best_totals().filter(|_| is_open).map(|totals| score(&best) - score(&totals));
            assert_eq!(choice["price"].as_i64(), price, "seed {seed}");
            priced += usize::from(price.is_some());
        }
    }
    assert!(priced > 10, "{priced}");
}

#[test]
fn the_order_of_the_rows_does_not_count() {
    for seed in seeds(40) {
        let random = &mut Random::new(seed);
        let department = department(random);
        if department.best_totals().is_some() {
            let [first, second] = [&department.files, &shuffled(&department.files, random)]
                .map(|files| folder_with(files).solve(&department.flags()));
            assert_eq!(places(&first), places(&second), "seed {seed}");
        }
    }
}
