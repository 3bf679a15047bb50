//! A workbook as a Rust module that offers `parse`, and the way back.

use super::{Expectation, Workbook};
use crate::source::Diagnostic;

const OPENING: &str = "const WORKBOOK: &str = r";

/// `workbook` has its grammar inline. `earlier` is its text so far, if it has one.
pub fn rust_module(workbook: &Workbook, earlier: Option<&str>) -> Result<String, Diagnostic> {
    let toml = workbook.to_toml(earlier)?;
    let longest_run = toml
        .split('"')
        .map(|after| after.bytes().take_while(|byte| *byte == b'#').count())
        .max();
    let hashes = "#".repeat(longest_run.unwrap_or(0) + 1);
    if hashes.len() > 255 {
        return Err(Diagnostic::error(
            "the grammar has a quote before 255 `#`, which a Rust string cannot hold",
        ));
    }
    if let Some(mark) = toml
        .chars()
        .find(|c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'))
    {
        let error = format!(
            "the workbook has the direction mark U+{:04X}, which Rust refuses in a string",
            mark as u32
        );
        return Err(Diagnostic::error(error).help("write it as an escape"));
    }
    let mut out = format!(
        r#"// A parser, written by `gramlab export`. It needs the `gramlab` crate.
// `gramlab FILE.rs` opens this file in the workbench, and saving there keeps code that you add at its end.

/// The grammar and its tests.
{OPENING}{hashes}"{toml}"{hashes};

/// The tree of `text`, or where and why it is not in the language.
pub fn parse(text: &str) -> Result<gramlab::Tree, gramlab::Error> {{
    static GRAMMAR: std::sync::LazyLock<Result<gramlab::Grammar, gramlab::Error>> =
        std::sync::LazyLock::new(|| gramlab::Grammar::from_workbook(WORKBOOK));
    GRAMMAR.as_ref().map_err(Clone::clone)?.parse(text)
}}
"#
    );
    if workbook.tests.is_empty() {
        return Ok(out);
    }
    out += "\n#[cfg(test)]\nmod tests {\n    use super::parse;\n";
    for (at, test) in workbook.tests.iter().enumerate() {
        let text = &test.text;
        let (verb, check) = match &test.expectation {
            Expectation::Accepted => (
                "accepts",
                format!("assert_eq!(parse({text:?}).err(), None);"),
            ),
            Expectation::Rejected => (
                "rejects",
                format!(
                    "assert_eq!(parse({text:?}).err().map(|e| e.kind()), Some(gramlab::ErrorKind::Rejected));"
                ),
            ),
            Expectation::Tree(tree) => (
                "tree",
                format!(
                    "assert_eq!(parse({text:?}).map(|tree| tree.to_string()).as_deref(), Ok({tree:?}));"
                ),
            ),
        };
        let words = test
            .name
            .iter()
            .flat_map(|name| name.split(|c: char| !c.is_ascii_alphanumeric()))
            .filter(|word| !word.is_empty());
        let name = words
            .take(8)
            .fold(format!("{verb}_{}", at + 1), |name, word| {
                format!("{name}_{}", word.to_lowercase())
            });
        out += &format!("\n    #[test]\n    fn {name}() {{\n        {check}\n    }}\n");
    }
    Ok(out + "}\n")
}

/// `module` with another workbook in it. If the exported code has been edited, it stays, tests and all.
pub fn updated_module(module: &str, workbook: &Workbook) -> Result<String, Diagnostic> {
    let earlier = embedded_workbook(module);
    let new = rust_module(workbook, earlier)?;
    let old = earlier.and_then(|toml| rust_module(&toml::from_str(toml).ok()?, earlier).ok());
    let (old, new) = match &old {
        Some(old) if module.contains(old) => (Some(old.as_str()), Some(new.as_str())),
        _ => (constant(module), constant(&new)),
    };
    let (old, new) = old
        .zip(new)
        .ok_or_else(|| Diagnostic::error("the module has no workbook in it"))?;
    Ok(module.replacen(old, new, 1))
}

/// The declaration that holds the workbook.
fn constant(module: &str) -> Option<&str> {
    let declaration = &module[module.find(OPENING)?..];
    let hashes = declaration[OPENING.len()..].find('"')?;
    declaration.get(..OPENING.len() + 2 * (hashes + 1) + embedded_workbook(module)?.len())
}

/// The bytes of the workbook within an exported module.
pub fn embedded_workbook(module: &str) -> Option<&str> {
    let (hashes, rest) = module.split_once(OPENING)?.1.split_once('"')?;
    Some(rest.split_once(&format!("\"{hashes}"))?.0)
}
