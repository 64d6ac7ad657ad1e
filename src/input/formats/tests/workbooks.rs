//! The text of workbook cells.

use super::*;

#[test]
fn every_format_gives_the_values_that_a_person_meant() {
    let expected = [
        "",
        "/Made-up applications",
        "",
        "/Student/Faculty/Value/Note",
        "/007/ENG/12/Łódź",
        "/008/ENG/24/Łódź!",
        "/123456789012345/SCI/0.3/two\nlines",
        "/123456789012345000/ICT/2026-03-01 09:30:00/2026-02-28",
        "/-3/-3/TRUE/#DIV/0!",
        "/東京  大学/BUS/09:05:00/25%",
    ];
    for (format, bytes) in VALUES {
        assert_eq!(lines(bytes), expected, "{format}");
        let sheets = read("in.csv", bytes.to_vec(), None).unwrap();
        let listed = Vec::from_iter(sheets.iter().map(|sheet| (&*sheet.name, &*sheet.format, sheet.hidden)));
        assert_eq!(listed, [("in.csv [Students]", format, false), ("in.csv [Lists]", format, true)]);
    }
}

#[test]
fn stored_numbers_neither_gain_nor_lose_digits() {
    for (stored, shown) in [
        ("12.0", "12"),
        ("-0", "0"),
        ("1.2E3", "1200"),
        ("7.0999999999999996", "7.1"),
        ("9007199254740991", "9007199254740991"),
        ("12345678901234567891", "12345678901234567891"),
        ("1.2345678901234499E+17", "123456789012345000"),
    ] {
        assert_eq!(lines(xlsx_with(&format!("<row><c><v>{stored}</v></c></row>"))), [shown]);
        let cell = format!(r#"<table-cell value-type="float" value="{stored}"><p>1E+9</p></table-cell>"#);
        assert_eq!(lines(ods_with(&format!("<table-row>{cell}</table-row>"))), [shown]);
    }
}

#[test]
fn rich_text_is_joined_without_its_reading_hints() {
    let runs = r#"<r><t>R&amp;D </t></r><r><t>caf&#233;_x000A_2</t></r><rPh><t>hint</t></rPh>"#;
    assert_eq!(
        lines(xlsx_with(&format!(r#"<row><c t="inlineStr"><is>{runs}</is></c></row>"#))),
        ["R&D café\n2"]
    );
}

#[test]
fn a_formula_without_a_result_is_a_finding() {
    let in_xlsx = xlsx_with("<row><c><v>1</v></c><c><f>A1</f><v/></c></row>");
    let in_ods =
        ods_with(r#"<table-row><table-cell><p>1</p></table-cell><table-cell formula="=A1"/></table-row>"#);
    for bytes in [in_xlsx, in_ods] {
        assert_eq!(first_sheet(bytes).findings[0].location(), "in, row 1, column \"B\"");
    }
}

#[test]
fn formulas_that_all_hold_a_placeholder_are_a_finding() {
    let findings = |second: &str| {
        let cells = format!(r#"<c r="A1"><f>1+1</f><v>0</v></c><c r="B1"><f>1+1</f><v>{second}</v></c>"#);
        let mut parts = unzipped(&xlsx_with(&cells));
        parts[0].1 = br#"<workbook><sheet name="S" r:id="a"/><calcPr fullCalcOnLoad="1"/></workbook>"#.into();
        first_sheet(zipped(&parts)).findings.len()
    };
    assert_eq!((findings("0"), findings("2")), (1, 0));

    let mut bytes = VALUES[1].1.to_vec();
    let is_formula = |at: &usize| {
        bytes[*at..].starts_with(b"\x06\0") && (23..60).contains(&bytes[at + 2]) && bytes[at + 3] == 0
    };
    let sheet = memchr::memmem::find(&bytes, b"\xFD\0\x0A\0").unwrap();
    let formulas: Vec<usize> = (sheet..bytes.len() - 30).filter(is_formula).collect();
    assert!(first_sheet(&bytes).findings.is_empty());
    for at in formulas {
        bytes[at + 10..][..8].copy_from_slice(b"\x03\0\0\0\0\0\xFF\xFF");
    }
    assert!(first_sheet(&bytes).findings[0].message.contains("no stored result"));
}

#[test]
fn an_xlsx_cell_is_read_once_and_by_its_type() {
    for (cell, expected) in [
        (r#"<c t="inlineStr"><v>1</v><is><t>1</t></is></c>"#, "1"),
        (r#"<c t="inlineStr"><is><t>1.</t></is><v>0</v></c>"#, "1."),
        (r#"<c t="inlineStr"><v>value</v></c>"#, "value"),
        (r#"<c t="n"><v>2</v><is><t>two</t></is></c>"#, "2"),
        (r#"<c><is><t>007</t></is></c>"#, "007"),
        (r#"<c t="str"><f>"0"&amp;7</f><v>07</v></c>"#, "07"),
        (r#"<c t="str"><v>_xD83D__xDE00_ _x005F_x0041_ _x+041_</v></c>"#, "😀 _x0041_ _x+041_"),
        (r#"<c t="b"><v>TRUE</v></c>"#, "TRUE"),
        (r#"<c t="e"><v>#N/A</v></c>"#, "#N/A"),
        (r#"<c t="d"><v>2026-03-01T09:30:00.000Z</v></c>"#, "2026-03-01 09:30:00"),
        (r#"<c t="s"><v/></c><x:c><x:v> 3 </x:v></x:c>"#, "/3"),
    ] {
        assert_eq!(lines(xlsx_with(&format!("<row>{cell}</row>"))), [expected], "{cell}");
    }
}

#[test]
fn a_strict_workbook_may_count_its_days_from_1904() {
    let link = |id, kind| {
        let strict = "http://purl.oclc.org/ooxml/officeDocument/relationships";
        format!(r#"<Relationship Id="{id}" Type="{strict}/{kind}" Target="/xl/{id}.xml"/>"#)
    };
    let workbook = zipped(&[
        (
            "xl/workbook.xml",
            r#"<workbook><workbookPr date1904="true"/><sheet name="S" r:id="a"/></workbook>"#,
        ),
        ("xl/_rels/workbook.xml.rels", &(link("a", "worksheet") + &link("b", "styles"))),
        ("xl/a.xml", "<row><c><v>43889</v></c></row>"),
        ("xl/b.xml", r#"<cellXfs><xf numFmtId="14"/></cellXfs>"#),
    ]);
    assert_eq!(lines(workbook), ["2024-02-29"]);
}

#[test]
fn parts_may_be_in_utf16_whatever_they_declare() {
    for (_, bytes) in VALUES.into_iter().filter(|&(format, _)| format != "XLS") {
        assert_eq!(lines(recoded(bytes, u16::to_le_bytes)), lines(bytes));
        assert_eq!(lines(recoded(bytes, u16::to_be_bytes)), lines(bytes));
    }
    let row = "<table-row><table-cell><p>é</p></table-cell></table-row>";
    let in_utf8 = format!(r#"<?xml version="1.0" encoding="UTF-16"?><table>{row}</table>"#);
    assert_eq!(lines(zipped(&[("content.xml", in_utf8)])), ["é"]);
}

#[test]
fn an_ods_cell_leaves_out_comments_and_reading_hints_and_rounds_its_time() {
    let cells = [
        "<table-cell><annotation><p>note</p></annotation><p>a<s c='2'/>b</p></table-cell>",
        "<table-cell><p><ruby><ruby-base>東京</ruby-base><ruby-text>とうきょう</ruby-text></ruby></p></table-cell>",
        "<table-cell value-type='time' time-value='PT09H04M59.999S'/>",
        "<table-cell value-type='float' value='7'><p>007</p></table-cell>",
    ];
    assert_eq!(
        lines(ods_with(&format!("<table-row>{}</table-row>", cells.concat()))),
        ["a  b/東京/09:05:00/007"]
    );
}
