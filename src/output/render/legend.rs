//! What the legend must explain.

use super::blocks::{VALUE_DIGITS, decimal};
use super::notation::{Notation, Quotient};
use crate::base::panics::contained;
use crate::catalog::Entry;
use crate::formula::Atom;
use crate::numeric::decimal::round_ball;
use crate::numeric::precision::bits_of_digits;
use crate::solve::Status;
use crate::syntax::{Expr, Func};
use crate::value;
use rayon::prelude::*;
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};

/// Each symbol that a legend may explain, and how a formula shows that it uses it.
const SYMBOLS: [(&str, &str); 7] = [
    ("catalan", "catalan"),
    ("beta", "beta("),
    ("m", "M("),
    ("mzv", "mzv("),
    ("mhz", "mhz("),
    ("polylog", "polylog("),
    ("rootsum", "rootsum("),
];

/// The same for those that a summand may have too.
const IN_SUMMANDS: [(&str, &str); 4] =
    [("hbar", "Hbar("), ("odd", "O("), ("pochhammer", "pochhammer("), ("mpl", "mpl(")];

/// What some entries need explained.
#[derive(Default)]
pub struct Legend {
    pub(super) uses: BTreeMap<&'static str, bool>,
    multiple_sums: BTreeSet<(Option<u32>, Expr)>,
}

#[derive(Serialize)]
pub struct NewConstant {
    name: String,
    /// Its value to 20 digits, or empty.
    decimal: String,
}

fn name(sum: &Expr) -> String {
    Notation::Modern.write(sum, 0, Quotient::Slashed).text
}

impl Legend {
    pub fn of<'a>(entries: impl Iterator<Item = &'a Entry> + Clone) -> Self {
        Self { uses: uses(entries.clone()), multiple_sums: multiple_sums(entries) }
    }

    pub fn add(&mut self, other: Self) {
        other.uses.into_iter().for_each(|(name, is_used)| *self.uses.entry(name).or_default() |= is_used);
        self.multiple_sums.extend(other.multiple_sums);
    }

    /// Each of the multiple sums with its value. Only a row from elsewhere can have one that has none.
    pub(super) fn new_constants(&self) -> Vec<NewConstant> {
        let value = |sum: &Expr| {
            let ball = contained(|| value::to_accuracy(sum, bits_of_digits(2 * VALUE_DIGITS))).ok()?;
            Some(decimal(&round_ball(&ball, VALUE_DIGITS)?)?.text)
        };
        let listed = |(_, sum): &(Option<u32>, Expr)| NewConstant {
            name: name(sum),
            decimal: value(sum).unwrap_or_default(),
        };
        self.multiple_sums.par_iter().map(listed).collect()
    }

    /// The distinct values of `mzv` and `mhz` in the formulas, as LaTeX, the lightest first.
    pub(super) fn multiple_sums(&self) -> Vec<String> {
        self.multiple_sums.iter().map(|(_, sum)| name(sum)).collect()
    }
}

/// Which symbols and kinds of result occur.
fn uses<'a>(entries: impl Iterator<Item = &'a Entry> + Clone) -> BTreeMap<&'static str, bool> {
    let any = |test: &dyn Fn(&Entry) -> bool| entries.clone().any(test);
    let mut uses: BTreeMap<_, _> =
        SYMBOLS.map(|(name, mark)| (name, any(&|entry| entry.formula.contains(mark)))).into();
    for (name, mark) in IN_SUMMANDS {
        let is_marked = |entry: &Entry| entry.summand.contains(mark) || entry.formula.contains(mark);
        uses.insert(name, any(&is_marked));
    }
    uses.insert("experimental", any(&|entry| entry.status == Some(Status::Experimental)));
    uses.insert("no_formula", any(&|entry| entry.status == Some(Status::NoFormula)));
    uses.insert("near_zero", any(&|entry| super::blocks::is_bound(&entry.value)));
    uses.insert("hurwitz", any(&|entry| has_hurwitz_zeta(&entry.formula)));
    uses.insert("regularised", any(&|entry| entry.formula.contains("mhz(1,")));
    uses
}

/// Whether a `zeta` in the text has two arguments.
fn has_hurwitz_zeta(formula: &str) -> bool {
    formula.split("zeta(").skip(1).any(|rest| {
        let mut depth = 0;
        let outer_mark = rest.chars().find(|&c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth < 0 || (depth == 0 && c == ',')
        });
        outer_mark == Some(',')
    })
}

fn multiple_sums<'a>(entries: impl Iterator<Item = &'a Entry>) -> BTreeSet<(Option<u32>, Expr)> {
    let mut found = BTreeSet::new();
    let suspects = entries.filter(|entry| entry.formula.contains("mzv(") || entry.formula.contains("mhz("));
    for formula in suspects.filter_map(|entry| entry.closed_form().ok()?) {
        formula.visit(&mut |node| {
            if matches!(node, Expr::Call(Func::Mzv | Func::Mhz, _)) {
                found.insert((Atom::Other(node.clone()).special_weight(), node.clone()));
            }
        });
    }
    found
}
