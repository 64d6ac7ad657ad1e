//! How many groups there are, how large, and in which parts of the cohort.

use std::collections::BTreeMap;

use super::attributes::MemberColumns;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::TypedIndex;
use crate::base::question::Answer;
use crate::base::text::{count, key, list};
use crate::settings::GroupsSettings;
use crate::solver::partition::{MemberIndex, PartitionProblem, PerMember, Section};

/// The size of a group, unless a setting says otherwise.
const MODULE_GROUP_SIZE: usize = 5;
const RESIDENTIAL_GROUP_SIZE: usize = 6;

/// The *parts* that `groups.within` divides the members into. Without it there is one.
pub struct Division {
    /// The position of that column among the students'.
    pub column: Option<usize>,
    /// In the order of their groups.
    pub parts: Vec<Part>,
    /// Each member's position in `parts`.
    pub part_of: PerMember<usize>,
}

pub struct Part {
    /// Such as "Section B". It is empty if the members are not divided.
    pub name: String,
    pub section: Section,
}

impl Division {
    /// The parts have no groups until `empty_problem` has sized them.
    pub fn new(settings: &GroupsSettings, columns: &MemberColumns) -> Result<Self> {
        let within = settings.within.as_deref().filter(|header| !header.is_empty());
        let column = within.map(|header| columns.find(header, "groups.within")).transpose()?;
        let values = column.map(|column| columns.values(column));
        let mut by_value = BTreeMap::<_, Vec<_>>::new();
        for member in MemberIndex::range(columns.members.count()) {
            by_value.entry(values.as_ref().and_then(|values| values[member])).or_default().push(member);
        }

        let mut parts = Vec::new();
        for (value, members) in by_value {
            let name = column.map(|column| part_name(columns, column, &members)).unwrap_or_default();
            parts.push((value.is_none(), Part { name, section: Section { members, groups: 0..0 } }));
        }
        parts.sort_by_cached_key(|(is_blank, part)| (*is_blank, natural_order(&part.name)));
        let parts: Vec<Part> = parts.into_iter().map(|(_, part)| part).collect();

        let mut part_of = PerMember::from(vec![0; columns.members.count()]);
        for (position, part) in parts.iter().enumerate() {
            part.section.members.iter().for_each(|&member| part_of[member] = position);
        }
        Ok(Self { column, parts, part_of })
    }

    /// Gives each part its groups, and returns a problem with those and no other rule.
    pub fn empty_problem(
        &mut self,
        settings: &GroupsSettings,
        leaders: &[MemberIndex],
    ) -> Result<PartitionProblem> {
        let listed_sizes = self.listed_sizes(&settings.sizes)?;
        let mut leaders_in = vec![0; self.parts.len()];
        leaders.iter().for_each(|&leader| leaders_in[self.part_of[leader]] += 1);

        let mut groups = 0;
        for (part, leaders) in self.parts.iter_mut().zip(leaders_in) {
            let own =
                match listed_sizes.get(groups..).and_then(|sizes| groups_holding(sizes, part.students())) {
                    Some(listed) => listed,
                    None => part.even_group_count(settings, leaders)?,
                };
            part.section.groups = groups..groups + own;
            groups += own;
        }
        let mut problem = PartitionProblem::new(self.part_of.len(), groups, settings.rounds);
        problem.listed_sizes = listed_sizes;
        if self.parts.len() > 1 {
            problem.sections = self.parts.iter().map(|part| part.section.clone()).collect();
        }
        Ok(problem)
    }

    /// The part that has this group, which counts from 0.
    pub fn part_with_group(&self, group: usize) -> &Part {
        &self.parts[self.parts.partition_point(|part| part.section.groups.end <= group)]
    }

    /// `groups.sizes` lists the groups of each part, or those of all parts, one part after the other.
    fn listed_sizes(&self, sizes: &[usize]) -> Result<Vec<usize>> {
        let seats: usize = sizes.iter().sum();
        if sizes.is_empty() || self.parts.iter().all(|part| part.students() == seats) {
            return Ok(sizes.repeat(self.parts.len()));
        }
        let students = self.part_of.len();
        let mut rest = sizes;
        let misfit = self.parts.iter().find(|part| match groups_holding(rest, part.students()) {
            Some(groups) => {
                rest = &rest[groups..];
                false
            }
            None => true,
        });
        if seats == students && misfit.is_none() {
            return Ok(sizes.to_vec());
        }
        let stated = format!("groups.sizes ({}) adds up to {seats}", list(sizes, 12));
        Err(Error::input(if self.parts.len() == 1 {
            format!(
                "{stated}, but there {} {}. Make them agree.",
                if students == 1 { "is" } else { "are" },
                count(students, "student")
            )
        } else {
            let parts =
                list(self.parts.iter().map(|part| format!("{} has {}", part.name, part.students())), 12);
            format!(
                "{stated}, which does not fit the parts: {parts}. List the sizes of one part after the other."
            )
        }))
    }

