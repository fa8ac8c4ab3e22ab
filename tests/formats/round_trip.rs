//! Seeded models, written and read back.

use counterpoint::format::{ModelFormat, ReadOptions, read_model, save_model};
use counterpoint::{Model, Sense};
use fastrand::Rng;

use crate::equivalence::through;
use crate::{INFINITY, read};

const FORMATS: [ModelFormat; 3] = [ModelFormat::Mps, ModelFormat::Lp, ModelFormat::Mof];
const PLAIN_STEMS: [&str; 7] = ["x", "e", "Größe", "flow(a,b)", "y[1,-2]", "数量_", "a_long_name_for_any_fixed_field."];
const AWKWARD_NAMES: &str = "|a b|a_b|end|End|st|subject|to|free|inf|nan|bounds|RHS|BND|ROWS|ENDATA|MARKER|'MARKER'|1|2e|\
                             .5|-x|a+b|a:b|*|$x|\\|x[|x0|r0|obj1|a~upper|a|é\u{a0}|\n|max|weight|multi-objectives|a,1|<=|r[a=b]";

fn number(rng: &mut Rng) -> f64 {
    let size = match rng.u8(..6) {
        0 => 1.0,
        1 => f64::from(rng.u8(1..)),
        2 => f64::from(rng.u16(1..)) / 100.0,
        3 => rng.f64(),
        4 => rng.u64(1..1 << 60) as f64,
        _ => rng.f64() * 10f64.powi(rng.i32(-300..19)),
    };
    if rng.bool() { size } else { -size }
}

fn bounds(rng: &mut Rng) -> (f64, f64) {
    let (a, b) = (number(rng), number(rng));
    let choices =
        [(0.0, INFINITY), (0.0, 1.0), (a, a), (a, INFINITY), (-INFINITY, a), (-1e30, 1e20), (a.min(b), a.max(b))];
    choices[rng.usize(..choices.len())]
}

fn terms(rng: &mut Rng, columns: usize) -> Vec<(usize, f64)> {
    let chosen: Vec<_> = (0..columns).filter(|_| rng.bool()).collect();
    chosen.into_iter().map(|column| (column, number(rng))).collect()
}

fn random_model(seed: u64, mut name: impl FnMut(&mut Rng) -> String) -> Model {
    let (rng, mut model) = (&mut Rng::with_seed(seed), Model::new());
    let columns = rng.usize(..12);
    for _ in 0..columns {
        let (lower, upper) = if rng.u8(..8) == 0 { (0.0, -1.0) } else { bounds(rng) };
        model.add_column(name(rng), lower, upper, rng.bool(), &[]).unwrap();
    }
    for _ in 0..rng.usize(..8) {
        let (lower, upper) = bounds(rng);
        model.add_row(name(rng), lower, upper, &terms(rng, columns)).unwrap();
    }
    for _ in 0..rng.usize(1..4) {
        let sense = if rng.bool() { Sense::Minimise } else { Sense::Maximise };
        let objective = model.add_objective(name(rng), sense, &terms(rng, columns)).unwrap();
        model.set_constant(objective, if rng.bool() { 0.0 } else { number(rng) }).unwrap();
    }
    model
}

fn names(model: &Model) -> Vec<&str> {
    let columns = model.columns().iter().map(|column| &*column.name);
    let rows = model.rows().iter().map(|row| &*row.name);
    columns.chain(rows).chain(model.objectives().iter().map(|o| &*o.name)).chain([model.name()]).collect()
}

#[test]
fn every_number_and_name_comes_back() {
    for seed in 0..2000 {
        let mut count = 0;
        let mut model = random_model(seed, |rng| {
            count += 1;
            format!("{}{count}", rng.choice(PLAIN_STEMS).unwrap())
        });
        model.set_name("plan for 2030");
        for format in FORMATS {
            assert_eq!(names(&through(&model, format).unwrap()), names(&model), "seed {seed}");
        }
    }
}

#[test]
fn missing_repeated_and_illegal_names_do_not_change_the_model() {
    let awkward: Vec<_> = AWKWARD_NAMES.split('|').collect();
    for seed in 0..4000 {
        let model = random_model(seed, |rng| awkward[rng.usize(..awkward.len())].into());
        assert!(FORMATS.iter().all(|&format| through(&model, format).is_some()), "seed {seed}");
    }
}

#[test]
fn a_row_with_crossed_sides_is_refused_by_mps_and_kept_by_lp() {
    let model = read("min\n x\nst\n odd: 3 <= x <= 1\nend");
    assert!(through(&model, ModelFormat::Mps).is_none());
    assert!(through(&model, ModelFormat::Lp).is_some());
}

#[test]
fn files_are_compressed_by_their_name_and_recognised_by_their_content() {
    let (folder, model) = (tempfile::tempdir().unwrap(), read(include_str!("../../examples/energy.lp")));
    for (name, start) in [("model.gz", &b"\x1f\x8b"[..]), ("model.bz2", b"BZh")] {
        for format in FORMATS {
            let (path, renamed) = (folder.path().join(name), folder.path().join("model.dat"));
            save_model(&model, format, &path).unwrap();
            std::fs::rename(&path, &renamed).unwrap();
            assert_eq!(read_model(&renamed, &ReadOptions::default()).unwrap().model, model);

            let bytes = std::fs::read(&renamed).unwrap();
            assert!(bytes.starts_with(start));
            std::fs::write(&path, &bytes[..bytes.len() - 5]).unwrap();
            let error = read_model(&path, &ReadOptions::default()).unwrap_err();
            assert!(error.to_string().contains(name) && error.message.contains("cut off"), "{error}");
        }
    }
}
