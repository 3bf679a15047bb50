//! Typed generation, held against brute force and against evaluation.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::generate::tests::batch_of;
use crate::generate::{Constraints, Ending, Fails, Generated, Generator, Repeats, split_values};
use crate::meaning::{FaultKind, Meaning};
use crate::recognize::Recognizer;
use crate::report::trace;
use crate::source::{Budget, Diagnostic, SourceFile};
use crate::testing::{load, tree};
use crate::workbook::{Builtin, Workbook};

const LANGUAGES: [&str; 5] = ["math", "logic", "python", "java", "bsl"];

/// Python with so few texts that all can be tried. None of its operations can fail.
const SMALL: &str = "// @meaning python
    grammar g;
    e : e 'and' c | c ;
    c : s '<' s | s ;
    s : s '+' a | a ;
    a : N | T | '(' e ')' | 'len' '(' e ')' ;
    // @pool N=1
    N : [0-9]+ ;
    // @pool T='a'
    T : '\\'' [a-z]* '\\'' ;
    S : ' ' -> skip ;";

struct Course {
    recognizer: Arc<Recognizer>,
    meaning: Arc<Meaning>,
}

/// Constraints from phrases such as `type=int; given=x = 3; tricky; tokens=5..7; NAME=u,v`.
fn constraints(phrases: &str) -> Constraints {
    let mut own = Constraints::default();
    for phrase in phrases.split("; ").filter(|phrase| !phrase.is_empty()) {
        let (key, value) = phrase.split_once('=').unwrap_or((phrase, ""));
        let (least, most) = value.split_once("..").unwrap_or_default();
        match key {
            "type" => own.result_type = Some(value.to_owned()),
            "value" => own.value = Some(value.to_owned()),
            "given" => own.given.push(value.to_owned()),
            "tricky" => own.tricky = true,
            "syntax-only" => own.syntax_only = true,
            "fails" if value == "type" => own.fails = Some(Fails::Type),
            "fails" => own.fails = Some(Fails::Run),
            "include" => own.include = split_values(value),
            "tokens" => {
                own.min_tokens = least.parse().ok();
                own.max_tokens = most.parse().ok();
            }
            rule => {
                own.pools.insert(rule.to_owned(), split_values(value));
            }
        }
    }
    own
}

impl Course {
    fn new(file: &str, source: &str) -> Self {
        Self::of(load(file, source), &Workbook::default())
    }

    fn of(recognizer: Arc<Recognizer>, workbook: &Workbook) -> Self {
        let meaning = workbook.meaning(&recognizer.grammar).unwrap().unwrap();
        Self {
            recognizer,
            meaning,
        }
    }

    fn builtin(name: &str) -> Self {
        let builtin = Builtin::find(name).unwrap();
        Self::new(builtin.file, builtin.source)
    }

    fn generator(&self, phrases: &str) -> Result<Generator, Diagnostic> {
        let meaning = Some(&self.meaning);
        let asked = constraints(phrases);
        Ok(Generator::with_meaning(
            &self.recognizer,
            meaning,
            &asked,
            &Budget::default(),
        )?)
    }

    fn batch(&self, phrases: &str, count: u64, repeats: Repeats) -> (Vec<Generated>, Ending) {
        batch_of(&self.generator(phrases).unwrap(), count, repeats).unwrap()
    }

    /// Texts that meet all constraints. Each is evaluated anew from its text and its declarations,
    /// which must give what the generator has said.
    fn items(&self, phrases: &str, count: u64) -> Vec<Generated> {
        let (items, _) = self.batch(phrases, count, Repeats::Allowed);
        for item in &items {
            assert_eq!(Vec::from_iter(item.warnings()), [""; 0], "{phrases}");
            let scope = self.meaning.declare(item.given()).unwrap();
            let again = self
                .meaning
                .evaluate(&tree(&self.recognizer, item.text()), &scope);
            assert_eq!(Some(again.outcome), item.outcome(), "{}", item.text());
        }
        items
    }

    fn values(&self, phrases: &str, count: u64) -> BTreeSet<String> {
        let value = |item: &Generated| item.outcome().unwrap().unwrap().value;
        self.items(phrases, count).iter().map(value).collect()
    }

