//! The code map in `docs/architecture.md` is true: each module uses only those above it.
//!
//! The sources are read as tokens, so a path counts wherever it stands: in a `use` of any shape,
//! in an expression or in a macro. Comments, strings and test code do not count.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The modules of the code map, from the top.
fn mapped_modules() -> Vec<&'static str> {
    let manual = include_str!("../../docs/architecture.md");
    let map = manual.split("\n## ").next().unwrap();
    map.lines()
        .filter_map(|row| Some(row.strip_prefix("| `")?.split_once('`')?.0))
        .collect()
}

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The names at the crate's root that some code leads to.
#[derive(Default)]
struct Uses {
    roots: BTreeSet<String>,
    /// The modules that are declared here and stand in files of their own.
    children: Vec<String>,
}

fn is(token: Option<&TokenTree>, text: &str) -> bool {
    token.is_some_and(|token| token.to_string().replace(' ', "") == text)
}

fn is_braced(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

impl Uses {
    /// `depth` is the number of modules between this code and the root.
    fn of(code: &str, depth: usize) -> Self {
        let mut uses = Self::default();
        uses.scan(code.parse().unwrap(), depth);
        uses
    }

    fn scan(&mut self, stream: TokenStream, depth: usize) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let taken = self.scan_next(rest, depth);
            rest = &rest[taken..];
        }
    }

    /// Looks at what `tokens` start with, and returns how many of them that is.
    fn scan_next(&mut self, tokens: &[TokenTree], depth: usize) -> usize {
        match tokens {
            [TokenTree::Punct(_), attribute, item @ ..] if is(Some(attribute), "[cfg(test)]") => {
                let end = item
                    .iter()
                    .position(|token| is_braced(token) || is(Some(token), ";"));
                2 + end.map_or(item.len(), |end| end + 1)
            }
            [TokenTree::Ident(word), TokenTree::Group(_), ..] if word == "pub" => 2,
            [TokenTree::Ident(word), name, body, ..] if word == "mod" => {
                match body {
                    TokenTree::Group(body) => self.scan(body.stream(), depth + 1),
                    _ => self.children.push(name.to_string()),
                }
                3
            }
            [TokenTree::Ident(word), ..] if word == "crate" || word == "super" => {
                self.follow(tokens, depth)
            }
            [TokenTree::Group(group), ..] => {
                self.scan(group.stream(), depth);
                1
            }
            _ => 1,
        }
    }

    /// Follows a path from a module at `depth`, and returns how many tokens it took.
    fn follow(&mut self, path: &[TokenTree], depth: usize) -> usize {
        let onward = match &path[0] {
            TokenTree::Group(group) => {
                let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
                for branch in tokens.split(|token| is(Some(token), ",")) {
                    if !branch.is_empty() {
                        self.follow(branch, depth);
                    }
                }
                return 1;
            }
            TokenTree::Ident(word) if word == "crate" => 0,
            TokenTree::Ident(word) if word == "super" => depth - 1,
            name => {
                if depth == 0 {
                    self.roots.insert(name.to_string());
                }
                return 1;
            }
        };
        if is(path.get(1), ":") && is(path.get(2), ":") {
            return 3 + self.follow(&path[3..], onward);
        }
        if onward == 0 {
            // The root under another name would hide all that is used through it.
            self.roots.insert("self".to_owned());
        }
        1
    }
}

/// Each file of the module at `path` and of those within it, with what it uses.
fn files_of(path: &Path, depth: usize) -> Vec<(PathBuf, BTreeSet<String>)> {
    let candidates = [path.with_extension("rs"), path.join("mod.rs")];
    let file = candidates.into_iter().find(|file| file.is_file()).unwrap();
    let uses = Uses::of(&std::fs::read_to_string(&file).unwrap(), depth);
    let mut files = vec![(file, uses.roots)];
    for child in &uses.children {
        files.extend(files_of(&path.join(child), depth + 1));
    }
    files
}

#[test]
fn the_map_has_every_module() {
    let root = std::fs::read_to_string(source_folder().join("lib.rs")).unwrap();
    let declared = Uses::of(&root, 0).children;
    let declared: BTreeSet<&str> = declared.iter().map(String::as_str).collect();
    assert_eq!(declared, BTreeSet::from_iter(mapped_modules()));
}

#[test]
fn each_module_uses_only_those_above_it() {
    let modules = mapped_modules();
    for (at, module) in modules.iter().enumerate() {
        for (file, roots) in files_of(&source_folder().join(module), 1) {
            let mut roots = roots.iter();
            let stray = roots.find(|root| !modules[..=at].contains(&root.as_str()));
            assert_eq!(stray, None, "in {}", file.display());
        }
    }
}

#[test]
fn every_form_of_use_is_seen() {
    for (code, expected) in [
        ("use crate::cli::run;", &["cli"][..]),
        ("use crate::cli;", &["cli"]),
        ("pub use crate::cli as front;", &["cli"]),
        (
            "use crate::{\n cli::{a, b},\n server,\n};",
            &["cli", "server"],
        ),
        ("use {std::fmt, crate::cli};", &["cli"]),
        ("use super::super::cli::run;", &["cli"]),
        ("use super::{sibling, super::cli};", &["cli"]),
        ("use self::super::super::cli;", &["cli"]),
        (
            "mod inner { use super::super::{sibling, super::cli}; }",
            &["cli"],
        ),
        (
            "fn f() { println!(\"{}\", crate :: cli :: NAME); }",
            &["cli"],
        ),
        ("macro_rules! m { () => { $crate::cli::run() } }", &["cli"]),
        ("use crate::Grammar;", &["Grammar"]),
        ("use crate::*;", &["*"]),
        ("use crate as root;", &["self"]),
        ("extern crate self as root;", &["self"]),
        (
            "use super::sibling; pub(crate) const S: &str = \"crate::cli\"; // crate::cli",
            &[],
        ),
        (
            "#[cfg(test)] mod tests { use crate::cli; } use crate::tree;",
            &["tree"],
        ),
    ] {
        assert_eq!(Vec::from_iter(Uses::of(code, 2).roots), expected, "{code}");
    }
}
