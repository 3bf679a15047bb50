//! The answer to a request that cannot be served.

use axum::http::StatusCode;
use serde_json::{Value, json};

use crate::source::{Diagnostic, Failure};

/// More errors than these help nobody, and would make the answer large.
const MOST_ERRORS: usize = 100;

pub struct Problem {
    pub status: StatusCode,
    /// JSON, with the first error as `error` and all of them as `errors`.
    pub body: String,
}

impl Problem {
    fn new(status: StatusCode, errors: &[Value]) -> Self {
        let body = json!({ "error": errors.first(), "errors": errors }).to_string();
        Self { status, body }
    }

    /// A problem that has no place in the request.
    pub fn plain(status: StatusCode, message: &str) -> Self {
        let problem = Self::from(Failure::from(Diagnostic::error(message)));
        Self { status, ..problem }
    }

    /// `field` is the field of the request that is to blame, if one is.
    pub fn blaming(field: Option<&str>, failure: &Failure) -> Self {
        let mut errors = Vec::new();
        for error in failure.errors.iter().take(MOST_ERRORS) {
            let mut json = error.to_json(&failure.sources);
            json["field"] = field.into();
            errors.push(json);
        }
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, &errors)
    }

    /// A body that is not JSON, or does not have the route's fields.
    pub fn malformed(error: &serde_json::Error) -> Self {
        let line = error.line();
        let column = error.column();
        // The place has fields of its own, so it is taken out of serde's message.
        let message = error
            .to_string()
            .replace(&format!(" at line {line} column {column}"), "");
        let error = json!({
            "severity": "error",
            "message": message,
            "help": null,
            "field": null,
            "file": "request",
            "line": line,
            "column": column,
        });
        Self::new(StatusCode::BAD_REQUEST, &[error])
    }
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Self {
        Self::blaming(None, &failure)
    }
}
