//! A grouping as the front ends see it.

use super::Grouping;
use super::words::penalty_text;
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::base::index::{IndexSlice, StudentIndex, TypedIndex};
use crate::base::text::{count, list};
use crate::edits::{Assignment, Assignments};
use crate::input::PastRound;
use crate::jobs::request::Request;
use crate::jobs::{Headline, Report, ResultTable};
use crate::report::{AssignmentJson, Bar, Doc, Figure, Link, SolveJson, Tone, View, result_sheet, sheet};
use crate::report::{Chart, Sheet};

impl Grouping {
    fn groups_view(&self) -> View {
        const MOST_ON_A_CARD: usize = 12;
        let mut view = View {
            cards: true,
            ..View::new(sheet("Groups", &["Group", "#Penalty", "Why", "Members"], &[]), "")
        };
        for (round, group) in self.all_teams() {
            let why: Vec<String> = self
                .conflicts_in(round, group)
                .take(MOST_ON_A_CARD)
                .map(|conflict| self.conflict_text(conflict))
                .collect();
            let team = self.team(round, group);
            let members = team.iter().take(MOST_ON_A_CARD).map(|&student| self.member_line(round, student));
            let rest = team
                .len()
                .checked_sub(MOST_ON_A_CARD)
                .filter(|&rest| rest > 0)
                .map(|rest| format!("and {rest} more"));
            let head =
                [self.team_name(round, group), penalty_text(self.team_penalty(round, group)), why.join("; ")];
            view.push(head.into_iter().chain(members).chain(rest), Link::Group { round, group });
        }
        view
    }

    fn students_view(&self, moved: &IndexSlice<StudentIndex, bool>) -> View {
        let students = &self.setup.request.input.students;
        let rounds: Vec<String> = (1..=self.rounds())
            .map(|round| if self.rounds() > 1 { format!("#Round {round}") } else { "#Group".into() })
            .collect();
        let columns: Vec<&str> =
            ["Student"].into_iter().chain(rounds.iter().map(String::as_str)).chain(["Mark"]).collect();
        let mut view = View::new(sheet("Students", &columns, &students.columns), "");
        for student in students.indices() {
            let rows = &mut view.sheet.rows;
            rows.push_cell(self.student_id(student));
            (0..self.rounds()).for_each(|round| {
                rows.push_cell(
                    &self.group(round, student).map(|group| (group + 1).to_string()).unwrap_or_default(),
                )
            });
            let marks = [
                self.role(0, student),
                if moved.get(student) == Some(&true) { "moved".into() } else { String::new() },
            ];
            rows.push_cell(marks.join(", ").trim_matches([',', ' ']));
            (0..students.columns.len()).for_each(|column| rows.push_cell(&self.setup.cell(student, column)));
            view.end_row(Link::Student(student));
        }
        view
    }

    fn conflicts_view(&self) -> View {
        let columns = ["Group", "#Penalty", "What", "Unavoidable", "Students"];
        let mut view = View::new(sheet("Conflicts", &columns, &[]), "No group has a penalty.");
        for conflict in &self.conflicts {
            let (round, group) = (conflict.round as u32, conflict.group);
            let cells = [
                self.team_name(round, group),
                penalty_text(conflict.penalty),
                self.conflict_sentence(conflict),
                if conflict.unavoidable { "yes" } else { "" }.into(),
                list(self.involved(conflict).into_iter().map(|student| self.student_id(student)), 12),
            ];
            view.push(cells, Link::Group { round, group });
        }
        view
    }

    /// A planned round as it would enter the history.
    pub(super) fn as_past(&self, round: u32) -> PastRound {
        let residential = self.setup.request.settings.groups.residential;
        let team = |group: u32| {
            (
                (group + 1).to_string(),
                self.team(round, group).iter().map(|&student| self.student_id(student).into()).collect(),
            )
        };
        PastRound {
            name: self.setup.history.next_name(residential, round as usize),
            residential,
            groups: (0..self.group_count()).map(team).collect(),
            roster: self.setup.history.roster.clone(),
        }
    }

    /// The name of the first planned round.
    pub fn round_name(&self) -> String {
        self.as_past(0).name
    }

