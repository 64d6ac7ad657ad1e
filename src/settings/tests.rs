//! Tests of the settings, and of the two files of the manual that are made from their tables.

use std::fmt::Write;

use super::catalogue::SettingDefinition;
use super::keys::{Action, BINDINGS, Keymap, Scope, label};
use super::{CATALOGUE, Layer, Settings};

/// Compares a file of the repository with what the code says. `UPDATE_DOCS=1` rewrites it.
fn assert_current(path: &str, expected: &str) {
    let path = format!("{}/{path}", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, expected).unwrap();
    }
    assert_eq!(std::fs::read_to_string(&path).unwrap(), expected, "run the tests with UPDATE_DOCS=1");
}

/// One setting as `config.example.toml` shows it, below the header of its section.
fn example_of(setting: &SettingDefinition, key: &str) -> String {
    let mut text = format!("\n# {}.\n", setting.help);
    let is_flag = !setting.default.starts_with('"');
    if !setting.words.is_empty() && !is_flag {
        writeln!(text, "# One of: {}.", setting.words.join(", ")).unwrap();
    }
    match setting.unset {
        Some(meaning) => writeln!(text, "# Unset: {meaning}\n# {key} = {}", setting.default).unwrap(),
        None => writeln!(text, "{key} = {}", setting.default).unwrap(),
    }
    text
}

const EXAMPLE_OF_OPEN_SECTIONS: &str = r#"
[exchange.faculties]
# The faculty of a study field, where no table says so.
# "Psychology" = "BMS"

[columns]
# Corrects a guess, as role = "header" or "header" = "role". The roles are in docs/input.md.
# student = "Candidate"
# choices = ["Best", "Next best"]

[keys]
"#;

#[test]
fn the_example_config_shows_every_setting_with_its_default() {
    let mut text =
        String::from("# Every setting with its default. One that is commented out is unset by default.\n");
    let mut last_section = "";
    for setting in CATALOGUE {
        let (section, key) = setting.name.split_once('.').unwrap_or(("", setting.name));
        if section != last_section {
            writeln!(text, "\n[{section}]").unwrap();
            last_section = section;
        }
        text += &example_of(setting, key);
        Layer::default().set(setting.name, setting.default).unwrap();
    }

    text += EXAMPLE_OF_OPEN_SECTIONS;
    for binding in BINDINGS {
        writeln!(text, "# {} = {:?}", binding.name, binding.keys).unwrap();
    }

    assert_current("config.example.toml", &text);
    assert_eq!(Layer::parse("example", &text).unwrap().resolve(), Layer::default().resolve());
}

#[test]
fn the_manual_lists_every_key() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md")).unwrap();
    let header = "| Key | Does | Jobs | Name in `[keys]` |\n|---|---|---|---|\n";
    let introduction = manual.split(header).next().unwrap();

    let mut text = format!("{introduction}{header}");
    for binding in BINDINGS {
        let keys: Vec<String> = binding.keys.iter().map(|key| format!("`{}`", label(key))).collect();
        let jobs = match binding.scope {
            Scope::All => "all",
            Scope::Projects => "projects",
            Scope::Places => "exchange, projects",
            Scope::Groups => "groups",
        };
        writeln!(text, "| {} | {} | {jobs} | `{}` |", keys.join(", "), binding.help, binding.name).unwrap();
    }
    assert_current("docs/keys.md", &text);
}

/// The error that a settings file with this text gives.
fn error(text: &str) -> String {
    Layer::parse("m.toml", text).and_then(|layer| layer.resolve()).unwrap_err().to_string()
}

#[test]
fn a_bad_setting_is_named_with_its_row_and_a_remedy() {
    assert_eq!(
        error("[projects]\ntop_choises = 3"),
        "m.toml, row 2: there is no setting \"projects.top_choises\". Did you mean \"projects.top_choices\"?"
    );
    assert!(error("[column]\nstudent = 'A'").contains("\"columns.student\""));
    assert!(error("[keys]\npinn = 'z'").contains("\"keys.pin\""));
    assert!(error("[projects]\nwiden = true\n[solve]\nwiden = true").starts_with("m.toml, row 4"));
    assert!(error("solve.auto = true\nsolve.seed = -1").starts_with("m.toml, row 2"));
    assert!(error("seed = 3").contains("solve.seed"));
    assert!(error("[exchange]\npriority_factor = 1.234").contains("at most two decimals"));
    assert!(error("[exchange]\nunmatched_cost = \"1,000\"").contains("must be a number"));
    assert!(error("[solve]\ntime_limit = nan").contains("from 0 to 86400"));
    assert!(error("[[groups.rule]]\nkind = 'cover'\ncolumn = 'A'\nweight = 1").contains("value or at_least"));
    assert!(error("[keys]\npin = 'z'\nundo = 'z'").contains("both use"));
}

#[test]
fn typed_values_need_no_quotes_or_brackets() {
    let mut layer = Layer::default();
    for (name, text) in
        [("exchange.short_lists", "Place"), ("exchange.rank_costs", "1, 2.5, 9"), ("solve.move_cost", "1,5")]
    {
        layer.set(name, text).unwrap();
    }
    let settings = layer.resolve().unwrap();
    assert!(settings.exchange.place_short_lists);
    assert_eq!(settings.exchange.rank_costs, Some(vec![1.0, 2.5, 9.0]));
    assert_eq!(settings.solve.move_cost, 1.5);
}

/// The default settings with one changed.
fn with(name: &str, text: &str) -> Settings {
    Layer::default().resolve().unwrap().with(&[(name, text.into())]).unwrap()
}

#[test]
fn a_list_is_read_after_a_shell_has_removed_its_quotes() {
    for text in ["[Exchange-I, Erasmus+ KA1]", "Exchange-I,Erasmus+ KA1", "['Exchange-I', 'Erasmus+ KA1']"] {
        assert_eq!(
            with("exchange.priority_types", text).exchange.priority_types,
            ["Exchange-I", "Erasmus+ KA1"]
        );
    }
    assert_eq!(with("exchange.rank_costs", "1,2.50,9").exchange.rank_costs, Some(vec![1.0, 2.5, 9.0]));
    assert_eq!(with("groups.apart", "[[007, 7], [S1,S2]]").groups.apart, [["007", "7"], ["S1", "S2"]]);
    assert_eq!(with("groups.together", "S1, S2").groups.together, [["S1", "S2"]]);
}

#[test]
fn a_rebound_key_leaves_its_old_action() {
    let keymap = Keymap(Layer::parse("m", "keys.pin = ['x', 'Ctrl-P']").unwrap().resolve().unwrap().keys);
    assert_eq!(keymap.binding("x").unwrap().action, Action::Pin);
    assert_eq!(keymap.binding("ctrl-p").unwrap().action, Action::Pin);
    assert!(keymap.binding("p").is_none());
    assert_eq!(keymap.label(Action::Forbid), "(no key)");
}
