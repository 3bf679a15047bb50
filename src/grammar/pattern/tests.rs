//! Patterns match what Java matches, and are refused with a reason where they cannot.

use super::*;

fn ends(source: &str, matching: Matching, text: &str) -> Vec<usize> {
    let mut ends = Vec::new();
    Pattern::new(source, matching, Span::default())
        .unwrap()
        .matches(text, 0, &mut |end| ends.push(end));
    ends
}

#[test]
fn one_match_or_all() {
    assert_eq!(ends("a|ab|abc", Matching::LeftmostFirst, "abc"), [1]);
    assert_eq!(ends("a|ab|abc", Matching::EveryLength, "abc"), [1, 2, 3]);
    assert_eq!(ends("é*", Matching::EveryLength, "ééx"), [0, 2, 4]);
}

#[test]
fn escapes_mean_what_they_do_in_java() {
    for (source, text, end) in [
        (r"\d+", "1٢", 1),
        (r"\w+", "aé", 1),
        (r"\<\Q.+\E\>", "<.+>", 4),
        (r"\p{Alpha}+", "abé", 2),
        (r"[\s\d]+\p{Lu}+", " 1É", 4),
        (r"[:a:]+", ":a", 2),
        (r".+", "a\rb", 1),
        (r"[*+]+", "*+", 2),
    ] {
        assert_eq!(
            ends(source, Matching::LeftmostFirst, text),
            [end],
            "{source}"
        );
    }
}

#[test]
fn a_feature_that_needs_backtracking_is_named() {
    for (source, feature, bytes) in [
        ("a(?=b)", "lookahead", 1..4),
        (r"(a)\1", "backreference", 3..5),
        ("a*+", "possessive", 2..3),
    ] {
        let error = Pattern::new(source, Matching::LeftmostFirst, Span::default()).unwrap_err();
        assert!(error.message.contains(feature), "{error:?}");
        assert_eq!(error.bytes, bytes);
    }
}

/// A pattern, a text, and what `lookingAt` takes from it in Java 25.
const AS_IN_JAVA: &[(&str, &str, Option<&str>)] = &[
    ("a}+]", "a}}]", Some("a}}]")),
    ("(?i)é", "É", None),
    ("(?i)k+", "kK\u{212a}", Some("kK")),
    ("(?iu)k+", "kK\u{212a}", Some("kK\u{212a}")),
    ("(?iu)i+", "İıI", Some("İıI")),
    ("(?iu)ß", "ẞ", None),
    ("(?iu)aß", "Aẞ", Some("Aẞ")),
    ("(?i)[^a-c]", "B", None),
    (r"(?i)\p{Lower}\p{Lu}", "Aé", Some("Aé")),
    ("(a(?i)b|c)d", "Cd", Some("Cd")),
    ("(a(?i)b|c)d", "CD", None),
    (".+", "a\u{85}", Some("a")),
    (".+", "a\u{2028}", Some("a")),
    ("(?d).+", "a\r\n", Some("a\r")),
    ("(?s).+", "a\r\n", Some("a\r\n")),
    ("a$", "a\n", Some("a")),
    (r"a\Z\s+", "a\r\n", Some("a\r\n")),
    ("a$", "a\n\n", None),
    (r"a\r$", "a\r\n", None),
    (r"a\z", "a\n", None),
    ("(?m)a$", "a\u{2029}b", Some("a")),
    (r"(?m)a\n^", "a\n", None),
    (r"(?m)a\s^b", "a\rb", Some("a\rb")),
    (r"(?md)a\s^b", "a\rb", None),
    (r"\Ga\b", "a\u{301}", None),
    (r"(?U)\w+\b", "é٢ ", Some("é٢")),
    ("(?x) a [b c]+ # d\n \\ ", "abc ", Some("abc ")),
    ("[--/]+", "-./", Some("-./")),
    (r"[]a-]+[\d-z]+", "]a-1-zy", Some("]a-1-z")),
    ("[a-z&&[^aeiou]]+", "bca", Some("bc")),
    ("[^a[b]]", "b", None),
    ("[^a-c&&b-d]+", "adb", Some("ad")),
    (r"[\Qa-c\E]+", "a-b", Some("a-")),
    (r"\uD83D\uDE00+", "😀😀", Some("😀😀")),
    (r"[\uD83D\uDE00-\uD83D\uDE02]", "😁", Some("😁")),
    (r"\uD83D", "😀", None),
    (r"\0101\0477\cA\x41", "A'7\u{1}A", Some("A'7\u{1}A")),
    (
        r"\p{InGreek}\p{IsLatin}\p{javaLowerCase}",
        "αéª",
        Some("αéª"),
    ),
    (r"\p{IsAlpha}\p{Alpha}", "éé", None),
    ("a*a|a*b", "ab", Some("a")),
    ("(a||b)*", "ab", Some("a")),
    ("(|a)+", "aa", Some("")),
    (r"\R\n", "\r\n", Some("\r\n")),
    (r"\R+\n", "\r\n", None),
];

