//! Makes rules of a file's productions. As in JFLAP, a capital is a variable, any other character
//! is a terminal, and the first production is that of the start variable.

use super::xml::{self, Content, Production, Structure, broken};
use crate::grammar::{Alternative, Expr, Rule, RuleKind};
use crate::notation::{Builder, assemble};
use crate::source::words::visible;
use crate::source::{Assumption, Diagnostic, Span};

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let structure = xml::structure(text)?;
    check_type(&structure)?;
    if let Some(twin) = structure.first_twin {
        return Err(broken("there is such an element already", twin));
    }
    let mut used = Vec::new();
    for production in structure.productions {
        add_production(builder, production, &mut used)?;
    }
    for (variable, span) in used {
        define_if_missing(builder, &variable.to_string(), span);
    }
    Ok(())
}

/// JFLAP saves all that it can make under one extension.
fn check_type(structure: &Structure) -> Result<(), Diagnostic> {
    const CONVERT: &str = "JFLAP's Convert menu can make a grammar of it";
    const REWRITES_ALL: &str = "an L-system rewrites all its symbols at once";
    const ONLY_GRAMMARS: &str = "gramlab reads only JFLAP's context-free grammars";
    let Some(kind) = &structure.kind else {
        let error = broken("this has no `<type>`", structure.span);
        return Err(error.help("gramlab reads the `.jff` files of JFLAP 4 to 7"));
    };
    let name = kind.text();
    let other = format!("a structure of the type `{}`", visible(name.trim()));
    let (what, help) = match name.trim() {
        "grammar" => return Ok(()),
        "fa" => ("a finite automaton", CONVERT),
        "pda" => ("a pushdown automaton", CONVERT),
        "turing" | "turingbb" => ("a Turing machine, which is an automaton", ONLY_GRAMMARS),
        "mealy" | "moore" => ("an automaton with output", ONLY_GRAMMARS),
        "re" => (
            "a regular expression",
            "JFLAP's Convert menu can make an automaton of it, and a grammar of that",
        ),
        "lsystem" => ("an L-system", REWRITES_ALL),
        _ => (other.as_str(), ONLY_GRAMMARS),
    };
    let message = format!("this JFLAP file holds {what}, and not a context-free grammar");
    Err(Diagnostic::error(message).at(kind.span).help(help))
}

/// Notes the variables of the right side in `used`.
fn add_production(
    builder: &mut Builder,
    production: Production,
    used: &mut Vec<(char, Span)>,
) -> Result<(), Diagnostic> {
    let (Some(mut left), Some(mut right)) = (production.left, production.right) else {
        let reason = "a production needs a `<left>` and a `<right>`";
        return Err(broken(reason, production.span));
    };
    left.trim();
    // Only a tool that indents XML puts a line end here.
    if right.text().contains('\n') {
        right.trim();
    }
    // This is a blank row of JFLAP's table.
    if left.characters.is_empty() && right.characters.is_empty() {
        return Ok(());
    }
    let (head, name_span) = match left.characters[..] {
        [(head, span)] if head.is_uppercase() => (head, span),
        _ => return Err(not_context_free(&left)),
    };
    used.extend(right.characters.iter().filter(|(c, _)| c.is_uppercase()));
    let alternative = right_side(builder, &right);
    let name = head.to_string();
    builder.extend(&name, name_span, production.span, vec![alternative]);
    Ok(())
}

fn not_context_free(left: &Content) -> Diagnostic {
    let message = format!(
        "this grammar is not context-free: the left side `{}` is not one variable",
        visible(&left.text())
    );
    Diagnostic::error(message)
        .at(left.span)
        .help("in JFLAP each character is a symbol, and a variable is one capital")
}

fn right_side(builder: &mut Builder, right: &Content) -> Alternative {
    if let [('ε', span)] = right.characters[..] {
        let warning = Diagnostic::warning("`ε` is read as the empty text")
            .at(span)
            .help("JFLAP would take it for a terminal: leave the right side empty");
        builder.assume(Assumption::WordIsEmpty, warning);
        return Alternative::new(Vec::new(), span);
    }
    let symbols = right.characters.iter().filter(|(c, _)| *c != 'λ');
    let items = symbols.map(|(c, span)| symbol(builder, *c, *span));
    assemble::alternative(items.collect(), right.span)
}

fn symbol(builder: &mut Builder, c: char, span: Span) -> Expr {
    let text = c.to_string();
    if c.is_uppercase() {
        return builder.reference(&text, span);
    }
    let (what, help) = match c {
        ' ' => ("a space", "remove it if it only parts two symbols"),
        '|' => ("`|`", "give each alternative a production of its own"),
        _ => return Expr::literal(text, span),
    };
    let warning = Diagnostic::warning(format!("{what} is a terminal here, as it is in JFLAP"));
    builder.assume_of(
        &text,
        Assumption::SignIsTerminal,
        warning.at(span).help(help),
    );
    Expr::literal(text, span)
}

/// Exercises on useless symbols have variables with no production.
fn define_if_missing(builder: &mut Builder, name: &str, span: Span) {
    if builder.definition(name).is_some() {
        return;
    }
    let warning = Diagnostic::warning(format!("`{name}` has no production, and so no text"));
    builder.report(
        warning
            .at(span)
            .help("in JFLAP every capital is a variable"),
    );
    builder.define(Rule {
        name_span: span,
        span,
        ..Rule::new(name, RuleKind::Syntax, Vec::new())
    });
}