    /// What looks unintended about the sizes.
    pub fn findings(&self, settings: &GroupsSettings, problem: &PartitionProblem) -> Vec<Finding> {
        let mut findings = Vec::from_iter(overruled_size(settings, problem));
        if !settings.sizes.is_empty() || settings.size == Some(1) {
            return findings;
        }
        let wanted = settings.min_size.unwrap_or(2);
        for part in self.parts.iter().filter(|part| part.students() / part.section.groups.len() < wanted) {
            findings.push(part.too_small(settings, wanted));
        }
        findings
    }
}

impl Part {
    fn students(&self) -> usize {
        self.section.members.len()
    }

    /// Such as " in Section B", or nothing.
    fn in_part(&self) -> String {
        if self.name.is_empty() { String::new() } else { format!(" in {}", self.name) }
    }

    /// Unless it is set, there are enough groups for the size, and one for each leader.
    fn even_group_count(&self, settings: &GroupsSettings, leaders: usize) -> Result<usize> {
        let students = self.students();
        let most = (students / settings.min_size.unwrap_or(1)).max(1);
        let groups =
            settings.count.unwrap_or(students.div_ceil(wanted_size(settings)).min(most).max(leaders));
        if groups > students {
            let students = count(students, "student");
            return Err(Error::input(format!(
                "groups.count is {groups}, but there are only {students}{}. Lower it.",
                self.in_part()
            )));
        }
        Ok(groups)
    }

    fn too_small(&self, settings: &GroupsSettings, wanted: usize) -> Finding {
        let (students, groups) = (self.students(), self.section.groups.len());
        let smallest =
            if students / groups == 1 { "one student".into() } else { format!("only {}", students / groups) };
        let fact = format!("A group{} has {smallest}", self.in_part());
        if groups == 1 {
            Finding::new(format!("{fact}, as there is nobody else."))
        } else if settings.count.is_some() {
            let fewer = (students / wanted).max(1).to_string();
            Finding::new(format!("{fact}, because of groups.count.")).with_fix(Answer::setting(
                "Make fewer groups",
                "groups.count",
                fewer,
            ))
        } else if groups > students.div_ceil(wanted_size(settings)) || settings.min_size.is_some() {
            Finding::new(format!("{fact}, as each leader has a group of their own."))
        } else {
            Finding::new(format!("{fact}.")).with_fix(Answer::setting(
                "Let them join another group",
                "groups.min_size",
                "2",
            ))
        }
    }
}

fn wanted_size(settings: &GroupsSettings) -> usize {
    settings.size.unwrap_or(if settings.residential { RESIDENTIAL_GROUP_SIZE } else { MODULE_GROUP_SIZE })
}

/// `groups.sizes` overrules the other settings of sizes, and `groups.count` overrules `groups.size`.
fn overruled_size(settings: &GroupsSettings, problem: &PartitionProblem) -> Option<Finding> {
    let largest = problem.largest_size();
    let is_size_broken = settings.size.is_some_and(|size| largest > size);
    let take_back = |name: &str| Answer::setting(format!("Take {name} back"), name, "");
    if !settings.sizes.is_empty() {
        let is_count_broken = settings.count.is_some_and(|count| count != settings.sizes.len());
        let is_least_broken = settings.sizes.iter().any(|&size| Some(size) < settings.min_size);
        let broken = [
            (is_size_broken, "groups.size"),
            (is_count_broken, "groups.count"),
            (is_least_broken, "groups.min_size"),
        ];
        let (_, name) = broken.into_iter().find(|&(is_broken, _)| is_broken)?;
        return Some(
            Finding::new(format!("groups.sizes and {name} conflict. The listed sizes hold."))
                .with_fix(take_back(name)),
        );
    }
    let (size, groups) = settings.size.zip(settings.count).filter(|&(size, _)| largest != size)?;
    let message = format!(
        "groups.size and groups.count conflict. The count of {groups} holds, so the largest group has {largest}, not {size}."
    );
    Some(Finding::new(message).with_fix(take_back("groups.count")))
}

/// How many of the first sizes add up to exactly this many students.
fn groups_holding(sizes: &[usize], students: usize) -> Option<usize> {
    let mut seats = 0;
    let last = sizes.iter().position(|size| {
        seats += size;
        seats >= students
    })?;
    (seats == students).then_some(last + 1)
}

/// The header is left out if the value says it already, as "Section 1" does.
fn part_name(columns: &MemberColumns, column: usize, members: &[MemberIndex]) -> String {
    let header = &columns.students.columns[column];
    let value = members.iter().map(|&member| columns.cell(member, column)).min().unwrap_or_default();
    if value.is_empty() {
        format!("blank {header}")
    } else if key(&value).starts_with(key(header).trim_end_matches('s')) {
        value.into()
    } else {
        format!("{header} {value}")
    }
}

/// Puts "T2" before "T10".
fn natural_order(name: &str) -> (String, usize, String) {
    let stem = name.trim_end_matches(|mark: char| mark.is_ascii_digit());
    (key(stem).into(), name.len() - stem.len(), name.into())
}
