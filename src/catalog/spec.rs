//! The TOML spec of a catalog.

use super::family::{Family, Scalar};
use super::loops::Budget;
use super::{Catalog, Title};
use crate::base::error::{Error, Result};
use crate::base::files::{Lines, read_text};
use crate::base::limits;
use crate::direct::Terms;
use crate::solve::{Basis, Settings};
use serde::Deserialize;
use std::path::Path;
use toml::Spanned;

const BUILT_IN: [(&str, &str); 4] = [
    ("paper", include_str!("../../catalog/paper.toml")),
    ("zeta", include_str!("../../catalog/zeta.toml")),
    ("sequel", include_str!("../../catalog/sequel.toml")),
    ("integrals", include_str!("../../catalog/integrals.toml")),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    title: Option<String>,
    title_tex: Option<Spanned<String>>,
    digits: Option<Spanned<u64>>,
    terms: Option<Spanned<Scalar>>,
    basis: Option<Basis>,
    style: Option<String>,
    #[serde(default)]
    long_search: bool,
    #[serde(default)]
    deep: bool,
    #[serde(default)]
    constants: Vec<Spanned<String>>,
    #[serde(default)]
    family: Vec<Spanned<Family>>,
}

/// A spec as it was read. Flags may still change it.
pub struct Spec {
    pub title: Option<Title>,
    pub style: Option<String>,
    pub settings: Settings,
    pub terms: Terms,
    /// Whether it asks for the tables that take minutes.
    pub deep: bool,
    /// Each family, with its place for messages.
    families: Vec<(String, Family)>,
}

/// What a word processor or a web page left in a line that TOML refuses.
fn pasted(line: &str) -> Option<&'static str> {
    line.chars().find_map(|c| match c {
        '“' | '”' | '„' | '‘' | '’' => {
            Some("\nthe line has curly quotes; TOML needs straight ones")
        }
        _ if c.is_whitespace() && !c.is_ascii() => {
            Some("\nthe line has a no-break space; TOML needs a plain one")
        }
        _ => None,
    })
}

impl Spec {
    /// Reads a built-in spec by its name, or else a file.
    pub fn load(path: &Path) -> Result<Self> {
        match BUILT_IN.iter().find(|(name, _)| path.as_os_str() == *name) {
            Some((name, text)) => Self::parse(name, text),
            None if !path.exists() && path != "-" => Err(Error::io(
                "read",
                path,
                "there is no such file; the built-in specs are `paper`, `zeta`, `sequel` and `integrals`",
            )),
            None => Self::parse(&path.display().to_string(), &read_text(path)?),
        }
    }

    pub fn parse(name: &str, text: &str) -> Result<Self> {
        let lines = Lines::of(text);
        let place = |span: std::ops::Range<usize>| format!("{name}:{}", lines.at(span.start));
        let keys: Keys = toml::from_str(text).map_err(|error| {
            let at = error.span().map_or(name.into(), place);
            let hint = error.span().and_then(|span| pasted(text.lines().nth(lines.at(span.start) - 1)?));
            Error::invalid(format!("{}{}", error.to_string().trim_end(), hint.unwrap_or_default())).at(at)
        })?;
        let digits =
            keys.digits.map(|d| limits::check_digits(*d.get_ref()).map_err(|e| e.at(place(d.span()))));
        let terms = keys.terms.map(|t| t.get_ref().text().parse().map_err(|e: Error| e.at(place(t.span()))));
        let terms = terms.unwrap_or(Ok(Terms::Auto))?;
        let mut settings = Settings {
            digits: digits.unwrap_or(Ok(280))?,
            basis: keys.basis.unwrap_or(Basis::Polygamma),
            constants: Vec::new(),
            long_search: keys.long_search,
        };
        for constant in &keys.constants {
            settings.add_constant(constant.get_ref()).map_err(|error| error.at(place(constant.span())))?;
        }
        if keys.family.is_empty() {
            return Err(Error::invalid("the spec has no [[family]]").at(name));
        }
        let title = match &keys.title_tex {
            Some(tex) => Some(
                Title::new(keys.title.as_deref(), Some(tex.get_ref()))
                    .map_err(|error| error.at(place(tex.span())))?,
            ),
            None => keys.title.map(|text| Title { text, ..Title::default() }),
        };
        let placed = |(i, family): (usize, Spanned<Family>)| {
            let title = &family.get_ref().title;
            let which = if title.is_empty() { (i + 1).to_string() } else { format!("{title:?}") };
            (format!("{}: family {which}", place(family.span())), family.into_inner())
        };
        Ok(Self {
            title,
            style: keys.style,
            settings,
            terms,
            deep: keys.deep,
            families: keys.family.into_iter().enumerate().map(placed).collect(),
        })
    }

    /// One basis for all families.
    pub fn set_basis(&mut self, basis: Basis) {
        self.settings.basis = basis;
        self.families.iter_mut().for_each(|(_, family)| family.basis = None);
    }

    /// Enumerates the families. All are counted first, so that too many sums are refused at once.
    pub fn catalog(&self) -> Result<Catalog> {
        let mut budget = Budget { sums: limits::SUMS, steps: limits::LOOP_STEPS };
        let mut outlines = Vec::new();
        for (place, family) in &self.families {
            outlines.push((place, family.outline(&mut budget).map_err(|error| error.at(place))?));
        }
        let mut catalog = Catalog::new(outlines, self.settings.clone(), self.terms)?;
        let title = |(place, family): &(String, Family)| {
            Title::new(Some(family.title.trim()), family.title_tex.as_deref())
                .map_err(|error| error.at(place))
        };
        catalog.families = self.families.iter().map(title).collect::<Result<_>>()?;
        Ok(catalog)
    }
}
