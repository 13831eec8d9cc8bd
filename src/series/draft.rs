//! A sum that has been read, and whose convergence is still to be decided.

use super::reading::{Reader, add};
use super::{Resolver, Rewriting, Series, Summand, ValueOf, Written, partial_sum};
use crate::algebra::Poly;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::formula::Formula;
use crate::syntax::{Bindings, Expr, exact_value};

/// Letters that are constants where another is the index.
pub const CONSTANTS: [&str; 3] = ["G", "e", "E"];

/// The sum of `body` from `first_index`, which is the total of `early` and the sum of `summand` from `start`.
pub struct Draft {
    /// In the index `k`, and tidy.
    pub body: Expr,
    pub first_index: i64,
    /// The body as it was typed, and the letter that the user chose.
    pub typed: Expr,
    pub index: String,
    pub early: Vec<Formula>,
    pub summand: Summand,
    pub start: i64,
    /// With n of them, number i is the body at n k + i. They add up to `summand`.
    pub parts: Vec<Summand>,
    /// One case of each infinite inner sum.
    pub tails: Vec<Expr>,
    /// What was put in the place of each entangled sum.
    pub rewritings: Vec<Rewriting>,
}

/// An expression for all large values of its index.
pub struct Grouped {
    /// With n of them, number i is the expression at n k + i, for k from `first` on.
    pub parts: Vec<Summand>,
    pub first: i64,
    pub tails: Vec<Expr>,
    pub rewritings: Vec<Rewriting>,
}

impl Grouped {
    /// No index below `least` matters.
    pub fn read(typed: &Expr, index: &str, least: i64, resolver: Option<Resolver>) -> Result<Self> {
        // An error should quote the text as it was typed, so that is read again to get it.
        let as_typed = |error| in_groups(typed, index, least, resolver).err().unwrap_or(error);
        let (parts, mut reader) = in_groups(&typed.tidy(index), "k", least, resolver).map_err(as_typed)?;
        for part in &parts {
            reader.pass_poles(part);
        }
        Ok(Self { parts, first: reader.first, tails: reader.tails, rewritings: reader.rewritings })
    }
}

pub enum Reading {
    Plain(Series),
    /// It has extra factors, so `admission` must decide whether it converges.
    Unchecked(Box<Draft>),
}

impl Reading {
    /// Reads a summand, or a whole sum with rational factors in front of it.
    ///
    /// `from` is the start of a bare summand (1 by default); a whole sum states its own.
    pub fn of(expr: &Expr, from: Option<i64>, bindings: Bindings, resolver: Resolver) -> Result<Self> {
        let (index, start, body) = match split_sum(expr).filter(|_| !has_an_outer_index(expr, bindings)) {
            Some((index, start, body)) => {
                (index.to_string(), stated_start(index, start, from, bindings)?, body)
            }
            None => (index_of(expr, bindings)?, from.unwrap_or(1), expr.clone()),
        };
        check("the distance of the start from 0", start.unsigned_abs(), limits::START as u64)?;
        let mut reader = Reader::new(&index, bindings, start);
        match reader.read(&body) {
            Ok(summand) if !reader.has_extra_factors => {
                let series = Series::new(summand, start, letter(&index))?;
                compare_one_term(series.summand(), &body, &index, bindings)?;
                Ok(Self::Plain(series))
            }
            Err(error) if reader.stride == 1 && !reader.has_entangled_sums => {
                check_names(&body.with_values(bindings), &index).and(Err(error))
            }
            _ => Draft::read(&body, &index, start, bindings, Some(resolver))
                .map(|draft| Self::Unchecked(draft.into())),
        }
    }
}

impl Series {
    /// A series that was written with extra factors. The caller must have proved that it converges.
    pub fn admitted(draft: Draft, value: ValueOf) -> Self {
        let Draft { summand, start, body, first_index, parts, early, rewritings, .. } = draft;
        let head = early.into_iter().sum();
        Self::unchecked(
            summand,
            start,
            Written { body, start: first_index, stride: parts.len() as u64, head, value, rewritings },
        )
    }

    /// Whether `expr` is one infinite sum, with at most rational factors around it.
    pub fn is_written_in(expr: &Expr) -> bool {
        split_sum(expr).is_some() && expr.unknowns().iter().all(|name| CONSTANTS.contains(name))
    }
}

