"""Loads a linear model that the program reads, through the regular MPS that `counterpoint convert` writes."""

import math
from pathlib import Path
from subprocess import run

from fronts import Point
from linear_model import Column, Model, Row
from program import Refused


def load(program: Path, path: Path) -> tuple[Model, Point]:
    """The model with both objectives minimised, and the sign by which each was multiplied for that."""
    converted = run([program, "convert", path, "-", "--to=mps"], capture_output=True, text=True)
    if converted.returncode:
        raise Refused(converted.stderr.strip())
    sections: dict[str, list[list[str]]] = {"OBJSENSE": [], "RANGES": []}
    records: list[list[str]] = []
    for line in converted.stdout.splitlines():
        if line.startswith(" "):
            records.append(line.split())
        else:
            records = sections[line.split()[0]] = []

    if sections.keys() & {"SOS", "INDICATORS"} or any(record[0] == "SC" for record in sections["BOUNDS"]):
        raise Refused(f"{path} has sets, indicator rows or semi-continuous columns")
    # An objective that goes against the file's sense has a weight of -1.
    sense = -1 if sections["OBJSENSE"] else 1
    signs = {name: sense * float(rest[1] if rest else 1) for kind, name, *rest in sections["ROWS"] if kind == "N"}
    if len(signs) != 2:
        raise Refused(f"{path} does not have two objectives")
    rows = read_rows(sections)
    columns = read_columns(sections, rows)
    objectives = [rows.pop(name) for name in signs]
    first, second = signs.values()
    for j, column in enumerate(columns):
        column.costs = [first * objectives[0].terms.get(j, 0), second * objectives[1].terms.get(j, 0)]
    constants = [-first * objectives[0].upper, -second * objectives[1].upper]
    return Model(False, columns, list(rows.values()), constants), (first, second)


def read_rows(sections: dict[str, list[list[str]]]) -> dict[str, Row]:
    sides = {name: float(value) for _, name, value in sections["RHS"]}
    widths = {name: float(value) for _, name, value in sections["RANGES"]}
    rows = {}
    for kind, name, *_ in sections["ROWS"]:
        side = sides.get(name, 0)
        upper = side + widths.get(name, math.inf) if kind == "G" else side
        rows[name] = Row({}, -math.inf if kind == "L" else side, upper)
    return rows


def read_columns(sections: dict[str, list[list[str]]], rows: dict[str, Row]) -> list[Column]:
    """Also fills in the terms of `rows`."""
    columns: dict[str, Column] = {}
    marked = False
    for name, row, value in sections["COLUMNS"]:
        if row == "'MARKER'":
            marked = value == "'INTORG'"
        else:
            columns.setdefault(name, Column([], integer=marked))
            rows[row].terms[len(columns) - 1] = float(value)
    for kind, _, name, *bound in sections["BOUNDS"]:
        if kind in ("LO", "FX", "MI", "FR"):
            columns[name].lower = float(bound[0]) if bound else -math.inf
        if kind in ("UP", "FX"):
            columns[name].upper = float(bound[0])
    return list(columns.values())
