//! An integrand as a list of steps in a few functions, and its value on a disc.

use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::base::memo::Memo;
use crate::numeric::{Complex, Disc};
use crate::syntax::{Expr, Func, Trig, exact_value};
use std::collections::HashMap;
use std::sync::Arc;

/// The value of a constant, at a working precision.
pub type ValueOf = fn(&Expr, u32) -> Result<Complex>;

/// The most steps of an integrand, once its finite sums are written out.
const MOST_STEPS: usize = 2000;
/// A higher power is taken by the logarithm.
const HIGHEST_POWER: u32 = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    Recip,
    Exp,
    Log,
    Sqrt,
    Cos,
    Sin,
    Atan,
    Abs,
    Polylog(u32),
    Psi(u32),
    Gamma,
}

/// Its operands are earlier steps, by their numbers.
pub enum Step {
    Variable,
    Constant,
    Sum(Vec<usize>),
    Product(Vec<usize>),
    Negation(usize),
    Power(usize, u32),
    /// The base, and a constant exponent that is no integer.
    RealPower(usize, usize),
    Call(Function, usize),
}

/// Where an integrand is not analytic.
pub struct Obstruction {
    pub step: usize,
    /// Whether the operand of that step is a real number on the cut of its function.
    pub is_on_a_cut: bool,
}

pub struct Integrand {
    variable: String,
    /// The last is the whole. A part that occurs twice has one step.
    pub steps: Vec<Step>,
    /// What each step stands for.
    pub texts: Vec<Expr>,
    numbers: HashMap<Expr, usize>,
    /// Whether all its constants are real. It then is real too, since no function is taken on its cut.
    pub is_real: bool,
    pub value: ValueOf,
    constants: Memo<u32, Vec<Option<Disc>>>,
}

fn call(func: Func, x: Expr) -> Expr {
    Expr::Call(func, vec![x])
}

/// A circular or hyperbolic function or its inverse, in sin, cos, atan, exp and log.
fn in_fewer_functions(func: Func, x: &Expr) -> Option<Expr> {
    let (one, two, x) = (|| Expr::number(1), || Expr::number(2), || x.clone());
    let (up, down) = (|| call(Func::Exp, x()), || call(Func::Exp, x().negated()));
    let (above, below) = (|| x().plus(1), || one().minus(x()));
    let atan = |y: Expr| call(Func::Arc(Trig::Tan), y);
    let trig = |kind| call(Func::Trig(kind), x());
    let tanh =
        |sign: i32| one().minus(Expr::number(2 * sign).over(call(Func::Exp, two().times(x())).plus(sign)));
    Some(match func {
        Func::Trig(Trig::Tan) => trig(Trig::Sin).over(trig(Trig::Cos)),
        Func::Trig(Trig::Cot) => trig(Trig::Cos).over(trig(Trig::Sin)),
        Func::Trig(Trig::Sinh) => up().minus(down()).over(two()),
        Func::Trig(Trig::Cosh) => Expr::Add(vec![up(), down()]).over(two()),
        Func::Trig(Trig::Tanh) => tanh(1),
        Func::Trig(Trig::Coth) => tanh(-1),
        Func::Arc(Trig::Sin) => two().times(atan(x().over(call(Func::Sqrt, above().times(below())).plus(1)))),
        Func::Arc(Trig::Cos) => two().times(atan(call(Func::Sqrt, below().over(above())))),
        Func::Arc(Trig::Cot) => atan(one().over(x())),
        Func::Arc(Trig::Sinh) => {
            call(Func::Log, Expr::Add(vec![x(), call(Func::Sqrt, x().power(2).plus(1))]))
        }
        Func::Arc(Trig::Cosh) => {
            call(Func::Log, Expr::Add(vec![x(), call(Func::Sqrt, above().times(x().plus(-1)))]))
        }
        Func::Arc(Trig::Tanh) => call(Func::Log, above().over(below())).over(two()),
        Func::Arc(Trig::Coth) => call(Func::Log, above().over(x().plus(-1))).over(two()),
        _ => return None,
    })
}

fn order(expr: &Expr) -> Option<u32> {
    let order = exact_value(expr, &[]).ok()?.filter(|n| n.is_integer())?;
    order.numer().to_u32().filter(|n| *n <= limits::ORDER)
}

