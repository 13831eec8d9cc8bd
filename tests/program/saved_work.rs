//! Resuming, reuse and shards.

use crate::support::*;
use sha2::{Digest, Sha256};
use std::process::Stdio;
use std::time::Duration;

const LONG: &str = "spec.toml --out out --terms 1e6";

fn logs(place: &Place) -> Vec<std::path::PathBuf> {
    let files =
        std::fs::read_dir(place.path("out/.work")).into_iter().flatten().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "log")).collect()
}

/// Rewrites each saved line, or drops it.
fn edit_records(place: &Place, mut edit: impl FnMut(&str) -> Option<String>) {
    for log in logs(place) {
        let lines: String = std::fs::read_to_string(&log)
            .unwrap()
            .lines()
            .filter_map(&mut edit)
            .map(|line| line + "\n")
            .collect();
        std::fs::write(log, lines).unwrap();
    }
}

fn undisturbed() -> (Place, [String; 3]) {
    let place = Place::with_spec(SMALL_SPEC);
    place.ok("build spec.toml --out clean");
    let files = place.stable_files("clean");
    (place, files)
}

#[test]
fn a_run_killed_twenty_times_ends_with_the_same_bytes() {
    let place = Place::new();
    let args = ["build", "paper", "--out", "out", "--terms", "1e6"];
    for round in 0..20 {
        let mut child = place.command(&args).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(round * 7919 % 97 + round * 15));
        child.kill().unwrap();
        child.wait().unwrap();
        if place.path("out/catalog.csv").exists() {
            assert_eq!(place.read("out/catalog.csv"), place.read(&project("catalog/paper/catalog.csv")));
        }
    }
    assert_eq!(place.run(&args).code, 0);
    assert_eq!(place.stable_files("out"), place.stable_files(&project("catalog/paper")));
}

#[test]
fn a_full_disk_stops_the_run_and_loses_nothing() {
    let (place, clean) = undisturbed();
    // With the signal ignored, a write past the limit fails as on a full disk.
    let script = format!("trap '' XFSZ; ulimit -f 6; exec \"$0\" build {LONG} --jobs 1");
    let mut shell = std::process::Command::new("sh");
    let full = shell
        .args(["-c", &script, env!("CARGO_BIN_EXE_eulersum")])
        .current_dir(place.path(""))
        .output()
        .unwrap();
    assert_eq!(full.status.code(), Some(2));
    assert!(
        String::from_utf8_lossy(&full.stderr).contains("cannot save work")
            && !place.path("out/catalog.csv").exists()
    );
    assert!(!place.ok(&format!("build {LONG}")).contains("reused: 0 sums and 0 blocks"));
    assert_eq!(place.stable_files("out"), clean);
}

#[test]
fn only_what_is_new_is_computed() {
    let place = Place::with_spec(SMALL_SPEC);
    place.ok(&format!("build {LONG}"));
    assert!(place.ok(&format!("build {LONG}")).contains("computed: 0 sums and 0 blocks"));
    place.write("spec.toml", SMALL_SPEC.replace("2..4", "2..5").replace("Small", "Wider"));
    assert!(place.ok(&format!("build {LONG}")).contains("computed: 2 sums and 0 blocks"));
    assert!(place.ok(&format!("build {LONG} --fresh")).contains("reused: 0 sums and 0 blocks"));
    for other in ["--digits 41", "--basis constants", "--constant pi"] {
        assert!(place.ok(&format!("build {LONG} {other}")).contains("computed: 8 sums"), "{other}");
    }
    assert_eq!(place.read("out/.work/.gitignore"), "*\n");
}

#[test]
fn a_damaged_record_is_computed_again() {
    let (place, clean) = undisturbed();
    place.ok(&format!("build {LONG}"));
    edit_records(&place, |line| Some(format!("{}{}", &line[..70], line[70..].replacen('2', "3", 1))));
    let summary = place.ok(&format!("build {LONG}"));
    assert!(
        summary.contains("reused: 0 sums and 0 blocks") && summary.contains("damaged records"),
        "{summary}"
    );
    assert_eq!(place.stable_files("out"), clean);
}

/// Even a wrong block with a right checksum cannot get past the formulas.
#[test]
fn a_wrong_head_makes_its_sums_fail_and_the_others_finish() {
    let place = Place::with_spec(SMALL_SPEC);
    place.ok(&format!("shard {LONG} --stage heads --index 0 --of 1"));
    edit_records(&place, |line| {
        // The second ball of a block is its sum of H_k/k^2.
        let mut balls: Vec<String> = line[33..].split(';').map(String::from).collect();
        balls[1].insert(0, '1');
        let record = balls.join(";");
        Some(format!(
            "{} {record}",
            Sha256::digest(&record)[..16].iter().map(|b| format!("{b:02x}")).collect::<String>()
        ))
    });
    let summary = place.expect(1, &format!("build {LONG}")).out;
    assert!(summary.contains("4 theorem, 2 failed") && summary.contains("--fresh"), "{summary}");
    let first = &rows(place.path("out/catalog.csv"))[0];
    assert_eq!([&first["status"], &first["formula"], &first["value"]], ["failed", "", ""]);
    assert!(place.read("out/appendix.tex").contains("failed its check"));
    assert!(place.ok("verify out/catalog.csv").ends_with("4 confirmed, 0 wrong, 2 not checked\n"));
    place.ok(&format!("build {LONG} --fresh"));
}

#[test]
fn two_runs_in_one_folder_leave_one_whole_catalog() {
    let (place, clean) = undisturbed();
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| place.ok(&format!("build {LONG}")));
        }
    });
    assert_eq!(place.stable_files("out"), clean);
    assert!(!place.ok(&format!("build {LONG}")).contains("damaged"));
}

#[test]
fn shards_give_the_same_bytes_and_the_merge_names_what_is_wrong() {
    let (place, clean) = undisturbed();
    let shard = |stage, index| format!("shard {LONG} --stage {stage} --index {index} --of 3");
    let (merge, pending) = (format!("merge {LONG} --of 3"), format!("pending {LONG} --of 3"));
    place.ok(&shard("heads", 0));
    place.ok(&shard("heads", 2));
    place.refuses(&shard("sums", 0), &["missing or damaged: heads 1 of 3;"]);
    place.ok(&shard("heads", 1));
    assert!(place.ok(&shard("sums", 0)).contains("computed: 2 sums and 0 blocks"));
    place.ok(&shard("sums", 1));
    place.refuses(&merge, &["missing or damaged: sums 2 of 3;"]);
    assert_eq!(place.ok(&pending), "sums 2 of 3\n");
    place.ok(&shard("sums", 2));
    assert!(place.ok(&merge).contains("computed: 0 sums"));
    assert_eq!(place.stable_files("out"), clean);
    place.refuses(&shard("sums", 3), &["--index"]);
    place.write("spec.toml", SMALL_SPEC.replace("2..4", "2..3"));
    place.refuses(&merge, &["another spec", "sums 0 of 3"]);
}

#[test]
fn saved_work_of_format_one_is_still_used() {
    let (place, clean) = undisturbed();
    place.write("out/.work/0.v1.log", place.read(&project("tests/data/saved-v1.txt")));
    let summary = place.ok("build spec.toml --out out --terms 20000");
    assert!(
        summary.contains("computed: 3 sums and 0 blocks") && summary.contains("reused: 3 sums"),
        "{summary}"
    );
    assert_eq!(place.stable_files("out"), clean);
}
