//! Expressions as LaTeX that stays on one line, with its width.
//!
//! Widths are in points, from the metrics of Computer Modern at 10 pt, rounded up.

use crate::syntax::{Constant, Definite, Expr, Func, GREEK, is_plain_letter};
use std::ops::Add;

/// Some LaTeX, and an estimate of its width that errs on the wide side.
#[derive(Clone, Debug, Default)]
pub struct Tex {
    pub text: String,
    pub width: f64,
}

impl Tex {
    pub fn new(text: &str, width: f64) -> Self {
        Self { text: text.into(), width }
    }

    /// Characters that stand for themselves.
    pub fn plain(text: &str) -> Self {
        let width = |c| match c {
            '0'..='9' | '/' => 5.001,
            '(' | ')' => 3.9,
            '.' => 2.8,
            ',' | ';' => 4.5,
            '+' | '-' => 7.8,
            'a' | 'k' | 'b' | 'c' | 'd' | 'p' | 'q' | 'r' | 's' | 't' => 5.6,
            'H' | 'G' | 'O' => 9.2,
            '!' => 2.8,
            ' ' => 0.0,
            _ => 11.0,
        };
        Self::new(text, text.chars().map(width).sum())
    }

    /// A sign between two terms.
    pub fn sign(negative: bool) -> Self {
        Self::new(if negative { "-" } else { "+" }, 12.3)
    }

    /// A subscript or, with `^`, a superscript.
    fn script(self, mark: char) -> Self {
        let text = if self.text.len() == 1 {
            format!("{mark}{}", self.text)
        } else {
            format!("{mark}{{{}}}", self.text)
        };
        Self { text, width: 0.81 * self.width + 0.5 }
    }

    pub fn fraction(top: &Self, bottom: &Self) -> Self {
        Self {
            text: format!("\\frac{{{}}}{{{}}}", top.text, bottom.text),
            width: top.width.max(bottom.width) + 2.4,
        }
    }

    fn in_parentheses(self) -> Self {
        if self.text.contains("\\sum") || self.text.contains("\\int") {
            return Self::new("\\Biggl(", 8.0) + self + Self::new("\\Biggr)", 8.0);
        }
        if self.text.contains("\\frac") || self.text.contains("\\binom") {
            return Self::new("\\Bigl(", 6.0) + self + Self::new("\\Bigr)", 6.0);
        }
        Self::plain("(") + self + Self::plain(")")
    }
}

impl Add for Tex {
    type Output = Self;

    fn add(mut self, next: Self) -> Self {
        // A space ends a command's name.
        let touches = |c: char| c.is_ascii_alphabetic();
        if self.text.ends_with(touches) && next.text.starts_with(touches) {
            self.text.push(' ');
        }
        self.text += &next.text;
        Self { width: self.width + next.width, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// `\psi(1,1/2)\psi(1,1/2)`.
    Paper,
    /// `\psi^{(1)}(1/2)^2`.
    Modern,
}

/// How a quotient is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quotient {
    Stacked,
    Slashed,
}

/// A term without its sign, and whether the sign is a minus.
pub fn unsigned(term: &Expr) -> (&Expr, bool) {
    if let Expr::Neg(inner) = term { (inner, true) } else { (term, false) }
}

pub fn factors(expr: &Expr) -> &[Expr] {
    if let Expr::Mul(factors) = expr { factors } else { std::slice::from_ref(expr) }
}

/// Whether a factor needs a dot before it, lest it run into a number.
pub fn begins_with_digit(factor: &Expr) -> bool {
    match factor {
        Expr::Pow(base, _) => matches!(**base, Expr::Int(_)),
        _ => matches!(factor, Expr::Int(_)),
    }
}

/// What stands between two factors: a dot before a digit, but for k 2^k, which people set with a space.
fn between(first: &Expr, second: &Expr) -> Tex {
    let is_geometric = matches!(second, Expr::Pow(_, exponent) if !exponent.free_names().is_empty());
    let opens_a_bracket = matches!(if let Expr::Pow(base, _) = second { base } else { second }, Expr::Add(_));
    match begins_with_digit(second) {
        true if is_geometric && !matches!(first, Expr::Int(_)) => Tex::new("\\,", 1.7),
        true => Tex::new("\\cdot", 7.3),
        false if matches!((first, second), (Expr::Var(_), Expr::Call(Func::Factorial, _))) => {
            Tex::new("\\,", 1.7)
        }
        // u(k+1) would look like a function.
        false if matches!(first, Expr::Var(name) if !is_plain_letter(name)) && opens_a_bracket => {
            Tex::new("\\cdot", 7.3)
        }
        false => Tex::default(),
    }
}

/// A term with inner sums above its line, as the fraction of its other factors, if there are any, and those.
pub fn beside_the_fraction(term: &Expr) -> Option<(Option<Expr>, Vec<Expr>)> {
    let (top, bottom) = if let Expr::Div(top, bottom) = term {
        (&**top, vec![(**bottom).clone()])
    } else {
        (term, Vec::new())
    };
    let (tall, low): (Vec<Expr>, Vec<Expr>) = factors(top).iter().cloned().partition(Expr::has_sum);
    let fraction = (!low.is_empty() || !bottom.is_empty()).then(|| Expr::fraction(low, bottom));
    (!tall.is_empty() && !fraction.as_ref().is_some_and(Expr::has_sum)).then_some((fraction, tall))
}

/// How tightly the printed form holds together; a summation sign reaches to the right.
pub fn binding(expr: &Expr) -> u8 {
    if matches!(expr, Expr::Sum { .. } | Expr::Integral(_) | Expr::Call(Func::RootSum, _)) {
        2
    } else {
        expr.binding()
    }
}

pub fn is_psi(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(Func::Psi, _))
}

