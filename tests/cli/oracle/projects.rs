//! Projects inputs with minimum loads, supervisors over projects, categories, and matrices with ties.

use std::collections::BTreeMap;

use super::{Case, Dice, Fate, Files, Quota, Student, cell, padded, rank_levels};

const PLACES: [&str; 4] = ["P1", "P2", "P3", "P4"];
const CATEGORIES: [&str; 3] = ["Air", "Soil", "Water"];

struct Place {
    id: &'static str,
    categories: Vec<&'static str>,
    quotas: Vec<String>,
}

/// Rank → place, and categories.
type Wishes = (Vec<(usize, &'static str)>, Vec<&'static str>);

fn department(dice: &mut Dice) -> (Vec<Place>, BTreeMap<String, Quota>, Files) {
    let (mut quotas, mut places) = (BTreeMap::new(), Vec::new());
    let bounds = |dice: &mut Dice, maxima: &[usize], evened: bool| {
        let max = dice.pick(maxima);
        let min = if dice.one_in(4) { dice.below(max + 1) } else { 0 };
        Quota { min, max, places: Vec::new(), semester: None, evened }
    };
    let supervisors = if dice.one_in(2) { &["Ada", "Bo"][..] } else { &[] };
    let mut above = vec!["Supervisor,Min,Max,Categories".to_owned()];
    let mut inherited = Vec::new();
    for &name in supervisors {
        let (quota, categories) = (bounds(dice, &[1, 2, 3], true), dice.some(&CATEGORIES, 0, 2));
        above.push(format!("{name},{},{},{}", quota.min, quota.max, categories.join(";")));
        quotas.insert(name.to_owned(), quota);
        inherited.push(categories);
    }
    let owner_column = if supervisors.is_empty() { "" } else { ",Supervisor" };
    let mut lines = vec![format!("Project,Min,Max,Categories{owner_column}")];
    for (index, id) in PLACES.into_iter().enumerate() {
        let (quota, own) =
            (bounds(dice, &[0, 1, 1, 1, 1, 2, 2], supervisors.is_empty()), dice.some(&CATEGORIES, 0, 2));
        let owner = (!supervisors.is_empty()).then(|| if index < 2 { index } else { dice.below(2) });
        let owner_cell = owner.map(|owner| format!(",{}", supervisors[owner])).unwrap_or_default();
        lines.push(format!("{id},{},{},{}{owner_cell}", quota.min, quota.max, own.join(";")));
        quotas.insert(id.to_owned(), quota);
        let names: Vec<String> =
            [id].into_iter().chain(owner.map(|owner| supervisors[owner])).map(Into::into).collect();
        names.iter().for_each(|name| quotas.get_mut(name).unwrap().places.push(id));
        let categories = owner.filter(|_| own.is_empty()).map_or(own, |owner| inherited[owner].clone());
        places.push(Place { id, categories, quotas: names });
    }
    let files = [("projects.csv", lines)]
        .into_iter()
        .chain((!supervisors.is_empty()).then_some(("supervisors.csv", above)));
    (places, quotas, files.collect())
}

/// The first student always chooses something.
fn wishes(is_matrix: bool, dice: &mut Dice) -> (Vec<Wishes>, Vec<String>) {
    let ranked = "Choice 1,Choice 2,Choice 3,Category 1,Category 2";
    let mut lines = vec![format!("Student,{}", if is_matrix { PLACES.join(",") } else { ranked.into() })];
    let mut all = Vec::new();
    for number in 1..=3 + dice.below(3) {
        let list = dice.some(&PLACES, usize::from(number == 1), 3);
        if is_matrix {
            let ranks: Vec<_> = list.into_iter().map(|place| (1 + dice.below(3), place)).collect();
            let cells = PLACES.map(|id| cell(ranks.iter().find(|own| own.1 == id).map(|own| own.0)));
            lines.push(format!("s{number},{}", cells.join(",")));
            all.push((ranks, Vec::new()));
        } else {
            let categories = dice.some(&CATEGORIES, 0, 2);
            lines.push(format!("s{number},{},{}", padded(&list, 3), padded(&categories, 2)));
            all.push(((1..).zip(list).collect(), categories));
        }
    }
    (all, lines)
}

pub fn case(dice: &mut Dice) -> Case {
    let ((places, quotas, mut files), is_matrix) = (department(dice), dice.one_in(4));
    let (wishes, lines) = wishes(is_matrix, dice);
    files.push(("students.csv", lines));
    let (own_top, top_categories) =
        (dice.pick(&[None, None, Some(1), Some(2), Some(4)]), dice.pick(&[2, 2, 1, 0, 3]));
    let (satisfy_first, off_list, own_points) = (!dice.one_in(3), !dice.one_in(3), dice.one_in(4));
    let objective = dice.pick(&["total", "total", "generous", "greedy"]);
    let settings = format!(
        "--set projects.top_choices={} --set projects.top_categories={top_categories} --set projects.matrix=ranks \
         --set projects.satisfy_first={satisfy_first} --set projects.off_list={off_list} \
         --set solve.objective={objective} {}",
        cell(own_top),
        if own_points {
            "--set projects.choice_points=[5,0,1.5] --set projects.category_points=[0.5,3]"
        } else {
            ""
        }
    );
    let longest = wishes.iter().flat_map(|(list, _)| list).map(|choice| choice.0).max().unwrap();
    let top = own_top.unwrap_or(longest);
    let choice_points =
        |rank: usize| if own_points { [500, 0, 150][rank - 1] } else { 100 * (top + 1 - rank) };
    let category_points =
        |rank: usize| if own_points { [50, 300][rank - 1] } else { 100 * (top_categories + 1 - rank) };
    let fate = |(list, categories): &Wishes, place: Option<&Place>| {
        let rank =
            list.iter().find(|choice| Some(choice.1) == place.map(|place| place.id)).map(|choice| choice.0);
        let offered = |category: &&str| place.is_some_and(|place| place.categories.contains(category));
        let by_category = (1..=top_categories).zip(categories).filter(|(_, category)| offered(category));
        let earned = by_category
            .map(|(rank, _)| category_points(rank))
            .chain(rank.filter(|&rank| rank <= top).map(choice_points));
        let earned: Vec<usize> = earned.collect();
        let (cost, satisfied) = (-(earned.iter().sum::<usize>() as i64), !earned.is_empty());
        let first = vec![i64::from(place.is_none()), i64::from(satisfy_first && !satisfied)];
        Fate {
            place: place.map_or("", |place| place.id),
            rank,
            levels: [first, rank_levels(objective, place.is_some(), rank), vec![cost]].concat(),
            cost,
            quotas: place.map(|place| place.quotas.clone()).unwrap_or_default(),
            offered: place.is_none() || satisfied || off_list,
        }
    };
    let student = |(number, wishes): (usize, &Wishes)| Student {
        id: format!("s{number}"),
        fates: places.iter().map(Some).chain([None]).map(|place| fate(wishes, place)).collect(),
        chose_nothing: wishes.0.is_empty() && wishes.1.is_empty(),
        pin: None,
        forbid: None,
    };
    let students = (1..).zip(&wishes).map(student).collect();
    Case { files, settings, students, quotas, sign: -1.0 }.with_edits(&PLACES, dice)
}
