//! The roles that a column can have, and how sure it is that a column has one.

use crate::base::text::compact;

macro_rules! roles {
    ($($role:ident $name:literal $description:literal,)*) => {
        /// What a column means.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub enum Role {
            #[default]
            $($role,)*
        }

        impl Role {
            pub const ALL: &[Self] = &[$(Self::$role,)*];

            /// The name that `[columns]` takes.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$role => $name,)*
                }
            }

            /// What such a column holds, in a coordinator's words.
            pub fn description(self) -> &'static str {
                match self {
                    $(Self::$role => $description,)*
                }
            }
        }
    };
}

roles! {
    Other "other" "nothing that counts; it is kept and shown",
    Student "student" "the student's ID",
    Name "name" "a full name",
    FirstName "first-name" "a first name",
    LastName "last-name" "a last name",
    Email "email" "the email address",
    Timestamp "timestamp" "when the form was sent",
    Choice "choice" "one of the ranked choices",
    ChoiceList "choice-list" "all choices in one cell, best first",
    PlaceColumn "place-column" "the rank or rating of the place in the header",
    Rank "rank" "the rank, with a row per student and choice",
    Rating "rating" "the rating, with a row per student and choice",
    CategoryChoice "category-choice" "one of the ranked categories",
    Merit "merit" "the student's merit or grade, highest first",
    Veto "veto" "places that the student must not get",
    Team "team" "the joint application: those with the same value go together",
    Place "place" "the ID of a place, project or agreement",
    PlaceName "place-name" "the title of a project, or the university",
    Id "id" "another ID or code",
    Supervisor "supervisor" "the supervisor",
    Max "max" "the seats of a place",
    Min "min" "the fewest students that a place needs",
    MaxSupervisor "max-supervisor" "the seats of the supervisor, over all projects",
    Copies "copies" "how many times the place can run",
    MaxProjects "max-projects" "how many of the supervisor's projects may run",
    Active "active" "whether the place is open, or the student takes part: yes or no",
    Categories "categories" "a list of categories",
    Assigned "assigned" "pins: who is already given which place",
    Ranking "ranking" "students whom the place ranks, best first",
    Programme "programme" "the abbreviation of a study field",
    Field "study-field" "the name of a study field",
    Level "level" "the study level, such as BSc",
    Semester "semester" "the semester abroad",
    Faculty "faculty" "the faculty",
    Country "country" "the host country",
    AgreementType "agreement-type" "the type of an agreement",
    MaxFirst "max-semester-1" "the seats in the first semester",
    MaxSecond "max-semester-2" "the seats in the second semester",
    MaxYear "max-year" "the seats over both semesters",
    MaxMonths "max-months" "the months abroad, of all students together",
    MaxLevel "max-level" "the seats for the level in the header",
    MaxFaculty "max-faculty" "the seats for the faculty in the header",
    MaxProgramme "max-programme" "the seats for the row's programme",
    Leader "leader" "whether the student is a leader: yes or no",
    PickedBy "picked-by" "the leader who picked this student",
    Group "group" "the student's group",
    Round "round" "the round in which a past group met",
    Kind "kind" "the kind of a past round: module or residential",
}

impl Role {
    /// The roles that say which person a row is about.
    pub const PERSONAL: &[Self] =
        &[Self::Student, Self::Email, Self::Name, Self::FirstName, Self::LastName, Self::Id];
    /// The roles that say which place a row is about.
    pub const NAMING_PLACES: &[Self] = &[Self::Place, Self::PlaceName, Self::Supervisor];

    pub fn named(name: &str) -> Option<Self> {
        let name = compact(name);
        Self::ALL.iter().copied().find(|role| compact(role.name()) == name)
    }

    /// Whether the column can say what a row is about. A header row has one.
    pub fn is_key(self) -> bool {
        Self::PERSONAL.contains(&self)
            || Self::NAMING_PLACES.contains(&self)
            || matches!(self, Self::Field | Self::Programme)
    }
}

/// How surely a column has its role. Of two columns with one role, the surer holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    #[default]
    Barely,
    Perhaps,
    Likely,
    Clearly,
    Exactly,
    /// The user has said so.
    Given,
}

/// Why a column has its role, or a table its part.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Reason {
    #[default]
    Header,
    Cells,
    Given,
    /// The user has given it for all inputs, so it need not fit this one.
    Standing,
}

impl Reason {
    pub fn description(self) -> &'static str {
        match self {
            Self::Header => "from the header",
            Self::Cells => "from the cells",
            Self::Given | Self::Standing => "as you said",
        }
    }
}

/// A column's role, with what its header adds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Meaning {
    pub role: Role,
    pub confidence: Confidence,
    pub reason: Reason,
    /// The rank of a choice, if the header gives one.
    pub rank: Option<u32>,
    /// The level or faculty of a cap; otherwise the header's noun, such as "project".
    pub label: String,
}

impl Meaning {
    pub fn new(role: Role, confidence: Confidence) -> Self {
        Self { role, confidence, ..Self::default() }
    }

    pub fn labelled(role: Role, confidence: Confidence, label: &str) -> Self {
        Self { label: label.into(), ..Self::new(role, confidence) }
    }

    pub fn from_cells(role: Role, confidence: Confidence) -> Self {
        Self { reason: Reason::Cells, ..Self::new(role, confidence) }
    }

    pub fn is_given(&self) -> bool {
        self.confidence == Confidence::Given
    }
}
