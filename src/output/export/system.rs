//! How each algebra system spells the small things.

use crate::syntax::{Constant, Func, Trig};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Mathematica,
    Maple,
    Pari,
    Sympy,
}

/// Names that some system has taken, and that a letter of ours could have.
const TAKEN: [&str; 16] = [
    "C", "D", "E", "K", "M", "N", "O", "Q", "S", "lambda", "omega", "sigma", "theta", "Lambda", "Omega",
    "Phi",
];

/// The most digits that Python turns into an integer, in a literal or from a string.
const LONGEST_IN_PYTHON: usize = 4300;

/// The digits of a number, without those of its exponent.
fn digits_in(number: &str) -> usize {
    number.bytes().take_while(|b| !b"eE".contains(b)).filter(u8::is_ascii_digit).count()
}

impl System {
    pub const ALL: [Self; 4] = [Self::Mathematica, Self::Maple, Self::Pari, Self::Sympy];

    fn pick<T: Copy>(self, choices: [T; 4]) -> T {
        choices[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.pick(["mathematica", "maple", "pari", "sympy"])
    }

    pub fn file_name(self) -> &'static str {
        self.pick(["catalog.wl", "catalog.mpl", "catalog.gp", "catalog.py"])
    }

    /// Sections, each under a line with `@` and its name.
    pub(super) fn definitions(self) -> &'static str {
        self.pick([
            include_str!("definitions/mathematica.txt"),
            include_str!("definitions/maple.txt"),
            include_str!("definitions/pari.txt"),
            include_str!("definitions/sympy.txt"),
        ])
    }

    /// A remark to the end of its line.
    pub fn comment(self, text: &str) -> String {
        let text = text.replace(char::is_control, " ");
        match self {
            Self::Mathematica => format!("(* {} *)", text.replace("*)", "* )").replace("(*", "( *")),
            Self::Pari => format!("\\\\ {}", text.replace('\\', " ")),
            _ => format!("# {}", text.replace('\\', " ")),
        }
    }

    pub(super) fn string(self, text: &str) -> String {
        let escaped = |c: char| match c {
            '"' | '\\' => format!("\\{c}"),
            _ if c.is_control() => " ".into(),
            _ if !c.is_ascii() && self == Self::Mathematica => format!("\\|{:06x}", u32::from(c)),
            _ => c.into(),
        };
        format!("\"{}\"", text.chars().map(escaped).collect::<String>())
    }

    /// Whether a number can be read only with the section `long` of the definitions.
    pub(super) fn is_too_long(self, number: &str) -> bool {
        self == Self::Sympy && digits_in(number) > LONGEST_IN_PYTHON
    }

    /// A value such as `3.9332e-1`, with all its digits.
    pub(super) fn decimal(self, value: &str) -> String {
        let (mantissa, exponent) = value.split_once(['e', 'E']).unwrap_or((value, "0"));
        let digits = digits_in(value);
        let point = if mantissa.contains('.') { "" } else { "." };
        match self {
            Self::Mathematica => format!("{mantissa}{point}`{digits}*^{exponent}"),
            Self::Sympy if self.is_too_long(value) => format!("long_float(\"{value}\", {digits})"),
            Self::Sympy => format!("Float(\"{value}\", {digits})"),
            Self::Maple if !point.is_empty() => format!("Float({mantissa}, {exponent})"),
            _ => format!("{mantissa}{point}e{exponent}"),
        }
    }

    pub(super) fn infinity(self) -> &'static str {
        self.pick(["Infinity", "infinity", "oo", "oo"])
    }

    /// What stands for no formula or no value.
    pub(super) fn nothing(self) -> &'static str {
        self.pick(["None", "FAIL", "[]", "None"])
    }

    pub(super) fn list(self, items: &[String]) -> String {
        if self == Self::Mathematica {
            format!("{{{}}}", items.join(", "))
        } else {
            format!("[{}]", items.join(", "))
        }
    }

    pub(super) fn call(self, name: &str, arguments: &[String]) -> String {
        if self == Self::Mathematica {
            format!("{name}[{}]", arguments.join(", "))
        } else {
            format!("{name}({})", arguments.join(", "))
        }
    }

    pub(super) fn letter(self, name: &str) -> String {
        let plain = name.replace('_', "");
        if TAKEN.contains(&name) { plain + "v" } else { plain }
    }

    pub(super) fn constant(self, constant: Constant) -> &'static str {
        self.pick(match constant {
            Constant::I => ["I"; 4],
            Constant::Catalan => ["Catalan"; 4],
            Constant::Pi => ["Pi", "Pi", "Pi", "pi"],
            Constant::Gamma => ["EulerGamma", "gamma", "Euler", "EulerGamma"],
        })
    }

    /// The name of a function that takes our arguments in our order. It is empty if the system has none.
    pub(super) fn function(self, func: Func) -> String {
        let name = self.pick(match func {
            Func::Sqrt => ["Sqrt", "sqrt", "sqrt", "sqrt"],
            Func::Log => ["Log", "ln", "log", "log"],
            Func::Exp => ["Exp", "exp", "exp", "exp"],
            Func::Zeta => ["Zeta", "Zeta", "zeta", "zeta"],
            Func::Beta => ["dirichletBeta", "dirichlet_beta", "", "dirichlet_beta"],
            Func::Psi => ["PolyGamma", "Psi", "polygamma", "polygamma"],
            Func::Polylog => ["PolyLog", "polylog", "polylog", "polylog"],
            Func::Re => ["Re", "Re", "real", "re"],
            Func::Im => ["Im", "Im", "imag", "im"],
            Func::M => ["eulerM", "M", "M", "M"],
            Func::Mzv => ["mzv", "mzv", "", "mzv"],
            Func::Mhz => ["mhz"; 4],
            Func::Mpl => ["mpl"; 4],
            Func::Gamma => ["Gamma", "GAMMA", "gamma", "gamma"],
            Func::Harmonic => ["HarmonicNumber", "harmonic", "harmonic", "harmonic"],
            Func::Binomial => ["Binomial", "binomial", "binomial", "binomial"],
            Func::Factorial => ["Factorial", "factorial", "", "factorial"],
            Func::Floor => ["Floor", "floor", "floor", "floor"],
            Func::Trig(kind) | Func::Arc(kind) => return self.trig(kind, func == Func::Arc(kind)),
            _ => [""; 4],
        });
        name.into()
    }

    fn trig(self, kind: Trig, is_inverse: bool) -> String {
        let (capital, small) = (format!("{kind:?}"), Func::Trig(kind).name());
        match (self, is_inverse) {
            (Self::Mathematica, false) => capital,
            (Self::Mathematica, true) => format!("Arc{capital}"),
            (Self::Maple, true) => format!("arc{small}"),
            (_, true) => format!("a{small}"),
            (Self::Pari, false) => small.replace("cot", "cotan"),
            _ => small,
        }
    }
}
