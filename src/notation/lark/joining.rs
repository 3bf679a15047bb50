//! Makes one regex of a terminal, as Lark does.
//!
//! The texts of the parts' regexes are put side by side, so `/a|b/ "c"` is `a|bc`. Alternatives are
//! sorted, so that `"<" | "<="` takes both characters of `<=`: first the one whose longest text is
//! longest, then the one whose shortest is, and then the one whose regex is. For that last test we
//! count the characters that Lark's regex has, while ours goes without needless brackets.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::definitions::{Definitions, EntryId, Origin};
use super::syntax::{Choice, Form, Item, Sequence, is_terminal};
use crate::grammar::{Greed, PatternError, RegexDialect};
use crate::source::{Diagnostic, DiagnosticKind, Limit, Span};

/// What Python's `re.escape` puts a backslash before.
const SPECIAL: &str = "()[]{}?*+-|^$\\.&~# \t\n\r\x0b\x0c";
/// The characters that Lark adds for a bracket, `(?:)`, and for a flag, `(?i:)`.
const BRACKET_LENGTH: usize = 4;
const FLAG_LENGTH: usize = 5;

type Joining<T> = Result<T, Diagnostic>;

/// A terminal, or a part of one, as a regex.
#[derive(Clone)]
pub struct Joined {
    pub source: String,
    /// Its text, if it is one string with no flag.
    pub text: Option<String>,
    /// Whether a quantifier can follow it as it is.
    is_atom: bool,
    /// The length that Lark sorts by: that of a string's text, or of a regex without its flags.
    own_length: usize,
    /// The length of Lark's whole regex for it.
    length: usize,
    flag_count: usize,
}

impl Joined {
    /// `length` is that of Lark's regex.
    fn regex(source: String, length: usize) -> Self {
        Self {
            source,
            text: None,
            is_atom: false,
            own_length: length,
            length,
            flag_count: 0,
        }
    }

    fn atom(source: String, length: usize) -> Self {
        Self {
            is_atom: true,
            ..Self::regex(source, length)
        }
    }

    fn string(text: &str) -> Self {
        let own_length = text.chars().count();
        let mut source = String::new();
        for c in text.chars() {
            match c {
                '\n' | '\r' | '\t' => source.extend(c.escape_default()),
                _ if SPECIAL.contains(c) => source.extend(['\\', c]),
                _ => source.push(c),
            }
        }
        let length = source.chars().count();
        Self {
            text: Some(text.to_owned()),
            is_atom: own_length == 1,
            own_length,
            ..Self::regex(source, length)
        }
    }

    fn with_flags(self, flags: &str) -> Self {
        if flags.is_empty() {
            return self;
        }
        Self {
            source: format!("(?{flags}:{})", self.source),
            text: None,
            is_atom: true,
            own_length: self.own_length,
            length: self.length + flags.len() * FLAG_LENGTH,
            flag_count: flags.len(),
        }
    }

    /// Lark sets the flags of the item around the whole once more.
    fn repeated(self, quantifier: &str) -> Self {
        let source = if self.is_atom {
            self.source + quantifier
        } else {
            format!("(?:{}){quantifier}", self.source)
        };
        let own_length = self.length + BRACKET_LENGTH + quantifier.len();
        Self {
            length: own_length + self.flag_count * FLAG_LENGTH,
            flag_count: self.flag_count,
            ..Self::regex(source, own_length)
        }
    }

    /// The regex of a string, a regex or a range.
    pub fn of_leaf(item: &Item) -> Joining<Self> {
        let joined = match &item.form {
            Form::Text { text, ignores_case } => {
                let flags = if *ignores_case { "i" } else { "" };
                return Ok(Self::string(text).with_flags(flags));
            }
            Form::Library(regex) => {
                return Ok(Self::regex(regex.source.to_owned(), regex.length));
            }
            Form::Regex { source, flags } => {
                Self::regex(source.clone(), source.chars().count()).with_flags(flags)
            }
            Form::Range(class) => Self::atom(class.clone(), class.chars().count()),
            _ => {
                let error = Diagnostic::error("a terminal cannot use a rule").at(item.span);
                return Err(error.help("a name in small letters makes a rule, which can"));
            }
        };
        match RegexDialect::Python.width_of(&joined.source) {
            Ok(_) => Ok(joined),
            Err(error) => Err(Diagnostic::error(&error.message).at(place_of(&error, item))),
        }
    }
}

/// Where the fault in a regex is written. If escapes have shifted its bytes, that is all of it.
fn place_of(error: &PatternError, item: &Item) -> Span {
    let Form::Regex { source, flags } = &item.form else {
        return item.span;
    };
    let before = if flags.is_empty() {
        0
    } else {
        "(?:".len() + flags.len()
    };
    let is_verbatim = source.len() + flags.len() + "//".len() == item.span.range().len();
    if !is_verbatim || error.bytes.start < before || error.bytes.end > before + source.len() {
        return item.span;
    }
    let shifted = |offset: usize| item.span.range().start + 1 + offset - before;
    Span::new(
        item.span.file,
        shifted(error.bytes.start)..shifted(error.bytes.end),
    )
}

