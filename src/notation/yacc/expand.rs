//! Makes plain productions of the rules as they are written.
//!
//! For Bison that only means to tell tokens from rules. A rule of Menhir's may have parameters, and
//! then it gets an *instance* for each list of arguments: `list(expr)` becomes `list_expr`.
//! A rule that is `%inline` takes the place of each use, which matters to precedence:
//!
//! ```text
//! e: e op e    %inline op: PLUS | TIMES        e: e PLUS e | e TIMES e
//! ```

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{Mention, RECOVERY, RuleDefinition, Term, Written, WrittenProduction};
use super::tokens::{TokenId, TokenTable, is_in_capitals};
use crate::grammar::Repeat;
use crate::notation::tokens::Declarations;
use crate::source::words::counted;
use crate::source::{Diagnostic, Limit, Span};

/// An instance's name is cut at this length, as nested arguments could double it at each step.
const LONGEST_NAME: usize = 60;
/// An instance counts as this many symbols towards the limit on size, for the memory that it takes.
const INSTANCE_SIZE: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning<'f> {
    Token(TokenId),
    /// An index into the instances.
    Rule(usize),
    /// A rule that still wants its arguments.
    Template(&'f str),
    Undefined(&'f str),
    /// The token `error`.
    Recovery,
}

#[derive(Clone, Debug, Default)]
pub struct PlainProduction<'f> {
    pub symbols: Vec<(Meaning<'f>, Span)>,
    pub prec: Option<&'f Mention>,
    pub actions: &'f [usize],
    pub span: Span,
}

impl PlainProduction<'_> {
    /// Where it has the token `error`, if it does.
    pub fn recovery(&self) -> Option<Span> {
        let mut symbols = self.symbols.iter();
        let (_, span) = symbols.find(|(meaning, _)| *meaning == Meaning::Recovery)?;
        Some(*span)
    }
}

pub struct Instance<'f> {
    pub name: String,
    /// Where it is defined, or for a rule of the library, first used.
    pub name_span: Span,
    pub span: Span,
    pub is_inline: bool,
    pub productions: Rc<Vec<PlainProduction<'f>>>,
    written: Vec<&'f WrittenProduction>,
    scope: Rc<InstanceContext<'f>>,
    state: Progress,
}

impl Instance<'_> {
    /// Whether trees have it otherwise than the file does: under a made-up name, or not at all.
    pub fn is_written_out(&self) -> bool {
        self.is_inline || !self.scope.arguments.is_empty()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Waiting,
    Begun,
    Done,
}

/// What the productions of an instance are read in.
#[derive(Default)]
struct InstanceContext<'f> {
    arguments: FxHashMap<&'f str, Meaning<'f>>,
    /// For a rule of the library, which has no place in the file: the use that made the instance.
    used_at: Option<Span>,
}

/// The definitions of one name.
struct Template<'f> {
    definitions: Vec<&'f RuleDefinition>,
    is_library: bool,
}

pub struct Expansion<'f> {
    pub instances: Vec<Instance<'f>>,
    pub tokens: TokenTable,
    declarations: &'f Declarations,
    templates: FxHashMap<&'f str, Template<'f>>,
    known: FxHashMap<(&'f str, Vec<Meaning<'f>>), usize>,
    names: FxHashSet<String>,
    size: usize,
}

fn past(limit: Limit, amount: usize, span: Span) -> Result<(), Diagnostic> {
    let check = limit.check(amount);
    check.map_err(|stop| Diagnostic::from(stop).at(span))
}

impl<'f> Expansion<'f> {
    pub fn new(
        rules: &'f [RuleDefinition],
        library: &'f [RuleDefinition],
        tokens: TokenTable,
        declarations: &'f Declarations,
    ) -> Self {
        let mut templates: FxHashMap<&str, Template<'_>> = FxHashMap::default();
        for (rules, is_library) in [(rules, false), (library, true)] {
            for rule in rules {
                let template = templates.entry(&rule.name).or_insert(Template {
                    definitions: Vec::new(),
                    is_library,
                });
                if template.is_library == is_library {
                    template.definitions.push(rule);
                }
            }
        }
        let token_names = tokens.iter().map(|(_, token)| token.written.text());
        let names = templates.keys().copied().chain(token_names);
        Self {
            instances: Vec::new(),
            names: names.map(str::to_owned).collect(),
            tokens,
            declarations,
            templates,
            known: FxHashMap::default(),
            size: 0,
        }
    }

