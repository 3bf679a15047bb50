//! Whether a grammar that says nothing of spaces is about tokens, and which of its rules spell one.
//!
//! In `decl = "new" name "=" count ";"` the author means spaces between the symbols, and in
//! `name = letter { letter | digit }` none. The first has a word for a terminal. The second puts
//! characters side by side, which is how a rule that spells a token is told. Such a rule is a lexeme.

use fixedbitset::FixedBitSet;

use super::tokens::words;
use crate::grammar::{Alternative, CharSet, Expr, ExprKind, Layer, Relation, Repeat, Rule, RuleId};

/// A choice of this many letters or digits is an alphabet, whatever its name. Fewer may be variables.
const SMALLEST_ALPHABET: usize = 8;
/// The words by which a rule's name says that it is an alphabet.
const ALPHABET_NAMES: &str =
    "letter digit alpha char character bit hex alnum upper lower vowel consonant";
/// The last words by which a rule's name says that it is a number, or a part of one.
const NUMBER_NAMES: &str = "number num integer int real float double decimal exponent exp fraction frac scale factor \
    numeral literal lit digits mantissa sequence";
const IDENTIFIER_NAMES: &str = "id ident identifier name word";
/// The signs that may stand within a name or a number.
const JOINERS: &str = "_.-+'$?!#@";

/// What is known of a rule.
#[derive(Clone, Debug, Default)]
struct Spelling {
    /// Its characters, if each of its texts is one.
    class: Option<CharSet>,
    is_alphabet: bool,
    /// Whether it could be part of a name or a number: it has no word, bracket or operator.
    is_plain: bool,
    is_lexeme: bool,
    /// Whether some text of it starts with a letter.
    starts_with_letter: bool,
}

struct Finder<'a> {
    rules: &'a [Rule],
    known: Vec<Spelling>,
}

fn references(rules: &[Rule]) -> Relation {
    let edges = rules.iter().enumerate().flat_map(|(at, rule)| {
        rule.references()
            .into_iter()
            .map(move |to| (at, to.index()))
    });
    Relation::new(rules.len(), edges)
}

fn has_word(name: &str, among: &str) -> bool {
    words(name).last().is_some_and(|word| {
        among
            .split(' ')
            .any(|own| word == own || word.strip_suffix('s') == Some(own))
    })
}

fn is_word(text: &str) -> bool {
    text.chars().filter(|c| c.is_alphabetic()).count() > 1
}

fn alphanumerics(set: &CharSet) -> usize {
    set.chars()
        .take(1 << 10)
        .filter(|c| c.is_alphanumeric())
        .count()
}

/// Marks the rules that spell a name, a number or a string, and all that they use.
pub fn mark_lexemes(rules: &mut [Rule]) {
    let references = references(rules);
    let mut finder = Finder {
        rules,
        known: vec![Spelling::default(); rules.len()],
    };
    let capitals_are_tokens = rules
        .iter()
        .filter(|rule| rule.name.contains(char::is_lowercase))
        .count()
        * 3
        > rules.len();
    // Whether a rule is no part of the grammar's phrases, as neither it nor any that it uses refers to itself and has words.
    let mut is_shallow = vec![true; rules.len()];
    for component in references.components() {
        finder.study(&component);
        let is_phrase = component.iter().any(|at| {
            !finder.known[*at].is_plain
                && references.successors(*at).any(|to| component.contains(&to))
                && has_words(&rules[*at])
        });
        let shallow = component.len() <= LARGEST_SPELLING
            && !is_phrase
            && component
                .iter()
                .flat_map(|at| references.successors(*at))
                .all(|to| is_shallow[to]);
        for &at in &component {
            is_shallow[at] = shallow;
            let is_token_by_name = capitals_are_tokens
                && is_capitals(&rules[at].name)
                && references.successors(at).all(|to| {
                    is_capitals(&rules[to].name)
                        || finder.known[to].is_lexeme
                        || finder.known[to].class.is_some()
                });
            finder.known[at].is_lexeme |= shallow
                && (finder.is_string(&rules[at])
                    || is_token_by_name && has_characters(&rules[at], &finder));
        }
    }
    let found = (0..rules.len())
        .filter(|at| finder.known[*at].is_lexeme || rules[*at].layer == Layer::Lexeme);
    for at in references.reachable(found).ones() {
        rules[at].layer = Layer::Lexeme;
    }
}

/// No name or number takes more rules that refer to each other than this.
const LARGEST_SPELLING: usize = 4;

fn is_capitals(name: &str) -> bool {
    name.chars().count() > 1 && !name.contains(char::is_lowercase)
}

fn any_expr(rule: &Rule, mut wanted: impl FnMut(&Expr) -> bool) -> bool {
    let mut found = false;
    rule.walk(|expr| found = found || wanted(expr));
    found
}

fn has_words(rule: &Rule) -> bool {
    any_expr(
        rule,
        |expr| matches!(&expr.kind, ExprKind::Literal(text) if is_word(text)),
    )
}

