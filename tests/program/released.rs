//! What version 0.1.0 made still opens. Two of its results were false, and must not come back.

use crate::support::*;

fn released(name: &str) -> String {
    project(&format!("tests/data/released/{name}"))
}

#[test]
fn its_spec_template_and_saved_work_give_a_true_catalog() {
    let place = Place::new();
    place.write("out/.work/0.v1.log", place.read(&released("saved-v1.txt")));
    let run = place.run(&["build", &released("spec.toml"), "--out", "out", "--templates", &released("")]);
    // The blocks of the false zero have too few digits to show its value.
    assert!(
        run.out.contains("computed: 3 sums and 3 blocks of terms\nreused: 4 sums and 6 blocks"),
        "{}",
        run.out
    );
    assert_eq!(place.read("out/appendix.tex"), place.read(&released("appendix.tex")));
    let (old, new) = (rows(released("catalog.csv")), rows(place.path("out/catalog.csv")));
    assert_eq!((&old[..4], &old[4]["formula"]), (&new[..4], &new[4]["formula"]));
    assert_eq!([&old[4]["status"], &new[4]["status"]], ["experimental", "theorem"]);
    assert!(old[5]["formula"] == "1" && new[5]["formula"].contains("psi(69,1/100001)"));
    assert!(old[6]["formula"] == "0" && new[6]["value"].starts_with("1.040948"));
}

#[test]
fn its_catalog_renders_and_its_false_rows_are_found() {
    let place = Place::new();
    let catalog = released("catalog.csv");
    assert_eq!(place.run(&["render", &catalog, "--out", "out"]).code, 0);
    assert!(place.run(&["diff", &catalog, &catalog]).out.ends_with("7 the same\n"));
    assert!(place.run(&["verify", &catalog]).out.ends_with("5 confirmed, 2 wrong, 0 not checked\n"));
}
