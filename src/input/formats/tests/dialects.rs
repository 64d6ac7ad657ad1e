//! Text files in every separator, line end and encoding.

use encoding_rs::{GBK, MACINTOSH, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1254};

use super::*;
use crate::base::encoding::decode;

const CELLS: [&str; 20] = [
    "",
    "007",
    "12",
    "7,5",
    "3.25",
    "Smith, Ann",
    "a;b",
    "a; b; c",
    "1,2,3",
    "x|y",
    "tab\there",
    "two\nlines",
    "cr\r\nlf",
    "5\" disk",
    "\"quoted\"",
    "O'Neill",
    "Zoë Müller",
    "Málaga",
    "plain",
    "more words",
];
const FORMULAS: [&str; 8] = ["=1+1", "+31 6", "-", "@home", "'=x", "''-1", "'tis", "_x000D_"];

fn random_table(random: &mut ChaCha8Rng, cells: &[&str]) -> Vec<Vec<String>> {
    let width = 1 + random.random_range(0..6);
    let mut table = vec![(0..width).map(|column| format!("Choice {column}")).collect()];
    for row in 0..=random.random_range(0..6) {
        let rest = (1..width).map(|_| pick(random, cells).to_string());
        table.push([format!("s{row}")].into_iter().chain(rest).collect());
    }
    table
}

fn without_blank_ends(mut table: Vec<Vec<String>>) -> Vec<Vec<String>> {
    for row in &mut table {
        while row.pop_if(|cell| cell.is_empty()).is_some() {}
    }
    table
}

/// As a spreadsheet writes it: quotes only where this separator needs them, or everywhere.
fn saved(table: &[Vec<String>], random: &mut ChaCha8Rng) -> String {
    let separator = pick(random, &[",", ";", "\t"]);
    let end = pick(random, &["\n", "\r\n", "\r"]);
    let quotes_all = random.random_range(0..4) == 0;
    let cell = |cell: &String| {
        let quoted = quotes_all || cell.contains(separator) || cell.contains(['"', '\r', '\n']);
        if quoted { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.clone() }
    };
    let declared = (random.random_range(0..5) == 0).then(|| format!("sep={separator}"));
    let rows = table.iter().map(|row| Vec::from_iter(row.iter().map(cell)).join(separator));
    Vec::from_iter(declared.into_iter().chain(rows)).join(end) + pick(random, &[end, ""])
}

fn encoded(text: &str, random: &mut ChaCha8Rng) -> Vec<u8> {
    let marked = format!("{}{text}", pick(random, &["\u{FEFF}", ""]));
    match random.random_range(0..4) {
        0 => marked.into_bytes(),
        1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        2 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => WINDOWS_1252.encode(text).0.into_owned(),
    }
}

#[test]
fn a_table_survives_every_dialect() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    for _ in 0..20_000 {
        let table = random_table(random, &CELLS);
        let text = saved(&table, random);
        let sheet = first_sheet(encoded(&text, random));
        assert_eq!(rows(&sheet.grid), without_blank_ends(table), "{text:?} read as {}", sheet.format);
        assert!(
            sheet.broken.is_none() && sheet.findings.iter().all(|finding| finding.row.is_none()),
            "{text:?}"
        );
    }
}

#[test]
fn a_table_survives_our_own_exports() {
    let random = &mut ChaCha8Rng::seed_from_u64(2);
    for round in 0..2000 {
        let table = random_table(random, &[&CELLS[..], &FORMULAS].concat());
        let sheet = sheet_of(&table);
        let bytes = if round % 20 == 0 { to_xlsx(&[&sheet]) } else { to_csv(&sheet) };
        assert_eq!(rows(&first_sheet(bytes.unwrap()).grid), without_blank_ends(table));
    }
}

#[test]
fn code_pages_are_guessed_with_a_finding_or_set_without_one() {
    for (encoding, names) in [
        (WINDOWS_1252, "José Núñez/Søren Ångström/François"),
        (WINDOWS_1250, "Łukasz Wiśniewski/Małgorzata Dąbrowska/Paweł Żak"),
        (WINDOWS_1250, "Jiří Dvořák/Tomáš Černý/Kateřina Němcová"),
        (WINDOWS_1251, "Иван Петров/Мария Смирнова/Алексей Кузнецов"),
        (WINDOWS_1254, "Ayşe Yılmaz/Çağla Doğan/İbrahim Şahin"),
        (SHIFT_JIS, "山田 太郎/さとう はなこ/東京大学"),
        (GBK, "清华大学/北京大学/计算机科学与技术"),
        (MACINTOSH, "José García/René Müller/María Pérez"),
    ] {
        let text = format!("A;B;C\n{}\n", names.replace('/', ";"));
        let bytes = encoding.encode(&text).0.into_owned();
        assert_eq!(lines(&bytes)[1], names);
        assert!(first_sheet(&bytes).findings[0].message.contains(encoding.name()));
        assert_eq!(
            decode("in", bytes, Some(encoding.name())).map(|read| (read.text, read.findings)),
            Ok((text, vec![]))
        );
    }
}

#[test]
fn one_stray_byte_does_not_spoil_a_utf8_file() {
    let bytes = ["A,B\nŁódź,Zoë\n".as_bytes(), b"Jos\xE9,x\n"].concat();
    assert_eq!(lines(&bytes), ["A/B", "Łódź/Zoë", "José/x"]);
    assert!(first_sheet(&bytes).findings[0].message.contains("line 3"));
}

