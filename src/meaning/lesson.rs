//! A course made ready for one generator: its signatures with those of the formulas and the given
//! functions, and the sorts of any leaf.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::aim::Aim;
use super::course::{ANY_NAME, Course, DEFINITION, Risk, Signature};
use super::formulas::{Formula, children_of};
use super::language::Leaf;
use super::scope::Definition;
use super::terms::TermKind;
use super::typing::{Letter, Sort, State, Typing};
use super::words::is_in_word;
use super::{FaultKind, Meaning, Scope, Value};
use crate::tree::{AbstractTree, HOLE, Piece, Shape};

/// A formula is typed for each choice of its children's types, up to this many. That is all of them
/// for four children. Of more, the first ones are always taken to be `int`.
const MOST_TYPINGS: usize = 625;

#[derive(Debug)]
pub struct Lesson {
    pub meaning: Arc<Meaning>,
    pub typing: Typing,
    pub given: Scope,
    /// The types of the names that are neither given nor customary, where a pool has told them.
    assumed: FxHashMap<String, String>,
}

impl Lesson {
    /// The signatures that are type errors count only if such a fault is the aim.
    pub fn new(meaning: Arc<Meaning>, given: Scope, aim: &Aim) -> Self {
        let course = meaning.course();
        let mut signatures = meaning.formula_signatures();
        signatures.extend(course.signatures(&given));
        signatures.retain(|own| own.risk != Risk::IllTyped || aim.fault == Some(FaultKind::Type));
        if aim.is_tricky || aim.fault == Some(FaultKind::Run) {
            for signature in &mut signatures {
                signature.odds = signature.pitfall_odds.unwrap_or(signature.odds);
            }
        }
        let mut typing = Typing::new(&signatures);
        for (name, _) in course.types() {
            typing.add_type(name);
        }
        Self {
            meaning,
            typing,
            given,
            assumed: FxHashMap::default(),
        }
    }

    /// Gives a name a type, unless it has one.
    pub fn assume(&mut self, name: &str, type_name: &str) {
        if self.known_type(name).is_none() && self.typing.letter_of_word(name).is_none() {
            self.assumed.insert(name.to_owned(), type_name.to_owned());
        }
    }

    fn known_type(&self, name: &str) -> Option<String> {
        if let Some(value) = self.given.value(name) {
            return Some(self.meaning.language.type_of(value));
        }
        let mut customary = self.meaning.course().names().iter();
        let customary = customary.find(|(own, _)| *own == name);
        let known = customary.map(|(_, type_name)| (*type_name).to_owned());
        known.or_else(|| self.assumed.get(name).cloned())
    }

    /// The type of the variable `text`. `None` if it is a literal, a keyword or a function's name.
    pub fn type_of_variable(&self, text: &str) -> Option<String> {
        let is_function = !matches!(self.given.get(text), None | Some(Definition::Variable(_)));
        if is_function || !matches!(self.meaning.leaf(text), Some(TermKind::Name(_))) {
            return None;
        }
        let is_word = self.typing.letter_of_word(text).is_some();
        let first = self.meaning.types().next().filter(|_| !is_word);
        self.known_type(text).or(first.map(str::to_owned))
    }

    pub fn literal(&self, text: &str) -> Option<Value> {
        match self.meaning.leaf(text)? {
            TermKind::Literal(value) => Some(value),
            _ => None,
        }
    }

    /// All that a piece or a leaf with this text can be.
    pub fn sorts_of(&self, text: &str) -> Vec<Sort> {
        let mut letters = vec![self.typing.letter_of_word(text)];
        if let Some(value) = self.literal(text) {
            letters.push(
                self.typing
                    .letter_of_type(&self.meaning.language.type_of(&value)),
            );
        } else if let Some(type_name) = self.type_of_variable(text) {
            letters.push(self.typing.letter_of_type(&type_name));
            letters.push(self.typing.letter_of_type(ANY_NAME));
        }
        letters.into_iter().flatten().map(Sort::from).collect()
    }

    /// The same for a pool's value, which may be a whole expression.
    pub fn sorts_of_phrase(&self, text: &str) -> Vec<Sort> {
        let sorts = self.sorts_of(text);
        if !sorts.is_empty() {
            return sorts;
        }
        let tree = self.meaning.language.own_grammar().tree(text);
        let sorts = tree.map(|tree| sorts_of_tree(&self.typing, &tree, |own| self.sorts_of(own)));
        sorts.unwrap_or_default()
    }

    /// The texts that a token without a pool may be given, in an order that never changes.
    pub fn usual_texts(&self) -> Vec<String> {
        let course = self.meaning.course();
        let mut texts = course.literals().to_vec();
        texts.extend(self.meaning.formulas.constant_texts());
        texts.extend(course.names().iter().map(|(name, _)| *name));
        texts.extend(self.typing.words().sorted_unstable());
        texts.into_iter().map(str::to_owned).collect()
    }
}

