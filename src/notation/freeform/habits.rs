//! A file's habits, worked out once from all its rules.

use super::Family;
use super::layout::Statement;
use super::punctuation::{self, Ending};
use super::signs::{self, Bracket, Usage};
use super::survey::Survey;
use super::token::{Token, TokenKind};
use super::words::{self, Words};
use crate::notation::Builder;
use crate::notation::habit::Habit;
use crate::source::{Assumption, Diagnostic};

/// A file that quotes its signs may forget to this often. More bare signs are a habit of its own.
const MOST_SLIPS: usize = 2;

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
    /// Whether commas part all symbols, so that words side by side are one name.
    pub never_omits_commas: bool,
    /// Whether a bare comma only parts two symbols.
    pub commas: bool,
    /// By [`Bracket`].
    brackets: [Usage; 3],
    /// Whether `{ }` only groups, because a suffix or dots say what repeats.
    pub braces_only_group: bool,
    pub suffixes: Usage,
    pub weights: bool,
    pub words: Words,
}

/// How often a file does the things that its habits are told by.
struct Census {
    quotes: usize,
    /// The literals that are nothing but signs, strung together.
    quoted_signs: Vec<String>,
    /// The bare signs that could be no operator.
    strays: usize,
    commas: usize,
    /// The places where two symbols stand side by side with no comma.
    neighbours: usize,
}

fn tokens<'a, 't>(statements: &'a [Statement<'t>]) -> impl Iterator<Item = &'a Token<'t>> {
    statements.iter().flat_map(|statement| &statement.body)
}

/// Whether a literal is nothing but signs, as `"("` and `":="` are.
pub fn is_quoted_sign(token: &Token<'_>) -> bool {
    token
        .quoted()
        .is_some_and(|text| !text.is_empty() && text.chars().all(|c| c.is_ascii_punctuation()))
}

