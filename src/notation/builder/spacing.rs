//! What is assumed of the spaces in a file's texts, and of the tokens that they part.

use super::Builder;
use crate::grammar::{Layer, RuleId, Whitespace};
use crate::notation::habit::{Habit, Switch};
use crate::notation::spaces::{self, Identifiers};
use crate::source::{Assumption, Diagnostic, Fix, Severity};

impl Builder {
    /// What the user has said of spaces, by a flag of their own or by a switch.
    fn said_whitespace(&self) -> Option<Whitespace> {
        let switch = self.assumptions.switches.get(&Habit::Spaces).copied();
        self.assumptions.whitespace.or(switch.map(whitespace))
    }

    /// For a reader that makes up a lexer: whether that is to skip spaces. Nothing else then does.
    pub fn lexer_skips_spaces(&mut self) -> bool {
        let skips = self.said_whitespace() != Some(Whitespace::Significant);
        self.assumptions.switches.remove(&Habit::Spaces);
        self.assumptions.whitespace = None;
        self.decide(Habit::Spaces, skips)
    }

    fn infer_spaces(&mut self) {
        let declared: Vec<Layer> = self.rules.iter().map(|rule| rule.layer).collect();
        spaces::mark_lexemes(&mut self.rules);
        let is_about_tokens = spaces::is_about_tokens(&self.rules, &self.assumptions.token_rules);
        let said = self.said_whitespace();
        if let Some(said) = said {
            self.assumptions
                .switches
                .insert(Habit::Spaces, said == Whitespace::Skipped);
        }
        if said.is_some() || is_about_tokens && self.semantics.whitespace != Whitespace::Skipped {
            self.semantics.whitespace = whitespace(self.decide(Habit::Spaces, true));
        }
        let mut layers = self.rules.iter().zip(&declared);
        let has_found_any = layers.any(|(rule, layer)| rule.layer != *layer);
        let mut keeps_lexemes = true;
        if has_found_any && self.semantics.whitespace == Whitespace::Skipped {
            // In a textbook's arrows over single letters, `1 0` is as much a number as `10` is.
            keeps_lexemes = self.decide(Habit::Lexemes, is_about_tokens || said.is_some());
        }
        if !keeps_lexemes {
            for (rule, layer) in self.rules.iter_mut().zip(declared) {
                rule.layer = layer;
            }
        } else if is_about_tokens && said.is_none() {
            self.doubt_spaces();
        }
        if self.semantics.whitespace != Whitespace::Skipped {
            self.doubt_that_spaces_count();
        } else if keeps_lexemes {
            self.doubt_strings();
            self.settle_reserved_words();
        }
    }

    fn doubt_that_spaces_count(&mut self) {
        let Some(span) = spaces::sign_between_tokens(&self.rules) else {
            return;
        };
        self.decide(Habit::Spaces, false);
        let warning = Diagnostic::warning("spaces count, so none may stand around this sign")
            .at(span)
            .help("write the spaces into the rules");
        self.doubt(Habit::Spaces, Assumption::SpacesCount, warning);
    }

    fn doubt_strings(&mut self) {
        let Some((name, span)) = spaces::quote_within_a_string(&self.rules) else {
            return;
        };
        let message =
            format!("`{name}` is read as one string with no spaces, though this quote may end it");
        let warning = Diagnostic::warning(message)
            .at(span)
            .help("give each string a rule of its own");
        self.doubt(Habit::Lexemes, Assumption::RuleIsString, warning);
    }

    /// By its rule, an identifier that the file spells matches keywords too. That deserves a warning
    /// only where the file shows that its author had a lexer in mind.
    fn settle_reserved_words(&mut self) {
        let supplied = &self.assumptions.supplied_tokens;
        let Some(identifiers) = Identifiers::of(&self.rules, supplied) else {
            return;
        };
        let are_reserved = self.decide(Habit::ReservedWords, false);
        if are_reserved {
            return identifiers.reserve_keywords(&mut self.rules);
        }
        let Some((rule, keyword)) = identifiers.doubtful() else {
            return;
        };
        let rule = &self.rules[rule.index()];
        let severity = if spaces::is_named_as_token(rule, &self.rules) {
            Severity::Warning
        } else {
            Severity::Note
        };
        let message = format!("`{}` also matches keywords, such as `{keyword}`", rule.name);
        let doubt = Diagnostic::new(severity, message)
            .at(rule.name_span)
            .help("leave them out with an exception");
        self.doubt(Habit::ReservedWords, Assumption::KeywordIsName, doubt);
    }

    fn doubt_spaces(&mut self) {
        if let Some(span) = spaces::characters_in_a_phrase(&self.rules) {
            let count = Switch {
                habit: Habit::Spaces,
                is_on: false,
            };
            let warning = Diagnostic::warning("spaces may stand between these characters")
                .at(span)
                .help("move them into a rule of their own, or say `--no-skip-whitespace`")
                .advice("move them into a rule of their own")
                .fix(Fix::Assume(count.to_string()));
            self.assume(Assumption::CharactersAreApart, warning);
        }
    }

    /// After names are resolved: settles whether spaces are skipped, and in which rules.
    pub(super) fn assume_spaces(&mut self) {
        if self.assumptions.infers_spaces {
            self.infer_spaces();
        } else if let Some(whitespace) = self.said_whitespace() {
            self.semantics.whitespace = whitespace;
        }
        let id_of = |name: &str| self.defined.get(name).copied().map(RuleId::at);
        let pools = self.assumptions.tokens.complete(&mut self.rules, id_of);
        self.assumptions.pools.extend(pools);
    }
}

fn whitespace(is_skipped: bool) -> Whitespace {
    if is_skipped {
        Whitespace::Skipped
    } else {
        Whitespace::Significant
    }
}
