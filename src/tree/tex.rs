//! Text and trees for pdfLaTeX, with the T1 encoding, `lmodern` and `amssymb`.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use super::{Shape, Visit, walk};
use crate::source::words::visible;

/// What LaTeX reads from UTF-8 and sets in the T1 encoding or in its companion TS1. The letters
/// that are missing here, such as `ħ`, stop it with an error.
const TEXT_CHARACTERS: &str = "\
    ¡¢£¤¥¦§¨©ª«®¯°±²³´µ¶¸¹º»¼½¾¿\
    ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿ\
    ĀāĂăĄąĆćĈĉĊċČčĎďĐđĒēĔĕĖėĘęĚěĜĝĞğĠġĢģĤĥĨĩĪīĬĭĮįİıĴĵĶķĹĺĻļĽľŁł\
    ŃńŅņŇňŊŋŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţŤťŨũŪūŬŭŮůŰűŲųŴŵŶŷŸŹźŻżŽž\
    ƒǄǅǆǇǈǉǊǋǌǍǎǏǐǑǒǓǔǢǣǦǧǨǩǪǫǰǴǵȘșȚțȲȳȷˆˇ˘˙˛˜˝\
    ḂḃḍḞḟḠḡḥḰḱḷṃṅṇṛṣṭẎẏẐẑỲỳﬀﬁﬂﬃﬄﬅﬆ\
    ‖†‡‰※‽⁄⁎⁒฿₡₤₦₩₫€₱℃№℗℞\u{2126}℧℮␢␣◦◯♪";

/// The typewriter font leaves these out, or draws them like ASCII, so they are set in roman.
const ROMAN_CHARACTERS: &str = "Ĳĳẞ‱℠™‐‑‒–—―‘’‚“”„‹›";

/// What only a formula can hold. Each entry is a character and then its code in math mode.
const MATH_SYMBOLS: &str = r"
    □\square ■\blacksquare ◇\Diamond ◊\lozenge △\triangle ▷\triangleright ◁\triangleleft
    ★\bigstar ✓\checkmark ♠\spadesuit ♣\clubsuit ♡\heartsuit ♢\diamondsuit ♭\flat ♮\natural ♯\sharp
    →\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ↕\updownarrow ↦\mapsto
    ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ⇑\Uparrow ⇓\Downarrow ↠\twoheadrightarrow
    ⟶\longrightarrow ⟵\longleftarrow ⟷\longleftrightarrow ⟼\longmapsto ⇝\rightsquigarrow
    ⟹\Longrightarrow ⟸\Longleftarrow ⟺\Longleftrightarrow ↪\hookrightarrow ⊸\multimap
    ¬\neg ∧\wedge ∨\vee ⊻\veebar ⊼\barwedge ⊤\top ⊥\bot ∀\forall ∃\exists ∄\nexists
    ⊢\vdash ⊣\dashv ⊨\vDash ⊬\nvdash ⊭\nvDash ∴\therefore ∵\because
    ∅\emptyset ∈\in ∉\notin ∋\ni ∪\cup ∩\cap ∖\setminus ⊎\uplus ⊔\sqcup ⊓\sqcap
    ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊊\subsetneq ⊈\nsubseteq ⊑\sqsubseteq ⊒\sqsupseteq
    ≤\leq ≥\geq ⩽\leqslant ⩾\geqslant ≠\neq ≡\equiv ≢\not\equiv ≈\approx ∼\sim ≃\simeq ≅\cong
    ≪\ll ≫\gg ≺\prec ≻\succ ∝\propto ∣\mid ∤\nmid ∥\parallel ≜\triangleq ≔{:}{=} ⩴{:}{:}{=}
    −- ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∗\ast ⋆\star ∘\circ •\bullet ∙\bullet ⋄\diamond ⋈\bowtie
    ⊕\oplus ⊖\ominus ⊗\otimes ⊙\odot ∑\sum ∏\prod ∫\int √\surd ∂\partial ∇\nabla ∞\infty ∠\angle
    …\ldots ⋯\cdots ⋮\vdots ′{}' ″{}'' ⟨\langle ⟩\rangle ⌈\lceil ⌉\rceil ⌊\lfloor ⌋\rfloor
    ⟦[\![ ⟧]\!] ℕ\mathbb{N} ℤ\mathbb{Z} ℚ\mathbb{Q} ℝ\mathbb{R} ℂ\mathbb{C} ℓ\ell ℵ\aleph
    〈\langle 〉\rangle 〈\langle 〉\rangle
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau
    υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
    Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K}
    Μ\mathrm{M} Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X}
    ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 ᵢ{}_i ₖ{}_k ₙ{}_n
    ⁰{}^0 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8 ⁹{}^9 ⁺{}^+ ⁻{}^- ⁱ{}^i ⁿ{}^n
    ␊\hookleftarrow ␍\hookleftarrow ␉\rightarrowtail";

