//! A workbook is read whole, saved without loss, and its faults are located.

use super::{
    BUILTINS, Expectation, Expression, Recipe, Test, Workbook, embedded_workbook, rust_module,
};
use crate::generate::{Constraint, Constraints, Setting, within_characters};
use crate::notation::Readers;
use crate::source::SourceFile;

const FIXTURE: &str = include_str!("../../tests/fixtures/version-1.toml");
const SECOND_FIXTURE: &str = include_str!("../../tests/fixtures/version-2.toml");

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
        fault("version = 1", "version = 3\nnew_key = 1")
            .starts_with("w.toml:2:11: this workbook has version 3")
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
    for (value, constraint) in (1..).zip(Constraint::listed()) {
        let names = vec![format!("name{value}")];
        match &constraint.setting {
            Setting::Rules(list) => list.set(&mut constraints, names),
            Setting::Bound(bound) => bound.set(&mut constraints, Some(value)),
            Setting::Pools => constraints.pools = [("DIGIT".to_owned(), names)].into(),
            Setting::Phrase(phrase) => phrase.set(&mut constraints, Some(value.to_string())),
            Setting::Declarations(list) => list.set(&mut constraints, names),
            Setting::Toggle(toggle) => toggle.set(&mut constraints, true),
            Setting::Choice(choice) => choice.set(&mut constraints, Some(choice.names[1])),
        }
    }
    let mut workbook = BUILTINS[0].workbook();
    workbook.set_constraints(constraints.clone());
    let saved = workbook.to_toml(None).unwrap();
    assert_eq!(read(&saved).unwrap().constraints(), constraints);
    for constraint in Constraint::listed() {
        assert!(saved.contains(constraint.key), "{saved}");
    }
}

#[test]
fn a_version_2_file_opens_whole_and_is_saved_unchanged() {
    let workbook = read(SECOND_FIXTURE).unwrap();
    let options = workbook.options();
    assert_eq!(options.readers, Readers::Current);
    assert_eq!(workbook.grammar.skip_whitespace, Some(false));
    assert_eq!(options.switches.len(), 2);
    assert_eq!(options.tokens["colour"], "red|blue");
    let saved = workbook.to_toml(Some(SECOND_FIXTURE)).unwrap();
    assert_eq!(saved, SECOND_FIXTURE);
    assert_eq!(read(&workbook.to_toml(None).unwrap()).unwrap(), workbook);
}

/// The version 1 fixture, saved after `change`. It must still say how the grammar is read.
#[track_caller]
fn saved_after(change: impl Fn(&mut Workbook)) -> String {
    let mut workbook = read(FIXTURE).unwrap();
    change(&mut workbook);
    let saved = workbook.to_toml(Some(FIXTURE)).unwrap();
    assert_eq!(read(&saved).unwrap().options(), workbook.options());
    assert!(saved.contains("\"sum\" # not the default"), "{saved}");
    saved
}

#[test]
fn version_1_is_left_only_for_a_key_that_it_lacks() {
    let saved = saved_after(|workbook| workbook.grammar.skip_whitespace = Some(true));
    assert!(saved.contains("version = 1") && !saved.contains("readers"));

    let saved = saved_after(|workbook| {
        let constraints = Constraints {
            max_tokens: Some(3),
            ..Constraints::default()
        };
        let recipe = Recipe {
            seed: 1,
            constraints,
        };
        let expression = Expression::new("1".to_owned(), Some(recipe));
        workbook.expressions.push(expression);
    });
    assert!(saved.contains("version = 2") && saved.contains("readers = \"version-1\""));
    assert!(!saved.contains("skip_whitespace"), "{saved}");

    let saved = saved_after(|workbook| workbook.grammar.skip_whitespace = Some(false));
    assert!(saved.contains("version = 2") && saved.contains("skip_whitespace = false"));

    let saved = saved_after(|workbook| workbook.grammar.readers = Readers::Current);
    assert!(saved.contains("version = 2") && !saved.contains("readers"));
}

#[test]
fn a_constraint_without_a_public_field_is_saved_in_version_2_and_read_back() {
    let saved = saved_after(|workbook| workbook.set_constraints(within_characters(7)));
    assert!(saved.contains("version = 2"), "{saved}");
    assert!(saved.contains("max_characters = 7"), "{saved}");
    let mut workbook = read(&saved).unwrap();
    assert_eq!(workbook.constraints(), within_characters(7));
    assert_eq!(workbook.to_toml(Some(&saved)).unwrap(), saved);

    workbook.set_constraints(Constraints::default());
    let unset = workbook.to_toml(Some(&saved)).unwrap();
    assert!(!unset.contains("max_characters"), "{unset}");
}

#[test]
fn a_constraint_on_meaning_needs_version_2() {
    let tricky = Constraints {
        tricky: true,
        ..Constraints::default()
    };
    let saved = saved_after(|workbook| workbook.set_constraints(tricky.clone()));
    assert!(saved.contains("version = 2") && saved.contains("tricky = true"));
}

#[test]
fn a_value_may_be_a_number_and_a_wrong_kind_of_failure_is_located() {
    let with = |entry: &str| format!("{HEAD}[constraints]\n{entry}\n");
    for number in ["-7", "3.0"] {
        let text = with(&format!("value = {number}"));
        let workbook = read(&text).unwrap();
        assert_eq!(workbook.constraints().value.as_deref(), Some(number));
        assert_eq!(workbook.to_toml(Some(&text)).unwrap(), text);
    }
    let fault = read(&with("fails = 'often'")).unwrap_err();
    assert_eq!(fault, "w.toml:9:9: expected `type` or `run`");
}

