//! Rational functions of y times iterated integrals from 0 to y.

use crate::algebra::{Combination, Integral, Letter, RationalFn};

/// The sum of r(y) G(w; y) over some words w. The letters have rational forms.
pub type Function = Combination<Integral, RationalFn>;

/// The rational function that multiplies dy in a letter of a [`Function`].
pub fn form_of(letter: &Letter) -> RationalFn {
    letter.form().expect("the letters of a function are rational").function()
}

impl From<RationalFn> for Function {
    fn from(r: RationalFn) -> Self {
        Self::term(Integral::new(), r)
    }
}

impl Function {
    pub fn times(&self, factor: &RationalFn) -> Self {
        self.terms().map(|(word, r)| (word.clone(), r.clone().mul(factor))).collect()
    }

    /// The derivative of r G(a, w) is r' G(a, w) + r a G(w).
    pub fn derivative(&self) -> Self {
        let mut terms = Vec::new();
        for (word, r) in self.terms() {
            terms.push((word.clone(), r.derivative()));
            if let Some((first, rest)) = word.split_first() {
                terms.push((rest.to_vec(), form_of(first).mul(r)));
            }
        }
        terms.into_iter().collect()
    }
}