impl Notation {
    /// `expr`, in parentheses if it binds less tightly than `least`.
    pub fn write(self, expr: &Expr, least: u8, quotient: Quotient) -> Tex {
        if binding(expr) < least {
            return self.write(expr, 0, quotient).in_parentheses();
        }
        let inner = |expr: &Expr, least| self.write(expr, least, quotient);
        match expr {
            Expr::Int(n) => Tex::plain(&n.to_string()),
            Expr::Var(name) if name == "I" || name == "i" => inner(&Expr::Const(Constant::I), 0),
            Expr::Var(name) => match name.split_once('_') {
                Some((letter, number)) => inner(&Expr::var(letter), 0) + Tex::plain(number).script('_'),
                None if GREEK.contains(&name.as_str()) => Tex::new(&format!("\\{name}"), 8.0),
                None => Tex::plain(name),
            },
            Expr::Const(Constant::I) => Tex::new("\\mathrm{i}", 2.8),
            Expr::Const(Constant::Gamma) => Tex::new("\\gamma", 5.8),
            Expr::Const(Constant::Pi) => Tex::new("\\pi", 6.1),
            Expr::Const(Constant::Catalan) => Tex::plain("G"),
            Expr::Neg(size) => Tex::plain("-") + inner(size, 2),
            Expr::Add(terms) => {
                terms[1..].iter().map(unsigned).fold(inner(&terms[0], 1), |sum, (size, negative)| {
                    sum + Tex::sign(negative) + inner(size, 2)
                })
            }
            Expr::Mul(_) | Expr::Div(..)
                if quotient == Quotient::Stacked && beside_the_fraction(expr).is_some() =>
            {
                let (fraction, tall) = beside_the_fraction(expr).unwrap_or_default();
                let last = tall.len() - 1;
                let first = fraction.iter().map(|fraction| inner(fraction, 2));
                let is_open =
                    |i: usize, factor: &Expr| i == last && least <= 2 && matches!(factor, Expr::Sum { .. });
                let rest = tall
                    .iter()
                    .enumerate()
                    .map(|(i, factor)| inner(factor, if is_open(i, factor) { 2 } else { 4 }));
                first.chain(rest).fold(Tex::default(), Tex::add)
            }
            Expr::Mul(factors) => factors.windows(2).fold(inner(&factors[0], 4), |product, pair| {
                product + between(&pair[0], &pair[1]) + inner(&pair[1], 4)
            }),
            Expr::Div(top, bottom) if quotient == Quotient::Stacked => {
                let side = |expr| self.write(expr, 0, Quotient::Slashed);
                Tex::fraction(&side(top), &side(bottom))
            }
            Expr::Div(top, bottom) => inner(top, 3) + Tex::plain("/") + inner(bottom, 4),
            Expr::Pow(base, exponent) => self.power(base, exponent, quotient),
            Expr::Call(func, arguments) if func.is_harmonic() => self.harmonic(*func, arguments, None),
            Expr::Call(
                func @ (Func::Binomial | Func::Factorial | Func::Factorial2 | Func::Pochhammer | Func::Floor),
                arguments,
            ) => self.combinatorial(*func, arguments),
            Expr::Call(Func::Exp, arguments) if arguments[0] == Expr::number(1) => {
                Tex::new("\\mathrm{e}", 4.5)
            }
            Expr::Call(Func::Sqrt, arguments) => {
                let radicand = self.write(&arguments[0], 0, Quotient::Slashed);
                Tex::new(&format!("\\sqrt{{{}}}", radicand.text), radicand.width + 10.0)
            }
            Expr::Call(Func::RootSum, arguments) => self.root_sign(&arguments[0]) + inner(&arguments[1], 2),
            Expr::Call(func @ (Func::Mzv | Func::Mhz), arguments) => self.multiple_zeta(*func, arguments),
            // With two integers, a reader would take Hurwitz's function for a double zeta value.
            Expr::Call(Func::Zeta, arguments) if matches!(arguments[..], [_, Expr::Int(_)]) => {
                let point = arguments[1].clone().over(Expr::number(1));
                inner(&Expr::Call(Func::Zeta, vec![arguments[0].clone(), point]), least)
            }
            Expr::Call(func, arguments) => {
                let (name, arguments) = self.name(*func, arguments);
                name + self.arguments(arguments)
            }
            Expr::Sum { body, .. } => self.sum_sign(expr) + inner(body, 2),
            Expr::Integral(integral) => {
                self.integral_sign(integral) + inner(&integral.body, 2) + self.differential(integral)
            }
        }
    }

