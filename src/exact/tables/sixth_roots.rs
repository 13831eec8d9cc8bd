//! Two changes of variable that give level 6 the relations which the double shuffle lacks (after Au, arXiv 2201.01676).
//!
//! Let w = exp(pi i/3). If t = f(s) takes each of some values only at 0, infinity and powers of w, then an iterated integral
//! in t with poles at those values is one of level 6 in s. Both paths here stay in 0 < |t| < 1 between their ends, so they can be
//! drawn straight. The words are real, so a relation with coefficients x + y w is two relations with integers.

use super::integrals::word_of_spelling;
use super::words::Words;
use crate::algebra::words::first_lyndon_factor;
use Point::{Infinity, Origin, Root};

#[derive(Clone, Copy, PartialEq, Debug)]
enum Point {
    Origin,
    /// This power of w.
    Root(u8),
    Infinity,
}

/// A value of t, and the s at which it is taken.
type Fibre = (Point, &'static [Point]);

pub struct Substitution {
    /// Whether s = 0 is t = 1.
    is_backwards: bool,
    /// Each letter has a pole at its own value, and the opposite pole at `base`. With t = 0 first and t = 1, if it is there,
    /// last, every Lyndon word converges.
    letters: &'static [Fibre],
    base: Fibre,
}

/// t = s^2/(s + w (1 - s^2)).
static QUADRATIC: Substitution = Substitution {
    is_backwards: false,
    letters: &[(Origin, &[Origin, Origin]), (Root(3), &[Root(3), Root(5)])],
    base: (Root(2), &[Root(4), Infinity]),
};

/// t = (1 - s)/(1 + w s).
static MOEBIUS: Substitution = Substitution {
    is_backwards: true,
    letters: &[
        (Origin, &[Root(0)]),
        (Root(1), &[Root(4)]),
        (Root(2), &[Infinity]),
        (Root(4), &[Root(1)]),
        (Root(0), &[Origin]),
    ],
    base: (Infinity, &[Root(2)]),
};

/// [x, y] stands for x + y w.
type Number = [i64; 2];

const POWERS_OF_W: [Number; 6] = [[1, 0], [0, 1], [-1, 1], [-1, 0], [0, -1], [1, -1]];

/// Since w^2 = w - 1.
fn times([a, b]: Number, [c, d]: Number) -> Number {
    [a * c - b * d, a * d + b * c + b * d]
}

/// The coefficient of each letter, by its number in a [spelling](super::integrals::spelling).
type Form = [Number; 7];

/// The form with the residue 1 at each point of `plus`, and -1 at each of `minus`.
/// dt/(t - w^j) is minus the sum of w^(-j a) times the letter of the class a.
fn form(plus: &[Point], minus: &[Point]) -> Form {
    let mut form = Form::default();
    for (point, sign) in plus.iter().map(|point| (point, 1)).chain(minus.iter().map(|point| (point, -1))) {
        match *point {
            Origin => form[0][0] += sign,
            Root(j) => {
                for (a, own) in form[1..].iter_mut().enumerate() {
                    let [x, y] = POWERS_OF_W[usize::from(6 - j) * a % 6];
                    *own = [own[0] - sign * x, own[1] - sign * y];
                }
            }
            Infinity => {}
        }
    }
    form
}

/// The iterated integral of forms, multiplied out. The place of a word is its spelling, read as a number in base 7.
fn multiplied_out(forms: impl Iterator<Item = Form>) -> Vec<Number> {
    forms.fold(vec![[1, 0]], |start, form| start.iter().flat_map(|&c| form.map(|d| times(c, d))).collect())
}

/// The `length` digits of a number, the highest first.
fn digits(number: usize, base: usize, length: usize) -> Vec<u8> {
    (0..length as u32).rev().map(|place| (number / base.pow(place) % base) as u8).collect()
}

/// One of the two relations from putting f(s) for t in one word.
pub struct Substituted {
    substitution: &'static Substitution,
    word: Vec<u8>,
    /// 0 for the coefficient of 1, and 1 for that of w.
    part: usize,
}

impl Substituted {
    /// A substitution respects the shuffle product, so the Lyndon words give all that it has.
    pub fn all(weight: u32) -> impl Iterator<Item = Self> {
        let of_one = move |substitution: &'static Substitution| {
            let count = substitution.letters.len();
            let words = (0..count.pow(weight)).map(move |number| digits(number, count, weight as usize));
            let lyndon = words.filter(|word| word.len() > 1 && first_lyndon_factor(word).1.is_empty());
            lyndon.flat_map(move |word| [0, 1].map(|part| Self { substitution, word: word.clone(), part }))
        };
        [&QUADRATIC, &MOEBIUS].into_iter().flat_map(of_one)
    }

    /// The integral in t less that in s, which is zero.
    pub fn difference(&self) -> Words {
        let Substitution { is_backwards, letters, base } = self.substitution;
        let fibres = || self.word.iter().map(|&letter| letters[usize::from(letter)]);
        let in_t = multiplied_out(fibres().map(|(value, _)| form(&[value], &[base.0])));
        // A path that is run backwards turns the word round, and the sign of each form.
        let in_s = match is_backwards {
            true => multiplied_out(fibres().rev().map(|(_, points)| form(base.1, points))),
            false => multiplied_out(fibres().map(|(_, points)| form(points, base.1))),
        };
        let coefficients = in_t.iter().zip(in_s).map(|(t, s)| t[self.part] - s[self.part]).enumerate();
        let term =
            |(place, c): (usize, i64)| (word_of_spelling(&digits(place, 7, self.word.len()), 6), c.into());
        coefficients.filter(|(_, c)| *c != 0).map(term).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn product(a: &[Number], b: &[Number]) -> Vec<Number> {
        let mut total = vec![[0, 0]; a.len() + b.len() - 1];
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            let [x, y] = times(a[i], b[j]);
            total[i + j] = [total[i + j][0] + x, total[i + j][1] + y];
        }
        total
    }

    /// A polynomial of degree 1 that vanishes there, with its constant term first.
    fn factor(point: Point) -> [Number; 2] {
        match point {
            Origin => [[0, 0], [1, 0]],
            Root(j) => [POWERS_OF_W[usize::from(j + 3) % 6], [1, 0]],
            Infinity => [[1, 0], [0, 0]],
        }
    }

    #[test]
    fn each_value_is_taken_at_just_the_points_that_are_listed() {
        let quadratic = [vec![[0, 0], [0, 0], [1, 0]], vec![[0, 1], [1, 0], [0, -1]]];
        let moebius = [vec![[1, 0], [-1, 0]], vec![[1, 0], [0, 1]]];
        for (substitution, [top, bottom]) in [(&QUADRATIC, quadratic), (&MOEBIUS, moebius)] {
            for (value, points) in substitution.letters.iter().chain([&substitution.base]) {
                let [u, v] = factor(*value);
                let sum = |(a, b): (Number, Number)| [a[0] + b[0], a[1] + b[1]];
                let own: Vec<Number> =
                    product(&bottom, &[u]).into_iter().zip(product(&top, &[v])).map(sum).collect();
                let listed = points.iter().fold(vec![[1, 0]], |all, point| product(&all, &factor(*point)));
                // Each is a multiple of the other.
                let at = listed.iter().position(|c| *c != [0, 0]).unwrap();
                assert_ne!(own[at], [0, 0]);
                assert_eq!(product(&own, &[listed[at]]), product(&listed, &[own[at]]), "{value:?}");
            }
        }
    }
}
