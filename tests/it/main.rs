//! Tests of the real binary and of the public library. They are one program, as each would be
//! linked anew.
#![cfg(test)]

mod assumptions;
mod commands;
mod derivations;
mod evaluating;
mod exported;
mod layers;
#[cfg(unix)]
mod lessons;
mod limits;
#[cfg(feature = "server")]
mod server;
mod sheets;
#[cfg(unix)]
mod terminal;
mod value_sheets;
mod valued_trees;
mod version_1;
#[cfg(unix)]
mod workbench;

use std::path::Path;

use tempfile::TempDir;

/// A folder of files to run the binary in.
struct Folder(TempDir);

/// How a command ended, and what it wrote to standard output and standard error.
#[derive(Debug)]
struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// Runs `gramlab` with the words of `line` as its arguments, and `input` on standard input.
    fn pipe(&self, input: &str, line: &str) -> Ran {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_gramlab"));
        let output = command
            .current_dir(self.path())
            .args(line.split_whitespace())
            .write_stdin(input)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    fn run(&self, line: &str) -> Ran {
        self.pipe("", line)
    }

    /// The standard output of a command that succeeds.
    #[track_caller]
    fn out(&self, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!(ran.status, 0, "{line}\n{}", ran.err);
        ran.out
    }

    /// Checks that a command ends with `status`, and has `words` on standard error.
    #[track_caller]
    fn check_error(&self, line: &str, status: i32, words: &str) {
        let ran = self.run(line);
        assert!(
            ran.status == status && ran.err.contains(words),
            "{line}: status {}\n{:.2000}",
            ran.status,
            ran.err
        );
    }
}

fn json(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap()
}
