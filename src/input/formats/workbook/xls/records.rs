//! Splits the stream of an XLS workbook into records: each a type, a length and that many bytes.

pub const FORMULA: usize = 0x06;
pub const END: usize = 0x0A;
pub const PASSWORD: usize = 0x2F;
pub const CONTINUE: usize = 0x3C;
pub const CODE_PAGE: usize = 0x42;
pub const COLUMNS: usize = 0x7D;
pub const SHEET: usize = 0x85;
pub const NUMBER_RUN: usize = 0xBD;
pub const CELL_STYLE: usize = 0xE0;
pub const MERGED_RANGES: usize = 0xE5;
pub const SHARED_STRINGS: usize = 0xFC;
pub const SHARED_STRING_CELL: usize = 0xFD;
pub const NUMBER: usize = 0x203;
pub const ROW: usize = 0x208;
pub const SHORT_NUMBER: usize = 0x27E;
pub const FORMAT: usize = 0x41E;
pub const BEGIN: usize = 0x809;

const HEADER_BYTES: usize = 4;

#[derive(Clone, Copy)]
pub struct XlsRecord<'a> {
    pub record_type: usize,
    pub data: &'a [u8],
}

impl XlsRecord<'_> {
    pub fn byte_at(&self, offset: usize) -> usize {
        little_endian(self.data, offset, 1)
    }

    pub fn u16_at(&self, offset: usize) -> usize {
        little_endian(self.data, offset, 2)
    }

    pub fn u32_at(&self, offset: usize) -> usize {
        little_endian(self.data, offset, 4)
    }

    /// The record of a cell or a row starts with the row.
    pub fn row(&self) -> usize {
        self.u16_at(0)
    }

    pub fn column(&self) -> usize {
        self.u16_at(2)
    }
}

/// Missing bytes count as zero. Calamine reports them afterwards.
pub fn little_endian(data: &[u8], offset: usize, length: usize) -> usize {
    data.iter().skip(offset).take(length).rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}

/// The records of the workbook's own section, which comes before those of its sheets.
pub fn of_workbook(stream: &[u8]) -> impl Iterator<Item = XlsRecord<'_>> {
    all(stream).take_while(|record| record.record_type != END)
}

/// The records of the sheet that `stream` starts with. The charts on a sheet have a begin and an end of
/// their own, and what lies between those is left out.
pub fn of_sheet(stream: &[u8]) -> impl Iterator<Item = XlsRecord<'_>> {
    let mut records = all(stream);
    let mut has_begun = false;
    let mut chart_depth = 0_usize;
    std::iter::from_fn(move || {
        loop {
            let record = records.next()?;
            match record.record_type {
                BEGIN if has_begun => chart_depth += 1,
                BEGIN => has_begun = true,
                END => chart_depth = chart_depth.checked_sub(1)?,
                _ => {}
            }
            if chart_depth == 0 {
                return Some(record);
            }
        }
    })
}

fn all(mut stream: &[u8]) -> impl Iterator<Item = XlsRecord<'_>> {
    std::iter::from_fn(move || {
        let (record, rest) = stream.split_at_checked(HEADER_BYTES + little_endian(stream, 2, 2))?;
        stream = rest;
        Some(XlsRecord { record_type: little_endian(record, 0, 2), data: &record[HEADER_BYTES..] })
    })
}
