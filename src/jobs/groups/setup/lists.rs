//! The members whom each member names, and the times at which each is free, for the solver.

use super::attributes::MemberColumns;
use crate::base::error::{Finding, Result};
use crate::base::text::list;
use crate::input;
use crate::solver::partition::{MemberIndex, PerMember, TimeSlots};

/// A week in quarters of an hour has fewer. Columns with more hold free text.
const MOST_SLOTS: usize = 1024;

/// Ascending and distinct. Those who are withdrawn are left out.
pub fn named_members(
    columns: &MemberColumns,
    positions: &[usize],
    findings: &mut Vec<Finding>,
) -> PerMember<Vec<MemberIndex>> {
    let members = columns.members;
    let mut lists = PerMember::from(vec![Vec::new(); members.count()]);
    for &column in positions {
        let named = input::named_students(columns.students, column);
        findings.extend(named.findings);
        for (list, &student) in lists.iter_mut().zip(&members.students) {
            list.extend(named.by_student[student].iter().filter_map(|&other| members.find(other)));
        }
    }
    for list in &mut lists {
        list.sort_unstable();
        list.dedup();
    }
    lists
}

pub struct FreeTimes {
    /// Such as "Monday 9AM".
    pub slots: Vec<String>,
    pub free: PerMember<TimeSlots>,
}

/// Someone who lists no time at all is always free.
pub fn free_times(columns: &MemberColumns, positions: &[usize], lists_busy_times: bool) -> Result<FreeTimes> {
    let students = columns.students;
    let mut slots = Vec::new();
    let mut listed = PerMember::from(vec![Vec::new(); columns.members.count()]);
    for &column in positions {
        let times = input::listed_times(students, column);
        for (own, &student) in listed.iter_mut().zip(&columns.members.students) {
            own.extend(times.by_student[student].iter().map(|time| slots.len() + time));
        }
        let day = day_of(&students.columns[column], positions.len() > 1);
        slots.extend(times.times.iter().map(|time| format!("{day} {time}").trim_start().to_owned()));
    }
    if slots.is_empty() || slots.len() > MOST_SLOTS {
        let headers = list(positions.iter().map(|&column| format!("\"{}\"", students.columns[column])), 7);
        let message = format!(
            "the rule \"overlap\" finds {} different times in {headers}. It needs cells that list times from one \
             set, such as \"9AM; 10AM\".",
            slots.len()
        );
        return Err(Finding::in_file(&students.file, message).into());
    }

    let as_set = |own: &Vec<usize>| {
        let mut is_free = vec![own.is_empty() || lists_busy_times; slots.len()];
        own.iter().for_each(|&slot| is_free[slot] = !lists_busy_times);
        is_free.chunks(64).map(|word| word.iter().rfold(0, |bits, &bit| bits << 1 | u64::from(bit))).collect()
    };
    let free = listed.iter().map(as_set).collect();
    Ok(FreeTimes { slots, free })
}

/// A form heads each row of a grid with the question and then the row in brackets. Otherwise the header is
/// needed only to tell columns apart.
fn day_of(header: &str, has_several: bool) -> &str {
    match header.strip_suffix(']').and_then(|start| start.rsplit_once('[')) {
        Some((_, row)) => row,
        None if has_several => header,
        None => "",
    }
}
