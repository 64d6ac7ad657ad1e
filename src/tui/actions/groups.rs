//! Working on a grouping by hand: pin, move, lock and accept.

use std::rc::Rc;
use std::sync::Arc;

use crate::base::index::StudentIndex;
use crate::base::text::signed;
use crate::report::{Link, Proposal};
use crate::settings::keys::Action;
use crate::tui::app::App;
use crate::tui::dialog::{Item, Mode, Picker, Run};
use crate::tui::lanes::Lane;
use crate::tui::solving::Effort;
use crate::workspace::JobResult;

/// The best of a large cohort's moves; nobody reads further.
const MOST_MOVES: usize = 2000;

type OnSeat = fn(&mut App, Arc<JobResult>, u32, StudentIndex);

impl App {
    /// Asks for what the cursor leaves open, the student of a group or the round of a student, and runs `then`.
    fn with_seat(&mut self, verb: &str, then: OnSeat) {
        let Some(outcome) = self.outcome() else { return };
        let Some(result) = outcome.grouping() else { return };
        let (title, seats): (String, Vec<(u32, StudentIndex)>) = match self.subject() {
            Link::Student(student) if result.group(0, student).is_some() => (
                format!("{verb} in which round?"),
                (0..result.rounds()).map(|round| (round, student)).collect(),
            ),
            Link::Group { round, group } => (
                format!("{verb} whom?"),
                result.team(round, group).iter().map(|&student| (round, student)).collect(),
            ),
            _ => return self.say("Put the cursor on a student or a group first."),
        };
        if let [(round, student)] = seats[..] {
            return then(self, outcome, round, student);
        }
        let item = |(n, &(round, student)): (u32, &(u32, StudentIndex))| Item {
            digit: (n <= 9).then_some(n),
            ..Item::new(
                result.member_line(round, student),
                result.team_name(round, result.group(round, student).unwrap_or_default()),
            )
        };
        let items = (1..).zip(&seats).map(item).collect();
        let is_free = |&(round, student): &(u32, StudentIndex)| result.role(round, student).is_empty();
        let cursor = seats.iter().position(is_free).unwrap_or(0);
        let picker = Picker::new(title, items, move |app, index| {
            then(app, Arc::clone(&outcome), seats[index].0, seats[index].1)
        });
        self.mode = Mode::Pick(Picker { cursor, ..picker });
    }

    pub(super) fn pin_to_group(&mut self) {
        self.with_seat("Pin", |app, outcome, round, student| {
            let (Some(result), Some(desk)) = (outcome.grouping(), &app.desk) else { return };
            let item = |group: u32| {
                let members = crate::base::text::list(
                    result.team(round, group).iter().map(|&member| result.student_id(member)),
                    6,
                );
                (
                    Some(group),
                    Item {
                        digit: (result.group_count() <= 9).then_some(group + 1),
                        ..Item::new(result.team_name(round, group), members)
                    },
                )
            };
            let lifting =
                result.is_locked(&desk.work.edits, round, student).then(|| (None, Item::new("Unpin", "")));
            let (groups, items): (Vec<Option<u32>>, Vec<Item>) =
                lifting.into_iter().chain((0..result.group_count()).map(item)).unzip();
            let id = result.student_id(student).to_owned();
            app.mode = Mode::Pick(Picker::new(format!("Pin {id} to"), items, move |app, index| {
                let Some(result) = outcome.grouping() else { return };
                app.propose_or_fail(&match groups[index] {
                    Some(group) => Proposal::new(
                        format!("Pinned {id} to group {}", group + 1),
                        vec![result.lock(round, student, group)],
                    ),
                    None => Proposal::new(format!("Unpinned {id}"), vec![result.unlock(round, student)]),
                });
            }));
        });
    }

    pub(super) fn move_student(&mut self) {
        if self.is_stale() || self.lanes.is_busy(Lane::Solve) {
            return self.when_current(Self::move_student);
        }
        self.with_seat("Move", |app, outcome, round, student| {
            let Some(result) = outcome.grouping() else { return };
            let (mut moves, id) = (result.options(round, student), result.student_id(student));
            if moves.is_empty() {
                let role = Some(result.role(round, student)).filter(|role| !role.is_empty());
                let role = role.map(|role| format!(" ({role})")).unwrap_or_default();
                let pin = app.keymap.label(Action::Pin);
                let advice = format!("{pin} pins them, and lets the others make room.");
                return app.say(format!("No move or swap of {id}{role} keeps the hard rules. {advice}"));
            }
            moves.truncate(MOST_MOVES);
            let item = |step: &crate::jobs::groups::HandMove| {
                let (penalty, group) = (format!("penalty {}", signed(step.delta)), step.group + 1);
                match step.partner {
                    Some(partner) => {
                        let partner = result.member_line(round, partner);
                        Item::new(format!("To group {group}, swap with {partner}"), penalty)
                    }
                    None => Item::new(format!("To group {group}, which has room"), penalty),
                }
            };
            let (title, items) =
                (format!("Move {}", result.member_line(round, student)), moves.iter().map(item).collect());
            let picker = Picker::new(title, items, move |app, index| {
                if let Some(result) = outcome.grouping() {
                    app.try_out(&result.moved(round, student, &moves[index]));
                }
            });
            let intro = "Best first. Those who move are locked in their new groups.".into();
            app.mode = Mode::Pick(Picker { intro, ..picker });
        });
    }

    pub(super) fn lock(&mut self) {
        let Some(outcome) = self.outcome() else { return };
        let Some(result) = outcome.grouping() else { return };
        match self.subject() {
            Link::Group { round, group } => self.toggle_locks(
                &outcome,
                &result.team_name(round, group).to_lowercase(),
                round,
                result.team(round, group),
            ),
            _ => self.with_seat("Lock", |app, outcome, round, student| {
                app.toggle_locks(
                    &outcome,
                    outcome.request().input.students.ids.get(student),
                    round,
                    &[student],
                );
            }),
        }
    }

    /// A lock leaves the plan as it is, so a current result stays current.
    fn toggle_locks(&mut self, outcome: &JobResult, name: &str, round: u32, students: &[StudentIndex]) {
        let (Some(result), Some(desk)) = (outcome.grouping(), &self.desk) else { return };
        let (locking, was_current) = (
            students.iter().any(|&student| !result.is_locked(&desk.work.edits, round, student)),
            !desk.is_stale(),
        );
        let change = |&student: &StudentIndex| match result.group(round, student).filter(|_| locking) {
            Some(group) => result.lock(round, student, group),
            None => result.unlock(round, student),
        };
        let proposal = Proposal::new(
            format!("{} {name}", if locking { "Locked" } else { "Unlocked" }),
            students.iter().map(change).collect(),
        );
        if self.propose_or_fail(&proposal) && was_current {
            if let Some(desk) = &mut self.desk {
                desk.adopt_assignments(locking && outcome.is_optimal());
            }
            self.lead = Some(proposal.label);
            self.solve(Effort::Restore);
        }
    }

    pub(super) fn accept(&mut self) {
        let (Some(outcome), Some(desk)) = (self.outcome(), &self.desk) else { return };
        let Some(proposal) = outcome.grouping().map(|result| result.accepted(&desk.work.edits)) else {
            return;
        };
        let name = proposal.label.trim_start_matches("Accepted ");
        let question = format!(
            "Accept these groups as {name}? They join the history, and the next round starts. {} undoes it.",
            self.keymap.label(Action::Undo)
        );
        let accept: Run = Rc::new(move |app| app.try_out(&proposal));
        self.mode = Mode::Confirm(question, accept);
    }
}
