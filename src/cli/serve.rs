//! `gramlab serve`

use std::net::TcpListener;

use axum::http::HeaderValue;

use super::output::{Outcome, Status, remark, tell};
use crate::files::reason;
use crate::source::Diagnostic;

/// Serve the generator and the recognizer over HTTP
#[derive(clap::Args)]
#[command(after_help = r#"Example:
  gramlab serve &
  curl localhost:8080/api/expression -d '{"grammarSource": "S -> aSb | ab", "startRule": "S"}'"#)]
pub struct Arguments {
    /// The address and port; port 0 takes a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    listen: String,
    /// Let pages from this origin call the server, such as https://course.example
    #[arg(long, alias = "cors", value_name = "ORIGIN", value_parser = origin)]
    allow_origin: Vec<HeaderValue>,
}

fn origin(text: &str) -> Result<HeaderValue, &'static str> {
    let text = text.trim_end_matches('/');
    let has_form = text
        .split_once("://")
        .is_some_and(|(_, host)| !host.is_empty() && !host.contains(['/', '*']));
    HeaderValue::from_str(text)
        .ok()
        .filter(|_| has_form)
        .ok_or("an origin is a scheme and a host, such as https://course.example")
}

pub fn run(arguments: &Arguments) -> Outcome {
    let fail = |error: std::io::Error| {
        Diagnostic::error(format!(
            "cannot listen on `{}`: {}",
            arguments.listen,
            reason(&error)
        ))
    };
    let listener = TcpListener::bind(&arguments.listen).map_err(fail)?;
    let address = listener.local_addr().map_err(fail)?;
    if !address.ip().is_loopback() {
        remark(&Diagnostic::warning(
            "other machines can reach this address, and the server asks nobody who they are",
        ));
    }
    crate::server::serve(listener, arguments.allow_origin.clone(), || {
        tell(format_args!("listening on http://{address}"))
    })
    .map_err(fail)?;
    Ok(Status::Yes)
}
