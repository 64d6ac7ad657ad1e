//! A grouping as the front ends see it.

use super::words::penalty_text;
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::base::index::{IndexSlice, StudentIndex};
use crate::base::text::count;
use crate::edits::{Assignment, Assignments};
use crate::jobs::groups::grouping::{Grouping, PlannedGroup};
use crate::jobs::request::Request;
use crate::jobs::{Headline, Part, PersonalResult, Report, ResultTable};
use crate::report::{AssignmentJson, Doc, Figure, Link, Sheet, SolveJson, View};

impl Report for Grouping {
    fn request(&self) -> &Request {
        &self.setup.request
    }

    fn findings(&self) -> &[Finding] {
        &self.setup.findings
    }

    fn headline(&self) -> Headline {
        let problem = &self.setup.problem;
        let rounds = if problem.rounds > 1 { format!(" × {}", problem.rounds) } else { String::new() };
        Headline {
            counts: format!("{} in {}{rounds}", problem.students, count(problem.groups, "group")),
            first_choices: None,
            objective_name: "penalty",
            objective: penalty_text(self.solved.penalty),
            status: if self.is_random() {
                "random"
            } else if self.setup.is_everyone_fixed() {
                "all fixed"
            } else {
                self.status()
            },
        }
    }

    fn is_optimal(&self) -> bool {
        self.solved.proven
    }

    fn json(&self) -> SolveJson<'_> {
        SolveJson {
            job: "groups",
            status: self.status(),
            objective: Figure(self.solved.penalty),
            bound: Some(Figure(self.solved.bound)),
            students: self.setup.members.count(),
            placed: self.setup.members.count(),
            satisfied: None,
            passed_over: None,
            not_run: None,
            ranks: Vec::new(),
            second_ranks: Vec::new(),
            assignments: self.assignments_json(),
            findings: &self.setup.findings,
            more: Default::default(),
        }
    }

    fn assignments(&self) -> Assignments {
        let entry = |&student: &StudentIndex| {
            let groups = (0..self.rounds()).filter_map(|round| self.group(round, student));
            (self.student_id(student).into(), Assignment::in_groups(groups))
        };
        self.setup.members.students.iter().map(entry).collect()
    }

    fn describe_assignment(&self, assignment: &Assignment) -> String {
        let numbers: Vec<String> = assignment.groups().iter().map(|group| (group + 1).to_string()).collect();
        let noun = if numbers.len() > 1 { "groups" } else { "group" };
        format!("{noun} {}", numbers.join(", "))
    }

    fn summary(&self) -> Doc {
        self.summary_page()
    }

    fn who_goes_where(&self) -> Doc {
        let students = self.setup.students();
        let mut doc = Doc::default();
        doc.pairs(self.planned_groups().map(|group| {
            let members: Vec<_> =
                self.members(group).iter().map(|&student| students.id_and_name(student)).collect();
            (self.group_name(group), members.join(", "))
        }));
        doc
    }

    fn view(&self, table: ResultTable, moved: &IndexSlice<StudentIndex, bool>) -> View {
        match table {
            ResultTable::PlacesOrGroups => self.groups_view(),
            ResultTable::Students => self.students_view(moved),
            ResultTable::Shortcomings => self.conflicts_view(),
        }
    }

    fn table_order(&self) -> [ResultTable; 3] {
        [ResultTable::PlacesOrGroups, ResultTable::Students, ResultTable::Shortcomings]
    }

    fn detail(&self, link: &Link, _control: Option<&Control>) -> Result<Doc> {
        Ok(match *link {
            Link::Group { round, group } if round < self.rounds() && group < self.group_count() => {
                self.group_page(PlannedGroup { round, group })
            }
            Link::Student(student) => self.student_page(student),
            _ => Doc::default(),
        })
    }

    fn result_sheet(&self) -> Sheet {
        self.plan_sheet()
    }

    fn other_sheets(&self, part: &Part) -> Vec<Sheet> {
        let mut conflicts = self.conflicts_view().sheet;
        conflicts.retain_rows(|_, row| {
            self.students_in_conflict(&self.conflicts[row]).into_iter().all(|student| part.has(student))
        });
        vec![conflicts, self.history_sheet(false), self.history_sheet(true), self.summary_sheet()]
    }

    fn overview(&self, part: &Part) -> Doc {
        let mut doc = Doc::default();
        doc.heading(format!("{}: {}", self.round_name(), self.headline().counts));
        for group in self.planned_groups() {
            let members = self.members(group).iter().filter(|&&student| part.has(student));
            let names: Vec<String> =
                members.map(|&student| self.setup.students().name_or_id(student)).collect();
            if !names.is_empty() {
                doc.text(format!("{}: {}", self.group_name(group), names.join("; ")));
            }
        }
        doc
    }

    fn personal_results(&self, students: &[StudentIndex]) -> Vec<PersonalResult> {
        students.iter().map(|&student| self.personal_result(student)).collect()
    }
}

impl Grouping {
    /// The place and the teammates are those of the first round.
    fn personal_result(&self, student: StudentIndex) -> PersonalResult {
        let mut told = PersonalResult::default();
        for round in (0..self.rounds()).rev() {
            let Some(group) = self.group(round, student) else { continue };
            let others = self.members_of(round, group).iter().filter(|&&member| member != student);
            told.teammates = others.map(|&member| self.setup.students().name_or_id(member)).collect();
            told.place = format!("Group {}", group + 1);
            let start = if self.rounds() > 1 { format!("In round {}, you", round + 1) } else { "You".into() };
            let with = if told.teammates.is_empty() { "." } else { ", with:" };
            let sentence = format!("{start} are in group {}{with}", group + 1);
            let names = told.teammates.iter().map(|name| format!("- {name}"));
            told.result.splice(0..0, [sentence].into_iter().chain(names));
        }
        told
    }

    /// By round, and then in file order.
    fn assignments_json(&self) -> Vec<AssignmentJson<'_>> {
        let mut assignments = Vec::new();
        for round in 0..self.rounds() {
            for student in self.setup.students().indices() {
                let Some(group) = self.group(round, student) else { continue };
                assignments.push(AssignmentJson {
                    semester: None,
                    copy: None,
                    answer: None,
                    list: None,
                    student: self.student_id(student),
                    place: Some((group + 1).to_string().into()),
                    rank: None,
                    pinned: self.is_fixed(round, student),
                    round: Some(round + 1),
                });
            }
        }
        assignments
    }
}
