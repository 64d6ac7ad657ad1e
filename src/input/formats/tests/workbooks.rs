use super::*;
use crate::input::formats::number::Style;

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
        "/東京  大学/BUS/09:05:00/0.25",
    ];
    for (format, bytes) in WORKBOOKS {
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
fn a_format_code_tells_dates_and_padding_from_plain_numbers() {
    for (code, value, shown) in [
        ("dd/mm/yyyy", 45_351.0, "2024-02-29"),
        ("[$-409]d\\-mmm;@", 59.0, "1900-02-28"),
        ("yyyy-mm-dd hh:mm", 45_351.999_999_9, "2024-03-01"),
        ("[h]:mm", 1.5, "36:00:00"),
        ("00000", 42.0, "00042"),
        ("0 \"days\"", 3.0, "3"),
        ("[Red]#,##0.00", 1234.5, "1234.5"),
        ("General", 45_351.0, "45351"),
    ] {
        assert_eq!(Style::from_code(code).show(value, false), shown, "{code}");
    }
    assert_eq!(Style::Date.show(43_889.0, true), "2024-02-29");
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

    let mut bytes = WORKBOOKS[1].1.to_vec();
    let is_formula = |at: &usize| {
        bytes[*at..].starts_with(b"\x06\0") && (23..60).contains(&bytes[at + 2]) && bytes[at + 3] == 0
    };
    let sheet = memchr::memmem::find(&bytes, b"\xFD\0\x0A\0").unwrap();
    let formulas: Vec<usize> = (sheet..bytes.len() - 30).filter(is_formula).collect();
    assert!(first_sheet(&bytes).findings.is_empty());
    formulas.iter().for_each(|at| bytes[at + 10..][..8].copy_from_slice(b"\x03\0\0\0\0\0\xFF\xFF"));
    assert!(first_sheet(&bytes).findings[0].message.contains("no stored result"));
}
