//! Finite nested sums as a person would write them: H(2999), O(5004,2) or `sum(H(j-1)/j^2, j=1..299)`.
//!
//! There are several exact ways to write one combination. Each is tried, and the shortest is taken.

use super::finite::FiniteSums;
use super::nest::{Layer, Nest, UpperLimit};
use crate::algebra::words::{Variable, first_lyndon_factor, stuffle};
use crate::algebra::{Combination, Poly, RationalFn};
use crate::formula::{Atom, Formula, Monomial, lerch_sum};
use crate::series::{Product, Term};
use crate::syntax::{Expr, Func};
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

/// The index of each depth. A letter that is in use is passed over.
const INDICES: [&str; 10] = ["j", "l", "m", "n", "p", "q", "r", "s", "t", "u"];
pub const DEEPEST: usize = 8;

/// Whether an inner variable stays below the one around it, or may equal it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nesting {
    Strict,
    Weak,
}

/// How a single sum over fractions is written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Singles {
    /// In values of psi at its own variables, or at their negatives. Those at its first end may cancel against the
    /// constants beside it.
    InPsi,
    InPsiOfNegatives,
    /// As a `sum`.
    AsASum,
    /// The class 1/q as H(q n) less the other classes, which may then cancel.
    InMultiples,
}

/// Where the sums that are being written stop, and how.
pub(super) struct Writer<'a> {
    /// Counted from the index around them, or else from the first of `letters`, if there is one.
    pub limit: UpperLimit,
    /// The letters that no index may be.
    pub letters: &'a [&'a str],
    /// How many sums stand around them.
    pub depth: usize,
    pub nesting: Nesting,
    pub singles: Singles,
}

/// The shortest way to write the sums, none of which is deeper than [`DEEPEST`].
pub fn in_symbols(sums: &FiniteSums) -> Formula {
    let mut by_constant = BTreeMap::<&Monomial, Vec<(Nest, Rational)>>::new();
    for (nest, coefficient) in sums.terms.terms() {
        for (constant, c) in coefficient.terms() {
            by_constant.entry(constant).or_default().push((nest.clone(), c.clone()));
        }
    }
    let mut ways = Vec::new();
    for singles in [Singles::InPsi, Singles::InPsiOfNegatives] {
        for nesting in [Nesting::Strict, Nesting::Weak] {
            let writer = Writer { limit: sums.limit.clone(), letters: &[], depth: 0, nesting, singles };
            // Products of two single sums are always taken, since they are what a reader expects.
            for most_factors in [DEEPEST, 2] {
                let part = |(constant, nests): (&&Monomial, &Vec<(Nest, Rational)>)| {
                    &Formula::term((*constant).clone(), 1)
                        * &writer.write(nesting.converted(nests), most_factors)
                };
                ways.push(deepest_first(by_constant.iter().map(part).sum()));
            }
        }
    }
    shortest(ways)
}

/// The first of the shortest.
fn shortest(ways: impl IntoIterator<Item = Formula>) -> Formula {
    ways.into_iter().min_by_key(|formula| formula.to_expr().to_string().len()).unwrap_or_default()
}

/// Terms with a `sum` come first, and then products of more harmonic numbers. Among those with the same symbols,
/// the lighter constants come first, and a bare fraction last.
fn deepest_first(formula: Formula) -> Formula {
    let mut terms: Vec<_> = formula.terms().map(|(monomial, c)| (monomial.clone(), c.clone())).collect();
    terms.sort_by_cached_key(|(monomial, _)| place_in_a_formula(monomial));
    terms.into_iter().collect()
}

pub(super) fn place_in_a_formula(monomial: &Monomial) -> impl Ord + use<> {
    let mut symbols = Vec::new();
    for (atom, power) in monomial.powers().iter().filter(|(atom, _)| matches!(atom, Atom::Other(_))) {
        symbols.extend(vec![atom.clone(); *power as usize]);
    }
    let has_sum = symbols.iter().any(|atom| matches!(atom, Atom::Other(Expr::Sum { .. })));
    (Reverse((has_sum, symbols.len())), symbols, monomial.weight() == 0, monomial.weight())
}

