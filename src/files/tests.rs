//! Writing keeps links and old content, and opening follows links.

use std::fs;
use std::io::{ErrorKind, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use super::writing::blame_folder;
use super::{NewFile, Project, write, write_together};

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

#[test]
fn writing_through_dangling_links_makes_their_target_as_any_new_file() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    let mode = |name: &str| fs::metadata(at(name)).unwrap().permissions().mode();
    fs::create_dir(at("sub")).unwrap();
    symlink("sub/second", at("first")).unwrap();
    symlink("target", at("sub/second")).unwrap();
    write(&at("first"), b"new").unwrap();
    write(&at("plain"), b"new").unwrap();
    assert!(at("first").is_symlink() && at("sub/second").is_symlink());
    assert_eq!(read(&at("sub/target")), "new");
    assert_eq!(mode("sub/target"), mode("plain"));
}

#[test]
fn a_link_that_can_lead_to_no_file_is_an_error_and_stays() {
    let folder = tempfile::tempdir().unwrap();
    for (name, target) in [("loop", "loop"), ("astray", "no-folder/file")] {
        let link = folder.path().join(name);
        symlink(target, &link).unwrap();
        assert!(write(&link, b"new").is_err(), "{name}");
        assert!(link.is_symlink(), "{name}");
    }
}

#[test]
fn hard_links_stay_one_file_which_changes_only_at_the_end() {
    let folder = tempfile::tempdir().unwrap();
    let one = folder.path().join("one");
    let other = folder.path().join("other");
    fs::write(&one, "old").unwrap();
    fs::hard_link(&one, &other).unwrap();
    let mut abandoned = NewFile::create(&one).unwrap();
    abandoned.write_all(b"half").unwrap();
    drop(abandoned);
    assert_eq!(read(&one), "old");
    for text in ["a longer text", "short", ""] {
        write(&one, text.as_bytes()).unwrap();
        assert_eq!(read(&other), text);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn files_that_belong_together_all_stay_if_one_cannot_be_written() {
    let folder = tempfile::tempdir().unwrap();
    let key = folder.path().join("key");
    fs::write(&key, "old").unwrap();
    assert!(write_together(&[(&key, b"new"), (folder.path(), b"new")]).is_err());
    assert_eq!(read(&key), "old");
}

#[test]
fn a_workbook_that_is_opened_through_a_link_finds_the_grammar_beside_itself() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("sub")).unwrap();
    fs::write(at("sub/w.toml"), "version = 1\n[grammar]\npath = 'g.g4'").unwrap();
    fs::write(at("sub/g.g4"), "s: 'a';").unwrap();
    symlink("sub/w.toml", at("w.toml")).unwrap();
    let project = Project::open(&at("w.toml")).unwrap();
    assert_eq!(project.file.unwrap().text, "s: 'a';");
}

#[test]
fn a_folder_that_takes_no_new_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let real = folder.path().canonicalize().unwrap();
    fs::create_dir(real.join("locked")).unwrap();
    symlink("locked/g.g4", real.join("link")).unwrap();
    // Permissions do not stop root, so the system's refusal is given.
    let error = blame_folder(&real.join("link"), ErrorKind::PermissionDenied.into());
    let expected = format!("the folder `{}/locked` is read-only", real.display());
    assert_eq!(error.to_string(), expected);
    let error = write(&real.join("gone/g.g4"), b"new").unwrap_err();
    assert!(error.message.ends_with("gone` does not exist"), "{error:?}");
}
