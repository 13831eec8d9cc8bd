//! Formulas for terms with extra factors. Each is written in nested sums up to k, summed in that
//! ring, and taken to infinity. `docs/method.md` has the steps.

mod in_constants;
use in_constants as at_infinity;
mod central_binomials;
use central_binomials as central;
mod in_integrals;
mod ring;
mod summation;

use super::tables::Naming;
use crate::algebra::RationalFn;
use crate::exact::obstacle::Attempt;
use crate::exact::obstacle::out_of_reach;
use crate::exact::record::Record;
use crate::formula::{Formula, Monomial};
use crate::series::asymptotic::{Anchor, Exact, Expansion, Growth, Piece};
use crate::series::{Factor, Inner, Summand, Term};
use crate::syntax::{harmonic_number, progression};
use ring::{Key, Nest, Nests, Step, is_tame};
use rug::Rational;
use rug::ops::Pow;
use std::collections::{BTreeMap, HashMap};
use summation::{Cuts, Stop};

/// The most that the distance of a pole, and of the start, may be, times the weight.
const FARTHEST_POLE: i64 = 150;
const LATEST_START: i64 = 10_000;
/// The most nests in a product, and their greatest depth.
const MOST_NESTS: usize = 5000;
const DEEPEST: usize = 12;
/// The most poles of a term and its inner sums together, and the greatest weight beside a binomial.
const MOST_POLES: usize = 32;
const HEAVIEST_CENTRAL: u32 = 8;

pub struct Prover {
    pub record: Record,
    cuts: Cuts,
    /// Each inner sum in nests, and what a tail subtracts from it.
    inner: HashMap<Inner, (Nests, Formula)>,
    /// The values of each inner sum, from before its first term on.
    partial_sums: HashMap<Inner, Vec<Formula>>,
}

impl Prover {
    pub fn new(naming: Naming) -> Self {
        let (cuts, inner, partial_sums) = Default::default();
        Self { record: Record::new(naming), cuts, inner, partial_sums }
    }

    /// The constant in the expansion of the partial sums, with log k + gamma taken as 0.
    /// If there are binomials, their terms must converge.
    pub fn regularised(&mut self, terms: &[Term], start: i64) -> Attempt<Formula> {
        let mut groups = BTreeMap::<Option<i32>, Vec<&Term>>::new();
        terms
            .iter()
            .for_each(|term| groups.entry(central::power_of(&term.hypergeometric())).or_default().push(term));
        let falls_slowly = |term: &Term| term.rational.gap() + term.extra().hypergeometric.decay() <= 1;
        if groups.len() > 1
            && groups.iter().any(|(power, all)| power.is_some() && all.iter().any(|term| falls_slowly(term)))
        {
            return Err(out_of_reach("its terms with binomials converge only beside others"));
        }
        let mut parts = Vec::new();
        for (power, group) in groups {
            parts.push(match power {
                Some(power) => self.central_sum(power, &group, start)?,
                None => self.partial_sum(&group, start).and_then(|sum| self.limit(&sum))?,
            });
        }
        Ok(parts.into_iter().sum())
    }

    fn central_sum(&mut self, power: i32, terms: &[&Term], start: i64) -> Attempt<Formula> {
        let first = past_poles(terms, start)?;
        if terms.iter().any(|term| term.variable_part().weight() > HEAVIEST_CENTRAL) {
            return Err(out_of_reach("its weight is past the tables"));
        }
        let nests = terms.iter().map(|term| self.nests(term, true)).collect::<Attempt<Vec<_>>>()?;
        let nests = nests.into_iter().sum();
        self.record.has_generating_function = true;
        let rest = central::sum(power, &nests, first, &mut self.cuts, &mut self.record)?;
        Ok(&rest + &self.exact_sum(terms, start, first - 1)?)
    }