#[test]
fn a_key_of_version_2_is_refused_in_version_1() {
    let text = FIXTURE.replace("skip_whitespace = false", "assume = ['escapes']");
    let fault = read(&text).unwrap_err();
    assert!(fault.starts_with("w.toml:8:1: `assume` is a key of version 2"));
    let fault = read(&SECOND_FIXTURE.replace("no-escapes", "escaps")).unwrap_err();
    assert!(fault.starts_with("w.toml:9:") && fault.contains("did you mean `escapes`?"));
}

#[test]
fn a_version_1_workbook_in_a_recovery_snapshot_keeps_its_readers() {
    let json = r#"{"version": 1, "grammar": {"path": null, "source": "S -> a."}}"#;
    let workbook: Workbook = serde_json::from_str(json).unwrap();
    assert_eq!(workbook.options().readers, Readers::Version1);
    let again = serde_json::to_string(&workbook).unwrap();
    assert_eq!(serde_json::from_str::<Workbook>(&again).unwrap(), workbook);
}

const HEAD: &str = "# Mine.\nversion = 2\n\n[grammar]\nsource = '''\ns: 'a';\n'''\n";

/// Checks that the workbook with the entries `before` is saved with those of `after`.
#[track_caller]
fn check_entries(before: &[&str], change: impl Fn(&mut Workbook), after: &[&str]) {
    let text = HEAD.to_owned() + &before.concat();
    let mut workbook = read(&text).unwrap();
    change(&mut workbook);
    let saved = workbook.to_toml(Some(&text)).unwrap();
    assert_eq!(saved, HEAD.to_owned() + &after.concat());
}

#[test]
fn reordered_entries_move_with_their_comments_and_sub_tables() {
    let one = "\n# One.\n[[expressions]]\ntext = '1'\nseed = 1\n\
        # Short.\n[expressions.constraints]\nmax_tokens = 3\n";
    let two = "\n# Two.\n[[expressions]]\ntext = '2' # typed\n";
    let test = "\n[[tests]]\ntext = 'a'\nexpect = 'accept'\n";
    let swap = |workbook: &mut Workbook| workbook.expressions.swap(0, 1);
    check_entries(&[one, two, test], swap, &[two, one, test]);
    check_entries(&[two, test, one], swap, &[one, test, two]);

    let new = "\n[[expressions]]\ntext = \"3\"\n";
    let add = |workbook: &mut Workbook| {
        let expression = Expression::new("3".to_owned(), None);
        workbook.expressions.insert(0, expression);
    };
    check_entries(&[test, one, two], add, &[test, new, one, two]);
}

#[test]
fn a_changed_test_keeps_its_comments() {
    let one = "\n# One.\n[[tests]]\ntext = 'a' # short\nexpect = 'accept'\n";
    let two = "\n# Two.\n[[tests]]\ntext = 'b'\nexpect = 'accept' # for now\n";
    let edit = |workbook: &mut Workbook| workbook.tests[0].text = "c".to_owned();
    check_entries(&[one, two], edit, &[&one.replace("'a'", "\"c\""), two]);

    let turned = two.replace("'accept'", "\"reject\"");
    let turn = |workbook: &mut Workbook| workbook.tests[1].expectation = Expectation::Rejected;
    check_entries(&[one, two], turn, &[one, &turned]);
    let turn_and_remove = |workbook: &mut Workbook| {
        turn(workbook);
        workbook.tests.remove(0);
    };
    check_entries(
        &[one, two],
        turn_and_remove,
        &[&turned, "# One.\n# short\n"],
    );
}

#[test]
fn an_edited_test_takes_the_comments_of_the_nearest_text_or_of_none() {
    let one = "\n# One.\n[[tests]]\ntext = ')'\nexpect = 'reject'\n";
    let two = "\n# Two.\n[[tests]]\ntext = ')('\nexpect = 'reject'\n";
    let leave_only = |text: &'static str| {
        move |workbook: &mut Workbook| {
            workbook.tests.remove(0);
            workbook.tests[0].text = text.to_owned();
        }
    };
    let edited = two.replace("')('", "\")(]\"");
    check_entries(&[one, two], leave_only(")(]"), &[&edited, "# One.\n"]);
    let other = "\n[[tests]]\ntext = \"1+2\"\nexpect = \"reject\"\n";
    check_entries(&[one, two], leave_only("1+2"), &[other, "# One.\n# Two.\n"]);
}

#[test]
fn an_expression_with_declarations_is_saved_in_version_2() {
    let old = "version = 1\n[grammar]\nsource = \"s: 'x';\"\n[[expressions]]\ntext = 'x' # mine\n";
    let read = |text: &str| Workbook::read(&SourceFile::grammar("w.toml", text)).unwrap();
    let mut workbook = read(old);
    workbook.expressions[0].given = vec!["x = 3".to_owned()];
    let saved = workbook.to_toml(Some(old)).unwrap();
    assert!(saved.starts_with("version = 2") && saved.contains("# mine"));
    assert_eq!(read(&saved).expressions[0].given, ["x = 3"]);
}
