//! What is known of a grammar's tokens before any is written: an example of each, which of them the
//! lexer never gives, and the texts that can go between two tokens without the parser seeing them.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::separators;
use super::spacing::{Spacing, loose_characters};
use crate::grammar::{CharSet, Grammar, ModeId, Nonterminal, Role, RuleId, TokenType};
use crate::recognize::Recognizer;
use crate::recognize::lexer::{Accept, Dfa, Effect, Lexer, MatcherId, Modes, Witness};
use crate::source::words::listed;
use crate::source::{Budget, Stop};

/// The separators that a person would choose, in this order, if the lexer skips them.
pub(super) const BLANKS: [&str; 4] = [" ", "\n", "\t", "\r\n"];

/// The grammar's own skipped texts that are kept as separators. Each is tried at every clash.
const MOST_SEPARATORS: usize = 4;

/// The stacks of modes that the search for a bridge looks at. `pushMode` makes them endless.
const MOST_MODE_STACKS: usize = 200;

#[derive(Debug)]
pub struct Lexicon {
    pub spacing: Spacing,
    /// The characters of the alphabets that phrases use, which go side by side without spaces.
    pub(super) loose_characters: CharSet,
    /// Whether a space between tokens is allowed, if there is no lexer to ask.
    pub(super) allows_spaces: bool,
    /// The tokens that the lexer never gives, and why.
    dead: FxHashMap<TokenType, String>,
    /// For each mode, unseen texts that leave the mode as it is. The best come first.
    separators: Vec<Vec<String>>,
    /// For each mode, unseen texts that change the mode or begin a longer token.
    bridges: Vec<Vec<(String, Accept)>>,
    /// A shortest text of each token that has one, and the mode that has it.
    examples: FxHashMap<TokenType, Vec<(String, ModeId)>>,
    /// Whether some token is made of several matches.
    pub has_more: bool,
}

/// The tokens that examples are wanted of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenScope {
    /// Those that the start rule leads to.
    Used,
    All,
}

impl Lexicon {
    pub fn new(
        recognizer: &Recognizer,
        excluded: &[RuleId],
        scope: TokenScope,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let modes = recognizer.grammar.lexer.modes.len();
        let mut lexicon = Self {
            spacing: Spacing::of(recognizer),
            loose_characters: loose_characters(recognizer),
            allows_spaces: true,
            dead: FxHashMap::default(),
            separators: vec![Vec::new(); modes],
            bridges: vec![Vec::new(); modes],
            examples: FxHashMap::default(),
            has_more: false,
        };
        let Some(lexer) = &recognizer.lexer else {
            if recognizer.lexemes.are_tokens() {
                let separators = separators::without_lexer(recognizer, budget)?;
                lexicon.allows_spaces = separators.iter().any(|own| own == " ");
                lexicon.separators = vec![separators];
            }
            return Ok(lexicon);
        };
        let builder = LexiconBuilder {
            grammar: &recognizer.grammar,
            lexer,
            dfa: &mut recognizer.dfa(),
            excluded,
            alive: FxHashSet::default(),
            lexicon,
        };
        builder.build(&used_tokens(recognizer), scope, budget)
    }

    pub fn examples(&self, token: TokenType) -> &[(String, ModeId)] {
        self.examples.get(&token).map_or(&[], Vec::as_slice)
    }

    pub fn is_dead(&self, token: TokenType) -> bool {
        self.dead.contains_key(&token)
    }

    pub fn why_dead(&self, token: TokenType) -> Option<&str> {
        self.dead.get(&token).map(String::as_str)
    }

    pub(super) fn separators(&self, mode: ModeId) -> &[String] {
        self.separators.get(mode.index()).map_or(&[], Vec::as_slice)
    }

    /// A shortest run of unseen texts that takes the lexer from `from` into the mode `to`.
    pub(super) fn bridge(&self, lexer: &Lexer, from: &Modes, to: ModeId) -> Option<String> {
        let mut queue = VecDeque::from([(from.clone(), String::new())]);
        let mut seen = FxHashSet::default();
        while seen.len() < MOST_MODE_STACKS {
            let (modes, text) = queue.pop_front()?;
            for (piece, accept) in &self.bridges[modes.current.index()] {
                let mut next = modes.clone();
                let effect = lexer.apply(*accept, &mut next);
                if !matches!(effect, Effect::Drop | Effect::More) || seen.contains(&next) {
                    continue;
                }
                if next.current == to {
                    return Some(text + piece);
                }
                seen.insert(next.clone());
                queue.push_back((next, format!("{text}{piece}")));
            }
        }
        None
    }
}

fn used_tokens(recognizer: &Recognizer) -> FxHashSet<TokenType> {
    let mut used = FxHashSet::default();
    for Nonterminal { role, .. } in &recognizer.cfg.nonterminals {
        if let Role::Token(token) = *role {
            used.insert(token);
        }
    }
    used
}

struct LexiconBuilder<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    dfa: &'a mut Dfa,
    excluded: &'a [RuleId],
    /// The tokens that some lexer rule may give.
    alive: FxHashSet<TokenType>,
    lexicon: Lexicon,
}