impl Nesting {
    /// Strictly nested sums in this nesting.
    pub fn converted(self, nests: &[(Nest, Rational)]) -> Combination<Nest> {
        match self {
            Self::Strict => nests.iter().cloned().collect(),
            Self::Weak => nests.iter().map(|(nest, c)| weakly_nested(nest).scaled(c)).sum(),
        }
    }

    /// The stuffle. Weakly nested, two equal variables are counted twice, so their merged term is subtracted.
    fn product(self, u: &[Layer], v: &[Layer]) -> impl Iterator<Item = (Nest, i64)> + use<> {
        let depth = u.len() + v.len();
        stuffle(u, v).into_iter().map(move |(nest, count)| {
            let is_subtracted = self == Self::Weak && (depth - nest.len()) % 2 == 1;
            (nest, if is_subtracted { -count } else { count })
        })
    }
}

/// The terms with y_1 > y_2 are those with y_1 >= y_2, less those with y_1 = y_2.
fn weakly_nested(nest: &[Layer]) -> Combination<Nest> {
    let [outer, next, rest @ ..] = nest else { return Combination::of(nest.to_vec()) };
    let around = |(inner, c): (Nest, Rational)| ([std::slice::from_ref(outer), &inner].concat(), c);
    let all: Combination<Nest> = weakly_nested(&nest[1..]).into_iter().map(around).collect();
    match outer.merged(next) {
        Some(both) => all.minus(&weakly_nested(&[&[both], rest].concat())),
        None => all,
    }
}

/// The lists of `depth` layers that occur in every order, always with one coefficient, and what multiple of the
/// product of their single sums has just those terms of that depth.
fn symmetric_parts(sums: &Combination<Nest>, depth: usize) -> Vec<(Nest, Rational)> {
    let mut by_layers = BTreeMap::<Nest, Vec<&Rational>>::new();
    for (nest, c) in sums.terms().filter(|(nest, _)| nest.len() == depth) {
        let mut layers = nest.clone();
        layers.sort();
        by_layers.entry(layers).or_default().push(c);
    }
    let factorial = |n: usize| Integer::factorial(n as u32).complete();
    let mut parts = Vec::new();
    for (layers, coefficients) in by_layers {
        // The product has each order as many times as equal layers can be exchanged.
        let repeats: Integer = layers.chunk_by(|a, b| a == b).map(|equal| factorial(equal.len())).product();
        let has_every_order = repeats.clone() * coefficients.len() == factorial(depth);
        if has_every_order && coefficients.iter().all(|c| *c == coefficients[0]) {
            parts.push((layers, coefficients[0].clone() / repeats));
        }
    }
    parts
}

