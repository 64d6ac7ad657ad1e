//! Mending the data in the app: `corrections` of cells, `new_rows`, and the `choice_order` of a student.

pub mod choice_order;
pub mod corrections;
pub mod new_rows;
