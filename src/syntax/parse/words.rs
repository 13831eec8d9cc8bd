//! The words and LaTeX commands that the lexer knows.

use super::token::{Stack, Token};
use crate::syntax::{Constant, Func, Trig};

/// Letters with no meaning of their own.
pub const GREEK: [&str; 22] = [
    "alpha",
    "delta",
    "epsilon",
    "varepsilon",
    "theta",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "rho",
    "sigma",
    "tau",
    "phi",
    "varphi",
    "chi",
    "omega",
    "Delta",
    "Lambda",
    "Sigma",
    "Phi",
    "Omega",
];

/// Commands that make another letter of their argument.
pub const FONTS: [&str; 10] =
    ["mathcal", "mathscr", "mathfrak", "mathbf", "mathsf", "mathbb", "tilde", "widetilde", "hat", "widehat"];

/// Commands that only change the size of the type.
pub const TYPE_SIZES: [&str; 11] = [
    "tiny",
    "scriptsize",
    "footnotesize",
    "small",
    "normalsize",
    "large",
    "Large",
    "LARGE",
    "huge",
    "Huge",
    "scriptscriptstyle",
];

pub fn keyword(word: &str) -> Option<Token> {
    reserved(word).or_else(|| unreserved(word))
}

fn reserved(word: &str) -> Option<Token> {
    // Case matters for these: `Gamma` and `Beta` are other functions.
    match word {
        "H" => return Some(Token::Func(Func::Harmonic)),
        "gamma" => return Some(Token::Const(Constant::Gamma)),
        "beta" => return Some(Token::Func(Func::Beta)),
        _ if word.len() < 2 => return None,
        _ => {}
    }
    Some(Token::Func(match word.to_ascii_lowercase().as_str() {
        "pi" => return Some(Token::Const(Constant::Pi)),
        "eulergamma" | "euler" => return Some(Token::Const(Constant::Gamma)),
        "catalan" => return Some(Token::Const(Constant::Catalan)),
        "infinity" | "infty" | "inf" | "oo" => return Some(Token::Infinity),
        "sum" => return Some(Token::Sum),
        "and" => return Some(Token::Symbol("&&")),
        "or" => return Some(Token::Symbol("||")),
        "not" => return Some(Token::Symbol("!")),
        "harmonic" | "harmonicnumber" => Func::Harmonic,
        "sqrt" => Func::Sqrt,
        "log" | "ln" => Func::Log,
        "exp" => Func::Exp,
        "zeta" | "hurwitzzeta" => Func::Zeta,
        "dirichletbeta" => Func::Beta,
        "psi" | "polygamma" | "digamma" => Func::Psi,
        "polylog" | "li" => Func::Polylog,
        "re" => Func::Re,
        "im" => Func::Im,
        "mzv" => Func::Mzv,
        "mhz" => Func::Mhz,
        "rootsum" => Func::RootSum,
        "gcd" => Func::Gcd,
        "lcm" => Func::Lcm,
        "min" => Func::Min,
        "max" => Func::Max,
        "abs" => Func::Abs,
        "mod" => Func::Mod,
        _ => return None,
    }))
}

/// Words that a spec may also take for its parameters.
fn unreserved(word: &str) -> Option<Token> {
    let lower = word.to_ascii_lowercase();
    let trig = |name: &str| {
        use Trig::*;
        [Sin, Cos, Tan, Cot, Sinh, Cosh, Tanh, Coth].into_iter().find(|&kind| Func::Trig(kind).name() == name)
    };
    let unsupported = |what| Some(Token::Unsupported(what));
    Some(Token::Func(match lower.as_str() {
        "hbar" if word == "Hbar" => Func::Hbar,
        "gamma" => Func::Gamma,
        "binomial" | "binom" | "nchoosek" => Func::Binomial,
        "factorial" => Func::Factorial,
        "factorial2" => Func::Factorial2,
        "pochhammer" => Func::Pochhammer,
        "floor" => Func::Floor,
        "eta" | "altzeta" => Func::Eta,
        "mpl" => Func::Mpl,
        "sec" => return Some(Token::Reciprocal(Trig::Cos)),
        "csc" | "cosec" => return Some(Token::Reciprocal(Trig::Sin)),
        "sech" => return Some(Token::Reciprocal(Trig::Cosh)),
        "csch" => return Some(Token::Reciprocal(Trig::Sinh)),
        "nsum" => return Some(Token::Sum),
        "int" | "integrate" | "nintegrate" | "integral" | "intnum" => return Some(Token::Integral),
        "iint" | "iiint" | "oint" => return unsupported("an integral over an area or a contour"),
        "fibonacci" | "fib" | "lucas" | "lucasl" => return unsupported("a Fibonacci or Lucas number"),
        "prod" | "product" | "nproduct" => Func::Product,
        "lim" | "limit" => return unsupported("a limit"),
        "bernoulli" => Func::Bernoulli,
        "stirling" | "stirlings" => return unsupported("a Stirling number"),
        "lerchphi" => return unsupported("Lerch's transcendent"),
        "prime" | "moebius" | "moebiusmu" | "eulerphi" | "divisorsigma" => {
            return unsupported("an arithmetic function");
        }
        name => match ["arc", "ar", "a"].iter().find_map(|prefix| trig(name.strip_prefix(prefix)?)) {
            Some(kind) => Func::Arc(kind),
            None => Func::Trig(trig(name)?),
        },
    }))
}

