//! The words that headers use, in every language that is known, and what is known of each form tool.
//!
//! A list is one text, split by spaces. Its words are in lower case and have no accents. To teach the reader
//! another language or tool, add words here.

use super::role::{Confidence, Role};

/// Whether `word` is in `list`.
pub fn among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

pub fn any_among(words: &[String], list: &str) -> bool {
    words.iter().any(|word| among(word, list))
}

/// Whole headers, without case, spacing and punctuation. A noun with "ID" or "name" needs no entry.
pub const HEADERS: &[(Role, Confidence, &str)] = {
    use Confidence::*;
    use Role::*;
    &[
        (Student, Exactly, "idofapplication applicationid applicationnumber applicationno applicationnr"),
        (
            Student,
            Clearly,
            "matriculationnumber matriculationno matricno matricnumber matrikelnummer matrikelnr matrikel \
             matricula matricola registrationnumber regno enrolmentnumber enrollmentnumber rollno rollnumber \
             snumber snummer sid sisid sisuserid orgdefinedid numeroetudiant numerodetudiant netudiant \
             ndetudiant matrnr matnr matricule bewerbungsnummer studid dni nia ogrencinumarasi",
        ),
        (
            Student,
            Barely,
            "username userid login loginid netid user gebruikersnaam benutzername anmeldename students members \
             uid identifiant sisloginid canvasuserid",
        ),
        (
            Email,
            Likely,
            "email emailaddress mail emailadres emailadresse mailadres studentemail studentemailaddress \
             universityemail courriel adresseemail adressemail adressedecourriel adressedemessagerie correo \
             correoelectronico direcciondecorreoelectronico indirizzoemail enderecodeemail eposta epostaadresi",
        ),
        (Email, Barely, "email2"),
        (Id, Likely, "id idnumber idno idnr identifier code codigo codice kod"),
        (Id, Barely, "no nr number nummer ref reference lfdnr responseid respondentid submissionid"),
        (
            Name,
            Likely,
            "name fullname naam nom nombre nome namn navn volledigenaam firstandlastname namesurname \
             vollstandigername nomcomplet nomprenom nometprenom nombrecompleto nomecompleto nominativo adsoyad \
             adisoyadi",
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
            "lastname surname familyname achternaam nachname familienname nomdefamille apellido apellidos \
             cognome sobrenome apelido soyad soyadi",
        ),
        (
            Timestamp,
            Exactly,
            "timestamp tijdstempel zeitstempel horodateur marcatemporal tidsstampel informazionicronologiche \
             carimbodedatahora zamandamgasi",
        ),
        (
            Timestamp,
            Clearly,
            "completiontime submitted submittedat submittedon submissiontime submissiondate datesubmitted \
             timesubmitted submitdate completedon completedat recordeddate tijdvanvoltooien \
             fertigstellungszeit heuredefin horadefinalizacion abgabedatum eingereichtam ingediend \
             datedesoumission",
        ),
        (
            Timestamp,
            Likely,
            "completed datetime dateandtime applicationdate dateofapplication lastmodified created createdat \
             received responsedate beendet termine afgerond",
        ),
        (Timestamp, Perhaps, "date datum lastmodifiedtime"),
        (Timestamp, Barely, "time starttime started startedon begintijd startzeit attempt versuch poging"),
        (
            Rank,
            Clearly,
            "rank ranking choicenumber choiceno choicenr choicerank preferencerank preferencenumber \
             preferenceorder rang",
        ),
        (
            Rank,
            Likely,
            "priority prio position order prioriteit prioritat priorite reihenfolge volgorde orden ordem",
        ),
        (Rating, Likely, "rating score points stars"),
        (Merit, Exactly, "merit meritscore meritpoints"),
        (
            Merit,
            Likely,
            "gpa cgpa averagegrade gradeaverage gradepointaverage averagemark meangrade punteggio notamedia \
             puntuacion pontuacao puan",
        ),
        (Merit, Perhaps, "grade mark marks average cijfer"),
        (Veto, Exactly, "veto vetoes vetos vetoed"),
        (
            PlaceName,
            Clearly,
            "partnerinstitution partneruniversity hostinstitution hostuniversity partnerhochschule \
             partneruniversitat gasthochschule partnerinstelling partneruniversiteit etablissementpartenaire \
             universitepartenaire",
        ),
        (PlaceName, Perhaps, "title titel titre titulo titolo"),
        (Team, Exactly, "jointapplication"),
        (Copies, Exactly, "copies"),
        (MaxProjects, Exactly, "maxprojects"),
        (MaxYear, Exactly, "maxperyear"),
        (MaxMonths, Exactly, "totalmonths"),
        (Max, Exactly, "max maximum capacity"),
        (
            Max,
            Clearly,
            "cap seats spots slots quota limit upperquota upperbound upperlimit vacancies openings spaces \
             capaciteit kapazitat capacite capacidad capacita capacidade platze plaatsen plekken plazas posti \
             vagas cupo cupos kontenjan maximaal maximal",
        ),
        (
            Max,
            Perhaps,
            "total totaal size groupsize teamsize load positions available availability aantal anzahl",
        ),
        (Min, Exactly, "min minimum"),
        (Min, Clearly, "lowerquota lowerbound lowerlimit minimaal minimal atleast"),
        (Active, Exactly, "active isactive aktiv actief actif activo attivo ativo aktif"),
        (Assigned, Exactly, "studentsassigned assignedstudents"),
        (Assigned, Likely, "preassigned preassignedstudents pinnedstudents preallocated alreadyassigned"),
        (
            Programme,
            Exactly,
            "abbrofstudyfield abbreviationofstudyfield abbrstudyfield abbreviationstudyfield studyfieldabbr \
             studyfieldabbreviation",
        ),
        (
            Programme,
            Clearly,
            "programmecode programcode programmeabbreviation programabbreviation studyfieldcode programmeid \
             programid degreecode opleidingscode",
        ),
        (
            Programme,
            Likely,
            "programme program programmes programs studyprogramme studyprogram degreeprogramme degreeprogram \
             opleiding studiengang abbreviation abbr",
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
        (Group, Exactly, "group fixedgroup fixedteam"),
        (Group, Clearly, "groupnumber groupno groupnr groupid groep gruppe groupe grupo"),
        (Group, Likely, "team teamnumber teamno teamnr teamid equipe equipo"),
        (Group, Perhaps, "groupname teamname"),
        (Group, Barely, "table"),
        (Round, Exactly, "round roundnumber roundno roundnr roundid roundname ronde runde"),
        (Round, Perhaps, "module modul week block session assignment rotation tour"),
        (Kind, Exactly, "kind roundkind roundtype kindofround typeofround"),
        (Kind, Perhaps, "type"),
    ]
};

/// Headers that the default rules for groups know. The first of each list is the usual one.
pub const ATTRIBUTES: [&str; 3] = [
    "gender sex mf fm mv malefemale genderidentity geslacht geschlecht sexe genre sexo genero sesso cinsiyet",
    "nationality citizenship nation countryoforigin homecountry countryofcitizenship nationaliteit \
     nationalitat nationalite nacionalidad staatsangehorigkeit herkunftsland country land pays",
    "modulesdone modulescompleted completedmodules modulestaken modulesfinished modulespassed numberofmodules \
     numberofmodulesdone nrofmodulesdone donemodules modules",
];
/// A question with one of these words is about somebody or something else than the student.
pub const ABOUT_OTHERS: &str =
    "preferred prefer preference second other same different partner supervisor roommate teammate which";

// The nouns of headers.

pub const STUDENTS: &str = "student applicant candidate participant pupil learner person member respondent \
    attendee studenten studierende studierender etudiant eleve estudiante alumno leerling deelnemer teilnehmer \
    studente aluno estudante ogrenci";
pub const SUPERVISORS: &str = "supervisor advisor adviser lecturer professor tutor mentor teacher instructor \
    staff staffmember facultymember academic promotor begeleider docent betreuer dozent encadrant profesor \
    docente relatore orientador danisman";
pub const PLACES: &str = "project place topic thesis agreement placement internship lab seminar workshop \
    elective projekt projet proyecto thema onderwerp sujet tema progetto projeto proje";
/// These name a place, unless the table has a better word for one.
pub const HOSTS: &str = "university institution partner destination host company organisation organization \
    hospital site centre center projectcenter projectcentre course activity location universiteit universitat \
    universite hochschule kurs destino destinazione meta sede universidad universita universidade";
/// A place with one of these nouns is abroad.
pub const UNIVERSITIES: &str = "university institution partner agreement destination universiteit universitat \
    universite hochschule destino destinazione meta sede universidad universita universidade";
pub const CATEGORIES: &str = "category categories area areas researcharea researchareas theme themes keyword \
    keywords tags interest interests researchinterests expertise topics categorie kategorie kategorien \
    areasinterest areasexpertise fieldsinterest";
pub const ID_WORDS: &str = "id number no nr num code ref idnumber nummer identifier";
pub const NAME_WORDS: &str = "name fullname title naam titel";
pub const EMAIL_WORDS: &str = "email mail courriel correo";
/// These may stand before a noun without changing it, as in "Main supervisor".
pub const QUALIFIERS: &str = "main primary lead project thesis dissertation research";
/// The words of a form's question around what it asks for.
pub const QUESTION_FILLER: &str = "what whats is s are your you my please enter provide fill in state type write give the of a which do for";

// The words of choices.

pub const CHOICES: &str = "choice choise preference pref preferred option wish priority prio rank ranked pick \
    favourite favorite bid selection request keuze voorkeur wahl wunsch prioritat praferenz choix voeu opcion \
    preferencia scelta preferenza opzione opcao escolha tercih";
/// These nouns are written as one word with their rank, as in "Erstwunsch".
pub const JOINED_CHOICES: &str = "choice preference wunsch wahl";
pub const LISTS: &str = "choices preferences prefs ranking rankings wishes options picks bids shortlist \
    wishlist keuzes voorkeuren wunsche choose select voeux preferencias preferenze tercihler";
/// These put a choice after the numbered ones, and `LAST` after those again.
pub const RESERVES: &str = "reserve backup alternative alternate fallback ersatz ersatzwunsch";
pub const LAST: &str = "last final least";
pub const REMARKS: &str = "why motivation motivate reason reasons comment comments remark remarks explain \
    explanation note notes justification describe feedback confidence";
pub const ORDINALS: [&str; 20] = [
    "first eerste erste erster erst premier premiere primera primer prima primo primeira primeiro birinci",
    "second tweede zweite zweiter zweit deuxieme segunda segundo seconde seconda secondo ikinci",
    "third derde dritte dritter dritt troisieme tercera tercer terza terzo terceira terceiro ucuncu",
    "fourth forth vierde vierte vierter viert quatrieme cuarta quarta dorduncu",
    "fifth vijfde funfte funfter cinquieme quinta besinci",
    "sixth zesde sechste sechster sixieme sexta sesta altinci",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
    "thirteenth",
    "fourteenth",
    "fifteenth",
    "sixteenth",
    "seventeenth",
    "eighteenth",
    "nineteenth",
    "twentieth",
];
pub const RANKING: &str = "rank ranking ranks ranked order classez classer ordre reihenfolge volgorde ordena";
pub const RATING: &str = "rate rating ratings points score scores stars bid bids";
pub const TICKING: &str = "tick check apply cochez ankreuzen";
/// What a scale's legend calls its two ends.
pub const BEST: &str = "best highest most top first favourite favorite favorit love";
pub const WORST: &str = "worst lowest least last not hate";
/// Words of a scale, from the keenest answer down. They only put the answers to a question in order.
pub const SCALE_STEPS: [&str; 5] = [
    "very extremely strongly love top highly definitely",
    "preferred prefer yes interested like high good keen",
    "maybe somewhat ok okay neutral available acceptable moderately medium slightly but",
    "low rather dislike",
    "no not never conflict unavailable cannot veto",
];
/// A column with one of these words is a veto, if its cells name places.
pub const VETOES: &str = "veto vetoed excluded exclude exclusion exclusions forbidden";
/// A column with one of these words, or with "not" before one of `WANTING`, holds no choice.
pub const UNWANTED: &str = "worst avoid unwanted dislike disliked never anti kein";
pub const WANTING: &str = "want like wish";
/// How a quiz or a survey heads its numbered answers.
pub const ANSWERS: &str = "answer response q question antwoord antwort reponse respuesta";
/// A quiz repeats each question, and its right answer, beside what the student answered.
pub const QUIZ_TEXTS: &str = "question right";
/// Numbers under these words are about the student, and no ratings of places.
pub const MARKS: &str = "quiz exam test midterm final hw homework assignment lab grade mark marks score total \
    gpa essay skill skills experience age year module week q";

/// What a roster tells about a student in several columns, which then look like choices or ratings.
pub const TRAITS: &str = "monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun \
    available availability language languages major minor role roles friend friends member teammate buddy hobby \
    strength python java sql programming coding writing leadership math maths mathematics physics biology \
    chemistry english openness conscientiousness extraversion agreeableness neuroticism plant shaper coordinator \
    finisher implementer specialist";
/// A table with such a name lists a class.
pub const ROSTERS: &str = "roster class classlist cohort participants marks grades skills";

// The words of caps.

pub const MOST: &str = "max maximum capacity cap quota limit maximaal maximal maximale maximo massimo";
pub const LEAST: &str = "min minimum minimaal minimal minimale minimo";
pub const SEATS: &str = "spots seats places slots spaces positions platze plaatsen plekken plazas posti vagas \
    cupos kontenjan";
pub const AMOUNTS: &str = "total many aantal anzahl nombre";
pub const PEOPLE: &str = "students interns participants studenten teilnehmer etudiants";
/// These add nothing to the header of a cap.
pub const CAP_FILLER: &str = "the number nr no num n of agreed available total students student per in for \
    this each group team size load supervision supervisees offered allowed aantal studenten projects \
    participants interns people persons enrolment enrollment how many can you take supervise free open anzahl \
    freie gesamt teilnehmer teilnehmerzahl studierende nombre de d effectif etudiants disponibles totaal \
    beschikbare numero di disponibili ofertadas o";
/// Mobility Online's header for a faculty's cap, before the faculty's name.
pub const FACULTY_CAP: &str = "themaximumnumberofspotsseatsfor";
/// Alone, these head a column of seats if its cells are counts.
pub const BARE_SEATS: &str = "places students projects";
/// A column of counts with one of these words may hold the seats.
pub const LIKE_SEATS: &str = "students people persons size many max maximum capacity cap limit quota seats";

// The words of unused columns that may bear on the result.

pub const LIKE_PINS: &str =
    "assigned assignment allocated allocation pinned fixed preassigned result matched";
pub const LIKE_VETOES: &str = "avoid not never unwanted conflict conflicts dislike";
pub const LIKE_REQUIREMENTS: &str = "requirement requirements required requires prerequisite prerequisites \
    eligible eligibility restricted restriction gpa language languages requisiti requisitos idioma lingua";
pub const LIKE_YEARS: &str = "year yearly annual annually jahr jaar";
pub const LIKE_MONTHS: &str = "months month monate mois maanden meses mesi";
pub const LIKE_COPIES: &str = "copies instances runs repeats parallel sections teams groups";
pub const LIKE_TEAMS: &str = "team teammate teammates group partner partners joint together pair";
pub const LIKE_MERIT: &str = "merit gpa cgpa score grade grades marks average punteggio nota puan";
pub const LIKE_AMOUNTS: &str = "wanted needed required desired many number num nr";
/// What a student may ask for several of.
pub const WANTED_THINGS: &str = "courses projects places topics electives workshops seminars modules classes";
pub const PAST: &str = "previous last old past";
/// What a result that was made by hand has for a student without a place.
pub const UNMATCHED: &str = "unmatched unassigned unplaced notplaced notmatched noplace";

// Rows that are no data.

pub const TOTALS: &str = "total totals subtotal sum count average mean median totaal eindtotaal aantal \
    gemiddelde gesamt gesamtergebnis gesamtsumme insgesamt summe anzahl durchschnitt mittelwert somme totale \
    totaux moyenne capacity toplam";
pub const TOTAL_FILLER: &str = "grand all of number students seats places spots rows records applications n in \
    general overall rank rating score responses projects choices der datensatze studenten platze plaatsen";
pub const FOOTERS: &str = "exported generated printed created downloaded updated page source note notes end \
    report confidential copyright showing last records rows legend stand seite quelle erstellt exportiert bron \
    pagina";

// What is known of form tools and learning platforms.

/// Qualtrics puts a row of such cells below its row of questions.
pub const QUALTRICS_ROW: &str = "{\"ImportId\"";
/// Canvas and Qualtrics add rows with one of these cells, which are nobody's answer.
pub const TOOL_ROWS: [&str; 3] = ["Student, Test", "Points Possible", "Survey Preview"];
/// What a form writes for the address of somebody who did not sign in.
pub const ANONYMOUS: &str = "anonymous anoniem anonym";
/// Moodle's Fair Allocation has such a column beside each place's own, in which the highest number is best.
pub const MOODLE_RATING_TEXT: &str = " - Text";
/// Only the roster or the gradebook of a learning platform has these headers. Its numbers are marks, and its
/// groups are past ones.
pub const PLATFORM_HEADERS: &str =
    "sisuserid sisloginid canvasuserid endoflineindicator lastdownloadedfromthiscourse";
/// The headers of matchdesk's own exports: how each starts, and the two that end it.
pub const EXPORT_STARTS: [&str; 2] = ["student", "round group student"];
/// How the headers of the other exports end: letters, free seats, and changes.
pub const OTHER_EXPORT_ENDS: [&str; 3] =
    ["student email subject body", "freeseats narrowerlimits", "published now note pinned"];
/// The whole headers of the exports for learning platforms.
pub const PLATFORM_EXPORTS: [&str; 5] = [
    "canvasuserid groupname",
    "userid groupname",
    "loginid groupname",
    "username course1 group1",
    "groupcode username",
];
/// The headers of a column of answers to a published result.
pub const ANSWER_HEADERS: &str = "answer reply response decision status accept accepts accepted acceptance antwort antwoord reponse respuesta risposta svar";
/// What a student may answer, in full. A bare yes or no needs a header that says what was asked.
pub const ACCEPTED: &str =
    "accepted accept accepts iaccept confirmed confirm angenommen zusage accepte aceptado acepto";
pub const WAITING: &str = "waiting wait waits iwait provisional provisionally provisionallyaccepted \
    acceptedprovisionally acceptprovisionally vorlaufig provisoire";
pub const DECLINED: &str = "declined decline declines idecline rejected reject refused refuse withdrawn withdraw \
    abgelehnt absage rechazado";
pub const SILENT: &str = "silent noanswer noreply noresponse pending";
pub const BARE_YES: &str = "yes y true ja oui si";
pub const BARE_NO: &str = "no n false nein nee non";
pub const EXPORT_END: &str = "pinned note";
/// An export of choices has this header, or `EXCHANGE_EXPORT` whole.
pub const EXPORT_RANK: &str = "preference";
pub const EXCHANGE_EXPORT: &str =
    "student university agreementid semester preference programme studylevel faculty agreementtype";