    /// The sum from `start` to k, for large k.
    fn partial_sum(&mut self, terms: &[&Term], start: i64) -> Attempt<Nests> {
        let far = past_poles(terms, start)?;
        let nests = terms.iter().map(|term| self.nests(term, false)).collect::<Attempt<Vec<_>>>()?;
        let sum = self.cuts.summed(nests.into_iter().sum())?;
        let constant = &self.exact_sum(terms, start, far)? - &sum.at(far);
        Ok(sum.plus((&constant).into()))
    }

    /// A term in nests, with or without its rising factorials.
    fn nests(&mut self, term: &Term, skip_rising: bool) -> Attempt<Nests> {
        let own = term.hypergeometric();
        if !own.rising.is_empty() && !skip_rising {
            return Err(out_of_reach(
                "of factorials and binomials, only binomial(2k,k)/4^k and its inverse are summed",
            ));
        }
        let key = Key::new(Nest::new(), own.ratio, term.extra().constant.clone());
        let mut product = Nests::term(key, term.rational.clone());
        for (factor, power) in term.factors() {
            let factor = match factor {
                Factor::Hypergeometric(_) => continue,
                Factor::Log(_) => return Err(out_of_reach("log k is no nested sum")),
                Factor::Inner(inner) => self.inner(&inner)?.0.clone(),
                Factor::Harmonic(h) => {
                    let size = RationalFn::from(Rational::from((1, h.step)).pow(h.order));
                    let class = |i| Step { exponent: h.order, ratio: 1.into(), shift: (i, h.step).into() };
                    let classes =
                        (0..h.step).map(|i| self.cuts.up_to(&[class(i)], Stop::At((h.shift, h.step).into())));
                    classes.flat_map(|sum| sum.scaled(Rational::ONE, &size).collect::<Vec<_>>()).collect()
                }
            };
            for _ in 0..power {
                let depth = |nests: &Nests| nests.keys().next_back().map_or(0, |key| key.nest.len());
                if product.terms().len() * factor.terms().len() > MOST_NESTS
                    || depth(&product) + depth(&factor) > DEEPEST
                {
                    return Err(out_of_reach("its product of sums is too long to multiply out"));
                }
                product = product.times(&factor);
            }
        }
        Ok(product)
    }

    fn inner(&mut self, inner: &Inner) -> Attempt<&(Nests, Formula)> {
        if !self.inner.contains_key(inner) {
            let sum = self.partial_sum(&[&inner.body], inner.first)?;
            let offset = if inner.is_tail { self.limit(&sum)?.scaled(-1) } else { Formula::default() };
            self.inner.insert(inner.clone(), (sum.plus((&offset).into()), offset));
        }
        Ok(&self.inner[inner])
    }

    /// The terms from `first` to `last`, or minus those between them if `last` is before `first`.
    fn exact_sum(&mut self, terms: &[&Term], first: i64, last: i64) -> Attempt<Formula> {
        let range = first.min(last + 1)..first.max(last + 1);
        let values =
            range.flat_map(|k| terms.iter().map(move |term| (term, k))).map(|(term, k)| self.exact(term, k));
        Ok(values.sum::<Attempt<Formula>>()?.scaled(if last < first { -1 } else { 1 }))
    }

    fn exact(&mut self, term: &Term, k: i64) -> Attempt<Formula> {
        let mut value = term.constant().scaled(term.rational.at(k));
        for (factor, power) in term.factors() {
            let factor = match factor {
                Factor::Harmonic(h) => Formula::constant(harmonic_number(h.argument(k), h.order)),
                Factor::Hypergeometric(own) => {
                    let rising = own.rising.iter().map(|(c, e)| Ok(progression(c, 1, k as u32)?.pow(*e)));
                    Formula::constant(rising.product::<Attempt<Rational>>()? * own.ratio.pow(k as u32))
                }
                Factor::Inner(inner) => self.exact_inner(&inner, k)?,
                Factor::Log(_) => return Err(out_of_reach("log k is no nested sum")),
            };
            value = &value * &factor.pow(power);
        }
        Ok(value)
    }

