//! Formulas in letters, by exact algebra: the paper's algorithm over Q(a, b, ...), with the further kernels.

mod conditions;
mod fractions;
mod letters;
mod summation;
mod terms;
mod total;

pub use conditions::Condition;

use crate::algebra::{LETTERS, Quotient};
use crate::base::error::{Error, Result};
use crate::base::limits::check;
use crate::formula::Formula;
use crate::series::{CONSTANTS, split_sum, stated_start};
use crate::syntax::{Expr, Func};
use letters::Letters;
use rug::integer::Order;
use rug::{Integer, Rational};
use sha2::{Digest, Sha256};
use std::hash::{DefaultHasher, Hash, Hasher};
use summation::Summation;
use terms::Terms;

/// Each term before the start is a fraction in the formula.
const LATEST_START: u64 = 100;
/// The denominators of the values that letters are given. No small relation holds among such fractions.
const PRIMES: [u32; 12] = [11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

/// A sum with letters besides its index.
#[derive(Clone, Debug)]
pub struct General {
    /// In the index k, unless that is another of its letters.
    pub body: Expr,
    pub start: i64,
    /// The letter that the user chose for the index.
    pub typed_index: String,
    letters: Letters,
}

type PartialFraction = (Expr, Expr, u32);

/// What all spellings of one sum share. Two different sums rarely do.
pub type Fingerprint = Option<u64>;

/// A value for each letter.
pub struct Case(pub Vec<(String, Rational)>);

impl Case {
    pub fn of(&self, expr: &Expr) -> Expr {
        self.0.iter().fold(expr.clone(), |expr, (letter, x)| expr.with(letter, &Expr::number(x)))
    }

    pub fn name(&self) -> String {
        self.0.iter().map(|(letter, x)| format!("{letter} = {x}")).collect::<Vec<_>>().join(", ")
    }
}

/// The letter that a harmonic number or a sign depends on; else k, or n.
fn index_of<'a>(expr: &'a Expr, names: &[&'a str]) -> Option<&'a str> {
    let counter = |node: &'a Expr| match node {
        Expr::Call(func, arguments) if func.is_harmonic() => Some(arguments[0].free_names()),
        Expr::Pow(base, exponent) if matches!(**base, Expr::Neg(_)) => Some(exponent.free_names()),
        _ => None,
    };
    fn first<'a>(
        node: &'a Expr,
        counter: &impl Fn(&'a Expr) -> Option<Vec<&'a str>>,
    ) -> Option<Vec<&'a str>> {
        counter(node)
            .filter(|names| !names.is_empty())
            .or_else(|| node.children().into_iter().find_map(|child| first(child, counter)))
    }
    let mut candidates = first(expr, &counter).unwrap_or_default();
    candidates.retain(|name| names.contains(name));
    match candidates[..] {
        [only] => Some(only),
        _ => ["k", "n", "j"].into_iter().find(|usual| names.contains(usual)),
    }
}

impl General {
    /// Reads a summand or a whole sum. `None` if it has no letter but its index.
    pub fn read(expr: &Expr, from: Option<i64>) -> Result<Option<Self>> {
        let is_letter = |name: &&str| !CONSTANTS.contains(name) && *name != "I";
        let (index, start, body) = match split_sum(expr) {
            Some((index, start, body)) if start.free_names().is_empty() => (index, Some(start), body),
            _ => {
                let names: Vec<&str> = expr.free_names().into_iter().filter(is_letter).collect();
                let Some(index) = index_of(expr, &names) else { return Ok(None) };
                (index, None, expr.clone())
            }
        };
        let mut names: Vec<String> =
            body.free_names().into_iter().filter(|name| *name != index).map(String::from).collect();
        if !names.iter().any(|name| is_letter(&name.as_str())) {
            return Ok(None);
        }
        if let Some(name) = names.iter().find(|name| ["I", "i", "G"].contains(&name.as_str())) {
            return Err(Error::invalid(format!(
                "`{name}` is a constant, and cannot be a letter of a formula; choose another"
            )));
        }
        check("the number of letters", names.len(), LETTERS - 1)?;
        let start = start.map_or(Ok(from.unwrap_or(1)), |start| stated_start(index, start, from, &[]))?;
        names.sort();
        let own = if body.has_sum() || names.iter().any(|name| name == "k") { index } else { "k" };
        names.insert(0, own.into());
        Ok(Some(Self {
            body: body.with(index, &Expr::var(own)).simplified(),
            start,
            typed_index: index.into(),
            letters: Letters(names),
        }))
    }