/// Whether `word` is one of our functions or constants, spelled as we spell it.
pub fn is_ours(word: &str) -> bool {
    match keyword(word) {
        Some(Token::Func(func)) => func.name() == word || ["ln", "arctan"].contains(&word),
        Some(Token::Const(constant)) => constant.name() == word,
        _ => false,
    }
}

/// Whether `name` has a meaning of its own, and so cannot name a parameter.
pub fn is_reserved(name: &str) -> bool {
    reserved(name).is_some()
}

pub enum Command {
    Token(Token),
    /// Spacing and the like.
    Skip,
    /// A size for the delimiter that follows, which may be the empty one, `.`.
    Size,
    /// A command to skip together with its argument.
    SkipArgument,
    /// A font for the word in its argument.
    Font,
    /// `\genfrac`, whose first four arguments say what it is.
    GeneralFraction,
    Environment,
    /// `\substack`, whose rows are a list.
    Rows,
}

/// The meaning of `\name`.
pub fn command(name: &str) -> Option<Command> {
    let symbol = |text| Some(Command::Token(Token::Symbol(text)));
    match name {
        "," | ";" | ":" | "!" | ">" | " " | "\n" | "\\" | "[" | "]" | "(" | ")" | "quad" | "qquad"
        | "displaystyle" | "textstyle" | "scriptstyle" | "limits" | "nolimits" | "nonumber" | "notag"
        | "qedhere" | "allowbreak" | "thinspace" | "enspace" | "medspace" | "thickspace" | "negthinspace"
        | "rm" | "cr" | "newline" | "mathstrut" | "strut" | "displaylimits" | "smash" => Some(Command::Skip),
        _ if TYPE_SIZES.contains(&name) => Some(Command::Skip),
        "left" | "right" | "middle" | "mleft" | "mright" => Some(Command::Size),
        _ if ["big", "bigg"].contains(&name.trim_end_matches(['l', 'r', 'm']).to_lowercase().as_str()) => {
            Some(Command::Size)
        }
        "hspace" | "label" | "tag" | "color" | "phantom" | "hphantom" | "vphantom" => {
            Some(Command::SkipArgument)
        }
        "mathrm" | "operatorname" | "text" | "textrm" | "mathit" | "mathop" | "mbox" => Some(Command::Font),
        _ if FONTS.contains(&name) => Some(Command::Font),
        "in" => symbol("in"),
        "star" => symbol("star"),
        "binom" | "dbinom" | "tbinom" => Some(Command::Token(Token::Stack(Stack::Binomial))),
        "genfrac" => Some(Command::GeneralFraction),
        "begin" => Some(Command::Environment),
        "substack" => Some(Command::Rows),
        "ne" | "neq" => symbol("!="),
        "lvert" | "rvert" | "vert" => symbol("|"),
        "atop" => symbol("atop"),
        "brack" => symbol("brack"),
        "brace" => symbol("brace"),
        "underline" => symbol("underline"),
        "choose" => symbol("choose"),
        "lfloor" => symbol("lfloor"),
        "rfloor" => symbol("rfloor"),
        "lceil" => symbol("lceil"),
        "rceil" => symbol("rceil"),
        "approx" | "simeq" => symbol("approx"),
        "coloneqq" => symbol(":="),
        "lt" => symbol("<"),
        "cdots" | "ldots" | "dots" | "dotsb" => symbol("..."),
        "frac" | "dfrac" | "tfrac" | "cfrac" | "ifrac" | "nicefrac" | "sfrac" => {
            Some(Command::Token(Token::Frac))
        }
        "sqrt" => Some(Command::Token(Token::Radical)),
        "d" | "dd" | "ud" | "rd" | "diff" | "dif" => Some(Command::Token(Token::Name("d".into()))),
        "intop" => command("int"),
        "ell" => Some(Command::Token(Token::Name("l".into()))),
        _ if GREEK.contains(&name) => Some(Command::Token(Token::Name(name.into()))),
        "Pi" | "Psi" | "inf" | "hbar" => None,
        "over" => symbol("over"),
        "cdot" | "times" | "ast" | "*" | "cdotp" | "centerdot" => symbol("*"),
        "div" => symbol("/"),
        "geq" | "ge" | "geqslant" | "geqq" => symbol(">="),
        "leq" | "le" | "leqslant" | "leqq" => symbol("<="),
        "gt" => symbol(">"),
        "bar" | "overline" => symbol("bar"),
        "prime" => symbol("'"),
        "mid" | "colon" => symbol(":"),
        "{" | "lbrace" => symbol("("),
        "}" | "rbrace" => symbol(")"),
        "lbrack" => symbol("["),
        "rbrack" => symbol("]"),
        "vartheta" | "varrho" | "Theta" => Some(Command::Token(Token::Name(name.into()))),
        "varGamma" => command("Gamma"),
        // The upright Greek letters, such as `\uppi`.
        _ if name.starts_with("up") && !name.starts_with("upup") => {
            command(&name[2..]).filter(|letter| matches!(letter, Command::Token(_)))
        }
        _ => keyword(name).map(Command::Token),
    }
}

/// Whether nobody would take the letter for a function.
pub fn is_plain_letter(name: &str) -> bool {
    name.len() == 1 && "abcdijklmnpqrstxyzG".contains(name)
}
