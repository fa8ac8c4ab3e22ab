//! Files of known plans.

use counterpoint::format::{FileError, StartFile, read_starts};

use crate::read;

fn plans(text: &str) -> Result<StartFile, FileError> {
    let mut model = read("min\n cost: x + y + z\n risk: x - y\nst\n cap: x + y + z <= 9\nend");
    model.set_column_name(2, "flow[1,2]").unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    read_starts(&file, &model)
}

#[test]
fn a_plan_is_read_as_solvers_and_spreadsheets_write_it() {
    let texts = [
        "x 1\nflow[1,2] 2.5",
        "\u{feff}# Objective value = 3.5\r\nflow[1,2]\t2.5\r\n\r\nx\t1\r\n",
        "=obj= 3.5\nx 1\nflow[1,2] 25e-1\n",
        "x = 1\nflow[1,2] = 2.5\n",
        "solution status: optimal solution found\nobjective value: 3.5\nx   1 \t(obj:1)\nflow[1,2]  2.5 \t(obj:1)\n",
        "Optimal - objective value 3.5\n      0 x    1    0\n      2 flow[1,2]   2.5    0\n",
        "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3.5\n# Columns 2\nx 1\nflow[1,2] 2.5\n\
         # Rows 1\ncap 3.5\n\n# Dual solution values\nNone\n",
        "name,value\ncost,3.5\nrisk,1\nx,1\n\"flow[1,2]\",2.5\n",
        "Value,Note,Variable\n1,new,x\n2.5,,\"flow[1,2]\"\n",
        "name;value\nx;TRUE\ny;\nflow[1,2];2,5\n",
        "x,y,\"flow[1,2]\"\n1,,2.5\n",
        "Plan for x in March;;\n;;\nx;flow[1,2];\n1;2,5;\n",
        "#,x,\"flow[1,2]\"\n1,1,2.5\n",
        ",cost,risk,supported,proven,x,\"flow[1,2]\"\n0,3.5,1,True,True,1.0,2.5\n",
        r#"{"x": 1, "flow[1,2]": 2.5}"#,
    ];
    for text in texts {
        let file = plans(text).unwrap_or_else(|error| panic!("{error}, in:\n{text}"));
        let values: Vec<_> = file.starts.iter().map(|start| start.values.clone()).collect();
        assert_eq!((values, file.warnings), (vec![vec![(0, 1.0), (2, 2.5)]], vec![]), "{text}");
    }
}

#[test]
fn names_that_the_model_lacks_are_left_out_with_a_warning() {
    for text in ["gone 4\nx 1\n", "x,gone\n1,4\n", "gone,x\n4,1\n", r#"{"solution": {"gone": 4, "x": 1}}"#] {
        let file = plans(text).unwrap();
        assert_eq!(file.starts[0].values, [(0, 1.0)], "{text}");
        assert_eq!(file.warnings, ["left out, since the model has no such column: 'gone'"], "{text}");
    }
}

#[test]
fn bad_input_is_refused_with_its_line_and_cause() {
    let cases = [
        (" \n", None, "empty"),
        ("<?xml version=\"1.0\"?>", None, "XML"),
        ("a 1\nb 2\n", None, "names no column"),
        ("cost,risk,supported,proven\n1,2,true,true\n", None, "--solutions"),
        (r#"{"a": 1}"#, None, "none of its names"),
        ("{\"x\": 1,\n", Some(2), "JSON"),
        ("x one\ny 2\n", Some(1), "for 'x': expected a finite number, not 'one'"),
        ("x 1\ny nan\n", Some(2), "finite"),
        ("x 1\ny 2,5\n", Some(2), "decimal comma"),
        ("x 1\ny\n", Some(2), "a name and a value"),
        ("x 1\ny 1\nx 2\n", Some(3), "twice"),
        ("name,value\nx,2,5\n", Some(2), "a name and a value"),
        ("x,y,x\n1,2,3\n", Some(1), "twice"),
        ("x,y\n1,2\n3\n", Some(3), "this line has 1"),
        ("x,y\n1,2,5\n", Some(2), "this line has 3"),
    ];
    for (text, line, cause) in cases {
        let error = plans(text).expect_err(text);
        assert!(error.line == line && error.message.contains(cause) && error.path.is_some(), "{error}, for:\n{text}");
    }
}

#[test]
fn data_that_begins_with_a_hash_is_not_taken_for_a_comment() {
    for error in ["#N/A", "#REF!", "#DIV/0!", "#WERT!", "####"] {
        let texts = [
            (format!("x,y\n{error},1\n2,3\n"), 2),
            (format!("x;y\n2;3\n{error};{error}\n"), 3),
            (format!("x\ty\n{error}\t\n"), 2),
            (format!("x\n{error}\n2\n"), 2),
            (format!("value,name\n{error},x\n2,y\n"), 2),
        ];
        for (text, line) in texts {
            let refusal = plans(&text).expect_err(&text);
            assert!(refusal.line == Some(line) && refusal.message.contains(error), "{refusal}, for:\n{text}");
        }
        for text in [format!("{error},4\nx,1\n"), format!("name,value\nx,1\n{error},4\n")] {
            assert!(plans(&text).unwrap().warnings[0].contains(error), "{text}");
        }
    }
    let counts = [
        ("#,x,y\n#1,1,2\n# 2,3,4\n#N/A,5,6\n", 3),
        ("x,y\n# from March, by hand\n1,2\n# 3,4\n#old\n", 1),
        ("#by hand\nx 1\n# y 2\n#and no more\n", 1),
    ];
    for (text, count) in counts {
        let file = plans(text).unwrap();
        assert_eq!((file.starts.len(), file.warnings), (count, vec![]), "{text}");
    }
}
