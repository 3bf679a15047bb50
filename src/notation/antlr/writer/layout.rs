//! Sets the rules into one file, or into a parser and a lexer where ANTLR needs that.
//!
//! A lexer rule that was read from ANTLR is copied from its source, so that it tokenizes as before.
//! The modes, channels and options of the lexer that it comes from are then written too.

use crate::grammar::{Case, ModeId, Rule, RuleId, RuleKind};
use crate::notation::writing::{GrammarText, Writer, plain_name};
use crate::source::Diagnostic;

pub fn files(writer: &Writer<'_>, name: &str, lexer_name: Option<&str>) -> GrammarText {
    let layout = FileLayout::new(writer);
    let name = plain_name(name, |_| false);
    let declarations = layout.declarations();
    let parser = layout.parser_rules();
    let lexer = layout.lexer_rules();
    // ANTLR allows modes and channels only in a lexer grammar.
    let needs_two_files = !parser.is_empty() && (layout.has_modes() || layout.has_channels());
    if needs_two_files && let Some(lexer_name) = lexer_name {
        let lexer_name = plain_name(lexer_name, |_| false);
        let parser_header =
            format!("parser grammar {name};\noptions {{ tokenVocab = {lexer_name}; }}\n");
        let lexer_header = format!("lexer grammar {lexer_name};\n{declarations}");
        return GrammarText {
            text: join_sections(&[&parser_header, &parser]),
            lexer: Some(join_sections(&[&lexer_header, &lexer])),
            ..GrammarText::default()
        };
    }
    let header = format!("grammar {name};\n{declarations}");
    GrammarText {
        text: join_sections(&[&header, &parser, &lexer]),
        note: layout.has_modes().then(note_on_modes),
        ..GrammarText::default()
    }
}

fn note_on_modes() -> Diagnostic {
    Diagnostic::note("ANTLR itself wants lexer modes in a file of their own")
        .help("`-o FILE` writes such a pair")
}

/// Puts a blank line between those sections that have any text.
fn join_sections(sections: &[&str]) -> String {
    let mut sections = sections.to_vec();
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

/// A lexer rule that gramlab made has no source.
fn is_copied(rule: &Rule) -> bool {
    !rule.is_syntax() && !rule.span.range().is_empty()
}

struct FileLayout<'a> {
    writer: &'a Writer<'a>,
    /// Whether the lexer is that of the grammar which the rules come from.
    keeps_lexer: bool,
}

impl<'a> FileLayout<'a> {
    fn new(writer: &'a Writer<'a>) -> Self {
        let document = writer.document;
        let mut written = document.order.iter().map(|id| document.rule(*id));
        let mut cases = document.rules.iter().map(|rule| rule.case);
        Self {
            writer,
            keeps_lexer: written.any(is_copied) || cases.any(|case| case == Case::Insensitive),
        }
    }

    fn has_modes(&self) -> bool {
        self.keeps_lexer && self.writer.document.origin.lexer.modes.len() > 1
    }

    fn has_channels(&self) -> bool {
        self.keeps_lexer && !self.writer.document.origin.lexer.channels.is_empty()
    }

    fn ignores_case(&self) -> bool {
        let document = self.writer.document;
        let lexer_does = self.keeps_lexer && document.origin.lexer.case == Case::Insensitive;
        let mut parser_rules = document.rules.iter().filter(|rule| rule.is_syntax());
        lexer_does || parser_rules.any(|rule| rule.case == Case::Insensitive)
    }

    /// The rules to write whose kind is `wanted`, in order.
    fn rules_where(&self, wanted: impl Fn(RuleKind) -> bool) -> impl Iterator<Item = RuleId> {
        let document = self.writer.document;
        let ids = document.order.iter().copied();
        ids.filter(move |id| wanted(document.rule(*id).kind))
    }

    /// The `options`, `tokens` and `channels` that follow the header.
    fn declarations(&self) -> String {
        let mut text = String::new();
        if self.ignores_case() {
            text += "options { caseInsensitive = true; }\n";
        }
        let declared = self.rules_where(|kind| kind == RuleKind::Declared);
        let tokens: Vec<String> = declared.map(|id| self.writer.name(id)).collect();
        if !tokens.is_empty() {
            text += &format!("tokens {{ {} }}\n", tokens.join(", "));
        }
        if self.has_channels() {
            let channels = &self.writer.document.origin.lexer.channels;
            text += &format!("channels {{ {} }}\n", channels.join(", "));
        }
        text
    }

    fn parser_rules(&self) -> String {
        self.rules_where(|kind| kind == RuleKind::Syntax)
            .map(|id| self.writer.rule(id, ""))
            .collect()
    }

    /// The tokens, mode by mode. Fragments belong to no mode, and go with the default one.
    fn lexer_rules(&self) -> String {
        let mut text = String::new();
        for (index, name) in self.writer.document.origin.lexer.modes.iter().enumerate() {
            let mode = ModeId::at(index);
            let is_default = mode == ModeId::default();
            if !is_default && self.keeps_lexer {
                text += &format!("\nmode {name};\n");
            }
            let is_here =
                |kind| kind == RuleKind::Token(mode) || (is_default && kind == RuleKind::Fragment);
            text.extend(self.rules_where(is_here).map(|id| self.lexer_rule(id)));
        }
        text
    }

    fn lexer_rule(&self, id: RuleId) -> String {
        let document = self.writer.document;
        let rule = document.rule(id);
        if is_copied(rule) {
            let source = document.origin.sources.slice(rule.span);
            format!("{}{source}\n", self.writer.pool(id))
        } else if rule.kind == RuleKind::Fragment {
            self.writer.rule(id, "fragment ")
        } else {
            self.writer.rule(id, "")
        }
    }
}