/// The sorts that the root of `tree` can have, where `of_leaf` tells those of a leaf.
fn sorts_of_tree(
    typing: &Typing,
    tree: &AbstractTree,
    of_leaf: impl Fn(&str) -> Vec<Sort>,
) -> Vec<Sort> {
    let mut sorts: Vec<Vec<Sort>> = vec![Vec::new(); tree.size()];
    for node in (0..tree.size()).rev() {
        let mut children = tree.children(node);
        let mut items = Vec::new();
        for piece in &tree.nodes[node].pieces {
            match piece {
                Piece::Text(text) if tree.after(node) == node + 1 => items.push(of_leaf(text)),
                Piece::Text(text) => items.extend(text.split_whitespace().map(&of_leaf)),
                Piece::Hole => items.extend(children.next().map(|child| sorts[child].clone())),
            }
        }
        let mut states = vec![State::default()];
        for item in items {
            let pairs = states.into_iter().cartesian_product(item);
            let next = pairs.filter_map(|(state, sort)| typing.step(state, sort));
            states = next.map(|(state, _)| state).unique().collect();
        }
        let ends = states.into_iter().filter_map(|state| typing.finish(state));
        sorts[node] = ends.map(|(sort, _)| sort).unique().collect();
    }
    sorts.swap_remove(0)
}

impl Meaning {
    pub(super) fn course(&self) -> &'static dyn Course {
        self.language.course()
    }

    /// The types that a text can be asked to have, with the structures that are `given` or customary.
    pub fn types_with(&self, given: &Scope) -> Vec<String> {
        let results = self
            .course()
            .signatures(given)
            .into_iter()
            .map(|own| own.result);
        let others = results.filter(|name| !name.starts_with(DEFINITION));
        self.types()
            .map(str::to_owned)
            .chain(others)
            .unique()
            .collect()
    }

    /// Whether the values of this type are whole numbers.
    pub fn is_whole(&self, type_name: &str) -> bool {
        let value = self.course().values(type_name).into_iter().next();
        matches!(value, Some(Value::Integer(_)))
    }

    /// `None` if it is no leaf of the language.
    pub(super) fn leaf(&self, text: &str) -> Option<TermKind> {
        match self.formulas.constant(text) {
            Some(value) => Some(TermKind::Literal(value.clone())),
            None => Some(TermKind::of_leaf(self.language.leaf(text).ok()?, text)),
        }
    }

    /// For each formula, the types of children with which it is well typed in Python.
    fn formula_signatures(&self) -> Vec<Signature> {
        let mut signatures = Vec::new();
        let mut python_typing = None;
        for formula in self.formulas.iter() {
            if let Ok(only) = self.types().exactly_one() {
                let children = vec![only; children_of(&formula.shape).len()];
                signatures.push(formula.signature(&children, only));
            } else {
                let own = || Typing::new(&self.course().signatures(&Scope::default()));
                signatures.extend(self.typings(formula, python_typing.get_or_insert_with(own)));
            }
        }
        signatures
    }

    fn typings(&self, formula: &Formula, typing: &Typing) -> Vec<Signature> {
        let Ok(tree) = self.language.own_grammar().tree(&formula.terms.text) else {
            return Vec::new();
        };
        let names = children_of(&formula.shape);
        let types: Vec<&str> = self.types().collect();
        let choices = names.iter().map(|_| &types).multi_cartesian_product();
        let signature = |children: Vec<&&str>| {
            let children: Vec<&str> = children.into_iter().copied().collect();
            let of_leaf = |text: &str| {
                let child = names.iter().position(|name| *name == text);
                let letter = match (child, self.language.leaf(text)) {
                    (Some(at), _) => typing.letter_of_type(children[at]),
                    (_, Ok(Leaf::Literal(own))) => {
                        typing.letter_of_type(&self.language.type_of(&own))
                    }
                    _ => None,
                };
                let letters = letter.into_iter().chain(typing.letter_of_word(text));
                letters.map(Sort::from).collect()
            };
            let sorts = sorts_of_tree(typing, &tree, of_leaf);
            let sound = sorts.into_iter().filter(|sort| !sort.is_faulty);
            let result = sound
                .map(|sort| sort.letter)
                .find(|own| matches!(own, Letter::Type(_)))?;
            Some(formula.signature(&children, typing.type_of_letter(result)?))
        };
        choices.take(MOST_TYPINGS).filter_map(signature).collect()
    }
}

impl Formula {
    fn signature(&self, children: &[&str], result: &str) -> Signature {
        let mut holes = children.iter().map(|name| format!("<{name}>"));
        let mut parts = Vec::new();
        for between in self.shape.split(HOLE) {
            parts.extend(words_of(between));
            parts.extend(holes.next());
        }
        // Nothing is known of what a formula does.
        Signature::new(parts.join(" "), result).may_fail()
    }
}

/// The words of a label between two holes. Labels leave out the spaces that are not needed, so
/// `sqrt(` is two words, and so is `)*`.
fn words_of(label: &str) -> Vec<String> {
    let stands_alone = |c: char| c.is_whitespace() || "()[]{},;".contains(c);
    let go_together = |a: &char, b: &char| {
        is_in_word(*a) == is_in_word(*b) && !stands_alone(*a) && !stands_alone(*b)
    };
    let characters: Vec<char> = label.chars().collect();
    let words = characters.chunk_by(go_together).map(String::from_iter);
    words.filter(|word| !word.trim().is_empty()).collect()
}
