//! Turns bytes into text, with a finding wherever the letters had to be guessed.

mod code_page;

use encoding_rs::{CoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::error::{Error, Finding, Result};

const SAMPLE_BYTES: usize = 64 << 10;

/// The text of a file, and the name of the encoding that it was read in.
#[derive(Clone, Debug)]
pub struct Decoded {
    pub text: String,
    pub encoding: &'static str,
    pub findings: Vec<Finding>,
}

pub fn is_encoding(label: &str) -> bool {
    by_label(label).is_some()
}

/// Knows the names that Windows and Python use, besides those of the web.
fn by_label(label: &str) -> Option<&'static Encoding> {
    let label = label.trim().to_ascii_lowercase().replace(['_', ' '], "-");
    let standard = match label.replace('-', "").as_str() {
        "cp932" | "windows932" => "shift_jis",
        "cp936" | "windows936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" | "windows950" => "big5",
        "cp874" => "windows-874",
        "ansi" | "latin1" => "windows-1252",
        "latin9" => "iso-8859-15",
        "macroman" => "macintosh",
        "utf8sig" | "utf8bom" | "cp65001" => "utf-8",
        "utf16" | "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        _ => &label,
    };
    [standard, &label.replace('-', "")]
        .iter()
        .find_map(|name| Encoding::for_label_no_replacement(name.as_bytes()))
}

/// A file that shows itself to be Unicode is read so whatever `encoding` says, because the one
/// setting covers every file of a run.
pub fn decode(file_name: &str, mut bytes: Vec<u8>, encoding: Option<&str>) -> Result<Decoded> {
    let chosen = encoding.map(|label| chosen_encoding(file_name, label)).transpose()?;
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Finding::in_file(file_name, "the text is in UTF-32. Save it again as CSV UTF-8.").into());
    }

    let known = take_byte_order_mark(&mut bytes).or_else(|| unmarked_utf16(&bytes));
    let decoded = match known {
        Some(encoding) if encoding != UTF_8 => convert(file_name, &bytes, encoding),
        _ if is_binary(&bytes) => return Err(binary_data(file_name)),
        _ => match String::from_utf8(bytes) {
            Ok(text) => Decoded { text, encoding: UTF_8.name(), findings: Vec::new() },
            Err(error) => decode_legacy(file_name, error.as_bytes(), known.or(chosen)),
        },
    };
    if is_binary(decoded.text.as_bytes()) { Err(binary_data(file_name)) } else { Ok(decoded) }
}

fn chosen_encoding(file_name: &str, label: &str) -> Result<&'static Encoding, Finding> {
    by_label(label).ok_or_else(|| {
        let message =
            format!("`input.encoding` is \"{label}\", which is not known. Try utf-8 or windows-1252.");
        Finding::in_file(file_name, message)
    })
}

fn take_byte_order_mark(bytes: &mut Vec<u8>) -> Option<&'static Encoding> {
    let (encoding, length) = Encoding::for_bom(bytes)?;
    bytes.drain(..length);
    Some(encoding)
}

/// For bytes that are not valid UTF-8.
fn decode_legacy(file_name: &str, bytes: &[u8], known: Option<&'static Encoding>) -> Decoded {
    match known {
        Some(encoding) if encoding != UTF_8 => convert(file_name, bytes, encoding),
        _ if known.is_some() || is_mostly_utf8(bytes) => repair_utf8(file_name, bytes),
        _ => convert_by_guess(file_name, bytes),
    }
}

fn convert_by_guess(file_name: &str, bytes: &[u8]) -> Decoded {
    let mut decoded = convert(file_name, bytes, code_page::guess(bytes));
    let first_accent = decoded.text.bytes().position(|byte| !byte.is_ascii()).unwrap_or(0);
    let message = format!(
        "the file does not say how its letters are stored, so it was read as {}, giving \"{}\". If that \
         looks wrong, save it as CSV UTF-8 or set `input.encoding`.",
        decoded.encoding,
        word_at(&decoded.text, first_accent)
    );
    decoded.findings.push(Finding::in_file(file_name, message));
    decoded
}

