//! These call the readers below the net that `read` holds under them, so that a panic shows.

use super::*;
use crate::solver::partition::RandomStream;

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
    let outcome = read_by_content("in", bytes, None);
    assert!(outcome.as_ref().err().is_none_or(|error| error.to_string().starts_with("in")));
    outcome.is_ok()
}

fn damaged(bytes: &[u8], random: &mut RandomStream) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..=random.below(4) {
        let (at, any) = (random.below(bytes.len()), random.below(256) as u8);
        bytes[at] = random.pick(&[0, 1, 0x7F, 0xFF, any, any]);
    }
    if random.below(10) == 0 {
        bytes.truncate(random.below(bytes.len()));
    }
    bytes
}

#[test]
fn arbitrary_bytes_are_read_or_refused() {
    let random = &mut RandomStream::new(1, 0);
    let mut tables = 0;
    for _ in 0..10_000 {
        tables += usize::from(is_read(
            (0..random.below(30)).flat_map(|_| random.pick(&TEXT_PIECES)).copied().collect(),
        ));
        is_read((0..random.below(60)).map(|_| random.below(256) as u8).collect());
    }
    assert!(tables > 5000);
}

#[test]
fn damaged_workbooks_are_read_or_refused() {
    let random = &mut RandomStream::new(2, 0);
    for (format, bytes) in WORKBOOKS {
        let survivors = (0..1000).filter(|_| is_read(damaged(bytes, random))).count();
        assert!((1..1000).contains(&survivors), "{format}");
    }
}

/// A checksum stops most damage to a zip before the XML is looked at, so this edits the XML itself.
#[test]
fn workbooks_with_odd_values_are_read_or_refused() {
    let random = &mut RandomStream::new(3, 0);
    for (_, bytes) in [WORKBOOKS[0], WORKBOOKS[2]] {
        let parts = unzipped(bytes);
        let spoil = |(name, content): &(String, Vec<u8>), random: &mut RandomStream| {
            let text = String::from_utf8_lossy(content);
            let pieces = text.split_inclusive(['"', '<', '>']).map(|piece| {
                let is_value =
                    piece.ends_with(['"', '<']) && !piece.ends_with("=\"") && random.below(60) == 0;
                if is_value {
                    [random.pick(&ODD_VALUES), &piece[piece.len() - 1..]].concat()
                } else {
                    piece.into()
                }
            });
            (name.clone(), pieces.collect::<String>())
        };
        let spoilt =
            |random: &mut RandomStream| zipped(&Vec::from_iter(parts.iter().map(|part| spoil(part, random))));
        let survivors = (0..200).filter(|_| is_read(spoilt(random))).count();
        assert!(survivors > 20, "most edits should get past the first checks");
    }
}
