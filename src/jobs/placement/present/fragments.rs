//! The pieces of sentences that several pages, tables and sheets share.

use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::text::{capitalised, count, list, ordinal, signed};
use crate::jobs::placement::explain::{ClosureObstacle, Consequence, Obstacle, OpenPlace, StudentMove};
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, CapReach, CapUnit, ClosedReason};
use crate::settings::Objective;

pub const UNMATCHED_LABEL: &str = "(unmatched)";

/// The most holders of a cap that are named.
const MOST_HOLDERS: usize = 4;

/// The name, after its noun if it is a short number, which would not read as a name.
pub fn readable_name(noun: &str, name: &str) -> String {
    if name.parse::<u16>().is_ok() { format!("{noun} {name}") } else { name.into() }
}

/// The facts that are not blank, with dots between them.
pub fn join_facts(mut facts: Vec<String>) -> String {
    facts.retain(|fact| !fact.is_empty());
    facts.join(" · ")
}

/// Such as "2nd choice".
fn rank_text(rank: Option<u32>) -> String {
    match rank {
        Some(rank) => format!("{} choice", ordinal(rank)),
        None => "off their list".into(),
    }
}

/// Such as " in semester 2", or nothing.
pub fn in_semester(semester: Option<u8>) -> String {
    semester.map(|semester| format!(" in semester {semester}")).unwrap_or_default()
}

/// Such as "Graz (sem. 2)", or just the name.
pub fn with_semester(name: &str, semester: Option<u8>) -> String {
    semester.map_or_else(|| name.into(), |semester| format!("{name} (sem. {semester})"))
}

/// Such as "3 free seats", or "no cap".
pub fn seats_text(open: OpenPlace, noun: &str) -> String {
    if open.is_unlimited() { "no cap".into() } else { count(open.free_seats as usize, noun) }
}

/// Such as "2 fewer placed".
pub fn more_or_fewer(more: i64, what: &str) -> String {
    format!("{} {} {what}", more.abs(), if more > 0 { "more" } else { "fewer" })
}

/// The one word that a count of a student's obstacles has for this one.
fn obstacle_word(obstacle: &Obstacle) -> &'static str {
    if obstacle.closed.is_some() {
        "closed"
    } else if obstacle.is_forbidden {
        "forbidden"
    } else {
        match obstacle.closure {
            Some(ClosureObstacle::NotRunning(_)) => "not running",
            Some(ClosureObstacle::Teammate(_)) => "closed",
            Some(ClosureObstacle::NeededAt(_)) | None if obstacle.full_caps.is_empty() => "with room",
            _ => "full",
        }
    }
}

impl Placement {
    /// The files' own word for a place, as a header.
    pub(super) fn place_header(&self) -> String {
        capitalised(&self.places().noun)
    }

    /// A place, as it is named within a sentence.
    pub(super) fn place_in_sentence(&self, place: PlaceIndex) -> String {
        readable_name(&self.places().noun, &self.input().place_label(place))
    }

    /// The name of the student's place, with the semester or the copy if the result decided it. `None` if they have none.
    pub(super) fn stay_label(&self, student: StudentIndex) -> Option<String> {
        let name = self.place_name(self.place_of(student)?);
        Some(with_semester(name, self.matching.chosen_semester(student)) + &self.copy_text(student))
    }

    /// Such as "2 seats for level BSc in semester 1", or "15 months".
    pub(super) fn seats_under(&self, cap: CapIndex) -> String {
        let rules = self.rules();
        let bounds = rules.cap(cap);
        let mut text = bounds.allowance();
        if bounds.reach != CapReach::WholePlace {
            text += &format!(" for {}", rules.cap_name(cap));
        } else if bounds.semester.is_none() && bounds.unit == CapUnit::Students {
            text.extend(rules.cap_name_among_others(cap).map(|name| format!(" {name}")));
        }
        text + &in_semester(bounds.semester)
    }

    /// The job's own facts about a student.
    pub(super) fn student_facts(&self, student: StudentIndex) -> Vec<String> {
        self.wording.student_columns().iter().map(|column| column.cell(student).into()).collect()
    }

    /// How a student came by their place, such as "1st choice" or "pinned".
    pub(super) fn how_placed(&self, student: StudentIndex) -> String {
        match self.why_fixed(student) {
            Some(why) => why.into(),
            None => rank_text(self.rank_of(student)) + self.on_which_list(student),
        }
    }

    /// How things stand for the student at any place, in a few words.
    pub fn availability(&self, student: StudentIndex, place: PlaceIndex) -> String {
        if self.place_of(student) == Some(place) {
            return "is here now".into();
        }
        let eligibility = &self.rules().eligibility;
        if let Some(reason) = eligibility.closed_reason(student, place) {
            return eligibility.describe(student, place, reason);
        }
        if let Some(reason) = self.not_running(place) {
            return self.not_running_text(reason);
        }
        match self.free_seats(student, place) {
            0 => "full".into(),
            free_seats => seats_text(OpenPlace { place, free_seats }, "free seat"),
        }
    }

