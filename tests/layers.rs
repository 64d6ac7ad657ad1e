//! The layers of docs/architecture.md: a module uses only those on lines below its own, and no files import
//! each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// For each folder that has layers, its modules from the top line down. The crate itself is "".
const LAYERS: &[(&str, &[&[&str]])] = &[
    (
        "",
        &[
            &["cli"],
            &["tui"],
            &["workspace"],
            &["jobs", "simulate"],
            &["report"],
            &["edits"],
            &["input"],
            &["settings"],
            &["solver"],
            &["base"],
        ],
    ),
    (
        "jobs",
        &[
            &["exchange", "projects", "groups"],
            &["placement"],
            &["by_hand", "result"],
            &["request"],
            &["idle_settings", "part", "personal_result"],
        ],
    ),
    (
        "jobs/placement",
        &[
            &["compare"],
            &["present"],
            &["explain"],
            &["result"],
            &["model"],
            &["wording"],
            &["matching"],
            &["rules"],
        ],
    ),
    (
        "input",
        &[
            &["load", "by_hand", "later_round", "attributes", "listed_cells"],
            &["further_file"],
            &["detect", "read"],
            &["files", "mapping"],
            &["corrections"],
            &["data", "sheet"],
            &["notes", "headers", "requirement", "file_table"],
            &["cells", "formats", "findings", "progress"],
            &["vocabulary"],
            &["role"],
        ],
    ),
    ("solver", &[&["assignment", "partition"]]),
    (
        "solver/assignment",
        &[&["questions"], &["solving"], &["closures"], &["crossing"], &["flow"], &["problem"]],
    ),
    (
        "tui",
        &[
            &["app"],
            &["actions"],
            &["dialogs"],
            &["draw"],
            &["state"],
            &["background"],
            &["widgets"],
            &["terminal"],
        ],
    ),
];

/// A module's path from the crate's root, such as `["jobs", "groups", "history"]`.
type ModulePath = Vec<String>;

struct SourceFile {
    path: PathBuf,
    module: ModulePath,
    /// Every `crate::` and `super::` path in the file, from the crate's root.
    uses: Vec<ModulePath>,
    /// What the file passes on with `pub use`, from the crate's root.
    passed_on: Vec<ModulePath>,
}

/// Tests may borrow from anywhere, so they are left out.
fn paths_below(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        _ if path.file_stem().is_some_and(|name| name == "tests") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| paths_below(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

fn source_files() -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read = |path: PathBuf| {
        let relative = path.strip_prefix(&root).unwrap().with_extension("");
        let mut module: ModulePath = relative.iter().map(|name| name.to_str().unwrap().to_owned()).collect();
        module.pop_if(|name| ["mod", "lib", "main"].contains(&name.as_str()));
        let text = std::fs::read_to_string(&path).unwrap();
        let without_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let uses = paths_used(without_tests, &module);
        SourceFile { passed_on: paths_passed_on(without_tests, &module), path, module, uses }
    };
    paths_below(&root).into_iter().map(read).collect()
}

fn paths_used(source: &str, module: &[String]) -> Vec<ModulePath> {
    let mut used = Vec::new();
    for (start, _) in source.match_indices("crate::").chain(source.match_indices("super::")) {
        if source[..start].ends_with("::") {
            continue;
        }
        for written in expand_braces(&source[start..]) {
            let mut path = module.to_vec();
            for name in written.split("::") {
                match name {
                    "crate" => path.clear(),
                    "super" => drop(path.pop()),
                    "self" => {}
                    _ => path.push(name.to_owned()),
                }
            }
            used.push(path);
        }
    }
    used
}

fn paths_passed_on(source: &str, module: &[String]) -> Vec<ModulePath> {
    let written = source.split("pub use ").skip(1).flat_map(expand_braces);
    written.map(|path| module.iter().cloned().chain(path.split("::").map(str::to_owned)).collect()).collect()
}

/// The file that defines what a path names, however many `mod.rs` files pass it on.
fn defining_file<'a>(path: &[String], files: &'a [SourceFile]) -> &'a SourceFile {
    let holders =
        files.iter().filter(|file| path.starts_with(&file.module) && !file.path.ends_with("main.rs"));
    let file = holders.max_by_key(|file| file.module.len()).unwrap();
    let item = path.get(file.module.len());
    match file.passed_on.iter().find(|passed| item.is_some() && passed.last() == item && *passed != path) {
        Some(passed) => defining_file(passed, files),
        None => file,
    }
}

/// The path at the start of `text`; for `a::{b, c}`, both `a::b` and `a::c`.
fn expand_braces(text: &str) -> Vec<String> {
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != ':').unwrap_or(text.len());
    let (prefix, rest) = text.split_at(end);
    let Some(list) = rest.strip_prefix('{') else {
        return vec![prefix.to_owned()];
    };
    let items = list.split('}').next().unwrap().split(',').map(str::trim).filter(|item| !item.is_empty());
    items.map(|item| format!("{prefix}{}", item.split(' ').next().unwrap())).collect()
}

fn line_of(module: &str, lines: &[&[&str]]) -> Option<usize> {
    lines.iter().position(|line| line.contains(&module))
}

#[test]
fn modules_depend_only_downwards() {
    let files = source_files();
    let mut checked = 0;
    for file in &files {
        for path in &file.uses {
            let used = &defining_file(path, &files).module;
            let shared = file.module.iter().zip(used).take_while(|(a, b)| a == b).count();
            let folder = used[..shared].join("/");
            let layers = LAYERS.iter().find(|(name, _)| *name == folder);
            let (Some((_, lines)), Some(user), Some(target)) =
                (layers, file.module.get(shared), used.get(shared))
            else {
                continue;
            };
            let line = |module: &str| {
                line_of(module, lines).unwrap_or_else(|| {
                    panic!("give {folder}/{module} a layer, here and in docs/architecture.md")
                })
            };
            assert!(
                line(target) > line(user),
                "{} uses {target}, which is not below it",
                file.path.display()
            );
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let files = source_files();
    let mut imports: BTreeMap<&Path, BTreeSet<&Path>> = BTreeMap::new();
    for file in &files {
        let used = file.uses.iter().map(|path| defining_file(path, &files).path.as_path());
        imports.insert(&file.path, used.filter(|used| *used != file.path).collect());
    }

    // A file that imports none of those that are left is in no circle. What remains is in one, or leads to one.
    while let Some(free) =
        imports.keys().copied().find(|file| imports[file].iter().all(|used| !imports.contains_key(used)))
    {
        imports.remove(free);
    }
    assert!(
        imports.is_empty(),
        "these files are in a circle of imports, or lead to one: {:#?}",
        imports.keys()
    );
}
