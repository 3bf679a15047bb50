//! What no command can show: stored sheets, and blocks that no kind has.

use clap::ValueEnum;

use super::block::{Block, TableBlock};
use super::item::{Fact, FactValue};
use super::{Edition, ExerciseKind, Order, Sheet, SheetFormat, Texts};
use crate::generate::{Constraints, Generator};
use crate::notation::Options;
use crate::source::Budget;
use crate::testing::load;
use crate::tree::Abstraction;
use crate::workbook::Workbook;

const MATH: &str = include_str!("../../grammars/math.g4");

fn sheet_of(grammar: &str, constraints: &Constraints, kind: ExerciseKind, count: usize) -> Sheet {
    sheet_of_file("g.g4", grammar, constraints, kind, count)
}

fn sheet_of_file(
    name: &str,
    grammar: &str,
    constraints: &Constraints,
    kind: ExerciseKind,
    count: usize,
) -> Sheet {
    let recognizer = load(name, grammar);
    let budget = Budget::default();
    let meaning = Workbook::default().meaning(&recognizer.grammar).unwrap();
    let mut constraints = constraints.clone();
    kind.constrain(&mut constraints).unwrap();
    let generator =
        Generator::with_meaning(&recognizer, meaning.as_ref(), &constraints, &budget).unwrap();
    let abstraction = Abstraction::new(&recognizer.grammar, &[]);
    let order = Order {
        title: "Quiz".to_owned(),
        kind,
        exercises: count,
        students: count,
        seed: 1,
    };
    Sheet::new(
        Texts::Fresh(&generator),
        &Options::default(),
        &abstraction,
        meaning.as_deref(),
        order,
        &budget,
    )
    .unwrap()
}

fn math_sheet(kind: ExerciseKind) -> Sheet {
    sheet_of(MATH, &Constraints::default(), kind, 3)
}

fn format(name: &str) -> SheetFormat {
    SheetFormat::from_str(name, false).unwrap()
}

fn stored_and_read(sheet: &Sheet) -> Sheet {
    serde_json::from_str(&serde_json::to_string(sheet).unwrap()).unwrap()
}

#[track_caller]
fn check_round_trip(sheet: &Sheet) {
    let read = stored_and_read(sheet);
    for &format in SheetFormat::value_variants() {
        for edition in [Edition::Questions, Edition::Key] {
            assert_eq!(read.render(format, edition), sheet.render(format, edition));
        }
        assert_eq!(read.caveat(format), sheet.caveat(format));
    }
}

#[test]
fn a_stored_sheet_renders_the_same() {
    for &kind in ExerciseKind::all() {
        check_round_trip(&math_sheet(kind));
    }
    check_round_trip(&sheet_with_a_table());
}

/// `serde_json` refuses to read more than 128 levels.
#[test]
fn a_deep_tree_is_stored_flat() {
    let constraints = Constraints {
        min_depth: Some(300),
        ..Constraints::default()
    };
    let sheet = sheet_of("s: '-' s | 'x';", &constraints, ExerciseKind::default(), 1);
    assert!(sheet.students[0][0].tree().unwrap().nodes.len() >= 300);
    check_round_trip(&sheet);
}

#[test]
fn a_stored_sheet_of_an_unknown_kind_is_an_error() {
    let mut stored = serde_json::to_value(math_sheet(ExerciseKind::default())).unwrap();
    stored["kind"] = "poem".into();
    let error = serde_json::from_value::<Sheet>(stored).unwrap_err();
    assert_eq!(error.to_string(), "`poem` is not a kind of exercise");
}

#[test]
fn no_two_kinds_or_formats_share_a_name() {
    fn check<T: ValueEnum>() {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let mut names: Vec<String> = values.map(|own| own.get_name().to_owned()).collect();
        names.sort();
        names.dedup();
        assert_eq!(names.len(), T::value_variants().len());
    }
    check::<ExerciseKind>();
    check::<SheetFormat>();
}

/// A table of `first` for its one rule, and a short row that has to be filled up.
fn table(first: &str) -> Block {
    Block::Table(TableBlock {
        header: vec!["rule".to_owned(), "FIRST".to_owned()],
        rows: vec![
            vec!["<e>".to_owned(), first.to_owned()],
            vec!["t".to_owned()],
        ],
    })
}

fn sheet_with_a_table() -> Sheet {
    let mut sheet = math_sheet(ExerciseKind::default());
    let exercise = &mut sheet.students[0][0];
    exercise.response = vec![table("")];
    exercise.key = vec![table("& |")];
    exercise.facts = vec![Fact::answer(FactValue::Block(table("& |")))];
    sheet
}

