//! What each rule becomes in the abstract tree. Nothing here sees a text, so the grammar alone decides.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::content::Content;
use crate::grammar::{
    Alternative, Expr, ExprKind, Grammar, Relation, Repeat, Rule, RuleId, RuleKind,
};

/// How many optional items and spaces may stand between neighbours. The bound keeps the search linear.
const MOST_BETWEEN: usize = 4;

/// What a rule becomes in the abstract tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Treatment {
    /// A child with no children, whose label is its text.
    Leaf,
    /// A part of its parent's label.
    Piece,
    /// A child made of its own pieces and children.
    Node,
    Hidden,
}

#[derive(Clone, Debug)]
pub struct Treatments {
    pub of_rule: Vec<Treatment>,
    /// The rules whose text can start or end with spacing.
    pub padded: FixedBitSet,
    /// The rules with spacing that a tree may not show: it is optional, or a part of a regex.
    pub loose: FixedBitSet,
}

impl Treatments {
    pub fn new(grammar: &Grammar, overrides: &[(RuleId, Treatment)]) -> Self {
        let references = grammar.references();
        let survey = Survey {
            grammar,
            spacing: spacing_rules(grammar, &references),
        };
        let mut settled = by_texts(grammar, &references);
        for rule in survey.spacing.ones() {
            settled[rule] = Some(Treatment::Hidden);
        }
        for (rule, treatment) in overrides {
            settled[rule.index()] = Some(*treatment);
        }
        let operators = Operators::find(&survey, &settled, references.cyclic());
        let treatment = |(at, settled): (usize, &Option<Treatment>)| match settled {
            Some(treatment) => *treatment,
            None if operators[at] => Treatment::Piece,
            None => Treatment::Leaf,
        };
        let mut padded = survey.rules_with_edge(Side::Start, |leaf| is_padded(leaf, Side::Start));
        padded.union_with(&survey.rules_with_edge(Side::End, |leaf| is_padded(leaf, Side::End)));
        Self {
            of_rule: settled.iter().enumerate().map(treatment).collect(),
            padded,
            loose: rules_where(grammar, |rule| survey.is_loose(rule)),
        }
    }
}

fn rules_where(grammar: &Grammar, holds: impl Fn(&Rule) -> bool) -> FixedBitSet {
    let mut rules = FixedBitSet::with_capacity(grammar.rules().len());
    for (id, rule) in grammar.rules() {
        rules.set(id.index(), holds(rule));
    }
    rules
}

/// The rules that have nothing but spaces in any text.
fn spacing_rules(grammar: &Grammar, references: &Relation) -> FixedBitSet {
    let mut visible = rules_where(grammar, |rule| {
        let mut items = rule.alternatives.iter().flat_map(|own| &own.items);
        rule.kind == RuleKind::Declared || items.any(|item| Content::of(item) != Content::Spacing)
    });
    // A token also has the texts of the lexer rules that give it their type.
    for (id, rule) in grammar.rules() {
        for token in rule.alternatives.iter().filter_map(|own| own.yields(id)) {
            if token != id {
                visible.insert(token.index());
            }
        }
    }
    let users = Relation::new(
        references.size(),
        references.edges().map(|(from, to)| (to, from)),
    );
    let mut spacing = users.reachable(visible.ones());
    spacing.toggle_range(..);
    spacing
}

/// The treatment that each rule's texts call for; `None` for a choice of words, where its uses decide.
fn by_texts(grammar: &Grammar, references: &Relation) -> Vec<Option<Treatment>> {
    let is_syntax = |item: &Expr| {
        item.as_rule()
            .is_some_and(|rule| grammar.rule(rule).is_syntax())
    };
    let is_phrase = |own: &Alternative| own.items.len() > 1 && own.items.iter().any(is_syntax);
    let mut texts: Vec<Texts> = vec![None; references.size()];
    for at in references.components().into_iter().flatten() {
        let rule = grammar.rule(RuleId::at(at));
        if !rule.is_syntax() || !rule.alternatives.iter().any(is_phrase) {
            texts[at] = texts_of_choice(&rule.alternatives, &texts);
        }
    }
    let treatment = |(id, rule): (RuleId, &Rule)| {
        // A token that is only declared gets its texts from other rules.
        let (Some(texts), false) = (&texts[id.index()], rule.kind == RuleKind::Declared) else {
            return Some(Treatment::Node);
        };
        if texts.iter().all(|text| is_sign(text)) || (texts.len() == 1 && !rule.is_syntax()) {
            Some(Treatment::Piece)
        } else if texts.iter().all(|text| is_sign(text) || is_word(text)) {
            None
        } else {
            Some(Treatment::Node)
        }
    };
    grammar.rules().map(treatment).collect()
}

fn is_word(text: &str) -> bool {
    text.chars().nth(1).is_some() && !text.contains(char::is_numeric)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Start,
    End,
}

