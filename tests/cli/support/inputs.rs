//! Small inputs, for which a test gives only the cells that matter to it.

use super::folder::TestFolder;

const AGREEMENTS_HEADER: &str =
    "Partner institution,Abbr. of study field,ID,Agreement type,Total #,Students assigned\n";
const APPLICATIONS_HEADER: &str = "Abbreviation of study field,Study level,Semester,ID of application,Merit,\
    Agreement-ID 1st choice,Agreement-ID 2nd choice,Agreement-ID 3rd choice\n";

/// An agreement is "ID,type,total,pinned students", and its university is named after the ID's first letter.
/// A student is "ID,merit,1st choice,2nd choice,3rd choice". All are in programme PSY and the first semester.
pub fn exchange_input(agreements: &[&str], students: &[&str]) -> TestFolder {
    let mut agreements_csv = AGREEMENTS_HEADER.to_owned();
    for row in agreements {
        agreements_csv += &format!("University {},PSY,{row}\n", &row[..1]);
    }

    let mut students_csv = APPLICATIONS_HEADER.to_owned();
    for row in students {
        students_csv += &format!("PSY,BSc,1st semester,{row}\n");
    }
    TestFolder::with(&[("agreements.csv", agreements_csv), ("students.csv", students_csv)])
}

/// A supervisor is a line "ID,min,max,categories", and a student a line "ID,choice,choice,category,category".
pub fn projects_input(supervisors: &str, students: &str) -> TestFolder {
    TestFolder::with(&[
        ("supervisors.csv", format!("Supervisor,Min,Max,Categories\n{supervisors}")),
        ("students.csv", format!("Student,Choice 1,Choice 2,Category 1,Category 2\n{students}")),
    ])
}
