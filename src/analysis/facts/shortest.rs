//! A shortest text of each rule.
//!
//! The cheapest production of each rule is found with letters as the cost, and those productions
//! are followed down to a word. An exception or a regex may not have the text that its shape has,
//! and a lexeme needs spaces around it, so in a grammar with one the text is searched for instead.

use crate::grammar::plain::PlainGrammar;
use crate::grammar::{Cfg, Level, Lexemes, NonterminalId, Relation, Role, RuleId, Symbol};
use crate::language::{Effort, Letter, Speller, list};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

/// A shortest text that is longer than this would not be read, and is given by its length.
const MOST_LETTERS: u64 = 100;

/// Each search needs a recognizer of its own, so any further rules get the text of their shape.
const MOST_SEARCHES: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shortest {
    Text(String),
    /// It has this many tokens or characters, or more if the number is `u64::MAX`.
    Long(u64),
    /// The rule has no text.
    None,
    NotFound,
}

#[derive(Clone)]
enum ShortestWord {
    Letters(Vec<Letter>),
    Long(u64),
    None,
}

pub struct ShortestTexts<'a> {
    recognizer: &'a Recognizer,
    speller: &'a Speller<'a>,
    /// One for each plain rule.
    words: Vec<ShortestWord>,
    searches_left: usize,
    has_lexemes: bool,
}

impl<'a> ShortestTexts<'a> {
    pub fn new(
        recognizer: &'a Recognizer,
        plain: &PlainGrammar<'_>,
        speller: &'a Speller<'a>,
    ) -> Self {
        let mut roles = plain.rules().map(|(_, rule)| rule.origin.role);
        let has_lexemes = !Lexemes::new(plain.written(), plain.cfg()).is_empty();
        let needs_search = plain.cfg().level == Level::Characters
            && (has_lexemes || roles.any(|role| matches!(role, Role::Except(_) | Role::Pattern)));
        Self {
            recognizer,
            speller,
            words: shortest_words(plain.cfg(), speller),
            searches_left: if needs_search { MOST_SEARCHES } else { 0 },
            has_lexemes,
        }
    }

    /// The text of the plain rule `id`, which was written as `rule`.
    pub fn of(
        &mut self,
        id: NonterminalId,
        rule: RuleId,
        budget: &Budget,
    ) -> Result<Shortest, Stop> {
        let text = match &self.words[id.index()] {
            ShortestWord::None => return Ok(Shortest::None),
            ShortestWord::Long(length) => return Ok(Shortest::Long(*length)),
            ShortestWord::Letters(_) if self.searches_left > 0 => self.search(rule, budget)?,
            ShortestWord::Letters(letters) if self.has_lexemes && !letters.is_empty() => None,
            ShortestWord::Letters(letters) => self.speller.spell_anywhere(letters),
        };
        Ok(text.map_or(Shortest::NotFound, Shortest::Text))
    }

    fn search(&mut self, rule: RuleId, budget: &Budget) -> Result<Option<String>, Stop> {
        self.searches_left -= 1;
        let Ok(own) = Recognizer::new(self.recognizer.grammar.clone(), rule, budget) else {
            return Ok(None);
        };
        let (texts, _) = list(&own, 1, Effort::Glance, budget)?;
        Ok(texts.into_iter().next())
    }
}

fn shortest_words(cfg: &Cfg, speller: &Speller<'_>) -> Vec<ShortestWord> {
    let terminals = cfg.terminals.iter();
    let examples: Vec<Option<Vec<Letter>>> = terminals.map(|own| speller.example(own)).collect();
    let cheapest = cfg.cheapest(|production, children| {
        let mut length = 0;
        for terminal in cfg.terminals_of(production) {
            length += examples[terminal.index()].as_ref()?.len() as u64;
        }
        Some(children.fold(length, u64::saturating_add))
    });

    let mut needs = Vec::new();
    for (_, production) in cheapest.iter().flatten() {
        let production = cfg.production(*production);
        let children = production.body.iter().filter_map(|own| own.nonterminal());
        needs.extend(children.map(|child| (production.head.index(), child.index())));
    }
    let children_first = Relation::new(cheapest.len(), needs).components();

    let mut words = vec![ShortestWord::None; cheapest.len()];
    for at in children_first.into_iter().flatten() {
        words[at] = match cheapest[at] {
            None => ShortestWord::None,
            Some((length, _)) if length > MOST_LETTERS => ShortestWord::Long(length),
            Some((length, production)) => {
                let letters = joined(&cfg.production(production).body, &examples, &words);
                debug_assert_eq!(letters.len() as u64, length);
                ShortestWord::Letters(letters)
            }
        };
    }
    words
}

/// The letters of `symbols`, from the `examples` of terminals and the `words` of rules.
fn joined(
    symbols: &[Symbol],
    examples: &[Option<Vec<Letter>>],
    words: &[ShortestWord],
) -> Vec<Letter> {
    let mut letters = Vec::new();
    for symbol in symbols {
        match symbol {
            Symbol::Terminal(id) => letters.extend(examples[id.index()].iter().flatten().cloned()),
            Symbol::Nonterminal(id) => {
                if let ShortestWord::Letters(own) = &words[id.index()] {
                    letters.extend_from_slice(own);
                }
            }
        }
    }
    letters
}
