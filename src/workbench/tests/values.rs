//! Types, values and declarations in the panes, and the Value tab.

use ratatui::style::Style;

use super::hints::click_on;
use super::{Action, Bench, LARGE, SMALL};
use crate::workbench::model::Message;
use crate::workbench::results::Update;
use crate::workbench::theme::Role;

/// A workbook with a part of Python, and these constraints.
fn workbook(constraints: &str) -> String {
    let source = "// @meaning python\n\
                  e: e ('*'|'//') e | e '+' e | e '>' e | e 'and' e | NAME | INT | STRING;\n\
                  NAME: [xyz]; INT: [0-9]; STRING: '\"' [a-z]* '\"'; S: ' ' -> skip;";
    format!(
        "version = 2\n[grammar]\nname = 'g.g4'\nsource = '''{source}'''\n[constraints]\n{constraints}\n"
    )
}

fn open(constraints: &str, size: (u16, u16)) -> Bench {
    Bench::new(&[("w.toml", &workbook(constraints))], size)
}

fn marked(bench: &mut Bench) -> Vec<String> {
    let style = bench.app.model.config.theme.style(Role::Mark);
    bench.styled(style)
}

/// Declares `x` anew in the form, from the grammar's pane.
fn redeclare(bench: &mut Bench, declaration: &str) {
    bench.press("tab end up up up up delete").paste(declaration);
    bench.press("enter shift+tab");
}

#[test]
fn a_typed_text_has_its_type_its_value_and_the_declarations_that_it_uses() {
    let mut bench = open("given = ['x = 3', 'y = x + 1', 'z = 0']", SMALL);
    bench.check("y * 2").shows("✓ parses · int 8 ");
    bench.shows("x = 3, y = x + 1│").lacks("z = 0│");
    bench.check("\"abcdefghijklm\" * 2");
    bench.shows("│str 'abcdefghijklmabcdefghijklm'");
}

#[test]
fn an_error_is_underlined_and_has_its_kind_and_its_message() {
    let mut bench = open("", SMALL);
    bench.check("1 + 2 // 0").shows("✗ run-time error ╮");
    bench.shows("✗ run-time error: ");
    assert_eq!(bench.styled(Style::new().underlined()), ["2 // 0"]);
    bench.check("1 + \"a\"").shows("✓ parses · type error");
}

#[test]
fn a_hint_gives_a_variable_its_value() {
    let mut bench = open("max_tokens = 1\nexclude = ['NAME']", SMALL);
    bench.check("x + 1").shows("F9 give `x` a value");
    bench.press("f9").shows("› x = ");
    bench.press("+ enter").shows("in the declaration `x = +`");
    bench
        .press("backspace 4 1 enter")
        .shows("int 42")
        .lacks("F9");
    bench.shows("given   x = 41");
}

#[test]
fn the_declarations_of_a_generated_text_hold_for_its_edits() {
    let one_variable = "max_tokens = 1\ninclude = ['NAME']\ntype = 'int'";
    let mut bench = open(one_variable, LARGE);
    let name = bench.expression();
    let judged = bench.app.model.results.judged.clone().unwrap();
    let declaration = &judged.declarations[0];
    let value: i64 = declaration["x = ".len()..].parse().unwrap();
    bench.shows(&format!("{declaration}│"));
    bench.check("1").lacks(&format!("{declaration}│"));
    bench.check(&format!("{name} * 9 * 9"));
    bench.shows(&format!("✓ parses · int {} ", value * 81));
    redeclare(&mut bench, &format!("{name} = 100"));
    bench.shows("✓ parses · int 8100 ");
}

#[test]
fn a_sample_has_its_value_and_is_kept_with_its_declarations() {
    let mut bench = open("min_tokens = 3\nmax_tokens = 3\ninclude = ['NAME']", LARGE);
    bench.press("shift+tab 5 down space enter");
    let model = &bench.app.model;
    let kept = model.document.workbook.expressions[0].clone();
    let answer = model
        .results
        .evaluated()
        .unwrap()
        .evaluation
        .outcome
        .clone();
    let screen = bench.screen();
    let row = screen.lines().find(|row| row.contains("[✓] ")).unwrap();
    let (_, rest) = row.split_once(&kept.given.join(", ")).unwrap();
    assert!(!kept.given.is_empty());
    assert_eq!(rest.trim_matches([' ', '┃', '▐']), answer.unwrap().value);
}

#[test]
fn a_kept_text_has_its_own_declarations_for_good() {
    let mut bench = open("given = ['x = 3', 'y = 5']", LARGE);
    bench.check("x * 2").press("ctrl+k");
    redeclare(&mut bench, "x = 4");
    bench.shows("int 8").press("ctrl+g ctrl+s");

    let saved = bench.read("w.toml");
    assert!(
        saved.contains("text = \"x * 2\"\ngiven = [\"x = 3\"]"),
        "{saved}"
    );
    let mut reopened = Bench::new(&[("w.toml", &saved)], LARGE);
    reopened.press("shift+tab 5 home");
    let screen = reopened.screen();
    let row = screen
        .lines()
        .find(|row| row.contains("[✓] x * 2"))
        .unwrap();
    let words: Vec<&str> = row
        .split([' ', '┃', '▐'])
        .filter(|own| !own.is_empty())
        .collect();
    assert!(words.ends_with(&["x", "=", "3", "6"]), "{row}");
    reopened.press("enter").shows("✓ parses · int 6 ");
    reopened.press("tab").check("x + 7").shows("int 10");
}