impl Integrand {
    pub fn new(body: &Expr, variable: &str, value: ValueOf) -> Result<Self> {
        let mut integrand = Self {
            variable: variable.into(),
            steps: Vec::new(),
            texts: Vec::new(),
            numbers: HashMap::new(),
            is_real: true,
            value,
            constants: Memo::new(64),
        };
        let whole = integrand.add(body)?;
        integrand.steps.push(Step::Sum(vec![whole]));
        integrand.texts.push(body.clone());
        if !integrand.is_real
            && integrand.steps.iter().any(|step| matches!(step, Step::Call(Function::Abs, _)))
        {
            return Err(Error::unsupported("an absolute value in an integrand that is not real"));
        }
        Ok(integrand)
    }

    /// The number of the step that gives `expr`.
    fn add(&mut self, expr: &Expr) -> Result<usize> {
        if !self.numbers.contains_key(expr) {
            let step = self.step(expr)?;
            self.numbers.insert(expr.clone(), self.steps.len());
            self.steps.push(step);
            self.texts.push(expr.clone());
            check("the number of operations in an integrand", self.steps.len(), MOST_STEPS)?;
        }
        Ok(self.numbers[expr])
    }

    fn add_each(&mut self, list: &[Expr]) -> Result<Vec<usize>> {
        list.iter().map(|expr| self.add(expr)).collect()
    }

    fn the_same_as(&mut self, other: &Expr) -> Result<Step> {
        Ok(Step::Sum(vec![self.add(other)?]))
    }

    fn step(&mut self, expr: &Expr) -> Result<Step> {
        if !expr.uses(&self.variable) {
            let value = (self.value)(expr, 128)?;
            if !value.is_finite() {
                return Err(Error::invalid(format!("{expr:#} is undefined or too large")));
            }
            self.is_real &= value.imaginary().is_exact_zero();
            return Ok(Step::Constant);
        }
        Ok(match expr {
            Expr::Var(_) => Step::Variable,
            Expr::Neg(size) => Step::Negation(self.add(size)?),
            Expr::Add(terms) => Step::Sum(self.add_each(terms)?),
            Expr::Mul(factors) => Step::Product(self.add_each(factors)?),
            Expr::Div(top, bottom) if **top == Expr::number(1) => self.reciprocal(bottom)?,
            Expr::Div(top, bottom) => {
                Step::Product(vec![self.add(top)?, self.add(&Expr::number(1).over((**bottom).clone()))?])
            }
            Expr::Pow(base, exponent) => self.power(base, exponent)?,
            Expr::Call(func, arguments) => self.call(expr, *func, arguments)?,
            Expr::Sum { index, start, end: Some(end), body } => {
                let range = Expr::range(start, end)?;
                check("the number of terms in an integrand", range.end() - range.start(), MOST_STEPS as i64)?;
                self.the_same_as(&Expr::sum(range.map(|k| body.with_values(&[(index, k)])).collect()))?
            }
            Expr::Integral(_) => return Err(Error::unsupported("a multiple integral")),
            _ => return Err(Error::unsupported("an integral of an infinite sum")),
        })
    }

