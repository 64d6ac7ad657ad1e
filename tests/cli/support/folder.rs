//! A temporary folder in which the program runs.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use super::run::FinishedRun;

/// The input is in `in/` and the config directory is `config/`. All paths are relative to the folder.
pub struct TestFolder(TempDir);

/// The path of something under `fixtures/cases`.
pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/cases").join(name)
}

impl TestFolder {
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// The input is these files, each given by its name and text.
    pub fn with(files: &[(&str, impl AsRef<str>)]) -> Self {
        let folder = Self::empty();
        for (name, text) in files {
            folder.write(&format!("in/{name}"), text.as_ref());
        }
        folder
    }

    /// The input is a copy of the files of one of the fixtures.
    pub fn case(name: &str) -> Self {
        let folder = Self::empty();
        for entry in fixture(name).read_dir().unwrap() {
            let path = entry.unwrap().path();
            if path.is_file() {
                let name = path.file_name().unwrap().display();
                folder.write(&format!("in/{name}"), std::fs::read(&path).unwrap());
            }
        }
        folder
    }

    /// The input is the demo of a job.
    pub fn demo(job: &str) -> Self {
        let folder = Self::empty();
        folder.run(&format!("demo {job} --write in")).ok();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn append(&self, name: &str, text: &str) {
        self.write(name, self.read(name) + text);
    }

    /// The text of a file, without a byte order mark and with plain line ends.
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap().trim_start_matches('\u{feff}').replace("\r\n", "\n")
    }

    /// The program with these arguments, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_matchdesk"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("MATCHDESK_CONFIG_DIR", self.path("config"));
        command
    }

    pub fn run(&self, arguments: &str) -> FinishedRun {
        FinishedRun::of(&mut self.command(arguments))
    }

    /// What `solve in --json` prints with these further flags.
    #[track_caller]
    pub fn solve(&self, flags: &str) -> Value {
        self.run(&format!("solve in --json {flags}")).json()
    }
}
