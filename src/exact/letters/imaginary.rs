//! Denominators such as k^2 + a^2. With a new letter b = i a they split, and the formula in b is then made real.

use super::fractions;
use super::general::General;
use super::names::Letters;
use super::reflection::order_and_point;
use super::total::Total;
use crate::algebra::{LETTERS, MultiPoly, Quotient};
use crate::base::error::Result;
use crate::formula::{Atom, Formula};
use crate::syntax::{Constant, Expr, Func, Trig, exact_value};

/// The same sum with b for i a in the even powers of some letters a.
pub struct Turned {
    pub sum: General,
    /// The numbers of each a and of its b.
    pairs: Vec<(usize, usize)>,
}

/// A real and an imaginary part.
type Parts = [Quotient; 2];

/// Each even power of a multiple of a, as one of b.
fn turned(expr: &Expr, a: &str, b: &str) -> Expr {
    if let Expr::Pow(base, exponent) = expr
        && base.as_linear(a).is_some_and(|line| *line.coefficient(0) == 0)
        && let Ok(Some(half)) = exact_value(&(**exponent).clone().over(Expr::number(2)), &[])
        && half.is_integer()
    {
        return Expr::number(-1).raised(Expr::number(half)).times(expr.with(a, &Expr::var(b)));
    }
    expr.map(|child| turned(child, a, b))
}

fn product([a, b]: &Parts, [c, d]: &Parts) -> Result<Parts> {
    Ok([a.times(c).minus(&b.times(d))?, a.times(d).plus(&b.times(c))?])
}

impl General {
    fn has_linear_factors(&self) -> bool {
        self.reading().is_ok_and(|reading| {
            reading.terms.0.values().all(|r| fractions::places(r, &self.letters).is_ok())
        })
    }

    /// The first choice of letters that makes the denominators split, unless they do already.
    pub(super) fn turned(&self) -> Option<Turned> {
        let count = self.parameters().len();
        let with_choice = |choice: u32| {
            let (mut sum, mut pairs) = (self.clone(), Vec::new());
            for (number, a) in
                (1..).zip(self.parameters()).filter(|(number, _)| choice >> (number - 1) & 1 == 1)
            {
                sum.body = Some(turned(&sum.body, a, &format!("i {a}"))).filter(|body| *body != sum.body)?;
                pairs.push((number, sum.letters.0.len()));
                sum.letters.0.push(format!("i {a}"));
            }
            (sum.letters.0.len() <= LETTERS && sum.has_linear_factors()).then_some(Turned { sum, pairs })
        };
        (1..1 << count).filter(|_| !self.has_linear_factors()).find_map(with_choice)
    }
}

impl Turned {
    /// The letters a.
    pub fn originals(&self) -> impl Iterator<Item = &String> {
        self.pairs.iter().map(|(a, _)| &self.sum.letters.0[*a])
    }

    fn parts_of_a_polynomial(&self, f: &MultiPoly) -> Parts {
        let mut parts = [MultiPoly::default(), MultiPoly::default()];
        for (exponents, c) in f.terms() {
            let (mut own, mut turns) = (*exponents, 0);
            for &(a, b) in &self.pairs {
                (own[a], own[b], turns) = (own[a] + own[b], 0, turns + own[b] as usize);
            }
            let part = &mut parts[turns % 2];
            *part = std::mem::take(part)
                .plus(&MultiPoly::term(own, c.clone() * if turns % 4 < 2 { 1 } else { -1 }));
        }
        parts.map(|part| Quotient::from(&part))
    }

    /// A rational function with i a for each b.
    fn parts(&self, x: &Quotient) -> Result<Parts> {
        let mut all = [Quotient::constant(&x.scale), Quotient::default()];
        for (f, power) in &x.factors {
            let [re, im] = self.parts_of_a_polynomial(f);
            let norm = re.times(&re).plus(&im.times(&im))?;
            let factor = match (*power > 0, im.is_zero()) {
                (true, _) => [re, im],
                (false, true) => [re.pow(-1)?, im],
                (false, false) => [re.over(&norm)?, im.over(&norm)?.scaled(-1)],
            };
            all = (0..power.abs()).try_fold(all, |all, _| product(&all, &factor))?;
        }
        Ok(all)
    }

    /// A function of a point with a b in it, in real symbols. Of two conjugates, that above the axis is named.
    fn in_real_symbols(&self, atom: &Atom) -> Option<Formula> {
        let (letters, i, pi) = (&self.sum.letters, Formula::from(Atom::I), Expr::Const(Constant::Pi));
        let (func, order, point) = match atom {
            Atom::Inverse(inner) => {
                return self
                    .in_real_symbols(inner)
                    .filter(|value| value.terms().len() == 1)
                    .map(|value| value.inverse());
            }
            Atom::Other(Expr::Call(func @ Func::Trig(_), angle)) => {
                (*func, None, letters.quotient(&angle[0].replaced(&pi, &Expr::number(1))).ok()?)
            }
            _ => {
                order_and_point(atom, letters).map(|(q, point)| (Func::Psi, Some(Expr::number(q)), point))?
            }
        };
        let [re, im] = self.parts(&point).ok().filter(|[_, im]| !im.is_zero())?;
        let side = im.scale.cmp0() as i32;
        let [x, y] = [re, im.scaled(side)].map(|part| Formula::expand(&letters.expr(&part)));
        let angle = |z: &Formula| if order.is_none() { z * &Atom::Pi.into() } else { z.clone() }.to_expr();
        let hyperbolic = |kind| Formula::call(Func::Trig(kind), vec![angle(&y)]);
        Some(match func {
            Func::Trig(Trig::Cos) if x.is_zero() => hyperbolic(Trig::Cosh),
            Func::Trig(Trig::Sin) if x.is_zero() => (&i * &hyperbolic(Trig::Sinh)).scaled(side),
            Func::Trig(Trig::Tan) if x.is_zero() => (&i * &hyperbolic(Trig::Tanh)).scaled(side),
            Func::Trig(Trig::Cot) if x.is_zero() => (&i * &hyperbolic(Trig::Coth)).scaled(-side),
            _ => {
                let call =
                    Expr::Call(func, order.iter().cloned().chain([angle(&(&x + &(&i * &y)))]).collect());
                &Formula::call(Func::Re, vec![call.clone()])
                    + &(&i * &Formula::call(Func::Im, vec![call])).scaled(side)
            }
        })
    }

    /// The total for real letters. `None` if a b is left, as in a sum that no kernel reaches.
    pub fn made_real(&self, total: &Total) -> Option<Total> {
        let mut real = Total::default();
        for (c, constants) in total.terms() {
            let ([re, im], value) =
                (self.parts(c).ok()?, constants.substitute(|atom| self.in_real_symbols(atom)));
            if self.has_a_new_letter(&value.to_expr()) {
                return None;
            }
            real.add(&re, &value.real_part())
                .and_then(|()| real.add(&im, &value.imaginary_part().scaled(-1)))
                .ok()?;
        }
        Some(real)
    }

    pub fn has_a_new_letter(&self, expr: &Expr) -> bool {
        self.pairs.iter().any(|(_, b)| expr.uses(&self.letters().0[*b]))
    }

    fn letters(&self) -> &Letters {
        &self.sum.letters
    }
}
