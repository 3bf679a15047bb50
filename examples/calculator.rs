//! A calculator on the library: `cargo run --example calculator -- '2 * (3 + 4)'`.

use std::error::Error;
use std::process::ExitCode;

use gramlab::{Grammar, Node};

/// The order of the alternatives is their precedence.
const GRAMMAR: &str = r"
    expr   : <assoc=right> expr '^' expr
           | '-' expr
           | expr ('*' | '/') expr
           | expr ('+' | '-') expr
           | '(' expr ')'
           | NUMBER ;
    NUMBER : [0-9]+ ('.' [0-9]+)? ;
    SPACE  : ' '+ -> skip ;
";

/// Deeper trees are refused, as `value` recurses.
const MOST_DEPTH: u32 = 1_000;

/// The value of the node `expr`, which has `depth` nodes above it.
fn value(expr: Node<'_>, depth: u32) -> Result<f64, Box<dyn Error>> {
    if let Some(number) = expr.child("NUMBER") {
        return Ok(number.text().parse()?);
    }
    if depth > MOST_DEPTH {
        return Err("the expression is nested too deeply".into());
    }
    let operand = |index: usize| {
        let child = expr
            .nth_child("expr", index)
            .ok_or("an operand is missing")?;
        value(child, depth + 1)
    };
    // A literal, such as an operator or a bracket, is a child without a name.
    let literal = expr.children().find(|child| child.name().is_none());
    let sign = literal.map(Node::text);
    let left = operand(0)?;
    Ok(match sign {
        Some("-") if expr.nth_child("expr", 1).is_none() => -left,
        Some("-") => left - operand(1)?,
        Some("+") => left + operand(1)?,
        Some("*") => left * operand(1)?,
        Some("/") => left / operand(1)?,
        Some("^") => left.powf(operand(1)?),
        _ => left,
    })
}

fn calculate(text: &str) -> Result<f64, Box<dyn Error>> {
    let tree = Grammar::new(GRAMMAR)?.parse(text)?;
    value(tree.root(), 0)
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    match calculate(&words.join(" ")) {
        Ok(result) => {
            println!("{result}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn operators_bind_as_in_arithmetic() {
    assert_eq!(calculate("2 * (3 + 4)").unwrap(), 14.0);
    assert_eq!(calculate("8 - 2 - 1").unwrap(), 5.0);
    assert_eq!(calculate("2 ^ 3 ^ 2").unwrap(), 512.0);
    assert_eq!(calculate("-2 ^ 2 + 1.5").unwrap(), -2.5);
    assert!(calculate("1 +").unwrap_err().to_string().contains("1:4"));
}
