//! One run of the generator: a leftmost derivation, made only of choices that can still succeed.
//!
//! The run works through a stack of tasks, which at first holds just the start symbol. Deriving a
//! nonterminal chooses one of its productions (`expand`), and pushes a task for each symbol of that
//! with its part of the constraints (`distribute`). Deriving a terminal writes it (`spell`),
//! or adds it to the lexeme that it is a part of (`lexemes`).
//!
//! The tables rule out every choice that would break a constraint. What they cannot foresee is the
//! lexer, so when a token will not be read back, the run goes back a little and draws again
//! (`backtrack`).

mod backtrack;
mod distribute;
mod expand;
mod lexemes;
mod spell;
mod stated;

use std::ops::Range;

use self::backtrack::Backtracking;
use super::costs::LEAF;
use super::draw::Draw;
use super::goals::Goals;
use super::plan::Plan;
use super::resolve::SearchSpace;
use super::split::{Allotment, Need};
use super::style::Surroundings;
use super::typed::Overrides;
use super::writer::{Clash, TextWriter};
use crate::grammar::{Derivation, NonterminalId, ProductionId, Step, Symbol, TerminalId};
use crate::recognize::lexer::{Dfa, Token};
use crate::source::{Budget, Limit, Stop};

/// An alternative whose smallest tree is this much larger than another's is never drawn.
pub const TOO_LARGE: u32 = 20_000 * LEAF;

/// One text in this many aims at twice the usual size, so that a batch has a few long ones.
const LONG_TEXT_ONE_IN: u64 = 20;

/// Every text aims beyond the smallest by the grammar's spread divided by this, so few are trivial.
const LEAST_SPREAD_DIVISOR: u64 = 3;

/// The target size within a token. It lets a recursive lexer rule nest a few times.
const TOKEN_TARGET_SIZE: u32 = 4 * LEAF;

/// A usual run has fewer steps than this, and so never has to grow its lists.
const USUAL_STEPS: usize = 256;
/// The same for the tokens that it spells.
const USUAL_TOKENS: usize = 32;

/// A text, and the derivation that made it.
#[derive(Debug, Default)]
pub struct Sample {
    pub text: String,
    pub steps: Derivation,
    /// What each step had to meet.
    pub needs: Vec<Need>,
    pub tokens: Vec<Token>,
    pub spelled: Vec<SpelledTerminal>,
    /// In a typed text, each step that is a pool's value, and the nonterminal that has that pool.
    pub pooled: Vec<(usize, NonterminalId)>,
    /// How often brackets had to go where nobody would put them.
    pub needless_brackets: u32,
    /// How often an alternative had to be taken whose weight is nothing.
    pub weightless_choices: u32,
}

/// A terminal whose characters were derived: a token or a regex.
#[derive(Debug)]
pub struct SpelledTerminal {
    pub terminal: TerminalId,
    pub bytes: Range<u32>,
    /// The steps of the derivation that spell it.
    pub steps: Range<usize>,
}

/// How a run departs from the usual odds, after others have failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Usual,
    /// As small a tree as can be.
    Small,
    /// Longer tokens, and any character.
    Varied,
}

/// Whether a typed run does without the operations that can fail, as far as the constraints let it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Caution {
    #[default]
    TakesRisks,
    AvoidsRisks,
}

/// What a subtree must meet, and what would make it read well.
#[derive(Clone, Copy)]
struct Demand {
    need: Need,
    surroundings: Surroundings,
    /// For a loop that has begun, how many more repetitions it would like.
    liked_repetitions: Option<u32>,
}

#[derive(Clone, Copy)]
enum SamplerTask {
    Derive(Symbol, Demand),
    /// The spelling that began at this step is complete.
    WriteToken {
        terminal: TerminalId,
        first_step: usize,
    },
    /// The lexeme that began at this step, and after so many regexes, is complete.
    WriteLexeme {
        id: NonterminalId,
        first_step: usize,
        first_spelled: usize,
    },
    /// The regex that began at this step, and at this byte of its lexeme, is complete.
    EndInnerRegex {
        terminal: TerminalId,
        first_step: usize,
        first_byte: u32,
    },
    /// The brackets that opened at this leaf are closed.
    CloseBrackets {
        first_leaf: u32,
    },
    /// The text from this byte on is complete, and must not be one of `barred`'s.
    CheckException {
        barred: NonterminalId,
        first_byte: usize,
    },
}

/// An entry of the stack. Popped entries stay where they are, and each links to the one below it,
/// so the index of the top is all that it takes to return to an earlier state.
#[derive(Clone, Copy)]
struct StackEntry {
    task: SamplerTask,
    below: Option<u32>,
    /// What is set aside for this task and all below it.
    reserved: Reserved,
}

#[derive(Clone, Copy, Default)]
struct Reserved {
    repetitions: u32,
    size: u32,
}

