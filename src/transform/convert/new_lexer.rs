//! Gives a grammar on characters a lexer that cannot get in the way.
//!
//! A lexer cuts the text without asking the parser. That is harmless if it never has a choice, so
//! literals that could be cut in two ways are split into characters, and the sets are cut into
//! tokens that share no character. `'ab' | 'a' [a-z]` becomes `'a' 'b' | 'a' (CHAR | 'a' | 'b')`,
//! with `CHAR: [c-z]`.

use std::collections::BTreeSet;

use super::Conversion;
use super::lexemes::{self, LexemesBecome};
use super::spaces::{self, space_characters};
use crate::grammar::{
    Alternative, CharSet, Command, Expr, ExprKind, ModeId, Repeat, RuleId, RuleKind,
};
use crate::source::{Span, Stop};
use crate::transform::draft::{DraftGrammar, any_of, reference, set_of};

pub fn add(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if !conversion.needs_new_lexer(draft) {
        return Ok(());
    }
    if conversion.lexemes == LexemesBecome::Tokens {
        return lexemes::add_lexer(draft, conversion);
    }
    let were_skipped = conversion.has_spaces_to_keep();
    let lexer_skips = were_skipped && UsedTerminals::of(draft).allow_skipping();
    if were_skipped && !lexer_skips {
        spaces::write_out(draft);
    }
    // With sets in its parser rules and no lexer rule, a grammar is matched on characters. A normal
    // form keeps only what its start reaches, so that is where a set must be.
    let may_keep_sets = !conversion.is_writing() && conversion.target_has_lexer_rules();
    if may_keep_sets && !lexer_skips && has_sets(draft) {
        draft.roots.clear();
        if has_sets(draft) {
            return Ok(());
        }
    }
    split_risky_literals(draft);
    turn_sets_into_tokens(draft);
    if lexer_skips {
        add_skipped_spaces(draft);
    }
    Ok(())
}

fn has_sets(draft: &DraftGrammar<'_>) -> bool {
    let is_set = |expr: &Expr| matches!(&expr.kind, ExprKind::Set(set) if !set.is_empty());
    draft.find(is_set).is_some()
}

/// The terminals of the rules that will be written.
#[derive(Default)]
struct UsedTerminals {
    literals: BTreeSet<String>,
    sets: BTreeSet<CharSet>,
}

impl UsedTerminals {
    fn of(draft: &DraftGrammar<'_>) -> Self {
        let mut used = Self::default();
        for id in draft.order() {
            draft.rule(id).walk(|expr| match &expr.kind {
                ExprKind::Literal(text) => {
                    used.literals.insert(text.clone());
                }
                ExprKind::Set(set) if !set.is_empty() => {
                    used.sets.insert(set.clone());
                }
                _ => {}
            });
        }
        used
    }

    /// The literals that start with another terminal. A lexer would always take them whole.
    fn risky_literals(&self) -> BTreeSet<&String> {
        let in_sets = CharSet::new(self.sets.iter().flat_map(CharSet::ranges).copied());
        let is_risky = |text: &&String| {
            let is_long = text.chars().nth(1).is_some();
            let mut prefixes = text.char_indices().skip(1).map(|(end, _)| &text[..end]);
            is_long
                && (text.starts_with(|c| in_sets.contains(c))
                    || prefixes.any(|prefix| self.literals.contains(prefix)))
        };
        self.literals.iter().filter(is_risky).collect()
    }

    /// A lexer may skip spaces if no terminal starts with one, and no literal has to be split.
    fn allow_skipping(&self) -> bool {
        let spaces = space_characters();
        let starts_with_space = |text: &String| text.starts_with(char::is_whitespace);
        let has_space = |set: &CharSet| !set.intersection(&spaces).is_empty();
        !self.literals.iter().any(starts_with_space)
            && !self.sets.iter().any(has_space)
            && self.risky_literals().is_empty()
    }
}

/// The characters of a split literal can make other literals risky, so this goes on until none is.
fn split_risky_literals(draft: &mut DraftGrammar<'_>) {
    loop {
        let used = UsedTerminals::of(draft);
        let risky = used.risky_literals();
        if risky.is_empty() {
            return;
        }
        draft.rewrite(|_, _, expr| {
            if let ExprKind::Literal(text) = &expr.kind
                && risky.contains(text)
            {
                let characters = text.chars().map(|c| Expr::literal(c, expr.span));
                *expr = Expr::sequence(characters.collect(), expr.span);
            }
        });
    }
}

fn turn_sets_into_tokens(draft: &mut DraftGrammar<'_>) {
    let used = UsedTerminals::of(draft);
    // A literal of one character is a token already.
    let singles = used.literals.iter().filter_map(|text| text.parse().ok());
    let singles = CharSet::new(singles.map(|c| (c, c)));
    let mut tokens = Vec::new();
    for atom in CharSet::atoms(&used.sets) {
        let members = atom.minus(&singles);
        if !members.is_empty() {
            let only = Alternative::of(set_of(members.clone(), Span::default()));
            tokens.push((add_token(draft, "CHAR", only), members));
        }
    }
    draft.rewrite(|draft, owner, expr| {
        if let ExprKind::Set(set) = &expr.kind
            && draft.rule(owner).is_syntax()
        {
            let within = tokens.iter().filter(|(_, own)| own.minus(set).is_empty());
            let mut choices: Vec<Expr> = within.map(|(token, _)| reference(*token)).collect();
            for c in set.intersection(&singles).chars() {
                choices.push(Expr::literal(c, expr.span));
            }
            *expr = any_of(choices);
        }
    });
}

pub fn add_skipped_spaces(draft: &mut DraftGrammar<'_>) {
    let space = set_of(space_characters(), Span::default());
    let mut spaces = Alternative::of(space.repeated(Repeat::Plus, Span::default()));
    spaces.commands.push(Command::Skip);
    let token = add_token(draft, "WS", spaces);
    draft.roots.push(token);
}

fn add_token(draft: &mut DraftGrammar<'_>, name: &str, only: Alternative) -> RuleId {
    draft.add_of_kind(name, RuleKind::Token(ModeId::default()), vec![only])
}