    pub fn index(&self) -> &str {
        &self.letters.0[0]
    }

    pub fn parameters(&self) -> &[String] {
        &self.letters.0[1..]
    }

    pub fn to_expr(&self) -> Expr {
        self.body.clone().summed(self.index(), Expr::number(self.start), None)
    }

    /// The terms and the start. With H(2k), they are those at k/2, with zeros between them.
    fn terms(&self) -> Result<(Expr, Terms, i64)> {
        check(
            "the distance from 0 of the start of a sum with letters",
            self.start.unsigned_abs(),
            LATEST_START,
        )?;
        let read = |body: Expr, start| Terms::read(&body, &self.letters).map(|terms| (body, terms, start));
        read(self.body.clone(), self.start).or_else(|error| {
            let (k, two) = (Expr::var(self.index()), Expr::number(2));
            let is_even = Expr::number(-1).raised(k.clone()).plus(1).over(two.clone());
            read(self.body.with(self.index(), &k.over(two)).times(is_even), 2 * self.start).map_err(|_| error)
        })
    }

    /// Whether the two are one sum, in any spelling.
    pub fn has_terms_of(&self, other: &Self) -> bool {
        let difference = || -> Result<bool> {
            let ((_, own, first), (_, theirs, second)) = (self.terms()?, other.terms()?);
            let is_equal = |((a, x), (b, y)): ((_, &Quotient), (_, &Quotient))| {
                a == b && x.degree() == y.degree() && x.minus(y).is_ok_and(|rest| rest.is_zero())
            };
            Ok(first == second && own.0.len() == theirs.0.len() && own.0.iter().zip(&theirs.0).all(is_equal))
        };
        self.start == other.start && self.letters.0 == other.letters.0 && difference().unwrap_or(false)
    }

    /// A hash of the rational functions of the terms, at a point that no formula singles out.
    /// `None` if the terms cannot be read.
    pub fn fingerprint(&self) -> Fingerprint {
        let (_, terms, start) = self.terms().ok()?;
        let mut hasher = DefaultHasher::new();
        (start, &self.letters.0).hash(&mut hasher);
        let coordinate = |letter: &String| Integer::from_digits(&Sha256::digest(letter)[..8], Order::Lsf);
        let point: Vec<Integer> = self.letters.0.iter().map(coordinate).collect();
        for (product, rational) in &terms.0 {
            (product, rational.at(&point)?).hash(&mut hasher);
        }
        Some(hasher.finish())
    }

    /// Each term must converge by itself. If one alone is the largest, it proves that the sum does not.
    fn check_degrees(&self, terms: &Terms) -> Result<()> {
        let slow =
            terms.0.iter().filter(|(product, rational)| -rational.degree() < i64::from(product.least_gap()));
        let mut sizes: Vec<_> = slow
            .map(|(product, rational)| (rational.degree(), product.log_power(), product.alternating))
            .collect();
        sizes.sort_unstable();
        let Some(largest) = sizes.pop() else { return Ok(()) };
        let verdict = match sizes.last() == Some(&largest) {
            true => "could not be proved to converge",
            false => "does not converge",
        };
        Err(Error::invalid(format!(
            "the sum {verdict} for general values of {}: a rational function in it has degree {}",
            self.parameters().join(", "),
            largest.0
        )))
    }

    /// The formula. No number is evaluated.
    pub fn formula(&self) -> Result<Expr> {
        self.derive()
            .map_err(|error| self.in_typed_index().and_then(|typed| typed.derive().err()).unwrap_or(error))
    }

    /// The sum in the index that the user chose, whose errors quote the user's text.
    fn in_typed_index(&self) -> Option<Self> {
        if self.typed_index == self.index() {
            return None;
        }
        let body = self.body.with(self.index(), &Expr::var(&self.typed_index));
        let letters = Letters([std::slice::from_ref(&self.typed_index), self.parameters()].concat());
        Some(Self { body, start: self.start, typed_index: self.typed_index.clone(), letters })
    }

