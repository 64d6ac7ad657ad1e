//! A roster, its settings and its edits as the solver's problem.

use std::borrow::Cow;

use super::attributes::{Attributes, MemberColumns};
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
        let (rules, solver_rules) = read_rules(&request.settings, &columns, &mut findings)?;
        let met = history.pairs_that_met(&members)?;

        let is_first_round = history.accepted().is_empty();
        let hard_rules =
            HardRuleReader { roster, request, members: &members, is_first_round, findings: &mut findings };
        let problem = PartitionProblem {
            rules: solver_rules,
            met,
            repeat_weight: request.settings.groups.repeat_weight,
            greedy_order: columns.greedy_order(),
            ..hard_rules.read()?
        };
        if problem.is_too_large() {
            return Err(Error::input(
                "Groups this large cannot be planned over so many rounds. Lower groups.size or groups.rounds.",
            ));
        }
        Ok(Self { request: request.clone(), problem, members, history, attributes, rules, findings })
    }

    pub fn students(&self) -> &Students {
        &self.request.input.students
    }

    pub fn member_id(&self, member: MemberIndex) -> &str {
        self.students().ids.get(self.members.students[member])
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
