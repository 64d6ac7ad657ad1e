//! Finds the sheets of an XLSX workbook and the parts that they share.

use std::collections::HashMap;

use super::worksheet::{self, SharedParts};
use super::{strings, styles};
use crate::base::grid::Grid;
use crate::input::formats::limits::ContentSize;
use crate::input::formats::raw_sheet::RawSheet;
use crate::input::formats::refusal::FileRefusal;
use crate::input::formats::workbook::archive::WorkbookArchive;
use crate::input::formats::workbook::number::{DateSystem, FormatTable};
use crate::input::formats::workbook::xml::{XmlNode, attribute, flag_attribute};

pub fn read(archive: &mut WorkbookArchive) -> Result<Vec<RawSheet>, FileRefusal> {
    let size = &mut ContentSize::default();
    let root_links = PartLinks::read(archive, "", size).unwrap_or_default();
    let workbook_part = root_links.part_of_kind("officeDocument").unwrap_or("xl/workbook.xml");
    let links = PartLinks::read(archive, workbook_part, size)?;

    let mut shared = SharedParts {
        strings: Grid::default(),
        formats: FormatTable::built_in(),
        dates: DateSystem::From1900,
        leaves_formulas_to_compute: false,
    };
    let listed_sheets = read_workbook_part(archive, workbook_part, &mut shared, size)?;
    if let Some(part) = links.part_of_kind("sharedStrings").filter(|part| archive.has(part)) {
        shared.strings = strings::read_shared(archive, part, size)?;
    }
    if let Some(part) = links.part_of_kind("styles").filter(|part| archive.has(part)) {
        shared.formats = styles::read(archive, part, size)?;
    }

    let mut sheets = Vec::new();
    for ListedSheet { name, is_hidden, link_id } in listed_sheets {
        let link = match link_id.and_then(|id| links.by_id.get(&id)) {
            Some(link) => link,
            // Old macro modules are listed as hidden sheets with no part.
            None if is_hidden => continue,
            None => return Err(FileRefusal::Damaged),
        };
        if link.kind == "worksheet" {
            let builder = worksheet::read(archive, &link.part, &shared, size);
            let sheet = builder.and_then(|builder| builder.finish(&name, "XLSX", is_hidden, size));
            sheets.push(sheet.map_err(|refusal| refusal.in_sheet(&name))?);
        }
    }
    Ok(sheets)
}

struct ListedSheet {
    name: String,
    is_hidden: bool,
    link_id: Option<String>,
}

/// Lists the sheets, and puts the workbook's own settings in `shared`.
fn read_workbook_part(
    archive: &mut WorkbookArchive,
    part: &str,
    shared: &mut SharedParts,
    size: &mut ContentSize,
) -> Result<Vec<ListedSheet>, FileRefusal> {
    let mut sheets = Vec::new();
    archive.walk(part, |node| {
        match node {
            XmlNode::Open("workbookPr", tag) if flag_attribute(tag, "date1904") == Some(true) => {
                shared.dates = DateSystem::From1904;
            }
            XmlNode::Open("calcPr", tag) => {
                shared.leaves_formulas_to_compute = flag_attribute(tag, "fullCalcOnLoad") == Some(true);
            }
            XmlNode::Open("sheet", tag) => {
                size.add_list_entry(tag.len())?;
                sheets.push(ListedSheet {
                    name: strings::unescape(&attribute(tag, "name").unwrap_or_default()).into_owned(),
                    is_hidden: attribute(tag, "state").is_some_and(|state| state != "visible"),
                    link_id: attribute(tag, "id").map(String::from),
                });
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(sheets)
}

/// The parts that one part refers to. The standard calls these relationships.
#[derive(Default)]
struct PartLinks {
    by_id: HashMap<String, PartLink>,
}

struct PartLink {
    /// The last word of the link's type, which the strict and the transitional standard share.
    kind: String,
    part: String,
}

impl PartLinks {
    /// An empty `owner` is the archive itself.
    fn read(archive: &mut WorkbookArchive, owner: &str, size: &mut ContentSize) -> Result<Self, FileRefusal> {
        let (folder, file) = owner.rsplit_once('/').unwrap_or(("", owner));
        let mut by_id = HashMap::new();
        archive.walk(&format!("{folder}/_rels/{file}.rels"), |node| {
            if let XmlNode::Open("Relationship", tag) = node {
                size.add_list_entry(tag.len() + folder.len())?;
                let link_type = attribute(tag, "Type").unwrap_or_default();
                let link = PartLink {
                    kind: link_type.rsplit('/').next().unwrap_or_default().into(),
                    part: target_part(folder, &attribute(tag, "Target").unwrap_or_default()),
                };
                by_id.insert(attribute(tag, "Id").unwrap_or_default().into_owned(), link);
            }
            Ok(())
        })?;
        Ok(Self { by_id })
    }

    /// Of several, the first by name, so that the choice is the same on every run.
    fn part_of_kind(&self, kind: &str) -> Option<&str> {
        self.by_id.values().filter(|link| link.kind == kind).map(|link| link.part.as_str()).min()
    }
}

fn target_part(folder: &str, target: &str) -> String {
    match target.strip_prefix('/').or(target.strip_prefix("../")) {
        Some(from_root) => from_root.into(),
        None => format!("{folder}/{}", target.trim_start_matches("./")),
    }
}
