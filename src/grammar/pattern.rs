//! Regex terminals, in the dialect of `java.util.regex`.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input, MatchKind, meta};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::{Alternative, CharSet, Expr, ExprKind, Greed, Repeat};
use crate::source::{Limit, Span};

/// Which of a pattern's matches at a place count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Matching {
    /// The one that a backtracking engine finds first.
    LeftmostFirst,
    EveryLength,
}

#[derive(Debug)]
enum Engine {
    First(meta::Regex),
    Every(Box<dense::DFA<Vec<u32>>>),
}

#[derive(Debug)]
pub struct Pattern {
    source: String,
    matching: Matching,
    hir: Hir,
    shape: Expr,
    engine: Engine,
}

/// What is wrong with a pattern, and at which of its bytes.
#[derive(Debug, PartialEq, Eq)]
pub struct PatternError {
    pub message: String,
    pub bytes: Range<usize>,
}

const SIZE_LIMIT: usize = 4 << 20;

impl Pattern {
    pub fn new(source: &str, matching: Matching, span: Span) -> Result<Self, PatternError> {
        let whole = |message: String| PatternError {
            message,
            bytes: 0..source.len(),
        };
        let too_large = || {
            whole("this regex is past the limit on regex size: an automaton of 4 MiB".to_owned())
        };
        let mut parser = regex_syntax::ParserBuilder::new();
        let hir = (parser
            .nest_limit(Limit::Nesting.value() as u32)
            .crlf(true)
            .build()
            .parse(&from_java(source)?))
        .map_err(|error| match error {
            regex_syntax::Error::Parse(error) => whole(format!("bad regex: {}", error.kind())),
            regex_syntax::Error::Translate(error) => whole(format!("bad regex: {}", error.kind())),
            _ => whole("bad regex".to_owned()),
        })?;
        let engine = match matching {
            Matching::LeftmostFirst => {
                let config = meta::Config::new()
                    .nfa_size_limit(Some(SIZE_LIMIT))
                    .auto_prefilter(false);
                Engine::First(
                    meta::Builder::new()
                        .configure(config)
                        .build_from_hir(&hir)
                        .map_err(|_| too_large())?,
                )
            }
            Matching::EveryLength => {
                use regex_automata::nfa::thompson::{Compiler, Config};
                let nfa = Compiler::new()
                    .configure(Config::new().nfa_size_limit(Some(SIZE_LIMIT)))
                    .build_from_hir(&hir);
                let config = dense::Config::new()
                    .match_kind(MatchKind::All)
                    .start_kind(StartKind::Anchored);
                let config = config
                    .dfa_size_limit(Some(SIZE_LIMIT))
                    .determinize_size_limit(Some(SIZE_LIMIT));
                let dfa = dense::Builder::new()
                    .configure(config)
                    .build_from_nfa(&nfa.map_err(|_| too_large())?);
                Engine::Every(Box::new(dfa.map_err(|_| too_large())?))
            }
        };
        Ok(Self {
            source: source.to_owned(),
            matching,
            shape: shape_of(&hir, span),
            hir,
            engine,
        })
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    pub fn matching(&self) -> Matching {
        self.matching
    }

    /// The pattern as a grammar expression, without its anchors.
    pub fn shape(&self) -> &Expr {
        &self.shape
    }

    pub fn has_anchors(&self) -> bool {
        !self.hir.properties().look_set().is_empty()
    }

    /// Whether it matches just where [`Self::shape`] does.
    pub fn is_its_shape(&self) -> bool {
        let properties = self.hir.properties();
        let mut one_length = true;
        self.shape.walk(&mut |expr| {
            one_length &= match &expr.kind {
                ExprKind::Repeat(..) => false,
                ExprKind::Group(group) => group.len() < 2,
                _ => true,
            }
        });
        one_length |= properties.minimum_len() == properties.maximum_len();
        !self.has_anchors() && (one_length || self.matching == Matching::EveryLength)
    }

    pub fn may_be_empty(&self) -> bool {
        self.hir
            .properties()
            .minimum_len()
            .is_none_or(|bytes| bytes == 0)
    }

    /// Gives the length of each match at the start of `text`, in order, and returns how many bytes it read.
    pub fn matches(&self, text: &str, found: &mut impl FnMut(usize)) -> usize {
        let input = Input::new(text).anchored(Anchored::Yes);
        match &self.engine {
            Engine::First(regex) => regex.search_half(&input).map_or(1, |end| {
                found(end.offset());
                end.offset()
            }),
            Engine::Every(dfa) => {
                let Ok(mut state) = dfa.start_state_forward(&input) else {
                    return 0;
                };
                for at in 0..=text.len() {
                    // This automaton reports a match one byte late.
                    state = text
                        .as_bytes()
                        .get(at)
                        .map_or_else(|| dfa.next_eoi_state(state), |b| dfa.next_state(state, *b));
                    if dfa.is_match_state(state) {
                        found(at);
                    } else if dfa.is_dead_state(state) {
                        return at;
                    }
                }
                text.len()
            }
        }
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        (&self.source, self.matching) == (&other.source, other.matching)
    }
}

impl Eq for Pattern {}

impl Hash for Pattern {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.source, self.matching).hash(state);
    }
}

