//! Summands: sums of terms, of which no two differ only in their rational function.

use super::product::{Harmonic, Product};
use super::term::{Term, Wave};
use crate::algebra::{Poly, RationalFn};
use crate::syntax::Expr;
use std::collections::BTreeMap;

/// Non-zero terms with distinct products.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Summand(Vec<Term>);

impl From<RationalFn> for Summand {
    fn from(rational: RationalFn) -> Self {
        Self::single(Product::default(), rational)
    }
}

impl From<Term> for Summand {
    fn from(term: Term) -> Self {
        Self(if term.rational.is_zero() { Vec::new() } else { vec![term] })
    }
}

impl Summand {
    pub fn single(product: Product, rational: RationalFn) -> Self {
        Term::plain(product, rational).into()
    }

    /// Adds up terms; `add` joins the rational functions of those with the same product.
    pub fn collect<E>(
        terms: impl IntoIterator<Item = Term>,
        add: impl Fn(Vec<RationalFn>) -> Result<RationalFn, E>,
    ) -> Result<Self, E> {
        let mut groups = BTreeMap::<_, Vec<RationalFn>>::new();
        for term in terms {
            groups.entry((term.product, term.extra)).or_default().push(term.rational);
        }
        let mut joined = Vec::new();
        for ((product, extra), group) in groups.into_iter().rev() {
            joined.extend(Self::from(Term { product, rational: add(group)?, extra }).0);
        }
        Ok(Self(joined))
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    /// The terms with each wave, and first those without one. No term may have several.
    pub fn by_wave(&self) -> BTreeMap<Option<&Wave>, Self> {
        let mut parts = BTreeMap::from([(None, Self::default())]);
        for term in &self.0 {
            parts.entry(term.wave()).or_default().0.push(term.clone());
        }
        parts
    }

    pub fn is_plain(&self) -> bool {
        self.0.iter().all(|term| term.extra.is_none())
    }

    /// The rational function that the summand is, if it is one.
    pub fn as_rational(&self) -> Option<RationalFn> {
        match &self.0[..] {
            [] => Some(RationalFn::default()),
            [Term { product, rational, extra: None }] if *product == Product::default() => {
                Some(rational.clone())
            }
            _ => None,
        }
    }

    pub fn into_terms(self) -> Vec<Term> {
        self.0
    }

    /// The factors of all denominators, with their powers.
    pub fn denominators(&self) -> impl Iterator<Item = (&Poly, u32)> {
        self.0.iter().flat_map(|term| term.rational.side(-1))
    }

    pub fn harmonics(&self) -> impl Iterator<Item = Harmonic> {
        self.0.iter().flat_map(|term| term.product.harmonics.keys().copied())
    }

    /// A plain summand in the index `k`.
    pub fn to_expr(&self) -> Expr {
        Expr::sum(self.0.iter().map(Term::to_expr).collect())
    }
}
