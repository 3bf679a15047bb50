//! How a command answers. Results go to standard output or a file, and everything else goes to
//! standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use crate::files::{self, NewFile};
use crate::source::words::{visible, visible_lines};
use crate::source::{Diagnostic, DiagnosticKind, Failure, Paint, Sources, Stop};

/// The size of a pipe on Linux, so that one write can fill it.
const BUFFER_BYTES: usize = 1 << 16;

/// What makes a terminal write faintly, and what ends that.
const DIM: &str = "\x1b[2m";
const UNDIM: &str = "\x1b[22m";

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Yes = 0,
    No = 1,
    Unusable = 2,
}

/// Why a command did not come to its answer.
#[derive(Debug)]
pub enum EarlyEnd {
    Failed(Failure),
    /// Whoever reads the output has had enough, which is no fault.
    PipeClosed,
}

pub type CommandResult<T = Status> = Result<T, EarlyEnd>;

impl From<Failure> for EarlyEnd {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl From<Stop> for EarlyEnd {
    fn from(stop: Stop) -> Self {
        Self::Failed(stop.into())
    }
}

/// For a diagnostic that has no span.
impl From<Diagnostic> for EarlyEnd {
    fn from(error: Diagnostic) -> Self {
        match error.kind {
            DiagnosticKind::PipeClosed => Self::PipeClosed,
            _ => Self::Failed(error.into()),
        }
    }
}

fn wants_colour() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Whether messages on standard error are coloured.
pub fn paint() -> Paint {
    if wants_colour() && io::stderr().is_terminal() {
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

/// Where a command's result goes.
pub struct Output(Sink);

enum Sink {
    /// Control characters are made visible here, as a user's text must not steer a terminal.
    Terminal(Box<dyn Write>),
    Stream(BufWriter<Box<dyn Write>>),
    File(PathBuf, BufWriter<NewFile>),
}

impl Output {
    pub fn stdout() -> Self {
        Self::stream(io::stdout().lock())
    }

    pub fn stderr() -> Self {
        Self::stream(io::stderr())
    }

    fn stream(stream: impl Write + IsTerminal + 'static) -> Self {
        if stream.is_terminal() {
            return Self(Sink::Terminal(Box::new(stream)));
        }
        Self(Sink::Stream(BufWriter::with_capacity(
            BUFFER_BYTES,
            Box::new(stream),
        )))
    }

    /// The file, or else standard output. The file changes only at [`Self::finish`].
    pub fn to(path: Option<&Path>) -> CommandResult<Self> {
        let Some(path) = path else {
            return Ok(Self::stdout());
        };
        let file = NewFile::create(path).map_err(|error| files::write_error(path, &error))?;
        let buffered = BufWriter::with_capacity(BUFFER_BYTES, file);
        Ok(Self(Sink::File(path.to_owned(), buffered)))
    }

    pub fn put(&mut self, text: impl Display) -> CommandResult<()> {
        let written = match &mut self.0 {
            Sink::Terminal(out) => out.write_all(visible_lines(&text.to_string()).as_bytes()),
            Sink::Stream(out) => write!(out, "{text}"),
            Sink::File(_, out) => write!(out, "{text}"),
        };
        written.map_err(|error| self.explain(&error))
    }

    pub fn line(&mut self, text: impl Display) -> CommandResult<()> {
        self.put(format_args!("{text}\n"))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.0, Sink::Terminal(_))
    }

    /// A line that a terminal shows with `aside` dimmed after it. A program gets only the text.
    pub fn line_with_aside(&mut self, text: &str, aside: &str) -> CommandResult<()> {
        let Sink::Terminal(out) = &mut self.0 else {
            return self.line(text);
        };
        let text = visible_lines(text);
        let aside = visible(aside);
        let written = if wants_colour() {
            writeln!(out, "{text}  {DIM}{aside}{UNDIM}")
        } else {
            writeln!(out, "{text}  {aside}")
        };
        written.map_err(|error| self.explain(&error))
    }

    pub fn flush(&mut self) -> CommandResult<()> {
        let flushed = match &mut self.0 {
            Sink::Terminal(out) => out.flush(),
            Sink::Stream(out) => out.flush(),
            Sink::File(_, out) => out.flush(),
        };
        flushed.map_err(|error| self.explain(&error))
    }

    pub fn finish(mut self) -> CommandResult<()> {
        self.flush()?;
        if let Sink::File(path, buffered) = self.0 {
            let (file, _empty_buffer) = buffered.into_parts();
            file.commit()
                .map_err(|error| files::write_error(&path, &error))?;
        }
        Ok(())
    }

    fn explain(&self, error: &io::Error) -> EarlyEnd {
        if let Sink::File(path, _) = &self.0 {
            return files::write_error(path, error).into();
        }
        if error.kind() == io::ErrorKind::BrokenPipe {
            return EarlyEnd::PipeClosed;
        }
        Diagnostic::error(format!("cannot write the output: {}", files::reason(error))).into()
    }
}

/// Writes all of a result at once, to the file or else to standard output.
pub fn deliver(path: Option<&Path>, text: impl Display) -> CommandResult<()> {
    let mut out = Output::to(path)?;
    out.put(text)?;
    out.finish()
}
