//! Letters and nominations: what they say, whom they name, and where they land.

use std::collections::BTreeMap;

use mailparse::MailHeaderMap;

use crate::support::{TestFolder, assert_has, findings, places, workbook_text};

struct Mail {
    headers: Vec<String>,
    to: Option<String>,
    subject: String,
    body: String,
}

/// By the name of the file, as a library reads them that did not write them.
fn mails(folder: &TestFolder, name: &str) -> BTreeMap<String, Mail> {
    let read = |entry: std::fs::DirEntry| {
        let bytes = std::fs::read(entry.path()).unwrap();
        let mail = mailparse::parse_mail(&bytes).unwrap();
        let mail = Mail {
            headers: mail.headers.iter().map(mailparse::MailHeader::get_key).collect(),
            to: mail.headers.get_first_value("To"),
            subject: mail.headers.get_first_value("Subject").unwrap(),
            body: mail.get_body().unwrap().replace("\r\n", "\n"),
        };
        (entry.file_name().into_string().unwrap(), mail)
    };
    folder.path(name).read_dir().unwrap().map(Result::unwrap).map(read).collect()
}

fn awkward_office() -> TestFolder {
    TestFolder::with(&[
        ("places.csv", "Project,Supervisor,Max\nÉcologie,../Åsa,1\nRobots,åsa,1\nCells,..\\Åsa!,1\n"),
        (
            "students.csv",
            "Student,Name,Email,Merit,Choice 1\n\
             ../a,Zoë Ünal,zoe@x.org,9.5,Écologie\n\
             b,\"Bo\nBcc: spy@x.org {Merit} =?utf-8?q?=0A?=\",\"bo@x.org, spy@x.org\",8.25,Écologie\n\
             B?,=Cy(),,7.75,Robots\n\
             d,Di,di@x.org,6.5,Cells\n",
        ),
        ("matchdesk.toml", "projects.off_list = false\nsolve.method = \"merit\"\n"),
    ])
}

#[test]
fn letters_parse_with_their_accents_and_a_cell_adds_no_header_or_field() {
    let folder = awkward_office();
    folder.write(
        "in/brief.txt",
        b"Betreff: F\xfcr {Name}\r\n\r\nGr\xfc\xdfe, {{name}}: {Project}, {Choice 1}\r\n{Reserve}\r\n",
    );
    let written = folder.run("letters in --out out --template in/brief.txt --json").json();
    assert_has(
        &findings(&written),
        &["students.csv:3:Email: b has no email address", "B? has no email address."],
    );

    let mails = mails(&folder, "out");
    assert_eq!(Vec::from_iter(mails.keys()), ["B (2).eml", "a.eml", "b.eml", "d.eml"]);
    let zoe = &mails["a.eml"];
    assert_eq!((zoe.to.as_deref(), &*zoe.subject), (Some("<zoe@x.org>"), "Für Zoë Ünal"));
    assert_eq!(zoe.body.trim_end(), "Grüße, Zoë Ünal: Écologie, Écologie");
    let bo = &mails["b.eml"];
    assert!(bo.to.is_none() && !bo.subject.contains('\n') && bo.headers.len() == zoe.headers.len() - 1);
    assert_has(&bo.body, &["Bo Bcc: spy@x.org {Merit} =?", "\nÉcologie: 1"]);

    folder.run("letters in --out in/merge.csv --template in/brief.txt").ok();
    assert!(
        folder.read("in/merge.csv").starts_with("Student,Email,Subject,Body\n../a,zoe@x.org,Für Zoë Ünal,")
    );
    assert_eq!(places(&folder.solve("--set export.template=brief.txt")).len(), 4);
}

