//! A sequence of the ring as a formula in a letter, such as `(n+1)*H(n) - n`.

use super::lines::{Eventual, denominators};
use super::nest::{Nest, UpperLimit, ceiling};
use super::ring::{Sequence, Shape};
use super::summation::Summation;
use super::symbols::{DEEPEST, Nesting, Singles, Writer, place_in_a_formula};
use crate::algebra::{Combination, Poly, RationalFn};
use crate::exact::obstacle::{Attempt, stay_within};
use crate::formula::{Atom, Formula, Monomial};
use crate::series::{Hypergeometric, Product, Term};
use crate::syntax::{Expr, Func};
use rug::Rational;
use rug::ops::Pow;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A longer sequence is written in one way only. Its formula fills pages in any.
const MOST_FOR_A_CHOICE: usize = 200;

/// The rational function beside each product of symbols and constants, with its hypergeometric factor.
type Written = Combination<(Hypergeometric, Monomial), RationalFn>;

/// The sequence in Lyndon words. Its letter is the first of `letters`, and no index is any of them.
pub fn in_letter(sequence: &Sequence, letters: &[&str]) -> Attempt<Expr> {
    stay_within("the depth of its nested sums", sequence.depth(), DEEPEST)?;
    let writer = Writer {
        limit: UpperLimit::up_to(0),
        letters,
        depth: 0,
        nesting: Nesting::Weak,
        singles: Singles::AsASum,
    };
    Ok(to_expr(&by_lyndon_words(sequence, &writer), letters[0]))
}

/// The number of different sums in a formula, and then its length.
pub fn complexity(formula: &Expr) -> (usize, usize) {
    let mut sums = BTreeSet::new();
    formula.visit(&mut |node| sums.extend(matches!(node, Expr::Sum { .. }).then(|| node.clone())));
    (sums.len(), formula.to_string().len())
}

/// The simplest of several exact ways to write it, and the index from which that holds.
pub fn simplest_in_letter(f: &Eventual, letter: &str, summation: &mut Summation) -> Attempt<(Expr, i64)> {
    let usual = (in_letter(&f.sequence, &[letter])?, f.from);
    let mut ways = Vec::new();
    if f.sequence.terms().len() <= MOST_FOR_A_CHOICE {
        for shift in shifts(&f.sequence) {
            let moved = with_limit(&f.sequence, shift, summation);
            ways.extend(all_ways(&moved, shift, letter).into_iter().map(|way| (way, f.from.max(-shift))));
        }
    }
    ways.push(usual);
    Ok(ways.into_iter().min_by_key(|(way, _)| complexity(way)).expect("there is a way"))
}

/// The d for which sums up to n + d may be simplest. A pole at -d may be the last term of such a sum.
fn shifts(sequence: &Sequence) -> Vec<i64> {
    let ends: Vec<i64> = denominators(sequence).iter().map(ceiling).collect();
    let mut shifts = vec![0];
    for d in ends.iter().max().copied().into_iter().chain(ends.iter().min().map(|least| least - 1)) {
        if !shifts.contains(&d) && sequence.depth() > 0 {
            shifts.push(d);
        }
    }
    shifts
}

/// The same sequence, where each nest now stands for its sum up to n + d.
fn with_limit(sequence: &Sequence, d: i64, summation: &mut Summation) -> Sequence {
    let mut terms = Vec::new();
    for (shape, r) in sequence.terms() {
        for (moved, s) in summation.up_to(&shape.nest, UpperLimit::up_to(-d)) {
            let rational = s.at_linear(&Poly::linear(1, d)).scaled(moved.ratio.clone().pow(d as i32)).mul(r);
            let factor = moved.hypergeometric().times(&shape.hypergeometric());
            terms.push((Shape::of(moved.nest, factor, shape.constant.clone()), rational));
        }
    }
    terms.into_iter().collect()
}

fn all_ways(sequence: &Sequence, shift: i64, letter: &str) -> Vec<Expr> {
    let has_fractions = sequence.keys().flat_map(|shape| &shape.nest).any(|layer| layer.shift != 0);
    let mut ways = Vec::new();
    // Of two that are as short, H(2n) is better known than O(n).
    for singles in has_fractions.then_some(Singles::InMultiples).into_iter().chain([Singles::AsASum]) {
        for nesting in [Nesting::Weak, Nesting::Strict] {
            let writer =
                Writer { limit: UpperLimit::up_to(shift), letters: &[letter], depth: 0, nesting, singles };
            ways.extend([by_lyndon_words(sequence, &writer), by_outer_layers(sequence, &writer)]);
        }
    }
    ways.iter().map(|written| to_expr(written, letter)).collect()
}

