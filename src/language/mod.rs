//! The texts of a language, shortest first. Each has been through the real lexer and recognizer.

mod enumerate;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use self::enumerate::{Enumerator, Next, Node, Word};
use crate::generate::{ExpectedTokens, Lexicon, Spacing, TokenScope, Writer};
use crate::grammar::{
    Case, Cfg, CharSet, ExprKind, Level, Precedence, RuleId, Symbol, Terminal, TokenType,
};
use crate::recognize::Recognizer;
use crate::source::{Budget, Limit, Stop};

/// What the length of a text is counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// Each has one spelling.
    Tokens,
    Characters,
}

/// How much work a search may do. It is counted in steps, so a result is the same on every machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Glance,
    Thorough,
    Utmost,
}

/// How far a search came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reach {
    pub unit: Unit,
    /// All texts up to this length were seen.
    pub length: Option<u64>,
    pub texts: usize,
    /// Whether there is no longer text.
    pub is_all: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Letter {
    /// Printable ASCII comes before all else.
    is_unusual: bool,
    text: String,
    token: Option<TokenType>,
}

impl Letter {
    fn new(text: impl Into<String>, token: Option<TokenType>) -> Self {
        let text = text.into();
        Self {
            is_unusual: !text.bytes().all(|byte| (b' '..=b'~').contains(&byte)),
            text,
            token,
        }
    }
}

/// Turns terminals into letters, and words of letters into texts.
pub struct Speller<'a> {
    recognizer: &'a Recognizer,
    lexicon: Lexicon,
    unit: Unit,
    /// One character for each kind that matters, if not all are wanted.
    alphabet: Option<&'a [char]>,
}

impl<'a> Speller<'a> {
    /// `others` are rules whose tokens are needed too.
    pub fn new(
        recognizer: &'a Recognizer,
        others: &[RuleId],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut lexicon = Lexicon::new(
            recognizer,
            &[],
            if others.is_empty() {
                TokenScope::Used
            } else {
                TokenScope::All
            },
            budget,
        )?;
        if recognizer.lexer.is_none() && recognizer.cfg.spellings.iter().any(Option::is_some) {
            lexicon.spacing = Spacing::None;
        }
        let unit = if recognizer.lexer.is_some() || lexicon.spacing != Spacing::None {
            Unit::Tokens
        } else {
            Unit::Characters
        };
        Ok(Self {
            recognizer,
            lexicon,
            unit,
            alphabet: None,
        })
    }

    /// With no space that is not needed, and only the characters of `alphabet` from any set.
    pub fn compact(mut self, unit: Unit, alphabet: &'a [char]) -> Self {
        self.lexicon.spacing = Spacing::None;
        Self {
            unit,
            alphabet: Some(alphabet),
            ..self
        }
    }

    pub fn with_alphabet(self, alphabet: &'a [char]) -> Self {
        Self {
            alphabet: Some(alphabet),
            ..self
        }
    }

    /// A shortest word of a terminal.
    pub fn example(&self, terminal: &Terminal) -> Option<Vec<Letter>> {
        match terminal {
            Terminal::Set(set) => Some(vec![Letter::new(set.example()?, None)]),
            Terminal::Literal(text, Case::Insensitive) => {
                self.example(&Terminal::Literal(text.clone(), Case::Sensitive))
            }
            Terminal::Pattern(pattern) => Some(if pattern.may_be_empty() {
                Vec::new()
            } else {
                vec![Letter::new("?", None)]
            }),
            _ => self
                .choices(terminal, 1)
                .into_iter()
                .map(|(letters, _)| letters.into_iter().min())
                .collect(),
        }
    }

    /// The letters that can stand at each place of a terminal, and whether those are all.
    fn choices(&self, terminal: &Terminal, most: usize) -> Vec<(Vec<Letter>, bool)> {
        let of_set = |set: &CharSet| {
            let usual = |c: &char| (' '..='~').contains(c);
            let members: Vec<char> = match self.alphabet {
                Some(alphabet) => alphabet
                    .iter()
                    .copied()
                    .filter(|c| set.contains(*c))
                    .collect(),
                None => (' '..='~')
                    .filter(|c| set.contains(*c))
                    .chain(set.chars().filter(|c| !usual(c)))
                    .take(most)
                    .collect(),
            };
            let is_whole = self.alphabet.is_some() || members.len() == set.len();
            (
                members.into_iter().map(|c| Letter::new(c, None)).collect(),
                is_whole,
            )
        };
        let of_token = |token: &TokenType| {
            Some(Letter::new(
                self.lexicon.examples(*token).first()?.0.clone(),
                Some(*token),
            ))
        };
        match terminal {
            Terminal::Tokens(types) => vec![(types.iter().filter_map(of_token).collect(), true)],
            Terminal::Literal(text, _) if self.unit == Unit::Tokens => {
                vec![(vec![Letter::new(text.clone(), None)], true)]
            }
            Terminal::Literal(text, Case::Sensitive) => text
                .chars()
                .map(|c| (vec![Letter::new(c, None)], true))
                .collect(),
            Terminal::Literal(text, Case::Insensitive) => text
                .chars()
                .map(|c| of_set(&CharSet::either_case(c)))
                .collect(),
            Terminal::Set(set) => vec![of_set(set)],
            Terminal::Eof | Terminal::Pattern(_) => Vec::new(),
        }
    }

