//! Exported trees carry types and values.

use serde_json::json;

use super::{Folder, json};

#[test]
fn the_outline_has_values_only_on_request() {
    let folder = Folder::with(&[]);
    let plain = "□+□\n├─ 1\n└─ 2\n";
    assert_eq!(folder.out("parse math --text 1+2 --format ast"), plain);
    assert_eq!(folder.out("parse math --text 1+2 --abstract"), plain);
    assert_eq!(
        folder.out("parse logic --text ¬p --given p=true"),
        "¬□  truth false\n└─ p  truth true\n"
    );
}

#[test]
fn every_other_form_has_them_unless_they_are_refused() {
    let folder = Folder::with(&[]);
    for (format, value) in [
        ("json", r#""span":[0,3],"type":"number","value":"7/2""#),
        ("tutor", r#""type":"number","value":"7/2""#),
        ("dot", r#"label="□/□\nnumber 7/2""#),
        ("svg", ">number 7/2</text>"),
        ("forest", r"\textsl{number\ 7/2}"),
    ] {
        let line = format!("parse math --text 7/2 --abstract --format {format}");
        assert!(folder.out(&line).contains(value), "{format}");
        let plain = folder.out(&format!("{line} --no-values"));
        assert!(!plain.contains("number"), "{plain}");
    }
}

#[test]
fn the_node_that_fails_is_marked() {
    let out = Folder::with(&[]).out("parse math --text 1/0 --abstract --format json");
    let tree = &json(&out)["tree"];
    assert_eq!(tree["failed"], json!(true));
    assert_eq!(tree["children"][1]["value"], json!("0"));
}

#[test]
fn a_missing_declaration_leaves_the_tree_plain() {
    let folder = Folder::with(&[]);
    let line = "parse logic --text ¬p --abstract --format json";
    assert_eq!(folder.out(line), folder.out(&format!("{line} --no-values")));
    let asked = format!("{line} --values");
    folder.check_error(&asked, 0, "the tree has no values: `p` has no value");
    folder.check_error(&format!("{line} --given p="), 2, "in the declaration `p=`");
    folder.check_error("parse json --text 1 --values", 2, "has no meaning");
}

#[test]
fn a_generated_text_has_its_value_at_the_root() {
    let folder = Folder::with(&[]);
    let line = "generate logic -s 1 --format jsonl";
    let item = json(&folder.out(line));
    assert!(item["value"].is_string());
    assert_eq!(item["abstractTree"]["value"], item["value"]);
    let plain = json(&folder.out(&format!("{line} --syntax-only")));
    assert!(plain.get("abstractTree").is_none());
}
