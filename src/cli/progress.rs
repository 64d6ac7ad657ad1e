//! The progress bar of a command.

use std::io::IsTerminal;
use std::sync::Once;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::base::control::{Control, Progress};
use crate::base::text::number;

/// Work that ends sooner shows no bar.
const DELAY_BEFORE_SHOWING: Duration = Duration::from_millis(300);
const TIME_BETWEEN_REDRAWS: Duration = Duration::from_millis(250);
const TEMPLATE: &str = "{msg:28} [{bar:30}] {percent:>3}% {elapsed}";

/// Shows what is reported to `control` on standard error, if that is a terminal. Dropping it clears the bar.
pub struct ProgressDisplay {
    bar: ProgressBar,
    pub control: Control,
}

impl ProgressDisplay {
    pub fn new() -> Self {
        let bar = ProgressBar::hidden();
        let control =
            if std::io::stderr().is_terminal() { control_driving(bar.clone()) } else { Control::default() };
        Self { bar, control }
    }
}

impl Drop for ProgressDisplay {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

fn control_driving(bar: ProgressBar) -> Control {
    if let Ok(style) = ProgressStyle::with_template(TEMPLATE) {
        bar.set_style(style.progress_chars("=> "));
    }

    let started = Instant::now();
    let shown = Once::new();
    Control::watched_by(move |progress| {
        update(&bar, progress);
        if started.elapsed() > DELAY_BEFORE_SHOWING {
            shown.call_once(|| {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(TIME_BETWEEN_REDRAWS);
            });
        }
    })
}

fn update(bar: &ProgressBar, progress: Progress) {
    match progress {
        Progress::Steps { stage, done, total } => {
            bar.set_message(stage);
            bar.set_length(total.max(1));
            bar.set_position(if total == 0 { 0 } else { done });
        }
        Progress::Best(best) => bar.set_message(format!("best so far {}", number(best))),
    }
}