    fn derive(&self) -> Result<Expr> {
        let (body, terms, start) = self.terms()?;
        let mut first = start.max(1);
        self.check_degrees(&terms)?;
        for rational in terms.0.values() {
            let places = fractions::places(rational, &self.letters)?;
            let poles = places.iter().filter_map(Quotient::as_rational).filter(|t| t.is_integer() && **t < 0);
            first =
                poles.map(|t| t.numer().as_neg().to_i64().unwrap_or(i64::MAX - 1) + 1).fold(first, i64::max);
        }
        check(
            "the first index past the poles of a sum with letters",
            first.unsigned_abs(),
            2 * LATEST_START,
        )?;
        let mut summation = Summation::new(&self.letters, first);
        for k in start..first {
            let term =
                Terms::read(&body.with_values(&[(self.index(), k)]), &self.letters).map_err(|error| {
                    let (stride, index) =
                        (if body == self.body { 1 } else { 2 }, self.index().chars().next().unwrap_or('k'));
                    let pole =
                        Error::PoleInRange { index, pole: k / stride, from: (first + stride - 1) / stride };
                    if matches!(error, Error::Limit(_)) { error } else { pole }
                })?;
            term.0.values().try_for_each(|term| summation.total.add(term, &Formula::constant(1)))?;
        }
        summation.include(&terms)?;
        Ok(summation.run()?.to_expr(&self.letters))
    }

    /// For each term: its harmonic numbers and sign, its rational function, and the fractions c / base^power of that.
    pub fn partial_fractions(&self) -> Result<Vec<(Expr, Expr, Vec<PartialFraction>)>> {
        let mut all = Vec::new();
        for (product, rational) in Terms::read(&self.body, &self.letters)?.0 {
            let mut parts = Vec::new();
            for pole in fractions::poles(&rational, &self.letters)? {
                let base = Expr::Add(vec![Expr::var(self.index()), self.letters.expr(&pole.t)]).simplified();
                parts.extend(pole.powers().map(|(power, c)| (self.letters.expr(c), base.clone(), power)));
            }
            all.push((
                summation::written(&product).with("k", &Expr::var(self.index())),
                self.letters.expr(&rational),
                parts,
            ));
        }
        Ok(all)
    }

    /// Where both the sum and `formula` are finite.
    pub fn conditions(&self, formula: &Expr) -> Result<Vec<Condition>> {
        let (mut points, mut below) = (Vec::new(), Vec::new());
        for (expr, is_summand) in [(&self.body, true), (formula, false)] {
            let mut found = Vec::new();
            expr.visit(&mut |node| match node {
                Expr::Call(Func::Psi, arguments) if !is_summand => found.push((arguments[1].clone(), true)),
                Expr::Div(_, bottom) => found.extend(divisors(bottom).into_iter().map(|f| (f, false))),
                _ => {}
            });
            found.sort();
            found.dedup();
            for (x, is_point) in found {
                let Ok(x) = self.letters.quotient(&x) else { continue };
                if is_point { points.push(x) } else { below.push(x) }
            }
        }
        let mut divisors = Vec::new();
        for f in below.iter().flat_map(|x| x.factors.keys()) {
            let poles = fractions::places(&Quotient::from(f).pow(-1)?, &self.letters)?;
            points.extend(poles.iter().map(|t| t.shifted(self.start)).collect::<Result<Vec<_>>>()?);
            divisors.extend(
                f.coefficients().last().into_iter().flat_map(|top| Quotient::from(top).factors.into_keys()),
            );
        }
        conditions::describe(points, divisors, &self.letters)
    }

    /// Rational values between 1/4 and 4 in size. A hash of the letters and of `number` draws them, so
    /// every run has the same. In the first case all are positive.
    pub fn case(&self, number: u8) -> Case {
        let value = |(i, letter): (usize, &String)| {
            let bytes = Sha256::digest([letter.as_bytes(), &[number]].concat());
            let q = PRIMES[(i + usize::from(number)) % PRIMES.len()];
            let p = q / 4 + 1 + u32::from(bytes[0]) % (15 * q / 4 - 1);
            let sign = if number > 0 && (i + usize::from(number)) % 2 == 1 { -1 } else { 1 };
            (letter.clone(), Rational::from((p + u32::from(p.is_multiple_of(q)), q)) * sign)
        };
        Case(self.parameters().iter().enumerate().map(value).collect())
    }
}

/// The factors of a denominator.
fn divisors(expr: &Expr) -> Vec<Expr> {
    match expr {
        Expr::Mul(factors) => factors.iter().flat_map(divisors).collect(),
        Expr::Pow(base, _) => divisors(base),
        _ => vec![expr.clone()],
    }
}
