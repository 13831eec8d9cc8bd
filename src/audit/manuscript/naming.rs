//! Which statements give a letter its meaning, as in `S_{p,q} = \sum ...`.

use super::definitions::ANNOUNCERS;
use super::scan::words;
use super::{Identity, Member, Naming};
use crate::syntax::{Expr, Head, exact_value};

/// How many words before a definition its announcement may stand.
const NEAR: usize = 8;

/// `since` is the text from the statement before it.
pub fn of(identity: &Identity, since: &str) -> Option<Naming> {
    let members = &identity.members;
    let head = |member: usize| Some((Head::read(&members.get(member)?.text)?, member));
    let last = head(members.len() - 1)
        .filter(|(head, _)| head.name.starts_with(char::is_uppercase) && !head.is_known);
    let (head, member) = head(0).or(last).filter(|_| identity.objection.is_none())?;
    let others = || members.iter().enumerate().filter(|(i, _)| *i != member).map(|(_, other)| other);

    let near: Vec<String> =
        words(since.rsplit(". ").next().unwrap_or("")).into_iter().rev().take(NEAR).collect();
    let is_said = |word: &String| {
        ANNOUNCERS.contains(&word.as_str()) && !["by", "with", "here", "write"].contains(&word.as_str())
    };
    let is_marked = members.iter().any(|member| member.relation.may_define());
    let is_announced =
        is_marked || near.iter().any(is_said) || near.first().is_some_and(|word| word == "with");
    let next = others().next()?;
    let has_sum = others().any(Member::has_sum_or_integral);
    let is_unread = next.content.is_err() && next.has_sum_or_integral();
    let is_one_sum = is_unread || matches!(next.expr(), Some(Expr::Sum { .. } | Expr::Integral(_)));
    let is_bare = head.slots.iter().all(Vec::is_empty);
    // "Let x = 1/2" does not hold for the rest of the document.
    let is_a_case =
        |value: &Expr| !value.unknowns().is_empty() || matches!(exact_value(value, &[]), Ok(Some(_)));
    let is_passing = is_bare && !has_sum && next.expr().is_none_or(is_a_case);
    let is_plainly_one = member == 0 && (is_announced || (is_one_sum && (is_bare || head.has_letters())));
    let redefines = !is_passing && (is_marked || is_plainly_one);
    let defines = redefines || has_sum || (head.has_letters() && !identity.inline);
    Some(Naming {
        head,
        member,
        redefines,
        defines,
        is_announced,
        looks_back: near.iter().any(|word| word == "where"),
    })
}
