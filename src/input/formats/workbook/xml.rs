//! Streams XML in bounded memory, from UTF-8 or UTF-16.

use std::borrow::Cow;
use std::io::{self, BufReader, Cursor, Read};

use quick_xml::encoding::{DecodingReader, detect_encoding};
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::input::formats::refusal::FileRefusal;

/// The XML reader holds a whole tag or text, and the name of every open element.
const MAX_NODE_BYTES: usize = 4 << 20;
const MAX_DEPTH: usize = 100;
const BUFFER_BYTES: usize = 64 << 10;

/// Element names come without their namespace prefix. An empty element opens and closes like any other.
pub enum XmlNode<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub fn walk(
    source: impl Read,
    mut visit: impl FnMut(XmlNode) -> Result<(), FileRefusal>,
) -> Result<(), FileRefusal> {
    let source = WithinNodeLimit { source: as_utf8(source)?, node_bytes: 0 };
    let mut reader = Reader::from_reader(BufReader::with_capacity(BUFFER_BYTES, source));
    let mut buffer = Vec::new();
    let mut depth = 0_usize;
    loop {
        buffer.clear();
        reader.get_mut().get_mut().node_bytes = 0;
        match reader.read_event_into(&mut buffer).map_err(|_| FileRefusal::Damaged)? {
            Event::Start(_) if depth == MAX_DEPTH => return Err(FileRefusal::Damaged),
            Event::Start(tag) => {
                depth += 1;
                visit(XmlNode::Open(tag.local_name().as_ref(), &tag))?;
            }
            Event::Empty(tag) => {
                visit(XmlNode::Open(tag.local_name().as_ref(), &tag))?;
                visit(XmlNode::Close(tag.local_name().as_ref()))?;
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                visit(XmlNode::Close(tag.local_name().as_ref()))?;
            }
            Event::Text(text) => visit(XmlNode::Text(&text))?,
            Event::CData(text) => visit(XmlNode::Text(&text))?,
            Event::GeneralRef(name) => visit(XmlNode::Text(entity_text(&name, &mut [0; 4])?))?,
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => return Err(FileRefusal::Damaged),
            _ => {}
        }
    }
}

/// The first bytes decide, not the declaration: some writers declare UTF-16 and then write UTF-8.
fn as_utf8<'a>(mut source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut start = Vec::new();
    source.by_ref().take(4).read_to_end(&mut start)?;
    let is_utf16 = detect_encoding(&start).is_some_and(|found| found.encoding() != encoding_rs::UTF_8);

    let whole = Cursor::new(start).chain(source);
    if is_utf16 { Ok(Box::new(DecodingReader::new(BufReader::new(whole)))) } else { Ok(Box::new(whole)) }
}

/// What `&amp;` or `&#233;` stands for.
fn entity_text<'a>(name: &BytesRef, buffer: &'a mut [u8; 4]) -> Result<&'a str, FileRefusal> {
    match name.resolve_char_ref() {
        Ok(Some(letter)) => Ok(letter.encode_utf8(buffer)),
        _ => resolve_predefined_entity(name).ok_or(FileRefusal::Damaged),
    }
}

/// The value of an attribute, whatever its namespace prefix.
pub fn attribute<'a>(tag: &'a BytesStart, name: &str) -> Option<Cow<'a, str>> {
    let mut attributes = tag.attributes();
    let mut readable = attributes.with_checks(false).map_while(Result::ok);
    let found = readable.find(|found| found.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Explicit1_0).ok()
}

pub fn number_attribute(tag: &BytesStart, name: &str) -> Option<usize> {
    attribute(tag, name)?.parse().ok()
}

/// `None` if the attribute is missing.
pub fn flag_attribute(tag: &BytesStart, name: &str) -> Option<bool> {
    attribute(tag, name).map(|value| is_true(&value))
}

pub fn is_true(value: &str) -> bool {
    value == "1" || value.eq_ignore_ascii_case("true")
}

/// Fails on a tag or text without end.
struct WithinNodeLimit<R> {
    source: R,
    node_bytes: usize,
}

impl<R: Read> Read for WithinNodeLimit<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.node_bytes += length;
        if self.node_bytes > MAX_NODE_BYTES { Err(io::ErrorKind::InvalidData.into()) } else { Ok(length) }
    }
}
