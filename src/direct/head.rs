//! Long heads: the plan that splits them into jobs which sums share, and their assembly.

use super::cutoff::pole_order;
use super::kernel::{DIGIT_BITS, Kernel};
use super::model::Model;
use super::moments::{self, Accuracy, Moments};
use super::walk::product_bound;
use super::{Cutoff, Direct, blocks, explicit, term_size, to_accuracy};
use crate::error::Result;
use crate::numeric::precision::rung;
use crate::numeric::{Ball, Mag};
use crate::panics::contained;
use crate::parallel;
use crate::series::{Product, Series, Summand, Term};
use indexmap::{IndexMap, IndexSet};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::ops::Range;
use std::sync::OnceLock;

/// Plans are made for this kernel on every machine, so that all machines make the same one.
const TYPICAL: Kernel = Kernel::Avx512;

/// One block of terms. Its result is a list of balls.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Job {
    Moments(Product, Range<i64>, Accuracy),
    /// A block of one sum, term by term, at this precision.
    Explicit(Summand, Range<i64>, u32),
}

impl Job {
    pub fn block(&self) -> &Range<i64> {
        let (Self::Moments(_, block, _) | Self::Explicit(_, block, _)) = self;
        block
    }

    /// Texts that name all that decides the result: first this job's, then those of jobs
    /// with more digits, whose results would serve as well.
    pub fn keys(&self) -> Vec<String> {
        let Range { start, end } = self.block();
        match self {
            Self::Moments(product, _, Accuracy { bits, reach }) => {
                let name = Summand::single(product.clone(), Rational::from(1).into()).to_expr();
                (0..4)
                    .map(|more| {
                        format!("moments {name:#} {start} {end} {} {reach}", bits + more * DIGIT_BITS)
                    })
                    .collect()
            }
            Self::Explicit(summand, _, prec) => {
                vec![format!("terms {:#} {start} {end} {prec}", summand.to_expr())]
            }
        }
    }

    /// Nanoseconds, roughly.
    pub fn cost(&self, kernel: Kernel) -> f64 {
        let scalar = |product: &Product, bits: u32| {
            let limbs = f64::from(bits) / 64.0;
            50.0 + 3.0 * limbs
                + f64::from(product.factor_count().max(1).ilog2()) * (80.0 + 4.0 * limbs.powf(1.6))
        };
        let each = match self {
            Self::Moments(product, block, accuracy) => {
                let feed = if product.lone_shift().is_some() { 0.0 } else { scalar(product, accuracy.bits) };
                feed + kernel.step_cost() * moments::cost(product, block, *accuracy)
            }
            Self::Explicit(summand, _, prec) => summand
                .terms()
                .iter()
                .map(|term| scalar(&term.product, *prec) + 60.0 + f64::from(*prec) / 16.0)
                .sum(),
        };
        each * (self.block().end - self.block().start) as f64
    }

    pub fn run(&self, kernel: Kernel) -> Vec<Ball> {
        match self {
            Self::Moments(product, block, accuracy) => moments::compute(product, block, *accuracy, kernel),
            Self::Explicit(summand, block, prec) => vec![explicit::sum(summand, block, *prec)],
        }
    }
}

/// The moments that several sums share: of one product, over one range.
type GroupKey = (Product, Range<i64>, u32);

#[derive(Default)]
struct Group {
    bits: u32,
    /// The most moments that a member asks for.
    length: usize,
    /// The cost of the members without sharing.
    alone: f64,
    jobs: Vec<usize>,
    joined: OnceLock<Moments>,
}

/// The plan for one sum. Terms before `far.start` are always added one by one.
struct Member {
    cutoff: Cutoff,
    prec: u32,
    far: Range<i64>,
    reach: u32,
    /// For each term of the summand, the bits that it needs of its moments.
    bits: Vec<u32>,
    /// The jobs that add the far terms one by one, if moments are not used.
    explicit: Option<Vec<usize>>,
}

