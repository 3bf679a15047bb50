//! Writes a file for Bison or for Menhir.
//!
//! By now the rules have no groups, and each token is a literal, a regex, or just a name. A literal
//! becomes an alias, and a regex a `@token` comment, so gramlab reads the same language back.

mod names;
mod tokens;

use super::Tool;
use super::escapes::quoted;
use super::syntax::RECOVERY;
use crate::grammar::{Alternative, ExprKind, Grouping, ParserKind, RuleId};
use crate::notation::writing::{CommentForm, Dialect, GrammarText, Writer};
use crate::source::Diagnostic;
use tokens::WrittenTokens;

pub const BISON: Dialect = Dialect {
    legal_name: names::for_bison,
    name: str::to_owned,
    defines: ":",
    then: " ",
    empty: "%empty",
    end: " ;",
    comment: CommentForm::Line("//"),
    expr: |_, expr| match &expr.kind {
        ExprKind::Literal(text) => quoted(text, '"'),
        // No other form is left. This one matches nothing.
        _ => RECOVERY.to_owned(),
    },
    files: |writer, _, _| FileWriter::new(writer, Tool::Bison).write(),
};

pub const MENHIR: Dialect = Dialect {
    legal_name: names::for_menhir,
    empty: "",
    end: "",
    files: |writer, _, _| FileWriter::new(writer, Tool::Menhir).write(),
    ..BISON
};

/// A list of names is broken before it passes this column.
const MOST_COLUMNS: usize = 80;

struct FileWriter<'a> {
    writer: &'a Writer<'a>,
    tool: Tool,
    /// The parser's rules, the start rule first.
    rules: Vec<RuleId>,
    tokens: WrittenTokens<'a>,
}

/// A declaration with a list of names, on as many lines as that takes.
fn wrapped(directive: &str, names: impl IntoIterator<Item = String>) -> String {
    let mut text = String::new();
    let mut line = directive.to_owned();
    for name in names {
        if line.len() + name.len() >= MOST_COLUMNS && line != directive {
            text += &line;
            text.push('\n');
            line = " ".repeat(directive.len());
        }
        line.push(' ');
        line += &name;
    }
    if line == directive {
        return text;
    }
    text + &line + "\n"
}

impl<'a> FileWriter<'a> {
    fn new(writer: &'a Writer<'a>, tool: Tool) -> Self {
        let mut rules = writer.document.order.clone();
        rules.retain(|id| writer.document.rule(*id).is_syntax());
        Self {
            writer,
            tool,
            rules,
            tokens: WrittenTokens::new(writer, tool),
        }
    }

    fn write(&self) -> GrammarText {
        let mut sections = vec![
            self.tokens.declarations(),
            self.precedence(),
            self.start(),
            "%%\n".to_owned(),
        ];
        sections.extend(self.rules.iter().map(|id| self.rule(*id)));
        sections.retain(|section| !section.is_empty());
        GrammarText {
            text: sections.join("\n"),
            note: self.note(),
            ..GrammarText::default()
        }
    }

    /// What Menhir has no way to say.
    fn note(&self) -> Option<Diagnostic> {
        let document = self.writer.document;
        let rules = self.rules.iter().map(|id| document.rule(*id));
        let alternatives = rules.flat_map(|rule| &rule.alternatives);
        let mut marks = alternatives.filter_map(|own| own.marks.as_ref());
        let message = match self.tool {
            Tool::Bison => return None,
            Tool::Menhir if document.precedence.parser == ParserKind::Glr => {
                "gramlab follows every choice of this grammar's conflicts, but Menhir itself \
                 settles each, so its parser may reject some texts"
            }
            Tool::Menhir if document.precedence.needs_prec => {
                "`%no-default-prec` is lost, so conflicts may be settled in another way"
            }
            Tool::Menhir if marks.any(|own| !own.actions.is_empty()) => {
                "the actions in the middle of rules are lost, and with them any conflicts of theirs"
            }
            Tool::Menhir => return None,
        };
        Some(Diagnostic::note(message))
    }

    fn precedence(&self) -> String {
        let precedence = &self.writer.document.precedence;
        let mut text = String::new();
        if self.tool == Tool::Bison {
            text += match precedence.parser {
                ParserKind::Lalr => "",
                ParserKind::Lr1 => "%define lr.type ielr\n",
                ParserKind::Glr => "%glr-parser\n",
            };
            if precedence.needs_prec {
                text += "%no-default-prec\n";
            }
        } else if precedence.parser == ParserKind::Glr {
            text += &self.writer.comment("@assume glr");
        }
        for level in &precedence.levels {
            let directive = match (level.grouping, self.tool) {
                (Grouping::Left, _) => "%left",
                (Grouping::Forbidden, _) => "%nonassoc",
                (Grouping::Unsaid, Tool::Bison) => "%precedence",
                // Menhir has no `%precedence`. Where that leaves a conflict, Bison shifts too.
                (Grouping::Right | Grouping::Unsaid, _) => "%right",
            };
            let tokens = level.tokens.iter().filter_map(|own| self.tokens.named(own));
            text += &wrapped(directive, tokens);
        }
        text
    }

    fn start(&self) -> String {
        let mut names = self.rules.iter().map(|id| self.writer.name(*id));
        match self.tool {
            Tool::Bison => wrapped("%start", names.next()),
            Tool::Menhir => {
                wrapped("%start <unit>", names.next()) + &wrapped("%type <unit>", names)
            }
        }
    }

    fn rule(&self, id: RuleId) -> String {
        let alternatives = self.writer.document.rule(id).alternatives.iter();
        let lines: Vec<String> = alternatives.map(|own| self.alternative(own)).collect();
        let head = self.writer.pool(id) + &self.writer.name(id);
        let body = lines.join("\n  | ");
        match self.tool {
            Tool::Bison => format!("{head}\n  : {body}\n  ;\n"),
            Tool::Menhir => format!("{head}:\n  | {body}\n"),
        }
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let items = alternative.items.iter();
        let mut words: Vec<String> = items.map(|item| self.tokens.symbol(item)).collect();
        if words.is_empty() && self.tool == Tool::Bison {
            words.push(BISON.empty.to_owned());
        } else if self.tool == Tool::Bison {
            insert_actions(&mut words, alternative);
        }
        let prec = alternative
            .marks
            .as_ref()
            .and_then(|marks| marks.prec.as_ref());
        let has_levels = !self.writer.document.precedence.levels.is_empty();
        if let Some(token) = prec
            .filter(|_| has_levels)
            .and_then(|own| self.tokens.named(own))
        {
            words.push(format!("%prec {token}"));
        }
        self.finished(words)
    }

    /// Menhir wants an action in each production.
    fn finished(&self, mut words: Vec<String>) -> String {
        if self.tool == Tool::Menhir {
            words.push("{ () }".to_owned());
        }
        words.join(" ")
    }
}

/// An action before a symbol makes the parser decide early, so an empty one keeps its place.
fn insert_actions(words: &mut Vec<String>, alternative: &Alternative) {
    let places = alternative.marks.iter().flat_map(|marks| &marks.actions);
    for place in places.rev().filter(|own| **own < alternative.items.len()) {
        words.insert(*place, "{}".to_owned());
    }
}
