//! An expression as a person would have typed it, once numbers stand in place of its parameters.

use super::{Constant, Expr, Func, exact_value};
use crate::algebra::Poly;
use rug::Rational;
use rug::ops::Pow;

/// The letters for the index and for those of inner sums.
const INDICES: &str = "kjlmnpqrstuvwxyzbcdfgh";
/// A number with more bits than this stays as it was written.
const SHORT: u32 = 64;

impl Expr {
    /// The same summand in the index `k`, without factors 1, terms 0 and the like. Nothing is multiplied out.
    pub fn tidy(&self, index: &str) -> Self {
        self.renamed(&[index], INDICES).simplified()
    }

    /// A function of `letter` with k, j, l and so on as the indices of its sums.
    pub fn with_usual_indices(&self, letter: &str) -> Self {
        let others: String = INDICES.chars().filter(|c| letter != c.to_string()).collect();
        self.renamed(&[], &others).simplified()
    }

    /// The same with exp(1) for a free e, and Catalan's constant for a free G. Nothing is simplified.
    pub fn with_constants_named(&self) -> Self {
        let e = Self::Call(Func::Exp, vec![Self::number(1)]);
        self.with("e", &e).with("E", &e).with("G", &Self::Const(Constant::Catalan))
    }

    /// The same with every letter left as it is.
    pub fn simplified(&self) -> Self {
        simplified(self, Order::FallingPowers)
    }

    /// The same again, with 1 - x left in that order.
    pub fn simplified_in_order(&self) -> Self {
        simplified(self, Order::AsTyped)
    }

    /// The indices in `scope`, outermost first, get the first of `letters`.
    fn renamed(&self, scope: &[&str], letters: &str) -> Self {
        let letter = |depth: usize| &letters[depth % letters.len()..][..1];
        match self {
            Self::Var(name) => match (scope.iter().rposition(|index| index == name), name.as_str()) {
                (Some(depth), _) => Self::var(letter(depth)),
                (None, "G") => Self::Const(Constant::Catalan),
                (None, "e" | "E") => Self::Call(Func::Exp, vec![Self::number(1)]),
                _ => self.clone(),
            },
            Self::Sum { index, start, end, body } => {
                let inner = [scope, &[index]].concat();
                let end = end.as_ref().map(|end| end.renamed(scope, letters));
                body.renamed(&inner, letters).summed(
                    letter(inner.len() - 1),
                    start.renamed(scope, letters),
                    end,
                )
            }
            Self::Integral(integral) => {
                // While the others are renamed, its variable has a name that none of them has.
                let hidden = integral.in_variable(&format!("#{}", integral.variable));
                let Self::Integral(done) = Self::from(hidden).map(|child| child.renamed(scope, letters))
                else {
                    return self.clone();
                };
                let own = integral.variable.split('\'').next().unwrap_or_default();
                let variable = if done.body.uses(own) { done.spare_variable(&done.body) } else { own.into() };
                done.in_variable(&variable).into()
            }
            Self::Call(Func::RootSum, _) => self.clone(),
            _ => self.map(|child| child.renamed(scope, letters)),
        }
    }

    /// The polynomial a x + b, if the expression is plainly that.
    pub fn as_linear(&self, x: &str) -> Option<Poly> {
        let line = |expr: &Self| expr.as_linear(x);
        match self {
            Self::Var(name) => (name == x).then(|| Poly::linear(1, 0)),
            Self::Neg(inner) => Some(line(inner)?.scaled(Rational::NEG_ONE)),
            Self::Add(terms) => terms.iter().try_fold(Poly::default(), |sum, term| Some(&sum + &line(term)?)),
            Self::Mul(factors) => factors.iter().try_fold(Poly::constant(1), |product, factor| {
                Some(&product * &line(factor)?).filter(|product| product.degree() <= 1)
            }),
            Self::Div(top, bottom) => Some(line(top)?.scaled(&number(bottom).filter(|c| *c != 0)?.recip())),
            _ => number(self).map(Poly::constant),
        }
    }
}

fn number(expr: &Expr) -> Option<Rational> {
    exact_value(expr, &[]).ok().flatten()
}

fn short_number(expr: &Expr) -> Option<Rational> {
    number(expr).filter(|c| matches!(expr, Expr::Int(_)) || Poly::constant(c).height_bits() <= SHORT)
}

/// How the terms of a x + b stand.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    FallingPowers,
    AsTyped,
}

