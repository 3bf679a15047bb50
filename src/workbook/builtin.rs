//! The grammars that come with the program.

use super::Workbook;
use crate::notation::{self, Options, Reading, stem};
use crate::source::words::listed;
use crate::source::{Diagnostic, SourceFile};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Builtin {
    /// The name of its file in `grammars/`.
    pub file: &'static str,
    pub about: &'static str,
    pub source: &'static str,
}

macro_rules! builtins {
    ($($file:literal => $about:literal,)*) => {
        &[$(Builtin {
            file: $file,
            about: $about,
            source: include_str!(concat!("../../grammars/", $file)),
        }),*]
    };
}

pub const BUILTINS: &[Builtin] = builtins! {
    "math.g4" => "arithmetic with four operators and brackets",
    "json.g4" => "JSON",
    "bsl.g4" => "Racket's Beginning Student Language",
    "python.g4" => "Python expressions",
    "java.g4" => "Java expressions",
    "logic.txt" => "propositional logic",
    "lambda.bnf" => "the lambda calculus",
    "regex.ebnf" => "regular expressions",
    "commands.grambler" => "commands for a drawing turtle",
    "starter.g4" => "a commented grammar to start from",
};

impl Builtin {
    pub fn find(name: &str) -> Result<Self, Diagnostic> {
        if let Some(builtin) = BUILTINS.iter().find(|builtin| builtin.name() == name) {
            return Ok(*builtin);
        }
        let names = listed(BUILTINS.iter().map(|builtin| builtin.name()), "or");
        let error = Diagnostic::error(format!("there is no built-in grammar `{name}`"));
        Err(error.help(format!("choose {names}")))
    }

    pub fn name(self) -> &'static str {
        stem(self.file)
    }

    pub fn read(self) -> Reading {
        notation::read(self.source_file(), &Options::default(), &Vec::new())
    }

    /// A workbook that holds this grammar, and has nothing else set.
    pub fn workbook(self) -> Workbook {
        let mut workbook = Workbook::default();
        workbook.embed(&[self.source_file()]);
        workbook
    }

    fn source_file(self) -> SourceFile {
        SourceFile::grammar(self.file, self.source)
    }
}
