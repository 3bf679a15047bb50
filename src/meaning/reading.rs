//! From an abstract tree to terms.
//!
//! Mostly a node is a term, and its shape says which. But grammars cut one language in many ways,
//! and all these must mean the same as `(a - b) - c` or `f(a, b)`:
//!
//! - A node whose shape is no expression, such as the `□,□` of a rule for arguments, is spliced
//!   into its parent's shape.
//! - A loop gives one flat node `□-□-□`, which is grouped by the language's precedence.
//! - A grammar without left recursion gives `□ □` with the tail `-□`, which is spliced too.

use std::sync::Arc;

use super::Fault;
use super::formulas::Formulas;
use super::language::{Action, Authority, Fixity, Form, Grouping, Language, Shape};
use super::terms::{Link, Term, TermId, TermKind, Terms};
use crate::source::Limit;
use crate::source::words::clipped;
use crate::tree::{AbstractTree, HOLE, Piece, Shape as _};

/// A message shows this much of a text or a shape, which keeps it to about one line.
pub const MOST_SHOWN: usize = 40;

#[derive(Clone, Copy)]
enum Item<'a> {
    Word(&'a str),
    Child(usize),
}

/// What a node is if it stands where an expression must.
enum Sense {
    Leaf,
    Form(Form),
    /// The operators of a flat row, whose operands are all its children.
    Row(Vec<Action>),
    Faulty(Fault),
    /// It is no expression, so it may be a part of one.
    Parts,
}

struct Reader<'a> {
    language: &'static dyn Language,
    formulas: &'a Formulas,
    tree: &'a AbstractTree,
    /// For each node its items, with the parts spliced in.
    items: Vec<Vec<Item<'a>>>,
    senses: Vec<Sense>,
    /// The items of all nodes so far. Splicing copies them, which could take quadratic time.
    work: usize,
}

pub fn read(
    language: &'static dyn Language,
    formulas: &Formulas,
    tree: &AbstractTree,
    text: Arc<str>,
) -> Result<Terms, Fault> {
    let mut reader = Reader {
        language,
        formulas,
        tree,
        items: vec![Vec::new(); tree.size()],
        senses: (0..tree.size()).map(|_| Sense::Leaf).collect(),
        work: 0,
    };
    // Backwards, so that children come before their parents.
    for node in (0..tree.size()).rev() {
        reader.survey(node)?;
    }
    let terms = reader.terms(text)?;
    if language.authority() == Authority::Language && formulas.is_empty() {
        check_grouping(language, &terms)?;
    }
    Ok(terms)
}

