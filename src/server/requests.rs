//! The bodies of requests. The fields for constraints come from their registry.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::LazyLock;

use serde::de::{self, DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::problem::Problem;
use crate::generate::{
    Constraint, ConstraintRef, Constraints, INCLUDE, MAX_DEPTH, MAX_REPETITIONS, MIN_DEPTH, Setting,
};
use crate::grammar::Whitespace;
use crate::notation::{Notation, Options, Readers, Switch};
use crate::workbook::{KnownKey, Number, read_setting};

pub const GRAMMAR_SOURCE: &str = "grammarSource";
pub const START_RULE: &str = "startRule";
const INCLUDE_RULE: &str = "includeRule";
const RNG_SEED: &str = "rngSeed";
const STRICT: &str = "strict";
const NOTATION: &str = "notation";
const SKIP_WHITESPACE: &str = "skipWhitespace";
const ASSUME: &str = "assume";
const TOKENS: &str = "tokens";
const FILES: &str = "files";
pub const MEANING: &str = "meaning";
pub const FORMULAS: &str = "formulas";

/// Some programs put this at the start of all UTF-8 that they write.
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

pub fn read_body<T: DeserializeOwned>(body: &[u8]) -> Result<T, Problem> {
    let json = body.strip_prefix(BYTE_ORDER_MARK).unwrap_or(body);
    serde_json::from_slice(json).map_err(|error| Problem::malformed(&error))
}

/// What a request of any route says about its grammar.
#[derive(Default)]
pub struct GrammarFields {
    pub source: String,
    pub start: Option<String>,
    pub notation: Option<Notation>,
    /// `false` only says that skipping is not asked for. The switch `no-spaces` refuses it.
    pub skip_whitespace: Option<bool>,
    pub assume: Option<Vec<Switch>>,
    pub tokens: Option<BTreeMap<String, String>>,
    /// The files that the grammar imports, by their names.
    pub files: Option<BTreeMap<String, String>>,
    /// It wins over the grammar's `@meaning`.
    pub meaning: Option<String>,
    /// The formulas of the user's own shapes, by those shapes.
    pub formulas: Option<BTreeMap<String, String>>,
}

impl GrammarFields {
    pub fn options(&self) -> Options {
        let is_asked = self.skip_whitespace == Some(true);
        let switches = self.assume.iter().flatten();
        Options {
            notation: self.notation,
            whitespace: is_asked.then_some(Whitespace::Skipped),
            switches: switches.map(|own| (own.habit, own.is_on)).collect(),
            tokens: self.tokens.clone().unwrap_or_default(),
            readers: Readers::Current,
        }
    }
}

/// The body of `POST /api/parse` and `POST /api/eval`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct TextRequest {
    grammar_source: String,
    start_rule: Option<String>,
    #[serde(alias = "expression")]
    pub text: String,
    pub given: Option<Vec<String>>,
    meaning: Option<String>,
    formulas: Option<BTreeMap<String, String>>,
    notation: Option<Notation>,
    skip_whitespace: Option<bool>,
    assume: Option<Vec<Switch>>,
    tokens: Option<BTreeMap<String, String>>,
    files: Option<BTreeMap<String, String>>,
}

impl TextRequest {
    pub fn grammar(&self) -> GrammarFields {
        GrammarFields {
            source: self.grammar_source.clone(),
            start: self.start_rule.clone(),
            notation: self.notation,
            skip_whitespace: self.skip_whitespace,
            assume: self.assume.clone(),
            tokens: self.tokens.clone(),
            files: self.files.clone(),
            meaning: self.meaning.clone(),
            formulas: self.formulas.clone(),
        }
    }
}

/// The body of `POST /api/expression`.
#[derive(Default)]
pub struct ExpressionRequest {
    pub grammar: GrammarFields,
    pub constraints: Constraints,
    pub seed: Option<Number>,
    pub strict: Option<bool>,
}

/// The field that an error names when a constraint is to blame.
pub fn blamed_field(constraint: ConstraintRef) -> &'static str {
    // Included rules come from two fields, and errors always name the one for a single rule.
    if constraint == INCLUDE {
        INCLUDE_RULE
    } else {
        constraint.http_field
    }
}

