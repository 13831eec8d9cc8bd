//! Walking an expression with complex balls.

use super::{multiple, polylog, special, sums};
use crate::algebra::Letter;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::formula::{Formula, MultipleSum};
use crate::numeric::iterated::{self, Integrand};
use crate::numeric::{Ball, Complex, Mag, dirichlet, polygamma, roots, zeta_derivatives};
use crate::series::read_polynomial;
use crate::syntax::{Constant, Expr, Func, exact_value};
use rug::{Integer, Rational};
use std::collections::HashMap;

/// A later harmonic number is cheaper from psi than as a fraction.
const LONGEST_EXACT: u32 = 5000;

pub struct Evaluator {
    pub prec: u32,
    /// The highest order of psi in sight, so that each point needs one pass.
    order: u32,
    /// The value of `a` inside a `rootsum`.
    root: Option<Complex>,
    /// Polygamma values at irrational points.
    passes: HashMap<Expr, Vec<Complex>>,
}

/// An argument that must be an integer from `least` up to the limit on orders.
fn order_of(func: Func, argument: &Expr, least: u32) -> Result<u32> {
    let value = exact_value(argument, &[])?.filter(|value| value.is_integer() && *value >= least);
    let value = value.ok_or_else(|| {
        Error::invalid(format!("{} needs an integer >= {least} in place of {argument:#}", func.name()))
    })?;
    check(&format!("the order of {}", func.name()), value.numer(), &limits::ORDER.into())?;
    Ok(value.numer().to_u32_wrapping())
}

/// The value if it is rational and not too long to write out. A ball holds a longer one.
fn short_value(expr: &Expr) -> Result<Option<Rational>> {
    match exact_value(expr, &[]) {
        Err(error) if error.is_a_limit() => Ok(None),
        value => value,
    }
}

/// psi(s-1,t) over zeta(s,t).
fn hurwitz_to_psi(s: u32) -> Integer {
    Integer::from(Integer::factorial(s - 1)) * if s.is_multiple_of(2) { 1 } else { -1 }
}

