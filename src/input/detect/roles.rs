//! The roles that a column can have, and the headers that are known to mean each.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::base::text::{compact, words};
use crate::input::cells::values::{among, any_among};

macro_rules! roles {
    ($($role:ident $name:literal $meaning:literal,)*) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub enum Role {
            #[default]
            $($role,)*
        }

        /// Every role that `[columns]` can give a column: `(name, what it means)`.
        pub const ROLES: &[(&str, &str)] = &[$(($name, $meaning),)*];
        const ALL: &[Role] = &[$(Role::$role,)*];
    };
}

roles! {
    Other "other" "no role: the column is kept and shown",
    Student "student" "the student's ID",
    Name "name" "a full name",
    FirstName "first-name" "a first name",
    LastName "last-name" "a last name",
    Timestamp "timestamp" "when the form was sent",
    Choice "choice" "one of the ranked choices",
    ChoiceList "choice-list" "all choices in one cell, best first",
    PlaceColumn "place-column" "the rank or rating of the place that the header names",
    Rank "rank" "the rank, where there is a row per student and choice",
    Rating "rating" "the rating, where there is a row per student and choice",
    CategoryChoice "category-choice" "one of the ranked categories",
    Merit "merit" "the student's merit, highest first",
    Place "place" "the ID of a place, project or agreement",
    PlaceName "place-name" "the title of a project, or the partner institution",
    Id "id" "the ID of whatever the table lists",
    Supervisor "supervisor" "the supervisor",
    Max "max" "the most students that a place takes",
    Min "min" "the fewest students that a place takes",
    MaxSupervisor "max-supervisor" "in a table of projects, the most students that the row's supervisor takes",
    Categories "categories" "a list of categories",
    Assigned "assigned" "the students who are pinned to a place",
    Programme "programme" "the abbreviation of a study field",
    Field "study-field" "the name of a study field",
    Level "level" "the study level, such as BSc",
    Semester "semester" "the semester abroad",
    Faculty "faculty" "the faculty",
    Country "country" "the host country",
    AgreementType "agreement-type" "the type of an agreement",
    MaxFirst "max-semester-1" "the seats in the first semester",
    MaxSecond "max-semester-2" "the seats in the second semester",
    MaxLevel "max-level" "the cap for the level that the header names",
    MaxFaculty "max-faculty" "the cap for the faculty that the header names",
    MaxProgramme "max-programme" "the cap for the row's programme",
    Leader "leader" "yes for a leader",
    PickedBy "picked-by" "the leader who picked this student",
    Group "group" "the student's group",
    Round "round" "the round in which a past group met",
    Kind "kind" "the kind of a past round: module or residential",
}

impl Role {
    pub fn name(self) -> &'static str {
        ROLES[self as usize].0
    }

    pub fn meaning(self) -> &'static str {
        ROLES[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        let name = compact(name);
        ALL.iter().copied().find(|role| compact(role.name()) == name)
    }

    /// Whether the column can say what a row is about. A header row has one.
    pub fn is_key(self) -> bool {
        use Role::*;
        matches!(
            self,
            Student | Name | FirstName | LastName | Id | Place | PlaceName | Supervisor | Field | Programme
        )
    }
}

/// How surely a header means its role. Of two columns with one role, the surer holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sure {
    #[default]
    Barely,
    Perhaps,
    Likely,
    Clearly,
    Exactly,
    /// From `[columns]`.
    Told,
}