pub fn misread(typed: &Expr) -> Error {
    Error::Internal(format!("{typed:#} was misread"))
}

/// Both routes start from the summand as it was read, so a plain one is compared with the text, exactly, at
/// the first k from 3 on at which the text has a value. At 1 and 2 too many functions agree.
fn compare_one_term(summand: &Summand, typed: &Expr, index: &str, bindings: Bindings) -> Result<()> {
    for k in 3..limits::EARLY_TERMS {
        let at_k = [&[(index, k)], bindings].concat();
        match exact_value(typed, &at_k) {
            Ok(Some(term)) if term == partial_sum(summand, k..k + 1) => return Ok(()),
            Err(error) if error.denies_a_value() => {}
            Err(error) => return Err(error),
            Ok(_) => break,
        }
    }
    Err(misread(typed))
}

fn check_names(body: &Expr, index: &str) -> Result<()> {
    match body.unknowns().into_iter().find(|name| *name != index && !CONSTANTS.contains(name)) {
        Some(name) => Err(Error::invalid(format!("unknown parameter `{name}`"))),
        None => Ok(()),
    }
}

fn letter(index: &str) -> char {
    index.chars().next().unwrap_or('k')
}

/// Whether a sum is an inner one: it starts at a free letter, or has a free k.
fn has_an_outer_index(expr: &Expr, bindings: Bindings) -> bool {
    let is_free = |name: &&str| bindings.iter().all(|binding| binding.0 != *name);
    let has_k = expr.free_names().into_iter().filter(is_free).any(|name| name == "k");
    split_sum(expr).is_some_and(|(_, start, _)| has_k || start.free_names().iter().any(is_free))
}

pub fn stated_start(index: &str, start: &Expr, from: Option<i64>, bindings: Bindings) -> Result<i64> {
    let start = exact_value(start, bindings)?.filter(|start| start.is_integer());
    let start = start.ok_or_else(|| Error::invalid("the lower limit must be an integer"))?;
    check("the distance of the start from 0", &*start.numer().as_abs(), &limits::START.into())?;
    let start = start.numer().to_i64_wrapping();
    match from.filter(|&from| from != start) {
        Some(from) => Err(Error::invalid(format!(
            "the sum is written from {index} = {start}, but the start given beside it is {from}"
        ))),
        None => Ok(start),
    }
}

impl Draft {
    pub fn read(
        typed: &Expr,
        index: &str,
        first_index: i64,
        bindings: Bindings,
        resolver: Option<Resolver>,
    ) -> Result<Self> {
        let others: Vec<_> = bindings.iter().copied().filter(|binding| binding.0 != index).collect();
        let typed = typed.with_values(&others);
        check_names(&typed, index)?;
        let body = typed.tidy(index);
        let Grouped { parts, first, tails, rewritings } =
            Grouped::read(&typed, index, first_index, resolver)?;
        let stride = parts.len() as i64;
        let summand = Summand::collect(parts.iter().flat_map(|part| part.terms().to_vec()), add)?;
        summand.check_size(limits::POLE_BESIDE_EXTRA_FACTORS)?;
        // The recurrences that give the values of extra factors begin at k = 1.
        let is_plain_throughout = stride == 1 && first == first_index && parts[0].is_plain();
        let start = if is_plain_throughout { first } else { first.max(1) };
        let early = early_terms(&body, first_index..start.saturating_mul(stride), stride, index)?;
        Ok(Self {
            body,
            first_index,
            typed,
            index: index.into(),
            early,
            summand,
            start,
            parts,
            tails,
            rewritings,
        })
    }
}

/// The body at n k, n k + 1, ..., for the least n that leaves every argument an integer slope.
fn in_groups<'a>(
    body: &Expr,
    index: &'a str,
    first_index: i64,
    resolver: Option<Resolver>,
) -> Result<(Vec<Summand>, Reader<'a>)> {
    let mut stride = 1;
    loop {
        let mut reader = Reader::new(index, &[], -(-first_index).div_euclid(stride));
        reader.resolver = resolver;
        match (0..stride)
            .map(|i| reader.read_at(body, &Poly::linear(stride, i))?.with_single_waves())
            .collect()
        {
            Err(_) if reader.stride > 1 => stride *= i64::from(reader.stride),
            parts => return Ok((parts?, reader)),
        }
        check("the common denominator of the coefficients of the index", stride, limits::STRIDE.into())?;
    }
}

