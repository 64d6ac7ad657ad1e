//! Reports how far reading has come, and stops it if the user has cancelled.

use crate::base::control::Control;
use crate::base::error::{Error, Result};

const ROWS_BETWEEN_REPORTS: usize = 1 << 14;

pub fn checkpoint(control: &Control, stage: &'static str, done: usize, total: usize) -> Result<()> {
    control.step(stage, done, total);
    if control.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
}

/// `checkpoint`, for a loop over rows.
pub fn row_checkpoint(control: &Control, stage: &'static str, done: usize, total: usize) -> Result<()> {
    if done.is_multiple_of(ROWS_BETWEEN_REPORTS) { checkpoint(control, stage, done, total) } else { Ok(()) }
}
