//! The temporary folders of one test, and the ways to start the program in them.

use std::fs;
use std::path::{Path, PathBuf};

use portable_pty::CommandBuilder;
use tempfile::TempDir;

use super::running_app::{RunningApp, USUAL_COLUMNS, USUAL_ROWS};

const PROGRAM: &str = env!("CARGO_BIN_EXE_matchdesk");
/// The developer's own terminal must not change a result, nor receive a copied row.
const UNSET_VARIABLES: [&str; 6] = ["NO_COLOR", "LC_ALL", "LC_CTYPE", "TMUX", "STY", "SSH_TTY"];

/// A working directory and a config directory, both empty at first.
pub struct TestFolders {
    working: TempDir,
    config: TempDir,
}

impl TestFolders {
    pub fn new() -> TestFolders {
        TestFolders { working: TempDir::new().unwrap(), config: TempDir::new().unwrap() }
    }

    /// The working directory.
    pub fn path(&self) -> &Path {
        self.working.path()
    }

    pub fn config(&self) -> PathBuf {
        self.config.path().into()
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// The files of saved work whose names have this ending.
    pub fn saved_files(&self, ending: &str) -> Vec<PathBuf> {
        let paths = fs::read_dir(self.config().join("work")).unwrap().map(|entry| entry.unwrap().path());
        paths.filter(|path| path.to_string_lossy().ends_with(ending)).collect()
    }

    /// The program without a terminal.
    pub fn command(&self, args: &[&str]) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::new(PROGRAM);
        command.args(args).current_dir(self.path());
        command.env("MATCHDESK_CONFIG_DIR", self.config()).env("LANG", "C.UTF-8");
        for name in UNSET_VARIABLES {
            command.env_remove(name);
        }
        command
    }

    /// The program in a terminal of the usual size.
    pub fn open(&self, args: &[&str]) -> RunningApp {
        self.open_with(args, USUAL_COLUMNS, USUAL_ROWS, &[])
    }

    pub fn open_with(&self, args: &[&str], columns: u16, rows: u16, env: &[(&str, &str)]) -> RunningApp {
        let mut command = CommandBuilder::new(PROGRAM);
        command.args(args);
        self.start(command, columns, rows, env)
    }

    /// The program under a shell with job control, which suspending needs.
    pub fn open_from_shell(&self, args: &str) -> RunningApp {
        let mut command = CommandBuilder::new("/bin/sh");
        command.arg("-i");
        let mut shell = self.start(
            command,
            USUAL_COLUMNS,
            USUAL_ROWS,
            &[("PS1", "ready> "), ("ENV", ""), ("APP", PROGRAM)],
        );
        shell.wait_for("ready>");
        shell.send(&format!("\"$APP\" {args}\r"));
        shell
    }

    fn start(
        &self,
        mut command: CommandBuilder,
        columns: u16,
        rows: u16,
        env: &[(&str, &str)],
    ) -> RunningApp {
        command.cwd(self.path());
        command.env("MATCHDESK_CONFIG_DIR", self.config());
        for name in UNSET_VARIABLES {
            command.env_remove(name);
        }
        for (name, value) in [("TERM", "xterm-256color"), ("LANG", "C.UTF-8")].iter().chain(env) {
            command.env(name, value);
        }
        RunningApp::start(command, columns, rows)
    }
}
