//! What the analysis lists. An entry is only data, so a new kind of finding is one function here.

use crate::analysis::{Ambiguity, Analysis, Conflict, Facts};
use crate::grammar::Grammar;
use crate::language::Effort;
use crate::operations::Findings;
use crate::recognize::Recognizer;
use crate::report::analysis as words;
use crate::source::words::{quoted, visible};
use crate::source::{Budget, Diagnostic, Severity, Sources, Span, Stop};
use crate::workbench::theme::Role;

pub struct Entry {
    /// What stands before the title, in the entry's role.
    pub sign: &'static str,
    pub role: Role,
    pub title: String,
    /// A few words after the title, until the entry is chosen.
    pub aside: String,
    /// The lines beneath the title, once it is chosen.
    pub details: Vec<String>,
    pub target: Option<Target>,
}

/// Where Enter leads.
#[derive(Clone)]
pub enum Target {
    /// A byte of one of the grammar's files.
    Place { file: String, offset: usize },
    /// A text to show in the other panes.
    Example(String),
}

impl Target {
    fn place(sources: &Sources, span: Span) -> Self {
        Self::Place {
            file: sources.name(span.file).to_owned(),
            offset: span.range().start,
        }
    }
}

impl Entry {
    fn new(sign: &'static str, role: Role, title: impl Into<String>) -> Self {
        Self {
            sign,
            role,
            title: title.into(),
            aside: String::new(),
            details: Vec::new(),
            target: None,
        }
    }
}

/// The entries that take work to find. The grammar's problems are listed between the two kinds.
#[derive(Default)]
pub struct Report {
    pub findings: Vec<Entry>,
    pub rules: Vec<Entry>,
    pub is_ambiguous: bool,
}

impl Report {
    pub fn new(recognizer: &Recognizer, budget: &Budget) -> Self {
        match Findings::new(recognizer, Effort::Thorough, budget) {
            Ok(findings) => Self::of(&recognizer.grammar, &findings),
            Err(stop) => Self::stopped(&stop),
        }
    }

    fn of(grammar: &Grammar, found: &Findings) -> Self {
        let analysis = &found.analysis;
        let mut findings = vec![ambiguity(&found.ambiguity), ll1(analysis)];
        findings.extend(analysis.conflicts.iter().map(|own| conflict(grammar, own)));
        let rules = analysis.rules.iter().map(|facts| rule(grammar, facts));
        Self {
            findings,
            rules: rules.collect(),
            is_ambiguous: found.ambiguity.found.is_some(),
        }
    }

    fn stopped(stop: &Stop) -> Self {
        let title = format!("The analysis is {stop}.");
        Self {
            findings: vec![Entry::new("✗ ", Role::Error, title)],
            ..Self::default()
        }
    }
}

fn ambiguity(ambiguity: &Ambiguity) -> Entry {
    let Some(found) = &ambiguity.found else {
        let covered = words::reach(ambiguity.reach);
        return Entry {
            details: vec![format!("The search covered {covered}, which is no proof.")],
            ..Entry::new("· ", Role::Text, "No ambiguity found")
        };
    };
    let text = found.trees[0].text();
    let count = found.count.in_words();
    let title = match text {
        "" => format!("Ambiguous: the empty text has {count}"),
        _ => format!("Ambiguous: {} has {count}", quoted(text, '"')),
    };
    let remark = (!text.is_empty()).then(|| "No shorter such text was found.".to_owned());
    Entry {
        details: remark.into_iter().collect(),
        target: Some(Target::Example(text.to_owned())),
        ..Entry::new("⚠ ", Role::Warning, title)
    }
}

fn ll1(analysis: &Analysis) -> Entry {
    let title = words::conflict_count(analysis);
    if analysis.conflicts.is_empty() {
        Entry::new("✓ ", Role::Good, title)
    } else {
        Entry::new("⚠ ", Role::Warning, title)
    }
}

/// Conflicts are set in beneath their count.
fn conflict(grammar: &Grammar, conflict: &Conflict) -> Entry {
    Entry {
        target: Some(Target::place(&grammar.sources, conflict.span)),
        ..Entry::new("  · ", Role::Text, words::conflict(grammar, conflict))
    }
}

fn rule(grammar: &Grammar, facts: &Facts) -> Entry {
    let rule = grammar.rule(facts.rule);
    let [first, follow] = words::sets(facts);
    Entry {
        aside: words::traits(facts),
        details: vec![first, follow, words::facts(facts)],
        target: Some(Target::place(&grammar.sources, rule.span)),
        ..Entry::new("", Role::Rule, visible(&rule.name))
    }
}

/// The entry of an error or a warning. A note has none.
pub fn problem(sources: &Sources, diagnostic: &Diagnostic) -> Option<Entry> {
    let (sign, role) = match diagnostic.severity {
        Severity::Error => ("✗ ", Role::Error),
        Severity::Warning => ("⚠ ", Role::Warning),
        Severity::Note => return None,
    };
    Some(Entry {
        target: diagnostic.span.map(|span| Target::place(sources, span)),
        ..Entry::new(sign, role, diagnostic.summary())
    })
}
