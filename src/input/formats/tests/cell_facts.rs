//! What a workbook tells of its cells besides their text.

use super::*;

fn second_sheet(bytes: &[u8]) -> RawSheet {
    read("in", bytes.to_vec(), None).unwrap().remove(1)
}

#[test]
fn only_number_cells_have_a_number() {
    for (format, bytes) in TYPED {
        let sheet = second_sheet(bytes);
        assert_eq!(joined_rows(&sheet.grid)[7], "85%/P07/57.125/57.125/2024-02-29/TRUE", "{format}");
        let numbers = Vec::from_iter((0..7).map(|column| sheet.facts.number(7, column)));
        assert_eq!(numbers, [Some(0.85), Some(7.0), Some(57.125), None, None, None, None], "{format}");
        assert_eq!(sheet.facts.number(usize::MAX, usize::MAX), None);
    }
    assert_eq!(first_sheet("1,2").facts.number(0, 0), None);
}

#[test]
fn a_merged_cell_has_the_value_of_the_first_and_names_it() {
    for (format, bytes) in TYPED {
        let RawSheet { grid, facts, .. } = second_sheet(bytes);
        assert_eq!(joined_rows(&grid)[..4], ["Places", "Project/Max/Note", "Robotics/2", "Dikes/2"]);
        assert_eq!(facts.number(3, 1), Some(2.0), "{format}");
        assert_eq!(facts.merged_from(3, 1), Some((2, 1)), "{format}");
        assert_eq!(facts.merged_from(0, 2), Some((0, 0)), "{format}");
        for (row, column) in [(0, 0), (0, 3), (1, 1), (2, 1), (3, 0), (3, 2), (4, 1)] {
            assert_eq!(facts.merged_from(row, column), None, "{format}");
        }
    }
}

#[test]
fn hidden_rows_and_columns_are_read_and_listed_if_they_hold_something() {
    for (format, bytes) in TYPED {
        let RawSheet { grid, facts, .. } = second_sheet(bytes);
        assert_eq!(joined_rows(&grid)[4..7], ["Tides/1", "", "Dunes/3"], "{format}");
        assert_eq!(facts.hidden_rows(), [4, 6], "{format}");
        assert_eq!(facts.hidden_columns(), [2], "{format}");
    }
}

#[test]
fn a_row_is_hidden_by_a_filter_or_by_having_no_height() {
    let xlsx_rows = ["ht='0' customHeight='0'", "ht='0' customHeight='1'", "hidden='true'", "hidden='0'"]
        .map(|attributes| format!("<row {attributes}><c><v>1</v></c></row>"));

    let ods_rows = ["", "style-name='shut'", "visibility='filter'", "visibility='visible'"]
        .map(|attributes| format!("<table-row {attributes}><table-cell><p>1</p></table-cell></table-row>"));
    let shut = "<style name='shut'><table-row-properties row-height='0cm'/></style>";

    let mut xls_records = Vec::new();
    for (row, height, flags) in [(0, 0, 0), (1, 0, 0x40), (2, 255, 0x20), (3, 255, 0x40)] {
        xls_records.push(xls_record(0x208, &[row, 0, 0, 0, 1, 0, height, 0, 0, 0, 0, 0, flags, 1, 0, 0]));
        xls_records.push(xls_number(row, 0, 1.0));
    }

    for workbook in [
        xlsx_with(&xlsx_rows.concat()),
        ods_with(&format!("{shut}{}", ods_rows.concat())),
        excel_95_with(1252, &[], &xls_records),
    ] {
        assert_eq!(first_sheet(workbook).facts.hidden_rows(), [1, 2]);
    }
}

#[test]
fn hidden_runs_may_overlap_and_reach_far_past_the_cells() {
    let columns = format!("<col min='2' max='{}' hidden='1'/><col min='1' max='3' width='0'/>", usize::MAX);
    let sheet = first_sheet(xlsx_with(&format!("{columns}<c r='A1'><v>1</v></c><c r='C1'><v>1</v></c>")));
    assert_eq!(sheet.facts.hidden_columns(), [0, 2]);
}

#[test]
fn a_lone_column_that_is_split_keeps_its_hidden_rows() {
    let row = |hidden, text| format!("<row hidden='{hidden}'><c t='str'><v>{text}</v></c></row>");
    let sheet = split_lone_column(first_sheet(xlsx_with(&(row(0, "A;B") + &row(1, "a;b")))));
    assert_eq!(joined_rows(&sheet.grid), ["A/B", "a/b"]);
    assert_eq!(sheet.facts.hidden_rows(), [1]);
}
