//! What decides a result that is made student by student, and not by its total cost.

use super::indexes::LotteryPosition;

/// How well a student stands with whoever fills a slot. Lower is better, and the lottery settles the rest.
pub type Priority = [u32; 4];

#[derive(Clone, Debug)]
pub struct Turns {
    /// Every student, in the order in which they choose or apply.
    pub order: Vec<LotteryPosition>,
    /// For deferred acceptance, one for each of the model's options, student by student. It is `None` for an
    /// option that the student does not apply for.
    pub priorities: Option<Vec<Option<Priority>>>,
}
