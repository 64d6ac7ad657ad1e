//! `matchdesk compare`: the result beside those of other settings, or beside one made by hand.

use std::path::Path;

use crate::base::error::Result;
use crate::cli::args::InputArgs;
use crate::cli::prepared_request::PreparedRequest;

pub fn compare(args: &InputArgs, made_by_hand: Option<&Path>) -> Result<()> {
    let solved = PreparedRequest::leaving_out(args, made_by_hand)?.solve()?;
    solved.print_answer(args, |result, control| match made_by_hand {
        Some(path) => result.audit(path),
        None => result.compare(control),
    })
}
