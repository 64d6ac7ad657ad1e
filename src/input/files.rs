//! Paths to tables: which files are opened, and what is known about those that hold none.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::cells::values::{among, any_among};
use super::detect::kinds::{Kind, classify};
use super::detect::overrides::Overrides;
use super::formats::{self, MAX_FILE_BYTES, RawSheet};
use super::sheet::blocks;
use super::sheet::header_row::top_rows;
use super::sheet::table::Table;
use super::{SourceFile, TableNote, checkpoint};
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::text::{checksum, compact, words};
use crate::settings::Reading;

const MOST_BYTES: u64 = 256 << 20;

pub struct File {
    pub source: SourceFile,
    pub name: String,
    /// Given by name, and not just found in a folder.
    pub is_named: bool,
    /// Why it cannot be read.
    pub fault: Option<Finding>,
}

impl File {
    /// Whether it needs no finding if it holds no table.
    pub fn may_be_notes(&self) -> bool {
        let is_called_notes = any_among(&words(&self.name), "notes note readme todo");
        !self.is_named && (is_called_notes || extension(&self.source.path) == "txt")
    }
}

#[derive(Default)]
pub struct OpenedFiles {
    pub files: Vec<File>,
    pub tables: Vec<Table>,
    /// Files of other types, such as PDFs, which may explain a missing table.
    pub unopened: Vec<String>,
    pub findings: Vec<Finding>,
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn is_table_file(path: &Path) -> bool {
    among(&extension(path), "csv tsv tab txt xlsx xlsm xls ods")
}

/// A folder's files, without hidden ones and lock files.
fn files_in(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder)?.flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> =
        entries.filter(|path| !file_name(path).starts_with(['.', '~']) && path.is_file()).collect();
    files.sort();
    Ok(files)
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
    // Sorted, so that the order of the arguments never counts.
    files.sort_by_cached_key(|(path, is_named)| (canonical(path), !is_named));
    files.dedup_by_key(|(path, _)| canonical(path));
    files
}

