//! Reads XLSX and XLSM. Done here because calamine neither bounds shared strings nor shows that
//! a number is formatted as "007".

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::events::BytesStart;

use super::archive::{Archive, Node, attribute, number_attribute};
use super::canvas::{Canvas, Merge, Stored, append};
use super::limits::{Budget, ENTRY_BYTES, Fault};
use super::number::{self, Style};
use super::{RawSheet, cell};
use crate::base::grid::Grid;

struct Relation {
    kind: String,
    part: String,
}

#[derive(Default)]
struct Shared {
    /// One string a row.
    strings: Grid,
    styles: Vec<Style>,
    from_1904: bool,
    /// The writer has left it to the spreadsheet to compute the formulas.
    wants_computing: bool,
}

pub fn read(archive: &mut Archive) -> Result<Vec<RawSheet>, Fault> {
    let budget = &mut Budget::default();
    let root = relations(archive, "", budget).unwrap_or_default();
    let workbook = part_of_kind(&root, "officeDocument").unwrap_or("xl/workbook.xml");
    let relations = relations(archive, workbook, budget)?;
    let (mut shared, mut listed) = (Shared::default(), Vec::new());
    archive.walk(workbook, |node| {
        match node {
            Node::Open("workbookPr", tag) => {
                shared.from_1904 |= matches!(attribute(tag, "date1904").as_deref(), Some("1" | "true"));
            }
            Node::Open("calcPr", tag) => {
                shared.wants_computing =
                    matches!(attribute(tag, "fullCalcOnLoad").as_deref(), Some("1" | "true"));
            }
            Node::Open("sheet", tag) => {
                budget.spend(0, ENTRY_BYTES + tag.len())?;
                let relation = attribute(tag, "id").and_then(|id| relations.get(&*id)).ok_or(Fault::Damaged);
                let hidden = attribute(tag, "state").is_some_and(|state| state != "visible");
                listed.push((attribute(tag, "name").unwrap_or_default().into_owned(), hidden, relation));
            }
            _ => {}
        }
        Ok(())
    })?;
    if let Some(part) = part_of_kind(&relations, "sharedStrings").filter(|part| archive.has(part)) {
        shared.strings = shared_strings(archive, part, budget)?;
    }
    if let Some(part) = part_of_kind(&relations, "styles").filter(|part| archive.has(part)) {
        shared.styles = styles(archive, part, budget)?;
    }
    let mut sheets = Vec::new();
    for (name, hidden, relation) in listed {
        // Old macro modules are listed as hidden sheets with no part.
        let relation = if hidden && relation.is_err() { continue } else { relation? };
        if relation.kind == "worksheet" {
            let canvas = worksheet(archive, &relation.part, &shared, budget);
            let sheet = canvas.and_then(|canvas| canvas.finish(&name, "XLSX", hidden, budget));
            sheets.push(sheet.map_err(|fault| fault.in_sheet(&name))?);
        }
    }
    Ok(sheets)
}

fn relations(
    archive: &mut Archive,
    owner: &str,
    budget: &mut Budget,
) -> Result<HashMap<String, Relation>, Fault> {
    let (folder, file) = owner.rsplit_once('/').unwrap_or(("", owner));
    let mut relations = HashMap::new();
    archive.walk(&format!("{folder}/_rels/{file}.rels"), |node| {
        if let Node::Open("Relationship", tag) = node {
            budget.spend(0, ENTRY_BYTES + tag.len() + folder.len())?;
            let [id, kind, target] =
                ["Id", "Type", "Target"].map(|name| attribute(tag, name).unwrap_or_default());
            let part = match target.strip_prefix('/').or(target.strip_prefix("../")) {
                Some(from_root) => from_root.into(),
                None => format!("{folder}/{}", target.trim_start_matches("./")),
            };
            relations
                .insert(id.into(), Relation { kind: kind.rsplit('/').next().unwrap_or("").into(), part });
        }
        Ok(())
    })?;
    Ok(relations)
}

fn part_of_kind<'a>(relations: &'a HashMap<String, Relation>, kind: &str) -> Option<&'a str> {
    relations.values().filter(|relation| relation.kind == kind).map(|relation| relation.part.as_str()).min()
}

/// Gathers the text of a value or of rich-text runs, without Japanese reading hints.
#[derive(Default)]
struct Content {
    text: String,
    in_text: bool,
    in_hint: bool,
}

impl Content {
    fn visit(&mut self, node: &Node) {
        match node {
            Node::Open("t" | "v", _) => self.in_text = true,
            Node::Close("t" | "v") => self.in_text = false,
            Node::Open("rPh", _) => self.in_hint = true,
            Node::Close("rPh") => self.in_hint = false,
            Node::Text(text) if self.in_text && !self.in_hint => append(&mut self.text, text),
            _ => {}
        }
    }
}

fn shared_strings(archive: &mut Archive, part: &str, budget: &mut Budget) -> Result<Grid, Fault> {
    let (mut strings, mut content) = (Grid::default(), Content::default());
    archive.walk(part, |node| {
        if let Node::Close("si") = node {
            budget.spend(2, content.text.len())?;
            strings.push_row([cell::clean(&unescape(&content.text))]);
            content.text.clear();
        }
        content.visit(&node);
        Ok(())
    })?;
    Ok(strings)
}

/// Excel writes what XML cannot hold as `_x000D_`.
fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains("_x") {
        return Cow::Borrowed(text);
    }
    let (mut result, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("_x") {
        result.push_str(before);
        let code = after.get(..5).and_then(|code| u32::from_str_radix(code.strip_suffix('_')?, 16).ok());
        rest = if let Some(letter) = code.and_then(char::from_u32) {
            result.push(letter);
            &after[5..]
        } else {
            result.push_str("_x");
            after
        };
    }
    Cow::Owned(result + rest)
}