impl Evaluator {
    pub fn new<'a>(exprs: impl IntoIterator<Item = &'a Expr>, prec: u32) -> Self {
        let mut order = 0;
        let mut note = |node: &Expr| {
            if let Expr::Call(func @ (Func::Psi | Func::Zeta | Func::Beta), arguments) = node
                && let Expr::Int(n) = &arguments[0]
                && let Some(n) = n.to_u32().filter(|&n| n <= limits::ORDER)
            {
                order = order.max(n.saturating_sub(u32::from(*func != Func::Psi)));
            }
        };
        exprs.into_iter().for_each(|expr| expr.visit(&mut note));
        Self { prec, order, root: None, passes: HashMap::new() }
    }

    pub fn value(&mut self, expr: &Expr) -> Result<Complex> {
        let prec = self.prec;
        if let Some(vanishing) = expr.as_vanishing_quotient() {
            return self.value(&vanishing);
        }
        Ok(match expr {
            Expr::Int(n) => Ball::of(n, prec).into(),
            Expr::Const(constant) => special::constant(*constant, prec),
            Expr::Var(name) => match (name.as_str(), &self.root) {
                ("a", Some(root)) => root.clone(),
                ("I" | "i", _) => special::constant(Constant::I, prec),
                ("e" | "E", _) => Complex::integer(1, prec).exp(),
                ("G", _) => special::constant(Constant::Catalan, prec),
                _ => return Err(Error::invalid(format!("`{name}` has no value"))),
            },
            Expr::Neg(inner) => -self.value(inner)?,
            Expr::Add(terms) => {
                let mut sum = Complex::integer(0, prec);
                for term in terms {
                    sum += &self.value(term)?;
                }
                sum
            }
            Expr::Mul(factors) => {
                let mut product = self.value(&factors[factors.len() - 1])?;
                for factor in factors.iter().rev().skip(1) {
                    product = match factor {
                        Expr::Int(n) => product.map(|part| part.mul_integer(n)),
                        _ => &product * &self.value(factor)?,
                    };
                }
                product
            }
            Expr::Div(top, bottom) => match short_value(bottom)? {
                Some(divisor) if divisor == 0 => return Err(Error::division_by_zero()),
                Some(divisor) => self.value(top)?.map(|part| part.mul_rational(&divisor.clone().recip())),
                None => &self.value(top)? / &self.value(bottom)?,
            },
            Expr::Pow(base, exponent) => {
                let integer = exact_value(exponent, &[])?.filter(Rational::is_integer);
                let base = self.value(base)?;
                match integer.and_then(|n| n.numer().to_i32()) {
                    Some(n) if n < 0 => base.pow(n.unsigned_abs()).recip(),
                    Some(n) => base.pow(n as u32),
                    None if base.is_exact_zero() && self.value(exponent)?.re.is_positive() => base,
                    None => (&base.log() * &self.value(exponent)?).exp(),
                }
            }
            Expr::Call(func, arguments) => self.call(expr, *func, arguments)?,
            Expr::Integral(integral) => sums::integral(integral, prec)?.value,
            Expr::Sum { end: None, .. } => sums::infinite(expr, prec)?.into(),
            Expr::Sum { .. } => sums::finite(expr, prec, &mut |part| self.value(part))?,
        })
    }

    fn call(&mut self, whole: &Expr, func: Func, arguments: &[Expr]) -> Result<Complex> {
        let (first, last, prec) = (&arguments[0], &arguments[arguments.len() - 1], self.prec);
        if matches!(func, Func::Zeta | Func::Beta | Func::Polylog)
            && let Some(elementary) = whole.by_definition()
        {
            return self.value(&elementary);
        }
        Ok(match func {
            Func::Sqrt => self.value(first)?.sqrt(),
            Func::Log if exact_value(first, &[])?.is_some_and(|x| x == 0) => {
                return Err(Error::Undefined("log(0) is infinite".into()));
            }
            Func::Log => self.value(first)?.log(),
            Func::Exp => self.value(first)?.exp(),
            Func::Re => self.value(first)?.re.into(),
            Func::Im => self.value(first)?.imaginary().into(),
            Func::Psi => self.psi(order_of(func, first, 0)?, last)?,
            Func::Zeta if exact_value(first, &[])?.is_some_and(|s| s == 1) => {
                return Err(Error::Undefined("zeta has a pole at 1".into()));
            }
            Func::Zeta => {
                self.hurwitz(order_of(func, first, 2)?, arguments.get(1).unwrap_or(&Expr::number(1)))?
            }
            Func::ZetaDerivative(order) => {
                let s = exact_value(first, &[])?.filter(|s| s.is_integer() && *s.as_abs() <= limits::ORDER);
                match s
                    .ok_or_else(|| {
                        Error::unsupported(format!(
                            "{whole:#}, whose argument is no integer up to {},",
                            limits::ORDER
                        ))
                    })?
                    .numer()
                    .to_i32_wrapping()
                {
                    1 => return Err(Error::Undefined("zeta has a pole at 1".into())),
                    s => zeta_derivatives::at(order.into(), s, prec).into(),
                }
            }
            Func::Beta => self.beta(order_of(func, first, 1)?)?,
            Func::Polylog => self.polylog(order_of(func, first, 1)?, last)?,
            Func::M => multiple::m(order_of(func, first, 1)?, order_of(func, last, 2)?, prec)?.into(),
            Func::Mzv | Func::Mhz => multiple::sum(&MultipleSum::read(func, arguments)?, prec).into(),
            Func::RootSum => self.root_sum(first, last)?,
            Func::Mpl => self.multiple_polylog(arguments)?,
            Func::Trig(kind) => self.value(first)?.trig(kind),
            Func::Arc(kind) => self.value(first)?.arc(kind),
            Func::Gamma => match exact_value(first, &[])? {
                Some(x) if x.is_integer() && x <= 0 => {
                    return Err(Error::Undefined(format!("Gamma has a pole at {x}")));
                }
                _ => special::gamma(&self.value(first)?)?,
            },
            _ if func.is_harmonic()
                && exact_value(first, &[])?.is_some_and(|n| n.is_integer() && n > LONGEST_EXACT) =>
            {
                arguments.get(1).map(|order| order_of(func, order, 1)).transpose()?;
                self.value(&whole.by_definition().unwrap_or_else(|| whole.clone()))?
            }
            _ => match (short_value(whole)?, whole.by_definition()) {
                (Some(value), _) => Ball::of(&value, prec).into(),
                (None, Some(definition)) => self.value(&definition)?,
                _ => return Err(Error::invalid(format!("{whole:#} needs rational arguments"))),
            },
        })
    }

    fn psi(&mut self, q: u32, point: &Expr) -> Result<Complex> {
        let order = self.order.max(q);
        let too_far =
            || Error::Limit(format!("psi at {point:#} is too far left; the limit is -{}", limits::POLE));
        if let Some(t) = exact_value(point, &[])? {
            if t.is_integer() && t <= 0 {
                return Err(Error::Undefined(format!("psi has a pole at {t}")));
            }
            if q > 0 && (t == 1 || t == 0.5) && dirichlet::is_zeta_faster(q + 1, self.prec) {
                let half = if t == 1 { 1.into() } else { (Integer::from(2) << q) - 1 };
                return Ok(dirichlet::zeta(q + 1, self.prec)
                    .mul_integer(&(hurwitz_to_psi(q + 1) * half))
                    .into());
            }
            if t < -1 - limits::POLE as i64 {
                return Err(too_far());
            }
            check(
                "the length in bits of psi's argument",
                t.numer().significant_bits().max(t.denom().significant_bits()),
                1 << 14,
            )?;
            return Ok(polygamma::cached(&t, order, self.prec)[q as usize].clone().into());
        }
        if self.passes.get(point).is_none_or(|pass| pass.len() <= q as usize) {
            let t = self.value(point)?;
            if t.rad() <= Mag::ONE && *t.re.mid() < -2 * limits::POLE as i64 {
                return Err(too_far());
            }
            self.passes.insert(point.clone(), polygamma::at_complex(&t, order, self.prec));
        }
        Ok(self.passes[point][q as usize].clone())
    }

    fn hurwitz(&mut self, s: u32, point: &Expr) -> Result<Complex> {
        Ok(self.psi(s - 1, point)?.map(|part| part.div_integer(&hurwitz_to_psi(s))))
    }

    /// 4^-s (zeta(s,1/4) - zeta(s,3/4)); at s = 1 the poles cancel and -psi remains.
    fn beta(&mut self, s: u32) -> Result<Complex> {
        if dirichlet::is_faster(s, self.prec) {
            return Ok(dirichlet::beta(s, self.prec).into());
        }
        let difference =
            &self.hurwitz(s, &Expr::number((1, 4)))? - &self.hurwitz(s, &Expr::number((3, 4)))?;
        Ok(difference.map(|part| part.shift(-2 * i64::from(s))))
    }

    fn polylog(&mut self, n: u32, point: &Expr) -> Result<Complex> {
        match exact_value(point, &[])? {
            _ if n == 1 => Ok(-(&Complex::integer(1, self.prec) - &self.value(point)?).log()),
            Some(z) if *z.as_abs() == 1 => {
                let zeta = self.hurwitz(n, &Expr::number(1))?.re;
                Ok(if z == 1 { zeta } else { &zeta.clone().shift(1 - i64::from(n)) - &zeta }.into())
            }
            Some(z) if z != 0 && *z.as_abs() <= 0.95 && n <= self.prec / 32 => {
                Ok(dirichlet::polylog(n, &z, self.prec).into())
            }
            _ => Ok(polylog::polylog(n, &self.value(point)?, self.prec)),
        }
    }

    /// The poles of its integral are the inverses of x_1, x_1 x_2, ...
    fn multiple_polylog(&mut self, arguments: &[Expr]) -> Result<Complex> {
        let (exponents, points) = arguments.split_at(arguments.len() / 2);
        let mut poles = Vec::new();
        for (i, exponent) in exponents.iter().enumerate() {
            poles.extend(vec![
                Integrand::Letter(Letter::Zero);
                order_of(Func::Mpl, exponent, 1)? as usize - 1
            ]);
            check(
                "the weight of a multiple polylogarithm",
                poles.len() + 1,
                limits::MULTIPLE_WEIGHT as usize,
            )?;
            let product = Expr::product(points[..=i].to_vec());
            let (exact, value) = (Formula::of_constant(&product)?, self.value(&product)?);
            if exact.is_zero() {
                return Ok(Complex::integer(0, self.prec));
            }
            let is_one = exact == Formula::constant(1);
            if (is_one && poles.is_empty()) || (&value.norm() - &Ball::of(1, 64)).is_positive() {
                return Err(Error::Diverges(
                    "mpl needs each |x1 ... xi| <= 1, and s1 and x1 not both 1".into(),
                ));
            }
            poles.push(match exact.as_surd() {
                Some(x) => Integrand::Letter(Letter::at(x.recip())),
                None => Integrand::Pole(value.recip()),
            });
        }
        let value = iterated::integral(&iterated::chain(poles.into_iter().rev()), self.prec);
        Ok(if points.len() % 2 == 1 { -value } else { value })
    }

    fn root_sum(&mut self, polynomial: &Expr, body: &Expr) -> Result<Complex> {
        if self.root.is_some() {
            return Err(Error::invalid("a rootsum cannot stand inside another"));
        }
        let mut sum = Complex::integer(0, self.prec);
        for (factor, multiplicity) in read_polynomial(polynomial, "a")?.side(1) {
            let Some(roots) = roots::isolate(factor.coefficients(), self.prec) else {
                return Ok(Complex::unknown(self.prec));
            };
            for root in roots {
                let mut inner = Self { root: Some(root), passes: HashMap::new(), ..*self };
                sum += &inner.value(body)?.map(|part| part.mul_integer(&multiplicity.into()));
            }
        }
        Ok(sum)
    }
}
