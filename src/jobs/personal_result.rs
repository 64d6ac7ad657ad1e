//! What one student may be told about a result. It says nothing about other students, teammates aside.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    #[default]
    Placed,
    /// Without a place, but on a reserve list.
    Reserve,
    Unplaced,
}

impl Outcome {
    pub const ALL: [Self; 3] = [Self::Placed, Self::Reserve, Self::Unplaced];

    pub fn name(self) -> &'static str {
        match self {
            Self::Placed => "placed",
            Self::Reserve => "reserve",
            Self::Unplaced => "unplaced",
        }
    }
}

/// Each list has one item for each line.
#[derive(Default)]
pub struct PersonalResult {
    pub outcome: Outcome,
    /// The name of the place or group.
    pub place: String,
    /// Whole sentences on what the student got.
    pub result: Vec<String>,
    /// A sentence for each better choice, on why it was not given.
    pub reasons: Vec<String>,
    /// Such as "Graz: 2".
    pub reserve_positions: Vec<String>,
    /// The places that still have a seat for an unplaced student.
    pub open_places: Vec<String>,
    pub teammates: Vec<String>,
}
