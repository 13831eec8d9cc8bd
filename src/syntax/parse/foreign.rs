//! Reading a name from the tables of [`names`](super::names).

use super::assumptions::Proviso;
use super::dialect::Dialect;
use super::names::{Clause, Name};
use super::parser::Parser;
use super::token::Token;
use super::words::{is_ours, keyword};
use super::{Context, parse_in};
use crate::base::error::{Error, Result};
use crate::base::limits::check;
use crate::syntax::{Expr, exact_value};

/// The most nodes in a meaning. One that repeats its argument could double at each level.
const LARGEST: usize = 100_000;

/// Each letter of a line, with the arguments that it stands for: one, or those of a list.
struct Arguments(Vec<(&'static str, Vec<Expr>)>);

impl Arguments {
    fn new(name: &Name, given: &[Vec<Expr>]) -> Self {
        let letters = name.parameters.iter().map(|parameter| parameter.trim_matches(['[', ']', '.']));
        if name.takes_any_number() {
            return Self(letters.zip([given.concat()]).collect());
        }
        Self(letters.zip(given.iter().cloned()).collect())
    }

    /// A column of the line, with the arguments in place of its letters.
    fn fill_in(&self, column: &str, conditions: bool) -> Result<Expr> {
        let names: Vec<&str> = self.0.iter().map(|(letter, _)| *letter).collect();
        let template = parse_in(column, Context { names: &names, conditions, ..Context::default() })?;
        Ok(Expr::product(self.substituted(&template)))
    }

    /// All letters are replaced at once, since an argument may have the same letters.
    fn substituted(&self, template: &Expr) -> Vec<Expr> {
        match template {
            Expr::Var(own) => match self.0.iter().find(|(letter, _)| letter == own) {
                Some((_, list)) => list.clone(),
                None => vec![template.clone()],
            },
            Expr::Call(func, list) => {
                vec![Expr::Call(*func, list.iter().flat_map(|item| self.substituted(item)).collect())]
            }
            _ => vec![template.map(|child| Expr::product(self.substituted(child)))],
        }
    }

    fn meet(&self, clause: &Clause) -> Result<bool> {
        let Clause::If(condition) = clause else { return Ok(true) };
        Ok(exact_value(&self.fill_in(condition, true)?, &[])?.is_some_and(|truth| truth != 0))
    }
}

impl Name {
    fn takes_any_number(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.ends_with("..."))
    }

    fn takes(&self, count: usize) -> bool {
        self.parameters.len() == count || self.takes_any_number()
    }

    fn takes_lists(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.starts_with('['))
    }
}

/// What one dialect makes of a call: an expression, or the words for something that we cannot compute.
struct Meaning {
    name: &'static Name,
    arguments: Arguments,
    value: std::result::Result<Expr, &'static str>,
}

impl Meaning {
    fn describe(&self) -> String {
        let value = self.value.as_ref().map_or_else(|what| what.to_string(), |expr| format!("{expr:#}"));
        format!("{value} in {}", self.name.dialect.name())
    }
}

