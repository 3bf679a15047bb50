//! Lexemes and skipped rules, against brute force and in a few small cases.

use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::recognize::{Chart, Count, Recognizer};
use crate::source::Budget;
use crate::testing::{all_texts, check_language, for_all, layered, load, tree};
use crate::tree::Shape;

const DECLARATION: &str = r#"
    decl = "new" name {name} "=" count [name] ";" | "at" digit digit ;
    name = letter { letter | digit } ;
    count = digit { digit } ;
    letter = "a" | "b" | "x" ;
    digit = "0" | "1" | "2" ;
"#;

fn rejection(recognizer: &Recognizer, text: &str) -> String {
    let verdict = recognizer.parse(text, &Budget::default()).unwrap();
    verdict.unwrap_err().to_string()
}

fn trees(recognizer: &Recognizer, text: &str) -> Option<Count> {
    let parse = recognizer.parse(text, &Budget::default()).unwrap().ok()?;
    Some(parse.count(&Budget::default()).unwrap())
}

#[test]
fn spaces_go_between_words_and_not_into_them() {
    check_language(
        &load("g.ebnf", DECLARATION),
        &[" new ab1=10 ; ", "new a b = 2x;", "at12", "at 1 2"],
        &["newa = 1;", "new a = 1 0;", "new a 1 = 1;", "ne w a = 1;"],
    );
}

#[test]
fn a_word_is_one_name_whose_span_holds_no_space() {
    let recognizer = load("g.ebnf", DECLARATION);
    let text = "new  ab = 1;";
    assert_eq!(trees(&recognizer, text), Some(Count::Finite(1u8.into())));
    let tree = tree(&recognizer, text);
    let lisp = "(decl new (name (letter a) (letter b)) = (count (digit 1)) ;)";
    assert_eq!(tree.lisp(), lisp);
    let name = tree.children(0).nth(1).unwrap();
    assert_eq!(tree.text_of(name), "ab");
}

#[test]
fn a_rejection_speaks_of_lexemes_by_name() {
    let recognizer = load("g.ebnf", DECLARATION);
    for (text, message) in [
        ("new a ?", "1:7: unexpected '?'; expected '=' or name"),
        ("newa = 1;", "1:4: unexpected 'a'; expected a space"),
        (
            "at 12  1",
            "1:8: unexpected '1'; expected the end of the text",
        ),
    ] {
        assert_eq!(rejection(&recognizer, text), message);
    }
}

#[test]
fn a_lexeme_may_start_with_a_space_or_be_empty() {
    let text = r#"s = "a" ones end "b" ones ; ones = {"1"} ; end = "\n" | ";" ;"#;
    let recognizer = layered(text, &["ones", "end"], &[]);
    for text in ["a \n\n b ", "a 11\nb 1", "a;b"] {
        assert_eq!(trees(&recognizer, text), Some(Count::Finite(1u8.into())));
    }
    check_language(&recognizer, &[], &["a b", "a 1 1;b"]);
}

#[test]
fn an_exception_sees_a_lexeme_without_the_spaces_before_it() {
    let text = r#"s = "(" (name - "aa") ")" ; name = ("a" {"a"}) - "aaa" ;"#;
    let recognizer = layered(text, &["name"], &[]);
    check_language(&recognizer, &["( a )", "(aaaa)"], &["( aa)", "( aaa )"]);
    assert!(rejection(&recognizer, "(  aa)").starts_with("1:4: an exception rules out 'aa'"));
}

/// A rule's alternatives. A digit in one refers to the rule of that number.
type Sketch = Vec<String>;

/// Rules 0 and 1 are phrases, and 2 and 3 lexemes. Each refers to later ones, and a lexeme or
/// phrase may end with itself.
fn sketches() -> impl Strategy<Value = [Sketch; 4]> {
    let rule = |pattern: &'static str| prop::collection::vec(pattern, 1..4);
    [
        rule("[a+1223]{0,3}|[a+]0"),
        rule("[a+23]{0,2}"),
        rule("[a7+3]{0,2}|[a7]2"),
        rule("[a7]{1,2}"),
    ]
}

const NAMES: [&str; 4] = ["s", "t", "u", "v"];

fn rule_number(symbol: char) -> Option<usize> {
    "0123".find(symbol)
}

fn written(rules: &[Sketch]) -> String {
    let symbol = |c: char| rule_number(c).map_or(format!("'{c}'"), |at| NAMES[at].to_owned());
    let body = |own: &String| match own.as_str() {
        "" => "''".to_owned(),
        _ => own.chars().map(symbol).collect::<Vec<_>>().join(", "),
    };
    let rule = |(name, rule): (&&str, &Sketch)| {
        let bodies: Vec<String> = rule.iter().map(body).collect();
        format!("{name} = {} ;\n", bodies.join(" | "))
    };
    NAMES.iter().zip(rules).map(rule).collect()
}

