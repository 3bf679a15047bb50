//! The verdict on the text that is shown, with its trees and what they come to.

use std::sync::Arc;

use super::{Job, Language, LanguageKey, Same, Worker};
use crate::recognize::{Count, Recognizer};
use crate::source::Stop;
use crate::tree::Abstraction;
use crate::workbench::given::Given;
use crate::workbench::pair::{Listing, Pair};
use crate::workbench::results::{Interpretation, Judged, Made, Trees, Verdict};

/// All that a verdict and its trees depend on.
#[derive(PartialEq)]
pub struct JudgedKey {
    language: LanguageKey,
    text: Arc<str>,
    made: Option<Same<Made>>,
    tree_number: u64,
    abstraction: Same<Abstraction>,
    given: Same<Given>,
}

/// Declarations depend on the meaning's language alone, so an edit of the grammar leaves them.
pub type GivenKey = (Option<&'static str>, Vec<Vec<String>>);

impl Worker {
    /// `made` is a run that gives the text.
    pub(super) fn judge(
        &self,
        language: &Language,
        text: Arc<str>,
        made: Option<Arc<Made>>,
        job: &Job,
    ) -> Result<Arc<Judged>, Stop> {
        let recognizer = &language.recognizer;
        let abstraction = self.abstraction(recognizer, job)?;
        let given = self.given(language, made.as_deref(), job)?;
        let key = JudgedKey {
            language: language.key(),
            text: text.clone(),
            made: made.as_ref().map(Same::of),
            tree_number: job.tree_number,
            abstraction: Same::of(&abstraction),
            given: Same::of(&given),
        };
        self.judged.get(key, &job.budget, || {
            let interpretation = Interpretation {
                abstraction: &abstraction,
                meaning: language.meaning.as_deref(),
                given: &given,
            };
            let verdict = verdict(recognizer, &text, made.as_deref(), interpretation, job)
                .unwrap_or_else(|stop| Verdict::Unknown(format!("The text is {stop}.")));
            let is_later_tree = matches!(&verdict, Verdict::Accepted(trees) if trees.number > 0);
            let made = if is_later_tree { None } else { made };
            Arc::new(Judged {
                declarations: given.used_by(&text),
                text,
                verdict,
                made,
                given,
            })
        })
    }

    /// A typed or recalled text has its own declarations, and its run only adds what they lack.
    fn given(
        &self,
        language: &Language,
        made: Option<&Made>,
        job: &Job,
    ) -> Result<Arc<Given>, Stop> {
        let drawn = made.map(|made| made.item.given().to_vec());
        let lists: Vec<Vec<String>> = match job.typed {
            Some(_) => job.typed_given.iter().cloned().chain(drawn).collect(),
            None => vec![drawn.unwrap_or_default(), job.constraints.given.clone()],
        };
        let name = language.meaning.as_ref().map(|own| own.name());
        let key = (name, lists.clone());
        let declare = || Arc::new(language.given(&lists));
        self.given.get(key, &job.budget, declare)
    }
}

/// A generated text is parsed only if it has more trees than the one that it was made with.
fn verdict(
    recognizer: &Arc<Recognizer>,
    text: &str,
    made: Option<&Made>,
    interpretation: Interpretation<'_>,
    job: &Job,
) -> Result<Verdict, Stop> {
    if let Some(made) = made.filter(|made| !made.item.is_ambiguous()) {
        let one = Count::Finite(1u8.into());
        let trees = Trees::new(made.trace.tree.clone(), interpretation, one, 0, 1);
        return Ok(Verdict::Accepted(Box::new(trees)));
    }
    let parse = match recognizer.parse(text, &job.budget)? {
        Ok(parse) => parse,
        Err(rejection) => return Ok(Verdict::Rejected(rejection)),
    };
    let listed = parse.listed_trees(recognizer);
    let number = job.tree_number.min(listed - 1);
    let count = parse.count(&job.budget)?;
    let numbered = |number: u64| -> Result<Trees, Stop> {
        let tree = match made {
            Some(made) if number == 0 => made.trace.tree.clone(),
            _ => Arc::new(parse.tree(recognizer, number)?),
        };
        Ok(Trees::new(
            tree,
            interpretation,
            count.clone(),
            number,
            listed,
        ))
    };
    let mut trees = numbered(number)?;
    if trees.count == Count::Infinite {
        trees.cycle = parse.cycle(recognizer);
    }
    if listed > 1 {
        let listing = Listing::of(&parse, &count, recognizer);
        let pair = Pair::new(&trees, numbered((number + 1) % listed)?, listing);
        trees.pair = Some(Box::new(pair));
    }
    Ok(Verdict::Accepted(Box::new(trees)))
}
