use super::Bench;

fn logic() -> Bench {
    Bench::builtin("logic", &["p = true", "q = false"])
}

#[test]
fn connectives_follow_their_truth_tables() {
    logic().check(&[
        ("p ∧ q", "truth false"),
        ("q ∨ p", "truth true"),
        ("p → q", "truth false"),
        ("q → p → q", "truth true"),
        ("q ↔ ¬p", "truth true"),
        ("q ∧ r", "run: r"),
    ]);
}

#[test]
fn a_variable_is_looked_up_in_a_step_of_its_own() {
    assert_eq!(
        logic().steps("¬(p)∨q"),
        ["¬(p)∨q", "¬true∨q", "false∨q", "false∨false", "false"]
    );
}

#[test]
fn implication_is_misread_from_the_left() {
    let misread = logic().misread("q → p → q");
    assert!(misread.contains(&"WrongAssociativity (q → p) → q = false".to_owned()));
}
