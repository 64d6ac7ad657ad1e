//! Names a file that is really something else, and says how to get a table out of it.

use super::refusal::FileRefusal;
use super::workbook::WorkbookArchive;

const USE_SOURCE: &str = "Use the spreadsheet that it was made from, as .xlsx or .csv.";
const COPY: &str = "Copy its table into a spreadsheet program and save that as .xlsx.";
const EXPORT: &str = "Export the table as .xlsx or .csv.";
const RESAVE: &str = "Open it in a spreadsheet program and save it as .xlsx.";
const UNPACK: &str = "Unpack it, and use the files inside.";

pub const WORD: FileRefusal = foreign("a Word document", COPY);
pub const OFFICE: FileRefusal = foreign("an Office document or e-mail", COPY);

const IMAGES: &[&[u8]] = &[b"\x89PNG", b"\xFF\xD8\xFF", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"];
const ARCHIVES: &[&[u8]] = &[b"\x1F\x8B", b"7z\xBC\xAF", b"Rar!\x1A", b"\xFD7zXZ", b"\x28\xB5\x2F\xFD"];
/// The first record of a worksheet of Excel 2 to 4, or of a later one that lacks its container.
const BARE_WORKSHEETS: &[&[u8]] = &[
    b"\x09\0\x04\0",
    b"\x09\x02\x06\0",
    b"\x09\x04\x06\0",
    b"\x09\x08\x06\0",
    b"\x09\x08\x08\0",
    b"\x09\x08\x10\0",
];
const HTML_TAGS: [&str; 8] =
    ["<!doctype html", "<html", "<table", "<head", "<body", "<meta", "<div", "<style"];

const fn foreign(kind: &'static str, remedy: &'static str) -> FileRefusal {
    FileRefusal::Foreign { kind, remedy }
}

/// Judges a file by its first bytes.
pub fn by_signature(bytes: &[u8]) -> Option<FileRefusal> {
    if bytes.starts_with(b"%PDF-") {
        Some(foreign("a PDF", USE_SOURCE))
    } else if is_image(bytes) {
        Some(foreign("an image", USE_SOURCE))
    } else if starts_with_any(bytes, ARCHIVES) {
        Some(foreign("a compressed archive", UNPACK))
    } else if starts_with_any(bytes, BARE_WORKSHEETS) {
        Some(foreign("a worksheet in a format older than Excel 95", RESAVE))
    } else if bytes.starts_with(b"SQLite format 3\0") {
        Some(foreign("a database", "Export the table as .csv."))
    } else if bytes.starts_with(b"{\\rtf") {
        Some(foreign("a rich text (RTF) document", COPY))
    } else {
        None
    }
}

fn starts_with_any(bytes: &[u8], signatures: &[&[u8]]) -> bool {
    signatures.iter().any(|signature| bytes.starts_with(signature))
}

fn is_image(bytes: &[u8]) -> bool {
    let is_webp = bytes.get(8..15) == Some(b"WEBPVP8");
    let is_heif = bytes.first() == Some(&0) && bytes.get(4..8) == Some(b"ftyp");
    is_webp || is_heif || starts_with_any(bytes, IMAGES)
}

/// Judges a text by how it begins.
pub fn by_text(text: &str) -> Option<FileRefusal> {
    let start = text.chars().take(2000).collect::<String>().to_ascii_lowercase();
    let start = start.trim_start();
    let without_spaces: String = start.split_whitespace().collect();

    let is_xml = start.starts_with("<?xml") && !start.contains("<html") || start.starts_with("<workbook");
    let is_html = start.starts_with('<') && HTML_TAGS.iter().any(|tag| start.contains(tag));
    if is_xml {
        Some(foreign("an XML document", RESAVE))
    } else if is_html || start.starts_with("mime-version:") {
        Some(foreign("a web page (HTML)", RESAVE))
    } else if without_spaces.starts_with("{\"") || without_spaces.starts_with("[{\"") {
        Some(foreign("JSON data", EXPORT))
    } else {
        None
    }
}

/// Judges a zip file by the parts that it holds.
pub fn by_parts(archive: &mut WorkbookArchive) -> Option<FileRefusal> {
    let mimetype = archive.start_of("mimetype");
    let is_workbook = ["content.xml", "_rels/.rels", "xl/workbook.xml"].iter().any(|part| archive.has(part));

    if archive.has("xl/workbook.bin") {
        Some(foreign("a binary Excel workbook (.xlsb)", RESAVE))
    } else if archive.has("word/document.xml") {
        Some(WORD)
    } else if archive.has("ppt/presentation.xml") {
        Some(foreign("a PowerPoint presentation", COPY))
    } else if archive.has("Index/Document.iwa") || archive.has("Index.zip") {
        Some(foreign("an Apple Numbers or Pages document", "In Numbers, choose File, Export To, Excel."))
    } else if contains(&archive.start_of("META-INF/manifest.xml"), b"encryption-data") {
        Some(FileRefusal::Password)
    } else if contains(&mimetype, b"opendocument") && !contains(&mimetype, b"spreadsheet") {
        Some(foreign("a LibreOffice text document or presentation", COPY))
    } else if !is_workbook {
        Some(foreign("a zip archive", UNPACK))
    } else {
        None
    }
}

fn contains(part: &[u8], word: &[u8]) -> bool {
    memchr::memmem::find(part, word).is_some()
}
