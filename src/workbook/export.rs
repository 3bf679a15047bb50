//! A workbook as a Rust module that offers `parse`, and the way back.
//!
//! The module holds the workbook's TOML in a raw string, which is found again by how its
//! declaration opens. Each of the workbook's tests becomes a Rust test.

use super::{Expectation, Test, Workbook};
use crate::source::Diagnostic;

/// How the declaration of the workbook opens. The raw string's hashes and quote follow.
const OPENING: &str = "const WORKBOOK: &str = r";

const PREAMBLE: &str = "\
// A parser, written by `gramlab export`. It needs the `gramlab` crate.
// `gramlab FILE.rs` opens this file in the workbench, \
and saving there keeps code that you add at its end.

/// The grammar and its tests.
";

const PARSE_FUNCTION: &str = "
/// The tree of `text`, or where and why it is not in the language.
pub fn parse(text: &str) -> Result<gramlab::Tree, gramlab::Error> {
    static GRAMMAR: std::sync::LazyLock<Result<gramlab::Grammar, gramlab::Error>> =
        std::sync::LazyLock::new(|| gramlab::Grammar::from_workbook(WORKBOOK));
    GRAMMAR.as_ref().map_err(Clone::clone)?.parse(text)
}
";

/// Rust allows no more hashes around a raw string.
const MOST_HASHES: usize = 255;

/// Enough words of a test's name to know its function by, on one line.
const MOST_WORDS_IN_NAME: usize = 8;

/// `workbook` has its grammar inline. `earlier` is its text so far, if it has one.
pub fn rust_module(workbook: &Workbook, earlier: Option<&str>) -> Result<String, Diagnostic> {
    let toml = workbook.to_toml(earlier)?;
    let hashes = hashes_around(&toml)?;
    check_direction_marks(&toml)?;
    let mut module = format!("{PREAMBLE}{OPENING}{hashes}\"{toml}\"{hashes};\n{PARSE_FUNCTION}");
    if !workbook.tests.is_empty() {
        module += "\n#[cfg(test)]\nmod tests {\n    use super::parse;\n";
        for (number, test) in (1..).zip(&workbook.tests) {
            let name = function_name(test, number);
            let assertion = assertion(test);
            module += &format!("\n    #[test]\n    fn {name}() {{\n        {assertion}\n    }}\n");
        }
        module += "}\n";
    }
    Ok(module)
}

/// More hashes than follow any quote in `text`, so that nothing in it ends the raw string.
fn hashes_around(text: &str) -> Result<String, Diagnostic> {
    let mut needed = 1;
    for after_quote in text.split('"') {
        let run = after_quote.bytes().take_while(|byte| *byte == b'#');
        needed = needed.max(run.count() + 1);
    }
    if needed > MOST_HASHES {
        return Err(Diagnostic::error(format!(
            "the grammar has a quote before {MOST_HASHES} `#`, which a Rust string cannot hold"
        )));
    }
    Ok("#".repeat(needed))
}

fn check_direction_marks(text: &str) -> Result<(), Diagnostic> {
    let is_mark = |c: &char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let Some(mark) = text.chars().find(is_mark) else {
        return Ok(());
    };
    let code = u32::from(mark);
    let message =
        format!("the workbook has the direction mark U+{code:04X}, which Rust refuses in a string");
    Err(Diagnostic::error(message).help("write it as an escape"))
}

/// Such as `rejects_2_a_lone_sign`. The number keeps tests of the same name apart.
fn function_name(test: &Test, number: usize) -> String {
    let mut name = match test.expectation {
        Expectation::Accepted => format!("accepts_{number}"),
        Expectation::Rejected => format!("rejects_{number}"),
        Expectation::Tree(_) => format!("tree_{number}"),
    };
    let given = test.name.as_deref().unwrap_or_default();
    let words = given
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    for word in words.take(MOST_WORDS_IN_NAME) {
        name.push('_');
        name += &word.to_lowercase();
    }
    name
}

fn assertion(test: &Test) -> String {
    let call = format!("parse({:?})", test.text);
    match &test.expectation {
        Expectation::Accepted => format!("assert_eq!({call}.err(), None);"),
        Expectation::Rejected => {
            format!(
                "assert_eq!({call}.err().map(|e| e.kind()), Some(gramlab::ErrorKind::Rejected));"
            )
        }
        Expectation::Tree(tree) => {
            format!("assert_eq!({call}.map(|tree| tree.to_string()).as_deref(), Ok({tree:?}));")
        }
    }
}

/// `module` with another workbook in it. Code that the user has added stays. If the exported code
/// itself has been edited, that stays too, tests and all, and only the workbook is replaced.
pub fn updated_module(module: &str, workbook: &Workbook) -> Result<String, Diagnostic> {
    let exported = rust_module(workbook, embedded_workbook(module))?;
    if let Some(as_first_exported) = exported_anew(module)
        && module.contains(&as_first_exported)
    {
        return Ok(module.replacen(&as_first_exported, &exported, 1));
    }
    match (declaration(module), declaration(&exported)) {
        (Some(old), Some(new)) => Ok(module.replacen(old, new, 1)),
        _ => Err(Diagnostic::error("the module has no workbook in it")),
    }
}

/// What exporting the workbook within `module` gives.
fn exported_anew(module: &str) -> Option<String> {
    let toml = embedded_workbook(module)?;
    let workbook = toml::from_str(toml).ok()?;
    rust_module(&workbook, Some(toml)).ok()
}

/// The declaration that holds the workbook, up to the end of its raw string.
fn declaration(module: &str) -> Option<&str> {
    let rest = &module[module.find(OPENING)?..];
    let hashes = rest[OPENING.len()..].find('"')?;
    let delimiter = hashes + 1;
    let toml = embedded_workbook(module)?;
    rest.get(..OPENING.len() + delimiter + toml.len() + delimiter)
}

/// The text of the workbook within an exported module.
pub fn embedded_workbook(module: &str) -> Option<&str> {
    let (_, raw_string) = module.split_once(OPENING)?;
    let (hashes, content) = raw_string.split_once('"')?;
    let (toml, _) = content.split_once(&format!("\"{hashes}"))?;
    Some(toml)
}
