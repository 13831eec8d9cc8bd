//! Changes of variable w = (p y + q)/(r y + s), which take the letters of integrals to better places.
//!
//! The path from 0 to 1 becomes an arc. If that stays in the unit disc, and all letters but 0 lie on its rim, then the arc
//! may be drawn in to two rays through 0. Chen's formula gives the integral along the pieces of that path.

use super::classical::keeps_its_sign;
use super::names::sign_of_power;
use super::ring::point_of;
use crate::algebra::{Combination, Integral, Letter, Poly, Surd, in_one_field};
use crate::exact::obstacle::Attempt;
use crate::exact::tables;
use crate::formula::{Atom, Formula};
use rug::{Complete, Integer, Rational};
use std::collections::BTreeSet;

type Sum = Combination<Integral, Formula>;
/// A point of the sphere; `None` is infinity.
type Point = Option<Surd>;

/// The rows (p, q) and (r, s).
#[derive(Clone)]
struct Map([[Surd; 2]; 2]);

/// The coordinates (y, 1), or (1, 0) at infinity.
fn projective(point: &Point) -> [Surd; 2] {
    point.clone().map_or([1.into(), 0.into()], |y| [y, 1.into()])
}

fn dot([p, q]: &[Surd; 2], [y, z]: &[Surd; 2]) -> Surd {
    &(p * y) + &(q * z)
}

impl Map {
    /// The map that takes three distinct points to 0, infinity and 1.
    fn through(points: [&Point; 3]) -> Self {
        let [zero, pole, one] = points.map(projective);
        let [top, bottom] = [zero, pole].map(|[y, z]| [z, y.negated()]);
        let (up, down) = (dot(&bottom, &one), dot(&top, &one));
        Self([top.map(|c| &c * &up), bottom.map(|c| &c * &down)])
    }

    fn inverse(&self) -> Self {
        let [[p, q], [r, s]] = &self.0;
        Self([[s.clone(), q.negated()], [r.negated(), p.clone()]])
    }

    fn after(&self, first: &Self) -> Self {
        let column = |j: usize| [first.0[0][j].clone(), first.0[1][j].clone()];
        Self(self.0.clone().map(|row| [0, 1].map(|j| dot(&row, &column(j)))))
    }

    fn at(&self, point: &Point) -> Point {
        let [top, bottom] = self.0.clone().map(|row| dot(&row, &projective(point)));
        (bottom != 0.into()).then(|| &top / &bottom)
    }

    /// Whether |w| <= 1 for y in (0,1). Its coefficients are rational or imaginary.
    fn stays_in_the_disc(&self) -> bool {
        let norm = |[p, q]: &[Surd; 2]| Poly::new(vec![q.norm(), (p * &q.conjugate()).a * 2u32, p.norm()]);
        let room = &norm(&self.0[1]) - &norm(&self.0[0]);
        let is_inside = self.at(&Some((1, 2).into())).is_some_and(|w| w.size().is_le());
        is_inside && (room.is_zero() || keeps_its_sign(room))
    }

    /// The integral of dw/(w - `point`) along the path, with G(0) = G(1) = 0. It is that of dy/(y - a) - dy/(y - b),
    /// where a and b go to the point and to infinity.
    fn integral_around(&self, point: &Surd) -> Formula {
        let [a, b] = [Some(point.clone()), None].map(|image| match self.inverse().at(&image) {
            Some(y) if y != 0.into() && y != 1.into() => &Surd::from(1) - &y.recip(),
            _ => 1.into(),
        });
        log_less_log(&a, &b)
    }
}

/// log(a) - log(b), as the logarithm of the quotient and a multiple of i pi.
fn log_less_log(a: &Surd, b: &Surd) -> Formula {
    let (quotient, i_pi) = (a / b, &Formula::from(Atom::I) * &Atom::Pi.into());
    let side = |z: &Surd| if z.is_real() { 0 } else { z.b.cmp0() as i32 };
    let has_wrapped = side(a) * side(b) < 0 && side(&quotient) == side(b);
    match Formula::log_at(&quotient) {
        Some(log) => &log + &i_pi.scaled(if has_wrapped { 2 * side(a) } else { 0 }),
        None => &Formula::log_at(&quotient.negated()).unwrap_or_default() + &i_pi.scaled(side(a)),
    }
}

