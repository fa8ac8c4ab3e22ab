//! Choosing objectives and senses.

use counterpoint::Sense;
use counterpoint::Sense::{Maximise, Minimise};
use counterpoint::format::{FileError, ModelFile, ReadOptions, parse_model};

use crate::{INFINITY, entries, objectives, rows, senses};

const MODEL: &[u8] = b"ROWS\n N a\n N b\n N c\n L cap\nCOLUMNS\n x a 1 b 2\n x c 3 cap 4\nRHS\n R c -1 cap 9\nENDATA";

fn choose(choices: &[&str], senses: &[Sense]) -> Result<ModelFile, FileError> {
    let mut options = ReadOptions::default();
    options.objectives = choices.iter().map(|&choice| choice.into()).collect();
    options.senses = senses.to_vec();
    parse_model(MODEL, &options)
}

#[test]
fn rows_are_picked_by_name_or_number_and_a_constraint_stays_one() {
    for choices in [["cap", "c"], ["4", "3"]] {
        let model = choose(&choices, &[Maximise, Minimise]).unwrap().model;
        assert_eq!(objectives(&model), [("cap", Maximise, &[4.0][..], 0.0), ("c", Minimise, &[3.0], 1.0)]);
        assert_eq!(rows(&model), [("cap", -INFINITY, 9.0)]);
    }
}

#[test]
fn a_picked_row_can_be_dropped_and_the_others_keep_their_entries() {
    let text = b"max\n a: x\nst\n b: 2 x + y = 0\n c: 3 x <= 1\n d: 4 y >= 5\nend";
    let mut options = ReadOptions::default();
    options.drop_objective_rows = true;
    assert!(parse_model(text, &options).unwrap_err().message.contains("no objectives were picked"));
    options.objectives = ["b", "a", "2"].map(String::from).into();
    let model = parse_model(text, &options).unwrap().model;
    assert_eq!(objectives(&model)[0], ("b", Maximise, &[2.0, 1.0][..], 0.0));
    assert_eq!(rows(&model), [("c", -INFINITY, 1.0), ("d", 5.0, INFINITY)]);
    assert_eq!(entries(&model), [[(0, 3.0)], [(1, 4.0)]]);
}

#[test]
fn one_sense_serves_all_and_a_guessed_one_gets_a_warning() {
    assert_eq!(senses(&choose(&[], &[Maximise]).unwrap().model), [Maximise; 3]);
    assert!(choose(&["a", "cap"], &[]).unwrap().warnings[0].contains("'cap', so it is minimised"));
}

#[test]
fn a_bad_choice_is_refused() {
    assert!(choose(&["a", "z"], &[]).unwrap_err().message.contains("'z'; there are 4, first 'a', 'b', 'c', 'cap'"));
    assert!(choose(&["0"], &[]).is_err() && choose(&["5"], &[]).is_err());
    assert!(choose(&[], &[Maximise, Minimise]).unwrap_err().message.contains("2 senses"));
}
