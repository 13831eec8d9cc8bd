//! What version 0.1.0 and commit d5ddc0e made still opens. Two results of the former were false, and must not come back.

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

#[test]
fn the_spec_catalog_and_saved_work_of_d5ddc0e_open() {
    let place = Place::new();
    let made = |name: &str| place.read(&released(&format!("d5ddc0e/{name}")));
    place.write("spec.toml", made("spec.toml"));
    place.write("old.csv", made("catalog.csv"));
    place.write("out/.work/0.v1.log", made("saved-v1.txt"));
    let summary = place.ok("build spec.toml --out out");
    // One formula that a search had found now has a proof.
    assert!(summary.contains("computed: 1 sum and 0 blocks of terms\nreused: 7 sums"), "{summary}");
    assert_eq!(place.read("out/catalog.csv"), made("catalog.csv").replace("experimental", "theorem"));
    place.ok("render old.csv --out again");
    // Only the list of new constants and the remark on a row that defines one are later additions.
    let equations = |text: String| {
        text.split_once(r"\end{flushleft}").unwrap().1.replace(r"\quad\text{(defines a new constant)}", "")
    };
    assert_eq!(equations(place.read("again/appendix.tex")), equations(made("appendix.tex")));
    assert!(place.ok("verify old.csv").ends_with("9 confirmed, 0 wrong, 0 not checked\n"));
}

#[test]
fn a_cached_table_of_d5ddc0e_is_used() {
    let (place, name) = (Place::new(), "level-2-weight-6.v1.table");
    let derived = place.ok("eval (-1)^k*H(k)^4/k^2 --format latex");
    let file = place.path(&format!("cache/{name}"));
    place.write(&format!("cache/{name}"), place.read(&released(&format!("d5ddc0e/{name}"))));
    // A table that is not trusted is written again.
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_000_000_000);
    std::fs::File::options().write(true).open(&file).unwrap().set_modified(long_ago).unwrap();
    assert_eq!(place.ok("eval (-1)^k*H(k)^4/k^2 --format latex"), derived);
    assert_eq!(file.metadata().unwrap().modified().unwrap(), long_ago);
}

#[test]
fn a_cached_table_of_level_six_with_the_larger_basis_is_left_for_its_own_version() {
    let (place, file) = (Place::new(), "cache/level-6-weight-3.v1.table");
    place.write(file, "eulersum table 1 6 3");
    let result = place.ok("eval (-1)^k*H(k)^2/(3k+1)");
    // With 23 constants in the place of 21, this had two double sums.
    assert!(result.contains("theorem") && !result.contains("mhz"), "{result}");
    assert_eq!(place.read(file), "eulersum table 1 6 3");
}
