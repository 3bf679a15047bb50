//! A file's habits, worked out once from all its rules.

use super::census::Census;
use super::head::{Sign, plain_name};
use super::layout::{Statement, all_pairs, all_tokens};
use super::punctuation::{self, Ending};
use super::signs::{self, Bracket, Usage};
use super::survey::Survey;
use super::token::{Token, TokenKind};
use super::words::Words;
use super::{Family, actions, empty, quoted_sets};
use crate::notation::Builder;
use crate::notation::habit::Habit;
use crate::source::{Assumption, Diagnostic};

#[derive(Debug)]
pub struct Habits {
    /// Whether every terminal sign is quoted, so that a bare one is an operator or a slip.
    pub quotes_signs: bool,
    pub quotes_some_sign: bool,
    pub has_quotes: bool,
    /// Whether a mark ends each rule.
    pub has_ending: bool,
    /// Whether the first alternative has a bar before it too, as in ML.
    pub has_leading_bars: bool,
    /// Whether the file could be EBNF. One that spells out its lists and empty alternatives is not.
    pub may_have_operators: bool,
    /// Whether a bare comma only parts two symbols.
    pub commas: bool,
    /// Whether commas part all symbols, so that words side by side are one name.
    pub never_omits_commas: bool,
    /// By [`Bracket`].
    brackets: [Usage; 3],
    /// Whether `{ }` only groups, because a suffix or dots say what repeats.
    pub braces_only_group: bool,
    pub suffixes: Usage,
    pub weights: bool,
    /// Whether `["a"-"z"]` is a set, and no option.
    pub quoted_sets: bool,
    /// Whether a bare `.` is any character. It is likely to be if the file has a regex's sets, and
    /// no other use for it.
    pub dot_is_any: bool,
    pub words: Words,
}

/// Decides on one habit after another. Each decision goes through the builder, where the user can
/// overrule it, but only if the file has the signs that it is about.
struct Judge<'a, 't> {
    statements: &'a mut [Statement<'t>],
    builder: &'a mut Builder,
    family: Family,
    census: Census,
    words: Words,
    quotes_signs: bool,
}

impl Habits {
    /// Finds the habits, and takes the marks that they make punctuation out of `statements`.
    pub fn settle(
        statements: &mut [Statement<'_>],
        survey: &Survey,
        family: Family,
        builder: &mut Builder,
    ) -> Self {
        actions::settle(statements, builder);
        let mut judge = Judge::new(statements, survey, family, builder);
        let has_ending = judge.remove_endings();
        judge.make_bars_of_slashes();
        judge.make_bars_of_line_ends(has_ending);
        let commas = judge.commas();
        let has_leading_bars = judge.leading_bars();
        let brackets = Bracket::ALL.map(|bracket| judge.bracket(bracket));
        let suffixes = judge.suffixes();
        let weights = judge.weights();
        let quoted_sets = judge.quoted_sets();
        let dot_is_any = judge.dot_is_any(has_ending);
        judge.make_keywords_of_own_names(survey);
        Self {
            quotes_signs: judge.quotes_signs,
            quotes_some_sign: judge.census.quotes_some_sign(),
            has_quotes: judge.census.has_quotes,
            has_ending,
            has_leading_bars,
            may_have_operators: !judge.words.are_letters()
                && !judge.statements.iter().any(spells_out_a_list),
            commas,
            never_omits_commas: commas && judge.census.neighbours == 0,
            brackets,
            braces_only_group: braces_only_group(judge.statements),
            suffixes,
            weights,
            quoted_sets,
            dot_is_any,
            words: judge.words,
        }
    }

    pub fn usage(&self, bracket: Bracket) -> Usage {
        self.brackets[bracket as usize]
    }
}

impl<'a, 't> Judge<'a, 't> {
    fn new(
        statements: &'a mut [Statement<'t>],
        survey: &Survey,
        family: Family,
        builder: &'a mut Builder,
    ) -> Self {
        let census = Census::of(statements);
        let words = Words::settle(statements, survey, family, builder);
        let mut quotes_signs = census.shows_quoted_signs(statements, &words, family);
        if all_tokens(statements).any(|token| token.sign().is_some()) {
            quotes_signs = builder.decide(Habit::QuotedSigns, quotes_signs);
        }
        Self {
            statements,
            builder,
            family,
            census,
            words,
            quotes_signs,
        }
    }

