//! Values for the letters of a sum.

use super::general::General;
use crate::syntax::Expr;
use rug::Rational;
use sha2::{Digest, Sha256};

/// The denominators of the values that letters are given. No small relation holds among such fractions.
const PRIMES: [u32; 12] = [11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

/// An order takes both parities, its least value, and one at which every sum of its theorem has several terms.
const PAST_THE_LEAST: [i64; 3] = [3, 0, 4];

/// A value for each letter.
pub struct Case(pub Vec<(String, Rational)>);

impl Case {
    pub fn of(&self, expr: &Expr) -> Expr {
        self.0.iter().fold(expr.clone(), |expr, (letter, x)| expr.with(letter, &Expr::number(x)))
    }

    pub fn name(&self) -> String {
        self.0.iter().map(|(letter, x)| format!("{letter} = {x}")).collect::<Vec<_>>().join(", ")
    }
}

impl General {
    /// Rational values between 1/4 and 4 in size. A hash of the letters and of `number` draws them, so
    /// every run has the same. In the first case all are positive, and in the others the signs alternate.
    pub fn case(&self, number: u8) -> Case {
        let mut values = Vec::new();
        let order = self.order_letter().and_then(|p| Some((p, self.least_order(p).ok()?)));
        for (turn, letter) in (usize::from(number)..).zip(self.parameters()) {
            if let Some((p, least)) = order.filter(|(p, _)| *p == letter) {
                values.push((
                    p.clone(),
                    (least + PAST_THE_LEAST[usize::from(number) % PAST_THE_LEAST.len()]).into(),
                ));
                continue;
            }
            let random = u32::from(Sha256::digest([letter.as_bytes(), &[number]].concat())[0]);
            let q = PRIMES[turn % PRIMES.len()];
            let p = q / 4 + 1 + random % (15 * q / 4 - 1);
            let no_integer = Rational::from((if p.is_multiple_of(q) { p + 1 } else { p }, q));
            let is_negative = number > 0 && turn % 2 == 1;
            values.push((letter.clone(), if is_negative { -no_integer } else { no_integer }));
        }
        Case(values)
    }
}
