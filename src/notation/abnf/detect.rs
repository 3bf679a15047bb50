//! Tells ABNF from the other notations whose rules have `=`, by trying to read it.

use rustc_hash::FxHashSet;

use super::departure::Departure;
use super::layout::Layout;
use super::syntax::{Definition, ElementKind};
use super::{core_rules, lexer, page, parser};
use crate::notation::descriptor::{Claim, Sample};
use crate::notation::freeform::{Sign, is_page};

/// The start of a file tells its notation, so no more than this many bytes are looked at.
const LONGEST_SAMPLE: usize = 200_000;

/// A file with slips is still ABNF if it has this many sound rules for each one that is not.
const SOUND_RULES_PER_SLIP: usize = 2;

/// The core rules whose names grammars in other notations use for tokens.
const COMMON_NAMES: [&str; 4] = ["DIGIT", "CHAR", "CR", "LF"];

pub fn claim(sample: &Sample<'_>) -> Claim {
    let text = &sample.text[..sample.text.floor_char_boundary(LONGEST_SAMPLE)];
    let is_labelled = page::has_labelled_block(text);
    let is_page = is_page("", text);
    let may_be_abnf = match sample.glance.map(|glance| glance.sign) {
        Some(Sign::Equals) => true,
        // On a page, a sentence that ends in a colon looks like a rule.
        Some(Sign::Colon) | None => is_page,
        Some(_) => is_labelled,
    };
    if !may_be_abnf {
        return Claim::None;
    }
    let masked = page::grammar_text("", text);
    let layout = Layout::of(&lexer::lines_of_tokens(masked.text()));
    let parsed = layout.statements.iter().map(parser::parse);
    let sound: Vec<Definition<'_>> = parsed.flatten().collect();
    let slips = layout.statements.len() - sound.len();
    let has_terminators = has_terminators(&sound, masked.text());
    // A block with `c = *next;` in it is a program.
    if is_page && has_terminators && !is_labelled {
        return Claim::None;
    }
    if sound.len() >= slips * SOUND_RULES_PER_SLIP && sound.iter().any(|own| own.is_unmistakable) {
        return Claim::Strong;
    }
    let is_strict = slips == 0 && layout.broken.is_empty() && sound.iter().all(keeps_to_the_rfc);
    if is_strict && !has_terminators && (is_labelled || is_typical(&sound)) {
        return Claim::Likely;
    }
    Claim::None
}

fn keeps_to_the_rfc(definition: &Definition<'_>) -> bool {
    let mut departures = definition.departures.iter();
    departures.all(|(departure, _)| *departure == Departure::List)
}

/// Whether most rules end in a `;` with no comment after it, as EBNF's do.
fn has_terminators(definitions: &[Definition<'_>], text: &str) -> bool {
    let is_terminated = |definition: &&Definition<'_>| {
        let after = text[definition.span.range().end..].trim_start();
        let comment = after.strip_prefix(';').map(|own| own.lines().next());
        comment.is_some_and(|line| {
            let line = line.unwrap_or_default().trim();
            line.is_empty() || line.starts_with("(*")
        })
    };
    definitions.iter().filter(is_terminated).count() * 2 >= definitions.len()
}

/// Whether the rules have strings and `/` between alternatives, or else lean on the core rules.
/// Without strings, `/` may be a terminal that is not quoted.
fn is_typical(definitions: &[Definition<'_>]) -> bool {
    let defined: FxHashSet<&str> = definitions.iter().map(|own| own.name).collect();
    let mut has_choice = definitions.iter().any(|own| own.alternatives.len() > 1);
    let mut has_strings = false;
    let mut uses_core_rule = false;
    for definition in definitions {
        definition.walk(&mut |element| match &element.kind {
            ElementKind::Group(choice) => has_choice |= choice.len() > 1,
            ElementKind::Text(..) => has_strings = true,
            ElementKind::Name(name) if !defined.contains(name) => {
                let is_core = core_rules::named(name) == Some(name);
                uses_core_rule |= is_core && !COMMON_NAMES.contains(name);
            }
            _ => {}
        });
    }
    (has_choice && has_strings) || uses_core_rule
}
