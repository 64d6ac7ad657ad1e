//! Teams, copies and places that do not run, in words.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::text::{capitalised, count, list};
use crate::edits::Edit;
use crate::jobs::placement::explain::{ClosureObstacle, NotRunning};
use crate::jobs::placement::result::Placement;
use crate::report::{Doc, Link, Proposal, Tone};

const MOST_PLACES_NAMED: usize = 8;

impl Placement {
    /// The places without students, in file order.
    pub(super) fn empty_places(&self) -> impl Iterator<Item = PlaceIndex> {
        let is_empty = |&place: &PlaceIndex| {
            self.rules().caps().totals_of(place).all(|cap| self.matching.load(cap) == 0)
        };
        self.places().ids.indices().filter(is_empty)
    }

    /// Such as "does not run: needed 2 more".
    pub(super) fn not_running_text(&self, reason: NotRunning) -> String {
        let rules = self.rules();
        let why = match reason {
            NotRunning::TooFewWantIt(lacking) => format!("needed {lacking} more"),
            NotRunning::TooManyProjects(cap) => {
                let most = rules.cap(cap).most_running.unwrap_or_default() as usize;
                format!("{} may run only {}", rules.cap_owner(cap), count(most, "project"))
            }
            NotRunning::NoRoom(cap) => format!("no room, with {}", self.named_usage(cap)),
            NotRunning::BetterElsewhere => "those who want it are needed elsewhere".into(),
        };
        format!("does not run: {why}")
    }

    /// Words that complete "The place ...".
    pub(super) fn closure_text(&self, student: StudentIndex, obstacle: ClosureObstacle) -> String {
        match obstacle {
            ClosureObstacle::NotRunning(reason) => self.not_running_text(reason),
            ClosureObstacle::Teammate(member) => {
                format!("is not open to {}, of their team", self.student_label(member))
            }
            ClosureObstacle::NoRoomForTeam => {
                format!("has no room for their team of {}", self.party_of(student).len())
            }
            ClosureObstacle::CopiesFull => "is full in each copy that runs".into(),
            ClosureObstacle::NeededAt(place) => {
                format!("has room, but {} needs them to run", self.place_in_sentence(place))
            }
        }
    }

    /// As `closure_text`, to the student, and without any other student or supervisor.
    pub(super) fn closure_text_for_student(obstacle: ClosureObstacle) -> String {
        match obstacle {
            ClosureObstacle::NotRunning(NotRunning::TooFewWantIt(lacking)) => {
                format!("does not run: it needed {}.", count(lacking as usize, "more student"))
            }
            ClosureObstacle::NotRunning(_) => "does not run this time.".into(),
            ClosureObstacle::Teammate(_) => "is not open to everyone in your team.".into(),
            ClosureObstacle::NoRoomForTeam => "had no room for your whole team.".into(),
            ClosureObstacle::CopiesFull => "is full.".into(),
            ClosureObstacle::NeededAt(_) => {
                "had a seat, but your own place could not run without you.".into()
            }
        }
    }

    /// Such as ", copy 2", or nothing.
    pub(super) fn copy_text(&self, student: StudentIndex) -> String {
        self.matching.copy_of(student).map(|copy| format!(", copy {copy}")).unwrap_or_default()
    }

    pub(super) fn team_sentence(&self, student: StudentIndex) -> Option<String> {
        let mut others = self.input().teams.of(student)?.members.clone();
        others.retain(|&member| member != student);
        let owner = self.input().teams.list_owner(student);
        let list = if owner == student {
            String::new()
        } else {
            format!(", on the list of {}", self.student_label(owner))
        };
        Some(format!("Applies together with {}{list}.", self.input().student_ids(&others)))
    }

    /// Adds which places do not run, and how many teams there are.
    pub(super) fn add_running_summary(&self, doc: &mut Doc) {
        if self.model.numbers.closures.is_empty() {
            return;
        }
        let closed: Vec<_> = self.empty_places().filter(|&place| self.not_running(place).is_some()).collect();
        if !closed.is_empty() {
            let names = list(closed.iter().map(|&place| self.input().place_label(place)), MOST_PLACES_NAMED);
            let verb = if closed.len() == 1 { "does" } else { "do" };
            doc.text(format!("{} {verb} not run: {names}.", count(closed.len(), &self.places().noun)));
        }
        if let teams @ [_, ..] = self.input().teams.all() {
            doc.aside(format!("{}, each kept together.", count(teams.len(), "joint application")));
        }
    }

    /// For a place that does not run, adds why. With a `control` it also works out the price of running it.
    pub(super) fn add_not_running(
        &self,
        doc: &mut Doc,
        place: PlaceIndex,
        control: Option<&Control>,
    ) -> Result<()> {
        let Some(reason) = self.not_running(place) else { return Ok(()) };
        doc.warning(capitalised(&self.not_running_text(reason)) + ".");
        let Some(control) = control else { return Ok(()) };
        match self.price_of_running(place, control)? {
            Some(price) => {
                let text = format!("To make it run: {}.", self.consequence_text(&price));
                doc.line(text, Tone::Accent, 0, self.run_proposal(place).link());
            }
            None => doc.text("It cannot be made to run."),
        }
        Ok(())
    }

    /// Whether the detail of this row has prices, which take a while.
    pub fn has_prices(&self, link: &Link) -> bool {
        match *link {
            Link::Student(student) => self.rank_of(student) != Some(1),
            Link::Place(place) => self.not_running(place).is_some(),
            _ => false,
        }
    }

    /// The edits that make a place run, reopening it if the user closed it.
    pub fn run_proposal(&self, place: PlaceIndex) -> Proposal {
        let id = || self.place_id(place).to_owned();
        let changes = vec![Edit::Run { place: id() }.to(""), (Edit::Close { place: id() }, None)];
        Proposal::new(format!("Made {} run", self.place_name(place)), changes)
    }
}
