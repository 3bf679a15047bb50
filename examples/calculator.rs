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

fn value(expr: Node<'_>, depth: u32) -> Result<f64, Box<dyn Error>> {
    if let Some(number) = expr.child("NUMBER") {
        return Ok(number.text().parse()?);
    } else if depth > MOST_DEPTH {
        return Err("the expression is nested too deeply".into());
    }
    let operand = |index: usize| {
        value(
            expr.nth_child("expr", index)
                .ok_or("an operand is missing")?,
            depth + 1,
        )
    };
    let sign = expr
        .children()
        .find(|child| child.name().is_none())
        .map(Node::text);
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
    value(Grammar::new(GRAMMAR)?.parse(text)?.root(), 0)
}

fn main() -> ExitCode {
    match calculate(&std::env::args().skip(1).collect::<Vec<_>>().join(" ")) {
        Ok(result) => println!("{result}"),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn operators_bind_as_in_arithmetic() {
    let results = ["2 * (3 + 4)", "8 - 2 - 1", "2 ^ 3 ^ 2", "-2 ^ 2 + 1.5"]
        .map(|text| calculate(text).unwrap());
    assert_eq!(results, [14.0, 5.0, 512.0, -2.5]);
    assert!(calculate("1 +").unwrap_err().to_string().contains("1:4"));
}