    /// The round that was accepted last, as a result.
    pub fn accepted_sheet(&self) -> Option<Sheet> {
        let (round, students) = (self.request().edits.accepted().last()?, &self.request().input.students);
        let mut sheet = result_sheet("Groups", &["Round", "#Group", "Student"], &students.columns);
        for (group, id) in round.groups.iter().flat_map(|(group, ids)| ids.iter().map(move |id| (group, id)))
        {
            [&round.name, group, id].into_iter().for_each(|cell| sheet.rows.push_cell(cell));
            for column in 0..students.columns.len() {
                let cell = students.ids.find(id).map(|student| self.setup.cell(student, column));
                sheet.rows.push_cell(&cell.unwrap_or_default());
            }
            sheet.rows.push_row(["", "accepted"]);
        }
        Some(sheet)
    }

    /// The past and accepted rounds, and with `planned` those of this plan too.
    pub fn history_sheet(&self, planned: bool) -> Sheet {
        let mut sheet = sheet(
            // Excel keeps the name "History" for itself.
            if planned { "History after this plan" } else { "History so far" },
            &["Round", "Group", "Student", "Kind"],
            &[],
        );
        let planned: Vec<PastRound> =
            (0..self.rounds()).filter(|_| planned).map(|round| self.as_past(round)).collect();
        for round in self.setup.history.rounds.iter().chain(&planned) {
            let kind = if round.residential { "residential" } else { "module" };
            for (group, members) in &round.groups {
                members.iter().for_each(|student| sheet.rows.push_row([&round.name, group, student, kind]));
            }
        }
        sheet
    }
}

impl Report for Grouping {
    fn request(&self) -> &Request {
        &self.setup.request
    }

    fn findings(&self) -> &[Finding] {
        &self.setup.findings
    }

    fn headline(&self) -> Headline {
        let rounds = if self.rounds() > 1 { format!(" × {}", self.rounds()) } else { String::new() };
        let counts = format!(
            "{} in {}{rounds}",
            self.setup.members.len(),
            count(self.group_count() as usize, "group")
        );
        Headline {
            counts,
            objective_name: "penalty",
            objective: penalty_text(self.solved.penalty),
            status: self.status(),
        }
    }

    fn is_optimal(&self) -> bool {
        self.solved.proven
    }

