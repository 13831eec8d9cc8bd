//! Sums whose terms cancel, or whose constants are nearly equal. The values are from mpmath and PARI/GP.

use crate::support::*;
use eulersum::Status;

#[test]
fn nearly_equal_constants_both_stay_in_a_theorem() {
    let sum = "1/(100000k+1)^70-1/(100001k+1)^70+1/((k+1)(k+2))";
    let result = solved(sum, 0, 50);
    assert_eq!(result.status, Status::Theorem);
    assert_eq!(eulersum::constant(&format!("{} - 1", result.formula), 3).unwrap(), "6.99e-354");
    assert_eq!(result.evidence.constants_dropped, "");
}

#[test]
fn sums_that_cancel_far_are_theorems_with_the_right_digits() {
    for (summand, from, value) in [
        ("1/(10^4k+1)^80-1/(10001k+1)^80", 1, "7.9034172e-323"),
        ("1/(k+10^-100)^2-1/(k+3*10^-100)^2", 1, "4.8082276e-100"),
        ("(H(k,100)-H(k-1,100))/k^2", 1000, "1.0409489e-305"),
        ("(k-1)*H(k-2)/k^3", 2, "7.2941919e-1"),
        ("1/(2000k+1)^2+1/(2000k+1001)^2-1/(1000k+1)^2", 0, "0.0000000e0"),
    ] {
        let result = solved(summand, from, 8);
        assert_eq!((result.status, result.value.as_str()), (Status::Theorem, value), "{summand}");
    }
}

#[test]
fn a_search_does_not_overlook_a_tiny_term() {
    // Without its last term this has a formula that only a search finds.
    let result = solved("(zeta(k+1)-1)/(k+1) + 10^-400/(3k+1)^2", 1, 20);
    assert_eq!((result.status, result.value.as_str()), (Status::NoFormula, "4.2278433509846713939e-1"));
    let result = solved("H(k,8)^2/k^8 - H(k,8)/k^16 + 10^-400/(3k+1)^2", 1, 20);
    assert!(result.value == "4.0939837572356293110e-3" && !result.evidence.note.contains("a search finds"));
    let result = solved("(H(k,100)-H(k-1,100))*H(k)^2/k^2", 1000, 8);
    assert_eq!(result.value, "5.8473488e-304");
}

#[test]
fn a_sum_that_cannot_be_told_from_zero_gets_only_its_bound() {
    // It is zero by the duplication formula of psi, which is not used at irrational points.
    let zero = "1/(4k^2+1)+1/((2k-1)^2+1)-1/(k^2+1)";
    let place = Place::with_spec(&format!("digits = 20\n[[family]]\nsums = [\"{zero}\"]"));
    let out = place.ok(&format!("eval {zero}"));
    assert!(
        out.contains("cannot be told from zero: it is smaller than ") && out.contains("value    0e-"),
        "{out}"
    );
    assert!(out.contains("no-formula") && !out.contains("\nformula") && !out.contains("confirmed"), "{out}");
    place.ok("build spec.toml --out out");
    assert!(place.read("out/appendix.tex").contains("could not be told from zero"));
    for file in ["catalog.csv", "appendix.tex"] {
        assert_eq!(place.ok(&format!("verify out/{file}")), "1 confirmed, 0 wrong, 0 not checked\n");
    }
}

#[test]
fn sums_with_one_fingerprint_are_still_two_sums() {
    let place = Place::with_spec(
        "digits = 9\n[[family]]\nsums = ['H(k)/(k+1)^127', 'H(k)/(2k+2)^127', 'H_n/(n+1)^127']",
    );
    assert!(place.ok("build spec.toml --out out").starts_with("2 sums: 2 theorem"));
    place.write("a.csv", "summand,value\nH(k)/(k+1)^127,5.9e-39\n");
    place.write("b.csv", "summand,value\nH(k)/(2k+2)^127,5.9e-39\n");
    assert!(place.expect(1, "diff a.csv b.csv").out.contains("1 added, 1 removed"));
}

#[test]
fn a_polylogarithm_needs_memory_linear_in_its_digits() {
    let script = "ulimit -v 1000000; exec \"$0\" eval 'polylog(4,1/2)' --digits 50000 --jobs 1";
    let mut shell = std::process::Command::new("sh");
    let output = shell.args(["-c", script, env!("CARGO_BIN_EXE_eulersum")]).output().unwrap();
    let out = String::from_utf8_lossy(&output.stdout);
    assert!(
        out.contains("value    5.17479061673899386330758161898862945622") && out.contains("593333869431e-1"),
        "{out:.200}"
    );
}
