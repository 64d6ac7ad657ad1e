//! The table of the next best matchings.

use crate::base::text::{capitalised, count, number};
use crate::jobs::placement::explain::{Alternative, Alternatives, StudentMove};
use crate::jobs::placement::result::Placement;
use crate::report::{Doc, Link, View, sheet};

const MOST_MOVES_LISTED: usize = 100;

impl Placement {
    pub fn alternatives_view(&self, alternatives: &Alternatives) -> View {
        let title = if alternatives.is_complete {
            "Alternatives"
        } else {
            "Alternatives found within the time limit"
        };
        let objective_header = format!("#{}", capitalised(self.objective_name()));
        let mut view =
            View::new(sheet(title, &["Matching", &objective_header, "#Placed", "Differs in"], &[]), "");

        for (index, alternative) in alternatives.results.iter().enumerate() {
            let name = format!("No. {}", index + 1);
            let moves = self.moves_to(&alternative.matching);
            view.details.push(self.alternative_detail(&name, alternative, &moves));

            let (difference, link) = if moves.is_empty() {
                ("(the present result)".into(), Link::None)
            } else {
                (count(moves.len(), "student"), self.adoption_proposal(&name, alternative, &moves).link())
            };
            let figures = alternative.matching.figures();
            view.push([name, number(figures.objective), figures.placed.to_string(), difference], link);
        }
        view
    }

    fn alternative_detail(&self, name: &str, alternative: &Alternative, moves: &[StudentMove]) -> Doc {
        let mut doc = Doc::titled(name);
        doc.text(if moves.is_empty() {
            "This is the present result."
        } else if alternative.is_equally_good {
            "As good as the present result:"
        } else {
            "Worse than the present result; adopting it pins those who move:"
        });
        for moved in moves.iter().take(MOST_MOVES_LISTED) {
            doc.indented(self.move_text(moved));
        }
        doc
    }
}
