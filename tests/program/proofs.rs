//! Theorems by kernels and by nested sums.

use crate::support::*;
use eulersum::{Basis, Options, Status, constant, eval};
use std::collections::BTreeSet;

fn formula(sum: &str, basis: Basis) -> String {
    let mut options = Options::default();
    options.basis = basis;
    let result = eval(sum, &options).unwrap();
    assert_eq!(result.status, Status::Theorem, "{sum}: {}", result.evidence.note);
    result.formula
}

fn has_multiple_sum(formula: &str) -> bool {
    ["M(", "mzv(", "mhz("].iter().any(|name| formula.contains(name))
}

#[test]
fn the_reference_sums_are_theorems() {
    let place = Place::new();
    for row in rows(project("tests/data/proofs.csv")) {
        let (summand, start) = (&row["summand"], &row["start"]);
        let out = place.ok(&format!("eval {summand} --from {start} --digits 60 --format json"));
        let json: serde_json::Value = serde_json::from_str(&out).unwrap();
        let formula = json["formula"].as_str().unwrap();
        assert_eq!([&json["status"], &json["value"]], ["theorem", &row["value"]], "{summand}");
        assert_eq!(constant(formula, 60).unwrap(), row["value"], "{summand}");
        assert!(row["constants"] == "any" || !has_multiple_sum(formula), "{summand}: {formula}");
    }
}

/// The partitions of `weight` into parts up to `largest`.
fn partitions(weight: u32, largest: u32) -> Vec<Vec<u32>> {
    let with =
        |part| partitions(weight - part, part).into_iter().map(move |rest| [rest, vec![part]].concat());
    if weight == 0 { vec![Vec::new()] } else { (1..=largest.min(weight)).flat_map(with).collect() }
}

#[test]
fn every_product_over_a_power_of_k_through_weight_12_needs_only_five_constants() {
    let mut sums = Vec::new();
    for (weight, q) in (1..=10).flat_map(|weight| (2..=12 - weight).map(move |q| (weight, q))) {
        let top = |orders: Vec<u32>| orders.iter().map(|r| format!("H(k,{r})")).collect::<String>();
        sums.extend(partitions(weight, weight).into_iter().map(|orders| format!("{}/k^{q}", top(orders))));
    }
    let place = Place::with_spec(&format!("digits = 30\n[[family]]\nsums = {sums:?}"));
    assert!(place.ok("build spec.toml --out out --basis constants").starts_with("412 sums: 412 theorem"));
    for row in rows(place.path("out/catalog.csv")) {
        let known = ["M(2,6)", "M(2,8)", "M(3,8)", "M(2,10)", "M(4,8)", "zeta"];
        let rest = known.iter().fold(row["formula"].clone(), |rest, name| rest.replace(name, ""));
        assert!(!rest.contains(char::is_alphabetic), "{}", row["formula"]);
    }
}

#[test]
fn the_basis_decides_the_constants() {
    assert_eq!(formula("(-1)^k/k^3", Basis::Polygamma), "-3*zeta(3)/4");
    assert_eq!(formula("H(k)^2/k^6", Basis::Constants), "M(2,6)");
    assert_eq!(formula("H(k-1,3)/k^5", Basis::Mzv), "mzv(5,3)");
    assert_eq!(formula("(-1)^k*H(k)/k^3", Basis::Mzv), "mzv(-3,1) - 7*pi^4/720");
    assert!(!formula("H(k)^2/(4k+1)^2", Basis::Mzv).contains("polylog"));
    let own = Place::new().ok("eval H(k)^2/k^6");
    assert!(own.contains("itself a constant of the basis") && !own.contains("search"), "{own}");
}

