//! Types and values, in words.

use crate::generate::Generated;
use crate::meaning::Answer;

/// Such as `11 : int`. A text that only defines something has no value to tell.
pub fn answer_in_words(answer: &Answer) -> String {
    if answer.value.is_empty() {
        return answer.type_name.clone();
    }
    format!("{} : {}", answer.value, answer.type_name)
}

/// What a generated text comes to, such as `⇒ 4 : int  given x = 3`, if it was made by a meaning.
pub fn outcome_in_words(item: &Generated) -> Option<String> {
    let mut words = match item.outcome()? {
        Ok(answer) => format!("⇒ {}", answer_in_words(&answer)),
        Err(fault) => format!("⇒ {fault}"),
    };
    if !item.given().is_empty() {
        words += &format!("  given {}", item.given().join("  "));
    }
    Some(words)
}

/// The same as labelled lines, each with its line end.
pub fn outcome_in_lines(item: &Generated) -> String {
    let mut lines = String::new();
    for declaration in item.given() {
        lines += &format!("given: {declaration}\n");
    }
    match item.outcome() {
        Some(Ok(Answer { type_name, value })) => {
            lines + &format!("type: {type_name}\nvalue: {value}\n")
        }
        Some(Err(fault)) => lines + &format!("error: {fault}\n"),
        None => lines,
    }
}
