//! The content of a saved file: a JSON object with the number of the format, a description, the work and a
//! checksum.
//!
//! Format 1 has no checksum, and fewer kinds of edits. So it is read as it is, and the next save writes format 2.

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use serde::de::{DeserializeOwned, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::text::checksum;

const CURRENT_FORMAT: u32 = 2;
const FORMAT_WITHOUT_CHECKSUM: u32 = 1;
/// The checksum is the object's last field, and covers every byte before this text.
const CHECKSUM_START: &str = r#","checksum":""#;
const CHECKSUM_END: &str = r#""}"#;
const CHECKSUM_BYTES: usize = 16;

/// What a list of saved work shows, and what finds the work again.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WorkDescription {
    /// The files and folders that the user named, as canonical paths.
    #[serde(serialize_with = "serialize_as_text")]
    pub paths: Vec<PathBuf>,
    /// The input files that were read, as canonical paths. It is empty if reading failed.
    #[serde(serialize_with = "serialize_as_text")]
    pub files: Vec<PathBuf>,
    pub job: String,
    /// The last result in one line.
    pub summary: String,
    /// The number of edits.
    pub edits: usize,
}

/// serde refuses a path that is not UTF-8, and a folder's name must not stop a save.
fn serialize_as_text<S: Serializer>(paths: &[PathBuf], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(paths.iter().map(|path| path.to_string_lossy()))
}

/// It is generic so that writing can borrow what reading owns.
#[derive(Serialize, Deserialize)]
struct FileContent<Description, Work> {
    format: u32,
    about: Description,
    work: Work,
}

pub fn encode<T: Serialize>(about: &WorkDescription, work: &T) -> serde_json::Result<Vec<u8>> {
    let mut bytes = serde_json::to_vec(&FileContent { format: CURRENT_FORMAT, about, work })?;
    // The object's closing brace gives way to the checksum.
    bytes.pop();
    bytes.extend(ending_of(&bytes).bytes());
    Ok(bytes)
}

fn ending_of(content: &[u8]) -> String {
    format!("{CHECKSUM_START}{}{CHECKSUM_END}", checksum(content, CHECKSUM_BYTES))
}

/// The work in a file, or `None` if the file is damaged or of an unknown format.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let bytes = bytes.trim_ascii_end();
    let (content, ending) = bytes.split_at(bytes.len().saturating_sub(ending_of(&[]).len()));
    let expected_format = if !ending.starts_with(CHECKSUM_START.as_bytes()) {
        FORMAT_WITHOUT_CHECKSUM
    } else if ending == ending_of(content).as_bytes() {
        CURRENT_FORMAT
    } else {
        return None;
    };
    let file: FileContent<WorkDescription, T> = serde_json::from_slice(bytes).ok()?;
    (file.format == expected_format).then_some(file.work)
}

/// The start of a saved file, read without the work that follows it. What could not be read is `None`.
#[derive(Default)]
pub struct FileStart {
    format: Option<u64>,
    pub about: Option<WorkDescription>,
}

impl FileStart {
    pub fn read(path: &Path) -> Self {
        let mut start = Self::default();
        if let Ok(file) = fs::File::open(path) {
            // Stopping early is an error to serde_json, but the fields that were reached are kept.
            let _ = serde_json::Deserializer::from_reader(BufReader::new(file)).deserialize_map(&mut start);
        }
        start
    }

    /// Whether a later version of the program wrote the file.
    pub fn is_newer(&self) -> bool {
        self.format.is_some_and(|format| format > CURRENT_FORMAT.into())
    }

    pub fn is_readable(&self) -> bool {
        self.format.is_some_and(|format| (1..=CURRENT_FORMAT.into()).contains(&format))
            && self.about.is_some()
    }
}

impl<'de> Visitor<'de> for &mut FileStart {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("saved work")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<(), M::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "format" => self.format = Some(map.next_value()?),
                // A newer format may shape this differently, and its number may come later.
                "about" => self.about = serde_json::from_value(map.next_value()?).ok(),
                _ => {
                    map.next_value::<IgnoredAny>()?;
                }
            }
            if self.format.is_some() && self.about.is_some() {
                break;
            }
        }
        Ok(())
    }
}
