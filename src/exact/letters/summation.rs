//! Summing partial fractions by the residue kernels, the longest products first.
//!
//! A simple pole diverges by itself. Its kernel leaves out a part that is the same for every t, and
//! the simple poles of each product have coefficients that add up to 0.

use super::fractions::{Pole, poles};
use super::names::Letters;
use super::steps::written;
use super::terms::{Terms, value_at};
use super::total::Total;
use crate::algebra::Quotient;
use crate::base::error::{Error, Result};
use crate::base::limits::check;
use crate::exact::convolution::resolve;
use crate::exact::proof::{self, Basis, Derivation};
use crate::exact::record::{Keep, Steps};
use crate::exact::residue::{Kernel, Point, elementary, heaviest};
use crate::formula::{Atom, Formula, named_psi};
use crate::series::{Product, Reading};
use crate::syntax::{Expr, Func};
use rug::{Complete, Integer, Rational};
use std::collections::BTreeMap;

/// Poles that differ by an integer up to this are brought together.
const LONGEST_MOVE: i64 = 12;

/// The sum is `total`, and the sums of the `pending` poles from `start`.
pub struct Summation<'a> {
    pub letters: &'a Letters,
    /// At least 1, and past every pole that is a number.
    pub start: i64,
    pub total: Total,
    steps: &'a mut Steps,
    pending: BTreeMap<(u32, Product), Vec<Pole>>,
    has_harmonics: bool,
}

fn short_integer(x: Option<Rational>) -> Option<i64> {
    x.filter(Rational::is_integer)?.numer().to_i64().filter(|n| n.abs() <= LONGEST_MOVE)
}

impl<'a> Summation<'a> {
    pub fn new(letters: &'a Letters, start: i64, steps: &'a mut Steps) -> Self {
        Self {
            letters,
            start,
            steps,
            total: Total::default(),
            pending: BTreeMap::new(),
            has_harmonics: false,
        }
    }

    /// Takes in the summand of `sum`, whose terms before the start are in the total already.
    /// Each of its rational functions must vanish at infinity.
    pub fn include_summand(&mut self, terms: &Terms, sum: Expr) -> Result<()> {
        let mut pieces = Vec::new();
        for (product, rational) in &terms.0 {
            let poles = poles(rational, self.letters)?;
            if self.steps.are_kept() {
                pieces
                    .extend(self.letters.record_fractions(product, rational, &poles, self.start, self.steps));
            }
            poles.into_iter().try_for_each(|pole| self.include_pole(product, pole))?;
        }
        let early_terms = || Some(self.total.to_expr(self.letters)).filter(|terms| *terms != Expr::number(0));
        self.steps.outline("The sum in pieces", || {
            [sum, Expr::sum(pieces.into_iter().chain(early_terms()).collect())]
        });
        Ok(())
    }

    fn include(&mut self, terms: &Terms) -> Result<()> {
        for (product, rational) in &terms.0 {
            poles(rational, self.letters)?
                .into_iter()
                .try_for_each(|pole| self.include_pole(product, pole))?;
        }
        Ok(())
    }

    fn include_pole(&mut self, product: &Product, pole: Pole) -> Result<()> {
        pole.join(self.pending.entry((product.factor_count(), product.clone())).or_default())
    }

    pub fn run(mut self) -> Result<Total> {
        while let Some(((_, product), all)) = self.pending.pop_last() {
            let (numbers, symbols): (Vec<_>, Vec<_>) =
                all.into_iter().partition(|pole| pole.t.as_rational().is_some());
            let mut symbols = self.aligned(&product, symbols)?;
            self.has_harmonics |= !symbols.is_empty() && !product.harmonics.is_empty();
            let anchor = self.at_numbers(&product, numbers)?;
            if let Some(kernel) = Kernel::of_parity(&product) {
                symbols.extend(anchor);
                match Self::in_pairs(&product, symbols.clone())? {
                    Some(pairs) => {
                        pairs.into_iter().try_for_each(|pair| self.add_pair(&product, kernel, pair))?
                    }
                    None => self.leave(&product, &symbols)?,
                }
            } else {
                symbols.extend(anchor);
                symbols.iter().try_for_each(|pole| self.one_pole(&product, pole))?;
            }
        }
        Ok(self.total)
    }

    /// Adds `factor` times the terms of a pole at one index.
    fn add_terms(&mut self, pole: &Pole, k: i64, factor: Rational) -> Result<()> {
        let factor = Formula::constant(factor);
        pole.terms_at(&Quotient::constant(k))?.iter().try_for_each(|term| self.total.add(term, &factor))
    }

