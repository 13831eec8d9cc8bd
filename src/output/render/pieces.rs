//! Cutting an expression into pieces between which a line may break.
//!
//! A formula is cut between its terms. Only a term too wide for a line is opened further,
//! down to the digits of an integer.

use super::notation::{Notation, Quotient, Tex, begins_with_digit, binding, factors, is_psi, unsigned};
use crate::exact::letters::Condition;
use crate::exact::range::Range;
use crate::syntax::{Expr, Func};

/// What a line break before a piece must show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Joint {
    /// Nothing: the piece begins with a sign or follows one.
    Plain,
    /// A multiplication sign.
    Product,
    /// That the digits go on.
    Digits,
}

pub struct Piece {
    pub joint: Joint,
    pub tex: Tex,
}

fn whole(tex: Tex) -> Vec<Piece> {
    vec![Piece { joint: Joint::Plain, tex }]
}

/// The space that brackets and signs may add to a piece at each level of nesting.
const MARGIN: f64 = 14.0;

fn after(prefix: Tex, mut pieces: Vec<Piece>) -> Vec<Piece> {
    if let Some(first) = pieces.first_mut() {
        first.tex = prefix + std::mem::take(&mut first.tex);
    }
    pieces
}

fn before(mut pieces: Vec<Piece>, suffix: Tex) -> Vec<Piece> {
    if let Some(last) = pieces.last_mut() {
        last.tex = std::mem::take(&mut last.tex) + suffix;
    }
    pieces
}

fn times(mut left: Vec<Piece>, mut right: Vec<Piece>) -> Vec<Piece> {
    if let Some(first) = right.first_mut() {
        first.joint = Joint::Product;
    }
    left.append(&mut right);
    left
}

/// `\left` cannot span lines, so these have a fixed size.
fn bracketed(pieces: Vec<Piece>) -> Vec<Piece> {
    let is_tall = pieces
        .iter()
        .any(|piece| ["\\frac", "\\sum", "\\int"].iter().any(|sign| piece.tex.text.contains(sign)));
    let (open, close, width) =
        if is_tall { ("\\biggl(", "\\biggr)", 7.4) } else { ("\\bigl(", "\\bigr)", 4.6) };
    before(after(Tex::new(open, width), pieces), Tex::new(close, width))
}

/// A quotient by an integer or by letters, as its rational coefficient and its other factors.
fn coefficient(term: &Expr) -> Option<(Expr, Expr)> {
    let Expr::Div(top, bottom) = term else { return None };
    if let [front @ .., rest @ Expr::Add(_)] = factors(top)
        && !bottom.free_names().is_empty()
        && !bottom.uses("k")
        && rest.find(&is_psi).is_some()
    {
        return Some((Expr::product(front.to_vec()).over((**bottom).clone()), rest.clone()));
    }
    let (numerator, rest) = match factors(top) {
        [number @ Expr::Int(_), rest @ ..] => (number.clone(), rest),
        all => (Expr::number(1), all),
    };
    (matches!(**bottom, Expr::Int(_)) && !rest.is_empty())
        .then(|| (numerator.over((**bottom).clone()), Expr::product(rest.to_vec())))
}

/// Cuts expressions into pieces of at most `room` points.
#[derive(Clone, Copy)]
pub struct Cutter {
    pub notation: Notation,
    pub quotient: Quotient,
    pub room: f64,
}

impl Cutter {
    fn nested(self) -> Self {
        Self { room: (self.room - MARGIN).max(60.0), ..self }
    }

    fn fitting(self, expr: &Expr, least: u8) -> Option<Tex> {
        Some(self.notation.write(expr, least, self.quotient)).filter(|tex| tex.width <= self.room)
    }

