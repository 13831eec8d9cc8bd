//! One statement of a manuscript.

use super::conditions::Conditions;
use super::doubt::Doubt;
use super::marks::Relation;
use super::member::{Content, Member};
use super::outline::Scope;
use super::{cases, names};
use crate::base::error::{Error, Result};
use crate::syntax::{Expr, Head, is_plain_letter};

/// What a document means by a zeta of several arguments.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum MultipleZeta {
    /// It does not say.
    #[default]
    Usual,
    Hurwitz,
    LargestIndexFirst,
    LargestIndexLast,
}

/// A statement that may define one of its members.
#[derive(Clone)]
pub struct Naming {
    pub head: Head,
    /// The number of that member.
    pub member: usize,
    /// Whether it is a definition even if the name has one, and whether it is one if not.
    pub redefines: bool,
    pub defines: bool,
    pub is_announced: bool,
    /// Whether it explains what stands before it, after "where".
    pub looks_back: bool,
}

/// A definition, as a statement that uses it sees it.
#[derive(Clone)]
pub struct Borrowed {
    /// The name as it was written there, and the line.
    pub name: String,
    pub line: usize,
    /// The number of the symbol through which the statement reaches it.
    pub through: usize,
    /// Whether the statement lies in its scope or cites it.
    pub is_in_force: bool,
    /// Whether the document defines the name nowhere else.
    pub is_only: bool,
    /// Whether it has a sum or an integral.
    pub is_of_a_sum: bool,
    /// The lines in between that equate the name with something, and so may define it anew.
    pub rivals: Vec<usize>,
}

/// Expressions that the text says are equal.
#[derive(Clone, Default)]
pub struct Identity {
    pub members: Vec<Member>,
    /// Whether it stands after `\appendix`.
    pub in_appendix: bool,
    /// Whether our templates wrote it, so that `=` stands for a theorem.
    pub is_ours: bool,
    /// Why it is not a chain of equalities, if it is not.
    pub objection: Option<&'static str>,
    /// Why it might be right even if it fails in our reading.
    pub doubts: Vec<Doubt>,
    pub naming: Option<Naming>,
    /// The author's definitions that it rests on, directly or through others.
    pub borrowed: Vec<Borrowed>,
    /// How far it reaches if it is a definition, and the labels by which it can be cited.
    pub scope: Scope,
    pub labels: Vec<String>,
    /// If it is one case of a statement, the condition of that.
    pub(super) branch: Option<cases::Branch>,
    /// Whether its document speaks of Bernoulli's numbers or polynomials.
    pub names_bernoulli: bool,
    /// What its zetas of several arguments mean.
    pub zeta: MultipleZeta,
    /// The member whose name it may define anew.
    pub redefined: Option<usize>,
    /// Whether it is ours to judge.
    pub is_a_claim: bool,
    /// The text that may hold its conditions.
    pub context: String,
    pub wider_context: String,
    pub inline: bool,
    pub in_table: bool,
    /// Where its display ends, which tells one display from another.
    pub display_end: usize,
}

impl Identity {
    pub fn line(&self) -> usize {
        self.members.first().map_or(0, |member| *member.lines.start())
    }

    /// The parts of the chain that surely hang together. A member that could not be read
    /// may hide the start of another identity.
    pub fn runs(&self) -> impl Iterator<Item = &[Member]> {
        self.members.chunk_by(|member, next| match &member.content {
            Err(_) if member.relation == Relation::Approximate => false,
            Err(Error::Syntax { .. }) => next.leads_row,
            _ => true,
        })
    }

    /// The statement as it was written.
    pub fn text(&self) -> String {
        let later = self.members[1..].iter().map(|member| format!(" {} {}", member.sign(), member.text));
        self.members[0].text.clone() + &later.collect::<String>()
    }

    /// The members that could be read as formulas.
    pub fn sides(&self) -> impl Iterator<Item = &Expr> {
        self.members.iter().filter_map(Member::expr)
    }

    /// Whether any part of a side passes `test`.
    pub fn has(&self, test: impl Fn(&Expr) -> bool) -> bool {
        self.sides().any(|side| side.find(&test).is_some())
    }

    /// The statement with each of its formulas changed.
    pub fn rewritten(&self, change: impl Fn(&Expr) -> Expr) -> Self {
        let mut other = self.clone();
        for member in &mut other.members {
            if let Ok(Content::Exact(expr)) = &mut member.content {
                *expr = change(expr);
            }
        }
        other
    }

    /// The conditions on `letters` that `context` states.
    pub fn conditions(&self, context: &str, letters: &[String]) -> Result<Conditions> {
        let mut conditions = Conditions::read(context, letters);
        self.branch.iter().try_for_each(|branch| branch.narrow(&mut conditions, letters))?;
        Ok(conditions)
    }

    /// Whether a letter may be a function. One that often is needs one bracket after it, and any other needs one every time.
    pub fn may_call(&self, letter: &str) -> bool {
        let uses: Vec<bool> =
            self.members.iter().flat_map(|member| names::brackets_after(&member.text, letter)).collect();
        uses.contains(&true) && !(is_plain_letter(letter) && uses.contains(&false))
    }

    /// Whether it is one case of a statement.
    pub fn is_a_case(&self) -> bool {
        self.branch.is_some()
    }

    /// One statement for each case, if its last member is given by cases. A name before it is being defined.
    pub(super) fn by_cases(self) -> Vec<Self> {
        let last = self.members.len() - 1;
        let is_a_claim = last > 0 && self.objection.is_none() && (self.naming.is_none() || self.has_sum());
        let Some(cases) = cases::split(&self.members[last].text).filter(|_| is_a_claim) else {
            return vec![self];
        };
        let statement = |(i, (text, branch)): (usize, (String, cases::Branch))| {
            // A name is defined once, by the sum before the cases.
            let mut case = Self { branch: Some(branch), ..self.clone() };
            case.naming = case.naming.filter(|_| i == 0 && last > 1);
            case.members[last].rewrite(text);
            case
        };
        cases.into_iter().enumerate().map(statement).collect()
    }

    pub fn has_sum(&self) -> bool {
        self.members.iter().any(|member| member.has_sum)
    }
}
