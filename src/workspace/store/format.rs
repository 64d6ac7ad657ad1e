//! The saved file: its names, its format, and telling a good one from a damaged or a newer one.

use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use serde::de::{DeserializeOwned, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::error::{Error, Result};

pub(super) const FORMAT: u32 = 1;
pub(super) const MAIN: &str = "json";
pub(super) const COPY: &str = "good";

/// What a list of saved work shows, and what finds the work again.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct About {
    /// The canonical arguments.
    #[serde(serialize_with = "as_text")]
    pub paths: Vec<PathBuf>,
    /// The canonical input files; empty if loading failed.
    #[serde(serialize_with = "as_text")]
    pub files: Vec<PathBuf>,
    pub job: String,
    pub summary: String,
    pub edits: usize,
}

/// serde refuses a path that is not UTF-8, and a folder's name must not stop a save.
fn as_text<S: Serializer>(paths: &[PathBuf], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(paths.iter().map(|path| path.to_string_lossy()))
}

#[derive(Serialize, Deserialize)]
struct Record<A, T> {
    format: u32,
    about: A,
    work: T,
}

pub(super) fn encode<T: Serialize>(about: &About, work: &T) -> serde_json::Result<Vec<u8>> {
    serde_json::to_vec(&Record { format: FORMAT, about, work })
}

pub(super) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let record: Record<About, T> = serde_json::from_slice(bytes).ok()?;
    (record.format == FORMAT).then_some(record.work)
}

/// The start of a file, read without the work that follows it.
#[derive(Default)]
pub(super) struct Head {
    format: Option<u64>,
    pub about: Option<About>,
}

impl Head {
    pub fn of(path: &Path) -> Head {
        fs::File::open(path).map(|file| Head::read(BufReader::new(file))).unwrap_or_default()
    }

    fn read(source: impl Read) -> Head {
        let mut head = Head::default();
        // Stopping early is an error to serde_json; the fields that were reached are kept.
        let _ = serde_json::Deserializer::from_reader(source).deserialize_map(&mut head);
        head
    }

    pub fn is_newer(&self) -> bool {
        self.format > Some(FORMAT.into())
    }

    pub fn is_current(&self) -> bool {
        self.format == Some(FORMAT.into()) && self.about.is_some()
    }
}

impl<'de> Visitor<'de> for &mut Head {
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
                _ => _ = map.next_value::<IgnoredAny>()?,
            }
            if self.format.is_some() && self.about.is_some() {
                break;
            }
        }
        Ok(())
    }
}

pub(super) struct Loaded<T> {
    /// From the first good file, with that file's bytes.
    pub work: Option<(T, Vec<u8>)>,
    /// As [`Slot::first_bytes`].
    pub seen: Option<Vec<u8>>,
    pub damaged: Vec<&'static str>,
    pub identical: bool,
}

/// Where one piece of work is kept.
pub(super) struct Slot {
    pub dir: PathBuf,
    pub id: String,
}

impl Slot {
    pub fn new(config: &Path, id: &str) -> Slot {
        Slot { dir: work_dir(config), id: id.into() }
    }

    pub fn name(&self, ending: &str) -> String {
        format!("{}.{ending}", self.id)
    }

    pub fn path(&self, ending: &str) -> PathBuf {
        self.dir.join(self.name(ending))
    }

    /// Everything on disk whose ending starts like this.
    pub fn entries(&self, ending: &str) -> Vec<PathBuf> {
        let start = self.name(ending);
        let entries = fs::read_dir(&self.dir).into_iter().flatten().flatten();
        let ours = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(&start));
        ours.map(|entry| entry.path()).collect()
    }

    pub fn first_bytes(&self) -> Option<Vec<u8>> {
        [MAIN, COPY].iter().find_map(|ending| fs::read(self.path(ending)).ok())
    }

    pub fn refuse_newer(&self) -> Result<()> {
        match [MAIN, COPY].iter().map(|ending| self.path(ending)).find(|path| Head::of(path).is_newer()) {
            Some(path) => Err(Error::input(format!(
                "The work in {} was saved by a newer version of matchdesk, and is left untouched. \
                 Update matchdesk to open it.",
                path.display()
            ))),
            None => Ok(()),
        }
    }

    pub fn load<T: DeserializeOwned>(&self) -> Result<Loaded<T>> {
        self.refuse_newer()?;
        let mut loaded = Loaded { work: None, seen: None, damaged: Vec::new(), identical: false };
        for ending in [MAIN, COPY] {
            match fs::read(self.path(ending)) {
                Ok(bytes) if loaded.work.as_ref().is_some_and(|(_, good)| *good == bytes) => {
                    loaded.identical = true;
                }
                Ok(bytes) => {
                    loaded.seen.get_or_insert_with(|| bytes.clone());
                    match decode(&bytes) {
                        Some(work) => _ = loaded.work.get_or_insert((work, bytes)),
                        None => loaded.damaged.push(ending),
                    }
                }
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                // A folder that cannot be entered says nothing about the file.
                Err(_) if self.path(ending).symlink_metadata().is_err() => {}
                Err(_) => loaded.damaged.push(ending),
            }
        }
        Ok(loaded)
    }
}

pub(super) fn work_dir(config: &Path) -> PathBuf {
    config.join("work")
}
