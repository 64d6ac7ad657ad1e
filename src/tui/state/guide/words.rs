//! A coordinator's words for the jobs, the uses of a table, the roles, and the settings that bear on reading.

use crate::base::text::{capitalised, ordinal};
use crate::input::Role;
use crate::settings::{Job, TableUse};
use crate::workspace::OFF_LIST_SETTING;

pub const JOBS: [Job; 3] = [Job::Projects, Job::Exchange, Job::Groups];

pub fn job_purpose(job: Job) -> &'static str {
    match job {
        Job::Projects => "students choose among projects, supervisors or any places",
        Job::Exchange => "students choose agreements, with seats by field and semester",
        Job::Groups => "nobody chooses: a class is split into mixed groups",
    }
}

pub fn table_contents(table_use: TableUse) -> &'static str {
    match table_use {
        TableUse::Students => "the students, and what they chose",
        TableUse::Places => "what can be chosen, such as supervisors, with the seats",
        TableUse::Projects => "projects, each under a supervisor",
        TableUse::Agreements => "exchange agreements with partner universities",
        TableUse::Faculties => "the faculty of each study field",
        TableUse::History => "the groups of earlier rounds",
        TableUse::Rankings => "the places' own rankings of students, which are not used",
        TableUse::Skip => "leave it out",
    }
}

/// A few words for a column's meaning. `Role::description` says more.
pub fn role_title(role: Role, rank: Option<u32>) -> String {
    let title = match (role, rank) {
        (Role::Choice, Some(rank)) => return format!("{} choice", ordinal(rank)),
        (Role::CategoryChoice, Some(rank)) => return format!("{} category", ordinal(rank)),
        (Role::Other, _) => "Kept as it is",
        (Role::Student, _) => "Student ID",
        (Role::Choice, _) => "A choice",
        (Role::ChoiceList, _) => "List of choices",
        (Role::PlaceColumn, _) => "Rank or rating",
        (Role::Place, _) => "Place ID",
        (Role::Id, _) => "Another ID",
        (Role::Max, _) => "Seats",
        (Role::Min, _) => "Fewest students",
        (Role::MaxSupervisor, _) => "Supervisor's seats",
        (Role::Team, _) => "Joint application",
        (Role::Active, _) => "Open or closed",
        (Role::Assigned, _) => "Already assigned",
        (Role::MaxFirst, _) => "Seats, semester 1",
        (Role::MaxSecond, _) => "Seats, semester 2",
        (Role::MaxLevel, _) => "Seats of a level",
        (Role::MaxFaculty, _) => "Seats of a faculty",
        (Role::MaxProgramme, _) => "Programme's seats",
        (Role::Kind, _) => "Kind of round",
        _ => return capitalised(&role.name().replace('-', " ")),
    };
    title.into()
}

/// A setting that holds for all the files.
pub struct GuidedSetting {
    pub name: &'static str,
    pub label: &'static str,
    pub question: &'static str,
    /// The values to pick from, each with its words.
    pub values: &'static [(&'static str, &'static str)],
    /// How to type any other value. It is blank if there is none.
    pub typing_advice: &'static str,
    pub jobs: &'static [Job],
}

impl GuidedSetting {
    pub fn named(name: &str) -> Option<&'static Self> {
        GUIDED_SETTINGS.iter().find(|setting| setting.name == name)
    }

    pub fn value_in_words<'a>(&self, value: &'a str) -> &'a str {
        self.values.iter().find(|(known, _)| *known == value).map_or(value, |(_, words)| words)
    }
}

const PLACEMENTS: &[Job] = &[Job::Projects, Job::Exchange];

pub const GUIDED_SETTINGS: &[GuidedSetting] = &[
    GuidedSetting {
        name: "projects.seats",
        label: "Seats, if none given",
        question: "How many seats has a place for which the files give none?",
        values: &[("even", "Just enough for all")],
        typing_advice: "Type the number of seats that each place has.",
        jobs: &[Job::Projects],
    },
    GuidedSetting {
        name: OFF_LIST_SETTING,
        label: "Places not chosen",
        question: "May a student be sent somewhere that they did not choose?",
        values: &[("true", "May be given"), ("false", "Are never given")],
        typing_advice: "",
        jobs: &[Job::Projects],
    },
    GuidedSetting {
        name: "projects.matrix",
        label: "Numbers under places",
        question: "Where each place has its own column, what do the numbers mean?",
        values: &[("ranks", "1 is best"), ("ratings", "Highest is best")],
        typing_advice: "",
        jobs: PLACEMENTS,
    },
    GuidedSetting {
        name: "projects.scale",
        label: "Words under places",
        question: "Where each place has its own column, what is the order of the words in it?",
        values: &[],
        typing_advice: "Type the words with commas between, best first. The last one means no wish, as in: \
                        Yes, Maybe, No",
        jobs: PLACEMENTS,
    },
    GuidedSetting {
        name: "projects.ticked",
        label: "Lists in one cell",
        question: "Where one cell names several places, does their order count?",
        values: &[("false", "Best first"), ("true", "All equally good")],
        typing_advice: "",
        jobs: PLACEMENTS,
    },
    GuidedSetting {
        name: "input.repeated_ids",
        label: "Rows with one ID",
        question: "If rows with the same ID differ, and no time says which is later, which counts?",
        values: &[
            ("last", "The last counts"),
            ("first", "The first counts"),
            ("separate", "Each is a student"),
        ],
        typing_advice: "",
        jobs: &JOBS,
    },
    GuidedSetting {
        name: "input.date_order",
        label: "Dates",
        question: "Is 01/02/2027 the first of February, or the second of January?",
        values: &[("day-first", "Day first"), ("month-first", "Month first")],
        typing_advice: "",
        jobs: &JOBS,
    },
    GuidedSetting {
        name: "input.encoding",
        label: "Accented letters",
        question: "If names with accents look garbled, which alphabet were the files saved in?",
        values: &[
            ("windows-1252", "Western European"),
            ("windows-1250", "Central European"),
            ("windows-1254", "Turkish"),
            ("windows-1251", "Cyrillic"),
            ("windows-1253", "Greek"),
            ("macintosh", "Western, old Mac"),
        ],
        typing_advice: "Type the name of the code page, such as shift_jis or gbk.",
        jobs: &JOBS,
    },
];
