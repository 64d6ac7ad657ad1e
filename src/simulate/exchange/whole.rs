//! A whole made-up exchange input: partners, agreements, applications and a few pins.

use super::agreement::{MadeUpAgreement, OPEN_TO_ALL};
use super::application::{MadeUpApplication, draw_applications};
use super::particulars::{agreement_cells, student_cells};
use super::universities::{PartnerUniversity, partner_universities};
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex};
use crate::simulate::random::RandomStream;

/// Beyond this the agreements grow in seats and not in number, to keep the file within what can be read.
const MOST_AGREEMENTS: usize = 20_000;
const STUDENTS_PER_AGREEMENT: usize = 3;
pub const STUDENTS_PER_PIN: usize = 90;

pub struct MadeUpExchange {
    /// The partner of each agreement. The list starts over when it runs out.
    pub(super) partners: Vec<PartnerUniversity>,
    pub(super) agreements: IndexVec<PlaceIndex, MadeUpAgreement>,
    pub(super) applications: IndexVec<StudentIndex, MadeUpApplication>,
    /// The further cells of each student and agreement. Only the demo has any.
    pub(super) student_particulars: IndexVec<StudentIndex, [String; 7]>,
    pub(super) agreement_particulars: IndexVec<PlaceIndex, [String; 2]>,
}

impl MadeUpExchange {
    pub fn new(students: usize, random: &mut RandomStream) -> Self {
        let mut partners = partner_universities();
        random.shuffle(&mut partners);

        let wanted_agreements = (students / STUDENTS_PER_AGREEMENT).max(OPEN_TO_ALL);
        let scale = wanted_agreements.div_ceil(MOST_AGREEMENTS);
        let mut agreements = IndexVec::new();
        for (index, partner) in PlaceIndex::range(wanted_agreements / scale).zip(partners.iter().cycle()) {
            agreements.push(MadeUpAgreement::new(index, partner.is_overseas, scale, random));
        }

        let applications = draw_applications(students, &agreements, random);
        let mut exchange = Self {
            partners,
            agreements,
            applications,
            student_particulars: IndexVec::new(),
            agreement_particulars: IndexVec::new(),
        };
        exchange.pin_a_few(random);
        exchange
    }

    /// Adds what it takes to try a merit order, requirements and letters.
    pub fn with_particulars(mut self, random: &mut RandomStream) -> Self {
        self.student_particulars =
            (1..=self.applications.len()).map(|number| student_cells(number, random)).collect();
        let partners = self.partners.iter().cycle().take(self.agreements.len());
        self.agreement_particulars = partners.map(|partner| agreement_cells(partner, random)).collect();
        self
    }

    /// Pins students at even distances to their first or second choice, where that surely has room.
    fn pin_a_few(&mut self, random: &mut RandomStream) {
        let students =
            self.applications.iter_enumerated().skip(STUDENTS_PER_PIN / 2).step_by(STUDENTS_PER_PIN);
        for (student, application) in students {
            let agreement = &mut self.agreements[random.pick(&application.choices[..2])];
            if agreement.has_room_for_pin() {
                agreement.pinned.push(student);
            }
        }
    }
}
