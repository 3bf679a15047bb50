//! Types and values, in words.

use crate::meaning::Answer;

/// Such as `11 : int`. A text that only defines something has no value to tell.
pub fn answer_in_words(answer: &Answer) -> String {
    if answer.value.is_empty() {
        return answer.type_name.clone();
    }
    format!("{} : {}", answer.value, answer.type_name)
}