/// This starts the box that stands for a character which cannot be set. A user's text cannot
/// imitate it, as its backslashes are escaped.
const CODE_BOX: &str = r"\fbox{\tiny U+";

/// `text` for pdfLaTeX. A character that it cannot set is given by its code.
pub fn escape_tex(text: &str) -> String {
    let mut out = String::new();
    for c in visible(text).chars() {
        match c {
            ' ' => out.push_str("\\ "),
            '\u{a0}' => out.push('~'),
            '\'' => out.push_str("\\textquotesingle{}"),
            '`' => out.push_str("\\textasciigrave{}"),
            // Braces keep these from forming ligatures, and from meaning anything to `forest`.
            '-' | ',' | '<' | '>' | '[' | ']' | '=' | '!' | '?' | '"' | '*' => {
                out.extend(['{', c, '}'])
            }
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
                out += &format!("\\symbol{{{}}}", c as u32)
            }
            _ if c.is_ascii() || TEXT_CHARACTERS.contains(c) => out.push(c),
            _ if ROMAN_CHARACTERS.contains(c) => out += &format!("\\textrm{{{c}}}"),
            _ => match math_symbol(c) {
                Some(code) => out += &format!("\\ensuremath{{{code}}}"),
                None => out += &format!("{CODE_BOX}{:04X}}}", c as u32),
            },
        }
    }
    out
}

fn math_symbol(c: char) -> Option<&'static str> {
    MATH_SYMBOLS
        .split_ascii_whitespace()
        .find_map(|entry| entry.strip_prefix(c))
}

/// A sentence that names the characters which `document` gives by their codes, if there are any.
pub fn tex_caveat(document: &str) -> Option<String> {
    /// A Russian title alone would fill the screen with codes.
    const MOST_NAMED: usize = 5;
    let codes: BTreeSet<&str> = document
        .split(CODE_BOX)
        .skip(1)
        .filter_map(|rest| rest.split('}').next())
        .collect();
    if codes.is_empty() {
        return None;
    }
    let named: Vec<String> = codes
        .iter()
        .take(MOST_NAMED)
        .map(|code| format!("U+{code}"))
        .collect();
    let mut list = named.join(", ");
    if codes.len() > MOST_NAMED {
        list += &format!(" and {} more", codes.len() - MOST_NAMED);
    }
    Some(format!(
        "pdfLaTeX cannot set {list}, so such characters are given by their codes"
    ))
}

/// A tree for LaTeX's `forest` package. Names are in italics, and pieces of the text in boxes.
pub fn forest(shape: &(impl Shape + ?Sized)) -> impl Display + '_ {
    fmt::from_fn(move |out| {
        writeln!(out, "\\begin{{forest}}")?;
        for visit in walk(shape) {
            match visit {
                Visit::Enter(node) => writeln!(out, "[{}", forest_node(shape, node))?,
                Visit::Leave(_) => writeln!(out, "]")?,
            }
        }
        writeln!(out, "\\end{{forest}}")
    })
}

fn forest_node(shape: &(impl Shape + ?Sized), node: usize) -> String {
    let label = escape_tex(&shape.label(node));
    if shape.is_name(node) {
        format!("{{\\textit{{{label}}}}}")
    } else if let Some(caption) = shape.caption(node) {
        let caption = escape_tex(&caption);
        format!(
            "{{\\texttt{{{label}}}\\\\[-2pt]{{\\footnotesize\\texttt{{\\textsl{{{caption}}}}}}}}}, \
             align=center, draw, rounded corners=2pt"
        )
    } else {
        format!("{{\\texttt{{{label}}}}}, draw, rounded corners=2pt")
    }
}
