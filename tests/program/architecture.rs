//! The rules of `docs/architecture.md`: who may import whom.

use crate::imports::{Imports, Source, is_within};

/// The rules name the entries of these folders, and of `src`.
const GROUPS: [&str; 2] = ["exact", "output"];

fn imports_among_parts(source: &Source) -> Imports {
    let mut parts = source.entries("");
    parts.retain(|part| !GROUPS.contains(&&part[..]));
    parts.extend(GROUPS.iter().flat_map(|group| source.entries(group)));
    source.among(&parts)
}

fn imports_directly(source: &Source, part: &str, other: &str) -> bool {
    assert!(source.0.contains_key(part) && source.0.contains_key(other), "there is no {part} or no {other}");
    let mut modules = source.0.keys().filter(|module| is_within(module, part));
    modules.any(|module| source.imported_by(module).iter().any(|imported| is_within(imported, other)))
}

#[test]
fn the_routes_are_independent() {
    let source = Source::read();
    let imports = imports_among_parts(&source);
    let reaches = |part: &str, other: &str| {
        assert!(source.0.contains_key(other), "there is no {other}");
        imports.reached(part).iter().any(|found| is_within(found, other))
    };
    for (part, barred) in [
        ("direct", &["exact", "value", "relation", "solve"][..]),
        ("exact/residue", &["direct", "relation", "value", "exact/tables"]),
        ("exact/tables", &["direct", "relation", "value", "exact/residue"]),
        ("exact/sums", &["direct", "relation", "value", "exact/residue", "exact/standard"]),
        ("exact/integrals", &["direct", "relation", "value", "exact/sums"]),
        ("exact/standard", &["direct", "relation", "value", "exact/sums", "exact/tables"]),
        ("exact/proof", &["direct", "relation", "value"]),
        ("exact/letters", &["direct", "relation", "value"]),
        ("formula", &["direct", "relation", "value", "series"]),
        ("numeric", &["direct", "series", "formula"]),
    ] {
        assert!(reaches(part, "base"), "{part}");
        barred.iter().for_each(|other| assert!(!reaches(part, other), "{part} imports {other}"));
    }
    assert!(["direct", "exact/residue", "exact/tables"].iter().all(|route| reaches("solve", route)));
    imports.0.keys().for_each(|part| assert!(!reaches(part, part), "{part} is in a circle"));
}

#[test]
fn no_folder_has_a_circle_inside() {
    let source = Source::read();
    for folder in source.0.keys() {
        let entries = source.entries(folder);
        let imports = source.among(&entries);
        for entry in &entries {
            assert!(!imports.reached(entry).contains(entry), "{entry} is in a circle");
        }
    }
}

#[test]
fn only_a_sum_that_the_user_wrote_is_evaluated_by_the_direct_route() {
    let source = Source::read();
    let mut users = source.entries("value");
    users.retain(|file| imports_directly(&source, file, "direct"));
    assert_eq!(users, ["value/sums"]);
    assert!(!imports_directly(&source, "value/multiple", "value/sums"));
    assert!(!source.code_of("direct").contains("polygamma"));
    for other in ["direct", "relation", "value", "numeric"] {
        assert!(!imports_directly(&source, "exact/proof", other), "{other}");
    }
}

#[test]
fn only_the_command_line_and_the_public_basis_know_clap() {
    let source = Source::read();
    let mut users: Vec<String> = imports_among_parts(&source).0.into_keys().collect();
    users.retain(|part| source.code_of(part).contains("clap::"));
    assert_eq!(users, ["cli", "exact/proof"]);
}
