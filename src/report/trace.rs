//! A trace's steps in words.

use std::fmt::{self, Display};
use std::ops::Range;

use crate::generate::{CandidateStatus, ChoiceKind, Goal, Reason, Trace, TraceStep};
use crate::grammar::{Alternative, Expr, ExprKind, Grammar, RuleId, TerminalId};
use crate::source::Span;
use crate::source::words::{clipped, counted, listed, quoted, visible};

pub const RETRACED: &str = "the text is ambiguous, so it was derived again along its first tree";

/// An alternative is cut to this many characters, which is about a line.
const LONGEST_ALTERNATIVE: usize = 100;

/// What is said of an alternative that was not chosen.
pub struct OtherAlternative {
    pub is_possible: bool,
    pub line: String,
}

/// What a step chose, such as `expr → expr '+' term`.
pub fn headline(trace: &Trace, step: &TraceStep) -> String {
    let grammar = &trace.recognizer().grammar;
    let name = rule_name(grammar, step.rule);
    let show = |span: Span| written(grammar, step.rule, span);
    let text = |bytes: &Range<usize>| quoted(text_at(trace, bytes.clone()), '\'');
    match &step.choice {
        ChoiceKind::Rule => format!("{name} → {}", show(step.span)),
        ChoiceKind::Option(span) if !took_first(step) => format!("{} → ε", show(*span)),
        ChoiceKind::Group(span) | ChoiceKind::Option(span) => {
            format!("{} → {}", show(*span), show(step.span))
        }
        ChoiceKind::Loop { span, rounds, .. } => {
            format!("{} → {}", show(*span), counted(*rounds as usize, "round"))
        }
        ChoiceKind::Character(set, bytes) => {
            format!("{} → {}", visible(&show_set(trace, *set)), text(bytes))
        }
        ChoiceKind::Pool(bytes) => format!("{name} → {}, from its pool", text(bytes)),
    }
}

/// What is said of a step beneath the rule that it is in, unless that says all.
pub fn choice_within_rule(trace: &Trace, step: &TraceStep) -> Option<String> {
    match &step.choice {
        ChoiceKind::Rule => None,
        ChoiceKind::Pool(bytes) => {
            let text = quoted(text_at(trace, bytes.clone()), '\'');
            Some(format!("{text} is from its pool"))
        }
        _ => Some(headline(trace, step)),
    }
}

fn took_first(step: &TraceStep) -> bool {
    let first = step.candidates.first();
    first.is_some_and(|first| first.status == CandidateStatus::Chosen)
}

/// The limits left and the goals still open.
pub fn limits(trace: &Trace, step: &TraceStep) -> String {
    let grammar = &trace.recognizer().grammar;
    let levels = counted(step.levels_left as usize, "level");
    let repetitions = counted(step.repetitions_left as usize, "repetition");
    let mut parts = vec![format!("left: {levels}, {repetitions}")];
    if let Some(tokens) = step.tokens {
        parts.push(format!("{} here", counted(tokens as usize, "token")));
    }
    for (title, goals) in [
        ("this part must have", &step.goals_here),
        ("another part must have", &step.goals_elsewhere),
    ] {
        if !goals.is_empty() {
            let names: Vec<String> = goals.iter().map(|goal| show_goal(grammar, *goal)).collect();
            parts.push(format!("{title}: {}", names.join(", ")));
        }
    }
    parts.join(" · ")
}

/// What the constraints ask of a step's own subtree and what they allow it, as sentences.
pub fn demands(trace: &Trace, step: &TraceStep) -> Vec<String> {
    let grammar = &trace.recognizer().grammar;
    let of_goal = |goal: &Goal| match *goal {
        Goal::Include(rule) => format!("include {}", rule_name(grammar, rule)),
        Goal::Depth(depth) => format!("reach depth {depth}"),
    };
    let mut musts: Vec<String> = step.goals_here.iter().map(of_goal).collect();
    if let Some(tokens) = step.tokens {
        musts.push(format!("have {}", counted(tokens as usize, "token")));
    }
    let mut sentences = Vec::new();
    if !musts.is_empty() {
        let name = rule_name(grammar, step.rule);
        sentences.push(format!("this {name} must {}", listed(musts, "and")));
    }
    let levels = counted(step.levels_left as usize, "more level");
    let repetitions = counted(step.repetitions_left as usize, "more repetition");
    sentences.push(format!("the constraints allow {levels} and {repetitions}"));
    sentences
}