    /// Such as "level BSc 2/2, total 3/3 full".
    pub(super) fn stopped_by(&self, student: StudentIndex, obstacle: &Obstacle) -> String {
        let rules = self.rules();
        if obstacle.closed == Some(ClosedReason::Unmet) {
            return rules.eligibility.unmet_text(student, obstacle.choice.place, "has");
        }
        if let Some(reason) = obstacle.closed {
            return rules.eligibility.describe(student, obstacle.choice.place, reason);
        }
        if obstacle.is_forbidden {
            let is_vetoed = rules.input.places().is_vetoed(student, obstacle.choice.place);
            return if is_vetoed { "ruled out in the file" } else { "forbidden by you" }.into();
        }
        if let Some(closure) = obstacle.closure {
            return self.closure_text(student, closure);
        }
        if !obstacle.full_caps.is_empty() {
            let is_flexible = rules.eligibility.is_flexible(student);
            let named = |&cap: &CapIndex| {
                with_semester(&self.named_usage(cap), rules.cap(cap).semester.filter(|_| is_flexible))
            };
            let caps: Vec<String> = obstacle.full_caps.iter().map(named).collect();
            return format!("{} full", caps.join(", "));
        }
        match obstacle.cap_at_minimum {
            Some(cap) => format!("has a free seat, but {} is at its minimum", rules.cap_owner(cap)),
            None => "has a free seat".into(),
        }
    }

    /// Such as "level BSc 2/3".
    pub(super) fn named_usage(&self, cap: CapIndex) -> String {
        format!("{} {}", self.rules().cap_name(cap), self.matching.usage(cap))
    }

    /// Such as "S4 (1st choice) and S9 (pinned)".
    pub(super) fn held_by(&self, cap: CapIndex) -> String {
        let holders = self.holders(cap);
        let mut named = Vec::new();
        for &student in holders.iter().take(MOST_HOLDERS) {
            named.push(format!("{} ({})", self.student_label(student), self.how_placed(student)));
        }
        if holders.len() > MOST_HOLDERS {
            named.push(format!("{} more", holders.len() - MOST_HOLDERS));
        }
        list(named, MOST_HOLDERS + 1)
    }

    /// Why a student got no better, such as "3 choices full, 1 closed".
    pub(super) fn short_reason(&self, student: StudentIndex) -> String {
        if let Some(why) = self.why_fixed(student) {
            return why.into();
        }
        if self.choices(student).is_empty() {
            return "chose nothing".into();
        }

        let obstacles = self.obstacles(student);
        let mut parts = Vec::new();
        for word in ["full", "not running", "closed", "forbidden", "with room"] {
            match obstacles.iter().filter(|obstacle| obstacle_word(obstacle) == word).count() {
                0 => {}
                amount if parts.is_empty() => parts.push(format!("{} {word}", count(amount, "choice"))),
                amount => parts.push(format!("{amount} {word}")),
            }
        }
        if parts.is_empty() { "no better choice".into() } else { parts.join(", ") }
    }

    /// Such as "cost +2, 1 fewer placed".
    pub(super) fn consequence_text(&self, consequence: &Consequence) -> String {
        let mut parts = Vec::new();
        let moves_frozen = consequence.more_unfrozen > 0;
        if moves_frozen {
            parts.push(format!("moves {} frozen", consequence.more_unfrozen));
        }
        parts.push(self.objective_change_text(consequence));

        let more_satisfied = consequence.more_satisfied.unwrap_or(0);
        if consequence.more_placed != 0 {
            parts.push(more_or_fewer(consequence.more_placed, "placed"));
        }
        if more_satisfied != 0 {
            parts.push(more_or_fewer(more_satisfied, "satisfied"));
        }

        // Under an objective that goes rank by rank, the ranks decide where no count above does.
        let objective = self.request.settings.solve.objective_in_force();
        let goes_by_ranks = matches!(objective, Objective::Generous | Objective::Greedy);
        let has_same_counts = !moves_frozen && consequence.more_placed == 0 && more_satisfied == 0;
        if goes_by_ranks && has_same_counts && !consequence.is_tie {
            parts.push(if consequence.is_better { "better ranks" } else { "worse ranks" }.into());
        }
        if consequence.more_placed == 0 && consequence.more_lost_merit != 0 {
            let change = if consequence.more_lost_merit > 0 { "less" } else { "more" };
            parts.push(format!("{change} merit placed"));
        }
        parts.join(", ")
    }

    /// Such as "cost +2", or "same score or better (time limit)".
    fn objective_change_text(&self, consequence: &Consequence) -> String {
        let name = self.objective_name();
        let change = consequence.price * self.rules().objective_sign();
        let text = if change == 0.0 { format!("same {name}") } else { format!("{name} {}", signed(change)) };
        if consequence.is_exact {
            text
        } else if self.allocation.is_optimal() {
            text + " or better (time limit)"
        } else {
            text + " or better, from this unproven result"
        }
    }

    /// Such as "S4 moves to Graz (2nd choice)".
    pub(super) fn move_text(&self, moved: &StudentMove) -> String {
        let id = self.student_label(moved.student);
        let Some(place) = moved.to else { return format!("{id} loses their place") };
        if moved.from == moved.to {
            return format!("{id} goes{} instead", in_semester(moved.semester));
        }
        let verb = if moved.from.is_some() { "moves to" } else { "gets" };
        let rank = rank_text(self.rules().rank(moved.student, place));
        format!("{id} {verb} {}{} ({rank})", self.place_in_sentence(place), in_semester(moved.semester))
    }
}