/// The singular points of a sum, with the ends of the path. Infinity is none if the forms at each place of its
/// words have residues that add up to 0.
fn singular_points(sum: &Sum) -> BTreeSet<Point> {
    let mut points: BTreeSet<Point> = sum.keys().flatten().map(Letter::point).collect();
    points.extend([Some(0.into()), Some(1.into())]);
    let without_each_letter = sum.terms().flat_map(|(word, c)| {
        (0..word.len()).map(move |i| ((i, [&word[..i], &word[i + 1..]].concat()), c.clone()))
    });
    if points.len() == 2 || !without_each_letter.collect::<Combination<_, Formula>>().is_zero() {
        points.insert(None);
    }
    points
}

fn roots_of_unity(level: u32) -> Vec<Surd> {
    let root = |d: i32| Surd::sqrt(&d.into());
    let first = match level {
        4 => root(-1),
        3 | 6 => (&(&root(-3) + &1.into()) / &2.into()).pow(6 / level),
        _ => Surd::from(-1),
    };
    (0..level).map(|n| first.pow(n)).collect()
}

/// One piece of a path.
enum Piece {
    /// From 0 out to a point, or in from there.
    Out(Surd),
    In(Surd),
    /// An infinitely small arc at a point, along which dw/(w - point) has this integral.
    Turn(Surd, Formula),
}

pub struct Change {
    map: Map,
    /// Whether infinity is a singular point in y.
    has_infinity: bool,
    /// The level of the letters in w, if they are roots of unity.
    pub level: Option<u32>,
}

impl Change {
    /// The change to the lowest level that has a table of this weight.
    pub fn to_a_table(sum: &Sum) -> Option<Self> {
        let (points, weight) = (singular_points(sum), sum.keys().map(Vec::len).max()? as u32);
        let levels =
            [1, 2, 3, 4, 6].into_iter().filter(|level| tables::has_table_of_integrals(*level, weight));
        levels.into_iter().find_map(|level| Self::to_level(&points, level))
    }

    /// A map is fixed by the images of the two ends and of one more point. After a rotation, an end goes to 1.
    fn to_level(points: &BTreeSet<Point>, level: u32) -> Option<Self> {
        let roots = roots_of_unity(level);
        if !in_one_field(points.iter().flatten().chain(&roots)) {
            return None;
        }
        let (zero, one) = (Some(Surd::from(0)), Some(Surd::from(1)));
        let third = points.iter().find(|point| **point != zero && **point != one)?;
        let targets: Vec<Point> =
            [None, zero.clone()].into_iter().chain(roots.into_iter().map(Some)).collect();
        let ends = [(&zero, &one)]
            .into_iter()
            .chain(targets[1..].iter().filter(|end| **end != one).map(|end| (&one, end)));
        for (start, end) in ends {
            for image in targets.iter().filter(|image| *image != start && *image != end) {
                let map =
                    Map::through([start, end, image]).inverse().after(&Map::through([&zero, &one, third]));
                if points.iter().all(|point| targets.contains(&map.at(point))) && map.stays_in_the_disc() {
                    return Some(Self { map, has_infinity: points.contains(&None), level: Some(level) });
                }
            }
        }
        None
    }

    /// If infinity is no singular point, the change that keeps the path and takes a real letter there.
    /// Polylogarithms then have one point less to deal with.
    pub fn to_fewer_points(sum: &Sum) -> Option<Self> {
        let points = singular_points(sum);
        let (zero, one) = (Some(Surd::from(0)), Some(Surd::from(1)));
        let is_usable =
            |point: &&Point| **point != zero && **point != one && point.as_ref().is_some_and(Surd::is_real);
        let far = points
            .iter()
            .find(is_usable)
            .filter(|_| !points.contains(&None) && in_one_field(points.iter().flatten()))?;
        Some(Self { map: Map::through([&zero, far, &one]), has_infinity: false, level: None })
    }

