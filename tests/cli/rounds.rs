//! Answers and second lists, from the files that offices have.

use serde_json::json;

use crate::support::{TestFolder, assert_has, assert_includes, assignments, findings};

/// By merit, a gets U, b gets V and c gets W. The published result lies in the folder of the input.
fn published() -> TestFolder {
    TestFolder::with(&[
        ("matchdesk.toml", "projects.off_list = false\nsolve.method = \"merit\"\n"),
        ("places.csv", "Project,Max\nU,1\nV,1\nW,1\nX,1\n"),
        (
            "students.csv",
            "Student,Email,Merit,Choice 1,Choice 2\na,a@x.org,9,U,V\nb,b@x.org,8,U,V\nc,c@x.org,7,U,W\nd,d@x.org,6,V,W\n",
        ),
        ("told.csv", "Student,Project\na,U\nb,V\nc,W\n"),
    ])
}

const WITH_ANSWERS: &str = "--after in/told.csv --answers in/answers.csv";

#[test]
fn answers_are_read_in_the_shapes_that_forms_and_people_give_them() {
    let folder = published();
    for answers in [
        "Student,Answer\na,declined\nb,waiting\n",
        "a,no\nb,provisional\nc,yes\n",
        "Timestamp,Email,Do you accept?\n2027-01-01 10:00,a@x.org,Yes\n2027-01-02 10:00,a@x.org,No\n2027-01-01 11:00,b@x.org,Wait\n",
        "Id;Student;Comment;Decision\n1;b;no;Waiting\n2;a;;Declined\n3;c;;\n",
    ] {
        folder.write("in/answers.csv", answers);
        let result = folder.solve(WITH_ANSWERS);
        assert_eq!(
            (assignments(&result), findings(&result).contains("passed over")),
            ("b=U c=W d=V".into(), false),
            "{answers}"
        );
        assert_includes(&result["assignments"], json!([{"answer": "waiting"}, {"pinned": false}]));
    }
}

#[test]
fn an_answer_that_cannot_be_trusted_is_an_error_with_its_cell() {
    let folder = published();
    for (answers, parts) in [
        (
            "Student,Answer\na,maybe\n",
            &["answers.csv, row 2, column \"Answer\"", "\"maybe\" is no answer"][..],
        ),
        ("Student,Answer\na,no\nb,no\nzz,declined\n", &["row 4", "\"zz\" is no student"]),
        ("Student,Do you decline?\na,yes\nb,no\n", &["no column clearly holds the answers"]),
        ("Student,Answer\na,yes\nb,yes\na,no\n", &["answers.csv"]),
    ] {
        folder.write("in/answers.csv", answers);
        folder.run(&format!("solve in {WITH_ANSWERS}")).fails(2, parts);
    }
    folder.run("solve in/students.csv in/places.csv --answers in/answers.csv").fails(2, &["--after"]);
    folder.write("in/answers.csv", "Student,Answer\na,yes\n");
    folder.write("in/told.csv", "Student,Project\na,U\nb,Vv\nc,W\n");
    folder.run(&format!("solve in {WITH_ANSWERS}")).fails(2, &["told.csv, row 3", "\"Vv\" is no project"]);
    folder.write("in/told.csv", "Student,Project\na,U\nb,U\n");
    folder.run(&format!("solve in {WITH_ANSWERS}")).fails(3, &["U has 1 seat, too few for a and b"]);
}

#[test]
fn a_second_list_replaces_the_first_and_is_counted_apart() {
    let folder = published();
    for second in ["Student,Choice 1,Choice 2\nd,U,X\nc,X,\n", "Student,Project,Rank\nd,X,2\nd,U,1\nc,X,1\n"]
    {
        folder.write("in/second.csv", second);
        let result = folder.solve("--after in/told.csv --choices in/second.csv --out second.xlsx");
        assert_eq!(assignments(&result), "a=U b=V c=W d=X");
        assert_includes(&result, json!({"ranks": [1, 2], "second_ranks": [0, 1]}));
        assert_includes(&result["assignments"][3], json!({"rank": 2, "list": 2}));
        assert_has(&findings(&result), &["c was given a place, so their second list does not count"]);
    }
    folder.write("answers.csv", "Student,Answer\nb,declined\n");
    let flags =
        "--after second.xlsx --choices in/second.csv --answers answers.csv --set tables.told.csv=skip";
    assert_eq!(assignments(&folder.solve(flags)), "a=U c=W d=X");
}

#[test]
fn a_pin_overrules_an_answer_and_the_seats_left_can_be_exported() {
    let folder = published();
    folder.write("in/answers.csv", "Student,Answer\na,accepted\n");
    assert_eq!(assignments(&folder.solve(&format!("{WITH_ANSWERS} --pin b=X"))), "a=U b=X c=W d=V");
    folder.solve(&format!("{WITH_ANSWERS} --free-seats --out in/free.csv"));
    assert_eq!(folder.read("in/free.csv"), "Project,ID,Free seats,Narrower limits\nX,X,1,\n");
    assert_eq!(assignments(&folder.solve(WITH_ANSWERS)), "a=U b=V c=W d=");
}
