//! The comments that give a rule its default pool of values, such as `// @pool ID=x,y,z`.

use crate::grammar::{DefaultPool, Grammar};
use crate::notation::directives::directives;
use crate::source::Diagnostic;

/// Adds the pools of all the grammar's files, in place of any that were assumed for the same rules.
/// One that names no rule gets a warning.
pub fn add_declared(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut declared = Vec::new();
    for directive in directives(&grammar.sources, "@pool") {
        match grammar.find(directive.name) {
            Ok(rule) => declared.push(DefaultPool {
                rule,
                values: directive.value.to_owned(),
                span: directive.span,
            }),
            Err(error) => {
                let message = format!("this pool is ignored: {}", error.summary());
                diagnostics.push(Diagnostic::warning(message).at(directive.span));
            }
        }
    }
    grammar
        .default_pools
        .retain(|assumed| declared.iter().all(|own| own.rule != assumed.rule));
    grammar.default_pools.extend(declared);
}
