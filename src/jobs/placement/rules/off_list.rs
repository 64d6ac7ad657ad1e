//! The places that a job may give a student who did not list them.

use super::scoring::Valuation;
use crate::base::index::{PlaceIndex, StudentIndex, index_type};

index_type!(
    /// A set of places that many students may take off their lists. The model makes a hub of it.
    pub PlaceSetIndex
);

#[derive(Clone, Copy)]
pub enum OffListOption {
    /// Any place of a set. The valuation may understate what one of them is worth, as long as another
    /// option of the same student has its true worth.
    AnyOf(PlaceSetIndex, Valuation),
    Place(PlaceIndex),
}

/// A job's off-list options. They need not heed who may take what: `Eligibility` is asked about each.
pub trait OffListOptions: Send + Sync {
    /// Appends the student's options, in the order in which they would choose.
    fn add_options(&self, student: StudentIndex, options: &mut Vec<OffListOption>);

    fn places_in(&self, set: PlaceSetIndex) -> &[PlaceIndex];
}
