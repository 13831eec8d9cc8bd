//! Bad input is refused at once, with exit status 2, the place and the cause.

use crate::support::*;

#[test]
fn bad_sums() {
    let place = Place::new();
    let deep = format!("{}k{}", "(".repeat(5000), ")".repeat(5000));
    for (args, causes) in [
        ("H(k)/k", &["diverges"][..]),
        ("(-1)^k*H(k)", &["diverges"]),
        ("H(k)/(k-3)^2", &["k = 3", "--from 4"]),
        ("H(k)/2k", &["ambiguous", "H(k)/(2*k)", "(H(k)/2)*k"]),
        ("H(k)/(k+1))^2", &["column 11", "^"]),
        ("H(k)/(x+y)^2/z^k", &["--set"]),
        ("H(k)/(k+10^12)^2", &["too far out", "limit"]),
        ("H(k)/(k^201+1)", &["limit is 200"]),
        ("H(k)/k^2 --digits 100001", &["limit is 100000"]),
        ("H(k)/k^2 --digits 0", &["at least 1"]),
        ("H(k)/k^2 --terms 1e11", &["limit is 10000000000"]),
        ("H(k)/(2k-201)^2 --terms 50", &["too few"]),
        ("H(k)^2/k^2 --constant 0", &["constant \"0\""]),
        ("psi(-2)", &["pole"]),
        ("9^9^9^9", &["too long"]),
        (&deep, &["nesting"]),
    ] {
        place.refuses(&format!("eval {args}"), causes);
    }
}

#[test]
fn bad_specs() {
    let family = |keys: &str| format!("[[family]]\nsummand = \"H(k)/(k+n)^p\"\n{keys}");
    for (spec, causes) in [
        ("digit = 30".to_string(), &["spec.toml:1", "unknown field `digit`"][..]),
        ("\n\nterms = \"many\"".into(), &["spec.toml:3", "many"]),
        ("\ndigits\u{a0}= 30".into(), &["spec.toml:2", "no-break space"]),
        ("title = “A”".into(), &["spec.toml:1", "curly quotes"]),
        ("digits = 30".into(), &["no [[family]]"]),
        ("[[family]]\ntitle = \"A\"".into(), &["family \"A\"", "empty"]),
        (family("for = [\"n in 1..2\"]"), &["spec.toml:1", "unknown parameter `p`"]),
        (family("for = [\"n in 1..2\", \"p in 1..2\"]"), &["n = 1, p = 1", "diverges"]),
        (family("for = [\"n in -2..2\", \"p in 2..2\"]"), &["n = -2", "k = 2", "from = 3"]),
        (family("for = [\"n in 1..q\", \"p in 2..2\"]"), &["n in 1..q", "unknown parameter `q`"]),
        (family("for = [\"n in 2..1\", \"p in 2..2\"]"), &["empty"]),
        (family("for = [\"n = 1..2\"]"), &["p in 2..8"]),
        (family("for = [\"n in 1..2\", \"n in 1..2\"]"), &["already in use"]),
        (family("for = [\"n in 1..10^15\", \"p in 2..2\"]"), &["limit"]),
        (family("for = [\"n in 1..2000\", \"p in 2..2000\"]"), &["too many sums", "1000000"]),
        (
            family("for = [\"n in 0..1\", \"p in 2..2\"]\nwhere = [\"p/n > 1\"]"),
            &["n = 0", "division by zero"],
        ),
        (family("form = 2"), &["spec.toml:3", "unknown field `form`"]),
    ] {
        let place = Place::with_spec(&spec);
        place.refuses("build spec.toml --out out", causes);
        assert!(!place.path("out").exists(), "{spec}");
    }
}

#[test]
fn bad_folders_and_templates_stop_a_long_build_before_it_starts() {
    let place = Place::new();
    place.write("file", "kept");
    place.write("taken/catalog.csv/inside", "");
    place.write("syntax/paper.tex.tera", "{% if %}");
    place.write("variable/align.tex.tera", "{{ nonsense }}");
    for (args, causes) in [
        ("--out file", &["file", "it is a file"][..]),
        ("--out file/below", &["file/below"]),
        ("--out taken", &["catalog.csv", "folder"]),
        ("--out out --templates syntax", &["paper.tex.tera"]),
        ("--out out --templates variable", &["align.tex.tera", "nonsense"]),
        ("--out out --templates none", &["none"]),
        ("--out out --style fancy", &["fancy", "modern"]),
        ("--out out --jobs 0", &["--jobs"]),
    ] {
        place.refuses(&format!("build paper --terms 1e10 {args}"), causes);
    }
    place.refuses("build papers --out out", &["papers", "built-in"]);
    assert_eq!(place.read("file"), "kept");
}
