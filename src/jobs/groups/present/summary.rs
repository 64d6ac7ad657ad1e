//! The page that sums up a grouping: how good it is, where its penalty comes from, and its rules.

use super::words::penalty_text;
use crate::base::text::{count, list, number};
use crate::jobs::groups::grouping::Grouping;
use crate::report::{Bar, Doc, Link, Tone};

impl Grouping {
    pub(super) fn summary_page(&self) -> Doc {
        let mut doc = Doc::titled("Summary");
        self.add_verdict(&mut doc);

        doc.heading("Penalty by rule");
        doc.bars(self.penalty_shares().into_iter().map(|share| Bar {
            label: share.label,
            value: share.penalty,
            note: penalty_text(share.penalty),
            tone: Tone::Accent,
        }));

        doc.heading("The plan");
        doc.pairs(self.plan_facts());

        if !self.setup.rules.is_empty() {
            doc.heading("The rules");
            let rules = self.setup.rules.iter().map(|rule| &rule.setting);
            doc.pairs(
                rules.map(|rule| {
                    (rule.label(), format!("{}: {}", penalty_text(rule.weight), rule.kind.help()))
                }),
            );
        }
        doc
    }

    /// Says whether the plan is proven best.
    fn add_verdict(&self, doc: &mut Doc) {
        if self.solved.proven {
            let text = "Proven best: no grouping within the hard rules has a lower penalty.";
            doc.line(text, Tone::Plain, 0, Link::None);
        } else {
            // The bound is rounded down, so that the sentence stays true.
            let bound = number((self.solved.bound * 100.0).floor() / 100.0);
            let text = format!("Keeps every hard rule, but is not proven best. None can be below {bound}.");
            doc.line(text, Tone::Warning, 0, Link::None);
        }
    }

    /// Labels and values. The page leaves out those with a blank value.
    fn plan_facts(&self) -> [(&'static str, String); 6] {
        let planned_rounds = (0..self.rounds()).map(|round| self.name_of_round(round));
        let past_rounds = self.setup.history.rounds.iter().map(|round| &round.name);
        let without_penalty =
            self.planned_groups().filter(|&group| self.conflicts_in(group).is_empty()).count();
        [
            ("Planning", list(planned_rounds, 4)),
            ("Groups", self.sizes_text()),
            ("Without penalty", count(without_penalty, "group")),
            ("Unavoidable", self.unavoidable_text()),
            ("Leaders", self.leaders_text()),
            ("History", list(past_rounds, 8)),
        ]
    }

    /// Such as "12 of 4 or 5".
    fn sizes_text(&self) -> String {
        let groups = self.group_count();
        let sizes = self.setup.problem.sizes();
        if sizes.smallest == sizes.largest {
            format!("{groups} of {}", sizes.smallest)
        } else {
            format!("{groups} of {} or {}", sizes.smallest, sizes.largest)
        }
    }

    fn unavoidable_text(&self) -> String {
        let unavoidable = self.conflicts.iter().filter(|conflict| conflict.unavoidable);
        let penalty: f64 = unavoidable.map(|conflict| conflict.penalty).sum();
        if penalty > 0.0 {
            format!("{} of the penalty, because of fixed members", penalty_text(penalty))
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
