//! The Tera templates, and what they are given. `docs/templates.md` lists the variables.

use super::blocks::{Equation, Layout};
use super::escape::{escape, unsettable};
use super::legend::Legend;
use super::markup::script_sources;
use super::notation::Notation;
use super::page::Page;
use crate::audit::diff::{Change, Diff};
use crate::base::error::{Error, Result};
use crate::base::files::read_text;
use crate::base::parallel;
use crate::base::progress::note;
use crate::catalog::Entry;
use crate::exact::record::Step;
use crate::solve::Status;
use crate::syntax::Expr;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::Path;
use tera::{Context, Tera};

const SUFFIX: &str = ".tex.tera";
const PAGE: (&str, &str) = ("catalog.html.tera", include_str!("../../../templates/catalog.html.tera"));
const BUILT_IN: [(&str, &str); 11] = [
    ("steps", include_str!("../../../templates/steps.tex.tera")),
    ("paper", include_str!("../../../templates/paper.tex.tera")),
    ("modern", include_str!("../../../templates/modern.tex.tera")),
    ("table", include_str!("../../../templates/table.tex.tera")),
    ("standalone", include_str!("../../../templates/standalone.tex.tera")),
    ("align", include_str!("../../../templates/align.tex.tera")),
    ("legend", include_str!("../../../templates/legend.tex.tera")),
    ("values", include_str!("../../../templates/values.tex.tera")),
    ("eval", include_str!("../../../templates/eval.tex.tera")),
    ("constant", include_str!("../../../templates/constant.tex.tera")),
    ("diff", include_str!("../../../templates/diff.tex.tera")),
];
/// The templates that are not styles.
const PARTS: [&str; 8] = ["steps", "standalone", "align", "legend", "values", "eval", "constant", "diff"];
pub(super) const DEFAULT_TITLE: &str = "Catalog of formulas";

fn insert_constants(context: &mut Context, legend: &Legend) {
    context.insert("multiple_sums", &legend.multiple_sums());
    context.insert("new_constants", &legend.new_constants());
}

pub struct Templates {
    tera: Tera,
    pub(super) style: String,
    pub(super) layout: Layout,
    /// Whether no template is the user's.
    pub(super) is_built_in: bool,
    /// Whether that of the web page differs from ours.
    pub(super) has_own_page: bool,
}

pub(super) fn heading(text: &str, tex: &str) -> String {
    if tex.is_empty() { escape(text) } else { tex.into() }
}

fn template_error(error: tera::Error) -> Error {
    let causes = std::iter::successors(Some(&error as &dyn std::error::Error), |error| error.source());
    Error::invalid(format!(
        "broken template: {}",
        causes.map(ToString::to_string).collect::<Vec<_>>().join(": ")
    ))
}

fn own_templates(folder: &Path) -> Result<BTreeMap<String, String>> {
    let mut found = BTreeMap::new();
    for entry in std::fs::read_dir(folder)
        .map_err(|cause| Error::io("read the templates in", folder, cause))?
        .flatten()
    {
        let name = entry.file_name().to_string_lossy().into_owned();
        if (name.ends_with(SUFFIX) || name == PAGE.0) && !name.starts_with('.') {
            found.insert(name, read_text(&entry.path())?);
        }
    }
    if found.is_empty() {
        return Err(Error::io(
            "read the templates in",
            folder,
            format!("no file there is named like paper{SUFFIX}"),
        ));
    }
    Ok(found)
}

/// One entry of each status and layout, on which a template is tried before any long work.
fn samples() -> Vec<Entry> {
    let summands = ["H(k)/k^2".to_string(), format!("H(k)/(k+{})^2", "9".repeat(30))];
    let sample = |summand: &String, status| Entry {
        family: "Sample".into(),
        family_tex: String::new(),
        summand: summand.clone(),
        start: 1,
        status: Some(status),
        formula: match status {
            Status::Theorem => format!("({}catalan)/2", "psi(1,1/3) + ".repeat(9)),
            Status::Experimental => {
                "M(2,6) + mzv(-5,1) + mhz(1,2,1/5,0) + beta(4) + polylog(4,1/2) + rootsum(a^3+2, a)".into()
            }
            _ => String::new(),
        },
        value: if status == Status::Failed { "" } else { "1.0e0" }.into(),
        variable: None,
    };
    summands.iter().flat_map(|summand| Status::ALL.map(|status| sample(summand, status))).collect()
}

/// Warns of each title with characters that pdflatex has no glyph for.
pub fn check_titles<'a>(titles: impl Iterator<Item = &'a str>) {
    for title in titles.collect::<indexmap::IndexSet<_>>() {
        let missing: String = unsettable(title).into_iter().collect();
        if !missing.is_empty() {
            note(format_args!(
                "warning: pdflatex cannot set `{missing}` in the title {title:?}, and will print code points \
                 such as [U+4E2D]; use lualatex or xelatex with a font that has them"
            ));
        }
    }
}