    fn all_texts(&self, phrases: &str) -> BTreeSet<String> {
        let (items, ending) = self.batch(phrases, 100_000, Repeats::Skipped);
        assert_eq!(ending, Ending::RanOut, "{phrases}");
        items.iter().map(|item| item.text().to_owned()).collect()
    }

    fn refusal(&self, phrases: &str) -> String {
        self.generator(phrases).unwrap_err().message
    }
}

/// The type of a text of [`SMALL`] by a first course's rules, worked out by rewriting the text.
fn first_course_type(text: &str) -> Option<&'static str> {
    let mut text = text.replace(' ', "").replace("'a'", "S").replace('1', "I");
    let by_precedence = [
        ("len(S)", "I"),
        ("I+I", "I"),
        ("S+S", "S"),
        ("I<I", "B"),
        ("S<S", "B"),
        ("BandB", "B"),
        ("(I)", "I"),
        ("(S)", "S"),
        ("(B)", "B"),
    ];
    // An operator waits for a tighter one beside it, and the brackets of a call are no group.
    let is_free = |text: &str, at: usize, old: &str| {
        let tighter: &[char] = match old {
            "I<I" | "S<S" => &['+'],
            "BandB" => &['+', '<'],
            _ => &[],
        };
        let is_call = old.starts_with('(') && text[..at].ends_with("len");
        !is_call && !text[..at].ends_with(tighter) && !text[at + old.len()..].starts_with(tighter)
    };
    while let Some((at, old, new)) = by_precedence.iter().find_map(|(old, new)| {
        let (at, _) = text
            .match_indices(old)
            .find(|(at, _)| is_free(&text, *at, old))?;
        Some((at, old, new))
    }) {
        text.replace_range(at..at + old.len(), new);
    }
    let names = [("I", "int"), ("S", "str"), ("B", "bool")];
    names
        .into_iter()
        .find(|(letter, _)| *letter == text)
        .map(|(_, name)| name)
}

#[test]
fn the_texts_of_a_type_are_just_those_that_brute_force_finds() {
    let small = Course::new("g.g4", SMALL);
    let well_formed = small.all_texts("syntax-only; tokens=..7");
    for name in ["int", "str", "bool"] {
        let of_type = well_formed
            .iter()
            .filter(|text| first_course_type(text) == Some(name));
        let expected: BTreeSet<String> = of_type.cloned().collect();
        assert!(expected.len() > 10);
        assert_eq!(
            small.all_texts(&format!("type={name}; tokens=..7")),
            expected
        );
    }
}

#[test]
fn a_conflict_with_a_type_is_proven_and_names_what_works() {
    let small = Course::new("g.g4", SMALL);
    let generator = small.generator("type=str; tokens=4..4").unwrap();
    let message = &generator.conflicts()[0].message;
    assert_eq!(
        message,
        "`e` of type str has no text of 4 tokens; 3 or 5 would work \
         (among the well-typed forms that are generated)"
    );
    assert!(
        small
            .generator("type=int; tokens=4..4")
            .unwrap()
            .conflicts()
            .is_empty()
    );
    assert_eq!(small.refusal("type=list"), "`e` has no text of type list");
}

#[test]
fn each_built_in_gives_varied_texts_that_run() {
    for name in LANGUAGES {
        let items = Course::builtin(name).items("", 100);
        assert!(items.iter().all(|item| item.outcome().unwrap().is_ok()));
        let distinct: BTreeSet<&str> = items.iter().map(Generated::text).collect();
        assert!(distinct.len() >= 85, "{name}: {}", distinct.len());
    }
}

#[test]
fn each_type_of_each_built_in_can_be_had_with_a_number_of_tokens() {
    for course in LANGUAGES.map(Course::builtin) {
        for name in course.meaning.types() {
            for item in course.items(&format!("type={name}; tokens=9..14"), 5) {
                assert_eq!(item.outcome().unwrap().unwrap().type_name, name);
                assert!((9..=14).contains(&item.tokens()), "{}", item.text());
            }
        }
    }
}

