//! `verify` and `diff`.

use crate::support::*;

fn manuscript() -> String {
    std::fs::read_to_string(project("tests/data/manuscript.tex")).unwrap()
}

#[test]
fn a_manuscript_is_confirmed_and_the_rest_is_listed() {
    let place = Place::new();
    place.write("m.tex", manuscript());
    let out = place.ok("verify m.tex");
    assert!(
        out.starts_with("m.tex:19: not checked") && out.ends_with("5 confirmed, 0 wrong, 1 not checked\n"),
        "{out}"
    );
    place.write("empty.tex", "No mathematics, but $x = y$.");
    place.refuses("verify empty.tex", &["nothing to check"]);
}

#[test]
fn one_altered_symbol_is_found_on_its_line() {
    let place = Place::new();
    for (old, new, expected) in [
        ("= 2\\zeta(3)", "= 3\\zeta(3)", &["m.tex:6: wrong", "(theorem): 2*zeta(3)", "zeta(3): 3 -> 2"][..]),
        ("{360}", "{361}", &["m.tex:8: wrong"]),
        ("4.5998737", "4.5998738", &["m.tex:8: wrong", "digit 8"]),
        ("+ 2\\psi(1/2)", "- 2\\psi(1/2)", &["lines 11, 12", "psi(0,1/2)*psi(1,1/2): -1/4 -> 1/4"]),
        ("\\psi''(1/2)", "\\psi''(1/3)", &["m.tex:11: wrong"]),
        ("(2n+1)^2", "(2n+1)", &["m.tex:11: wrong", "diverges"]),
        ("(-1)^{n-1}", "(-1)^n", &["m.tex:13: wrong", "(theorem): -5*zeta(3)/8"]),
        ("+ 7 \\zeta", "+ 10^{-90} + 7 \\zeta", &["lines 16, 17"]),
    ] {
        place.write("m.tex", manuscript().replacen(old, new, 1));
        let out = place.expect(1, "verify m.tex").out;
        assert!(
            expected.iter().all(|part| out.contains(part)) && out.contains("4 confirmed, 1 wrong"),
            "{new}: {out}"
        );
    }
}

#[test]
fn a_catalog_is_checked_to_its_last_digit() {
    let place = Place::new();
    let catalog = place.read(&project("catalog/paper/catalog.csv"));
    place.write("c.csv", &catalog);
    assert_eq!(place.ok("verify c.csv"), "107 confirmed, 0 wrong, 0 not checked\n");
    for (old, new, cause) in [
        ("343710e-1", "343709e-1", "the value is wrong"),
        ("psi(1,1/2))/8", "psi(1,1/2))/9", "the formula is"),
    ] {
        place.write("c.csv", catalog.replacen(old, new, 1));
        let out = place.expect(1, "verify c.csv").out;
        assert!(out.starts_with("c.csv:2: wrong") && out.contains(cause), "{out}");
    }
}

