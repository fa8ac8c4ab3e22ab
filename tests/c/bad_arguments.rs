//! Calls every export with each argument bad in turn. The calls come from the headers, so a new export is covered too.

use crate::headers::{COUNTERPOINT_H, Prototype, SYMPHONY_H, prototypes};
use crate::program::Program;

/// Values that look bad and are allowed: a function, its parameters, and the values.
const ALLOWED: &[(&str, &str, &str)] = &[
    ("Cpt_deleteSolver", "solver", "NULL"),
    ("Cpt_loadProblem", "start collb colub obj rowlb rowub", "NULL"),
    ("Cpt_setCheckpoint", "path", "NULL"),
    ("Cpt_setProgressCallback", "user", "NULL"),
    ("Cpt_setOutcomeCallback", "user", "NULL"),
    ("Cpt_setLogCallback", "user", "NULL"),
    ("Cpt_setLazyCallback", "user", "NULL"),
    ("Cpt_setCutCallback", "user", "NULL"),
    ("Cpt_setRowType", "range", "NAN"),
    ("Cpt_checkFront", "path", "NULL"),
    ("Cpt_checkFront", "complete", "-1 INT_MAX"),
    ("Cpt_certifyFront", "path vipr_folder", "NULL"),
    ("Cpt_setIndicator", "column", "-1"),
    ("sym_explicit_load_problem", "start collb colub is_int obj obj2 rowsen rowrhs rowrng", "NULL"),
    ("sym_explicit_load_problem", "rowrng", "not_numbers"),
    ("sym_add_col", "name", "NULL"),
    ("sym_add_row", "rowrng", "NAN"),
    ("sym_set_row_type", "rowrng", "NAN"),
    ("sym_delete_cols", "num", "-1"),
    ("sym_delete_rows", "num", "-1"),
    ("sym_set_obj_sense", "sense", "-1 INT_MAX"),
    ("sym_set_int_param", "value", "-1 INT_MAX"),
    ("sym_get_dual_pruned", "most", "INT_MAX"),
    ("sym_get_warm_start", "copy_warm_start", "-1 INT_MAX"),
];

fn good_value(function: &str, (kind, name): (&str, &str)) -> &'static str {
    match kind.trim_start_matches("const ") {
        "Cpt_Solver *" | "sym_environment *" => "solver",
        "warm_start_desc *" => "warm_start",
        "int" | "double" => "1",
        "char" => "'L'",
        "int *" => "ints",
        "double *" => "doubles",
        "double **" => "blocks",
        "void **" => "&pointer",
        "char *" if name == "key" && function.ends_with("get_str_param") => "\"param_file\"",
        "char *" if name == "key" && function.ends_with("get_dbl_param") => "\"time_limit\"",
        "char *" if name == "key" => "\"diving_k\"",
        "char *" if name == "name" => "\"threads\"",
        "char *" if kind.starts_with("const") || name.ends_with("file") => "\"1\"",
        "char *" => "letters",
        "char **" if kind == "char **" => "words",
        "char **" | "char *const *" => "(const char **)words",
        _ => "NULL",
    }
}

fn bad_values(function: &str, (kind, name): (&str, &str)) -> Vec<&'static str> {
    let takes_arrays = ["load", "_add", "_set", "_delete"].iter().any(|verb| function.contains(verb));
    let values: &[&str] = match kind.trim_start_matches("const ") {
        "int" => &["-1", "INT_MAX"],
        "double" => &["NAN"],
        "char" if name.contains("sen") => &["'?'"],
        "double *" if takes_arrays => &["NULL", "not_numbers"],
        "int *" if takes_arrays && name != "start" => &["NULL", "negative_ints", "huge_ints"],
        "int *" if takes_arrays => &["negative_ints"],
        _ if kind.ends_with('*') => &["NULL"],
        _ => &[],
    };
    let lists = |list: &str, word| list.split(' ').any(|listed| listed == word);
    let allowed =
        |value| ALLOWED.iter().any(|entry| entry.0 == function && lists(entry.1, name) && lists(entry.2, value));
    values.iter().copied().filter(|&value| !allowed(value)).collect()
}

/// The call with good arguments, but for `bad`, which is a position and its value.
fn call(function: &Prototype, bad: Option<(usize, &'static str)>) -> String {
    let mut arguments: Vec<_> =
        function.parameters.iter().map(|&parameter| good_value(function.name, parameter)).collect();
    if let Some((position, value)) = bad {
        arguments[position] = value;
    }
    format!("{}({})", function.name, arguments.join(", "))
}

/// A C condition that holds if `call` was refused.
fn refusal(function: &Prototype, call: &str) -> String {
    match function.result {
        "void" => format!("({call}, 1)"),
        "const char *" => format!("*{call} != 0"),
        "int" if function.name.starts_with("sym_is_") && function.parameters.len() == 1 => format!("{call} == 0"),
        "int" => format!("{call} < 0"),
        _ => format!("{call} == NULL"),
    }
}

#[test]
fn every_export_refuses_bad_arguments_and_leaves_the_handle_usable() {
    let functions: Vec<_> = [COUNTERPOINT_H, SYMPHONY_H].into_iter().flat_map(prototypes).collect();
    let mut statements = Vec::new();
    for function in &functions {
        for (position, &parameter) in function.parameters.iter().enumerate() {
            let calls =
                bad_values(function.name, parameter).into_iter().map(|bad| call(function, Some((position, bad))));
            statements.extend(calls.map(|call| format!("REFUSED({});", refusal(function, &call))));
        }
    }
    assert!(statements.len() > 400);
    let frees = |name: &str| ["Cpt_deleteSolver", "sym_close_environment", "sym_delete_warm_start"].contains(&name);
    let makes = |result: &str| result.ends_with('*') && result != "const char *";
    let others = functions.iter().filter(|function| !frees(function.name) && !makes(function.result));
    statements.extend(others.map(|function| format!("ON_EMPTY_HANDLE({});", call(function, None))));
    let text =
        format!("#include \"bad_arguments.h\"\nstatic void derived_calls(void) {{\n{}\n}}\n", statements.join("\n"));
    Program::from_text("bad_arguments.c", &text).output(&[]);
}