fn styles(archive: &mut Archive, part: &str, budget: &mut Budget) -> Result<Vec<Style>, Fault> {
    let (mut custom, mut styles) = (HashMap::new(), Vec::new());
    let (mut in_formats, mut in_cell_styles) = (false, false);
    archive.walk(part, |node| {
        match node {
            Node::Open("numFmts", _) => in_formats = true,
            Node::Close("numFmts") => in_formats = false,
            Node::Open("cellXfs", _) => in_cell_styles = true,
            Node::Close("cellXfs") => in_cell_styles = false,
            Node::Open("numFmt", tag) if in_formats => {
                budget.spend(0, ENTRY_BYTES)?;
                let style = Style::from_code(&attribute(tag, "formatCode").unwrap_or_default());
                custom.extend(number_attribute(tag, "numFmtId").map(|id| (id, style)));
            }
            Node::Open("xf", tag) if in_cell_styles => {
                budget.spend(0, ENTRY_BYTES)?;
                let id = number_attribute(tag, "numFmtId").unwrap_or(0);
                styles.push(custom.get(&id).copied().unwrap_or(Style::built_in(id)));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    #[default]
    Number,
    SharedString,
    Boolean,
    IsoDate,
    Text,
}

#[derive(Default)]
struct Cell {
    row: usize,
    column: usize,
    kind: Kind,
    style: Style,
    has_formula: bool,
}

impl Cell {
    /// A cell without an address follows the one before it.
    fn open(&mut self, tag: &BytesStart, shared: &Shared) -> Result<(), Fault> {
        *self = Self { row: self.row, column: self.column, ..Self::default() };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|_| Fault::Damaged)?;
            match (attribute.key.as_ref(), &*attribute.value) {
                ("r", address) => (self.row, self.column) = position(address).ok_or(Fault::Damaged)?,
                ("s", index) => {
                    let style = index.parse().ok().and_then(|index: usize| shared.styles.get(index));
                    self.style = style.copied().unwrap_or_default();
                }
                ("t", "n") => self.kind = Kind::Number,
                ("t", "s") => self.kind = Kind::SharedString,
                ("t", "b") => self.kind = Kind::Boolean,
                ("t", "d") => self.kind = Kind::IsoDate,
                ("t", _) => self.kind = Kind::Text,
                _ => {}
            }
        }
        Ok(())
    }

    fn show<'a>(&self, stored: &'a str, shared: &'a Shared) -> Result<Cow<'a, str>, Fault> {
        let value = stored.trim();
        Ok(match self.kind {
            _ if value.is_empty() => "".into(),
            Kind::SharedString => {
                let index = value.parse().ok().filter(|&index| index < shared.strings.len());
                shared.strings.cell(index.ok_or(Fault::Damaged)?, 0).into()
            }
            Kind::Boolean => number::boolean(matches!(value, "1" | "true")).into(),
            Kind::IsoDate => number::iso_date(value).into(),
            Kind::Number => self.style.show_stored(value, shared.from_1904).map_or(value.into(), Cow::Owned),
            Kind::Text => match unescape(stored) {
                Cow::Borrowed(text) => cell::clean(text),
                Cow::Owned(text) => cell::clean(&text).into_owned().into(),
            },
        })
    }
}

fn worksheet(
    archive: &mut Archive,
    part: &str,
    shared: &Shared,
    budget: &mut Budget,
) -> Result<Canvas, Fault> {
    let (mut canvas, mut cell, mut content) = (Canvas::default(), Cell::default(), Content::default());
    archive.walk(part, |node| {
        match node {
            Node::Open("row", tag) => {
                cell.row = number_attribute(tag, "r").map_or(cell.row, |row| row.saturating_sub(1));
                cell.column = 0;
            }
            Node::Close("row") => cell.row = cell.row.saturating_add(1),
            Node::Open("c", tag) => {
                content.text.clear();
                cell.open(tag, shared)?;
            }
            Node::Open("f", _) => cell.has_formula = true,
            Node::Close("c") => {
                if cell.has_formula {
                    let stored = match content.text.as_str() {
                        "" if cell.kind != Kind::Text => Stored::Nothing,
                        "" | "0" if shared.wants_computing => Stored::Placeholder,
                        _ => Stored::Result,
                    };
                    canvas.note_formula(cell.row, cell.column, stored);
                }
                canvas.put(cell.row, cell.column, &cell.show(&content.text, shared)?, budget)?;
                cell.column = cell.column.saturating_add(1);
            }
            Node::Open("mergeCell", tag) => {
                if let Some(merge) = attribute(tag, "ref").and_then(|range| merged_range(&range)) {
                    canvas.merge(merge, budget)?;
                }
            }
            _ => content.visit(&node),
        }
        Ok(())
    })?;
    Ok(canvas)
}

fn merged_range(range: &str) -> Option<Merge> {
    let (first, last) = range.split_once(':')?;
    let ((top, left), (bottom, right)) = (position(first)?, position(last)?);
    Some(Merge { top, left, bottom, right })
}

fn position(address: &str) -> Option<(usize, usize)> {
    let (letters, digits) = address.split_at(address.bytes().take_while(u8::is_ascii_alphabetic).count());
    let column = letters.bytes().try_fold(0_usize, |column, letter| {
        column.checked_mul(26)?.checked_add(usize::from(letter.to_ascii_uppercase() - b'A') + 1)
    })?;
    Some((digits.parse::<usize>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}