    fn has_any_of(&self, signs: &str) -> bool {
        all_tokens(self.statements).any(|token| token.is_one_of(signs))
    }

    /// Takes off the marks that end the rules, and says whether there were any.
    fn remove_endings(&mut self) -> bool {
        if punctuation::ends_each_alternative(self.statements) {
            let has_ending = self.builder.decide(Habit::RuleEnds, true);
            if has_ending {
                punctuation::shorten_alternatives(self.statements);
            }
            return has_ending;
        }
        let Some(ending) = Ending::candidate(self.statements) else {
            return false;
        };
        let is_expected = self.census.has_quotes || self.family == Family::Ebnf;
        let is_likely = self.quotes_signs || ending.holds_unquoted(self.statements, is_expected);
        let has_ending = self.builder.decide(Habit::RuleEnds, is_likely);
        if !has_ending {
            return false;
        }
        ending.remove_from(self.statements);
        if self.quotes_signs {
            // Such a file may end some rules in one way and some in the other.
            for statement in &mut *self.statements {
                statement.body.pop_if(|token| token.is_one_of(";."));
            }
        }
        true
    }

    fn make_bars_of_slashes(&mut self) {
        // ISO EBNF also allows `!`.
        let is_iso = self.quotes_signs && self.family == Family::Ebnf;
        let signs = if is_iso { "/!" } else { "/" };
        if !self.has_any_of(signs) {
            return;
        }
        let is_likely =
            self.quotes_signs || punctuation::slashes_part_alternatives(self.statements);
        let are_bars = self.builder.decide(Habit::Slashes, is_likely);
        if !are_bars {
            return;
        }
        let first = all_tokens(self.statements).find(|token| token.is('/'));
        if let Some(first) = first.filter(|_| !self.census.quotes_some_sign()) {
            let message = "`/` is read here as parting alternatives, and not as a terminal";
            let warning = Diagnostic::warning(message).at(first.span());
            self.builder
                .doubt(Habit::Slashes, Assumption::SignIsOperator, warning);
        }
        punctuation::make_bars(self.statements, signs);
    }

    fn make_bars_of_line_ends(&mut self, has_ending: bool) {
        let first_line = punctuation::first_bare_line(self.statements).map(Token::span);
        let is_standard_layout = punctuation::bodies_hang(self.statements);
        if first_line.is_none() && !is_standard_layout {
            return;
        }
        // Whoever writes EBNF with bars and brackets breaks a line only because it is long.
        let is_ebnf = self.quotes_signs
            && self.has_any_of("([{")
            && all_tokens(self.statements).any(Token::is_bar);
        let may_be = is_standard_layout || !is_ebnf;
        // With a mark at its end, a rule is free to go on in the next line.
        let needs_lines = !has_ending
            || is_standard_layout && self.statements.iter().any(punctuation::needs_its_lines);
        let is_likely =
            may_be && needs_lines && punctuation::lines_are_alternatives(self.statements);
        let are_alternatives = self.builder.decide(Habit::LineAlternatives, is_likely);
        if !are_alternatives {
            return;
        }
        punctuation::part_lines(self.statements);
        if let Some(span) = first_line.filter(|_| !is_standard_layout) {
            let message = "this line is read as another alternative, as no line starts with `|`";
            let warning = Diagnostic::warning(message).at(span);
            self.builder.doubt(
                Habit::LineAlternatives,
                Assumption::LineIsAlternative,
                warning,
            );
        }
    }