/// What a shell's `*` brings along.
fn is_clutter(path: &Path) -> bool {
    path.exists() && (file_name(path).starts_with("~$") || among(&extension(path), "toml md"))
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// The files that `load` would open. It reads no file, so it is cheap enough to poll.
pub fn candidates(paths: &[PathBuf]) -> Vec<PathBuf> {
    listed(paths).into_iter().map(|(path, _)| path).collect()
}

fn cannot_open(name: &str, error: &std::io::Error) -> Finding {
    let message = match error.kind() {
        std::io::ErrorKind::NotFound => "there is no such file or folder. Check the name.".into(),
        std::io::ErrorKind::PermissionDenied => {
            "it cannot be opened: permission denied. Close it in other programs, and check who may read it."
                .into()
        }
        _ => format!("it cannot be opened: {error}."),
    };
    Finding::in_file(name, message)
}

/// Whether a text file starts as a table of agreements. With a row per programme, that of a million students
/// is over `MOST_BYTES`.
fn lists_agreements(name: &str, start: &[u8], reading: &Reading) -> bool {
    let sheets = formats::read(name, start.to_vec(), reading.encoding.as_deref()).unwrap_or_default();
    sheets
        .into_iter()
        .any(|sheet| classify(&mut Table::new(sheet, 0, &Overrides::default())) == Kind::Agreements)
}

/// The sheets of one file, and its checksum.
pub fn read_file(path: &Path, name: &str, reading: &Reading) -> Result<(Vec<RawSheet>, String)> {
    let unopened = |error| cannot_open(&path.display().to_string(), &error);
    let mut file = std::fs::File::open(path).map_err(unopened)?;
    let size = file.metadata().map_err(unopened)?.len();
    let mut bytes = Vec::new();
    file.by_ref().take(64 << 10).read_to_end(&mut bytes).map_err(unopened)?;
    let is_exempt = size > MOST_BYTES && lists_agreements(name, &bytes, reading);
    let limit = if is_exempt { MAX_FILE_BYTES } else { MOST_BYTES };
    if size <= limit {
        bytes.reserve_exact((size as usize + 1).saturating_sub(bytes.len()));
        // A pipe has no size to check beforehand.
        file.take(limit).read_to_end(&mut bytes).map_err(unopened)?;
    }
    if size.max(bytes.len() as u64) > limit {
        let message = format!(
            "the file is larger than the limit of {} MB. Copy just the table into a new file, and use that.",
            limit >> 20
        );
        return Err(Finding::in_file(name, message).into());
    }
    let sha256 = checksum(&bytes, 32);
    let sheets = formats::read(name, bytes, reading.encoding.as_deref())?;
    Ok((sheets.into_iter().map(formats::split_lone_column).flat_map(blocks::split).collect(), sha256))
}

impl OpenedFiles {
    pub fn fill(&mut self, paths: &[PathBuf], reading: &Reading, control: &Control) -> Result<()> {
        for folder in paths.iter().filter(|path| path.is_dir()) {
            let files =
                files_in(folder).map_err(|error| cannot_open(&folder.display().to_string(), &error))?;
            let others = files.iter().filter(|file| !is_table_file(file) && !is_clutter(file));
            self.unopened.extend(others.map(|file| file_name(file)));
        }
        let listed = listed(paths);
        let names: Vec<String> = listed.iter().map(|(path, _)| file_name(path)).collect();
        let mut sheets = Vec::new();
        for (index, (path, is_named)) in listed.iter().enumerate() {
            checkpoint(control, "reading files", index, listed.len())?;
            let is_unique = names.iter().filter(|name| **name == names[index]).count() == 1;
            let name = if is_unique { names[index].clone() } else { path.display().to_string() };
            let source = SourceFile { path: canonical(path), sha256: String::new() };
            let mut file = File { source, name, is_named: *is_named, fault: None };
            match read_file(path, &file.name, reading) {
                Ok((read, sha256)) => {
                    file.source.sha256 = sha256;
                    sheets.extend(read.into_iter().map(|sheet| (index, sheet)));
                }
                Err(Error::Input(finding) | Error::Unclear(finding, _)) => file.fault = Some(*finding),
                Err(other) => return Err(other),
            }
            self.files.push(file);
        }
        let overrides = overrides_for(reading, sheets.iter().map(|(_, sheet)| sheet));
        let (overrides, fault) =
            overrides.map_or_else(|error| (Overrides::default(), Err(error)), |all| (all, Ok(())));
        self.tables = sheets.into_iter().map(|(file, sheet)| Table::new(sheet, file, &overrides)).collect();
        self.classify();
        let headers =
            self.tables.iter().flat_map(|table| &table.columns).map(|column| column.header.as_str());
        self.findings = overrides.unused(headers);
        fault
    }

    fn classify(&mut self) {
        let mut export = None;
        let mut last_file = None;
        self.tables.iter_mut().for_each(|table| table.kind = classify(table));
        // An export that is given by name is there for its last history, which has the planned rounds too.
        let is_history = |table: &&Table| table.kind == Kind::History && self.files[table.file].is_named;
        let histories: foldhash::HashMap<usize, String> =
            self.tables.iter().filter(is_history).map(|table| (table.file, table.name.clone())).collect();
        for table in &mut self.tables {
            if last_file.replace(table.file) != Some(table.file) {
                export = (table.kind == Kind::Result).then_some(table.file);
            } else if export.is_some() && histories.get(&table.file) != Some(&table.name) {
                table.kind = Kind::BesideResult;
            }
        }
    }

    fn is_used(&self, file: usize) -> bool {
        self.tables.iter().any(|table| table.file == file && table.used_as.is_some())
    }

    pub fn sources(&self) -> Vec<SourceFile> {
        (0..self.files.len())
            .filter(|&file| self.is_used(file))
            .map(|file| self.files[file].source.clone())
            .collect()
    }

    /// The findings of the tables in use, and one for each file or table that may hold data but is not.
    pub fn into_findings(mut self) -> Vec<Finding> {
        let mut findings = std::mem::take(&mut self.findings);
        for fault in
            self.files.iter().filter(|file| !file.may_be_notes()).filter_map(|file| file.fault.clone())
        {
            findings.push(Finding { message: format!("passed over: {}", fault.message), ..fault });
        }
        for index in 0..self.tables.len() {
            let (table, file) = (&self.tables[index], &self.files[self.tables[index].file]);
            let is_notes = match table.kind {
                Kind::Result | Kind::BesideResult => true,
                Kind::Notes => file.may_be_notes() || self.is_used(table.file),
                Kind::Unknown => file.may_be_notes() || words(&table.name).iter().any(|word| word == "notes"),
                _ => false,
            };
            if table.used_as.is_some() {
                let table = &mut self.tables[index];
                table.findings.sort_by_key(|finding| finding.row);
                findings.append(&mut table.findings);
            } else if !is_notes {
                findings.push(Finding::in_file(&table.name, format!("passed over: {}.", table.why_unused())));
            }
        }
        findings
    }

    pub fn notes(&self) -> Vec<TableNote> {
        let unreadable = self.files.iter().filter(|file| file.fault.is_some()).map(|file| TableNote {
            name: file.name.clone(),
            kind: "passed over: cannot be read".into(),
            ..TableNote::default()
        });
        self.tables.iter().map(Table::note).chain(unreadable).collect()
    }
}

pub fn overrides_for<'a>(
    reading: &Reading,
    sheets: impl Iterator<Item = &'a RawSheet> + Clone,
) -> Result<Overrides> {
    Overrides::new(reading, |text| {
        let wanted = compact(text);
        let has = |sheet: &RawSheet| {
            top_rows(&sheet.grid).any(|row| sheet.grid.row(row).any(|cell| compact(cell) == wanted))
        };
        sheets.clone().any(has)
    })
}
