use super::Bench;
use crate::meaning::FaultKind;

fn bsl() -> Bench {
    let given = [
        "(define x 7) (define (double n) (* 2 n))",
        "(define-struct point (x y))",
    ];
    Bench::builtin("bsl", &given)
}

#[test]
fn numbers_are_exact() {
    bsl().check(&[
        ("(+ 0.1 .2 1/5)", "Number 1/2"),
        ("(- (/ x 2 -2))", "Number 7/4"),
        (
            "(list (remainder -7 2) (modulo -7 2))",
            "List (cons -1 (cons 1 '()))",
        ),
        ("(+ (round 2.5) (round 3.5) (round -0.6))", "Number 5"),
        ("(expt (sqrt 4/9) -2)", "Number 9/4"),
        ("(< 1 2 2)", "Boolean #false"),
        ("(+ 1 (/ 1 0))", "run: (/ 1 0)"),
        ("(even? 0.5)", "run: (even? 0.5)"),
        ("(< 2 1 \"a\")", "type: \"a\""),
        ("(sqrt 2)", "unsupported: (sqrt 2)"),
        ("(* 2 pi)", "unsupported: pi"),
        ("(sin 0)", "unsupported: (sin 0)"),
    ]);
}

#[test]
fn strings_lists_and_structures_are_shown_as_expressions() {
    bsl().check(&[
        (
            r#"(string-append "a\"" (string #\newline))"#,
            r#"String "a\"\n""#,
        ),
        ("(int->string 27)", r#"String "\u001B""#),
        ("(string-ref \"a b\" 1)", r"Character #\space"),
        ("(substring \"héllo\" 1 3)", "String \"él\""),
        ("(rest (cons 1 empty))", "List '()"),
        ("(make-point true (list))", "point (make-point #true '())"),
        ("(posn-y (make-posn 1 x))", "Number 7"),
        ("(substring \"ab\" 1 3)", "run: (substring \"ab\" 1 3)"),
        ("(first '())", "run: (first '())"),
        ("(cons 1 2)", "type: 2"),
        ("(point-x (make-posn 1 2))", "type: (make-posn 1 2)"),
    ]);
}

#[test]
fn questions_must_be_booleans() {
    bsl().check(&[
        ("(cond [(> x 9) 1] ((> x 5) 2) [else 3])", "Number 2"),
        ("(cond (#f 1) (else 3))", "Number 3"),
        ("(and #false 1)", "Boolean #false"),
        ("(or #false 1)", "type: 1"),
        ("(if 0 1 2)", "type: 0"),
        ("(cond [#f 1])", "run: (cond [#f 1])"),
    ]);
}

#[test]
fn some_faults_count_even_in_a_skipped_branch() {
    bsl().check(&[
        ("(if #t 1 z)", "syntax: z"),
        ("(if #t 1 double)", "syntax: double"),
        ("(if #t 1 (x 2))", "syntax: (x 2)"),
        ("(if #t 1 (double 1 2))", "type: (double 1 2)"),
        ("(if #t 1 (make-point 1))", "type: (make-point 1)"),
        ("(if #t 1 (+ 1))", "Number 1"),
        ("(if #f 1 (+ 1))", "type: (+ 1)"),
        ("(define x 1) 2", "syntax: (define x 1)"),
        ("(define e 1) 2", "syntax: (define e 1)"),
        ("(define Point 1) 2", "syntax: (define Point 1)"),
        ("(define (f a a) a) 2", "syntax: (define (f a a) a)"),
        ("(define (f true) 1) 2", "syntax: (define (f true) 1)"),
        ("(define (f rest) (rest rest)) 2", "syntax: (rest rest)"),
    ]);
}

#[test]
fn a_program_runs_its_forms_in_order() {
    let parity = "(define (ev? n) (or (zero? n) (od? (sub1 n)))) \
        (define od? (lambda (n) (and (> n 0) (ev? (sub1 n))))) (ev? 4)";
    bsl().check(&[
        (parity, "Boolean #true"),
        (
            "(define (f x) (+ x y)) (define y (+ 1 1)) (f 1)",
            "Number 3",
        ),
        ("1 (+ 1 1) (define y 3)", "Number 2"),
        ("(define y 3)", "Definition "),
        ("y (define y 3)", "run: y"),
        ("(f 1) (define (f n) n)", "run: (f 1)"),
        ("(define (f n) (/ 1 n)) (+ 1 (f 0))", "run: (f 0)"),
    ]);
}

#[test]
fn a_call_steps_into_the_body() {
    let steps = bsl().steps("(+ 1 (double x))").join(" → ");
    let expected = "(+ 1 (double x)) → (+ 1 (double 7)) → (+ 1 (* 2 7)) → (+ 1 14) → 15";
    assert_eq!(steps, expected);
}

#[test]
fn words_end_where_racket_ends_them() {
    bsl().check(&[
        ("(-(+ 1 2)(- 1))", "Number 4"),
        ("(not(= 1 2))", "Boolean #true"),
        ("(+ 1 2x)", "unsupported: 2x"),
        ("(list 007)", "unsupported: 007"),
        ("(+ 1 1/0)", "syntax: 1/0"),
        ("(define (f n) n) +i", "unsupported: +i"),
    ]);
}

#[test]
fn what_never_ends_or_is_huge_meets_a_limit() {
    bsl().check(&[
        ("(define (f n) (+ 1 (f n))) (f 1)", "unsupported: (f 1)"),
        ("(define (f n) (f (* n n))) (f 2)", "unsupported: (f 2)"),
        ("(expt 9 (expt 9 9))", "unsupported: (expt 9 (expt 9 9))"),
        (
            "(make-list 9999999999 1)",
            "unsupported: (make-list 9999999999 1)",
        ),
        (
            "(replicate 9999999999 \"a\")",
            "unsupported: (replicate 9999999999 \"a\")",
        ),
    ]);
}

#[test]
fn misreadings_are_made_by_the_operations() {
    assert_eq!(bsl().misread("(- 9 4 2)"), ["WrongAssociativity = 7"]);
    assert_eq!(bsl().misread("(/ 7 2)"), ["WrongDivision = 3"]);
    assert_eq!(bsl().misread("(quotient 7 2)"), ["WrongDivision = 7/2"]);
    assert_eq!(
        bsl().misread("(or #t (= 1 (/ 1 0)))"),
        ["NoShortCircuit = error"]
    );
}

#[test]
fn a_declaration_holds_only_definitions() {
    let given = ["(define y 1) (+ y 1)".to_owned()];
    let faulty = bsl().meaning.declare(&given).unwrap_err();
    assert_eq!(&faulty.text[faulty.fault.bytes.unwrap()], "(+ y 1)");
}

#[test]
fn another_grammar_may_list_arguments_by_recursion() {
    let source = "// @meaning bsl
        grammar g;
        expr : '(' ('+' | '*') arguments ')' | NUMBER ;
        arguments : expr arguments | expr ;
        NUMBER : [0-9]+ ;
        SPACE : ' ' -> skip ;";
    Bench::new("g.g4", source, &[], &[]).check(&[("(+ 1 (* 2 3) 4)", "Number 11")]);
}

#[test]
fn what_the_grammar_lacks_is_no_syntax_error() {
    let kind = |text: &str| {
        bsl()
            .meaning
            .declare(&[text.to_owned()])
            .unwrap_err()
            .fault
            .kind
    };
    assert_eq!(kind("(define y 'red)"), FaultKind::Unsupported);
    assert_eq!(kind("(define y #i1.5)"), FaultKind::Unsupported);
    assert_eq!(kind("(define y '(1 2))"), FaultKind::Syntax);
}

#[test]
fn given_functions_get_the_signatures_that_samples_show() {
    let given = "(define-struct book (title pages)) (define (endless n) (endless n))
        (define (long? b) (> (book-pages b) 5)) (define (cut s n) (substring s n))";
    let meaning = bsl().meaning;
    let scope = meaning.declare(&[given.to_owned()]).unwrap();
    let all = meaning.course().signatures(&scope).into_iter();
    let all = Vec::from_iter(all.map(|own| format!("{} {}", own.pattern, own.result)));
    for expected in [
        "( make-book <String> <Number> ) book",
        "( long? <book> ) Boolean",
        "( cut <String> <Number> ) String",
    ] {
        assert!(all.iter().any(|own| own == expected), "{expected}");
    }
    assert!(!all.iter().any(|own| own.contains("endless")));
}

#[test]
fn generated_programs_run_without_declarations() {
    let grammar = crate::Grammar::builtin("bsl").unwrap();
    let generator = grammar.generator(&Default::default()).unwrap();
    let bench = Bench::builtin("bsl", &[]);
    let mut with_definition = 0;
    for seed in 0..40 {
        let program = generator.generate(seed).unwrap();
        let text = program.text();
        assert!(bench.evaluate(text).outcome.is_ok(), "{text}");
        with_definition += usize::from(text.starts_with("(define"));
    }
    assert!(with_definition > 30, "{with_definition}");
}
