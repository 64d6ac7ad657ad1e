//! The program while it runs in a pseudo-terminal: keys go in, and an emulator shows what comes out.

use std::fs::File;
use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::process::{Child, ExitStatus};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use portable_pty::{CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{OptionalActions, SpecialCodeIndex, tcgetattr, tcsetattr};

pub const USUAL_COLUMNS: u16 = 80;
pub const USUAL_ROWS: u16 = 24;
const TIMEOUT: Duration = Duration::from_secs(20);
const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// A silence this long is a pause. It is longer than the app takes to tell Esc from the start of a sequence.
const PAUSE: Duration = Duration::from_millis(200);

/// The user's end of the terminal.
struct PtyConnection {
    master: Box<dyn MasterPty + Send>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    reader: JoinHandle<()>,
}

impl PtyConnection {
    fn new(master: Box<dyn MasterPty + Send>) -> Self {
        let (sender, output) = mpsc::channel();
        let mut source = master.try_clone_reader().unwrap();
        let reader = thread::spawn(move || {
            let mut chunk = [0; 8192];
            while let Ok(length @ 1..) = source.read(&mut chunk) {
                if sender.send(chunk[..length].to_vec()).is_err() {
                    break;
                }
            }
        });
        Self { keys: master.take_writer().unwrap(), master, output, reader }
    }

    fn hang_up(self) {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let device = self.master.tty_name().unwrap();
        let mut far_end = File::from(rustix::fs::open(device, flags, Mode::empty()).unwrap());

        // portable-pty's writer types Enter and end-of-file when dropped, unless there is no such key.
        let mut modes = tcgetattr(&far_end).unwrap();
        modes.special_codes[SpecialCodeIndex::VEOF] = 0;
        tcsetattr(&far_end, OptionalActions::Now, &modes).unwrap();

        // The reader keeps the terminal open until a byte wakes it.
        drop(self.output);
        far_end.write_all(b"\0").unwrap();
        self.reader.join().unwrap();
        drop(self.keys);
        drop(self.master);
    }
}

/// The program's process, and the screen that its output has made. Dropping it kills the process.
pub struct RunningApp {
    child: Child,
    /// `None` after a hang-up.
    connection: Option<PtyConnection>,
    emulator: vt100::Parser,
    bytes: Vec<u8>,
    original_modes: String,
}

impl RunningApp {
    pub(super) fn start(command: CommandBuilder, columns: u16, rows: u16) -> RunningApp {
        let pty = native_pty_system().openpty(PtySize { rows, cols: columns, ..PtySize::default() }).unwrap();
        let original_modes = modes(&*pty.master);
        let child: Box<dyn portable_pty::Child> = pty.slave.spawn_command(command).unwrap();
        let child = *child.downcast::<Child>().ok().unwrap();
        let connection = PtyConnection::new(pty.master);
        let emulator = vt100::Parser::new(size_or(rows, USUAL_ROWS), size_or(columns, USUAL_COLUMNS), 0);
        RunningApp { child, connection: Some(connection), emulator, bytes: Vec::new(), original_modes }
    }

    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    pub fn send(&mut self, keys: &str) {
        self.connection().keys.write_all(keys.as_bytes()).unwrap();
    }

    /// Gives the screen once it shows the text.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> String {
        self.wait_until(&format!("{text:?}"), |app| Some(app.screen()).filter(|screen| screen.contains(text)))
    }

    #[track_caller]
    pub fn wait_until_gone(&mut self, text: &str) -> String {
        self.wait_until(&format!("{text:?} to go"), |app| {
            Some(app.screen()).filter(|screen| !screen.contains(text))
        })
    }

    /// The screen as text, with one line for each row and without trailing spaces.
    pub fn screen(&mut self) -> String {
        self.receive(Duration::ZERO);
        let screen = self.emulator.screen();
        let (_, columns) = screen.size();
        screen.rows(0, columns.get()).map(|row| format!("{}\n", row.trim_end())).collect()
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
        let (rows, columns) = self.emulator.screen().size();
        let mut replay = vt100::Parser::new(rows, columns, 0);
        let mut frames = Vec::new();
        for piece in self.bytes().split_inclusive(|&byte| byte == b'H') {
            replay.process(piece);
            frames.push(replay.screen().rows(0, columns.get()).collect::<Vec<_>>().join("\n"));
        }
        frames
    }

    /// Gives the screen once the output has paused.
    #[track_caller]
    pub fn wait_for_pause(&mut self) -> String {
        self.wait_until("the output to pause", |app| (!app.receive(PAUSE)).then(|| app.screen()))
    }

    pub fn resize(&mut self, columns: u16, rows: u16) {
        self.receive(Duration::ZERO);
        self.emulator.screen_mut().set_size(size_or(rows, USUAL_ROWS), size_or(columns, USUAL_COLUMNS));
        self.connection().master.resize(PtySize { rows, cols: columns, ..PtySize::default() }).unwrap();
    }

    pub fn signal(&mut self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// Closes the terminal, as a dropped connection does.
    pub fn hang_up(&mut self) {
        self.receive(Duration::ZERO);
        self.connection.take().unwrap().hang_up();
    }

    #[track_caller]
    pub fn wait_for_exit(&mut self) -> ExitStatus {
        let status = self.wait_until("the process to end", |app| app.child.try_wait().unwrap());
        self.wait_for_pause();
        status
    }

    /// Whether, once the output has paused, the terminal has its first modes, the main screen, a cursor and
    /// plain pasting.
    pub fn is_restored(&mut self) -> bool {
        self.wait_for_pause();
        let has_modes_back = modes(&*self.connection().master) == self.original_modes;
        let screen = self.emulator.screen();
        has_modes_back && !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste()
    }

    fn connection(&mut self) -> &mut PtyConnection {
        self.connection.as_mut().expect("the terminal was hung up")
    }

    /// Takes in output, waiting this long for the first of it. A frame can come in several reads, so it
    /// goes on for a moment after each. Says whether there was any.
    fn receive(&mut self, mut wait: Duration) -> bool {
        let Some(connection) = &self.connection else { return false };
        let before = self.bytes.len();
        let start = Instant::now();
        while let Ok(chunk) = connection.output.recv_timeout(wait) {
            self.emulator.process(&chunk);
            self.bytes.extend(chunk);
            wait = POLL_INTERVAL;
            if start.elapsed() > PAUSE {
                break;
            }
        }
        self.bytes.len() > before
    }

    #[track_caller]
    fn wait_until<T>(&mut self, what: &str, mut check: impl FnMut(&mut RunningApp) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            if let Some(found) = check(self) {
                return found;
            }
            assert!(start.elapsed() < TIMEOUT, "waited in vain for {what}. The screen:\n{}", self.screen());
            thread::sleep(POLL_INTERVAL);
        }
    }
}

impl Drop for RunningApp {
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
fn size_or(size: u16, usual: u16) -> NonZeroU16 {
    NonZeroU16::new(size).or(NonZeroU16::new(usual)).unwrap()
}