pub struct Joiner<'d> {
    definitions: &'d Definitions,
    /// `None` for a terminal that is being joined.
    known: FxHashMap<EntryId, Option<Joining<Joined>>>,
    /// How many terminals and brackets are open.
    depth: usize,
    /// The bytes of all regexes so far. `A: B B` doubles them, so they are held to a limit.
    bytes: usize,
}

impl<'d> Joiner<'d> {
    pub fn new(definitions: &'d Definitions) -> Self {
        Self {
            definitions,
            known: FxHashMap::default(),
            depth: 0,
            bytes: 0,
        }
    }

    /// The terminal `id`, which is named at `place`.
    pub fn terminal(&mut self, id: EntryId, place: Span) -> Joining<Joined> {
        let definition = self.definitions.get(id);
        let name = &definition.name.text;
        if self.definitions.entries[id].origin == Origin::Declared {
            let message = format!("`{name}` is only declared, and has no texts");
            return Err(Diagnostic::error(message).at(place));
        }
        self.count(0, place)?;
        let joined = match self.known.get(&id) {
            Some(Some(known)) => known.clone(),
            Some(None) => {
                let error = Diagnostic::error(format!("the terminal `{name}` is a part of itself"));
                return Err(error.at(place).help("only a rule can be recursive"));
            }
            None => {
                self.known.insert(id, None);
                let joined = self.choice(&definition.body, id);
                self.known.insert(id, Some(joined.clone()));
                joined
            }
        }?;
        self.count(joined.source.len(), place)?;
        Ok(joined)
    }

    fn count(&mut self, bytes: usize, place: Span) -> Joining<()> {
        self.bytes += bytes;
        let size = Limit::GrammarBytes.check(self.bytes);
        size.map_err(|stop| Diagnostic::from(stop).at(place))
    }

    fn choice(&mut self, choice: &Choice, owner: EntryId) -> Joining<Joined> {
        let nesting = Limit::Nesting.check(self.depth);
        nesting.map_err(|stop| Diagnostic::from(stop).at(choice.span))?;
        self.depth += 1;
        let parts = self.alternatives(choice, owner);
        self.depth -= 1;
        match <[Joined; 1]>::try_from(parts?) {
            Ok([only]) => Ok(only),
            Err(parts) => {
                let joined = sorted_choice(parts, choice.span)?;
                self.count(joined.source.len(), choice.span)?;
                Ok(joined)
            }
        }
    }

    fn alternatives(&mut self, choice: &Choice, owner: EntryId) -> Joining<Vec<Joined>> {
        let mut parts = Vec::new();
        for sequence in &choice.alternatives {
            parts.push(self.sequence(sequence, owner)?);
        }
        Ok(parts)
    }

    fn sequence(&mut self, sequence: &Sequence, owner: EntryId) -> Joining<Joined> {
        if let Some(alias) = sequence.alias {
            return Err(Diagnostic::error("a terminal cannot have an alias").at(alias));
        }
        if let [only] = &sequence.items[..] {
            return self.item(only, owner);
        }
        let mut source = String::new();
        let mut length = 0;
        for item in &sequence.items {
            let part = self.item(item, owner)?;
            source += &part.source;
            length += part.length;
        }
        Ok(Joined::regex(source, length))
    }

    fn item(&mut self, item: &Item, owner: EntryId) -> Joining<Joined> {
        match &item.form {
            Form::Name(name) if is_terminal(name) => {
                match self.definitions.entries[owner].parts.get(name) {
                    Some(part) => self.terminal(*part, item.span),
                    None => {
                        let error = Diagnostic::error(format!("`{name}` is not defined"));
                        Err(error.of_kind(DiagnosticKind::Undefined).at(item.span))
                    }
                }
            }
            Form::Group(choice) => self.choice(choice, owner),
            Form::Repeated(item, repeat) => Ok(self
                .item(item, owner)?
                .repeated(repeat.suffix(Greed::Greedy))),
            Form::Counted { item, least, most } => {
                let count = match most {
                    Some(most) => format!("{{{least},{most}}}"),
                    None => format!("{{{least}}}"),
                };
                Ok(self.item(item, owner)?.repeated(&count))
            }
            _ => Joined::of_leaf(item),
        }
    }
}

fn sorted_choice(parts: Vec<Joined>, span: Span) -> Joining<Joined> {
    let mut measured = Vec::new();
    for part in parts {
        let width = RegexDialect::Python.width_of(&part.source);
        measured.push((
            width.map_err(|error| Diagnostic::error(error.message).at(span))?,
            part,
        ));
    }
    measured.sort_by_key(|(width, part)| Reverse((width.most, width.least, part.own_length)));
    let sources: Vec<&str> = measured
        .iter()
        .map(|(_, part)| part.source.as_str())
        .collect();
    let of_parts: usize = measured.iter().map(|(_, part)| part.length).sum();
    let bars = measured.len().saturating_sub(1);
    Ok(Joined::atom(
        format!("(?:{})", sources.join("|")),
        of_parts + bars + BRACKET_LENGTH,
    ))
}
