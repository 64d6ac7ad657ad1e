//! `matchdesk check`: what looks wrong in the input, and how each table was read.

use serde_json::{Value, json};

use crate::base::error::{Error, Finding, Result};
use crate::base::text::{count, printable};
use crate::cli::args::InputArgs;
use crate::cli::console::{print, print_json, print_to_stderr};
use crate::cli::prepared_request::PreparedRequest;
use crate::cli::questions::fix_line;
use crate::input::TableNote;
use crate::jobs::request::Request;

/// Returns the number of findings that are more than advice. It solves too, since only that shows what cannot hold.
pub fn check(args: &InputArgs) -> Result<usize> {
    let mut prepared = PreparedRequest::new(args)?;
    // Any groups at all show that the hard rules can hold, so there is no need to search for good ones.
    let without_search = [("groups.start", "random".into()), ("groups.improve", "none".into())];
    prepared.request = prepared.request.with_settings(&without_search)?;

    let request = &prepared.request;
    match prepared.solve_without_warnings() {
        Ok(solved) => {
            let finding_count = solved.result.findings().iter().filter(|finding| !finding.is_advice).count();
            solved.write_output(args, |result| print_findings(args, request, result.findings()))?;
            Ok(finding_count)
        }
        Err(error @ Error::Infeasible(_)) => {
            let mut findings: Vec<Finding> = request.findings().collect();
            findings.push(Finding::new(error.to_string()));
            print_findings(args, request, &findings)?;
            Err(error)
        }
        Err(error) => Err(error),
    }
}

fn print_findings(args: &InputArgs, request: &Request, findings: &[Finding]) -> Result<()> {
    if args.json {
        return print_json(&findings_json(request, findings));
    }

    for table in &request.input.notes {
        let rows = count(table.rows, "row");
        print_to_stderr(&format!("{}: {} ({rows}, {})", table.name, table.kind, table.format));
    }

    let mut text = String::new();
    for finding in findings {
        text += &printable(&finding.to_string());
        text += "\n";
        if let Some(fix) = &finding.fix {
            text += &printable(&fix_line(fix));
            text += "\n";
        }
    }
    let total = if findings.is_empty() { "No findings".into() } else { count(findings.len(), "finding") };
    print(format!("{text}{total}.\n"))
}

fn findings_json(request: &Request, findings: &[Finding]) -> Value {
    json!({
        "job": request.input.job().name(),
        "students": request.taking_part().into_iter().filter(|&takes_part| takes_part).count(),
        "findings": findings,
        "tables": request.input.notes.iter().map(table_json).collect::<Value>(),
    })
}

fn table_json(table: &TableNote) -> Value {
    let columns =
        table.columns.iter().map(|column| json!({"header": column.header, "role": column.role.name()}));
    json!({
        "file": table.name,
        "format": table.format,
        "kind": table.kind,
        "rows": table.rows,
        "columns": columns.collect::<Value>(),
    })
}