    pub fn is_the_identity(&self) -> bool {
        [None, Some(0.into()), Some(1.into())].iter().all(|point| self.map.at(point) == *point)
    }

    /// dy/(y - a) is dw/(w - M(a)) - dw/(w - M(infinity)). One place of the words is changed at a time, so that
    /// terms cancel early.
    fn in_the_new_letters(&self, mut sum: Sum) -> Sum {
        let of_infinity = self.map.at(&None).filter(|_| self.has_infinity);
        for place in 0..sum.keys().map(Vec::len).max().unwrap_or(0) {
            let mut terms = Vec::new();
            for (word, c) in sum {
                let Some(letter) = word.get(place) else {
                    terms.push((word, c));
                    continue;
                };
                for (image, sign) in [(self.map.at(&letter.point()), 1), (of_infinity.clone(), -1)] {
                    let with = |point| [&word[..place], &[Letter::at(point)], &word[place + 1..]].concat();
                    terms.extend(image.map(|point| (with(point), c.scaled(sign))));
                }
            }
            sum = terms.into_iter().collect();
        }
        sum
    }

    /// The pieces, from the last to the first. Each turn makes up what the rays lack of the integral around its point.
    fn pieces(&self) -> Vec<Piece> {
        let [start, end] = [0, 1].map(|y| self.map.at(&Some(y.into())).unwrap_or(0.into()));
        let along_a_ray =
            |tip: &Surd, point: &Surd| match *tip == 0.into() || *point == 0.into() || tip == point {
                true => Formula::default(),
                false => Formula::log_at(&(&Surd::from(1) - &(tip / point))).unwrap_or_default(),
            };
        let turn = |point: &Surd| {
            let along_both = &along_a_ray(&end, point) - &along_a_ray(&start, point);
            Piece::Turn(point.clone(), &self.map.integral_around(point) - &along_both)
        };
        let mut pieces = Vec::new();
        if end != 0.into() {
            pieces.extend([turn(&end), Piece::Out(end.clone())]);
        }
        pieces.push(turn(&0.into()));
        if start != 0.into() {
            pieces.extend([Piece::In(start.clone()), turn(&start)]);
        }
        pieces
    }

    /// The value of a sum. `ray` gives the integral of a word from 0 to 1, which need not converge.
    pub fn value(&self, sum: Sum, ray: &mut impl FnMut(&[Letter]) -> Attempt<Formula>) -> Attempt<Formula> {
        let (mut left, pieces) = (self.in_the_new_letters(sum), self.pieces());
        for (number, piece) in pieces.iter().enumerate() {
            // Only a turn can come after the last ray, and it takes only its own letter.
            let can_go_on = |rest: &[Letter]| match &pieces[number + 1..] {
                [] => rest.is_empty(),
                [Piece::Turn(point, _)] => rest.iter().all(|letter| point_of(letter) == *point),
                _ => true,
            };
            let mut terms = Vec::new();
            for (word, c) in left {
                for (outer, rest) in
                    (0..=word.len()).map(|cut| word.split_at(cut)).filter(|(_, rest)| can_go_on(rest))
                {
                    terms.push((rest.to_vec(), &c * &piece.integral(outer, ray)?));
                }
            }
            left = terms.into_iter().collect();
        }
        Ok(left.into_iter().map(|(_, c)| c).sum())
    }
}

impl Piece {
    fn integral(
        &self,
        word: &[Letter],
        ray: &mut impl FnMut(&[Letter]) -> Attempt<Formula>,
    ) -> Attempt<Formula> {
        let over =
            |tip: &Surd| word.iter().map(|letter| Letter::at(&point_of(letter) / tip)).collect::<Integral>();
        match self {
            Self::Out(tip) => ray(&over(tip)),
            Self::In(tip) => {
                Ok(ray(&over(tip).into_iter().rev().collect::<Integral>())?.scaled(sign_of_power(word.len())))
            }
            Self::Turn(point, log) if word.iter().all(|letter| point_of(letter) == *point) => {
                let n = word.len() as u32;
                Ok(log.pow(n).scaled(Rational::from((1, Integer::factorial(n).complete()))))
            }
            Self::Turn(..) => Ok(Formula::default()),
        }
    }
}