impl Census {
    fn of(statements: &[Statement<'_>]) -> Self {
        let signs = tokens(statements).filter(|token| is_quoted_sign(token));
        let quoted_signs: Vec<String> =
            signs.filter_map(Token::quoted).map(str::to_owned).collect();
        let ends_symbol = |token: &Token<'_>| token.is_symbol() || token.is_one_of(")]}");
        let pairs = || {
            statements
                .iter()
                .flat_map(|statement| statement.body.windows(2))
        };
        let mut census = Self {
            quotes: tokens(statements)
                .filter(|token| token.quoted().is_some())
                .count(),
            strays: 0,
            commas: pairs()
                .filter(|pair| ends_symbol(&pair[0]) && pair[1].is(','))
                .count(),
            neighbours: pairs()
                .filter(|pair| {
                    ends_symbol(&pair[0])
                        && pair[1].is_symbol()
                        && !(pair[0].is_word() && pair[1].is_word())
                })
                .count(),
            quoted_signs,
        };
        for statement in statements {
            census.strays += (0..statement.body.len())
                .filter(|at| census.is_stray(statement, *at))
                .count();
        }
        census
    }

    fn is_stray(&self, statement: &Statement<'_>, at: usize) -> bool {
        let body = &statement.body;
        let Some(sign) = body[at].sign() else {
            return false;
        };
        let previous = at.checked_sub(1).map(|at| &body[at]);
        let follows_symbol =
            previous.is_some_and(|token| token.is_symbol() || token.is_one_of(")]}*+?"));
        let precedes_symbol = body
            .get(at + 1)
            .is_some_and(|next| next.is_symbol() || next.is_one_of("([{"));
        let is_iso = self.commas > 0 || !self.quoted_signs.is_empty();
        match sign {
            '(' | ')' | '[' | ']' | '{' | '}' => false,
            ';' | '.' => at + 1 < body.len(),
            '*' if previous
                .is_some_and(|token| token.text.bytes().all(|byte| byte.is_ascii_digit())) =>
            {
                self.quotes == 0
            }
            '*' | '+' | '?' => {
                !follows_symbol
                    || precedes_symbol && !is_iso && !signs::looks_like_suffix(statement, at)
            }
            ',' | '-' | '–' | '−' | '/' | '!' | ':' => {
                !follows_symbol && !is_iso || self.quotes == 0 && sign != ','
            }
            _ => true,
        }
    }

    /// Whether the file leaves no terminal sign bare.
    fn shows_quoted_signs(
        &self,
        statements: &[Statement<'_>],
        words: &Words,
        family: Family,
    ) -> bool {
        if !self.quoted_signs.is_empty() {
            return self.strays <= MOST_SLIPS && self.strays * 4 <= self.quoted_signs.len();
        }
        // It quotes no sign, which says nothing against it if it has none.
        let is_marked_terminal = |token: &Token<'_>| {
            token.is_symbol() && !token.is_name() && !matches!(token.kind, TokenKind::Epsilon)
        };
        let quotes_all_words =
            tokens(statements).any(is_marked_terminal) && !words.has_bare_terminals();
        let names_its_signs = tokens(statements).any(words::names_a_sign);
        let is_iso = family == Family::Ebnf && self.commas > 0;
        self.strays == 0 && (quotes_all_words || names_its_signs || is_iso)
    }

    fn quotes_any_of(&self, signs: &[char]) -> bool {
        self.quoted_signs
            .iter()
            .any(|text| text.chars().count() == 1 && text.contains(signs))
    }
}

impl Habits {
    /// Finds the habits, and takes the marks that they make punctuation out of `statements`.
    pub fn settle(
        statements: &mut [Statement<'_>],
        survey: &Survey,
        family: Family,
        builder: &mut Builder,
    ) -> Self {
        let census = Census::of(statements);
        let has_quotes = census.quotes > 0;
        let words = Words::settle(statements, survey, family, builder);
        let is_likely = census.shows_quoted_signs(statements, &words, family);
        let has_signs = tokens(statements).any(|token| token.sign().is_some());
        let quotes_signs = if has_signs {
            builder.decide(Habit::QuotedSigns, is_likely)
        } else {
            is_likely
        };
        let has_ending = settle_ending(
            statements,
            quotes_signs,
            has_quotes || family == Family::Ebnf,
            builder,
        );
        let bars = if quotes_signs && family == Family::Ebnf {
            "/!"
        } else {
            "/"
        };
        settle_slashes(statements, bars, quotes_signs, builder);
        settle_lines(statements, has_ending, builder);
        let has_commas = tokens(statements).any(|token| token.is(','));
        let commas = has_commas && {
            let is_likely = quotes_signs
                || census.quotes_any_of(&[','])
                || family == Family::Ebnf && census.commas > census.neighbours;
            builder.decide(Habit::Commas, is_likely)
        };
        let mut habits = Self {
            quotes_signs,
            quotes_some_sign: !census.quoted_signs.is_empty(),
            has_quotes,
            has_ending,
            has_leading_bars: has_leading_bars(statements, builder),
            may_have_operators: !words.are_letters() && !statements.iter().any(spells_out_a_list),
            never_omits_commas: commas && census.neighbours == 0,
            commas,
            brackets: [Usage::Terminal; 3],
            braces_only_group: braces_only_group(statements),
            suffixes: Usage::Terminal,
            weights: has_weights(statements) && builder.decide(Habit::Weights, true),
            words,
        };
        for bracket in Bracket::ALL {
            habits.brackets[bracket as usize] =
                habits.settle_bracket(bracket, statements, &census, builder);
        }
        habits.suffixes = habits.settle_suffixes(statements, &census, builder);
        habits
    }

    pub fn usage(&self, bracket: Bracket) -> Usage {
        self.brackets[bracket as usize]
    }

    fn settle_bracket(
        &self,
        bracket: Bracket,
        statements: &[Statement<'_>],
        census: &Census,
        builder: &mut Builder,
    ) -> Usage {
        if !tokens(statements).any(|token| token.is(bracket.signs()[0])) {
            return if self.quotes_signs {
                Usage::Operator
            } else {
                Usage::Terminal
            };
        }
        let shown = |wanted: Bracket| {
            statements.iter().any(|statement| {
                signs::pairs(&statement.body)
                    .iter()
                    .any(|pair| pair.bracket == wanted && pair.shows_operator(statement))
            })
        };
        let usage = if self.quotes_signs || census.quotes_any_of(&bracket.signs()) {
            Usage::Operator
        } else if self.words.are_letters() {
            Usage::Terminal
        } else if shown(bracket) || bracket != Bracket::Round && Bracket::ALL.into_iter().any(shown)
        {
            // Whoever repeats with braces also marks options with square brackets.
            Usage::Mixed
        } else {
            Usage::Terminal
        };
        switched(usage, bracket.habit(), builder)
    }

    fn settle_suffixes(
        &self,
        statements: &[Statement<'_>],
        census: &Census,
        builder: &mut Builder,
    ) -> Usage {
        if !tokens(statements).any(|token| token.is_one_of("*+?")) {
            return Usage::Terminal;
        }
        let shows = |statement: &Statement<'_>| {
            (0..statement.body.len()).any(|at| signs::looks_like_suffix(statement, at))
        };
        let usage = if self.quotes_signs || census.quotes_any_of(&['*', '+']) {
            Usage::Operator
        } else if !self.words.are_letters() && statements.iter().any(shows) {
            Usage::Mixed
        } else {
            Usage::Terminal
        };
        switched(usage, Habit::Suffixes, builder)
    }
}

/// `usage`, unless the user has said otherwise.
fn switched(usage: Usage, habit: Habit, builder: &mut Builder) -> Usage {
    match (
        builder.decide(habit, usage != Usage::Terminal),
        builder.is_switched(habit),
    ) {
        (false, _) => Usage::Terminal,
        (true, true) => Usage::Operator,
        (true, false) => usage,
    }
}

/// Takes off the marks that end the rules, and says whether there were any.
fn settle_ending(
    statements: &mut [Statement<'_>],
    quotes_signs: bool,
    has_quotes: bool,
    builder: &mut Builder,
) -> bool {
    let Some(ending) = Ending::candidate(statements) else {
        return false;
    };
    let holds = builder.decide(
        Habit::RuleEnds,
        quotes_signs || ending.holds_unquoted(statements, has_quotes),
    );
    if holds {
        ending.remove_from(statements);
    }
    if holds && quotes_signs {
        // A file that quotes its signs may end some rules in one way and some in the other.
        for statement in statements {
            statement.body.pop_if(|token| token.is_one_of(";."));
        }
    }
    holds
}

/// Makes bars of `signs`, if they part alternatives.
fn settle_slashes(
    statements: &mut [Statement<'_>],
    signs: &str,
    quotes_signs: bool,
    builder: &mut Builder,
) {
    if tokens(statements).any(|token| token.is_one_of(signs)) {
        let is_likely = quotes_signs || punctuation::slashes_part_alternatives(statements);
        if builder.decide(Habit::Slashes, is_likely) {
            punctuation::make_bars(statements, signs);
        }
    }
}

/// Puts a bar before each line of a rule, if each is an alternative.
fn settle_lines(statements: &mut [Statement<'_>], has_ending: bool, builder: &mut Builder) {
    let first_line = punctuation::first_bare_line(statements).map(Token::span);
    let hangs = punctuation::bodies_hang(statements);
    if first_line.is_none() && !hangs {
        return;
    }
    let is_likely = !has_ending && punctuation::lines_are_alternatives(statements);
    if !builder.decide(Habit::LineAlternatives, is_likely) {
        return;
    }
    punctuation::part_lines(statements);
    if let Some(span) = first_line.filter(|_| !hangs) {
        let warning = Diagnostic::warning(
            "this line is read as another alternative, as no line starts with `|`",
        );
        builder.doubt(
            Habit::LineAlternatives,
            Assumption::LineIsAlternative,
            warning.at(span),
        );
    }
}

/// Whether most closing braces have a suffix, as in `{ a }*`, or the file repeats with dots, as SQL's does.
fn braces_only_group(statements: &[Statement<'_>]) -> bool {
    let pairs = || {
        statements
            .iter()
            .flat_map(|statement| statement.body.windows(2))
    };
    let is_ellipsis = |token: &Token<'_>| matches!(token.kind, TokenKind::Ellipsis);
    let closing = tokens(statements).filter(|token| token.is('}')).count();
    let starred = pairs()
        .filter(|pair| pair[0].is('}') && pair[1].is('*'))
        .count();
    starred > 0 && starred * 4 >= closing
        || pairs().any(|pair| pair[0].is('}') && is_ellipsis(&pair[1]))
}

fn has_weights(statements: &[Statement<'_>]) -> bool {
    let is_weight = |token: &Token<'_>| matches!(token.kind, TokenKind::Weight(_));
    let weighted = statements
        .iter()
        .filter(|statement| statement.body.last().is_some_and(is_weight))
        .count();
    weighted * 2 > statements.len()
        || tokens(statements).any(|token| is_weight(token) && token.text.contains('.'))
}

/// Whether a bar before the first alternative only lines it up with the others.
///
/// So it is where most rules with bars start with one. In a single rule it more likely marks an empty alternative.
fn has_leading_bars(statements: &[Statement<'_>], builder: &mut Builder) -> bool {
    let with_bars = statements
        .iter()
        .filter(|statement| statement.body.iter().any(Token::is_bar));
    let leading = with_bars
        .clone()
        .filter(|statement| statement.body[0].is_bar())
        .count();
    leading > 0
        && builder.decide(
            Habit::LeadingBars,
            leading > 1 && leading * 3 > with_bars.count() * 2,
        )
}

/// Whether a rule makes a list by recursion or has an empty alternative, as it need not with `{ }` and `[ ]`.
fn spells_out_a_list(statement: &Statement<'_>) -> bool {
    let is_own_name = |token: &Token<'_>| {
        token.is_name() && super::head::plain_name(token.text) == statement.head.name
    };
    statement
        .body
        .split(Token::is_bar)
        .any(|alternative| match alternative {
            [] => true,
            [only] => matches!(only.kind, TokenKind::Epsilon) || words::means_empty(only.text),
            [first, last] | [first, _, last] => {
                is_own_name(first) != is_own_name(last) && first.is_name() && last.is_name()
            }
            _ => false,
        })
}
