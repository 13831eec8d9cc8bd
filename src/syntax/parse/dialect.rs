//! Telling which system a text was written for.

/// A way of writing mathematics, with names of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Our own notation, and any text that shows no other, or shows two.
    Plain,
    Latex,
    Mathematica,
    Maple,
    Maxima,
    Sage,
    Sympy,
    Pari,
}

/// Words that only one system has. `Zeta`, `Psi` and `k=1..n` are not among them: people write those everywhere.
const MAPLE: [&str; 6] = ["GAMMA", "lnGAMMA", "MultiZeta", "add", "evalf", "mul"];
const MAXIMA: [&str; 7] = ["bfloat", "bern", "gen_harmonic_number", "inf", "minf", "nusum", "simplify_sum"];
const SAGE: [&str; 4] = ["catalan_number", "euler_gamma", "golden_ratio", "hurwitz_zeta"];
const SYMPY: [&str; 5] = ["Integer", "Rational", "doit", "summation", "sympy"];
const PARI: [&str; 6] = ["bernfrac", "bernreal", "polylogmult", "sumnumrat", "zetahurwitz", "zetamult"];

impl Dialect {
    /// The dialect that a typed text shows. It is `Plain` wherever that is not certain.
    pub fn of(text: &str) -> Self {
        let words = words(text);
        let has =
            |list: &[&str]| words.iter().any(|word| word.before != Some('.') && list.contains(&word.text));
        if words.iter().any(Word::is_a_mathematica_call) {
            return Self::Mathematica;
        }
        if words.iter().any(|word| word.before == Some('\\')) {
            return Self::Latex;
        }
        // OEIS mixes the names of all systems.
        if text.contains("_{") {
            return Self::Plain;
        }
        let has_percent_name = words.iter().any(|word| word.before == Some('%'));
        let has_dotted_range = text.contains("..");
        let signs = [
            (Self::Maple, has(&MAPLE)),
            (Self::Maxima, !has_dotted_range && (has(&MAXIMA) || has_percent_name)),
            (Self::Sage, !has_dotted_range && has(&SAGE)),
            (
                Self::Sympy,
                !has_dotted_range && (has(&SYMPY) || words.iter().any(Word::begins_a_tuple_of_limits)),
            ),
            (Self::Pari, !has_dotted_range && (has(&PARI) || words.iter().any(Word::begins_a_pari_sum))),
        ];
        let shown: Vec<Self> =
            signs.into_iter().filter(|(_, is_shown)| *is_shown).map(|(dialect, _)| dialect).collect();
        if let [only] = shown[..] { only } else { Self::Plain }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain text",
            Self::Latex => "LaTeX",
            Self::Mathematica => "Mathematica",
            Self::Maple => "Maple",
            Self::Maxima => "Maxima",
            Self::Sage => "Sage",
            Self::Sympy => "SymPy",
            Self::Pari => "PARI/GP",
        }
    }
}

/// A run of letters, digits and underscores that begins with a letter, and what is around it.
struct Word<'a> {
    text: &'a str,
    /// The character that touches it on the left.
    before: Option<char>,
    earlier: &'a str,
    later: &'a str,
}

fn words(text: &str) -> Vec<Word<'_>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(skipped) = text[at..].find(|c: char| c.is_ascii_alphabetic()) {
        let (earlier, rest) = text.split_at(at + skipped);
        let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len());
        let (word, later) = rest.split_at(length);
        found.push(Word {
            text: word,
            before: earlier.chars().next_back(),
            earlier,
            later: later.trim_start(),
        });
        at = earlier.len() + length;
    }
    found
}

impl Word<'_> {
    /// As `Zeta[` or `N[`. `\Gamma[`, `H[` and `Li[2](x)` may stand in any text.
    fn is_a_mathematica_call(&self) -> bool {
        let is_capitalised = self.text.starts_with(char::is_uppercase) && !self.text.contains('_');
        let is_long = self.text.len() > 1 || self.text == "N";
        let is_ours = ["Hbar", "Li", "Psi"].contains(&self.text);
        is_capitalised && is_long && !is_ours && self.before != Some('\\') && self.later.starts_with('[')
    }

    /// The k of `, (k, 1, oo)`.
    fn begins_a_tuple_of_limits(&self) -> bool {
        let before_bracket = self.earlier.trim_end().strip_suffix('(');
        self.later.starts_with(',') && before_bracket.is_some_and(|text| text.trim_end().ends_with(','))
    }

    /// The word before `(k=1,`.
    fn begins_a_pari_sum(&self) -> bool {
        let after_index = self
            .later
            .strip_prefix('(')
            .map(|inside| inside.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == ' '));
        ["sum", "prod", "intnum"].iter().any(|start| self.text.starts_with(start))
            && after_index.is_some_and(|rest| rest.starts_with('='))
    }
}

#[cfg(test)]
mod tests {
    use super::Dialect::{self, *};

    #[test]
    fn only_what_one_system_alone_writes_shows_it() {
        for (text, dialect) in [
            ("sum(Psi(k)/k^2*Zeta(3), k=1..infinity)", Plain),
            ("Sum_{n>=1} GAMMA(n)/n!^2", Plain),
            ("GAMMA(1/3)*%pi", Plain),
            ("sum(1/k^2, k=1..inf)", Plain),
            (r"\Gamma[1/3]", Latex),
            (r"Sum[1/k^2, {k, \[Infinity]}]", Mathematica),
            ("evalf(Zeta(3))", Maple),
            ("sum(1/k^2, k, 1, inf)", Maxima),
            ("hurwitz_zeta(2,1/3)", Sage),
            ("Sum(1/k**2, (k, 1, oo)).evalf(20)", Sympy),
            ("sumalt(n = 1, (-1)^n/n)", Pari),
        ] {
            assert_eq!(Dialect::of(text), dialect, "{text}");
        }
    }
}
