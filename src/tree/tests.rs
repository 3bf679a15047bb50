//! Abstract trees, the alternatives of nodes, and the renderings.

use proptest::prelude::{any, prop};
use serde_json::{Value, json};

use super::concrete::StoredNode;
use super::{
    AbstractTree, Abstraction, BoxDrawing, Json, Shape, Treatment, Tree, dot, escape_tex, forest,
    outline, svg,
};
use crate::generate::{Constraints, Generator};
use crate::source::Budget;
use crate::testing::{for_all, load, load_files, tree};

fn abstracted(
    name: &str,
    grammar: &str,
    text: &str,
    overrides: &[(&str, Treatment)],
) -> AbstractTree {
    let recognizer = load(name, grammar);
    let overrides: Vec<_> = overrides
        .iter()
        .map(|(rule, treatment)| (recognizer.grammar.find(rule).unwrap(), *treatment))
        .collect();
    Abstraction::new(&recognizer.grammar, &overrides).apply(&tree(&recognizer, text))
}

/// The abstract tree's labels, each node before its children.
fn labels(name: &str, grammar: &str, text: &str, overrides: &[(&str, Treatment)]) -> Vec<String> {
    let tree = abstracted(name, grammar, text, overrides);
    let label = |node: usize| tree.label(node).into_owned();
    (0..tree.size()).map(label).collect()
}

const MATH: &str = include_str!("../../grammars/math.g4");

#[test]
fn chains_collapse_and_literals_are_pieces() {
    assert_eq!(
        labels("m.g4", MATH, "1 + 2*(3)", &[]),
        ["□+□", "1", "□*□", "2", "(□)", "3"]
    );
}

#[test]
fn an_operator_with_a_rule_of_its_own_is_a_piece_and_an_operand_is_not() {
    let grammar = "s: e EOF; e: e op e | e WORD e | e logic e | atom; \
        op: PLUS | '-'; logic: 'and' | 'or'; atom: 'p' | truth; truth: 'yes' | 'no'; \
        PLUS: '+'; WORD: [*/]; WS: ' ' -> skip;";
    assert_eq!(
        labels("G.g4", grammar, "p + no * p and yes", &[]),
        ["□ and □", "□*□", "□+□", "p", "no", "p", "yes"]
    );
    assert_eq!(
        labels(
            "g.txt",
            "S -> Noun Verb Noun\nNoun -> cats | dogs\nVerb -> chase | see",
            "cats see dogs",
            &[]
        ),
        ["□ □ □", "cats", "see", "dogs"]
    );
}

#[test]
fn spacing_disappears_and_a_rule_can_be_made_a_leaf() {
    let grammar =
        "sum ::= num sp '+' sp num  num ::= digit num | digit  digit ::= [0-9]  sp ::= ' '*";
    assert_eq!(
        labels("g.bnf", grammar, "12 +3", &[]),
        ["□+□", "□□", "1", "2", "3"]
    );
    assert_eq!(
        labels("g.bnf", grammar, "12 +3", &[("num", Treatment::Leaf)]),
        ["□+□", "12", "3"]
    );
}

#[test]
fn json_has_spans_and_a_leaf_in_each_token() {
    let tree = tree(
        &load("G.g4", "s: e N '\"' e EOF; e: ; N: [é]+; WS: ' ' -> skip;"),
        " é \" ",
    );
    let expected = concat!(
        r#"{"rule":"s","span":[1,5],"children":["#,
        r#"{"rule":"e","span":[1,1],"children":[]},"#,
        r#"{"rule":"N","span":[1,3],"children":[{"text":"é","span":[1,3]}]},"#,
        r#"{"text":"\"","span":[4,5]},"#,
        r#"{"rule":"e","span":[5,5],"children":[]}]}"#,
    );
    assert_eq!(Json::Concrete(&tree).to_string(), expected);
}

#[test]
fn a_tutor_diagram_joins_each_hole_to_a_top() {
    let tree = abstracted("G.g4", "e: '-' e | N; N: [0-9];", "-1", &[]);
    let diagram = Json::Tutor(&tree).to_string();
    let plug = |node: u8, place: u8| json!({ "valA": node, "valB": place });
    let node = |number: u8, content: Value| {
        let top = plug(number, 0);
        json!({ "nodePlug": top, "type": "", "value": "", "content": content })
    };
    let minus = json!({ "type": "other", "content": "-" });
    let hole = json!({ "type": "hole", "plug": plug(0, 1) });
    let root = node(0, json!([minus, hole]));
    let leaf = node(1, json!([{ "type": "other", "content": "1" }]));
    let edge = json!({ "plugA": plug(0, 1), "plugB": plug(1, 0) });
    let expected = json!({ "nodes": [root, leaf], "edges": [edge], "root": root });
    assert_eq!(serde_json::from_str::<Value>(&diagram).unwrap(), expected);
}

