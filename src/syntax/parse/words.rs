//! The words and LaTeX commands that the lexer knows.

use super::lexer::Token;
use crate::syntax::{Constant, Func};

pub fn keyword(word: &str) -> Option<Token> {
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

/// Whether `name` has a meaning of its own, and so cannot name a parameter.
pub fn is_reserved(name: &str) -> bool {
    keyword(name).is_some()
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
}

/// The meaning of `\name`.
pub fn command(name: &str) -> Option<Command> {
    let symbol = |text| Some(Command::Token(Token::Symbol(text)));
    match name {
        "," | ";" | ":" | "!" | ">" | " " | "\n" | "\\" | "[" | "]" | "(" | ")" | "quad" | "qquad"
        | "displaystyle" | "textstyle" | "scriptstyle" | "limits" | "nolimits" | "nonumber" | "notag"
        | "qedhere" | "allowbreak" | "thinspace" | "enspace" | "medspace" | "thickspace" | "negthinspace"
        | "rm" => Some(Command::Skip),
        "left" | "right" | "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr" | "biggl"
        | "biggr" | "Biggl" | "Biggr" | "mleft" | "mright" => Some(Command::Size),
        "hspace" | "label" | "tag" | "color" | "phantom" | "hphantom" | "vphantom" => {
            Some(Command::SkipArgument)
        }
        "mathrm" | "operatorname" | "text" | "textrm" | "mathit" | "mathop" | "mbox" => Some(Command::Font),
        "frac" | "dfrac" | "tfrac" | "cfrac" => Some(Command::Token(Token::Frac)),
        "sqrt" => Some(Command::Token(Token::Radical)),
        "ell" => Some(Command::Token(Token::Name("l".into()))),
        "Pi" | "Psi" | "inf" => None,
        "over" => symbol("over"),
        "cdot" | "times" | "ast" => symbol("*"),
        "div" => symbol("/"),
        "geq" | "ge" | "geqslant" => symbol(">="),
        "leq" | "le" | "leqslant" => symbol("<="),
        "gt" => symbol(">"),
        "bar" | "overline" => symbol("bar"),
        "prime" => symbol("'"),
        "mid" | "colon" => symbol(":"),
        "{" | "lbrace" => symbol("("),
        "}" | "rbrace" => symbol(")"),
        "lbrack" => symbol("["),
        "rbrack" => symbol("]"),
        _ => keyword(name).map(Command::Token),
    }
}