fn simplified(expr: &Expr, order: Order) -> Expr {
    if let Some(value) = short_number(expr) {
        return Expr::number(value);
    }
    let order = if matches!(expr, Expr::Integral(_)) { Order::AsTyped } else { order };
    if let (Order::AsTyped, Expr::Pow(base, exponent)) = (order, expr)
        && **base == Expr::Call(Func::Exp, vec![Expr::number(1)])
    {
        return Expr::Call(Func::Exp, vec![simplified(exponent, order)]);
    }
    let expr = expr.map(|child| simplified(child, order));
    if order == Order::FallingPowers
        && let [x] = expr.free_names()[..]
        && let Expr::Add(_) = expr
        && let Some(line) = expr.as_linear(x).filter(|line| line.height_bits() <= SHORT)
    {
        return Expr::polynomial(&line, x);
    }
    match expr {
        Expr::Add(terms) => {
            let flat =
                terms.into_iter().flat_map(|term| if let Expr::Add(all) = term { all } else { vec![term] });
            let terms = flat.filter(|term| *term != Expr::number(0)).collect();
            Expr::sum(if order == Order::AsTyped { with_numbers_added(terms) } else { terms })
        }
        Expr::Call(func, mut arguments) if func.is_harmonic() => {
            if arguments.get(1) == Some(&Expr::number(1)) {
                arguments.pop();
            }
            Expr::Call(func, arguments)
        }
        Expr::Neg(_) | Expr::Mul(_) | Expr::Div(..) | Expr::Pow(..) => {
            let mut product = Product { coefficient: 1.into(), sides: Default::default() };
            product.include(&expr, 1);
            let Product { coefficient, sides: [top, bottom] } = product;
            // A division by zero must stay one.
            let is_zero = coefficient == 0 && !bottom.contains(&Expr::number(0));
            if is_zero { Expr::number(0) } else { Expr::term(&coefficient, top, bottom) }
        }
        _ => expr,
    }
}

/// Two or more numbers among the terms become one, which stands last.
fn with_numbers_added(terms: Vec<Expr>) -> Vec<Expr> {
    let numbers: Vec<Rational> = terms.iter().filter_map(short_number).collect();
    if numbers.len() < 2 {
        return terms;
    }
    let total = Some(numbers.into_iter().sum::<Rational>()).filter(|total| *total != 0);
    terms.into_iter().filter(|term| short_number(term).is_none()).chain(total.map(Expr::number)).collect()
}

struct Product {
    coefficient: Rational,
    /// The factors above and below the line.
    sides: [Vec<Expr>; 2],
}

impl Product {
    /// Multiplies by `factor`, or divides if `sign` is -1.
    fn include(&mut self, factor: &Expr, sign: i32) {
        match factor {
            Expr::Int(n) if sign > 0 || *n != 0 => self.coefficient *= Rational::from(n).pow(sign),
            Expr::Neg(inner) => {
                self.coefficient *= -1;
                self.include(inner, sign);
            }
            Expr::Mul(factors) => factors.iter().for_each(|factor| self.include(factor, sign)),
            Expr::Div(top, bottom) => {
                self.include(top, sign);
                self.include(bottom, -sign);
            }
            Expr::Pow(base, exponent) => self.power(base, exponent, sign),
            _ => self.sides[usize::from(sign < 0)].push(factor.clone()),
        }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr, sign: i32) {
        match (exponent, short_number(base)) {
            (Expr::Neg(size), _) => self.power(base, size, -sign),
            (Expr::Int(n), _) if *n == 0 => {}
            (Expr::Int(n), _) if *n == 1 => self.include(base, sign),
            (_, Some(x)) if x == 1 => {}
            (_, Some(x)) if x == -1 && sign > 0 => {
                self.sides[0].insert(0, base.clone().raised(exponent.clone()))
            }
            // (-2/3)^k is written (-1)^k 2^k / 3^k.
            (_, Some(x)) if !x.is_integer() && !exponent.free_names().is_empty() => {
                let parts = [(if x < 0 { -1 } else { 1 }).into(), x.numer().clone().abs(), x.denom().clone()];
                for (part, sign) in parts.into_iter().zip([sign, sign, -sign]) {
                    self.power(&Expr::number(part), exponent, sign);
                }
            }
            _ => self.sides[usize::from(sign < 0)].push(base.clone().raised(exponent.clone())),
        }
    }
}
