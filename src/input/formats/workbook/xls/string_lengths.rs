//! Measures the shared strings of an XLS workbook. Calamine copies a string for every cell that uses it,
//! so a small file could otherwise fill the memory.

use super::records::little_endian;

const WIDE_LETTERS: usize = 1;
const HAS_HINTS: usize = 4;
const HAS_RUNS: usize = 8;

/// What is still to come of a string. It may run on into the next record, at another width.
struct StringRemainder {
    letters: usize,
    letter_bytes: usize,
    /// The formatting and the reading hints that follow the letters.
    trailing_bytes: usize,
}

impl StringRemainder {
    /// Takes a string's header off `data`. `None` if the record ends within it.
    fn from_header(data: &mut &[u8]) -> Option<Self> {
        let letters = take_number(data, 2)?;
        let flags = take_number(data, 1)?;
        let runs = if flags & HAS_RUNS == 0 { 0 } else { take_number(data, 2)? };
        let hint_bytes = if flags & HAS_HINTS == 0 { 0 } else { take_number(data, 4)? };
        Some(Self { letters, letter_bytes: letter_bytes(flags), trailing_bytes: 4 * runs + hint_bytes })
    }

    /// Takes off `data` as much of the string as it holds.
    fn skip(&mut self, data: &mut &[u8]) {
        let letters = self.letters.min(data.len() / self.letter_bytes);
        self.letters -= letters;
        *data = &data[letters * self.letter_bytes..];
        if self.letters == 0 {
            let trailing_bytes = self.trailing_bytes.min(data.len());
            self.trailing_bytes -= trailing_bytes;
            *data = &data[trailing_bytes..];
        }
    }
}

/// The letters in each shared string, from the records that hold them. `None` if those are damaged.
pub fn measure(records: &[&[u8]]) -> Option<Vec<usize>> {
    let mut lengths = Vec::new();
    // Two counts of four bytes come before the first string.
    let mut string = StringRemainder { letters: 0, letter_bytes: 1, trailing_bytes: 8 };
    for &(mut data) in records {
        if string.letters > 0 {
            string.letter_bytes = letter_bytes(take_number(&mut data, 1)?);
        }
        string.skip(&mut data);
        while string.letters == 0 && !data.is_empty() {
            string = StringRemainder::from_header(&mut data)?;
            lengths.push(string.letters);
            string.skip(&mut data);
        }
    }
    Some(lengths)
}

fn letter_bytes(flags: usize) -> usize {
    if flags & WIDE_LETTERS == 0 { 1 } else { 2 }
}

fn take_number(data: &mut &[u8], length: usize) -> Option<usize> {
    let (number, rest) = data.split_at_checked(length)?;
    *data = rest;
    Some(little_endian(number, 0, length))
}
