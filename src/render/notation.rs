//! Expressions as LaTeX that stays on one line, with its width.
//!
//! Widths are in points, from the metrics of Computer Modern at 10 pt, rounded up.

use crate::syntax::{Constant, Expr, Func};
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
            'a' | 'k' => 5.6,
            'H' | 'G' => 9.2,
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
        if self.text.contains("\\frac") {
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

/// How tightly the printed form holds together; a summation sign reaches to the right.
pub fn binding(expr: &Expr) -> u8 {
    if matches!(expr, Expr::Sum { .. } | Expr::Call(Func::RootSum, _)) { 2 } else { expr.binding() }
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
            Expr::Var(name) => Tex::plain(name),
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
            Expr::Mul(factors) => factors[1..].iter().fold(inner(&factors[0], 4), |product, factor| {
                let dot = if begins_with_digit(factor) { Tex::new("\\cdot", 7.3) } else { Tex::default() };
                product + dot + inner(factor, 4)
            }),
            Expr::Div(top, bottom) if quotient == Quotient::Stacked => {
                let side = |expr| self.write(expr, 0, Quotient::Slashed);
                Tex::fraction(&side(top), &side(bottom))
            }
            Expr::Div(top, bottom) => inner(top, 3) + Tex::plain("/") + inner(bottom, 4),
            Expr::Pow(base, exponent) => self.power(base, exponent, quotient),
            Expr::Call(Func::Harmonic, arguments) => self.harmonic(arguments, None),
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
            Expr::Sum { index, start, body } => self.sum_sign(index, start) + inner(body, 2),
        }
    }

    fn arguments(self, arguments: &[Expr]) -> Tex {
        let each = arguments.iter().map(|argument| self.write(argument, 0, Quotient::Slashed));
        each.reduce(|list, next| list + Tex::plain(",") + next).unwrap_or_default().in_parentheses()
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
            Expr::Call(Func::Harmonic, arguments) if arguments.len() == 1 && is_number => {
                self.harmonic(arguments, Some(exponent))
            }
            Expr::Call(Func::Log, arguments) if is_number => {
                self.name(Func::Log, arguments).0 + self.exponent(exponent) + self.arguments(arguments)
            }
            Expr::Call(Func::Harmonic | Func::Sqrt, _) => {
                self.write(base, 0, quotient).in_parentheses() + self.exponent(exponent)
            }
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

    fn harmonic(self, arguments: &[Expr], power: Option<&Expr>) -> Tex {
        let below = self.write(&arguments[0], 0, Quotient::Slashed).script('_');
        let above =
            arguments.get(1).map(|order| self.order(order)).or(power.map(|power| self.exponent(power)));
        let above = above.unwrap_or_default();
        Tex::plain("H") + Tex { width: below.width.max(above.width), text: below.text + &above.text }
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
            Func::Zeta => Tex::new("\\zeta", 5.2),
            Func::Beta => Tex::new("\\beta", 6.2),
            Func::Log => Tex::new("\\log", 14.7),
            Func::M | Func::Harmonic => Tex::plain(&func.name()),
            Func::Re => word("Re") + Tex::new("", 1.0),
            Func::Im => word("Im") + Tex::new("", 1.0),
            other => word(&other.name()),
        };
        (name, arguments)
    }

    pub fn sum_sign(self, index: &str, start: &Expr) -> Tex {
        let limit =
            (Tex::plain(index) + Tex::new("=", 7.8) + self.write(start, 0, Quotient::Slashed)).script('_');
        Tex::new(&format!("\\sum{}^\\infty ", limit.text), limit.width.max(14.5) + 3.4)
    }

    pub fn root_sign(self, polynomial: &Expr) -> Tex {
        let equation =
            Tex::new("a:\\,", 11.0) + self.write(polynomial, 0, Quotient::Slashed) + Tex::new("=0", 12.8);
        let limit = equation.script('_');
        Tex::new(&format!("\\sum{} ", limit.text), limit.width + 3.4)
    }
}
