//! `build`: the paper's catalog, other specs, and what the bytes may not depend on.

use crate::support::*;

#[test]
fn the_paper_catalog_has_the_published_values_and_formulas() {
    let place = Place::new();
    assert!(place.ok("build paper --out out --terms auto").contains("107 sums: 107 theorem"));
    let built = rows(place.path("out/catalog.csv"));
    let ours = built.iter().filter(|row| row["summand"] != "H(k)/(2*k+1)^5");
    let published = rows(project("tests/data/paper-formulas.csv"));
    assert_eq!((built.len(), published.len()), (107, 106));
    for (ours, theirs) in ours.zip(&published) {
        assert_eq!(ours["summand"], theirs["summand"]);
        assert_eq!(ours["value"], rounded(&theirs["value"], 280));
        assert_eq!(
            ours["formula"] == theirs["formula"],
            ours["summand"] != "H(k)/(2*k+1)^3",
            "{}",
            ours["summand"]
        );
    }
    assert_eq!(
        built[3]["formula"],
        "(psi(5,1/2) - 4*gamma*psi(4,1/2) - 4*psi(0,1/2)*psi(4,1/2) - 12*psi(2,1/2)^2)/3072"
    );
    assert_eq!(place.stable_files("out"), place.stable_files(&project("catalog/paper")));
    assert!(rows(place.path("out/evidence.csv")).iter().all(|row| row["pslq"] == "whole"));
}

#[test]
fn the_bytes_do_not_depend_on_terms_threads_or_kernel() {
    let place = Place::new();
    for (kernel, jobs) in [("portable", "1"), ("avx2", "3"), ("avx512", "2"), ("neon", "2")] {
        let run = place
            .run(&["build", "paper", "--out", kernel, "--terms", "1e5", "--kernel", kernel, "--jobs", jobs]);
        if kernel == "portable" || !run.err.contains("this processor cannot run") {
            assert_eq!(
                place.stable_files(kernel),
                place.stable_files(&project("catalog/paper")),
                "{}",
                run.err
            );
            assert_eq!(rows(place.path(&format!("{kernel}/evidence.csv")))[0]["terms"], "100000");
        }
    }
}

#[test]
fn other_families_are_theorems_at_any_precision() {
    let place = Place::with_spec(
        r#"
        [[family]]
        summand = "H(k)/(m*k+m-1)^p"
        for = ["m in 11..12", "p in 11..12"]
        [[family]]
        summand = "k^q*H(k)/(5*k+2)^6"
        for = ["q in 1..4"]
        where = ["q % 2 == 0"]
        [[family]]
        sums = ["H(k)/((2*k+1)^3*(4*k+1)^3*(4*k+3)^3)", "k^2*H(k)/(5*k+2)^6", "H(n)/(n^3+1)"]
        "#,
    );
    for digits in [30, 2000] {
        assert!(
            place
                .ok(&format!("build spec.toml --out {digits} --digits {digits}"))
                .contains("8 sums: 8 theorem")
        );
    }
    for (short, long) in rows(place.path("30/catalog.csv")).iter().zip(rows(place.path("2000/catalog.csv"))) {
        assert_eq!((&short["formula"], &short["value"]), (&long["formula"], &rounded(&long["value"], 30)));
    }
}

#[test]
fn the_zeta_spec_has_every_sum_through_order_twelve() {
    assert!(Place::new().ok("build zeta --dry-run").starts_with("1320 sums"));
    let committed = rows(project("catalog/zeta/catalog.csv"));
    assert_eq!(committed.iter().filter(|row| row["status"] == "theorem").count(), 1320);
    for summand in ["H(k)^3/k^4", "H(k)^10/k^2", "H(k)^4/(k^3*(k+1)^2*(k+2)^3)"] {
        let row = committed.iter().find(|row| row["summand"] == summand).unwrap();
        assert_eq!(eulersum::eval(summand, &Default::default()).unwrap().formula, row["formula"]);
    }
}

#[test]
fn a_dry_run_writes_nothing() {
    let place = Place::with_spec(SMALL_SPEC);
    let out = place.ok("build spec.toml --out out --dry-run --terms 10^10");
    assert!(out.starts_with("6 sums") && out.contains("estimated time"), "{out}");
    assert!(!place.path("out").exists());
}

#[test]
fn templates_can_be_replaced_and_added() {
    let place = Place::with_spec(SMALL_SPEC);
    place.write(
        "own/list.tex.tera",
        "{% for f in families %}{{ f.title }}: {{ f.blocks[0][0].label }}{% endfor %}",
    );
    place.write("own/standalone.tex.tera", "<{{ appendix }}>");
    place.ok("build spec.toml --out out --templates own --style list");
    assert_eq!(place.read("out/standalone.tex"), "<Small: sum:H(k)/(3k+1)^2>");
}

/// The built-in templates are streamed in windows, and `render` sets all rows at once.
#[test]
fn a_catalog_of_several_windows_is_set_as_a_whole() {
    let family = |title: &str, first: u32, last: u32| {
        format!("[[family]]\ntitle = '{title}'\nsummand = 'n/(k*(k+1))'\nfor = ['n in {first}..{last}']\n")
    };
    let general = "[[family]]\ntitle = 'B'\nsummand = '1/(k+t)^2'\nsymbols = ['t']\n";
    let spec = [
        family("A", 1, 1020),
        family("B", 1000, 1024),
        general.into(),
        family("B", 1025, 2043),
        family("", 2044, 2100),
    ];
    let place = Place::with_spec(&format!("digits = 5\n{}", spec.concat()));
    for style in ["paper", "modern", "table"] {
        assert!(
            place.ok(&format!("build spec.toml --out out --jobs 2 --style {style}")).contains("2101 theorem")
        );
        place.ok(&format!("render out/catalog.csv --out whole --style {style}"));
        for name in ["appendix.tex", "standalone.tex"] {
            assert!(
                place.read(&format!("out/{name}")) == place.read(&format!("whole/{name}")),
                "{style} {name}"
            );
        }
    }
    assert_eq!(rows(place.path("out/evidence.csv")).len(), 2101);
    assert_eq!(rows(place.path("out/catalog.csv"))[1024]["summand"], "1/(k+t)^2");
}

#[test]
fn a_catalog_too_large_to_keep_drops_its_repeats() {
    let spec = "digits = 5\n[[family]]\nsummand = '(a+b)/(k*(k+1))'\nfor = ['a in 1..150', 'b in 1..150']";
    let place = Place::with_spec(spec);
    assert!(place.ok("build spec.toml --out out").contains("299 sums: 299 theorem"));
    let formulas: Vec<String> =
        rows(place.path("out/catalog.csv")).iter().map(|row| row["formula"].clone()).collect();
    assert_eq!(formulas, (2..=300).map(|n| n.to_string()).collect::<Vec<_>>());
}

#[test]
fn powers_that_share_their_terms_give_the_same_bytes() {
    let spec = "digits = 90\n[[family]]\nsummand = 'H(k)^m/(k^2*(k+a)^p)'\nfor = ['m in 1..4', 'a in 1..2', 'p in 0..m']";
    let place = Place::with_spec(spec);
    place.ok("build spec.toml --out auto");
    place.ok("build spec.toml --out long --terms 50001");
    assert_eq!(place.stable_files("long"), place.stable_files("auto"));
}
