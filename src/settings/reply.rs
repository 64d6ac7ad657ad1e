//! What a student says to the place that they were told.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reply {
    /// They stay, as if pinned.
    #[default]
    Accepted,
    /// They keep the place unless they get one that they rank higher.
    Waiting,
    /// They leave, and the seat is free.
    Declined,
}

impl Reply {
    pub const ALL: [Self; 3] = [Self::Accepted, Self::Waiting, Self::Declined];

    /// The word is shown, exported and saved, so it never changes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Waiting => "waiting",
            Self::Declined => "declined",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|reply| reply.name() == name)
    }
}
