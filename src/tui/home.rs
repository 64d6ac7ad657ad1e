//! What the app offers when it is given nothing: recent work, a file picker and the demos.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::actions::{entry, existing_path};
use super::app::App;
use super::dialog::{Item, Mode, Picker, Prompt, RunOn};
use crate::base::error::{Error, Result};
use crate::base::text::{ago, count};
use crate::settings::Job;
use crate::simulate;
use crate::workspace::store::{self, Listed};
use crate::workspace::{Source, write_files};

const TABLE_ENDINGS: [&str; 7] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"];

/// The end of its path, which says the most.
pub fn work_name(work: &Listed, config: &Path) -> String {
    let Some(path) = work.about.paths.first() else { return work.id.clone() };
    let in_config = config.canonicalize().is_ok_and(|config| path.starts_with(config));
    let end: PathBuf =
        path.iter().skip(path.iter().count().saturating_sub(if in_config { 1 } else { 2 })).collect();
    let more =
        Some(work.about.paths.len() - 1).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
    format!("{}{}", end.display(), more.unwrap_or_default())
}

/// A demo is an ordinary folder, so that it can be reloaded and its work saved.
fn demo_folder(config: Option<&Path>, job: Job) -> Result<PathBuf> {
    let (files, name) = (simulate::demo(job)?, format!("demo-{}", job.name()));
    let usual =
        config.map(|config| config.join(&name)).filter(|folder| write_files(folder, &files, true).is_ok());
    usual.map_or_else(
        || {
            let scratch = tempfile::tempdir().map_err(|error| {
                Error::input(format!("There is nowhere to put the demo's files: {error}."))
            })?;
            let folder = scratch.keep().join(&name);
            write_files(&folder, &files, true).map(|()| folder)
        },
        Ok,
    )
}

impl App {
    pub fn start(&mut self, demo: Option<Job>) {
        match demo {
            Some(job) => self.open_demo(job),
            None if self.source.paths.is_empty() => self.home(),
            None => self.open(self.source.clone()),
        }
    }

    fn open_paths(&mut self, paths: Vec<PathBuf>) {
        self.message = None;
        self.open(Source { paths, ..self.source.clone() });
    }

    fn open_demo(&mut self, job: Job) {
        match demo_folder(self.source.config_dir.as_deref(), job) {
            Ok(folder) => self.open_paths(vec![folder]),
            Err(error) => self.fatal = Some(error),
        }
    }

    pub fn home(&mut self) {
        self.desk = None;
        let config = self.source.config_dir.clone().unwrap_or_default();
        let recent: Rc<[Listed]> =
            self.source.config_dir.as_deref().map(store::list).unwrap_or_default().into();
        let mut entries = Vec::new();
        for work in recent.iter() {
            let (paths, job) =
                (work.about.paths.clone(), clap::ValueEnum::from_str(&work.about.job, true).ok());
            let state = if paths.iter().all(|path| path.exists()) {
                count(work.about.edits, "edit")
            } else {
                "files moved".into()
            };
            let note = work
                .problem
                .clone()
                .unwrap_or_else(|| format!("{} · {state} · {}", work.about.job, ago(work.saved_at)));
            entries.push(entry(work_name(work, &config), note, move |app| {
                match paths.iter().find(|path| !path.exists()) {
                    Some(path) => app.fail(Error::input(format!(
                        "{} is gone. Open the files where they are now, and carry the edits over there.",
                        path.display()
                    ))),
                    None => app.open(Source { paths: paths.clone(), job, ..app.source.clone() }),
                }
            }));
        }
        entries.push(entry("Open files or a folder…", "CSV, XLSX, XLS or ODS", |app| {
            app.browse(&std::env::current_dir().unwrap_or_else(|_| "/".into()), BTreeSet::new(), 0);
        }));
        let demos = [
            (Job::Exchange, "students to partner universities"),
            (Job::Projects, "students to supervisors"),
            (Job::Groups, "a cohort into teams"),
        ];
        entries.extend(demos.map(|(job, what)| {
            entry(format!("Demo: {}", job.name()), format!("{what}; made-up data"), move |app| {
                app.open_demo(job)
            })
        }));
        let mut picker = Picker::menu(if recent.is_empty() { "Start" } else { "Recent work" }, entries);
        picker.extras.push(("q", "quit", Rc::new(|app, _| app.quitting = true)));
        if !recent.is_empty() {
            let delete: RunOn = Rc::new(move |app, index| {
                let (Some(work), config) = (recent.get(index), config.clone()) else { return };
                let (question, id) = (
                    format!(
                        "Delete the saved work on {}? Its edits are lost; its files stay.",
                        work_name(work, &config)
                    ),
                    work.id.clone(),
                );
                app.mode = Mode::Confirm(
                    question,
                    Rc::new(move |app| store::delete(&config, &id).unwrap_or_else(|error| app.fail(error))),
                );
            });
            picker.extras.insert(0, ("d", "delete saved work", delete));
        }
        self.mode = Mode::Pick(picker);
    }

    fn browse(&mut self, folder: &Path, marked: BTreeSet<PathBuf>, cursor: usize) {
        let is_table = |path: &Path| {
            path.extension()
                .is_some_and(|ending| TABLE_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
        };
        let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let inside = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut inside: Vec<PathBuf> = inside
            .filter(|path| !name(path).starts_with(['.', '~']) && (path.is_dir() || is_table(path)))
            .collect();
        inside.sort_by_cached_key(|path| (!path.is_dir(), name(path).to_lowercase()));
        let first = match marked.len() {
            0 => Item::new(
                "Open this folder",
                count(inside.iter().filter(|path| path.is_file()).count(), "table file"),
            ),
            amount => Item::new(format!("Open the {}", count(amount, "marked file")), ""),
        };
        let listed = inside.iter().map(|path| {
            Item::new(
                name(path) + if path.is_dir() { "/" } else { "" },
                if marked.contains(path) { "marked" } else { "" },
            )
        });
        let items =
            [first, Item::new("Type a path…", ""), Item::new("../", "")].into_iter().chain(listed).collect();
        let state = Rc::new((folder.to_owned(), marked, inside));
        let own = Rc::clone(&state);
        let mark: RunOn = Rc::new(move |app, index| {
            let (folder, mut marked, inside) = (*own).clone();
            if let Some(file) = index
                .checked_sub(3)
                .map(|index| &inside[index])
                .filter(|path| path.is_file() && !marked.remove(*path))
            {
                marked.insert(file.clone());
            }
            app.browse(&folder, marked, index);
        });
        let picker = Picker::new(folder.display().to_string(), items, move |app, index| {
            let (folder, marked, inside) = (*state).clone();
            match index {
                0 => app.open_paths(if marked.is_empty() {
                    vec![folder]
                } else {
                    marked.into_iter().collect()
                }),
                1 => {
                    app.mode =
                        Mode::Ask(Prompt::new("Open", "The path of a file or a folder.", "", |app, text| {
                            existing_path(text).map(|path| app.open_paths(vec![path]))
                        }))
                }
                2 => app.browse(folder.parent().unwrap_or(&folder), marked, 0),
                _ if inside[index - 3].is_dir() => app.browse(&inside[index - 3], marked, 0),
                _ => app.open_paths(
                    marked
                        .into_iter()
                        .chain([inside[index - 3].clone()])
                        .collect::<BTreeSet<_>>()
                        .into_iter()
                        .collect(),
                ),
            }
        });
        self.mode = Mode::Pick(Picker { cursor, extras: vec![("tab", "mark a file", mark)], ..picker });
    }
}
