//! The forms in which a tree can be printed or saved.

use std::fmt::{self, Display};

use crate::tree::{AbstractTree, Json, Shape, Tree, dot, forest, outline, svg, tex_caveat};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TreeKind {
    #[default]
    Concrete,
    Abstract,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeFormat {
    Outline,
    /// ANTLR's `toStringTree`, which is always of the concrete tree.
    Lisp,
    Json,
    /// For Graphviz.
    Dot,
    Svg,
    /// For LaTeX's package `forest`.
    Forest,
    /// An Expression Tutor diagram, which only an abstract tree has.
    Tutor,
}

impl TreeFormat {
    /// Renders `abstracted` if there is one, and else `tree`. The result ends in a line end.
    /// The formats for people show `ε` beneath a rule without children; those for programs do not.
    pub fn render<'a>(
        self,
        tree: &'a Tree,
        abstracted: Option<&'a AbstractTree>,
    ) -> impl Display + 'a {
        let picture = move |draw: &mut dyn FnMut(&dyn Shape) -> fmt::Result| match abstracted {
            Some(abstracted) => draw(abstracted),
            None => draw(&*tree.for_people()),
        };
        fmt::from_fn(move |out| match (self, abstracted) {
            (Self::Outline, _) => picture(&mut |shape| outline(shape).fmt(out)),
            (Self::Dot, _) => picture(&mut |shape| dot(shape).fmt(out)),
            (Self::Svg, _) => picture(&mut |shape| svg(shape).fmt(out)),
            (Self::Forest, _) => picture(&mut |shape| commented_forest(shape).fmt(out)),
            (Self::Lisp, _) => writeln!(out, "{tree}"),
            (Self::Tutor, Some(abstracted)) => writeln!(out, "{}", Json::Tutor(abstracted)),
            (Self::Json, Some(abstracted)) => writeln!(out, "{}", Json::Abstract(abstracted)),
            (Self::Json | Self::Tutor, None) => writeln!(out, "{}", Json::Concrete(tree)),
        })
    }
}

/// A `forest` tree, under comments that say what its document needs and what could not be set.
fn commented_forest(shape: &dyn Shape) -> String {
    let picture = forest(shape).to_string();
    let mut comments = String::from(
        "% Needs \\usepackage{forest,amssymb,lmodern} and \\usepackage[T1]{fontenc}\n",
    );
    if let Some(caveat) = tex_caveat(&picture) {
        comments += &format!("% {caveat}\n");
    }
    comments + &picture
}
