//! Where the user is in the guide.

#[derive(Clone, Copy, PartialEq)]
pub enum GuidePage {
    /// What is to be settled next: a question, a problem or the confirmation.
    Step,
    Columns,
}

pub struct Guide {
    pub page: GuidePage,
    /// A position among the options of the step.
    pub option_cursor: usize,
    /// A position among the rows of the page of columns.
    pub row_cursor: usize,
    /// Whether the way out leads through the confirmation, because something was asked or changed.
    pub must_confirm: bool,
}

impl Guide {
    pub fn at(page: GuidePage) -> Self {
        Self { page, option_cursor: 0, row_cursor: 0, must_confirm: page == GuidePage::Step }
    }
}
