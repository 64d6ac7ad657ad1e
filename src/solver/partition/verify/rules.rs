//! How each kind of rule is breached in one group.

use std::collections::BTreeMap;

use crate::solver::partition::problem::{
    Bonds, GroupIndex, MemberIndex, PartnerWish, PerMember, RuleData, TimeSlots, count_holders, count_values,
    standard_scores,
};

/// A group mean this close to that of all students, in standard deviations, differs by rounding only.
const MEAN_TOLERANCE: f64 = 1e-10;

/// One group of one round, and how much of it the hard rules decide.
pub struct GroupToCheck<'a> {
    pub group: GroupIndex,
    /// Ascending.
    pub members: &'a [MemberIndex],
    /// Who must share a group with whom in this round.
    pub bonds: &'a Bonds,
    /// Nobody can leave and nobody can join.
    pub is_decided: bool,
}

/// A conflict before its rule's weight is applied.
pub struct RuleBreach {
    pub group: GroupIndex,
    pub students: Vec<MemberIndex>,
    pub amount: f64,
    pub unavoidable: bool,
}

/// The breaches of one rule in all the groups of a round, by group.
pub fn breaches(rule: &RuleData, groups: &[GroupToCheck]) -> Vec<RuleBreach> {
    let mut found: Vec<RuleBreach> = match rule {
        RuleData::Mix(values) => groups.iter().flat_map(|group| group.mix(values)).collect(),
        RuleData::Cluster(values) => groups.iter().map(|group| group.cluster(values)).collect(),
        RuleData::Spread { has, tolerance } => {
            let all_holders = count_holders(has);
            groups.iter().map(|group| group.spread(has, *tolerance, all_holders, groups.len())).collect()
        }
        RuleData::Cover(has) => groups.iter().map(|group| group.cover(has)).collect(),
        RuleData::NotAlone(has) => groups.iter().map(|group| group.not_alone(has)).collect(),
        RuleData::Balance(numbers) => {
            let scores = standard_scores(numbers);
            groups.iter().map(|group| group.balance(&scores)).collect()
        }
        RuleData::NoneAlone(values) => groups.iter().flat_map(|group| group.each_alone(values)).collect(),
        RuleData::Share(values) => {
            let totals = count_values(values);
            groups.iter().map(|group| group.share(values, &totals)).collect()
        }
        RuleData::Count { has, min, max } => {
            groups.iter().map(|group| group.count(has, *min, *max)).collect()
        }
        RuleData::Similar(numbers) => {
            let scores = standard_scores(numbers);
            groups.iter().map(|group| group.similar(&scores)).collect()
        }
        RuleData::With(wishes) => groups.iter().flat_map(|group| group.unmet_wishes(wishes)).collect(),
        RuleData::Avoid(named) => groups.iter().flat_map(|group| group.avoided(named)).collect(),
        RuleData::Overlap { free, at_least } => {
            groups.iter().map(|group| group.overlap(free, *at_least)).collect()
        }
    };
    found.retain(|breach| breach.amount > 0.0);
    found
}

