//! The LaTeX compiles, fits the page, and says what the catalog says.

use crate::support::*;
use std::process::Command;

pub fn compile(place: &Place, folder: &str) {
    for _ in 0..2 {
        let mut latex = Command::new("pdflatex");
        latex
            .args(["-interaction=batchmode", "-draftmode", "standalone.tex"])
            .current_dir(place.path(folder));
        latex.output().expect("pdflatex is needed; `make test` installs it");
    }
    let log = std::fs::read(place.path(&format!("{folder}/standalone.log"))).unwrap();
    let log = String::from_utf8_lossy(&log);
    let is_fault = |line: &&str| {
        line.starts_with('!')
            || line.contains("Overfull")
            || line.contains("multiply defined")
            || line.contains("undefined")
    };
    assert_eq!(log.lines().filter(is_fault).collect::<Vec<_>>(), [""; 0], "{folder}");
    assert!(log.contains("[1"), "{folder}: no page was made");
}

fn every_style(place: &Place, catalog: &str, styles: &[&str]) {
    let count = rows(place.path(catalog)).len();
    for style in styles {
        assert_eq!(place.run(&["render", catalog, "--out", style, "--style", style]).code, 0);
        compile(place, style);
        let diff = place.run(&["diff", &format!("{style}/appendix.tex"), catalog]);
        assert_eq!(
            diff.out,
            format!("0 added, 0 removed, 0 changed, 0 rewritten, {count} the same\n"),
            "{}",
            diff.err
        );
    }
}

#[test]
fn the_paper_catalog_in_every_style() {
    let place = Place::new();
    every_style(&place, &project("catalog/paper/catalog.csv"), &["paper", "modern", "table"]);
    assert_eq!(place.read("paper/appendix.tex"), place.read(&project("catalog/paper/appendix.tex")));
    assert_eq!(place.ok("verify table/appendix.tex"), "107 confirmed, 0 wrong, 0 not checked\n");
    assert!(
        place.read("paper/appendix.tex").contains(r"\frac{1}{8}\left( -1\psi(2,1/2) +2\gamma\psi(1,1/2)")
    );
    assert!(
        place
            .read("modern/appendix.tex")
            .contains(r"\frac{1}{8}\bigl(-\psi^{(2)}(1/2) +2\gamma\psi^{(1)}(1/2)")
    );
    assert!(place.read("table/appendix.tex").contains(r"3.9332746456501086324\times10^{-1}"));
}

#[test]
fn the_zeta_catalog() {
    every_style(&Place::new(), &project("catalog/zeta/catalog.csv"), &["modern"]);
}

#[test]
fn the_sequel_catalog() {
    let place = Place::new();
    every_style(&place, &project("catalog/sequel/catalog.csv"), &["modern", "table"]);
    // The value of each new constant is a statement too.
    let count = 183 + place.read("modern/appendix.tex").matches(r"\approx").count();
    let report = place.ok("verify modern/appendix.tex --strict");
    assert!(report.ends_with(&format!("\n{count} confirmed, 0 wrong, 0 not checked\n")), "{report}");
}

#[test]
fn general_formulas_fit_the_page() {
    let place = Place::new();
    assert_eq!(place.run(&["build", &project("tests/data/general.toml"), "--out", "out"]).code, 0);
    every_style(&place, "out/catalog.csv", &["paper", "modern", "table"]);
}

#[test]
fn awkward_sums_and_titles() {
    let place = Place::new();
    for basis in ["constants", "polygamma"] {
        assert_eq!(
            place.run(&["build", &project("tests/data/awkward.toml"), "--out", "out", "--basis", basis]).code,
            0
        );
        compile(&place, "out");
        every_style(&place, "out/catalog.csv", &["modern", "table"]);
        let count = 21 + place.read("out/standalone.tex").matches(r"\mbox{$\zeta").count();
        assert_eq!(
            place.ok("verify out/standalone.tex"),
            format!("{count} confirmed, 0 wrong, 0 not checked\n")
        );
    }
    assert!(
        place
            .read("out/standalone.tex")
            .contains(r"50\% of \#1 \& \$x\_1\textasciicircum{}2\$ \{sums\} \textbackslash{}end")
    );
}

