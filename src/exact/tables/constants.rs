//! The constants that formulas are written in, each with its exact expression in words.

use super::integrals::words_of_forms;
use super::regularisation::regularised;
use super::words::{Index, Word, Words, unknowns, weight};
use crate::algebra::{Combination, Form, Poly};
use crate::formula::{Atom, Formula, MultipleSum, Place, hurwitz_from_psi, named_psi};
use crate::syntax::{Constant, Expr, Func};
use rug::ops::Pow;
use rug::{Integer, Rational};

/// The five sums M(m,n) of McPhedran and Bailey, "New results for Euler sums".
const M_CONSTANTS: [(u32, u32); 5] = [(2, 6), (2, 8), (3, 8), (2, 10), (4, 8)];

/// `formula` equals `sum`, which converges.
#[derive(Clone)]
pub struct Named {
    pub formula: Formula,
    pub sum: Words,
}

fn power(base: u32, exponent: u32) -> Rational {
    Integer::from(base).pow(exponent).into()
}

/// The sum of (-1)^ceil(x) / x^s, or of 1/x^s, over x in `shift` + Z, with n = `scale` x.
fn over_class(place: &Place, scale: u32, level: u32) -> Words {
    Words::single(level, place.exponent, |n| {
        let sign = if place.barred && n.div_ceil(scale) % 2 == 1 { -1 } else { 1 };
        let is_in = (Rational::from((n, scale)) - &place.shift).is_integer();
        power(scale, place.exponent) * (sign * i32::from(is_in))
    })
}

/// The sum as it stands, even if it diverges, with n = `scale` x.
fn in_words(sum: &MultipleSum, scale: u32, level: u32) -> Words {
    let nest = |inner: Words, place| over_class(place, scale, level).around(&inner);
    sum.0.iter().rev().fold(Words::of(Word::new()), nest)
}

/// Sums whose variables are multiples of 1/`scale`, as words of a level. The powers of log k + gamma are left out.
///
/// Cut at x = k, which is n = `scale` k, H_k is the sum of `scale`/n over the multiples of `scale`. That counts
/// as 0, so the sum Y of 1/n over the multiples of the level counts as Y - H_k/`level`, which converges.
pub fn convergent_words(sums: &Combination<MultipleSum>, scale: u32, level: u32) -> Words {
    let words = sums.terms().map(|(sum, c)| in_words(sum, scale, level).scaled(c)).sum();
    let y = Words::single(level, 1, |n| n.is_multiple_of(level).into());
    let harmonic = Words::single(level, 1, |n| (scale * u32::from(n.is_multiple_of(scale)), level).into());
    regularised(words, &y.minus(&harmonic))
}

/// A multiple sum, at a level that is a multiple of its own.
pub fn multiple_sum(sum: &MultipleSum, level: u32) -> Named {
    let scale = if sum.0.iter().any(|place| place.barred) { level / 2 } else { level };
    let mut words = in_words(sum, scale, level);
    if sum.is_regularised() {
        words = words.terms().flat_map(|(word, c)| Words::of_unknown(word).scaled(c).into_iter()).collect();
    }
    Named { formula: Atom::Other(sum.to_expr()).into(), sum: words }
}

/// A convergent combination of words, with each unknown as the multiple sum that it is: x_i is n_i/`level`.
pub fn in_multiple_sums(words: &Words, level: u32) -> Combination<MultipleSum> {
    let place =
        |index: &Index| Place { exponent: index.exponent, barred: false, shift: (index.class, level).into() };
    let term = |(word, c): (&Word, &Rational)| {
        (MultipleSum(word.iter().map(place).collect()), c / power(level, weight(word)))
    };
    words.in_unknowns().map(term).collect()
}

/// An unknown of depth 1, in polygamma values or their names.
pub fn single_sum(index: Index, level: u32) -> Formula {
    let at = |t: Rational| hurwitz_from_psi(index.exponent, named_psi(index.exponent - 1, &t));
    // At exponent 1 the partner, t = 1, has the value 0.
    at((if index.class == 0 { level } else { index.class }, level).into())
        .scaled(power(level, index.exponent).recip())
}

pub fn single_sums(level: u32, weight: u32) -> impl Iterator<Item = Named> {
    unknowns(level, weight, 1)
        .into_iter()
        .map(move |word| Named { formula: single_sum(word[0], level), sum: Words::of_unknown(&word) })
}

/// Li_n(f(1)) for f = `top` / `bottom`: n - 1 forms df/f around df/(1 - f). The zeros and poles of f
/// and of 1 - f must be at 0 or at roots of unity of this level, with f(0) = 0.
fn real_polylog(n: u32, level: u32, top: &[i32], bottom: &[i32]) -> Named {
    let [top, bottom] = [top, bottom].map(|list| Poly::new(list.iter().map(|&c| c.into()).collect()));
    let slope = &(&top.derivative() * &bottom) - &(&top * &bottom.derivative());
    let over = |factor: &Poly| Form { numerator: slope.clone(), denominator: factor * &bottom };
    let mut forms = vec![over(&top); n as usize - 1];
    forms.push(over(&(&bottom - &top)));
    let [above, below] = [top, bottom].map(|p| p.coefficients().iter().sum::<Rational>());
    Named {
        formula: Formula::call(Func::Polylog, vec![Expr::number(n), Expr::number(above / below)]),
        sum: words_of_forms(&forms, level),
    }
}