    /// The pole at t + `step`, for a step of 1 or -1. With P the product, the sum of P(k) / (k+t)^p
    /// is that of P(k + step) / (k+t+step)^p, but for one term.
    fn moved(&mut self, product: &Product, pole: Pole, step: i64) -> Result<Pole> {
        let edge = self.start + step.min(0);
        self.add_terms(&pole, edge, value_at(product, edge) * step)?;
        let pole = Pole { t: pole.t.shifted(step)?, ..pole };
        let mut shorter = Terms::moved(product, step)?;
        let sign = shorter.0.remove(product).unwrap_or_default();
        for term in pole.terms_at(&Quotient::letter(0))? {
            self.include(&shorter.times(&Terms::single(Product::default(), term))?)?;
        }
        Ok(pole.scaled(&sign))
    }

    /// Joins the poles that differ by integers. Where parity counts, t and n - t become t and 1 - t.
    fn aligned(&mut self, product: &Product, mut poles: Vec<Pole>) -> Result<Vec<Pole>> {
        poles.sort_by_cached_key(|pole| {
            let text = self.letters.expr(&pole.t).to_string();
            (pole.t.scale < 0, text.len(), text)
        });
        let mut kept = Vec::<Pole>::new();
        for mut pole in poles {
            let mut goals = kept.iter().flat_map(|first| {
                let mirror = Kernel::of_parity(product).and_then(|_| first.t.scaled(-1).shifted(1).ok());
                [Some(first.t.clone()), mirror].into_iter().flatten()
            });
            let steps = goals.find_map(|goal| short_integer(goal.distance_from(&pole.t))).unwrap_or(0);
            for _ in 0..steps.abs() {
                pole = self.moved(product, pole, steps.signum())?;
            }
            pole.join(&mut kept)?;
        }
        kept.retain(|pole| pole.powers().next().is_some());
        Ok(kept)
    }

    /// Sums the poles that are numbers by the usual proofs.
    ///
    /// Without a sign a simple pole diverges, so each is summed less one at an anchor. What they leave there is
    /// returned, for a kernel. Parity can sum that only at 1/2.
    fn at_numbers(&mut self, product: &Product, poles: Vec<Pole>) -> Result<Option<Pole>> {
        let mut left = Quotient::default();
        for c in poles.iter().filter(|_| !product.alternating).flat_map(|pole| pole.coefficients.first()) {
            left = left.plus(c)?;
        }
        let needs_parity = !left.is_zero() && Kernel::of_parity(product).is_some();
        let anchor = Rational::from((1, if needs_parity { 2 } else { 1 }));
        let fraction = |t: &Rational, p| Expr::number(1).over(Expr::var("k").plus(t).power(p));
        for pole in &poles {
            for (p, c) in pole.powers() {
                let mut rational = fraction(&pole.t.scale, p);
                if p == 1 && !product.alternating {
                    rational = rational.minus(fraction(&anchor, 1));
                }
                let formula = self.without_letters(&written(product).times(rational))?;
                self.total.add(c, &formula)?;
            }
        }
        Ok((!left.is_zero()).then(|| Pole { t: Quotient::constant(anchor), coefficients: vec![left] }))
    }

    /// A formula in letters has no search to fall back on, so a part that is out of reach refuses the whole.
    fn without_letters(&mut self, summand: &Expr) -> Result<Formula> {
        let Reading::Plain(series) = Reading::of(summand, Some(self.start), &[], resolve)? else {
            return Err(Error::Internal(format!("{summand:#} is not plain")));
        };
        match proof::derive(&series, Basis::Constants, Keep::FormulaOnly)? {
            Derivation::Proved(theorem) => {
                if self.steps.are_kept() && !series.summand().terms().is_empty() {
                    self.steps
                        .lemma(&format!("By {}", theorem.proof), [series.to_expr(), theorem.printed.clone()]);
                }
                Formula::of_constant(&theorem.printed)
            }
            Derivation::OutOfReach(why) => {
                Err(Error::Limit(format!("its part {summand:#} has no proof, since {why}")))
            }
        }
    }

    /// Adds a kernel for each power of the pole.
    fn add_kernel(&mut self, kernel: Kernel, pole: &Pole) -> Result<()> {
        let at = |point: Point| pole.t.scaled(point.line().0).shifted(point.line().1);
        let points = Point::ALL.into_iter().map(at).collect::<Result<Vec<_>>>()?;
        let letters = self.letters;
        let psi = |q: u32, point: Point| match points[point as usize].as_rational() {
            Some(t) => named_psi(q, t),
            None => Atom::Other(Expr::Call(
                Func::Psi,
                vec![Expr::number(q), letters.expr(&points[point as usize])],
            ))
            .into(),
        };
        for (p, c) in pole.powers() {
            let formula = kernel.formula(p, &psi);
            self.total.add(c, &formula)?;
            if self.steps.are_kept() {
                letters.record_kernel(kernel, p, &pole.t, &formula, self.steps)?;
            }
        }
        Ok(())
    }

