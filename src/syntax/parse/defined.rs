//! Reading a symbol that the document has defined.

use super::Context;
use super::parser::Parser;
use super::symbol::Head;
use super::token::Token;
use crate::base::error::{Error, Result};
use crate::syntax::{Constant, Expr, Func};

impl Head {
    /// The text, if it is one name and its slots hold only letters and integers.
    pub fn read(text: &str) -> Option<Self> {
        let context = Context { latex: true, ..Context::default() };
        let mut parser = Parser::new(text, context).ok()?;
        let (head, power) = parser.head(true).ok()??;
        let is_plain = head.slots.iter().flatten().all(|slot| matches!(slot, Expr::Var(_) | Expr::Int(_)));
        (is_plain && power.is_none() && *parser.peek() == Token::End).then_some(head)
    }
}

fn barred(letter: &Token) -> Option<String> {
    match letter {
        Token::Name(name) => Some(format!("bar {name}")),
        Token::Func(func) => Some(format!("bar {}", func.name())),
        _ => None,
    }
}

impl Parser<'_> {
    /// The name that comes next, whether it is known, and the number of its tokens.
    fn name_ahead(&self) -> Option<(String, bool, usize)> {
        let h = &Token::Func(Func::Harmonic);
        Some(match self.rest().take(4).collect::<Vec<_>>()[..] {
            [Token::Name(name), ..] => (name.clone(), name == "G", 1),
            [Token::Func(func), ..] => (func.name(), true, 1),
            [Token::Const(Constant::Gamma), ..] => ("gamma".into(), true, 1),
            [Token::Symbol("bar"), letter, ..] if letter == h => ("Hbar".into(), true, 2),
            [Token::Symbol("bar"), Token::Symbol("{"), letter, Token::Symbol("}")] if letter == h => {
                ("Hbar".into(), true, 4)
            }
            [Token::Symbol("bar"), Token::Symbol("{"), letter, Token::Symbol("}")] => {
                (barred(letter)?, false, 4)
            }
            [Token::Symbol("bar"), letter, ..] => (barred(letter)?, false, 2),
            _ => return None,
        })
    }

    /// A head, and a power that stands among its scripts.
    fn head(&mut self, has_arguments: bool) -> Result<Option<(Head, Option<Expr>)>> {
        let Some((name, is_known, length)) = self.name_ahead() else { return Ok(None) };
        (0..length).for_each(|_| drop(self.advance()));
        let (mut slots, mut power) = (<[Vec<Expr>; 3]>::default(), None);
        loop {
            if slots[0].is_empty() && self.eat("_") {
                slots[0] = if self.sees("{") { self.bracketed_list()? } else { vec![self.latex_argument()?] };
            } else if power.is_none() && self.eat("^") {
                let is_order =
                    self.rest().find(|token| **token != Token::Symbol("{")) == Some(&Token::Symbol("("));
                let script = self.latex_argument()?;
                if is_order { slots[1].push(script) } else { power = Some(script) }
            } else {
                break;
            }
        }
        if has_arguments && self.sees("(") {
            slots[2] = self.bracketed_list()?;
        }
        // We give no meaning to G(x), G_n or zeta_n(r).
        let is_known = match name.as_str() {
            "G" | "gamma" => slots.iter().all(Vec::is_empty),
            "zeta" | "eta" | "beta" => slots[0].is_empty() || (name == "zeta" && slots[2].is_empty()),
            _ => is_known,
        };
        Ok(Some((Head { name, is_known, slots }, power)))
    }

    /// What the document's latest fitting definition makes of the symbol that comes next.
    pub fn defined_symbol(&mut self) -> Result<Option<Expr>> {
        let symbols = self.symbols();
        let name = (!symbols.is_empty()).then(|| self.name_ahead()).flatten().map(|(name, ..)| name);
        if !name.is_some_and(|name| {
            symbols.iter().any(|symbol| symbol.head.name == name) && !self.is_index(&name)
        }) {
            return Ok(None);
        }
        for has_arguments in [true, false] {
            let mut trial = self.clone();
            let (used, power) = match trial.head(has_arguments) {
                Ok(Some(found)) => found,
                // Reading it again could double the work at each level.
                Err(error @ (Error::Limit(_) | Error::Invalid(_))) => return Err(error),
                _ => return Ok(None),
            };
            if let Some(symbol) = symbols.iter().rev().find(|symbol| symbol.covers(&used))
                && let Some(value) = symbol.at(&used)
            {
                *self = trial;
                self.symbols_used.push(symbol.id);
                let has_an_index = !used.slots[0].is_empty() && !used.slots[2].is_empty();
                if has_an_index && power.as_ref().is_some_and(|power| !matches!(power, Expr::Int(_))) {
                    self.note_a_close_call(format!("the superscript of {} is read as a power", used.name));
                }
                return value.map(|value| Some(power.into_iter().fold(value, Expr::raised)));
            }
            if used.slots[2].is_empty() {
                break;
            }
        }
        Ok(None)
    }
}
