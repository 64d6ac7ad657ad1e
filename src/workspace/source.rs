//! Where an input and its settings come from.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::store;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::{did_you_mean, key, list};
use crate::edits::{Change, Edit, Edits};
use crate::input::{self, Input, Names, Places};
use crate::settings::{Job, Layer, Settings};

#[derive(Clone, Debug, Default)]
pub struct Source {
    pub paths: Vec<PathBuf>,
    pub job: Option<Job>,
    pub config_dir: Option<PathBuf>,
    /// From `--config` and `--set`.
    pub config: Option<PathBuf>,
    pub overrides: Layer,
    /// From `--edits`, `--pin`, `--forbid` and `--withdraw`.
    pub imported: Edits,
    pub pins: Vec<String>,
    pub forbids: Vec<String>,
    pub withdrawals: Vec<String>,
}

impl Source {
    /// In the order in which they apply.
    fn settings_files(&self) -> Vec<PathBuf> {
        let folder = |path: &PathBuf| {
            if path.is_dir() { path.clone() } else { path.parent().unwrap_or(Path::new("")).to_owned() }
        };
        let beside: BTreeSet<PathBuf> =
            self.paths.iter().map(|path| folder(path).join("matchdesk.toml")).collect();
        let usual = self.config_dir.iter().map(|dir| dir.join("config.toml")).chain(beside);
        usual.filter(|path| path.is_file()).chain(self.config.clone()).collect()
    }

    pub fn read_settings(&self) -> Result<Layer> {
        let mut layer = Layer::default();
        for path in self.settings_files() {
            layer.extend(&Layer::read(&path)?);
        }
        Ok(layer)
    }

    /// `files` is from `read_settings`.
    pub fn settings(&self, files: &Layer, edits: &Edits) -> Result<Settings> {
        let mut layer = files.clone();
        for (edit, value) in edits.iter().chain(self.imported.iter()) {
            if let Edit::Setting { name } = edit {
                layer.set(name, value.text())?;
            }
        }
        layer.extend(&self.overrides);
        layer.resolve()
    }

    pub fn load(&self, settings: &Settings, control: &Control) -> Result<Arc<Input>> {
        input::load(&self.paths, self.job, &settings.reading, control).map(Arc::new)
    }

    pub fn canonical_paths(&self) -> Vec<PathBuf> {
        self.paths.iter().map(|path| path.canonicalize().unwrap_or_else(|_| path.clone())).collect()
    }

    /// The name of the work saved for this input, or to be saved for it.
    pub fn work_id(&self, config_dir: &Path, input: Option<&Input>) -> String {
        let files: Vec<PathBuf> =
            input.iter().flat_map(|input| &input.files).map(|file| file.path.clone()).collect();
        store::find(config_dir, &self.canonical_paths(), &files)
    }

    /// The size and time of every file that a reload would read.
    pub fn file_stamps(&self) -> Vec<(PathBuf, u64, Option<SystemTime>)> {
        let files = input::candidates(&self.paths).into_iter().chain(self.settings_files());
        files
            .filter_map(|path| {
                std::fs::metadata(&path).ok().map(|file| (path, file.len(), file.modified().ok()))
            })
            .collect()
    }