#[test]
fn shifts_starts_and_parts_that_diverge_are_exact() {
    for (sum, expected) in [
        ("H(k)^2/(k(k+1))", "3*zeta(3)"),
        ("H(k,7)/(k(k+1))", "zeta(8)"),
        ("(H(2k)-H(k))/(k(2k+1))", "pi^2/12 - log(2)^2"),
        ("H(k)^3/(k^2+1)-H(k+1)^3/((k+1)^2+1)", "1/2"),
        ("sum((-1)^k*H(k+5)/(k+5), k=-4..infinity)", "pi^2/12 - log(2)^2/2"),
        ("(H(k-1)^3-3H(k-1)H(k-1,2)+2H(k-1,3))/k^2", "6*zeta(5)"),
    ] {
        assert_eq!(formula(sum, Basis::Constants), expected, "{sum}");
    }
    for sum in [
        "k*(H(2k,2)-H(k,2))-1/2+3/(8k)",
        "(-1)^k*(2k+1)*H(k)/(k^2+k+1)",
        "(H(k+2)^2-H(k+2,2))/(k^3+2)",
        "H(k,3)/(k^4+2)",
        "sum(H(k-3)^2/((k+200)^2*(2k-301)), k=90..infinity)",
    ] {
        assert!(!has_multiple_sum(&formula(sum, Basis::Constants)), "{sum}");
    }
}

#[test]
fn past_the_tables_a_double_sum_is_kept_and_says_so() {
    let place = Place::new();
    let kept = place.ok("eval H(k,2)/((17k+16)^4*(k+1)) --digits 20");
    assert!(
        kept.contains("theorem") && kept.contains("mhz(4,2,1/17,0)") && kept.contains("kept unreduced"),
        "{kept}"
    );
    assert!(place.ok("eval H(k,50)/(k(k+1))").contains("formula  zeta(51)\n"));
}

#[test]
fn the_state_of_the_cache_changes_nothing() {
    let place = Place::new();
    let run = |cache: &str| {
        let mut command = place.command(&["eval", "H(k)^4/(3k+1)^2", "--format", "latex"]);
        command.env("EULERSUM_CACHE", cache).output().unwrap().stdout
    };
    let (first, file) = (run("cache"), "cache/level-3-weight-6.v1.table");
    let table = place.read(file);
    assert!(String::from_utf8_lossy(&first).contains("% status: theorem") && run("cache") == first);
    place.write(file, table.replacen("\n1", "\n2", 1));
    assert!(place.read(file) != table && run("cache") == first && place.read(file) == table);
    // A folder that cannot be made.
    assert_eq!(run(file), first);
}

#[test]
fn the_sequel_is_all_theorems_and_counts_its_new_constants() {
    let place = Place::new();
    assert!(place.ok("build sequel --out out").starts_with("183 sums: 183 theorem"));
    assert_eq!(place.stable_files("out"), place.stable_files(&project("catalog/sequel")));
    let catalog = place.read("out/catalog.csv");
    let named = |name| catalog.match_indices(name).map(|(at, _)| catalog[at..].split(')').next().unwrap());
    let count = named("mhz(").chain(named("mzv(")).collect::<BTreeSet<_>>().len();
    assert!(
        place
            .read("out/appendix.tex")
            .lines()
            .nth(1)
            .unwrap()
            .contains(&format!("use {count} new constants"))
    );
}

#[test]
fn the_new_constants_are_read_in_every_spelling() {
    for (spellings, value) in [
        (&["mzv(-2,1)", r"\zeta(\bar2,1)", r"\zeta(\overline{2},1)", "zeta(3)/8"][..], "1.502571129e-1"),
        (&["mzv(2,1,1)", r"\zeta(2,1,1)", "zeta(4)"], "1.082323234e0"),
        (&["mhz(2,1,1/2,1/2)", r"\zeta(2,1;\frac12,1/2)", "pi^2*log(2) - 7*zeta(3)/2"], "2.633889303e0"),
    ] {
        spellings.iter().for_each(|text| assert_eq!(constant(text, 10).unwrap(), value, "{text}"));
    }
    let place = Place::new();
    for (text, cause) in [
        ("mzv(1,2)", "diverges"),
        ("mzv(0)", "other than 0"),
        ("mhz(2,1,0)", "shifts"),
        ("mhz(2,1/61)", "limit is 60"),
    ] {
        place.refuses(&format!("eval {text}"), &[cause]);
    }
}

