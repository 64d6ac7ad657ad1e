//! Paths to tables: which files are opened, and what is known about those that hold none.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::corrections::{CorrectionOutcome, correct};
use super::data::SourceFile;
use super::formats::{self, MAX_FILE_BYTES, RawSheet};
use super::headers::{GivenRoles, for_table};
use super::progress::checkpoint;
use super::sheet::{HeaderRow, Table, blocks, find_header, top_rows, transposed};
use super::vocabulary::{among, any_among};
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::text::{checksum, compact, words};
use crate::settings::{HeaderPosition, Reading};

pub struct InputFile {
    pub source: SourceFile,
    pub name: String,
    /// Given by name, and not just found in a folder.
    pub is_named: bool,
    /// Why it cannot be read.
    pub fault: Option<Finding>,
}

impl InputFile {
    /// Whether it needs no finding if it holds no table.
    pub fn may_be_notes(&self) -> bool {
        let is_called_notes = any_among(&words(&self.name), "notes note readme todo");
        !self.is_named && (is_called_notes || extension(&self.source.path) == "txt")
    }
}

/// The files of one input, and the tables in them.
#[derive(Default)]
pub struct OpenedFiles {
    pub files: Vec<InputFile>,
    /// With the user's corrections.
    pub tables: Vec<Rc<Table>>,
    pub uncorrected: Vec<Rc<Table>>,
    pub corrections: CorrectionOutcome,
    /// The names of files of other types, such as PDFs, which may explain a missing table.
    pub unopened: Vec<String>,
    pub given: GivenRoles,
}

pub fn open(paths: &[PathBuf], reading: &Reading, control: &Control) -> Result<OpenedFiles> {
    let mut opened = OpenedFiles::default();
    for folder in paths.iter().filter(|path| path.is_dir()) {
        let files = files_in(folder).map_err(|error| cannot_open(folder, &error))?;
        let others = files.iter().filter(|file| !is_table_file(file) && !is_clutter(file));
        opened.unopened.extend(others.map(|file| file_name(file)));
    }

    let mut listed = listed(paths);
    listed.retain(|(path, _)| reading.left_out.is_empty() || !reading.left_out.contains(&canonical(path)));
    let names: Vec<String> = listed.iter().map(|(path, _)| file_name(path)).collect();
    let mut sheets = Vec::new();
    for (index, (path, is_named)) in listed.iter().enumerate() {
        checkpoint(control, "reading files", index, listed.len())?;
        let is_unique = names.iter().filter(|name| **name == names[index]).count() == 1;
        let name = if is_unique { names[index].clone() } else { path.display().to_string() };
        let source = SourceFile { path: canonical(path), sha256: String::new() };
        let mut file = InputFile { source, name, is_named: *is_named, fault: None };
        match read_sheets(path, &file.name, reading) {
            Ok((read, sha256)) => {
                file.source.sha256 = sha256;
                sheets.extend(read.into_iter().map(|sheet| (index, sheet)));
            }
            Err(Error::Input(finding)) => file.fault = Some(*finding),
            Err(other) => return Err(other),
        }
        opened.files.push(file);
    }

    for (_, sheet) in &mut sheets {
        if for_table(&reading.header_rows, &sheet.name)
            .is_some_and(|(_, &position)| position == HeaderPosition::Left)
        {
            *sheet = transposed(sheet)?;
        }
    }
    opened.given =
        GivenRoles::new(reading, |text| sheets.iter().any(|(_, sheet)| has_near_top(sheet, text)))?;
    opened.uncorrected = tables(sheets, &opened.given, reading);
    opened.tables = opened.uncorrected.clone();
    opened.corrections = correct(&mut opened.tables, &reading.corrections);
    Ok(opened)
}

/// The files that `open` would read. It reads none, so it is cheap enough to poll.
pub fn candidates(paths: &[PathBuf]) -> Vec<PathBuf> {
    listed(paths).into_iter().map(|(path, _)| path).collect()
}

