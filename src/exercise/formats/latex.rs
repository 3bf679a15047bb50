//! A document for pdfLaTeX, with `forest` trees and a page for each student.

use super::page::{self, ANSWER_LINE_HEIGHT, LEAST_CELL_WIDTH, PageFrame, Width};
use super::{KeyLocation, SheetFormat, plain};
use crate::exercise::block::{Block, Room, TableBlock};
use crate::exercise::item::Exercise;
use crate::exercise::kinds::Arrangement;
use crate::exercise::phrase::{Phrase, Run, Style};
use crate::exercise::{Edition, Sheet, given};
use crate::source::Diagnostic;
use crate::tree::{AbstractTree, escape_tex, forest, tex_caveat};

pub const FORMAT: SheetFormat = SheetFormat {
    name: "latex",
    extensions: &["tex"],
    key: KeyLocation::Apart,
    render,
    caveat: Some(caveat),
    note_on_length: Some(page::note_on_length),
};

const PREAMBLE: &str = concat!(
    r"\documentclass[11pt]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amssymb,forest,adjustbox}
\usepackage[margin=18mm,headsep=3mm]{geometry}
\forestset{default preamble={for tree=",
    r"{l=0, l sep=3mm, s sep=3mm, inner sep=2.5pt, child anchor=north}}}
\setlength{\parindent}{0pt}
\pagestyle{myheadings}
\renewcommand{\thepage}{}
\newcommand{\answerline}[1]",
    r"{\nointerlineskip\hbox to\linewidth{\hskip\leftskip\rule{0pt}{#1}\tiny\dotfill}}
\newsavebox{\whose}
\newcommand{\sheetheading}[2]{\sbox{\whose}{#2}%
\parbox[b]{\dimexpr\linewidth-\wd\whose-8mm}{\raggedright\Large\bfseries #1}\hfill\usebox{\whose}}
\raggedright
\begin{document}
"
);

/// Widths as shares of a line. A frame leaves room for its number, and a column for a gap.
const HALF_FRAME: &str = "0.44";
const WHOLE_FRAME: &str = "0.94";
const GRAMMAR_COLUMN: &str = "0.49";

/// Code may break after this many characters, which fit in half a frame, even with no space there.
const MOST_UNBROKEN_CHARACTERS: usize = 30;
/// The same for a word of the title, which is in large type and has half a line.
const MOST_UNBROKEN_IN_TITLE: usize = 18;

fn render(sheet: &Sheet, edition: Edition) -> String {
    let mut out = PREAMBLE.to_owned();
    for (student, exercises) in sheet.students() {
        out += &top_of_page(sheet, edition, student);
        out += &grammar(sheet, edition);
        if let Some(note) = &sheet.grammar_note {
            out += &format!("{}\\par\\medskip\n", escape_tex(note));
        }
        if let Some(Block::Phrases(lines)) = given::at_top(exercises) {
            out += &format!("{}\\medskip\n", phrases(&lines));
        }
        out += &rows(sheet, exercises, edition);
        out += "\\newpage\n";
    }
    out + "\\end{document}\n"
}

/// Looks at the finished documents, so that no title, name, grammar or key is overlooked.
fn caveat(sheet: &Sheet) -> Option<Diagnostic> {
    let documents = render(sheet, Edition::Questions) + &render(sheet, Edition::Key);
    let warning = tex_caveat(&documents)?;
    Some(Diagnostic::warning(warning).help("the HTML sheet shows them"))
}

/// The heading and the instruction. The title wraps in the width that the name and the number
/// leave. A second page says whose it is in its running head.
fn top_of_page(sheet: &Sheet, edition: Edition, student: usize) -> String {
    let heading = title(&sheet.heading(edition));
    let instruction = escape_tex(&sheet.instruction);
    let name = match edition {
        Edition::Questions => r"Name: \rule{45mm}{0.4pt}\quad ",
        Edition::Key => "",
    };
    format!(
        "\\markright{{Sheet {student}, continued}}\\thispagestyle{{empty}}\n\
         \\sheetheading{{{heading}}}{{{name}Sheet {student}}}\
         \\par\\smallskip\\hrule\\medskip\n\
         {instruction}\\par\\medskip\n"
    )
}

fn title(text: &str) -> String {
    let words = text.split_inclusive(' ');
    words
        .map(|word| with_breaks(word, MOST_UNBROKEN_IN_TITLE))
        .collect()
}

fn grammar(sheet: &Sheet, edition: Edition) -> String {
    let column = |text: &str| {
        let small = format!("\\fontsize{{7}}{{8.5}}\\selectfont{}", code(text));
        minipage(GRAMMAR_COLUMN, &small)
    };
    match &page::grammar_columns(sheet, edition)[..] {
        [all] => format!("{{\\footnotesize{}}}\\medskip\n", code(all)),
        [left, right] => format!("{}\\hfill\n{}\\par\\bigskip\n", column(left), column(right)),
        _ => String::new(),
    }
}

/// One student's exercises, with two half frames side by side where they follow each other.
fn rows(sheet: &Sheet, exercises: &[Exercise], edition: Edition) -> String {
    let arrangement = sheet.kind.arrangement;
    let end_of_row = match arrangement {
        Arrangement::Compact => "\\par\\bigskip\n",
        Arrangement::Spread | Arrangement::Worked => "\\par\\bigskip\\vfill\n",
    };
    let frames = page::frames(sheet, exercises, edition);
    let is_half = |at: usize| frames.get(at).is_some_and(|own| own.width == Width::Half);

    let mut out = String::new();
    let mut starts_row = true;
    for (at, exercise) in exercises.iter().enumerate() {
        out += &format!("\\makebox[8mm][l]{{\\textbf{{{}.}}}}", at + 1);
        out += &framed(exercise, frames[at], arrangement, edition);
        let shares_row = starts_row && is_half(at) && is_half(at + 1);
        out += if shares_row { "\\hfill\n" } else { end_of_row };
        starts_row = !shares_row;
    }
    out
}

/// An exercise's question, with its key or the room to answer.
fn framed(
    exercise: &Exercise,
    frame: PageFrame,
    arrangement: Arrangement,
    edition: Edition,
) -> String {
    let question = blocks(&exercise.question_on_page(), frame);
    let below = blocks(exercise.below(edition), frame);
    let width = match frame.width {
        Width::Half => HALF_FRAME,
        Width::Whole => WHOLE_FRAME,
    };
    let in_one_piece = |below: &str| minipage(width, &format!("{question}{below}"));
    // A worked answer can be longer than a page, which a minipage cannot.
    let breakable = |below: &str| {
        let question = minipage(width, &question);
        format!("{question}\\par\\nopagebreak\\smallskip{{\\leftskip=8mm {below}}}")
    };
    let has_long_room = frame.width == Width::Whole && exercise.lines().is_some();
    match edition {
        Edition::Questions if has_long_room => breakable(&below),
        Edition::Questions => in_one_piece(&below),
        Edition::Key if arrangement == Arrangement::Worked => {
            // A letter would run into the name of the command.
            let gap = if below.starts_with(char::is_alphabetic) {
                " "
            } else {
                ""
            };
            breakable(&format!("\\footnotesize{gap}{below}"))
        }
        Edition::Key => in_one_piece(&format!("\\smallskip{{\\small {below}}}")),
    }
}

fn minipage(width: &str, inside: &str) -> String {
    format!("\\begin{{minipage}}[t]{{{width}\\linewidth}}\\raggedright\n{inside}\\end{{minipage}}")
}

fn blocks(blocks: &[Block], frame: PageFrame) -> String {
    blocks.iter().map(|own| block(own, frame)).collect()
}

fn block(block: &Block, frame: PageFrame) -> String {
    match block {
        Block::Text(text) => escape_tex(text) + "\\par\n",
        Block::Code(text) => code(text),
        Block::Phrases(lines) => phrases(lines),
        Block::Options(own) => options(own),
        Block::Tree(own) => tree(own, frame),
        Block::Table(own) => table(own),
        Block::Room(Room::Lines(lines)) => ruled(page::ruled_lines(lines)),
        Block::Room(Room::Boxes(words)) => boxes(words),
        Block::Room(Room::Blanks(labels)) => blanks(labels),
        Block::Room(Room::Drawing { levels, .. }) => {
            let height = page::drawing_height(*levels);
            format!("\\rule{{0pt}}{{{height}mm}}\\par\n")
        }
    }
}

fn phrases(lines: &[Phrase]) -> String {
    let line = |own: &Phrase| format!("\\hangindent=2em\\strut {}\\par\n", phrase(own));
    format!("\\smallskip\n{}", String::from_iter(lines.iter().map(line)))
}

fn phrase(phrase: &Phrase) -> String {
    let mut out = String::new();
    for Run { style, text } in &phrase.runs {
        let lines = text.split('\n').map(|line| run(*style, line));
        out += &Vec::from_iter(lines).join("\\newline\\strut ");
    }
    out
}

fn run(style: Style, text: &str) -> String {
    match style {
        Style::Words => escape_tex(text),
        Style::Aside => format!("\\textit{{{}}}", escape_tex(text)),
        Style::Strong => format!("\\textbf{{{}}}", escape_tex(text)),
        Style::Unbroken if text.chars().count() <= MOST_UNBROKEN_CHARACTERS => {
            format!("\\mbox{{\\texttt{{{}}}}}", escape_tex(text))
        }
        Style::Code | Style::Unbroken => format!("\\texttt{{{}}}", code_words(text, str::to_owned)),
        // An underline cannot be broken, so each word has its own, and all are equally deep.
        Style::Marked => {
            let underlined =
                |word: &str| format!("\\underline{{\\vphantom{{(}}\\smash{{{word}}}}}");
            format!("\\texttt{{{}}}", code_words(text, underlined))
        }
    }
}

/// Code that may break after each word, and within a long one. `set` gets each piece, escaped.
fn code_words(text: &str, set: fn(&str) -> String) -> String {
    let mut pieces = Vec::new();
    for word in text.split_inclusive(' ') {
        let characters: Vec<char> = word.chars().collect();
        for piece in characters.chunks(MOST_UNBROKEN_CHARACTERS) {
            pieces.push(set(&escape_tex(&String::from_iter(piece))));
        }
    }
    pieces.join("\\penalty500\n")
}

fn options(options: &[Phrase]) -> String {
    let boxed = |own: &Phrase| format!("$\\square$~{}", phrase(own).replacen("\\ ", "~", 1));
    let options: Vec<String> = plain::lettered(options).iter().map(boxed).collect();
    format!("\\smallskip {}\\par\n", options.join("\\hspace{10mm}\n"))
}

/// The last blank is the longest.
fn blanks(labels: &[String]) -> String {
    let mut out = format!("\\rule{{0pt}}{{{ANSWER_LINE_HEIGHT}mm}}");
    for (at, label) in (1..).zip(labels) {
        let share = if at == labels.len() { "0.5" } else { "0.22" };
        let label = escape_tex(label);
        out += &format!("{label}: \\rule[-2pt]{{{share}\\linewidth}}{{0.4pt}}\\quad ");
    }
    out + "\\par\n"
}

/// Lines of typewriter text.
fn code(text: &str) -> String {
    let lines: String = text.split('\n').map(line_of_code).collect();
    format!("{{\\ttfamily\n{lines}}}\n")
}

fn line_of_code(line: &str) -> String {
    let line = with_breaks(line, MOST_UNBROKEN_CHARACTERS);
    format!("\\hangindent=2em\\mbox{{}}{line}\\par\n")
}

/// `text`, escaped, with a place to break after every so many characters.
fn with_breaks(text: &str, most_unbroken: usize) -> String {
    let characters: Vec<char> = text.chars().collect();
    let pieces: Vec<String> = characters
        .chunks(most_unbroken)
        .map(|piece| escape_tex(&String::from_iter(piece)))
        .collect();
    pieces.join("\\penalty500\n")
}

fn tree(tree: &AbstractTree, frame: PageFrame) -> String {
    let height = frame.tree_height;
    format!(
        "\\begin{{adjustbox}}{{max width=\\linewidth, max totalheight={height}mm, valign=t}}\n\
         {}\\end{{adjustbox}}\\par\n",
        forest(tree)
    )
}

/// A grid, which is shrunk if it is wider than its frame.
fn table(table: &TableBlock) -> String {
    // A tabular needs a column, even if it has no cells.
    let columns = "l|".repeat(table.columns().max(1));
    let mut out = format!(
        "\\smallskip\\begin{{adjustbox}}{{max width=\\linewidth, valign=t}}\n\
         \\renewcommand{{\\arraystretch}}{{1.4}}\\begin{{tabular}}{{|{columns}}}\\hline\n"
    );
    for (at, row) in table.grid().into_iter().enumerate() {
        let cells: Vec<String> = row.into_iter().map(cell).collect();
        let rule = if at == 0 { r"\hline\hline" } else { r"\hline" };
        out += &format!("{}\\\\{rule}\n", cells.join(" & "));
    }
    out + "\\end{tabular}\\end{adjustbox}\\par\n"
}

fn cell(text: &str) -> String {
    if text.is_empty() {
        format!("\\makebox[{LEAST_CELL_WIDTH}mm]{{}}")
    } else {
        format!("\\texttt{{{}}}", escape_tex(text))
    }
}

/// Lines to write on. A page can end between any two, but not before the first.
fn ruled(count: usize) -> String {
    let line = format!("\\answerline{{{ANSWER_LINE_HEIGHT}mm}}");
    format!("\\nopagebreak{}\n", vec![line; count].join("\\penalty0\n"))
}

fn boxes(words: &[String]) -> String {
    let boxed = |word: &String| format!("$\\square$ {}", escape_tex(word));
    let boxes: Vec<String> = words.iter().map(boxed).collect();
    format!("\\smallskip{}\n", boxes.join("\\quad"))
}
