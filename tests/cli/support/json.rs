//! The JSON that the commands print, in forms that are easy to compare.

use std::collections::BTreeMap;

use serde_json::Value;

pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// A string's text. Null gives a blank.
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// The place of each student, which is blank if they are unmatched.
pub fn places(result: &Value) -> BTreeMap<&str, &str> {
    items(&result["assignments"]).iter().map(student_and_place).collect()
}

/// Who goes where, in the order of the file, such as "a=U b= c=V".
pub fn assignments(result: &Value) -> String {
    let pairs = items(&result["assignments"]).iter().map(student_and_place);
    pairs.map(|(student, place)| format!("{student}={place}")).collect::<Vec<_>>().join(" ")
}

/// The findings, each on a line as "file:row:column: message".
pub fn findings(result: &Value) -> String {
    let mut lines = String::new();
    for finding in items(&result["findings"]) {
        let location = format!("{}:{}:{}", text(&finding["file"]), finding["row"], text(&finding["column"]));
        lines += &format!("{location}: {}\n", text(&finding["message"]));
    }
    lines
}

/// The students of each group or place, by its round and its name. A result without rounds is round 1.
pub fn members_by_group(result: &Value) -> BTreeMap<(u64, &str), Vec<&str>> {
    let mut members = BTreeMap::<_, Vec<_>>::new();
    for assignment in items(&result["assignments"]) {
        let round = assignment["round"].as_u64().unwrap_or(1);
        let (student, group) = student_and_place(assignment);
        members.entry((round, group)).or_default().push(student);
    }
    members
}

fn student_and_place(assignment: &Value) -> (&str, &str) {
    (text(&assignment["student"]), text(&assignment["place"]))
}