/// The fields of an [`ExpressionRequest`], in the order of the manual. An error lists them.
static EXPRESSION_FIELDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    const LISTED_FIRST: [ConstraintRef; 3] = [MIN_DEPTH, MAX_DEPTH, MAX_REPETITIONS];
    let mut constraints = Vec::from_iter(Constraint::listed());
    constraints.sort_by_key(|constraint| !LISTED_FIRST.contains(constraint));
    let mut fields = vec![GRAMMAR_SOURCE, START_RULE, INCLUDE_RULE, RNG_SEED];
    fields.extend(constraints.iter().map(|constraint| constraint.http_field));
    fields.extend([STRICT, NOTATION, SKIP_WHITESPACE, ASSUME, TOKENS, FILES]);
    fields.extend([MEANING, FORMULAS]);
    fields
});

impl<'de> Deserialize<'de> for ExpressionRequest {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("ExpressionRequest", &EXPRESSION_FIELDS, ExpressionVisitor)
    }
}

/// Reads the request field by field. A derived reader cannot take its fields from a table.
struct ExpressionVisitor;

impl<'de> Visitor<'de> for ExpressionVisitor {
    type Value = ExpressionRequest;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("struct ExpressionRequest")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let mut request = ExpressionRequest::default();
        let mut include_rule: Option<String> = None;
        let mut seen = Vec::new();
        while let Some(name) = fields.next_key_seed(KnownKey(&EXPRESSION_FIELDS))? {
            if seen.contains(&name) {
                return Err(de::Error::duplicate_field(name));
            }
            seen.push(name);
            match name {
                GRAMMAR_SOURCE => request.grammar.source = fields.next_value()?,
                START_RULE => request.grammar.start = Some(fields.next_value()?),
                NOTATION => request.grammar.notation = fields.next_value()?,
                SKIP_WHITESPACE => request.grammar.skip_whitespace = fields.next_value()?,
                ASSUME => request.grammar.assume = fields.next_value()?,
                TOKENS => request.grammar.tokens = fields.next_value()?,
                FILES => request.grammar.files = fields.next_value()?,
                MEANING => request.grammar.meaning = fields.next_value()?,
                FORMULAS => request.grammar.formulas = fields.next_value()?,
                INCLUDE_RULE => include_rule = fields.next_value()?,
                RNG_SEED => request.seed = fields.next_value()?,
                STRICT => request.strict = fields.next_value()?,
                _ => read_constraint(name, &mut fields, &mut request.constraints)?,
            }
        }
        for required in [GRAMMAR_SOURCE, START_RULE] {
            if !seen.contains(&required) {
                return Err(de::Error::missing_field(required));
            }
        }
        // A page's form sends an empty name for no rule.
        if let Some(rule) = include_rule.filter(|rule| !rule.is_empty()) {
            request.constraints.include.insert(0, rule);
        }
        Ok(request)
    }
}

/// Reads the value of the field `name`. A `null` leaves the constraint unset.
fn read_constraint<'de, A: MapAccess<'de>>(
    name: &str,
    fields: &mut A,
    constraints: &mut Constraints,
) -> Result<(), A::Error> {
    let constraint = Constraint::listed().find(|constraint| constraint.http_field == name);
    let constraint =
        constraint.ok_or_else(|| de::Error::unknown_field(name, &EXPRESSION_FIELDS))?;
    match &constraint.setting {
        // Unlike a workbook, a request cannot give a bound as a string.
        Setting::Bound(bound) => bound.set(constraints, fields.next_value()?),
        setting => read_setting(setting, fields, constraints)?,
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::ExpressionRequest;
    use crate::generate::{Constraints, Fails, within_characters};

    #[test]
    fn the_constraints_on_meaning_are_read_from_a_request() {
        let body = r#"{"grammarSource": "", "startRule": "s", "type": null, "value": -3,
            "given": ["x = 3"], "tricky": true, "fails": "type", "syntaxOnly": null}"#;
        let request: ExpressionRequest = serde_json::from_str(body).unwrap();
        let expected = Constraints {
            value: Some("-3".to_owned()),
            given: vec!["x = 3".to_owned()],
            tricky: true,
            fails: Some(Fails::Type),
            ..Constraints::default()
        };
        assert_eq!(request.constraints, expected);
    }

    #[test]
    fn a_constraint_without_a_public_field_is_read_from_a_request() {
        let mut body = serde_json::json!({ "maxCharacters": 7 });
        body[super::GRAMMAR_SOURCE] = "s: 'a';".into();
        body[super::START_RULE] = "s".into();
        let request: ExpressionRequest = serde_json::from_str(&body.to_string()).unwrap();
        assert_eq!(request.constraints, within_characters(7));
    }
}
