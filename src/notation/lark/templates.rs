//! The rules that templates make.
//!
//! `list{item, sep}: item (sep item)*` is no rule itself. Each use with other arguments, such as
//! `list{NAME, ","}`, makes one, and is its name.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::EntryId;
use super::syntax::{Definition, Name};
use crate::grammar::Expr;
use crate::source::{Diagnostic, DiagnosticKind};

/// A template that uses itself with ever new arguments would make rules without end, and their
/// names can double at each step.
const MOST_INSTANCES: usize = 10_000;
const LONGEST_NAME: usize = 1_000;

/// What a parameter stands for.
#[derive(Clone)]
pub enum Argument {
    /// A rule, a named terminal or another template.
    Name(Name),
    /// A string, a regex or a range, and how it is written.
    Terminal(Expr, String),
}

pub type Arguments = FxHashMap<String, Argument>;

/// A rule that is still to be made.
pub struct Instance {
    pub name: String,
    pub template: EntryId,
    pub arguments: Arguments,
}

#[derive(Default)]
pub struct Instances {
    names: FxHashSet<String>,
    pub waiting: VecDeque<Instance>,
}

impl Instances {
    /// Notes the use `used` of the template `id`, and gives the name of its rule.
    pub fn name_for(
        &mut self,
        used: &Name,
        id: EntryId,
        template: &Definition,
        arguments: Vec<Argument>,
    ) -> Result<String, Diagnostic> {
        if arguments.len() != template.parameters.len() {
            return Err(wrong_count(used, template, arguments.len()));
        }
        let mut name = format!("{}{{", used.text);
        for argument in &arguments {
            name += match argument {
                Argument::Name(name) => &name.text,
                Argument::Terminal(_, written) => written,
            };
            name.push(',');
        }
        name.pop();
        name.push('}');
        if self.names.contains(&name) {
            return Ok(name);
        }
        if self.names.len() == MOST_INSTANCES || name.len() > LONGEST_NAME {
            let message = format!(
                "this is past the limit on templates: {MOST_INSTANCES} rules, with names of \
                 {LONGEST_NAME} bytes"
            );
            let error = Diagnostic::error(message).of_kind(DiagnosticKind::Stopped);
            return Err(error
                .at(used.span)
                .help("does a template use itself with new arguments?"));
        }
        self.names.insert(name.clone());
        let parameters = template.parameters.iter().map(|own| own.text.clone());
        self.waiting.push_back(Instance {
            name: name.clone(),
            template: id,
            arguments: parameters.zip(arguments).collect(),
        });
        Ok(name)
    }
}

pub fn wrong_count(used: &Name, template: &Definition, given: usize) -> Diagnostic {
    let wanted = match template.parameters.len() {
        1 => "1 argument".to_owned(),
        count => format!("{count} arguments"),
    };
    Diagnostic::error(format!(
        "`{}` takes {wanted}, and is given {given}",
        used.text
    ))
    .at(used.span)
    .related(template.name.span, "defined here")
}