impl<'a> Reader<'a> {
    fn leaf_text(&self, node: usize) -> Option<&'a str> {
        match &self.tree.nodes[node].pieces[..] {
            [Piece::Text(text)] => Some(text),
            _ => None,
        }
    }

    /// Finds the items and the sense of `node`.
    fn survey(&mut self, node: usize) -> Result<(), Fault> {
        if self.leaf_text(node).is_some() {
            return Ok(());
        }
        let own = self.own_items(node);
        let has_clauses = self.language.has_clauses(&self.shape(&own));
        let mut items = self.spliced(&own, |_, child| match self.senses[child] {
            Sense::Leaf => false,
            Sense::Parts => true,
            _ => has_clauses,
        });
        let mut sense = self.sense(&items);
        if let Sense::Parts = sense {
            items = self.spliced(&items, |before, child| self.is_tail(before, child));
            sense = self.sense(&items);
        }
        if let (0, Sense::Parts) = (node, &sense) {
            let program = self.language.program(&self.shape(&items));
            sense = program.map_or(Sense::Parts, Sense::Form);
        }
        self.work += items.len();
        // If the node is sound as it stands, a child that is no expression is to blame.
        if let (Sense::Parts, Sense::Form(form)) = (&sense, self.sense_if_changed(&own, &items)) {
            sense = Sense::Form(form);
            items = own;
        }
        Limit::EvaluationSteps.check(self.work)?;
        self.items[node] = items;
        self.senses[node] = sense;
        Ok(())
    }

    fn own_items(&self, node: usize) -> Vec<Item<'a>> {
        let mut children = self.tree.children(node);
        let mut items = Vec::new();
        for piece in &self.tree.nodes[node].pieces {
            match piece {
                Piece::Text(text) => items.extend(text.split_whitespace().map(Item::Word)),
                Piece::Hole => items.extend(children.next().map(Item::Child)),
            }
        }
        items
    }

    /// `items`, with their own items in place of the children that `is_spliced` picks. That is
    /// given the item before the child too.
    fn spliced(
        &self,
        items: &[Item<'a>],
        is_spliced: impl Fn(Option<Item<'a>>, usize) -> bool,
    ) -> Vec<Item<'a>> {
        let mut all: Vec<Item<'a>> = Vec::with_capacity(items.len());
        for &item in items {
            match item {
                Item::Child(child) if is_spliced(all.last().copied(), child) => {
                    all.extend(&self.items[child]);
                }
                _ => all.push(item),
            }
        }
        all
    }

    /// Whether `child` is like the `-□` of `□ -□`, whose sign stands between two operands.
    fn is_tail(&self, before: Option<Item<'a>>, child: usize) -> bool {
        match (before, self.items[child].first()) {
            (Some(Item::Child(_)), Some(Item::Word(sign))) => self.infix(sign).is_some(),
            _ => false,
        }
    }

    fn shape(&self, items: &[Item<'a>]) -> Shape<'a> {
        let word = |item: &Item<'a>| match *item {
            Item::Word(word) => word,
            Item::Child(_) => HOLE,
        };
        let text = |item: &Item<'a>| match *item {
            Item::Word(word) => Some(word),
            Item::Child(child) => self.leaf_text(child),
        };
        Shape {
            words: items.iter().map(word).collect(),
            texts: items.iter().map(text).collect(),
        }
    }

    fn form(&self, shape: &Shape<'_>) -> Result<Option<Form>, Fault> {
        let own = self.language.form(shape);
        match self
            .formulas
            .form(shape, own.as_ref().ok().and_then(Option::as_ref))
        {
            Some(form) => Ok(Some(form)),
            None => own,
        }
    }

    fn sense(&self, items: &[Item<'a>]) -> Sense {
        let is_child = |at: &usize| matches!(items.get(*at), Some(Item::Child(_)));
        match self.form(&self.shape(items)) {
            Ok(Some(form)) if form.operands.iter().all(is_child) => Sense::Form(form),
            Ok(_) => self.row(items).map_or(Sense::Parts, Sense::Row),
            Err(fault) => Sense::Faulty(fault),
        }
    }

    /// The sense of `own`, unless splicing has not changed them.
    fn sense_if_changed(&self, own: &[Item<'a>], spliced: &[Item<'a>]) -> Sense {
        if own.len() == spliced.len() {
            return Sense::Parts;
        }
        self.sense(own)
    }

    /// The operators of `items`, if those are operands with an infix operator between each two.
    fn row(&self, items: &[Item<'a>]) -> Option<Vec<Action>> {
        let [Item::Child(_), rest @ ..] = items else {
            return None;
        };
        let operator = |pair: &[Item<'a>]| match pair {
            [Item::Word(sign), Item::Child(_)] => self.infix(sign),
            _ => None,
        };
        rest.chunks(2).map(operator).collect()
    }

    fn infix(&self, sign: &str) -> Option<Action> {
        let shape = Shape {
            words: vec![HOLE, sign, HOLE],
            texts: vec![None, Some(sign), None],
        };
        let action = self.form(&shape).ok()??.action;
        match action {
            Action::Operation(_, Fixity::Infix(_, Grouping::Neither)) => None,
            Action::Operation(_, Fixity::Infix(..)) => Some(action),
            _ => None,
        }
    }

    /// The nodes that are the operands of `node`.
    fn operands(&self, node: usize) -> Vec<usize> {
        let items = &self.items[node];
        let child = |item: &Item<'a>| match item {
            Item::Child(child) => Some(*child),
            Item::Word(_) => None,
        };
        match &self.senses[node] {
            Sense::Form(form) => {
                let positions = form.operands.iter();
                positions.filter_map(|at| child(&items[*at])).collect()
            }
            Sense::Row(_) => items.iter().filter_map(child).collect(),
            Sense::Leaf | Sense::Faulty(_) | Sense::Parts => Vec::new(),
        }
    }

    /// A term for the root, and for each operand of a node that has one.
    fn terms(&self, text: Arc<str>) -> Result<Terms, Fault> {
        let mut expressions = Vec::new();
        let mut pending = vec![0];
        while let Some(node) = pending.pop() {
            let operands = self.operands(node);
            pending.extend(&operands);
            expressions.push((node, operands));
        }
        // In reverse, that is from left to right, and each node after its operands.
        let mut terms = Terms::new(text);
        let mut of_node = vec![TermId::default(); self.tree.size()];
        for (node, operands) in expressions.into_iter().rev() {
            let operands = operands.into_iter().map(|own| of_node[own]).collect();
            let bytes = self.tree.nodes[node].bytes.clone();
            let added = self.add_term(&mut terms, node, operands);
            of_node[node] = added.map_err(|fault| fault.at(bytes))?;
        }
        Ok(terms)
    }

    fn add_term(
        &self,
        terms: &mut Terms,
        node: usize,
        operands: Vec<TermId>,
    ) -> Result<TermId, Fault> {
        let kind = match &self.senses[node] {
            Sense::Leaf => self.leaf(self.leaf_text(node).unwrap_or_default())?,
            Sense::Form(form) => TermKind::Action(form.action.clone()),
            Sense::Row(operators) => return Ok(add_row(terms, node, operators, &operands)),
            Sense::Faulty(fault) => return Err(fault.clone()),
            Sense::Parts => return Err(self.meaningless(node)),
        };
        Ok(terms.add(Term {
            kind,
            operands,
            bytes: self.tree.nodes[node].bytes.clone(),
            node: Some(node),
        }))
    }

    fn leaf(&self, text: &str) -> Result<TermKind, Fault> {
        match self.formulas.constant(text) {
            Some(value) => Ok(TermKind::Literal(value.clone())),
            None => Ok(TermKind::of_leaf(self.language.leaf(text)?, text)),
        }
    }

    fn meaningless(&self, node: usize) -> Fault {
        let shape = clipped(&self.tree.label(node), MOST_SHOWN);
        let name = self.language.name();
        Fault::unsupported(format!("the `{name}` meaning has no `{shape}`"))
    }
}

fn add_row(terms: &mut Terms, node: usize, operators: &[Action], operands: &[TermId]) -> TermId {
    let mut row = vec![Link::Operand(operands[0])];
    for (operator, operand) in operators.iter().zip(&operands[1..]) {
        row.push(Link::Operator(Term {
            kind: TermKind::Action(operator.clone()),
            operands: Vec::new(),
            bytes: 0..0,
            node: None,
        }));
        row.push(Link::Operand(*operand));
    }
    let whole = terms.add_row(row, Fixity::binding);
    terms.set_node(whole, node);
    whole
}

/// Refuses a tree that the real language would not build, as its value would be a wrong key.
fn check_grouping(language: &dyn Language, terms: &Terms) -> Result<(), Fault> {
    let Some((id, term)) = terms.iter().find(|(_, own)| is_misgrouped(terms, own)) else {
        return Ok(());
    };
    let text = clipped(terms.text_of(id), MOST_SHOWN);
    let name = language.name();
    let message = format!("this grammar does not group `{text}` as the `{name}` meaning does");
    Err(Fault::unsupported(message).at(term.bytes.clone()))
}

fn is_misgrouped(terms: &Terms, term: &Term) -> bool {
    let Some((first, last)) = term.operands.first().zip(term.operands.last()) else {
        return false;
    };
    let first = terms[*first].fixity();
    let last = terms[*last].fixity();
    // Whether an operand on the side `side` would need brackets under this operator.
    let is_looser = |operand: Fixity, side: Grouping| {
        let (level, grouping) = term.fixity().binding();
        match operand {
            Fixity::Infix(own, _) if own == level => ![side, Grouping::Either].contains(&grouping),
            Fixity::Infix(own, _) => own < level,
            // Python has `2 ** -1`, but no `2 == not 1`.
            Fixity::Prefix(own) if side == Grouping::Right => own.0 < level.0,
            Fixity::Prefix(own) => own < level,
            Fixity::Postfix | Fixity::Closed | Fixity::Unknown => false,
        }
    };
    let is_loose_link = |id: &TermId| is_looser(terms[*id].fixity(), Grouping::Left);
    match term.fixity() {
        Fixity::Infix(_, Grouping::Neither) => term.operands.iter().any(is_loose_link),
        Fixity::Infix(..) => is_looser(first, Grouping::Left) || is_looser(last, Grouping::Right),
        Fixity::Prefix(_) => is_looser(last, Grouping::Right),
        Fixity::Postfix => is_looser(first, Grouping::Left),
        Fixity::Closed | Fixity::Unknown => false,
    }
}