fn is_padded(leaf: &Expr, side: Side) -> bool {
    match (&leaf.kind, side) {
        (ExprKind::Literal(text), Side::Start) => text.starts_with(char::is_whitespace),
        (ExprKind::Literal(text), Side::End) => text.ends_with(char::is_whitespace),
        (ExprKind::Set(set), _) => Content::of_set(set) == Content::Spacing,
        _ => false,
    }
}

fn can_start_a_number(leaf: &Expr) -> bool {
    match &leaf.kind {
        ExprKind::Literal(text) => text.starts_with(char::is_numeric),
        ExprKind::Set(set) => ('0'..='9').any(|digit| set.contains(digit)),
        _ => false,
    }
}

/// Tells what stands at the edges of rules and sequences.
struct Survey<'g> {
    grammar: &'g Grammar,
    spacing: FixedBitSet,
}

impl<'g> Survey<'g> {
    fn is_spacing(&self, expr: &Expr) -> bool {
        let mut all = Content::of(expr) == Content::Spacing;
        expr.walk(&mut |part| all &= part.as_rule().is_none_or(|rule| self.spacing[rule.index()]));
        all
    }

    fn is_loose(&self, rule: &'g Rule) -> bool {
        let has_padding = |expr: &'g Expr, side: Side| {
            let leaves = self.edge(std::slice::from_ref(expr), side);
            leaves.into_iter().any(|leaf| is_padded(leaf, side))
        };
        let mut is_loose = false;
        rule.walk(|expr| {
            is_loose |= match &expr.kind {
                ExprKind::Repeat(item, ..) => self.is_spacing(item),
                ExprKind::Pattern(_) => {
                    has_padding(expr, Side::Start) || has_padding(expr, Side::End)
                }
                _ => false,
            }
        });
        is_loose
    }

    fn edge(&self, items: &'g [Expr], side: Side) -> Vec<&'g Expr> {
        let mut leaves = Vec::new();
        self.add_edge(items, side, &mut leaves);
        leaves
    }

    /// Adds the rules, literals and sets that can stand at one side of `items`, and says whether that
    /// is all spacing or optional, so that what lies beyond can stand there too.
    fn add_edge(&self, items: &'g [Expr], side: Side, leaves: &mut Vec<&'g Expr>) -> bool {
        for distance in 0..items.len() {
            let item = match side {
                Side::Start => &items[distance],
                Side::End => &items[items.len() - 1 - distance],
            };
            let is_open = self.add_leaves(item, side, leaves);
            if !is_open || distance == MOST_BETWEEN {
                return false;
            }
        }
        true
    }

    fn add_leaves(&self, expr: &'g Expr, side: Side, leaves: &mut Vec<&'g Expr>) -> bool {
        match &expr.kind {
            ExprKind::Group(group) => {
                let mut is_open = false;
                for alternative in group {
                    is_open |= self.add_edge(&alternative.items, side, leaves);
                }
                is_open
            }
            ExprKind::Repeat(item, repeat, _) => {
                let is_open = self.add_leaves(item, side, leaves);
                is_open || *repeat != Repeat::Plus
            }
            ExprKind::Times(item, _) | ExprKind::Except(item, _) => {
                self.add_leaves(item, side, leaves)
            }
            ExprKind::Pattern(pattern) => self.add_leaves(pattern.shape(), side, leaves),
            _ => {
                leaves.push(expr);
                self.is_spacing(expr)
            }
        }
    }

    /// The rules that can have, at one side of their text, a terminal for which `holds` is true.
    fn rules_with_edge(&self, side: Side, holds: impl Fn(&Expr) -> bool) -> FixedBitSet {
        let mut direct = Vec::new();
        let mut users = Vec::new();
        for (id, rule) in self.grammar.rules() {
            let alternatives = rule.alternatives.iter();
            for leaf in alternatives.flat_map(|own| self.edge(&own.items, side)) {
                match leaf.as_rule() {
                    Some(inner) => users.push((inner.index(), id.index())),
                    None if holds(leaf) => direct.push(id.index()),
                    None => {}
                }
            }
        }
        Relation::new(self.grammar.rules().len(), users).reachable(direct)
    }
}

/// The operands that can stand next to an expression, within its rule.
#[derive(Default)]
struct Neighbours {
    before: BTreeSet<RuleId>,
    after: BTreeSet<RuleId>,
    /// Whether it is the first of just two items.
    leads_a_pair: bool,
}

/// The search for the choices of words that some rule uses as an operator.
///
/// `and` in `e op e` is one, and so is `left` in `turn NUMBER`. `true` in `ID '=' bool` is not, nor is a
/// noun by its verb.
struct Operators<'a> {
    survey: &'a Survey<'a>,
    settled: &'a [Option<Treatment>],
    recursive: FixedBitSet,
    numeric: FixedBitSet,
    found: FixedBitSet,
}

