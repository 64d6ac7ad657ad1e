//! Made-up applications, in which students choose only agreements that are open to them.

use super::agreement::{MadeUpAgreement, StayAbroad};
use super::programme::MadeUpProgramme;
use crate::base::index::{IndexSlice, IndexVec, PlaceIndex, StudentIndex};
use crate::simulate::random::{RandomStream, WeightedItems};

/// The number of choices in a full list.
pub const FULL_LIST: usize = 6;
/// The length of a list is one of these, so most lists are full.
const LIST_LENGTHS: [usize; 7] = [3, 4, 5, FULL_LIST, FULL_LIST, FULL_LIST, FULL_LIST];
const MOST_PRIORITY_CHOICES: usize = 3;
/// Each stay, with the percentage of the students who apply for it.
const STAYS: [(StayAbroad, usize); 3] =
    [(StayAbroad::FirstSemester, 72), (StayAbroad::SecondSemester, 24), (StayAbroad::FullYear, 4)];

pub type MadeUpAgreements = IndexSlice<PlaceIndex, MadeUpAgreement>;

pub struct MadeUpApplication {
    pub programme: MadeUpProgramme,
    pub stay: StayAbroad,
    pub choices: Vec<PlaceIndex>,
}

pub fn draw_applications(
    count: usize,
    agreements: &MadeUpAgreements,
    random: &mut RandomStream,
) -> IndexVec<StudentIndex, MadeUpApplication> {
    let programmes =
        WeightedItems::new(MadeUpProgramme::all().map(|programme| (programme, programme.share())));
    let stays = WeightedItems::new(STAYS);
    let open: IndexVec<MadeUpProgramme, OpenAgreements> =
        MadeUpProgramme::all().map(|programme| OpenAgreements::new(agreements, programme)).collect();

    let mut applications = IndexVec::with_capacity(count);
    for _ in 0..count {
        let programme = programmes.draw(random);
        let stay = stays.draw(random);
        let length = random.pick(&LIST_LENGTHS);
        let choices = open[programme]
            .during(stay)
            .draw_list_where(length, random, |list, next| keeps_priority_limit(agreements, list, next));
        applications.push(MadeUpApplication { programme, stay, choices });
    }
    applications
}

fn keeps_priority_limit(agreements: &MadeUpAgreements, list: &[PlaceIndex], next: PlaceIndex) -> bool {
    let with_priority = list.iter().chain([&next]).filter(|&&choice| agreements[choice].has_priority);
    with_priority.count() <= MOST_PRIORITY_CHOICES
}

/// The agreements that are open to one programme during each stay, weighted by their popularity.
struct OpenAgreements {
    first_semester: WeightedItems<PlaceIndex>,
    second_semester: WeightedItems<PlaceIndex>,
    full_year: WeightedItems<PlaceIndex>,
}

impl OpenAgreements {
    fn new(agreements: &MadeUpAgreements, programme: MadeUpProgramme) -> Self {
        Self {
            first_semester: open_to(agreements, programme, StayAbroad::FirstSemester),
            second_semester: open_to(agreements, programme, StayAbroad::SecondSemester),
            full_year: open_to(agreements, programme, StayAbroad::FullYear),
        }
    }

    fn during(&self, stay: StayAbroad) -> &WeightedItems<PlaceIndex> {
        match stay {
            StayAbroad::FirstSemester => &self.first_semester,
            StayAbroad::SecondSemester => &self.second_semester,
            StayAbroad::FullYear => &self.full_year,
        }
    }
}

fn open_to(
    agreements: &MadeUpAgreements,
    programme: MadeUpProgramme,
    stay: StayAbroad,
) -> WeightedItems<PlaceIndex> {
    let open = agreements
        .iter_enumerated()
        .filter(|(_, agreement)| agreement.admits(programme) && agreement.has_seats_during(stay));
    WeightedItems::new(open.map(|(index, agreement)| (index, agreement.popularity)))
}