#[test]
fn a_saved_typed_text_has_its_declarations_again() {
    let kept = "[[expressions]]\ntext = 'x'\ngiven = ['x = 6']";
    let mut bench = open(kept, LARGE);
    bench.press("ctrl+e enter").check("x * 7").press("ctrl+s");
    let saved = bench.read("w.toml");
    assert!(saved.contains("typed_given = [\"x = 6\"]"), "{saved}");
    let mut reopened = Bench::new(&[("w.toml", &saved)], LARGE);
    reopened.shows("✓ parses · int 42").lacks("●");
}

#[test]
fn the_abstract_tree_tells_what_became_of_each_node() {
    let mut bench = open("", LARGE);
    bench.check("1 > 2 and 3 // 0").press("tab tab tab a");
    bench.shows("□ and □  bool False").shows("2  int 2");
    bench.shows("□//□  skipped").press("d f2");
    bench.size = (44, 12);
    insta::assert_snapshot!("drawing", bench.screen());
    bench.press("shift+tab ctrl+a").paste("3 // 0").press("tab");
    bench.shows("✗ error").press("d").shows("□//□  ✗ error");
}

#[test]
fn the_steps_mark_what_is_reduced_in_all_panes() {
    let mut bench = open("", LARGE);
    bench.check("1 + 2 * 3").press("f6 f6").shows("3 7  int");
    bench.press("f8").shows("▶1 1 + 2 * 3").shows("[AST]");
    assert_eq!(marked(&mut bench), ["2 * 3", "□*□", "2 * 3"]);
    bench.lacks("□*□  int 6").press("f8").shows("□*□  int 6");
    assert_eq!(marked(&mut bench), ["1 + 2 * 3", "□+□", "1 + 6"]);
    bench.lacks("□+□  int 7").press("f8").shows("□+□  int 7");

    bench.press("f10 right esc").shows("step 3 / 3");
    bench.press("f5").wait().shows("playing · step 2 / 3");
    bench.press("esc").shows("3 steps");
    bench.press("shift+tab 1 right").shows("leftmost · step 1");
}

#[test]
fn the_steps_show_what_is_skipped_and_end_in_an_error() {
    let mut bench = open("", SMALL);
    bench.check("0 and 1 // 0").press("shift+tab 6");
    bench.shows("skips `1 // 0`").shows("2 0  int");
    assert_eq!(bench.styled(Style::new().crossed_out()), ["1 // 0"]);
    bench
        .press("tab")
        .check("1 + 1 and 1 // 0")
        .press("shift+tab f2 end");
    bench.shows("▶3 1 // 0").shows("✗ run-time error: ");
}

#[test]
fn a_value_without_steps_of_its_own_is_not_shown_early() {
    let java = include_str!("../../../grammars/java.g4");
    let mut bench = Bench::new(&[("java.g4", java)], LARGE);
    bench.check("1 > 2 ? 1.5 : 7 / 2").press("f6 f6 f8");
    bench.lacks("□/□  int 3").press("f8").shows("□/□  int 3");
}

#[test]
fn a_slow_job_does_not_hide_a_value_that_has_come() {
    let mut bench = open("", SMALL);
    bench.hold().check("2 * 3").wait().shows("working…");
    let mut parts = bench.held.replace(Vec::new()).unwrap();
    parts.retain(|own| !matches!(own, Message::Update(_, Update::Done)));
    bench.deliver(parts).shows("✓ parses · int 6");
    assert!(bench.app.model.jobs.is_slow());
}

#[test]
fn a_list_that_is_cut_says_so() {
    let files = [("g.g4", "// @meaning math\ne: N ('+' N)*; N: [0-9];")];
    let mut bench = Bench::new(&files, SMALL);
    let text = format!("1{}", "+1".repeat(1_010));
    bench.check(&text).press("shift+tab 6").shows("cut to ");
    bench
        .press("f2 end")
        .shows("are not listed")
        .shows("1011  number");
}

#[test]
fn a_grammar_without_a_meaning_is_offered_one() {
    let mut bench = Bench::new(&[("g.g4", "e: e '+' N | N; N: [0-9];")], SMALL);
    bench.check("1+2").press("f6 f6").shows("has no meaning");
    bench.press("shift+tab").shows("The key m");
    click_on(&mut bench, "has no meaning");
    bench.paste("math").press("enter").shows("2 3  number");
    bench.command(Action::SaveWorkbookAs).name("w.toml");
    assert!(bench.read("w.toml").contains("language = \"math\""));
}

#[test]
fn a_faulty_meaning_is_a_problem_and_leaves_the_trees() {
    let mut bench = Bench::new(&[("g.g4", "// @meaning cobol\ne: 'a';")], LARGE);
    bench.shows("1 error").shows("there is no meaning `cobol`");
    bench.shows("✓ parses · 1 tree").shows("▾ e");
}
