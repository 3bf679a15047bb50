use super::Bench;
use crate::tree::Annotation;

fn math() -> Bench {
    Bench::builtin("math", &[])
}

#[test]
fn arithmetic_is_exact() {
    math().check(&[
        ("3 + 4 * 2", "number 11"),
        ("0.1 + 0.2", "number 3/10"),
        ("2.50", "number 5/2"),
        ("1 - 2 - 3", "number -4"),
        ("6 / (1 - 4) / (1/2 + 1/4)", "number -8/3"),
        ("-(2 - 5) * -2", "number -6"),
        ("1 + 2 / (3 - 3)", "run: 2 / (3 - 3)"),
    ]);
}

#[test]
fn steps_have_brackets_only_where_a_value_needs_them() {
    let steps = |text| math().steps(text).join(" → ");
    assert_eq!(steps("3 + 4 * 2"), "3 + 4 * 2 → 3 + 8 → 11");
    assert_eq!(steps("(1 + 2) * 3"), "(1 + 2) * 3 → 3 * 3 → 9");
    assert_eq!(steps("5-(1-4)"), "5-(1-4) → 5-(-3) → 8");
    assert_eq!(steps("1 / (6/4)"), "1 / (6/4) → 1 / (3/2) → 2/3");
    assert_eq!(steps("(3 + 4) / 2"), "(3 + 4) / 2 → 7/2");
    assert_eq!(steps("7"), "7");
    assert_eq!(steps("1 / (2 - 2)"), "1 / (2 - 2) → 1 / 0");
}

#[test]
fn a_step_marks_what_is_reduced_next() {
    let steps = math().evaluate("(1 + 2) * (3 + 4)").steps;
    let reduced = steps
        .iter()
        .map(|step| Some(&step.text[step.reduced.clone()?]));
    let expected = [Some("1 + 2"), Some("3 + 4"), Some("3 * 7"), None];
    assert_eq!(Vec::from_iter(reduced), expected);
}

#[test]
fn the_tree_has_each_value_and_the_node_that_fails() {
    let tree = math().evaluate("1 + 2 / 0").tree;
    let value = |value: &str| {
        Some(Annotation::Value {
            type_name: "number".to_owned(),
            value: value.to_owned(),
        })
    };
    let annotations = Vec::from_iter(tree.nodes.iter().map(|node| node.annotation.clone()));
    let failed = Some(Annotation::Failed);
    assert_eq!(
        annotations,
        [None, value("1"), failed, value("2"), value("0")]
    );
}

#[test]
fn misreadings_are_those_that_change_the_value() {
    assert_eq!(
        math().misread("1 + 2 * 3"),
        ["PrecedenceIgnored (1 + 2) * 3 = 9"]
    );
    assert_eq!(
        math().misread("9 - 4 - 2"),
        ["WrongAssociativity 9 - (4 - 2) = 7"]
    );
    assert_eq!(math().misread("7 / 2"), ["WrongDivision = 3"]);
    assert_eq!(math().misread("(2 * 3 + 1) * 2"), [""; 0]);
}

#[test]
fn a_deep_text_has_a_value_and_its_steps_are_cut() {
    let evaluation = math().evaluate(&format!("{}1", "1+".repeat(20_000)));
    assert_eq!(evaluation.outcome.unwrap().value, "20001");
    assert!(evaluation.is_cut);
    assert_eq!(evaluation.steps.last().unwrap().text, "20001");
}

#[test]
fn a_faulty_declaration_is_located() {
    let faulty = math()
        .meaning
        .declare(&["x = 1 / 0".to_owned()])
        .unwrap_err();
    assert_eq!(&faulty.text[faulty.fault.bytes.unwrap()], "1 / 0");
    assert!(math().meaning.declare(&["3 = x".to_owned()]).is_err());
}
