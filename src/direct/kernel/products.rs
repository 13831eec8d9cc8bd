//! Which multiplications give several products of harmonic numbers, each from earlier ones.

use crate::series::Harmonic;
use indexmap::IndexMap;
use std::collections::BTreeMap;

pub type Powers = BTreeMap<Harmonic, u32>;

#[derive(Clone, Copy)]
pub enum Recipe {
    One,
    Harmonic(Harmonic),
    /// By the numbers of two earlier products.
    Times(usize, usize),
}

/// The wanted products, and those on the way to them.
pub fn recipes<'a>(wanted: impl Iterator<Item = &'a Powers>) -> IndexMap<Powers, Recipe> {
    let (mut wanted, mut known) = (Vec::from_iter(wanted), IndexMap::new());
    wanted.sort_by_key(|powers| powers.values().sum::<u32>());
    wanted.into_iter().for_each(|powers| _ = add(powers.clone(), &mut known));
    known
}

fn quotient(whole: &Powers, part: &Powers) -> Option<Powers> {
    let mut rest = whole.clone();
    for (h, power) in part {
        let own = rest.get_mut(h)?;
        *own = own.checked_sub(*power)?;
    }
    rest.retain(|_, power| *power > 0);
    Some(rest)
}

fn add(powers: Powers, known: &mut IndexMap<Powers, Recipe>) -> usize {
    if let Some(number) = known.get_index_of(&powers) {
        return number;
    }
    let half: Powers =
        powers.iter().map(|(&h, power)| (h, power / 2)).filter(|(_, power)| *power > 0).collect();
    let odd = powers.iter().find(|(_, power)| *power % 2 == 1).map(|(&h, _)| h);
    let completes = |part: &&Powers| quotient(&powers, part).is_some_and(|rest| known.contains_key(&rest));
    let recipe = match odd {
        _ if powers.is_empty() => Recipe::One,
        Some(h) if powers.values().sum::<u32>() == 1 => Recipe::Harmonic(h),
        _ => {
            // A square costs half as much as another product.
            let part = odd.map_or(half, |h| known.keys().find(completes).cloned().unwrap_or([(h, 1)].into()));
            let rest = quotient(&powers, &part).unwrap_or_default();
            Recipe::Times(add(part, known), add(rest, known))
        }
    };
    known.insert_full(powers, recipe).0
}

/// The cost of a term, in products of two digits.
pub fn cost(recipes: &IndexMap<Powers, Recipe>, bits: u32) -> f64 {
    let digits = f64::from(bits) / 48.0 + 2.0;
    let each = |recipe: &Recipe| match *recipe {
        Recipe::One => 0.0,
        Recipe::Harmonic(h) => f64::from(h.step * h.order + 1) * digits * 2.0,
        Recipe::Times(a, b) => digits * (digits * if a == b { 0.3 } else { 0.6 } + 4.0),
    };
    recipes.values().map(each).sum()
}