/// Matches a text by trying everything, with spaces or else `#` and `##` skipped.
struct BruteForce<'a> {
    rules: &'a [Sketch],
    text: &'a str,
    skipped: char,
}

impl BruteForce<'_> {
    /// The end of each tree of a rule that starts at `from`.
    fn ends(&self, rule: usize, from: usize) -> Vec<usize> {
        let mut all = Vec::new();
        for alternative in &self.rules[rule] {
            let mut ends = vec![from];
            for symbol in alternative.chars() {
                let after = |at: usize| self.ends_of_symbol(symbol, rule < 2, at);
                ends = ends.into_iter().flat_map(after).collect();
            }
            all.extend(ends);
        }
        all
    }

    fn ends_of_symbol(&self, symbol: char, is_in_phrase: bool, from: usize) -> Vec<usize> {
        let start = if is_in_phrase { self.skip(from) } else { from };
        let Some(rule) = rule_number(symbol) else {
            return Vec::from_iter(self.text[start..].starts_with(symbol).then_some(start + 1));
        };
        if rule < 2 || !is_in_phrase {
            return self.ends(rule, from);
        }
        let is_free = self.skipped != ' ' || !self.can_be_long(rule);
        let fits = |end: usize| is_free || !(self.is_in_word(start) || self.is_in_word(end));
        let ends = self.ends(rule, start).into_iter();
        let place = |end: usize| match end - start {
            0 => Some(from),
            _ => fits(end).then_some(end),
        };
        ends.filter_map(place).collect()
    }

    fn skip(&self, from: usize) -> usize {
        self.text.len() - self.text[from..].trim_start_matches(self.skipped).len()
    }

    fn can_be_long(&self, rule: usize) -> bool {
        let is_long = |own: &String| own.len() > 1 || (own == "3" && self.can_be_long(3));
        self.rules[rule].iter().any(is_long)
    }

    fn is_in_word(&self, at: usize) -> bool {
        let word = self.text[..at].rsplit([' ', '+']).next().unwrap();
        match self.text[at..].chars().next() {
            Some('7') => !word.is_empty(),
            Some('a') => word.contains('a'),
            _ => false,
        }
    }

    fn trees(&self) -> usize {
        let ends = self.ends(0, 0).into_iter();
        ends.filter(|end| self.skip(*end) == self.text.len())
            .count()
    }
}

/// Whether the chart has the whole start rule, with only skipped text after it.
fn chart_accepts(recognizer: &Recognizer, text: &str, skipped: char) -> bool {
    let chart = Chart::new(recognizer, text, &Budget::default()).unwrap();
    let last_rows = &chart.rows[text.trim_end_matches(skipped).len()..];
    let items = last_rows.iter().flat_map(|row| &row.items);
    let from_start = items.filter(|item| item.origin == 0);
    let shown: BTreeSet<String> = from_start.map(|item| chart.dotted_rule(*item)).collect();
    let is_whole = |rule: &String| rule.starts_with("s →") && rule.ends_with('•');
    shown.iter().any(is_whole)
}

fn check_against_brute_force(rules: &[Sketch], recognizer: &Recognizer, skipped: char) {
    for text in all_texts(&format!("a7+{skipped}"), 4) {
        let text = text.as_str();
        let expected = BruteForce {
            rules,
            text,
            skipped,
        }
        .trees();
        let count = (expected > 0).then(|| Count::Finite(expected.into()));
        assert_eq!(trees(recognizer, text), count, "{text:?}");
        let is_in_chart = chart_accepts(recognizer, text, skipped);
        assert_eq!(is_in_chart, expected > 0, "{text:?}");
        if expected > 0 {
            let tree = tree(recognizer, text);
            let leaves: String = tree.leaves().map(|bytes| &text[bytes]).collect();
            assert_eq!(leaves, text.replace(skipped, ""));
        }
    }
}

#[test]
fn lexemes_have_the_trees_of_brute_force() {
    for_all(25, sketches(), |rules| {
        let recognizer = layered(&written(&rules), &["u", "v"], &[]);
        check_against_brute_force(&rules, &recognizer, ' ');
    });
}

#[test]
fn skipped_rules_have_the_trees_of_brute_force() {
    for_all(12, sketches(), |rules| {
        let text = written(&rules) + "one = '#' ; many = '#', {'#'} ;";
        let recognizer = layered(&text, &["u", "v"], &["one", "many"]);
        check_against_brute_force(&rules, &recognizer, '#');
    });
}
