//! A scratch folder with an input in `in/`, and the program run inside it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub struct Desk(TempDir);

pub struct Done {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/cases").join(name)
}

impl Desk {
    pub fn with(files: &[(&str, impl AsRef<str>)]) -> Self {
        let desk = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| desk.write(&format!("in/{name}"), text.as_ref()));
        desk
    }

    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A copy of the files of one of the fixtures.
    pub fn case(name: &str) -> Self {
        let desk = Self::empty();
        for file in
            fixture(name).read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|f| f.is_file())
        {
            desk.write(&format!("in/{}", file.file_name().unwrap().display()), std::fs::read(&file).unwrap());
        }
        desk
    }

    pub fn demo(job: &str) -> Self {
        let desk = Self::empty();
        desk.run(&format!("demo {job} --write in")).ok();
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap().trim_start_matches('\u{feff}').replace("\r\n", "\n")
    }

    /// Arguments are split at spaces.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_matchdesk"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command.env("MATCHDESK_CONFIG_DIR", self.path("config"));
        command
    }

    pub fn run(&self, line: &str) -> Done {
        Done::of(&mut self.command(line))
    }

    /// `solve in --json` with these further arguments.
    #[track_caller]
    pub fn solve(&self, more: &str) -> Value {
        self.run(&format!("solve in --json {more}")).json()
    }
}

impl Done {
    pub fn of(command: &mut Command) -> Self {
        let (done, text) = (command.output().unwrap(), |bytes| String::from_utf8(bytes).unwrap());
        Self { status: done.status.code().unwrap(), out: text(done.stdout), err: text(done.stderr) }
    }

    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// The output has all these parts, wherever its lines break.
    #[track_caller]
    pub fn says(self, parts: &[&str]) {
        assert_has(&Vec::from_iter(self.ok().split_whitespace()).join(" "), parts);
    }

    /// The error, without any warnings before it, has all these parts.
    #[track_caller]
    pub fn fails(self, status: i32, parts: &[&str]) {
        assert_eq!((self.status, self.out.as_str()), (status, ""), "{}", self.err);
        assert_has(&self.err[self.err.find("error:").unwrap()..], parts);
    }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// Blank for null.
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// Student → place, blank if unmatched.
pub fn places(result: &Value) -> BTreeMap<&str, &str> {
    items(&result["assignments"]).iter().map(|seat| (text(&seat["student"]), text(&seat["place"]))).collect()
}

/// Such as "a=U b= c=V", in file order.
pub fn seating(result: &Value) -> String {
    let seat = |seat: &Value| format!("{}={}", text(&seat["student"]), text(&seat["place"]));
    items(&result["assignments"]).iter().map(seat).collect::<Vec<_>>().join(" ")
}

/// One line each: "file:row:column: message".
pub fn findings(result: &Value) -> String {
    let line = |f: &Value| {
        format!("{}:{}:{}: {}\n", text(&f["file"]), f["row"], text(&f["column"]), text(&f["message"]))
    };
    items(&result["findings"]).iter().map(line).collect()
}

/// The members of each group, by round and group.
pub fn teams(result: &Value) -> BTreeMap<(u64, &str), Vec<&str>> {
    let mut teams = BTreeMap::<_, Vec<_>>::new();
    for seat in items(&result["assignments"]) {
        let team = (seat["round"].as_u64().unwrap_or(1), text(&seat["place"]));
        teams.entry(team).or_default().push(text(&seat["student"]));
    }
    teams
}

/// Tables may have further keys, and lists further items.
pub fn includes(got: &Value, want: &Value) -> bool {
    match (got, want) {
        (Value::Object(got), Value::Object(want)) => {
            want.iter().all(|(key, want)| got.get(key).is_some_and(|got| includes(got, want)))
        }
        (Value::Array(got), Value::Array(want)) => {
            got.len() >= want.len() && got.iter().zip(want).all(|(got, want)| includes(got, want))
        }
        _ => got.as_f64().zip(want.as_f64()).map_or(got == want, |(got, want)| (got - want).abs() < 1e-3),
    }
}

#[track_caller]
pub fn assert_includes(got: &Value, want: Value) {
    assert!(includes(got, &want), "wanted {want}\nin {got}");
}