fn shape_of(hir: &Hir, span: Span) -> Expr {
    let kind = match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => return Expr::literal("", span),
        HirKind::Literal(literal) => {
            return Expr::literal(String::from_utf8_lossy(&literal.0), span);
        }
        HirKind::Capture(capture) => return shape_of(&capture.sub, span),
        HirKind::Class(Class::Unicode(class)) => ExprKind::Set(class.into()),
        HirKind::Class(Class::Bytes(class)) => ExprKind::Set(
            class
                .to_unicode_class()
                .map_or_else(CharSet::default, |c| (&c).into()),
        ),
        HirKind::Concat(parts) => {
            return Expr::sequence(
                parts.iter().map(|part| shape_of(part, span)).collect(),
                span,
            );
        }
        HirKind::Alternation(parts) => ExprKind::Group(
            parts
                .iter()
                .map(|part| Alternative::of(shape_of(part, span)))
                .collect(),
        ),
        HirKind::Repetition(repetition) => {
            let item = shape_of(&repetition.sub, span);
            let greed = if repetition.greedy {
                Greed::Greedy
            } else {
                Greed::Lazy
            };
            let repeated = |repeat| {
                Expr::new(
                    ExprKind::Repeat(Box::new(item.clone()), repeat, greed),
                    span,
                )
            };
            let times = |item: Expr, count: u32| match count {
                0 => None,
                1 => Some(item),
                _ => Some(Expr::new(
                    ExprKind::Times(Box::new(item), count.into()),
                    span,
                )),
            };
            let parts = match (repetition.min, repetition.max) {
                (0, None) => [None, Some(repeated(Repeat::Star))],
                (min, None) => [times(item.clone(), min - 1), Some(repeated(Repeat::Plus))],
                (min, Some(max)) => [
                    times(item.clone(), min),
                    times(repeated(Repeat::Optional), max - min),
                ],
            };
            return Expr::sequence(parts.into_iter().flatten().collect(), span);
        }
    };
    Expr::new(kind, span)
}

/// Rewrites what Java spells or means differently from `regex-syntax`, and refuses what needs backtracking.
fn from_java(source: &str) -> Result<String, PatternError> {
    let mut out = String::new();
    let (mut at, mut class_depth, mut after_quantifier) = (0, 0usize, false);
    while let Some(c) = source[at..].chars().next() {
        let rest = &source[at..];
        let refuse = |feature: &str, length: usize| PatternError {
            message: format!("this regex uses {feature}, which is not supported"),
            bytes: at..at + rest.ceil_char_boundary(length),
        };
        let (length, text) = match c {
            '\\' => java_escape(rest).map_err(|feature| refuse(feature, 2))?,
            '(' if class_depth == 0 => {
                let features = [
                    ("(?=", "lookahead"),
                    ("(?!", "lookahead"),
                    ("(?<=", "lookbehind"),
                    ("(?<!", "lookbehind"),
                ];
                let mut features = features
                    .into_iter()
                    .chain([("(?>", "an atomic group"), ("(?U", "the flag `U`")]);
                if let Some((opening, feature)) =
                    features.find(|(opening, _)| rest.starts_with(opening))
                {
                    return Err(refuse(feature, opening.len()));
                }
                (1, "(".to_owned())
            }
            '+' if after_quantifier => return Err(refuse("a possessive quantifier", 1)),
            '[' => {
                class_depth += 1;
                let opening = ["[^]", "[]", "[^"]
                    .into_iter()
                    .find(|opening| rest.starts_with(opening))
                    .unwrap_or("[");
                (opening.len(), opening.to_owned())
            }
            ']' => {
                class_depth = class_depth.saturating_sub(1);
                (1, "]".to_owned())
            }
            // In a class, `--`, `~~` and `[:` are operators here and plain characters in Java.
            '~' | ':' if class_depth > 0 => (1, format!("\\{c}")),
            '-' if class_depth > 0 && rest.starts_with("--") => (2, "-\\-".to_owned()),
            _ => (c.len_utf8(), c.to_string()),
        };
        after_quantifier = class_depth == 0 && matches!(c, '*' | '+' | '?' | '}');
        out.push_str(&text);
        at += length;
    }
    Ok(out)
}

