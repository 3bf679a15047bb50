//! The forms in which a tree can be printed or saved.

use std::fmt::{self, Display};

use crate::tree::{AbstractTree, Json, Shape, Tree, dot, forest, outline, svg};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TreeKind {
    #[default]
    Concrete,
    Abstract,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Outline,
    Lisp,
    Json,
    Dot,
    Svg,
    Forest,
    Tutor,
}

impl Form {
    /// Renders `abstracted` if there is one, and else `tree`. The result ends in a line end.
    pub fn render<'a>(
        self,
        tree: &'a Tree,
        abstracted: Option<&'a AbstractTree>,
    ) -> impl Display + 'a {
        let shape = abstracted.map_or(tree as &dyn Shape, |abstracted| abstracted);
        fmt::from_fn(move |out| match (self, abstracted) {
            (Self::Outline, _) => outline(shape).fmt(out),
            (Self::Dot, _) => dot(shape).fmt(out),
            (Self::Svg, _) => svg(shape).fmt(out),
            (Self::Forest, _) => write!(
                out,
                "% Needs \\usepackage{{forest,amssymb}}\n{}",
                forest(shape)
            ),
            (Self::Lisp, _) => writeln!(out, "{tree}"),
            (Self::Tutor, Some(abstracted)) => writeln!(out, "{}", Json::Tutor(abstracted)),
            (Self::Json, Some(abstracted)) => writeln!(out, "{}", Json::Abstract(abstracted)),
            (Self::Json | Self::Tutor, None) => writeln!(out, "{}", Json::Concrete(tree)),
        })
    }
}
