//! The steps of reading a file, in order.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::body::Body;
use super::comments::{self, Comments};
use super::habits::Habits;
use super::head::{angled_length, plain_name};
use super::headers::Headers;
use super::layout::{Layout, Statement};
use super::lexer::Lexer;
use super::mask::Masked;
use super::odd_signs::OddSign;
use super::quotes::{self, Backslash};
use super::remarks::{self, Remarks};
use super::slips;
use super::survey::Survey;
use super::symbols::Symbols;
use super::token::{Token, TokenKind};
use super::{Family, census, drafts, empty, markdown, notes, respelling};
use crate::grammar::{Alternative, Whitespace};
use crate::notation::counts::Repeater;
use crate::notation::habit::Habit;
use crate::notation::spaced_names::{SpacedNames, Word};
use crate::notation::{Builder, tokens};
use crate::source::words::counted;
use crate::source::{Assumption, Diagnostic, DiagnosticKind, FileId, Span};

/// The text of a file with all that is certainly no rule blanked out.
pub(super) fn without_comments(name: &str, text: &str, backslash: Backslash) -> (Masked, Comments) {
    let mut masked = Masked::new(text);
    let mut second_grammar = None;
    if markdown::is_page(name, text) {
        second_grammar = markdown::keep_grammar(&mut masked);
    }
    respelling::remove_margin(&mut masked);
    respelling::remove_bullets(&mut masked);
    respelling::angle_square_names(&mut masked);
    let comments = Comments {
        second_grammar,
        ..comments::blank(&mut masked, backslash)
    };
    (masked, comments)
}

/// Blanks the headers, and surveys the rest. `is_allowed` has the last word on each habit that the
/// file shows.
pub(super) fn survey(
    masked: &mut Masked,
    comments: &mut Comments,
    mut is_allowed: impl FnMut(Habit) -> bool,
) -> Option<Survey> {
    if let Some(headers) = Headers::of(masked.text()) {
        let are_headers = is_allowed(Habit::Headers);
        if are_headers {
            headers.blank(masked);
            comments.headers = Some(headers);
        }
    }
    let Some(odd_sign) = OddSign::of(masked.text()) else {
        return Survey::of(masked.text());
    };
    let defines_rules = is_allowed(Habit::OddSigns);
    Survey::with_sign(masked.text(), defines_rules.then_some(odd_sign))
}

pub fn read(builder: &mut Builder, text: &str, family: Family) -> Result<(), Diagnostic> {
    builder.assumptions.infers_spaces = true;
    let backslash = backslash(text, builder);
    let (mut masked, mut comments) =
        without_comments(builder.sources.name(FileId::default()), text, backslash);
    let decide = |habit| builder.decide(habit, true);
    let Some(survey) = survey(&mut masked, &mut comments, decide) else {
        return no_rule_found(masked.text());
    };
    let tokens = tokens(masked.text(), &survey, backslash, &comments, builder);
    let mut layout = Layout::of(&tokens, &survey)?;
    skip_second_draft(&mut layout, builder);
    slips::check_angle_brackets(&layout.statements, &survey)?;
    let habits = Habits::settle(&mut layout.statements, &survey, family, builder);
    report_layout(&layout, &habits, builder);
    if habits.words.are_textbook_symbols() && !habits.has_quotes {
        // Only spaces can part its symbols, whichever sign defines its rules.
        builder.semantics.whitespace = Whitespace::Skipped;
    }
    let spaced_names = spaced_names(&layout.statements, &habits);
    let mut symbols = Symbols {
        repeater: Repeater::default(),
        builder,
        survey: &survey,
        backslash,
        spaced_names,
    };
    for statement in &layout.statements {
        let alternatives = match prose_body(statement, text, &comments) {
            Some((prose, span)) => vec![Alternative::of(symbols.prose(prose, span))],
            None => Body::read(statement, &habits, &mut symbols)?,
        };
        define(statement, alternatives, &comments, &mut symbols);
    }
    report_comments(&comments, layout.start, text, builder);
    Ok(())
}

fn skip_second_draft(layout: &mut Layout<'_>, builder: &mut Builder) {
    let Some(second) = drafts::second_draft(&layout.statements) else {
        return;
    };
    let is_draft = builder.decide(Habit::Drafts, true);
    if !is_draft {
        return;
    }
    let warning = Diagnostic::warning("the grammar is given again from here on, which is skipped")
        .at(layout.statements[second].span)
        .help("remove the draft that you do not want");
    builder.doubt(Habit::Drafts, Assumption::SecondGrammar, warning);
    layout.statements.truncate(second);
}

