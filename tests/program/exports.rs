//! Results for algebra systems, lists of sums, and titles in LaTeX. `make test-systems` goes further.

use crate::latex::compile;
use crate::support::*;
use eulersum::{Format, convert};
use rug::Float;
use std::process::Command;

/// The values of `expressions` in PARI/GP, after `setup`.
fn in_gp(place: &Place, setup: &str, expressions: &[String]) -> Vec<Float> {
    let prints: String =
        expressions.iter().map(|each| format!("printf(\"%.40e\\n\", real({each}));\n")).collect();
    place.write("script.gp", format!("default(realprecision, 70);\n{setup}\n{prints}quit\n"));
    let mut gp = Command::new("gp");
    gp.args(["-q", "-f", "-s", "200M", "script.gp"]).current_dir(place.path(""));
    let output = gp.output().expect("gp is needed; `make test` installs it");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    String::from_utf8(output.stdout).unwrap().lines().map(|line| number(&line.replace(' ', ""))).collect()
}

fn number(text: &str) -> Float {
    Float::with_val(200, Float::parse(text).unwrap())
}

#[track_caller]
fn assert_agree(theirs: &[Float], ours: &[String]) {
    assert_eq!(theirs.len(), ours.len());
    for (theirs, ours) in theirs.iter().zip(ours) {
        assert!((theirs.clone() / number(ours) - 1u32).abs() < 1e-35, "{theirs} is not {ours}");
    }
}

#[test]
fn a_list_of_sums_has_its_values_in_gp() {
    let place = Place::new();
    let list = place.read(&project("tests/data/exports.txt"));
    let values: Vec<String> = (place.run_with_input(&["eval", "-", "--format", "json"], &*list).out.lines())
        .map(|line| {
            serde_json::from_str::<serde_json::Value>(line).unwrap()["value"].as_str().unwrap().into()
        })
        .collect();
    let export = place.run_with_input(&["eval", "-", "--format", "pari"], &*list).out;
    let (setup, results): (Vec<&str>, Vec<&str>) = export
        .lines()
        .partition(|line| line.ends_with(';') || line.starts_with(r"\\") || line.starts_with("/*"));
    let formulas: Vec<String> = results.iter().map(|line| line.split("  ").next().unwrap().into()).collect();
    assert!(values.len() > 20);
    assert_agree(&in_gp(&place, &setup.join("\n"), &formulas), &values);
}

#[test]
fn a_slice_of_each_catalog_has_its_values_in_gp() {
    let place = Place::new();
    for name in ["paper", "zeta", "sequel"] {
        let catalog = project(&format!("catalog/{name}/catalog.csv"));
        assert_eq!(place.run(&["render", &catalog, "--out", name, "--format", "pari"]).code, 0);
        let (formulas, values): (Vec<_>, Vec<_>) =
            (rows(&catalog).iter().enumerate().step_by(17).filter(|(_, row)| !row["value"].is_empty()))
                .map(|(i, row)| (format!("catalog[{}][5]", i + 1), row["value"].clone()))
                .unzip();
        assert_agree(&in_gp(&place, &format!("read(\"{name}/catalog.gp\");"), &formulas), &values);
    }
}

#[test]
fn the_general_theorems_of_the_sequel_hold_in_gp() {
    let place = Place::new();
    let catalog = project("catalog/sequel/catalog.csv");
    assert_eq!(place.run(&["render", &catalog, "--out", "out", "--format", "pari"]).code, 0);
    let general = rows(&catalog).into_iter().take_while(|row| row["value"].is_empty());
    let case = |(i, row): (usize, Row)| {
        let point = [("m", "5"), ("n", "2"), ("p", "4"), ("t", "2/7")];
        let point: Vec<_> = point.into_iter().filter(|(letter, _)| row["summand"].contains(letter)).collect();
        let set: String = point.iter().map(|(letter, x)| format!(" --set {letter}={x}")).collect();
        let json = place.ok(&format!("eval {}{set} --format json", row["summand"]));
        let value =
            serde_json::from_str::<serde_json::Value>(&json).unwrap()["value"].as_str().unwrap().to_string();
        let arguments: Vec<&str> = point.iter().map(|(_, x)| *x).collect();
        (format!("catalog[{}][5]({})", i + 1, arguments.join(",")), value)
    };
    let (formulas, values): (Vec<_>, Vec<_>) = general.enumerate().map(case).unzip();
    assert_eq!(values.len(), 7);
    assert_agree(&in_gp(&place, "read(\"out/catalog.gp\");", &formulas), &values);
}