    /// A kernel sums from 0.
    fn drop_early_terms(&mut self, product: &Product, pole: &Pole) -> Result<()> {
        (0..self.start).try_for_each(|k| self.add_terms(pole, k, -value_at(product, k)))
    }

    fn no_kernel(&self, product: &Product, pole: &Pole) -> Error {
        let base = pole.t.plus(&Quotient::letter(0)).map_or(Expr::var("k"), |base| self.letters.expr(&base));
        let power = pole.powers().last().map_or(1, |(p, _)| p);
        let rest = self.letters.in_own_index(&written(product)).over(base.power(power));
        Error::invalid(format!(
            "no residue kernel gives a formula in these letters: the sum of {rest:#} is left; give them values with --set (in a spec: `for`)"
        ))
    }

    /// A sign alone, or H(k)^n, which is n! e_n less products of fewer harmonic numbers.
    fn one_pole(&mut self, product: &Product, pole: &Pole) -> Result<()> {
        let n = product.factor_count();
        if n != product.weight() || (product.alternating && n > 0) {
            return Err(self.no_kernel(product, pole));
        }
        let kernel = if product.alternating { Kernel::Alternating } else { Kernel::Symmetric(n) };
        if n == 0 && !self.has_harmonics && pole.t.as_rational().is_none() {
            let later = Pole { t: pole.t.shifted(self.start)?, ..pole.clone() };
            return self
                .add_kernel(kernel, &later.scaled(&Quotient::constant(value_at(product, self.start))));
        }
        check(
            "the weight of a product of H beside letters",
            n + pole.coefficients.len() as u32,
            heaviest(n),
        )?;
        let pole = pole.scaled(&Quotient::constant(Integer::factorial(n).complete()));
        self.add_kernel(kernel, &pole)?;
        for (other, c) in elementary(n) {
            let (other, share) =
                (Product { alternating: product.alternating, ..other }, pole.scaled(&Quotient::constant(c)));
            self.drop_early_terms(&other, &share)?;
            if other != *product {
                self.include_pole(&other, share.scaled(&Quotient::constant(-1)))?;
            }
        }
        Ok(())
    }

    /// With A(t) the sum of s^k H(k,r)/(k+t)^p, the kernel is e A(t) + s A(1-t), where e is (-1)^(r + p - 1).
    /// So each pole is summed with its mirror image. `None` unless that is then gone too.
    fn in_pairs(product: &Product, mut poles: Vec<Pole>) -> Result<Option<Vec<[Pole; 2]>>> {
        let mut pairs = Vec::new();
        while let Some(pole) = poles.first().cloned() {
            // The anchor at 1/2 is its own mirror image.
            let is_anchor = pole.t.as_rational().is_some();
            let share = pole.scaled(&Quotient::constant((1, if is_anchor { 2 } else { 1 })));
            let signed = share.with_signs(product.weight()).scaled(&Quotient::constant(product.sign_at(1)));
            let pair = [share, Pole { t: pole.t.scaled(-1).shifted(1)?, ..signed }];
            pair.iter().try_for_each(|used| used.scaled(&Quotient::constant(-1)).join(&mut poles))?;
            poles.retain(|pole| pole.powers().next().is_some());
            let is_its_mirror = |other: &Pole| {
                other.t.scaled(-1).distance_from(&pole.t).is_some_and(|distance| distance == -1)
            };
            if poles.iter().any(is_its_mirror) {
                return Ok(None);
            }
            pairs.push(pair);
        }
        Ok(Some(pairs))
    }

    fn add_pair(&mut self, product: &Product, kernel: Kernel, pair: [Pole; 2]) -> Result<()> {
        self.add_kernel(kernel, &pair[0].with_signs(product.weight()))?;
        pair.iter().try_for_each(|used| self.drop_early_terms(product, used))
    }

    /// Keeps the double sums at these poles, from 1. Simple poles without a sign converge only together.
    fn leave(&mut self, product: &Product, poles: &[Pole]) -> Result<()> {
        let (top, mut simple) = (self.letters.in_own_index(&written(product)), Vec::new());
        let letters = self.letters;
        let series = |body: Expr| Formula::from(Atom::Other(letters.series(body, 1)));
        for pole in poles {
            (1..self.start).try_for_each(|k| self.add_terms(pole, k, -value_at(product, k)))?;
            for (power, c) in pole.powers() {
                if power < product.least_gap() as u32 {
                    simple.push((c, &pole.t));
                } else {
                    self.total.add(c, &series(top.clone().over(letters.power_of_pole(&pole.t, power))))?;
                }
            }
        }
        let Some((last, others)) = simple.split_last() else { return Ok(()) };
        let fraction = |t: &Quotient| Expr::number(1).over(letters.power_of_pole(t, 1));
        others.iter().try_for_each(|(c, t)| {
            self.total.add(c, &series(top.clone().times(fraction(t).minus(fraction(last.1)))))
        })
    }
}
