//! The times that `--timings` prints when the app ends.

use std::time::Duration;

#[derive(Default)]
pub struct Timings {
    is_enabled: bool,
    lines: Vec<String>,
}

impl Timings {
    pub fn new(is_enabled: bool) -> Self {
        Self { is_enabled, lines: Vec::new() }
    }

    pub fn record(&mut self, name: &str, time: Duration) {
        if self.is_enabled {
            self.lines.push(format!("{name} {:.6}", time.as_secs_f64()));
        }
    }

    pub fn lines(&self) -> &[String] {
        &self.lines
    }
}
