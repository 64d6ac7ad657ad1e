//! The text that a number format gives a number.

use super::*;
use crate::input::formats::workbook::number::{DateSystem, NumberFormat};

#[track_caller]
fn assert_shown(cases: &[(&str, f64, &str)]) {
    for &(code, value, expected) in cases {
        assert_eq!(NumberFormat::from_code(code).show(value, DateSystem::From1900).text, expected, "{code}");
    }
}

#[test]
fn an_id_is_what_the_sheet_shows() {
    assert_shown(&[
        ("00000", 42.0, "00042"),
        ("000", 12_345.0, "12345"),
        ("#000_)", 7.0, "007"),
        ("\"P\"00", 7.0, "P07"),
        ("\\P0", 0.0, "P0"),
        ("S0000", 7.0, "S0007"),
        ("\"Topic \"General", 7.0, "Topic 7"),
        ("[Blue][$-409]\"a;b\"0;@", 7.0, "a;b7"),
        ("000-0000", 123_457.0, "012-3457"),
        ("0000\\ 000", 4711.0, "0004 711"),
        ("000\\.000\\-00", 1234.0, "000.012-34"),
        ("0\"A\"", 7.0, "7A"),
        ("000\"/26\"", 7.0, "007/26"),
        ("[<=9999999]###-####;(###) ###-####", 5_550_100.0, "555-0100"),
        ("[<=9999999]###-####;(###) ###-####", 2_025_550_100.0, "(202) 555-0100"),
        ("\"Yes\";;\"No\"", 0.0, "No"),
        ("[=1]\"F\";[=2]\"M\";General", 2.0, "M"),
        ("[=1]\"F\";[=2]\"M\";General", 3.0, "3"),
    ]);
    let long = NumberFormat::from_code("\"P\"0").show_stored("12345678901234567891", DateSystem::From1900);
    assert_eq!(long.unwrap().text, "P12345678901234567891");
}

#[test]
fn a_quantity_is_its_plain_number() {
    assert_shown(&[
        ("General", 45_351.0, "45351"),
        ("Standard", 45_351.0, "45351"),
        ("G/標準", 3.0, "3"),
        ("BOOLEAN", 1.0, "1"),
        ("@", 7.0, "7"),
        ("0", 7.25, "7.25"),
        ("0.00", 7.0, "7"),
        ("00.0", 7.0, "7"),
        ("#,##0", 1_234_567.0, "1234567"),
        ("#\\ ##0", 1234.0, "1234"),
        ("[Red]#,##0.00", 1234.5, "1234.5"),
        ("0 \"days\"", 3.0, "3"),
        ("00 \"ECTS\"", 3.0, "3"),
        ("0\"th\"", 4.0, "4"),
        ("0\\.", 2.0, "2"),
        ("0\"%\"", 85.0, "85"),
        ("\"€\"\\ 0", 5.0, "5"),
        ("\"CHF \"0", 5.0, "5"),
        ("[$kr-414]0", 5.0, "5"),
        ("+0;-0", 5.0, "5"),
        ("0;(0)", -5.0, "-5"),
        ("0;;\"none\"", 0.0, "0"),
        ("[=0]\"none\";0", 0.0, "0"),
        ("_(* #,##0_);_(* (#,##0);_(* \"-\"_);_(@_)", 0.0, "0"),
        (";;;", 5.0, "5"),
        ("0E+00", 1200.0, "1200"),
        ("# ?/?", 2.0, "2"),
        ("\"P\"00", 7.5, "7.5"),
        ("\"P\"00", -7.0, "-7"),
    ]);
}

#[test]
fn a_percentage_keeps_its_sign_and_all_its_digits() {
    assert_shown(&[
        ("0%", 0.85, "85%"),
        ("0%", 0.856_25, "85.625%"),
        ("0.00\\ %", 0.07, "7%"),
        ("0%;[Red]-0%", -0.58, "-58%"),
    ]);
}

#[test]
fn dates_and_times_have_one_spelling() {
    assert_shown(&[
        ("dd/mm/yyyy", 45_351.0, "2024-02-29"),
        ("[$-409]d\\-mmm;@", 59.0, "1900-02-28"),
        ("yyyy-mm-dd hh:mm", 45_351.999_999_9, "2024-03-01"),
        ("yyyy-mm-dd 00:00", 45_351.0, "2024-02-29"),
        ("[$-411]ggge\"年\"", 45_351.0, "2024-02-29"),
        ("h:m:s.0", 0.5, "12:00:00"),
        ("[h]:mm", 1.5, "36:00:00"),
    ]);
    assert_eq!(NumberFormat::from_code("d-m-y").show(43_889.0, DateSystem::From1904).text, "2024-02-29");
}

#[test]
fn any_code_shows_any_number() {
    let pieces = Vec::from_iter("0 # ? ; \" \\ [ ] _ * % . - P é d General [<5] [$-1] @".split(' '));
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    for _ in 0..20_000 {
        let code: String = (0..random.random_range(0..8)).map(|_| pick(random, &pieces)).collect();
        let value = pick(random, &[0.0, 7.0, -7.0, 0.5, 2_958_465.999_999_9, 1e308, f64::NAN, f64::INFINITY]);
        assert!(!NumberFormat::from_code(&code).show(value, DateSystem::From1904).text.is_empty(), "{code}");
    }
}

/// Each row of the sheet has a format's code, a number in that format, and the text that is expected.
#[test]
fn every_file_format_applies_number_formats_alike() {
    for (format, bytes) in TYPED {
        let rows = rows(&first_sheet(bytes).grid);
        assert!(rows.len() > 20);
        for row in rows {
            assert_eq!(row[1], row[2], "{} in {format}", row[0]);
        }
    }
}

#[test]
fn excel_95_has_its_formats_in_its_code_page() {
    let codes: [&[u8]; 5] = [b"000", b"\"\xCF\"00", b"000\\-0000", b"0%", b"Standard"];
    let cells = Vec::from_iter((0..5).map(|row| xls_number(row, row, 7.0)));
    assert_eq!(lines(excel_95_with(1251, &codes, &cells)), ["007", "П07", "000-0007", "700%", "7"]);
    assert_eq!(lines(excel_95_with(0x8001, &codes, &cells))[1], "Ï07");
}

#[test]
fn an_ods_cell_takes_its_format_from_its_own_style_its_row_or_its_column() {
    let styles = r#"
        <number-style name="n"><text>P</text><number min-integer-digits="2"/></number-style>
        <style name="named" family="table-cell" data-style-name="n"/>
        <style name="child" family="table-cell" parent-style-name="named"/>
        <style name="circle" family="table-cell" parent-style-name="circle"/>"#;
    let cell = |style| format!(r#"<table-cell {style} value-type="float" value="7"/>"#);
    let cells = [cell(""), cell(""), cell("style-name='child'"), cell("style-name='circle'")].concat();
    let content = format!(
        r#"<table><table-column/><table-column default-cell-style-name="named" number-columns-repeated="9"/>
        <table-row>{cells}</table-row><table-row default-cell-style-name="child">{cells}</table-row></table>"#
    );
    let workbook = zipped(&[("styles.xml", styles), ("content.xml", &content)]);
    assert_eq!(lines(workbook), ["7/P07/P07/7", "P07/P07/P07/7"]);
}
