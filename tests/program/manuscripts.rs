//! Whole documents: parameters, definitions, inputs and the report.

use crate::support::*;
use serde_json::Value;

fn report(place: &Place, file: &str) -> Value {
    serde_json::from_str(&place.run(&["verify", file, "--format", "json"]).out).unwrap()
}

fn statements(report: &Value) -> &Vec<Value> {
    report["statements"].as_array().unwrap()
}

#[test]
fn each_statement_of_the_documents_gets_the_verdict_at_the_end_of_its_line() {
    let place = Place::new();
    for entry in std::fs::read_dir(project("tests/data/documents")).unwrap() {
        let file = entry.unwrap().path().display().to_string();
        let marked = |(line, text): (u64, &str)| {
            let mark = text.trim_end_matches(" -->").rsplit(['%', '-']).next().unwrap().to_string();
            let verdicts = ["confirmed", "wrong", "not checked"];
            let verdict =
                |word: &str| Some((line, verdicts.into_iter().find(|verdict| *verdict == word.trim())?));
            mark.split(',').filter_map(verdict).collect::<Vec<_>>()
        };
        let (text, report) = (place.read(&file), report(&place, &file));
        let found = statements(&report)
            .iter()
            .map(|each| (each["line"].as_u64().unwrap(), each["verdict"].as_str().unwrap()));
        assert_eq!(
            found.collect::<Vec<_>>(),
            (1..).zip(text.lines()).flat_map(marked).collect::<Vec<_>>(),
            "{file}"
        );
    }
}

#[test]
fn published_statements_get_their_verdicts() {
    let place = Place::new();
    for row in rows(project("tests/data/identities.csv")) {
        place.write("one.tex", format!("\\[ {} \\]", row["latex"]));
        let run = place.run(&["verify", "one.tex", "--strict"]);
        let (code, end) = if row["truth"] == "true" {
            (0, " 0 wrong, 0 not checked\n")
        } else {
            (1, " 1 wrong, 0 not checked\n")
        };
        assert!(run.code == code && run.out.ends_with(end), "{}\n{}", row["latex"], run.out);
    }
}

#[test]
fn a_wrong_theorem_comes_first_with_its_smallest_counterexample() {
    let place = Place::new();
    let text = place.read(&project("tests/data/parameters.tex"));
    place.write("true.tex", &text);
    assert!(place.ok("verify true.tex --strict").ends_with("11 confirmed, 0 wrong, 0 not checked\n"));
    place.write(
        "false.tex",
        text.replace("\\sum_{j=1}^{q-2}", "\\sum_{j=2}^{q-2}").replace("\\binom nk", "\\Foo"),
    );
    let out = place.expect(1, "verify false.tex").out;
    let first = "false.tex:5: wrong: at q = 3, the left side is 1.3529040421389227394e0, but the right side is 2.70580";
    assert!(out.starts_with(first) && out.contains("one edit in line"), "{out}");
    let report = report(&place, "false.tex");
    let fault = &statements(&report)[0]["faults"][0];
    assert_eq!([&fault["counterexample"]["q"], &fault["right_latex"]], ["3", "\\frac{5}{4}\\zeta(4)"]);
    assert!(fault["edit"]["new"].as_str().unwrap().contains("\\sum_{j=1}^{q-2}"), "{fault}");
    assert_eq!([&report["confirmed"], &report["wrong"], &report["not_checked"]], [9, 1, 1]);
}

#[test]
fn inputs_are_followed_once_and_faults_are_placed_in_them() {
    let place = Place::new();
    place.write(
        "main.tex",
        "Let $S = \\sum_{n=1}^\\infty H_n/n^2$.\n\\input{parts/one}\n\\[ S = 2\\zeta(3) \\]\n",
    );
    place.write("parts/one.tex", "\n\\include{main}\n\\[ S = \\zeta(3) \\]\n% \\input{absent}\n");
    place.write("notes.md", "$$\\sum_{n=1}^\\infty 1/n^2 = \\pi^2/6$$");
    let out = place.expect(1, "verify main.tex notes.md").out;
    assert!(
        out.starts_with("parts/one.tex:3: wrong") && out.contains("parts/one.tex:2: not checked"),
        "{out}"
    );
    assert!(out.ends_with("2 confirmed, 1 wrong, 1 not checked\n"), "{out}");
}

