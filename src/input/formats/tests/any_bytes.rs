//! No bytes cause a panic. These tests call `read_by_content`, since `read` would catch one.

use super::*;
use crate::input::formats::read::read_by_content;

const TEXT_PIECES: [&[u8]; 22] = [
    b"\"",
    b"\"\"",
    b",",
    b";",
    b"\t",
    b"|",
    b"\r",
    b"\n",
    b" ",
    b"'",
    b"=",
    b"a",
    b"1",
    b"\0",
    b"sep=",
    b"```",
    b"\xEF\xBB\xBF",
    b"\xFF\xFE",
    b"\xC3\xA9",
    b"\xCC\x81",
    b"\xC2\xA0",
    b"\xE9",
];
const ODD_VALUES: [&str; 12] = [
    "",
    "0",
    "-1",
    "3",
    "1e400",
    "NaN",
    "18446744073709551615",
    "4294967296",
    "A0",
    "XFD9:A1",
    "A1:XFD1048576",
    "é",
];

/// Whether the bytes gave a table. Either way, the outcome must name its file.
fn is_read(bytes: Vec<u8>) -> bool {
    let outcome = read_by_content("in.txt", bytes, None);
    assert!(outcome.as_ref().err().is_none_or(|error| error.to_string().starts_with("in")));
    outcome.is_ok()
}

fn damaged(bytes: &[u8], random: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..=random.random_range(0..4) {
        let at = random.random_range(0..bytes.len());
        let any: u8 = random.random();
        bytes[at] = pick(random, &[0, 1, 0x7F, 0xFF, any, any]);
    }
    if random.random_range(0..10) == 0 {
        bytes.truncate(random.random_range(0..bytes.len()));
    }
    bytes
}

#[test]
fn arbitrary_bytes_are_read_or_refused() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let mut tables = 0;
    for _ in 0..10_000 {
        let text = (0..random.random_range(0..30)).flat_map(|_| pick(random, &TEXT_PIECES)).copied();
        tables += usize::from(is_read(text.collect()));
        is_read((0..random.random_range(0..60)).map(|_| random.random::<u8>()).collect());
    }
    assert!(tables > 5000);
}

#[test]
fn damaged_workbooks_are_read_or_refused() {
    let random = &mut ChaCha8Rng::seed_from_u64(2);
    for (format, bytes) in VALUES.into_iter().chain(TYPED) {
        let survivors = (0..1000).filter(|_| is_read(damaged(bytes, random))).count();
        assert!((1..1000).contains(&survivors), "{format}");
    }
}

/// Replaces about one in `odds` of the attribute values and texts of an XML part.
fn with_odd_values(content: &[u8], odds: usize, random: &mut ChaCha8Rng) -> String {
    let mut edited = String::new();
    for piece in String::from_utf8_lossy(content).split_inclusive(['"', '<', '>']) {
        let is_value = piece.ends_with(['"', '<']) && !piece.ends_with("=\"");
        if is_value && random.random_range(0..odds) == 0 {
            edited += pick(random, &ODD_VALUES);
            edited += &piece[piece.len() - 1..];
        } else {
            edited += piece;
        }
    }
    edited
}

/// A checksum stops most damage to a zip before the XML is looked at, so this edits the XML itself.
#[test]
fn workbooks_with_odd_values_are_read_or_refused() {
    let random = &mut ChaCha8Rng::seed_from_u64(3);
    for ((_, bytes), odds) in [(VALUES[0], 60), (VALUES[2], 60), (TYPED[0], 200), (TYPED[2], 60)] {
        let parts = unzipped(bytes);
        let mut survivors = 0;
        for _ in 0..200 {
            let edited = parts.iter().map(|(name, content)| (name, with_odd_values(content, odds, random)));
            survivors += usize::from(is_read(zipped(&Vec::from_iter(edited))));
        }
        assert!(survivors > 20, "most edits should get past the first checks");
    }
}
