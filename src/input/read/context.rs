//! What every reader is handed.

use crate::base::control::Control;
use crate::base::error::Finding;
use crate::settings::Reading;

pub struct ReadContext<'a> {
    pub reading: &'a Reading,
    pub control: &'a Control,
    pub findings: Vec<Finding>,
}
