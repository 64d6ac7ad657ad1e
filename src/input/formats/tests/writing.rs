//! What our own exports hold, and that they read back.

use super::*;

fn sheet(title: &str, rows: &[[&str; 2]]) -> Sheet {
    let columns =
        [("Name", false), ("Count", true)].map(|(name, numeric)| SheetColumn { name: name.into(), numeric });
    let mut sheet = Sheet { title: title.into(), columns: columns.into(), ..Sheet::default() };
    for row in rows {
        sheet.rows.push_row(row);
    }
    sheet
}

fn part(workbook: &[u8], name: &str) -> String {
    String::from_utf8(unzipped(workbook).into_iter().find(|part| part.0 == name).expect(name).1).unwrap()
}

#[test]
fn csv_escapes_what_a_spreadsheet_would_run_but_not_numbers() {
    let rows = [["=A1", "-1.5"], ["-2", "-1+1"], ["@a,b", "+x"], ["\t=1", "-inf"], ["Zoë", ""]];
    let text = String::from_utf8(to_csv(&sheet("", &rows)).unwrap()).unwrap();
    assert_eq!(
        text,
        "\u{FEFF}Name,Count\r\n'=A1,-1.5\r\n'-2,'-1+1\r\n\"'@a,b\",'+x\r\n\"'\t=1\",'-inf\r\nZoë,\r\n"
    );
}

#[test]
fn a_workbook_has_strings_a_frozen_header_filters_widths_and_its_chart() {
    let chart = Some(Chart { title: "Ranks".into(), rows: 0..2 });
    let summary = Sheet { chart, ..sheet("Summary", &[["=1+1", "3"], ["007", "4"]]) };
    let bytes = to_xlsx(&[&summary]).unwrap();
    let xml = part(&bytes, "xl/worksheets/sheet1.xml");
    for wanted in
        [r#"state="frozen""#, r#"<autoFilter ref="A1:B3""#, "customWidth", r#"<c r="B2" s="2"><v>3</v>"#]
    {
        assert!(xml.contains(wanted), "{wanted}");
    }
    assert!(!xml.contains("<f>") && part(&bytes, "xl/charts/chart1.xml").contains("Summary!$B$2:$B$3"));
    assert_eq!(lines(&bytes), ["Name/Count", "=1+1/3", "007/4"]);
    assert_eq!(bytes, to_xlsx(&[&summary]).unwrap());
}

#[test]
fn any_title_becomes_a_sheet_name_that_excel_takes() {
    let long = "é".repeat(40);
    let sheets = ["a/b", "A:B", "'", "History", &long, &long].map(|title| sheet(title, &[]));
    let read_back = read("in", to_xlsx(&sheets.each_ref()).unwrap(), None).unwrap();
    let expected = ["a b", "A B (2)", "Sheet", "History (2)", &long[..62], &format!("{} (2)", &long[..54])];
    assert!(read_back.iter().map(|sheet| sheet.name.clone()).eq(expected.map(|name| format!("in [{name}]"))));
}

#[test]
fn a_table_too_large_for_excel_points_to_csv() {
    let mut long = sheet("Students", &[]);
    long.rows.end_rows_until(1_048_576);
    assert!(to_xlsx(&[&long]).unwrap_err().to_string().contains(".csv"));
}
