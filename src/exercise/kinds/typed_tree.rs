//! `typed-tree`: the student gets a text, and draws its tree with a type and a value at each node.

use super::tree::HOW_TO_DRAW;
use super::{Arrangement, ExerciseKind, Subject};
use crate::exercise::block::{Block, Room};
use crate::exercise::draw::{Merit, Posed};
use crate::exercise::evaluated::{EvaluatedText, has_types, on_errors, paragraph};
use crate::exercise::item::FactValue;
use crate::meaning::Meaning;
use crate::tree::{AbstractTree, Annotation, Shape, picture_layout};

pub const KIND: ExerciseKind = ExerciseKind {
    name: "typed-tree",
    summary: "Draw the tree of this text, with types and values",
    arrangement: Arrangement::Spread,
    subject: Subject::Meaning {
        instruction: |meaning| instruction(meaning, "each"),
        pose,
        is_tricky: false,
    },
};

/// A larger tree fills half a page once it has its values, so fresh texts avoid it.
const MOST_USUAL_NODES: usize = 11;

fn instruction(meaning: &Meaning, which: &str) -> String {
    let classroom = meaning.classroom();
    let noun = classroom.noun;
    let what = match has_types(meaning) {
        true => "its type and its value",
        false => "its value",
    };
    let on_skipping = match classroom.can_skip {
        true => "Write “skipped” at a node that is not evaluated.",
        false => "",
    };
    let on_functions = match meaning.is_real_language() {
        true => "The name of a function gets no value.",
        false => "",
    };
    paragraph(&[
        &format!("Draw the tree of {which} {noun}, and give each node {what}."),
        HOW_TO_DRAW,
        on_functions,
        on_skipping,
        &on_errors(meaning, "at the node that fails"),
    ])
}

fn pose(text: &EvaluatedText<'_>) -> Posed {
    let tree = &text.evaluation.tree;
    let answer = FactValue::Block(Block::Tree(tree.clone()));
    let mut exercise = text.exercise(instruction(text.meaning, "this"), answer);
    let shown = match has_types(text.meaning) {
        true => tree.clone(),
        false => without_types(tree),
    };
    // The room goes by the tree's shape alone, so that it tells nothing of the values.
    let is_leaf = |node: &usize| tree.after(*node) == node + 1;
    exercise.response = vec![Block::Room(Room::Drawing {
        levels: picture_layout(tree).levels,
        leaves: (0..tree.size()).filter(is_leaf).count(),
    })];
    exercise.key = vec![Block::Tree(shown)];
    let error = text.error_in_words();
    exercise
        .key
        .extend(error.map(|own| Block::Phrases(vec![own])));
    let is_large = tree.size() > MOST_USUAL_NODES;
    text.offer(exercise, Merit::weak_if(text.is_trifle() || is_large))
}

fn without_types(tree: &AbstractTree) -> AbstractTree {
    let mut annotations = Vec::from_iter(tree.nodes.iter().map(|own| own.annotation.clone()));
    for annotation in annotations.iter_mut().flatten() {
        if let Annotation::Value { type_name, .. } = annotation {
            type_name.clear();
        }
    }
    tree.annotated(annotations)
}