    fn exact_inner(&mut self, inner: &Inner, k: i64) -> Attempt<Formula> {
        let mut sums = match self.partial_sums.remove(inner) {
            Some(known) => known,
            None => vec![self.inner(inner)?.1.clone()],
        };
        for j in inner.first + sums.len() as i64 - 1..=k {
            sums.push(&sums[sums.len() - 1] + &self.exact(&inner.body, j)?);
        }
        let value = sums[(k + 1 - inner.first).max(0) as usize].clone();
        self.partial_sums.insert(inner.clone(), sums);
        Ok(value)
    }

    /// The constant in the expansion at infinity.
    fn limit(&mut self, sum: &Nests) -> Attempt<Formula> {
        let (mut plain, mut parts) = (BTreeMap::<&Monomial, Vec<_>>::new(), Vec::new());
        for (key, r) in sum.terms() {
            if *key.ratio.as_abs() > 1 || (*key.ratio.as_abs() == 1 && !is_tame(&key.nest)) {
                return Err(out_of_reach("its nested sums grow geometrically"));
            } else if r.gap() < 0 || !is_tame(&key.nest) {
                let length = key.nest.len() + 2 + r.gap().min(0).unsigned_abs() as usize;
                parts.extend(self.expansion(key, r, length)?.constant_term(&Formula::default()));
            } else if key.ratio == 1 && r.gap() == 0 {
                plain.entry(&key.constant).or_default().push((key.nest.clone(), r.leading()));
            }
        }
        for (constant, nests) in plain {
            parts.push(
                &Formula::term(constant.clone(), 1) * &at_infinity::at_infinity(nests, &mut self.record)?,
            );
        }
        Ok(parts.into_iter().sum())
    }

    /// A nest that grows has no constant that could matter, since its factor makes that fall geometrically.
    fn expansion(&mut self, key: &Key, r: &RationalFn, length: usize) -> Attempt<Expansion<Formula>> {
        let rational = Exact { length, limit: &|_| Formula::default() }
            .rational(r)
            .scaled(&Formula::term(key.constant.clone(), 1));
        let factor = Expansion([(Growth { ratio: key.ratio.clone(), ..Growth::none() }, rational)].into());
        if key.nest.is_empty() {
            return Ok(factor);
        }
        let mut steps = Vec::new();
        for (key, r) in self.cuts.excess(&key.nest, Stop::At((-1).into())).terms() {
            steps.extend(self.expansion(key, &r.clone().scaled(-1), length)?.0);
        }
        let whole = Some((key.nest.clone(), 1.into())).filter(|_| is_tame(&key.nest));
        let constant = at_infinity::at_infinity(whole.into_iter().collect(), &mut self.record)?;
        Ok(Expansion::from_iter(steps)
            .summed(1)
            .plus(Piece::constant(constant, length).into())
            .times(&factor))
    }
}

/// An index past every pole and shift of the terms, and past the first term of each inner sum.
fn past_poles(terms: &[&Term], start: i64) -> Attempt<i64> {
    let bodies = || terms.iter().flat_map(|term| term.with_bodies());
    let reach = terms
        .iter()
        .map(|&term| Summand::from(term.clone()).reach_log2().min(40.0).exp2().round() as i64 + 2);
    let far =
        bodies().flat_map(Term::inner_sums).map(|(inner, _)| inner.first).chain(reach).max().unwrap_or(1);
    let weight = i64::from(terms.iter().map(|term| term.weight()).max().unwrap_or(0).clamp(1, 20));
    if far * weight > FARTHEST_POLE || start * weight > LATEST_START {
        return Err(out_of_reach("the start or a pole is too far out for exact finite sums"));
    }
    let poles = |term: &Term| term.rational.side(-1).map(|(f, _)| f.degree()).sum::<usize>();
    if terms.iter().any(|term| term.with_bodies().into_iter().map(poles).sum::<usize>() > MOST_POLES) {
        return Err(out_of_reach("it has too many poles"));
    }
    Ok(far)
}