impl Templates {
    /// The built-in templates, with those in `folder` in their place or beside them.
    pub fn load(folder: Option<&Path>, style: &str, width: u32) -> Result<Self> {
        let mut sources: BTreeMap<String, String> =
            BUILT_IN.iter().map(|(name, text)| (format!("{name}{SUFFIX}"), text.to_string())).collect();
        sources.insert(PAGE.0.into(), PAGE.1.into());
        sources.extend(folder.map(own_templates).transpose()?.unwrap_or_default());
        let styles: Vec<&str> = sources
            .keys()
            .filter_map(|name| name.strip_suffix(SUFFIX))
            .filter(|name| !PARTS.contains(name))
            .collect();
        if !styles.contains(&style) {
            return Err(Error::invalid(format!(
                "unknown style `{style}`; the styles are {}",
                styles.join(", ")
            )));
        }
        let has_own_page = sources[PAGE.0] != PAGE.1;
        let mut tera = Tera::new();
        tera.global_context().insert("script_sources", &script_sources(&sources[PAGE.0]));
        tera.add_raw_templates(sources).map_err(template_error)?;
        let notation = if style.starts_with("paper") { Notation::Paper } else { Notation::Modern };
        let layout = Layout { notation, table: style.starts_with("table"), width: width.into() };
        Ok(Self { tera, style: style.into(), layout, is_built_in: folder.is_none(), has_own_page })
    }

    /// Finds the faults that show only when a template runs.
    pub fn try_out(&self) -> Result<()> {
        self.pages(None, &samples()).map(drop)
    }

    pub(super) fn render(&self, name: &str, context: &Context) -> Result<String> {
        self.tera.render(&format!("{name}{SUFFIX}"), context).map_err(template_error)
    }

    fn context<'a>(&self, entries: impl Iterator<Item = &'a Entry> + Clone) -> Context {
        self.context_with(&Legend::of(entries))
    }

    pub(super) fn context_with(&self, legend: &Legend) -> Context {
        let mut context = Context::new();
        context.insert("style", &self.style);
        context.insert("uses", &legend.uses);
        insert_constants(&mut context, legend);
        context
    }

    /// One sum by itself.
    pub fn equation(&self, entry: &Entry) -> Result<String> {
        let mut context = self.context([entry].into_iter());
        context.insert("block", &self.layout.blocks(std::slice::from_ref(entry))?[0]);
        self.render("eval", &context)
    }

    /// The derivation of one sum.
    pub fn steps(&self, entry: &Entry, steps: &[Step]) -> Result<String> {
        let set = |step: &Step| {
            let (members, stacked) = self.layout.chain(&step.members);
            let mut reason = escape(&step.reason);
            if let Some((letter, least)) = &step.from {
                reason += &format!(", for ${}\\ge {least}$", super::latex(&Expr::var(letter)).trim());
            }
            serde_json::json!({"reason": reason, "members": members, "stacked": stacked})
        };
        let all = steps
            .iter()
            .flat_map(|step| &step.members)
            .map(|member| Entry { formula: member.to_string(), ..entry.clone() });
        let mut context = self.context(all.collect::<Vec<_>>().iter());
        insert_constants(&mut context, &Legend::of([entry].into_iter()));
        context.insert("steps", &steps.iter().map(set).collect::<Vec<_>>());
        context.insert("conditions", &self.layout.conditions(entry)?);
        self.render("steps", &context)
    }

    pub(super) fn render_page(&self, legend: &Legend, page: &Page, cut: &str) -> Result<String> {
        let mut context = self.context_with(legend);
        context.insert("page", page);
        context.insert("cut", cut);
        self.tera.render(PAGE.0, &context).map_err(template_error)
    }

    /// An expression without an index, its reduced form if that is another, and its value.
    pub fn constant(&self, expr: &Expr, reduced: Option<&Expr>, value: &str) -> Result<String> {
        let formula = reduced.map(|formula| self.layout.constant(formula, value).0).unwrap_or_default();
        let (lines, decimal) = self.layout.constant(expr, value);
        let is_bound = super::blocks::is_bound(value);
        let is_an_integer = reduced.is_some_and(super::blocks::is_an_integer);
        self.render(
            "constant",
            &tera::context! { lines => &lines, formula => &formula, decimal => &decimal, is_bound => &is_bound, is_an_integer => &is_an_integer, value => value },
        )
    }

    pub fn changes(&self, diff: &Diff) -> Result<String> {
        #[derive(Serialize)]
        struct Item<'a> {
            reasons: String,
            old: Vec<Equation<'a>>,
            new: Vec<Equation<'a>>,
        }
        let all = diff.lists().into_iter().flat_map(|(_, list)| list);
        let mut context = self.context(all.flat_map(|change| change.old.iter().chain(&change.new)));
        for (name, list) in diff.lists() {
            let items = parallel::try_map(&list.iter().collect::<Vec<&Change>>(), |change| {
                let [old, new] = [&change.old, &change.new].map(|entry| self.layout.blocks(entry.as_slice()));
                let reasons = escape(&change.reasons.join("; "));
                Ok(Item { reasons, old: old?.pop().unwrap_or_default(), new: new?.pop().unwrap_or_default() })
            })?;
            context.insert(name, &items);
        }
        self.render("diff", &context)
    }
}
