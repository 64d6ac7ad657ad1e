//! One student or one place, in plain words.

use super::Placement;
use super::explain::{Obstacle, Price};
use super::rules::CapKind;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::{capitalised, count, list, ordinal};
use crate::edits::{Change, Edit};
use crate::report::{Doc, Link, Proposal, Tone};
use crate::solver::assignment::NO_CAP;

const MOST_LISTED: usize = 200;

/// A short number alone does not read as a name.
pub(super) fn spoken(noun: &str, name: &str) -> String {
    if name.parse::<u16>().is_ok() { format!("{noun} {name}") } else { name.into() }
}

impl Placement {
    /// The edits that pin a student, lifting a forbid that would contradict them.
    pub fn pin_proposal(&self, student: StudentIndex, place: PlaceIndex) -> Proposal {
        let rules = self.rules();
        let (id, place_id) = (rules.student_id(student), rules.place_id(place));
        let lifted: Change = (Edit::Forbid { student: id.into(), place: place_id.into() }, None);
        Proposal::new(
            format!("Pinned {id} to {}", rules.place_name(place)),
            vec![Edit::pin(id).to(place_id), lifted],
        )
    }

    pub(super) fn student_detail(&self, student: StudentIndex, control: Option<&Control>) -> Result<Doc> {
        let (mut doc, students) =
            (self.explanation(student, control, MOST_LISTED)?, &self.request.input.students);
        if students.cells.row(student.get()).any(|cell| !cell.is_empty()) {
            doc.heading("From the file");
            doc.pairs(students.columns.iter().zip(students.cells.row(student.get())));
        }
        Ok(doc)
    }

    /// Why the student got no better, and up to `most_open` places that still have a seat for them.
    pub fn explanation(
        &self,
        student: StudentIndex,
        control: Option<&Control>,
        most_open: usize,
    ) -> Result<Doc> {
        let (rules, students) = (self.rules(), &self.request.input.students);
        let facts = [spoken("Student", rules.student_id(student)), students.name(student)]
            .into_iter()
            .chain(rules.student_facts(student));
        let mut doc = Doc::titled(facts.filter(|fact| !fact.is_empty()).collect::<Vec<_>>().join(" · "));
        if !self.is_present(student) {
            doc.text("Withdrawn: in no count, and not in the result.");
            return Ok(doc);
        }
        let obstacles = self.obstacles(student, control)?;
        if let Some(place) = self.place_of(student) {
            let rank = self
                .worth(student)
                .rank
                .map_or("off their list".into(), |rank| format!("their {} choice", ordinal(rank)));
            let verb = if self.is_pinned(student) { "Pinned to" } else { "Placed at" };
            doc.line(
                format!("{verb} {}, {rank}.", spoken(&rules.places().noun, &rules.place_label(place))),
                Tone::Strong,
                0,
                Link::Place(place),
            );
            if let Some(category) = rules.matching_category(student, place) {
                doc.text(format!("It has {category}, one of their top categories."));
            }
        } else if self.short_list_decided(student, &obstacles) {
            doc.warning(format!(
                "Unmatched: a short list of {}. A full one would win a seat.",
                count(rules.list(student).len(), "choice")
            ));
        } else {
            doc.warning(format!("Unmatched: {}.", self.short_reason(student)));
        }
        let shown = &obstacles[..obstacles.len().min(MOST_LISTED)];
        if shown.len() > 1 {
            let rows = shown.iter().map(|obstacle| self.obstacle_row(student, obstacle));
            doc.linked_rows(["Choice", "Stopped by", "Price", "Held by"], rows);
            doc.heading("In detail");
        }
        shown.iter().for_each(|obstacle| self.describe_obstacle(student, obstacle, &mut doc));
        let own_rank = self.worth(student).rank.unwrap_or(u32::MAX);
        let rest = rules
            .list(student)
            .iter()
            .filter(|choice| choice.rank >= own_rank && Some(choice.place) != self.place_of(student))
            .filter(|choice| rules.is_wish(choice));
        let rest = list(
            rest.map(|choice| format!("{} ({})", rules.place_name(choice.place), ordinal(choice.rank))),
            8,
        );
        if !rest.is_empty() {
            doc.aside(format!("Also listed: {rest}."));
        }
        if !self.worth(student).satisfied {
            self.describe_open(student, most_open, &mut doc);
        }
        Ok(doc)
    }

    /// Such as "2. Trento", and the pin that would give it anyway.
    fn obstacle_title(&self, student: StudentIndex, obstacle: &Obstacle) -> (String, Link) {
        let (place, rank) = (obstacle.choice.place, obstacle.choice.rank);
        let link =
            if obstacle.closed.is_none() { self.pin_proposal(student, place).link() } else { Link::None };
        (format!("{rank}. {}", self.rules().place_label(place)), link)
    }

    fn obstacle_row(&self, student: StudentIndex, obstacle: &Obstacle) -> (Vec<String>, Link) {
        let (_, link) = self.obstacle_title(student, obstacle);
        let title = format!("{}. {}", obstacle.choice.rank, self.rules().place_name(obstacle.choice.place));
        let price = match obstacle.consequence() {
            Some(consequence) if consequence.is_tie && consequence.exact => "a tie".into(),
            Some(consequence) => self.effect_text(consequence),
            None if matches!(obstacle.price, Price::NotAsked) => String::new(),
            None => "-".into(),
        };
        let holders = obstacle.full.first().map_or(&[][..], |&cap| self.holders(cap));
        let holders = match holders {
            [] => String::new(),
            [only] => self.rules().student_id(*only).into(),
            [first, ..] => format!("{}, …", self.rules().student_id(*first)),
        };
        (vec![title, self.stopped_by(obstacle), price, holders], link)
    }

