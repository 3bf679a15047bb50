//! The real server, on a free loopback port.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::{Folder, json};

struct Server {
    child: Child,
    address: String,
    folder: Folder,
}

impl Server {
    fn start(flags: &[&str]) -> Self {
        let folder = Folder::with(&[("Secret.g4", "lexer grammar Secret; A: 'secret';")]);
        let mut command = Command::new(env!("CARGO_BIN_EXE_gramlab"));
        command
            .args(["serve", "--listen", "127.0.0.1:0"])
            .args(flags)
            .current_dir(folder.path());
        let (mut child, mut line) = (
            command.stderr(Stdio::piped()).spawn().unwrap(),
            String::new(),
        );
        BufReader::new(child.stderr.as_mut().unwrap())
            .read_line(&mut line)
            .unwrap();
        Self {
            child,
            address: line.trim().split_once("http://").unwrap().1.to_owned(),
            folder,
        }
    }

    /// The status, the head and the body.
    fn request(&self, line: &str, body: &str) -> (u16, String, Value) {
        let (mut stream, mut response) = (TcpStream::connect(&self.address).unwrap(), Vec::new());
        let head = format!(
            "{line} HTTP/1.0\r\nOrigin: https://course.example\r\nContent-Length: {}",
            body.len()
        );
        // The server may answer a body that is too large, and hang up, before all of it is sent.
        drop((
            stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()),
            stream.read_to_end(&mut response),
        ));
        let response = String::from_utf8(response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        (head[9..12].parse().unwrap(), head.to_owned(), json(body))
    }

    fn post(&self, route: &str, body: &Value) -> (u16, Value) {
        let (status, _, body) = self.request(&format!("POST /api/{route}"), &body.to_string());
        (status, body)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        drop((self.child.kill(), self.child.wait()));
    }
}

#[test]
fn a_seed_gives_the_text_of_the_command_line() {
    let server = Server::start(&[]);
    for builtin in server
        .request("GET /api/grammars", "")
        .2
        .as_array()
        .unwrap()
    {
        let (source, start) = (&builtin["grammarSource"], &builtin["startRule"]);
        let request = json!({"grammarSource": source, "startRule": start, "includeRule": "", "rngSeed": 9, "minDepth": 3});
        let (status, answer) = server.post("expression", &request);
        let line = format!(
            "generate {} -s 9 --min-depth 3 --format jsonl",
            builtin["name"].as_str().unwrap()
        );
        let item = json(&server.folder.out(&line));
        assert_eq!(
            (status, &answer["expression"], &answer["tree"]),
            (200, &item["text"], &item["tree"])
        );
        assert!(answer["abstractTree"].is_object());
        let verdict = server
            .post(
                "parse",
                &json!({"grammarSource": source, "text": item["text"]}),
            )
            .1;
        assert_eq!(verdict["accepted"], true);
    }
}

#[test]
fn bad_input_gets_a_located_error_and_the_server_goes_on() {
    let server = Server::start(&[]);
    let (status, answer) = server.post(
        "expression",
        &json!({"grammarSource": "s: 'a';\nt: u;", "startRule": "s"}),
    );
    assert_eq!(
        (status, &answer["error"]["line"], &answer["error"]["column"]),
        (422, &json!(2), &json!(4))
    );
    assert_eq!(
        server
            .post("expression", &json!({"grammarSource": "s: 'a';"}))
            .0,
        400
    );
    let answer = server
        .post(
            "expression",
            &json!({"grammarSource": "s: 'a';", "startRule": "t"}),
        )
        .1;
    assert_eq!(answer["error"]["field"], "startRule");
    assert_eq!(
        server
            .request("POST /api/parse", &" ".repeat((2 << 20) + 1))
            .0,
        413
    );
    assert_eq!(
        (
            server.request("GET /api/parse", "").0,
            server.request("GET /", "").0
        ),
        (405, 404)
    );
    let (status, answer) = server.post(
        "parse",
        &json!({"grammarSource": "S -> SS | k", "text": "k".repeat(300_000)}),
    );
    assert!(
        status == 422
            && answer["error"]["message"]
                .as_str()
                .unwrap()
                .contains("past the limit"),
        "{answer}"
    );
    let (status, answer) = server.post("parse", &json!({"grammarSource": "s: 'a';", "text": "b"}));
    assert_eq!(
        (status, &answer["accepted"], &answer["error"]["column"]),
        (200, &json!(false), &json!(1))
    );
}

#[test]
fn an_import_comes_from_the_request_and_never_from_a_file() {
    let server = Server::start(&[]);
    let mut request = json!({"grammarSource": "grammar G; import Secret; s: A;", "startRule": "s"});
    assert_eq!(server.post("expression", &request).0, 422);
    request["files"] = json!({"Secret.g4": "lexer grammar Secret; A: 'given';"});
    assert_eq!(server.post("expression", &request).1["expression"], "given");
}

#[test]
fn cors_is_off_until_an_origin_is_named() {
    let allows = |flags| {
        Server::start(flags)
            .request("GET /api/grammars", "")
            .1
            .contains("access-control-allow-origin")
    };
    let flags = [
        &[][..],
        &["--allow-origin", "https://other.example"],
        &["--allow-origin", "https://course.example"],
    ];
    assert_eq!(flags.map(allows), [false, false, true]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_it_cleanly() {
    let mut server = Server::start(&[]);
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", server.child.id())])
        .status()
        .unwrap();
    assert_eq!(server.child.wait().unwrap().code(), Some(0));
}