/// The part of a run's state that going back restores by a copy.
#[derive(Clone, Copy, Default)]
struct Progress {
    top: Option<u32>,
    met: Goals,
    repetitions: u32,
    /// The part of its target size that an earlier symbol had no use for.
    unused_size: u32,
    leaves: u32,
    /// The brackets that were closed last, with all between them.
    last_brackets: Leaves,
    needless_brackets: u32,
    weightless_choices: u32,
    /// How often a stated weight has made the text grow by recursion.
    weighted_recursions: u32,
}

/// A stretch of leaves, without the one at `end`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Leaves {
    start: u32,
    end: u32,
}

/// A token that is being spelled.
#[derive(Default)]
struct OpenToken {
    text: String,
    /// Whether it has matched the end of the text.
    is_at_end: bool,
}

/// A production that the tables allow.
struct WeightedProduction {
    id: ProductionId,
    /// The size of its smallest tree.
    size: u32,
    weight: u64,
}

/// Why a task could not be done.
enum Halt {
    Clash(Clash),
    Stop(Stop),
}

impl From<Clash> for Halt {
    fn from(clash: Clash) -> Self {
        Self::Clash(clash)
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

pub struct Sampler<'a> {
    space: &'a SearchSpace,
    plan: &'a Plan,
    draw: Draw<'a>,
    strategy: Strategy,
    caution: Caution,
    overrides: &'a Overrides,
    budget: &'a Budget,
    writer: TextWriter<'a>,
    sample: Sample,
    stack: Vec<StackEntry>,
    now: Progress,
    /// The tasks that were done since the run started, or started over.
    tasks_done: usize,
    open_token: Option<OpenToken>,
    backtracking: Backtracking,
    // These three only keep their memory from one use to the next.
    token_buffer: String,
    options: Vec<WeightedProduction>,
    allotments: Vec<Allotment>,
}

impl<'a> Sampler<'a> {
    pub fn new(
        space: &'a SearchSpace,
        draw: Draw<'a>,
        strategy: Strategy,
        dfa: &'a mut Dfa,
        budget: &'a Budget,
    ) -> Self {
        let plan = space.plan();
        Self {
            space,
            plan,
            draw,
            strategy,
            caution: Caution::default(),
            overrides: const { &Overrides::new() },
            budget,
            writer: TextWriter::new(&plan.lexicon, plan.recognizer.lexer.as_ref(), dfa),
            sample: Sample {
                steps: Vec::with_capacity(USUAL_STEPS),
                needs: Vec::with_capacity(USUAL_STEPS),
                spelled: Vec::with_capacity(USUAL_TOKENS),
                ..Sample::default()
            },
            stack: Vec::with_capacity(USUAL_STEPS),
            now: Progress::default(),
            tasks_done: 0,
            open_token: None,
            backtracking: Backtracking::default(),
            token_buffer: String::new(),
            options: Vec::new(),
            allotments: Vec::new(),
        }
    }

    /// Overrides take no random number, so the same dice give the same run but for those values.
    pub fn steered(self, caution: Caution, overrides: &'a Overrides) -> Self {
        Self {
            caution,
            overrides,
            ..self
        }
    }

    /// The sample, or the clash that the run gave up at. Adds the steps that it takes to `work`.
    pub fn run(mut self, work: &mut usize) -> Result<Result<Sample, Clash>, Stop> {
        self.push_start();
        while let Some(top) = self.now.top {
            if self.draw.is_spent() {
                return Ok(Err(Clash::DeadEnd));
            }
            let StackEntry { task, below, .. } = self.stack[top as usize];
            self.save_checkpoint_before(task);
            self.now.top = below;
            self.tasks_done += 1;
            *work += 1;
            self.budget.check(Limit::OutputSteps, self.tasks_done)?;
            match self.perform(task) {
                Ok(()) => self.note_progress(),
                Err(Halt::Stop(stop)) => return Err(stop),
                Err(Halt::Clash(clash)) => {
                    if let Err(clash) = self.recover_from(clash) {
                        return Ok(Err(clash));
                    }
                }
            }
        }
        Ok(Ok(Sample {
            text: self.writer.text,
            tokens: self.writer.tokens,
            needless_brackets: self.now.needless_brackets,
            weightless_choices: self.now.weightless_choices,
            ..self.sample
        }))
    }

