//! Sets, indicator rows and semi-continuous columns in MPS and LP.

use counterpoint::format::{ModelFormat, ReadOptions, parse_model};
use counterpoint::{Model, SosKind};

use crate::equivalence::through;
use crate::{INFINITY, assert_refused, assert_warned, columns, read, rows};

/// `text` begins on line 5.
fn lp(text: &str) -> String {
    format!("min\n x + y + w + z\nst\n cap: x + y <= 4\n{text}\nend")
}

/// `text` begins on line 10.
fn mps(text: &str) -> String {
    format!("ROWS\n N cost\n L cap\nCOLUMNS\n x cap 1\n y cap 1\n w cost 1\n z cost 1\nRHS\n{text}\nENDATA")
}

fn through_each_format(model: &Model) {
    for format in [ModelFormat::Mps, ModelFormat::Lp, ModelFormat::Mof] {
        through(model, format).unwrap();
    }
}

#[test]
fn a_set_is_read_in_each_writers_spelling_and_ordered_by_weight() {
    let spellings = [
        lp("SOS\n s: S2:: y:1 w:3 x:2"),
        lp("sos\n s: S2 :: y : 1  w : 3\n x : 2"),
        lp("SOS\nS2:: \n y: 1\n w: 3\n x: 2"),
        mps("SOS\n S2 s\n y 1\n w 3\n x 2"),
        mps("SOS\n S2 SOS s 1\n s y 1\n s w 3\n s x 2"),
        mps("SOS\n S2 SOS\n y:1\n w:3\n x:2"),
        mps("SETS\n S2\n y\n x\n w"),
    ];
    for text in spellings {
        let model = read(&text);
        let [set] = model.sets() else { panic!("{text}") };
        assert_eq!((set.kind, &set.members[..]), (SosKind::Two, &[(1, 1.0), (0, 2.0), (2, 3.0)][..]), "{text}");
        through_each_format(&model);
    }
}

#[test]
fn sets_and_columns_may_be_named_like_the_tags() {
    let mut model = read("min\n S1 + S2 + x\nsos\n S1: S1:: S1:1 S2:2\n S2:: S2:-1 S1:2 x:3\nend");
    assert_eq!(model.sets().iter().map(|set| set.members.len()).collect::<Vec<_>>(), [2, 3]);
    model.add_sos("7", SosKind::One, &[]).unwrap();
    model.add_sos("SOS", SosKind::One, &[(0, 1.0)]).unwrap();
    through_each_format(&model);
}

#[test]
fn an_indicator_belongs_to_its_row() {
    let model = read(lp(" on: z = 1 -> x + 2 y >= 3\n z = 0 -> 1 <= x <= 2\n z = 1\nbin\n z"));
    let indicators = model.rows().iter().map(|row| row.indicator.map(|given| (given.column, given.value)));
    assert_eq!(indicators.collect::<Vec<_>>(), [None, Some((3, true)), Some((3, false)), None]);
    assert_eq!(rows(&model)[1..3], [("on", 3.0, INFINITY), ("", 1.0, 2.0)]);
    through_each_format(&model);
    assert_eq!(read(mps("INDICATORS\n IF cap z 0")).rows()[0].indicator, model.rows()[2].indicator);
}

#[test]
fn a_semi_continuous_column_keeps_its_bounds() {
    let cases = [
        (lp("bounds\n 2 <= x <= 5\nsemi-continuous\n x"), 2.0, 5.0, false),
        (lp("bounds\n 2 <= x <= 5\ngen\n x\nsemi\n x"), 2.0, 5.0, true),
        (lp("bounds\n -3 <= x <= 0\nsemi-integer\n x"), -3.0, 0.0, true),
        (lp("bounds\n x = 4\nsemis\n x"), 4.0, 4.0, false),
        (mps("BOUNDS\n SC B x 5\n LO B x 2"), 2.0, 5.0, false),
        (mps("BOUNDS\n LO B x 2\n SI B x 1e30"), 2.0, INFINITY, true),
        (mps("BOUNDS\n LO B x 2\n SC B x"), 2.0, INFINITY, false),
        ("min: x;\nx >= 2; x <= 5;\nsec x;".into(), 2.0, 5.0, false),
    ];
    for (text, lower, upper, integer) in cases {
        let model = read(&text);
        assert_eq!((columns(&model)[0], model.columns()[0].semi_continuous), (("x", lower, upper, integer), true));
        through_each_format(&model);
    }
    assert_eq!(assert_warned(&mps("BOUNDS\n SC B x 0"), "no upper bound").columns()[0].upper, INFINITY);
}

#[test]
fn a_fault_is_refused_with_its_cause() {
    let cases = [
        (lp(" z = 2 -> x <= 1"), 5, "0 or 1"),
        (lp(" z = 1 <-> x <= 1"), 5, "one arrow"),
        (lp(" z + w = 1 -> x <= 1"), 5, "one arrow"),
        (lp("sos\n s: S3:: x:1"), 6, "'name: S1::'"),
        (lp("sos\n s: S1:: x y"), 6, "'x:1'"),
        (mps("SOS\n x 1"), 11, "S1 or S2"),
        (mps("SOS\n S1 s\n v 1"), 12, "unknown column 'v'"),
        (mps("SOS\n S1 s\n other x 1"), 12, "a weight"),
        (mps("INDICATORS\n IF cost z 1"), 11, "N row"),
        (mps("INDICATORS\n IF cap z 2"), 11, "0 or 1"),
        (mps("INDICATORS\n IF cap z 1\n IF cap w 1"), 12, "second indicator"),
    ];
    cases.into_iter().for_each(|(text, line, cause)| assert_refused(&text, line, cause));
    for (text, cause) in [("S1:: x:1 x:2", "set 's' lists column 'x' twice"), ("S2:: x:1 y:1", "no order")] {
        let error = parse_model(lp(&format!("sos\n s: {text}")).as_bytes(), &ReadOptions::default()).unwrap_err();
        assert!(error.message.contains(cause), "{error}");
    }
}
