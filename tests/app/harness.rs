//! Runs the real program: on the command line, or in a pseudo-terminal with an emulated screen.

use std::fs::File;
use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};
use std::process::{Child, ExitStatus};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use portable_pty::{CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::fs::{Mode, OFlags};
pub use rustix::process::Signal;
use rustix::process::{Pid, kill_process};
use rustix::termios::{OptionalActions, SpecialCodeIndex, tcgetattr, tcsetattr};
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_matchdesk");
const PATIENCE: Duration = Duration::from_secs(20);
const GLANCE: Duration = Duration::from_millis(5);
/// Longer than the app takes to tell Esc from the start of a sequence.
const QUIET: Duration = Duration::from_millis(200);
/// The developer's own terminal must not change a result, nor receive a copied row.
const UNSET: [&str; 6] = ["NO_COLOR", "LC_ALL", "LC_CTYPE", "TMUX", "STY", "SSH_TTY"];

/// A working directory and a config directory, both empty at first.
pub struct Desk {
    files: TempDir,
    home: TempDir,
}

impl Desk {
    pub fn new() -> Desk {
        Desk { files: TempDir::new().unwrap(), home: TempDir::new().unwrap() }
    }

    pub fn path(&self) -> &Path {
        self.files.path()
    }

    pub fn config(&self) -> PathBuf {
        self.home.path().into()
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn saved_files(&self, ending: &str) -> Vec<PathBuf> {
        let paths = std::fs::read_dir(self.config().join("work")).unwrap().map(|entry| entry.unwrap().path());
        paths.filter(|path| path.to_string_lossy().ends_with(ending)).collect()
    }

    pub fn command(&self, args: &[&str]) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::new(PROGRAM);
        command.args(args).current_dir(self.path());
        command.env("MATCHDESK_CONFIG_DIR", self.config()).env("LANG", "C.UTF-8");
        for name in UNSET {
            command.env_remove(name);
        }
        command
    }

    pub fn open(&self, args: &[&str]) -> App {
        self.open_with(args, 80, 24, &[])
    }

    pub fn open_with(&self, args: &[&str], cols: u16, rows: u16, env: &[(&str, &str)]) -> App {
        let mut command = CommandBuilder::new(PROGRAM);
        command.args(args);
        self.start(command, cols, rows, env)
    }

    /// Under a shell with job control, which suspending needs.
    pub fn open_from_shell(&self, args: &str) -> App {
        let mut command = CommandBuilder::new("/bin/sh");
        command.arg("-i");
        let mut shell = self.start(command, 80, 24, &[("PS1", "ready> "), ("ENV", ""), ("APP", PROGRAM)]);
        shell.wait_for("ready>");
        shell.send(&format!("\"$APP\" {args}\r"));
        shell
    }

    fn start(&self, mut command: CommandBuilder, cols: u16, rows: u16, env: &[(&str, &str)]) -> App {
        command.cwd(self.path());
        command.env("MATCHDESK_CONFIG_DIR", self.config());
        UNSET.iter().for_each(|name| command.env_remove(name));
        for (name, value) in [("TERM", "xterm-256color"), ("LANG", "C.UTF-8")].iter().chain(env) {
            command.env(name, value);
        }
        App::start(command, cols, rows)
    }
}

/// The user's end of the terminal.
struct Link {
    master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    reader: JoinHandle<()>,
}

pub struct App {
    child: Child,
    link: Option<Link>,
    emulator: vt100::Parser,
    bytes: Vec<u8>,
    original_modes: String,
}

impl App {
    fn start(command: CommandBuilder, cols: u16, rows: u16) -> App {
        let pty = native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let original_modes = modes(&*pty.master);
        let child: Box<dyn portable_pty::Child> = pty.slave.spawn_command(command).unwrap();
        let child = *child.downcast::<Child>().ok().unwrap();
        let (sender, output) = mpsc::channel();
        let mut reader = pty.master.try_clone_reader().unwrap();
        let reader = thread::spawn(move || {
            let mut chunk = [0; 8192];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                if sender.send(chunk[..length].to_vec()).is_err() {
                    break;
                }
            }
        });
        let link = Link { keys: pty.master.take_writer().unwrap(), master: pty.master, output, reader };
        let emulator = vt100::Parser::new(or(rows, 24), or(cols, 80), 0);
        App { child, link: Some(link), emulator, bytes: Vec::new(), original_modes }
    }

    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    pub fn send(&mut self, keys: &str) {
        self.link().keys.write_all(keys.as_bytes()).unwrap();
    }

    /// Gives the screen once it shows the text.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> String {
        self.wait_until(&format!("{text:?}"), |app| Some(app.screen()).filter(|screen| screen.contains(text)))
    }

    #[track_caller]
    pub fn wait_gone(&mut self, text: &str) -> String {
        self.wait_until(&format!("{text:?} to go"), |app| {
            Some(app.screen()).filter(|screen| !screen.contains(text))
        })
    }

    /// One line for each row, without trailing spaces.
    pub fn screen(&mut self) -> String {
        self.receive(Duration::ZERO);
        let screen = self.emulator.screen();
        screen.rows(0, screen.size().1.get()).map(|row| format!("{}\n", row.trim_end())).collect()
    }

    pub fn cells(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    /// All output so far.
    pub fn bytes(&mut self) -> Vec<u8> {
        self.receive(Duration::ZERO);
        self.bytes.clone()
    }

    /// Every state that the screen has been in, as it was each time the cursor was moved.
    pub fn frames(&mut self) -> Vec<String> {
        let (rows, cols) = self.emulator.screen().size();
        let (mut replay, bytes) = (vt100::Parser::new(rows, cols, 0), self.bytes());
        let frame = |piece: &[u8]| {
            replay.process(piece);
            replay.screen().rows(0, cols.get()).collect::<Vec<_>>().join("\n")
        };
        bytes.split_inclusive(|&byte| byte == b'H').map(frame).collect()
    }

    /// Gives the screen once the output has paused.
    #[track_caller]
    pub fn settle(&mut self) -> String {
        self.wait_until("the output to pause", |app| (!app.receive(QUIET)).then(|| app.screen()))
    }

    pub fn resize(&mut self, cols: u16, rows: u16) {
        self.receive(Duration::ZERO);
        self.emulator.screen_mut().set_size(or(rows, 24), or(cols, 80));
        self.link().master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
    }

    pub fn signal(&mut self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// Closes the terminal, as a dropped connection does.
    pub fn hang_up(&mut self) {
        self.receive(Duration::ZERO);
        let Link { master, keys, output, reader } = self.link.take().unwrap();
        let far_end = rustix::fs::open(
            master.tty_name().unwrap(),
            OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC,
            Mode::empty(),
        );
        let mut far_end = File::from(far_end.unwrap());
        // portable-pty's writer types Enter and end-of-file when dropped, unless there is no such key.
        let mut modes = tcgetattr(&far_end).unwrap();
        modes.special_codes[SpecialCodeIndex::VEOF] = 0;
        tcsetattr(&far_end, OptionalActions::Now, &modes).unwrap();
        // The reader keeps the terminal open until a byte wakes it.
        drop(output);
        far_end.write_all(b"\0").unwrap();
        reader.join().unwrap();
        drop((keys, master));
    }

    #[track_caller]
    pub fn wait_exit(&mut self) -> ExitStatus {
        let status = self.wait_until("the process to end", |app| app.child.try_wait().unwrap());
        self.settle();
        status
    }

    /// Once the output has paused: the modes it started with, the main screen, a cursor and plain pasting.
    pub fn is_restored(&mut self) -> bool {
        self.settle();
        let has_modes_back = modes(&*self.link().master) == self.original_modes;
        let screen = self.emulator.screen();
        has_modes_back && !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste()
    }

    fn link(&mut self) -> &mut Link {
        self.link.as_mut().expect("the terminal was hung up")
    }

    /// Takes in output, waiting this long for the first of it. A frame can come in several reads, so it
    /// goes on for a moment after each. Says whether there was any.
    fn receive(&mut self, mut wait: Duration) -> bool {
        let (before, start) = (self.bytes.len(), Instant::now());
        while let Some(chunk) = self.link.as_ref().and_then(|link| link.output.recv_timeout(wait).ok()) {
            self.emulator.process(&chunk);
            self.bytes.extend(chunk);
            wait = GLANCE;
            if start.elapsed() > QUIET {
                break;
            }
        }
        self.bytes.len() > before
    }

    #[track_caller]
    fn wait_until<T>(&mut self, what: &str, mut check: impl FnMut(&mut App) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            if let Some(found) = check(self) {
                return found;
            }
            assert!(start.elapsed() < PATIENCE, "waited in vain for {what}. The screen:\n{}", self.screen());
            thread::sleep(GLANCE);
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn modes(master: &dyn MasterPty) -> String {
    let modes = master.get_termios().unwrap();
    format!("{:?}", (modes.input_flags, modes.output_flags, modes.local_flags))
}

/// A size of 0 stands for the usual one, as it does in the app.
fn or(size: u16, usual: u16) -> NonZeroU16 {
    NonZeroU16::new(size).or(NonZeroU16::new(usual)).unwrap()
}
