//! Files that are foreign, damaged or past a limit.

use super::*;
use crate::input::formats::refusal::FileRefusal;
use crate::input::formats::workbook::xls;

#[test]
fn foreign_files_are_named_for_what_they_are() {
    assert_refused("%PDF-1.7\n", "a PDF");
    assert_refused(b"\x09\x04\x06\0\0\0\x10\0", "older than Excel 95");
    assert_refused(b"\x89PNG\r\n", "an image");
    assert_refused(b"\x1F\x8B\x08", "compressed archive");
    assert_refused("\u{FEFF} <html><table><tr><td>a", "web page");
    assert_refused(Vec::from_iter("\u{FEFF}<TABLE>".encode_utf16().flat_map(u16::to_le_bytes)), "web page");
    assert_refused("<?xml version=\"1.0\"?><Workbook>", "XML");
    assert_refused("[ { \"a\": 1 } ]", "JSON");
    assert_refused(Vec::from_iter((0..=255).cycle().take(2000)), "binary data");
    assert_refused(zipped(&[("students.csv", "a")]), "zip archive");
    assert_refused(zipped(&[("word/document.xml", "")]), "Word document");
    assert_refused(zipped(&[("xl/workbook.bin", "")]), ".xlsb");
    assert_refused(zipped(&[("Index/Document.iwa", "")]), "Numbers");
    assert_refused(zipped(&[("META-INF/manifest.xml", "<manifest:encryption-data>")]), "password");
    assert_refused(compound_file("EncryptedPackage", b"x"), "password");
    assert_refused(compound_file("Workbook", b"\x2F\0\x02\0\x01\0"), "password");
    assert_refused(compound_file("WordDocument", b"x"), "Word document");
}

#[test]
fn empty_and_half_copied_files_are_refused() {
    for empty in ["", "\u{FEFF}", " \r\n", ",,\n,,\n"] {
        assert_refused(empty, "empty");
    }
    for (_, bytes) in VALUES {
        assert_refused(&bytes[..bytes.len() / 2], "damaged");
    }
}

#[test]
fn text_files_are_read_up_to_each_limit_and_no_further() {
    let columns = |count| vec!["a"; count].join(",");
    assert_eq!(first_sheet(columns(20_000)).grid.width(0), 20_000);
    assert_refused(columns(20_001), "row 1: this row has more columns");
    let cell = |length| format!("A,B\na,{}", "é".repeat(length));
    assert_eq!(first_sheet(cell(32_767)).grid.cell(1, 1).chars().count(), 32_767);
    assert_refused(cell(32_768), "row 2, column \"B\": this cell is longer");
    let too_large = read("in", vec![0; MAX_FILE_BYTES as usize + 1], None);
    assert!(too_large.unwrap_err().to_string().contains("512 MB"));
}

#[test]
fn a_small_workbook_cannot_claim_a_huge_range() {
    let number = |address| format!(r#"<c r="{address}"><v>1</v></c>"#);
    assert_refused(
        xlsx_with(&(number("A1") + &number("XFD1048576"))),
        "row 1048576 and across to column XFD",
    );
    assert_refused(xlsx_with(&number("A99999999999")), "more rows");
    assert_refused(xlsx_with(&number("ZZZZ1")), "more columns");
    let merged =
        [number("A1"), number("ZZ1"), number("A1000000"), r#"<mergeCell ref="A1:ZY999999"/>"#.into()];
    assert_refused(xlsx_with(&merged.concat()), "100,000,000 cells");
    let repeated = |rows: usize, columns: usize, text| {
        let cell = format!(r#"<table-cell number-columns-repeated="{columns}"><p>{text}</p></table-cell>"#);
        format!(r#"<table-row number-rows-repeated="{rows}">{cell}</table-row>"#)
    };
    assert_refused(ods_with(&repeated(1_000_000, 16_000, "x")), "100,000,000 cells");
    assert_refused(ods_with(&repeated(usize::MAX, 1, "x")), "more rows");

    // A range that holds nothing is ordinary: formatting a whole column makes one.
    assert_eq!(lines(ods_with(&(repeated(1, 2, "x") + &repeated(1_048_575, 16_384, "")))), ["x/x"]);
    let formatted = format!(r#"<dimension ref="A1:XFD1048576"/>{}<c r="XFD1048576" s="1"/>"#, number("A1"));
    assert_eq!(lines(xlsx_with(&formatted)), ["1"]);
}

#[test]
fn a_workbook_that_unpacks_too_far_is_refused_unread() {
    let mut bytes = ods_with("");
    let directory = memchr::memmem::find(&bytes, b"PK\x01\x02").unwrap();
    bytes[directory + 24..][..4].copy_from_slice(&(2_u32 << 30).to_le_bytes());
    assert_refused(bytes, "1 GB");
}

#[test]
fn an_xls_whose_counts_overrun_their_records_is_damaged() {
    let bytes = VALUES[1].1;
    let find = |start: &[u8]| memchr::memmem::find(bytes, start).unwrap();
    let merge_count = find(b"\xE5\0\x1A\0\x03\0") + 4;
    let string_index = find(b"\xFD\0\x0A\0") + 10;
    for at in [merge_count, string_index] {
        let mut damaged = bytes.to_vec();
        damaged[at] = 200;
        assert!(matches!(xls::read(&damaged), Err(FileRefusal::Damaged)));
    }
}

#[test]
fn a_tag_without_end_is_refused_in_either_encoding() {
    let workbook = xlsx_with(&format!("<row><c><v>{}</v></c></row>", "1".repeat(5 << 20)));
    assert_refused(recoded(&workbook, u16::to_le_bytes), "damaged");
    assert_refused(workbook, "damaged");
}
