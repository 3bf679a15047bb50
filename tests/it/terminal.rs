//! The real binary in a pseudo-terminal, and the screen that it draws there. The benchmarks use
//! this too.

use std::error::Error;
use std::ffi::OsStr;
use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

pub type Fallible<T> = Result<T, Box<dyn Error>>;

/// Not a measure of speed: it only ends a wait that would never end.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    pub parser: vt100::Parser,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    _master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    /// `folder` is the working, the home and the config folder.
    pub fn start(folder: &Path, arguments: &[&str], cols: u16, rows: u16) -> Fallible<Self> {
        Self::start_with(folder, arguments, &[], cols, rows)
    }

    /// With these variables in the environment.
    pub fn start_with(
        folder: &Path,
        arguments: &[&str],
        variables: &[(&str, &OsStr)],
        cols: u16,
        rows: u16,
    ) -> Fallible<Self> {
        let pair = portable_pty::native_pty_system().openpty(PtySize {
            rows,
            cols,
            ..PtySize::default()
        })?;
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_gramlab"));
        command.args(arguments);
        command.cwd(folder);
        command.env("TERM", "xterm-256color");
        for name in ["HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"] {
            command.env(name, folder);
        }
        // A copy must not reach the tmux that the tests are run in.
        command.env_remove("TMUX");
        for (name, value) in variables {
            command.env(name, value);
        }
        let child = pair.slave.spawn_command(command)?;
        let output = read_in_background(pair.master.try_clone_reader()?);
        let parser = vt100::Parser::new(rows.try_into()?, cols.try_into()?, 0);
        let keyboard = pair.master.take_writer()?;
        Ok(Self {
            child,
            parser,
            keyboard,
            output,
            _master: pair.master,
        })
    }

    pub fn press(&mut self, keys: &str) -> Fallible<()> {
        self.keyboard.write_all(keys.as_bytes())?;
        Ok(self.keyboard.flush()?)
    }

    /// Reads on until the screen is as wanted. Returns when the bytes that made it so arrived.
    pub fn wait_until(&mut self, is_wanted: impl Fn(&vt100::Screen) -> bool) -> Fallible<Instant> {
        let mut arrival = Instant::now();
        let deadline = arrival + PATIENCE;
        while !is_wanted(self.parser.screen()) {
            let bytes = self
                .output
                .recv_timeout(deadline.saturating_duration_since(Instant::now()));
            arrival = Instant::now();
            match bytes {
                Ok(bytes) => self.parser.process(&bytes),
                Err(error) => {
                    let screen = self.parser.screen().contents();
                    return Err(format!("{error}:\n{screen}").into());
                }
            }
        }
        Ok(arrival)
    }

    pub fn wait_for(&mut self, texts: &[&str]) -> Fallible<Instant> {
        self.wait_until(|screen| texts.iter().all(|text| screen.contents().contains(text)))
    }
}

/// Passes on each piece of output as it comes, until either side has ended.
fn read_in_background(mut reader: Box<dyn Read + Send>) -> Receiver<Vec<u8>> {
    let (sender, output) = channel();
    std::thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(length @ 1..) = reader.read(&mut buffer) {
            let Ok(()) = sender.send(buffer[..length].to_vec()) else {
                break;
            };
        }
    });
    output
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            self.child.kill().ok();
            self.child.wait().ok();
        }
    }
}
