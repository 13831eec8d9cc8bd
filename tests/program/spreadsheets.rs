//! Files as people save them.

use crate::support::*;

const COLUMNS: [&str; 7] = ["value", "status", "summand", "formula", "start", "family", "format"];

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_catalog_survives_a_spreadsheet() {
    let place = Place::with_spec(SMALL_SPEC);
    place.ok("build spec.toml --out out");
    type Shape = fn(f64) -> String;
    let shapes: [Shape; 3] =
        [|x| format!("{x:.14E}").replace("E-", "E-0"), |x| format!("{x:.20}"), |x| format!("{x}")];
    for (delimiter, shape) in [";", "\t", ";"].into_iter().zip(shapes) {
        let mut text =
            format!("My catalog{delimiter}{delimiter}\n\n{}\n", COLUMNS.join(delimiter).to_uppercase());
        for mut row in rows(place.path("out/catalog.csv")) {
            let value: f64 = row["value"].parse().unwrap();
            let kept = format!("{value:.14e}").parse().unwrap();
            row.insert("value".into(), shape(if delimiter == "\t" { value } else { kept }).replace('.', ","));
            text += &format!(
                "{}\n{}\n",
                COLUMNS.map(|name| row[name].clone()).join(delimiter),
                delimiter.repeat(6)
            );
        }
        place.write("saved.csv", utf16(&text));
        assert!(place.ok("diff out/catalog.csv saved.csv").contains("0 rewritten, 6 the same"));
        assert!(place.ok("verify saved.csv").starts_with("6 confirmed"));
        place.ok("render saved.csv --out again");
        assert_eq!(place.read("again/appendix.tex"), place.read("out/appendix.tex"));
    }
}

#[test]
fn titles_stay_text_and_come_back_unchanged() {
    let titles = ["=1+1", "+a", "-b", "@c", "'=d", "'e", "f, \"g\""];
    let family = |(i, title): (usize, &&str)| {
        format!("[[family]]\ntitle = {title:?}\nsums = [\"-H(k)/k^{}\"]\n", i + 2)
    };
    let place = Place::with_spec(&titles.iter().enumerate().map(family).collect::<String>());
    place.ok("build spec.toml --out out --digits 9 --basis constants");
    assert!(
        rows(place.path("out/catalog.csv"))
            .iter()
            .flat_map(|row| [&row["family"], &row["summand"], &row["formula"]])
            .all(|cell| !cell.starts_with(['=', '+', '-', '@']))
    );
    let json: serde_json::Value =
        serde_json::from_str(&place.expect(1, "diff /dev/null out/catalog.csv --format json").out).unwrap();
    assert_eq!(
        json["added"].as_array().unwrap().iter().map(|change| &change["new"]["family"]).collect::<Vec<_>>(),
        titles
    );
    place.ok("render out/catalog.csv --out again");
    assert_eq!(place.read("again/appendix.tex"), place.read("out/appendix.tex"));
}

#[test]
fn a_title_is_the_same_with_combining_accents_and_no_break_spaces() {
    let place = Place::new();
    let row = |title| format!("{title},H(k)/k^2,theorem,2*zeta(3)\n");
    place.write(
        "in.csv",
        format!("family,summand,status,formula\n{}{}", row("Mu\u{308}ller\u{a0}I"), row("Müller I")),
    );
    place.ok("render in.csv --out out");
    let appendix = place.read("out/appendix.tex");
    assert!(appendix.contains("\\subsection{Müller I}") && appendix.matches("\\subsection").count() == 1);
}

#[test]
fn a_spec_may_be_in_any_common_encoding() {
    let place = Place::new();
    let spec = SMALL_SPEC.replace("Small", "Müller");
    for bytes in [utf16(&spec), format!("\u{feff}{spec}").into(), spec.chars().map(|c| c as u8).collect()] {
        place.write("spec.toml", bytes);
        place.ok("build spec.toml --out out");
        assert_eq!(rows(place.path("out/catalog.csv"))[0]["family"], "Müller");
    }
}

#[test]
fn a_damaged_or_newer_catalog_is_refused_by_line_and_cause() {
    let place = Place::new();
    let header = "format,family,summand,start,status,formula,value\n\n";
    for (text, causes) in [
        (format!("{header}2,A,H(k)/k^2,1,theorem,2*zeta(3),2.4\n"), &["c.csv:3", "format 2", "newer"][..]),
        ("format,series,closed_form\n7,H(k)/k^2,2*zeta(3)\n".into(), &["format 7"]),
        (format!("{header}1,A,H(k)/k^2,1,theorem,2*zeta(3),2,4\n"), &["c.csv:3", "8 cells"]),
        (format!("{header}1,A,H(k)/k^2,1,theorem,\"2*zet"), &["c.csv:3", "cut short"]),
        (format!("{header}1,A,H(k)/k^2,1,proved,2*zeta(3),2.4\n"), &["unknown status `proved`"]),
        (format!("{header}1,A,H(k)/k^2,1,theorem,#NAME?,2.4\n"), &["c.csv:3", "formula"]),
        (format!("{header}1,A,H(k)/k^2,1,theorem,2*zeta(3),####\n"), &["not a number"]),
        ("format,summand,start,formula,value\n".into(), &["`status` is missing"]),
        (String::new(), &["not a catalog"]),
    ] {
        place.write("c.csv", text);
        place.refuses("verify c.csv", causes);
        place.refuses("render c.csv --out out", causes);
    }
}