impl GroupToCheck<'_> {
    fn mix(&self, values: &PerMember<Option<u32>>) -> Vec<RuleBreach> {
        let mut found = Vec::new();
        for students in self.members_by_value(values).into_values() {
            if students.len() > 1 {
                let amount = (students.len() - 1) as f64;
                let unavoidable = self.bonds.joins_all(&students);
                found.push(RuleBreach { group: self.group, students, amount, unavoidable });
            }
        }
        found
    }

    fn cluster(&self, values: &PerMember<Option<u32>>) -> RuleBreach {
        let distinct = self.members_by_value(values).len();

        // The breach is unavoidable if one bond alone has all the values.
        let mut bonds_and_values = Vec::new();
        for &student in self.members {
            if let Some(value) = values[student] {
                bonds_and_values.push((self.bonds.of(student), value));
            }
        }
        bonds_and_values.sort_unstable();
        bonds_and_values.dedup();
        let mut by_bond = bonds_and_values.chunk_by(|(a, _), (b, _)| a == b);
        let unavoidable = by_bond.any(|values| values.len() == distinct);

        RuleBreach { unavoidable, ..self.breach_by_all(distinct.saturating_sub(1) as f64) }
    }

    fn spread(&self, has: &PerMember<bool>, tolerance: f64, all_holders: usize, groups: usize) -> RuleBreach {
        let students = self.holders(has);
        let distance = (students.len() * groups).abs_diff(all_holders) as f64 / groups as f64;
        let amount = if distance > tolerance { distance } else { 0.0 };
        let has_too_many = students.len() * groups > all_holders;
        let unavoidable = self.is_decided || (has_too_many && self.bonds.joins_all(&students));
        RuleBreach { group: self.group, students, amount, unavoidable }
    }

    fn cover(&self, has: &PerMember<bool>) -> RuleBreach {
        self.breach_by_all(f64::from(self.holders(has).is_empty()))
    }

    fn not_alone(&self, has: &PerMember<bool>) -> RuleBreach {
        let students = self.holders(has);
        let amount = f64::from(students.len() == 1);
        RuleBreach { group: self.group, students, amount, unavoidable: self.is_decided }
    }

    fn balance(&self, scores: &PerMember<Option<f64>>) -> RuleBreach {
        let known: Vec<f64> = self.members.iter().filter_map(|&student| scores[student]).collect();
        let distance = known.iter().sum::<f64>().abs() / known.len().max(1) as f64;
        self.breach_by_all(if distance > MEAN_TOLERANCE { distance } else { 0.0 })
    }

    fn each_alone(&self, values: &PerMember<Option<u32>>) -> Vec<RuleBreach> {
        let alone = self.members_by_value(values).into_values().filter(|students| students.len() == 1);
        alone.map(|students| self.breach_by(students, 1.0)).collect()
    }

    /// `totals` says how many of all students have each value.
    fn share(&self, values: &PerMember<Option<u32>>, totals: &[usize]) -> RuleBreach {
        let by_value = self.members_by_value(values);
        let mut amount = 0;
        for (value, total) in (0..).zip(totals) {
            let here = by_value.get(&value).map_or(0, Vec::len);
            let least = self.members.len() * total / values.len();
            let most = (self.members.len() * total).div_ceil(values.len());
            amount += here.abs_diff(here.clamp(least, most));
        }
        self.breach_by_all(amount as f64)
    }

    fn count(&self, has: &PerMember<bool>, min: usize, max: usize) -> RuleBreach {
        let students = self.holders(has);
        let amount = min.saturating_sub(students.len()) + students.len().saturating_sub(max);
        let unavoidable = self.is_decided || (students.len() > max && self.bonds.joins_all(&students));
        RuleBreach { group: self.group, students, amount: amount as f64, unavoidable }
    }

    fn similar(&self, scores: &PerMember<Option<f64>>) -> RuleBreach {
        let known = self.members.iter().filter_map(|&student| scores[student]);
        let highest = known.clone().reduce(f64::max).unwrap_or(0.0);
        let lowest = known.reduce(f64::min).unwrap_or(0.0);
        self.breach_by_all(highest - lowest)
    }

    fn unmet_wishes(&self, wishes: &PerMember<PartnerWish>) -> Vec<RuleBreach> {
        let is_unmet = |&&student: &&MemberIndex| {
            self.those_here(&wishes[student].named).count() < wishes[student].needed
        };
        let breach = |&student: &MemberIndex| {
            let is_beyond_section = wishes[student].named.len() < wishes[student].needed;
            RuleBreach {
                unavoidable: self.is_decided || is_beyond_section,
                ..self.breach_by(vec![student], 1.0)
            }
        };
        self.members.iter().filter(is_unmet).map(breach).collect()
    }

    fn avoided(&self, named: &PerMember<Vec<MemberIndex>>) -> Vec<RuleBreach> {
        let mut found = Vec::new();
        for &student in self.members {
            for other in self.those_here(&named[student]) {
                let unavoidable = self.bonds.joins(student, other);
                found.push(RuleBreach { unavoidable, ..self.breach_by(vec![student, other], 1.0) });
            }
        }
        found
    }

    fn overlap(&self, free: &PerMember<TimeSlots>, at_least: usize) -> RuleBreach {
        self.breach_by_all(at_least.saturating_sub(common_slots(free, self.members).len()) as f64)
    }

    fn those_here(&self, students: &[MemberIndex]) -> impl Iterator<Item = MemberIndex> {
        students.iter().copied().filter(|student| self.members.binary_search(student).is_ok())
    }

    fn breach_by(&self, students: Vec<MemberIndex>, amount: f64) -> RuleBreach {
        RuleBreach { group: self.group, students, amount, unavoidable: self.is_decided }
    }

    /// A breach that concerns all members.
    fn breach_by_all(&self, amount: f64) -> RuleBreach {
        self.breach_by(self.members.to_vec(), amount)
    }

    fn holders(&self, has: &PerMember<bool>) -> Vec<MemberIndex> {
        self.members.iter().copied().filter(|&student| has[student]).collect()
    }

    fn members_by_value(&self, values: &PerMember<Option<u32>>) -> BTreeMap<u32, Vec<MemberIndex>> {
        let mut by_value = BTreeMap::<_, Vec<_>>::new();
        for &student in self.members {
            if let Some(value) = values[student] {
                by_value.entry(value).or_default().push(student);
            }
        }
        by_value
    }
}

/// The positions of the slots in which all these students are free.
pub fn common_slots(free: &PerMember<TimeSlots>, students: &[MemberIndex]) -> Vec<usize> {
    let slots = free.iter().next().map_or(0, |words| 64 * words.len());
    let suits_all =
        |&slot: &usize| students.iter().all(|&student| free[student][slot / 64] >> (slot % 64) & 1 == 1);
    (0..slots).filter(suits_all).collect()
}