#[test]
fn a_stored_tree_is_read_only_if_its_nodes_fill_its_holes() {
    let stored = serde_json::to_value(abstracted("m.g4", MATH, "1+2", &[])).unwrap();
    let read = |nodes: &[usize]| {
        let nodes: Value = nodes.iter().map(|node| stored[node].clone()).collect();
        serde_json::from_value::<AbstractTree>(nodes)
    };
    assert_eq!(read(&[0, 2, 1]).unwrap().symbols(), ["2", "+", "1"]);
    for broken in [&[][..], &[0, 1], &[1, 2], &[0, 1, 2, 2]] {
        assert!(read(broken).is_err(), "{broken:?}");
    }
}

/// The name and the alternative of each node that has one, in preorder.
fn alternatives(tree: &Tree) -> String {
    let mut found = Vec::new();
    for node in 0..tree.size() {
        if let Some(alternative) = tree.alternative(node) {
            found.push(format!("{}{alternative}", tree.name_of(node).unwrap()));
        }
    }
    found.join(" ")
}

/// Precedence makes copies of `e` that lack some alternatives, and `s` has a group and a loop.
const OPERATORS: &str = "s: '!' | (e ';' | '?')+ t; t: 'x' | ; \
    e: e '*' e | '-' e | e '+' e | N; N: [0-9] | 'n';";

#[test]
fn a_node_knows_the_alternative_as_it_is_written() {
    let recognizer = load("G.g4", OPERATORS);
    let parsed = tree(&recognizer, "?1+-2*n;");
    assert_eq!(alternatives(&parsed), "s1 e2 e3 e1 e0 e3 e3 t1");
    assert_eq!(parsed.root().alternative(), Some(1));
    assert_eq!(alternatives(&tree(&recognizer, "!")), "s0");
}

#[test]
fn a_generated_tree_has_the_alternatives_of_the_parsed_one() {
    let recognizer = load("G.g4", OPERATORS);
    let budget = Budget::default();
    let generator = Generator::build(&recognizer, &Constraints::default(), &budget).unwrap();
    for seed in 0..30 {
        let generated = generator.generate(seed).unwrap();
        let (plain, _) = generated.tree().with_plain_tokens();
        let parsed = tree(&recognizer, generated.text());
        assert_eq!(alternatives(&plain), alternatives(&parsed));
    }
}

/// A text of a megabyte has millions of nodes.
#[test]
fn a_node_is_small() {
    assert!(size_of::<StoredNode>() <= 24);
}

#[test]
fn text_drawings() {
    let recognizer = load("m.g4", MATH);
    let abstracted =
        Abstraction::new(&recognizer.grammar, &[]).apply(&tree(&recognizer, "1*2+30*4"));
    assert_eq!(
        BoxDrawing::new(&abstracted).to_text(&abstracted),
        "   □+□\n ┌──┴───┐\n□*□    □*□\n┌┴─┐  ┌─┴─┐\n1  2  30  4\n"
    );
    assert_eq!(
        outline(&tree(&recognizer, "1")).to_string(),
        "expr\n└─ term\n   └─ factor\n      └─ NUMBER '1'\n"
    );
}

#[test]
fn a_rule_without_children_has_a_leaf_for_people() {
    let tree = tree(&load("g.txt", "S -> A b A\nA -> a | ε"), "ba");
    assert_eq!(
        outline(&*tree.for_people()).to_string(),
        "S\n├─ A ε\n├─ 'b'\n└─ A 'a'\n"
    );
    assert_eq!(tree.with_empty_leaves().unwrap().1, [0, 1, 1, 2, 3, 4]);
    assert_eq!(tree.lisp(), "(S A b (A a))");
}

