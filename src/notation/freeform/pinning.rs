//! Makes sure that a file which gramlab writes is read as it is meant.
//!
//! The reader goes by a file's habits, and a written file may show some by chance: a grammar with
//! words and no spaces looks as if it were about tokens. So the file is read back, and gets an
//! `@assume` comment for each habit that the reader would get wrong.

use super::{Family, read};
use crate::grammar::{CharSet, Expr, ExprKind, Grammar, Layer, Rule, Semantics, Whitespace};
use crate::notation::Builder;
use crate::notation::descriptor::no_checks;
use crate::notation::habit::{Habit, Switch, Switches};
use crate::notation::writing::{Dialect, GrammarText, Writer, one_file};
use crate::source::{Assumption, Diagnostic, DiagnosticKind, SourceFile};

/// Settling one habit can bring another into play, but never for more rounds than this.
const MOST_ROUNDS: usize = 4;

/// How a notation's writer writes.
pub struct Manner {
    pub family: Family,
    pub whitespace: Whitespace,
    /// The habits that its files have. They lack all others.
    pub habits: &'static [Habit],
    /// A plainer dialect, for when terminals would be misread whatever is assumed.
    pub cautious: Option<&'static Dialect>,
}

impl Manner {
    pub fn write(&self, writer: &Writer<'_>) -> GrammarText {
        let (text, is_sound) = self.pinned(writer);
        match self.cautious {
            Some(cautious) if !is_sound => self.pinned(&writer.in_dialect(cautious)).0,
            _ => text,
        }
    }

    /// The file with its `@assume` comment, and whether its symbols are then read as they are
    /// meant.
    fn pinned(&self, writer: &Writer<'_>) -> (GrammarText, bool) {
        let mut file = one_file(writer, "", None);
        let mut pins = Switches::new();
        let mut is_sound = false;
        for _ in 0..MOST_ROUNDS {
            let (grammar, findings) = self.read_back(&file.text, &pins);
            let unsettled = self.unsettled(&findings, writer);
            is_sound = grammar.is_some_and(|grammar| has_symbols_of(&grammar, writer));
            if unsettled.is_empty() {
                break;
            }
            pins.extend(unsettled);
        }
        // Arrows that read only thanks to a comment are better written with quotes.
        let is_plain = pins.is_empty() || self.family != Family::Arrow;
        if !pins.is_empty() {
            let switches = pins
                .into_iter()
                .map(|(habit, is_on)| Switch { habit, is_on }.to_string());
            let comment = format!("@assume {}", switches.collect::<Vec<_>>().join(", "));
            file.text.insert_str(0, &writer.comment(&comment));
        }
        (file, is_sound && is_plain)
    }

    /// The true value of each habit that the reader gets wrong, and of spaces if it doubts them.
    fn unsettled(&self, findings: &Findings, writer: &Writer<'_>) -> Switches {
        let mut unsettled = Switches::new();
        for &Switch { habit, is_on } in &findings.decided {
            let has_habit = self.has(habit, writer);
            if is_on != has_habit || habit == Habit::Spaces && findings.doubts_spaces {
                unsettled.insert(habit, has_habit);
            }
        }
        unsettled
    }

    fn has(&self, habit: Habit, writer: &Writer<'_>) -> bool {
        let document = writer.document;
        match habit {
            Habit::Spaces => self.whitespace == Whitespace::Skipped || document.skips_spaces,
            Habit::Lexemes => document
                .order
                .iter()
                .any(|id| document.rule(*id).layer == Layer::Lexeme),
            _ => self.habits.contains(&habit),
        }
    }

    /// The grammar, unless there is an error or a warning, and the habits that it was read by.
    fn read_back(&self, text: &str, pins: &Switches) -> (Option<Grammar>, Findings) {
        let semantics = Semantics {
            whitespace: self.whitespace,
            ..Semantics::PLAIN
        };
        let mut builder = Builder::new("", semantics, SourceFile::grammar("", text));
        builder.assumptions.switches = pins.clone();
        if read(&mut builder, text, self.family).is_err() || !builder.has_rules() {
            return (None, Findings::of(&builder));
        }
        builder.settle();
        let findings = Findings::of(&builder);
        let (grammar, diagnostics) = builder.finish(no_checks);
        let is_plain = diagnostics.iter().all(leaves_symbols_alone);
        (grammar.filter(|_| is_plain), findings)
    }
}

/// What the reader made of a file's habits.
struct Findings {
    decided: Vec<Switch>,
    doubts_spaces: bool,
}

impl Findings {
    fn of(builder: &Builder) -> Self {
        Self {
            decided: builder.assumptions.decided.clone(),
            doubts_spaces: builder.assumptions.doubted.contains(&Habit::Spaces),
        }
    }
}

/// These doubts are about what the author meant, and no reason to write the symbols otherwise.
fn leaves_symbols_alone(diagnostic: &Diagnostic) -> bool {
    use Assumption::{KeywordIsName, LaterStart, RuleIsString, TokenIsItself};
    matches!(
        diagnostic.kind,
        DiagnosticKind::Assumption(KeywordIsName | LaterStart | RuleIsString | TokenIsItself)
    )
}

#[derive(PartialEq)]
enum Symbol {
    Name,
    Text(String),
    Set(CharSet),
}

fn symbols(rule: &Rule) -> Vec<Symbol> {
    let symbol = |expr: &Expr| match &expr.kind {
        ExprKind::Rule(_) => Some(Symbol::Name),
        ExprKind::Literal(text) => Some(Symbol::Text(text.clone())),
        ExprKind::Set(set) if set.len() == 1 => Some(Symbol::Text(set.chars().collect())),
        ExprKind::Set(set) => Some(Symbol::Set(set.clone())),
        _ => None,
    };
    let mut found = Vec::new();
    rule.walk(|expr| found.extend(symbol(expr)));
    found
}

fn has_symbols_of(grammar: &Grammar, writer: &Writer<'_>) -> bool {
    let document = writer.document;
    let written = document.order.iter().map(|id| symbols(document.rule(*id)));
    written.eq(grammar.rules().map(|(_, rule)| symbols(rule)))
}
