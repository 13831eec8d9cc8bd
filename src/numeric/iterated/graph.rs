//! Many iterated integrals at once, as the paths through a graph. Words that begin or end alike share their work.

use crate::algebra::Letter;
use crate::numeric::Complex;
use rug::Integer;

/// The form of one integration.
#[derive(Clone)]
pub enum Integrand {
    Letter(Letter),
    /// The first less the second. They have one denominator, and their poles at 1 cancel.
    Difference(Letter, Letter),
    /// dt/(t - a), for an a off the path that is known only as a ball.
    Pole(Complex),
}

/// One integration, from a node to a later one.
#[derive(Clone)]
pub struct Edge<F = Integrand> {
    pub from: usize,
    pub to: usize,
    pub weight: Integer,
    pub form: F,
}

impl<F> Edge<F> {
    pub fn with<G>(&self, form: G) -> Edge<G> {
        Edge { from: self.from, to: self.to, weight: self.weight.clone(), form }
    }

    /// The edge of the graph that is run backwards from its node `last`.
    pub fn reversed<G>(&self, last: usize, form: G) -> Edge<G> {
        Edge { from: last - self.to, to: last - self.from, weight: self.weight.clone(), form }
    }
}

pub fn last_node<F>(edges: &[Edge<F>]) -> usize {
    edges.iter().map(|edge| edge.to).max().unwrap_or(0)
}

/// The graph of one iterated integral, from its innermost form out.
pub fn chain(forms: impl IntoIterator<Item = Integrand>) -> Vec<Edge> {
    (0..).zip(forms).map(|(from, form)| Edge { from, to: from + 1, weight: 1.into(), form }).collect()
}

/// For each node, the integrals along the paths from node 0 to it.
pub struct Halves {
    /// From 0 to the cut.
    pub from_zero: Vec<Complex>,
    /// From the cut to 1, in the reversed graph.
    pub from_one: Vec<Complex>,
}
