//! Functions of a k + b, as harmonic numbers, rising factorials, inner sums and logarithms.

use super::{Reader, checked, constant, multiply, of_formula, total};
use crate::algebra::{Poly, RationalFn, irreducible_factors};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::formula::{Formula, unit_part};
use crate::series::{Factor, Harmonic, Hypergeometric, Product, Summand, Term};
use crate::syntax::{Constant, Expr, Func, Trig};
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

/// Whether a line is a negative integer for all large k.
fn ends_negative(line: &Poly) -> bool {
    line.coefficient(0).is_integer() && *line.leading() < 0
}

fn check_line(line: &Poly, name: &str) -> Result<()> {
    check(&format!("a in {name}(a*k+b)"), &*line.coefficient(1).as_abs(), &limits::HARMONIC_ARGUMENT.into())?;
    check(&format!("|b| in {name}(a*k+b)"), &*line.coefficient(0).as_abs(), &limits::HARMONIC_SHIFT.into())
}

fn hurwitz_order(s: Integer) -> Result<u32> {
    check("the order of psi or zeta in a summand", &s, &limits::HARMONIC_ARGUMENT.into())?;
    Ok(s.to_u32_wrapping())
}

impl Reader<'_> {
    pub(super) fn call(&mut self, whole: &Expr, func: Func, arguments: &[Expr]) -> Result<Summand> {
        let (x, last) = (&arguments[0], &arguments[arguments.len() - 1]);
        self.has_extra_factors |= func != Func::Harmonic;
        match func {
            Func::Harmonic | Func::Hbar | Func::Odd => {
                let order = arguments.get(1).map_or(Ok(1.into()), |order| self.order(order, 1, whole))?;
                check("r in H(k,r)", &order, &limits::HARMONIC_ARGUMENT.into())?;
                let line = self.rising_line(x, whole)?;
                self.harmonic(func, &line, order.to_u32_wrapping())
            }
            Func::Zeta if arguments.len() == 2 => {
                let s = hurwitz_order(self.order(x, 2, whole)?)?;
                let line = self.rising_line(last, whole)?;
                self.hurwitz(s, &line)
            }
            Func::Zeta => {
                let line = self.rising_line(x, whole)?;
                check_line(&line, "zeta")?;
                if !line.coefficient(0).is_integer() {
                    return Err(Error::unsupported(format!("{whole:#}, whose argument is no integer,")));
                }
                self.require(&line, 2);
                total([Ok(constant(1)), Ok(Term::of_factor(Factor::ZetaTail(line), 1).into())])
            }
            Func::Eta => {
                // eta(1) is the limit of the definition, so it is left among the first terms.
                let line = self.rising_line(x, whole)?;
                self.require(&line, 2);
                self.defined(whole)
            }
            Func::Psi if arguments.len() == 2 => {
                // psi^(s-1)(x) = (-1)^s (s-1)! zeta(s, x).
                let s = hurwitz_order(self.order(x, 0, whole)? + 1)?;
                let line = self.rising_line(last, whole)?;
                let factor = Integer::factorial(s - 1).complete() * if s % 2 == 0 { 1 } else { -1 };
                multiply(&self.hurwitz(s, &line)?, &constant(factor))
            }
            Func::Gamma => self.line(x, whole).and_then(|line| self.gamma(&line)),
            Func::Binomial => {
                let (top, bottom) = (self.line(x, whole)?, self.line(last, whole)?);
                self.binomial(&top, &bottom)
            }
            Func::Factorial | Func::Pochhammer => {
                let (base, count) = (self.line(x, whole)?, self.line(last, whole)?);
                let reaches_zero = ends_negative(&base) || base.is_zero();
                if func == Func::Pochhammer && reaches_zero && count.coefficient(0).is_integer() {
                    return self.terminating_product(&base, &count);
                }
                self.defined(whole)
            }
            Func::Factorial2 => self.rising_line(x, whole).and_then(|line| self.double_factorial(&line)),
            Func::Floor => {
                let line = self.line(x, whole)?;
                Ok(RationalFn::from(&Poly::linear(line.coefficient(1), line.coefficient(0).clone().floor()))
                    .into())
            }
            Func::Trig(kind @ (Trig::Cos | Trig::Sin)) => self.circular(kind, x, whole),
            Func::Max | Func::Min if arguments.len() == 2 => {
                // max(a,b) and min(a,b) are (a + b)/2, plus or minus |a - b|/2.
                let apart = Expr::Call(Func::Abs, vec![x.clone().minus(last.clone())]);
                let apart = if func == Func::Max { apart } else { apart.negated() };
                self.read(&Expr::Add(vec![x.clone(), last.clone(), apart]).over(Expr::number(2)))
            }
            Func::Abs => {
                let line = self.line(x, whole)?;
                let size = if *line.leading() < 0 { line.scaled(Rational::NEG_ONE) } else { line };
                if size.degree() > 0 {
                    self.require(&size, 0);
                }
                Ok(RationalFn::from(&size).into())
            }
            Func::Log => self.log(x, whole),
            Func::Sqrt => Err(Error::unsupported(format!("the fractional power {whole:#}"))),
            _ => Err(Error::unsupported(format!("{whole:#} in a summand"))),
        }
    }

    fn defined(&mut self, call: &Expr) -> Result<Summand> {
        self.read(&call.by_definition().ok_or_else(|| Error::Internal(format!("{call} has no definition")))?)
    }

    fn written(&self, line: &Poly) -> Expr {
        Expr::polynomial(line, self.index)
    }

    fn rising_line(&mut self, argument: &Expr, whole: &Expr) -> Result<Poly> {
        let why = || Error::unsupported(format!("{whole:#}, whose argument does not rise with the index,"));
        Some(self.line(argument, whole)?).filter(|line| *line.coefficient(1) > 0).ok_or_else(why)
    }

    fn harmonic(&mut self, func: Func, line: &Poly, order: u32) -> Result<Summand> {
        check_line(line, &func.name())?;
        let [shift, step] = [0, 1].map(|i| line.coefficient(i).numer().to_i64_wrapping());
        let is_whole = line.coefficient(0).is_integer();
        match func {
            Func::Harmonic if is_whole => {
                let harmonic = Harmonic { order, step: step as u32, shift };
                Ok(Summand::single(Product::of(harmonic, 1), Rational::from(1).into()))
            }
            Func::Hbar if !is_whole => Err(Error::invalid("Hbar(n) needs an integer n")),
            Func::Hbar if step % 2 == 1 => {
                self.require(line, 0);
                let body = Expr::number(-1).raised(Expr::var("j").plus(1)).over(Expr::var("j").power(order));
                self.partial_sum(&body, "j", Some(1), line)
            }
            _ => self.defined(&Expr::Call(func, vec![self.written(line), Expr::number(order)])),
        }
    }

    /// zeta(s, x), or -psi(x) if s is 1. For an integer x it is zeta(s) - H(x-1, s), with gamma for zeta(1).
    fn hurwitz(&mut self, s: u32, x: &Poly) -> Result<Summand> {
        check_line(x, "psi")?;
        let (before, slope) = (x - &Poly::constant(1), x.coefficient(1));
        let (at_infinity, head) = if x.coefficient(0).is_integer() {
            let constant =
                if s == 1 { Formula::expand(&Expr::Const(Constant::Gamma)) } else { Formula::zeta(s) };
            (constant, self.harmonic(Func::Harmonic, &before, s)?)
        } else {
            // A tail of simple poles tends to log k + gamma, and psi to log(a k).
            let gamma = Formula::expand(&Expr::Const(Constant::Gamma));
            let constant = if s == 1 { &gamma - &Formula::log(slope) } else { Formula::default() };
            let body = Expr::number(1).over(Expr::var("j").plus(before.coefficient(0)).power(s));
            (constant, self.partial_sum(&body, "j", None, &Poly::linear(slope, 0))?)
        };
        total([of_formula(&at_infinity), multiply(&head, &constant(-1))])
    }

    /// Gamma(a k + b).
    fn gamma(&mut self, x: &Poly) -> Result<Summand> {
        check_line(x, "Gamma")?;
        let (a, b) = (x.coefficient(1).numer().to_i32_wrapping(), x.coefficient(0));
        if a == 0 {
            return of_formula(&Formula::gamma(b)?);
        }
        if a < 0 && b.is_integer() {
            let gamma = Expr::Call(Func::Gamma, vec![self.written(x)]);
            return Err(Error::unsupported(format!(
                "{gamma:#}, which is infinite for all large {},",
                self.index
            )));
        }
        if a < 0 {
            // By reflection, Gamma(x) Gamma(1-x) = (-1)^(a k) Gamma(b) Gamma(1-b).
            let reflection = of_formula(&(&Formula::gamma(b)? * &Formula::gamma(&(1 - b.clone()))?))?;
            let mirrored = Expr::Call(Func::Gamma, vec![self.written(&(&Poly::constant(1) - x))]);
            let sign = self.geometric((-1).into(), &Poly::linear(a, 0))?;
            return multiply(&multiply(&reflection, &sign)?, &self.reciprocal(&mirrored)?);
        }
        if b.is_integer() {
            self.require(x, 1);
        }
        self.rising_gamma(a, b)
    }

    /// Gamma(a k + b) for a > 0. Let c be the number in (0,1] that differs from b by an integer.
    ///
    /// Gamma(x+1) = x Gamma(x) leads from b to c. By the multiplication formula, Gamma(a k + c) is
    /// Gamma(c) a^(a k) times the product of ((c + i)/a)_k over i < a.
    fn rising_gamma(&mut self, a: i32, b: &Rational) -> Result<Summand> {
        let c = unit_part(b);
        let steps = Rational::from(b - &c).numer().to_i32_wrapping();
        let mut passed = RationalFn::from(Rational::from(1));
        for i in steps.min(0)..steps.max(0) {
            passed = passed.mul(&RationalFn::linear_power(a, c.clone() + i, steps.signum()));
        }
        let rising = (0..a).map(|i| ((c.clone() + i) / a, 1)).collect();
        let hypergeometric = Hypergeometric { ratio: Rational::from(a).pow(a), rising };
        let term = Term::new(Product::default(), checked(passed)?, hypergeometric.into());
        // Rising factorials are kept only from 0 on, even where they cancel.
        self.first = self.first.max(0);
        multiply(&term.into(), &of_formula(&Formula::gamma(&c)?)?)
    }

    /// (-m)_n is (-1)^n m!/(m-n)!, which is 0 for n > m.
    fn terminating_product(&mut self, base: &Poly, count: &Poly) -> Result<Summand> {
        let m = base.scaled(Rational::NEG_ONE);
        let factorial = |line: &Poly| Expr::Call(Func::Factorial, vec![self.written(line)]);
        let quotient = factorial(&m).over(factorial(&(&m - count)));
        multiply(&self.geometric((-1).into(), count)?, &self.read(&quotient)?)
    }

    /// Whether a divisor has a factor such as (5-k)!, which is infinite from some k on. The quotient is 0 from there.
    pub(super) fn ends_infinite(&mut self, divisor: &Expr) -> Result<bool> {
        match divisor {
            Expr::Call(func @ (Func::Factorial | Func::Gamma), arguments) => {
                let line = self.line(&arguments[0], divisor)?;
                let ends_infinite = line.degree() > 0 && ends_negative(&line);
                if ends_infinite {
                    self.has_extra_factors = true;
                    self.require(&line.scaled(Rational::NEG_ONE), i32::from(*func == Func::Factorial));
                }
                Ok(ends_infinite)
            }
            Expr::Pow(base, exponent) if matches!(&**exponent, Expr::Int(n) if *n > 0) => {
                self.ends_infinite(base)
            }
            Expr::Mul(factors) => {
                factors.iter().try_fold(false, |found, factor| Ok(found || self.ends_infinite(factor)?))
            }
            _ => Ok(false),
        }
    }

    /// binomial(n, m) by its Gamma values, where none of n, m and n - m ends as a negative integer.
    /// If m or n - m does, it is 0. If n does, it is (-1)^m binomial(m-n-1, m).
    fn binomial(&mut self, n: &Poly, m: &Poly) -> Result<Summand> {
        let (rest, negated) = (n - m, |line: &Poly| line.scaled(Rational::NEG_ONE));
        let falling = [n, m, &rest].into_iter().find(|line| ends_negative(line));
        if let Some(line) = falling.filter(|line| line.degree() > 0) {
            self.require(&negated(line), 1);
        }
        let call = |n: &Poly, m: &Poly| Expr::Call(Func::Binomial, vec![self.written(n), self.written(m)]);
        match falling {
            None => self.defined(&call(n, m)),
            Some(line) if line != n => {
                if n.degree() > 0 && n.coefficient(0).is_integer() {
                    self.require(n, 0);
                }
                Ok(Summand::default())
            }
            Some(_) if m.coefficient(0).is_integer() && !ends_negative(m) => {
                let flipped = call(&(&negated(&rest) - &Poly::constant(1)), m);
                multiply(&self.geometric((-1).into(), m)?, &self.defined(&flipped)?)
            }
            Some(_) => Err(Error::unsupported(format!("{:#}, with its negative arguments,", call(n, m)))),
        }
    }

    /// (2m)!! is 2^m m!, and (2m-1)!! is (2m)! / (2m)!!.
    fn double_factorial(&mut self, x: &Poly) -> Result<Summand> {
        if !x.coefficient(0).is_integer() {
            return Err(Error::invalid("n!! needs an integer n"));
        }
        let is_odd = x.coefficient(0).numer().is_odd();
        let m = (x + &Poly::constant(u32::from(is_odd))).scaled(&(1, 2).into());
        self.need_integer(m.coefficient(1))?;
        let factorial = |line: &Poly| Expr::Call(Func::Factorial, vec![self.written(line)]);
        let even = Expr::number(2).raised(self.written(&m)).times(factorial(&m));
        self.read(&if is_odd { factorial(&(&m + &m)).over(even) } else { even })
    }

    /// The logarithm of a rational function with rational zeros and poles, as a sum of logarithms of lines.
    fn log(&mut self, argument: &Expr, whole: &Expr) -> Result<Summand> {
        let index = self.index;
        let refusal = || Error::unsupported(format!("{whole:#}, which is no sum of terms log(a*{index}+b),"));
        let rational = self.read(argument)?.as_rational().filter(|r| *r.scale() > 0).ok_or_else(refusal)?;
        let mut parts = vec![of_formula(&Formula::log(rational.scale()))];
        for (factor, power) in rational.factors() {
            for line in irreducible_factors(factor) {
                if line.degree() > 1 {
                    return Err(refusal());
                }
                self.require(&line, 1);
                parts.push(Ok(Term::of_factor(Factor::Log(line), *power).into()));
            }
        }
        total(parts)
    }
}
