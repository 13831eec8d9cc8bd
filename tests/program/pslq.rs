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
