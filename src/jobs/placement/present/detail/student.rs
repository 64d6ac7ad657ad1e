//! Why one student got no better, for the coordinator to read.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::{capitalised, count, list, ordinal};
use crate::jobs::placement::explain::{ChoicePrice, Consequence, Obstacle, SpoiledTieBreak};
use crate::jobs::placement::present::fragments::{in_semester, join_facts, readable_name, seats_text};
use crate::jobs::placement::present::standing::Voice;
use crate::jobs::placement::result::Placement;
use crate::report::{Doc, Link, Tone};

const MOST_OBSTACLES: usize = 200;
const MOST_OPEN_PLACES: usize = 200;
const MOST_MOVES_NAMED: usize = 5;
const MOST_OTHER_CHOICES_NAMED: usize = 8;

impl Placement {
    /// The explanation, and then the student's own cells.
    pub(in crate::jobs::placement) fn student_detail(
        &self,
        student: StudentIndex,
        control: Option<&Control>,
    ) -> Result<Doc> {
        let mut doc = self.explanation(student, control, MOST_OPEN_PLACES)?;
        let students = self.input().student_table();
        let cells = students.cells.row(student.get());
        if cells.clone().any(|cell| !cell.is_empty()) {
            doc.heading("From the file");
            doc.pairs(students.columns.iter().zip(cells));
        }
        Ok(doc)
    }

    /// Why the student got no better, and up to `most_open` places that still have a seat for them.
    /// With a `control` it also works out prices, which may take long.
    pub fn explanation(
        &self,
        student: StudentIndex,
        control: Option<&Control>,
        most_open: usize,
    ) -> Result<Doc> {
        let mut doc = Doc::titled(self.student_title(student));
        if !self.input().is_taking_part(student) {
            let why = capitalised(self.why_absent(student));
            doc.text(format!("{why}: in no count, and not in the result."));
            return Ok(doc);
        }

        let obstacles = match control {
            Some(control) => self.priced_obstacles(student, control)?,
            None => self.obstacles(student),
        };
        match self.place_of(student) {
            Some(place) => self.add_own_place(&mut doc, student, place),
            None => doc.warning(self.unmatched_sentence(student, &obstacles)),
        }
        let sentences =
            [self.answer_sentence(student), self.team_sentence(student), self.merit_sentence(student)];
        for sentence in sentences.into_iter().flatten() {
            doc.text(sentence);
        }

        self.add_obstacles(&mut doc, student, &obstacles[..obstacles.len().min(MOST_OBSTACLES)]);
        self.add_other_choices(&mut doc, student);
        if !self.is_satisfied(student) {
            self.add_open_places(&mut doc, student, most_open);
        }
        Ok(doc)
    }

    fn student_title(&self, student: StudentIndex) -> String {
        let name = self.input().student_table().name(student);
        let mut facts = vec![readable_name("Student", self.student_id(student)), name];
        facts.extend(self.student_facts(student));
        join_facts(facts)
    }

    fn add_own_place(&self, doc: &mut Doc, student: StudentIndex, place: PlaceIndex) {
        let verb = if self.has_pin(student) { "Pinned to" } else { "Placed at" };
        let rank = match self.rank_of(student) {
            Some(rank) => format!("their {} choice{}", ordinal(rank), self.on_which_list(student)),
            None => "off their list".into(),
        };
        let when = in_semester(self.matching.chosen_semester(student)) + &self.copy_text(student);
        let sentence = format!("{verb} {}{when}, {rank}.", self.place_in_sentence(place));
        doc.line(sentence, Tone::Strong, 0, Link::Place(place));

        if let Some(category) = self.wording.matching_category(student, place) {
            doc.text(format!("It has {category}, one of their top categories."));
        }
    }

    fn unmatched_sentence(&self, student: StudentIndex, obstacles: &[Obstacle]) -> String {
        if self.lost_by_short_list(student, obstacles) {
            let choices = count(self.choices(student).len(), "choice");
            return format!("Unmatched: a short list of {choices}. A full one would win a seat.");
        }
        format!("Unmatched: {}.", self.short_reason(student))
    }

    /// Adds a paragraph on each obstacle, after a table of them if there are several.
    fn add_obstacles(&self, doc: &mut Doc, student: StudentIndex, obstacles: &[Obstacle]) {
        if obstacles.len() > 1 {
            let rows = obstacles
                .iter()
                .map(|obstacle| (self.obstacle_cells(student, obstacle), self.pin_link(student, obstacle)));
            let third = if self.goes_by_standing() { "Reserve" } else { "Price" };
            doc.linked_rows(["Choice", "Stopped by", third, "Held by"], rows);
            doc.heading("In detail");
        }
        for obstacle in obstacles {
            self.add_obstacle(doc, student, obstacle);
        }
    }

    /// Leads to the pin that would give the choice anyway.
    fn pin_link(&self, student: StudentIndex, obstacle: &Obstacle) -> Link {
        match obstacle.closed {
            Some(_) => Link::None,
            None => self.pin_proposal(student, obstacle.choice.place).link(),
        }
    }