    fn weights(&mut self) -> bool {
        if !has_weights(self.statements) {
            return false;
        }
        self.builder.decide(Habit::Weights, true)
    }

    fn quoted_sets(&mut self) -> bool {
        let Some(is_likely) = quoted_sets::is_likely(self.statements) else {
            return false;
        };
        self.builder.decide(Habit::QuotedSets, is_likely)
    }

    fn dot_is_any(&mut self, has_ending: bool) -> bool {
        let is_likely = self.quotes_signs && !has_ending && has_sets(self.statements);
        let has_choice = is_likely || self.builder.is_switched(Habit::Wildcards);
        if !has_choice || !self.has_any_of(".") {
            return false;
        }
        self.builder.decide(Habit::Wildcards, is_likely)
    }

    /// In `program -> program id ;` the second word is a keyword, or the rule would never end.
    fn make_keywords_of_own_names(&mut self, survey: &Survey) {
        let names = self.words.names_of_own_keywords(self.statements, survey);
        if names.is_empty() {
            return;
        }
        let are_keywords = self.builder.decide(Habit::OwnKeywords, true);
        if !are_keywords {
            return;
        }
        for name in names {
            let own = self
                .statements
                .iter_mut()
                .filter(|own| own.head.name == name);
            let alternatives = own.flat_map(|own| own.body.split_mut(Token::is_bar));
            for keyword in
                alternatives.filter_map(|own| own.iter_mut().find(|token| token.text == name))
            {
                keyword.kind = TokenKind::Quoted(name.clone());
                let message =
                    format!("`{name}` is read here as a keyword, and not as its own rule");
                let warning = Diagnostic::warning(message)
                    .at(keyword.span())
                    .help("quote it");
                self.builder.doubt_of(
                    &name,
                    Habit::OwnKeywords,
                    Assumption::WordIsTerminal,
                    warning,
                );
            }
        }
    }

    fn commas(&mut self) -> bool {
        if !self.has_any_of(",") {
            return false;
        }
        let is_iso = self.family == Family::Ebnf && self.census.commas > self.census.neighbours;
        let is_likely = self.quotes_signs || self.census.quotes_any_of(&[',']) || is_iso;
        self.builder.decide(Habit::Commas, is_likely)
    }

