//! What gives each foreign notation away.
//!
//! To refuse a context-free grammar is worse than to miss a PEG with an odd name, so each mark is
//! something that nobody writes in BNF or EBNF, even where terminals have no quotes.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::notation::freeform::{Glance, Sign, is_page};
use crate::source::SourceFile;

/// The start of a file tells its notation, so no more than this many bytes are looked at.
const LONGEST_SAMPLE: usize = 200_000;

/// A pattern that is compiled when it is first used. In it `^` and `$` are the ends of a line.
macro_rules! pattern {
    ($source:literal) => {{
        static REGEX: LazyLock<Option<Regex>> =
            LazyLock::new(|| Regex::new(concat!("(?m)", $source)).ok());
        debug_assert!(REGEX.is_some());
        REGEX.as_ref()
    }};
}

/// A text with no comments, and with `""` in the place of each string.
pub struct Code {
    text: String,
    glance: Option<Glance>,
    is_page: bool,
    is_gram_file: bool,
    is_tree_sitter_json: bool,
}

impl Code {
    pub fn of(file: &SourceFile, extension: &str) -> Self {
        let sample = &file.text[..file.text.floor_char_boundary(LONGEST_SAMPLE)];
        let strings_and_comments = pattern!(
            r#""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|//.*|^[ \t]*#.*|;.*|(?s:/\*.*?\*/)"#
        );
        let replacement = |found: &Captures<'_>| match found[0].chars().next() {
            Some('"' | '\'') => "\"\"",
            _ => "",
        };
        let text = strings_and_comments.map(|regex| regex.replace_all(sample, replacement));
        Self {
            text: text.unwrap_or_default().into_owned(),
            glance: Glance::at(file),
            is_page: is_page(&file.name, sample),
            is_gram_file: extension == "gram",
            is_tree_sitter_json: sample.starts_with('{')
                && sample.contains("\"rules\"")
                && sample.contains("\"SYMBOL\""),
        }
    }

    fn has(&self, pattern: Option<&Regex>) -> bool {
        pattern.is_some_and(|regex| regex.is_match(&self.text))
    }

    /// Whether its rules have this sign, if it has any lines that look like rules.
    fn may_have_sign(&self, sign: Sign) -> bool {
        self.glance.is_none_or(|glance| glance.sign == sign)
    }

    fn has_semicolons(&self) -> bool {
        self.glance.is_some_and(|glance| glance.has_semicolons)
    }

    /// Whether `/` parts its alternatives, and `|` does not.
    fn has_ordered_choice(&self) -> bool {
        self.text.matches(" / ").count() > self.text.matches(" | ").count()
    }

    /// As in `!keyword` or `&"("`.
    fn has_predicate(&self) -> bool {
        self.has(pattern!(r#"[ \t(][!&][A-Za-z_"(\[.]"#))
    }
}

pub fn is_tree_sitter(code: &Code) -> bool {
    let is_program = code.text.contains("grammar(")
        && code.has(pattern!(r"(?:exports *=|export +default) *grammar\("));
    code.is_tree_sitter_json || (is_program && !code.is_page)
}

/// A rule is in braces, with a modifier before them or `~` between its items.
pub fn is_pest(code: &Code) -> bool {
    code.text.contains('{')
        && code.may_have_sign(Sign::Equals)
        && !code.has_semicolons()
        && code.has(pattern!(
            r"^[ \t]*[A-Za-z0-9_]+[ \t]*=[ \t\n]*(?:[_@]\{|[$!]?\{[^}]*(?:[ \n]~[ \n]|ASCII_))"
        ))
}

/// As in `@@grammar :: Name`.
pub fn is_tatsu(code: &Code) -> bool {
    code.text.contains("@@") && code.has(pattern!(r"^@@[a-z_]+[ \t]*::"))
}

/// All rules stand in braces after the grammar's name.
pub fn is_ohm(code: &Code) -> bool {
    code.text.contains('{')
        && code.may_have_sign(Sign::Equals)
        && !code.has_semicolons()
        && code.has(pattern!(
            r"^[A-Z][A-Za-z0-9_]*(?: *<: *[A-Za-z0-9_]+)?[ \n]*\{[ \t\n]*[A-Za-z_][^\n=]*[ \t\n]*="
        ))
}

/// Other tools have `.gram` files too, but their rules have arrows or end in `;`.
pub fn is_pegen(code: &Code) -> bool {
    let has_directive = code.text.contains('@') && code.has(pattern!(r"^@(?:subheader|trailer)"));
    if has_directive || !code.may_have_sign(Sign::Colon) || code.has_semicolons() {
        return has_directive;
    }
    // A rule with a type, a list such as `','.item+`, or the end of the text before an action.
    code.is_gram_file
        || code.has(pattern!(
            r#"^[a-z_]+\[[A-Za-z_.]+\*?\](?: \(memo\))?:[ \n]|""\.[a-z_]+\+|ENDMARKER \{ [^}]*\("#
        ))
}

/// A regex is written `~r"…"`, or `~"…"`.
pub fn is_parsimonious(code: &Code) -> bool {
    let has_regex = || code.text.contains("= ~\"\"") && !code.text.contains(" | ");
    code.may_have_sign(Sign::Equals)
        && !code.has_semicolons()
        && (code.text.contains(" ~r\"\"") || has_regex())
}

/// An action that returns a value, or a rule with a name for messages: `digit "a digit" = …`.
pub fn is_peggy(code: &Code) -> bool {
    code.may_have_sign(Sign::Equals)
        && !code.is_page
        && !code.text.contains(" | ")
        && code.has(pattern!(
            r#"[ (][a-z][A-Za-z]*:[A-Za-z_("\[$][^\n]*\{[ \t\n]*return|^[A-Za-z_]+ ""[ \t\n]*=[ \t]"#
        ))
}

/// Ford's `<-`, or else `=` with what ABNF and ISO EBNF have not: a predicate, or `[0-9]+`.
pub fn is_peg(code: &Code) -> bool {
    if !code.has_ordered_choice() {
        return false;
    }
    let arrows = pattern!(r"^[ \t]*[A-Za-z_][A-Za-z0-9_]*[ \t\n]*(?:<-|←)[ \t\n]");
    if !code.text.contains("::=") && !code.text.contains(" -> ") && code.has(arrows) {
        return true;
    }
    let is_like_peggy = code.may_have_sign(Sign::Equals)
        && !code.text.contains(" | ")
        && code.text.contains("\"\"");
    let has_repeated_class = || code.has(pattern!(r"\[[^ \]]+-[^ \]]+\][*+]"));
    is_like_peggy && (code.has_predicate() || (!code.has_semicolons() && has_repeated_class()))
}
