//! What matches a pattern: `regex-automata` wherever that agrees with its dialect, and else a
//! [`Program`].

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, Input, MatchKind, meta};
use regex_syntax::hir::Hir;

use super::node::RegexNode;
use super::program::Program;
use super::run::Run;
use super::{Matching, RegexDialect, SIZE_LIMIT};

type DenseDfa = dense::DFA<Vec<u32>>;

#[derive(Debug)]
pub enum Engine {
    First(meta::Regex),
    Every(Box<DenseDfa>),
    /// Slower than the others, and only for what they cannot match as its dialect does.
    Program(Program),
}

impl Engine {
    /// `None` if it would be past the limit on size.
    pub fn new(
        node: &RegexNode,
        hir: &Hir,
        matching: Matching,
        dialect: RegexDialect,
    ) -> Option<Self> {
        let program = || Program::new(node, dialect).map(Self::Program);
        let needs_program =
            node.has_anchors() || (matching == Matching::LeftmostFirst && node.has_empty_loop());
        if needs_program {
            return program();
        }
        match matching {
            // Python's `\w` is so large that an automaton has no room for `\w{1,300}`.
            Matching::LeftmostFirst if dialect == RegexDialect::Python => {
                regex_for_first(hir).map(Self::First).or_else(program)
            }
            Matching::LeftmostFirst => regex_for_first(hir).map(Self::First),
            Matching::EveryLength => dfa_for_every_length(hir).map(Box::new).map(Self::Every),
        }
    }

    /// As [`super::Pattern::matches`].
    #[inline]
    pub fn matches(
        &self,
        text: &str,
        start: usize,
        matching: Matching,
        found: &mut impl FnMut(usize),
    ) -> usize {
        match self {
            Self::First(regex) => {
                let Some(end) = regex.search_half(&from_start(&text[start..])) else {
                    // A failed attempt is work too.
                    return 1;
                };
                found(end.offset());
                end.offset()
            }
            Self::Every(dfa) => match_every_length(dfa, &text[start..], found),
            Self::Program(program) => {
                let mut run = Run::new(program, text);
                run.matches(start, matching, found);
                run.read
            }
        }
    }
}

#[inline]
fn from_start(text: &str) -> Input<'_> {
    Input::new(text).anchored(Anchored::Yes)
}

fn regex_for_first(hir: &Hir) -> Option<meta::Regex> {
    let config = meta::Config::new()
        .nfa_size_limit(Some(SIZE_LIMIT))
        .which_captures(WhichCaptures::Implicit)
        .auto_prefilter(false);
    let regex = meta::Builder::new().configure(config).build_from_hir(hir);
    regex.ok()
}

fn dfa_for_every_length(hir: &Hir) -> Option<DenseDfa> {
    let config = thompson::Config::new()
        .nfa_size_limit(Some(SIZE_LIMIT))
        .which_captures(WhichCaptures::None);
    let nfa = thompson::Compiler::new()
        .configure(config)
        .build_from_hir(hir)
        .ok()?;
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .dfa_size_limit(Some(SIZE_LIMIT))
        .determinize_size_limit(Some(SIZE_LIMIT));
    let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa);
    dfa.ok()
}

#[inline]
fn match_every_length(dfa: &DenseDfa, text: &str, found: &mut impl FnMut(usize)) -> usize {
    let Ok(mut state) = dfa.start_state_forward(&from_start(text)) else {
        return 0;
    };
    for at in 0..=text.len() {
        state = match text.as_bytes().get(at) {
            Some(byte) => dfa.next_state(state, *byte),
            None => dfa.next_eoi_state(state),
        };
        // This automaton reports a match one byte late, so the match ends before the byte at `at`.
        if dfa.is_match_state(state) {
            found(at);
        } else if dfa.is_dead_state(state) {
            return at;
        }
    }
    text.len()
}
