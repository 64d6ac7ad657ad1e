//! `matchdesk letters` and `matchdesk nominations`: what goes out to students and to partners.

use std::path::{Path, PathBuf};

use serde_json::json;

use crate::base::error::Result;
use crate::cli::args::InputArgs;
use crate::cli::console::{print_doc, print_json};
use crate::cli::exporting::{export_part, wrote_sentence};
use crate::cli::prepared_request::PreparedRequest;
use crate::report::Doc;
use crate::workspace::{ExportContent, ExportOrder};

pub fn letters(
    args: &InputArgs,
    out: &Path,
    template: Option<PathBuf>,
    only_changed: bool,
    filter: Option<&str>,
) -> Result<()> {
    let mut source = args.flags.source(args.paths.clone())?;
    source.left_out.extend(template.clone());
    let prepared = PreparedRequest::of_source(args, &source, None)?;
    let template = template.or_else(|| source.template_path(&prepared.request.settings));
    let order = ExportOrder { template, ..ExportOrder::new(ExportContent::Letters, out) };
    write(args, prepared, &order, filter, only_changed)
}

pub fn nominations(args: &InputArgs, out: &Path, filter: Option<&str>) -> Result<()> {
    let prepared = PreparedRequest::new(args)?;
    prepared.require_places("nominations")?;
    write(args, prepared, &ExportOrder::new(ExportContent::Nominations, out), filter, false)
}

fn write(
    args: &InputArgs,
    prepared: PreparedRequest,
    order: &ExportOrder,
    filter: Option<&str>,
    only_changed: bool,
) -> Result<()> {
    order.check(&prepared.request.input)?;
    prepared.solve()?.write_output(args, |result| {
        let exported = export_part(result, order, filter, only_changed)?;
        if args.json {
            let files: Vec<_> = exported.files.iter().map(|path| path.to_string_lossy()).collect();
            return print_json(
                &json!({"files": files, "findings": ([&exported.findings, result.findings()].concat())}),
            );
        }
        let mut doc = Doc::default();
        doc.text(wrote_sentence(&exported));
        print_doc(&doc)
    })
}
