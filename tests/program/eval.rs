//! `eval` and the library's calls.

use crate::support::*;
use eulersum::{Options, Status, constant, eval};

/// No exact method takes zeta(k).
const GUESSED: &str = "(zeta(k+1)-1)/(k+1)";

fn formula(sum: &str) -> String {
    eval(sum, &Options::default()).unwrap().formula
}

#[test]
fn reference_sums_have_the_right_digits_and_formulas() {
    for row in rows(project("tests/data/sums.csv")) {
        let mut options = Options::default();
        (options.from, options.digits) = (Some(row["start"].parse().unwrap()), 60);
        let result = eval(&row["summand"], &options).unwrap();
        assert_eq!(result.value, row["value"], "{}", row["summand"]);
        assert!(result.status == Status::Theorem || row["formula_expected"] != "yes", "{}", row["summand"]);
        if row["formula_expected"] == "yes" {
            assert_eq!(constant(&result.formula, 60).unwrap(), row["value"], "{}", row["summand"]);
        }
    }
}

#[test]
fn the_five_constants_match_to_300_digits() {
    for row in rows(project("tests/data/constants.csv")) {
        assert_eq!(constant(&row["name"], 300).unwrap(), row["value"]);
    }
}

/// The sums that Bailey, McPhedran and Salvy work out, with their results.
#[test]
fn the_worked_examples_of_the_paper() {
    let (r, s, t) = ("(3+sqrt(5))/2", "(3-sqrt(5))/2", "(-pi*sqrt(3)/6 - 3*log(3)/2)");
    let at = |x: &str, sign: &str| {
        format!(
            "({sign}sqrt(5)*(psi(1,{x}) - psi({x})^2 - 2*gamma*psi({x}))/25 + psi(1,{x})*(psi({x}) + gamma)/5 - psi(2,{x})/10)"
        )
    };
    let mixed = format!(
        "pi^4/16 + 42*zeta(3) + 27*pi^2/2 - 7*log(2)*zeta(3) - 6*log(2)*pi^2 - 108*log(2)^2 + 27*{t}^2 \
         + (3*{t} - 27)*psi(1,1/3) - 3*psi(2,1/3)/2"
    );
    for (sum, published) in [
        ("H(k)/k^3", "pi^4/72".to_string()),
        ("H(k)/(k+1)^5", "(pi^6 - 630*zeta(3)^2)/1260".into()),
        ("H(k)^3/k^4", "693*zeta(7)/48 + 2*zeta(5)*zeta(2) - 51*zeta(4)*zeta(3)/4".into()),
        ("H(k)/(k+1)^7", "(pi^8/1890 - 4*zeta(3)*zeta(5))/4".into()),
        ("H(k)/(2k-1)^2", "pi^2/4 - 2*log(2) - pi^2*log(2)/4 + 7*zeta(3)/4".into()),
        ("H(k)/((2k+1)^3 (3k+1)^2)", mixed),
        ("H(k)/(k^2+3k+1)^2", format!("{} + {}", at(r, "+"), at(s, "-"))),
    ] {
        assert_eq!(eval(sum, &Options::default()).unwrap().value, constant(&published, 50).unwrap(), "{sum}");
    }
    assert!(eval("H(k)/(k^3+1)", &Options::default()).unwrap().value.starts_with("8.28902143400992508742"));
}

#[test]
fn formulas_are_in_the_constants_that_people_want() {
    assert_eq!(formula("H(k)/(2k-1)^2"), "7*zeta(3)/4 - pi^2*log(2)/4 + pi^2/4 - 2*log(2)");
    assert_eq!(
        formula("H(k)/(4k+1)^2"),
        "pi^3/32 + 7*zeta(3)/4 - pi*catalan/4 - 3*pi^2*log(2)/16 - 3*log(2)*catalan/2"
    );
    assert_eq!(formula("H(k)^3/k^4"), "231*zeta(7)/16 + 2*zeta(2)*zeta(5) - 51*zeta(3)*zeta(4)/4");
    assert_eq!(formula("H(k)/((k+1)(k+2))"), "1");
    assert_eq!(formula("H(k)/((k+1)(k+2)) - 1/(k(k+1))"), "0");
    assert!(!formula("H(k)/(k^4+4)").contains("rootsum"));
    let cubics = formula("H(k)/(k^6+3k^4+7k^3+6k+10)");
    assert!(cubics.contains("rootsum(a^3+2,") && cubics.contains("rootsum(a^3+3*a+5,"), "{cubics}");
}