#[test]
fn arithmetic_can_be_done_in_the_head_unless_more_is_asked() {
    let math = Course::builtin("math");
    let size = |value: &String| {
        value
            .split('/')
            .next()
            .unwrap()
            .parse::<i64>()
            .unwrap()
            .abs()
    };
    assert!(math.values("", 200).iter().all(|value| size(value) <= 100));
    assert!(
        math.values("NUMBER=100..999", 20)
            .iter()
            .any(|value| size(value) > 1_000)
    );
}

#[test]
fn a_value_or_a_range_is_met() {
    let python = Course::builtin("python");
    let only = |value: &str| BTreeSet::from([value.to_owned()]);
    assert_eq!(python.values("value=42", 10), only("42"));
    assert_eq!(python.values("value=False", 10), only("False"));
    assert_eq!(python.values("value=3; type=float", 10), only("3.0"));
    assert_eq!(Course::builtin("math").values("value=7/2", 10), only("7/2"));
    for value in python.values("value=500..600; type=int", 10) {
        assert!((500..=600).contains(&value.parse::<i32>().unwrap()));
    }
}

#[test]
fn a_value_that_is_not_found_is_said_not_to_be() {
    let generator = Course::builtin("math").generator("value=9; tokens=..3; NUMBER=1,2");
    let item = generator.unwrap().generate(1).unwrap();
    let warning = "a text with the value 9 was not found; the nearest has 4";
    assert_eq!(Vec::from_iter(item.warnings()), [warning]);
}

#[test]
fn a_tricky_text_has_a_misreading() {
    for course in LANGUAGES.map(Course::builtin) {
        for item in course.items("tricky", 10) {
            assert!(!item.misreadings().is_empty(), "{}", item.text());
        }
    }
}

#[test]
fn a_text_that_is_to_fail_has_that_kind_of_fault() {
    for course in ["python", "java", "bsl"].map(Course::builtin) {
        for (phrase, kind) in [
            ("fails=type", FaultKind::Type),
            ("fails=run", FaultKind::Run),
        ] {
            for item in course.items(phrase, 10) {
                let fault = item.outcome().unwrap().unwrap_err();
                assert_eq!(fault.kind, kind, "{}", item.text());
            }
        }
    }
}

#[test]
fn a_text_that_is_to_fail_does_so_only_once() {
    let source = "// @meaning math\ngrammar g; e: q '+' q; q: N '/' N; N: [0-9]; S: ' ' -> skip;";
    let texts = Course::new("g.g4", source).all_texts("fails=run; N=0,1");
    assert_eq!(texts.len(), 8);
    assert!(
        texts.iter().all(|text| text.matches("/ 0").count() == 1),
        "{texts:?}"
    );
}

#[test]
fn given_variables_are_the_only_ones() {
    let items = Course::builtin("python").items("given=k = 3; given=ks = [1, 2]", 50);
    assert!(
        items
            .iter()
            .all(|item| item.given() == ["k = 3", "ks = [1, 2]"])
    );
    assert!(items.iter().any(|item| item.text().contains("ks")));
}

#[test]
fn a_name_of_the_users_pool_is_declared() {
    let items = Course::builtin("java").items("NAME=u; include=NAME", 10);
    let declares_u = |item: &Generated| item.given().iter().any(|own| own.starts_with("int u = "));
    assert!(items.iter().all(declares_u));
}

#[test]
fn a_long_text_runs_too() {
    for course in ["math", "python", "java"].map(Course::builtin) {
        for item in course.items("tokens=300..", 2) {
            assert!(item.tokens() >= 300 && item.outcome().unwrap().is_ok());
        }
    }
}

