//! An exchange office's agreements and applications, in the columns of a Mobility Online export.

mod agreement;
mod universities;

use super::popularity::Popularity;
use super::{MadeUpFile, file};
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::solver::partition::Dice;
use agreement::{Agreement, FACULTIES, FIELDS, LEVELS, OPEN_TO_ALL, PROGRAMMES, Programme};
use universities::{University, universities};

const ORDINALS: [&str; 6] = ["1st", "2nd", "3rd", "4th", "5th", "6th"];
/// What a student asks for, the semesters that it covers, and its share of the applicants.
const STAYS: [(&str, &[usize], usize); 3] =
    [("1st semester", &[0], 72), ("2nd semester", &[1], 24), ("Full academic year", &[0, 1], 4)];
const MOST_PRIORITY_CHOICES: usize = 3;
/// Beyond this the agreements grow in seats and not in number, to keep the file within what can be read.
const MOST_AGREEMENTS: usize = 20_000;
const STUDENTS_PER_AGREEMENT: usize = 3;
const STUDENTS_PER_PIN: usize = 90;
const FIRST_AGREEMENT_ID: usize = 4001;
const FIRST_STUDENT_ID: usize = 1_000_001;

struct Student {
    programme: Programme,
    stay: usize,
    choices: Vec<usize>,
}

pub struct Office {
    /// Agreement k is with partner k, starting over when they run out.
    partners: Vec<University>,
    agreements: Vec<Agreement>,
    students: Vec<Student>,
}

impl Office {
    pub fn new(students: usize, dice: &mut Dice) -> Self {
        let mut partners = universities();
        dice.shuffle(&mut partners);
        let wanted = (students / STUDENTS_PER_AGREEMENT).max(OPEN_TO_ALL);
        let scale = wanted.div_ceil(MOST_AGREEMENTS);
        let agreements: Vec<_> = (0..wanted / scale)
            .zip(partners.iter().cycle())
            .map(|(index, partner)| Agreement::new(index, partner.is_overseas, scale, dice))
            .collect();
        let students = applications(students, &agreements, dice);
        let mut office = Self { partners, agreements, students };
        office.pin_a_few(dice);
        office
    }

    fn pin_a_few(&mut self, dice: &mut Dice) {
        for index in (STUDENTS_PER_PIN / 2..self.students.len()).step_by(STUDENTS_PER_PIN) {
            let agreement = &mut self.agreements[dice.pick(&self.students[index].choices[..2])];
            if agreement.has_room_for_pin() {
                agreement.pinned.push(index);
            }
        }
    }

    /// One slip of each kind that real exports have, none of them about a pinned student.
    pub fn with_flaws(mut self) -> Self {
        let agreements = &self.agreements;
        let ordinary = |closed: &dyn Fn(&Agreement) -> bool| {
            agreements.iter().position(|agreement| !agreement.has_priority && closed(agreement))
        };
        let mut full_lists = self
            .students
            .iter_mut()
            .step_by(STUDENTS_PER_PIN / 3)
            .filter(|student| student.choices.len() == ORDINALS.len());
        let mut spoil = |slip: &dyn Fn(&mut Student) -> Option<()>| full_lists.find_map(slip);
        spoil(&|student| {
            student.choices[3] = student.choices[0];
            Some(())
        });
        spoil(&|student| {
            student.choices[1] = agreements.len() + 700;
            Some(())
        });
        spoil(&|student| {
            student.choices[0] = ordinary(&|agreement| !agreement.takes(student.programme))?;
            Some(())
        });
        spoil(&|student| {
            let (programme, semesters) = (student.programme, &STAYS[student.stay].1[..1]);
            student.choices[2] =
                ordinary(&|agreement| agreement.takes(programme) && !agreement.runs_in(semesters))?;
            Some(())
        });
        spoil(&|student| {
            student.choices.truncate(1);
            Some(())
        });
        let mut by_total = self.agreements.iter_mut().filter(|agreement| agreement.by_semester == [0, 0]);
        if let Some(offer) = by_total.nth(OPEN_TO_ALL).and_then(|agreement| agreement.offers.last_mut()) {
            offer.total += 1;
        }
        self
    }

    pub fn files(&self) -> Result<Vec<MadeUpFile>> {
        let mut faculties = Grid::default();
        FIELDS.iter().for_each(|&(_, name, faculty, _)| faculties.push_row([name, FACULTIES[faculty]]));
        let faculties = file("faculties.csv", ["Study field", "Faculty"], faculties)?;
        Ok(vec![self.agreements_file()?, self.students_file()?, faculties])
    }

