//! `pslq`.

use crate::support::*;

fn powers(of: &str, degree: u32, digits: u32) -> String {
    (0..=degree).map(|n| eulersum::constant(&format!("({of})^{n}"), digits).unwrap() + "\n").collect()
}

#[test]
fn a_minimal_polynomial_is_found_in_any_spelling() {
    let place = Place::new();
    let numbers = powers("sqrt(2)+sqrt(3)", 4, 60);
    for text in [
        numbers.clone(),
        format!(
            "\u{feff}# powers\r\n\r\n{}",
            numbers.replace('.', ",").replace('e', "D+").replace('\n', "\r\n")
        ),
    ] {
        place.write("n.txt", text);
        assert_eq!(place.ok("pslq n.txt"), "1 0 -10 0 1\n");
    }
    place.write("n.txt", "0.5\n1/3\n");
    assert_eq!(place.ok("pslq n.txt"), "2 -3\n");
}

#[test]
fn the_two_ways_of_finding_nothing_are_told_apart() {
    let place = Place::new();
    place.write("n.txt", powers("pi", 5, 80));
    let exhausted = place.expect(1, "pslq n.txt");
    assert!(exhausted.out.is_empty() && exhausted.err.contains("precision exhausted"));
    assert!(place.expect(1, "pslq n.txt --max-norm 1000").err.starts_with("no relation has a norm below"));
}

#[test]
fn a_bad_list_is_refused() {
    let place = Place::new();
    for (text, cause) in [
        ("1.5\n", "at least two"),
        ("1\nnan\n", "n.txt:2"),
        ("1\n2 3\n", "one to a line"),
        ("1\n1e-999999\n", "limit"),
    ] {
        place.write("n.txt", text);
        place.refuses("pslq n.txt", &[cause]);
    }
}

#[test]
fn numbers_are_read_as_other_programs_print_them() {
    for file in std::fs::read_dir(project("tests/data/numbers")).unwrap() {
        let path = file.unwrap().path();
        let run = Place::new().run(&["pslq", path.to_str().unwrap()]);
        if path.ends_with("wrapped.txt") {
            assert!(run.code == 2 && run.err.contains("wrapped.txt:2") && run.err.contains("was wrapped"));
        } else {
            assert_eq!(run.out, "4 -7 1\n", "{path:?}: {}", run.err);
            assert!(run.err.contains("margin") && run.err.contains("read 3 numbers"), "{}", run.err);
        }
    }
}

#[test]
fn a_relation_is_judged_by_its_margin_at_every_length() {
    let place = Place::new();
    place.write("n.txt", "2.40411380631919\n1.20205690315959\n");
    assert_eq!(place.ok("pslq n.txt"), "1 -2\n");
    place.write("n.txt", "0.39332746456501086323767199415651346601378124954889\nzeta(3)\npi^2*log(2)\n");
    for digits in 10..=50 {
        assert_eq!(place.ok(&format!("pslq n.txt --digits {digits}")), "4 -7 1\n");
    }
    let thin = place.expect(1, "pslq n.txt --digits 7");
    assert!(thin.out.is_empty() && thin.err.contains("unconfirmed: 4 -7 1 (margin"), "{}", thin.err);
    assert!(
        thin.err.contains("10 right digits would settle it") && thin.err.contains("3 numbers, with 7 digits")
    );
}

#[test]
fn json_has_the_relation_or_the_bound() {
    let json = |input: &str| {
        let run = Place::new().run_with_input(&["pslq", "-", "--format", "json"], input);
        (run.code, serde_json::from_str::<serde_json::Value>(&run.out).unwrap())
    };
    let (code, found) = json("zeta(2)\npi^2");
    let size = |i: usize| found["relation"][i].as_str().unwrap().trim_start_matches('-');
    assert_eq!((code, size(0), size(1)), (0, "6", "1"));
    let (code, none) = json("pi\nexp(1)");
    assert!(code == 1 && none["relation"].is_null() && none["norm_bound"].is_string(), "{none}");
}
