//! What a reader has to assume of a file that follows no standard, and the user's switches for
//! that.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::source::words::{likely, listed};

macro_rules! habits {
    ($($habit:ident $name:literal $if_so:literal $if_not:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Habit { $($habit),* }

        impl Habit {
            pub const ALL: &[Self] = &[$(Self::$habit),*];

            /// Its name as a switch, and what is said of a file that has it and of one that does
            /// not.
            fn words(self) -> [&'static str; 3] {
                match self { $(Self::$habit => [$name, $if_so, $if_not]),* }
            }
        }
    };
}

habits! {
    OddSigns "odd-signs" "the sign after each first name is an arrow" "only the usual signs define rules";
    Headers "headers" "lists of symbols are headers" "lists of symbols are rules";
    RuleEnds "rule-ends" "a mark ends each rule" "a final `;` or `.` is a terminal";
    Quotes "quotes" "quotes enclose terminals" "quotes are terminals";
    QuotedSigns "quoted-signs" "signs are quoted" "bare signs are terminals";
    Escapes "escapes" "`\\` escapes" "`\\` is itself";
    BareWords "bare-words" "bare words are terminals" "bare words are names";
    Letters "letters" "each letter is a symbol" "each word is a symbol";
    EmptyWords "empty-words" "words such as `empty` are ε" "only `ε` is empty";
    Commas "commas" "commas part symbols" "commas are terminals";
    Slashes "slashes" "`/` parts alternatives" "`/` is a terminal";
    LeadingBars "leading-bars" "a first `|` only lines up" "a first `|` follows ε";
    LineAlternatives "line-alternatives" "each line is an alternative" "lines continue";
    Groups "groups" "`( )` groups" "`( )` are terminals";
    Options "options" "`[ ]` is optional" "`[ ]` are terminals";
    Repetitions "repetitions" "`{ }` repeats" "`{ }` are terminals";
    Suffixes "suffixes" "`* + ?` repeat" "`* + ?` are terminals";
    QuotedSets "quoted-sets" "`[\"a\"-\"z\"]` is a set" "`[\"a\"-\"z\"]` is optional";
    QuotedRanges "quoted-ranges" "`\"a-z\"` and `\"...\"` give ranges" "`\"a-z\"` and `\"...\"` are terminals";
    QuotedNames "quoted-names" "`\" <name> \"` is a name between quotes" "`\" <name> \"` is a terminal";
    LooseSigns "loose-signs" "an unquoted `=` is a terminal" "an unquoted `=` is a slip";
    Wildcards "wildcards" "a bare `.` is any character" "a bare `.` is a terminal";
    BareRegexes "bare-regexes" "a body such as `\\d+` is a regex" "no body is a bare regex";
    Drafts "drafts" "a second draft is skipped" "all rules are one grammar";
    OwnKeywords "own-keywords" "a rule may be named after its keyword" "a rule's name is never a keyword";
    TypeKeywords "type-keywords" "the name of a type is a keyword" "the name of a type is a token";
    ReservedWords "reserved-words" "a keyword is no identifier" "a keyword may be an identifier";
    Actions "actions" "`#name` is an action" "`#name` is terminals";
    Weights "weights" "`[0.5]` is a weight" "there are no weights";
    Remarks "remarks" "remarks may follow a rule" "no remark follows a rule";
    Notes "notes" "brackets at a line's end hold a note" "brackets at a line's end hold symbols";
    Tokens "tokens" "customary tokens have their usual texts" "tokens match only their names";
    Spaces "spaces" "spaces are skipped" "spaces count";
    Glr "glr" "every choice of a conflict is followed" "a conflict has one winner";
    Lexemes "lexemes" "names and numbers hold no spaces" "spaces are skipped in every rule";
}

/// A habit, and whether a file has it. It is written `escapes` or `no-escapes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch {
    pub habit: Habit,
    pub is_on: bool,
}

/// The habits that the user has settled.
pub type Switches = BTreeMap<Habit, bool>;

impl Switch {
    /// What it says of a file, such as "commas part symbols".
    pub fn in_words(self) -> &'static str {
        let [_, if_so, if_not] = self.habit.words();
        if self.is_on { if_so } else { if_not }
    }

    pub fn opposite(self) -> Self {
        Self {
            is_on: !self.is_on,
            ..self
        }
    }
}

impl fmt::Display for Switch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = if self.is_on { "" } else { "no-" };
        write!(out, "{prefix}{}", self.habit.words()[0])
    }
}

impl FromStr for Switch {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.strip_prefix("no-").unwrap_or(text);
        let names = || Habit::ALL.iter().map(|habit| habit.words()[0]);
        let Some(at) = names().position(|own| own == name) else {
            return Err(match likely(name, names()) {
                Some(other) => format!("there is no assumption `{name}`; did you mean `{other}`?"),
                None => format!(
                    "there is no assumption `{name}`; choose {}",
                    listed(names(), "or")
                ),
            });
        };
        Ok(Self {
            habit: Habit::ALL[at],
            is_on: name.len() == text.len(),
        })
    }
}

impl Serialize for Switch {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Switch {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        name.parse().map_err(de::Error::custom)
    }
}
