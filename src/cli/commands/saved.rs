//! `matchdesk saved`: lists the work that the app has saved, after deleting some if asked.

use std::borrow::Cow;

use serde_json::{Value, json};

use crate::base::error::{Error, Result};
use crate::base::text::{ago, count};
use crate::cli::console::{print_doc, print_json};
use crate::report::Doc;
use crate::workspace::store::{self, ListedWork};

pub fn saved(ids_to_delete: &[String], as_json: bool) -> Result<()> {
    let config = store::config_dir()
        .ok_or_else(|| Error::input("There is no config directory. Set MATCHDESK_CONFIG_DIR."))?;
    for id in ids_to_delete {
        store::delete(&config, id)?;
    }

    let listed = store::list(&config);
    if as_json {
        print_json(&json!({"saved": listed.iter().map(work_json).collect::<Value>()}))
    } else {
        print_doc(&list_doc(&listed))
    }
}

fn work_json(work: &ListedWork) -> Value {
    json!({
        "id": work.id,
        "job": work.about.job,
        "paths": input_paths(work),
        "edits": work.about.edits,
        "file": work.path.to_string_lossy(),
        "problem": work.problem,
    })
}

fn list_doc(listed: &[ListedWork]) -> Doc {
    let mut doc = Doc::default();
    for work in listed {
        doc.heading(&work.id);
        doc.pairs([
            ("Input", input_paths(work).join(", ")),
            ("Result", work.about.summary.clone()),
            ("Saved", format!("{}, with {}", ago(work.saved_at), count(work.about.edits, "edit"))),
            ("File", work.path.display().to_string()),
            ("Problem", work.problem.clone().unwrap_or_default()),
        ]);
    }

    if listed.is_empty() {
        doc.heading("No work is saved.");
    } else {
        doc.heading("Delete one with: matchdesk saved --delete ID");
    }
    doc
}

fn input_paths(work: &ListedWork) -> Vec<Cow<'_, str>> {
    work.about.paths.iter().map(|path| path.to_string_lossy()).collect()
}
