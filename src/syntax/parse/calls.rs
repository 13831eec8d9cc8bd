//! Functions, with their subscripts, superscripts and primes.

use super::ambiguity::is_lone;
use super::parser::Parser;
use super::scripts::Typed;
use super::token::Token;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::syntax::{Constant, Expr, Func};

/// What is written around a function's name.
#[derive(Default)]
struct Scripts {
    /// `H_k`, `H_{k,2}`, `\psi_1`, `\operatorname{Li}_4`.
    below: Vec<Expr>,
    /// `H^{(2)}`, `\psi''`.
    order: Option<Expr>,
    /// `\log^2`.
    power: Option<Expr>,
}

impl Parser<'_> {
    /// Whether `(a, b)` follows, which tells the function M from a letter M.
    pub fn sees_two_arguments(&self) -> bool {
        let mut inside = self.ahead().take_while(|(depth, _)| *depth > 0);
        (self.sees("(") || self.sees("[")) && inside.any(|found| found == (1, &Token::Symbol(",")))
    }

    /// Whether `(x)` follows, which is no factor.
    pub fn sees_a_lone_argument(&self) -> bool {
        self.sees("(") && self.rest().nth(2) == Some(&Token::Symbol(")"))
    }

    fn scripts(&mut self, func: Func) -> Result<Scripts> {
        let mut scripts = Scripts::default();
        loop {
            if func == Func::Psi
                && scripts.order.is_none()
                && let Some(primes) = self.primes()
            {
                scripts.order = Some(Expr::number(primes));
            } else if scripts.below.is_empty() && self.eat("_") {
                let bare_number = matches!(self.peek(), Token::Number(_));
                // `\log_23` has no other argument than its last digit.
                let has_argument = matches!(
                    self.rest().nth(1),
                    Some(
                        Token::Symbol("(" | "{" | "^")
                            | Token::Name(_)
                            | Token::Number(_)
                            | Token::Const(_)
                            | Token::Frac
                    )
                );
                let typed =
                    if func == Func::Log && !has_argument { Typed::OneDigit } else { Typed::AllDigits };
                scripts.below = match self.one_digit_script("_", typed)? {
                    Some(digit) => vec![digit],
                    None if self.sees("{") => self.arguments(func)?,
                    None => vec![self.primary()?],
                };
                if let (true, Token::Name(name), [n]) =
                    (bare_number && func.is_harmonic(), self.peek(), &scripts.below[..])
                {
                    return Err(
                        self.error(format!("this is ambiguous: write H({n}*{name}) or H({n})*{name}"))
                    );
                }
            } else if scripts.power.is_none() && self.eat("^") {
                let inner = self.rest().find(|token| **token != Token::Symbol("{"));
                let is_order =
                    inner == Some(&Token::Symbol("(")) && (func.is_harmonic() || func == Func::Psi);
                self.refuse_a_doubtful_order(func, is_order)?;
                // Only a function that takes a bare argument has a use for the other digits.
                let takes_digits = matches!(func, Func::Log | Func::Re | Func::Im);
                let typed = if takes_digits { Typed::OneDigit } else { self.reading_of_exponent() };
                let digit = self.one_digit_script("^", typed)?;
                let slot =
                    if is_order && scripts.order.is_none() { &mut scripts.order } else { &mut scripts.power };
                *slot = Some(digit.map_or_else(|| self.signed(Self::primary), Ok)?);
            } else if self.sees("'") {
                return Err(Error::unsupported(format!(
                    "{} with a prime, a derivative or the like,",
                    func.name()
                )));
            } else {
                return Ok(scripts);
            }
        }
    }

    /// After `^`: `{(2)}` on zeta is a derivative, and in `H^{(2)^2}` more than the order is raised.
    fn refuse_a_doubtful_order(&self, func: Func, is_order: bool) -> Result<()> {
        let is_elementary = matches!(func, Func::Log | Func::Trig(_) | Func::Arc(_));
        if !is_order && (self.sees_an_order() || (self.sees_a_lone_argument() && !is_elementary)) {
            return Err(self.error(format!(
                "this is ambiguous: a derivative of {} is not supported, and a power needs no round brackets",
                func.name()
            )));
        }
        let after_bracket = self.ahead().skip(1).find(|(depth, _)| *depth == 1).map(|(_, token)| token);
        if is_order && self.sees("{") && after_bracket != Some(&Token::Symbol("}")) {
            return Err(
                self.error(format!("this is ambiguous: only the order of {} may stand here", func.name()))
            );
        }
        Ok(())
    }

    /// Passes `''` or `^{''}`, and counts the primes.
    fn primes(&mut self) -> Option<usize> {
        let marks =
            ["^", "{"].iter().zip(self.rest()).take_while(|(mark, token)| **token == Token::Symbol(mark));
        let before = marks.count();
        let count = self.rest().skip(before).take_while(|token| **token == Token::Symbol("'")).count();
        if count == 0 || (before == 2 && self.rest().nth(before + count) != Some(&Token::Symbol("}"))) {
            return None;
        }
        (0..before + count + before / 2).for_each(|_| drop(self.advance()));
        Some(count)
    }

    /// Expressions with commas between them, in the brackets that come next.
    pub fn bracketed_list(&mut self) -> Result<Vec<Expr>> {
        let close = self.open().ok_or_else(|| self.error("expected `(`"))?;
        let mut list = vec![self.expression()?];
        while self.eat(",") {
            list.push(self.expression()?);
        }
        self.expect(close).map(|()| list)
    }

    pub fn arguments(&mut self, func: Func) -> Result<Vec<Expr>> {
        if self.sees("(") || self.sees("[") || self.sees("{") {
            return self.bracketed_list();
        }
        let bare = match func {
            // `Hk`, as a subscript comes out of a PDF.
            Func::Harmonic => matches!(self.peek(), Token::Name(_)),
            Func::Log | Func::Re | Func::Im | Func::Trig(_) | Func::Arc(_) => true,
            _ => false,
        };
        if !bare {
            return Err(self.error(format!("expected `(` after {}", func.name())));
        }
        let is_glued = !self.sees_a_space() && !self.is_latex();
        let mut argument = self.primary()?;
        if matches!(func, Func::Trig(_)) {
            argument = self.angle_in_an_integrand(&argument)?.unwrap_or(argument);
        }
        // `log3(k+1)` and `\log3(k)` may have a base, and `\sin2(k+1)` a longer argument.
        let takes_bracket = match (func, &argument) {
            (Func::Log, Expr::Int(_)) => is_glued || self.sees_a_lone_argument(),
            _ => matches!(func, Func::Trig(_)) && is_lone(&argument),
        };
        if self.sees("(") && func == Func::Log && matches!(argument, Expr::Var(_)) {
            self.note(format!(
                "the argument of log is read as {argument} alone, without the bracket after it"
            ));
        }
        if self.sees("(") && takes_bracket {
            let name = func.name();
            let other = if func == Func::Log {
                format!("log_{argument}(...)")
            } else {
                format!("{name}({argument:#}*(...))")
            };
            return Err(self.error(format!("this is ambiguous: write {other} or {name}({argument:#})*(...)")));
        }
        let is_angle =
            self.is_document() && matches!(func, Func::Trig(_)) && argument == Expr::Const(Constant::Pi);
        if is_angle && matches!(self.peek(), Token::Name(_)) {
            let angle = argument.times(self.primary()?);
            self.note(format!("{} is read with the argument {angle}", func.name()));
            return Ok(vec![angle]);
        }
        // Nobody takes the logarithm of Catalan's constant.
        let is_catalan = matches!(argument, Expr::Int(_)) && *self.peek() == Token::Name("G".into());
        let goes_on = self.sees("^")
            || self.sees("!")
            || matches!(self.peek(), Token::Name(_) | Token::Const(Constant::Pi));
        let is_divided = func != Func::Log && (self.sees("/") || *self.peek() == Token::Frac);
        if matches!(func, Func::Log | Func::Trig(_) | Func::Arc(_)) && (goes_on || is_divided) && !is_catalan
        {
            let call = format!("{}({argument:#}", func.name());
            return Err(self.error(format!("this is ambiguous: write {call}...) or {call})...")));
        }
        Ok(vec![argument])
    }

    fn sees_an_order_in_brackets(&self) -> bool {
        let next: Vec<&Token> = self.rest().take(4).collect();
        matches!(next[..], [Token::Symbol("["), Token::Number(_), Token::Symbol("]"), Token::Symbol("(")])
    }

    /// As in `log[b](x)` or `psi[n](x)`. In LaTeX only a number is taken so.
    fn sees_a_script_in_brackets(&self) -> bool {
        let after_bracket = self.ahead().find(|(depth, _)| *depth == 0).map(|(_, token)| token);
        self.sees_an_order_in_brackets()
            || (!self.is_latex() && self.sees("[") && after_bracket == Some(&Token::Symbol("(")))
    }

    /// `B_n(x)` and `B_n(1/2)` are polynomials, and in a document so is `B_n(x+1)`. Any other bracket may be a factor.
    pub fn bernoulli_arguments(&mut self, order: Vec<Expr>) -> Result<Vec<Expr>> {
        let inside: Vec<&Token> =
            self.ahead().take_while(|(depth, _)| *depth > 0).map(|(_, token)| token).collect();
        let is_of_a_number = |token: &&Token| {
            matches!(token, Token::Number(_) | Token::Frac | Token::Symbol("/" | "{" | "}" | ")"))
        };
        let is_raised = self.rest().nth(inside.len() + 1) == Some(&Token::Symbol("^"));
        if self.sees_a_lone_argument() || (self.sees("(") && inside.iter().all(is_of_a_number) && !is_raised)
        {
            return Ok([order, self.bracketed_list()?].concat());
        }
        if self.sees("(") && !is_raised && self.is_document() && !inside.contains(&&Token::Symbol("^")) {
            self.note("the bracket after B_n or E_n is read as the argument of a polynomial".into());
            return Ok([order, self.bracketed_list()?].concat());
        }
        if self.sees("(") && !is_raised {
            self.note(
                "the bracket after B is read as a factor, not as the argument of Bernoulli's polynomial"
                    .into(),
            );
        }
        Ok(order)
    }

    /// The rest of a call, after the name at `position`.
    pub fn call(&mut self, mut func: Func, position: usize) -> Result<Expr> {
        if func == Func::Product {
            return self.product();
        }
        if func == Func::Zeta
            && let Some(star) = self.star_value()?
        {
            return Ok(star);
        }
        if func == Func::Zeta
            && let Some(primes) = self.primes()
        {
            let order = u8::try_from(primes).ok().filter(|order| *order <= limits::ZETA_DERIVATIVE);
            func =
                Func::ZetaDerivative(order.ok_or_else(|| {
                    Error::unsupported(format!("a derivative of zeta of the order {primes}"))
                })?);
        }
        let Scripts { below, order, mut power } = self.scripts(func)?;
        if let Func::Trig(kind) = func
            && power == Some(Expr::number(-1))
            && self.has_pair(|first, _| matches!(first, Token::Differential(_)))
        {
            self.note(format!("{0}^(-1) is read as a{0}, not as 1/{0}", func.name()));
            (func, power) = (Func::Arc(kind), None);
        }
        let mut base = None;
        let mut arguments = match (func, below.len()) {
            (Func::Zeta, 0) => {
                let arguments;
                (func, arguments) = self.zeta_arguments()?;
                arguments
            }
            // Maxima's `psi[1](x)` and `li[2](x)`.
            (Func::Psi | Func::Polylog, 0) if self.sees_a_script_in_brackets() => {
                [self.arguments(func)?, self.arguments(func)?].concat()
            }
            (Func::Log, 0) if self.sees_a_script_in_brackets() => {
                base = self.bracketed_list()?.pop();
                self.arguments(func)?
            }
            (Func::Log, 1) => {
                base = below.into_iter().next();
                self.arguments(func)?
            }
            (_, 0) => self.arguments(func)?,
            _ if func.is_harmonic() => below,
            (Func::Bernoulli, 1) => self.bernoulli_arguments(below)?,
            (Func::Psi | Func::Polylog, 1) => [below, self.arguments(func)?].concat(),
            (Func::Polylog, depth) => {
                func = Func::Mpl;
                let points = self.arguments(func)?;
                if points.len() != depth {
                    return Err(self.error_at(position, "Li takes as many arguments as it has subscripts"));
                }
                [below, points].concat()
            }
            (Func::Zeta, 1) if matches!(below[0], Expr::Int(_)) && !self.sees("(") => {
                if self.is_document() {
                    self.note(format!("zeta_{0} is read as zeta({0}), not as a root of unity", below[0]));
                }
                below
            }
            // Flajolet and Salvy's harmonic numbers.
            (Func::Zeta, 1) if !matches!(below[0], Expr::Int(_)) && !self.is_document() => {
                func = Func::Harmonic;
                let arguments = [below, self.arguments(func)?].concat();
                self.note(format!(
                    "zeta with a subscript is read as {}",
                    Expr::Call(func, arguments.clone())
                ));
                arguments
            }
            _ => return Err(self.error_at(position, format!("{} takes no such subscript", func.name()))),
        };
        if matches!((func, &power), (Func::Trig(_), Some(Expr::Neg(_)))) {
            return Err(
                self.error_at(position, format!("this is ambiguous: write a{0}(x) or 1/{0}(x)", func.name()))
            );
        }
        match (func, order) {
            (_, Some(order)) if func.is_harmonic() => arguments.push(order),
            (_, Some(order)) => arguments.insert(0, order),
            (Func::Psi, None) if arguments.len() == 1 => arguments.insert(0, Expr::number(0)),
            _ => {}
        }
        let (allowed, wording) = match func {
            Func::Harmonic | Func::Hbar | Func::Odd | Func::Zeta | Func::Bernoulli => {
                (1..=2, "one or two arguments")
            }
            Func::Psi
            | Func::Polylog
            | Func::M
            | Func::RootSum
            | Func::Mod
            | Func::Binomial
            | Func::Pochhammer => (2..=2, "two arguments"),
            Func::Mpl => (arguments.len().next_multiple_of(2)..=usize::MAX, "as many points as exponents"),
            Func::Gcd | Func::Lcm | Func::Min | Func::Max => (2..=usize::MAX, "two or more arguments"),
            Func::Mzv => (1..=usize::MAX, "one or more arguments"),
            Func::Mhz => (arguments.len().next_multiple_of(2)..=usize::MAX, "as many shifts as exponents"),
            _ => (1..=1, "one argument"),
        };
        if matches!(func, Func::ZetaDerivative(_)) && arguments.len() > 1 {
            return Err(Error::unsupported("a derivative of Hurwitz's function"));
        }
        if !allowed.contains(&arguments.len()) {
            return Err(self.error_at(position, format!("{} takes {wording}", func.name())));
        }
        let mut call = Expr::Call(func, arguments);
        if let Some(base) = base {
            call = call.over(Expr::Call(Func::Log, vec![base]));
        }
        Ok(if let Some(power) = power { call.raised(power) } else { call })
    }
}
