//! Flags that several subcommands share.

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::catalog::{Catalog, Spec};
use crate::direct::{Kernel, Terms};
use crate::exact::tables::allow_deep_tables;
use crate::output::render::{Templates, WIDTH};
use crate::solve::Basis;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Latex,
    Json,
}

pub fn digits(text: &str) -> Result<u32> {
    let count = text
        .replace('_', "")
        .parse()
        .map_err(|_| Error::invalid(format!("digits must be an integer from 1 to {}", limits::DIGITS)));
    limits::check_digits(count?)
}

/// A spec, and the flags that override its keys.
#[derive(clap::Args)]
pub struct SpecArgs {
    /// A TOML file, or a built-in spec: paper, zeta, sequel or integrals
    spec: PathBuf,
    /// Terms to add explicitly, as 1e8 or 10^8; or auto
    #[arg(long, value_name = "N|auto")]
    terms: Option<Terms>,
    /// Significant digits of each value
    #[arg(long, value_name = "D", value_parser = digits)]
    digits: Option<u32>,
    /// The constants that formulas are written in
    #[arg(long)]
    basis: Option<Basis>,
    /// A further constant to try where no theorem applies; may be repeated
    #[arg(long = "constant", value_name = "EXPR", allow_hyphen_values = true)]
    constants: Vec<String>,
    /// Let the search take minutes where no theorem applies
    #[arg(long)]
    long_search: bool,
    /// Derive the tables that take minutes, and keep them in the cache
    #[arg(long)]
    deep: bool,
}

impl SpecArgs {
    pub fn load(&self) -> Result<(Spec, Catalog)> {
        let mut spec = Spec::load(&self.spec)?;
        spec.terms = self.terms.unwrap_or(spec.terms);
        spec.settings.digits = self.digits.unwrap_or(spec.settings.digits);
        if let Some(basis) = self.basis {
            spec.set_basis(basis);
        }
        spec.settings.long_search |= self.long_search;
        self.constants.iter().try_for_each(|constant| spec.settings.add_constant(constant))?;
        if self.deep || spec.deep {
            allow_deep_tables();
        }
        let catalog = spec.catalog()?;
        Ok((spec, catalog))
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum KernelName {
    Avx512,
    /// AVX2 with FMA
    Avx2,
    /// For ARM
    Neon,
    /// GMP's integers, for any processor
    Portable,
}

#[derive(clap::Args)]
pub struct KernelArg {
    /// The instructions for long head sums [default: the best that the processor has]
    #[arg(long, env = "EULERSUM_KERNEL")]
    kernel: Option<KernelName>,
}

impl KernelArg {
    pub fn select(&self) -> Result<Kernel> {
        Kernel::select(self.kernel.map(|name| match name {
            KernelName::Avx512 => Kernel::Avx512,
            KernelName::Avx2 => Kernel::Avx2,
            KernelName::Neon => Kernel::Neon,
            KernelName::Portable => Kernel::Portable,
        }))
    }
}

/// The look of the LaTeX.
#[derive(clap::Args)]
pub struct LookArgs {
    /// paper, modern, table, or NAME.tex.tera from --templates
    #[arg(long, value_name = "NAME")]
    style: Option<String>,
    /// A folder of templates that replace or add to the built-in ones
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// The text width that LaTeX lines must fit, in points at a 10 pt font
    #[arg(long, value_name = "PT", default_value_t = WIDTH, value_parser = clap::value_parser!(u32).range(220..=2000))]
    width: u32,
}

impl LookArgs {
    /// `style` serves if there is no `--style`.
    pub fn templates(&self, style: &str) -> Result<Templates> {
        Templates::load(self.templates.as_deref(), self.style.as_deref().unwrap_or(style), self.width)
    }

    /// The templates for a whole catalog, tried out.
    pub fn for_catalog(&self, style: Option<&str>) -> Result<Templates> {
        let templates = self.templates(style.unwrap_or("paper"))?;
        templates.try_out().map(|()| templates)
    }
}
