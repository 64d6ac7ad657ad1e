//! The made-up workbooks of the tests, and the means to build more.

use std::io::{Cursor, Write};

/// One workbook of made-up values, saved by LibreOffice in each format.
pub const VALUES: [(&str, &[u8]); 3] = [
    ("XLSX", include_bytes!("../../../../fixtures/workbooks/values.xlsx")),
    ("XLS", include_bytes!("../../../../fixtures/workbooks/values.xls")),
    ("ODS", include_bytes!("../../../../fixtures/workbooks/values.ods")),
];

/// Likewise, with number formats in its first sheet, and hidden and merged cells in its second.
pub const TYPED: [(&str, &[u8]); 3] = [
    ("XLSX", include_bytes!("../../../../fixtures/workbooks/typed.xlsx")),
    ("XLS", include_bytes!("../../../../fixtures/workbooks/typed.xls")),
    ("ODS", include_bytes!("../../../../fixtures/workbooks/typed.ods")),
];

pub fn zipped(parts: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in parts {
        zip.start_file(name.as_ref(), stored).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn unzipped(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut parts = Vec::new();
    for index in 0..zip.len() {
        let mut file = zip.by_index(index).unwrap();
        let mut content = Vec::new();
        std::io::copy(&mut file, &mut content).unwrap();
        parts.push((file.name().unwrap().to_string(), content));
    }
    parts
}

pub fn xlsx_with(worksheet: &str) -> Vec<u8> {
    let relation =
        r#"<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></Relationships>"#;
    zipped(&[
        ("xl/workbook.xml", r#"<workbook><sheet name="S" r:id="a"/></workbook>"#),
        ("xl/_rels/workbook.xml.rels", relation),
        ("xl/s.xml", &format!("<worksheet>{worksheet}</worksheet>")),
    ])
}

pub fn ods_with(table: &str) -> Vec<u8> {
    zipped(&[("content.xml", format!(r#"<table name="S">{table}</table>"#))])
}

/// A zipped workbook with its XML parts in UTF-16.
pub fn recoded(workbook: &[u8], unit_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    let mut parts = unzipped(workbook);
    for (name, content) in &mut parts {
        if name.ends_with(".xml") || name.ends_with(".rels") {
            let text = format!("\u{FEFF}{}", String::from_utf8_lossy(content));
            *content = text.encode_utf16().flat_map(unit_bytes).collect();
        }
    }
    zipped(&parts)
}

pub fn compound_file(stream: &str, content: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(stream).unwrap().write_all(content).unwrap();
    file.into_inner().into_inner()
}

pub fn xls_record(record_type: u16, data: &[u8]) -> Vec<u8> {
    [&record_type.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat()
}

/// The record of a number cell in column A.
pub fn xls_number(row: u8, style: u8, value: f64) -> Vec<u8> {
    xls_record(0x203, &[&[row, 0, 0, 0, style, 0][..], &value.to_le_bytes()].concat())
}

/// An Excel 95 workbook of one sheet, with a cell style for each format code.
pub fn excel_95_with(code_page: u16, format_codes: &[&[u8]], sheet_records: &[Vec<u8>]) -> Vec<u8> {
    let begin = |section: u8| xls_record(0x809, &[0, 5, section, 0, 0, 0, 0, 0]);
    let end = xls_record(0x0A, &[]);
    let sheet_entry =
        |start: usize| xls_record(0x85, &[&(start as u32).to_le_bytes()[..], b"\0\0\x01S"].concat());

    let mut stream = [begin(0x05), xls_record(0x42, &code_page.to_le_bytes())].concat();
    for (id, code) in (164..).zip(format_codes) {
        stream.extend(xls_record(0x41E, &[&[id, 0, code.len() as u8][..], code].concat()));
        stream.extend(xls_record(0xE0, &[0, 0, id, 0]));
    }
    let sheet_start = stream.len() + sheet_entry(0).len() + end.len();
    let stream = [stream, sheet_entry(sheet_start), end.clone(), begin(0x10), sheet_records.concat(), end];
    compound_file("Book", &stream.concat())
}