impl Writer<'_> {
    /// As products of up to `most_factors` single sums where the stuffle allows, and the rest as a `sum` for
    /// each outer layer.
    pub fn write(&self, mut sums: Combination<Nest>, most_factors: usize) -> Formula {
        let mut parts = Vec::new();
        for depth in (0..=most_factors).rev() {
            for (layers, c) in symmetric_parts(&sums, depth) {
                let (mut product, mut multiplied_out) =
                    (Formula::constant(&c), Combination::term(Nest::new(), c));
                for layer in layers {
                    product = &product * &self.single_sum(&layer);
                    multiplied_out = multiplied_out
                        .bilinear(&Combination::of(vec![layer]), |u, v| self.nesting.product(u, v));
                }
                parts.push(product);
                sums = sums.minus(&multiplied_out);
            }
        }
        let mut by_outer_layer = BTreeMap::<&Layer, Vec<_>>::new();
        for (nest, c) in sums.terms() {
            by_outer_layer.entry(&nest[0]).or_default().push((nest[1..].to_vec(), c.clone()));
        }
        for (outer, inner) in by_outer_layer {
            parts.push(self.sum_around(outer, &self.inside(outer, inner.into_iter().collect())));
        }
        parts.into_iter().sum()
    }

    /// The sums that stand in the body of a sum over `outer`.
    fn inside(&self, outer: &Layer, sums: Combination<Nest>) -> Formula {
        // The outer variable is its index plus this.
        let offset = outer.variable(0);
        let limit =
            if self.nesting == Nesting::Weak { UpperLimit::up_to(offset) } else { UpperLimit::below(offset) };
        let writer = Self { limit, depth: self.depth + 1, ..*self };
        if sums.keys().all(|nest| nest.len() <= 1) {
            return writer.write(sums, 1);
        }
        shortest([DEEPEST, 1].map(|most_factors| writer.write(sums.clone(), most_factors)))
    }

    /// The last index of a sum over `layer`.
    fn end(&self, layer: &Layer) -> Expr {
        let last = self.limit.last(layer);
        match self.depth {
            0 if self.letters.is_empty() => Expr::number(last),
            0 => Expr::polynomial(&Poly::linear(1, last), self.letters[0]),
            depth => Expr::polynomial(&Poly::linear(1, last), self.index(depth - 1)),
        }
    }

    fn index(&self, depth: usize) -> &'static str {
        INDICES
            .into_iter()
            .filter(|index| !self.letters.contains(index))
            .nth(depth)
            .expect("no nest is too deep")
    }

    /// The sum of the terms of `layer` times `inner`, with all rational factors in front.
    fn sum_around(&self, layer: &Layer, inner: &Formula) -> Formula {
        let index = self.index(self.depth);
        let fraction = RationalFn::inverse_power(&layer.variable(0), layer.exponent);
        let scale = fraction.scale().clone();
        let power = Expr::number(&layer.ratio).raised(Expr::var(index));
        let fraction = Term::plain(Product::default(), fraction.scaled(scale.clone().recip())).to_expr();
        let (content, inner) = inner.primitive();
        let body =
            Expr::product(vec![power, fraction.with("k", &Expr::var(index)), inner.to_expr()]).simplified();
        Formula::from(Atom::Other(body.summed(index, Expr::number(1), Some(self.end(layer)))))
            .scaled(scale * content)
    }

    fn single_sum(&self, layer: &Layer) -> Formula {
        let named = |func, factor: Rational| {
            let order = (layer.exponent > 1).then(|| Expr::number(layer.exponent));
            Formula::call(func, [self.end(layer)].into_iter().chain(order).collect()).scaled(factor)
        };
        let is_half = layer.shift == Rational::from((1, 2));
        let takes_multiples =
            self.depth == 0 && self.singles == Singles::InMultiples && *layer.shift.numer() == 1;
        match layer.ratio.numer().to_i32().filter(|_| layer.ratio.is_integer()) {
            Some(1) if takes_multiples => self.in_multiples(layer, Func::Harmonic),
            Some(-1) if takes_multiples && layer.shift.denom().is_odd() => {
                self.in_multiples(layer, Func::Hbar)
            }
            Some(1) if layer.shift == 0 => named(Func::Harmonic, 1.into()),
            Some(-1) if layer.shift == 0 => named(Func::Hbar, (-1).into()),
            Some(1) if is_half => named(Func::Odd, Rational::from(1) << layer.exponent),
            Some(sign @ (1 | -1)) if self.depth == 0 && self.letters.is_empty() => {
                self.in_polygamma_values(layer, sign)
            }
            _ => self.sum_around(layer, &Formula::constant(1)),
        }
    }

    /// The limit must be an integer n. With L_i the single sum over the class i/q, q^s H(q n, s) is the total of the L_i
    /// for i = 1..q. For an odd q, q^s Hbar(q n, s) is that of (-1)^i L_i.
    fn in_multiples(&self, layer: &Layer, func: Func) -> Formula {
        let (q, s) = (layer.shift.denom().to_i64_wrapping(), layer.exponent);
        let end = Expr::polynomial(&Poly::linear(q, q * self.limit.last(layer)), self.letters[0]);
        let whole = Formula::call(func, [end].into_iter().chain((s > 1).then(|| Expr::number(s))).collect());
        let sign = |i: i64| if func == Func::Hbar && i % 2 == 1 { -1 } else { 1 };
        let class =
            |i: i64| self.single_sum(&Layer::through(&(i, q).into(), s, layer.ratio.clone())).scaled(sign(i));
        (&whole.scaled(Integer::from(q).pow(s)) - &(2..=q).map(class).sum()).scaled(sign(1))
    }

    /// A nest as a polynomial in those that are Lyndon words, with the highest exponent outermost. Every nest is
    /// such a polynomial in just one way (Hoffman, J. Algebraic Combin. 11).
    ///
    /// Any other word u v is the greatest in the stuffle of its first factor u and the rest v.
    pub fn in_lyndon_words(&self, nest: &[Layer], known: &mut HashMap<Nest, Formula>) -> Formula {
        if let Some(formula) = known.get(nest) {
            return formula.clone();
        }
        let highest_first: Vec<_> = nest.iter().map(Reverse).collect();
        let formula = match (nest, nest.split_at(first_lyndon_factor(&highest_first).0.len())) {
            ([], _) => Formula::constant(1),
            ([layer], _) => self.single_sum(layer),
            ([outer, inner @ ..], (_, [])) => {
                self.sum_around(outer, &self.inside(outer, Combination::of(inner.to_vec())))
            }
            (_, (u, v)) => {
                let mut others: BTreeMap<Nest, i64> = self.nesting.product(u, v).collect();
                let count = others.remove(nest).unwrap_or(1);
                let mut parts = vec![&self.in_lyndon_words(u, known) * &self.in_lyndon_words(v, known)];
                parts.extend(
                    others.iter().map(|(other, times)| self.in_lyndon_words(other, known).scaled(-times)),
                );
                parts.into_iter().sum::<Formula>().scaled((1, count))
            }
        };
        known.entry(nest.to_vec()).or_insert(formula).clone()
    }

    /// With L(t) the sum of s^i/(i + t)^m over i >= 0, the sum of s^j/y_j^m over j = 1..n is s L(y_1) - s^(n+1) L(y_(n+1)).
    /// From its other end, it is (-1)^m (s^n L(-y_n) - L(-y_0)).
    fn in_polygamma_values(&self, layer: &Layer, s: i32) -> Formula {
        let (m, n) = (layer.exponent, self.limit.last(layer));
        let lerch = |t: Rational| lerch_sum(m, &t, s < 0);
        let s_to_the_n = if n % 2 == 0 { 1 } else { s };
        match self.singles {
            Singles::InPsiOfNegatives => {
                let difference = &lerch(-layer.variable(n)).scaled(s_to_the_n) - &lerch(-layer.variable(0));
                difference.scaled(if m % 2 == 0 { 1 } else { -1 })
            }
            _ => (&lerch(layer.variable(1)) - &lerch(layer.variable(n + 1)).scaled(s_to_the_n)).scaled(s),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    fn term() -> impl Strategy<Value = (Nest, Formula)> {
        let layer = |(exponent, sign, sixths): (u32, i32, i32)| {
            Layer::through(&(sixths, 6).into(), exponent, sign.into())
        };
        let layers =
            (1..3u32, prop::sample::select(vec![1, 1, 1, -1]), prop::sample::select(vec![0, 0, 0, 2, 3]));
        (prop::collection::vec(layers.prop_map(layer), 0..4), (1..3).prop_map(|c: i32| Formula::constant(c)))
    }

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn every_way_to_write_finite_sums_has_their_value(terms in prop::collection::vec(term(), 1..6), sixths in 20..32) {
            let limit = UpperLimit::below((sixths, 6));
            // Each nest in both directions, so that there are products to find.
            let reversed = terms.iter().map(|(nest, c)| (nest.iter().rev().cloned().collect(), c.clone()));
            let sums = FiniteSums { terms: reversed.chain(terms.clone()).collect(), limit: limit.clone() };
            let nests: Vec<_> = sums.terms.terms().map(|(nest, c)| (nest.clone(), c.as_rational().unwrap().clone())).collect();
            let exact = sums.worked_out();
            for (nesting, singles) in [(Nesting::Strict, Singles::InPsi), (Nesting::Weak, Singles::InPsiOfNegatives)] {
                let written = Writer { limit: limit.clone(), letters: &[], depth: 0, nesting, singles }.write(nesting.converted(&nests), DEEPEST);
                let error = crate::value::at_precision(&(&written - &exact).to_expr(), 128).unwrap();
                prop_assert!(error.lower().is_zero() && error.rad().exponent() < -80, "{}", written.to_expr());
            }
        }
    }
}
