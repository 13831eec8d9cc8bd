//! Long heads: the plan that splits them into jobs which sums share, and their assembly.

use super::cutoff::pole_order;
use super::job::{self, Job};
use super::kernel::Kernel;
use super::model::Model;
use super::moments::{ACCURACY_STEP, Accuracy, Moments};
use super::walk::product_bound;
use super::{Cutoff, Direct, blocks, explicit, tail, term_size, to_accuracy};
use crate::base::error::Result;
use crate::base::panics::contained;
use crate::base::parallel;
use crate::numeric::precision::rung;
use crate::numeric::{Ball, Mag};
use crate::series::{Product, Series, Summand, Term};
use indexmap::{IndexMap, IndexSet};
use rug::Integer;
use rug::ops::Pow;
use std::ops::Range;
use std::sync::OnceLock;

/// Plans are made for this kernel on every machine, so that all machines make the same one.
const TYPICAL: Kernel = Kernel::Avx512;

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

impl Group {
    fn take_on(&mut self, other: &Self) {
        (self.bits, self.length) = (self.bits.max(other.bits), self.length.max(other.length));
        self.alone += other.alone;
    }

    fn shared_jobs(&self, (product, far, reach): &GroupKey) -> Vec<Job> {
        let accuracy = Accuracy { bits: self.bits, reach: *reach };
        blocks::split(far.clone())
            .into_iter()
            .map(|block| Job::Moments(product.clone(), block, accuracy))
            .collect()
    }
}

/// Moments for far poles serve nearer ones too. Returns the groups that were given up, with their new keys.
fn merge_groups(
    groups: &mut IndexMap<GroupKey, Group>,
    is_saved: &dyn Fn(&[Job]) -> bool,
) -> IndexMap<GroupKey, GroupKey> {
    let mut served_by = IndexMap::new();
    for key in groups.keys().cloned().collect::<Vec<_>>() {
        // Past the reach 8, the ranges differ.
        let mut farther = [8, 4]
            .into_iter()
            .filter(|&reach| reach > key.2)
            .map(|reach| (key.0.clone(), key.1.clone(), reach));
        if let Some(other) = farther.find(|other| groups.contains_key(other))
            && !is_saved(&groups[&key].shared_jobs(&key))
        {
            let own = std::mem::take(&mut groups[&key]);
            groups[&other].take_on(&own);
            served_by.insert(key, other);
        }
    }
    groups.retain(|key, _| !served_by.contains_key(key));
    served_by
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
    /// Otherwise, the number of each term's group.
    groups: Vec<usize>,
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
            ((i64::from(bits) + extra + 8).max(100) as u32).next_multiple_of(ACCURACY_STEP)
        };
        let bits = series.summand().terms().iter().map(needed).collect();
        Ok(Self { cutoff, prec, far, reach, bits, explicit: None, groups: Vec::new() })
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
    /// For each job, the number of its bundle.
    bundles: Vec<usize>,
    results: Vec<OnceLock<Vec<Ball>>>,
}

