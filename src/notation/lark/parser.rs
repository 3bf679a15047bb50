//! Makes statements of the tokens of a Lark file, by recursive descent.

use std::str::FromStr;

use super::escapes;
use super::lexer::{self, LarkToken, Lexeme, syntax_error};
use super::syntax::{
    Choice, Definition, Form, Import, Item, Manner, Name, Sequence, Statement, is_terminal,
};
use crate::grammar::Repeat;
use crate::notation::assemble::repeat_of;
use crate::source::{Diagnostic, FileId, Limit, Span};

type Parsed<T> = Result<T, Diagnostic>;

struct LarkParser<'t> {
    text: &'t str,
    tokens: Vec<LarkToken>,
    /// The index of the next token. It moves past a line end only between statements.
    at: usize,
    /// How many brackets are open.
    depth: usize,
}

pub fn parse(text: &str, file: FileId) -> Parsed<Vec<Statement>> {
    let mut parser = LarkParser {
        text,
        tokens: lexer::tokens(text, file)?,
        at: 0,
        depth: 0,
    };
    let mut statements = Vec::new();
    while parser.at < parser.tokens.len() {
        if parser.peek().lexeme != Lexeme::LineEnd {
            statements.push(parser.statement()?);
        }
        parser.expect(Lexeme::LineEnd, "the end of the line")?;
    }
    Ok(statements)
}

/// A method that reads one part of a file.
type Reader<'t, T> = fn(&mut LarkParser<'t>) -> Parsed<T>;

impl<'t> LarkParser<'t> {
    fn peek(&self) -> LarkToken {
        self.tokens[self.at]
    }

    fn slice(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    /// From `start` to the end of the latest token.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at - 1].span)
    }

    fn is_at(&self, sign: &'static str) -> bool {
        self.peek().lexeme == Lexeme::Sign(sign)
    }