fn has_near_top(sheet: &RawSheet, text: &str) -> bool {
    let wanted = compact(text);
    top_rows(&sheet.grid).any(|row| sheet.grid.row(row).any(|cell| compact(cell) == wanted))
}

/// `sheets` have the position of their file.
fn tables(sheets: Vec<(usize, RawSheet)>, given: &GivenRoles, reading: &Reading) -> Vec<Rc<Table>> {
    let all: Vec<&RawSheet> = sheets.iter().map(|(_, sheet)| sheet).collect();
    let header = |sheet: &&RawSheet| match for_table(&reading.header_rows, &sheet.name) {
        Some((_, HeaderPosition::Row(row))) => HeaderRow::At(row - 1),
        Some((_, HeaderPosition::None)) => HeaderRow::Absent,
        Some((_, HeaderPosition::Left)) | None => find_header(sheet, &all, given),
    };
    let headers: Vec<HeaderRow> = all.iter().map(header).collect();
    sheets
        .into_iter()
        .zip(headers)
        .map(|((file, sheet), header)| Rc::new(Table::new(sheet, file, header)))
        .collect()
}

/// The sheets of one file, and its checksum.
fn read_sheets(path: &Path, name: &str, reading: &Reading) -> Result<(Vec<RawSheet>, String)> {
    let bytes = read_bytes(path).map_err(|error| cannot_open(path, &error))?;
    let Some(bytes) = bytes else {
        let message = format!(
            "the file is larger than the limit of {} MB. Copy just the table into a new file, and use that.",
            MAX_FILE_BYTES >> 20
        );
        return Err(Finding::in_file(name, message).into());
    };
    let sha256 = checksum(&bytes, 32);
    let sheets = formats::read(name, bytes, reading.encoding.as_deref())?;
    Ok((sheets.into_iter().map(formats::split_lone_column).flat_map(blocks::split).collect(), sha256))
}

/// `None` if the file is past the limit.
fn read_bytes(path: &Path) -> std::io::Result<Option<Vec<u8>>> {
    let file = std::fs::File::open(path)?;
    let size = file.metadata()?.len();
    if size > MAX_FILE_BYTES {
        return Ok(None);
    }
    // A pipe has no size to check beforehand.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(Some(bytes).filter(|bytes| bytes.len() as u64 <= MAX_FILE_BYTES))
}

fn cannot_open(path: &Path, error: &std::io::Error) -> Finding {
    let message = match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file or folder. Check the name.".into(),
        std::io::ErrorKind::PermissionDenied => {
            "it cannot be opened: permission denied. Close it in other programs, and check who may read it."
                .into()
        }
        _ => format!("it cannot be opened: {error}."),
    };
    Finding::in_file(&path.display().to_string(), message)
}

/// Each file once, and whether it was given by name.
fn listed(paths: &[PathBuf]) -> Vec<(PathBuf, bool)> {
    let mut files: Vec<(PathBuf, bool)> = Vec::new();
    for path in paths {
        if path.is_dir() {
            let tables = files_in(path).unwrap_or_default().into_iter().filter(|file| is_table_file(file));
            files.extend(tables.map(|file| (file, false)));
        } else if paths.len() == 1 || !is_clutter(path) {
            files.push((path.clone(), true));
        }
    }
    // They are sorted so that the order of the arguments never counts.
    files.sort_by_cached_key(|(path, is_named)| (canonical(path), !is_named));
    files.dedup_by_key(|(path, _)| canonical(path));
    files
}

/// A folder's files, without hidden ones and lock files.
fn files_in(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder)?.flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> =
        entries.filter(|path| !file_name(path).starts_with(['.', '~']) && path.is_file()).collect();
    files.sort();
    Ok(files)
}

fn is_table_file(path: &Path) -> bool {
    among(&extension(path), "csv tsv tab txt xlsx xlsm xls ods")
}

/// What a shell's `*` brings along.
fn is_clutter(path: &Path) -> bool {
    path.exists() && (file_name(path).starts_with("~$") || among(&extension(path), "toml md"))
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