    /// A formula as `\frac{1}{8}` and the terms that go in parentheses after it, if it is
    /// a flat sum over one denominator. The paper's notation writes each coefficient, even 1.
    pub fn fenced(self, formula: &Expr) -> Option<(Tex, Vec<Piece>)> {
        let Expr::Div(top, bottom) = formula else { return None };
        let (Expr::Add(terms), Expr::Int(_)) = (&**top, &**bottom) else { return None };
        let factor =
            Self { room: self.room / 2.0, ..self }.fitting(&Expr::number(1).over((**bottom).clone()), 0)?;
        let cutter = Self { room: self.room - factor.width, quotient: Quotient::Slashed, ..self }.nested();
        let mut pieces = Vec::new();
        for (size, negative) in terms.iter().map(unsigned) {
            let is_polygamma =
                |factor: &Expr| is_psi(factor) || matches!(factor, Expr::Pow(base, _) if is_psi(base));
            let needs_one = self.notation == Notation::Paper
                && factors(size).iter().any(is_polygamma)
                && !begins_with_digit(&factors(size)[0]);
            let term = after(Tex::plain(if needs_one { "1" } else { "" }), cutter.nested().cut(size, 2));
            pieces.extend(after(sign(negative, pieces.is_empty()), term));
        }
        pieces.iter().all(|piece| !piece.tex.text.contains("\\sum")).then_some((factor, pieces))
    }

    /// The terms of a formula, each with its coefficient in front.
    pub fn formula(self, expr: &Expr) -> Vec<Piece> {
        let terms = if let Expr::Add(terms) = expr { terms } else { std::slice::from_ref(expr) };
        let mut pieces = Vec::new();
        for (size, negative) in terms.iter().map(unsigned) {
            let term = self.nested().with_coefficient(size).unwrap_or_else(|| self.nested().cut(size, 2));
            pieces.extend(after(sign(negative, pieces.is_empty()), term));
        }
        pieces
    }

    /// The clause that says for which values of its letters a formula holds.
    pub fn conditions(self, conditions: &[Condition]) -> Vec<Piece> {
        let words = |text: &str| Tex::new(&format!("\\text{{{text}}}"), 4.7 * text.len() as f64);
        let cut = |x: &Expr| Self { quotient: Quotient::Slashed, ..self }.nested().nested().cut(x, 0);
        let unequal = || Tex::new("\\ne ", 13.4);
        let less = || Tex::new("<", 13.4);
        let mut pieces = Vec::new();
        for condition in conditions {
            let (left, right) = match condition {
                Condition::From { letter, least } => {
                    (&Expr::var(letter), whole(Tex::new("\\ge ", 13.4) + Tex::plain(&least.to_string())))
                }
                Condition::Within(Range { of, low, high, .. }) => match (low, high) {
                    (Some(low), Some(high)) => {
                        (low, after(less(), cut(of)).into_iter().chain(after(less(), cut(high))).collect())
                    }
                    (Some(low), None) => (of, after(Tex::new(">", 13.4), cut(low))),
                    (None, Some(high)) => (of, after(less(), cut(high))),
                    (None, None) => (of, whole(words(" real"))),
                },
                Condition::Differs(a, b) => (a, after(unequal(), cut(b))),
                Condition::NoInteger(x) => (x, whole(words(" not an integer"))),
                Condition::Avoids { x, first, step } => {
                    let list = Tex::plain(&format!("{first},{},", first.clone() + step));
                    (x, whole(unequal() + list + Tex::new("\\dots", 15.0)))
                }
            };
            pieces.extend(after(words(if pieces.is_empty() { "for " } else { " and " }), cut(left)));
            let mut right = right.into_iter();
            pieces = before(pieces, right.next().map(|piece| piece.tex).unwrap_or_default());
            pieces.extend(right);
        }
        pieces
    }

    /// `\frac{7}{4}\zeta(3)`.
    fn with_coefficient(self, term: &Expr) -> Option<Vec<Piece>> {
        let (number, rest) = coefficient(term).filter(|_| self.quotient == Quotient::Stacked)?;
        let number = self.fitting(&number, 0)?;
        let least = if matches!(rest, Expr::Call(Func::RootSum, _) | Expr::Sum { .. } | Expr::Integral(_)) {
            2
        } else {
            3
        };
        let dot =
            if begins_with_digit(&factors(&rest)[0]) { Tex::new("\\cdot", 7.3) } else { Tex::default() };
        let rest = after(dot, self.nested().cut(&rest, least));
        Some(if number.width + rest[0].tex.width <= self.room {
            after(number, rest)
        } else {
            times(whole(number), rest)
        })
    }