    fn json(&self) -> SolveJson<'_> {
        let seats = (0..self.rounds()).flat_map(|round| {
            StudentIndex::range(self.setup.position.len()).map(move |student| (round, student))
        });
        let assignment = |(round, student): (u32, StudentIndex)| {
            let place = Some((self.group(round, student)? + 1).to_string().into());
            Some(AssignmentJson {
                student: self.student_id(student),
                place,
                rank: None,
                pinned: self.is_fixed(round, student),
                round: Some(round + 1),
            })
        };
        SolveJson {
            job: "groups",
            status: self.status(),
            objective: Figure(self.solved.penalty),
            bound: Some(Figure(self.solved.bound)),
            students: self.setup.members.len(),
            placed: self.setup.members.len(),
            satisfied: None,
            ranks: Vec::new(),
            assignments: seats.filter_map(assignment).collect(),
            findings: &self.setup.findings,
            more: Default::default(),
        }
    }

    fn assignments(&self) -> Assignments {
        let seat =
            |position: usize| Assignment::in_groups(self.solved.plan.iter().map(|round| round[position]));
        (0..self.setup.members.len())
            .map(|position| (self.setup.id(position as u32).into(), seat(position)))
            .collect()
    }

    fn describe_assignment(&self, assignment: &Assignment) -> String {
        let numbers = Vec::from_iter(assignment.groups().iter().map(|group| (group + 1).to_string()));
        format!("group{} {}", if numbers.len() > 1 { "s" } else { "" }, numbers.join(", "))
    }

    fn summary(&self) -> Doc {
        let (mut doc, problem) = (Doc::titled("Summary"), &self.setup.problem);
        doc.line(
            self.standing_text(),
            if self.solved.proven { Tone::Plain } else { Tone::Warning },
            0,
            Link::None,
        );
        doc.heading("Penalty by rule");
        let shares = self.setup.by_rule(&self.conflicts);
        doc.bars(shares.into_iter().map(|(label, value)| Bar {
            label,
            value,
            note: penalty_text(value),
            tone: Tone::Accent,
        }));
        let (small, large) = (problem.students / problem.groups, problem.students.div_ceil(problem.groups));
        let forced: f64 = self
            .conflicts
            .iter()
            .filter(|conflict| conflict.unavoidable)
            .map(|conflict| conflict.penalty)
            .sum();
        let clean = self
            .all_teams()
            .filter(|&(round, group)| self.conflicts_in(round, group).next().is_none())
            .count();
        let (history, residential) = (&self.setup.history, self.setup.request.settings.groups.residential);
        doc.heading("The plan");
        doc.pairs([
            ("Planning", list((0..problem.rounds).map(|later| history.next_name(residential, later)), 4)),
            (
                "Groups",
                format!(
                    "{} of {}",
                    problem.groups,
                    if small == large { small.to_string() } else { format!("{small} or {large}") }
                ),
            ),
            ("Without penalty", count(clean, "group")),
            (
                "Unavoidable",
                if forced > 0.0 {
                    format!("{} of the penalty, because of fixed members", penalty_text(forced))
                } else {
                    String::new()
                },
            ),
            (
                "Leaders",
                if problem.leaders.is_empty() {
                    String::new()
                } else {
                    format!("{}, with {}", problem.leaders.len(), count(problem.picks.len(), "pick"))
                },
            ),
            ("History", list(history.rounds.iter().map(|round| &round.name), 8)),
        ]);
        if !self.setup.penalties.is_empty() {
            doc.heading("The rules");
            let rules = self.setup.penalties.iter().map(|penalty| &penalty.setting);
            doc.pairs(
                rules.map(|rule| {
                    (rule.label(), format!("{}: {}", penalty_text(rule.weight), rule.kind.help()))
                }),
            );
        }
        doc
    }

    fn who_goes_where(&self) -> Doc {
        let (students, mut doc) = (&self.setup.request.input.students, Doc::default());
        doc.pairs(self.all_teams().map(|(round, group)| {
            let members = self.team(round, group).iter().map(|&student| students.id_and_name(student));
            (self.team_name(round, group), Vec::from_iter(members).join(", "))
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
        let title = |round: u32, group: u32| {
            format!(
                "{} · penalty {}",
                self.team_name(round, group),
                penalty_text(self.team_penalty(round, group))
            )
        };
        let mut doc = Doc::default();
        match *link {
            Link::Group { round, group } if round < self.rounds() && group < self.group_count() => {
                doc.title = title(round, group);
                self.describe_team(round, group, &mut doc);
            }
            Link::Student(student) => {
                doc.title = self.member_line(0, student);
                for (round, group) in
                    (0..self.rounds()).filter_map(|round| Some((round, self.group(round, student)?)))
                {
                    doc.line(title(round, group), Tone::Strong, 0, Link::Group { round, group });
                    self.describe_team(round, group, &mut doc);
                }
                let columns = self.setup.request.input.students.columns.iter().enumerate();
                doc.heading("From the file");
                doc.pairs(columns.map(|(column, name)| (name, self.setup.cell(student, column))));
            }
            _ => {}
        }
        Ok(doc)
    }

    fn result_sheet(&self) -> Sheet {
        let students = &self.setup.request.input.students;
        let mut sheet = result_sheet("Groups", &["#Round", "#Group", "Student"], &students.columns);

        for (round, group) in self.all_teams() {
            for &student in self.team(round, group) {
                sheet.rows.push_display(round + 1);
                sheet.rows.push_display(group + 1);
                sheet.rows.push_cell(self.student_id(student));
                (0..students.columns.len())
                    .for_each(|column| sheet.rows.push_cell(&self.setup.cell(student, column)));
                sheet.rows.push_row([
                    if self.is_fixed(round, student) { "yes" } else { "" },
                    &self.role(round, student),
                ]);
            }
        }
        sheet
    }

    fn other_sheets(&self) -> Vec<Sheet> {
        let mut summary = sheet("Summary", &["Figure", "#Value"], &[]);
        self.setup
            .by_rule(&self.conflicts)
            .into_iter()
            .for_each(|(rule, share)| summary.rows.push_row([rule, penalty_text(share)]));
        summary.chart = Some(Chart { title: "Penalty by rule".into(), rows: 0..summary.rows.len() });
        summary.rows.end_row();
        summary.rows.push_row(["Penalty", &penalty_text(self.solved.penalty)]);
        summary.rows.push_row(["Bound", &penalty_text(self.solved.bound)]);
        summary.rows.push_row(["Status", self.status()]);
        vec![self.conflicts_view().sheet, self.history_sheet(false), self.history_sheet(true), summary]
    }
}
