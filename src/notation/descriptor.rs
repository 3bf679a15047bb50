//! All that the program knows of one notation.

use super::builder::Builder;
use super::freeform::{Glance, Sign};
use super::highlight::Colouring;
use super::resolver::Resolver;
use super::writing::Dialect;
use crate::grammar::{Grammar, Matching, RegexDialect, Semantics};
use crate::source::Diagnostic;

pub struct Descriptor {
    /// What flags, workbooks and messages call it.
    pub name: &'static str,
    /// Its name in a sentence.
    pub title: &'static str,
    /// Its line in `--help`.
    pub about: &'static str,
    /// A rule, for someone who has an empty file.
    pub example: &'static str,
    pub primer: Primer,
    pub detection: Detection,
    pub semantics: Semantics,
    /// Gives the rules of a text to the builder. It fails only on broken syntax, and reports all
    /// else.
    pub read: fn(&mut Builder, &str, &dyn Resolver) -> Result<(), Diagnostic>,
    /// The notation's own checks, which run once all names are known.
    pub check: fn(&Grammar) -> Vec<Diagnostic>,
    pub forms: Forms,
    pub dialect: Dialect,
    pub colouring: Colouring,
}

/// What an editor shows on an empty page.
pub struct Primer {
    /// A whole grammar of the texts aⁿbⁿ, from the empty one on.
    pub text: &'static str,
    /// What stands for the empty text in it, as the start of a sentence.
    pub empty: &'static str,
}

/// How a file is known to be in a notation.
pub struct Detection {
    /// The extension that a new file gets.
    pub usual_extension: &'static str,
    /// The extensions that stand for this notation, in small letters.
    pub extensions: &'static [&'static str],
    /// The notations whose files are often given one of those extensions too.
    pub yields_to: &'static [&'static str],
    /// The extensions of files that it reads if no notation claims them.
    pub last_resort_for: &'static [&'static str],
    pub claim: fn(&Sample<'_>) -> Claim,
    /// The least claim that outweighs the marks of a notation that is refused.
    pub beyond_doubt: Claim,
}

impl Detection {
    /// A notation that is known by `claim` alone, and whose new files get `usual_extension`.
    pub const fn by(claim: fn(&Sample<'_>) -> Claim, usual_extension: &'static str) -> Self {
        Self {
            usual_extension,
            extensions: &[],
            yields_to: &[],
            last_resort_for: &[],
            claim,
            beyond_doubt: Claim::Certain,
        }
    }
}

/// A text whose notation is sought.
pub struct Sample<'t> {
    pub text: &'t str,
    /// The text after its opening comments.
    pub body: &'t str,
    /// Whether the text is a file whose name has an extension, though none that settles its notation.
    pub has_extension: bool,
    /// How its rules are written, if it has any lines that look like rules.
    pub glance: Option<Glance>,
}

/// How sure a notation is that a text is written in it. The surest wins, and then the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    None,
    /// Most rules are defined with its sign.
    Sign,
    /// So they are, and in a way that is more usual here than in others with that sign.
    Likely,
    /// So they are, and the text has something that no other with that sign has.
    Strong,
    /// The text has a header or a frame that no other notation has.
    Certain,
}

/// What a notation can express. A conversion rewrites the rest into these.
#[derive(Clone, Copy, Debug)]
pub struct Forms {
    /// Brackets, options and loops.
    pub groups: bool,
    pub sets: bool,
    /// `3 * x`
    pub counts: bool,
    /// `x - y`
    pub exceptions: bool,
    /// Escapes, with which one literal can hold any characters.
    pub escapes: bool,
    /// `x [0.8]`
    pub weights: bool,
    /// Literals that match in either case.
    pub either_case: bool,
    pub names: NameForm,
    /// How its regexes match, if it has any.
    pub patterns: Option<Matching>,
    /// Whether it has tokens but no rules for them, so that a comment has to give each its regex.
    pub only_declares_tokens: bool,
    pub regex_dialect: RegexDialect,
    /// Regexes that can match the empty text.
    pub empty_patterns: bool,
    /// The name that its start rule must have. A rule of this name may do nothing but name another.
    pub start_name: Option<&'static str>,
    /// gramlab reads this in any notation, but the notation's own tool may refuse it.
    pub indirect_left_recursion: bool,
    /// Rules side by side that match the empty text. gramlab parses those in any notation, but the
    /// notation's own tool may wrongly reject texts for them.
    pub adjacent_empty_rules: bool,
}

/// What the name of a rule can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameForm {
    Word,
    /// A word that is the same in any case, and has hyphens.
    InAnyCase,
    /// One capital. Each other character is a terminal.
    Capital,
}

impl Claim {
    /// The claim of a notation that is known by its defining sign alone.
    pub fn by_sign(sample: &Sample<'_>, sign: Sign) -> Self {
        if sample.glance.is_some_and(|glance| glance.sign == sign) {
            Self::Sign
        } else {
            Self::None
        }
    }
}

impl Forms {
    /// Whether each symbol is one character, so that a space would be a terminal too.
    pub fn has_only_letters(self) -> bool {
        self.names == NameForm::Capital
    }

    /// Alternatives of names and literals, and no more.
    pub const PLAIN: Self = Self {
        groups: false,
        sets: false,
        counts: false,
        exceptions: false,
        escapes: false,
        weights: false,
        either_case: false,
        names: NameForm::Word,
        patterns: None,
        only_declares_tokens: false,
        regex_dialect: RegexDialect::Java,
        empty_patterns: true,
        start_name: None,
        indirect_left_recursion: true,
        adjacent_empty_rules: true,
    };
}

/// For a notation with no checks of its own.
pub fn no_checks(_: &Grammar) -> Vec<Diagnostic> {
    Vec::new()
}