/// The length of the escape at the start of `rest` and its translation, or the feature that it stands for.
fn java_escape(rest: &str) -> Result<(usize, String), &'static str> {
    const POSIX: [&str; 13] = [
        "Lower", "Upper", "ASCII", "Alpha", "Digit", "Alnum", "Punct", "Graph", "Print", "Blank",
        "Cntrl", "XDigit", "Space",
    ];
    let Some(c) = rest[1..].chars().next() else {
        return Ok((1, "\\".to_owned()));
    };
    let tail = &rest[1 + c.len_utf8()..];
    let class = |members: &str| {
        (
            2,
            format!("[{}{members}]", if c.is_uppercase() { "^" } else { "" }),
        )
    };
    let code = |length: usize, value: u32| (length, format!("\\x{{{value:X}}}"));
    let braced = tail
        .strip_prefix('{')
        .and_then(|tail| tail.split_once('}'))
        .map(|(inside, _)| inside);
    Ok(match (c, braced) {
        ('d' | 'D', _) => class("0-9"),
        ('w' | 'W', _) => class("0-9A-Za-z_"),
        ('s' | 'S', _) => class(r"\x20\t-\r"),
        ('h' | 'H', _) => {
            class(r"\x20\t\xA0\x{1680}\x{180E}\x{2000}-\x{200A}\x{202F}\x{205F}\x{3000}")
        }
        ('v' | 'V', _) => class(r"\n-\r\x85\x{2028}\x{2029}"),
        ('R', _) => (2, r"(?:\r\n|[\n-\r\x85\x{2028}\x{2029}])".to_owned()),
        ('b' | 'B', _) => (2, format!("(?-u:\\{c})")),
        ('e', _) => code(2, 0x1B),
        ('c', _) if tail.starts_with(|c: char| c.is_ascii()) => {
            code(3, u32::from(tail.as_bytes()[0] ^ 0x40))
        }
        ('0', _) => {
            let digits = tail
                .bytes()
                .take(3)
                .take_while(|digit| (b'0'..=b'7').contains(digit))
                .count();
            code(
                2 + digits,
                u32::from_str_radix(&tail[..digits], 8).unwrap_or(0),
            )
        }
        ('Q', _) => {
            let text = tail.split_once("\\E").map_or(tail, |(text, _)| text);
            ((text.len() + 4).min(rest.len()), regex_syntax::escape(text))
        }
        ('p' | 'P', Some(name)) if POSIX.contains(&name) => (
            name.len() + 4,
            class(&format!("[:{}:]", name.to_lowercase())).1,
        ),
        ('p' | 'P', Some(name)) if name.starts_with("In") || name.starts_with("java") => {
            return Err("a Unicode block or Java class");
        }
        ('p' | 'P' | 'x', Some(name)) => (name.len() + 4, rest[..name.len() + 4].to_owned()),
        ('1'..='9' | 'k', _) => return Err("a backreference"),
        ('G' | 'Z', _) => return Err("the anchor `\\G` or `\\Z`"),
        ('X', _) => return Err("a grapheme cluster, `\\X`"),
        _ if c.is_ascii_alphanumeric() => (2, format!("\\{c}")),
        _ => code(1 + c.len_utf8(), c as u32),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ends(source: &str, matching: Matching, text: &str) -> Vec<usize> {
        let mut ends = Vec::new();
        Pattern::new(source, matching, Span::default())
            .unwrap()
            .matches(text, &mut |end| ends.push(end));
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
}
