//! The lengths here are those that Python 3.11 gives for `re.compile(regex).match(text, start)`.

use crate::grammar::{Matching, Pattern, PatternError, PatternErrorKind, RegexDialect};
use crate::source::Span;

fn pattern(source: &str) -> Result<Pattern, PatternError> {
    Pattern::in_dialect(
        RegexDialect::Python,
        source,
        Matching::LeftmostFirst,
        Span::default(),
    )
}

/// What the regex takes at the `‸` of `marked`, or else at its start.
fn taken(source: &str, marked: &str) -> Option<String> {
    let start = marked.find('‸').unwrap_or(0);
    let text = marked.replace('‸', "");
    let mut found = None;
    let mut note = |length| found = Some(text[start..start + length].to_owned());
    pattern(source).unwrap().matches(&text, start, &mut note);
    found
}

#[test]
fn matches_are_those_of_python() {
    for (source, text, expected) in [
        (r"\w+", "é_٣²-", Some("é_٣²")),
        (r"(?a)\w+", "aé", Some("a")),
        (r"\s\d", "\x1c٣", Some("\x1c٣")),
        (r"(?i)[a-z]+", "aKİſ1", Some("aKİſ")),
        (r"(?i:a)(?-i:b)", "AB", None),
        (r"[]a-][^]]", "-b", Some("-b")),
        (r"[a[&&]+", "a[&", Some("a[&")),
        (r"a{,2}{", "aa{", Some("aa{")),
        (r"a{1-2}", "a{1-2}", Some("a{1-2}")),
        (r"\101\0[\b\7]", "A\0\x08", Some("A\0\x08")),
        ("(?x) a + # c\n [ ](?#d)?", "aa ", Some("aa ")),
        (r"(?P<n>.)+", "a\r\n", Some("a\r")),
        (r"^b", "a‸b", None),
        (r"(?m)^b$", "a\n‸b\nc", Some("b")),
        (r"\bb", "a‸b", None),
        (r"(?<=é.)c", "éb‸c", Some("c")),
        (r"(?<!a)b", "b", Some("b")),
        (r"(?:(?!ab).)+", "aaab", Some("aa")),
        (r".+?(?=(?<=b)c)", "acbc", Some("acb")),
        (r"(?:a||b)*", "ab", Some("a")),
        (r"\w{1,500}", "ab", Some("ab")),
    ] {
        assert_eq!(taken(source, text).as_deref(), expected, "{source}");
    }
}

#[test]
fn faults_are_told_from_what_is_not_supported() {
    for source in [
        "a**", r"\b+", r"[\w-.]", "(?<=a+)", "a(?i)", r"\h", "(?<n>a)", "a)", "[a",
    ] {
        assert_eq!(
            pattern(source).unwrap_err().kind,
            PatternErrorKind::Malformed,
            "{source}"
        );
    }
    for source in [r"(a)\1", "(?P<n>a)(?P=n)", "(?>a)", "a++", "(a)(?(1)b)"] {
        assert_eq!(
            pattern(source).unwrap_err().kind,
            PatternErrorKind::Unsupported,
            "{source}"
        );
    }
}

#[test]
fn nested_lookarounds_take_no_exponential_work() {
    let source = format!("{}b{}", "(?=a*".repeat(30), ")".repeat(30));
    let read = pattern(&source)
        .unwrap()
        .matches(&"a".repeat(30), 0, &mut |_| {});
    assert!(read < 30 * 30 * 30, "{read}");
}

#[test]
fn a_lookahead_at_the_end_of_an_unfinished_text_is_no_miss() {
    let pattern = pattern("a(?=b)").unwrap();
    assert!(!pattern.misses("a", 0..1));
    assert!(!pattern.misses("ab", 0..1));
    assert!(pattern.misses("ac", 0..1));
}
