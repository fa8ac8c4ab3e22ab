"""Objectives, data files, a model's own output, and all the ways in which reading can fail."""

import gzip
import itertools
import json
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest

Program = Callable[..., subprocess.CompletedProcess[str]]

EXAMPLES = Path(__file__).parents[2] / "examples"


def outcomes(ended: subprocess.CompletedProcess[str]) -> list[list[float]]:
    return [outcome["values"] for outcome in json.loads(ended.stdout)["outcomes"]]


def bakery_front() -> list[list[float]]:
    plans = [x for x in itertools.product(range(4), repeat=3) if sum(x) >= 3 and 2 * x[0] + x[1] + 3 * x[2] <= 8]
    points = {(40 * a + 25 * b + 70 * c - 50, 9 * a + 4 * b + 14 * c + 2.5) for a, b, c in plans}
    front = [p for p in points if not any(q != p and q[0] >= p[0] and q[1] <= p[1] for q in points)]
    return sorted(map(list, front), reverse=True)


def test_every_command_reads_a_model_with_its_data(counterpoint: Program) -> None:
    shutil.copytree(EXAMPLES, ".", dirs_exist_ok=True)
    model = "bakery.mod --data bakery.dat"
    solved = counterpoint(f"solve {model} --format json --output front.json")
    assert (outcomes(solved), solved.stderr) == (bakery_front(), "")
    counterpoint(f"check {model} front.json --complete")
    counterpoint(f"certify {model} front.json")
    assert "energy" in counterpoint(f"describe {model}").stdout
    counterpoint(f"convert {model} bakery.lp")
    assert outcomes(counterpoint("solve bakery.lp --format json")) == bakery_front()
    assert outcomes(counterpoint("solve - --data bakery.dat --format json < bakery.mod")) == bakery_front()
    assert "would overwrite" in counterpoint(f"solve {model} --output bakery.dat", 2).stderr


def test_each_objective_has_its_own_sense_and_its_exact_constant(counterpoint: Program) -> None:
    Path("model").write_text(
        "var x >= 1, <= 1;\nminimize a: x - 1 / 3;\ns.t. row: x <= 2;\n"
        "maximize b 'an alias' {i in 1..2}: i * x + 1e9 / 7;\nminimize c: 2.5;\nend;"
    )
    ended = counterpoint("solve model --format json")
    senses = [(objective["name"], objective["sense"][:3]) for objective in json.loads(ended.stdout)["objectives"]]
    assert senses == [("a", "min"), ("b[1]", "max"), ("b[2]", "max"), ("c", "min")]
    assert outcomes(ended) == [[1 - 1 / 3, 1 + 1e9 / 7, 2 + 1e9 / 7, 2.5]]


def test_data_files_replace_the_data_section_in_any_encoding(counterpoint: Program) -> None:
    Path("m.mod").write_text("param a; param b; var x >= a + b; minimize f: x; data; param a := 1; param b := 2; end;")
    Path("a.dat").write_text("data;\r\nparam a := 10;\r\nend;", encoding="utf-16")
    Path("b.dat.gz").write_bytes(gzip.compress(b"param b := 20; # caf\xe9\n"))
    assert outcomes(counterpoint("solve m.mod --format json")) == [[3]]
    ended = counterpoint("solve m.mod --data a.dat --data b.dat.gz --format json")
    assert outcomes(ended) == [[30]] and "b.dat.gz, line 1: not UTF-8" in ended.stderr
    assert "line 1: data section ignored" in ended.stderr and "b.dat.gz, line 1: unexpected end of file" in ended.stderr


def test_a_model_neither_prints_nor_writes(counterpoint: Program) -> None:
    Path("m.mod").write_text(
        "var x >= 4;\ndisplay 'said'; printf 'said'; printf 'said' > '/dev/stdout'; printf 'said' >> '/dev/stderr';\n"
        "for {i in 1..2} {printf 'said' > 'file' & i;} table t {i in 1..2} OUT 'CSV' 'table.csv': i;\n"
        "minimize f: x; solve; printf 'said' > 'after'; end;"
    )
    ended = counterpoint("solve m.mod --format json")
    assert outcomes(ended) == [[4]]
    assert ended.stderr == "warning: m.mod: line 2: the model's own output, and all that follows 'solve', is skipped\n"
    assert list(Path().iterdir()) == [Path("m.mod")]


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (
            "var x;\nminimize f: 5 >= x;",
            "m.mod:2: syntax error in objective statement, at the end of: var x ; minimize",
        ),
        ("A title\nvar x;\nminimize f: x;", "m.mod:1: colon missing"),
        ("var x;\nminimize f: x * x;", "m.mod:2: multiplication of linear forms not allowed"),
        ("param p; var x;\nminimize f: p * x;", "m.mod:2: no value for p, and no data file was given"),
        ("param p; var x; minimize f: x; data;\nparam p := 1,5;", "m.mod:2: p already defined, at the end of: param p"),
        ("var x;\nvar caf\u00e9;", "m.mod:2: a character outside ASCII may stand only in quotes"),
        ("var x;\ncheck {i in 1..3}: i < 2;", "m.mod:2: check[2] failed"),
        ("set S; var x;\ntable t IN 'CSV' 'none.csv': S <- [a];", "unable to open none.csv"),
        ("var x;\nparam p := p + 1; minimize f: p * x;", "m.mod:2: GLPK crashes"),
        ("var x;\nprintf '%5000d', 1;", "m.mod:2: GLPK crashes"),
        pytest.param(f"var x;\nminimize f: {'( ' * 10**6}x{' )' * 10**6};", "m.mod:2: GLPK crashes", id="brackets"),
    ],
)
def test_a_bad_model_is_refused_with_its_line(counterpoint: Program, model: str, message: str) -> None:
    Path("m.mod").write_text(model, encoding="utf-8")
    ended = counterpoint("solve m.mod", 2)
    assert message in ended.stderr and (ended.stdout, ended.stderr.count("\n")) == ("", 1)


def test_a_recursion_that_ends_is_read(counterpoint: Program) -> None:
    Path("m.mod").write_text("param p{i in 0..9999} := if i > 0 then p[i - 1] + 1; var x >= p[9999]; minimize f: x;")
    assert outcomes(counterpoint("solve m.mod --format json")) == [[9999]]


def test_an_error_in_a_data_file_names_that_file(counterpoint: Program) -> None:
    Path("m.mod").write_text("param p; var x >= p; minimize f: x; end;")
    Path("m.dat").write_text("\n\nparam q := 1;")
    for model in ("m.mod", "- < m.mod"):
        assert counterpoint(f"solve {model} --data m.dat", 2).stderr.startswith("error: m.dat:3: q not a parameter")
    assert counterpoint("solve m.mod --data none.dat", 2).stderr.startswith("error: none.dat: cannot read")


@pytest.mark.parametrize("recursion", ["", "param p{i in 0..1} := if i > 0 then p[0];"])
def test_a_fatal_error_of_glpk_is_an_ordinary_error(counterpoint: Program, recursion: str) -> None:
    Path("m.mod").write_text(
        recursion + "var x{1..9999, 1..9999}; minimize f: sum{i in 1..9999, j in 1..9999} x[i, j];"
    )
    ended = counterpoint("describe m.mod", 2, shell="ulimit -v 300000")
    assert "GLPK had a fatal error (glp_alloc: no memory available" in ended.stderr and ended.stdout == ""
