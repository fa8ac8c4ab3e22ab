"""Families of seeded models. Each has a solution, and only `mixed` has segments in its front."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations, permutations
from random import Random

from linear_model import Model, Terms
from planning import depots, hydro_cascade, job_shop, shifts, unit_commitment


def ones(columns: Iterable[int]) -> Terms:
    return ((j, 1) for j in columns)


def priced(model: Model, draw: Random, dearest: int, upper: int = 1) -> int:
    """A new integer column with two unrelated costs."""
    return model.integer(draw.randint(1, dearest), draw.randint(1, dearest), upper)


def knapsack_with(draw: Random, items: int, rows: int, upper: int) -> Model:
    model = Model(maximise=True)
    taken = [priced(model, draw, 100, upper) for _ in range(items)]
    for _ in range(rows):
        weights = [draw.randint(1, 100) for _ in taken]
        model.at_most(enumerate(weights), upper * sum(weights) // 2)
    return model


def knapsack(draw: Random, items: int) -> Model:
    return knapsack_with(draw, items, rows=1, upper=1)


def multi_knapsack(draw: Random, items: int) -> Model:
    return knapsack_with(draw, items, rows=4, upper=1)


def general_integer(draw: Random, items: int) -> Model:
    return knapsack_with(draw, items, rows=3, upper=6)


def assignment(draw: Random, tasks: int) -> Model:
    model = Model()
    does = [[priced(model, draw, 20) for _ in range(tasks)] for _ in range(tasks)]
    for line in (*does, *zip(*does, strict=True)):
        model.equal(ones(line), 1)
    return model


def generalised_assignment(draw: Random, tasks: int) -> Model:
    model, agents = Model(), 4
    does = [[priced(model, draw, 40) for _ in range(tasks)] for _ in range(agents)]
    for choices in zip(*does, strict=True):
        model.equal(ones(choices), 1)
    for agent, choices_of_agent in enumerate(does):
        loads = [draw.randint(5, 25) for _ in range(tasks)]
        # There is always room for the tasks dealt out in turn.
        model.at_most(zip(choices_of_agent, loads, strict=True), max(sum(loads[agent::agents]), sum(loads) // 5))
    return model


def covering(draw: Random, sets: int) -> Model:
    model = Model()
    chosen = [priced(model, draw, 100) for _ in range(sets)]
    for _ in range(sets // 5):
        model.at_least(ones(draw.sample(chosen, draw.randint(2, max(4, sets // 12)))), 1)
    return model


def packing(draw: Random, sets: int) -> Model:
    model = Model(maximise=True)
    chosen = [priced(model, draw, 50) for _ in range(sets)]
    for _ in range(2 * sets):
        model.at_most(ones(draw.sample(chosen, draw.randint(2, 4))), 1)
    return model


def partitioning(draw: Random, sets: int) -> Model:
    """Its sets are the blocks of random partitions."""
    model, elements = Model(), 10 + math.isqrt(sets) // 2
    holders: list[list[int]] = [[] for _ in range(elements)]
    while len(model.columns) < sets:
        left = draw.sample(range(elements), elements)
        while left:
            size = draw.randint(1, 5)
            block, left = left[:size], left[size:]
            chosen = priced(model, draw, 100 * len(block))
            for element in block:
                holders[element].append(chosen)
    for choices in holders:
        model.equal(ones(choices), 1)
    return model


def facility_location(draw: Random, customers: int) -> Model:
    model = Model()
    opened = [priced(model, draw, 300) for _ in range(customers // 2)]
    for _ in range(customers):
        served = [priced(model, draw, 100) for _ in opened]
        model.equal(ones(served), 1)
        for link, site in zip(served, opened, strict=True):
            model.at_most([(link, 1), (site, -1)], 0)
    return model


def capacitated_location(draw: Random, customers: int) -> Model:
    """Money against the harm that open sites do. Demand may be split."""
    model = Model()
    demands = [draw.randint(5, 35) for _ in range(customers)]
    opened = [model.integer(draw.randint(300, 900), draw.randint(1, 100)) for _ in range(customers // 2)]
    shipped = [[model.continuous(draw.randint(1, 20), 0, demand) for demand in demands] for _ in opened]
    for sources, demand in zip(zip(*shipped, strict=True), demands, strict=True):
        model.equal(ones(sources), demand)
    for site, flows in zip(opened, shipped, strict=True):
        model.at_most([*ones(flows), (site, -draw.randint(70, 170))], 0)
    return model


def lot_sizing(draw: Random, periods: int) -> Model:
    """Money against the waste of set-ups, for three products on one machine."""
    model, products, capacity = Model(), 3, 240
    made = [[model.continuous(draw.randint(1, 5), 0, capacity) for _ in range(periods)] for _ in range(products)]
    for lots in made:
        carried: list[int] = []
        for lot in lots:
            stock = model.continuous(draw.randint(1, 3), 0, capacity * periods)
            set_up = model.integer(draw.randint(20, 120), draw.randint(1, 30))
            model.equal([(lot, 1), *ones(carried), (stock, -1)], draw.randint(10, 60))
            model.at_most([(lot, 1), (set_up, -capacity)], 0)
            carried = [stock]
    for period in zip(*made, strict=True):
        model.at_most(ones(period), capacity)
    return model


def tour(draw: Random, cities: int) -> Model:
    """A travelling salesman, with the ordering rows of Miller, Tucker and Zemlin."""
    model = Model()
    arcs = {pair: priced(model, draw, 100) for pair in permutations(range(cities), 2)}
    for city in range(cities):
        for end in (0, 1):
            model.equal(ones(arc for pair, arc in arcs.items() if pair[end] == city), 1)
    place = {city: model.continuous(0, 0, cities - 2) for city in range(1, cities)}
    for a, b in permutations(place, 2):
        model.at_most([(place[a], 1), (place[b], -1), (arcs[a, b], cities - 1)], cities - 2)
    return model


def fixed_charge_network(draw: Random, nodes: int) -> Model:
    """Node 0 supplies the rest. Money against the harm that built arcs do."""
    model = Model()
    demands = [draw.randint(1, 9) for _ in range(nodes)]
    total = sum(demands[1:])
    pairs = {(draw.randrange(head), head) for head in range(1, nodes)}
    pairs |= set(draw.sample(list(permutations(range(nodes), 2)), 3 * nodes))
    inflow: list[dict[int, float]] = [{} for _ in range(nodes)]
    for tail, head in sorted(pairs):
        flow = model.continuous(draw.randint(1, 9), 0, total)
        model.at_most([(flow, 1), (model.integer(draw.randint(20, 99), draw.randint(1, 30)), -total)], 0)
        inflow[tail][flow], inflow[head][flow] = -1, 1
    for terms, demand in zip(inflow[1:], demands[1:], strict=True):
        model.equal(terms.items(), demand)
    return model


def scheduling(draw: Random, jobs: int) -> Model:
    """One machine, with big-M rows for the order. Weighted start times against the weighted number of late jobs."""
    model = Model()
    lengths = [draw.randint(1, 20) for _ in range(jobs)]
    horizon = sum(lengths)
    start = [model.continuous(draw.randint(1, 9), 0, horizon - length) for length in lengths]
    for job in range(jobs):
        late = model.integer(0, draw.randint(1, 20))
        model.at_most([(start[job], 1), (late, -horizon)], draw.randint(0, horizon // 2))
    for a, b in combinations(range(jobs), 2):
        a_first = model.integer(0, 0)
        model.at_most([(start[a], 1), (start[b], -1), (a_first, horizon)], horizon - lengths[a])
        model.at_most([(start[b], 1), (start[a], -1), (a_first, -horizon)], -lengths[b])
    return model


def bin_packing(draw: Random, items: int) -> Model:
    """The price of the bins used against the cost of handling."""
    model = Model()
    sizes = [draw.randint(10, 50) for _ in range(items)]
    used = [model.integer(draw.randint(50, 99), 0) for _ in range((items + 1) // 2)]
    holds = [[model.integer(0, draw.randint(1, 30)) for _ in sizes] for _ in used]
    for choices in zip(*holds, strict=True):
        model.equal(ones(choices), 1)
    for box, contents in zip(used, holds, strict=True):
        model.at_most([*zip(contents, sizes, strict=True), (box, -draw.randint(100, 130))], 0)
    return model


def mixed(draw: Random, columns: int) -> Model:
    """Half of the columns are continuous and count in both objectives."""
    model = knapsack_with(draw, columns, rows=max(2, columns // 4), upper=1)
    for column in model.columns[::2]:
        column.integer = False
    return model


def huge_sparse(draw: Random, size: int) -> Model:
    """As many rows as columns. The objectives disagree on only eight columns, so the front is small."""
    model = Model(maximise=True)
    for j in range(size):
        gain = draw.randint(1, 100)
        model.integer(gain, -draw.randint(1, 100) if j < 8 else gain)
    for i in range(size):
        # Each row joins an even column to an odd one, which makes the relaxation's vertices whole.
        model.at_most(ones([i, 2 * draw.randrange(size // 2) + 1 - i % 2]), 1)
    return model


def long_front(_: Random, outcomes: int) -> Model:
    """Its front has exactly this many outcomes, one for each number that the binary digits can make."""
    model = Model()
    digits = [(model.integer(2**k, -(2**k)), 2**k) for k in range(outcomes.bit_length())]
    model.at_most(digits, outcomes - 1)
    return model


@dataclass(frozen=True)
class Family:
    build: Callable[[Random, int], Model]
    small: int
    medium: int
    large: int


FAMILIES = {
    family.build.__name__.replace("_", "-"): family
    for family in (
        Family(knapsack, 25, 100, 300),
        Family(multi_knapsack, 18, 45, 70),
        Family(general_integer, 7, 20, 35),
        Family(assignment, 7, 25, 50),
        Family(generalised_assignment, 10, 25, 40),
        Family(covering, 50, 300, 700),
        Family(packing, 30, 80, 130),
        Family(partitioning, 80, 600, 2500),
        Family(facility_location, 8, 24, 44),
        Family(capacitated_location, 12, 26, 44),
        Family(lot_sizing, 4, 8, 12),
        Family(tour, 7, 13, 18),
        Family(fixed_charge_network, 7, 14, 22),
        Family(scheduling, 5, 8, 10),
        Family(bin_packing, 8, 18, 28),
        Family(unit_commitment, 4, 12, 24),
        Family(depots, 8, 30, 60),
        Family(shifts, 4, 10, 21),
        Family(hydro_cascade, 6, 20, 36),
        Family(job_shop, 4, 7, 10),
        Family(mixed, 12, 40, 80),
    )
}
# These test memory and bookkeeping, and are written only when named.
STRESS_FAMILIES = {
    "huge-sparse": Family(huge_sparse, 1000, 10_000, 100_000),
    "long-front": Family(long_front, 1000, 10_000, 100_000),
}
