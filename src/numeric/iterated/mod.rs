//! The values of iterated integrals from 0 to 1: multiple zeta values, and classical and multiple polylogarithms.
//!
//! Start at [`integral`]. It cuts the path in two, as in Hoelder convolution (Borwein, Bradley, Broadhurst and
//! Lisonek, Trans. AMS 353), and each half is a power series. `in_balls` sums it for any poles, and `in_integers`
//! does so faster for roots of unity. `by_prefixes` shares series among multiple zeta values.
//! `graph` has the input. `docs/method/values.md` proves the bounds.

mod by_prefixes;
mod graph;
mod in_balls;
mod in_integers;

pub use graph::{Edge, Integrand, chain};

use super::Complex;
use graph::Halves;

/// The sum, over all paths from node 0 to the last node, of the weights times the iterated integral of the forms.
/// Forms out of node 0 have no pole at 0, and those into the last node none at 1.
///
/// The error is about 2^-prec. The ball is unbounded if a pole lies too near the path.
pub fn integral(edges: &[Edge], prec: u32) -> Complex {
    let halves =
        [by_prefixes::halves, in_integers::halves, in_balls::halves].iter().find_map(|way| way(edges, prec));
    halves.map_or(Complex::unknown(prec), joined)
}

/// Chen's formula: the integral over both halves is the sum, over the node that is reached at the cut, of the
/// integral up to there times the integral from there on.
fn joined(halves: Halves) -> Complex {
    let mut sum = Complex::integer(0, halves.from_zero[0].prec());
    for (before, after) in halves.from_zero.iter().zip(halves.from_one.iter().rev()) {
        sum += &(before * after);
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Letter;

    #[test]
    fn both_ways_to_sum_a_half_agree_and_are_narrow() {
        let letter = |point: i32| Integrand::Letter(Letter::at(point.into()));
        let mut graphs = vec![chain([1, 0].map(letter)), chain([-1, 1, 0, -1, -1].map(letter))];
        let shortcut = Edge { from: 1, to: 4, weight: (-7).into(), form: letter(0) };
        graphs.push([chain([1, 1, -1, 0].map(letter)), vec![shortcut]].concat());
        let root = |a: (i32, i32), b: (i32, i32), d: i32| {
            Integrand::Letter(Letter::at(crate::algebra::Surd { a: a.into(), b: b.into(), d: d.into() }))
        };
        graphs.push(chain([root((0, 1), (1, 1), -1), letter(1), root((0, 1), (-1, 1), -1), letter(0)]));
        graphs.push(chain([letter(-1), root((-1, 2), (1, 2), -3), letter(0), root((1, 2), (-1, 2), -3)]));
        for edges in graphs {
            let [fast, general] =
                [in_integers::halves, in_balls::halves].map(|halves| joined(halves(&edges, 300).unwrap()));
            assert!(fast.imaginary().overlaps(&general.imaginary()) && fast.rad().exponent() < -295);
            let (fast, general) = (fast.re, general.re);
            assert!(
                fast.overlaps(&general) && fast.accuracy().min(general.accuracy()) >= 290,
                "{fast:?}, {general:?}"
            );
        }
    }

    #[test]
    fn shared_series_give_the_values_of_the_others_and_are_narrow() {
        let letter =
            |is_one: bool| Integrand::Letter(if is_one { Letter::of_class(1, 1) } else { Letter::Zero });
        for (middle, length) in (0..32).map(|middle| (middle, 5)).chain([(0, 0), (0, 22), (u32::MAX, 22)]) {
            let word = [true].into_iter().chain((0..length).map(|i| middle >> i & 1 == 1)).chain([false]);
            let edges = chain(word.map(letter));
            let shared = joined(by_prefixes::halves(&edges, 288).unwrap()).re;
            let other = joined(in_integers::halves(&edges, 400).unwrap()).re;
            assert!(shared.overlaps(&other) && shared.rad().exponent() < -288, "{middle} {length}");
        }
    }

    #[test]
    #[ignore = "a benchmark; `docs/performance.md` has its command"]
    fn time_both_ways() {
        let edges =
            chain([1, -1, 0, 1, -1, 0, 0].map(|point: i32| Integrand::Letter(Letter::at(point.into()))));
        for prec in [200, 1000, 10_000] {
            let [fast, general] = [in_integers::halves, in_balls::halves].map(|halves| {
                let clock = std::time::Instant::now();
                assert!((0..5).all(|_| halves(&edges, prec).is_some()));
                clock.elapsed().as_secs_f64()
            });
            println!("{prec} bits: integers are {:.1} times faster than balls", general / fast);
        }
    }
}
