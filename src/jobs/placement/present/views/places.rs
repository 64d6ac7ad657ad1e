//! The table of places: how full each is, and how many students want it.

use std::borrow::Cow;

use crate::base::index::{IndexVec, PlaceIndex, TypedIndex};
use crate::base::text::plural;
use crate::jobs::placement::explain::NotRunning;
use crate::jobs::placement::present::seats::Seats;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, CapReach};
use crate::jobs::placement::wording::JobColumn;
use crate::report::{Link, Tone, View, sheet};

/// How many students want one place.
#[derive(Clone, Copy, Default)]
struct PlaceDemand {
    as_first_choice: usize,
    as_any_choice: usize,
}

impl Placement {
    pub(in crate::jobs::placement) fn places_view(&self) -> View {
        let demand = self.demand();
        let place_header = self.place_header();
        let mut columns = vec![JobColumn::text(&place_header, |place| self.input().place_label(place))];
        columns
            .push(JobColumn::text("Seats", |place| self.seats_of(place).map(Seats::bar).unwrap_or_default()));
        columns.extend(self.wording.load_columns(&self.matching));
        columns
            .push(JobColumn::numeric("1st", |place: PlaceIndex| demand[place].as_first_choice.to_string()));
        columns
            .push(JobColumn::numeric("Listed", |place: PlaceIndex| demand[place].as_any_choice.to_string()));
        columns.push(JobColumn::text("Full", |place| self.fullness(place)));
        if let Some(reserves) = self.reserve_lists() {
            columns.push(JobColumn::text("Cut-off", |place| self.cut_off_text(place)));
            columns
                .push(JobColumn::numeric("Reserve", |place: PlaceIndex| reserves[place].len().to_string()));
        }
        columns.extend(self.wording.place_columns());

        let places = self.places();
        let headers: Vec<&str> = columns.iter().map(JobColumn::header).collect();
        let mut view = View::new(sheet(&plural(&place_header), &headers, &places.columns), "");
        for place in places.ids.indices() {
            for column in &columns {
                view.sheet.rows.push_cell(&column.cell(place));
            }
            for cell in places.cells.row(place.get()) {
                view.sheet.rows.push_cell(cell);
            }
            let tone = match self.fullness(place).as_ref() {
                "" => Tone::Free,
                "full" => Tone::Full,
                "partly" => Tone::Plain,
                _ => Tone::Quiet,
            };
            view.tint("Seats", tone);
            view.tint("Full", tone);
            view.end_row(Link::Place(place));
        }
        view
    }

    fn demand(&self) -> IndexVec<PlaceIndex, PlaceDemand> {
        let input = self.input();
        let mut demand: IndexVec<PlaceIndex, _> =
            vec![PlaceDemand::default(); self.places().ids.count()].into();
        for student in self.students() {
            for choice in input.known_choices(student).filter(|choice| input.is_wanted(choice)) {
                demand[choice.place].as_first_choice += usize::from(choice.rank == 1);
                demand[choice.place].as_any_choice += 1;
            }
        }
        demand
    }

    fn fullness(&self, place: PlaceIndex) -> Cow<'static, str> {
        match self.not_running(place) {
            Some(NotRunning::TooFewWantIt(lacking)) => format!("not run, {lacking} short").into(),
            Some(_) => "not run".into(),
            None => self.fullness_of_caps(place).into(),
        }
    }

    fn fullness_of_caps(&self, place: PlaceIndex) -> &'static str {
        let rules = self.rules();
        let is_full = |cap| self.matching.is_full(cap);
        if self.keeps_everyone_out(place, |cap| rules.cap(cap).max == 0) {
            "closed"
        } else if self.keeps_everyone_out(place, is_full) {
            "full"
        } else if rules.caps().of_place[place].iter().any(|&cap| is_full(cap) && self.matching.load(cap) > 0)
        {
            "partly"
        } else {
            ""
        }
    }

    /// Whether in every semester some cap that counts everyone at the place `is_shut`.
    fn keeps_everyone_out(&self, place: PlaceIndex, is_shut: impl Fn(CapIndex) -> bool) -> bool {
        let caps = self.rules().caps();
        caps.in_each_semester(place).iter().all(|(_, of_semester)| {
            of_semester.iter().any(|&cap| caps.all[cap].reach != CapReach::SomeStudents && is_shut(cap))
        })
    }
}