    /// Makes an instance of each of `rules` that has no parameters, and of all that those use.
    pub fn run(&mut self, rules: &'f [RuleDefinition]) -> Result<(), Diagnostic> {
        for rule in rules.iter().filter(|rule| rule.parameters.is_empty()) {
            self.instance(&rule.name, Vec::new(), rule.name_span)?;
        }
        let mut next = 0;
        while next < self.instances.len() {
            self.fill(next, 0)?;
            next += 1;
        }
        Ok(())
    }

    fn grow(&mut self, symbols: usize, span: Span) -> Result<(), Diagnostic> {
        self.size += symbols;
        past(Limit::GrammarSymbols, self.size, span)
    }

    /// The instance of the rule `name` for these arguments, which is added if it is new.
    fn instance(
        &mut self,
        name: &'f str,
        arguments: Vec<Meaning<'f>>,
        used_at: Span,
    ) -> Result<Meaning<'f>, Diagnostic> {
        let key = (name, arguments);
        if let Some(known) = self.known.get(&key) {
            return Ok(Meaning::Rule(*known));
        }
        let mut instance = self.unnamed_instance(name, &key.1, used_at)?;
        instance.name = self.instance_name(name, &key.1);
        if !key.1.is_empty() {
            self.grow(INSTANCE_SIZE, used_at)?;
        }
        self.known.insert(key, self.instances.len());
        self.instances.push(instance);
        Ok(Meaning::Rule(self.instances.len() - 1))
    }

    fn unnamed_instance(
        &self,
        name: &str,
        arguments: &[Meaning<'f>],
        used_at: Span,
    ) -> Result<Instance<'f>, Diagnostic> {
        let template = &self.templates[name];
        let first = template.definitions[0];
        let mut definitions = template.definitions.iter();
        if let Some(other) = definitions.find(|other| other.parameters != first.parameters) {
            let message = format!("`{name}` is defined again with other parameters");
            return Err(Diagnostic::error(message).at(other.name_span));
        }
        if first.parameters.len() != arguments.len() {
            return Err(self.wrong_arguments(name, used_at));
        }
        let parameters = first.parameters.iter().map(String::as_str);
        let scope = InstanceContext {
            arguments: parameters.zip(arguments.iter().copied()).collect(),
            used_at: template.is_library.then_some(used_at),
        };
        let definitions = template.definitions.iter();
        let written = definitions.flat_map(|definition| &definition.productions);
        Ok(Instance {
            name: String::new(),
            name_span: scope.used_at.unwrap_or(first.name_span),
            span: scope.used_at.unwrap_or(first.span),
            is_inline: first.is_inline,
            productions: Rc::default(),
            written: written.collect(),
            scope: Rc::new(scope),
            state: Progress::Waiting,
        })
    }

    fn wrong_arguments(&self, name: &str, used_at: Span) -> Diagnostic {
        let count = self.templates[name].definitions[0].parameters.len();
        Diagnostic::error(format!("`{name}` takes {}", counted(count, "argument"))).at(used_at)
    }

    fn instance_name(&mut self, name: &str, arguments: &[Meaning<'f>]) -> String {
        if arguments.is_empty() {
            return name.to_owned();
        }
        let mut words = vec![name];
        words.extend(arguments.iter().map(|argument| self.word_for(*argument)));
        let mut name = words.join("_");
        name.truncate(name.floor_char_boundary(LONGEST_NAME));
        while self.names.contains(&name) {
            name = format!("{name}_{}", self.instances.len());
        }
        self.names.insert(name.clone());
        name
    }

    fn word_for(&self, meaning: Meaning<'f>) -> &str {
        match meaning {
            Meaning::Token(id) => self.tokens.get(id).written.as_name().unwrap_or("token"),
            Meaning::Rule(at) => &self.instances[at].name,
            Meaning::Template(name) | Meaning::Undefined(name) => name,
            Meaning::Recovery => RECOVERY,
        }
    }

    /// Works out the productions of an instance. `depth` counts the inlined rules that wait for it.
    fn fill(&mut self, at: usize, depth: usize) -> Result<(), Diagnostic> {
        let instance = &mut self.instances[at];
        match instance.state {
            Progress::Done => return Ok(()),
            Progress::Waiting => instance.state = Progress::Begun,
            Progress::Begun => {
                let message = format!("`{}` is `%inline`, and so cannot use itself", instance.name);
                return Err(Diagnostic::error(message).at(instance.name_span));
            }
        }
        past(Limit::Nesting, depth, instance.name_span)?;
        let scope = instance.scope.clone();
        let mut productions = Vec::new();
        for written in instance.written.clone() {
            productions.extend(self.plain(written, &scope, depth)?);
        }
        self.instances[at].productions = Rc::new(productions);
        self.instances[at].state = Progress::Done;
        Ok(())
    }

    /// One production for each way to choose among the productions of the rules that are inlined.
    fn plain(
        &mut self,
        written: &'f WrittenProduction,
        scope: &Rc<InstanceContext<'f>>,
        depth: usize,
    ) -> Result<Vec<PlainProduction<'f>>, Diagnostic> {
        let mut productions = vec![PlainProduction {
            symbols: Vec::new(),
            prec: written.prec.as_ref(),
            actions: &written.actions,
            span: scope.used_at.unwrap_or(written.span),
        }];
        self.grow(1, productions[0].span)?;
        for term in &written.terms {
            let span = scope.used_at.unwrap_or(term.span());
            match self.meaning(term, scope)? {
                Meaning::Template(name) => return Err(self.wrong_arguments(name, span)),
                Meaning::Rule(at) if self.instances[at].is_inline => {
                    self.fill(at, depth + 1)?;
                    productions = self.inlined(&productions, at, span)?;
                }
                meaning => {
                    self.grow(productions.len(), span)?;
                    for production in &mut productions {
                        production.symbols.push((meaning, span));
                    }
                }
            }
        }
        Ok(productions)
    }

    /// Each of `starts`, followed by each production of the instance `at`, which is used at `span`.
    fn inlined(
        &mut self,
        starts: &[PlainProduction<'f>],
        at: usize,
        span: Span,
    ) -> Result<Vec<PlainProduction<'f>>, Diagnostic> {
        let endings = self.instances[at].productions.clone();
        let mut joined = Vec::new();
        for start in starts {
            for ending in endings.iter() {
                self.grow(1 + start.symbols.len() + ending.symbols.len(), span)?;
                let mut production = start.clone();
                let symbols = ending.symbols.iter().map(|(meaning, _)| (*meaning, span));
                production.symbols.extend(symbols);
                production.prec = start.prec.or(ending.prec);
                joined.push(production);
            }
        }
        Ok(joined)
    }

    fn meaning(
        &mut self,
        term: &'f Term,
        scope: &Rc<InstanceContext<'f>>,
    ) -> Result<Meaning<'f>, Diagnostic> {
        let span = scope.used_at.unwrap_or(term.span());
        match term {
            Term::Symbol(mention) => self.symbol(mention, scope),
            Term::Applied(mention, terms) => {
                let arguments = terms.iter().map(|term| self.meaning(term, scope));
                let arguments = arguments.collect::<Result<_, _>>()?;
                match self.symbol(mention, scope)? {
                    Meaning::Template(name) => self.instance(name, arguments, span),
                    undefined @ Meaning::Undefined(_) => Ok(undefined),
                    _ => {
                        let message = format!("`{}` takes no arguments", mention.written.text());
                        Err(Diagnostic::error(message).at(span))
                    }
                }
            }
            Term::Repeated(item, repeat, _) => {
                let name = match repeat {
                    Repeat::Optional => "option",
                    Repeat::Star => "list",
                    Repeat::Plus => "nonempty_list",
                };
                let item = self.meaning(item, scope)?;
                self.instance(name, vec![item], span)
            }
            Term::Anonymous(productions, _) => self.anonymous(productions, scope, span),
        }
    }

    fn anonymous(
        &mut self,
        productions: &'f [WrittenProduction],
        scope: &Rc<InstanceContext<'f>>,
        span: Span,
    ) -> Result<Meaning<'f>, Diagnostic> {
        self.grow(INSTANCE_SIZE, span)?;
        self.instances.push(Instance {
            name: "part".to_owned(),
            name_span: span,
            span,
            is_inline: true,
            productions: Rc::default(),
            written: productions.iter().collect(),
            scope: scope.clone(),
            state: Progress::Waiting,
        });
        Ok(Meaning::Rule(self.instances.len() - 1))
    }

    fn symbol(
        &mut self,
        mention: &'f Mention,
        scope: &InstanceContext<'f>,
    ) -> Result<Meaning<'f>, Diagnostic> {
        let Written::Name(name) = &mention.written else {
            return Ok(Meaning::Token(self.tokens.add(mention)));
        };
        if let Some(argument) = scope.arguments.get(name.as_str()) {
            return Ok(*argument);
        }
        if let Some(template) = self.templates.get(name.as_str()) {
            if template.definitions[0].parameters.is_empty() {
                return self.instance(name, Vec::new(), mention.span);
            }
            return Ok(Meaning::Template(name));
        }
        if name == RECOVERY {
            return Ok(Meaning::Recovery);
        }
        let is_declared =
            self.tokens.find(&mention.written).is_some() || self.declarations.has(name);
        if is_declared || is_in_capitals(name) {
            Ok(Meaning::Token(self.tokens.add(mention)))
        } else {
            Ok(Meaning::Undefined(name))
        }
    }
}
