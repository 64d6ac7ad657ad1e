//! The app without a terminal: keys go in, screens come out.

mod any_keys;
mod flows;
mod screens;

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use tempfile::TempDir;
use unicode_width::UnicodeWidthStr;

use super::app::App;
use super::desk::Desk;
use super::draw;
use super::lanes::Message;
use super::terminal::Event;
use crate::settings::{Job, Settings};
use crate::simulate;
use crate::workspace::{Source, write_files};

const PATIENCE: Duration = Duration::from_secs(120);

/// An input folder and a config directory.
struct Office(TempDir);

impl Office {
    fn with(files: &[(&str, &str)]) -> Self {
        let office = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| office.write(name, text));
        office
    }

    fn made_up(files: &[(String, Vec<u8>)]) -> Self {
        let office = Self::with(&[]);
        write_files(&office.input(), files, false).unwrap();
        office
    }

    fn demo(job: Job) -> Self {
        Self::made_up(&simulate::demo(job).unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn input(&self) -> PathBuf {
        self.path("input")
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.input()).unwrap();
        std::fs::write(self.input().join(name), text).unwrap();
    }

    fn open(&self) -> User {
        self.open_paths(vec![self.input()])
    }

    fn open_paths(&self, paths: Vec<PathBuf>) -> User {
        let (sender, queue) = mpsc::channel();
        let source = Source { paths, config_dir: Some(self.path("config")), ..Source::default() };
        let mut user = User { app: App::new(source, &Settings::default(), sender), queue, size: (80, 24) };
        user.app.start(None);
        user.wait();
        user
    }
}

struct User {
    app: App,
    queue: Receiver<Message>,
    size: (u16, u16),
}

impl User {
    fn desk(&self) -> &Desk {
        self.app.desk.as_ref().unwrap()
    }

    fn wait(&mut self) {
        self.app.prepare();
        while !self.app.lanes.is_idle() {
            self.app.handle(self.queue.recv_timeout(PATIENCE).unwrap());
            self.app.prepare();
        }
    }

    fn hit(&mut self, key: &str) {
        self.app.handle(Message::Terminal(Event::Key(key.into())));
    }

    /// Names of keys, with spaces between. Each waits for what the one before it started.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.split_whitespace() {
            self.hit(key);
            self.wait();
            self.screen();
        }
        self
    }

    /// Replaces the text being typed.
    fn write(&mut self, text: &str) -> &mut Self {
        self.hit("ctrl-u");
        self.app.handle(Message::Terminal(Event::Paste(text.into())));
        self
    }

    fn enter(&mut self, text: &str) -> &mut Self {
        self.write(text).press("enter")
    }

    fn enter_path(&mut self, path: &Path) -> &mut Self {
        self.enter(path.to_str().unwrap())
    }

    fn screen(&mut self) -> String {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.0, self.size.1));
        self.app.prepare();
        draw::screen(&mut self.app, &mut buffer);
        let line = |y: u16| {
            let mut line = String::new();
            for x in 0..self.size.0 {
                if line.width() <= x.into() {
                    line += buffer[(x, y)].symbol();
                }
            }
            line.trim_end().to_owned() + "\n"
        };
        (0..self.size.1).map(line).collect()
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not on the screen:\n{screen}");
        self
    }

    #[track_caller]
    fn sees_no(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} is on the screen:\n{screen}");
        self
    }

    /// The ID of the student's place, or "" without one.
    fn seat(&self, student: &str) -> String {
        self.desk().shown.as_ref().unwrap().assignments[student].to_string()
    }
}
