//! No false statement is confirmed or passed over, and no true one is called wrong.

use crate::support::*;

/// Each file of `tests/data/verdicts`, its counts of confirmed, wrong and unchecked statements,
/// and a part of its report.
const EXPECTED: [(&str, [usize; 3], &str); 51] = [
    ("false-17-digits.csv", [0, 1, 0], "wrong from digit 16"),
    ("false-beside-another-h.tex", [0, 1, 0], "(theorem): 17*zeta(4)/4"),
    ("false-binomial.tex", [1, 1, 0], "(theorem): 9*zeta(3)/2 - 2*pi^2*log(2)/3"),
    ("false-chain.tex", [0, 1, 0], "(theorem): 2*log(2)"),
    ("false-continued.tex", [0, 1, 0], "on lines 1, 2"),
    ("false-dilogarithm.md", [1, 1, 0], "+ \\frac{\\pi^2}{6}-\\ln(x)\\ln(1-x)"),
    ("false-displaystyle-braces.md", [1, 1, 0], "+ 2\\zeta(3)"),
    ("false-double-zeta.tex", [0, 0, 1], "only under another convention"),
    ("false-environment.tex", [0, 0, 1], "outside the mathematics"),
    ("false-from-column.csv", [0, 1, 0], "zeta(3) - 1/4"),
    ("false-inline-name.tex", [0, 1, 0], ":1: wrong"),
    ("false-like-a-double.csv", [0, 1, 0], "wrong from digit 31"),
    ("false-named-sums.md", [1, 1, 0], "true at every point"),
    ("false-own-harmonic.tex", [0, 0, 1], "definition of H_n could not be read"),
    ("false-table.md", [0, 2, 0], ":5: wrong"),
    ("false-tag.tex", [1, 1, 0], ":3: wrong"),
    ("false-tiny.tex", [0, 2, 0], "differs by 1.0e-350"),
    ("false-typed-number.tex", [0, 0, 1], "number of the equation"),
    ("false-upper-limit.csv", [0, 0, 1], "ignored: to, source"),
    ("false-usual-harmonic.tex", [1, 1, 0], ":2: wrong"),
    ("false-zero.csv", [0, 1, 0], "wrong from digit 1"),
    ("one-unreadable-row.csv", [2, 0, 1], ":3: not checked"),
    ("true-16-digits.csv", [1, 0, 0], ""),
    ("true-bernoulli-polynomial.md", [1, 0, 0], ""),
    ("true-brackets.tex", [0, 0, 3], "3 times: a notation has two readings"),
    ("true-chain-across-approx.tex", [1, 0, 0], ""),
    ("true-continued.tex", [1, 0, 0], ""),
    ("true-described-harmonic.tex", [0, 0, 1], "may give H_n a meaning of its own"),
    ("true-double-zeta.tex", [1, 0, 0], "largest index first"),
    ("true-equation-number-as-term.md", [0, 0, 1], "may stand for an equation"),
    ("true-expectation-as-product.tex", [0, 0, 1], "\\mathbb{E} has no definition"),
    ("true-imaginary-unit.tex", [1, 0, 0], ""),
    ("true-intertext.tex", [0, 0, 1], "go on at line 4"),
    ("true-matrix-identity.tex", [0, 0, 1], "E stands on one side only"),
    ("true-name-reused-without-definition.tex", [1, 0, 1], "another part"),
    ("true-own-harmonic.tex", [1, 0, 0], ""),
    ("true-own-bar.tex", [1, 0, 0], ""),
    ("true-own-letter.tex", [1, 0, 0], ""),
    ("true-redefinition-by-sum.md", [1, 0, 0], ""),
    ("true-scripts.tex", [1, 0, 1], "needs the braces"),
    ("true-stale-definition.tex", [0, 0, 1], "dots"),
    ("true-stale-sequence.tex", [0, 0, 1], "x has no definition"),
    ("true-substitution-ignored.tex", [1, 0, 0], ""),
    ("true-sum-at-negative-limit.md", [1, 0, 2], ""),
    ("true-tag.tex", [2, 0, 0], ""),
    ("true-two-cases-in-a-sentence.tex", [1, 0, 0], "21 points"),
    ("true-two-displays.tex", [2, 0, 0], ""),
    ("true-typed-number.tex", [0, 0, 2], "wide space"),
    ("true-usual-harmonic.tex", [4, 0, 0], ""),
    ("true-whole-sum.csv", [1, 0, 0], ""),
    ("true-extra-factors.tex", [8, 0, 2], "has no lower limit"),
];

#[test]
fn each_file_gets_its_verdict() {
    assert_eq!(std::fs::read_dir(project("tests/data/verdicts")).unwrap().count(), EXPECTED.len());
    for (name, [confirmed, wrong, unchecked], part) in EXPECTED {
        let run = Place::new().run(&["verify", &project(&format!("tests/data/verdicts/{name}"))]);
        let counts = format!("{confirmed} confirmed, {wrong} wrong, {unchecked} not checked\n");
        let report = format!("{}{}", run.err, run.out);
        assert!(report.ends_with(&counts) && report.contains(part), "{name}: {report}");
    }
}

#[test]
fn diff_looks_at_the_width_of_a_ball_and_at_a_value_that_appears() {
    let place = Place::new();
    place.write("old.csv", "summand,formula,value\n1/k^2,zeta(2),\n");
    for (cells, code, list) in [
        ("zeta(2)+1+exp(400)-exp(200)^2,", 1, "1 changed"),
        ("zeta(2)+exp(-400)+exp(400)-exp(200)^2,", 1, "1 changed"),
        ("zeta(2)+exp(400)-exp(200)^2,", 0, "1 rewritten"),
        ("zeta(2),9.99e5", 1, "1 changed"),
        ("zeta(2),1.6449", 0, "1 the same"),
        (",", 1, "1 changed"),
    ] {
        place.write("new.csv", format!("summand,formula,value\n1/k^2,{cells}\n"));
        for files in ["old.csv new.csv", "new.csv old.csv"] {
            assert!(place.expect(code, &format!("diff {files}")).out.contains(list), "{cells}");
        }
    }
}

#[test]
fn an_unreadable_row_does_not_stop_diff_and_is_not_called_the_same() {
    let place = Place::new();
    let table = place.read(&project("tests/data/verdicts/one-unreadable-row.csv"));
    place.write("old.csv", &table);
    place.write("new.csv", table.replace("k^2,1", "k^2,2"));
    assert!(place.expect(0, "diff old.csv old.csv").err.contains("old.csv:3: not compared"));
    let out = place.expect(1, "diff old.csv new.csv").out;
    assert!(out.contains("not compared: new.csv:3") && out.ends_with("2 the same\n"), "{out}");
}
