//! Names for files that are made from users' text. None can leave its folder, or be taken for another.

use foldhash::HashSet;

use crate::base::text::fold;

/// This leaves room for a number and an ending within the 255 bytes of most file systems.
const MOST_BYTES: usize = 120;
/// Windows keeps these names for devices, whatever their ending.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// The names given so far, without case and accents, which some file systems do not tell apart.
#[derive(Default)]
pub struct FileNames(HashSet<String>);

impl FileNames {
    pub fn take(&mut self, text: &str, ending: &str) -> String {
        let stem = safe_stem(text);
        let mut name = format!("{stem}.{ending}");
        let mut number = 1;
        while !self.0.insert(fold(&name)) {
            number += 1;
            name = format!("{stem} ({number}).{ending}");
        }
        name
    }
}

fn safe_stem(text: &str) -> String {
    let is_safe = |letter: char| letter.is_alphanumeric() || "-_.@".contains(letter);
    let words: Vec<&str> = text.split(|letter| !is_safe(letter)).filter(|word| !word.is_empty()).collect();
    let mut stem = String::new();
    for letter in words.join(" ").trim_start_matches(['.', '-', ' ']).chars() {
        if stem.len() < MOST_BYTES {
            stem.push(letter);
        }
    }
    let stem = stem.trim_end_matches(['.', ' ']);
    let first_part = stem.split('.').next().unwrap_or_default().to_lowercase();
    match stem {
        "" => "unnamed".into(),
        _ if DEVICES.contains(&first_part.trim_end_matches(|letter: char| letter.is_ascii_digit())) => {
            format!("_{stem}")
        }
        _ => stem.into(),
    }
}