#[test]
fn grammars_with_loops_and_tails_give_rows_of_any_operators() {
    let tokens = "f: N; N: [0-9]+; S: ' ' -> skip;";
    for rules in [
        "e: t (('+'|'-') t)*; t: f (('*'|'/') f)*;",
        "e: t es; es: ('+'|'-') t es | ; t: f ts; ts: ('*'|'/') f ts | ;",
        "e: f (op f)*; op: '+' | '-' | '*' | '/';",
    ] {
        let course = Course::new(
            "g.g4",
            &format!("// @meaning math\ngrammar g; {rules} {tokens}"),
        );
        let items = course.items("N=1,2; tokens=7..7", 150);
        let signs = |item: &Generated| item.text().replace(['1', '2', ' '], "");
        let rows: BTreeSet<String> = items.iter().map(signs).collect();
        assert!(rows.len() > 30, "{rules}: {rows:?}");
        let returns = |row: &String| row[..1] == row[2..] && row[..1] != row[1..2];
        assert!(rows.iter().any(returns), "{rules}: {rows:?}");
    }
}

#[test]
fn a_grammar_without_a_lexer_is_typed_by_its_lexemes() {
    let source = "(* @meaning python *)
        test = sum, 'in', list | sum ;
        sum = sum, '+', number | number ;
        list = '[', items, ']' ;
        items = items, ',', number | number ;
        number = digit, {digit} ;
        digit = '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9' ;";
    let items = Course::new("g.ebnf", source).items("type=bool", 20);
    assert!(
        items
            .iter()
            .any(|item| item.text().matches(',').count() > 1)
    );
}

#[test]
fn the_example_workbook_gives_each_of_its_shapes_well_typed() {
    let toml = include_str!("../../../examples/own-language.toml");
    let workbook = Workbook::read(&SourceFile::grammar("own.toml", toml)).unwrap();
    let recognizer = load("own.g4", workbook.grammar.source.as_ref().unwrap());
    let course = Course::of(recognizer, &workbook);
    let scope = course.meaning.declare(&["p = yes".to_owned()]).unwrap();
    assert_eq!(scope.value("p"), Some(&crate::meaning::Value::Truth(true)));
    let items = course.items("", 200);
    for word in ["if ", "unless", "divides", "mod", "^", "|", "yes"] {
        assert!(
            items.iter().any(|item| item.text().contains(word)),
            "{word}"
        );
    }
    assert!(!items.iter().any(|item| item.text().contains("+ yes")));
}

#[test]
fn the_trace_says_which_alternatives_a_type_rules_out() {
    let items = Course::new("g.g4", SMALL).items("type=str", 1);
    let trace = trace::full(&items[0].trace()).to_string();
    assert!(
        trace.contains("✗ e 'and' c: would not have the type that is needed"),
        "{trace}"
    );
    assert!(trace.trim_start().starts_with("1 e → c"), "{trace}");
}

#[test]
fn what_cannot_be_asked_is_refused_with_the_reason() {
    let python = Course::builtin("python");
    for (phrases, reason) in [
        ("type=dict", "the `python` meaning has no type `dict`"),
        ("type=int; value=3.5", "that value is not of type int"),
        ("type=str; value=3", "that value is not of type str"),
        (
            "value=9..1",
            "in the value `9..1`: the range runs backwards",
        ),
        (
            "syntax-only; tricky",
            "`tricky` does not go with `syntax-only`",
        ),
        (
            "fails=run; value=1",
            "a text that fails has no value, so `value` cannot be met",
        ),
    ] {
        assert_eq!(python.refusal(phrases), reason);
    }
    assert!(
        python
            .refusal("given=x = 1 / 0")
            .starts_with("in the declaration `x = 1 / 0`")
    );
}

#[test]
fn a_language_in_which_nothing_fails_is_not_searched_for_a_fault() {
    let refusal = Course::builtin("logic").refusal("fails=run");
    assert_eq!(refusal, "`Formula` has no operation that can fail");
}

#[test]
fn a_value_of_a_pool_that_no_text_has_is_named() {
    let generator = Course::builtin("python").generator("function=abs,print");
    let note = "no well-typed form that is generated has `print`, from the pool of `function`";
    assert_eq!(generator.unwrap().notes(), [note]);
}

#[test]
fn a_given_structure_can_be_asked_for() {
    let phrases = "given=(define-struct book (title pages)); type=book";
    for value in Course::builtin("bsl").values(phrases, 3) {
        assert!(value.starts_with("(make-book "), "{value}");
    }
}
