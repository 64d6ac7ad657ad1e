//! One run of the program: how it ended and what it printed.

use std::process::Command;

use serde_json::Value;

use super::assertions::assert_has;

pub struct FinishedRun {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl FinishedRun {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Asserts that the run succeeded, and gives its output.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// Asserts that the run succeeded, and parses its output.
    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// Asserts that the run succeeded and that its output has all these parts, wherever its lines break.
    #[track_caller]
    pub fn says(self, parts: &[&str]) {
        let as_one_line = Vec::from_iter(self.ok().split_whitespace()).join(" ");
        assert_has(&as_one_line, parts);
    }

    /// Asserts that the run ended with this status and no output, and that its error has all these parts.
    /// The warnings before the error do not count.
    #[track_caller]
    pub fn fails(self, status: i32, parts: &[&str]) {
        assert_eq!((self.status, self.stdout.as_str()), (status, ""), "{}", self.stderr);
        let error_start = self.stderr.find("error:").unwrap();
        assert_has(&self.stderr[error_start..], parts);
    }
}
