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

struct Response {
    status: u16,
    head: String,
    body: Value,
}

impl Server {
    /// Starts it in a folder with a grammar file, which no request must be able to read.
    fn start(flags: &[&str]) -> Self {
        let folder = Folder::with(&[("Secret.g4", "lexer grammar Secret; A: 'secret';")]);
        let mut child = Command::new(env!("CARGO_BIN_EXE_gramlab"))
            .args(["serve", "--listen", "127.0.0.1:0"])
            .args(flags)
            .current_dir(folder.path())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut announcement = String::new();
        let mut messages = BufReader::new(child.stderr.as_mut().unwrap());
        messages.read_line(&mut announcement).unwrap();
        let (_, address) = announcement.trim().split_once("http://").unwrap();
        Self {
            child,
            address: address.to_owned(),
            folder,
        }
    }

    /// `line` is the method and the path.
    fn request(&self, line: &str, body: &str) -> Response {
        let length = body.len();
        let request = format!(
            "{line} HTTP/1.0\r\n\
             Origin: https://course.example\r\n\
             Content-Length: {length}\r\n\r\n{body}"
        );
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let mut response = Vec::new();
        // The server may answer a body that is too large, and hang up, before all of it is sent.
        let _ = stream.write_all(request.as_bytes());
        let _ = stream.read_to_end(&mut response);
        let response = String::from_utf8(response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        let status = head.split(' ').nth(1).unwrap();
        Response {
            status: status.parse().unwrap(),
            head: head.to_owned(),
            body: json(body),
        }
    }

    fn post(&self, route: &str, body: &Value) -> Response {
        self.request(&format!("POST /api/{route}"), &body.to_string())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn a_seed_gives_the_text_of_the_command_line() {
    let server = Server::start(&[]);
    let builtins = server.request("GET /api/grammars", "").body;
    for builtin in builtins.as_array().unwrap() {
        let source = &builtin["grammarSource"];
        let request = json!({
            "grammarSource": source,
            "startRule": builtin["startRule"],
            "includeRule": "",
            "rngSeed": 9,
            "minDepth": 3,
        });
        let answer = server.post("expression", &request);
        let name = builtin["name"].as_str().unwrap();
        let line = format!("generate {name} -s 9 --min-depth 3 --format jsonl");
        let item = json(&server.folder.out(&line));
        assert_eq!(answer.status, 200);
        assert_eq!(answer.body["expression"], item["text"]);
        assert_eq!(answer.body["tree"], item["tree"]);
        assert!(answer.body["abstractTree"].is_object());

        let request = json!({"grammarSource": source, "text": item["text"]});
        assert_eq!(server.post("parse", &request).body["accepted"], true);
    }
}

#[test]
fn bad_input_gets_a_located_error_and_the_server_goes_on() {
    let server = Server::start(&[]);
    let undefined_rule = json!({"grammarSource": "s: 'a';\nt: u;", "startRule": "s"});
    let answer = server.post("expression", &undefined_rule);
    assert_eq!(answer.status, 422);
    assert_eq!(answer.body["error"]["line"], 2);
    assert_eq!(answer.body["error"]["column"], 4);

    let no_start = json!({"grammarSource": "s: 'a';"});
    assert_eq!(server.post("expression", &no_start).status, 400);

    let unknown_start = json!({"grammarSource": "s: 'a';", "startRule": "t"});
    let answer = server.post("expression", &unknown_start);
    assert_eq!(answer.body["error"]["field"], "startRule");

    let too_large = " ".repeat((2 << 20) + 1);
    assert_eq!(server.request("POST /api/parse", &too_large).status, 413);
    assert_eq!(server.request("GET /api/parse", "").status, 405);
    assert_eq!(server.request("GET /", "").status, 404);

    let too_hard = json!({"grammarSource": "S -> SS | k", "text": "k".repeat(300_000)});
    let answer = server.post("parse", &too_hard);
    let message = answer.body["error"]["message"].as_str().unwrap();
    assert_eq!(answer.status, 422);
    assert!(message.contains("past the limit"), "{message}");

    let answer = server.post("parse", &json!({"grammarSource": "s: 'a';", "text": "b"}));
    assert_eq!(answer.status, 200);
    assert_eq!(answer.body["accepted"], false);
    assert_eq!(answer.body["error"]["column"], 1);
}

#[test]
fn a_faulty_constraint_is_blamed_by_its_field() {
    let server = Server::start(&[]);
    let post_with = |field: &str, value: Value| {
        let request = json!({"grammarSource": "s: 'a';", "startRule": "s", field: value});
        server.post("expression", &request)
    };
    for field in [
        "minDepth",
        "maxDepth",
        "maxRepetitions",
        "minTokens",
        "maxTokens",
    ] {
        assert_eq!(
            post_with(field, json!(u64::MAX)).body["error"]["field"],
            field
        );
        assert_eq!(post_with(field, Value::Null).status, 200);
    }
    let answer = post_with("excludeRules", json!(["t"]));
    assert_eq!(answer.body["error"]["field"], "excludeRules");
    let answer = post_with("includeRules", json!(["t"]));
    assert_eq!(answer.body["error"]["field"], "includeRule");
    assert_eq!(post_with("minDept", json!(1)).status, 400);
}

#[test]
fn an_import_comes_from_the_request_and_never_from_a_file() {
    let server = Server::start(&[]);
    let mut request = json!({"grammarSource": "grammar G; import Secret; s: A;", "startRule": "s"});
    assert_eq!(server.post("expression", &request).status, 422);
    request["files"] = json!({"Secret.g4": "lexer grammar Secret; A: 'given';"});
    assert_eq!(
        server.post("expression", &request).body["expression"],
        "given"
    );
}

#[test]
fn cors_is_off_until_an_origin_is_named() {
    let is_allowed = |flags: &[&str]| {
        let answer = Server::start(flags).request("GET /api/grammars", "");
        answer.head.contains("access-control-allow-origin")
    };
    assert!(!is_allowed(&[]));
    assert!(!is_allowed(&["--allow-origin", "https://other.example"]));
    assert!(is_allowed(&["--allow-origin", "https://course.example"]));
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_it_cleanly() {
    let mut server = Server::start(&[]);
    let interrupt = format!("kill -INT {}", server.child.id());
    Command::new("sh")
        .args(["-c", &interrupt])
        .status()
        .unwrap();
    assert_eq!(server.child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_request_can_overrule_what_is_assumed() {
    let server = Server::start(&[]);
    let mut request = json!({
        "grammarSource": "<s> ::= 'paint' <colour>",
        "tokens": {"colour": "red|blue"},
        "skipWhitespace": false,
        "text": "paint red",
    });
    let answer = server.post("parse", &request).body;
    assert_eq!(answer["accepted"], true);
    assert_eq!(answer.get("unheeded"), None);

    request["assume"] = json!(["no-spaces", "weights"]);
    let answer = server.post("parse", &request).body;
    assert_eq!(answer["accepted"], false);
    assert!(answer["unheeded"][0].as_str().unwrap().contains("weights"));

    request.as_object_mut().unwrap().remove("text");
    request["startRule"] = json!("s");
    request["tokens"] = json!({"colour": "red"});
    let answer = server.post("expression", &request).body;
    assert_eq!(answer["expression"], "paintred");

    request["assume"] = json!(["spaecs"]);
    assert_eq!(server.post("expression", &request).status, 400);
}

#[test]
fn a_request_names_a_meaning_and_gets_a_value_or_an_error() {
    let server = Server::start(&[]);
    let source = "e: e '/' n | n; n: N | X; N: [0-9]+; X: 'x';";
    let mut request = json!({"grammarSource": source, "text": "x/4", "given": ["x = 6"]});
    let blamed = |request: &Value| {
        let answer = server.post("eval", request);
        assert_eq!(answer.status, 422);
        answer.body["error"]["field"].clone()
    };
    assert_eq!(blamed(&request), "meaning");
    request["meaning"] = json!("maths");
    assert_eq!(blamed(&request), "meaning");

    request["meaning"] = json!("math");
    let answer = server.post("eval", &request);
    assert_eq!(answer.body["value"], "3/2");
    assert_eq!(answer.body["steps"][0], "x/4");

    request["text"] = json!("x/0");
    let answer = server.post("eval", &request);
    assert_eq!(answer.status, 200);
    assert_eq!(answer.body["error"]["kind"], "run");

    request["given"] = json!(vec!["x = 1"; 51]);
    assert_eq!(blamed(&request), "given");
}

#[test]
fn a_parsed_texts_abstract_tree_has_its_values() {
    let server = Server::start(&[]);
    let grammar = "// @meaning math\ne: e '*' e | 'x' | '2';";
    let mut request = json!({"grammarSource": grammar, "text": "x*2"});
    let root = |request: &Value| server.post("parse", request).body["abstractTree"].take();
    assert_eq!(root(&request)["label"], "□*□");
    assert_eq!(root(&request)["value"], Value::Null);
    request["given"] = json!(["x = 4"]);
    assert_eq!(root(&request)["value"], "8");
    request["given"] = json!(["x ="]);
    let answer = server.post("parse", &request);
    assert_eq!(answer.body["error"]["field"], "given");
}

#[test]
fn a_text_is_generated_by_the_formulas_of_a_request() {
    let server = Server::start(&[]);
    let mut request = json!({
        "grammarSource": "e: N '^' N; N: [1-3];",
        "startRule": "e",
        "formulas": {"□^□": "a ** b"},
        "value": 8,
        "rngSeed": 1,
    });
    let answer = server.post("expression", &request).body;
    let said = json!([
        answer["expression"],
        answer["given"],
        answer["type"],
        answer["value"]
    ]);
    assert_eq!(said, json!(["2^3", [], "int", "8"]));

    request["formulas"]["□^□"] = json!("a **");
    let answer = server.post("expression", &request).body;
    assert_eq!(answer["error"]["field"], "formulas");
}