/// The errors are far below the digits that the direct sum compares.
#[test]
fn a_cached_table_with_a_right_checksum_and_wrong_entries_is_not_believed() {
    use sha2::{Digest, Sha256};
    let (place, file) = (Place::new(), "cache/level-2-weight-6.v1.table");
    let right = place.ok("eval (-1)^k*H(k)^4/k^2 --format latex");
    let table = place.read(&project("tests/data/released/d5ddc0e/level-2-weight-6.v1.table"));
    let mut lines: Vec<String> = table.lines().skip(1).map(String::from).collect();
    // The numbers are hexadecimal. All are multiplied by 16^200, and the first of each row is then off by 1.
    let zeros = "0".repeat(200);
    lines[1] += &zeros;
    for row in &mut lines[2..] {
        *row = (row.replace(' ', &format!("{zeros} ")) + &zeros).replacen("0 ", "1 ", 1);
    }
    let (name, body) = ("eulersum table 1 2 6", lines.join("\n"));
    let checksum: String =
        Sha256::digest(format!("{name}{body}")).iter().map(|byte| format!("{byte:02x}")).collect();
    place.write(file, format!("{name} {checksum}\n{body}"));
    assert_eq!(place.ok("eval (-1)^k*H(k)^4/k^2 --format latex"), right);
    // The new file has the right rows, in an order of the basis that may be another.
    let entries = |text: &str| -> Vec<BTreeSet<String>> {
        text.lines().skip(2).map(|row| row.split(' ').map(String::from).collect()).collect()
    };
    assert!(entries(&place.read(file)) == entries(&table));
}

#[test]
fn a_family_may_have_its_own_basis() {
    let place = Place::new();
    let spec = |own: &str| {
        format!(
            "digits = 20\n[[family]]\nsummand = 'H(k)/(3*k+1)^2'\n[[family]]\nsummand = 'H(k)/(4*k+1)^2'\n{own}"
        )
    };
    let named = |flags: &str| -> Vec<bool> {
        place.ok(&format!("build spec.toml --out out{flags}"));
        rows(place.path("out/catalog.csv")).iter().map(|row| row["formula"].contains("log(")).collect()
    };
    place.write("spec.toml", spec(""));
    assert_eq!(named(""), [false, false]);
    // The saved work of the second family does not count.
    place.write("spec.toml", spec("basis = 'constants'"));
    assert_eq!(named(""), [false, true]);
    assert_eq!(named(" --basis polygamma"), [false, false]);
}

#[test]
fn past_the_tables_a_sum_is_a_theorem_in_unreduced_sums() {
    for sum in ["H(k)^3/k^16", "H(k)^4/(k+1)^20", "H(k)^3/((7k+1)(7k+2))", "(-1)^k*H(k)*H(3k)/(k+1)^4"] {
        let result = solved(sum, 1, 30);
        assert_eq!(result.status, Status::Theorem, "{sum}: {}", result.evidence.note);
        assert!(
            result.evidence.note.contains("kept unreduced") && has_multiple_sum(&result.formula),
            "{sum}"
        );
    }
    assert!(!formula("H(k)^3/k^16", Basis::Constants).contains("mzv(16,3)"));
    assert!(solved("H(k)^3/k^15", 1, 10).evidence.note.contains("unless --deep is given"));
    // That would take 256 terms or more.
    assert_eq!(solved("H(k)^8/k^13", 1, 10).status, Status::NoFormula);
}

#[test]
fn level_five_has_tables_of_any_depth() {
    let result = solved("H(k)*H(5k)/(5k+1)^2", 1, 30);
    assert!(result.status == Status::Theorem && !result.evidence.note.contains("unreduced"), "{result:?}");
}

#[test]
fn deep_work_is_saved_apart() {
    let place = Place::with_spec("digits = 10\n[[family]]\nsummand = 'H(k)/k^2'");
    place.ok("build spec.toml --out out");
    assert!(place.ok("build spec.toml --out out --deep").contains("computed: 1 sum"));
    place.write("spec.toml", format!("deep = true\n{}", place.read("spec.toml")));
    assert!(place.ok("build spec.toml --out out").contains("reused: 1 sum"));
}
