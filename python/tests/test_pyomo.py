import pyomo.environ as pyo
import pyomo.kernel as pmo
import pytest
from counterpoint import InputError, solve
from models import K_FRONT
from pyomo import dae, gdp, network


@pytest.fixture
def model():
    model = pyo.ConcreteModel()
    model.x = pyo.Var([1, 2], domain=pyo.NonNegativeIntegers)
    model.spare = pyo.Var(initialize=2)
    model.spare.fix()
    model.stock = pyo.Param(initialize=9, mutable=True)
    model.labour = pyo.Constraint(expr=2 * model.x[1] + model.x[2] + model.spare <= 9)
    model.material = pyo.Constraint(expr=model.x[1] + 3 * model.x[2] <= model.stock)
    model.off = pyo.Constraint(expr=model.x[1] == 0)
    model.off.deactivate()
    model.profit = pyo.Objective(expr=3 * model.x[1] + 2 * model.x[2] + 100, sense=pyo.maximize)
    model.waste = pyo.Objective(expr=model.x[1] - 4 * model.x[2])
    model.waste.deactivate()
    return model


def test_each_outcome_loads_back(model):
    front = solve(model)
    assert front.values.tolist() == [[111, -1], [110, -6], [107, -7], [106, -12]]
    assert front.objective_names == ["profit", "waste"]
    for at, values in enumerate(front.values.tolist()):
        front.load(at)
        assert [pyo.value(model.profit), pyo.value(model.waste)] == values


def test_objectives_are_chosen_among_many(model):
    model.size = pyo.Objective(expr=model.x[1])
    assert solve(model).objective_names == ["profit", "size"]
    model.waste.activate()
    assert solve(model).objective_names == ["profit", "waste", "size"]
    for objective in (model.profit, model.waste, model.size):
        objective.deactivate()
    with pytest.raises(InputError, match="profit, waste, size"):
        solve(model)
    assert solve(model, objectives=[model.waste, "profit"]).values[0].tolist() == [-12, 106]


def test_the_callers_names_go_before_the_models(model):
    model.size = pyo.Expression(expr=model.x[1])
    front = solve(model, objectives={"gain": model.profit, "loss": "waste", "bulk": model.size, "last": model.x[2]})
    assert front.objective_names == ["gain", "loss", "bulk", "last"] and front.values[0, 0] == 111
    assert solve(model, objectives={"both": model.x}).objective_names == ["x[1]", "x[2]"]


def test_what_is_not_linear_is_refused(model):
    model.curve = pyo.Constraint(expr=model.x[1] * model.x[2] <= 3)
    with pytest.raises(InputError, match="curve is not linear"):
        solve(model)


def test_sets(model):
    model.one = pyo.SOSConstraint(var=model.x, sos=1)
    assert solve(model).values.tolist() == [[109, 3], [106, -12]]
    model.x[1].fix(1)
    assert solve(model).values.tolist() == [[103, 1]]
    model.three = pyo.SOSConstraint(var=model.x, sos=3)
    with pytest.raises(InputError, match="three is an SOS of type 3"):
        solve(model)


def test_an_arc_is_refused_until_it_is_expanded(model):
    model.source, model.sink = (network.Port(initialize={"flow": model.x[at]}) for at in (1, 2))
    model.pipe = network.Arc(source=model.source, destination=model.sink)
    with pytest.raises(InputError, match="pipe is an active Arc"):
        solve(model)
    pyo.TransformationFactory("network.expand_arcs").apply_to(model)
    assert solve(model).values.tolist() == [[110, -6]]


def test_a_disjunction_is_refused_until_it_is_transformed(model):
    model.x.setub(10)
    model.either = gdp.Disjunction(expr=[[model.x[1] == 0], [model.x[1] == 3]])
    with pytest.raises(InputError, match="either.* is an active Disjunct"):
        solve(model)
    pyo.TransformationFactory("gdp.bigm").apply_to(model)
    assert solve(model).values.tolist() == [[111, -1], [106, -12]]


def test_other_components_that_are_not_translated_are_refused(model):
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.sosno = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    assert len(solve(model)) == 4
    model.sosno[model.x[1]] = 1
    with pytest.raises(InputError, match="sosno"):
        solve(model)
    model.time = dae.ContinuousSet(bounds=(0, 1))
    model.level = pyo.Var(model.time)
    model.rate = dae.DerivativeVar(model.level)
    with pytest.raises(InputError, match="rate.* is an active DerivativeVar"):
        solve(model)


def test_an_objective_in_a_deactivated_block_does_not_count(model):
    model.old = pyo.Block()
    model.old.size = pyo.Objective(expr=model.x[1])
    model.old.deactivate()
    model.old.size.activate()
    assert solve(model).objective_names == ["profit", "waste"]
    model.del_component(model.waste)
    assert solve(model).values.tolist() == [[111]]


def test_fixed_variables_are_in_the_table(model):
    table = solve(model).to_pandas()
    assert list(table)[4:] == ["x[1]", "x[2]", "spare"] and table["spare"].tolist() == [2] * 4


def test_objectives_may_be_a_list_or_expressions(model):
    loss, waste = -3 * model.x[1] - 2 * model.x[2], model.x[1] - 4 * model.x[2]
    model.goals, model.loss = pyo.ObjectiveList(), pyo.Expression(expr=loss)
    model.goals.add(loss)
    model.goals.add(waste)
    for chosen in (model.goals, [model.goals], "goals", [loss, waste], [model.loss, model.waste], ["loss", waste]):
        assert solve(model, objectives=chosen).values.tolist() == K_FRONT
    assert solve(model, objectives=[model.loss, waste]).objective_names == ["loss", "f2"]
    assert solve(model, objectives=model.x, sense="max").values.tolist() == [[3, 1], [2, 2], [0, 3]]
    assert solve(model, objectives=model.profit).values.tolist() == [[111]]
    assert solve(model, objectives=[model.goals, loss]).values.tolist() == [[*both, both[0]] for both in K_FRONT]
    for chosen, cause in [([model.labour], "neither"), (["gain"], "no objective")]:
        with pytest.raises(InputError, match=cause):
            solve(model, objectives=chosen)


def test_a_kernel_model():
    model = pmo.block()
    model.x = pmo.variable_list(pmo.variable(domain=pmo.NonNegativeIntegers) for _ in range(2))
    model.spare = pmo.variable(value=2, fixed=True)
    x, y = model.x
    model.labour = pmo.constraint(2 * x + y + model.spare <= 9)
    model.inner = pmo.block()
    model.inner.material = pmo.linear_constraint([x, y], [1, 3], ub=pmo.parameter(9))
    model.goals = pmo.objective_list([pmo.objective(-3 * x - 2 * y), pmo.objective(x - 4 * y)])
    for chosen in (None, model.goals, [model.goals[0], x - 4 * y]):
        front = solve(model, objectives=chosen)
        assert front.values.tolist() == K_FRONT
    front.load(1)
    assert (x.value, y.value) == (2, 2) and front.to_pandas()["spare"].tolist() == [2] * 4
    model.one = pmo.sos1([x, y])
    assert solve(model).values.tolist() == [[-9, 3], [-6, -12]]