fn has_characters(rule: &Rule, finder: &Finder<'_>) -> bool {
    any_expr(rule, |expr| {
        matches!(expr.kind, ExprKind::Set(_))
            || expr
                .as_rule()
                .is_some_and(|to| finder.known[to.index()].is_alphabet)
    })
}

impl Finder<'_> {
    /// Studies rules that refer to each other, after all that they use.
    fn study(&mut self, component: &[usize]) {
        if let [only] = *component {
            let rule = &self.rules[only];
            let class = self.class_of_choice(&rule.alternatives);
            let size = class.as_ref().map_or(0, alphanumerics);
            self.known[only].is_alphabet = size >= SMALLEST_ALPHABET
                || size > 0
                    && (has_word(&rule.name, ALPHABET_NAMES)
                        || rule
                            .references()
                            .iter()
                            .any(|to| self.known[to.index()].is_alphabet));
            self.known[only].class = class;
        }
        if component.len() > LARGEST_SPELLING {
            return;
        }
        let is_plain = component.iter().all(|at| self.is_plain(*at, component));
        for &at in component {
            self.known[at].is_plain = is_plain;
            self.known[at].starts_with_letter = self.rules[at]
                .alternatives
                .iter()
                .any(|own| self.starts_with_letter(&own.items));
        }
        let is_lexeme = is_plain && component.iter().any(|at| self.spells(*at, component));
        for &at in component {
            self.known[at].is_lexeme = is_lexeme
                || self.rules[at].layer == Layer::Lexeme && self.known[at].class.is_none();
        }
    }

    fn class_of_choice(&self, choice: &[Alternative]) -> Option<CharSet> {
        let mut ranges = Vec::new();
        for alternative in choice {
            let [only] = &alternative.items[..] else {
                return None;
            };
            ranges.extend(self.class_of(only)?.ranges());
        }
        Some(CharSet::new(ranges))
    }

    fn class_of(&self, expr: &Expr) -> Option<CharSet> {
        match &expr.kind {
            ExprKind::Literal(text) => text.parse().ok().map(CharSet::single),
            ExprKind::Set(set) => Some(set.clone()),
            ExprKind::Pattern(pattern) => self.class_of(pattern.shape()),
            ExprKind::Rule(rule) => self.known[rule.index()].class.clone(),
            ExprKind::Group(group) => self.class_of_choice(group),
            ExprKind::Except(item, _) => self.class_of(item),
            _ => None,
        }
    }

    fn is_plain(&self, at: usize, component: &[usize]) -> bool {
        let is_joiner = |c: char| c.is_alphanumeric() || JOINERS.contains(c);
        self.known[at].is_alphabet
            || !any_expr(&self.rules[at], |expr| match &expr.kind {
                ExprKind::Literal(text) => is_word(text) || !text.chars().all(is_joiner),
                ExprKind::Set(set) => alphanumerics(set) == 0 && !set.chars().all(is_joiner),
                ExprKind::Rule(to) => {
                    !self.known[to.index()].is_plain && !component.contains(&to.index())
                }
                _ => false,
            })
    }

    fn starts_with_letter(&self, items: &[Expr]) -> bool {
        items.first().is_some_and(|first| match &first.kind {
            ExprKind::Rule(rule) => self.known[rule.index()].starts_with_letter,
            ExprKind::Group(group) => group.iter().any(|own| self.starts_with_letter(&own.items)),
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) | ExprKind::Except(item, _) => {
                self.starts_with_letter(std::slice::from_ref(item))
            }
            ExprKind::Pattern(pattern) => {
                self.starts_with_letter(std::slice::from_ref(pattern.shape()))
            }
            _ => self.class_of(first).is_some_and(|set| {
                set.contains('a') && set.contains('b') || set.contains('x') || set.contains('X')
            }),
        })
    }

    /// Whether `expr` is one or more characters of an alphabet, perhaps optional.
    fn is_characters(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Rule(rule) => self.known[rule.index()].is_alphabet,
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) | ExprKind::Except(item, _) => {
                self.is_characters(item)
            }
            ExprKind::Set(set) => alphanumerics(set) > 1,
            ExprKind::Group(group)
                if group
                    .iter()
                    .any(|own| matches!(&own.items[..], [only] if self.is_characters(only))) =>
            {
                true
            }
            _ => self
                .class_of(expr)
                .is_some_and(|set| alphanumerics(&set) >= SMALLEST_ALPHABET),
        }
    }

    /// Whether a plain rule puts characters side by side, or builds a number or a name from such rules.
    fn spells(&self, at: usize, component: &[usize]) -> bool {
        let rule = &self.rules[at];
        let is_number = has_word(&rule.name, NUMBER_NAMES) && !self.known[at].starts_with_letter
            || has_word(&rule.name, "exponent scale");
        let is_identifier = has_word(&rule.name, IDENTIFIER_NAMES);
        let is_spelled = |expr: &Expr| {
            let mut found = self.is_characters(expr);
            expr.walk(&mut |inner| {
                found |= inner.as_rule().is_some_and(|to| {
                    self.known[to.index()].is_lexeme || component.contains(&to.index())
                })
            });
            found
        };
        let is_sign = |expr: &Expr, signs: &str| matches!(&expr.kind, ExprKind::Literal(text) if signs.contains(text.as_str()));
        let is_run = |pair: &[Expr]| {
            let (one, other) = (&pair[0], &pair[1]);
            let has_characters = self.is_characters(one) || self.is_characters(other);
            let starts_apart = |expr: &Expr| matches!(&expr.kind, ExprKind::Repeat(round, ..) if matches!(&round.kind, ExprKind::Group(group) if group.iter().all(|own| own.items.len() > 1)));
            let are_neighbours = has_characters
                && is_spelled(one)
                && is_spelled(other)
                && (!starts_apart(other) || is_number || is_identifier);
            let is_fraction = !self.known[at].starts_with_letter
                && is_sign(one, ".")
                && is_spelled(other)
                && !self.starts_with_letter(&pair[1..]);
            are_neighbours
                || is_fraction
                || is_number && (is_spelled(one) || is_spelled(other))
                || is_identifier && has_characters
        };
        let has_run =
            |choice: &[Alternative]| choice.iter().any(|own| own.items.windows(2).any(is_run));
        let is_sum = component.len() > 1 && !is_identifier
            || rule.alternatives.iter().any(|own| {
                own.items.len() > 2
                    && own
                        .items
                        .iter()
                        .any(|item| item.as_rule() == Some(RuleId::at(at)))
                    && own.items.iter().any(|item| is_sign(item, "+-"))
            });
        !is_sum && has_run(&rule.alternatives)
            || !is_sum
                && any_expr(rule, |expr| match &expr.kind {
                    ExprKind::Repeat(round, Repeat::Star | Repeat::Plus, _)
                    | ExprKind::Times(round, _) => self.is_characters(round),
                    ExprKind::Group(group) => has_run(group),
                    _ => false,
                })
    }

    /// Whether each alternative is enclosed in quotes, or the rule is named a comment.
    fn is_string(&self, rule: &Rule) -> bool {
        let quote = |expr: &Expr| {
            let text: String = match &expr.kind {
                ExprKind::Literal(text) => text.clone(),
                _ => self
                    .class_of(expr)
                    .filter(|set| set.ranges().len() <= 2)?
                    .chars()
                    .take(3)
                    .collect(),
            };
            text.chars()
                .all(|c| matches!(c, '"' | '\'' | '`'))
                .then_some(text)
        };
        let is_quoted = |own: &Alternative| match &own.items[..] {
            [first, .., last] => quote(first).is_some_and(|opening| quote(last) == Some(opening)),
            _ => false,
        };
        let is_comment = has_word(&rule.name, "comment")
            && rule.alternatives.iter().all(|own| own.items.len() > 1);
        !rule.alternatives.is_empty() && (rule.alternatives.iter().all(is_quoted) || is_comment)
    }
}

