//! A roster, its settings and its edits as the solver's problem.

use std::borrow::Cow;

use super::attributes::{Attributes, MemberColumns};
use super::division::Division;
use super::hard_rules::HardRuleReader;
use super::history::History;
use super::members::Members;
use super::rules::{RuleInForce, read_rules};
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexVec, StudentIndex, TypedIndex};
use crate::input::{Roster, Students};
use crate::jobs::request::Request;
use crate::solver::partition::{Conflict, MemberIndex, PartitionProblem, RuleIndex};

/// The solver's problem, with what is needed to put its answer into the words of the input.
pub struct GroupsSetup {
    pub request: Request,
    pub problem: PartitionProblem,
    pub members: Members,
    pub division: Division,
    pub history: History,
    attributes: Attributes,
    /// Each rule of the problem, as the user states it.
    pub rules: IndexVec<RuleIndex, RuleInForce>,
    pub findings: Vec<Finding>,
}

/// The part of a penalty that comes from one rule, or from repeats.
pub struct PenaltyShare {
    pub label: String,
    pub penalty: f64,
}

impl GroupsSetup {
    pub fn new(roster: &Roster, request: &Request) -> Result<Self> {
        let students = &request.input.students;
        let members = Members::new(request)?;
        let mut findings: Vec<Finding> = request.findings().collect();
        let history = History::new(roster, request, &mut findings);
        let attributes = Attributes::new(students, history.accepted());

        let columns = MemberColumns { students, attributes: &attributes, members: &members };
        let mut division = Division::new(&request.settings.groups, &columns)?;
        let (rules, solver_rules) = read_rules(&request.settings, &columns, &division, &mut findings)?;
        let settings = &request.settings.groups;
        let met = history.pairs_that_met(&members, settings.repeats_rise)?;

        let is_first_round = history.accepted().is_empty();
        let hard_rules =
            HardRuleReader { roster, request, members: &members, is_first_round, findings: &mut findings };
        let problem = PartitionProblem {
            rules: solver_rules,
            met,
            repeat_weight: settings.repeat_weight,
            repeats_rise: settings.repeats_rise,
            greedy_order: columns.greedy_order(),
            ..hard_rules.read(&mut division)?
        };
        if problem.is_too_large() {
            return Err(Error::input(
                "Groups this large cannot be planned over so many rounds. Lower groups.size or groups.rounds.",
            ));
        }
        Ok(Self {
            request: request.clone(),
            problem,
            members,
            division,
            history,
            attributes,
            rules,
            findings,
        })
    }

    pub fn students(&self) -> &Students {
        &self.request.input.students
    }

    pub fn member_id(&self, member: MemberIndex) -> &str {
        self.students().ids.get(self.members.students[member])
    }

    pub fn columns(&self) -> MemberColumns<'_> {
        MemberColumns { students: self.students(), attributes: &self.attributes, members: &self.members }
    }

    /// Whether nothing makes one plan better than another.
    pub fn has_no_penalties(&self) -> bool {
        !self.can_repeat() && self.problem.rules.iter().all(|rule| rule.weight == 0.0)
    }

    /// Whether some pair could be charged for meeting again.
    pub fn can_repeat(&self) -> bool {
        self.problem.repeat_weight > 0.0 && (self.problem.rounds > 1 || !self.problem.met.is_empty())
    }

    pub fn is_everyone_fixed(&self) -> bool {
        self.problem.fixed.iter().flatten().all(Option::is_some)
    }

    /// A student's cell, as the rules see it.
    pub fn cell(&self, student: StudentIndex, column: usize) -> Cow<'_, str> {
        self.attributes.cell(self.students(), student, column)
    }

    /// Each rule's share of the penalty of these conflicts. Repeats come last.
    pub fn penalty_shares<'a>(&self, conflicts: impl IntoIterator<Item = &'a Conflict>) -> Vec<PenaltyShare> {
        let labels = self.rules.iter().map(|rule| rule.setting.label()).chain(["met before".into()]);
        let mut shares: Vec<_> = labels.map(|label| PenaltyShare { label, penalty: 0.0 }).collect();
        for conflict in conflicts {
            let position = conflict.rule.map_or(self.rules.len(), RuleIndex::get);
            shares[position].penalty += conflict.penalty;
        }
        shares
    }
}
