//! The page that sums up a grouping: how good it is, where its penalty comes from, and its rules.

use std::collections::BTreeSet;

use super::words::penalty_text;
use crate::base::text::{count, list, number};
use crate::jobs::groups::grouping::Grouping;
use crate::jobs::groups::offers::offers;
use crate::jobs::groups::setup::RuleInForce;
use crate::report::{Bar, Doc, Link, Proposal, Tone};

impl Grouping {
    pub(super) fn summary_page(&self) -> Doc {
        let mut doc = Doc::titled("Summary");
        self.add_verdict(&mut doc);

        self.add_lone_genders(&mut doc);

        if !self.setup.has_no_penalties() {
            self.add_spread_beside_random(&mut doc);
            doc.heading("Penalty by rule");
            doc.aside("Each breach of a rule adds its weight, and lower is better.");
            let shares = self
                .penalty_shares()
                .into_iter()
                .take(self.setup.rules.len() + usize::from(self.setup.can_repeat()));
            doc.bars(shares.map(|share| Bar {
                label: share.label,
                value: share.penalty,
                note: penalty_text(share.penalty),
                tone: Tone::Accent,
            }));
        }

        doc.heading("The plan");
        doc.pairs(self.plan_facts());

        if !self.setup.rules.is_empty() {
            doc.heading("The rules");
            doc.pairs(self.setup.rules.iter().map(|rule| (rule.setting.label(), self.rule_text(rule))));
        }
        doc
    }

    /// The header may be another word for the rule's column, such as Sex for Gender.
    fn rule_text(&self, rule: &RuleInForce) -> String {
        let headers =
            rule.columns.iter().map(|&column| format!("\"{}\"", self.setup.students().columns[column]));
        let noun = if rule.columns.len() == 1 { "column" } else { "columns" };
        format!(
            "{}: {}, by the {noun} {}",
            penalty_text(rule.setting.weight),
            rule.setting.kind.help(),
            list(headers, 7)
        )
    }

    /// Says whether the plan is proven best.
    fn add_verdict(&self, doc: &mut Doc) {
        if self.setup.is_everyone_fixed() {
            doc.warning("Every student is fixed to a group, so nothing was mixed.");
        } else if self.is_random() {
            doc.warning("No rule is in force, so these groups are random.");
            self.add_offers(doc);
        } else if self.solved.proven {
            let text = "Proven best: no grouping within the hard rules has a lower penalty.";
            doc.line(text, Tone::Plain, 0, Link::None);
        } else {
            // The bound is rounded down, so that the sentence stays true.
            let bound = number((self.solved.bound * 100.0).floor() / 100.0);
            let text = format!("Keeps every hard rule, but is not proven best. None can be below {bound}.");
            doc.line(text, Tone::Warning, 0, Link::None);
        }
    }

    fn add_offers(&self, doc: &mut Doc) {
        let (settings, students) = (&self.setup.request.settings, self.setup.students());
        let open: Vec<_> =
            offers(students).into_iter().filter(|offer| !offer.is_taken(settings, students)).collect();
        if !open.is_empty() {
            doc.heading("Suggested rules");
        }
        for offer in open {
            doc.line(
                &offer.label,
                Tone::Accent,
                0,
                Proposal::of_answer(&offer.toggled(settings, students)).link(),
            );
        }
    }

    /// Labels and values. The page leaves out those with a blank value.
    fn plan_facts(&self) -> [(&'static str, String); 7] {
        let planned_rounds = (0..self.rounds()).map(|round| self.name_of_round(round));
        let past_rounds = self.setup.history.rounds.iter().map(|round| &round.name);
        let without_penalty =
            self.planned_groups().filter(|&group| self.conflicts_in(group).is_empty()).count();
        [
            ("Planning", list(planned_rounds, 4)),
            ("Groups", self.sizes_text()),
            ("Within", self.within_text()),
            (
                "Without penalty",
                if self.setup.has_no_penalties() { String::new() } else { count(without_penalty, "group") },
            ),
            ("Unavoidable", self.unavoidable_text()),
            ("Leaders", self.leaders_text()),
            ("History", list(past_rounds, 8)),
        ]
    }

    /// Such as "12 of 4 or 5".
    fn sizes_text(&self) -> String {
        let groups = self.group_count();
        let sizes: BTreeSet<usize> = self.planned_groups().map(|group| self.members(group).len()).collect();
        match Vec::from_iter(sizes)[..] {
            [smallest, largest] => format!("{groups} of {smallest} or {largest}"),
            [smallest, .., largest] => format!("{groups} of {smallest} to {largest}"),
            ref sizes => format!("{groups} of {}", list(sizes, 1)),
        }
    }

    fn within_text(&self) -> String {
        let division = &self.setup.division;
        let Some(column) = division.column else { return String::new() };
        format!(
            "the column \"{}\": {}",
            self.setup.students().columns[column],
            count(division.parts.len(), "part")
        )
    }

    fn unavoidable_text(&self) -> String {
        let unavoidable = self.conflicts.iter().filter(|conflict| conflict.unavoidable);
        let penalty: f64 = unavoidable.map(|conflict| conflict.penalty).sum();
        if penalty > 0.0 {
            format!("{} of the penalty, because of the hard rules", penalty_text(penalty))
        } else {
            String::new()
        }
    }

    fn leaders_text(&self) -> String {
        let problem = &self.setup.problem;
        if problem.leaders.is_empty() {
            return String::new();
        }
        format!("{}, with {}", problem.leaders.len(), count(problem.picks.len(), "pick"))
    }
}