/// Whether a grammar whose lexemes are marked has words for terminals, and never mentions a space.
pub fn is_about_tokens(rules: &[Rule], tokens: &[RuleId]) -> bool {
    let mut used = FixedBitSet::with_capacity(rules.len());
    used.extend(
        references(rules)
            .edges()
            .filter(|(from, to)| from != to)
            .map(|(_, to)| to),
    );
    let phrases = || {
        rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.layer == Layer::Phrase)
    };
    let has_words = phrases()
        .any(|(_, rule)| has_words(rule) || rule.references().iter().any(|to| tokens.contains(to)));
    // A rule for spaces that no other uses only documents what a lexer would skip.
    let mut counted = phrases().filter(|(at, rule)| used[*at] || !is_blank(rule));
    let mentions_space = counted.any(|(_, rule)| {
        any_expr(rule, |expr| {
            is_space(expr)
                || expr
                    .as_rule()
                    .is_some_and(|to| is_blank(&rules[to.index()]))
        })
    });
    has_words && !mentions_space
}

/// Whether a terminal is a space, or starts or ends with one.
fn is_space(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(text) => text.starts_with(' ') || text.ends_with(' '),
        ExprKind::Set(set) => set.contains(' ') && alphanumerics(set) == 0,
        ExprKind::Pattern(pattern) => {
            let mut leaves = Vec::new();
            pattern.shape().walk(&mut |inner| {
                leaves.extend(
                    matches!(inner.kind, ExprKind::Literal(_) | ExprKind::Set(_))
                        .then(|| is_space(inner)),
                )
            });
            leaves.first() == Some(&true)
        }
        _ => false,
    }
}

/// Whether a rule has a space, and no letter or digit of its own.
fn is_blank(rule: &Rule) -> bool {
    let is_visible = |expr: &Expr| match &expr.kind {
        ExprKind::Literal(text) => !text.trim().is_empty(),
        ExprKind::Set(set) => alphanumerics(set) > 0,
        _ => false,
    };
    any_expr(rule, is_space)
        && (!any_expr(rule, is_visible) || has_word(&rule.name, "space whitespace ws"))
}
