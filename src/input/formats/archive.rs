//! Streams the XML parts of a zipped workbook in bounded memory.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, BufReader, Cursor, Read};

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use super::limits::{Fault, MAX_UNPACKED_BYTES};

/// The XML reader holds a whole tag or text, and the name of every open element.
const MAX_NODE_BYTES: usize = 4 << 20;
const MAX_DEPTH: usize = 100;

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    parts: HashMap<String, usize>,
    unpacked: u64,
}

/// Element names come without their namespace prefix.
pub enum Node<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Close(&'a str),
    Text(&'a str),
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(|_| Fault::Damaged)?;
        if zip.decompressed_size().is_some_and(|size| size > MAX_UNPACKED_BYTES.into()) {
            return Err(Fault::Unpacked);
        }
        let parts = (0..zip.len())
            .filter_map(|index| Some((key(&zip.name_for_index(index)?.ok()?), index)))
            .collect();
        Ok(Self { zip, parts, unpacked: 0 })
    }

    pub fn has(&self, part: &str) -> bool {
        self.parts.contains_key(&key(part))
    }

    /// Empty if the part is missing or unreadable.
    pub fn start_of(&mut self, part: &str) -> Vec<u8> {
        let mut start = Vec::new();
        let file = self.parts.get(&key(part)).and_then(|&index| self.zip.by_index(index).ok());
        file.and_then(|file| file.take(64 << 10).read_to_end(&mut start).ok()).map_or(Vec::new(), |_| start)
    }

    pub fn walk(
        &mut self,
        part: &str,
        mut visit: impl FnMut(Node) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let index = *self.parts.get(&key(part)).ok_or(Fault::Damaged)?;
        let file = self.zip.by_index(index).map_err(|_| Fault::Damaged)?;
        // Counted at each use, since many sheets can point to one part.
        self.unpacked = self.unpacked.saturating_add(file.size());
        if self.unpacked > MAX_UNPACKED_BYTES {
            return Err(Fault::Unpacked);
        }
        let bounded = Bounded { declared_left: file.size(), node_bytes: 0, file };
        let mut reader = Reader::from_reader(BufReader::with_capacity(64 << 10, bounded));
        let (mut buffer, mut depth) = (Vec::new(), 0_usize);
        loop {
            buffer.clear();
            reader.get_mut().get_mut().node_bytes = 0;
            match reader.read_event_into(&mut buffer).map_err(|_| Fault::Damaged)? {
                Event::Start(_) if depth == MAX_DEPTH => return Err(Fault::Damaged),
                Event::Start(tag) => {
                    depth += 1;
                    visit(Node::Open(tag.local_name().as_ref(), &tag))?;
                }
                Event::Empty(tag) => {
                    visit(Node::Open(tag.local_name().as_ref(), &tag))?;
                    visit(Node::Close(tag.local_name().as_ref()))?;
                }
                Event::End(tag) => {
                    depth = depth.saturating_sub(1);
                    visit(Node::Close(tag.local_name().as_ref()))?;
                }
                Event::Text(text) => visit(Node::Text(&text))?,
                Event::CData(text) => visit(Node::Text(&text))?,
                Event::GeneralRef(name) => match name.resolve_char_ref() {
                    Ok(Some(letter)) => visit(Node::Text(letter.encode_utf8(&mut [0; 4])))?,
                    _ => visit(Node::Text(resolve_predefined_entity(&name).ok_or(Fault::Damaged)?))?,
                },
                Event::Eof => return if depth == 0 { Ok(()) } else { Err(Fault::Damaged) },
                _ => {}
            }
        }
    }
}

/// Some writers differ from Excel in case and slashes.
fn key(part: &str) -> String {
    part.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}

pub fn attribute<'a>(tag: &'a BytesStart, name: &str) -> Option<Cow<'a, str>> {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(Result::ok)
        .find(|found| found.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Explicit1_0).ok()
}

pub fn number_attribute(tag: &BytesStart, name: &str) -> Option<usize> {
    attribute(tag, name)?.parse().ok()
}

/// Stops a part that is larger than it declares, or has an endless node.
struct Bounded<R> {
    file: R,
    declared_left: u64,
    node_bytes: usize,
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        self.node_bytes += length;
        let left =
            self.declared_left.checked_sub(length as u64).filter(|_| self.node_bytes <= MAX_NODE_BYTES);
        self.declared_left = left.ok_or(io::ErrorKind::InvalidData)?;
        Ok(length)
    }
}