/// The terms of `symbols`, times all of a shape but its nest, times r.
fn beside(symbols: &Formula, shape: &Shape, r: &RationalFn) -> Written {
    let with_constant = symbols * &Formula::term(shape.constant.clone(), 1);
    with_constant
        .terms()
        .map(|(monomial, c)| ((shape.hypergeometric(), monomial.clone()), r.clone().scaled(c)))
        .collect()
}

fn by_lyndon_words(sequence: &Sequence, writer: &Writer) -> Written {
    let (mut known, mut parts) = (HashMap::new(), Vec::new());
    for (shape, r) in sequence.terms() {
        let nests = writer.nesting.converted(&[(shape.nest.clone(), 1.into())]);
        let symbols = nests.terms().map(|(nest, c)| writer.in_lyndon_words(nest, &mut known).scaled(c)).sum();
        parts.push(beside(&symbols, shape, r));
    }
    parts.into_iter().sum()
}

/// Nests with proportional coefficients are written together, with one `sum` for each outer layer.
fn by_outer_layers(sequence: &Sequence, writer: &Writer) -> Written {
    let mut groups = BTreeMap::<(Shape, RationalFn), Vec<(Nest, Rational)>>::new();
    for (shape, r) in sequence.terms() {
        let rest = Shape::of(Nest::new(), shape.hypergeometric(), shape.constant.clone());
        let primitive = r.clone().scaled(r.scale().clone().recip());
        groups.entry((rest, primitive)).or_default().push((shape.nest.clone(), r.scale().clone()));
    }
    let part = |((shape, r), nests): (&(Shape, RationalFn), &Vec<_>)| {
        beside(&writer.write(writer.nesting.converted(nests), DEEPEST), shape, r)
    };
    groups.iter().map(part).sum()
}

/// With (1)_n as n!, and (1/2)_n as binomial(2n,n) n!/4^n.
fn hypergeometric_factors(h: &Hypergeometric, letter: &str) -> Vec<Expr> {
    let n = Expr::var(letter);
    let halves = h.rising.get(&(1, 2).into()).copied().unwrap_or(0);
    let exchange = Hypergeometric {
        ratio: Rational::from(4).pow(-halves),
        rising: [((1, 2).into(), -halves), (1.into(), halves)].into(),
    };
    let Hypergeometric { ratio, rising } = h.clone().times(&exchange);
    let mut factors = Vec::new();
    if ratio < 0 {
        factors.push(Expr::number(-1).raised(n.clone()));
    }
    factors.push(Expr::number(ratio.abs()).raised(n.clone()));
    let binomial = Expr::Call(Func::Binomial, vec![Expr::number(2).times(n.clone()), n.clone()]);
    factors.push(binomial.raised(Expr::number(halves)));
    for (c, power) in rising {
        let rising = if c == 1 {
            Expr::Call(Func::Factorial, vec![n.clone()])
        } else {
            Expr::Call(Func::Pochhammer, vec![Expr::number(c), n.clone()])
        };
        factors.push(rising.raised(Expr::number(power)));
    }
    factors
}

fn to_expr(written: &Written, letter: &str) -> Expr {
    let mut terms: Vec<_> = written.terms().collect();
    terms.sort_by_cached_key(|((h, monomial), _)| {
        (place_in_a_formula(monomial), *h == Hypergeometric::default())
    });
    let is_beyond_zeta = |(atom, power): &(Atom, u32)| {
        matches!(atom, Atom::Log(_) | Atom::Beta(_) | Atom::Psi(..) | Atom::Sqrt(_))
            || (*atom == Atom::Pi && power % 2 == 1)
    };
    let has_only_zeta = !terms.iter().any(|((_, monomial), _)| monomial.powers().iter().any(is_beyond_zeta));
    let term = |((h, monomial), r): (&(Hypergeometric, Monomial), &RationalFn)| {
        let symbols = Formula::term(monomial.clone(), 1);
        let symbols = if has_only_zeta { symbols.in_zeta_values() } else { symbols };
        let rational = Term::plain(Product::default(), r.clone()).to_expr().with("k", &Expr::var(letter));
        Expr::product([hypergeometric_factors(h, letter), vec![rational, symbols.to_expr()]].concat())
            .simplified()
    };
    let flat =
        terms.into_iter().map(term).flat_map(|term| if let Expr::Add(all) = term { all } else { vec![term] });
    let mut all: Vec<Expr> = flat.collect();
    // Nobody writes -H(n) + H(2n).
    if let Some(positive) = all.iter().position(|term| !matches!(term, Expr::Neg(_))) {
        all[..=positive].rotate_right(1);
    }
    Expr::sum(all)
}