    fn describe_obstacle(&self, student: StudentIndex, obstacle: &Obstacle, doc: &mut Doc) {
        let (title, link) = self.obstacle_title(student, obstacle);
        doc.line(format!("{title}: {}", self.stopped_by(obstacle)), Tone::Accent, 0, link);
        if obstacle.closed.is_some() {
            return;
        }
        if let Some(&cap) = obstacle.full.first() {
            doc.indented(format!("Held by {}.", self.held_by(cap, 4)));
        }
        match &obstacle.price {
            Price::NotAsked => {}
            Price::Impossible if self.rules().has_satisfaction() => {
                doc.indented("Cannot be given without breaking a pin or a minimum load.")
            }
            Price::Impossible => doc.indented("Cannot be given: pinned students hold the seats."),
            Price::Of(consequence) => {
                let others = list(
                    consequence
                        .moves
                        .iter()
                        .filter(|step| step.student != student)
                        .map(|step| self.move_text(step)),
                    5,
                );
                let others = if others.is_empty() { "nobody else moves".into() } else { others };
                let is_tie = consequence.is_tie
                    && consequence.exact
                    && !obstacle.forbidden
                    && !self.is_pinned(student);
                let lead = match (self.tie_break(&consequence.moves), &self.request.previous) {
                    _ if !is_tie => format!("Price: {}. If given", self.effect_text(consequence)),
                    (Some(rule), _) => format!("A tie, but {rule}. If given"),
                    (None, None) => "Only the lottery decided this. If given".into(),
                    (None, Some(_)) => {
                        "A tie: only the lottery, or keeping the last result, decided this. If given".into()
                    }
                };
                doc.indented(format!("{lead}, {others}."));
            }
        }
    }

    fn describe_open(&self, student: StudentIndex, most: usize, doc: &mut Doc) {
        let (rules, open) = (self.rules(), self.open_places(student));
        if open.is_empty() {
            return doc.aside(format!("No other {} has a seat left for them.", rules.places().noun));
        }
        let shown = if open.len() > most { format!(", the first {most} of them") } else { String::new() };
        doc.line(
            format!("Still open: {}{shown}", count(open.len(), &rules.places().noun)),
            Tone::Strong,
            0,
            Link::None,
        );
        for &(place, seats) in open.iter().take(most) {
            let seats = if seats > NO_CAP / 2 { "no cap".into() } else { count(seats as usize, "seat") };
            doc.line(
                format!("{}: {seats}", rules.place_label(place)),
                Tone::Plain,
                2,
                self.pin_proposal(student, place).link(),
            );
        }
    }

    /// Those at a place, in file order.
    pub fn students_at(&self, place: PlaceIndex) -> Vec<StudentIndex> {
        let totals = self.rules().base().caps.of_place[place]
            .iter()
            .filter(|&&cap| self.rules().cap(cap).kind == CapKind::Total);
        let mut members: Vec<StudentIndex> = totals.flat_map(|&cap| self.holders(cap)).copied().collect();
        members.sort_unstable();
        members.dedup();
        members
    }

    pub(super) fn place_detail(&self, place: PlaceIndex) -> Doc {
        let (rules, places) = (self.rules(), self.rules().places());
        let facts = [spoken(&capitalised(&places.noun), rules.place_name(place))]
            .into_iter()
            .chain(rules.place_facts(place));
        let mut doc = Doc::titled(facts.filter(|fact| !fact.is_empty()).collect::<Vec<_>>().join(" · "));
        let mut caps: Vec<u32> = rules.base().caps.of_place[place].to_vec();
        caps.sort_by_key(|&cap| (rules.cap(cap).semester, std::cmp::Reverse(rules.cap(cap).kind)));
        doc.pairs(caps.chunk_by(|&a, &b| rules.cap(a).semester == rules.cap(b).semester).map(|caps| {
            let usage = |&index: &u32| {
                let cap = rules.cap(index);
                let least = if cap.min > 0 { format!(" (at least {})", cap.min) } else { String::new() };
                format!("{} {}{least}", rules.cap_name(cap), self.usage(index))
            };
            let has_seats =
                caps.iter().all(|&cap| rules.cap(cap).kind != CapKind::Total || rules.cap(cap).max > 0);
            let label =
                rules.cap(caps[0]).semester.map_or("Used".into(), |semester| format!("Semester {semester}"));
            (
                label,
                if has_seats {
                    caps.iter().map(usage).collect::<Vec<_>>().join(", ")
                } else {
                    "no seats".into()
                },
            )
        }));
        let members = self.students_at(place);
        doc.line(format!("Placed here: {}", count(members.len(), "student")), Tone::Strong, 0, Link::None);
        for &student in members.iter().take(MOST_LISTED) {
            let facts = [self.request.input.students.name(student), self.standing(student)]
                .into_iter()
                .chain(rules.student_facts(student));
            let facts = facts.filter(|fact| !fact.is_empty()).collect::<Vec<_>>().join(" · ");
            doc.line(
                format!("{}  {facts}", rules.student_id(student)),
                Tone::Plain,
                0,
                Link::Student(student),
            );
        }
        let wanted = |&student: &StudentIndex| {
            rules.rank(student, place).is_some_and(|rank| rank < self.worth(student).rank.unwrap_or(u32::MAX))
        };
        let waiting = list(self.students().filter(wanted).map(|student| rules.student_id(student)), 12);
        if !waiting.is_empty() {
            doc.aside(format!("Would rather be here: {waiting}."));
        }
        if places.cells.row(place.get()).any(|cell| !cell.is_empty()) {
            doc.heading("From the file");
            doc.pairs(places.columns.iter().zip(places.cells.row(place.get())));
        }
        doc
    }
}