    fn list(self, arguments: &[Expr]) -> Tex {
        let each = arguments.iter().map(|argument| self.write(argument, 0, Quotient::Slashed));
        each.reduce(|list, next| list + Tex::plain(",") + next).unwrap_or_default()
    }

    fn arguments(self, arguments: &[Expr]) -> Tex {
        self.list(arguments).in_parentheses()
    }

    /// `\zeta(\bar5,1)`, or with shifts `\zeta(3,2;1/5,0)`.
    fn multiple_zeta(self, func: Func, arguments: &[Expr]) -> Tex {
        let depth = arguments.len() / if func == Func::Mhz { 2 } else { 1 };
        let mut list = Tex::default();
        for (i, (size, negative)) in arguments.iter().map(unsigned).enumerate() {
            let Tex { text, width } = self.write(size, 0, Quotient::Slashed);
            let text = match (negative, text.len()) {
                (false, _) => text,
                (true, 1) => format!("\\bar{text}"),
                (true, _) => format!("\\overline{{{text}}}"),
            };
            let mark = if i == 0 {
                ""
            } else if i == depth {
                ";"
            } else {
                ","
            };
            list = list + Tex::plain(mark) + Tex { text, width };
        }
        Tex::new("\\zeta", 5.2) + list.in_parentheses()
    }

    pub fn exponent(self, exponent: &Expr) -> Tex {
        self.write(exponent, 0, Quotient::Slashed).script('^')
    }

    fn power(self, base: &Expr, exponent: &Expr, quotient: Quotient) -> Tex {
        let is_number = matches!(exponent, Expr::Int(_));
        match base {
            Expr::Call(func, arguments) if func.is_harmonic() && arguments.len() == 1 && is_number => {
                self.harmonic(*func, arguments, Some(exponent))
            }
            Expr::Call(Func::Log, arguments) if is_number => {
                self.name(Func::Log, arguments).0 + self.exponent(exponent) + self.arguments(arguments)
            }
            Expr::Call(
                Func::Harmonic | Func::Hbar | Func::Odd | Func::Sqrt | Func::Factorial | Func::Factorial2,
                _,
            ) => self.write(base, 0, quotient).in_parentheses() + self.exponent(exponent),
            _ if self == Self::Paper && is_psi(base) && *exponent == Expr::number(2) => {
                let once = self.write(base, 0, quotient);
                once.clone() + once
            }
            _ => self.write(base, 5, quotient) + self.exponent(exponent),
        }
    }

    fn order(self, order: &Expr) -> Tex {
        self.write(order, 0, Quotient::Slashed).in_parentheses().script('^')
    }

    fn harmonic(self, func: Func, arguments: &[Expr], power: Option<&Expr>) -> Tex {
        let below = self.write(&arguments[0], 0, Quotient::Slashed).script('_');
        let above =
            arguments.get(1).map(|order| self.order(order)).or(power.map(|power| self.exponent(power)));
        let above = above.unwrap_or_default();
        self.name(func, arguments).0
            + Tex { width: below.width.max(above.width), text: below.text + &above.text }
    }

