//! What the commands of a lexer rule, such as `-> skip` or `-> pushMode(M)`, do with its match.

use std::mem;

use super::Lexer;
use super::dfa::Accept;
use super::nfa::NfaNode;
use crate::grammar::{Command, ModeId, TokenType};

/// What the lexer carries from one match to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Modes {
    pub current: ModeId,
    /// The modes that `popMode` returns to.
    saved: Vec<ModeId>,
    /// Whether a `more` has put the token in the making on another channel.
    hidden: bool,
}

impl Modes {
    pub fn starting_in(current: ModeId) -> Self {
        Self {
            current,
            ..Self::default()
        }
    }
}

/// What becomes of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Emit(TokenType),
    /// It is skipped, or on a channel that the parser does not read.
    Drop,
    /// It is the first part of the next token.
    More,
    /// It ends the text.
    End,
    /// It has a `popMode` with no mode to return to.
    Fail,
}

impl Lexer {
    /// Runs the commands of a match, in order. Of two that decide the same thing, the later wins.
    pub fn apply(&self, accept: Accept, modes: &mut Modes) -> Effect {
        let mut effect = Effect::Emit(self.own_type(accept.matcher));
        let NfaNode::End(commands) = self.nfa.node(accept.end) else {
            return effect;
        };
        for command in commands {
            match *command {
                Command::Skip => effect = Effect::Drop,
                Command::More => effect = Effect::More,
                Command::End => effect = Effect::End,
                Command::Type(rule) => {
                    effect = self.types[rule.index()].map_or(Effect::Fail, Effect::Emit);
                }
                Command::Hide => modes.hidden = true,
                Command::Show => modes.hidden = false,
                Command::Mode(mode) => modes.current = mode,
                Command::PushMode(mode) => {
                    modes.saved.push(modes.current);
                    modes.current = mode;
                }
                Command::PopMode => match modes.saved.pop() {
                    Some(mode) => modes.current = mode,
                    None => return Effect::Fail,
                },
            }
        }
        if effect == Effect::More {
            return effect;
        }
        let was_hidden = mem::take(&mut modes.hidden);
        if was_hidden { Effect::Drop } else { effect }
    }
}