#[test]
fn each_format_says_how_far_to_trust_the_result() {
    let place = Place::new();
    let json: serde_json::Value =
        serde_json::from_str(&place.ok("eval -H(k)/k^2 --digits 5 --format json --terms 2e4")).unwrap();
    assert_eq!(
        (&json["status"], &json["formula"], &json["value"]),
        (&"theorem".into(), &"-2*zeta(3)".into(), &"-2.4041e0".into())
    );
    assert_eq!((&json["start"], &json["evidence"]["terms"]), (&1.into(), &20_000.into()));
    assert!(place.ok(&format!("eval {GUESSED}")).contains("experimental (found by search"));
    assert!(place.ok(&format!("eval {GUESSED} --format latex")).contains(r"&\overset{?}{=} "));
    // A residue kernel takes the cube, and leaves double sums of a level that has no names.
    let none = place.ok("eval H(k)^3/(61k+1)^2");
    for part in
        ["no-formula", "\nbasis ", "norm below 1e", "level 61, weight 5 and depth 2 are past the tables"]
    {
        assert!(none.contains(part), "{none}");
    }
    assert!(place.ok("completions bash").contains("--dry-run"));
}

#[test]
fn a_constant_of_the_user_enters_the_search() {
    let place = Place::new();
    assert!(place.ok("eval H(k,2)/(k^2+1)").contains("no-formula"));
    let found = place.ok("eval H(k,2)/(k^2+1) --constant 3*sum(H(n,2)/(n^2+1),n=1..oo)");
    assert!(found.contains("experimental") && found.contains("n=1..infinity)"), "{found}");
    // Beside a theorem, a shorter form from a search is only offered.
    let both = place.ok("eval H(k)^2/(2k+1)^2 --constant sum(H(n)^2/(2n+1)^2,n=1..oo)");
    assert!(both.contains("theorem") && both.contains("shorter form, which is not proved: sum("), "{both}");
}

#[test]
fn an_expression_without_an_index_is_evaluated() {
    assert_eq!(constant("psi(3,1/2)", 20).unwrap(), "9.7409091034002437236e1");
    assert_eq!(constant("psi(1+I)", 8).unwrap(), "9.4650321e-2 + 1.0766740e0*I");
    assert_eq!(constant("H(4)", 4).unwrap(), "2.083e0");
    let zero = Place::new().expect(0, "eval sin(1)^2+cos(1)^2-1 --digits 3");
    assert!(zero.out.contains("0.00e0") && zero.err.contains("not proved to be zero"));
    assert!(zero.out.contains("no-formula"), "{}", zero.out);
}

#[test]
fn the_deepest_nesting_fits_the_stack_of_an_ordinary_thread() {
    let sum = format!("{}H(k)/k^2{}", "1*(".repeat(250), ")".repeat(250));
    assert_eq!(formula(&sum), "2*zeta(3)");
}

#[test]
fn a_long_wait_is_announced() {
    use std::io::BufRead;
    let place = Place::new();
    let mut command = place.command(&["eval", "H(k)/k^2", "--digits", "100000"]);
    let mut child = command.stderr(std::process::Stdio::piped()).spawn().unwrap();
    let stderr = child.stderr.take().unwrap();
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(std::io::BufReader::new(stderr).lines().next()));
    let line = receiver.recv_timeout(std::time::Duration::from_secs(120));
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(line.unwrap().unwrap().unwrap().starts_with("note: this may take about"));
}

#[test]
fn a_script_without_braces_is_read_as_it_was_meant() {
    let place = Place::new();
    for (text, reading, note) in [
        (r"\ln^22\zeta(2)", "log(2)^2*zeta(2)\nvalue    7.903135301e-1", "as TeX reads it"),
        (r"\ln^10(2)", "log(2)^10", "TeX would read it as ^{1}0"),
        (r"\sum_{n\ge1}\frac{H_n}{n^22}", "H(k)/k^22", "TeX would read it as ^{2}2"),
        (r"\sum_{n\ge1}\frac1{n^23^2}\tag2", "1/(9*k^2)", "as TeX reads it"),
        ("H(n)/(n^32^n)", "H(k)/(k^3*2^k)", "^{3}2"),
        ("H(k)/k^22", "H(k)/k^22", ""),
        ("2^23^2", "2^(23^2)", ""),
        ("zeta(2,1)", "1.644934067e0", "not as the double zeta value"),
    ] {
        let run = place.run(&["eval", text, "--digits", "10"]);
        assert!(run.out.contains(reading), "{text}: {}{}", run.out, run.err);
        assert!(run.err.contains(note) && run.err.is_empty() == note.is_empty(), "{text}: {}", run.err);
    }
}

#[test]
fn a_sum_to_many_digits_has_the_value_of_mpfr() {
    let float = |n: u32| rug::Float::with_val(20_100, n);
    let pi = rug::Float::with_val(20_100, rug::float::Constant::Pi);
    let (_, digits, _) =
        (float(3).zeta() * 7u32 - pi.square() * float(2).ln()).to_sign_string_exp(10, Some(6000));
    assert_eq!(solved("4*H(k)/(2k+1)^2", 1, 6000).value, format!("{}.{}e0", &digits[..1], &digits[1..]));
}

#[test]
fn a_search_without_a_result_names_the_longer_one() {
    let (place, line) = (Place::new(), "eval H(k)^3/(k^2+1)");
    assert!(place.ok(line).contains("--long-search"));
    let longer = place.ok(&format!("{line} --long-search"));
    assert!(longer.contains("no-formula") && !longer.contains("--long-search"), "{longer}");
}
