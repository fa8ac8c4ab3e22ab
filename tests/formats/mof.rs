//! MathOptFormat.

use counterpoint::Sense::{Maximise, Minimise};
use counterpoint::format::{ModelFormat, ReadOptions, parse_model, write_model};
use serde_json::{Value, json};

use crate::equivalence::through;
use crate::{INFINITY, assert_refused, columns, entries, objectives, read, rows};

fn variable(name: &str) -> Value {
    json!({"type": "Variable", "name": name})
}

fn vector(terms: &[(usize, f64, &str)], constants: &[f64]) -> Value {
    let term = |term: &(usize, f64, &str)| json!({"output_index": term.0, "scalar_term": {"coefficient": term.1, "variable": term.2}});
    json!({"type": "VectorAffineFunction", "terms": Vec::from_iter(terms.iter().map(term)), "constants": constants})
}

/// 2 x, plus these products.
fn quadratic(products: &[(f64, &str, &str)]) -> Value {
    let term = |term: &(f64, &str, &str)| json!({"coefficient": term.0, "variable_1": term.1, "variable_2": term.2});
    json!({
        "type": "ScalarQuadraticFunction", "affine_terms": [{"coefficient": 2, "variable": "x"}],
        "quadratic_terms": Vec::from_iter(products.iter().map(term)), "constant": 0,
    })
}

/// Maximises x + 1 and 2 y, under these functions and sets.
fn file(constraints: &[(Value, Value)]) -> String {
    let constraints = constraints.iter().map(|(function, set)| json!({"name": "c", "function": function, "set": set}));
    let objective = json!({"sense": "max", "function": vector(&[(1, 1.0, "x"), (2, 2.0, "y")], &[1.0, 0.0])});
    let document = json!({
        "version": {"major": 1, "minor": 7}, "variables": [{"name": "x"}, {"name": "y", "primal_start": 1}],
        "objective": objective, "constraints": Vec::from_iter(constraints),
    });
    document.to_string()
}

#[test]
fn variables_are_free_until_their_sets_narrow_them() {
    let model = read(file(&[
        (variable("x"), json!({"type": "Interval", "lower": null, "upper": 7})),
        (variable("x"), json!({"type": "LessThan", "upper": 9})),
        (variable("y"), json!({"type": "ZeroOne"})),
    ]));
    assert_eq!(columns(&model), [("x", -INFINITY, 7.0, false), ("y", 0.0, 1.0, true)]);
    assert_eq!(objectives(&model), [("", Maximise, &[1.0, 0.0][..], 1.0), ("", Maximise, &[0.0, 2.0][..], 0.0)]);
}

#[test]
fn a_vector_gives_a_row_for_each_output_with_its_constant_moved_and_repeats_summed() {
    let function = vector(&[(1, 1.0, "x"), (2, 3.0, "y"), (1, 1.5, "x")], &[-4.0, 2.0]);
    let model = read(file(&[(function, json!({"type": "Nonnegatives", "dimension": 2}))]));
    assert_eq!(rows(&model), [("c[1]", 4.0, INFINITY), ("c[2]", -2.0, INFINITY)]);
    assert_eq!(entries(&model), [[(0, 2.5)], [(1, 3.0)]]);
}

#[test]
fn plain_bounds_on_a_semi_continuous_variable_become_a_row() {
    let model = read(file(&[
        (variable("x"), json!({"type": "Semiinteger", "lower": 2, "upper": 7})),
        (variable("x"), json!({"type": "GreaterThan", "lower": 1})),
    ]));
    assert_eq!((columns(&model)[0], rows(&model)), (("x", 2.0, 7.0, true), vec![("x_bounds", 1.0, INFINITY)]));
}

#[test]
fn mixed_senses_and_any_name_read_back_and_others_see_an_equivalent_model() {
    let mut model = read("min multi-objectives\n a:\n x + 1\n b: Weight=-1\n 2 x + 3\nend");
    model.set_column_name(0, "=\"<x\u{a0}\u{2212}1>\n").unwrap();
    let again = through(&model, ModelFormat::Mof).unwrap();
    assert_eq!(again, model);
    let mut bytes = Vec::new();
    write_model(&model, ModelFormat::Mof, &mut bytes).unwrap();
    let plain = read(String::from_utf8(bytes).unwrap().replace("\"negated\"", "\"unread\""));
    assert_eq!(objectives(&plain)[1], ("b", Minimise, &[-2.0][..], -3.0));
}

#[test]
fn what_cannot_be_read_is_refused_by_name() {
    let (pair, at_most) = (vector(&[(1, 2.0, "x")], &[0.0; 2]), json!({"type": "LessThan", "upper": 1}));
    let cases = [
        (json!({"type": "ScalarNonlinearFunction"}), at_most.clone(), "'ScalarNonlinearFunction' are not supported"),
        (json!({"type": "ScalarQuadraticFunction", "constant": 0}), at_most.clone(), "\"quadratic_terms\" is missing"),
        (quadratic(&[(1.0, "x", "y")]), at_most.clone(), "'x' times 'y' are not supported"),
        (pair.clone(), json!({"type": "SecondOrderCone", "dimension": 2}), "'SecondOrderCone' are not supported"),
        (variable("v"), at_most.clone(), "no variable 'v'"),
        (variable("x"), json!({"type": "LessThan", "uper": 1}), "\"upper\" is missing"),
        (pair.clone(), at_most.clone(), "dimension 1"),
        (vector(&[(3, 1.0, "x")], &[0.0]), at_most.clone(), "output_index is 3"),
        (pair.clone(), json!({"type": "SOS1", "weights": [1, 2]}), "takes variables"),
        (pair, json!({"type": "Indicator", "activate_on": "one", "set": at_most}), "one variable"),
    ];
    for (function, set, cause) in cases {
        let error = parse_model(file(&[(function, set)]).as_bytes(), &ReadOptions::default()).unwrap_err();
        assert!(error.message.starts_with("constraint 'c': ") && error.message.contains(cause), "{error}");
    }
    let text = file(&[]);
    assert_refused(&text[..text.len() - 1], 1, "cut off");
    let newer = parse_model(text.replace("\"major\":1", "\"major\":2").as_bytes(), &ReadOptions::default());
    assert!(newer.unwrap_err().message.contains("0.4 to 1.x"));
}

#[test]
fn a_quadratic_function_is_read_where_parameters_make_it_linear() {
    let at_most = json!({"type": "LessThan", "upper": 1});
    let model = read(file(&[
        (quadratic(&[]), at_most.clone()),
        (quadratic(&[(3.0, "x", "y"), (1.0, "y", "x"), (4.0, "y", "y")]), at_most),
        (variable("y"), json!({"type": "Parameter", "value": 5})),
    ]));
    assert_eq!(entries(&model), [&[(0, 2.0), (1, 22.0)][..], &[(1, 10.0)]]);
    assert_eq!(columns(&model)[1], ("y", 5.0, 5.0, false));
}