#[test]
fn every_format_renders_a_table() {
    let moodle_row = quick_xml::escape::escape(
        "<tr><td><pre><span class=\"nolink\">&lt;e&gt;</span></pre></td>\
         <td><pre><span class=\"nolink\">&amp; |</span></pre></td></tr>",
    );
    let expected = [
        (
            "html",
            "<table><tr><th><pre>rule</pre></th><th><pre>FIRST</pre></th></tr>\
             <tr><td><pre>&lt;e&gt;</pre></td><td><pre>&amp; |</pre></td></tr>\
             <tr><td><pre>t</pre></td><td><pre></pre></td></tr></table>",
        ),
        (
            "markdown",
            "| rule | FIRST |\n|---|---|\n| \\<e\\> | \\& \\| |\n| t |  |\n",
        ),
        (
            "latex",
            "\\texttt{{<}e{>}} & \\texttt{\\symbol{38}\\ |}\\\\\\hline\n\
             \\texttt{t} & \\makebox[10mm]{}\\\\\\hline\n",
        ),
        ("moodle", &moodle_row),
        ("csv", "\"rule │ FIRST\n<e>  │ & |\nt    │\""),
        (
            "json",
            r#""answer":{"header":["rule","FIRST"],"rows":[["<e>","& |"],["t"]]}"#,
        ),
    ];
    assert_eq!(expected.len(), SheetFormat::value_variants().len());
    let sheet = sheet_with_a_table();
    for (name, table) in expected {
        let key = sheet.render(format(name), Edition::Key);
        assert!(key.contains(table), "{name}: {key}");
    }
}

#[test]
fn a_student_gets_the_blank_table_and_not_the_key() {
    let mut sheet = sheet_with_a_table();
    sheet.students[0][0].key = vec![table("secret")];
    for &format in SheetFormat::value_variants() {
        if !format.holds_answers() {
            let questions = sheet.render(format, Edition::Questions);
            assert!(questions.contains("FIRST"), "{questions}");
            assert!(!questions.contains("secret"), "{questions}");
        }
    }
}

fn yacc_sheet(name: &str, grammar: &str, kind: &str, count: usize) -> Sheet {
    let kind = ExerciseKind::from_str(kind, false).unwrap();
    sheet_of_file(name, grammar, &Constraints::default(), kind, count)
}

#[test]
fn no_text_is_asked_about_that_only_a_default_choice_rejects() {
    let rules = "%%\ns: 'a' { f(); } 'b' 'c' | 'a' 'b' 'd' | 'c' s | 'd' s;";
    let parser = load("g.y", rules);
    let printed = load("g.y", &rules.replace("{ f(); }", ""));
    let budget = Budget::default();
    assert!(parser.is_stopped_by_default("a b c", &budget).unwrap());
    let mut rejected = 0;
    for exercise in yacc_sheet("g.y", rules, "valid", 12).exercises() {
        let text = &exercise.text;
        let is_accepted = parser.accepts(text, &budget).unwrap();
        assert_eq!(
            is_accepted,
            printed.accepts(text, &budget).unwrap(),
            "{text}"
        );
        rejected += usize::from(!is_accepted);
    }
    assert!(rejected > 0);
}

const MENHIR_LISTS: &str = "%token A COMMA PLUS EOF\n%left PLUS\n%start <unit> main\n%%\n\
    main: separated_list(COMMA, e) EOF { () }\ne: A { 1 } | e op e { 2 }\n%inline op: PLUS { 3 }";

#[test]
fn a_sheet_prints_the_rules_that_its_key_uses() {
    let sheet = yacc_sheet("g.mly", MENHIR_LISTS, "derive", 1);
    let expected = "%token A COMMA PLUS EOF\n%left PLUS\n%start <unit> main\n%%\n\
        main: loption_separated_nonempty_list_COMMA_e EOF\ne: A\n  | e PLUS e\n";
    let listed = sheet.grammar.unwrap();
    assert!(listed.starts_with(expected), "{listed}");
    assert!(
        listed.contains("\nloption_separated_nonempty_list_COMMA_e: {}\n"),
        "{listed}"
    );
    let note = sheet.grammar_note.unwrap();
    assert!(
        note.contains("EOF stands for the end of the text"),
        "{note}"
    );
}

#[test]
fn written_out_rules_that_are_too_long_to_print_get_a_warning() {
    let long = format!(
        "{}{MENHIR_LISTS}",
        "%token A\n".repeat(super::MOST_GRAMMAR_LINES)
    );
    let sheet = yacc_sheet("g.mly", &long, "derive", 1);
    assert_eq!(sheet.grammar, None);
    assert!(sheet.remarks.contains(&super::unseen_rules()));
}
