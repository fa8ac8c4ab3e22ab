"""What is particular to CP-SAT."""

import json

import numpy as np
import pytest
from checks import K, check_a_maximising_model, refused, values
from counterpoint import convert, solve
from libraries import (
    in_cp_sat,
)
from ortools.sat.python import cp_model


def test_variables_that_share_a_name_or_have_none_are_told_apart():
    model = cp_model.CpModel()
    x = [model.new_bool_var(name) for name in ("a", "a", "", "x2")]
    assert solve(model, objectives=sum(x)).column_names == ["a", "a#1", "x2", "x2#3"]


def test_cp_sat_objectives():
    model, (profit, waste), _ = in_cp_sat(K)
    refused("has 0 objectives", model)
    assert not model.has_objective()
    model.maximize(profit)
    check_a_maximising_model(model, profit, waste)
    model.maximize(0.5 * profit)
    assert values(model) == [[55.5]]


@pytest.mark.parametrize("seed", range(12))
def test_cp_sat_logic_against_cp_sat_itself(seed):
    random, model = np.random.default_rng(seed), cp_model.CpModel()
    x = [model.new_bool_var(f"x{at}") for at in range(8)]

    def some(count):
        return [x[at] if random.random() < 0.5 else ~x[at] for at in random.choice(8, count, replace=False)]

    model.add_bool_or(some(2)).only_enforce_if(some(2))
    model.add_bool_and(some(2)).only_enforce_if(some(2))
    model.add_implication(*some(2))
    model.add_at_most_one(some(3))
    model.add_exactly_one(some(3))
    model.add(sum(some(3)) >= 2).only_enforce_if(some(1))
    model.add_assumptions(some(seed % 2))
    # Each plan has its own value, and the objectives are opposed, so the front holds every plan.
    code = sum(2**at * (variable if at % 2 else ~variable) for at, variable in enumerate(x))
    plans = set()

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            plans.add(self.value(code))

    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions, solver.parameters.num_workers = True, 1
    solver.solve(model, Collector())
    assert values(model, code, -code) == [[plan, -plan] for plan in sorted(plans)]


@pytest.mark.parametrize(
    ("cause", "spoil"),
    [
        (r"constraints\[2\] is of the kind all_diff", lambda model, x, y: model.add_all_different(x, y)),
        ("too large", lambda model, x, y: model.add((2**53 + 1) * x <= y)),
    ],
)
def test_cp_sat_refusals(cause, spoil):
    model, objectives, _ = in_cp_sat(K)
    spoil(model, *map(model.get_int_var_from_proto_index, (0, 1)))
    refused(cause, model, *objectives)


def check_every_plan(model, x):
    """Against CP-SAT's own enumeration. The variables have fewer than 8 values each."""
    code, plans = sum(8**at * variable for at, variable in enumerate(x)), set()

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            plans.add(self.value(code))

    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions, solver.parameters.num_workers = True, 1
    assert solver.solve(model, Collector()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    front = solve(model, objectives=[code, -code])
    assert front.values[:, 0].tolist() == sorted(plans)
    return front


HOLES = cp_model.Domain.from_intervals([[-9, -2], [0, 0], [3, 4], [50, 60]])


@pytest.mark.parametrize("enforcers", range(3))
@pytest.mark.parametrize(
    "add",
    [
        lambda model, x, y, a, b: model.add(x != 0),
        lambda model, x, y, a, b: model.add(x != y),
        lambda model, x, y, a, b: model.add(a != b),
        lambda model, x, y, a, b: model.add(2 * a + 3 * ~b != 3),
        lambda model, x, y, a, b: model.add(x + a <= y),
        lambda model, x, y, a, b: model.add_linear_expression_in_domain(x + 2 * y, HOLES),
        lambda model, x, y, a, b: model.add_linear_expression_in_domain(x + 20, HOLES),
    ],
)
def test_cp_sat_holes_and_several_enforcers(add, enforcers):
    model = cp_model.CpModel()
    x = [model.new_int_var(0, 2, "x"), model.new_int_var(-2, 1, "y"), *map(model.new_bool_var, "abc")]
    add(model, *x[:4]).only_enforce_if([~x[4], x[2]][:enforcers])
    check_every_plan(model, x)


def test_cp_sat_adds_columns_only_for_real_holes():
    model = cp_model.CpModel()
    x = [model.new_int_var(0, 3, "x"), *map(model.new_bool_var, "ab")]
    model.add(x[0] != 0)
    model.add(x[1] != x[2])
    assert check_every_plan(model, x).column_names == ["x", "a", "b"]
    x.append(model.new_int_var_from_domain(cp_model.Domain.from_values([-1, 1, 2, 5]), "odd"))
    check_every_plan(model, x).load(0)
    assert list(model.proto.solution_hint.values) == [1, 1, 0, -1]


@pytest.mark.parametrize(
    "add",
    [
        lambda model, z, x, y: model.add_max_equality(z, [x, y]),
        lambda model, z, x, y: model.add_max_equality(z + 1, [2 * x - 1, -y, 1]),
        lambda model, z, x, y: model.add_min_equality(z, [x, y + 1, -x]),
        lambda model, z, x, y: model.add_abs_equality(z, x - y),
    ],
)
def test_cp_sat_max_min_and_abs(add):
    model = cp_model.CpModel()
    x = [model.new_int_var(-3, 3, name) for name in "zxy"]
    add(model, *x)
    assert len(check_every_plan(model, x)) > 20


def test_cp_sat_intervals_that_do_not_overlap():
    model = cp_model.CpModel()
    start, size, end, other, late = (model.new_int_var(low, 3, "") for low in (0, -1, 1, 0, 2))
    first, present = map(model.new_bool_var, "ab")
    model.add(first + present >= 1)
    tasks = [
        model.new_optional_interval_var(start, size, end, first, "a"),
        model.new_optional_fixed_size_interval_var(other, 2, present, "b"),
        model.new_fixed_size_interval_var(late, 0, "c"),
    ]
    model.add_no_overlap(tasks)
    assert len(check_every_plan(model, [start, size, other, late, first, present])) > 50
    model.add_cumulative(tasks, [1, 1, 1], 2).with_name("crew")
    refused("crew is of the kind cumulative", model, start)


def test_cp_sat_long_runs_of_rows_keep_their_order_and_numbers(tmp_path):
    random, model = np.random.default_rng(0), cp_model.CpModel()
    x = [model.new_int_var(0, 9, f"x{at}") for at in range(200)]
    expected = []
    for at in range(2200):
        if at == 40:
            model.add_bool_or([model.new_bool_var("b")]).with_name("clause")
            expected.append(("clause", {"b": 1}, 1, None))
        columns, numbers = random.choice(200, at % 3 + 1, replace=False), random.integers(1, 2**40, at % 3 + 1)
        terms = dict(zip(columns.tolist(), (numbers * (-1) ** at).tolist(), strict=True))
        model.add(sum(value * x[column] for column, value in terms.items()) <= at).with_name(f"r{at}")
        expected.append((f"r{at}", {f"x{column}": value for column, value in terms.items()}, None, at))
    convert(model, tmp_path / "model.mof.json", objectives=x[0])
    rows = [
        row
        for row in json.loads((tmp_path / "model.mof.json").read_text())["constraints"]
        if "terms" in row["function"]
    ]
    assert expected == [
        (
            row["name"],
            {term["variable"]: term["coefficient"] for term in row["function"]["terms"]},
            *map(row["set"].get, ("lower", "upper")),
        )
        for row in rows
    ]
    model.add((2**53 + 1) * x[0] <= x[1]).with_name("huge")
    refused("huge holds", model, x[0])
