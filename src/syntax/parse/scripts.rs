//! Scripts of several digits without braces. TeX raises one digit: `\ln^22` is ln^2 2.

use super::assumptions::Assumption;
use super::parser::Parser;
use super::token::Token;
use crate::base::error::Result;
use crate::syntax::Expr;

/// Which reading a typed sum gets. A document always gets TeX's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typed {
    OneDigit,
    AllDigits,
}

impl Parser<'_> {
    /// Takes the first digit of the next number, if that alone is the script after `mark`.
    pub fn one_digit_script(&mut self, mark: &str, typed: Typed) -> Result<Option<Expr>> {
        let Token::Number(digits) = self.peek().clone() else { return Ok(None) };
        let (first, rest) = digits.split_at(1);
        if rest.is_empty() {
            return Ok(None);
        }
        // Nobody writes a power 1 or a factor 0 on purpose.
        let is_a_slip = first < "2" || rest.starts_with(|c: char| !('1'..='9').contains(&c));
        let (tex, whole) = (format!("{mark}{{{first}}}{rest}"), format!("{mark}{{{digits}}}"));
        if self.is_document() && is_a_slip {
            return Err(self.error(format!("TeX sets this as {tex}; for {whole} it needs the braces")));
        }
        if self.is_document() || (typed == Typed::OneDigit && !is_a_slip) {
            let text = format!("{mark}{digits} is read as TeX reads it, {tex}; the other reading is {whole}");
            self.assume(Assumption::Script(text));
            return Ok(self.first_digit());
        }
        if self.is_latex() {
            let text = format!("{mark}{digits} is read as {whole}; TeX would read it as {tex}");
            self.assume(Assumption::Script(text));
        }
        Ok(None)
    }

    /// The reading of the exponent that comes next: `n^32^n` is n^3 2^n.
    pub fn reading_of_exponent(&self) -> Typed {
        let mut after = self.rest().skip(1);
        let is_raised = after.next() == Some(&Token::Symbol("^"));
        let is_tower_of_numbers = matches!(after.next(), Some(Token::Number(_))) && !self.is_latex();
        if is_raised && !is_tower_of_numbers { Typed::OneDigit } else { Typed::AllDigits }
    }
}
