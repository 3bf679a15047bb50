//! What each route takes and gives. Nothing here touches a file: imports come from the request alone.

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::http::StatusCode;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::generate::{Constraints, Field, Generator, Refusal};
use crate::grammar::Whitespace;
use crate::notation::{self, Notation, Options};
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Failure, SourceFile};
use crate::tree::{Abstraction, Json, Tree};
use crate::workbook::{BUILTINS, Builtin, Number};

pub struct Problem {
    pub status: StatusCode,
    pub body: String,
}

pub type Answer = Result<String, Problem>;

impl Problem {
    pub fn plain(status: StatusCode, message: &str) -> Self {
        Self {
            status,
            ..Failure::from(Diagnostic::error(message)).into()
        }
    }
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Self {
        blame(None, failure)
    }
}

/// `field` is the field of the request that is to blame, if one is.
fn blame(field: Option<&str>, failure: Failure) -> Problem {
    let locate = |error: &Diagnostic| {
        let mut json = error.to_json(&failure.sources);
        json["field"] = field.into();
        json
    };
    let errors: Vec<_> = failure.errors.iter().take(100).map(locate).collect();
    Problem {
        status: StatusCode::UNPROCESSABLE_ENTITY,
        body: json!({ "error": errors.first(), "errors": errors }).to_string(),
    }
}

fn field_of(refusal: &Refusal) -> Option<&'static str> {
    let Refusal::Fault(Some(field), _) = refusal else {
        return None;
    };
    Some(match field {
        Field::Pools => "pools",
        Field::Exclude => "excludeRules",
        Field::Include => "includeRule",
        Field::Repetitions => "maxRepetitions",
        Field::MinDepth => "minDepth",
        Field::MaxDepth => "maxDepth",
        Field::MinTokens => "minTokens",
        Field::MaxTokens => "maxTokens",
    })
}

fn body<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Problem> {
    serde_json::from_slice(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)).map_err(|error| {
        let (line, column) = (error.line(), error.column());
        let message = error.to_string().replace(&format!(" at line {line} column {column}"), "");
        let error = json!({ "severity": "error", "message": message, "help": null, "field": null, "file": "request", "line": line, "column": column });
        Problem { status: StatusCode::BAD_REQUEST, body: json!({ "error": error, "errors": [error] }).to_string() }
    })
}

type Files = Option<BTreeMap<String, String>>;

fn load(
    source: &str,
    files: Files,
    notation: Option<Notation>,
    skips: Option<bool>,
    start: Option<&str>,
    budget: &Budget,
) -> Result<Arc<Recognizer>, Problem> {
    let others: Vec<SourceFile> = files
        .iter()
        .flatten()
        .map(|(name, text)| SourceFile::grammar(name, text))
        .collect();
    let whitespace = if skips == Some(true) {
        Whitespace::Skipped
    } else {
        Whitespace::Significant
    };
    let reading = notation::read(
        SourceFile::grammar("grammarSource", source),
        Options {
            notation,
            whitespace,
        },
        &others,
    );
    let has_start = reading
        .grammar
        .as_ref()
        .is_none_or(|grammar| grammar.start(start).is_ok());
    Recognizer::of(&reading, start, budget).map_err(|failure| {
        blame(
            Some(if has_start {
                "grammarSource"
            } else {
                "startRule"
            }),
            failure,
        )
    })
}

/// The fields `tree` and `abstractTree`.
fn trees(tree: &Tree) -> String {
    let abstracted = Abstraction::new(tree.grammar(), &[]).apply(tree);
    format!(
        r#""tree":{},"abstractTree":{}"#,
        Json::Concrete(tree),
        Json::Abstract(&abstracted)
    )
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct ExpressionRequest {
    grammar_source: String,
    start_rule: String,
    include_rule: Option<String>,
    rng_seed: Option<Number>,
    min_depth: Option<u64>,
    max_depth: Option<u64>,
    max_repetitions: Option<u64>,
    include_rules: Option<Vec<String>>,
    exclude_rules: Option<Vec<String>>,
    min_tokens: Option<u64>,
    max_tokens: Option<u64>,
    pools: Option<BTreeMap<String, Vec<String>>>,
    strict: Option<bool>,
    notation: Option<Notation>,
    skip_whitespace: Option<bool>,
    files: Files,
}

pub fn expression(bytes: &[u8], budget: &Budget) -> Answer {
    let request: ExpressionRequest = body(bytes)?;
    let recognizer = load(
        &request.grammar_source,
        request.files,
        request.notation,
        request.skip_whitespace,
        Some(&request.start_rule),
        budget,
    )?;
    let constraints = Constraints {
        include: request
            .include_rule
            .into_iter()
            .filter(|rule| !rule.is_empty())
            .chain(request.include_rules.into_iter().flatten())
            .collect(),
        exclude: request.exclude_rules.unwrap_or_default(),
        min_depth: request.min_depth,
        max_depth: request.max_depth,
        max_repetitions: request.max_repetitions,
        min_tokens: request.min_tokens,
        max_tokens: request.max_tokens,
        pools: request.pools.unwrap_or_default(),
    };
    let seed = request
        .rng_seed
        .map_or_else(crate::files::random_seed, |seed| seed.0);
    let item = Generator::build(&recognizer, &constraints, budget)
        .and_then(|generator| generator.run(seed, budget));
    let item = item.map_err(|refusal| {
        blame(
            field_of(&refusal),
            Failure::new(refusal, &recognizer.grammar.sources),
        )
    })?;
    let warnings: Vec<&str> = item.warnings().collect();
    if request.strict == Some(true) && !warnings.is_empty() {
        return Err(Failure {
            errors: warnings.into_iter().map(Diagnostic::error).collect(),
            sources: Default::default(),
        }
        .into());
    }
    let (text, measures) = (
        Json::String(item.text()),
        crate::report::measures_json(&item),
    );
    Ok(format!(
        r#"{{"expression":{text},{measures},{}}}"#,
        trees(&item.tree())
    ))
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct ParseRequest {
    grammar_source: String,
    start_rule: Option<String>,
    #[serde(alias = "expression")]
    text: String,
    notation: Option<Notation>,
    skip_whitespace: Option<bool>,
    files: Files,
}

pub fn parse(bytes: &[u8], budget: &Budget) -> Answer {
    let request: ParseRequest = body(bytes)?;
    let recognizer = load(
        &request.grammar_source,
        request.files,
        request.notation,
        request.skip_whitespace,
        request.start_rule.as_deref(),
        budget,
    )?;
    let answer = || match recognizer.parse(&request.text, budget)? {
        Ok(parse) => Ok(format!(
            r#"{{"accepted":true,"trees":"{}",{}}}"#,
            parse.count(budget)?,
            trees(&parse.into_tree(&recognizer)?)
        )),
        Err(rejection) => {
            Ok::<_, Failure>(json!({ "accepted": false, "error": rejection.to_json() }).to_string())
        }
    };
    Ok(answer()?)
}

pub fn grammars() -> String {
    let describe = |builtin: &Builtin| {
        let grammar = notation::read(
            SourceFile::grammar(builtin.file, builtin.source),
            Options::default(),
            &Vec::new(),
        )
        .grammar?;
        let start = &grammar.rule(grammar.default_start()).name;
        Some(
            json!({ "name": builtin.name(), "about": builtin.about, "notation": grammar.notation, "grammarSource": builtin.source, "startRule": start }),
        )
    };
    json!(BUILTINS.iter().filter_map(describe).collect::<Vec<_>>()).to_string()
}