#[test]
fn powers_binomials_and_inner_sums_look_as_they_do_in_the_literature() {
    let place = Place::new();
    let summary = place.run(&["build", &project("tests/data/extra-factors.toml"), "--out", "out"]).out;
    assert!(summary.contains(" 0 failed"), "{summary}");
    every_style(&place, "out/catalog.csv", &["paper", "modern", "table"]);
    assert!(place.ok("verify modern/appendix.tex").ends_with(" confirmed, 0 wrong, 0 not checked\n"));
    for part in [
        r"\frac{H_k}{2^k k^2}",
        r"\frac{\binom{2k}{k}^2H_k}{4^{2k}k^2}",
        r"(\zeta(2)-H_k^{(2)})^2",
        r"\frac{1}{k^2}\sum_{j=1}^k \frac{H_j^2}{j}",
        r"\overline{H}_k^{(2)}\overline{H}_k^2",
        r"H_{k/2}",
        r"is the sum of $1/(2j-1)^r$",
    ] {
        assert!(place.read("modern/appendix.tex").contains(part), "{part}");
    }
}

#[test]
fn a_list_of_changes_and_single_results_compile() {
    let place = Place::with_spec(SMALL_SPEC);
    place.ok("build spec.toml --out old");
    place.write("spec.toml", SMALL_SPEC.replace("2..4", "3..5"));
    place.ok("build spec.toml --out new --basis constants");
    let changes = place.expect(1, "diff old/catalog.csv new/catalog.csv --format latex").out;
    assert!(
        ["{Added}", "{Removed}", "{Rewritten}"].iter().all(|heading| changes.contains(heading)),
        "{changes}"
    );
    let body =
        changes + &place.ok("eval H(k)/(k^3+2) --format latex") + &place.ok("eval psi(1+I) --format latex");
    place.write(
        "doc/standalone.tex",
        format!(
            "\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{body}\\end{{document}}"
        ),
    );
    compile(&place, "doc");
}

fn document(place: &Place, class: &str, packages: &str, body: &str) {
    let preamble = format!("\\documentclass[{class}]{{article}}\\usepackage{{amsmath,longtable}}{packages}");
    place
        .write("out/standalone.tex", format!("{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"));
    let _ = std::fs::remove_file(place.path("out/standalone.aux"));
    compile(place, "out");
}

#[test]
fn the_table_style_works_in_two_columns() {
    let place = Place::new();
    let catalog = project("catalog/paper/catalog.csv");
    assert_eq!(
        place.run(&["render", &catalog, "--out", "out", "--style", "table", "--width", "229"]).code,
        0
    );
    let body = r"\input{appendix} \eqref{sum:H(k)/(2k+1)^2}";
    document(&place, "twocolumn", "", body);
    let columns = r"\usepackage{multicol}\setlength{\textwidth}{470pt}";
    document(&place, "", columns, &format!(r"\begin{{multicols*}}{{2}}{body}\end{{multicols*}}"));
}

#[test]
fn both_labels_of_a_sum_resolve_and_the_plain_one_does_in_french() {
    let place = Place::with_spec("digits = 9\n[[family]]\nsums = ['H(k)/k^2', 'H(k,2)/k^2']\nfrom = 2");
    let (plain, colon) = ("sum-H(k.2)/k^2.from2", "sum:H(k;2)/k^2:from2");
    for style in ["paper", "table"] {
        place.ok(&format!("build spec.toml --out out --style {style}"));
        for (packages, references) in [
            ("", format!(r"\eqref{{{plain}}} \eqref{{{colon}}}")),
            (r"\usepackage{hyperref,cleveref}", format!(r"\cref{{{plain}}} \cref{{{colon}}}")),
            (
                r"\usepackage[french]{babel}\usepackage{cleveref}",
                format!(r"\cref{{{plain}}} \eqref{{{colon}}}"),
            ),
        ] {
            document(&place, "", packages, &format!(r"{references} \input{{appendix}}"));
            let labels = place.read("out/standalone.aux");
            assert!(
                [plain, colon].iter().all(|label| labels.contains(&format!("{{{label}}}{{{{2}}"))),
                "{labels}"
            );
        }
    }
}

#[test]
fn a_title_that_pdflatex_cannot_set_gets_a_warning() {
    let place = Place::with_spec(&SMALL_SPEC.replace("Small", "Суммы ζ"));
    assert!(place.expect(0, "build spec.toml --out out").err.contains("pdflatex cannot set `Смуы`"));
    assert!(place.expect(0, "render out/catalog.csv --out out --title 中").err.contains("cannot set `中`"));
}