impl Member {
    /// A rough first sum tells how much the terms cancel, and so what precision will do.
    fn new(series: &Series, count: u64, bits: u32) -> Result<Self> {
        // If the rough sum goes wrong, so will the real one, and that is where it is reported.
        let (size, lost) = contained(|| size_and_loss(series, bits)).unwrap_or((Mag::ONE, 0));
        let prec = rung(bits + 48 + lost);
        let cutoff = Cutoff::after(series, count, prec)?;
        let reach = match (series.reach_log2() + 0.999).ceil() {
            ..=1.0 => 1,
            reach => (reach as u32).next_multiple_of(4),
        };
        let far = (1i64 << (reach + 4).max(12)).max(series.start()).min(cutoff.end)..cutoff.end;
        // Cauchy's estimate: the coefficient of k^-j in R is below its bound times 2^(j reach).
        let needed = |term: &Term| {
            let error = series_bound(term, reach) * Mag::of(count as f64);
            let extra = error.exponent() - size.exponent() + product_bound(&term.product, far.end).exponent();
            ((i64::from(bits) + extra + 8).max(100) as u32).next_multiple_of(DIGIT_BITS)
        };
        let bits = series.summand().terms().iter().map(needed).collect();
        Ok(Self { cutoff, prec, far, reach, bits, explicit: None })
    }

    fn key(&self, term: &Term) -> GroupKey {
        (term.product.clone(), self.far.clone(), self.reach)
    }

    /// The length of the series of R in 1/k from the start of the far range.
    fn series_length(&self, term: &Term) -> usize {
        let poles = term.rational.side(-1).map(|(_, power)| power).sum();
        let fall = (self.far.start as f64).log2() - f64::from(self.reach - 1);
        term.rational.side_degree(1) + pole_order(poles, fall.max(1.0), self.cutoff.bits)
    }
}

/// The size of the sum, and the bits that cancellation takes from it.
fn size_and_loss(series: &Series, bits: u32) -> Result<(Mag, u32)> {
    let mut rough = to_accuracy(series, 12)?;
    if rough.value().contains_zero() {
        rough = to_accuracy(series, bits)?;
    }
    let size = if rough.value().contains_zero() { term_size(series) } else { rough.value().lower() };
    let unit_error = rough.value().rad().shift(rough.prec.into());
    Ok((size, (unit_error.exponent() - size.exponent()).max(0) as u32))
}

/// An estimate of the largest |R(k)| on the circle |k| = 2^reach.
fn series_bound(term: &Term, reach: u32) -> Mag {
    let factor = |(f, exponent): &(crate::algebra::Poly, i32)| {
        let size = |i: usize| Mag::of_rational(f.coefficient(i)).shift(i as i64 * i64::from(reach));
        let (top, rest) = (size(f.degree()), (0..f.degree()).map(size).sum::<Mag>());
        let least = top.minus_down(rest).max(top.shift(-2));
        if *exponent > 0 { top + rest } else { Mag::ONE.over(least) }.pow(exponent.unsigned_abs())
    };
    term.rational.factors().iter().map(factor).fold(Mag::of_rational(term.rational.scale()), |a, b| a * b)
}

/// The heads of many sums, each of the same stated number of terms.
pub struct LongHeads {
    members: Vec<Member>,
    groups: IndexMap<GroupKey, Group>,
    jobs: IndexSet<Job>,
    results: Vec<OnceLock<Vec<Ball>>>,
}

impl LongHeads {
    /// Plans `count` terms of each series, for `bits` correct bits. The plan depends on
    /// nothing else, so every process of a sharded run makes the same one.
    pub fn plan(all: &[&Series], count: u64, bits: u32) -> Result<Self> {
        let member =
            |series: &&Series| Member::new(series, count, bits).map_err(|error| error.at(series.text()));
        let mut members = parallel::try_map(all, member)?;
        let has_moments =
            |series: &Series| series.summand().terms().iter().all(|term| term.rational.gap() >= 1);

        let mut groups = IndexMap::<GroupKey, Group>::new();
        for (series, member) in all.iter().zip(&members).filter(|(series, _)| has_moments(series)) {
            for (term, &bits) in series.summand().terms().iter().zip(&member.bits) {
                let group = groups.entry(member.key(term)).or_default();
                let alone = Summand::single(term.product.clone(), term.rational.clone());
                group.bits = group.bits.max(bits);
                group.length = group.length.max(term.rational.gap() as usize + member.series_length(term));
                group.alone += Job::Explicit(alone, member.far.clone(), member.prec).cost(TYPICAL);
            }
        }
        let shared_jobs = |(product, far, reach): &GroupKey, group: &Group| -> Vec<Job> {
            let accuracy = Accuracy { bits: group.bits, reach: *reach };
            blocks::split(far.clone())
                .into_iter()
                .map(|block| Job::Moments(product.clone(), block, accuracy))
                .collect()
        };
        groups.retain(|key, group| {
            shared_jobs(key, group).iter().map(|job| job.cost(TYPICAL)).sum::<f64>() <= group.alone
        });

        let mut jobs = IndexSet::new();
        for (series, member) in all.iter().zip(&mut members) {
            let keys: Vec<GroupKey> = series.summand().terms().iter().map(|term| member.key(term)).collect();
            if has_moments(series) && keys.iter().all(|key| groups.contains_key(key)) {
                for key in keys {
                    if groups[&key].jobs.is_empty() {
                        let own = shared_jobs(&key, &groups[&key]);
                        groups[&key].jobs = own.into_iter().map(|job| jobs.insert_full(job).0).collect();
                    }
                }
            } else {
                let job =
                    |block| jobs.insert_full(Job::Explicit(series.summand().clone(), block, member.prec)).0;
                member.explicit = Some(blocks::split(member.far.clone()).into_iter().map(job).collect());
            }
        }
        let results = jobs.iter().map(|_| OnceLock::new()).collect();
        Ok(Self { members, groups, jobs, results })
    }

