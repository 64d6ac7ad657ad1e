//! Writes made-up input to a folder, without replacing real data.

use std::path::Path;

use super::store::write_atomically;
use crate::base::error::{Error, Result};

/// Writes each file, given by its name and bytes. Unless `replace` is set, it writes nothing if one of them is
/// already there with other contents.
pub fn write_files(folder: &Path, files: &[(String, Vec<u8>)], replace: bool) -> Result<()> {
    std::fs::create_dir_all(folder).map_err(|error| {
        Error::about_path(folder, format!("cannot make this folder: {error}. Choose another."))
    })?;

    let mut to_write = Vec::new();
    for (name, bytes) in files {
        let path = folder.join(name);
        if std::fs::read(&path).is_ok_and(|existing| existing == *bytes) {
            continue;
        }
        if path.exists() && !replace {
            return Err(Error::about_path(
                &path,
                "this file is already there, and may be real data. Choose an empty folder, or add --force.",
            ));
        }
        to_write.push((path, bytes));
    }

    for (path, bytes) in to_write {
        write_atomically(&path, bytes)
            .map_err(|error| Error::about_path(&path, format!("cannot write: {error}.")))?;
    }
    Ok(())
}
