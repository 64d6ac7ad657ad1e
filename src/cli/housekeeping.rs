//! Commands about matchdesk itself: saved work, completions and the man page.

use clap::CommandFactory;
use serde_json::{Value, json};

use super::args::{ABOUT, Cli};
use super::console::{print, print_doc, print_json};
use crate::base::error::{Error, Result};
use crate::base::text::{ago, count};
use crate::report::Doc;
use crate::workspace::store;

pub fn saved(delete: &[String], json: bool) -> Result<()> {
    let config = store::config_dir()
        .ok_or_else(|| Error::input("There is no config directory. Set MATCHDESK_CONFIG_DIR."))?;
    for id in delete {
        store::delete(&config, id)?;
    }
    let listed = store::list(&config);
    if json {
        let entry = |work: &store::Listed| {
            let paths: Value = work.about.paths.iter().map(|path| path.to_string_lossy()).collect();
            json!({"id": work.id, "job": work.about.job, "paths": paths, "edits": work.about.edits, "file": work.path.to_string_lossy(), "problem": work.problem})
        };
        return print_json(&json!({"saved": listed.iter().map(entry).collect::<Value>()}));
    }
    let mut doc = Doc::default();
    for work in &listed {
        doc.heading(&work.id);
        let paths: Vec<_> = work.about.paths.iter().map(|path| path.to_string_lossy()).collect();
        doc.pairs([
            ("Input", paths.join(", ")),
            ("Result", work.about.summary.clone()),
            ("Saved", format!("{}, with {}", ago(work.saved_at), count(work.about.edits, "edit"))),
            ("File", work.path.display().to_string()),
            ("Problem", work.problem.clone().unwrap_or_default()),
        ]);
    }
    doc.heading(if listed.is_empty() {
        "No work is saved."
    } else {
        "Delete one with: matchdesk saved --delete ID"
    });
    print_doc(&doc)
}

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "matchdesk", &mut script);
    print(script)
}

/// One page for all commands, so that there is one file to install.
pub fn man() -> Result<()> {
    let render = || -> std::io::Result<Vec<u8>> {
        let (name, description) = ABOUT.split_once("\n\n").unwrap_or_default();
        // The settings and edits are the same for every command, so they stand once.
        let own_options = |command: clap::Command| {
            command.disable_help_flag(true).mut_args(|arg| {
                let is_shared = arg.get_help_heading().is_some();
                arg.hide(is_shared)
            })
        };
        let command = Cli::command().about(name).long_about(description).disable_help_subcommand(true);
        let (mut page, mut command) = (Vec::new(), command.mut_subcommands(own_options));
        command.build();
        let main = clap_mangen::Man::new(command.clone());
        main.render_title(&mut page)?;
        main.render_name_section(&mut page)?;
        main.render_synopsis_section(&mut page)?;
        main.render_description_section(&mut page)?;
        main.render_options_section(&mut page)?;
        for subcommand in command.get_subcommands() {
            let mut part = Vec::new();
            let man = clap_mangen::Man::new(subcommand.clone());
            man.render_synopsis_section(&mut part)?;
            man.render_description_section(&mut part)?;
            man.render_options_section(&mut part)?;
            let heading = format!(".SH \"COMMAND {}\"", subcommand.get_name().to_uppercase());
            page.extend(
                String::from_utf8_lossy(&part)
                    .replace(".SH SYNOPSIS", &heading)
                    .replace(".SH DESCRIPTION", ".PP")
                    .replace(".SH OPTIONS", ".PP")
                    .bytes(),
            );
        }
        let examples = command
            .get_after_help()
            .map(ToString::to_string)
            .unwrap_or_default()
            .replace("Examples:\n", "")
            .replace('-', "\\-");
        page.extend(format!(".SH EXAMPLES\n.nf\n{examples}\n.fi\n").bytes());
        Ok(page)
    };
    print(render().map_err(|error| Error::input(error.to_string()))?)
}
