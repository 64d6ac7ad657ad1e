//! Prints a question or a fix with the flags that answer it, ready to be pasted into a shell.

use serde_json::json;

use super::console::{print_json, print_to_stderr};
use crate::base::question::{Answer, Question};

pub fn print_question(question: &Question, as_json: bool) {
    print_to_stderr("");
    print_to_stderr(&format!("{} Run the command again with one answer's flags:", question.text));
    for (number, answer) in (1..).zip(&question.answers) {
        print_to_stderr(&format!("{number:>3}. {}", answer.label));
        print_to_stderr(&format!("       {}", flags(answer)));
    }
    if let Some(setting) = &question.open_setting {
        print_to_stderr(&format!("     Or give your own: --set {}", for_shell(&format!("{setting}=VALUE"))));
    }
    if as_json && let Err(error) = print_json(&json!({"questions": [question], "findings": []})) {
        print_to_stderr(&format!("error: {error}"));
    }
}

/// The line below a finding.
pub fn fix_line(fix: &Answer) -> String {
    format!("  {}: {}", fix.label, flags(fix))
}

fn flags(answer: &Answer) -> String {
    let flags = answer.set.iter().map(|setting| format!("--set {}", for_shell(&setting.to_string())));
    flags.collect::<Vec<_>>().join(" ")
}

/// One word of a POSIX shell, whatever a header has in it.
fn for_shell(text: &str) -> String {
    let is_plain = text.chars().all(|letter| letter.is_ascii_alphanumeric() || "._-=".contains(letter));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
