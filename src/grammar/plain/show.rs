//! A plain grammar in a textbook's style: `sum → sum '+' term | term`.

use std::fmt;

use super::{PlainAlternative, PlainGrammar};
use crate::grammar::Symbol;

impl PlainGrammar<'_> {
    pub fn show_symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(id) => self.rule(id).name.clone(),
            Symbol::Terminal(id) => {
                match &self.written.show_terminal(self.alphabet.terminal(id))[..] {
                    [only] => only.clone(),
                    several => format!("({})", several.join(" | ")),
                }
            }
        }
    }

    pub fn show_alternative(&self, alternative: &PlainAlternative) -> String {
        if alternative.symbols.is_empty() {
            return "ε".to_owned();
        }
        let symbols = alternative.symbols.iter();
        let shown: Vec<String> = symbols.map(|symbol| self.show_symbol(*symbol)).collect();
        shown.join(" ")
    }
}

/// The rules that the start reaches, one to a line.
impl fmt::Display for PlainGrammar<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for id in self.reached() {
            let rule = self.rule(id);
            let alternatives = rule.alternatives.iter();
            let shown: Vec<String> = alternatives.map(|own| self.show_alternative(own)).collect();
            writeln!(out, "{} → {}", rule.name, shown.join(" | "))?;
        }
        Ok(())
    }
}
