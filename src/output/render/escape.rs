//! Users' text as LaTeX text, and labels.

use sha2::{Digest, Sha256};
use unicode_normalization::UnicodeNormalization;

const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
    πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi \
    ΨPsi ΩOmega ≤leq ≥geq ≠neq ≈approx ∞infty ∑sum √surd ×times ±pm ·cdot →to ∈in";

/// Letters and marks that pdflatex sets with its default fonts.
const KNOWN: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž¡¿–—‘’“”…";

/// `text`, such that LaTeX prints it and runs none of it.
pub fn escape(text: &str) -> String {
    let mut out = String::new();
    // pdflatex knows é, but not e with a combining accent.
    for c in text.nfc() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' => out += "\\textbackslash{}",
            '^' => out += "\\textasciicircum{}",
            '~' => out += "\\textasciitilde{}",
            '<' => out += "\\textless{}",
            '>' => out += "\\textgreater{}",
            '|' => out += "\\textbar{}",
            '"' => out += "\\texttt{\\char34}",
            // These would form ligatures, or be read as an optional argument.
            '-' if out.ends_with('-') => out += "{}-",
            '`' | '[' if c == '`' || out.is_empty() => out.extend(['{', c, '}']),
            '−' => out += "\\ensuremath{-}",
            '¹' | '²' | '³' => {
                out += &format!("\\textsuperscript{{{}}}", "¹²³".find(c).unwrap_or(0) / 2 + 1)
            }
            _ if c.is_whitespace() || c.is_control() => out.push(' '),
            _ if c.is_ascii() || KNOWN.contains(c) => out.push(c),
            _ => match GREEK.split(' ').find_map(|entry| entry.strip_prefix(c)) {
                Some(name) => out += &format!("\\ensuremath{{\\{name}}}"),
                // Unicode engines get the character; pdflatex would stop at it.
                None => out += &format!("\\ifdefined\\Umathcode {c}\\else[U+{:04X}]\\fi{{}}", u32::from(c)),
            },
        }
    }
    out
}

/// The characters of `text` that pdflatex can only show by their numbers.
pub fn unsettable(text: &str) -> Vec<char> {
    let mut found: Vec<char> = text.nfc().filter(|c| escape(&c.to_string()).contains("Umathcode")).collect();
    found.sort_unstable();
    found.dedup();
    found
}

/// A [`label`] without the colon and the semicolon, which French babel makes active.
pub fn plain_label(label: &str) -> String {
    label.replacen(':', "-", 1).replace([':', ';'], ".")
}

/// A label that depends on the sum alone: `sum:H(k)/(2k+1)^2`. It has no comma, which
/// cleveref takes for a list.
pub fn label(summand: &str, start: i64) -> String {
    let mut name = summand.replace('*', "").replace(',', ";");
    if name.len() > 100 {
        let digest: String = Sha256::digest(&name).iter().take(6).map(|byte| format!("{byte:02x}")).collect();
        name = format!("{}..{digest}", &name[..name.floor_char_boundary(60)]);
    }
    if start == 1 { format!("sum:{name}") } else { format!("sum:{name}:from{start}") }
}