    /// `expr`, in parentheses if it binds less tightly than `least`.
    pub fn cut(self, expr: &Expr, least: u8) -> Vec<Piece> {
        let is_root_sum = matches!(expr, Expr::Call(Func::RootSum, _));
        if let Some(tex) = self.fitting(expr, least).filter(|_| !is_root_sum) {
            return whole(tex);
        }
        let inner = self.nested();
        if binding(expr) < least {
            return bracketed(inner.cut(expr, 0));
        }
        match expr {
            Expr::Int(n) => {
                let digits = n.to_string();
                let group = |at: usize| Piece {
                    joint: if at == 0 { Joint::Plain } else { Joint::Digits },
                    tex: Tex::plain(&digits[at..digits.len().min(at + 5)]),
                };
                (0..digits.len()).step_by(5).map(group).collect()
            }
            Expr::Add(_) | Expr::Neg(_) => self.formula(expr),
            Expr::Mul(factors) => factors[1..].iter().fold(inner.cut(&factors[0], 4), |product, factor| {
                if begins_with_digit(factor) {
                    return product
                        .into_iter()
                        .chain(after(Tex::new("\\cdot", 7.3), inner.cut(factor, 4)))
                        .collect();
                }
                times(product, inner.cut(factor, 4))
            }),
            Expr::Div(top, bottom) => inner
                .cut(top, 3)
                .into_iter()
                .chain(after(Tex::new("\\big/", 5.8), inner.cut(bottom, 4)))
                .collect(),
            Expr::Pow(base, exponent) => {
                before(bracketed(inner.nested().cut(base, 0)), self.notation.exponent(exponent))
            }
            Expr::Call(Func::Sqrt, arguments) => {
                inner.cut(&arguments[0].clone().raised(Expr::number((1, 2))), least)
            }
            Expr::Call(Func::RootSum, arguments)
                if self.notation.root_sign(&arguments[0]).width <= self.room / 2.0 =>
            {
                self.under(self.notation.root_sign(&arguments[0]), &arguments[1])
            }
            Expr::Call(Func::Mzv | Func::Mhz, _) => whole(self.notation.write(expr, least, self.quotient)),
            Expr::Call(func, _) if *func >= Func::Hbar => {
                whole(self.notation.write(expr, least, self.quotient))
            }
            Expr::Call(func, arguments) => {
                let (name, arguments) = self.notation.name(*func, arguments);
                let quotient = if is_root_sum { self.quotient } else { Quotient::Slashed };
                let inner = Self { room: inner.room - name.width, quotient, ..self }.nested();
                let each = arguments.iter().map(|argument| inner.cut(argument, 0));
                let list =
                    each.reduce(|list, next| before(list, Tex::plain(",")).into_iter().chain(next).collect());
                after(name, bracketed(list.unwrap_or_default()))
            }
            Expr::Sum { body, .. } => self.under(self.notation.sum_sign(expr), body),
            Expr::Integral(integral) => {
                let pieces = inner.under(self.notation.integral_sign(integral), &integral.body);
                before(pieces, self.notation.differential(integral))
            }
            Expr::Const(_) | Expr::Var(_) => whole(self.notation.write(expr, least, self.quotient)),
        }
    }

    /// A summation sign and what it governs.
    fn under(self, sign: Tex, body: &Expr) -> Vec<Piece> {
        let cut = |room| {
            let inner = Self { room, ..self };
            inner.with_coefficient(body).unwrap_or_else(|| inner.cut(body, 2))
        };
        // Only the first piece shares its line with the sign.
        let beside = (self.room - sign.width).max(60.0);
        after(
            sign,
            Some(cut(self.room))
                .filter(|pieces| pieces[0].tex.width <= beside)
                .unwrap_or_else(|| cut(beside)),
        )
    }
}

fn sign(negative: bool, is_first: bool) -> Tex {
    match is_first {
        true => Tex::plain(if negative { "-" } else { "" }),
        false => Tex::plain(" ") + Tex::sign(negative),
    }
}