impl LexiconBuilder<'_> {
    fn build(
        mut self,
        used: &FxHashSet<TokenType>,
        scope: TokenScope,
        budget: &Budget,
    ) -> Result<Lexicon, Stop> {
        for (matcher, own_type, mode) in self.lexer.matchers() {
            if !self.is_allowed(matcher) {
                continue;
            }
            budget.poll()?;
            let gives = self.tokens_given_by(own_type);
            // A rule that gives no token may serve as a separator, so it is always of interest.
            let is_of_use = |token: &Option<_>| token.is_none_or(|token| used.contains(&token));
            if scope == TokenScope::All || gives.iter().any(is_of_use) {
                let tokens: Vec<TokenType> = gives.into_iter().flatten().collect();
                self.add_matcher(matcher, mode, &tokens);
            }
        }
        let dead = &mut self.lexicon.dead;
        dead.retain(|token, _| !self.alive.contains(token));
        for &token in used.difference(&self.alive) {
            dead.entry(token).or_insert_with(|| {
                let name = rule_name(self.grammar, token);
                format!("the lexer never gives the token {name}")
            });
        }
        for mode in 0..self.lexicon.separators.len() {
            self.lexicon.separators[mode] = self.best_separators(ModeId::at(mode));
        }
        Ok(self.lexicon)
    }

    fn is_allowed(&self, matcher: MatcherId) -> bool {
        let own_type = self.lexer.own_type(matcher);
        let rule = self.grammar.vocabulary().rule_of(own_type);
        rule.is_none_or(|rule| !self.excluded.contains(&rule))
    }

    /// For each alternative of a lexer rule, the token that the parser gets from it, if any.
    fn tokens_given_by(&self, own_type: TokenType) -> Vec<Option<TokenType>> {
        let vocabulary = self.grammar.vocabulary();
        let Some(rule) = vocabulary.rule_of(own_type) else {
            return vec![Some(own_type)];
        };
        let alternatives = self.grammar.rule(rule).alternatives.iter();
        alternatives
            .map(|alternative| vocabulary.named(alternative.yields(rule)?))
            .collect()
    }

    /// Looks for a text that a lexer rule wins, and notes what that means for its `tokens`.
    fn add_matcher(&mut self, matcher: MatcherId, mode: ModeId, tokens: &[TokenType]) {
        match self.lexer.witness(self.dfa, matcher) {
            Witness::Shadowed(winners) => {
                let show = |matcher| rule_name(self.grammar, self.lexer.own_type(matcher));
                let winners = listed(winners.into_iter().map(show), "or");
                let why = format!(
                    "the lexer reads every text of {} as {winners}",
                    show(matcher)
                );
                for &token in tokens {
                    self.lexicon.dead.insert(token, why.clone());
                }
            }
            Witness::Text(text, accept) => {
                for &token in tokens {
                    let examples = self.lexicon.examples.entry(token).or_default();
                    examples.push((text.clone(), mode));
                }
                self.add_if_unseen(text, accept, mode);
                self.alive.extend(tokens);
            }
            Witness::Unknown => self.alive.extend(tokens),
        }
    }

    /// Keeps `text` as a separator or a bridge, if it gives the parser no token.
    fn add_if_unseen(&mut self, text: String, accept: Accept, mode: ModeId) {
        let lexicon = &mut self.lexicon;
        let mut modes = Modes::starting_in(mode);
        let effect = self.lexer.apply(accept, &mut modes);
        lexicon.has_more |= effect == Effect::More;
        match effect {
            Effect::Drop if modes == Modes::starting_in(mode) => {
                lexicon.separators[mode.index()].push(text);
            }
            Effect::Drop | Effect::More | Effect::Fail => {
                lexicon.bridges[mode.index()].push((text, accept));
            }
            Effect::Emit(_) | Effect::End => {}
        }
    }

    /// Blanks, then the shortest skipped texts, and then those with a line end, as a line comment
    /// needs one.
    fn best_separators(&mut self, mode: ModeId) -> Vec<String> {
        let mut shortest = std::mem::take(&mut self.lexicon.separators[mode.index()]);
        shortest.sort_by_key(String::len);
        shortest.truncate(MOST_SEPARATORS);
        let mut separators = Vec::new();
        for blank in BLANKS {
            if self.is_skipped(blank, mode) {
                separators.push(blank.to_owned());
            }
        }
        separators.extend(shortest.iter().cloned());
        separators.extend(shortest.iter().map(|comment| format!("{comment}\n")));
        separators
    }

    /// Whether the lexer drops `text` and stays in `mode`.
    fn is_skipped(&mut self, text: &str, mode: ModeId) -> bool {
        let state = self.lexer.run(self.dfa, mode, text);
        let Some(accept) = self.dfa.accept(state) else {
            return false;
        };
        let mut modes = Modes::starting_in(mode);
        let effect = self.lexer.apply(accept, &mut modes);
        self.is_allowed(accept.matcher)
            && effect == Effect::Drop
            && modes == Modes::starting_in(mode)
    }
}

/// A token by the name of its rule, if it has one. Its literal would not tell two rules apart.
fn rule_name(grammar: &Grammar, token: TokenType) -> String {
    match grammar.vocabulary().rule_of(token) {
        Some(rule) => grammar.rule(rule).name.clone(),
        None => grammar.show_token(token),
    }
}