/// Im and Re of Li_n(z/(z-1)) at z = exp(-2 pi i / N), for N = 3 or 4. That is minus the sum of
/// z^k1 / (k1 ... kn) over k1 >= ... >= kn >= 1.
fn complex_polylogs(n: u32, level: u32) -> [Named; 2] {
    let harmonic = Words::single(level, 1, |_| 1.into());
    let inner = (1..n).fold(Words::of(Word::new()), |inner, _| harmonic.weakly_around(&inner));
    let with = |values: &[i32]| {
        Words::single(level, 1, |k| (values[k as usize - 1], 2).into()).weakly_around(&inner)
    };
    let (i, root) = (Expr::Const(Constant::I), Atom::Sqrt(3.into()));
    // Twice the periodic coefficients of the two parts, for k = 1 to N. At level 3 the sines carry a factor sqrt(3).
    let (point, factor, sines, cosines): (_, _, &[i32], &[i32]) = match level {
        4 => (
            Expr::Add(vec![Expr::number(1), i]).over(Expr::number(2)),
            Formula::constant(1),
            &[2, 0, -2, 0],
            &[0, 2, 0, -2],
        ),
        _ => (
            Expr::Add(vec![Expr::number(3), Expr::Mul(vec![i, root.to_expr()])]).over(Expr::number(6)),
            root.into(),
            &[3, -3, 0],
            &[1, 1, -2],
        ),
    };
    let part =
        |func| Formula::call(func, vec![Expr::Call(Func::Polylog, vec![Expr::number(n), point.clone()])]);
    [
        Named { formula: &factor * &part(Func::Im), sum: with(sines) },
        Named { formula: part(Func::Re), sum: with(cosines) },
    ]
}

/// The classical polylogarithms that first appear at this level.
pub fn polylogs(level: u32, weight: u32) -> Vec<Named> {
    let real = |top: &[i32], bottom: &[i32]| real_polylog(weight, level, top, bottom);
    match level {
        2 => vec![real(&[0, 1], &[1, 1])],
        3 | 4 => complex_polylogs(weight, level).into(),
        // At 1/3 and 1/4. At weight 4 it takes five polylogarithms and more to replace one double sum.
        6 if weight <= 3 => vec![real(&[0, 0, 1], &[1, 1, 1]), real(&[0, 1], &[1, 2, 1])],
        _ => Vec::new(),
    }
}

/// M(m,n), the sum of H_k^m / k^n, at level 1.
pub fn m_constants(weight: u32) -> impl Iterator<Item = Named> {
    let single = |exponent| Words::of(vec![Index { exponent, class: 0 }]);
    M_CONSTANTS.into_iter().filter(move |(m, n)| m + n == weight).map(move |(m, n)| {
        let inner = (0..m).fold(Words::of(Word::new()), |inner, _| single(1).stuffle(&inner));
        Named {
            formula: Formula::call(Func::M, vec![Expr::number(m), Expr::number(n)]),
            sum: single(n).weakly_around(&inner),
        }
    })
}

/// The double sums that the paper's open families come down to, of (-1)^k H_k and of H(k,2) over
/// (k+t)^p, for t up to 1/2. They have just this level, which must be 3 or more.
pub fn family_sums(level: u32, weight: u32) -> Vec<MultipleSum> {
    let mut found = Vec::new();
    for (barred, order) in [(true, 1), (false, 2)] {
        if level <= 2 || weight < 2 * order {
            continue;
        }
        let inner = Place { exponent: order, barred: false, shift: Rational::new() };
        for a in 1..level {
            // A sign doubles the level, so it takes every second shift.
            let shift = Rational::from((if barred { 2 * a } else { a }, level));
            let is_low = shift <= Rational::from((1, 2));
            let sum = MultipleSum(vec![Place { exponent: weight - order, barred, shift }, inner.clone()]);
            if is_low && sum.level() == level {
                found.push(sum);
            }
        }
    }
    found
}

/// A multiple sum for each unknown of depth 2 up to `depth`. At level 2 they have signs in place of shifts.
pub fn all_multiple_sums(level: u32, weight: u32, depth: u32) -> impl Iterator<Item = MultipleSum> {
    let place = move |index: &Index| match level {
        2 => Place { exponent: index.exponent, barred: index.class == 1, shift: Rational::new() },
        _ => Place { exponent: index.exponent, barred: false, shift: (index.class, level).into() },
    };
    let words = unknowns(level, weight, depth).into_iter().filter(|word| word.len() > 1);
    let sums = words.map(move |word| MultipleSum(word.iter().map(place).collect()));
    sums.filter(move |sum| level > 2 || !sum.is_regularised())
}
