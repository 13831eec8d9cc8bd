//! Statements with free letters: true ones changed at random, and random formulas in symbols.

use super::demand;
use crate::audit::manuscript::{Content, Identity, Markup};
use crate::audit::rows::check_entry;
use crate::audit::verify::check_identity;
use crate::audit::{Finding, read_manuscript};
use crate::base::error::{Error, Result};
use crate::catalog::Entry;
use crate::exact::letters::General;
use crate::solve::{Basis, Settings, Status, general};
use crate::syntax::{Expr, parse};
use fastrand::Rng;
use rayon::prelude::*;

const THEOREMS: &str = include_str!("../../../tests/data/parameters.tex");

/// The expression with node number `at` changed: a sign, an integer, a limit or an exponent.
fn changed(expr: &Expr, at: &mut isize, rng: &mut Rng) -> Expr {
    *at -= 1;
    match expr {
        _ if *at != -1 => expr.map(|child| changed(child, at, rng)),
        Expr::Int(_) | Expr::Var(_) if rng.bool() => expr.clone().plus([1, -1, 2][rng.usize(..3)]),
        Expr::Int(_) | Expr::Var(_) => expr.clone().times(Expr::number(2)),
        _ => expr.clone().negated(),
    }
}

/// Whether the two sides agree at values that `verify` did not try. A change may leave a statement true.
fn holds_elsewhere(identity: &Identity, finding: &Finding) -> bool {
    let letters = finding.points.iter().flat_map(|(_, letters)| letters);
    let at = |side: &Expr| {
        letters.clone().enumerate().fold(side.clone(), |side, (i, letter)| {
            let is_fraction = ["a", "t", "x"].contains(&letter.as_str());
            side.with(
                letter,
                &if is_fraction { Expr::number((3, 7)) } else { Expr::number(9 + 2 * i as i64) },
            )
        })
    };
    let value = |side| crate::value::digits(&at(side), 30).ok().map(|digits| digits.text);
    let values: Vec<_> = identity.members.iter().filter_map(|member| member.expr()).map(value).collect();
    values.windows(2).all(|pair| pair[0].is_some() && pair[0] == pair[1])
}

/// The verdict on one changed theorem.
fn mutation(theorems: &[Identity], rng: &mut Rng) -> Result<&'static str> {
    let mut identity = theorems[rng.usize(..theorems.len())].clone();
    let side = rng.usize(..identity.members.len());
    if let Ok(Content::Exact(expr)) = &mut identity.members[side].content {
        let mut size = 0;
        expr.visit(&mut |_| size += 1);
        *expr = changed(expr, &mut rng.isize(0..size), rng);
    }
    match check_identity(&identity) {
        Ok(finding) if finding.is_confirmed() => {
            let sides: Vec<String> =
                identity.members.iter().filter_map(|member| Some(member.expr()?.to_string())).collect();
            demand(holds_elsewhere(&identity, &finding), &format!("verify confirms {}", sides.join(" = ")))
                .map(|()| "still true")
        }
        Ok(finding) if !finding.faults.is_empty() => Ok("wrong"),
        _ => Ok("not checked"),
    }
}

fn summand(rng: &mut Rng) -> String {
    let mut pick = |list: &[&str]| list[rng.usize(..list.len())].to_string();
    let poles =
        ["k+a", "k+b", "k+a+1", "k+a-2", "a*k+b", "2k+a", "k", "k+1", "2k+1", "k-a", "k+3-a", "k+a*b"];
    let mut factor = || format!("({})^{}", pick(&poles), pick(&["1", "1", "2", "3"]));
    let below = [factor(), factor(), factor()].join("*");
    let even = format!("(k^2-a^2)^{}*{}", pick(&["1", "2"]), pick(&["1", "k^2", "(4k^2-1)", "(k^2-b^2)"]));
    match pick(&[
        "H(k)",
        "H(k+2)",
        "k*H(k-1)",
        "(k+b)",
        "(-1)^k*k",
        "(H(k)^2-H(k,2))",
        "H(k,3)",
        "H(k,2)/k",
        "(-1)^k*H(k)",
        "(-1)^k*H(k,2)/k",
        "H(2k)",
    ]) {
        top if top.contains(",2)/") || top.contains(",3") || top.contains("^k*H") || top.contains("2k") => {
            format!("{top}/({even})")
        }
        top => format!("{top}/({below})"),
    }
}

/// One random formula in symbols must pass its own check and `verify`, and fail once it is changed.
fn symbols(rng: &mut Rng) -> Result<&'static str> {
    let (text, start) = (summand(rng), rng.i64(1..5));
    let Some(sum) = General::read(&parse(&text)?, Some(start))? else { return Ok("without letters") };
    let settings = Settings::new(30, Basis::Constants);
    let place = |error: Error| error.at(format!("'{text}' --from {start}"));
    let result = general::confirm(&sum, &sum.formula().map_err(place)?, &settings);
    demand(result.status == Status::Theorem, &result.evidence.note).map_err(place)?;
    let row = Entry::new("", &result);
    demand(check_entry(&row, 1)?.is_confirmed(), "verify does not confirm it").map_err(place)?;
    let formula = format!("{} + {}/10^{}", row.formula, sum.parameters()[0], rng.u32(..60));
    demand(!check_entry(&Entry { formula, ..row }, 1)?.is_confirmed(), "verify confirms a mutation")
        .map_err(place)?;
    Ok("in symbols")
}

pub fn soak(seed: u64, cases: u64) {
    let mut theorems = read_manuscript(THEOREMS, Markup::Latex, false).0.identities;
    theorems.retain(|identity| {
        identity.is_a_claim && check_identity(identity).is_ok_and(|finding| finding.is_confirmed())
    });
    assert!(theorems.len() > 10);
    let case = |number: u64| {
        let mut rng = Rng::with_seed(seed << 32 | number);
        let outcome =
            if number.is_multiple_of(2) { mutation(&theorems, &mut rng) } else { symbols(&mut rng) };
        outcome.inspect_err(|error| eprintln!("FAULT case {number}: {error}")).unwrap_or("failed")
    };
    let outcomes: Vec<&str> = (0..cases).into_par_iter().map(case).collect();
    eprintln!("seed {seed}, with letters: {}", super::tally(outcomes.clone()));
    assert!(outcomes.contains(&"wrong") && !outcomes.contains(&"failed"));
}
