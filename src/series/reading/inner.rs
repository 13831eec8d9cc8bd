//! Inner sums, finite or infinite, whose limits are linear in the index.

use super::dependence::independent;
use super::quoting::as_typed;
use super::separation::{separated, shifted};
use super::{Reader, constant, multiply, of_formula, total};
use crate::algebra::{Poly, RationalFn};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::formula::Formula;
use crate::series::{Entangled, Factor, Harmonic, Inner, Product, Resolved, Summand, Term};
use crate::syntax::Expr;
use rug::Rational;

/// A sum over j of products f(k) g(j).
struct Separated {
    j: String,
    start: Box<Expr>,
    end: Option<Box<Expr>>,
    /// The pairs of f and g.
    parts: Vec<(Expr, Expr)>,
}

impl Separated {
    fn of(sum: &Expr, k: &str) -> Option<Self> {
        let Expr::Sum { index: j, start, end, body } = sum.clone() else { return None };
        // An inner index that is called k too hides the outer one.
        let parts = if j == k { vec![(Expr::number(1), *body)] } else { separated(&body, k, &[&j])? };
        Some(Self { j, start, end, parts })
    }
}

fn has_a_falling_limit(sum: &Expr, k: &str) -> bool {
    let falls = |limit: &Expr| limit.as_linear(k).is_some_and(|line| *line.coefficient(1) < 0);
    matches!(sum, Expr::Sum { start, end, .. } if falls(start) || end.as_deref().is_some_and(falls))
}

