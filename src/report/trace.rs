//! A trace's steps in words.

use crate::generate::{Choice, FormPiece, Goal, Outcome, Reason, Trace, TraceStep};
use crate::grammar::{Alternative, Expr, ExprKind, Grammar, RuleId};
use crate::source::Span;
use crate::source::words::{clipped, counted, quoted, visible};

pub const RETRACED: &str = "the text is ambiguous, so it was derived again along its first tree";

/// What is written at `span` within `rule`, in the compact style.
fn written(grammar: &Grammar, rule: RuleId, span: Span) -> String {
    let own = |alternatives: &[Alternative]| {
        alternatives
            .iter()
            .find(|a| a.span == span)
            .map(|a| grammar.show_items(&a.items))
    };
    let mut found = own(&grammar.rule(rule).alternatives);
    grammar.rule(rule).walk(|expr: &Expr| match &expr.kind {
        _ if found.is_some() => {}
        _ if expr.span == span => found = Some(grammar.show_items(std::slice::from_ref(expr))),
        ExprKind::Group(group) => found = own(group),
        _ => {}
    });
    let text = found.unwrap_or_else(|| {
        grammar
            .sources
            .slice(span)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    });
    visible(&clipped(&text, 100))
}

/// `expr → expr '+' term`
pub fn headline(trace: &Trace, step: &TraceStep) -> String {
    let (grammar, cfg) = (&trace.recognizer().grammar, &trace.recognizer().cfg);
    let (name, show) = (visible(&grammar.rule(step.rule).name), |span| {
        written(grammar, step.rule, span)
    });
    let text = |bytes: &std::ops::Range<usize>| {
        quoted(trace.tree.text().get(bytes.clone()).unwrap_or(""), '\'')
    };
    let is_first = step
        .candidates
        .first()
        .is_some_and(|first| first.outcome == Outcome::Chosen);
    match &step.choice {
        Choice::Rule => format!("{name} → {}", show(step.span)),
        Choice::Group(span) => format!("{} → {}", show(*span), show(step.span)),
        Choice::Option(span) => {
            format!(
                "{} → {}",
                show(*span),
                if is_first {
                    show(step.span)
                } else {
                    "ε".to_owned()
                }
            )
        }
        Choice::Loop { span, rounds, .. } => {
            format!("{} → {}", show(*span), counted(*rounds as usize, "round"))
        }
        Choice::Character(set, bytes) => {
            format!(
                "{} → {}",
                visible(&grammar.show_terminal(cfg.terminal(*set)).concat()),
                text(bytes)
            )
        }
        Choice::Pool(bytes) => format!("{name} → {}, from its pool", text(bytes)),
    }
}

fn goal(grammar: &Grammar, goal: Goal) -> String {
    match goal {
        Goal::Include(rule) => visible(&grammar.rule(rule).name),
        Goal::Depth(depth) => format!("depth {depth}"),
    }
}

/// The limits left and the goals still open.
pub fn limits(trace: &Trace, step: &TraceStep) -> String {
    let mut parts = vec![format!(
        "left: {}, {}",
        counted(step.levels_left as usize, "level"),
        counted(step.repetitions_left as usize, "repetition")
    )];
    parts.extend(
        step.tokens
            .map(|tokens| format!("{} here", counted(tokens as usize, "token"))),
    );
    for (title, is_here) in [("to meet here", true), ("open elsewhere", false)] {
        let goals: Vec<String> = step
            .goals
            .iter()
            .filter(|(_, here)| *here == is_here)
            .map(|(open, _)| goal(&trace.recognizer().grammar, *open))
            .collect();
        parts.extend((!goals.is_empty()).then(|| format!("{title}: {}", goals.join(", "))));
    }
    parts.join(" · ")
}

