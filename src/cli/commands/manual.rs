//! `matchdesk completions` and `matchdesk man`, which are both made from the command line's grammar.

use std::io;

use clap::CommandFactory;
use clap_mangen::Man;

use crate::base::error::{Error, Result};
use crate::cli::args::{ABOUT, Cli};
use crate::cli::console::print;

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "matchdesk", &mut script);
    print(script)
}

pub fn man() -> Result<()> {
    print(man_page().map_err(|error| Error::input(error.to_string()))?)
}

/// One page covers all commands, so that there is one file to install.
fn man_page() -> io::Result<Vec<u8>> {
    let grammar = grammar_for_man_page();

    let mut page = Vec::new();
    let program = Man::new(grammar.clone());
    program.render_title(&mut page)?;
    program.render_name_section(&mut page)?;
    program.render_synopsis_section(&mut page)?;
    program.render_description_section(&mut page)?;
    program.render_options_section(&mut page)?;

    for command in grammar.get_subcommands() {
        page.extend(command_section(command)?.bytes());
    }
    page.extend(examples_section(&grammar).bytes());
    Ok(page)
}

fn grammar_for_man_page() -> clap::Command {
    let (summary, description) = ABOUT.split_once("\n\n").unwrap_or_default();
    let mut grammar = Cli::command()
        .about(summary)
        .long_about(description)
        .disable_help_subcommand(true)
        .mut_subcommands(hide_shared_flags);
    grammar.build();
    grammar
}

/// The settings and edits are the same for every command, so the page lists them only once.
fn hide_shared_flags(command: clap::Command) -> clap::Command {
    command.disable_help_flag(true).mut_args(|flag| {
        let is_shared = flag.get_help_heading().is_some();
        flag.hide(is_shared)
    })
}

/// The three sections of a command's own page, made into one. In roff, `.SH` starts a section and `.PP` a
/// paragraph.
fn command_section(command: &clap::Command) -> io::Result<String> {
    let mut sections = Vec::new();
    let own_page = Man::new(command.clone());
    own_page.render_synopsis_section(&mut sections)?;
    own_page.render_description_section(&mut sections)?;
    own_page.render_options_section(&mut sections)?;

    let heading = format!(".SH \"COMMAND {}\"", command.get_name().to_uppercase());
    Ok(String::from_utf8_lossy(&sections)
        .replace(".SH SYNOPSIS", &heading)
        .replace(".SH DESCRIPTION", ".PP")
        .replace(".SH OPTIONS", ".PP"))
}

/// In roff, the lines between `.nf` and `.fi` are kept as they are, and `\-` is a dash that can be pasted.
fn examples_section(grammar: &clap::Command) -> String {
    let after_help = grammar.get_after_help().map(ToString::to_string).unwrap_or_default();
    let examples = after_help.replace("Examples:\n", "").replace('-', "\\-");
    format!(".SH EXAMPLES\n.nf\n{examples}\n.fi\n")
}