/// Passes on what the lines that are no rules have said. `start` is the name in a line of prose.
fn report_comments(
    comments: &Comments,
    start: Option<Range<usize>>,
    text: &str,
    builder: &mut Builder,
) {
    if let Some(start) = comments.second_grammar {
        let warning =
            Diagnostic::warning("the page has another grammar from here on, which is skipped")
                .at(Span::new(FileId::default(), start..start));
        builder.assume(
            Assumption::SecondGrammar,
            warning.help("put it into a file of its own to open it"),
        );
    }
    if let Some(headers) = &comments.headers {
        let warning = Diagnostic::warning("the lists of symbols are no rules, and are skipped")
            .at(Span::new(FileId::default(), headers.first.clone()))
            .help("make them comments");
        builder.doubt(Habit::Headers, Assumption::LineIsProse, warning);
    }
    let of_headers = comments.headers.as_ref().and_then(|own| own.start.clone());
    if let Some(bytes) = comments.start.clone().or(of_headers).or(start) {
        builder.declare_start(
            &plain_name(&text[bytes.clone()]),
            Span::new(FileId::default(), bytes),
        );
    }
}

pub(super) fn backslash(text: &str, builder: &mut Builder) -> Backslash {
    let has_choice = text
        .lines()
        .any(|line| line.contains('\\') && line.contains(|c| c == '[' || quotes::is_quote(c)));
    if !has_choice {
        return Backslash::Escapes;
    }
    let escapes = builder.decide(Habit::Escapes, !quotes::quotes_lone_backslash(text));
    if escapes {
        Backslash::Escapes
    } else {
        Backslash::Itself
    }
}

/// A file of nothing but comments is reported as one with no rules.
fn no_rule_found(text: &str) -> Result<(), Diagnostic> {
    let Some(start) = text.find(|c| !super::mask::is_space(c)) else {
        return Ok(());
    };
    let line = text[start..].lines().next().unwrap_or_default().trim_end();
    let error = Diagnostic::error("no line of this file is a rule").of_kind(DiagnosticKind::Syntax);
    let help = "a rule is a name, one of `->`, `::=`, `=` and `:`, and its alternatives";
    Err(error
        .at(Span::new(FileId::default(), start..start + line.len()))
        .help(help))
}

pub(super) fn tokens<'t>(
    text: &'t str,
    survey: &Survey,
    backslash: Backslash,
    comments: &Comments,
    builder: &mut Builder,
) -> Vec<Token<'t>> {
    let mut lexer = Lexer {
        text,
        survey,
        quotes: Some(backslash),
        has_bare_regexes: true,
    };
    let mut tokens = lexer.tokens();
    lexer.has_bare_regexes = allows_bare_regexes(&tokens, builder);
    if !lexer.has_bare_regexes {
        tokens = lexer.tokens();
    }
    let has_literals = quotes_enclose_literals(&tokens, survey, builder);
    if !has_literals {
        lexer.quotes = None;
        tokens = lexer.tokens();
    }
    let tokens = without_remarks(tokens, survey, comments, builder);
    without_notes(tokens, survey, builder)
}

fn allows_bare_regexes(tokens: &[Token<'_>], builder: &mut Builder) -> bool {
    let is_bare_regex = |token: &Token<'_>| matches!(token.kind, TokenKind::BareRegex);
    if !tokens.iter().any(is_bare_regex) {
        return true;
    }
    builder.decide(Habit::BareRegexes, true)
}

/// In `<string> ::= " <chars> "` they do not, and are terminals themselves.
fn quotes_enclose_literals(tokens: &[Token<'_>], survey: &Survey, builder: &mut Builder) -> bool {
    let mut literals = tokens.iter().filter_map(Token::quoted).peekable();
    if literals.peek().is_none() {
        return true;
    }
    let holds_name = |text: &str| text.trim() != plain_name(text.trim()) || text.trim() != text;
    let is_around_name =
        |text: &str| holds_name(text) && survey.names.contains(&plain_name(text.trim()));
    let is_likely = !literals.all(is_around_name) && !hide_a_name(tokens, survey);
    builder.decide(Habit::Quotes, is_likely)
}

/// Whether some rule is used only within a longer quoted text, as in `"layer_<size>"`.
fn hide_a_name(tokens: &[Token<'_>], survey: &Survey) -> bool {
    if !survey.has_angled_names || survey.has_end_tags {
        return false;
    }
    let angled = tokens
        .iter()
        .filter(|token| matches!(token.kind, TokenKind::Angled));
    let used: FxHashSet<String> = angled.map(|token| plain_name(token.text)).collect();
    let mut literals = tokens.iter().filter_map(Token::quoted);
    literals.any(|text| {
        let starts = text.match_indices('<').map(|(at, _)| &text[at..]);
        let written = starts.filter_map(|rest| Some(&rest[..angled_length(rest)?]));
        let mut names = written.filter(|name| *name != text.trim()).map(plain_name);
        names.any(|name| survey.names.contains(&name) && !used.contains(&name))
    })
}

fn without_remarks<'t>(
    mut tokens: Vec<Token<'t>>,
    survey: &Survey,
    comments: &Comments,
    builder: &mut Builder,
) -> Vec<Token<'t>> {
    let quotes_signs = tokens
        .iter()
        .filter(|token| census::is_quoted_sign(token))
        .count()
        > 1;
    let remarks = Remarks {
        survey,
        line_marks: &comments.line_marks,
        quotes_signs,
        are_certain: builder.is_switched(Habit::Remarks),
    };
    let mut kept = tokens.clone();
    let first_remark = remarks.drop_from(&mut kept);
    if first_remark.is_some() {
        let are_remarks = builder.decide(Habit::Remarks, true);
        tokens = if are_remarks { kept } else { tokens };
    }
    if let Some((mark, span)) = remarks::doubtful_mark(&tokens) {
        let message =
            format!("`{mark}` is read here as a terminal, and not as the start of a remark");
        let warning = Diagnostic::warning(message).at(span);
        builder.doubt(Habit::Remarks, Assumption::SignIsTerminal, warning);
    }
    tokens
}

fn without_notes<'t>(
    tokens: Vec<Token<'t>>,
    survey: &Survey,
    builder: &mut Builder,
) -> Vec<Token<'t>> {
    let mut kept = tokens.clone();
    let Some(first) = notes::drop_from(&mut kept, survey) else {
        return tokens;
    };
    let are_notes = builder.decide(Habit::Notes, true);
    let warning =
        Diagnostic::warning("most lines end in such brackets, which are skipped as notes")
            .at(first)
            .help("make them comments");
    builder.doubt(Habit::Notes, Assumption::LineIsProse, warning);
    if are_notes { kept } else { tokens }
}

