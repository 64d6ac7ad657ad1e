//! The parts of a zipped workbook, unpacked within the limit.

use std::collections::HashMap;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::xml::{self, XmlNode};
use crate::input::formats::limits::MAX_UNPACKED_BYTES;
use crate::input::formats::refusal::FileRefusal;

const START_BYTES: u64 = 64 << 10;

pub struct WorkbookArchive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// By `part_key`.
    index_of_part: HashMap<String, usize>,
    unpacked_bytes: u64,
}

impl<'a> WorkbookArchive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, FileRefusal> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(|_| FileRefusal::Damaged)?;
        if zip.decompressed_size().is_some_and(|size| size > MAX_UNPACKED_BYTES.into()) {
            return Err(FileRefusal::UnpacksTooLarge);
        }

        let mut index_of_part = HashMap::new();
        for index in 0..zip.len() {
            if let Some(Ok(name)) = zip.name_for_index(index) {
                index_of_part.insert(part_key(&name), index);
            }
        }
        Ok(Self { zip, index_of_part, unpacked_bytes: 0 })
    }

    pub fn has(&self, part: &str) -> bool {
        self.index_of_part.contains_key(&part_key(part))
    }

    /// The first bytes of a part, or none if it is missing or unreadable.
    pub fn start_of(&mut self, part: &str) -> Vec<u8> {
        let index = self.index_of_part.get(&part_key(part));
        let Some(Ok(file)) = index.map(|&index| self.zip.by_index(index)) else {
            return Vec::new();
        };
        let mut start = Vec::new();
        if file.take(START_BYTES).read_to_end(&mut start).is_err() {
            start.clear();
        }
        start
    }

    /// Shows `visit` each node of an XML part in turn.
    pub fn walk(
        &mut self,
        part: &str,
        visit: impl FnMut(XmlNode) -> Result<(), FileRefusal>,
    ) -> Result<(), FileRefusal> {
        let index = *self.index_of_part.get(&part_key(part)).ok_or(FileRefusal::Damaged)?;
        let file = self.zip.by_index(index).map_err(|_| FileRefusal::Damaged)?;

        // A part counts at each use, since many sheets can point to one.
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(file.size());
        if self.unpacked_bytes > MAX_UNPACKED_BYTES {
            return Err(FileRefusal::UnpacksTooLarge);
        }
        xml::walk(WithinDeclaredSize { bytes_left: file.size(), file }, visit)
    }
}

/// Some writers differ from Excel in case and slashes.
fn part_key(part: &str) -> String {
    part.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}

/// Fails on a part that is larger than the archive says.
struct WithinDeclaredSize<R> {
    file: R,
    bytes_left: u64,
}

impl<R: Read> Read for WithinDeclaredSize<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        self.bytes_left = self.bytes_left.checked_sub(length as u64).ok_or(io::ErrorKind::InvalidData)?;
        Ok(length)
    }
}