    /// What to call it on screen.
    pub fn name(&self) -> String {
        let paths = self.canonical_paths();
        let folder = paths.first().and_then(|first| first.parent()).filter(|_| paths.len() > 1);
        let path = folder.or(paths.first().map(PathBuf::as_path));
        path.and_then(Path::file_name).unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The edits that the command line asks for.
    pub fn asked_edits(&self, input: &Input) -> Result<Vec<Change>> {
        let students = &input.students.ids;
        let mut changes: Vec<Change> = Vec::new();
        for id in &self.withdrawals {
            changes
                .push(Edit::Withdraw { student: students.get(find(students, "student", id)?).into() }.to(""));
        }
        for text in &self.pins {
            let (student, place) = pair(input, "--pin", text)?;
            let pin = Edit::pin(&student).to(place);
            if changes.iter().any(|earlier| earlier.0 == pin.0 && earlier.1 != pin.1) {
                return Err(Error::Infeasible(format!(
                    "{student} is pinned to two places. Remove one --pin."
                )));
            }
            changes.push(pin);
        }
        for text in &self.forbids {
            if input.places().is_none() {
                return Err(Error::input(
                    "--forbid is for exchange and projects. In groups, keep students apart with groups.apart.",
                ));
            }
            let (student, place) = pair(input, "--forbid", text)?;
            changes.push(Edit::Forbid { student, place }.to(""));
        }
        Ok(Edits::default().changes_to(&self.imported).into_iter().chain(changes).collect())
    }

    pub fn find_student(input: &Input, id: &str) -> Result<StudentIndex> {
        find(&input.students.ids, "student", id)
    }
}

fn find<I: TypedIndex>(names: &Names<I>, noun: &str, text: &str) -> Result<I> {
    let text = text.trim();
    names.find(text).ok_or_else(|| {
        Error::input(match names.suggest(text) {
            Some(name) if key(name) == key(text) => {
                format!("More than one {noun} is called \"{text}\". Give the ID.")
            }
            nearest => format!("There is no {noun} \"{text}\".{}", did_you_mean(nearest)),
        })
    })
}

fn find_place(places: &Places, text: &str) -> Result<PlaceIndex> {
    find(&places.ids, &places.noun, text).map_err(|unknown| {
        let namesakes = places.ids.iter().zip(&places.names).filter(|(_, name)| key(name) == key(text));
        match list(namesakes.map(|(id, _)| id), 20) {
            ids if ids.is_empty() => unknown,
            ids => Error::input(format!("\"{}\" is the name of {ids}. Give one of these IDs.", text.trim())),
        }
    })
}

/// An ID may itself hold a `=`, so the split is the first that names a student.
fn pair(input: &Input, flag: &str, text: &str) -> Result<(String, String)> {
    let students = &input.students.ids;
    let splits = || text.match_indices('=').map(|(at, _)| (&text[..at], &text[at + 1..]));
    let split =
        splits().find(|(student, _)| students.find(student.trim()).is_some()).or_else(|| splits().next());
    let (student, place) =
        split.ok_or_else(|| Error::input(format!("{flag} takes STUDENT=PLACE, not \"{text}\".")))?;
    let student = students.get(find(students, "student", student)?).to_owned();
    let place = match input.places() {
        _ if place.trim().is_empty() && flag == "--pin" => String::new(),
        Some(places) => places.ids.get(find_place(places, place)?).to_owned(),
        None => place
            .trim()
            .parse::<u32>()
            .map_err(|_| Error::input(format!("There is no group \"{place}\": groups are numbered from 1.")))?
            .to_string(),
    };
    Ok((student, place))
}

/// Writes made-up input. A file that is there with other contents is only replaced if `replace`.
pub fn write_files(folder: &Path, files: &[(String, Vec<u8>)], replace: bool) -> Result<()> {
    let failed = |path: &Path, why: String| Error::from(Finding::in_file(&path.display().to_string(), why));
    std::fs::create_dir_all(folder)
        .map_err(|error| failed(folder, format!("cannot make this folder: {error}. Choose another.")))?;
    let differing = files
        .iter()
        .map(|(name, bytes)| (folder.join(name), bytes))
        .filter(|(path, bytes)| std::fs::read(path).ok().as_ref() != Some(bytes));
    let differing: Vec<(PathBuf, &Vec<u8>)> = differing.collect();
    if let Some((path, _)) = differing.iter().find(|(path, _)| !replace && path.exists()) {
        return Err(failed(
            path,
            "this file is already there, and may be real data. Choose an empty folder, or add --force."
                .into(),
        ));
    }
    differing.iter().try_for_each(|(path, bytes)| {
        store::write_atomically(path, bytes).map_err(|error| failed(path, format!("cannot write: {error}.")))
    })
}
