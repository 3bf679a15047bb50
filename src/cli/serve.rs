//! `gramlab serve`

use std::io;
use std::net::TcpListener;

use axum::http::HeaderValue;

use super::output::{CommandResult, Status, remark, tell};
use crate::files::reason;
use crate::server::serve;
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
    const FORM: &str = "an origin is a scheme and a host, such as https://course.example";
    let text = text.trim_end_matches('/');
    let (_scheme, host) = text.split_once("://").ok_or(FORM)?;
    if host.is_empty() || host.contains(['/', '*']) {
        return Err(FORM);
    }
    HeaderValue::from_str(text).map_err(|_| FORM)
}

pub fn run(arguments: &Arguments) -> CommandResult {
    listen(arguments).map_err(|error| {
        let address = &arguments.listen;
        Diagnostic::error(format!("cannot listen on `{address}`: {}", reason(&error)))
    })?;
    Ok(Status::Yes)
}

fn listen(arguments: &Arguments) -> io::Result<()> {
    let listener = TcpListener::bind(&arguments.listen)?;
    let address = listener.local_addr()?;
    if !address.ip().is_loopback() {
        remark(&Diagnostic::warning(
            "other machines can reach this address, and the server asks nobody who they are",
        ));
    }
    let announce = || tell(format_args!("listening on http://{address}"));
    serve(listener, arguments.allow_origin.clone(), announce)
}
