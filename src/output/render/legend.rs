//! What the legend must explain.

use super::notation::{Notation, Quotient};
use crate::catalog::Entry;
use crate::formula::Atom;
use crate::solve::Status;
use crate::syntax::{Expr, Func};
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

impl Legend {
    pub fn of<'a>(entries: impl Iterator<Item = &'a Entry> + Clone) -> Self {
        Self { uses: uses(entries.clone()), multiple_sums: multiple_sums(entries) }
    }

    pub fn add(&mut self, other: Self) {
        other.uses.into_iter().for_each(|(name, is_used)| *self.uses.entry(name).or_default() |= is_used);
        self.multiple_sums.extend(other.multiple_sums);
    }

    /// The distinct values of `mzv` and `mhz` in the formulas, as LaTeX, the lightest first.
    pub(super) fn multiple_sums(&self) -> Vec<String> {
        self.multiple_sums
            .iter()
            .map(|(_, sum)| Notation::Modern.write(sum, 0, Quotient::Slashed).text)
            .collect()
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
    uses.insert("regularised", any(&|entry| entry.formula.contains("mhz(1,")));
    uses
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
