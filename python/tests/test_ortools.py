"""What is particular to OR-Tools' linear libraries."""

import numpy as np
import pytest
from checks import FRONT, K, check_a_maximising_model, refused, values
from counterpoint import solve
from counterpoint._adapters.packed import arrays
from libraries import (
    in_math_opt,
    in_model_builder,
    in_pywraplp,
    since,
)
from ortools.math_opt.python import mathopt
from ortools.math_opt.sparse_containers_pb2 import SparseDoubleMatrixProto


def test_pywraplp():
    model, (profit, waste), _ = in_pywraplp(K)
    model.Maximize(profit)
    check_a_maximising_model(model, profit, waste)
    assert values(model, model.variable(1), sense="max") == [[3]]


def test_model_builder(tmp_path):
    model, (profit, waste), _ = in_model_builder(K)
    model.maximize(profit)
    check_a_maximising_model(model, profit, waste)
    text, file = str(model.export_to_proto()), tmp_path / "model.pb.txt"
    file.write_text(text + "general_constraint { sos_constraint { var_index: [0, 1] } }")
    assert model.import_from_proto_file(str(file)) and values(model) == [[109]]
    file.write_text(text + "general_constraint { name: 'size' abs_constraint { var_index: 0 resultant_var_index: 1 } }")
    assert model.import_from_proto_file(str(file))
    refused("size is of the kind abs_constraint", model)


def test_math_opt():
    model, (profit, waste), _ = in_math_opt(K)
    model.maximize(profit)
    check_a_maximising_model(model, profit, waste)
    x, y = model.variables()
    refused("is not one linear", model, x * y, sense="min")
    model.maximize(x * y)
    refused("objective is quadratic", model)
    refused("objective is quadratic", model, model.objective)


@pytest.mark.skipif(not since("ortools", "9.13"), reason="it has neither")
def test_math_opt_auxiliary_objectives_and_quadratic_constraints():
    model, (profit, waste), _ = in_math_opt(K)
    model.maximize(profit)
    second = model.add_minimization_objective(waste, priority=1, name="waste")
    assert values(model) == values(model, model.objective, second) == FRONT
    x, y = model.variables()
    model.add_quadratic_constraint(x * y <= 3, name="curve")
    refused("curve is a quadratic", model, x, sense="min")


def test_pywraplp_own_objective_and_its_value_after_load():
    (model, (profit, waste), _), (other, _, _) = in_pywraplp(K), in_pywraplp(K)
    model.Maximize(profit)
    model.Solve()
    front = solve(model, objectives=[model.Objective(), waste], sense=K.senses)
    assert front.values.tolist() == FRONT and values(model, model.Objective()) == [[111]]
    front.load(2)
    assert model.Objective().Value() == 107
    refused("this model's variables", model, other.Objective(), sense="max")


def test_math_opt_own_objective_and_deleted_items():
    model = mathopt.Model()
    gone, x, y = (model.add_integer_variable(lb=0, ub=10) for _ in range(3))
    rows = [model.add_linear_constraint(row) for row in (x <= 0, 2 * x + y + gone <= 7, x + 3 * y <= 9)]
    model.maximize(3 * x + 2 * y + 100)
    model.delete_variable(gone)
    model.delete_linear_constraint(rows[0])
    assert values(model) == values(model, model.objective) == [[111]]
    assert values(model, model.objective, x - 4 * y, sense=K.senses) == FRONT
    refused("this model's variables", model, gone, sense="min")


def test_packed_fields_against_protobuf():
    random = np.random.default_rng(0)
    numbers = [
        0,
        127,
        128,
        -1,
        2**63 - 1,
        -(2**63),
        *(random.integers(2**62, size=500) >> np.arange(500) % 63).tolist(),
    ]
    message = SparseDoubleMatrixProto(row_ids=numbers, coefficients=random.normal(size=99))
    names = "row_ids", "column_ids", "coefficients"
    assert [x.tolist() for x in arrays(message, *names)] == [getattr(message, name)[:] for name in names]
