//! Every setting, once. The checks of values, the app's form and `config.example.toml` all read this table.

use super::given::{Checked, GivenValue, MAX_WEIGHT};
use super::merit_key::MeritKey;
use super::reply::Reply;
use super::requirement::RequirementSetting;
use super::rule::RuleSetting;
use super::values::{DateOrder, DefaultSeats, Job, Matrix, Method, Objective, RepeatedIds, Settings};
use crate::solver::partition::{Improve, Start};

/// All that the program knows about one setting.
pub struct SettingDefinition {
    /// The section and the key, such as `solve.seed`. `require` has no section.
    pub name: &'static str,
    /// The default as TOML. For a setting that is unset by default, it is an example.
    pub default: &'static str,
    /// What it means to leave the setting out, if it has no default value.
    pub unset: Option<&'static str>,
    /// The words that the setting takes. It is empty if the value is not one of a few words.
    pub words: &'static [&'static str],
    pub help: &'static str,
    /// Checks a value and stores it in its field.
    pub(super) apply: fn(&mut Settings, GivenValue) -> Checked<()>,
}

impl SettingDefinition {
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        CATALOGUE.iter().find(|setting| setting.name == name)
    }

    pub(super) fn takes_list(&self) -> bool {
        self.default.starts_with('[')
    }
}

/// Makes a [`SettingDefinition`]. `field` is where in [`Settings`] the value goes; if that field is an `Option`,
/// the value is wrapped in `Some`. The last line is either `words`, with the meaning of each, or `read`, a
/// function that checks the given value.
macro_rules! setting {
    (
        name: $name:literal,
        default: $default:literal,
        $(unset: $unset:literal,)?
        help: $help:literal,
        field: $section:ident.$field:ident,
        $(words: [$($word:literal => $meaning:expr),+ $(,)?],)?
        $(read: $read:expr,)?
    ) => {
        SettingDefinition {
            name: $name,
            default: $default,
            unset: setting!(@optional $($unset)?),
            words: &[$($($word),+)?],
            help: $help,
            apply: |settings, given| {
                let read: fn(GivenValue) -> Checked<_> = setting!(@read $([$($word => $meaning),+])? $($read)?);
                settings.$section.$field = read(given)?.into();
                Ok(())
            },
        }
    };
    (@optional) => { None };
    (@optional $text:literal) => { Some($text) };
    (@read [$($word:literal => $meaning:expr),+]) => { |given| given.one_of(&[$(($word, $meaning)),+]) };
    (@read $read:expr) => { $read };
}

pub const MOST_EFFORT: f64 = 1000.0;

