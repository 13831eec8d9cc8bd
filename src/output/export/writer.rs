//! An expression in the language of an algebra system, with a list of what must be defined for it.

use super::System;
use crate::base::error::{Error, Result};
use crate::series::read_polynomial;
use crate::syntax::{Constant, Definite, Expr, Func, Trig, exact_value};
use rug::{Complete, Integer};
use std::collections::BTreeSet;

/// SymPy would take minutes over a later harmonic number as a fraction.
const LONGEST_EXACT: u32 = 10_000;

pub struct Writer {
    pub system: System,
    /// The sections of the system's definitions that are used.
    pub needs: BTreeSet<&'static str>,
    /// The names that SymPy must be told are symbols.
    pub symbols: BTreeSet<String>,
    /// The letters in scope.
    letters: Vec<String>,
    /// Whether `a` is the `#` of Mathematica's RootSum.
    has_slot: bool,
    /// Whether a limit of a sum has a letter, so that no sum can be added out at once.
    has_open_limits: bool,
}

/// Whether Python would take it for one of its own integers.
fn is_bare(expr: &Expr) -> bool {
    expr.find(&|node| {
        matches!(
            node,
            Expr::Const(_)
                | Expr::Var(_)
                | Expr::Call(..)
                | Expr::Sum { .. }
                | Expr::Integral(_)
                | Expr::Div(..)
        )
    })
    .is_none()
}

/// The expression with the arguments of its functions worked out, where they are numbers.
fn with_plain_arguments(expr: &Expr) -> Expr {
    let plain = |x: &Expr| exact_value(x, &[]).ok().flatten().map_or_else(|| x.clone(), Expr::number);
    match expr {
        Expr::Call(..) => expr.map(plain),
        Expr::Pow(..) => plain(expr),
        _ => expr.map(with_plain_arguments),
    }
}

impl Writer {
    pub fn new(system: System) -> Self {
        Self {
            system,
            needs: BTreeSet::new(),
            symbols: BTreeSet::new(),
            letters: Vec::new(),
            has_slot: false,
            has_open_limits: false,
        }
    }

    /// A formula in `letters`. For PARI/GP, which has no symbolic psi, it is a function of them.
    pub fn formula(&mut self, expr: &Expr, letters: &[String]) -> Result<String> {
        self.letters = letters.to_vec();
        let is_open = |limit: &Expr| letters.iter().any(|letter| limit.uses(letter));
        let has_one = |node: &Expr| matches!(node, Expr::Sum { start, end, .. } if is_open(start) || end.as_deref().is_some_and(is_open));
        self.has_open_limits = expr.find(&has_one).is_some();
        let names: Vec<String> = letters.iter().map(|name| self.system.letter(name)).collect();
        let text = self.write(expr, 0)?;
        self.symbols.extend(names.iter().cloned());
        Ok(match self.system {
            System::Pari if !names.is_empty() => format!("({}) -> {text}", names.join(",")),
            System::Sympy if is_bare(expr) => format!("Integer({text})"),
            _ => text,
        })
    }

    fn integer(&mut self, n: &Integer) -> String {
        let digits = n.to_string();
        if !self.system.is_too_long(&digits) {
            return digits;
        }
        self.needs.insert("long");
        format!("long_integer(\"{digits}\")")
    }

    /// A value such as `3.9332e-1`, with all its digits.
    pub fn decimal(&mut self, value: &str) -> String {
        if self.system.is_too_long(value) {
            self.needs.insert("long");
        }
        self.system.decimal(value)
    }

    fn each(&mut self, list: &[Expr]) -> Result<Vec<String>> {
        list.iter().map(|item| self.write(item, 0)).collect()
    }

    /// `expr`, in parentheses if it binds less tightly than `least`.
    fn write(&mut self, expr: &Expr, least: u8) -> Result<String> {
        if let Some(other) = self.in_other_words(expr)? {
            return self.write(&other, least);
        }
        let is_python = self.system == System::Sympy;
        let text = match expr {
            Expr::Int(n) => self.integer(n),
            Expr::Const(constant) => self.system.constant(*constant).into(),
            Expr::Var(name) if self.has_slot && name == "a" => "#".into(),
            Expr::Var(name) => self.system.letter(name),
            Expr::Neg(inner) => format!("-{}", self.write(inner, 2)?),
            Expr::Add(terms) => {
                let mut text = self.write(&terms[0], 1)?;
                for term in &terms[1..] {
                    let (sign, size) =
                        if let Expr::Neg(size) = term { (" - ", &**size) } else { (" + ", term) };
                    text.extend([sign, &self.write(size, 2)?]);
                }
                text
            }
            Expr::Mul(factors) => {
                factors.iter().map(|factor| self.write(factor, 4)).collect::<Result<Vec<_>>>()?.join("*")
            }
            Expr::Div(top, bottom) if is_python && is_bare(top) && is_bare(bottom) => {
                return Ok(format!("Rational({}, {})", self.write(top, 0)?, self.write(bottom, 0)?));
            }
            Expr::Div(top, bottom) => format!("{}/{}", self.write(top, 3)?, self.write(bottom, 4)?),
            Expr::Pow(base, power) if is_python && is_bare(base) && !matches!(**power, Expr::Int(_)) => {
                format!("S({})**{}", self.write(base, 0)?, self.write(power, 5)?)
            }
            Expr::Pow(base, power) => format!(
                "{}{}{}",
                self.write(base, 5)?,
                if is_python { "**" } else { "^" },
                self.write(power, 5)?
            ),
            Expr::Call(Func::RootSum, arguments) => self.root_sum(&arguments[0], &arguments[1])?,
            Expr::Call(func, arguments) => self.call(*func, arguments)?,
            Expr::Sum { index, start, end, body } => self.sum(index, start, end.as_deref(), body)?,
            Expr::Integral(integral) => self.integral(integral)?,
        };
        Ok(if expr.binding() < least { format!("({text})") } else { text })
    }