#[test]
fn text_stays_text_in_pictures() {
    let tree = tree(&load("G.g4", "s: T; T: .+ '$';"), "<b>\"&\x1b]{%$");
    assert!(
        svg(&tree)
            .to_string()
            .contains("&lt;b&gt;&quot;&amp;\\u001B]{%$")
    );
    assert!(dot(&tree).to_string().contains(r#"<b>\"&amp;\\u001B]{%$"#));
    assert!(
        forest(&tree)
            .to_string()
            .contains(r"{]}\symbol{123}\symbol{37}\symbol{36}")
    );
    assert_eq!(
        escape_tex("λ--語"),
        r"\ensuremath{\lambda}{-}{-}\fbox{\tiny U+8A9E}"
    );
}

#[test]
fn a_choice_of_words_is_treated_alike_in_every_text() {
    let rest = "dir: 'left' | 'right'; arg: N | ID; N: [0-9]+; ID: [a-z]+; WS: ' ' -> skip;";
    for (first, text, root) in [
        ("cmd: dir arg;", "left 5", "left □"),
        ("cmd: dir arg;", "left x", "left □"),
        ("cmd: dir ID;", "left x", "□ □"),
        ("cmd: ID '=' dir;", "x = left", "□=□"),
        ("cmd: ID? dir ID;", "x left y", "□ left □"),
        ("cmd: ID? dir ID;", "left y", "left □"),
        ("cmd: ID (dir ID)*;", "x left y right z", "□ left □ right □"),
    ] {
        let grammar = format!("{first} {rest}");
        assert_eq!(labels("G.g4", &grammar, text, &[])[0], root, "{first}");
    }
}

#[test]
fn a_set_or_regex_is_treated_alike_whatever_it_matched() {
    let string = "s ::= '<' [a-z+ ]* '>'";
    assert_eq!(
        labels("g.bnf", string, "<a+ >", &[]),
        ["<□□□>", "a", "+", "␣"]
    );
    let sum = r#"s: "\w" "\s*[+-]\s*" "\S+";"#;
    assert_eq!(labels("g.grambler", sum, "a + *", &[]), ["□+□", "a", "*"]);
}

#[test]
fn the_built_ins_have_their_operators_as_pieces() {
    let root = |file: &str, text: &str| {
        let path = format!("{}/grammars/{file}", env!("CARGO_MANIFEST_DIR"));
        let grammar = std::fs::read_to_string(path).unwrap();
        labels(file, &grammar, text, &[]).remove(0)
    };
    assert_eq!(root("python.g4", "x <= 1"), "□<=□");
    assert_eq!(root("python.g4", "True and done"), "□ and □");
    assert_eq!(root("java.g4", "!true"), "!□");
    assert_eq!(root("bsl.g4", "(+ #true 1)"), "(□ □ □)");
    assert_eq!(root("logic.txt", "true ∧ p"), "□∧□");
    assert_eq!(root("commands.grambler", "left 90"), "left □");
    assert_eq!(root("lambda.bnf", "λx.x"), "λ□.□");
    assert_eq!(root("lambda.bnf", "f x"), "□ □");
    assert_eq!(root("regex.ebnf", "ab"), "□□");
}

/// What may stand in a sequence, each with two of its texts.
const ITEMS: [(&str, [&str; 2]); 8] = [
    ("word", ["up", "down"]),
    ("arg", ["7", "x"]),
    ("nest", ["(7)", "x"]),
    ("[0-9a-z*]", ["*", "7"]),
    ("[a-z ]", [" ", "q"]),
    ("'='", ["=", "="]),
    ("' '*", ["", " "]),
    ("gap", ["", "  "]),
];

#[test]
fn the_texts_of_one_sequence_have_one_shape() {
    let item = (prop::sample::select(&ITEMS[..]), any::<bool>());
    for_all(300, prop::collection::vec(item, 1..=4), |items| {
        let written: Vec<&str> = items.iter().map(|((item, _), _)| *item).collect();
        let grammar = format!(
            "top ::= '<' s '>'\ns ::= {}\nword ::= 'up' | 'down'\narg ::= [0-9] | [a-z]\n\
             nest ::= '(' nest ')' | arg\ngap ::= ' '*",
            written.join(" ")
        );
        let recognizer = load_files(&[("g.bnf", &grammar)], Some("top"));
        let abstraction = Abstraction::new(&recognizer.grammar, &[]);
        let shape = |is_flipped: bool| {
            let text: String = items
                .iter()
                .map(|((_, texts), pick)| texts[usize::from(*pick != is_flipped)])
                .collect();
            let abstracted = abstraction.apply(&tree(&recognizer, &format!("<{text}>")));
            let of_s = abstracted.nodes.iter().position(|node| node.concrete == 2);
            of_s.map(|node| abstracted.label(node).replace("down", "up"))
        };
        let holes = |shape: Option<String>| shape.filter(|label| label.contains('□'));
        assert_eq!(holes(shape(false)), holes(shape(true)), "{grammar}");
    });
}

#[test]
fn a_lexeme_is_one_leaf() {
    let grammar = "s = 'let', name, '=', count ; name = letter, {letter} ; \
        count = digit, {digit} ; letter = 'a' | 'b' ; digit = '0' | '1' ;";
    let text = "let ab = 101";
    assert_eq!(labels("g.ebnf", grammar, text, &[])[1..], ["ab", "101"]);
    let tokens = tree(&load("g.ebnf", grammar), text).tokens();
    assert_eq!(tokens, [0..3, 4..6, 7..8, 9..12]);
}
