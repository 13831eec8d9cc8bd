//! The syntax tree that every notation is read into and printed from.

use crate::algebra::Poly;
use rug::{Integer, Rational};

/// Parameters and their values.
pub type Bindings<'a> = &'a [(&'a str, i64)];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Constant {
    I,
    Gamma,
    Pi,
    Catalan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Trig {
    Sin,
    Cos,
    Tan,
    Cot,
    Sinh,
    Cosh,
    Tanh,
    Coth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Func {
    Sqrt,
    Log,
    Exp,
    Zeta,
    Beta,
    /// `psi(q,t)`.
    Psi,
    Polylog,
    Re,
    Im,
    /// `M(m,n)`, the sum of H_k^m / k^n.
    M,
    /// `mzv(s1,...,sd)`, a multiple zeta value. A negative s is an exponent with a sign.
    Mzv,
    /// `mhz(s1,...,sd,t1,...,td)`, the same with shifts.
    Mhz,
    /// `mpl(s1,...,sd,x1,...,xd)`, a multiple polylogarithm.
    Mpl,
    /// The derivative of this order of zeta, written `zeta'(s)` or `zeta''(s)`.
    ZetaDerivative(u8),
    /// Dirichlet's eta function.
    Eta,
    Gamma,
    Trig(Trig),
    /// The inverse of one.
    Arc(Trig),
    /// The product of the terms of its one argument, a finite sum.
    Product,
    /// `rootsum(P, f)`: f added over the roots `a` of P.
    RootSum,
    /// `H(n)` or `H(n,r)`.
    Harmonic,
    /// `Hbar(n,r)`, the sum of (-1)^(j-1)/j^r over j <= n.
    Hbar,
    /// `O(n,r)`, the sum of 1/(2j-1)^r over j <= n.
    Odd,
    Binomial,
    Factorial,
    /// n!!
    Factorial2,
    /// The rising factorial.
    Pochhammer,
    Floor,
    /// `bernoulli(n)`, with B_1 = -1/2, or the polynomial `bernoulli(n,x)`.
    Bernoulli,
    // The rest serve the loops of a spec. A truth value is 1 or 0.
    Gcd,
    Lcm,
    Min,
    Max,
    Abs,
    Mod,
    Equal,
    Less,
    Not,
}

impl Func {
    /// Whether it is one of the three kinds of harmonic number.
    pub fn is_harmonic(self) -> bool {
        matches!(self, Self::Harmonic | Self::Hbar | Self::Odd)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Expr {
    /// Never negative.
    Int(Integer),
    Const(Constant),
    Var(String),
    Call(Func, Vec<Expr>),
    Neg(Box<Expr>),
    Add(Vec<Expr>),
    Mul(Vec<Expr>),
    Div(Box<Expr>, Box<Expr>),
    Pow(Box<Expr>, Box<Expr>),
    /// The sum of `body` from `index = start` to `end`, or else to infinity.
    Sum {
        index: String,
        start: Box<Expr>,
        end: Option<Box<Expr>>,
        body: Box<Expr>,
    },
    Integral(Box<Definite>),
}

/// The integral of `body` d`variable`. Without a `lower` limit it begins at minus infinity, and without an `upper` one
/// it ends at infinity.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Definite {
    pub variable: String,
    pub lower: Option<Expr>,
    pub upper: Option<Expr>,
    pub body: Expr,
}

impl From<Definite> for Expr {
    fn from(integral: Definite) -> Self {
        Self::Integral(integral.into())
    }
}

impl Definite {
    /// The finite ones.
    pub fn limits(&self) -> impl Iterator<Item = &Expr> {
        self.lower.iter().chain(&self.upper)
    }

    /// The same range, with another integrand.
    pub fn of(&self, body: Expr) -> Self {
        Self { variable: self.variable.clone(), lower: self.lower.clone(), upper: self.upper.clone(), body }
    }

    pub fn with_limits(&self, change: impl Fn(&Expr) -> Expr) -> Self {
        Self {
            lower: self.lower.as_ref().map(&change),
            upper: self.upper.as_ref().map(&change),
            ..self.clone()
        }
    }

    /// A letter that is free neither in the integrand nor in `other`.
    pub fn spare_variable(&self, other: &Expr) -> String {
        let usual = ["x", "t", "u", "v", "y", "w"].map(String::from);
        let mut all = usual.into_iter().chain((1..).map(|n| format!("t_{n}")));
        all.find(|letter| !self.body.uses(letter) && !other.uses(letter)).unwrap_or_default()
    }

    /// The same integral in another variable, which must not be free in it.
    pub fn in_variable(&self, variable: &str) -> Self {
        Self { variable: variable.into(), ..self.of(self.body.with(&self.variable, &Expr::var(variable))) }
    }
}

impl Expr {
    pub fn number(value: impl Into<Rational>) -> Self {
        Self::term(&value.into(), Vec::new(), Vec::new())
    }

    pub fn var(name: &str) -> Self {
        Self::Var(name.into())
    }

    /// The sum of this expression over `index`.
    pub fn summed(self, index: &str, start: Self, end: Option<Self>) -> Self {
        Self::Sum { index: index.into(), start: start.into(), end: end.map(Box::new), body: self.into() }
    }

    pub fn plus(self, n: impl Into<Rational>) -> Self {
        Self::Add(vec![self, Self::number(n)])
    }

    /// The expression plus `n`, as a person would write it: 2 for 1 + 1, and x for x + 0.
    pub fn shifted(self, n: i32) -> Self {
        match self {
            _ if n == 0 => self,
            Self::Int(own) => Self::number(own + n),
            _ => self.plus(n),
        }
    }

    pub fn minus(self, other: Self) -> Self {
        Self::Add(vec![self, other.negated()])
    }

    pub fn times(self, other: Self) -> Self {
        Self::Mul(vec![self, other])
    }

    pub fn negated(self) -> Self {
        Self::Neg(Box::new(self))
    }

    pub fn over(self, denominator: Self) -> Self {
        Self::Div(Box::new(self), Box::new(denominator))
    }

    pub fn raised(self, exponent: Self) -> Self {
        Self::Pow(Box::new(self), Box::new(exponent))
    }

    pub fn power(self, exponent: u32) -> Self {
        if exponent == 1 { self } else { self.raised(Self::Int(exponent.into())) }
    }

    pub fn sum(mut terms: Vec<Self>) -> Self {
        if terms.len() > 1 { Self::Add(terms) } else { terms.pop().unwrap_or(Self::Int(0.into())) }
    }

    pub fn product(mut factors: Vec<Self>) -> Self {
        if factors.len() > 1 { Self::Mul(factors) } else { factors.pop().unwrap_or(Self::Int(1.into())) }
    }

    /// The product of `top` over the product of `bottom`.
    pub fn fraction(top: Vec<Self>, bottom: Vec<Self>) -> Self {
        if bottom.is_empty() { Self::product(top) } else { Self::product(top).over(Self::product(bottom)) }
    }

    /// `coefficient * top / bottom`, with no factor 1 and the sign outside.
    pub fn term(coefficient: &Rational, mut top: Vec<Self>, mut bottom: Vec<Self>) -> Self {
        for (side, factor) in [(&mut top, coefficient.numer()), (&mut bottom, coefficient.denom())] {
            if *factor.as_abs() != 1 {
                side.insert(0, Self::Int(factor.clone().abs()));
            }
        }
        let size = Self::fraction(top, bottom);
        if *coefficient < 0 { size.negated() } else { size }
    }

    pub fn polynomial(poly: &Poly, variable: &str) -> Self {
        let term = |(power, c): (usize, &Rational)| {
            let factor = (power > 0).then(|| Self::var(variable).power(power as u32));
            Self::term(c, factor.into_iter().collect(), Vec::new())
        };
        let powers = poly.coefficients().iter().enumerate().rev();
        Self::sum(powers.filter(|(_, c)| **c != 0).map(term).collect())
    }

    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Int(_) | Self::Const(_) | Self::Var(_) => Vec::new(),
            Self::Call(_, list) | Self::Add(list) | Self::Mul(list) => list.iter().collect(),
            Self::Neg(inner) => vec![inner],
            Self::Div(a, b) | Self::Pow(a, b) => vec![a, b],
            Self::Sum { start, end, body, .. } => {
                [start, body].into_iter().chain(end).map(|e| &**e).collect()
            }
            Self::Integral(integral) => integral.limits().chain([&integral.body]).collect(),
        }
    }

    /// The same node over changed children.
    pub fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Int(_) | Self::Const(_) | Self::Var(_) => self.clone(),
            Self::Call(func, arguments) => Self::Call(*func, arguments.iter().map(change).collect()),
            Self::Neg(inner) => change(inner).negated(),
            Self::Add(terms) => Self::Add(terms.iter().map(change).collect()),
            Self::Mul(factors) => Self::Mul(factors.iter().map(change).collect()),
            Self::Div(top, bottom) => change(top).over(change(bottom)),
            Self::Pow(base, exponent) => change(base).raised(change(exponent)),
            Self::Sum { index, start, end, body } => {
                change(body).summed(index, change(start), end.as_deref().map(change))
            }
            Self::Integral(integral) => Self::from(Definite {
                variable: integral.variable.clone(),
                lower: integral.lower.as_ref().map(&mut change),
                upper: integral.upper.as_ref().map(&mut change),
                body: change(&integral.body),
            }),
        }
    }

    /// Calls `visitor` on this node and all below it.
    pub fn visit(&self, visitor: &mut impl FnMut(&Self)) {
        visitor(self);
        self.children().into_iter().for_each(|child| child.visit(visitor));
    }

    /// The first node, from the top and the left, that passes `test`.
    pub fn find(&self, test: &impl Fn(&Self) -> bool) -> Option<&Self> {
        Some(self)
            .filter(|node| test(node))
            .or_else(|| self.children().into_iter().find_map(|c| c.find(test)))
    }

    /// The expression with numbers in place of the free names in `bindings`.
    pub fn with_values(&self, bindings: Bindings) -> Self {
        bindings.iter().fold(self.clone(), |expr, (name, value)| expr.with(name, &Self::number(*value)))
    }

    /// The expression with `value` in place of the free `name`. No inner sum may bind a name in `value`.
    pub fn with(&self, name: &str, value: &Self) -> Self {
        match self {
            Self::Var(own) if own == name => value.clone(),
            Self::Sum { index, start, end, body } if index == name => {
                let end = end.as_ref().map(|end| end.with(name, value));
                (**body).clone().summed(index, start.with(name, value), end)
            }
            Self::Integral(integral) if integral.variable == name => {
                integral.with_limits(|limit| limit.with(name, value)).into()
            }
            Self::Integral(integral) if value.uses(&integral.variable) && integral.body.uses(name) => {
                Self::from(integral.in_variable(&integral.spare_variable(value))).with(name, value)
            }
            Self::Call(Func::RootSum, _) if name == "a" => self.clone(),
            _ => self.map(|child| child.with(name, value)),
        }
    }

    /// Whether `name` is free in it.
    pub fn uses(&self, name: &str) -> bool {
        self.free_names().contains(&name)
    }

    /// The two halves of a sum over positive and negative integers: that of f(k), and that of f(-k).
    pub fn as_bilateral(&self) -> Option<[&Self; 2]> {
        let Self::Add(halves) = self else { return None };
        let [
            a @ Self::Sum { index, end: None, body: f, .. },
            b @ Self::Sum { index: other, end: None, body: g, .. },
        ] = &halves[..]
        else {
            return None;
        };
        let is_mirror = |f: &Self, g: &Self| {
            index == other && f.uses(index) && f.with(index, &Self::var(index).negated()) == *g
        };
        if is_mirror(f, g) { Some([a, b]) } else { is_mirror(g, f).then_some([b, a]) }
    }

    /// The expression with `new` in place of each node that is `old`.
    pub fn replaced(&self, old: &Self, new: &Self) -> Self {
        if self == old { new.clone() } else { self.map(|child| child.replaced(old, new)) }
    }

    pub fn has_sum(&self) -> bool {
        matches!(self, Self::Sum { .. }) || self.children().into_iter().any(Self::has_sum)
    }

    pub fn has_integral(&self) -> bool {
        self.find(&|node| matches!(node, Self::Integral(_))).is_some()
    }

    pub fn has_sum_or_integral(&self) -> bool {
        self.has_sum() || self.has_integral()
    }

    /// The integrals that stand in no other, from left to right.
    pub fn integrals(&self) -> Vec<&Definite> {
        match self {
            Self::Integral(integral) => vec![integral],
            _ => self.children().into_iter().flat_map(Self::integrals).collect(),
        }
    }

    /// Bits of the longest integer written.
    pub fn height_bits(&self) -> u32 {
        match self {
            Self::Int(n) => n.significant_bits(),
            _ => self.children().into_iter().map(Self::height_bits).max().unwrap_or(0),
        }
    }

    /// The names that no sum or integral binds, in order of appearance.
    pub fn free_names(&self) -> Vec<&str> {
        let bound = match self {
            Self::Var(name) => return vec![name],
            Self::Sum { index, .. } => index,
            Self::Integral(integral) => &integral.variable,
            Self::Call(Func::RootSum, _) => "a",
            _ => "",
        };
        let mut names = Vec::new();
        for (i, child) in self.children().into_iter().enumerate() {
            let is_limit = match self {
                Self::Sum { .. } => i != 1,
                Self::Integral(integral) => i < integral.limits().count(),
                _ => false,
            };
            for name in child.free_names() {
                if (name != bound || is_limit) && !names.contains(&name) {
                    names.push(name);
                }
            }
        }
        names
    }

    /// The free names, less those that stand for constants: `I` and `i` for the imaginary
    /// unit and `G` for Catalan's constant, unless they are used as an index.
    pub fn unknowns(&self) -> Vec<&str> {
        let mut names = self.free_names();
        let (mut in_harmonic, mut in_function) = (Vec::new(), Vec::new());
        if names.iter().any(|name| ["I", "i", "G"].contains(name)) {
            self.visit(&mut |node| {
                if let Self::Call(func, _) = node {
                    let list = if *func >= Func::Harmonic { &mut in_harmonic } else { &mut in_function };
                    list.extend(node.free_names().into_iter().map(String::from));
                }
            });
        }
        names.retain(|name| match *name {
            _ if in_harmonic.iter().any(|used| used == name) => true,
            "I" | "G" => false,
            "i" => !in_function.iter().any(|used| used == name),
            _ => true,
        });
        names
    }
}