    /// A bar before the first alternative only lines it up where two in three rules with bars have
    /// one. In a single rule it more likely follows an empty alternative.
    fn leading_bars(&mut self) -> bool {
        let bodies = self.statements.iter().map(|statement| &statement.body);
        let with_bars = bodies.filter(|body| body.iter().any(Token::is_bar));
        let leading = with_bars.clone().filter(|body| body[0].is_bar()).count();
        if leading == 0 {
            return false;
        }
        // yacc's users write an empty alternative just so, but few others do.
        let is_lined_up = |body: &Vec<Token<'_>>| {
            let mut bars = body.iter().filter(|token| token.is_bar());
            body[0].is_bar()
                && bars.clone().count() > 1
                && bars.all(|bar| bar.indentation().is_some())
        };
        let is_sure = leading > 1
            || with_bars.clone().all(is_lined_up)
                && self
                    .statements
                    .iter()
                    .all(|own| own.head.sign != Sign::Colon);
        let is_common = leading * 3 > with_bars.clone().count() * 2;
        let is_likely = is_common && is_sure;
        let only_line_up = self.builder.decide(Habit::LeadingBars, is_likely);
        if only_line_up {
            return true;
        }
        let mut firsts = with_bars.map(|body| &body[0]);
        let on_own_line = firsts.find(|first| first.is_bar() && first.indentation().is_some());
        if let Some(bar) = on_own_line.filter(|_| is_common) {
            let message = "this `|` is read as following an empty alternative";
            let warning = Diagnostic::warning(message).at(bar.span());
            self.builder
                .doubt(Habit::LeadingBars, Assumption::WordIsEmpty, warning);
        }
        false
    }

    fn bracket(&mut self, bracket: Bracket) -> Usage {
        let signs = bracket.signs();
        // Whoever has one kind of operator is likely to have `[ ]` and `{ }` too.
        let is_evidence = |other: &Bracket| *other == bracket || bracket != Bracket::Round;
        let mut evidence = Bracket::ALL.into_iter().filter(is_evidence);
        let usage = if self.quotes_signs || self.census.quotes_any_of(&signs) {
            Usage::Operator
        } else if !self.words.are_letters() && evidence.any(|other| self.shows_operator(other)) {
            Usage::Mixed
        } else {
            Usage::Terminal
        };
        if self.has_any_of(&String::from_iter(signs)) {
            self.switched(usage, bracket.habit())
        } else {
            usage
        }
    }

    fn shows_operator(&self, bracket: Bracket) -> bool {
        self.statements.iter().any(|statement| {
            let mut pairs = signs::pairs(statement).into_iter();
            pairs.any(|pair| pair.bracket == bracket && pair.shows_operator())
        })
    }

    fn suffixes(&mut self) -> Usage {
        if !self.has_any_of("*+?") {
            return Usage::Terminal;
        }
        let has_suffix = |statement: &Statement<'_>| {
            (0..statement.body.len()).any(|at| signs::looks_like_suffix(statement, at))
        };
        let usage = if self.quotes_signs || self.census.quotes_any_of(&['*', '+']) {
            Usage::Operator
        } else if !self.words.are_letters() && self.statements.iter().any(has_suffix) {
            Usage::Mixed
        } else {
            Usage::Terminal
        };
        self.switched(usage, Habit::Suffixes)
    }

    /// `usage`, unless the user has said otherwise.
    fn switched(&mut self, usage: Usage, habit: Habit) -> Usage {
        let is_operator = self.builder.decide(habit, usage != Usage::Terminal);
        if !is_operator {
            Usage::Terminal
        } else if self.builder.is_switched(habit) {
            Usage::Operator
        } else {
            usage
        }
    }
}

/// Whether one in four closing braces has a star, as in `{ a }*`, or any has dots, as in SQL's
/// grammar.
fn braces_only_group(statements: &[Statement<'_>]) -> bool {
    let closing = all_tokens(statements).filter(|token| token.is('}')).count();
    let mut followers = all_pairs(statements)
        .filter(|(one, _)| one.is('}'))
        .map(|(_, next)| next);
    let starred = followers.clone().filter(|next| next.is('*')).count();
    starred > 0 && starred * 4 >= closing || followers.any(Token::is_ellipsis)
}

fn has_sets(statements: &[Statement<'_>]) -> bool {
    all_tokens(statements).any(|token| matches!(token.kind, TokenKind::Set))
}

/// A lone `[1]` may be an index and a bare `0.5` a terminal, but not where most rules end in such a number.
fn has_weights(statements: &[Statement<'_>]) -> bool {
    let is_weight = |token: &Token<'_>| matches!(token.kind, TokenKind::Weight(_));
    let ends = statements
        .iter()
        .filter_map(|statement| statement.body.last());
    let has_fraction = all_tokens(statements).any(|token| {
        is_weight(token) && token.text.contains('.') && !token.text.starts_with(char::is_numeric)
    });
    has_fraction || ends.filter(|last| is_weight(last)).count() * 2 > statements.len()
}

/// Whether a rule makes a list by recursion or has an empty alternative, as it need not with `{ }`
/// and `[ ]`.
fn spells_out_a_list(statement: &Statement<'_>) -> bool {
    let is_own_name = |token: &Token<'_>| plain_name(token.text) == statement.head.name;
    statement
        .alternatives()
        .any(|alternative| match alternative {
            [] => true,
            [only] => matches!(only.kind, TokenKind::Epsilon) || empty::means_empty(only.text),
            [first, last] | [first, _, last] => {
                first.is_name() && last.is_name() && is_own_name(first) != is_own_name(last)
            }
            _ => false,
        })
}