    fn combinatorial(self, func: Func, arguments: &[Expr]) -> Tex {
        let argument = |i: usize, least| self.write(&arguments[i], least, Quotient::Slashed);
        match func {
            Func::Binomial => {
                let (top, bottom) = (argument(0, 0), argument(1, 0));
                Tex::new(
                    &format!("\\binom{{{}}}{{{}}}", top.text, bottom.text),
                    top.width.max(bottom.width) + 15.0,
                )
            }
            Func::Pochhammer => argument(0, 0).in_parentheses() + argument(1, 0).script('_'),
            Func::Floor => Tex::new("\\lfloor ", 4.5) + argument(0, 0) + Tex::new("\\rfloor ", 4.5),
            _ => {
                let is_simple = matches!(arguments[0], Expr::Var(_) | Expr::Int(_));
                let base = if is_simple { argument(0, 0) } else { argument(0, 0).in_parentheses() };
                base + Tex::plain(if func == Func::Factorial { "!" } else { "!!" }) + Tex::new("\\,", 1.7)
            }
        }
    }

    /// A function's name with its scripts, and the arguments that go in parentheses.
    pub fn name(self, func: Func, arguments: &[Expr]) -> (Tex, &[Expr]) {
        let word = |word: &str| Tex::new(&format!("\\operatorname{{{word}}}"), 3.4 + 5.6 * word.len() as f64);
        let psi = Tex::new("\\psi", 6.9);
        let name = match func {
            Func::Psi if self == Self::Paper => psi,
            Func::Psi if arguments[0] == Expr::number(0) => return (psi, &arguments[1..]),
            Func::Psi => return (psi + self.order(&arguments[0]), &arguments[1..]),
            Func::Polylog => {
                return (
                    word("Li") + self.write(&arguments[0], 0, Quotient::Slashed).script('_'),
                    &arguments[1..],
                );
            }
            Func::Mpl => {
                let (exponents, points) = arguments.split_at(arguments.len() / 2);
                return (word("Li") + self.list(exponents).script('_'), points);
            }
            Func::Hbar => Tex::new("\\overline{H}", 9.2),
            Func::Gamma => Tex::new("\\Gamma", 6.3),
            Func::Eta => Tex::new("\\eta", 5.4),
            Func::Arc(kind) => word(&format!("arc{}", Func::Trig(kind).name())),
            Func::Zeta => Tex::new("\\zeta", 5.2),
            Func::ZetaDerivative(order) => {
                Tex::new(&format!("\\zeta{}", "'".repeat(order.into())), 5.2 + 2.8 * f64::from(order))
            }
            Func::Beta => Tex::new("\\beta", 6.2),
            Func::Log => Tex::new("\\log", 14.7),
            Func::M | Func::Harmonic | Func::Odd => Tex::plain(&func.name()),
            Func::Re => word("Re") + Tex::new("", 1.0),
            Func::Im => word("Im") + Tex::new("", 1.0),
            other => word(&other.name()),
        };
        (name, arguments)
    }

    /// The sign of a sum, with its limits.
    pub fn sum_sign(self, sum: &Expr) -> Tex {
        let Expr::Sum { index, start, end, .. } = sum else { return Tex::default() };
        let below =
            (Tex::plain(index) + Tex::new("=", 7.8) + self.write(start, 0, Quotient::Slashed)).script('_');
        let above = end.as_ref().map_or(Tex::new("^\\infty", 0.0), |end| self.exponent(end));
        Tex::new(&format!("\\sum{}{} ", below.text, above.text), below.width.max(above.width).max(14.5) + 3.4)
    }

    pub fn integral_sign(self, integral: &Definite) -> Tex {
        let limit = |limit: &Option<Expr>, infinity: &str| match limit {
            Some(limit) => self.write(limit, 0, Quotient::Slashed),
            None => Tex::new(infinity, 18.0),
        };
        let below = limit(&integral.lower, "-\\infty").script('_');
        let above = limit(&integral.upper, "\\infty").script('^');
        Tex::new(&format!("\\int{}{} ", below.text, above.text), below.width.max(above.width) + 13.4)
    }

    pub fn differential(self, integral: &Definite) -> Tex {
        let letter = self.write(&Expr::var(&integral.variable), 0, Quotient::Slashed);
        Tex::new("\\,\\mathrm{d}", 7.3) + letter
    }

    pub fn root_sign(self, polynomial: &Expr) -> Tex {
        let equation =
            Tex::new("a:\\,", 11.0) + self.write(polynomial, 0, Quotient::Slashed) + Tex::new("=0", 12.8);
        let limit = equation.script('_');
        Tex::new(&format!("\\sum{} ", limit.text), limit.width + 3.4)
    }
}