    fn agreements_file(&self) -> Result<MadeUpFile> {
        let mut rows = Grid::default();
        let cap_text = |cap: Option<usize>| cap.map(|cap| cap.to_string()).unwrap_or_default();
        for ((id, agreement), partner) in
            (FIRST_AGREEMENT_ID..).zip(&self.agreements).zip(self.partners.iter().cycle())
        {
            let kind = match (agreement.has_priority, partner.is_overseas) {
                (true, _) => "Exchange-I",
                (false, true) => "Exchange-II",
                (false, false) => "Erasmus",
            };
            let pins: Vec<_> =
                agreement.pinned.iter().map(|student| (FIRST_STUDENT_ID + student).to_string()).collect();
            for offer in &agreement.offers {
                rows.push_display(id);
                let (code, name) = (offer.programme.code(), offer.programme.name());
                [partner.country, partner.name, &code, &name, kind]
                    .iter()
                    .for_each(|cell| rows.push_cell(cell));
                let caps = [offer.total].into_iter().chain(agreement.by_level).chain(agreement.by_semester);
                caps.for_each(|cap| rows.push_display(cap));
                rows.push_cell(&pins.join(", "));
                rows.push_row([offer.cap].into_iter().chain(agreement.by_faculty).map(cap_text));
            }
        }
        let header = [
            "ID",
            "Host country",
            "Partner institution",
            "Abbr. of study field",
            "Study field",
            "Agreement type",
            "Total #",
            "Max # BSc",
            "Max # MSc",
            "Nr of agreed spots in 1st sem.",
            "Nr of agreed spots in 2nd sem.",
            "Students assigned",
            "Max # programme",
        ];
        let by_faculty = FACULTIES.map(|faculty| format!("The maximum number of spots/seats for {faculty}"));
        file("agreements.csv", header.map(String::from).into_iter().chain(by_faculty), rows)
    }

    fn students_file(&self) -> Result<MadeUpFile> {
        let mut rows = Grid::default();
        for (id, Student { programme, stay, choices }) in (FIRST_STUDENT_ID..).zip(&self.students) {
            rows.push_display(id);
            let cells = [&programme.code(), &programme.name(), LEVELS[programme.level()], STAYS[*stay].0];
            cells.iter().for_each(|cell| rows.push_cell(cell));
            for rank in 0..ORDINALS.len() {
                rows.push_display(choices.get(rank).map_or(0, |choice| FIRST_AGREEMENT_ID + choice));
            }
            rows.end_row();
        }
        let header =
            ["ID of application", "Abbreviation of study field", "Study field", "Study level", "Semester"];
        let choices = ORDINALS.map(|ordinal| format!("Agreement-ID {ordinal} choice"));
        file("students.csv", header.map(String::from).into_iter().chain(choices), rows)
    }
}

fn applications(count: usize, agreements: &[Agreement], dice: &mut Dice) -> Vec<Student> {
    let menu = |programme: Programme, semesters: &[usize]| {
        let is_open = |agreement: &Agreement| agreement.takes(programme) && agreement.runs_in(semesters);
        let appeal = |agreement: &Agreement| if is_open(agreement) { agreement.appeal } else { 0 };
        Popularity::new(agreements.iter().map(appeal).enumerate())
    };
    let menus: Vec<_> =
        (0..PROGRAMMES).map(|index| STAYS.map(|stay| menu(Programme(index), stay.1))).collect();
    let programmes = Popularity::new((0..PROGRAMMES).map(|index| (index, Programme(index).share())));
    let stays = Popularity::new(STAYS.iter().map(|stay| stay.2).enumerate());
    let within_rule = |list: &[usize], next: usize| {
        let priority_choices = list.iter().chain([&next]).filter(|&&choice| agreements[choice].has_priority);
        priority_choices.count() <= MOST_PRIORITY_CHOICES
    };
    let student = |_| {
        let (programme, stay) = (programmes.draw(dice), stays.draw(dice));
        let length = dice.pick(&[3, 4, 5, 6, 6, 6, 6]);
        let choices = menus[programme][stay].ranking_where(length, dice, within_rule);
        Student { programme: Programme(programme), stay, choices }
    };
    (0..count).map(student).collect()
}
