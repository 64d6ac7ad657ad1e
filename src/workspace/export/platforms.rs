//! The first planned round as a table that a learning platform imports.

use crate::base::error::{Error, Finding, Result};
use crate::base::index::StudentIndex;
use crate::base::text::{compact, list};
use crate::input::Students;
use crate::jobs::Part;
use crate::report::{Sheet, sheet};
use crate::workspace::job_result::JobResult;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Platform {
    Canvas,
    Moodle,
    Blackboard,
}

/// A kind of ID that a platform knows its users by.
struct IdKind {
    /// Its header in the import.
    header: &'static str,
    /// Its headers in the platform's own exports, without case or punctuation.
    in_rosters: &'static [&'static str],
}

const CANVAS_IDS: &[IdKind] = &[
    IdKind { header: "canvas_user_id", in_rosters: &["canvasuserid", "canvasid"] },
    IdKind { header: "user_id", in_rosters: &["userid", "sisuserid", "sisid"] },
    IdKind { header: "login_id", in_rosters: &["loginid", "sisloginid"] },
];
const MOODLE_IDS: &[IdKind] = &[IdKind { header: "username", in_rosters: &["username"] }];
const BLACKBOARD_IDS: &[IdKind] = &[IdKind { header: "User Name", in_rosters: &["username"] }];

impl Platform {
    pub const ALL: [Self; 3] = [Self::Canvas, Self::Moodle, Self::Blackboard];

    pub fn name(self) -> &'static str {
        match self {
            Self::Canvas => "Canvas",
            Self::Moodle => "Moodle",
            Self::Blackboard => "Blackboard",
        }
    }

    /// Whether the roster has a column of the IDs that this platform knows its users by.
    pub fn knows(self, students: &Students) -> bool {
        platform_ids(students, self, std::iter::empty()).is_ok()
    }

    fn id_kinds(self) -> &'static [IdKind] {
        match self {
            Self::Canvas => CANVAS_IDS,
            Self::Moodle => MOODLE_IDS,
            Self::Blackboard => BLACKBOARD_IDS,
        }
    }

    fn where_to_get_ids(self) -> &'static str {
        match self {
            Self::Canvas => {
                "Canvas has them in People, under a group set: Import, then Download Course Roster CSV"
            }
            Self::Moodle => {
                "Moodle has it in Site administration, under Users: Bulk user actions, then Download"
            }
            Self::Blackboard => "Blackboard has it in the Grade Center: Work Offline, then Download",
        }
    }
}

pub fn platform_sheet(result: &JobResult, platform: Platform, part: &Part) -> Result<Sheet> {
    let Some(grouping) = result.grouping() else {
        return Err(Error::input(format!(
            "Only groups can be exported for {}. Leave --for out.",
            platform.name()
        )));
    };
    let request = result.request();
    let mut members = Vec::new();
    for group in 0..grouping.group_count() {
        members.extend(
            grouping
                .members_of(0, group)
                .iter()
                .filter(|&&student| part.has(student))
                .map(|&student| (student, group + 1)),
        );
    }
    let (id_header, ids) =
        platform_ids(&request.input.students, platform, members.iter().map(|&(student, _)| student))?;

    let course = request.settings.export.course.as_deref().unwrap_or_default();
    if platform == Platform::Moodle && course.is_empty() {
        return Err(Error::input("Moodle needs the course's short name. Set groups.course to it."));
    }
    let headers = match platform {
        Platform::Canvas => vec![id_header, "group_name"],
        Platform::Moodle => vec![id_header, "course1", "group1"],
        Platform::Blackboard => vec!["Group Code", id_header],
    };
    let mut sheet = sheet("Groups", &headers, &[]);
    for (id, (_, number)) in ids.into_iter().zip(members) {
        // Moodle takes a bare number for the ID of a group, and a Blackboard code is letters and digits only.
        match platform {
            Platform::Canvas => sheet.rows.push_row([id, &format!("Group {number}")]),
            Platform::Moodle => sheet.rows.push_row([id, course, &format!("Group {number}")]),
            Platform::Blackboard => sheet.rows.push_row([&format!("Group{number}"), id]),
        }
    }
    Ok(sheet)
}

/// The first kind of ID that all these students have: its header in the import, and their IDs.
fn platform_ids(
    students: &Students,
    platform: Platform,
    wanted: impl Iterator<Item = StudentIndex> + Clone,
) -> Result<(&'static str, Vec<&str>)> {
    let mut first_gap = None;
    for kind in platform.id_kinds() {
        let is_kind = |header: &String| kind.in_rosters.contains(&compact(header).as_str());
        if is_kind(&students.id_column) {
            return Ok((kind.header, wanted.map(|student| students.ids.get(student)).collect()));
        }
        let Some(column) = students.columns.iter().position(is_kind) else { continue };
        match wanted.clone().find(|&student| students.cell(student, column).is_empty()) {
            Some(student) => first_gap = first_gap.or(Some((student, column))),
            None => return Ok((kind.header, wanted.map(|student| students.cell(student, column)).collect())),
        }
    }
    let name = platform.name();
    Err(match first_gap {
        Some((student, column)) => {
            let message = format!(
                "{} has none, so {name} would not find them. Fill it in, or withdraw them.",
                students.name_or_id(student)
            );
            students.finding(student, Some(&students.columns[column]), message).into()
        }
        None => {
            let headers =
                list(platform.id_kinds().iter().map(|kind| kind.header), 3).replace(" and ", " or ");
            let message = format!(
                "{name} knows its users by {headers}, and this roster has no such column. {}.",
                platform.where_to_get_ids()
            );
            Finding::in_file(&students.file, message).into()
        }
    })
}