    fn eat(&mut self, sign: &'static str) -> bool {
        let is_next = self.is_at(sign);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    fn expect(&mut self, lexeme: Lexeme, wanted: &str) -> Parsed<Span> {
        let token = self.peek();
        if token.lexeme != lexeme {
            return Err(self.unexpected(wanted));
        }
        self.at += 1;
        Ok(token.span)
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let token = self.peek();
        let found = match token.lexeme {
            Lexeme::LineEnd => "the end of the line".to_owned(),
            Lexeme::Regex => "a regex".to_owned(),
            _ => format!("`{}`", self.slice(token.span)),
        };
        syntax_error(format!("expected {wanted}, found {found}"), token.span)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let start = self.peek().span;
        if self.peek().lexeme != Lexeme::Directive {
            return self.definition(Manner::New, start);
        }
        self.at += 1;
        match self.slice(start) {
            "%override" => self.definition(Manner::Override, start),
            "%extend" => self.definition(Manner::Extend, start),
            "%import" => self.import(start).map(Statement::Import),
            "%ignore" => Ok(Statement::Ignore(self.choice()?, self.since(start))),
            "%declare" => {
                let mut names = vec![self.name()?];
                while self.peek().lexeme == Lexeme::Name {
                    names.push(self.name()?);
                }
                Ok(Statement::Declare(names, self.since(start)))
            }
            other => {
                let error = syntax_error(format!("Lark has no directive `{other}`"), start);
                Err(error
                    .help("it has `%import`, `%ignore`, `%declare`, `%override` and `%extend`"))
            }
        }
    }

    fn definition(&mut self, manner: Manner, start: Span) -> Parsed<Statement> {
        const CONTINUATION: &str =
            "a line that continues a rule starts with `|`, or follows a `\\`";
        // These marks shape Lark's own trees, in ways that gramlab's have without them.
        while matches!(self.peek().lexeme, Lexeme::Sign("?" | "!")) {
            self.at += 1;
        }
        if self.peek().lexeme != Lexeme::Name {
            return Err(self.unexpected("the name of a rule").help(CONTINUATION));
        }
        let name = self.name()?;
        let mut parameters = Vec::new();
        if !is_terminal(&name.text) && self.is_at("{") {
            parameters = self.enclosed("}", |parser| parser.separated(",", Self::name))?;
        }
        let priority = self.after(".", Self::number)?.unwrap_or(0);
        self.expect(Lexeme::Sign(":"), "`:`")
            .map_err(|error| error.help(CONTINUATION))?;
        let definition = Definition {
            name,
            parameters,
            priority,
            body: self.choice()?,
            span: self.since(start),
        };
        Ok(Statement::Define(manner, definition))
    }

    fn import(&mut self, start: Span) -> Parsed<Import> {
        let is_relative = self.eat(".");
        let mut path = self.separated(".", Self::name)?;
        let names = if self.is_at("(") {
            let names = self.enclosed(")", |parser| parser.separated(",", Self::name))?;
            names.into_iter().map(|own| (own.clone(), own)).collect()
        } else {
            let Some(name) = path.pop().filter(|_| !path.is_empty()) else {
                let error = syntax_error("this imports nothing", self.since(start));
                return Err(error.help("name a file and what to take from it, as in `common.INT`"));
            };
            let alias = self.after("->", Self::name)?;
            let alias = alias.unwrap_or_else(|| name.clone());
            if is_terminal(&name.text) != is_terminal(&alias.text) {
                let message = "a terminal must stay in capitals, and a rule in small letters";
                return Err(syntax_error(message, alias.span));
            }
            vec![(name, alias)]
        };
        Ok(Import {
            is_relative,
            path,
            names,
            span: self.since(start),
        })
    }

    fn name(&mut self) -> Parsed<Name> {
        let span = self.expect(Lexeme::Name, "a name")?;
        let text = self.slice(span);
        if !is_legal_name(text) {
            let error = syntax_error(format!("Lark does not allow the name `{text}`"), span);
            return Err(error.help("a rule is named like `if_stmt`, and a terminal like `IF_WORD`"));
        }
        Ok(Name {
            text: text.to_owned(),
            span,
        })
    }

    fn number<N: FromStr>(&mut self) -> Parsed<N> {
        let span = self.expect(Lexeme::Number, "a number")?;
        let value = self.slice(span).parse();
        value.map_err(|_| syntax_error("this number is out of range", span))
    }

    /// If `sign` is next, takes it and what `read` takes.
    fn after<T>(&mut self, sign: &'static str, read: Reader<'t, T>) -> Parsed<Option<T>> {
        let has_sign = self.eat(sign);
        has_sign.then(|| read(self)).transpose()
    }

    /// One or more of what `read` takes, with `sign` between.
    fn separated<T>(&mut self, sign: &'static str, read: Reader<'t, T>) -> Parsed<Vec<T>> {
        let mut list = vec![read(self)?];
        while self.is_at(sign) {
            self.at += 1;
            list.push(read(self)?);
        }
        Ok(list)
    }

    /// Takes the opening bracket that is next, what `read` takes, and `close`.
    fn enclosed<T>(&mut self, close: &'static str, read: Reader<'t, T>) -> Parsed<T> {
        let open = self.peek().span;
        self.at += 1;
        self.depth += 1;
        let nesting = Limit::Nesting.check(self.depth);
        nesting.map_err(|stop| Diagnostic::from(stop).at(open))?;
        let inside = read(self)?;
        self.depth -= 1;
        if self.peek().lexeme == Lexeme::LineEnd {
            let error = syntax_error(format!("this `{}` is not closed", self.slice(open)), open);
            return Err(error.help("a rule ends with its line, unless the next starts with `|`"));
        }
        self.expect(Lexeme::Sign(close), &format!("`{close}`"))?;
        Ok(inside)
    }

    fn choice(&mut self) -> Parsed<Choice> {
        let alternatives = self.separated("|", Self::sequence)?;
        let start = alternatives[0].span;
        Ok(Choice {
            alternatives,
            span: self.since(start),
        })
    }

    fn sequence(&mut self) -> Parsed<Sequence> {
        let before = self.tokens[self.at - 1].span;
        let mut items = Vec::new();
        while let Lexeme::Name | Lexeme::Text | Lexeme::Regex | Lexeme::Sign("(" | "[") =
            self.peek().lexeme
        {
            let atom = self.atom()?;
            items.push(self.with_suffix(atom)?);
        }
        let span = match items.first() {
            Some(first) => self.since(first.span),
            None => Span {
                start: before.end,
                ..before
            },
        };
        let alias = self.after("->", Self::name)?.map(|name| name.span);
        Ok(Sequence { items, alias, span })
    }

    fn atom(&mut self) -> Parsed<Item> {
        let start = self.peek().span;
        let close = match self.peek().lexeme {
            Lexeme::Sign("(") => ")",
            Lexeme::Sign("[") => "]",
            _ => return self.value(),
        };
        let form = Form::Group(self.enclosed(close, Self::choice)?);
        let span = self.since(start);
        let group = Item { form, span };
        if close == ")" {
            return Ok(group);
        }
        let form = Form::Repeated(Box::new(group), Repeat::Optional);
        Ok(Item { form, span })
    }

    fn with_suffix(&mut self, atom: Item) -> Parsed<Item> {
        let start = atom.span;
        let form = match self.peek().lexeme {
            Lexeme::Sign(sign @ ("?" | "*" | "+")) => {
                self.at += 1;
                Form::Repeated(Box::new(atom), repeat_of(sign))
            }
            Lexeme::Sign("~") => self.count(atom)?,
            _ => return Ok(atom),
        };
        let span = self.since(start);
        Ok(Item { form, span })
    }

    fn count(&mut self, item: Item) -> Parsed<Form> {
        let tilde = self.expect(Lexeme::Sign("~"), "`~`")?;
        let least = self.number()?;
        let most = self.after("..", Self::number)?;
        if most.is_some_and(|most| most < least) {
            return Err(syntax_error("this count runs backwards", self.since(tilde)));
        }
        let item = Box::new(item);
        Ok(Form::Counted { item, least, most })
    }

    /// What can be the argument of a template.
    fn value(&mut self) -> Parsed<Item> {
        let start = self.peek().span;
        let form = match self.peek().lexeme {
            Lexeme::Text => self.string_or_range()?,
            Lexeme::Regex => self.regex()?,
            _ => {
                let name = self.name()?;
                if self.is_at("{") && !is_terminal(&name.text) {
                    Form::Instance(
                        name,
                        self.enclosed("}", |parser| parser.separated(",", Self::value))?,
                    )
                } else {
                    Form::Name(name.text)
                }
            }
        };
        let span = self.since(start);
        Ok(Item { form, span })
    }

    fn string_or_range(&mut self) -> Parsed<Form> {
        let first = self.expect(Lexeme::Text, "a string")?;
        let is_range = self.eat("..");
        if is_range {
            let last = self.expect(Lexeme::Text, "a string")?;
            let class = format!("[{}-{}]", self.range_end(first)?, self.range_end(last)?);
            return Ok(Form::Range(class));
        }
        let (written, flags) = split_flags(self.slice(first), '"');
        let text = escapes::string_text(written).map_err(|why| syntax_error(why, first))?;
        if text.is_empty() {
            let error = syntax_error("Lark does not allow an empty string", first);
            return Err(error.help("leave the alternative empty, or make the rest optional"));
        }
        Ok(Form::Text {
            text,
            ignores_case: !flags.is_empty(),
        })
    }

    /// Lark puts the ends of a range into a class as they are written.
    fn range_end(&self, span: Span) -> Parsed<&'t str> {
        let (written, flags) = split_flags(self.slice(span), '"');
        let source = escapes::regex_source(written).map_err(|why| syntax_error(why, span))?;
        let is_surrogate = source.starts_with(r"\u") && source.len() == r"\ud800".len();
        if !flags.is_empty() || (source.chars().count() != 1 && !is_surrogate) {
            let message = "an end of a range must be one character, and no backslash";
            return Err(syntax_error(message, span));
        }
        Ok(written)
    }

