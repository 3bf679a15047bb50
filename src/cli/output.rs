//! Results go to standard output or a file, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use crate::files::{self, NewFile};
use crate::generate::Refusal;
use crate::source::words::visible_lines;
use crate::source::{Diagnostic, Failure, Paint, Sources, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Yes,
    No,
    Unusable,
}

/// Why a command did not come to its answer.
#[derive(Debug)]
pub enum Ended {
    Failed(Failure),
    /// Whoever reads the output has had enough, which is no fault.
    PipeClosed,
}

pub type Outcome<T = Status> = Result<T, Ended>;

impl From<Failure> for Ended {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl From<Stop> for Ended {
    fn from(stop: Stop) -> Self {
        Self::Failed(stop.into())
    }
}

/// For a diagnostic that has no span.
impl From<Diagnostic> for Ended {
    fn from(error: Diagnostic) -> Self {
        Self::Failed(error.into())
    }
}

pub fn refused(refusal: Refusal, sources: &Sources) -> Ended {
    Failure::new(refusal, sources).into()
}

pub fn paint() -> Paint {
    let is_wanted = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if is_wanted && io::stderr().is_terminal() {
        Paint::Colour
    } else {
        Paint::Plain
    }
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{message}");
}

/// Tells a diagnostic that has no span.
pub fn remark(diagnostic: &Diagnostic) {
    tell(diagnostic.render(&Sources::default(), paint()));
}

enum Sink {
    /// Users' text must not steer it.
    Terminal(Box<dyn Write>),
    Stream(BufWriter<Box<dyn Write>>),
    File(PathBuf, BufWriter<NewFile>),
}

pub struct Output(Sink);

impl Output {
    pub fn stdout() -> Self {
        Self::stream(io::stdout().is_terminal(), Box::new(io::stdout().lock()))
    }

    pub fn stderr() -> Self {
        Self::stream(io::stderr().is_terminal(), Box::new(io::stderr()))
    }

    fn stream(is_terminal: bool, stream: Box<dyn Write>) -> Self {
        Self(if is_terminal {
            Sink::Terminal(stream)
        } else {
            Sink::Stream(BufWriter::with_capacity(1 << 16, stream))
        })
    }

    /// The file, or else standard output. The file changes only at [`Self::finish`].
    pub fn to(path: Option<&Path>) -> Outcome<Self> {
        let Some(path) = path else {
            return Ok(Self::stdout());
        };
        let file = NewFile::create(path)
            .map_err(|error| files::unwritable(path, files::reason(&error)))?;
        Ok(Self(Sink::File(
            path.to_owned(),
            BufWriter::with_capacity(1 << 16, file),
        )))
    }

    pub fn put(&mut self, text: impl Display) -> Outcome<()> {
        let written = match &mut self.0 {
            Sink::Terminal(out) => out.write_all(visible_lines(&text.to_string()).as_bytes()),
            Sink::Stream(out) => write!(out, "{text}"),
            Sink::File(_, out) => write!(out, "{text}"),
        };
        written.map_err(|error| self.explain(&error))
    }

    pub fn line(&mut self, text: impl Display) -> Outcome<()> {
        self.put(format_args!("{text}\n"))
    }

    pub fn flush(&mut self) -> Outcome<()> {
        let flushed = match &mut self.0 {
            Sink::Terminal(out) => out.flush(),
            Sink::Stream(out) => out.flush(),
            Sink::File(_, out) => out.flush(),
        };
        flushed.map_err(|error| self.explain(&error))
    }

    pub fn finish(mut self) -> Outcome<()> {
        self.flush()?;
        let Sink::File(path, out) = self.0 else {
            return Ok(());
        };
        Ok(out
            .into_parts()
            .0
            .commit()
            .map_err(|error| files::unwritable(&path, files::reason(&error)))?)
    }

    fn explain(&self, error: &io::Error) -> Ended {
        match &self.0 {
            _ if error.kind() == io::ErrorKind::BrokenPipe => Ended::PipeClosed,
            Sink::File(path, _) => files::unwritable(path, files::reason(error)).into(),
            _ => Diagnostic::error(format!("cannot write the output: {}", files::reason(error)))
                .into(),
        }
    }
}

/// Writes all of a result at once.
pub fn deliver(path: Option<&Path>, text: impl Display) -> Outcome<()> {
    let mut out = Output::to(path)?;
    out.put(text)?;
    out.finish()
}