    fn obstacle_cells(&self, student: StudentIndex, obstacle: &Obstacle) -> Vec<String> {
        let choice = format!("{}. {}", obstacle.choice.rank, self.place_name(obstacle.choice.place));
        let price = match &obstacle.price {
            ChoicePrice::NotAsked if self.goes_by_standing() => {
                self.reserve_position(student, obstacle.choice.place).map(ordinal).unwrap_or_default()
            }
            ChoicePrice::NotAsked => String::new(),
            ChoicePrice::Impossible => "-".into(),
            ChoicePrice::Known(consequence) if consequence.is_tie && consequence.is_exact => "a tie".into(),
            ChoicePrice::Known(consequence) => self.consequence_text(consequence),
        };
        let holders = match obstacle.full_caps.first().map(|&cap| self.holders(cap)) {
            None | Some([]) => String::new(),
            Some(&[only]) => self.input().student_table().name_or_id(only),
            Some(&[first, ..]) => format!("{}, …", self.input().student_table().name_or_id(first)),
        };
        vec![choice, self.stopped_by(student, obstacle), price, holders]
    }

    fn add_obstacle(&self, doc: &mut Doc, student: StudentIndex, obstacle: &Obstacle) {
        let place = self.input().place_label(obstacle.choice.place);
        let title = format!("{}. {place}: {}", obstacle.choice.rank, self.stopped_by(student, obstacle));
        doc.line(title, Tone::Accent, 0, self.pin_link(student, obstacle));
        if obstacle.closed.is_some() {
            return;
        }

        if let Some(sentence) = self.standing_sentence(student, obstacle, Voice::AboutStudent) {
            doc.indented(sentence + ".");
        } else if let Some(reserve) = self.reserve_position(student, obstacle.choice.place) {
            doc.indented(format!("{} on its reserve list.", ordinal(reserve)));
        }
        if let Some(&cap) = obstacle.full_caps.first() {
            doc.indented(format!("Held by {}.", self.held_by(cap)));
        }
        if let Some(sentence) = self.claim_sentence(student, obstacle) {
            doc.indented(sentence);
        }
        match &obstacle.price {
            ChoicePrice::NotAsked => {}
            ChoicePrice::Impossible => doc.indented(self.wording.phrases().cannot_be_given),
            ChoicePrice::Known(consequence) => {
                let price = self.price_sentence(student, obstacle, consequence);
                doc.indented(format!("{price} If given, {}.", self.moves_of_others(student, consequence)));
            }
        }
    }

    /// Gives the price, or says what settled a tie.
    fn price_sentence(
        &self,
        student: StudentIndex,
        obstacle: &Obstacle,
        consequence: &Consequence,
    ) -> String {
        let was_left_to_solver = !obstacle.is_forbidden && !self.is_pinned(student);
        if !(consequence.is_tie && consequence.is_exact && was_left_to_solver) {
            return format!("Price: {}.", self.consequence_text(consequence));
        }

        let sentence = match self.spoiled_tie_break(&consequence.moves) {
            Some(SpoiledTieBreak::ChoosersFirst) => "A tie, but those who chose something come first.",
            Some(SpoiledTieBreak::EvenLoads) => "A tie, but the loads would be less even.",
            None if self.request.previous.is_none() => "Only the lottery decided this.",
            None => "A tie: only the lottery, or keeping the last result, decided this.",
        };
        sentence.into()
    }

    fn moves_of_others(&self, student: StudentIndex, consequence: &Consequence) -> String {
        let party = self.party_of(student);
        let others = consequence.moves.iter().filter(|moved| !party.contains(&moved.student));
        let text = list(others.map(|moved| self.move_text(moved)), MOST_MOVES_NAMED);
        if text.is_empty() { "nobody else moves".into() } else { text }
    }

    /// Adds the choices that are no better than the student's place.
    fn add_other_choices(&self, doc: &mut Doc, student: StudentIndex) {
        let own_rank = self.matching.valuation(student).rank_or_worst();
        let others = self
            .choices(student)
            .iter()
            .filter(|choice| choice.rank >= own_rank && Some(choice.place) != self.place_of(student))
            .filter(|choice| self.input().is_wanted(choice))
            .map(|choice| format!("{} ({})", self.place_name(choice.place), ordinal(choice.rank)));
        let others = list(others, MOST_OTHER_CHOICES_NAMED);
        if !others.is_empty() {
            doc.aside(format!("Also listed: {others}."));
        }
    }

    fn add_open_places(&self, doc: &mut Doc, student: StudentIndex, most: usize) {
        let noun = &self.places().noun;
        let places = self.open_places(student);
        if places.is_empty() {
            doc.aside(format!("No other {noun} has a seat left for them."));
            return;
        }

        let shown = if places.len() > most { format!(", the first {most} of them") } else { String::new() };
        doc.line(format!("Still open: {}{shown}", count(places.len(), noun)), Tone::Strong, 0, Link::None);
        for open in places.into_iter().take(most) {
            let text = format!("{}: {}", self.input().place_label(open.place), seats_text(open, "seat"));
            doc.line(text, Tone::Plain, 2, self.pin_proposal(student, open.place).link());
        }
    }
}
