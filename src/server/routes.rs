//! What each route does. Nothing here touches a file: imports come from the request alone.

use std::sync::Arc;

use serde_json::{Value, json};

use super::problem::Problem;
use super::requests::{
    ExpressionRequest, FORMULAS, GRAMMAR_SOURCE, GrammarFields, MEANING, START_RULE, TextRequest,
    blamed_field, read_body,
};
use crate::files::random_seed;
use crate::generate::{GIVEN, Refusal};
use crate::meaning::{self, Meaning};
use crate::operations::{
    Compilation, JsonTrees, Valuation, accepted_json, evaluate, generate_one, generated_json,
    rejected_json, require_meaning,
};
use crate::recognize::Recognizer;
use crate::source::words::listed;
use crate::source::{Budget, Diagnostic, Failure, SourceFile, Sources, Stop};
use crate::tree::{AbstractTree, Abstraction, Tree};
use crate::workbook::{BUILTINS, Builtin, Workbook};

/// Each declaration may take as many steps as a text, and evaluation cannot be cancelled.
const MOST_DECLARATIONS: usize = 50;

/// A route that takes a request's body, and gives JSON.
pub type Route = fn(&[u8], &Budget) -> Result<String, Problem>;

/// `POST /api/expression`
pub fn expression(body: &[u8], budget: &Budget) -> Result<String, Problem> {
    let request: ExpressionRequest = read_body(body)?;
    check_declarations(&request.constraints.given)?;
    let grammar = load(&request.grammar, budget)?;
    let recognizer = &grammar.recognizer;
    let seed = request.seed.map_or_else(random_seed, |seed| seed.0);
    let meaning = grammar.meaning(&request.grammar)?;
    let item = generate_one(
        recognizer,
        meaning.as_ref(),
        &request.constraints,
        seed,
        budget,
    )
    .map_err(|refusal| refused(refusal, &recognizer.grammar.sources))?;
    if request.strict == Some(true) && !item.conflicts().is_empty() {
        let errors = item.warnings().map(Diagnostic::error).collect();
        return Err(Failure {
            errors,
            sources: Sources::default(),
        }
        .into());
    }
    let tree = item.tree();
    let evaluation = item.evaluation();
    let abstracted = evaluation.map_or_else(|| abstracted(&tree), |own| own.tree);
    let trees = JsonTrees::Both(&tree, &abstracted);
    Ok(grammar.annotate(generated_json("expression", &item, trees)))
}

fn refused(refusal: Refusal, sources: &Sources) -> Problem {
    let field = match &refusal {
        Refusal::Fault(Some(constraint), _) => Some(blamed_field(constraint)),
        _ => None,
    };
    Problem::blaming(field, &Failure::new(refusal, sources))
}

/// `POST /api/parse`
pub fn parse(body: &[u8], budget: &Budget) -> Result<String, Problem> {
    let request: TextRequest = read_body(body)?;
    let grammar = load(&request.grammar(), budget)?;
    let valuation = grammar.valuation(&request)?;
    let recognizer = &grammar.recognizer;
    let verdict = verdict_json(recognizer, &request.text, valuation.as_ref(), budget);
    Ok(grammar.annotate(verdict.map_err(Failure::from)?))
}

fn verdict_json(
    recognizer: &Recognizer,
    text: &str,
    valuation: Option<&Valuation>,
    budget: &Budget,
) -> Result<String, Stop> {
    let parse = match recognizer.parse(text, budget)? {
        Ok(parse) => parse,
        Err(rejection) => return Ok(rejected_json(&rejection)),
    };
    let count = parse.count(budget)?;
    let tree = parse.into_tree(recognizer)?;
    let valued = valuation.and_then(|own| own.tree(&tree).ok());
    let abstracted = valued.unwrap_or_else(|| abstracted(&tree));
    Ok(accepted_json(&count, JsonTrees::Both(&tree, &abstracted)).to_string())
}

/// `POST /api/eval`
pub fn eval(body: &[u8], budget: &Budget) -> Result<String, Problem> {
    let request: TextRequest = read_body(body)?;
    let given = request.given.as_deref().unwrap_or_default();
    check_declarations(given)?;
    let fields = request.grammar();
    let grammar = load(&fields, budget)?;
    let meaning = require_meaning(grammar.meaning(&fields)?).map_err(|error| {
        let names = listed(meaning::names(), "or");
        let error = error.help(format!("set `{MEANING}` to {names}, or give `{FORMULAS}`"));
        Problem::blaming(Some(MEANING), &error.into())
    })?;
    let recognizer = &grammar.recognizer;
    let text = &request.text;
    let verdict = recognizer.parse(text, budget).map_err(Failure::from)?;
    let evaluated = evaluate(recognizer, &meaning, given, text, verdict).map_err(Failure::from)?;
    Ok(grammar.annotate(evaluated.to_json().to_string()))
}