    /// The same node in functions that the system has, with our branches.
    fn in_other_words(&self, expr: &Expr) -> Result<Option<Expr>> {
        let (func, arguments) = match expr {
            Expr::Call(func, arguments) => (*func, arguments),
            Expr::Var(name) if !self.letters.contains(name) => {
                return Ok(Some(match name.as_str() {
                    "I" | "i" => Expr::Const(Constant::I),
                    "G" => Expr::Const(Constant::Catalan),
                    "e" | "E" => Expr::Call(Func::Exp, vec![Expr::number(1)]),
                    _ => return Err(Error::invalid(format!("`{name}` has no value"))),
                }));
            }
            _ => return Ok(None),
        };
        let count =
            exact_value(&arguments[0], &[])?.filter(|n| n.is_integer()).and_then(|n| n.numer().to_u32());
        let defined = || expr.by_definition().map(|definition| with_plain_arguments(&definition));
        Ok(match (func, self.system) {
            (Func::Zeta, _) if arguments.len() == 2 && !arguments[0].free_names().is_empty() => None,
            (Func::Zeta, _) if arguments.len() == 2 => {
                let s = count
                    .filter(|s| *s >= 2)
                    .ok_or_else(|| Error::unsupported(format!("{expr:#} in {}", self.system.name())))?;
                let factor = (if s % 2 == 0 { 1 } else { -1 }, Integer::factorial(s - 1).complete());
                Some(Expr::term(
                    &factor.into(),
                    vec![Expr::Call(Func::Psi, vec![Expr::number(s - 1), arguments[1].clone()])],
                    Vec::new(),
                ))
            }
            (Func::Arc(kind @ (Trig::Cot | Trig::Coth)), _) => {
                let inverse = Func::Arc(if kind == Trig::Cot { Trig::Tan } else { Trig::Tanh });
                Some(Expr::Call(inverse, vec![Expr::number(1).over(arguments[0].clone())]))
            }
            (Func::Harmonic, System::Pari) if count.is_none_or(|n| n > LONGEST_EXACT) => defined(),
            (Func::Beta | Func::Mzv | Func::RootSum | Func::ZetaDerivative(_), _) => None,
            _ if !self.system.function(func).is_empty() => None,
            (Func::Hbar | Func::Odd | Func::Eta | Func::Product, _) => defined(),
            _ => {
                let unsupported = || Error::unsupported(format!("{expr:#} in {}", self.system.name()));
                Some(exact_value(expr, &[])?.map(Expr::number).or_else(defined).ok_or_else(unsupported)?)
            }
        })
    }

    fn call(&mut self, func: Func, arguments: &[Expr]) -> Result<String> {
        let (system, all) = (self.system, self.each(arguments)?);
        let is_pari = system == System::Pari;
        let call = |name: &str, arguments: &[String]| Ok(system.call(name, arguments));
        match func {
            Func::Psi if is_pari && arguments[0] == Expr::number(0) => return call("psi", &all[1..]),
            Func::Zeta if all.len() == 2 => {
                return match system {
                    System::Mathematica => call("HurwitzZeta", &all),
                    System::Maple => call("Zeta", &[vec!["0".into()], all].concat()),
                    System::Pari => call("zetahurwitz", &all),
                    System::Sympy => call("zeta", &all),
                };
            }
            Func::ZetaDerivative(order) => {
                let s = &all[0];
                return Ok(match system {
                    System::Mathematica => format!("Derivative[{order}][Zeta][{s}]"),
                    System::Maple => format!("Zeta({order}, {s})"),
                    System::Pari => format!("lfun(1, {s}, {order})"),
                    System::Sympy => {
                        self.needs.insert("zetaderivative");
                        format!("zeta_derivative({order}, {s})")
                    }
                });
            }
            Func::Beta if is_pari => return call("lfun", &["-4".into(), all[0].clone()]),
            Func::Mzv if is_pari && all.iter().all(|s| !s.starts_with('-')) => {
                return call("zetamult", &[system.list(&all)]);
            }
            Func::Mzv if is_pari => {
                let sizes: Vec<String> = all.iter().map(|s| s.trim_start_matches('-').into()).collect();
                let signs: Vec<String> =
                    all.iter().map(|s| if s.starts_with('-') { "-1" } else { "1" }.into()).collect();
                return call("polylogmult", &[system.list(&sizes), system.list(&signs)]);
            }
            Func::Harmonic
                if system == System::Sympy && matches!(&arguments[0], Expr::Int(n) if *n > LONGEST_EXACT) =>
            {
                return call("harmonic", &[all, vec!["evaluate=False".into()]].concat());
            }
            _ => {}
        }
        self.needs.extend::<&[&str]>(match func {
            Func::Psi if is_pari => &["polygamma"],
            Func::Beta => &["beta"],
            Func::M if is_pari => &["M"],
            Func::M => &["iterated", "mhz", "mzv", "M"],
            Func::Mzv => &["iterated", "mhz", "mzv"],
            Func::Mhz => &["iterated", "mhz"],
            Func::Mpl => &["iterated", "mpl"],
            _ => &[],
        });
        if matches!(func, Func::Mhz | Func::Mpl) && system != System::Sympy {
            return call(
                &system.function(func),
                &all.chunks(all.len() / 2).map(|half| system.list(half)).collect::<Vec<_>>(),
            );
        }
        call(&system.function(func), &all)
    }

