//! Reasons why a statement that fails may have been misread.

/// What it takes to overcome a doubt, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// One small edit that makes the statement true.
    Slight,
    /// The same. Without one there is so little to the reading that its failure is not worth showing.
    Unfounded,
    /// An edit that only changes a sign or a digit.
    Serious,
    /// Nothing: a misreading of this kind can be one edit from the truth as well.
    Grave,
    /// Nothing, and its failure is not worth showing.
    Baseless,
}

#[derive(Clone, Debug)]
pub struct Doubt {
    pub weight: Weight,
    /// A clause that can follow "but".
    pub why: String,
}

impl Doubt {
    pub fn slight(why: impl Into<String>) -> Self {
        Self { weight: Weight::Slight, why: why.into() }
    }

    pub fn unfounded(why: impl Into<String>) -> Self {
        Self { weight: Weight::Unfounded, why: why.into() }
    }

    pub fn serious(why: impl Into<String>) -> Self {
        Self { weight: Weight::Serious, why: why.into() }
    }

    pub fn baseless(why: impl Into<String>) -> Self {
        Self { weight: Weight::Baseless, why: why.into() }
    }

    pub fn grave(why: impl Into<String>) -> Self {
        Self { weight: Weight::Grave, why: why.into() }
    }
}