impl LongHeads {
    /// Plans `count` terms of each series, for `bits` correct bits. Moments are used where they are cheaper,
    /// or where `is_saved` knows some. No run saves any others, so all shards make the same plan.
    pub fn plan(all: &[&Series], count: u64, bits: u32, is_saved: &dyn Fn(&[Job]) -> bool) -> Result<Self> {
        let member =
            |series: &&Series| Member::new(series, count, bits).map_err(|error| error.at(series.text()));
        let mut members = parallel::try_map(all, member)?;
        let has_moments =
            |series: &Series| series.summand().terms().iter().all(|term| term.rational.gap() >= 1);

        let mut groups = IndexMap::<GroupKey, Group>::new();
        for (series, member) in all.iter().zip(&members).filter(|(series, _)| has_moments(series)) {
            for (term, &bits) in series.summand().terms().iter().zip(&member.bits) {
                let alone = Summand::single(term.product.clone(), term.rational.clone());
                groups.entry(member.key(term)).or_default().take_on(&Group {
                    bits,
                    length: term.rational.gap() as usize + member.series_length(term),
                    alone: Job::Explicit(alone, member.far.clone(), member.prec).cost(TYPICAL),
                    ..Group::default()
                });
            }
        }
        let served_by = merge_groups(&mut groups, is_saved);
        groups.retain(|key, group| {
            let jobs = group.shared_jobs(key);
            jobs.iter().map(|job| job.cost(TYPICAL)).sum::<f64>() <= group.alone || is_saved(&jobs)
        });

        let mut jobs = IndexSet::new();
        for (series, member) in all.iter().zip(&mut members) {
            let keys: Vec<GroupKey> = series
                .summand()
                .terms()
                .iter()
                .map(|term| member.key(term))
                .map(|key| served_by.get(&key).cloned().unwrap_or(key))
                .collect();
            if has_moments(series) && keys.iter().all(|key| groups.contains_key(key)) {
                for key in keys {
                    member.groups.extend(groups.get_index_of(&key));
                    if groups[&key].jobs.is_empty() {
                        let own = groups[&key].shared_jobs(&key);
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
        Ok(Self { members, groups, bundles: job::bundle_numbers(jobs.iter()), jobs, results })
    }

    pub fn jobs(&self) -> &IndexSet<Job> {
        &self.jobs
    }

    /// The numbers of the jobs that the chosen series need, in order.
    pub fn jobs_for(&self, chosen: impl Iterator<Item = usize>) -> Vec<usize> {
        let (mut needed, mut groups) = (Vec::new(), IndexSet::<usize>::new());
        for member in chosen.map(|i| &self.members[i]) {
            needed.extend(member.explicit.iter().flatten());
            groups.extend(&member.groups);
        }
        needed.extend(groups.into_iter().flat_map(|group| &self.groups[group].jobs));
        needed.sort_unstable();
        needed.dedup();
        needed
    }

    pub fn bundle_of(&self, job: usize) -> usize {
        self.bundles[job]
    }

    /// The jobs in lists that run together.
    pub fn bundled(&self, jobs: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
        let mut bundles = IndexMap::<usize, Vec<usize>>::new();
        jobs.into_iter().for_each(|job| bundles.entry(self.bundles[job]).or_default().push(job));
        bundles.into_values().collect()
    }

    fn jobs_of(&self, bundle: &[usize]) -> Vec<&Job> {
        bundle.iter().map(|&job| &self.jobs[job]).collect()
    }

    /// Nanoseconds, roughly.
    pub fn cost(&self, bundle: &[usize], kernel: Kernel) -> f64 {
        job::cost(&self.jobs_of(bundle), kernel)
    }

    /// The jobs of a bundle with their results.
    pub fn run(&self, bundle: &[usize], kernel: Kernel) -> Vec<(usize, Vec<Ball>)> {
        bundle.iter().copied().zip(job::run(&self.jobs_of(bundle), super::trial::trusted(kernel))).collect()
    }

    pub fn set_result(&self, job: usize, result: Vec<Ball>) {
        self.results[job].get_or_init(|| result);
    }

    fn result(&self, job: usize) -> &[Ball] {
        self.results[job].get().map_or(&[], Vec::as_slice)
    }

    /// The direct sum of series number `i`. A job without a result leaves the ball unbounded.
    pub fn direct(&self, i: usize, series: &Series) -> Direct {
        let member = &self.members[i];
        let near = explicit::in_parallel(series.summand(), series.start()..member.far.start, member.prec);
        let block = |&job: &usize| self.result(job).first().cloned().unwrap_or(Ball::unknown(64));
        let far: Vec<Ball> = match &member.explicit {
            Some(jobs) => jobs.iter().map(block).collect(),
            None => series
                .summand()
                .terms()
                .iter()
                .zip(&member.groups)
                .map(|(term, &group)| self.far_sum(member, term, &self.groups[group]))
                .collect(),
        };
        let head = &near + &explicit::total(far, member.prec);
        Direct::new(series, head, tail::sum(series, &member.cutoff), &member.cutoff, member.prec)
    }

    /// With K the start of the far range, R(k) = c k^-gap (sum of m_i (K/k)^i). The model's
    /// error is at most its bound at every k, and meets at most the mass of P.
    fn far_sum(&self, member: &Member, term: &Term, group: &Group) -> Ball {
        if member.far.is_empty() {
            return Ball::zero(64);
        }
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
