//! A workbook is read whole, saved without loss, and its faults are located.

use super::{BUILTINS, Expectation, Test, Workbook, embedded_workbook, rust_module};
use crate::generate::{CONSTRAINTS, Constraints, Setting};
use crate::source::SourceFile;

const FIXTURE: &str = include_str!("../../tests/fixtures/version-1.toml");

fn read(text: &str) -> Result<Workbook, String> {
    Workbook::read(&SourceFile::grammar("w.toml", text)).map_err(|failure| failure.summary())
}

#[test]
fn a_version_1_file_opens_whole_and_is_saved_unchanged() {
    let workbook = read(FIXTURE).unwrap();
    let constraints = workbook.constraints();
    assert_eq!(workbook.seed(), Some(u64::MAX));
    assert_eq!(constraints.max_tokens, Some(9));
    assert_eq!(constraints.pools["DIGIT"].len(), 2);
    assert_eq!(workbook.inline_files().len(), 2);
    assert_eq!(workbook.tree.len(), 1);
    assert_eq!(workbook.expressions.len(), 2);
    assert_eq!(workbook.tests.len(), 3);
    assert_eq!(workbook.to_toml(Some(FIXTURE)).unwrap(), FIXTURE);
    assert_eq!(read(&workbook.to_toml(None).unwrap()).unwrap(), workbook);
}

#[test]
fn comments_survive_changes_even_to_their_own_keys() {
    let mut workbook = read(FIXTURE).unwrap();
    let mut constraints = workbook.constraints();
    constraints.include.clear();
    constraints.min_depth = Some(3);
    workbook.set_constraints(constraints);
    workbook.grammar.start = Some("line".to_owned());
    workbook.tests.remove(0);
    workbook.tests.push(Test {
        name: None,
        text: "'''\n\"#".to_owned(),
        expectation: Expectation::Rejected,
    });
    let saved = workbook.to_toml(Some(FIXTURE)).unwrap();
    assert_eq!(read(&saved).unwrap(), workbook);
    for kept in [
        "# A version 1 workbook",
        "start = \"line\" # not the default",
        "# The second test.\n[[tests]]\ntext = \"1+\"",
        "# one operator at least",
        "# The first test.",
    ] {
        assert!(saved.contains(kept), "{kept} in\n{saved}");
    }
    let module = rust_module(&workbook, Some(FIXTURE)).unwrap();
    assert_eq!(read(embedded_workbook(&module).unwrap()).unwrap(), workbook);
}

#[test]
fn inline_tables_can_be_added_to() {
    let text = "version = 1 # v
grammar = { path = 'g.g4' }
tests = [
  # first
  { text = 'a', expect = 'accept' },
]
";
    let mut workbook = read(text).unwrap();
    workbook.set_seed(Some(3));
    workbook.tests.push(Test {
        name: None,
        text: "b".to_owned(),
        expectation: Expectation::Accepted,
    });
    let saved = workbook.to_toml(Some(text)).unwrap();
    assert_eq!(read(&saved).unwrap(), workbook, "{saved}");
    assert!(saved.contains("# first"), "{saved}");
    assert!(saved.contains("version = 1 # v"), "{saved}");
}

#[test]
fn faults_are_located() {
    let fault = |from: &str, to: &str| read(&FIXTURE.replacen(from, to, 1)).unwrap_err();
    assert!(
        fault("min_depth", "min_dept")
            .starts_with("w.toml:26:1: unknown key `min_dept`, expected one of")
    );
    assert!(
        fault("version = 1", "version = 2\nnew_key = 1")
            .starts_with("w.toml:2:11: this workbook has version 2")
    );
    assert!(
        fault("max_depth = 6", "max_depth = -6")
            .starts_with("w.toml:27:13: expected a whole number")
    );
    assert!(fault("expect = \"reject\"", "").contains("a test needs"));
    assert!(fault("name = \"Sums.g4\"", "path = \"x\"").contains("either a `path` or a `source`"));
    assert!(read("[package]").unwrap_err().contains("not a workbook"));
}

#[test]
fn each_constraint_is_saved_under_its_key_and_read_back() {
    let mut constraints = Constraints::default();
    for (value, constraint) in (1..).zip(CONSTRAINTS) {
        let names = vec![format!("name{value}")];
        match &constraint.setting {
            Setting::Rules(list) => list.set(&mut constraints, names),
            Setting::Bound(bound) => bound.set(&mut constraints, Some(value)),
            Setting::Pools => constraints.pools = [("DIGIT".to_owned(), names)].into(),
        }
    }
    let mut workbook = BUILTINS[0].workbook();
    workbook.set_constraints(constraints.clone());
    let saved = workbook.to_toml(None).unwrap();
    assert_eq!(read(&saved).unwrap().constraints(), constraints);
    for constraint in CONSTRAINTS {
        assert!(saved.contains(constraint.key), "{saved}");
    }
}
