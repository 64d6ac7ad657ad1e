mod any_bytes;
mod dialects;
mod refusals;
mod workbooks;
mod writing;

use std::io::{Cursor, Write};

use super::*;
use crate::report::{Chart, Sheet, SheetColumn, to_csv, to_xlsx};

/// One workbook of made-up values, saved by LibreOffice in each format.
const WORKBOOKS: [(&str, &[u8]); 3] = [
    ("XLSX", include_bytes!("../../../../fixtures/workbooks/values.xlsx")),
    ("XLS", include_bytes!("../../../../fixtures/workbooks/values.xls")),
    ("ODS", include_bytes!("../../../../fixtures/workbooks/values.ods")),
];

fn first_sheet(bytes: impl AsRef<[u8]>) -> RawSheet {
    read("in", bytes.as_ref().to_vec(), None).unwrap().remove(0)
}

fn rows(grid: &Grid) -> Vec<Vec<String>> {
    (0..grid.len()).map(|row| grid.row(row).map(String::from).collect()).collect()
}

/// The first sheet, a string per row, with `/` between cells.
fn lines(bytes: impl AsRef<[u8]>) -> Vec<String> {
    rows(&first_sheet(bytes).grid).iter().map(|row| row.join("/")).collect()
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    let message = read("in", bytes.as_ref().to_vec(), None).map(drop).expect_err(words).to_string();
    assert!(message.starts_with("in") && message.contains(words), "{message:?} lacks {words:?}");
}

fn sheet_of(table: &[Vec<String>]) -> Sheet {
    let columns = table[0].iter().map(|name| SheetColumn { name: name.clone(), numeric: false }).collect();
    let mut sheet = Sheet { columns, ..Sheet::default() };
    table[1..].iter().for_each(|row| sheet.rows.push_row(row));
    sheet
}

fn zipped(parts: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in parts {
        zip.start_file(name.as_ref(), stored).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn unzipped(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let part = |index| {
        let (mut file, mut content) = (zip.by_index(index).unwrap(), Vec::new());
        std::io::copy(&mut file, &mut content).unwrap();
        (file.name().unwrap().to_string(), content)
    };
    (0..zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(part).collect()
}

fn xlsx_with(worksheet: &str) -> Vec<u8> {
    let relation =
        r#"<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></Relationships>"#;
    zipped(&[
        ("xl/workbook.xml", r#"<workbook><sheet name="S" r:id="a"/></workbook>"#),
        ("xl/_rels/workbook.xml.rels", relation),
        ("xl/s.xml", &format!("<worksheet>{worksheet}</worksheet>")),
    ])
}

fn ods_with(table: &str) -> Vec<u8> {
    zipped(&[("content.xml", format!(r#"<table name="S">{table}</table>"#))])
}
