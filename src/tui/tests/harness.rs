//! Temporary files for a test, and a scripted user who opens the app on them.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use tempfile::TempDir;
use unicode_width::UnicodeWidthStr;

use crate::edits::Assignments;
use crate::settings::{Job, Settings};
use crate::simulate;
use crate::tui::app::App;
use crate::tui::background::AppEvent;
use crate::tui::draw::draw_screen;
use crate::tui::state::{AppState, OpenWork};
use crate::tui::terminal::TerminalEvent;
use crate::workspace::{Source, write_files};

pub const USUAL_SIZE: Size = Size::new(80, 24);
const MOST_ROWS_TO_PASS: usize = 200;
const TASK_TIMEOUT: Duration = Duration::from_secs(120);

/// An input folder and a config directory, in one temporary folder.
pub struct TestFolders(TempDir);

impl TestFolders {
    /// Each file is a name and its text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folders = Self(TempDir::new().unwrap());
        for (name, text) in files {
            folders.write(name, text);
        }
        folders
    }

    pub fn simulated(files: &[(String, Vec<u8>)]) -> Self {
        let folders = Self::with(&[]);
        write_files(&folders.input(), files, false).unwrap();
        folders
    }

    pub fn demo(job: Job) -> Self {
        Self::simulated(&simulate::demo(job).unwrap())
    }

    /// A path beside the input folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn input(&self) -> PathBuf {
        self.path("input")
    }

    /// Writes a file into the input folder.
    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.input()).unwrap();
        fs::write(self.input().join(name), text).unwrap();
    }

    pub fn open(&self) -> ScriptedUser {
        self.open_paths(vec![self.input()])
    }

    pub fn open_paths(&self, paths: Vec<PathBuf>) -> ScriptedUser {
        let (sender, queue) = mpsc::channel();
        let source = Source { paths, config_dir: Some(self.path("config")), ..Source::default() };
        let app = App::start(AppState::new(source, &Settings::default(), sender), None);
        let mut user = ScriptedUser { app, queue, screen_size: USUAL_SIZE };
        user.wait_for_tasks();
        user
    }
}

/// Takes the place of the event loop and the terminal.
pub struct ScriptedUser {
    pub app: App,
    queue: Receiver<AppEvent>,
    pub screen_size: Size,
}

impl ScriptedUser {
    pub fn open_work(&self) -> &OpenWork {
        self.app.state.open_work.as_ref().unwrap()
    }

    pub fn assignments(&self) -> Arc<Assignments> {
        Arc::clone(&self.open_work().current.as_ref().unwrap().assignments)
    }

    /// The ID of the student's place, or the number of their group, or "" without either.
    pub fn assignment(&self, student: &str) -> String {
        self.assignments()[student].to_string()
    }

    pub fn copied_text(&mut self) -> String {
        self.app.state.clipboard.take().unwrap()
    }

    pub fn wait_for_tasks(&mut self) {
        self.app.before_frame();
        while !self.app.state.tasks.is_idle() {
            self.app.handle(self.queue.recv_timeout(TASK_TIMEOUT).unwrap());
            self.app.before_frame();
        }
    }

    pub fn press_without_waiting(&mut self, key: &str) {
        self.app.handle(AppEvent::Terminal(TerminalEvent::Key(key.into())));
    }

    /// Takes names of keys, with spaces between. Each waits for what the one before it started.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.split_whitespace() {
            self.press_without_waiting(key);
            self.app.note_pause();
            self.wait_for_tasks();
            self.screen();
        }
        self
    }

    pub fn move_down_until(&mut self, text: &str) -> &mut Self {
        for _ in 0..MOST_ROWS_TO_PASS {
            if self.screen().contains(text) {
                break;
            }
            self.press("j");
        }
        self.sees(text)
    }

    /// Replaces the text that is being typed.
    pub fn replace_text(&mut self, text: &str) -> &mut Self {
        self.press_without_waiting("ctrl-u");
        self.app.handle(AppEvent::Terminal(TerminalEvent::Paste(text.into())));
        self
    }

    pub fn enter(&mut self, text: &str) -> &mut Self {
        self.replace_text(text).press("enter")
    }

    pub fn enter_path(&mut self, path: &Path) -> &mut Self {
        self.enter(path.to_str().unwrap())
    }

    /// Draws a frame, and gives it as text.
    pub fn screen(&mut self) -> String {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.screen_size.width, self.screen_size.height));
        self.app.before_frame();
        draw_screen(&mut self.app.state, &mut buffer);
        (0..buffer.area.height).map(|y| line_text(&buffer, y)).collect()
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not on the screen:\n{screen}");
        self
    }

    #[track_caller]
    pub fn sees_no(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} is on the screen:\n{screen}");
        self
    }
}

fn line_text(buffer: &Buffer, y: u16) -> String {
    let mut line = String::new();
    for x in 0..buffer.area.width {
        let is_covered_by_wide_symbol = line.width() > x.into();
        if !is_covered_by_wide_symbol {
            line += buffer[(x, y)].symbol();
        }
    }
    line.trim_end().to_owned() + "\n"
}
