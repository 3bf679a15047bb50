//! A document for pdfLaTeX, with `forest` trees and a page for each student.

use super::page::{ANSWER_LINE_HEIGHT, Frame, Width};
use super::wording::Block;
use super::{Edition, Exercise, ExerciseKind, Sheet};
use crate::source::Diagnostic;
use crate::tree::{escape_tex, forest, tex_caveat};

const PREAMBLE: &str = r"\documentclass[11pt]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amssymb,forest,adjustbox}
\usepackage[margin=18mm,headsep=3mm]{geometry}
\forestset{default preamble={for tree={l=0, l sep=3mm, s sep=3mm, inner sep=2.5pt, child anchor=north}}}
\setlength{\parindent}{0pt}
\pagestyle{myheadings}
\renewcommand{\thepage}{}
\newcommand{\answerline}[1]{\nointerlineskip\hbox to\linewidth{\hskip\leftskip\rule{0pt}{#1}\tiny\dotfill}}
\raggedright
\begin{document}
";

/// Lines of typewriter text, which may break anywhere if they have to.
fn code(text: &str) -> String {
    let line = |line: &str| {
        let chars: Vec<char> = line.chars().collect();
        let pieces: Vec<String> = chars
            .chunks(30)
            .map(|piece| escape_tex(&piece.iter().collect::<String>()))
            .collect();
        format!(
            "\\hangindent=2em\\mbox{{}}{}\\par\n",
            pieces.join("\\penalty500\n")
        )
    };
    format!(
        "{{\\ttfamily\n{}}}\n",
        text.split('\n').map(line).collect::<String>()
    )
}

fn block(block: &Block<'_>, frame: Frame) -> String {
    match block {
        Block::Code(text) => code(text),
        Block::Tree(tree) => format!(
            "\\begin{{adjustbox}}{{max width=\\linewidth, max totalheight={}mm, valign=t}}\n{}\\end{{adjustbox}}\\par\n",
            frame.tree_height,
            forest(*tree)
        ),
        Block::Prose(text) => escape_tex(text) + "\\par\n",
    }
}

fn minipage(width: &str, inside: &str) -> String {
    format!("\\begin{{minipage}}[t]{{{width}\\linewidth}}\\raggedright\n{inside}\\end{{minipage}}")
}

/// Ruled lines to write on. A page can end between any two, but not before the first.
fn room(lines: usize) -> String {
    let line = format!("\\answerline{{{ANSWER_LINE_HEIGHT}mm}}");
    format!("\\nopagebreak{}\n", vec![line; lines].join("\\penalty0\n"))
}

/// An exercise's question, with its answer or the room for it.
fn framed(exercise: &Exercise, frame: Frame, part: Edition, kind: ExerciseKind) -> String {
    let question = block(&exercise.question(), frame);
    let answer = || block(&exercise.answer(), frame);
    let width = match frame.width {
        Width::Half => "0.44",
        Width::Whole => "0.94",
    };
    // A derivation can be longer than a page, which a minipage cannot.
    let with_breakable = |below: String| {
        let question = minipage(width, &question);
        format!("{question}\\par\\nopagebreak\\smallskip{{\\leftskip=8mm {below}}}")
    };
    let with = |below: String| minipage(width, &format!("{question}{below}"));
    match (part, kind) {
        (Edition::Key, ExerciseKind::Derive) => {
            with_breakable(format!("\\footnotesize{}", answer()))
        }
        (Edition::Key, _) => with(format!("\\smallskip{{\\small {}}}", answer())),
        (_, ExerciseKind::Derive) if frame.width == Width::Half => with(room(frame.answer_lines)),
        (_, ExerciseKind::Derive) => with_breakable(room(frame.answer_lines)),
        (_, ExerciseKind::Valid) => {
            with("\\smallskip$\\square$ yes\\quad$\\square$ no\n".to_owned())
        }
        (_, ExerciseKind::Tree | ExerciseKind::Text) => minipage(width, &question),
    }
}

/// Looks at the finished documents, so that no title, name, grammar or key is overlooked.
pub fn caveat(sheet: &Sheet) -> Option<Diagnostic> {
    let documents = render(sheet, Edition::Questions) + &render(sheet, Edition::Key);
    let warning = tex_caveat(&documents)?;
    Some(Diagnostic::warning(warning).help("the HTML sheet shows them"))
}

pub fn render(sheet: &Sheet, part: Edition) -> String {
    let (mut out, kind) = (PREAMBLE.to_owned(), sheet.order.kind);
    for (student, exercises) in sheet.students() {
        // A second page says whose it is.
        out += &format!("\\markright{{Sheet {student}, continued}}\\thispagestyle{{empty}}\n");
        let name = if part == Edition::Questions {
            r"Name: \rule{45mm}{0.4pt}\quad "
        } else {
            ""
        };
        out += &format!(
            "{{\\Large\\bfseries {}}}\\hfill {name}Sheet {student}\\par\\smallskip\\hrule\\medskip\n",
            escape_tex(&sheet.heading(part))
        );
        out += &format!("{}\\par\\medskip\n", escape_tex(&sheet.instruction()));
        out += &match &sheet.grammar_columns(part)[..] {
            [all] => format!("{{\\footnotesize{}}}\\medskip\n", code(all)),
            [left, right] => {
                let column = |text: &str| {
                    minipage(
                        "0.49",
                        &format!("\\fontsize{{7}}{{8.5}}\\selectfont{}", code(text)),
                    )
                };
                format!("{}\\hfill\n{}\\par\\bigskip\n", column(left), column(right))
            }
            _ => String::new(),
        };
        let gap = if kind == ExerciseKind::Valid {
            "\\par\\bigskip\n"
        } else {
            "\\par\\bigskip\\vfill\n"
        };
        let (frames, mut is_left) = (sheet.frames(exercises, part), true);
        for (at, (exercise, frame)) in exercises.iter().zip(frames.iter().copied()).enumerate() {
            out += &format!("\\makebox[8mm][l]{{\\textbf{{{}.}}}}", at + 1);
            out += &framed(exercise, frame, part, kind);
            let has_neighbour = is_left
                && [Some(&frame), frames.get(at + 1)]
                    .iter()
                    .all(|own| own.is_some_and(|own| own.width == Width::Half));
            out += if has_neighbour { "\\hfill\n" } else { gap };
            is_left = !has_neighbour;
        }
        out += "\\newpage\n";
    }
    out + "\\end{document}\n"
}