/// For each dialect, its first line whose condition holds.
fn meanings(names: &[&'static Name], given: &[Vec<Expr>]) -> Result<Vec<Meaning>> {
    let mut found: Vec<Meaning> = Vec::new();
    for &name in names {
        let arguments = Arguments::new(name, given);
        if found.iter().any(|known| known.name.dialect == name.dialect) || !arguments.meet(&name.clause)? {
            continue;
        }
        let value = match name.meaning.strip_prefix("? ") {
            Some(what) => Err(what),
            None => Ok(arguments.fill_in(name.meaning, false)?),
        };
        found.push(Meaning { name, arguments, value });
    }
    Ok(found)
}

impl Parser<'_> {
    /// The rest of a call, after the word at `position`. `names` are the lines that it may be.
    pub fn foreign(&mut self, names: &[&'static Name], position: usize) -> Result<Expr> {
        let count = if names[0].is_a_function() { self.count_of_arguments() } else { 0 };
        let fitting: Vec<&Name> = names.iter().copied().filter(|name| name.takes(count)).collect();
        if fitting.is_empty() {
            return self.as_one_of_ours(names, position);
        }
        let given = if count > 0 { self.foreign_arguments(fitting[0].takes_lists())? } else { Vec::new() };
        let typed = self.typed_since(position);
        let found = meanings(&fitting, &given)?;
        if found.iter().any(|other| other.value != found[0].value) {
            let readings: Vec<String> = found.iter().map(Meaning::describe).collect();
            return Err(
                self.error_at(position, format!("this is ambiguous: {typed} is {}", readings.join(", and ")))
            );
        }
        let Some(Meaning { name, arguments, value }) = found.into_iter().next() else {
            return Err(Error::Internal(format!("no line of the tables covers {typed}")));
        };
        let system = match name.dialect {
            Dialect::Plain => String::new(),
            other => format!(" in {}", other.name()),
        };
        let value = value
            .map_err(|what| Error::invalid(format!("{typed} is not supported:{system} it is {what}")))?;
        self.refuse_a_constant_times_a_bracket(name, &given, position)?;
        match name.clause {
            Clause::Note(guess) => self.note(format!("{typed} is read as {guess}")),
            Clause::Provided(quantity) => {
                let quantity = arguments.fill_in(quantity, false)?;
                let refusal = format!(
                    "{typed} is not supported here:{system} it is {value:#} only where {quantity:#} is positive"
                );
                self.provisos.push(Proviso::new(quantity, refusal));
            }
            Clause::Always | Clause::If(_) => {}
        }
        let mut size = 0;
        value.visit(&mut |_| size += 1);
        check("the length of a call, written out,", size, LARGEST).map(|()| value)
    }

    /// A table lists only the forms of `log`, `beta` and their like that are not ours.
    fn as_one_of_ours(&mut self, names: &[&'static Name], position: usize) -> Result<Expr> {
        let spelling = names[0].spelling;
        if let (true, Some(Token::Func(func))) = (is_ours(spelling), keyword(spelling)) {
            return self.call(func, position);
        }
        let mut forms: Vec<&str> = names.iter().map(|name| name.usage).collect();
        forms.dedup();
        Err(self.error_at(position, format!("{spelling} is supported only as {}", forms.join(" or "))))
    }

    /// `Catalan(n)` is a number of Catalan's, but `Catalan(1+pi)` is more likely a multiple of his constant.
    fn refuse_a_constant_times_a_bracket(
        &self,
        name: &Name,
        given: &[Vec<Expr>],
        position: usize,
    ) -> Result<()> {
        let [list] = given else { return Ok(()) };
        let is_a_count = match exact_value(&list[0], &[])? {
            Some(n) => n.is_integer(),
            None => list[0].find(&|node| matches!(node, Expr::Const(_) | Expr::Call(..))).is_none(),
        };
        if name.spelling != "catalan" || is_a_count {
            return Ok(());
        }
        let x = &list[0];
        Err(self
            .error_at(position, format!("this is ambiguous: write catalan*({x:#}) or CatalanNumber[{x:#}]")))
    }

    fn count_of_arguments(&self) -> usize {
        let inside = self.ahead().take_while(|(depth, _)| *depth > 0);
        1 + inside.filter(|found| *found == (1, &Token::Symbol(","))).count()
    }

    /// Each argument as a list, which has one item unless it is written in `[ ]` and lists are expected.
    fn foreign_arguments(&mut self, has_lists: bool) -> Result<Vec<Vec<Expr>>> {
        let close = self.open().ok_or_else(|| self.error("expected `(`"))?;
        let mut given = Vec::new();
        while given.is_empty() || self.eat(",") {
            given.push(if has_lists && self.sees("[") {
                self.bracketed_list()?
            } else {
                vec![self.expression()?]
            });
        }
        if given.iter().any(|list| list.len() != given[0].len()) {
            return Err(self.error("the lists must have the same length"));
        }
        self.expect(close).map(|()| given)
    }
}
