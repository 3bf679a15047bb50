//! What matches a pattern: `regex-automata` wherever that agrees with Java, and else a [`Program`].

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, Input, MatchKind, meta};
use regex_syntax::hir::Hir;

use super::node::RegexNode;
use super::program::Program;
use super::{Matching, SIZE_LIMIT};

type DenseDfa = dense::DFA<Vec<u32>>;

#[derive(Debug)]
pub enum Engine {
    First(meta::Regex),
    Every(Box<DenseDfa>),
    /// Slower than the others, and only for what they would match differently from Java.
    Program(Program),
}

impl Engine {
    /// `None` if it would be past the limit on size.
    pub fn new(node: &RegexNode, hir: &Hir, matching: Matching) -> Option<Self> {
        let differs_from_java =
            node.has_anchors() || (matching == Matching::LeftmostFirst && node.has_empty_loop());
        if differs_from_java {
            return Program::new(node).map(Self::Program);
        }
        match matching {
            Matching::LeftmostFirst => regex_for_first(hir).map(Self::First),
            Matching::EveryLength => dfa_for_every_length(hir).map(Box::new).map(Self::Every),
        }
    }

    /// As [`super::Pattern::matches`].
    #[inline]
    pub fn matches(&self, text: &str, matching: Matching, found: &mut impl FnMut(usize)) -> usize {
        match self {
            Self::First(regex) => {
                let Some(end) = regex.search_half(&from_start(text)) else {
                    // A failed attempt is work too.
                    return 1;
                };
                found(end.offset());
                end.offset()
            }
            Self::Every(dfa) => match_every_length(dfa, text, found),
            Self::Program(program) => program.matches(text, matching, found),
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