    fn spell<'l>(&self, letters: impl Iterator<Item = &'l Letter>) -> Option<String> {
        if self.unit == Unit::Characters {
            return Some(letters.map(|letter| letter.text.as_str()).collect());
        }
        let dfa = &mut *self.recognizer.dfa();
        let mut writer = Writer::new(&self.lexicon, self.recognizer.lexer.as_ref(), dfa);
        for letter in letters {
            let examples = letter
                .token
                .map_or(&[][..], |token| self.lexicon.examples(token));
            let example = examples
                .iter()
                .find(|(_, mode)| *mode == writer.mode())
                .or(examples.first());
            let (text, expected) = letter.token.zip(example).map_or(
                (&letter.text, ExpectedTokens::tokens(1)),
                |(token, (text, mode))| (text, ExpectedTokens::token(token, *mode)),
            );
            writer
                .write(
                    text,
                    ExpectedTokens {
                        is_keyword: text.len() > 1 || !text.starts_with(char::is_alphanumeric),
                        ..expected
                    },
                    false,
                )
                .ok()?;
        }
        Some(writer.text)
    }

    /// Like `spell`, for a rule that may begin in any lexer mode.
    pub fn spell_anywhere(&mut self, letters: &[Letter]) -> Option<String> {
        let apart = || {
            letters
                .iter()
                .map(|letter| letter.text.as_str())
                .collect::<Vec<_>>()
                .join(" ")
        };
        self.spell(letters.iter())
            .or_else(|| (self.recognizer.grammar.lexer.modes.len() > 1).then(apart))
    }

    /// The grammar as nodes, and the letters in the order of their numbers.
    fn nodes(&self, cfg: &Cfg, most: usize) -> (Vec<Node>, Vec<Letter>) {
        let is_spelled_out =
            |at: usize| cfg.spellings[at].filter(|_| self.unit == Unit::Characters);
        let is_needed = |at: usize| {
            is_spelled_out(at).is_none()
                && (self.unit == Unit::Characters
                    || cfg.level == Level::Characters
                    || matches!(cfg.terminals[at], Terminal::Tokens(_)))
        };
        let choices: Vec<_> = (0..cfg.terminals.len())
            .map(|at| {
                if is_needed(at) {
                    self.choices(&cfg.terminals[at], most)
                } else {
                    Vec::new()
                }
            })
            .collect();
        let mut numbers: BTreeMap<&Letter, u32> = choices
            .iter()
            .flatten()
            .flat_map(|(letters, _)| letters)
            .map(|letter| (letter, 0))
            .collect();
        numbers
            .values_mut()
            .zip(0..)
            .for_each(|(number, place)| *number = place);
        let mut nodes = vec![Node::Choice(Vec::new()); cfg.nonterminals.len()];
        let mut add = |node: Node| {
            nodes.push(node);
            nodes.len() - 1
        };
        let empty = add(Node::Words(vec![Word::from([])], true));
        let mut terminals = Vec::new();
        for (at, places) in choices.iter().enumerate() {
            let mut node = is_spelled_out(at).map_or(empty, |spelling| spelling.index());
            for (letters, is_whole) in places.iter().rev() {
                let mut words: Vec<Word> = letters
                    .iter()
                    .map(|letter| Word::from([numbers[letter]]))
                    .collect();
                words.sort_unstable();
                let letter = add(Node::Words(words, *is_whole));
                node = if node == empty {
                    letter
                } else {
                    add(Node::Sequence(letter, node))
                };
            }
            terminals.push(node);
        }
        let node_of = |symbol: &Symbol| match symbol {
            Symbol::Terminal(id) => terminals[id.index()],
            Symbol::Nonterminal(id) => id.index(),
        };
        let mut choices = vec![Vec::new(); cfg.nonterminals.len()];
        for production in &cfg.productions {
            let body = production
                .body
                .iter()
                .rev()
                .map(node_of)
                .reduce(|rest, first| add(Node::Sequence(first, rest)));
            choices[production.head.index()].push(body.unwrap_or(empty));
        }
        choices
            .into_iter()
            .enumerate()
            .for_each(|(at, parts)| nodes[at] = Node::Choice(parts));
        (nodes, numbers.into_keys().cloned().collect())
    }

    /// Whether each token has a spelling or is known to have none. The search for one can be cut short.
    fn spells_all(&self, cfg: &Cfg) -> bool {
        let is_settled = |token: &TokenType| {
            !self.lexicon.examples(*token).is_empty() || self.lexicon.why_dead(*token).is_some()
        };
        cfg.terminals
            .iter()
            .all(|terminal| !matches!(terminal, Terminal::Tokens(types) if !types.iter().all(is_settled)))
    }

    /// Gives `visit` each text with its length, in order, until it breaks or `most` words of one length have been seen.
    pub fn texts(
        &self,
        most: usize,
        effort: Effort,
        budget: &Budget,
        mut visit: impl FnMut(u64, String) -> Result<ControlFlow<()>, Stop>,
    ) -> Result<(Reach, Ended), Stop> {
        let work = match effort {
            Effort::Glance => 400_000,
            Effort::Thorough => 12_000_000,
            Effort::Utmost => 150_000_000,
        };
        let cfg = Cfg::new(
            &self.recognizer.grammar,
            self.recognizer.cfg.start,
            &[],
            Precedence::Ignored,
            budget,
        )?;
        let (nodes, letters) = self.nodes(&cfg, most);
        let mut enumerator = Enumerator::new(nodes, most, work);
        if effort == Effort::Utmost {
            Limit::OutputSteps
                .check(usize::try_from(enumerator.least().unwrap_or(0)).unwrap_or(usize::MAX))?;
        }
        let mut reach = Reach {
            unit: self.unit,
            length: enumerator
                .least()
                .and_then(|least| least.checked_sub(1))
                .filter(|length| *length < 1 << 32),
            texts: 0,
            is_all: false,
        };
        let mut seen = FxHashSet::default();
        loop {
            let (length, words) = match enumerator.next(budget)? {
                Next::Length(length, words) => (length, words.clone()),
                Next::End => {
                    return Ok((
                        Reach {
                            is_all: self.spells_all(&cfg),
                            ..reach
                        },
                        Ended::Otherwise,
                    ));
                }
                Next::OutOfWork => return Ok((reach, Ended::Otherwise)),
            };
            for word in &words.first {
                // Parsing a text costs more than making it, and in an ambiguous grammar far more.
                let Some(left) = enumerator
                    .work_left
                    .checked_sub(32 + word.len() * (8 + word.len().min(200) / 4))
                else {
                    return Ok((reach, Ended::Otherwise));
                };
                enumerator.work_left = left;
                let Some(text) = self.spell(word.iter().map(|number| &letters[*number as usize]))
                else {
                    continue;
                };
                if self.recognizer.accepts(&text, budget)? && seen.insert(text.clone()) {
                    reach.texts += 1;
                    if visit(length, text)?.is_break() {
                        return Ok((reach, Ended::Otherwise));
                    }
                }
            }
            if words.is_cut {
                return Ok((reach, Ended::TooManyWords));
            }
            reach.length = Some(length);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ended {
    TooManyWords,
    Otherwise,
}

/// One character of each kind that any of the grammars tells from the others.
pub fn alphabet(recognizers: &[&Recognizer]) -> Vec<char> {
    let mut sets = std::collections::BTreeSet::new();
    let mut singles = std::collections::BTreeSet::new();
    let mut note = |expr: &crate::grammar::Expr, case: Case| match &expr.kind {
        ExprKind::Set(set) => drop(sets.insert(set.clone())),
        ExprKind::Literal(text) if case == Case::Sensitive => singles.extend(text.chars()),
        ExprKind::Literal(text) => text
            .chars()
            .for_each(|c| singles.extend(CharSet::either_case(c).chars())),
        _ => {}
    };
    for (_, rule) in recognizers
        .iter()
        .flat_map(|recognizer| recognizer.grammar.rules())
    {
        rule.walk(|expr| match &expr.kind {
            ExprKind::Pattern(pattern) => pattern.shape().walk(&mut |expr| note(expr, rule.case)),
            _ => note(expr, rule.case),
        });
    }
    let named = CharSet::new(singles.iter().map(|c| (*c, *c)));
    let atoms = CharSet::atoms(sets.iter().take(300))
        .into_iter()
        .chain(sets.iter().skip(300).cloned());
    singles.extend(atoms.filter_map(|atom| atom.minus(&named).example()));
    singles.into_iter().collect()
}

/// The first `count` texts, by length and then in order.
pub fn list(
    recognizer: &Recognizer,
    count: usize,
    effort: Effort,
    budget: &Budget,
) -> Result<(Vec<String>, Reach), Stop> {
    let speller = Speller::new(recognizer, &[], budget)?;
    // The lexer or an exception may take away any number of the first words.
    let mut most = count.saturating_add(1);
    loop {
        let mut texts = Vec::new();
        let (reach, ended) = speller.texts(most, effort, budget, |_, text| {
            texts.extend((texts.len() < count).then_some(text));
            Ok(if texts.len() < count {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            })
        })?;
        if ended == Ended::Otherwise || most > count.saturating_add(200_000) {
            return Ok((texts, reach));
        }
        most = most.saturating_mul(8);
    }
}
