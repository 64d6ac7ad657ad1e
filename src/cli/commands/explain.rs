//! `matchdesk explain`: why some students got no better place.

use serde_json::json;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::StudentIndex;
use crate::cli::args::InputArgs;
use crate::cli::prepared_request::PreparedRequest;
use crate::jobs::placement::Placement;
use crate::jobs::request::Request;
use crate::report::{Doc, DocAndJson};
use crate::workspace::find_student;

/// How many of the places with a free seat are listed for a student whom the user did not name.
const MOST_OPEN_PLACES: usize = 8;

/// Explains the students with these IDs. Without any, it explains the unmatched, and with `with_unsatisfied` all
/// who are not satisfied.
pub fn explain(args: &InputArgs, ids: &[String], with_unsatisfied: bool) -> Result<()> {
    let prepared = PreparedRequest::new(args)?;
    prepared.require_places("explain")?;
    let named = find_students(&prepared.request, ids)?;

    prepared.solve()?.print_answer(args, |result, control| {
        let placement = result.needs_places("explain")?;
        if !named.is_empty() {
            return explanations(args, placement, &named, usize::MAX, control);
        }

        let mut students: Vec<_> =
            placement.students().filter(|&student| !placement.is_satisfied(student)).collect();
        let unsatisfied_count = students.len();
        if !with_unsatisfied {
            students.retain(|&student| placement.place_of(student).is_none());
        }

        let mut answer = explanations(args, placement, &students, MOST_OPEN_PLACES, control)?;
        if students.is_empty() {
            answer.doc.text(nobody_to_explain(unsatisfied_count));
        }
        Ok(answer)
    })
}

fn find_students(request: &Request, ids: &[String]) -> Result<Vec<StudentIndex>> {
    let takes_part = request.taking_part();
    let mut students = Vec::new();
    for id in ids {
        let student = find_student(&request.input, id)?;
        if !takes_part[student] {
            return Err(Error::input(format!("{id} is withdrawn, so there is nothing to explain.")));
        }
        students.push(student);
    }
    Ok(students)
}

/// An explanation takes further solves, so only the form that will be printed is filled in.
fn explanations(
    args: &InputArgs,
    placement: &Placement,
    students: &[StudentIndex],
    most_open_places: usize,
    control: &Control,
) -> Result<DocAndJson> {
    let mut doc = Doc::default();
    let mut as_json = Vec::new();
    for (done, &student) in students.iter().enumerate() {
        control.step("explaining", done, students.len());
        if args.json {
            as_json.push(placement.explanation_json(student, control)?);
        } else {
            let explanation = placement.explanation(student, Some(control), most_open_places)?;
            doc.heading(&explanation.title);
            doc.append(explanation);
        }
    }
    Ok(DocAndJson { doc, json: json!({"students": as_json}) })
}

fn nobody_to_explain(unsatisfied_count: usize) -> String {
    match unsatisfied_count {
        0 => "Every student has a place. To explain one, add --student ID.".into(),
        _ => format!(
            "Every student has a place. To explain the {unsatisfied_count} not satisfied, add --unsatisfied."
        ),
    }
}
