//! The sums of a spec, each once. A large catalog keeps only their names, and makes a sum again when it is needed.

use super::Title;
use super::family::{Numeric, Outline};
use super::store::hash;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::parallel;
use crate::direct::Terms;
use crate::exact::letters::Fingerprint;
use crate::series::Distinct;
use crate::solve::{Settings, Symbolic, Unconfirmed};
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
    kept: Option<Box<Numeric>>,
}

/// A sum with symbols. Its formula has been derived, and is still to be checked.
pub struct GeneralSum {
    pub family: usize,
    case: usize,
    pub sum: Unconfirmed,
}

/// A row of the catalog, by its number among the sums or among the general ones.
#[derive(Clone, Copy)]
pub enum Row {
    Numeric(usize),
    General(usize),
}

fn of_family(settings: &Settings, outline: &Outline) -> Settings {
    Settings { basis: outline.basis.unwrap_or(settings.basis), ..settings.clone() }
}

/// The distinct sums with symbols. All are counted before any formula is derived, so that too many are refused at once.
fn general_sums(outlines: &[(&String, Outline)], settings: &Settings) -> Result<Vec<GeneralSum>> {
    let mut distinct: Vec<(usize, usize, Symbolic, Fingerprint)> = Vec::new();
    for (family, (place, outline)) in outlines.iter().enumerate().filter(|(_, each)| each.1.has_symbols()) {
        let read = |&case: &usize| Ok(outline.general(case)?.map(|sum| (case, sum.fingerprint(), sum)));
        for cases in Vec::from_iter(0..outline.cases()).chunks(parallel::window()) {
            let sums = parallel::try_map(cases, read).map_err(|error| error.at(place))?;
            for (case, fingerprint, sum) in sums.into_iter().flatten() {
                if !distinct
                    .iter()
                    .any(|(_, _, known, its)| *its == fingerprint && known.is_the_same_as(&sum))
                {
                    distinct.push((family, case, sum, fingerprint));
                }
                limits::check("the number of sums with symbols", distinct.len(), limits::GENERAL_SUMS)?;
            }
        }
    }
    parallel::try_map(&distinct, |&(family, case, ref sum, _)| {
        let (place, outline) = &outlines[family];
        let sum = sum
            .derive(&of_family(settings, outline))
            .map_err(|error| error.at(outline.name(case)).at(place))?;
        Ok(GeneralSum { family, case, sum })
    })
}

impl Catalog {
    /// `outlines` come with their places for messages. The titles are left to the caller.
    pub(super) fn new(outlines: Vec<(&String, Outline)>, settings: Settings, terms: Terms) -> Result<Self> {
        let is_small = outlines.iter().map(|(_, outline)| outline.cases()).sum::<usize>() <= KEPT;
        let general = general_sums(&outlines, &settings)?;
        let (families, sums, kept) = (Vec::new(), Vec::new(), Vec::new());
        let mut catalog = Self { settings, terms, families, sums, general, outlines: kept };
        for (family, (place, outline)) in outlines.into_iter().enumerate() {
            let make = |&case: &usize| {
                Ok(outline.numeric(case)?.map(|numeric| {
                    let (summand, start) = numeric.quantity().name();
                    let fingerprint = match &numeric {
                        Numeric::Series(series) => series.fingerprint(),
                        Numeric::Integrals(_) => hash(&summand),
                    };
                    let name = format!("{start} {summand}").into();
                    Sum { family, case, name, fingerprint, kept: is_small.then(|| Box::new(numeric)) }
                }))
            };
            let all = parallel::try_map(&Vec::from_iter(0..outline.cases()), make)
                .map_err(|error| error.at(place))?;
            catalog.sums.extend(all.into_iter().flatten());
            catalog.outlines.push(outline);
        }
        catalog.drop_repeats()?;
        Ok(catalog)
    }

    fn drop_repeats(&mut self) -> Result<()> {
        let mut order: Vec<(u128, usize)> = self.sums.iter().map(|sum| sum.fingerprint).zip(0..).collect();
        order.par_sort_unstable();
        let suspects: Vec<_> = order.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1).collect();
        let repeats = parallel::try_map(&suspects, |group| {
            let (mut distinct, mut repeats) = (Distinct::default(), Vec::new());
            for &(fingerprint, i) in *group {
                let is_new = match self.numeric(i)?.into_owned() {
                    Numeric::Series(series) => distinct.insert(series, fingerprint).1,
                    Numeric::Integrals(_) => i == group[0].1,
                };
                repeats.extend((!is_new).then_some(i));
            }
            Ok(repeats)
        })?;
        let mut is_new = vec![true; self.sums.len()];
        repeats.into_iter().flatten().for_each(|i| is_new[i] = false);
        let mut is_new = is_new.into_iter();
        self.sums.retain(|_| is_new.next() == Some(true));
        Ok(())
    }

    /// The settings of the spec, with the basis of one family.
    pub fn settings_of(&self, family: usize) -> Settings {
        of_family(&self.settings, &self.outlines[family])
    }

    pub fn numeric(&self, i: usize) -> Result<Cow<'_, Numeric>> {
        let Sum { family, case, kept, name, .. } = &self.sums[i];
        match kept {
            Some(numeric) => Ok(Cow::Borrowed(numeric)),
            None => match self.outlines[*family].numeric(*case)? {
                Some(numeric) => Ok(Cow::Owned(numeric)),
                None => Err(Error::invalid("the sum has symbols").at(name)),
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
