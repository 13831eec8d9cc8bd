//! The constants whose products are expected to span the Euler sums of each level.

use crate::formula::{Atom, Formula};
use crate::syntax::{Constant, Expr, Func};

/// A constant and its weight.
pub type Generator = (Formula, u32);

/// The roots of unity that a sum involves, which decide its constants.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    /// Integer poles: multiple zeta values.
    One,
    /// Alternating sums, H_2k or half-integer poles.
    Two,
    /// Two of those at once, or quarter-integer poles.
    Four,
    /// Thirds and sixths.
    Six,
}

fn named(atom: Atom) -> Generator {
    let weight = atom.weight();
    (atom.into(), weight)
}

fn pi_squared() -> Generator {
    (Formula::from(Atom::Pi).pow(2), 2)
}

/// M(m,n), the sum of H_k^m/k^n.
fn euler_sum((m, n): (u32, u32)) -> Generator {
    (Atom::Other(Expr::Call(Func::M, vec![Expr::number(m), Expr::number(n)])).into(), m + n)
}

fn polylog(n: u32, z: Expr) -> Expr {
    Expr::Call(Func::Polylog, vec![Expr::number(n), z])
}

fn polylog_at_one_half(n: u32) -> Generator {
    (Atom::Other(polylog(n, Expr::number((1, 2)))).into(), n)
}

/// The imaginary part of Li_n((1+i)/2).
fn imaginary_polylog(n: u32) -> Generator {
    let z = Expr::Add(vec![Expr::number(1), Expr::Const(Constant::I)]).over(Expr::number(2));
    (Atom::Other(Expr::Call(Func::Im, vec![polylog(n, z)])).into(), n)
}

impl Level {
    /// The generators that a sum of this weight may need.
    pub fn generators(self, weight: u32) -> Vec<Generator> {
        let mut list: Vec<_> = (3..=weight).step_by(2).map(|n| named(Atom::Zeta(n))).collect();
        match self {
            Self::One => {
                list.push(pi_squared());
                list.extend([(2, 6), (2, 8), (3, 8), (2, 10), (4, 8)].map(euler_sum));
            }
            Self::Two => {
                list.extend([pi_squared(), named(Atom::Log(2))]);
                list.extend((4..=weight.min(7)).map(polylog_at_one_half));
            }
            Self::Four => {
                list.extend([named(Atom::Pi), named(Atom::Log(2))]);
                list.extend([4, 5].map(polylog_at_one_half));
                list.extend([3, 4, 5].map(imaginary_polylog));
                list.extend((2..=weight).step_by(2).map(|n| named(Atom::Beta(n))));
            }
            Self::Six => {
                let pi_root_three = &Formula::from(Atom::Pi) * &Atom::Sqrt(3.into()).into();
                list.extend([(pi_root_three, 1), named(Atom::Log(2)), named(Atom::Log(3))]);
                list.extend((1..weight).step_by(2).map(|q| named(Atom::Psi((1, 3).into(), q))));
            }
        }
        list
    }

    /// The weight through which all products are tried. Past it the list lacks generators, and a sum that has a
    /// formula in it at all has a short one.
    pub fn complete_through(self) -> u32 {
        match self {
            Self::One => 12,
            Self::Two => 7,
            Self::Four => 5,
            Self::Six => 3,
        }
    }
}

/// The products of generators that have exactly this weight, each with the coefficient 1. Past the weight
/// `complete`, only those of at most two factors, where a power of pi counts as one.
pub fn products(generators: &[Generator], weight: u32, complete: u32) -> Vec<Formula> {
    let most_factors = if weight > complete { 2 } else { u32::MAX };
    products_within(generators, weight, most_factors).iter().map(without_coefficient).collect()
}

fn products_within(generators: &[Generator], weight: u32, most_factors: u32) -> Vec<Formula> {
    if weight == 0 {
        return vec![Formula::constant(1)];
    }
    let Some(((generator, own_weight), others)) = generators.split_first() else { return Vec::new() };
    let has_pi = generator.atoms().any(|atom| *atom == Atom::Pi);
    let mut found = Vec::new();
    for power in 0..=weight / own_weight {
        let factors = if has_pi { power.min(1) } else { power };
        if factors > most_factors {
            break;
        }
        for rest in products_within(others, weight - power * own_weight, most_factors - factors) {
            found.push(&rest * &generator.pow(power));
        }
    }
    found
}

pub fn without_coefficient(product: &Formula) -> Formula {
    product.terms().map(|(monomial, _)| (monomial.clone(), 1.into())).collect()
}
