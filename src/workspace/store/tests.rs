//! Tests of saved work on a real disk. The work in them is a number.

use std::path::{Path, PathBuf};
use std::sync::Barrier;
use std::{fs, thread};

use tempfile::{TempDir, tempdir};

use super::disk::write_temporary;
use super::editing::CLOSED_COPY;
use super::format::{WorkDescription, encode};
use super::location::WorkLocation;
use super::{SaveError, Store, delete, find, list, read, write_atomically};

const ID: &str = "abc";
const MAIN: &str = "json";
const SPARE: &str = "good";

fn paths(names: &[&str]) -> Vec<PathBuf> {
    names.iter().map(PathBuf::from).collect()
}

fn open(config: &TempDir) -> (Store, Option<u32>, Vec<String>) {
    Store::open(config.path(), ID).unwrap()
}

fn save(store: &mut Store, work: u32) -> Result<(), SaveError> {
    store.save(&WorkDescription::default(), &work)
}

/// A config directory in which this work is saved.
fn config_with(work: u32) -> TempDir {
    let config = tempdir().unwrap();
    save(&mut open(&config).0, work).unwrap();
    config
}

fn file(config: &TempDir, ending: &str) -> PathBuf {
    WorkLocation::new(config.path(), ID).path(ending)
}

fn sorted_names_in(dir: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// The names of all that is in the work directory.
fn on_disk(config: &TempDir) -> Vec<String> {
    sorted_names_in(&config.path().join("work"))
}

#[test]
fn work_comes_back_from_two_identical_files() {
    let config = config_with(7);
    assert_eq!(on_disk(&config), ["abc.good", "abc.json"]);
    let text = r#"{"format":2,"about":{"paths":[],"files":[],"job":"","summary":"","edits":0},"work":7,"checksum":"03a52ca3cd08c07215d06206368f1593"}"#;
    assert_eq!(fs::read_to_string(file(&config, MAIN)).unwrap(), text);
    assert_eq!(fs::read_to_string(file(&config, SPARE)).unwrap(), text);
    let (store, work, notices) = open(&config);
    assert_eq!((store.holder(), work, notices), (None, Some(7), vec![]));
}

#[test]
fn damage_to_either_file_loses_nothing_and_is_kept() {
    let wrong_type = encode(&WorkDescription::default(), &"text").unwrap();
    let damages: [&[u8]; 4] = [b"", b"{\"format\":1,\"ab", b"\xff\0", &wrong_type];
    for ending in [MAIN, SPARE] {
        let config = config_with(7);
        for damage in damages {
            fs::write(file(&config, ending), damage).unwrap();
            assert_eq!(read(config.path(), ID), Ok(Some(7)));
            assert_eq!(list(config.path())[0].problem, None);
            let (_, work, notices) = open(&config);
            assert_eq!(work, Some(7));
            assert!(notices[0].contains("set aside"), "{notices:?}");
            assert_eq!(fs::read(file(&config, MAIN)).unwrap(), fs::read(file(&config, SPARE)).unwrap());
        }
        for (number, damage) in (1..).zip(damages) {
            assert_eq!(fs::read(file(&config, &format!("damaged-{number}"))).unwrap(), damage);
        }
    }
}

#[test]
fn two_damaged_files_are_set_aside_listed_and_deleted() {
    let config = config_with(7);
    let whole = fs::read(file(&config, MAIN)).unwrap();
    fs::write(file(&config, MAIN), &whole[..whole.len() - 1]).unwrap();
    fs::write(file(&config, SPARE), "?").unwrap();
    assert!(read::<u32>(config.path(), ID).is_err());
    assert_eq!(list(config.path())[0].problem.as_deref(), Some("damaged"));
    assert_eq!(open(&config).1, None);
    assert_eq!(on_disk(&config), ["abc.damaged-1", "abc.damaged-2"]);
    delete(config.path(), ID).unwrap();
    assert!(on_disk(&config).is_empty());
}

#[test]
fn damage_seen_without_the_claim_is_set_aside_by_the_first_save() {
    let config = config_with(7);
    let first = open(&config);
    fs::write(file(&config, MAIN), "?").unwrap();
    let (mut second, work, _) = open(&config);
    assert_eq!(work, Some(7));
    drop(first);
    save(&mut second, 8).unwrap();
    assert_eq!(fs::read(file(&config, "damaged-1")).unwrap(), b"?");
}

#[test]
fn a_newer_format_is_refused_untouched() {
    for text in [r#"{"format":3,"about":3,"wo"#, r#"{"about":[],"work":{},"format":99999999999}"#] {
        let config = config_with(7);
        fs::write(file(&config, MAIN), text).unwrap();
        assert!(Store::open::<u32>(config.path(), ID).err().unwrap().to_string().contains("newer"));
        assert!(read::<u32>(config.path(), ID).is_err());
        assert!(list(config.path())[0].problem.as_ref().unwrap().contains("newer"));
        assert_eq!(fs::read_to_string(file(&config, MAIN)).unwrap(), text);
        assert_eq!(on_disk(&config), ["abc.good", "abc.json"]);
    }
}

#[test]
fn a_second_copy_looks_and_then_takes_over() {
    let config = config_with(1);
    let (mut first, ..) = open(&config);
    let (mut second, work, _) = open(&config);
    assert_eq!(work, Some(1));
    assert!(second.holder().unwrap().contains(&format!("process {}", std::process::id())));
    assert!(matches!(save(&mut second, 9), Err(SaveError::Held(_))));
    assert!(delete(config.path(), ID).is_err());

    save(&mut first, 2).unwrap();
    assert_eq!(second.take_over(), Ok(Some(2)));
    assert_eq!(second.holder(), None);
    assert!(matches!(save(&mut first, 9), Err(SaveError::Held(_))));

    drop(second);
    assert!(matches!(save(&mut first, 9), Err(SaveError::Held(_))));
    assert_eq!(first.take_over(), Ok(Some(2)));
    save(&mut first, 3).unwrap();
}

#[test]
fn a_copy_stopped_in_the_middle_of_a_save_cannot_finish_it() {
    let config = config_with(1);
    let (first, ..) = open(&config);
    let claim = first.claim.as_ref().unwrap();
    let half_saved = write_temporary(claim.dir(), b"stale").unwrap();

    let (mut second, ..) = open(&config);
    second.take_over::<u32>().unwrap();
    assert!(half_saved.persist(file(&config, MAIN)).is_err());
    assert!(!claim.guarded_path("abc.json").exists());
    drop(first);
    assert!(open(&config).0.holder().is_some(), "the old holder must not release the new claim");
    assert_eq!(read(config.path(), ID), Ok(Some(1)));
}

#[test]
fn work_saved_by_a_copy_that_has_closed_is_not_overwritten() {
    let config = config_with(1);
    let (mut first, ..) = open(&config);
    let (mut second, ..) = open(&config);
    save(&mut first, 2).unwrap();
    drop(first);
    assert_eq!(save(&mut second, 9), Err(SaveError::Held(CLOSED_COPY.into())));
    assert_eq!(second.take_over(), Ok(Some(2)));
}

#[test]
fn of_copies_that_start_together_one_holds_the_work() {
    for _ in 0..20 {
        let config = tempdir().unwrap();
        let start = Barrier::new(4);
        let open_at_the_start = || {
            start.wait();
            open(&config).0
        };
        let stores = thread::scope(|scope| {
            let threads: Vec<_> = (0..4).map(|_| scope.spawn(open_at_the_start)).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect::<Vec<_>>()
        });
        assert_eq!(stores.iter().filter(|store| store.holder().is_none()).count(), 1);
    }
}

#[test]
fn what_a_killed_copy_leaves_is_cleared() {
    let config = config_with(1);
    for dir in ["lock/token", "claim-token/token"].map(|ending| file(&config, ending)) {
        fs::create_dir_all(&dir).unwrap();
        fs::write(dir.join("holder"), "process 1").unwrap();
        fs::write(dir.join(".matchdesk-half"), "{").unwrap();
    }
    fs::write(file(&config, "lock/.DS_Store"), "").unwrap();
    fs::write(file(&config, MAIN), encode(&WorkDescription::default(), &2).unwrap()).unwrap();

    let (store, work, notices) = open(&config);
    assert_eq!((store.holder(), work, notices), (None, Some(2), vec![]));
    drop(store);
    assert_eq!(on_disk(&config), ["abc.good", "abc.json"]);
    assert_eq!(fs::read(file(&config, MAIN)).unwrap(), fs::read(file(&config, SPARE)).unwrap());
}

#[test]
fn saving_fails_until_the_folder_can_be_written() {
    let config = tempdir().unwrap();
    let dir = config.path().join("work");
    fs::write(&dir, "").unwrap();
    let (mut store, work, notices) = open(&config);
    assert_eq!((store.holder(), work, notices), (None, None, vec![]));
    assert!(matches!(save(&mut store, 1), Err(SaveError::Failed(cause)) if cause.contains("in the way")));

    fs::remove_file(&dir).unwrap();
    save(&mut store, 1).unwrap();
    assert!(open(&config).0.holder().is_some());

    fs::remove_dir_all(&dir).unwrap();
    save(&mut store, 2).unwrap();
    assert_eq!(read(config.path(), ID), Ok(Some(2)));
}

#[test]
fn work_is_found_by_its_files_and_then_by_its_paths() {
    let config = tempdir().unwrap();
    let find = |given: &[&str], files: &[&str]| find(config.path(), &paths(given), &paths(files));
    assert_eq!(find(&["/a", "/b"], &[]), find(&["/b", "/a"], &["/c"]));
    for (id, folder, files) in [("one", "/d", &["/d/a", "/d/b"][..]), ("two", "/e", &[])] {
        let about =
            WorkDescription { paths: paths(&[folder]), files: paths(files), ..WorkDescription::default() };
        Store::open::<u32>(config.path(), id).unwrap().0.save(&about, &1).unwrap();
    }
    assert_eq!(find(&["/e"], &["/d/b", "/d/a"]), "one");
    assert_eq!(find(&["/d"], &["/d/a"]), "one");
    assert_eq!(find(&["/e"], &[]), "two");
    assert_eq!(find(&["/f"], &[]).len(), 12);

    let older = fs::File::options().write(true).open(config.path().join("work/one.json")).unwrap();
    older.set_modified(std::time::UNIX_EPOCH).unwrap();
    assert_eq!(list(config.path()).iter().map(|work| &work.id).collect::<Vec<_>>(), ["two", "one"]);
    assert!(delete(config.path(), "../work/one").is_err());
    delete(config.path(), "one").unwrap();
    assert_eq!(on_disk(&config), ["two.good", "two.json"]);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o777
    }

    #[test]
    fn saved_work_is_private() {
        let config = config_with(1);
        let modes = [config.path().join("work"), file(&config, MAIN), file(&config, SPARE)];
        assert_eq!(modes.map(|path| mode(&path)), [0o700, 0o600, 0o600]);
    }

    #[test]
    fn a_path_that_is_not_utf8_is_saved_and_found() {
        let config = tempdir().unwrap();
        let about = WorkDescription {
            paths: vec![std::ffi::OsStr::from_bytes(b"/\xe9").into()],
            ..WorkDescription::default()
        };
        open(&config).0.save(&about, &1).unwrap();
        assert_eq!(find(config.path(), &about.paths, &[]), ID);
    }

    #[test]
    fn an_export_follows_a_link_and_keeps_the_mode() {
        let dir = tempdir().unwrap();
        let link = dir.path().join("link");
        let target = dir.path().join("target");
        symlink("target", &link).unwrap();
        write_atomically(&link, b"one").unwrap();
        assert_eq!(mode(&target), 0o600);

        fs::set_permissions(&target, fs::Permissions::from_mode(0o664)).unwrap();
        write_atomically(&link, b"two").unwrap();
        assert_eq!((fs::read(&target).unwrap(), mode(&target)), (b"two".into(), 0o664));
        assert!(link.is_symlink());

        assert!(write_atomically(dir.path(), b"").is_err());
        let missing = write_atomically(&dir.path().join("no/file"), b"").unwrap_err();
        assert!(!missing.to_string().contains(".matchdesk-"), "{missing}");
        assert_eq!(sorted_names_in(dir.path()), ["link", "target"]);
    }
}
