use super::reach::{Reach, TABLES};
use super::relations::Relation;
use super::table::Table;
use super::words::Words;
use super::*;
use crate::relation::{Outcome, Patience, search_and_confirm};
use crate::syntax::Expr;
use crate::value;
use rug::Rational;

fn dimensions(level: u32, heaviest: u32) -> Vec<usize> {
    (1..=heaviest).map(|weight| Table::get(level, weight).unwrap().basis.len()).collect()
}

#[test]
fn the_tables_come_down_to_the_known_dimensions() {
    assert_eq!(dimensions(1, 12), [0, 1, 1, 1, 2, 2, 3, 4, 5, 7, 9, 12]);
    assert_eq!(dimensions(2, 7), [1, 2, 3, 5, 8, 13, 21]);
    assert_eq!(dimensions(3, 5), [2, 4, 8, 16, 32]);
    assert_eq!(dimensions(4, 4), [2, 4, 8, 16]);
    assert_eq!(dimensions(6, 4), [3, 8, 21, 55]);
}

#[test]
#[ignore = "long; `make soak` runs it"]
fn the_long_run_of_the_heaviest_tables() {
    assert_eq!(
        TABLES.map(|reach| dimensions(reach.level, reach.deep).pop().unwrap()),
        [65, 89, 128, 64, 83, 145, 179]
    );
    for Reach { level, deep: heaviest, .. } in TABLES {
        assert!((1..=heaviest).all(|weight| is_sound(&Table::get(level, weight).unwrap(), level, weight)));
    }
}

#[test]
fn pslq_finds_no_relation_in_a_basis() {
    for (level, weight) in [(1, 10), (2, 6), (3, 4), (4, 4), (6, 3)] {
        for naming in [Naming::Classical, Naming::MultipleZeta] {
            let named = NamedTable::get(level, weight, naming).unwrap();
            let mut exprs: Vec<Expr> = named.basis.iter().map(Formula::to_expr).collect();
            let search = |exprs: &[Expr]| {
                search_and_confirm(&value::constants(exprs, 1500).unwrap(), 1300, Patience::ENDLESS)
            };
            let none = search(&exprs);
            assert!(none.outcome == Outcome::PrecisionExhausted && none.norm_bound > 50.0, "level {level}");
            exprs.push(Expr::sum(exprs.clone()));
            assert!(matches!(search(&exprs).outcome, Outcome::Relation { .. }));
        }
    }
}

/// Every word's formula against the value of its own integral, which knows no relation.
#[test]
fn each_word_has_the_value_of_its_formula() {
    for (level, weight, depth) in
        [(1, 9, 9), (2, 5, 5), (3, 3, 3), (4, 3, 3), (6, 2, 2), (6, 3, 3), (5, 2, 2), (5, 3, 3), (8, 3, 2)]
    {
        for sum in constants::all_multiple_sums(level, weight, depth).step_by(1 + level as usize / 3) {
            let word = constants::multiple_sum(&sum, level);
            let formula = formula_of_words(&word.sum, level, weight, Naming::Classical).unwrap();
            let difference = value::at_precision(&(&formula - &word.formula).to_expr(), 128).unwrap();
            assert!(difference.lower().is_zero() && difference.rad().exponent() < -90, "{}", sum.to_expr());
        }
    }
}

#[test]
fn a_corrupted_relation_is_caught() {
    let lighter: Vec<_> = (1..7).map(|weight| Table::get(1, weight).unwrap()).collect();
    let all: Vec<Relation> = relations::all(1, 7, 7).collect();
    assert!(Table::derive(1, 7, &lighter, |source| source.relation(1)).is_ok());
    for place in (0..all.len()).filter(|&i| all[i].sum != Words::default()).step_by(3) {
        let corrupted = |source: &relations::Source| {
            let mut relation = source.relation(1);
            if relation.sum == all[place].sum {
                let word = relation.sum.keys().next().unwrap().clone();
                relation.sum.add_multiple(Rational::ONE, &Words::of(word));
            }
            relation
        };
        match Table::derive(1, 7, &lighter, corrupted) {
            // It may not have been needed.
            Ok(table) => assert_eq!(table, *Table::get(1, 7).unwrap(), "relation {place}"),
            Err(error) => assert!(error.to_string().contains("do not leave the known basis")),
        }
    }
}

#[test]
fn a_cached_table_comes_back_whole_or_not_at_all() {
    let (folder, table) = (tempfile::tempdir().unwrap(), Table::get(2, 4).unwrap());
    let file = folder.path().join("new/table");
    cache::save(&file, 2, 4, &table);
    assert_eq!(cache::load(&file, 2, 4).unwrap(), *table);
    assert!(cache::load(&file, 4, 2).is_none());
    let bytes = std::fs::read(&file).unwrap();
    for at in (0..bytes.len()).step_by(7) {
        let flipped = [&bytes[..at], &[bytes[at] ^ 1], &bytes[at + 1..]].concat();
        for damaged in [&flipped[..], &bytes[..at]] {
            std::fs::write(&file, damaged).unwrap();
            assert!(cache::load(&file, 2, 4).is_none());
        }
    }
}

fn is_sound(table: &Table, level: u32, weight: u32) -> bool {
    let lighter: Vec<_> = (1..weight).map(|weight| Table::get(level, weight).unwrap()).collect();
    soundness::is_sound(table, level, weight, &lighter)
}

#[test]
fn every_single_wrong_entry_of_a_table_is_caught() {
    for (level, weight) in [(1, 8), (2, 4), (3, 3), (4, 3), (6, 2)] {
        let table = Table::get(level, weight).unwrap();
        assert!(is_sound(&table, level, weight));
        for word in table.numerators.keys() {
            for column in 0..table.basis.len() {
                let mut wrong = Table::clone(&table);
                wrong.numerators.get_mut(word).unwrap()[column] += 1;
                assert!(!is_sound(&wrong, level, weight), "level {level}: {word:?}, column {column}");
            }
        }
    }
}

#[test]
fn a_table_with_a_wrong_column_or_shape_is_caught() {
    let changes: [fn(&mut Table); 8] = [
        |table| table.denominator += 1,
        |table| table.denominator = 0.into(),
        |table| table.basis.swap(0, 1),
        |table| table.basis[0] = table.basis[1].clone(),
        |table| table.basis[0] = vec![Vec::new()],
        |table| table.numerators.values_mut().for_each(|row| row[0] *= 2),
        |table| table.numerators.values_mut().for_each(|row| row.push(1.into())),
        |table| {
            table.basis.pop();
            table.numerators.values_mut().for_each(|row| drop(row.pop()));
        },
    ];
    for (level, weight) in [(1, 9), (2, 5)] {
        for (i, change) in changes.iter().enumerate() {
            let mut table = Table::clone(&Table::get(level, weight).unwrap());
            change(&mut table);
            assert!(!is_sound(&table, level, weight), "level {level}, change {i}");
        }
    }
}