#[test]
fn each_system_gets_its_own_conventions() {
    for (format, expected) in [
        (Format::Mathematica, "EulerGamma*PolyGamma[1, 1/3] - 1/2"),
        (Format::Maple, "gamma*Psi(1, 1/3) - 1/2"),
        (Format::Sympy, "EulerGamma*polygamma(1, Rational(1, 3)) - Rational(1, 2)"),
    ] {
        assert_eq!(convert("gamma*psi(1,1/3) - 1/2", format).unwrap(), expected);
    }
    assert_eq!(convert("gamma*mzv(5,3)", Format::Pari).unwrap(), "Euler*zetamult([5, 3])");
    assert!(convert("1 +", Format::Pari).is_err());
}

#[test]
fn a_formula_from_a_search_stays_marked() {
    let sum = solved("binomial(2k,k)^2/(16^k*(k+1))", 1, 30);
    for format in [Format::Mathematica, Format::Maple, Format::Pari, Format::Sympy] {
        assert!(sum.export(format).unwrap().contains("not proved"), "{format:?}");
    }
    assert!(sum.export(Format::Latex).unwrap().contains("{?}"));
}

#[test]
fn a_list_goes_on_past_a_bad_line() {
    let list = "\u{feff}H(k)/k^2\r\n\r\n# a remark\r\nH(k)/k\r\n1/(k(k+1))";
    let run = Place::new().run_with_input(&["eval", "-", "--format", "maple"], list);
    let lines: Vec<&str> = run.out.lines().collect();
    assert_eq!((run.code, lines.len(), lines[0], lines[2]), (2, 3, "2*Zeta(3)", "1"), "{}", run.out);
    assert!(lines[1].starts_with("# line 4 was refused") && run.err.contains("line 4: "), "{}", run.err);
}

#[test]
fn only_a_vouched_title_is_latex() {
    let families = "[[family]]\ntitle = 'Text $x_1$'\nsums = ['1/k^2']\n\
                    [[family]]\ntitle_tex = 'Sums with $H_{2k}$'\nsums = ['H(2k)/k^2']\n";
    let place = Place::with_spec(&format!("digits = 30\ntitle_tex = 'On $\\zeta$'\n{families}"));
    place.ok("build spec.toml --out out");
    compile(&place, "out");
    let page = place.read("out/standalone.tex");
    assert!(
        [r"On $\zeta$", "{Sums with $H_{2k}$}", r"Text \$x"].iter().all(|part| page.contains(part)),
        "{page}"
    );
    place.ok("render out/catalog.csv --out again");
    assert_eq!(place.read("again/appendix.tex"), place.read("out/appendix.tex"));
    place.write("spec.toml", families.replace("{2k}", "{2k"));
    place.refuses("build spec.toml --out out", &["spec.toml:4", "never closed"]);
}

#[test]
fn python_is_given_no_number_that_it_refuses_to_read() {
    let (place, long) = (Place::new(), "7".repeat(4301));
    let rows = format!("1/k^2,theorem,{long}/3,2.{long}e4300\n1/k^3,no-formula,,1.{}e0", &long[2..]);
    place.write("c.csv", format!("summand,status,formula,value\n{rows}"));
    place.ok("render c.csv --out out --format sympy");
    let code = place.read("out/catalog.py");
    let row = format!("Rational(long_integer(\"{long}\"), 3), long_float(\"2.{long}e4300\", 4302)");
    assert!(code.contains(&row) && code.contains("def long_integer(") && code.contains("None, Float(\"1.7"));
    let alone = convert(&format!("{long}*pi"), Format::Sympy).unwrap();
    assert!(alone.contains("def long_integer(") && alone.ends_with("7\")*pi"));
}

#[test]
fn json_has_the_forms_of_a_result() {
    let place = Place::new();
    let forms = |text: &str| {
        let json = place.ok(&format!("eval {text} --format json --forms"));
        serde_json::from_str::<serde_json::Value>(&json).unwrap()["forms"].clone()
    };
    let general = forms("1/(k+N)^2");
    assert_eq!(general["sympy"]["formula"], "polygamma(1, Nv + 1)");
    assert_eq!(general["sympy"]["letters"]["Nv"], "N");
    assert!(general["display"].as_str().unwrap().contains(r"&\quad \text{for }N\ne -1"), "{general}");
    assert_eq!(forms("mzv(2,1)")["latex"], r"\zeta(2,1) = \zeta(3)");
    place.refuses("eval 1/k^2 --forms", &["--format json"]);
}

#[test]
fn a_catalog_in_json_has_its_texts_as_they_were() {
    let place = Place::with_spec("digits = 5\n[[family]]\ntitle = '=x'\nsums = ['-1/k^3', '(-1)^k/(2k+1)']");
    place.ok("build spec.toml --out out --basis constants");
    place.ok("render out/catalog.csv --out out --format json");
    let all: serde_json::Value = serde_json::from_str(&place.read("out/catalog.json")).unwrap();
    assert_eq!(
        [&all[0]["family"], &all[0]["formula"], &all[1]["summand"]],
        ["=x", "-zeta(3)", "(-1)^k/(2*k+1)"]
    );
}