/// A line for each alternative that was not chosen, and whether it was possible.
pub fn others(trace: &Trace, step: &TraceStep) -> Vec<(bool, String)> {
    let grammar = &trace.recognizer().grammar;
    let describe = |(at, candidate): (usize, &crate::generate::Candidate)| {
        let what = match (&step.choice, at) {
            (Choice::Loop { .. }, 0) => "more rounds".to_owned(),
            (Choice::Loop { .. }, _) => "the fewest rounds".to_owned(),
            (Choice::Option(_), 1) => "ε".to_owned(),
            _ => written(grammar, step.rule, candidate.span),
        };
        let why = match candidate.outcome {
            Outcome::Chosen => return None,
            Outcome::Possible => return Some((true, format!("○ {what}: possible too"))),
            Outcome::RuledOut(Reason::Precedence) => {
                "precedence would group its text another way".to_owned()
            }
            Outcome::RuledOut(Reason::Excluded(rule)) => {
                format!(
                    "needs {}, which is excluded",
                    visible(&grammar.rule(rule).name)
                )
            }
            Outcome::RuledOut(Reason::TooDeep(depth)) => format!("would go past depth {depth}"),
            Outcome::RuledOut(Reason::NoText) => "has no text".to_owned(),
            Outcome::RuledOut(Reason::Misses(Goal::Depth(depth))) => {
                format!("would end short of depth {depth}")
            }
            Outcome::RuledOut(Reason::Misses(missed)) => {
                format!("could not include {}", goal(grammar, missed))
            }
            Outcome::RuledOut(Reason::MissesSome) => {
                "could not meet all the goals at once".to_owned()
            }
            Outcome::RuledOut(Reason::Tokens(tokens)) => {
                format!("cannot have exactly {}", counted(tokens as usize, "token"))
            }
            Outcome::RuledOut(Reason::Repetitions(needed)) => {
                format!(
                    "needs {}, more than can be spared",
                    counted(needed as usize, "repetition")
                )
            }
            Outcome::RuledOut(Reason::NotAscii) => "is not printable ASCII".to_owned(),
            Outcome::RuledOut(Reason::TooLarge) => "has only huge texts".to_owned(),
        };
        Some((false, format!("✗ {what}: {why}")))
    };
    step.candidates
        .iter()
        .enumerate()
        .filter_map(describe)
        .collect()
}

/// The pieces of the sentential form after a step, each with whether it is still to be derived.
pub fn form(trace: &Trace, index: usize) -> Vec<(bool, String)> {
    const MOST_PIECES: usize = 2_000;
    let (grammar, cfg) = (&trace.recognizer().grammar, &trace.recognizer().cfg);
    let show = |piece: FormPiece| match piece {
        FormPiece::Text(bytes) => (false, trace.tree.text().get(bytes).unwrap_or("").to_owned()),
        FormPiece::Rule(rule) => (true, format!("‹{}›", grammar.rule(rule).name)),
        FormPiece::Written(rule, span) => (
            true,
            format!("‹{}›", clipped(&written(grammar, rule, span), 24)),
        ),
        FormPiece::Set(set) => (
            true,
            format!("‹{}›", grammar.show_terminal(cfg.terminal(set)).concat()),
        ),
    };
    trace
        .form_after(index, MOST_PIECES)
        .into_iter()
        .map(show)
        .collect()
}

/// All steps, as `--debug` prints them.
pub fn full(trace: &Trace) -> impl std::fmt::Display + '_ {
    std::fmt::from_fn(move |out| {
        if trace.is_retraced {
            writeln!(out, "     ({RETRACED})")?;
        }
        for index in 0..trace.len() {
            let step = trace.step(index);
            writeln!(
                out,
                "{:4} {}   depth {}\n       {}",
                index + 1,
                headline(trace, &step),
                step.depth,
                limits(trace, &step)
            )?;
            others(trace, &step)
                .iter()
                .try_for_each(|(_, line)| writeln!(out, "       {line}"))?;
        }
        Ok(())
    })
}
