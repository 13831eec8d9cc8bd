//! A symbol that a document defines, such as `S`, `S_{p,q}`, `T(t,p)` or its own `H_n^{(r)}`.

use crate::base::error::{Error, Result};
use crate::syntax::Expr;
use std::sync::Arc;

/// The most nodes that a symbol may stand for. Definitions in terms of others can double at each step.
const LARGEST: usize = 5000;

/// A name with its subscripts, its order in `^{( )}`, and its arguments.
#[derive(Clone, Debug, PartialEq)]
pub struct Head {
    pub name: String,
    /// Whether the name has a meaning without the document.
    pub is_known: bool,
    pub slots: [Vec<Expr>; 3],
}

#[derive(Clone, Debug)]
pub struct Symbol {
    /// Its number among the document's definitions.
    pub id: usize,
    pub(super) head: Arc<Head>,
    /// `None` gives the name its usual meaning back.
    body: Option<Arc<Result<Expr>>>,
}

impl Head {
    pub fn has_letters(&self) -> bool {
        self.slots.iter().flatten().any(|slot| matches!(slot, Expr::Var(_)))
    }
}

impl Symbol {
    /// `id` tells its bound letters from those of every other symbol.
    pub fn new(mut head: Head, mut body: Option<Result<Expr>>, id: usize) -> Self {
        if let Some(Ok(expr)) = &mut body {
            *expr = with_own_indices(expr, id);
        }
        for (i, slot) in head.slots.iter_mut().flatten().enumerate() {
            let (Expr::Var(letter), own) = (slot.clone(), Expr::Var(format!("#{i}"))) else { continue };
            match &mut body {
                // A letter that the body does not use is a label, as in s_h(m,n).
                Some(Ok(expr)) if !expr.uses(&letter) => continue,
                Some(Ok(expr)) => *expr = expr.with(&letter, &own),
                _ => {}
            }
            *slot = own;
        }
        Self { id, head: head.into(), body: body.map(Arc::new) }
    }

    /// Whether `error` says that this definition could not be read.
    pub fn is_the_cause_of(&self, error: &Error) -> bool {
        self.body.as_deref().is_some_and(|body| body.as_ref().err() == Some(error))
    }

    pub fn covers(&self, used: &Head) -> bool {
        let fits = |(own, given): (&Expr, &Expr)| {
            own == given || matches!(own, Expr::Var(name) if name.starts_with('#'))
        };
        let mut pairs = self.head.slots.iter().zip(&used.slots);
        self.head.name == used.name
            && pairs.all(|(own, given)| own.len() == given.len() && own.iter().zip(given).all(fits))
    }

    pub(super) fn at(&self, used: &Head) -> Option<Result<Expr>> {
        let filled = |body: Expr| {
            let value = used
                .slots
                .iter()
                .flatten()
                .enumerate()
                .fold(body, |body, (i, given)| body.with(&format!("#{i}"), given));
            let mut size = 0;
            value.visit(&mut |_| size += 1);
            crate::base::limits::check("the length of a definition, written out,", size, LARGEST)
                .map(|()| value)
        };
        Some(self.body.as_deref()?.clone().and_then(filled))
    }
}

fn with_own_indices(expr: &Expr, id: usize) -> Expr {
    match expr.map(|child| with_own_indices(child, id)) {
        Expr::Sum { index, start, end, body } => {
            let own = format!("{index}'{id}");
            body.with(&index, &Expr::var(&own)).summed(&own, *start, end.map(|end| *end))
        }
        Expr::Integral(integral) => integral.in_variable(&format!("{}'{id}", integral.variable)).into(),
        other => other,
    }
}
