//! The ranking of the seats that are worth asking for.

use crate::base::text::{list, number};
use crate::jobs::placement::explain::ExtraSeat;
use crate::jobs::placement::present::fragments::in_semester;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::wording::SeatGain;
use crate::report::{Doc, View, sheet};

const MOST_CAPS_NAMED: usize = 9;
const MOST_GAINERS_NAMED: usize = 4;
const MOST_MOVES_LISTED: usize = 50;

impl Placement {
    pub fn extra_seats_view(&self, seats: &[ExtraSeat]) -> View {
        let job_column = self.wording.extra_seat_column();
        let place_header = self.place_header();
        let headers = [&place_header, job_column.header(), "#Gain", "#Placed", "Raise", "Who benefits"];
        let when_empty = "No single extra seat would improve this result.";
        let mut view = View::new(sheet("Which seat to ask for", &headers, &[]), when_empty);

        for seat in seats {
            let consequence = &seat.consequence;
            let place = self.input().place_label(seat.place);
            let title = format!("One more seat at {place}{}", in_semester(seat.semester));
            let gain = SeatGain { semester: seat.semester, more_satisfied: consequence.more_satisfied };
            let at_least = if consequence.is_exact { "" } else { "≥" };
            let cells = [
                place,
                job_column.cell(gain).into(),
                format!("{at_least}{}", number(-consequence.price)),
                format!("{:+}", consequence.more_placed),
                self.raised_caps_text(seat),
                self.gainers_text(seat),
            ];
            view.push(cells, self.extra_seat_proposal(&title, seat).link());
            view.details.push(self.extra_seat_detail(title, seat));
        }
        view
    }

    fn extra_seat_detail(&self, title: String, seat: &ExtraSeat) -> Doc {
        let mut doc = Doc::titled(title);
        let effect = self.consequence_text(&seat.consequence);
        doc.text(format!("Ask to raise {}: {effect}.", self.raised_caps_text(seat)));
        for moved in seat.consequence.moves.iter().take(MOST_MOVES_LISTED) {
            doc.indented(self.move_text(moved));
        }
        doc
    }

    /// Such as "level BSc to 3 and total to 4".
    fn raised_caps_text(&self, seat: &ExtraSeat) -> String {
        let rules = self.rules();
        let caps = seat.raised_caps.iter();
        list(
            caps.map(|&cap| format!("{} to {}", rules.cap_name(cap), rules.cap(cap).raised_max())),
            MOST_CAPS_NAMED,
        )
    }

    /// The students who would be better off.
    fn gainers_text(&self, seat: &ExtraSeat) -> String {
        let gains = seat.consequence.moves.iter().filter(|moved| self.is_gain_for_student(moved));
        list(gains.map(|moved| self.student_label(moved.student)), MOST_GAINERS_NAMED)
    }
}
