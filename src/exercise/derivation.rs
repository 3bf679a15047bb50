//! The sentential forms of a derivation, as a key gives them.

use crate::source::{Limit, Stop};
use crate::tree::{Order, Tree, TreeDerivation};

/// Each sentential form, from the start rule to the text. A student writes out a lexeme's rules too.
pub fn forms(tree: &Tree, order: Order) -> Result<Vec<String>, Stop> {
    let derivation = TreeDerivation::new(tree, order, |_| true);
    let mut forms = Vec::new();
    let mut bytes = 0;
    for taken in 0..=derivation.len() {
        let symbols = derivation.form(tree, taken);
        let mut symbols: Vec<String> = symbols.map(|symbol| symbol.written(tree)).collect();

        // The steps count too, as even those that show nothing take time.
        let written: usize = symbols.iter().map(|symbol| symbol.len() + 1).sum();
        bytes += written + taken;
        Limit::OutputBytes.check(bytes)?;

        symbols.retain(|symbol| !symbol.is_empty());
        forms.push(form(&symbols));
    }
    Ok(forms)
}

fn form(symbols: &[String]) -> String {
    if symbols.is_empty() {
        "ε".to_owned()
    } else {
        symbols.join(" ")
    }
}