    pub fn jobs(&self) -> &IndexSet<Job> {
        &self.jobs
    }

    /// The numbers of the jobs that the chosen series need, in order.
    pub fn jobs_for<'a>(&self, chosen: impl Iterator<Item = (usize, &'a Series)>) -> Vec<usize> {
        let (mut needed, mut groups) = (Vec::new(), IndexSet::new());
        for (i, series) in chosen {
            match &self.members[i].explicit {
                Some(jobs) => needed.extend(jobs),
                None => groups.extend(series.summand().terms().iter().map(|term| self.members[i].key(term))),
            }
        }
        needed.extend(groups.iter().flat_map(|key| &self.groups[key].jobs));
        needed.sort_unstable();
        needed.dedup();
        needed
    }

    pub fn set_result(&self, job: usize, result: Vec<Ball>) {
        self.results[job].get_or_init(|| result);
    }

    fn result(&self, job: usize) -> &[Ball] {
        self.results[job].get().map_or(&[], Vec::as_slice)
    }

    /// The direct sum of series number `i`. A job without a result leaves the ball wide.
    pub fn direct(&self, i: usize, series: &Series) -> Direct {
        let member = &self.members[i];
        let near = explicit::in_parallel(series.summand(), series.start()..member.far.start, member.prec);
        let block = |&job: &usize| self.result(job).first().cloned().unwrap_or(Ball::unknown(64));
        let far: Vec<Ball> = match &member.explicit {
            Some(jobs) => jobs.iter().map(block).collect(),
            None => series.summand().terms().iter().map(|term| self.far_sum(member, term)).collect(),
        };
        Direct::new(series, &near + &explicit::total(far, member.prec), &member.cutoff, member.prec)
    }

    /// With K the start of the far range, R(k) = c k^-gap (sum of m_i (K/k)^i). The model's
    /// error is at most its bound at every k, and meets at most the mass of P.
    fn far_sum(&self, member: &Member, term: &Term) -> Ball {
        if member.far.is_empty() {
            return Ball::zero(64);
        }
        let group = &self.groups[&member.key(term)];
        let moments = group.joined.get_or_init(|| {
            let blocks = group.jobs.iter().map(|&job| (self.jobs[job].block(), self.result(job)));
            Moments::join(&term.product, blocks, group.length)
        });
        let (gap, start) = (term.rational.gap() as usize, member.far.start);
        let mut model = Model::one(member.series_length(term), member.cutoff.bits);
        model.apply(&term.rational, start);
        let error = model.error * moments.mass * Mag::ONE.over(Mag::new(start as f64, 0)).pow(gap as u32);
        let mut sum = Ball::zero(model.bits + 32).widen(error.shift(model.bits.into()));
        for (i, (coefficient, moment)) in model.coefficients.iter().zip(&moments.sums[gap - 1..]).enumerate()
        {
            sum += &moment
                .with_prec(model.bits + 32)
                .mul_integer(&(coefficient * Integer::from(start).pow(i as u32)));
        }
        sum.shift(-i64::from(model.bits)).mul_rational(&term.rational.leading())
    }
}