fn report_layout(layout: &Layout<'_>, habits: &Habits, builder: &mut Builder) {
    if let Some(first) = layout.prose.first() {
        let message = match layout.prose.len() - 1 {
            0 => "this line is no rule, and is skipped".to_owned(),
            others => format!(
                "this line is no rule, and is skipped, with {}",
                counted(others, "other")
            ),
        };
        let warning = Diagnostic::warning(message)
            .at(*first)
            .help("make it a comment, or indent it if it continues a rule");
        builder.assume(Assumption::LineIsProse, warning);
    }
    if let Some(first) = layout.loose_lines.first().filter(|_| !habits.has_ending) {
        let warning =
            Diagnostic::warning("this line is read as a part of the rule above").at(*first);
        builder.assume(
            Assumption::LineContinues,
            warning.help("indent it, or start it with a name and a defining sign"),
        );
    }
}

/// The names of the rules, where a run of words may be one of them.
pub(super) fn spaced_names(statements: &[Statement<'_>], habits: &Habits) -> Option<SpacedNames> {
    let has_any = statements
        .iter()
        .any(|statement| statement.head.has_several_words());
    if !has_any && !habits.never_omits_commas {
        return None;
    }
    let mut names = SpacedNames::default();
    for statement in statements {
        names.add(&words_of(statement));
    }
    Some(names)
}

fn words_of<'a>(statement: &'a Statement<'_>) -> Vec<Word<'a>> {
    let span = statement.span;
    statement
        .head
        .name
        .split(' ')
        .map(|text| Word { text, span })
        .collect()
}

/// The comment that is all of a rule's body, as in `letter = /* any Unicode letter */ .`
fn prose_body<'t>(
    statement: &Statement<'_>,
    text: &'t str,
    comments: &Comments,
) -> Option<(&'t str, Span)> {
    if !statement.body.is_empty() {
        return None;
    }
    let after = statement.head.end;
    let line = text[after..].lines().next()?;
    let start = after + line.len() - line.trim_start().len();
    // After any other name, a remark more likely says that the rule is empty, or not written yet.
    let is_remark =
        line.trim_start().starts_with("//") && tokens::is_customary(&statement.head.name);
    let end = comments
        .blocks
        .get(&start)
        .copied()
        .or(is_remark.then_some(after + line.len()))?;
    let prose = text[start..end].trim_matches(|c: char| !c.is_alphanumeric() && c != '"');
    let says_empty = prose.is_empty()
        || prose.split(' ').any(empty::means_empty)
        || prose.starts_with(super::mask::is_epsilon);
    (!says_empty).then(|| (prose, Span::new(FileId::default(), start..end)))
}

fn define(
    statement: &Statement<'_>,
    alternatives: Vec<Alternative>,
    comments: &Comments,
    symbols: &mut Symbols<'_>,
) {
    let head = &statement.head;
    let words = words_of(statement);
    let known = symbols
        .spaced_names
        .as_ref()
        .and_then(|names| names.find(&words));
    let name = known.unwrap_or(&head.name);
    let name_span = Span::new(FileId::default(), head.name_bytes.clone());
    symbols
        .builder
        .extend(name, name_span, statement.span, alternatives);
    if comments
        .terminals_from
        .is_some_and(|marker| marker < head.end)
    {
        symbols.builder.declare_lexeme(name);
    }
}