#[test]
fn a_faulty_text_or_folder_is_named_and_leaves_nothing_behind() {
    let folder = awkward_office();
    for (text, parts) in [
        (
            "Dear {Name},\n{Merrit}",
            &["text.txt, row 2", "Did you mean \"Merit\"?", "The fields are Name, Email"][..],
        ),
        ("Dear {Name", &["not closed"]),
        ("[placed]\nYes\n[unplacd]\nNo", &["row 3", "[unplacd] is no heading"]),
        ("[placed]\nYes", &["Add a line [unplaced]"]),
    ] {
        folder.write("text.txt", text);
        folder.run("letters in --out out --template text.txt").fails(2, parts);
        assert!(!folder.path("out").exists());
    }
    folder.write("out/a.eml", "old");
    folder.write("out/d.eml/in-the-way", "");
    folder.run("letters in --out out").fails(2, &["d.eml: cannot be written"]);
    assert_eq!((folder.read("out/a.eml"), folder.path("out").read_dir().unwrap().count()), ("old".into(), 2));
}

#[test]
fn no_letter_or_list_has_anyone_elses_data() {
    let folder = TestFolder::demo("exchange");
    let flags = "--set solve.method=merit";
    let result = folder.solve(flags);
    folder.run(&format!("letters in --out letters {flags}")).ok();
    folder.run(&format!("nominations in --out lists {flags}")).ok();

    let mails = mails(&folder, "letters");
    let name_in =
        |mail: &Mail| mail.body.lines().next().unwrap()["Dear ".len()..].trim_end_matches(',').to_owned();
    let names: Vec<String> = mails.values().map(name_in).collect();
    for mail in mails.values() {
        let rest = mail.body.split_once('\n').unwrap().1;
        assert!(
            names.iter().all(|name| !rest.contains(name))
                && !rest.contains(['@', '{'])
                && !rest.contains("1000"),
            "{rest}"
        );
        assert!(!rest.contains("full list") && !rest.contains("last admitted"), "{rest}");
    }
    assert!(mails.values().any(|mail| mail.body.contains("1st on its reserve list")));

    let mut nominated = 0;
    for entry in folder.path("lists").read_dir().unwrap() {
        let text = workbook_text(&entry.unwrap().path());
        let mut rows = text.lines().map(|row| Vec::from_iter(row.split('|')));
        assert_eq!(
            rows.next().unwrap(),
            ["Nominations", "Name", "Email", "Programme", "Level", "Semester", "University"]
        );
        let rows = Vec::from_iter(rows);
        for row in &rows {
            let own = mails.values().find(|mail| mail.to == Some(format!("<{}>", row[2]))).unwrap();
            assert_eq!(own.subject, format!("Your exchange place: {}", rows[0][6]));
        }
        nominated += rows.len();
    }
    assert_eq!(result["placed"], nominated);
}

#[test]
fn each_supervisor_gets_one_file_inside_the_folder_with_the_columns_asked_for() {
    let folder = awkward_office();
    folder.run("nominations in --out out --set export.partner_columns=Merit").ok();
    let lists = ["Åsa.xlsx", "Åsa (2).xlsx", "åsa (3).xlsx"]
        .map(|name| workbook_text(&folder.path("out").join(name)));
    assert_eq!(
        lists[0],
        "Nominations|Name|Email|Project|Merit\nNominations|Zoë Ünal|zoe@x.org|Écologie|9.5\n"
    );
    assert_has(&lists[2], &["|=Cy()||Robots|"]);
    folder
        .run("nominations in --out out --set export.partner_columns=Grade")
        .fails(2, &["no column \"Grade\""]);
    folder.run("nominations in --out in").fails(2, &["a folder of their own"]);
}

#[test]
fn a_group_letter_names_the_teammates_and_only_changed_results_can_be_told() {
    let folder = TestFolder::with(&[(
        "roster.csv",
        "Name,Email,Group\nAl,a@x.org,1\nBo,b@x.org,2\nCy,c@x.org,1\nDi,d@x.org,2\n",
    )]);
    folder.run("letters in --out out --set groups.size=2").ok();
    let first = mails(&folder, "out").into_values().next().unwrap();
    assert_has(&first.body, &["Dear Al,", "You are in group 1, with:\n- Cy\n\n"]);

    let folder = awkward_office();
    folder.solve("--out told.xlsx");
    folder.write("answers.csv", "Student,Answer\n../a,declined\n");
    folder
        .run("letters in --out out --after told.xlsx --answers answers.csv --changes")
        .says(&["Wrote 1 letter"]);
    assert_eq!(mails(&folder, "out")["b.eml"].subject, "Your place: Écologie");
}