impl Reader<'_> {
    /// Takes k out of the terms of an inner sum, if need be after moving its index, as in 1/(j+k)^2.
    pub(super) fn inner_sum(&mut self, whole: &Expr) -> Result<Summand> {
        if !self.inner_sums.contains_key(whole) {
            let read = self.new_inner_sum(whole)?;
            self.inner_sums.insert(whole.clone(), read);
        }
        Ok(self.inner_sums[whole].clone())
    }

    fn new_inner_sum(&mut self, whole: &Expr) -> Result<Summand> {
        self.has_extra_factors = true;
        let k = self.index;
        if has_a_falling_limit(whole, k) {
            return self.entangled_sum(whole);
        }
        if let Some(sum) = Separated::of(whole, k) {
            return self.separated_sum(sum, whole);
        }
        if let Some(moved) = shifted(whole, k)
            && let Some(sum) = Separated::of(&moved, k)
        {
            return self.separated_sum(sum, whole).map_err(|error| as_typed(error, &moved, whole));
        }
        self.entangled_sum(whole)
    }

    fn entangled_sum(&mut self, whole: &Expr) -> Result<Summand> {
        self.has_entangled_sums = true;
        let (Expr::Sum { start, end, .. }, Some(resolve)) = (whole, self.resolver) else {
            return Err(Error::unsupported(format!(
                "{whole:#}, from whose terms {} cannot be taken out,",
                self.index
            )));
        };
        let start = self.signed_limit(start, whole)?;
        let end = end.as_ref().map(|end| self.signed_limit(end, whole)).transpose()?;
        match resolve(&Entangled { whole: whole.clone(), outer: self.index.into(), start, end })? {
            Resolved::NeedsStride(stride) => {
                self.need_integer(&(1, stride).into()).map(|()| Summand::default())
            }
            Resolved::Rewritten { rewriting, tails } => {
                self.first = self.first.max(rewriting.from);
                self.tails.extend(tails);
                self.rewritings.push(rewriting.clone());
                self.read(&rewriting.formula)
            }
        }
    }

    fn separated_sum(&mut self, sum: Separated, whole: &Expr) -> Result<Summand> {
        let Separated { j, start, end, parts } = sum;
        let start = self.limit(&start, whole)?;
        let end = end.map(|end| self.limit(&end, whole)).transpose()?;
        let mut parts =
            parts.into_iter().map(|(f, g)| Ok((self.read(&f)?, g))).collect::<Result<Vec<_>>>()?;
        if end.is_none() && parts.len() > 1 {
            parts = independent(parts)?;
        }
        total(parts.iter().map(|(f, g)| multiply(f, &self.between(g, &j, &start, &end)?)))
    }

    fn limit(&mut self, limit: &Expr, whole: &Expr) -> Result<Poly> {
        let line = self.signed_limit(limit, whole)?;
        if *line.coefficient(1) < 0 {
            return Err(Error::unsupported(format!("a limit that falls, as {limit:#} does,")));
        }
        Ok(line)
    }

    fn signed_limit(&mut self, limit: &Expr, whole: &Expr) -> Result<Poly> {
        let line = self.line(limit, whole)?;
        if !line.coefficient(0).is_integer() {
            return Err(Error::invalid(format!(
                "the limit {limit:#} of a sum is not always an integer; floor makes it one"
            )));
        }
        check("a in a limit a*k+b", &*line.coefficient(1).as_abs(), &limits::HARMONIC_ARGUMENT.into())?;
        check("|b| in a limit a*k+b", &*line.coefficient(0).as_abs(), &limits::START.into())?;
        Ok(line)
    }

    /// The sum of `body` from `start` to `end`, as the sum up to `end` less the sum up to `start` - 1.
    fn between(&mut self, body: &Expr, j: &str, start: &Poly, end: &Option<Poly>) -> Result<Summand> {
        let before = start - &Poly::constant(1);
        let lowest = start.compose(&Poly::constant(self.least)).coefficient(0).numer().to_i64_wrapping();
        let Some(end) = end else {
            if start.degree() == 0 {
                return self.read(&body.clone().summed(j, Expr::number(lowest), None));
            }
            let (tail, last) = self.blocks(body, j, None, &before)?;
            self.tails.push(body.clone().summed(j, Expr::number(last + 1), None));
            return multiply(&tail, &constant(-1));
        };
        // Where the end is before the start, the sum is empty.
        let count = end - &before;
        if count.degree() > 0 {
            self.require(&if *count.leading() > 0 { count.clone() } else { &before - end }, 0);
        }
        if *count.leading() <= 0 {
            return Ok(Summand::default());
        }
        let (all, last) = self.blocks(body, j, Some(lowest), end)?;
        let (skipped, last_skipped) = self.blocks(body, j, Some(lowest), &before)?;
        // Earlier terms are in both or in neither. They may have poles, which only the first few k can reach.
        let head = match last >= last_skipped {
            true => fixed_sum(body, j, last_skipped + 1, last),
            false => multiply(&fixed_sum(body, j, last + 1, last_skipped)?, &constant(-1)),
        };
        total([Ok(all), multiply(&skipped, &constant(-1)), head])
    }

    /// The sum of `body` from `lowest` to `end`. Without `lowest`, it is less its constant at infinity.
    pub(super) fn partial_sum(
        &mut self,
        body: &Expr,
        j: &str,
        lowest: Option<i64>,
        end: &Poly,
    ) -> Result<Summand> {
        let (blocks, last) = self.blocks(body, j, lowest, end)?;
        total([Ok(blocks)].into_iter().chain(lowest.map(|lowest| fixed_sum(body, j, lowest, last))))
    }

    /// [`Self::partial_sum`] without its first terms, which take in every pole, and the last j among those.
    fn blocks(&mut self, body: &Expr, j: &str, lowest: Option<i64>, end: &Poly) -> Result<(Summand, i64)> {
        self.has_extra_factors = true;
        let [b, a] = [0, 1].map(|i| end.coefficient(i).numer().to_i64_wrapping());
        if a == 0 {
            return Ok((Summand::default(), b));
        }
        // With the end at a k + b, one step of k takes the block of terms at j = a k + b - i for i < a.
        // The first block that lies wholly in the range has the number `least`.
        let least = lowest.map_or(self.least + 1, |lowest| 1 - (b + 1 - lowest).div_euclid(a)).max(1);
        let mut reader = Reader::new(j, &[], least);
        reader.resolver = self.resolver;
        let block = total((0..a).map(|i| reader.read_at(body, &Poly::linear(a, b - i))));
        self.stride = self.stride.max(reader.stride);
        self.has_entangled_sums |= reader.has_entangled_sums;
        self.rewritings.append(&mut reader.rewritings);
        let block = block?;
        if block.terms().iter().any(|term| term.wave().is_some()) {
            return Err(Error::unsupported(format!("an inner sum of {body:#}, which has no short period,")));
        }
        reader.pass_poles(&block);
        let first = reader.first;
        check("the last pole of an inner sum", first - least, limits::EARLY_TERMS)?;
        self.first = self.first.max(first - 1);
        self.tails.append(&mut reader.tails);
        let sums = total(block.terms().iter().map(|term| sum_of(term, first, lowest.is_none())))?;
        Ok((sums, a * (first - 1) + b))
    }
}

fn fixed_sum(body: &Expr, j: &str, first: i64, last: i64) -> Result<Summand> {
    of_formula(&Formula::of_constant(&body.clone().summed(j, Expr::number(first), Some(Expr::number(last))))?)
}

/// The sum of one term from `first` to k, with its constants in front.
fn sum_of(term: &Term, first: i64, is_tail: bool) -> Result<Summand> {
    let scale = term.rational.scale();
    let mut body = term.variable_part();
    body.rational = body.rational.scaled(scale.clone().recip());
    let sum = match as_harmonic(&body, first).filter(|_| !is_tail) {
        Some(harmonic) => Term::plain(Product::of(harmonic, 1), Rational::from(1).into()),
        None => Term::of_factor(Factor::Inner(Inner { first, body, is_tail }.into()), 1),
    };
    multiply(&sum.into(), &of_formula(&term.constant().scaled(scale))?)
}

/// The harmonic number that the sum of `body` from `first` is, if it is one.
fn as_harmonic(body: &Term, first: i64) -> Option<Harmonic> {
    let order =
        u32::try_from(body.rational.gap()).ok().filter(|r| (1..=limits::HARMONIC_ARGUMENT).contains(r))?;
    let power = RationalFn::linear_power(1, 1 - first, -(order as i32));
    let is_one = *body == Term::plain(Product::default(), power) && first <= limits::HARMONIC_SHIFT;
    is_one.then_some(Harmonic { order, step: 1, shift: 1 - first })
}