#[test]
fn the_separator_is_found_under_titles_and_beside_lists() {
    for (text, last) in [
        ("Choices, spring\n\nName;Wish\nAnn;x\nBo;y", "Bo/y"),
        ("Name;Wishes\nAnn;a,b,c\nBo;d,e,f\nCy;g,h,i", "Cy/g,h,i"),
        ("Name,Topics\nAnn,a;b;c\nBo,d;e;f\nCy,g;h;i", "Cy/g;h;i"),
        ("Name;Mark, first;Mark, second\nAnn;7,5;8,5\nBo;6,5;9,0", "Bo/6,5/9,0"),
        ("Name, Wish\nAnn, \"x, y\"\nBo, z", "Bo/z"),
        ("Name\nSmith, Ann\nJones, Bo", "Jones, Bo"),
        ("Title\nName,Wish,Other\nAnn,x\nBo,y,z,more", "Bo/y/z/more"),
        ("Title;;\n;;\nName;Wish;\nAnn;x;", "Ann/x"),
        ("Name|Wish\nAnn|x", "Ann/x"),
        ("\"sep=;\"\r\nName;Wish\r\na,b;c,d", "a,b/c,d"),
    ] {
        assert_eq!(lines(text).pop().unwrap(), last, "{text:?}");
    }
}

#[test]
fn cells_are_trimmed_and_composed_and_rows_keep_their_numbers() {
    let text = "\n,A,B\n\n, Zoe\u{308}\u{A0},\u{200B}x ,,\n\"Big\" data,5\" disk\n\x1A";
    assert_eq!(lines(text), ["", "/A/B", "", "/Zoë/x", "\"Big\" data/5\" disk"]);
}

#[test]
fn an_unclosed_quote_is_named_and_never_swallows_rows() {
    for rest in ["", "c,z\n", "c,\"z\"\n", "c,\"\"\n", "\"c\",z\n", "c,\"z, too\"\nd,w"] {
        let sheet = first_sheet(format!("A,B\na,x\nb,\"y\n{rest}"));
        assert_eq!(sheet.broken.expect(rest).location(), "in, row 3, column \"B\"");
        assert_eq!(rows(&sheet.grid), [["A", "B"], ["a", "x"]]);
    }
    let closed_by_chance = first_sheet("A,B\na,\"x\nb,y\nc,5\"\n");
    assert_eq!(closed_by_chance.findings[0].location(), "in, row 2, column \"B\"");
}

/// The lines of a `.txt` file, joined by ` | `.
fn txt_lines(text: &str) -> String {
    joined_rows(&read("in.TXT", text.into(), None).unwrap()[0].grid).join(" | ")
}

#[test]
fn a_txt_file_is_split_by_spaces_if_its_lines_are_columns() {
    for (text, expected) in [
        ("p1 1\np2 1\n", "p1/1 | p2/1"),
        ("s1 p1 p2\r\n\r\n s2   p1 \r\ns3", "s1/p1/p2 |  | s2/p1 | s3"),
        ("s1 p1 1\ns1 p2 2", "s1/p1/1 | s1/p2/2"),
        ("Project Max\nRobotics 2\nTides 3", "Project/Max | Robotics/2 | Tides/3"),
        ("\"s1\" \"Topic 1\"\n\"s2\" NA", "s1/Topic 1 | s2/NA"),
        ("ann Tides Dikes\nbo Dikes Tides\ncy Dikes", "ann/Tides/Dikes | bo/Dikes/Tides | cy/Dikes"),
        ("Name      Mark\nZoë Roe    7.5\nBo Doe      10", "Name/Mark | Zoë Roe/7.5 | Bo Doe/10"),
        ("p1  1  3\np2     4\n    2  5", "p1/1/3 | p2//4 | /2/5"),
    ] {
        assert_eq!(txt_lines(text), expected);
    }
    assert_eq!(read("in.txt", "p1 1".into(), None).unwrap()[0].format, "CSV, spaces, UTF-8");
    assert_eq!(lines("p1 1\np2 1"), ["p1 1", "p2 1"]);
    assert_eq!(txt_lines("p1 1;2\np2 1;3"), "p1 1/2 | p2 1/3");
}

#[test]
fn names_and_prose_are_never_split_by_spaces() {
    for text in [
        "Ann Roe\nBo Doe\nCy van Dam",
        "Ann  Roe\nBob  Doe",
        "Ana García López\nLuis López Ruiz\nEva García López\nAna Ruiz García",
        "1 Ann Roe\n2 Bo Doe\n3 Cy Roe",
        "Student 1\nStudent 2",
        "Project 1",
        "Project\nApollo 13\nWindows 95",
        "Student ID\n123 456\n234 567",
        "Ask Porto for 1 more seat.\nThey had 2 in 2025.",
        "Ask Porto.  They had 2.\nCall Lund today.  Then wait.",
    ] {
        assert_eq!(txt_lines(text), text.replace('\n', " | "));
    }
    assert!(read("in.txt", "s1 p1\n\"s2 p2\ns3 p3".into(), None).unwrap()[0].broken.is_some());
}
