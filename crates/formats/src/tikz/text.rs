//! Any text as LaTeX that pdflatex sets with no package, in either font encoding.

use unicode_normalization::UnicodeNormalization;

/// LaTeX in plain ASCII, and about how wide it is in `\small`, in centimetres.
pub(super) struct Text {
    pub(super) latex: String,
    pub(super) width: f64,
}

const LONGEST: usize = 200;
const LETTER: f64 = 0.17;

/// Each character, and then its name in mathematics.
const SYMBOLS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota \
    κkappa λlambda μmu µmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi \
    ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ∇nabla ∂partial \
    ⊗otimes ⊕oplus ⊙odot ×times ·cdot ⋅cdot ∘circ ∙bullet •bullet ÷div ±pm ¬neg ∧wedge ∨vee ∩cap \
    ∪cup ⊤top ⊥bot ∀forall ∃exists ∈in ∅emptyset ∞infty ≤leq ≥geq ≠neq ≈approx ≡equiv ⊑sqsubseteq \
    →rightarrow ←leftarrow ⇒Rightarrow ↦mapsto †dagger ∗ast ⋆star √surd …ldots ⟨langle ⟩rangle";

/// Each combining mark, and the command that puts it on a letter.
const ACCENTS: [(char, char); 12] = [
    ('\u{300}', '`'),
    ('\u{301}', '\''),
    ('\u{302}', '^'),
    ('\u{303}', '~'),
    ('\u{304}', '='),
    ('\u{306}', 'u'),
    ('\u{307}', '.'),
    ('\u{308}', '"'),
    ('\u{30a}', 'r'),
    ('\u{30b}', 'H'),
    ('\u{30c}', 'v'),
    ('\u{327}', 'c'),
];

impl Text {
    pub(super) fn new(text: &str) -> Self {
        let cut = text.chars().nth(LONGEST).map(|_| '…');
        let (parts, widths): (Vec<String>, Vec<f64>) =
            text.chars().take(LONGEST).chain(cut).map(character).unzip();
        Self { latex: parts.concat(), width: widths.iter().sum() }
    }
}

fn character(c: char) -> (String, f64) {
    let position = |all: &str| all.chars().position(|other| other == c);
    match c {
        'm' | 'w' | 'A'..='Z' => (c.into(), if matches!(c, 'M' | 'W') { 0.34 } else { 0.26 }),
        'i' | 'j' | 'l' | 'f' | 't' | 'r' | '.' | '(' | ')' => (c.into(), 0.12),
        'a'..='z' | '0'..='9' => (c.into(), LETTER),
        ' ' => ("\\ ".into(), 0.12),
        '_' => ("\\_".into(), LETTER),
        '\'' => ("${}'$".into(), 0.1),
        // The braces keep `--` and the like from becoming one sign.
        '-' | ',' | '+' | '=' | '*' | '/' | '@' | '[' | ']' => (format!("{{{c}}}"), 0.26),
        // Only the typewriter font has every ASCII sign in its place.
        '!'..='~' => (format!("\\texttt{{\\char{}}}", c as u32), LETTER),
        'ß' | 'æ' | 'Æ' | 'œ' | 'Œ' | 'ø' | 'Ø' => {
            let name = ["ss", "ae", "AE", "oe", "OE", "o", "O"][position("ßæÆœŒøØ").unwrap_or(0)];
            (format!("\\{name}{{}}"), 0.3)
        }
        _ => {
            let low = position("₀₁₂₃₄₅₆₇₈₉").map(|digit| (format!("${{}}_{digit}$"), LETTER));
            let high = position("⁰¹²³⁴⁵⁶⁷⁸⁹").map(|digit| (format!("${{}}^{digit}$"), LETTER));
            let symbol = SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(c));
            let symbol = symbol.map(|name| (format!("$\\{name}$"), 0.28));
            let code = || (format!("\\texttt{{[U+{:04X}]}}", c as u32), 9.0 * LETTER);
            low.or(high).or(symbol).or_else(|| accented(c)).unwrap_or_else(code)
        }
    }
}

fn accented(c: char) -> Option<(String, f64)> {
    let [letter, mark] = c.nfd().collect::<Vec<char>>()[..] else { return None };
    let (_, command) = ACCENTS.iter().find(|(other, _)| *other == mark)?;
    letter.is_ascii_alphabetic().then(|| (format!("\\{command}{{{letter}}}"), character(letter).1))
}
