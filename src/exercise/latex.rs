//! A document for pdfLaTeX, with `forest` trees and a page for each student.

use super::page::{Frame, Width};
use super::wording::Block;
use super::{Kind, Part, Sheet};
use crate::source::Diagnostic;
use crate::tree::{escape_tex, forest, is_beyond_tex};

const PREAMBLE: &str = r"\documentclass[11pt]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amssymb,forest,adjustbox}
\usepackage[margin=18mm,headsep=3mm]{geometry}
\forestset{default preamble={for tree={l=0, l sep=3mm, s sep=3mm, inner sep=2.5pt, child anchor=north}}}
\setlength{\parindent}{0pt}
\pagestyle{myheadings}
\renewcommand{\thepage}{}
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

pub fn caveat(sheet: &Sheet) -> Option<Diagnostic> {
    let c = sheet
        .exercises
        .iter()
        .flat_map(|exercise| exercise.text.chars())
        .find(|c| !c.is_ascii() && is_beyond_tex(*c))?;
    let warning = format!(
        "pdfLaTeX cannot set U+{:04X}, so such characters are given by their codes",
        c as u32
    );
    Some(Diagnostic::warning(warning).help("the HTML sheet shows them"))
}

pub fn render(sheet: &Sheet, part: Part) -> String {
    let (mut out, kind) = (PREAMBLE.to_owned(), sheet.order.kind);
    for (student, exercises) in sheet.students() {
        // A second page says whose it is.
        out += &format!("\\markright{{Sheet {student}, continued}}\\thispagestyle{{empty}}\n");
        let name = if part == Part::Questions {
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
        let gap = if kind == Kind::Valid {
            "\\par\\bigskip\n"
        } else {
            "\\par\\bigskip\\vfill\n"
        };
        let (frames, mut is_left) = (sheet.frames(exercises, part), true);
        for (at, (exercise, frame)) in exercises.iter().zip(frames.iter().copied()).enumerate() {
            let (question, answer) = (
                block(&exercise.question(), frame),
                block(&exercise.answer(), frame),
            );
            let width = if frame.width == Width::Half {
                "0.44"
            } else {
                "0.94"
            };
            out += &format!("\\makebox[8mm][l]{{\\textbf{{{}.}}}}", at + 1);
            out += &match (part, kind) {
                // A derivation can be longer than a page, which a minipage cannot.
                (Part::Key, Kind::Derive) => format!(
                    "{}\\par\\nopagebreak\\smallskip{{\\footnotesize\\leftskip=8mm {answer}}}",
                    minipage(width, &question)
                ),
                (Part::Key, _) => {
                    minipage(width, &format!("{question}\\smallskip{{\\small {answer}}}"))
                }
                (_, Kind::Valid) => minipage(
                    width,
                    &format!("{question}\\smallskip$\\square$ yes\\quad$\\square$ no\n"),
                ),
                _ => minipage(width, &question),
            };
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