/// The settings, in the order in which the app's form and the example file show them.
pub const CATALOGUE: &[SettingDefinition] = &[
    setting! {
        name: "require",
        default: "[{ student = \"GPA\", is = \"at-least\", place = \"Min GPA\" }]",
        unset: "none",
        help: "What places require: at-least, at-most, one-of, none-of or language, of a place's column or a value",
        field: reading.requirements,
        read: RequirementSetting::read_list,
    },
    setting! {
        name: "merit.order",
        default: "[{ column = \"Times abroad\", best = \"low\" }, { sum = { GPA = 0.5, Exam = 0.5 } }]",
        unset: "the Merit column, highest first",
        help: "The columns or weighted sums by which students are compared, one after another",
        field: merit.order,
        read: MeritKey::read_list,
    },
    setting! {
        name: "merit.ties",
        default: "\"lottery\"",
        help: "Between students of equal merit. choice: who ranked the place higher stands better there",
        field: merit.ties_by_choice,
        words: ["lottery" => false, "choice" => true],
    },
    setting! {
        name: "merit.unranked",
        default: "\"last\"",
        help: "Whether a student who is not in a place's own ranking stands last there, or is refused",
        field: merit.refuses_unranked,
        words: ["last" => false, "refused" => true],
    },
    setting! {
        name: "exchange.priority_factor",
        default: "1",
        help: "Other agreements cost this many times what a priority one does",
        field: exchange.priority_factor,
        read: |given| given.weight(0.01, 1e3),
    },
    setting! {
        name: "exchange.rank_costs",
        default: "[1, 2, 3, 4, 5, 6]",
        unset: "1, 2, 3, ...",
        help: "What each choice costs, first to last",
        field: exchange.rank_costs,
        read: |given| given.weights(1e6),
    },
    setting! {
        name: "exchange.unmatched_cost",
        default: "1000",
        help: "What it costs to leave a student with a full list unmatched",
        field: exchange.unmatched_cost,
        read: |given| given.weight(0.0, 1e6),
    },
    setting! {
        name: "exchange.short_lists",
        default: "\"next-rank\"",
        help: "next-rank: a short list cannot force a place. place: it counts as a full list",
        field: exchange.place_short_lists,
        words: ["next-rank" => false, "place" => true],
    },
    setting! {
        name: "exchange.full_year",
        default: "\"first\"",
        help: "The semesters in which a full-year student takes a seat",
        field: exchange.full_year_in_both,
        words: ["first" => false, "both" => true],
    },
    setting! {
        name: "exchange.total_per",
        default: "\"semester\"",
        help: "Whether an agreement's Total # is for each semester, or for the year",
        field: reading.total_is_per_year,
        words: ["semester" => false, "year" => true],
    },
    setting! {
        name: "exchange.semester_months",
        default: "5",
        help: "How many of an agreement's Total months a semester uses; a full year uses twice that",
        field: exchange.semester_months,
        read: |given| given.whole_number(1, 12),
    },
    setting! {
        name: "exchange.closed_choices",
        default: "\"count\"",
        help: "Whether a choice that the student cannot get keeps its rank in their list",
        field: exchange.drop_closed,
        words: ["count" => false, "drop" => true],
    },
    setting! {
        name: "exchange.priority_types",
        default: "[\"Exchange-I\"]",
        help: "The agreement types that have priority",
        field: exchange.priority_types,
        read: |given| given.texts(),
    },
    setting! {
        name: "exchange.min_choices",
        default: "3",
        help: "A shorter list gets a finding",
        field: exchange.min_choices,
        read: |given| given.whole_number(0, 20_000),
    },
    setting! {
        name: "exchange.max_priority_choices",
        default: "3",
        help: "A list with more priority choices gets a finding",
        field: exchange.max_priority_choices,
        read: |given| given.whole_number(0, 20_000),
    },
    setting! {
        name: "projects.top_choices",
        default: "4",
        unset: "the longest list",
        help: "How many of a student's choices earn points",
        field: projects.top_choices,
        read: |given| given.whole_number(0, 20_000),
    },
    setting! {
        name: "projects.top_categories",
        default: "2",
        help: "How many of a student's categories earn points",
        field: projects.top_categories,
        read: |given| given.whole_number(0, 1_000),
    },
    setting! {
        name: "projects.choice_points",
        default: "[4, 3, 2, 1]",
        unset: "falling by one, down to 1",
        help: "Points for each choice, first to last",
        field: projects.choice_points,
        read: |given| given.weights(1e5),
    },
    setting! {
        name: "projects.category_points",
        default: "[2, 1]",
        unset: "falling by one, down to 1",
        help: "Points for each category, first to last",
        field: projects.category_points,
        read: |given| given.weights(1e4),
    },
    setting! {
        name: "projects.satisfy_first",
        default: "true",
        help: "Satisfy as many students as possible before raising the score",
        field: projects.satisfy_first,
        words: ["true" => true, "false" => false],
    },
    setting! {
        name: "projects.minimum",
        default: "\"required\"",
        help: "required: every place gets its Min. or-closed: a place runs with its Min, or not at all",
        field: projects.places_may_close,
        words: ["required" => false, "or-closed" => true],
    },
    setting! {
        name: "projects.off_list",
        default: "true",
        help: "Place a student even where they asked for nothing",
        field: projects.off_list,
        words: ["true" => true, "false" => false],
    },
    setting! {
        name: "projects.widen",
        default: "false",
        help: "Let more choices and categories earn points until enough students are satisfied",
        field: projects.widen,
        words: ["true" => true, "false" => false],
    },
    setting! {
        name: "projects.min_satisfied",
        default: "50",
        unset: "all",
        help: "How many satisfied students are enough when widening",
        field: projects.min_satisfied,
        read: |given| given.student_count_or_all(),
    },
    setting! {
        name: "projects.matrix",
        default: "\"ranks\"",
        unset: "told from the cells",
        help: "What a table with a column per place holds: ranks (1 is best) or ratings (high is best)",
        field: reading.matrix,
        words: ["ranks" => Matrix::Ranks, "ratings" => Matrix::Ratings],
    },
    setting! {
        name: "projects.scale",
        default: "[\"Yes\", \"Maybe\", \"No\"]",
        unset: "asked for",
        help: "The words in a table with a column per place, best first; the last one is no wish",
        field: reading.scale,
        read: |given| given.texts(),
    },
    setting! {
        name: "projects.ticked",
        default: "true",
        unset: "a ranking, unless the cells leave doubt",
        help: "A list in a cell is ticked boxes, not a ranking: each item has rank 1",
        field: reading.ticked,
        words: ["true" => true, "false" => false],
    },
    setting! {
        name: "projects.seats",
        default: "\"even\"",
        unset: "asked for",
        help: "The seats of each place without a Max: a number, or even for just enough",
        field: reading.seats,
        read: DefaultSeats::read,
    },
    setting! {
        name: "groups.size",
        default: "5",
        unset: "5, or 6 in a residential week",
        help: "The largest group",
        field: groups.size,
        read: |given| given.whole_number(1, 1_000_000),
    },
    setting! {
        name: "groups.count",
        default: "12",
        unset: "from the size and the leaders",
        help: "The number of groups",
        field: groups.count,
        read: |given| given.whole_number(1, 1_000_000),
    },
    setting! {
        name: "groups.min_size",
        default: "2",
        unset: "none",
        help: "The smallest group; fewer groups are made if need be, so 7 in pairs are 3, 2, 2",
        field: groups.min_size,
        read: |given| given.whole_number(1, 1_000_000),
    },
    setting! {
        name: "groups.sizes",
        default: "[]",
        help: "Exactly these groups, such as [3, 3, 6]",
        field: groups.sizes,
        read: |given| given.whole_numbers(1, 1_000_000),
    },
    setting! {
        name: "groups.within",
        default: "\"Section\"",
        unset: "none",
        help: "A column whose value the members of a group must share; each part is sized on its own",
        field: groups.within,
        read: |given| given.text(),
    },
    setting! {
        name: "groups.repeat_weight",
        default: "350",
        help: "The penalty for each pair that has shared a group before",
        field: groups.repeat_weight,
        read: |given| given.weight(0.0, MAX_WEIGHT),
    },
    setting! {
        name: "groups.repeats",
        default: "\"once\"",
        help: "Whether a repeat costs the weight once, or once for each time that the pair has met",
        field: groups.repeats_rise,
        words: ["once" => false, "rising" => true],
    },
    setting! {
        name: "groups.kind",
        default: "\"module\"",
        help: "The kind of round being planned",
        field: groups.residential,
        words: ["module" => false, "residential" => true],
    },
    setting! {
        name: "groups.history",
        default: "\"all\"",
        help: "Which past rounds count",
        field: groups.same_kind_history,
        words: ["all" => false, "same-kind" => true],
    },
    setting! {
        name: "groups.rounds",
        default: "1",
        help: "How many rounds to plan together",
        field: groups.rounds,
        read: |given| given.whole_number(1, 100),
    },
    setting! {
        name: "groups.leaders",
        default: "true",
        unset: "in modules only",
        help: "Whether leaders and their picks count",
        field: groups.leaders,
        words: ["true" => true, "false" => false],
    },
    setting! {
        name: "groups.max_picks",
        default: "2",
        help: "A leader with more picks gets a finding",
        field: groups.max_picks,
        read: |given| given.whole_number(0, 1_000_000),
    },
    setting! {
        name: "groups.together",
        default: "[]",
        help: "Lists of students who share a group, such as [[\"S1\", \"S2\"]]; in the app, S1, S2 will do",
        field: groups.together,
        read: |given| given.student_lists(),
    },
    setting! {
        name: "groups.apart",
        default: "[]",
        help: "Lists of students of whom no two share a group",
        field: groups.apart,
        read: |given| given.student_lists(),
    },
    setting! {
        name: "groups.start",
        default: "\"auto\"",
        help: "How the first grouping is made",
        field: groups.start,
        words: [
            "auto" => Start::Auto,
            "random" => Start::Random,
            "greedy" => Start::Greedy,
            "matching" => Start::Matching,
            "ilp" => Start::Ilp,
        ],
    },
    setting! {
        name: "groups.improve",
        default: "\"auto\"",
        help: "How it is then improved",
        field: groups.improve,
        words: [
            "auto" => Improve::Auto,
            "none" => Improve::None,
            "descent" => Improve::Descent,
            "tabu" => Improve::Tabu,
            "tabu-worst" => Improve::TabuWorst,
            "annealing" => Improve::Annealing,
            "matching" => Improve::Matching,
        ],
    },
    setting! {
        name: "groups.effort",
        default: "1",
        help: "How long to search: it multiplies the steps, within solve.time_limit",
        field: groups.effort,
        read: |given| given.weight(0.01, MOST_EFFORT),
    },
    setting! {
        name: "groups.course",
        default: "\"BIO101\"",
        unset: "none",
        help: "The course's short name, for an export to Moodle",
        field: export.course,
        read: |given| given.text(),
    },
    setting! {
        name: "groups.rule",
        default: "[{ kind = \"mix\", column = \"Nationality\", weight = 450 }]",
        unset: "mix Nationality, cover Modules done, spread Gender",
        help: "The penalties; also written as [[groups.rule]] tables",
        field: groups.rules,
        read: RuleSetting::read_list,
    },
    setting! {
        name: "solve.objective",
        default: "\"total\"",
        help: "total: best in sum. generous: fewest bad ranks. greedy: most first choices. merit-placed: merit says who goes",
        field: solve.objective,
        words: [
            "total" => Objective::Total,
            "generous" => Objective::Generous,
            "greedy" => Objective::Greedy,
            "merit-placed" => Objective::MeritPlaced,
        ],
    },
    setting! {
        name: "solve.method",
        default: "\"optimal\"",
        help: "optimal: the best for all together. merit, first-come: each in turn. stable: places keep their best",
        field: solve.method,
        words: [
            "optimal" => Method::Optimal,
            "first-come" => Method::FirstCome,
            "merit" => Method::Merit,
            "stable" => Method::Stable,
        ],
    },
    setting! {
        name: "solve.move_cost",
        default: "0",
        help: "After publishing: what it costs to move a student who was given a place",
        field: solve.move_cost,
        read: |given| given.weight(0.0, 1e5),
    },
    setting! {
        name: "solve.freeze",
        default: "false",
        help: "After publishing: move nobody who was given a place, unless a cap or pin forces it",
        field: solve.freeze,
        words: ["true" => true, "false" => false],
    },
    setting! {
        name: "solve.seed",
        default: "1",
        help: "The lottery that settles ties",
        field: solve.seed,
        read: |given| given.seed(),
    },
    setting! {
        name: "solve.time_limit",
        default: "10",
        help: "Seconds after which a search stops and gives its best result",
        field: solve.time_limit,
        read: |given| given.seconds(),
    },
    setting! {
        name: "solve.auto",
        default: "false",
        help: "In the app, re-solve after every edit",
        field: solve.auto,
        words: ["true" => true, "false" => false],
    },
    setting! {
        name: "rounds.silence",
        default: "\"accepted\"",
        help: "What no answer counts as, once any student has answered or sent a second list",
        field: rounds.silence,
        words: ["accepted" => Reply::Accepted, "waiting" => Reply::Waiting, "declined" => Reply::Declined],
    },
    setting! {
        name: "export.title",
        default: "\"Exchange places, spring round\"",
        unset: "named after the job",
        help: "The title of an exported workbook",
        field: export.title,
        read: |given| given.text(),
    },
    setting! {
        name: "export.partner_columns",
        default: "[\"GPA\", \"Languages\"]",
        unset: "none",
        help: "Further columns that partners and supervisors get with their nominations",
        field: export.partner_columns,
        read: |given| given.texts(),
    },
    setting! {
        name: "export.email_column",
        default: "\"University email\"",
        unset: "the first column of addresses",
        help: "The column with each student's own address, for letters and nominations",
        field: export.email_column,
        read: |given| given.text(),
    },
    setting! {
        name: "export.template",
        default: "\"letter.txt\"",
        unset: "the built-in texts",
        help: "A file with the office's own text for letters; a bare name is looked for beside the input",
        field: export.template,
        read: |given| given.text(),
    },
    setting! {
        name: "app.mouse",
        default: "true",
        help: "Whether the app takes clicks and the wheel; without it, the terminal selects text as usual",
        field: app.mouse,
        words: ["true" => true, "false" => false],
    },
    setting! {
        name: "input.job",
        default: "\"projects\"",
        unset: "told from the files",
        help: "The job, as --job gives it",
        field: reading.job,
        words: ["exchange" => Job::Exchange, "projects" => Job::Projects, "groups" => Job::Groups],
    },
    setting! {
        name: "input.repeated_ids",
        default: "\"last\"",
        unset: "asked for",
        help: "Which of a student's differing rows holds, if no timestamp says; or that each is a student",
        field: reading.repeated_ids,
        words: ["first" => RepeatedIds::First, "last" => RepeatedIds::Last, "separate" => RepeatedIds::Separate],
    },
    setting! {
        name: "input.encoding",
        default: "\"windows-1252\"",
        unset: "told from the bytes",
        help: "The code page of text files that are not Unicode",
        field: reading.encoding,
        read: |given| given.code_page(),
    },
    setting! {
        name: "input.date_order",
        default: "\"day-first\"",
        unset: "told from the dates",
        help: "How to read a timestamp such as 01/02/2027",
        field: reading.date_order,
        words: ["day-first" => DateOrder::DayFirst, "month-first" => DateOrder::MonthFirst],
    },
];
