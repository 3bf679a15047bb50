//! A document for pdfLaTeX, with `forest` trees and a page for each student.

use super::wording::Block;
use super::{Kind, Part, Sheet};
use crate::tree::{escape_tex, forest};

const PREAMBLE: &str = r"\documentclass[11pt]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amssymb,forest,adjustbox}
\usepackage[margin=18mm]{geometry}
\forestset{default preamble={for tree={l=0, l sep=3mm, s sep=3mm, inner sep=2.5pt, child anchor=north}}}
\setlength{\parindent}{0pt}
\pagestyle{empty}
\raggedright
\begin{document}
";

/// Lines of typewriter text, which may break anywhere if they have to.
fn code(text: &str) -> String {
    let line = |line: &str| {
        let chars: Vec<char> = line.chars().collect();
        let pieces: Vec<String> = chars.chunks(30).map(|piece| escape_tex(&piece.iter().collect::<String>())).collect();
        format!("\\mbox{{}}{}\\par\n", pieces.join("\\penalty500\n"))
    };
    format!("{{\\ttfamily\n{}}}\n", text.split('\n').map(line).collect::<String>())
}

fn block(block: &Block<'_>) -> String {
    match block {
        Block::Code(text) => code(text),
        Block::Tree(tree) => format!(
            "\\begin{{adjustbox}}{{max width=\\linewidth, max totalheight=55mm, valign=t}}\n{}\\end{{adjustbox}}\\par\n",
            forest(*tree)
        ),
        Block::Prose(text) => escape_tex(text) + "\\par\n",
    }
}

pub fn render(sheet: &Sheet, part: Part) -> String {
    let (mut out, kind) = (PREAMBLE.to_owned(), sheet.order.kind);
    for (student, exercises) in sheet.students() {
        let name = if part == Part::Questions { r"Name: \rule{45mm}{0.4pt}\quad " } else { "" };
        out += &format!(
            "{{\\Large\\bfseries {}}}\\hfill {name}Sheet {student}\\par\\smallskip\\hrule\\medskip\n",
            escape_tex(&sheet.heading(part))
        );
        out += &format!("{}\\par\\medskip\n", escape_tex(&sheet.instruction()));
        if let Some(grammar) = sheet.grammar.as_ref().filter(|_| part == Part::Questions) {
            out += &format!("{{\\footnotesize{}}}\\medskip\n", code(grammar));
        }
        for (number, exercise) in (1..).zip(exercises) {
            let below = match (part, kind) {
                (Part::Key, _) => format!("\\smallskip{{\\small {}}}", block(&exercise.answer())),
                (_, Kind::Valid) => "\\smallskip$\\square$ yes\\quad$\\square$ no\n".to_owned(),
                _ => String::new(),
            };
            out += &format!(
                "\\makebox[8mm][l]{{\\textbf{{{number}.}}}}\\begin{{minipage}}[t]{{0.44\\linewidth}}\\raggedright\n"
            );
            out += &format!("{}{below}\\end{{minipage}}", block(&exercise.question()));
            let gap = if kind == Kind::Valid { "\\par\\bigskip\n" } else { "\\par\\bigskip\\vfill\n" };
            out += if number % 2 == 1 && number < exercises.len() { "\\hfill\n" } else { gap };
        }
        out += "\\newpage\n";
    }
    out + "\\end{document}\n"
}