impl<'a> Operators<'a> {
    fn find(
        survey: &'a Survey<'a>,
        settled: &'a [Option<Treatment>],
        recursive: FixedBitSet,
    ) -> FixedBitSet {
        let mut search = Self {
            survey,
            settled,
            recursive,
            numeric: survey.rules_with_edge(Side::Start, can_start_a_number),
            found: FixedBitSet::with_capacity(settled.len()),
        };
        for (_, rule) in survey.grammar.rules().filter(|(_, rule)| rule.is_syntax()) {
            for alternative in &rule.alternatives {
                search.sequence(&alternative.items, &Neighbours::default());
            }
        }
        search.found
    }

    fn has_words(&self, expr: &Expr) -> bool {
        let is_words = |rule: RuleId| self.settled[rule.index()].is_none();
        let mut has_words = false;
        expr.walk(&mut |part| has_words |= part.as_rule().is_some_and(is_words));
        has_words
    }

    /// The operands at one side of `items`, with those `beyond` if nothing need stand between.
    fn operands(
        &self,
        items: &'a [Expr],
        side: Side,
        beyond: &BTreeSet<RuleId>,
    ) -> BTreeSet<RuleId> {
        let mut leaves = Vec::new();
        let is_open = self.survey.add_edge(items, side, &mut leaves);
        let mut operands: BTreeSet<_> = leaves.into_iter().filter_map(Expr::as_rule).collect();
        operands.retain(|rule| {
            matches!(
                self.settled[rule.index()],
                Some(Treatment::Node | Treatment::Leaf)
            )
        });
        if is_open {
            operands.extend(beyond);
        }
        operands
    }

    fn sequence(&mut self, items: &'a [Expr], outer: &Neighbours) {
        let shown: Vec<usize> = (0..items.len())
            .filter(|at| !self.survey.is_spacing(&items[*at]))
            .collect();
        for &at in &shown {
            if !self.has_words(&items[at]) {
                continue;
            }
            let neighbours = Neighbours {
                before: self.operands(&items[..at], Side::End, &outer.before),
                after: self.operands(&items[at + 1..], Side::Start, &outer.after),
                leads_a_pair: match shown[..] {
                    [_] => outer.leads_a_pair,
                    [first, _] => at == first,
                    _ => false,
                },
            };
            self.item(&items[at], &neighbours);
        }
    }

    fn item(&mut self, expr: &'a Expr, neighbours: &Neighbours) {
        match &expr.kind {
            ExprKind::Rule(rule) => {
                let is_operated_on = |right: &RuleId| {
                    neighbours.before.contains(right)
                        || self.recursive[right.index()]
                        || (neighbours.leads_a_pair && self.numeric[right.index()])
                };
                if neighbours.after.iter().any(is_operated_on) {
                    self.found.insert(rule.index());
                }
            }
            ExprKind::Group(group) => {
                for alternative in group {
                    self.sequence(&alternative.items, neighbours);
                }
            }
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) | ExprKind::Except(item, _) => {
                self.item(item, neighbours);
            }
            _ => {}
        }
    }
}

/// The texts of something, in small letters, if they are few.
type Texts = Option<BTreeSet<String>>;

fn is_sign(text: &str) -> bool {
    text.len() <= 8 && !text.contains(char::is_alphanumeric)
}

fn texts_of_choice(choice: &[Alternative], rules: &[Texts]) -> Texts {
    const MOST: usize = 32;
    let mut all = BTreeSet::new();
    for alternative in choice {
        let mut texts = BTreeSet::from([String::new()]);
        for item in &alternative.items {
            let ends = texts_of(item, rules)?;
            texts = texts
                .iter()
                .flat_map(|text| ends.iter().map(move |end| format!("{text}{end}")))
                .collect();
            (texts.len() <= MOST && texts.iter().all(|text| text.len() <= MOST * 2))
                .then_some(())?;
        }
        all.append(&mut texts);
    }
    (all.len() <= MOST).then_some(all)
}

fn texts_of(expr: &Expr, rules: &[Texts]) -> Texts {
    match &expr.kind {
        ExprKind::Literal(text) => Some(BTreeSet::from([text.to_lowercase()])),
        ExprKind::Set(set) => set
            .chars()
            .nth(16)
            .is_none()
            .then(|| set.chars().map(|c| c.to_lowercase().collect()).collect()),
        ExprKind::Pattern(pattern) => texts_of(pattern.shape(), rules),
        ExprKind::Rule(rule) => rules[rule.index()].clone(),
        ExprKind::Group(group) => texts_of_choice(group, rules),
        ExprKind::Repeat(item, Repeat::Optional, _) => Some(
            texts_of(item, rules)?
                .into_iter()
                .chain([String::new()])
                .collect(),
        ),
        _ => None,
    }
}
