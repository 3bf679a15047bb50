//! Counted repetition, written so that each number of rounds has just one tree.
//!
//! `1*3x` is `x [x [x]]`. As `x [x] [x]` it would have two trees for `xx`, and a grammar would be
//! called ambiguous that is not.

use crate::grammar::{Alternative, CharSet, Expr, ExprKind, Repeat};
use crate::source::{Limit, Span, Stop};

/// So many optional rounds are nested one by one, which makes few rounds likelier than many. Those
/// beyond are counted in binary, so that `*998x` stays small.
const NESTED_ROUNDS: u64 = 8;

/// The expressions that are put around each copy of an item.
const SYMBOLS_AROUND_COPY: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub least: u64,
    pub most: Option<u64>,
}

impl Count {
    pub const OPTIONAL: Self = Self {
        least: 0,
        most: Some(1),
    };
    pub const ANY: Self = Self {
        least: 0,
        most: None,
    };
}

/// Writes out the counts of one file. Counts within counts multiply, so it tallies what it copies.
#[derive(Default)]
pub struct Repeater {
    copied_symbols: usize,
    /// The place of the count that is being written out.
    span: Span,
}

impl Repeater {
    pub fn repeated(&mut self, item: Expr, count: Count, span: Span) -> Result<Expr, Stop> {
        self.span = span;
        Ok(match (count.least, count.most) {
            (0, None) => item.repeated(Repeat::Star, span),
            (0, Some(1)) => item.repeated(Repeat::Optional, span),
            (1, None) => item.repeated(Repeat::Plus, span),
            (least, None) => {
                let first = self.times(&item, least - 1)?;
                self.sequence([first, item.repeated(Repeat::Plus, span)])
            }
            (least, Some(most)) => {
                let required = self.times(&item, least)?;
                let optional = self.up_to(&item, most - least)?;
                self.sequence([required, optional])
            }
        })
    }

    /// The list of HTTP, `item *( OWS "," OWS item )`, for a count that allows an item.
    pub fn listed(&mut self, item: Expr, count: Count, span: Span) -> Result<Expr, Stop> {
        self.span = span;
        let blank = ExprKind::Set(CharSet::new([('\t', '\t'), (' ', ' ')]));
        let blanks = Expr::new(blank, span).repeated(Repeat::Star, span);
        let again = self.times(&item, 1)?;
        let round = self.sequence([blanks.clone(), Expr::literal(",", span), blanks, again]);
        let later = Count {
            least: count.least.saturating_sub(1),
            most: count.most.map(|most| most.saturating_sub(1)),
        };
        let rounds = self.repeated(round, later, span)?;
        let list = self.sequence([item, rounds]);
        if count.least == 0 {
            return Ok(list.repeated(Repeat::Optional, span));
        }
        Ok(list)
    }

    fn sequence(&self, items: impl IntoIterator<Item = Expr>) -> Expr {
        let filled = items.into_iter().filter(|item| !item.is_empty());
        Expr::sequence(filled.collect(), self.span)
    }

    fn times(&mut self, item: &Expr, count: u64) -> Result<Expr, Stop> {
        if count == 0 {
            return Ok(self.sequence([]));
        }
        self.copied_symbols += SYMBOLS_AROUND_COPY;
        item.walk(&mut |_| self.copied_symbols += 1);
        Limit::GrammarSymbols.check(self.copied_symbols)?;
        if count == 1 {
            return Ok(item.clone());
        }
        let kind = ExprKind::Times(Box::new(item.clone()), count);
        Ok(Expr::new(kind, self.span))
    }

    /// From no round to `most` rounds.
    fn up_to(&mut self, item: &Expr, most: u64) -> Result<Expr, Stop> {
        let nested = most.min(NESTED_ROUNDS);
        let mut rounds = self.in_binary_up_to(item, most - nested)?;
        for _ in 0..nested {
            let round = self.times(item, 1)?;
            let one_more = self.sequence([round, rounds]);
            rounds = one_more.repeated(Repeat::Optional, self.span);
        }
        Ok(rounds)
    }

    /// Up to 11 rounds are fewer than 8, which is `[x] [2x] [4x]`, or else `8x` and up to 3 more.
    fn in_binary_up_to(&mut self, item: &Expr, most: u64) -> Result<Expr, Stop> {
        let Some(top_bit) = most.checked_ilog2() else {
            return Ok(self.sequence([]));
        };
        let mut fewer = Vec::new();
        for bit in 0..top_bit {
            let power = self.times(item, 1 << bit)?;
            fewer.push(power.repeated(Repeat::Optional, self.span));
        }
        let top = 1 << top_bit;
        let more = vec![
            self.times(item, top)?,
            self.in_binary_up_to(item, most - top)?,
        ];
        let choice = [fewer, more].map(|items| Alternative::new(items, self.span));
        Ok(Expr::group(choice.into(), self.span))
    }
}