/// The alternatives that a step did not choose.
pub fn others(trace: &Trace, step: &TraceStep) -> Vec<OtherAlternative> {
    let grammar = &trace.recognizer().grammar;
    let mut lines = Vec::new();
    for (at, candidate) in step.candidates.iter().enumerate() {
        let what = match (&step.choice, at) {
            (ChoiceKind::Loop { .. }, 0) => "more rounds".to_owned(),
            (ChoiceKind::Loop { .. }, _) => "the fewest rounds".to_owned(),
            (ChoiceKind::Option(_), 1) => "ε".to_owned(),
            _ => written(grammar, step.rule, candidate.span),
        };
        match candidate.status {
            CandidateStatus::Chosen => {}
            CandidateStatus::Possible => lines.push(OtherAlternative {
                is_possible: true,
                line: format!("○ {what}: possible too"),
            }),
            CandidateStatus::RuledOut(reason) => lines.push(OtherAlternative {
                is_possible: false,
                line: format!("✗ {what}: {}", explain(grammar, reason)),
            }),
        }
    }
    lines
}

fn explain(grammar: &Grammar, reason: Reason) -> String {
    match reason {
        Reason::Precedence => "precedence would group its text another way".to_owned(),
        Reason::Type => "would not have the type that is needed".to_owned(),
        Reason::Excluded(rule) => format!("needs {}, which is excluded", rule_name(grammar, rule)),
        Reason::TooDeep(depth) => format!("would go past depth {depth}"),
        Reason::NoText => "has no text".to_owned(),
        Reason::Misses(Goal::Depth(depth)) => format!("would end short of depth {depth}"),
        Reason::Misses(Goal::Include(rule)) => {
            format!("could not include {}", rule_name(grammar, rule))
        }
        Reason::MissesSome => "could not meet all the goals at once".to_owned(),
        Reason::Tokens(tokens) => {
            format!("cannot have exactly {}", counted(tokens as usize, "token"))
        }
        Reason::Repetitions(needed) => {
            let repetitions = counted(needed as usize, "repetition");
            format!("needs {repetitions}, more than can be spared")
        }
        Reason::NotAscii => "is not printable ASCII".to_owned(),
        Reason::TooLarge => "has only huge texts".to_owned(),
    }
}

/// All steps, as `--debug` prints them.
pub fn full(trace: &Trace) -> impl Display + '_ {
    fmt::from_fn(move |out| {
        if trace.is_retraced {
            writeln!(out, "     ({RETRACED})")?;
        }
        for index in 0..trace.len() {
            let step = trace.step(index);
            let headline = headline(trace, &step);
            writeln!(out, "{:4} {headline}   depth {}", index + 1, step.depth)?;
            writeln!(out, "       {}", limits(trace, &step))?;
            for other in others(trace, &step) {
                writeln!(out, "       {}", other.line)?;
            }
        }
        Ok(())
    })
}

fn rule_name(grammar: &Grammar, rule: RuleId) -> String {
    visible(&grammar.rule(rule).name)
}

fn show_goal(grammar: &Grammar, goal: Goal) -> String {
    match goal {
        Goal::Include(rule) => rule_name(grammar, rule),
        Goal::Depth(depth) => format!("depth {depth}"),
    }
}

fn show_set(trace: &Trace, set: TerminalId) -> String {
    let recognizer = trace.recognizer();
    let terminal = recognizer.cfg.terminal(set);
    recognizer.grammar.show_terminal(terminal).concat()
}

fn text_at(trace: &Trace, bytes: Range<usize>) -> &str {
    trace.tree.text().get(bytes).unwrap_or("")
}

/// What is written at `span` within `rule`, on one line.
pub(super) fn written(grammar: &Grammar, rule: RuleId, span: Span) -> String {
    let text = in_compact_style(grammar, rule, span).unwrap_or_else(|| {
        let words: Vec<&str> = grammar.sources.slice(span).split_whitespace().collect();
        words.join(" ")
    });
    visible(&clipped(&text, LONGEST_ALTERNATIVE))
}

/// The alternative or the expression of `rule` that has just this `span`, if there is one.
fn in_compact_style(grammar: &Grammar, rule: RuleId, span: Span) -> Option<String> {
    let among = |alternatives: &[Alternative]| {
        let alternative = alternatives.iter().find(|own| own.span == span)?;
        Some(grammar.show_items(&alternative.items))
    };
    let mut found = among(&grammar.rule(rule).alternatives);
    grammar.rule(rule).walk(|expr: &Expr| {
        if found.is_some() {
            return;
        }
        if expr.span == span {
            found = Some(grammar.show_items(std::slice::from_ref(expr)));
        } else if let ExprKind::Group(group) = &expr.kind {
            found = among(group);
        }
    });
    found
}