    fn regex(&mut self) -> Parsed<Form> {
        let span = self.expect(Lexeme::Regex, "a regex")?;
        let (written, flags) = split_flags(self.slice(span), '/');
        if written.contains('\n') && !flags.contains('x') {
            let opening = Span {
                end: span.start + 1,
                ..span
            };
            let error = syntax_error("this regex is not closed on its line", opening);
            return Err(error.help("only a regex with the flag `x` may take several lines"));
        }
        if flags.contains('l') {
            return Err(syntax_error("Python has no flag `l` for texts", span));
        }
        let flags = "imsux".chars().filter(|flag| flags.contains(*flag));
        Ok(Form::Regex {
            source: escapes::regex_source(written).map_err(|why| syntax_error(why, span))?,
            flags: flags.collect(),
        })
    }
}

/// What stands between the delimiters of a string or regex, and the flags after them.
fn split_flags(token: &str, delimiter: char) -> (&str, &str) {
    token[1..].rsplit_once(delimiter).unwrap_or_default()
}

/// One `_` at most, then a letter, and then letters of the same case, digits and `_`.
pub fn is_legal_name(name: &str) -> bool {
    let bare = name.strip_prefix('_').unwrap_or(name);
    let is_in_case = |is_letter: fn(&char) -> bool| {
        let is_allowed = |c: char| is_letter(&c) || c.is_ascii_digit() || c == '_';
        bare.starts_with(|c| is_letter(&c)) && bare.chars().all(is_allowed)
    };
    is_in_case(char::is_ascii_lowercase) || is_in_case(char::is_ascii_uppercase)
}
