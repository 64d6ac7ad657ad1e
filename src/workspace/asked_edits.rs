//! Turns what was typed after `--withdraw`, `--pin` and `--forbid` into edits, with the IDs as the files spell them.

use crate::base::error::{Error, Result};
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::{did_you_mean, key, list};
use crate::edits::{Change, Edit};
use crate::input::{Input, Names, Places};

const MOST_NAMESAKES_LISTED: usize = 20;

pub fn withdrawals(input: &Input, typed: &[String]) -> Result<Vec<Change>> {
    let mut changes = Vec::new();
    for student in typed {
        changes.push(Edit::Withdraw { student: student_id(input, student)? }.to(""));
    }
    Ok(changes)
}

pub fn pins(input: &Input, typed: &[String]) -> Result<Vec<Change>> {
    let mut changes: Vec<Change> = Vec::new();
    for text in typed {
        let (student, place) = split_student_and_place(input, "--pin", text)?;
        let student = student_id(input, student)?;
        // A blank place lifts the pin that the files make.
        let place = if place.trim().is_empty() { String::new() } else { place_or_group(input, place)? };

        let (pin, value) = Edit::pin(&student).to(place);
        if changes.iter().any(|(earlier, earlier_value)| *earlier == pin && *earlier_value != value) {
            return Err(Error::Infeasible(format!("{student} is pinned to two places. Remove one --pin.")));
        }
        changes.push((pin, value));
    }
    Ok(changes)
}

pub fn forbids(input: &Input, typed: &[String]) -> Result<Vec<Change>> {
    if !typed.is_empty() && input.places().is_none() {
        return Err(Error::input(
            "--forbid is for exchange and projects. In groups, keep students apart with groups.apart.",
        ));
    }

    let mut changes = Vec::new();
    for text in typed {
        let (student, place) = split_student_and_place(input, "--forbid", text)?;
        let forbid =
            Edit::Forbid { student: student_id(input, student)?, place: place_or_group(input, place)? };
        changes.push(forbid.to(""));
    }
    Ok(changes)
}

/// The student whom the user typed. The error suggests who may be meant.
pub fn find_student(input: &Input, typed: &str) -> Result<StudentIndex> {
    find_named(&input.students.ids, "student", typed)
}

/// Splits `STUDENT=PLACE`. An ID may itself hold a `=`, so the split is at the first one that follows a student.
fn split_student_and_place<'a>(input: &Input, flag: &str, text: &'a str) -> Result<(&'a str, &'a str)> {
    for (position, _) in text.match_indices('=') {
        let student = &text[..position];
        if input.students.ids.find(student.trim()).is_some() {
            return Ok((student, &text[position + 1..]));
        }
    }
    text.split_once('=').ok_or_else(|| Error::input(format!("{flag} takes STUDENT=PLACE, not \"{text}\".")))
}

fn student_id(input: &Input, typed: &str) -> Result<String> {
    Ok(input.students.ids.get(find_student(input, typed)?).to_owned())
}

/// The ID of a place or, in the groups job, the number of a group.
fn place_or_group(input: &Input, typed: &str) -> Result<String> {
    if let Some(places) = input.places() {
        return Ok(places.ids.get(find_place(places, typed)?).to_owned());
    }
    match typed.trim().parse::<u32>() {
        Ok(group) => Ok(group.to_string()),
        Err(_) => Err(Error::input(format!("There is no group \"{typed}\": groups are numbered from 1."))),
    }
}

/// If several places have the name that was typed, the error lists their IDs.
fn find_place(places: &Places, typed: &str) -> Result<PlaceIndex> {
    let not_found = match find_named(&places.ids, &places.noun, typed) {
        Ok(place) => return Ok(place),
        Err(error) => error,
    };

    let namesakes = places.ids.iter().zip(&places.names).filter(|(_, name)| key(name) == key(typed));
    let ids = list(namesakes.map(|(id, _)| id), MOST_NAMESAKES_LISTED);
    if ids.is_empty() {
        return Err(not_found);
    }
    Err(Error::input(format!("\"{}\" is the name of {ids}. Give one of these IDs.", typed.trim())))
}

fn find_named<I: TypedIndex>(names: &Names<I>, noun: &str, typed: &str) -> Result<I> {
    let typed = typed.trim();
    if let Some(found) = names.find(typed) {
        return Ok(found);
    }

    Err(Error::input(match names.suggest(typed) {
        Some(name) if key(name) == key(typed) => {
            format!("More than one {noun} is called \"{typed}\". Give the ID.")
        }
        nearest => format!("There is no {noun} \"{typed}\".{}", did_you_mean(nearest)),
    }))
}
