//! The app.

pub fn run(
    _: crate::workspace::Source,
    _: Option<crate::settings::Job>,
    _: bool,
) -> crate::error::Result<()> {
    Err(crate::error::Error::input("Use matchdesk solve."))
}
