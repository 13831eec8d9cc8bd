//! Sums of terms, products, powers and groups.

use super::assumptions::Parsed;
use super::dialect::Dialect;
use super::integrals::differential;
use super::parser::Parser;
use super::scripts::Typed;
use super::statement;
use super::token::{Stack, Token};
use crate::base::error::{Error, Result};
use crate::numeric::decimal::Decimal;
use crate::syntax::{Expr, Func, exact_value};

impl Parser<'_> {
    pub fn whole(mut self) -> Result<Parsed> {
        let is_typed = !self.is_document() && !self.has_conditions();
        if is_typed {
            self.tokens = statement::expression_of(self.tokens)?;
        }
        let mut expr = self.expression()?;
        if is_typed && !self.chains.is_empty() {
            expr = self.with_tops_of_chains_summed(expr);
        }
        if expr.free_names().iter().any(|name| name.starts_with("d ")) {
            return Err(Error::invalid("an integral and its differential do not stand in one bracket"));
        }
        match self.peek() {
            Token::End => Ok(Parsed {
                expr,
                assumptions: self.assumptions,
                symbols_used: self.symbols_used,
                provisos: self.provisos,
            }),
            Token::Symbol(")" | "]" | "}") => Err(self.error("this bracket closes nothing")),
            _ => Err(self.error("expected an operator or the end")),
        }
    }

    pub fn expression(&mut self) -> Result<Expr> {
        if !self.context.conditions {
            let top = self.additive()?;
            let infixes = [("choose", Stack::Binomial), ("brack", Stack::Cycles), ("brace", Stack::Subsets)];
            if let Some((_, kind)) = infixes.into_iter().find(|(word, _)| self.eat(word)) {
                let bottom = self.additive()?;
                return self.stack(kind, top, bottom);
            }
            return Ok(if self.eat("over") { top.over(self.additive()?) } else { top });
        }
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat("||") {
            let mut demands = vec![self.comparison()?];
            while self.eat("&&") {
                demands.push(self.comparison()?);
            }
            alternatives.push(joined(Func::Min, demands));
        }
        Ok(joined(Func::Max, alternatives))
    }

    fn comparison(&mut self) -> Result<Expr> {
        let not = |expr| Expr::Call(Func::Not, vec![expr]);
        if self.eat("!") {
            return self.nested(Self::comparison).map(not);
        }
        let (mut left, mut links) = (self.additive()?, Vec::new());
        while let Some(relation) = ["==", "=", "!=", "<", ">", "<=", ">="].into_iter().find(|r| self.eat(r)) {
            let right = self.additive()?;
            let (func, mut operands) =
                (if "==!=".contains(relation) { Func::Equal } else { Func::Less }, vec![left, right.clone()]);
            if [">", "<="].contains(&relation) {
                operands.reverse();
            }
            let link = Expr::Call(func, operands);
            links.push(if ["!=", "<=", ">="].contains(&relation) { not(link) } else { link });
            left = right;
        }
        Ok(if links.is_empty() { left } else { joined(Func::Min, links) })
    }

    pub fn additive(&mut self) -> Result<Expr> {
        let mut terms = vec![self.signed(Self::term)?];
        while self.sees("+") || self.sees("-") {
            if self.rest().nth(1) == Some(&Token::Symbol("...")) {
                self.fill_in_dots(&mut terms)?;
            } else {
                terms.push(self.signed(Self::term)?);
            }
        }
        Ok(Expr::sum(terms))
    }

    pub fn signed(&mut self, rule: fn(&mut Self) -> Result<Expr>) -> Result<Expr> {
        let mut negative = false;
        while self.sees("+") || self.sees("-") {
            negative ^= self.advance() == Token::Symbol("-");
        }
        rule(self).map(|expr| if negative { expr.negated() } else { expr })
    }

    fn starts_factor(&self) -> bool {
        match self.peek() {
            Token::Symbol("|") => !self.is_between_bars,
            Token::Symbol(symbol) => ["(", "[", "{", "bar", "lfloor", "lceil"].contains(symbol),
            token => !matches!(token, Token::End | Token::Infinity),
        }
    }

    /// A factor that follows another with no `*` between them.
    fn juxtaposed(&mut self) -> Result<Expr> {
        let after_group = self.at > 0 && self.tokens[self.at - 1].0 == Token::Symbol("}");
        let after_script =
            self.is_document() && self.at > 1 && self.tokens[self.at - 2].0 == Token::Symbol("^");
        // `n2^n` and `(n+1) 2^n`.
        let is_after_factor = !matches!(self.tokens[self.at - 1].0, Token::Number(_))
            || (self.at > 1 && self.tokens[self.at - 2].0 == Token::Symbol("^"));
        let is_base = is_after_factor && self.rest().nth(1) == Some(&Token::Symbol("^"));
        let after_differential = matches!(self.previous(), Some(Token::Differential(_)));
        let may_be_number =
            after_group || after_differential || after_script || is_base || self.leftover == Some(self.at);
        if matches!(self.peek(), Token::Number(_)) && !may_be_number {
            return Err(
                self.error("expected an operator before this number: `*` for a product, `^` for a power")
            );
        }
        self.power()
    }

    pub fn term(&mut self) -> Result<Expr> {
        let mut last = self.mark();
        let (mut top, mut bottom) = (vec![self.power()?], Vec::new());
        loop {
            if self.sees_dots_in_a_product() && bottom.is_empty() {
                self.fill_in_factors(&mut top)?;
            } else if self.eat("*") {
                last = self.mark();
                top.push(self.signed(Self::power)?);
            } else if self.eat("/") {
                bottom.push(self.signed(Self::power)?);
                if self.starts_factor() {
                    if !self.sees_a_factor_above_the_line() {
                        return Err(self.ambiguous_quotient(top, bottom));
                    }
                    last = self.mark();
                    top.push(self.power()?);
                }
            } else if self.context.conditions && self.eat("%") {
                let dividend = Expr::fraction(top, bottom);
                let remainder = Expr::Call(Func::Mod, vec![dividend, self.power()?]);
                if self.sees("%") {
                    return Err(self.error("put parentheses around the first remainder"));
                }
                return Ok(remainder);
            } else if self.starts_factor() {
                let next = self.mark();
                let factor = self.juxtaposed()?;
                self.check_neighbours((&top[top.len() - 1], last), (&factor, next))?;
                top.push(factor);
                last = next;
            } else {
                return Ok(Expr::fraction(top, bottom));
            }
        }
    }

    /// Whether the factor that follows a divisor surely multiplies the quotient, as in Mathematica's `1/2 Zeta[3]`.
    fn sees_a_factor_above_the_line(&mut self) -> bool {
        let is_call = !self.sees("(") && self.rest().nth(1) == Some(&Token::Symbol("["));
        if self.dialect != Dialect::Mathematica || self.sees("[") {
            return matches!(self.peek(), Token::Sum | Token::Integral | Token::Differential(_));
        }
        if !is_call && self.sees_a_space() {
            self.note("a/b c is read as Mathematica reads it, as (a/b)*c".into());
        }
        is_call || self.sees_a_space()
    }

    fn ambiguous_quotient(&mut self, top: Vec<Expr>, bottom: Vec<Expr>) -> Error {
        let (position, mut more) = (self.position(), Vec::new());
        while self.starts_factor() {
            match self.juxtaposed() {
                Ok(factor) => more.push(factor),
                Err(error) => return error,
            }
        }
        let below = Expr::fraction(top.clone(), [bottom.as_slice(), &more].concat());
        more.insert(0, Expr::fraction(top, bottom));
        self.error_at(position, format!("this is ambiguous: write {below:#} or {:#}", Expr::Mul(more)))
    }

    pub fn power(&mut self) -> Result<Expr> {
        let start = self.mark();
        let base = self.factor()?;
        if !self.eat("^") {
            return Ok(base);
        }
        if let Some(power) = self.factorial_power(&base)? {
            return Ok(power);
        }
        if self.sees_an_order() {
            return self.with_an_order(base, start);
        }
        self.refuse_a_split_exponent(&base, start)?;
        if let Some(digit) = self.one_digit_script("^", self.reading_of_exponent())? {
            return Ok(base.raised(digit));
        }
        let exponent = self.nested(|parser| parser.signed(Self::power))?;
        Ok(if self.dialect == Dialect::Maxima { real_power(base, exponent) } else { base.raised(exponent) })
    }

    /// Takes the first digit off the next token, if that is a number of several digits.
    pub fn first_digit(&mut self) -> Option<Expr> {
        let (Token::Number(digits), position) = &mut self.tokens[self.at] else { return None };
        let first = digits.chars().next()?.to_digit(10).filter(|_| digits.len() > 1)?;
        digits.remove(0);
        *position += 1;
        self.leftover = Some(self.at);
        Some(Expr::number(first))
    }

    /// The argument of a LaTeX command: a group or one token, so `\frac12` is a half.
    pub fn latex_argument(&mut self) -> Result<Expr> {
        self.first_digit().map_or_else(|| self.primary(), Ok)
    }

    pub fn primary(&mut self) -> Result<Expr> {
        self.nested(|parser| {
            let position = parser.position();
            if let Some(value) = parser.defined_symbol()? {
                return Ok(value);
            }
            if let Some(stack) = parser.bracketed_stack()? {
                return Ok(stack);
            }
            if let Some(bracket) = parser.bracket() {
                return parser.group(bracket);
            }
            match parser.advance() {
                Token::Number(text) => match Decimal::parse(&text) {
                    Some(number) => Ok(Expr::number(number.value())),
                    None => Err(parser.error_at(position, "this number is out of range")),
                },
                Token::Name(name) => parser.letter(name, position),
                Token::Foreign(names) => parser.foreign(&names, position),
                Token::UprightE => Ok(Expr::Call(Func::Exp, vec![Expr::number(1)])),
                Token::Reciprocal(kind) => Ok(Expr::number(1).over(parser.call(Func::Trig(kind), position)?)),
                Token::Symbol("bar") => parser.barred(position),
                Token::Symbol("|") if !parser.is_between_bars => {
                    parser.is_between_bars = true;
                    let size = Expr::Call(Func::Abs, vec![parser.expression()?]);
                    parser.is_between_bars = false;
                    parser.expect("|").map(|()| size)
                }
                Token::Symbol("lfloor") => {
                    let floor = Expr::Call(Func::Floor, vec![parser.expression()?]);
                    parser.expect("rfloor").map(|()| floor)
                }
                Token::Symbol("lceil") => {
                    let floor = Expr::Call(Func::Floor, vec![parser.expression()?.negated()]);
                    parser.expect("rceil").map(|()| floor.negated())
                }
                Token::Stack(kind) => {
                    let (top, bottom) = (parser.latex_argument()?, parser.latex_argument()?);
                    if parser.typed_since(position).starts_with("\\begin") {
                        parser.note("a column of two entries is not read as a vector".into());
                    }
                    parser.stack(kind, top, bottom)
                }
                Token::Const(constant) => Ok(Expr::Const(constant)),
                Token::Func(func) => parser.call(func, position),
                Token::Frac => parser.fraction(),
                Token::Radical if parser.sees("[") => {
                    let degree = Expr::product(parser.bracketed_list()?);
                    Ok(real_power(parser.latex_argument()?, Expr::number(1).over(degree)))
                }
                Token::Radical => {
                    let digit = parser.one_digit_script("\\sqrt", Typed::AllDigits)?;
                    Ok(Expr::Call(Func::Sqrt, vec![digit.map_or_else(|| parser.primary(), Ok)?]))
                }
                Token::Sum => parser.sum(),
                Token::Integral => parser.integral(),
                Token::Differential(variable) => Ok(differential(&variable)),
                Token::End => {
                    Err(parser.error_at(position, "the text ends where an expression should follow"))
                }
                _ => Err(parser.error_at(position, "expected a number, a name or `(`")),
            }
        })
    }
}

/// A power in which an odd root of a negative number is real, as a radical sign and Maxima mean it.
fn real_power(base: Expr, exponent: Expr) -> Expr {
    let value = |expr: &Expr| exact_value(expr, &[]).ok().flatten();
    let odd_root = value(&exponent).filter(|x| !x.is_integer() && x.denom().is_odd());
    match (odd_root, value(&base).filter(|x| *x < 0)) {
        (Some(root), Some(x)) if root.numer().is_odd() => Expr::number(-x).raised(exponent).negated(),
        (Some(_), Some(x)) => Expr::number(-x).raised(exponent),
        _ => base.raised(exponent),
    }
}

fn joined(func: Func, mut operands: Vec<Expr>) -> Expr {
    if operands.len() == 1 { operands.remove(0) } else { Expr::Call(func, operands) }
}
