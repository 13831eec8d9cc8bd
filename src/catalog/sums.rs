//! The sums of a spec, each once. A large catalog keeps only their names, and makes a sum again when it is needed.

use super::Title;
use super::family::{Member, Outline};
use crate::direct::Terms;
use crate::error::{Error, Result};
use crate::series::{Distinct, Series};
use crate::solve::Settings;
use crate::symbolic::General;
use crate::syntax::Expr;
use crate::{limits, parallel};
use rayon::prelude::*;
use std::borrow::Cow;

/// The most sums that stay in memory.
const KEPT: usize = 20_000;

/// The sums, and how to compute them.
pub struct Catalog {
    pub settings: Settings,
    pub terms: Terms,
    /// The title of each family.
    pub families: Vec<Title>,
    pub sums: Vec<Sum>,
    pub general: Vec<GeneralSum>,
    outlines: Vec<Outline>,
}

pub struct Sum {
    pub family: usize,
    case: usize,
    /// The first index and the summand.
    pub name: Box<str>,
    fingerprint: u128,
    kept: Option<Box<Series>>,
}

/// A sum with symbols. Its formula has been derived, and is still to be checked.
pub struct GeneralSum {
    pub family: usize,
    case: usize,
    pub sum: General,
    pub formula: Expr,
}

/// A row of the catalog, by its number among the sums or among the general ones.
#[derive(Clone, Copy)]
pub enum Row {
    Numeric(usize),
    General(usize),
}

enum Made {
    Numeric(Sum),
    General(Box<(General, Expr)>),
}

impl Catalog {
    /// `outlines` come with their places for messages. The titles are left to the caller.
    pub(super) fn new(outlines: Vec<(&String, Outline)>, settings: Settings, terms: Terms) -> Result<Self> {
        let is_small = outlines.iter().map(|(_, outline)| outline.cases()).sum::<usize>() <= KEPT;
        let (families, sums, general, kept) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut catalog = Self { settings, terms, families, sums, general, outlines: kept };
        for (family, (place, outline)) in outlines.into_iter().enumerate() {
            let make = |&case: &usize| {
                Ok(match outline.member(case)? {
                    Member::General(general) => Made::General(general),
                    Member::Numeric(series) => Made::Numeric(Sum {
                        family,
                        case,
                        name: format!("{} {}", series.first_index(), series.text()).into(),
                        fingerprint: series.fingerprint(),
                        kept: is_small.then(|| Box::new(series)),
                    }),
                })
            };
            let all = parallel::try_map(&Vec::from_iter(0..outline.cases()), make)
                .map_err(|error| error.at(place))?;
            for (case, made) in all.into_iter().enumerate() {
                match made {
                    Made::Numeric(sum) => catalog.sums.push(sum),
                    Made::General(general) => catalog.add_general(family, case, *general)?,
                }
            }
            catalog.outlines.push(outline);
        }
        catalog.drop_repeats()?;
        Ok(catalog)
    }

    fn add_general(&mut self, family: usize, case: usize, (sum, formula): (General, Expr)) -> Result<()> {
        if !self.general.iter().any(|known| known.sum.has_terms_of(&sum)) {
            self.general.push(GeneralSum { family, case, sum, formula });
        }
        limits::check("the number of sums with symbols", self.general.len(), limits::GENERAL_SUMS)
    }

    fn drop_repeats(&mut self) -> Result<()> {
        let mut order: Vec<(u128, usize)> = self.sums.iter().map(|sum| sum.fingerprint).zip(0..).collect();
        order.par_sort_unstable();
        let suspects: Vec<_> = order.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1).collect();
        let repeats = parallel::try_map(&suspects, |group| {
            let (mut distinct, mut repeats) = (Distinct::default(), Vec::new());
            for &(fingerprint, i) in *group {
                repeats.extend((!distinct.insert(self.series(i)?.into_owned(), fingerprint).1).then_some(i));
            }
            Ok(repeats)
        })?;
        let mut is_new = vec![true; self.sums.len()];
        repeats.into_iter().flatten().for_each(|i| is_new[i] = false);
        let mut is_new = is_new.into_iter();
        self.sums.retain(|_| is_new.next() == Some(true));
        Ok(())
    }

    pub fn series(&self, i: usize) -> Result<Cow<'_, Series>> {
        let Sum { family, case, kept, name, .. } = &self.sums[i];
        match kept {
            Some(series) => Ok(Cow::Borrowed(series)),
            None => match self.outlines[*family].member(*case)? {
                Member::Numeric(series) => Ok(Cow::Owned(series)),
                Member::General(_) => Err(Error::invalid("the sum has symbols").at(name)),
            },
        }
    }

    /// All rows in the order of the spec, with their titles.
    pub fn rows(&self) -> Vec<(&Title, Row)> {
        let numeric = self.sums.iter().enumerate().map(|(i, sum)| (sum.family, sum.case, Row::Numeric(i)));
        let general = self.general.iter().enumerate().map(|(i, sum)| (sum.family, sum.case, Row::General(i)));
        let mut all: Vec<_> = numeric.chain(general).collect();
        all.sort_by_key(|&(family, case, _)| (family, case));
        all.into_iter().map(|(family, _, row)| (&self.families[family], row)).collect()
    }
}