/// Headers without case, spacing and punctuation. Those that are a noun with "ID" or "name" are in `header`.
const HEADERS: &[(Role, Sure, &str)] = {
    use Role::*;
    use Sure::*;
    &[
        (Student, Exactly, "idofapplication applicationid applicationnumber applicationno applicationnr"),
        (
            Student,
            Clearly,
            "matriculationnumber matriculationno matricno matricnumber matrikelnummer matrikelnr \
            matrikel matricula matricola registrationnumber regno enrolmentnumber enrollmentnumber rollno rollnumber \
            snumber snummer sid sisid sisuserid orgdefinedid numeroetudiant numerodetudiant netudiant ndetudiant \
            matrnr matnr matricule bewerbungsnummer",
        ),
        (
            Student,
            Perhaps,
            "email emailaddress mail emailadres emailadresse mailadres studentemail \
            studentemailaddress universityemail courriel adresseemail adressemail adressedecourriel \
            adressedemessagerie correo correoelectronico direcciondecorreoelectronico",
        ),
        (
            Student,
            Barely,
            "email2 username userid login loginid netid user gebruikersnaam benutzername anmeldename students members uid \
            identifiant",
        ),
        (Id, Likely, "id idnumber idno idnr identifier code"),
        (Id, Barely, "no nr number nummer ref reference lfdnr responseid respondentid submissionid"),
        (
            Name,
            Likely,
            "name fullname naam nom nombre nome namn navn volledigenaam firstandlastname namesurname \
            vollstandigername nomcomplet nomprenom nometprenom",
        ),
        (Name, Perhaps, "names displayname name2"),
        (
            FirstName,
            Clearly,
            "firstname firstnames givenname givennames forename forenames voornaam vorname prenom",
        ),
        (
            LastName,
            Clearly,
            "lastname surname familyname achternaam nachname familienname nomdefamille apellido \
            apellidos cognome",
        ),
        (Timestamp, Exactly, "timestamp tijdstempel zeitstempel horodateur marcatemporal tidsstampel"),
        (
            Timestamp,
            Clearly,
            "completiontime submitted submittedat submittedon submissiontime submissiondate \
            datesubmitted timesubmitted submitdate completedon completedat recordeddate tijdvanvoltooien \
            fertigstellungszeit heuredefin horadefinalizacion abgabedatum eingereichtam ingediend datedesoumission",
        ),
        (
            Timestamp,
            Likely,
            "completed datetime dateandtime applicationdate dateofapplication lastmodified created \
            createdat received responsedate beendet termine afgerond",
        ),
        (Timestamp, Perhaps, "date datum lastmodifiedtime"),
        (Timestamp, Barely, "time starttime started startedon begintijd startzeit attempt versuch poging"),
        (
            Rank,
            Clearly,
            "rank ranking choicenumber choiceno choicenr choicerank preferencerank preferencenumber \
            preferenceorder rang",
        ),
        (Rank, Likely, "priority prio position order prioriteit prioritat priorite reihenfolge volgorde"),
        (Rating, Likely, "rating score points stars"),
        (Merit, Exactly, "merit meritscore meritpoints"),
        (Merit, Likely, "gpa cgpa averagegrade gradeaverage gradepointaverage averagemark meangrade"),
        (Merit, Perhaps, "grade mark marks average cijfer"),
        (
            PlaceName,
            Clearly,
            "partnerinstitution partneruniversity hostinstitution hostuniversity \
            partnerhochschule partneruniversitat gasthochschule partnerinstelling partneruniversiteit \
            etablissementpartenaire universitepartenaire",
        ),
        (PlaceName, Perhaps, "title titel titre"),
        (Max, Exactly, "max maximum capacity"),
        (
            Max,
            Clearly,
            "cap seats spots slots quota limit upperquota upperbound upperlimit vacancies openings spaces \
            capaciteit kapazitat capacite capacidad platze plaatsen plekken plazas posti maximaal maximal",
        ),
        (
            Max,
            Perhaps,
            "total totaal size groupsize teamsize load positions available availability aantal anzahl",
        ),
        (Min, Exactly, "min minimum"),
        (Min, Clearly, "lowerquota lowerbound lowerlimit minimaal minimal atleast"),
        (Assigned, Exactly, "studentsassigned assignedstudents"),
        (Assigned, Likely, "preassigned preassignedstudents pinnedstudents preallocated alreadyassigned"),
        (
            Programme,
            Exactly,
            "abbrofstudyfield abbreviationofstudyfield abbrstudyfield abbreviationstudyfield \
            studyfieldabbr studyfieldabbreviation",
        ),
        (
            Programme,
            Clearly,
            "programmecode programcode programmeabbreviation programabbreviation studyfieldcode \
            programmeid programid degreecode opleidingscode",
        ),
        (
            Programme,
            Likely,
            "programme program programmes programs studyprogramme studyprogram degreeprogramme \
            degreeprogram opleiding studiengang abbreviation abbr",
        ),
        (Field, Exactly, "studyfield fieldofstudy studyfields"),
        (Field, Likely, "programmename programname studyfieldname courseofstudy studierichting studienfach"),
        (Field, Perhaps, "field major study discipline"),
        (Level, Exactly, "studylevel levelofstudy levelofstudies"),
        (Level, Likely, "level degreelevel academiclevel cycle studycycle niveau studieniveau studienniveau"),
        (Level, Perhaps, "degree degreetype abschluss"),
        (Semester, Exactly, "semester"),
        (
            Semester,
            Likely,
            "sem semestre exchangesemester semesterabroad exchangeperiod mobilityperiod studyperiod \
            exchangeterm termabroad auslandssemester",
        ),
        (Semester, Perhaps, "term period periode"),
        (Faculty, Exactly, "faculty"),
        (Faculty, Likely, "homefaculty faculties faculteit fakultat faculte facultad"),
        (Faculty, Barely, "school department"),
        (Country, Exactly, "hostcountry"),
        (Country, Likely, "country partnercountry gastland land pays"),
        (AgreementType, Exactly, "agreementtype typeofagreement"),
        (AgreementType, Likely, "exchangetype contracttype vertragsart"),
        (Leader, Exactly, "leader"),
        (
            Leader,
            Likely,
            "isleader teamleader groupleader teamlead lead captain teamcaptain leider groepsleider",
        ),
        (PickedBy, Exactly, "pickedby"),
        (PickedBy, Likely, "chosenby selectedby pickedbyleader pickof gekozendoor"),
        (Group, Exactly, "group"),
        (Group, Clearly, "groupnumber groupno groupnr groupid fixedgroup groep gruppe groupe grupo"),
        (Group, Likely, "team teamnumber teamno teamnr teamid fixedteam equipe equipo"),
        (Group, Perhaps, "groupname teamname"),
        (Group, Barely, "table"),
        (Round, Exactly, "round roundnumber roundno roundnr roundid roundname ronde runde"),
        (Round, Perhaps, "module modul week block session assignment rotation tour"),
        (Kind, Exactly, "kind roundkind roundtype kindofround typeofround"),
        (Kind, Perhaps, "type"),
    ]
};

