//! The layers of docs/architecture.md: a module uses only those on lines below its own.

use std::path::{Path, PathBuf};

const LAYERS: &[&[&str]] = &[
    &["cli"],
    &["tui"],
    &["workspace"],
    &["exchange", "projects", "groups", "simulate"],
    &["placement"],
    &["report"],
    &["brief"],
    &["edits"],
    &["input"],
    &["settings"],
    &["allocate", "grouping", "table", "store", "terminal"],
    &["error"],
    &["control", "lists", "lottery", "text"],
];

fn depth(module: &str) -> usize {
    let line = LAYERS.iter().position(|line| line.contains(&module));
    line.unwrap_or_else(|| panic!("give {module} a layer, here and in docs/architecture.md"))
}

/// Tests may borrow from anywhere, so they are left out.
fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        _ if path.file_stem().is_some_and(|name| name == "tests") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first names in `crate::a::b` and `crate::{a, b}`.
fn modules_used(source: &str) -> impl Iterator<Item = &str> {
    let paths = source.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').take(1).flat_map(|list| list.split(',')).collect(),
        None => vec![rest],
    });
    paths
        .filter_map(|path| path.trim().split(|c: char| !c.is_alphanumeric()).next())
        .filter(|n| !n.is_empty())
}

#[test]
fn modules_depend_only_downwards() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut uses = 0;
    for file in sources(&root) {
        let top = file.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap();
        let module = top.trim_end_matches(".rs");
        if ["lib", "main"].contains(&module) {
            continue;
        }
        let source = std::fs::read_to_string(&file).unwrap();
        for used in modules_used(&source).filter(|&used| used != module) {
            assert!(depth(used) > depth(module), "{} uses {used}, which is not below it", file.display());
            uses += 1;
        }
    }
    assert!(uses > 100);
}
