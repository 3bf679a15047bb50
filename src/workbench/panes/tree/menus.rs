//! The popups of the tree's pane: what a rule is in the abstract tree, and exporting.

use std::path::PathBuf;
use std::sync::Arc;

use crate::report::tree::{TreeFormat, TreeKind};
use crate::source::Diagnostic;
use crate::tree::Treatment;
use crate::workbench::model::{Model, News, Then};
use crate::workbench::popups::{Choice, Picker};
use crate::workbench::results::Verdict;
use crate::workbench::store::{self, PathRequest, Target};

/// Tells the pane to show the abstract tree, where the choice can be seen.
pub struct TreatmentChosen;

pub fn pick_treatment(model: &mut Model, rule: &str) {
    let choice = |label: &str, detail: &str, treatment: Option<Treatment>| {
        let rule = rule.to_owned();
        Choice::new(label, detail, move |model| treat(model, rule, treatment))
    };
    let choices = [
        choice("A leaf", "with its text for a label", Some(Treatment::Leaf)),
        choice("A piece", "of its parent's label", Some(Treatment::Piece)),
        choice(
            "A node",
            "with pieces and children of its own",
            Some(Treatment::Node),
        ),
        choice("Hidden", "", Some(Treatment::Hidden)),
        choice("(automatic)", "", None),
    ];
    model.show(Picker::new(
        format!("In the abstract tree, {rule} is"),
        choices,
    ));
}

fn treat(model: &mut Model, rule: String, treatment: Option<Treatment>) {
    let treatments = &mut model.document.workbook.tree;
    match treatment {
        Some(treatment) => treatments.insert(rule, treatment),
        None => treatments.remove(&rule),
    };
    model.announce(News::Private(Box::new(TreatmentChosen)));
    model.changed();
}

pub fn pick_form(model: &mut Model, kind: TreeKind) {
    if model.results.trees().is_none() {
        return model.say("There is no tree to export.");
    }
    let choice = |label: &str, form: TreeFormat, extension: &'static str| {
        let target = Arc::new(TreeExport {
            kind,
            form,
            extension,
        });
        Choice::new(label, "", |model| {
            store::ask_for_path(model, target, Then::default())
        })
    };
    let choices = [
        choice("SVG", TreeFormat::Svg, "svg"),
        choice("LaTeX forest (needs amssymb)", TreeFormat::Forest, "tex"),
        choice("Graphviz DOT", TreeFormat::Dot, "dot"),
        choice("JSON", TreeFormat::Json, "json"),
        choice("Outline", TreeFormat::Outline, "txt"),
        match kind {
            TreeKind::Abstract => choice("Expression Tutor", TreeFormat::Tutor, "json"),
            TreeKind::Concrete => choice("Lisp", TreeFormat::Lisp, "txt"),
        },
    ];
    model.show(Picker::new("Export the tree as", choices));
}

#[derive(Clone, Copy)]
struct TreeExport {
    kind: TreeKind,
    form: TreeFormat,
    extension: &'static str,
}

impl TreeExport {
    /// The tree may have gone while its path was being typed.
    fn render(self, verdict: Option<&Verdict>) -> Result<String, Diagnostic> {
        let Some(Verdict::Accepted(trees)) = verdict else {
            return Err(Diagnostic::error("there is no tree to export"));
        };
        let abstracted = (self.kind == TreeKind::Abstract).then_some(&trees.abstracted.tree);
        let (tree, _) = trees.concrete.tree.with_plain_tokens();
        Ok(self.form.render(&tree, abstracted).to_string())
    }
}

impl Target for TreeExport {
    fn request(&self, _: &Model) -> PathRequest {
        let suggestion = format!("tree.{}", self.extension);
        PathRequest {
            title: "Export the tree as",
            suggestion,
            note: "",
        }
    }

    fn write(&self, model: &mut Model, path: PathBuf, then: Then) {
        let export = *self;
        let judged = model.results.judged.clone();
        let text = move || export.render(judged.as_ref().map(|judged| &judged.verdict));
        store::export(model, path, text, then);
    }
}