/// The exact terms before the summand holds.
///
/// Every pole is among them, and the last pole is in their last group. So where they are too many to add, that group
/// alone is searched, to name the pole rather than the limit.
fn early_terms(body: &Expr, range: std::ops::Range<i64>, stride: i64, index: &str) -> Result<Vec<Formula>> {
    let term = |k: i64| Formula::of_constant(&body.with_values(&[("k", k)]));
    let is_pole = |k: &i64| term(*k).is_err_and(|error| error.denies_a_value());
    let count = range.end.saturating_sub(range.start);
    let searched = if count > limits::EARLY_TERMS { range.end - stride..range.end } else { range.clone() };
    let poles: Vec<i64> = searched.filter(is_pole).collect();
    if let (Some(&pole), Some(last)) = (poles.first(), poles.last()) {
        return Err(Error::PoleInRange { index: letter(index), pole, from: last + 1 });
    }
    check("the number of terms before the summand takes its final form", count, limits::EARLY_TERMS)?;
    range.map(|k| term(k).map_err(|error| error.at(format!("at {index} = {k}")))).collect()
}

/// The one name in a bare summand that is not a parameter.
fn index_of(expr: &Expr, bindings: Bindings) -> Result<String> {
    let mut names = expr.free_names();
    names.retain(|name| bindings.iter().all(|binding| binding.0 != *name));
    if names.iter().any(|name| !CONSTANTS.contains(name)) {
        names.retain(|name| !CONSTANTS.contains(name));
    }
    if names.is_empty() && expr.has_sum() {
        return Err(Error::invalid(
            "this is a constant, not one infinite sum; `eval` and `eulersum::constant` give its value",
        ));
    }
    if names.len() <= 1 {
        return Ok(names.pop().unwrap_or("k").into());
    }
    let index = if names.contains(&"k") { "k" } else { names[0] };
    names.retain(|name| *name != index);
    Err(Error::invalid(format!("unknown parameter `{}` (the index is `{index}`)", names.join("`, `"))))
}

/// Index, start and body of an infinite sum, with the rational factors around it moved inside.
///
/// A sum over all integers is that of f(k) + f(-k-1) from 0. The caller must see to it that each half converges.
pub fn split_sum(expr: &Expr) -> Option<(&str, &Expr, Expr)> {
    match expr {
        Expr::Sum { index, start, end: None, body } => Some((index, start, (**body).clone())),
        Expr::Add(_) => {
            let [right, left] = expr.as_bilateral()?;
            let ((index, start, body), (_, left_start, _)) = (split_sum(right)?, split_sum(left)?);
            let lead = exact_value(&start.clone().minus(left_start.clone()), &[]).ok()??;
            let opposite = Expr::polynomial(&Poly::linear(-1, lead), index);
            Some((index, start, Expr::Add(vec![body.clone(), body.with(index, &opposite)]).simplified()))
        }
        Expr::Neg(sum) => times_factor(sum, Expr::number(-1)),
        Expr::Mul(factors) => {
            let mut others = factors.clone();
            let at = factors.iter().position(Expr::has_sum)?;
            others.remove(at);
            times_factor(&factors[at], Expr::product(others))
        }
        Expr::Div(sum, divisor) => {
            let (index, start, body) = split_sum(sum)?;
            can_move_inside(divisor, index).then(|| (index, start, body.over((**divisor).clone())))
        }
        _ => None,
    }
}

fn times_factor(sum: &Expr, factor: Expr) -> Option<(&str, &Expr, Expr)> {
    let (index, start, body) = split_sum(sum)?;
    can_move_inside(&factor, index).then(|| (index, start, Expr::Mul(vec![factor, body])))
}

/// Whether a factor is made of numbers and letters, none of which the index would capture.
fn can_move_inside(factor: &Expr, index: &str) -> bool {
    let is_more =
        |node: &Expr| matches!(node, Expr::Const(_) | Expr::Call(..) | Expr::Sum { .. } | Expr::Integral(_));
    factor.find(&is_more).is_none() && !factor.free_names().contains(&index)
}
