//! Exports of some of the students, the workbook's first page, and how a file replaces another.

use std::collections::BTreeSet;

use crate::support::{TestFolder, assert_has, workbook_text};

/// The demo's IDs, wherever they stand.
fn ids_in(text: &str) -> BTreeSet<&str> {
    text.split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter(|word| word.len() == 7 && word.starts_with("1000"))
        .collect()
}

#[test]
fn a_part_names_nobody_else_on_any_sheet() {
    let folder = TestFolder::demo("exchange");
    folder.solve("--out all.csv");
    let all = folder.read("all.csv");
    let wanted: String = all.lines().filter(|row| row.contains(",MSc,SCI,")).collect::<Vec<_>>().join("\n");

    let mut command = folder.command("solve in --after all.csv --withdraw 1000001 --out part.xlsx --where");
    assert!(command.arg("faculty:SCI level:MSc").output().unwrap().status.success());
    let part = workbook_text(&folder.path("part.xlsx"));
    assert_eq!(ids_in(&part), ids_in(&wanted));
    assert_has(
        &part,
        &[
            "Overview|Exchange places",
            "faculty:SCI level:MSc",
            &format!("Summary|Students|{}", ids_in(&wanted).len()),
        ],
    );

    folder
        .run("solve in --out none.xlsx --where facutly:SCI")
        .fails(2, &["no column \"facutly\"", "Faculty"]);
}

#[test]
fn a_split_has_each_student_in_the_file_of_their_value() {
    let folder = TestFolder::demo("exchange");
    folder.solve("--out by.xlsx --split level");
    folder.solve("--out levels --split Level --where faculty:SCI");
    let [bachelors, masters] = ["by-BSc.xlsx", "by-MSc.xlsx"].map(|name| workbook_text(&folder.path(name)));
    assert!(ids_in(&bachelors).is_disjoint(&ids_in(&masters)));
    assert_eq!(ids_in(&bachelors).len() + ids_in(&masters).len(), 500);
    assert!(ids_in(&workbook_text(&folder.path("levels/MSc.xlsx"))).is_subset(&ids_in(&masters)));
}

#[test]
fn the_workbook_has_an_overview_and_hides_what_only_repeats_the_run() {
    use calamine::{Reader, SheetVisible};
    let folder = TestFolder::demo("exchange");
    folder.solve("--out m.xlsx --set export.title=Spring");
    assert_has(
        &workbook_text(&folder.path("m.xlsx")),
        &["Overview|Spring", "Overview|By faculty", "Overview|By semester", "By university|Aalborg"],
    );
    let workbook = calamine::open_workbook_auto(folder.path("m.xlsx")).unwrap();
    let hidden = workbook.sheets_metadata().iter().filter(|sheet| sheet.visible != SheetVisible::Visible);
    assert_eq!(Vec::from_iter(hidden.map(|sheet| sheet.name.as_str())), ["Run"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_replaced_export_keeps_its_group_and_access_list() {
    use std::os::unix::fs::{MetadataExt, chown};

    use rustix::fs::{XattrFlags, getxattr, setxattr};
    const ACCESS_LIST: &str = "system.posix_acl_access";

    let folder = TestFolder::demo("projects");
    let path = folder.path("m.xlsx");
    folder.write("m.xlsx", "old");
    // The version, and then a kind, rights and an ID for the owner, one more user, the group, the mask and others.
    let entries =
        [(1_u16, 6_u16, u32::MAX), (2, 4, 4242), (4, 4, u32::MAX), (16, 4, u32::MAX), (32, 0, u32::MAX)];
    let entries = entries.iter().flat_map(|(kind, rights, id)| {
        [&kind.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    });
    // Where the system allows neither, the rights that the file does have must still be kept.
    let _ = setxattr(
        &path,
        ACCESS_LIST,
        &Vec::from_iter([2, 0, 0, 0].into_iter().chain(entries)),
        XattrFlags::empty(),
    );
    let _ = chown(&path, None, Some(4243));
    let access = || {
        let (metadata, mut list) = (path.metadata().unwrap(), [0; 64]);
        (metadata.gid(), metadata.mode(), getxattr(&path, ACCESS_LIST, &mut list[..]).ok(), list)
    };
    let before = access();
    folder.solve("--out m.xlsx");
    assert_eq!(access(), before);
}