#[test]
fn patterns_take_what_they_take_in_java() {
    for (source, text, taken) in AS_IN_JAVA {
        let expected = Vec::from_iter(taken.map(str::len));
        assert_eq!(
            ends(source, Matching::LeftmostFirst, text),
            expected,
            "{source} on {text:?}"
        );
    }
}

#[test]
fn anchors_hold_at_every_length() {
    assert_eq!(ends(r"a\s*$", Matching::EveryLength, "a \n"), [2, 3]);
    assert_eq!(ends(r"(a?)*\B", Matching::EveryLength, "aaa"), [1, 2]);
}

#[test]
fn an_error_points_at_its_cause() {
    for (source, words, part) in [
        ("a{2}{3}", "not supported", "{"),
        ("x[a&&]", "not supported", "[a&&]"),
        (r"x(\R\n)+", "not supported", r"(\R\n)+"),
        (r"é\N{SPACE}", "not supported", r"\N"),
        ("(?ic)a", "not supported", "c"),
        ("a**", "nothing to repeat", "*"),
        ("é[z-a]", "runs backwards", "z-a"),
        (r"a\p{Nope}b", "not known", r"\p{Nope}"),
        (r"a\yb", "not an escape", r"\y"),
        ("a(b", "unclosed group", "(b"),
        ("a)b", "unopened group", ")"),
    ] {
        let error = Pattern::new(source, Matching::LeftmostFirst, Span::default()).unwrap_err();
        assert!(error.message.contains(words), "{source}: {error:?}");
        assert_eq!(&source[error.bytes], part);
    }
}

#[test]
fn huge_patterns_meet_a_limit() {
    for source in [
        "(".repeat(50_000),
        "[".repeat(50_000),
        "((^){9999}){9999}".to_owned(),
    ] {
        let error = Pattern::new(&source, Matching::LeftmostFirst, Span::default()).unwrap_err();
        assert!(error.message.contains("limit"), "{error:?}");
    }
}

#[test]
fn two_forms_that_java_lacks_are_read() {
    for (source, text) in [
        (r"\u{41}\u{1F600}+", "A😀😀"),
        (r"[\u{41}-\u{43}]{2}", "CA"),
        ("(?P<n>a|b)(?P<_my_name>c)", "bc"),
    ] {
        assert_eq!(
            ends(source, Matching::EveryLength, text).last(),
            Some(&text.len())
        );
    }
    for source in [
        r"\u{110000}",
        r"\u{41",
        "(?P<>a)",
        "(?P=n)",
        "(?P<n>a)(?<n>b)",
    ] {
        let pattern = Pattern::new(source, Matching::EveryLength, Span::default());
        assert_eq!(pattern.unwrap_err().kind, PatternErrorKind::Malformed);
    }
}