    /// Each factor is inverted alone, since a wide disc may come to hold 0 in a product.
    fn reciprocal(&mut self, divisor: &Expr) -> Result<Step> {
        let inverse = |factor: &Expr| Expr::number(1).over(factor.clone());
        match divisor {
            Expr::Mul(factors) => self.the_same_as(&Expr::Mul(factors.iter().map(inverse).collect())),
            Expr::Pow(base, exponent) => self.power(base, &(**exponent).clone().negated()),
            _ => Ok(Step::Call(Function::Recip, self.add(divisor)?)),
        }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Step> {
        if let Expr::Call(Func::Exp, x) = base
            && x[0] == Expr::number(1)
        {
            return Ok(Step::Call(Function::Exp, self.add(exponent)?));
        }
        if exponent.uses(&self.variable) {
            return Ok(Step::Call(
                Function::Exp,
                self.add(&exponent.clone().times(call(Func::Log, base.clone())))?,
            ));
        }
        let small =
            exact_value(exponent, &[])?.filter(|n| *n.denom() <= 2 && *n.numer().as_abs() <= HIGHEST_POWER);
        let Some(n) = small else { return Ok(Step::RealPower(self.add(base)?, self.add(exponent)?)) };
        let root = if n.is_integer() { base.clone() } else { call(Func::Sqrt, base.clone()) };
        let factor = if n < 0 { Expr::number(1).over(root) } else { root };
        Ok(Step::Power(self.add(&factor)?, n.numer().as_abs().to_u32_wrapping()))
    }

    fn call(&mut self, whole: &Expr, func: Func, arguments: &[Expr]) -> Result<Step> {
        let (n, x) = (order(&arguments[0]), &arguments[arguments.len() - 1]);
        let function = match (func, n) {
            (Func::Exp, _) => Function::Exp,
            (Func::Log, _) => Function::Log,
            (Func::Sqrt, _) => Function::Sqrt,
            (Func::Abs, _) => Function::Abs,
            (Func::Gamma, _) => Function::Gamma,
            (Func::Trig(Trig::Cos), _) => Function::Cos,
            (Func::Trig(Trig::Sin), _) => Function::Sin,
            (Func::Arc(Trig::Tan), _) => Function::Atan,
            (Func::Psi, Some(q)) => Function::Psi(q),
            (Func::Polylog, Some(n @ 2..)) => Function::Polylog(n),
            (Func::Polylog, Some(1)) => {
                return self.the_same_as(&call(Func::Log, Expr::number(1).minus(x.clone())).negated());
            }
            (Func::Zeta, Some(s @ 2..)) => {
                let sign = if s % 2 == 0 { 1 } else { -1 };
                let psi = Expr::Call(Func::Psi, vec![Expr::number(s - 1), x.clone()]);
                let factorial = call(Func::Factorial, Expr::number(s - 1));
                return self.the_same_as(&Expr::term(&sign.into(), vec![psi], vec![factorial]));
            }
            _ => {
                let other = in_fewer_functions(func, x).or_else(|| whole.by_definition());
                let unsupported =
                    || Error::unsupported(format!("an integral of the function {}", func.name()));
                return self.the_same_as(&other.ok_or_else(unsupported)?);
            }
        };
        Ok(Step::Call(function, self.add(x)?))
    }

    fn constants(&self, prec: u32) -> Arc<Vec<Option<Disc>>> {
        let constant = |(step, text): (&Step, &Expr)| {
            let value = || (self.value)(text, prec).unwrap_or_else(|_| Complex::unknown(prec));
            matches!(step, Step::Constant).then(|| value().map(|part| part.with_prec(prec)).into())
        };
        self.constants.get_racing(prec, || self.steps.iter().zip(&self.texts).map(constant).collect())
    }

    /// Its values on a disc, if it is seen to be analytic there.
    pub fn on(&self, x: &Disc) -> std::result::Result<Disc, Obstruction> {
        let constants = self.constants(x.prec());
        let mut known: Vec<Disc> = Vec::with_capacity(self.steps.len());
        for (number, step) in self.steps.iter().enumerate() {
            let fold = |operands: &[usize], operation: fn(&Disc, &Disc) -> Disc| {
                operands[1..]
                    .iter()
                    .fold(known[operands[0]].clone(), |all, next| operation(&all, &known[*next]))
            };
            let value = match step {
                Step::Variable => Some(x.clone()),
                Step::Constant => constants[number].clone(),
                Step::Sum(terms) => Some(fold(terms, Disc::plus)),
                Step::Product(factors) => Some(fold(factors, Disc::times)),
                Step::Negation(size) => Some(known[*size].negated()),
                Step::Power(base, n) => Some(known[*base].pow(*n)),
                Step::RealPower(base, exponent) => {
                    known[*base].log().map(|log| log.times(&known[*exponent]).exp())
                }
                Step::Call(function, operand) => function.on(&known[*operand]),
            };
            known.push(
                value.ok_or_else(|| Obstruction { step: number, is_on_a_cut: is_on_a_cut(step, &known) })?,
            );
        }
        Ok(known.swap_remove(self.steps.len() - 1))
    }
}

fn is_on_a_cut(step: &Step, known: &[Disc]) -> bool {
    match step {
        Step::Call(Function::Log | Function::Sqrt, x) | Step::RealPower(x, _) => {
            (-known[*x].real_part()).is_positive()
        }
        Step::Call(Function::Polylog(_), x) => {
            known[*x].plus(&Disc::integer(-1, 64)).real_part().is_positive()
        }
        _ => false,
    }
}

impl Function {
    pub fn on(self, x: &Disc) -> Option<Disc> {
        match self {
            Self::Recip => x.recip(),
            Self::Exp => Some(x.exp()),
            Self::Log => x.log(),
            Self::Sqrt => x.sqrt(),
            Self::Cos => x.cos_sin().into_iter().next(),
            Self::Sin => x.cos_sin().into_iter().last(),
            Self::Atan => x.atan(),
            Self::Abs => x.abs(),
            Self::Polylog(n) => x.polylog(n),
            Self::Psi(q) => x.psi(q),
            Self::Gamma => x.gamma(),
        }
    }
}