    fn with_letter(&mut self, letter: &str, body: &Expr) -> Result<String> {
        self.letters.push(letter.into());
        let text = self.write(body, 0);
        self.letters.pop();
        text
    }

    fn sum(&mut self, index: &str, start: &Expr, end: Option<&Expr>, body: &Expr) -> Result<String> {
        let (j, f, a) = (self.system.letter(index), self.with_letter(index, body)?, self.write(start, 0)?);
        let alternates = body.find(&|node| matches!(node, Expr::Pow(base, power) if matches!(**base, Expr::Neg(_)) && power.uses(index)));
        Ok(match (self.system, end.map(|end| self.write(end, 0)).transpose()?) {
            (System::Mathematica, b) => {
                format!("Sum[{f}, {{{j}, {a}, {}}}]", b.unwrap_or(self.system.infinity().into()))
            }
            (System::Maple, Some(b)) if self.has_open_limits => format!("Sum({f}, {j} = {a}..{b})"),
            (System::Maple, Some(b)) => format!("add({f}, {j} = {a}..{b})"),
            (System::Maple, None) => format!("Sum({f}, {j} = {a}..infinity)"),
            (System::Pari, Some(b)) => format!("sum({j} = {a}, {b}, {f})"),
            (System::Pari, None) => {
                format!("{}({j} = {a}, {f})", if alternates.is_some() { "sumalt" } else { "sumnum" })
            }
            (System::Sympy, Some(b)) if !self.has_open_limits => {
                format!("Add(*[{f} for {j} in Range({a}, {b} + 1)])")
            }
            (System::Sympy, b) => {
                self.symbols.insert(j.clone());
                format!("Sum({f}, ({j}, {a}, {}))", b.unwrap_or(self.system.infinity().into()))
            }
        })
    }

    fn integral(&mut self, Definite { variable, lower, upper, body }: &Definite) -> Result<String> {
        let (x, f) = (self.system.letter(variable), self.with_letter(variable, body)?);
        let infinity = self.system.infinity();
        let a = lower.as_ref().map_or(Ok(format!("-{infinity}")), |limit| self.write(limit, 0))?;
        let b = upper.as_ref().map_or(Ok(infinity.into()), |limit| self.write(limit, 0))?;
        Ok(match self.system {
            System::Mathematica => format!("Integrate[{f}, {{{x}, {a}, {b}}}]"),
            System::Maple => format!("Int({f}, {x} = {a}..{b})"),
            System::Pari => format!("intnum({x} = {a}, {b}, {f})"),
            System::Sympy => {
                self.symbols.insert(x.clone());
                format!("Integral({f}, ({x}, {a}, {b}))")
            }
        })
    }

    fn root_sum(&mut self, polynomial: &Expr, body: &Expr) -> Result<String> {
        self.has_slot = self.system == System::Mathematica;
        let (p, f) = (self.with_letter("a", polynomial), self.with_letter("a", body));
        self.has_slot = false;
        let (p, f) = (p?, f?);
        Ok(match self.system {
            System::Mathematica => format!("RootSum[{p} &, {f} &]"),
            System::Maple => format!("sum({f}, a = RootOf({p}, a))"),
            System::Sympy => {
                self.symbols.insert("a".into());
                format!("RootSum({p}, Lambda(a, {f}))")
            }
            System::Pari => {
                let whole = read_polynomial(polynomial, "a")?.expanded_side(1);
                let coefficients: Vec<String> =
                    whole.coefficients().iter().rev().map(ToString::to_string).collect();
                let is_real =
                    body.find(&|node| *node == Expr::Const(Constant::I) || node.uses("I")).is_none();
                format!(
                    "{}(vecsum([{f} | a <- polroots(Pol([{}]))]))",
                    if is_real { "real" } else { "" },
                    coefficients.join(", ")
                )
            }
        })
    }
}