#[test]
fn sums_are_matched_by_meaning_and_sorted_into_four_lists() {
    let place = Place::new();
    let header = "format,family,summand,start,status,formula,value\n";
    let old = "1,A,H(k)/k^2,1,theorem,2*zeta(3),2.4041e0\n\
               1,A,H(k)/k^3,1,theorem,5*zeta(4)/4,1.3529e0\n\
               1,A,H(k)/(k+1)^2,1,theorem,zeta(3),1.2021e0\n\
               1,A,H(k)^2/k^2,1,experimental,17*zeta(4)/4,4.5999e0\n\
               1,A,1/k^2,1,theorem,zeta(2),1.6449e0\n\
               1,A,1/k^3,1,theorem,zeta(3),1.2021e0\n\
               1,A,1/k^3,2,theorem,zeta(3)-1,2.0206e-1\n";
    let new = "1,B,1/k^4,1,theorem,zeta(4),1.0823e0\n\
               1,B,H(n-1)/n^2,2,theorem,zeta(3) + 1/10^99,1.2021e0\n\
               1,B,H_n/(n*n),1,theorem,zeta(3)*2,2.404113806e0\n\
               1,B,H(k)/k^3,1,theorem,pi^4/72,1.3529e0\n\
               1,B,(H(k)/k)^2,1,theorem,17*zeta(4)/4,4.5999e0\n\
               1,B,1/k^2,1,theorem,zeta(2),1.6448e0\n\
               1,B,1/k^3,1,theorem,zeta(3),1.2021e0\n";
    place.write("old.csv", format!("{header}{old}"));
    place.write("new.csv", format!("{header}{new}"));
    let json: serde_json::Value =
        serde_json::from_str(&place.expect(1, "diff old.csv new.csv --format json").out).unwrap();
    let names = |list: &str| {
        json[list]
            .as_array()
            .unwrap()
            .iter()
            .map(|change| change["summand"].as_str().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (names("added"), names("removed"), names("rewritten")),
        (vec!["1/k^4"], vec!["1/k^3"], vec!["H(k)/k^3"])
    );
    assert_eq!(names("changed"), ["H(n-1)/n^2", "(H(k)/k)^2", "1/k^2"]);
    assert_eq!(
        json["rewritten"][0]["terms"][0],
        serde_json::json!({"constant": "zeta(4)", "old": "5/4", "new": "0"})
    );
    assert!(place.expect(1, "diff /dev/null new.csv").out.contains("7 added"));
}

#[test]
fn the_published_appendix_differs_from_ours_in_two_sums() {
    let run = Place::new().run(&[
        "diff",
        &project("tests/data/paper-formulas.csv"),
        &project("catalog/paper/catalog.csv"),
    ]);
    assert!(
        run.out.contains("added: sum(H(k)/(2*k+1)^5,") && run.out.contains("rewritten: sum(H(k)/(2*k+1)^3,")
    );
    assert!(run.code == 1 && run.out.ends_with("1 added, 0 removed, 0 changed, 1 rewritten, 105 the same\n"));
}

#[test]
fn only_the_appendix_of_a_manuscript_is_compared_unless_asked() {
    let place = Place::new();
    place.write("m.tex", manuscript().replace("\\begin{multline}", "\\appendix\\begin{multline}"));
    let run = place.expect(1, "diff m.tex /dev/null");
    assert!(run.out.contains("1 removed") && run.err.contains("4 sums before \\appendix"), "{}", run.err);
    assert!(place.expect(1, "diff m.tex /dev/null --whole").out.contains("5 removed"));
}

const OWN_SPEC: &str = r#"
digits = 30
basis = "constants"
[[family]]
symbols = ["t"]
sums = ["H(k)^2/k^6", "H(k)/k^2", "H(k)/(k+t)^3", "(-1)^k*H(k)/k^5"]
"#;

/// A paper whose own H_n and order of zeta's arguments are not ours, with `appendix` after `\appendix`.
fn paper_around(appendix: &str) -> String {
    let body = r"Let $H_n := \sum_{j=1}^n \frac{1}{2j-1}$ and
\[ \zeta(a,b) = \sum_{m<n} \frac{1}{m^a n^b}. \]
Then \[ \sum_{n=1}^\infty \frac{H_n}{n^2} = \frac74 \zeta(3). \]";
    let last = r"Let $S := \sum_{n=1}^\infty \frac{1}{n^2}$. Then \[ 6S = \pi^2. \]";
    format!(
        "\\begin{{document}}\n{body}{}\\appendix\n{appendix}\n{last}\n\\end{{document}}\n",
        "\n".repeat(60)
    )
}

#[test]
fn our_appendix_is_read_as_ours_inside_a_paper() {
    let place = Place::with_spec(OWN_SPEC);
    for style in ["paper", "table"] {
        place.ok(&format!("build spec.toml --out out --style {style}"));
        place.write("between.tex", "\\input{out/appendix}");
        for appendix in ["\\input{out/appendix}", "\\include{between}", &place.read("out/appendix.tex")] {
            place.write("paper.tex", paper_around(appendix));
            let diff = place.run(&["diff", "paper.tex", "out/catalog.csv"]);
            assert!(
                diff.out.ends_with("0 added, 0 removed, 0 changed, 0 rewritten, 4 the same\n"),
                "{}",
                diff.out
            );
            let report = place.ok("verify paper.tex --strict");
            assert!(report.ends_with("7 confirmed, 0 wrong, 0 not checked\n"), "{report}");
        }
    }
}

#[test]
fn the_zeta_catalog_is_the_same_through_an_input() {
    let place = Place::new();
    place.write("sums.tex", place.read(&project("catalog/zeta/appendix.tex")));
    place.write("paper.tex", "\\begin{document}\n\\appendix\n\\input{sums}\n\\end{document}\n");
    let diff = place.run(&["diff", "paper.tex", &project("catalog/zeta/catalog.csv")]);
    assert_eq!(diff.out, "0 added, 0 removed, 0 changed, 0 rewritten, 1320 the same\n");
}

#[test]
fn render_and_diff_break_a_long_silence() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;
    let place = Place::new();
    let table = "summand,status,formula\n1/k^2,theorem,zeta(2)\n";
    place.write("c.csv", table);
    for (args, sign) in [
        (&["render", "-", "--out", "out"][..], "still rendering"),
        (&["diff", "-", "c.csv"], "still comparing"),
    ] {
        let mut command = place.command(args);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (stderr, (sender, lines)) =
            (BufReader::new(child.stderr.take().unwrap()), std::sync::mpsc::channel());
        std::thread::spawn(move || stderr.lines().try_for_each(|line| sender.send(line.unwrap())));
        // The input is held back until the program has spoken.
        let first = lines.recv_timeout(std::time::Duration::from_secs(60));
        child.stdin.take().unwrap().write_all(table.as_bytes()).unwrap();
        assert!(child.wait().unwrap().success() && first.unwrap().starts_with(sign));
    }
}