pub fn look_up(compact_header: &str) -> Option<(Role, Sure)> {
    static INDEX: LazyLock<HashMap<&str, (Role, Sure)>> = LazyLock::new(|| {
        let entries = HEADERS.iter().flat_map(|&(role, sure, headers)| {
            headers.split_ascii_whitespace().map(move |header| (header, (role, sure)))
        });
        entries.collect()
    });
    INDEX.get(compact_header).copied()
}

/// Headers that the default grouping rules know. The first of each line is the usual one.
const ATTRIBUTES: [&str; 3] = [
    "gender sex mf fm mv malefemale genderidentity geslacht geschlecht sexe genre sexo genero",
    "nationality citizenship nation countryoforigin homecountry countryofcitizenship nationaliteit nationalitat \
     nationalite nacionalidad staatsangehorigkeit herkunftsland country land pays",
    "modulesdone modulescompleted completedmodules modulestaken modulesfinished modulespassed numberofmodules \
     numberofmodulesdone nrofmodulesdone donemodules modules",
];

/// All headers for the same attribute as this one, the best first.
pub fn attribute(compact_header: &str) -> Option<impl Iterator<Item = &'static str> + use<>> {
    ATTRIBUTES.iter().find(|headers| among(compact_header, headers)).map(|line| line.split_ascii_whitespace())
}

/// The usual header of the attribute that a longer one asks for: "How many modules have you done?".
pub fn attribute_in_words(header: &str) -> Option<&'static str> {
    let words = words(header);
    let has = |list: &str| any_among(&words, list);
    if has("preferred prefer preference second other same different partner supervisor roommate which") {
        None
    } else if has("gender sex") {
        Some("gender")
    } else if has("nationality citizenship") {
        Some("nationality")
    } else {
        (has("modules") && has("done completed finished taken passed attended")).then_some("modulesdone")
    }
}