#[test]
fn strict_fails_on_an_unchecked_sum_and_not_on_an_integral() {
    let place = Place::new();
    let chain = "\\[ \\sum_{n=1}^\\infty \\frac1{n^2} = \\int_0^1 f = \\zeta(2) \\]\n";
    place.write("one.tex", chain);
    place.write(
        "two.tex",
        format!("{chain}\\[ \\sum_{{n=1}}^\\infty \\frac{{\\tan n}}{{2^n}} = \\frac{{\\pi-1}}2 \\]"),
    );
    assert!(place.ok("verify one.tex --strict").contains("across 1 integral"));
    place.ok("verify two.tex");
    place.expect(1, "verify two.tex --strict");
}

#[test]
fn a_long_report_counts_its_causes_and_lists_them_on_request() {
    let place = Place::new();
    let integrals = "\\[ \\int_0^1 f = 1 \\]\n\n".repeat(6);
    let rest = [
        "\\[ a^2 + b^2 = c^2 \\]",
        "\\[ \\sum_{n=0}^\\infty (-1)^n = \\frac12 \\]",
        "\\[ \\sum_{n=1}^\\infty \\frac1{n^2} = \\Foo(1) + \\sum_{n=1}^3 n \\\\ = \\zeta(2) \\approx 1.645 \\]",
        "\\[ \\sum_{n=0}^\\infty \\frac1{n^2} = \\zeta(2) = \\frac{\\pi^2}{6} \\]",
    ];
    place.write("long.tex", integrals + &rest.join("\n\n"));
    let short = place.expect(1, "verify long.tex").out;
    let firsts: Vec<&str> = short.lines().filter(|line| !line.starts_with(' ')).collect();
    assert!(firsts[0].starts_with("long.tex:19: wrong") && !short.contains("--from"), "{short}");
    assert!(firsts[1].starts_with("long.tex:15: not checked: it fails as we read it"), "{short}");
    assert_eq!(firsts[2], "long.tex:1, 3, 5, 7, ...: not checked, 6 times: an integral is not evaluated");
    let all = place.expect(1, "verify long.tex --all").out;
    assert!(
        all.matches("an integral lacks").count() == 6 && all.contains("long.tex:13: passed over\n"),
        "{all}"
    );

    let report = report(&place, "long.tex");
    let unchecked = statements(&report).iter().filter(|each| each["verdict"] == "not checked").count();
    assert_eq!([&report["not_checked"], &report["steps_not_checked"]], [unchecked, 1]);
    assert_eq!(report["displays_passed_over"][0]["line"], 13);
    assert!(statements(&report)[7]["text"].as_str().unwrap().ends_with("\\zeta(2) \\approx 1.645"));
}

#[test]
fn one_wrong_member_of_a_chain_is_reported_once() {
    let place = Place::new();
    place.write(
        "one.tex",
        "\\[ \\sum_{n=1}^\\infty \\frac1{n^2} = \\zeta(2) = \\frac{\\pi^2}{7} = \\psi'(1) \\]",
    );
    let out = place.expect(1, "verify one.tex").out;
    assert!(
        out.matches("wrong:").count() == 1 && out.contains("between sides 2 and 3 of 4, the left side is"),
        "{out}"
    );
}

#[test]
fn a_mistyped_definition_is_wrong_and_an_own_one_is_not() {
    let place = Place::new();
    place.write("slip.tex", "The harmonic numbers are $H_n = \\sum_{k=1}^n \\frac{2}{k}$.");
    assert!(place.expect(1, "verify slip.tex").out.contains("+ \\sum_{k=1}^n \\frac{1}{k}"));
    place.write(
        "own.tex",
        "We need harmonic numbers of order two, $H_n = \\sum_{k=1}^n \\frac{1}{k^2}$. \\[ \\sum_{n=1}^\\infty \\frac{H_n}{n^2} = \\frac74\\zeta(4) \\]",
    );
    assert!(place.ok("verify own.tex --strict").ends_with("1 confirmed, 0 wrong, 0 not checked\n"));
}
