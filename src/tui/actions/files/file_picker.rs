//! Choosing files or a folder by walking through the file system.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::base::text::count;
use crate::tui::actions::paths::existing_path;
use crate::tui::actions::solve;
use crate::tui::dialogs::{Picker, PickerItem, Prompt};
use crate::tui::state::AppState;

const TABLE_ENDINGS: [&str; 7] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"];

#[derive(PartialEq)]
enum FileChoice {
    /// The marked files, or the folder if none is marked.
    OpenAll,
    TypePath,
    ParentFolder,
    Path(PathBuf),
}

/// Where the user is, and the files that they have marked there and on the way.
#[derive(Clone)]
struct FileSelection {
    folder: PathBuf,
    marked: BTreeSet<PathBuf>,
}

/// Starts in the working directory.
pub fn open(state: &mut AppState) {
    let folder = env::current_dir().unwrap_or_else(|_| "/".into());
    FileSelection { folder, marked: BTreeSet::new() }.show(state, &FileChoice::OpenAll);
}

impl FileSelection {
    fn show(self, state: &mut AppState, at_cursor: &FileChoice) {
        let title = self.folder.display().to_string();
        let items = self.items();
        let for_marking = self.clone();
        let picker = Picker::new(title, items, move |state, choice| self.clone().choose(state, choice))
            .with_shortcut("tab", "mark a file", move |state, choice| {
                for_marking.clone().toggle_mark(state, choice)
            })
            .starting_at(|choice| choice == at_cursor);
        state.open_dialog(picker);
    }

    fn items(&self) -> Vec<PickerItem<FileChoice>> {
        let paths = folders_and_tables_in(&self.folder);
        let open_all = if self.marked.is_empty() {
            let tables = paths.iter().filter(|path| path.is_file()).count();
            PickerItem::new(FileChoice::OpenAll, "Open this folder", count(tables, "table file"))
        } else {
            PickerItem::new(
                FileChoice::OpenAll,
                format!("Open the {}", count(self.marked.len(), "marked file")),
                "",
            )
        };

        let mut items = vec![
            open_all,
            PickerItem::new(FileChoice::TypePath, "Type a path…", ""),
            PickerItem::new(FileChoice::ParentFolder, "../", ""),
        ];
        for path in paths {
            let label = file_name(&path) + if path.is_dir() { "/" } else { "" };
            let note = if self.marked.contains(&path) { "marked" } else { "" };
            items.push(PickerItem::new(FileChoice::Path(path), label, note));
        }
        items
    }

    fn choose(mut self, state: &mut AppState, choice: &FileChoice) {
        match choice {
            FileChoice::OpenAll if self.marked.is_empty() => solve::open_paths(state, vec![self.folder]),
            FileChoice::OpenAll => solve::open_paths(state, self.marked.into_iter().collect()),
            FileChoice::TypePath => ask_for_path(state),
            FileChoice::ParentFolder => {
                self.folder.pop();
                self.show(state, &FileChoice::OpenAll);
            }
            FileChoice::Path(folder) if folder.is_dir() => {
                self.folder = folder.clone();
                self.show(state, &FileChoice::OpenAll);
            }
            FileChoice::Path(file) => {
                self.marked.insert(file.clone());
                solve::open_paths(state, self.marked.into_iter().collect());
            }
        }
    }

    fn toggle_mark(mut self, state: &mut AppState, choice: &FileChoice) {
        if let FileChoice::Path(path) = choice
            && path.is_file()
        {
            let was_marked = self.marked.remove(path);
            if !was_marked {
                self.marked.insert(path.clone());
            }
        }
        self.show(state, choice);
    }
}

fn ask_for_path(state: &mut AppState) {
    state.open_dialog(Prompt::new("Open", "The path of a file or a folder.", |state, text| {
        solve::open_paths(state, vec![existing_path(text)?]);
        Ok(())
    }));
}

/// Folders come first. Hidden files, and the `~` files of an open spreadsheet, are left out.
fn folders_and_tables_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| !file_name(path).starts_with(['.', '~']) && (path.is_dir() || is_table(path)));
    paths.sort_by_cached_key(|path| (!path.is_dir(), file_name(path).to_lowercase()));
    paths
}

fn is_table(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| TABLE_ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