fn check_declarations(given: &[String]) -> Result<(), Problem> {
    if given.len() <= MOST_DECLARATIONS {
        return Ok(());
    }
    let message = format!("past the limit on declarations in a request: {MOST_DECLARATIONS}");
    let error = Diagnostic::error(message);
    Err(Problem::blaming(Some(GIVEN.http_field), &error.into()))
}

/// `GET /api/grammars`
pub fn grammars() -> String {
    Value::from_iter(BUILTINS.iter().filter_map(describe)).to_string()
}

fn describe(builtin: &Builtin) -> Option<Value> {
    let grammar = builtin.read().grammar?;
    Some(json!({
        "name": builtin.name(),
        "about": builtin.about,
        "notation": grammar.notation,
        MEANING: meaning::declared(&grammar).map(|(name, _)| name),
        GRAMMAR_SOURCE: builtin.source,
        START_RULE: grammar.rule(grammar.default_start()).name,
    }))
}

/// The usable grammar of a request.
struct RequestedGrammar {
    recognizer: Arc<Recognizer>,
    /// A message for each switch and token of the request that has no effect.
    unheeded: Vec<String>,
}

impl RequestedGrammar {
    /// The meaning that the request's `fields` or the grammar's comment give, if any do.
    fn meaning(&self, fields: &GrammarFields) -> Result<Option<Arc<Meaning>>, Problem> {
        let grammar = &self.recognizer.grammar;
        let mut workbook = Workbook::default();
        workbook.meaning.language.clone_from(&fields.meaning);
        workbook.meaning.formulas = fields.formulas.clone().unwrap_or_default();
        workbook.meaning(grammar).map_err(|error| {
            let is_known = |name: &String| meaning::names().any(|own| own == name);
            let field = match &fields.meaning {
                Some(name) if !is_known(name) => MEANING,
                _ if error.span.is_some() => GRAMMAR_SOURCE,
                _ => FORMULAS,
            };
            Problem::blaming(Some(field), &Failure::new(error, &grammar.sources))
        })
    }

    /// What gives a parsed text its values. A faulty `@meaning` comment stops only a request that
    /// has a field on meaning.
    fn valuation(&self, request: &TextRequest) -> Result<Option<Valuation>, Problem> {
        let fields = request.grammar();
        let given = request.given.as_deref().unwrap_or_default();
        check_declarations(given)?;
        let is_asked = !given.is_empty() || fields.meaning.is_some() || fields.formulas.is_some();
        let meaning = match self.meaning(&fields) {
            Err(_) | Ok(None) if !is_asked => return Ok(None),
            meaning => meaning?,
        };
        let valuation = require_meaning(meaning).and_then(|own| Valuation::new(own, given));
        let blame = |error: Diagnostic| Problem::blaming(Some(GIVEN.http_field), &error.into());
        valuation.map(Some).map_err(blame)
    }

    /// Adds the field `unheeded` to the JSON object `answer`, if there is anything to say.
    fn annotate(&self, mut answer: String) -> String {
        if !self.unheeded.is_empty() {
            let field = format!(r#""unheeded":{},"#, json!(self.unheeded));
            answer.insert_str("{".len(), &field);
        }
        answer
    }
}

fn load(fields: &GrammarFields, budget: &Budget) -> Result<RequestedGrammar, Problem> {
    let main = SourceFile::grammar(GRAMMAR_SOURCE, &fields.source);
    let mut imports = Vec::new();
    for (name, text) in fields.files.iter().flatten() {
        imports.push(SourceFile::grammar(name, text));
    }
    let start = fields.start.as_deref();
    let compilation = Compilation::new(main, fields.options(), &imports, start, budget);
    let recognizer = compilation.recognizer.map_err(|failure| {
        let field = match &compilation.reading.grammar {
            Some(grammar) if grammar.start(start).is_err() => START_RULE,
            _ => GRAMMAR_SOURCE,
        };
        Problem::blaming(Some(field), &failure)
    })?;
    let unheeded = compilation.reading.unheeded.iter();
    Ok(RequestedGrammar {
        recognizer,
        unheeded: unheeded.map(|own| own.note().message).collect(),
    })
}

/// A request has no workbook, so each rule is treated as it would be by default.
fn abstracted(tree: &Tree) -> AbstractTree {
    Abstraction::new(tree.grammar(), &[]).apply(tree)
}
