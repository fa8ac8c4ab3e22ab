"""The models of the libraries' tests, as files: from another writer, and from `convert`."""

import json

import pytest
from counterpoint import InputError, convert, solve
from libraries import ENERGY, enumerated, in_gurobipy, seeded
from models import ENERGY_LP


def write_with_gurobipy(spec, path):
    model, objectives, _ = in_gurobipy(spec)
    for at, objective in enumerate(objectives):
        model.setObjectiveN(objective, at, name=f"goal{at}")
    model.write(str(path))


def write_math_opt_format(spec, path):
    names = [name for name, _, _ in spec.columns]

    def terms(coefficients):
        return [{"variable": name, "coefficient": value} for name, value in zip(names, coefficients, strict=True)]

    def limit(relation, side):
        return {"type": "LessThan", "upper": side} if relation == "<=" else {"type": "GreaterThan", "lower": side}

    constraints = [
        {
            "name": name,
            "function": {"type": "ScalarAffineFunction", "terms": terms(x), "constant": 0},
            "set": limit(*end),
        }
        for name, x, *end in spec.rows
    ]
    for name, lower, upper in spec.columns:
        sets = [{"type": "Integer"}, limit(">=", lower), *([] if upper is None else [limit("<=", upper)])]
        constraints += [{"function": {"type": "Variable", "name": name}, "set": each} for each in sets]
    costs = [
        {"output_index": at, "scalar_term": term}
        for at, (coefficients, _) in enumerate(spec.objectives, 1)
        for term in terms(coefficients)
    ]
    objective = {"type": "VectorAffineFunction", "terms": costs, "constants": [x for _, x in spec.objectives]}
    document = {
        "version": {"major": 1, "minor": 7},
        "variables": [{"name": name} for name in names],
        "objective": {"sense": "min", "function": objective},
        "constraints": constraints,
    }
    path.write_text(json.dumps(document))


@pytest.mark.parametrize(
    ("name", "write"),
    [("a.lp", write_with_gurobipy), ("a.mps", write_with_gurobipy), ("a.mof.json", write_math_opt_format)],
)
def test_the_planning_model_gives_one_front(tmp_path, name, write):
    write(ENERGY, tmp_path / name)
    assert solve(tmp_path / name).values.tolist() == solve(ENERGY_LP).values.tolist()


@pytest.mark.parametrize("name", ["a.lp", "a.mps"])
@pytest.mark.parametrize("feature", ["sos", "indicator", "semi"])
def test_what_gurobipy_writes_beyond_rows(tmp_path, name, feature):
    for seed in range(6):
        spec = seeded(seed, [feature])
        write_with_gurobipy(spec, tmp_path / name)
        assert solve(tmp_path / name, sense=spec.senses).values.tolist() == enumerated(spec), seed


@pytest.mark.filterwarnings("ignore:.*one sense")
@pytest.mark.parametrize("name", ["a.lp", "a.mps", "a.MPS.gz", "a.mof.json"])
def test_convert_keeps_the_front(tmp_path, name):
    for seed in range(6):
        spec = seeded(seed, ["sos", "indicator", "semi"])
        model, objectives, _ = in_gurobipy(spec)
        convert(model, tmp_path / name, objectives=objectives, sense=spec.senses)
        assert solve(tmp_path / name).values.tolist() == enumerated(spec), seed


@pytest.mark.filterwarnings("error")
def test_convert_warns_of_what_the_format_changes(tmp_path):
    model = {"model": [[1, 2], [2, 1]], "sense": ["min", "max"], "names": ["new york", "b"]}
    with pytest.warns(UserWarning, match="1 name changed, such as 'new york'"):
        convert(path=tmp_path / "a.lp", **model)
    with pytest.warns(UserWarning, match="read 'f2' negated"):
        convert(path=tmp_path / "a.mof.json", **model)
    for name in ("a.lp", "a.mps", "a.mof.json"):
        convert(ENERGY_LP, tmp_path / name)


def test_convert_refuses_other_names(tmp_path):
    with pytest.raises(InputError, match="must end in"):
        convert(ENERGY_LP, tmp_path / "energy.xlsx")
