//! Names a file that is really something else, and says how to get a table out of it.

use super::archive::Archive;
use super::limits::Fault;

const ASK: &str = "Use the spreadsheet that it was made from, as .xlsx or .csv.";
const COPY: &str = "Copy its table into a spreadsheet program and save that as .xlsx.";
const RESAVE: &str = "Open it in a spreadsheet program and save it as .xlsx.";
const UNPACK: &str = "Unpack it, and use the files inside.";

pub const WORD: Fault = foreign("a Word document", COPY);
pub const OFFICE: Fault = foreign("an Office document or e-mail", COPY);

const fn foreign(kind: &'static str, remedy: &'static str) -> Fault {
    Fault::Foreign { kind, remedy }
}

pub fn by_signature(bytes: &[u8]) -> Option<Fault> {
    let any = |signatures: &[&[u8]]| signatures.iter().any(|signature| bytes.starts_with(signature));
    let boxed_image =
        bytes.get(8..15) == Some(b"WEBPVP8") || bytes.first() == Some(&0) && bytes.get(4..8) == Some(b"ftyp");
    Some(if any(&[b"%PDF-"]) {
        foreign("a PDF", ASK)
    } else if boxed_image || any(&[b"\x89PNG", b"\xFF\xD8\xFF", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"]) {
        foreign("an image", ASK)
    } else if any(&[b"\x1F\x8B", b"7z\xBC\xAF", b"Rar!\x1A", b"\xFD7zXZ", b"\x28\xB5\x2F\xFD"]) {
        foreign("a compressed archive", UNPACK)
    } else if any(&[b"SQLite format 3\0"]) {
        foreign("a database", "Export the table as .csv.")
    } else if any(&[b"{\\rtf"]) {
        foreign("a rich text (RTF) document", COPY)
    } else {
        return None;
    })
}

pub fn by_text(text: &str) -> Option<Fault> {
    let start = text.chars().take(2000).collect::<String>().to_ascii_lowercase();
    let start = start.trim_start();
    let html = ["<!doctype html", "<html", "<table", "<head", "<body", "<meta", "<div", "<style"];
    let compact: String = start.split_whitespace().collect();
    if start.starts_with("<?xml") && !start.contains("<html") || start.starts_with("<workbook") {
        Some(foreign("an XML document", RESAVE))
    } else if start.starts_with("mime-version:")
        || start.starts_with('<') && html.iter().any(|tag| start.contains(tag))
    {
        Some(foreign("a web page (HTML)", RESAVE))
    } else if compact.starts_with("{\"") || compact.starts_with("[{\"") {
        Some(foreign("JSON data", "Export the table as .xlsx or .csv."))
    } else {
        None
    }
}

pub fn by_parts(archive: &mut Archive) -> Option<Fault> {
    let contains = |part: &[u8], word: &[u8]| memchr::memmem::find(part, word).is_some();
    let mimetype = archive.start_of("mimetype");
    Some(if archive.has("xl/workbook.bin") {
        foreign("a binary Excel workbook (.xlsb)", RESAVE)
    } else if archive.has("word/document.xml") {
        WORD
    } else if archive.has("ppt/presentation.xml") {
        foreign("a PowerPoint presentation", COPY)
    } else if archive.has("Index/Document.iwa") || archive.has("Index.zip") {
        foreign("an Apple Numbers or Pages document", "In Numbers, choose File, Export To, Excel.")
    } else if contains(&archive.start_of("META-INF/manifest.xml"), b"encryption-data") {
        Fault::Password
    } else if contains(&mimetype, b"opendocument") && !contains(&mimetype, b"spreadsheet") {
        foreign("a LibreOffice text document or presentation", COPY)
    } else if !["content.xml", "_rels/.rels", "xl/workbook.xml"].iter().any(|part| archive.has(part)) {
        foreign("a zip archive", UNPACK)
    } else {
        return None;
    })
}