    /// Draws the number of tokens and the target size of the whole text.
    fn push_start(&mut self) {
        let space = self.space;
        let chosen = self.draw.any_of(space.token_counts.len());
        let need = Need {
            levels: space.max_depth + 1,
            goals: space.goals(),
            tokens: space.token_counts.get(chosen).copied(),
            repetitions: 0,
        };
        let least_size = need.cost(&space.tables, self.plan.root()).size;
        let extra_size = self.draw_extra_size();
        let surroundings = Surroundings {
            target_size: match need.tokens {
                Some(tokens) => tokens.saturating_mul(LEAF),
                None => least_size.saturating_add(extra_size),
            },
            is_enclosed: true,
            is_last: true,
            ..Surroundings::default()
        };
        let demand = Demand {
            need,
            surroundings,
            liked_repetitions: None,
        };
        let start = Symbol::Nonterminal(NonterminalId::default());
        self.push(SamplerTask::Derive(start, demand));
    }

    /// How much larger than the smallest the text should be.
    fn draw_extra_size(&mut self) -> u32 {
        let is_long = self.draw.one_in(LONG_TEXT_ONE_IN);
        if self.strategy == Strategy::Small {
            return 0;
        }
        let spread = u64::from(self.plan.style.spread) * if is_long { 2 } else { 1 };
        let leaves = spread / LEAST_SPREAD_DIVISOR + self.draw.random_below(spread);
        leaves as u32 * LEAF
    }

    /// What is set aside for the tasks that wait.
    fn reserved(&self) -> Reserved {
        match self.now.top {
            Some(top) => self.stack[top as usize].reserved,
            None => Reserved::default(),
        }
    }

    fn push(&mut self, task: SamplerTask) {
        let mut reserved = self.reserved();
        if let SamplerTask::Derive(_, demand) = task {
            reserved.repetitions += demand.need.repetitions;
            reserved.size = reserved
                .size
                .saturating_add(demand.surroundings.target_size);
        }
        self.stack.push(StackEntry {
            task,
            below: self.now.top,
            reserved,
        });
        self.now.top = Some(self.stack.len() as u32 - 1);
    }

    fn record(&mut self, step: Step, need: Need) {
        self.sample.steps.push(step);
        self.sample.needs.push(need);
    }

    fn perform(&mut self, task: SamplerTask) -> Result<(), Halt> {
        match task {
            SamplerTask::Derive(symbol, demand) => self.derive(symbol, demand),
            SamplerTask::WriteToken {
                terminal,
                first_step,
            } => self.write_token(terminal, first_step),
            SamplerTask::WriteLexeme {
                id,
                first_step,
                first_spelled,
            } => self.write_lexeme(id, first_step, first_spelled),
            SamplerTask::EndInnerRegex {
                terminal,
                first_step,
                first_byte,
            } => {
                self.end_inner_regex(terminal, first_step, first_byte);
                Ok(())
            }
            SamplerTask::CloseBrackets { first_leaf } => {
                self.close_brackets(first_leaf);
                Ok(())
            }
            SamplerTask::CheckException { barred, first_byte } => {
                let text = &self.text_in_hand()[first_byte..];
                if self.plan.recognizer.is_barred(barred, text, self.budget)? {
                    return Err(Clash::Excepted.into());
                }
                Ok(())
            }
        }
    }

    fn derive(&mut self, symbol: Symbol, mut demand: Demand) -> Result<(), Halt> {
        // Now that its turn has come, the subtree may use all that is not spent or set aside.
        let taken = self.now.repetitions + self.reserved().repetitions;
        demand.need.repetitions = self.space.repetitions.saturating_sub(taken);
        let spelling = match symbol {
            Symbol::Nonterminal(id) if self.open_token.is_none() && self.plan.is_lexeme(id) => {
                self.begin_lexeme(id);
                demand.need.tokens = demand.need.tokens.map(|_| 0);
                id
            }
            Symbol::Nonterminal(id) => return self.expand(id, demand),
            Symbol::Terminal(terminal) => {
                let Some(spelling) = self.plan.cfg().spellings[terminal.index()] else {
                    return self.write_terminal(terminal, demand.need);
                };
                self.begin_token(terminal);
                spelling
            }
        };
        let demand = Demand {
            need: demand.need,
            surroundings: Surroundings {
                target_size: TOKEN_TARGET_SIZE,
                ..Surroundings::default()
            },
            liked_repetitions: None,
        };
        self.expand(spelling, demand)
    }

    /// Counts the brackets as needless if they are like those of `(x)`, `((x + y))` or a whole text
    /// `(x + y)`.
    fn close_brackets(&mut self, first_leaf: u32) {
        let inside = Leaves {
            start: first_leaf + 1,
            end: self.now.leaves - 1,
        };
        let hold_one_leaf = inside.end <= inside.start + 1;
        let hold_brackets = inside == self.now.last_brackets;
        // One leaf may still come, which is `EOF`.
        let hold_all = first_leaf == 0 && self.reserved().size <= LEAF;
        if hold_one_leaf || hold_brackets || hold_all {
            self.now.needless_brackets += 1;
        }
        self.now.last_brackets = Leaves {
            start: first_leaf,
            end: self.now.leaves,
        };
    }
}