/// Goes piece by piece, since in one go the decoder touches three times the file's size in memory.
fn convert(file_name: &str, bytes: &[u8], encoding: &'static Encoding) -> Decoded {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut piece = "\0".repeat(SAMPLE_BYTES);
    let mut text = String::with_capacity(bytes.len() + bytes.len() / 8);
    let mut has_stray_bytes = false;
    let mut rest = bytes;
    loop {
        let (outcome, read, written, replaced) = decoder.decode_to_str(rest, &mut piece, true);
        text.push_str(&piece[..written]);
        rest = &rest[read..];
        has_stray_bytes |= replaced;
        if outcome == CoderResult::InputEmpty {
            break;
        }
    }
    text.shrink_to_fit();

    let mut findings = Vec::new();
    if has_stray_bytes {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        findings.push(stray_bytes_finding(file_name, &text, at, encoding));
    }
    Decoded { text, encoding: encoding.name(), findings }
}

/// Reads the bytes that are not UTF-8 as Windows-1252, from which they were most likely pasted.
fn repair_utf8(file_name: &str, bytes: &[u8]) -> Decoded {
    let high_bytes: Vec<u8> = (0x80..=0xFF).collect();
    let western: Vec<char> = WINDOWS_1252.decode_without_bom_handling(&high_bytes).0.chars().collect();
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().filter_map(|byte| western.get(usize::from(byte & 0x7F))));
    }
    text.shrink_to_fit();
    let findings = vec![stray_bytes_finding(file_name, &text, Encoding::utf8_valid_up_to(bytes), UTF_8)];
    Decoded { text, encoding: UTF_8.name(), findings }
}

fn stray_bytes_finding(file_name: &str, text: &str, at: usize, encoding: &'static Encoding) -> Finding {
    let line = memchr::memchr_iter(b'\n', text.as_bytes()).take_while(|&end| end < at).count() + 1;
    let message = format!(
        "some letters are not stored as {} like the rest; the first, on line {line}, was read as \"{}\". If \
         that looks wrong, retype it or set `input.encoding`.",
        encoding.name(),
        word_at(text, at)
    );
    Finding::in_file(file_name, message)
}

fn word_at(text: &str, at: usize) -> String {
    let (before, after) = text.split_at_checked(at).unwrap_or_default();
    let in_word = |letter: &char| letter.is_alphanumeric() || !letter.is_ascii() && !letter.is_control();
    let start: Vec<char> = before.chars().rev().take_while(in_word).take(20).collect();
    start.into_iter().rev().chain(after.chars().take_while(in_word).take(20)).collect()
}

fn sample(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(SAMPLE_BYTES)]
}

/// In any script, separators, digits and line ends put zero bytes on one side of each pair.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = sample(bytes).as_chunks::<2>().0;
    let little = pairs.iter().filter(|pair| matches!(pair, [1..=0x7F, 0])).count();
    let big = pairs.iter().filter(|pair| matches!(pair, [0, 1..=0x7F])).count();
    let most = little.max(big);
    let is_utf16 = most >= 2 && most * 12 >= pairs.len() && most > 3 * little.min(big);
    is_utf16.then_some(if little > big { UTF_16LE } else { UTF_16BE })
}

fn is_binary(bytes: &[u8]) -> bool {
    // Some exports pad their end with zero bytes.
    let bytes = sample(bytes);
    let padding = bytes.iter().rev().take_while(|&&byte| byte == 0).count();
    let content = &bytes[..bytes.len() - padding];
    let controls = content.iter().filter(|byte| matches!(byte, 1..=6 | 0x0E..=0x19)).count();
    let zeros = content.iter().filter(|&&byte| byte == 0).count();
    controls > 4 + content.len() / 50 || zeros > 4 + content.len() / 4
}

/// Asian code pages form valid UTF-8 here and there by chance, but their invalid bytes come in runs.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut valid = 0;
    let mut invalid = 0;
    let mut in_runs = 0;
    for chunk in bytes.utf8_chunks().take(SAMPLE_BYTES) {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        if !chunk.invalid().is_empty() {
            invalid += 1;
            in_runs += usize::from(!chunk.valid().ends_with(|letter: char| letter.is_ascii()));
        }
    }
    valid > 4 * invalid || valid > 0 && valid * 20 >= invalid && in_runs * 5 <= invalid
}

fn binary_data(file_name: &str) -> Error {
    Finding::in_file(file_name, "this is binary data, not a table file. Export the table as .xlsx or .csv.")
        .into()
}
