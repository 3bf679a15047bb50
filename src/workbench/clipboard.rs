//! Takes a copied text out of the workbench, and tells how far it got.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use super::revision::Revision;

pub struct Clip {
    pub revision: Revision,
    pub text: String,
    /// What the notice calls the text, such as `the expression`.
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    /// It was sent as OSC 52. A terminal may ignore that, and never says whether it did.
    Terminal,
    /// It is in a buffer of tmux, which was asked to send it on to the terminal.
    TmuxAndTerminal,
    /// It is in a buffer of a tmux before 3.2, which cannot be asked to send it on.
    Tmux,
    /// tmux could not be run, or refused.
    Failed,
}

/// Does what OSC 52 cannot: tmux by default ignores that sequence from a program, but obeys its
/// own command. This waits for another process, so it is not for the thread that draws.
pub fn deliver(text: &str) -> Delivery {
    let loads = |flags: &[&str]| load_buffer(flags, text).unwrap_or(false);
    if std::env::var_os("TMUX").is_none_or(|socket| socket.is_empty()) {
        Delivery::Terminal
    } else if loads(&["-w"]) {
        Delivery::TmuxAndTerminal
    } else if loads(&[]) {
        Delivery::Tmux
    } else {
        Delivery::Failed
    }
}

/// Says whether tmux took the text.
fn load_buffer(flags: &[&str], text: &str) -> io::Result<bool> {
    let mut tmux = Command::new("tmux")
        .arg("load-buffer")
        .args(flags)
        .arg("-")
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let is_sent = tmux
        .stdin
        .take()
        .is_some_and(|mut input| input.write_all(text.as_bytes()).is_ok());
    Ok(tmux.wait()?.success() && is_sent)
}

impl Delivery {
    pub fn in_words(self, name: &str) -> String {
        match self {
            Self::Terminal => {
                format!("Sent {name} to the terminal's clipboard, if it allows that.")
            }
            Self::TmuxAndTerminal => format!(
                "Copied {name} to tmux's buffer, and to the terminal's clipboard if it allows that."
            ),
            Self::Tmux => format!("Copied {name} to tmux's buffer."),
            Self::Failed => format!("Copied {name} within gramlab, but tmux did not take it."),
        }
    }
}
