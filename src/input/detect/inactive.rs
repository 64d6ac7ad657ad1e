//! A column of the students that says who is still enrolled.

use super::roles::RoleAssignment;
use crate::base::question::Answer;
use crate::base::text::count;
use crate::input::cells::values::yes_or_no;
use crate::input::role::Role;

/// Leaving students out changes the result, so only the user can say that the column counts.
pub fn note_inactive_students(roles: &mut RoleAssignment) {
    let table = roles.table;
    let Some(&column) = roles.free_with(Role::Active).first() else { return };
    let inactive = table.filled(column).filter(|cell| yes_or_no(cell) == Some(false)).count();
    if table.is_given(column) {
        roles.give(column, Role::Active);
    } else if inactive > 0 {
        let message = format!("this marks {} as not active, but they take part.", count(inactive, "student"));
        let fix = Answer::new("Leave them out", [table.set_column(column, Role::Active.name())]);
        roles.findings.push(table.at_header(column, message).with_fix(fix));
    }
}
