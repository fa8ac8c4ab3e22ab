"""Seeded planning models, with big-M links, a largest value to keep down, or interchangeable resources."""

import math
from itertools import pairwise
from random import Random

from linear_model import Model


def unit_commitment(draw: Random, hours: int) -> Model:
    """Cost against starts, for plants that come in identical pairs and stay on for two hours."""
    model, plants = Model(), [(draw.randint(40, 90), draw.randint(10, 40), draw.randint(50, 300)) for _ in range(3)] * 2
    outputs = []
    for capacity, price, standing in plants:
        on = [model.integer(standing, 0) for _ in range(hours)]
        outputs.append([model.continuous(price, 0, math.inf) for _ in range(hours)])
        for hour, output in enumerate(outputs[-1]):
            start = model.integer(0, 1)
            model.at_most([(output, 1), (on[hour], -capacity)], 0)
            model.at_least([(output, 1), (on[hour], -capacity // 3)], 0)
            model.at_least([(start, 1), (on[hour], -1), *([(on[hour - 1], 1)] if hour else [])], 0)
            if hour + 1 < hours:
                model.at_least([(on[hour + 1], 1), (start, -1)], 0)
    total = sum(plant[0] for plant in plants)
    for hour in range(hours):
        model.at_least([(output[hour], 1) for output in outputs], draw.randint(total // 5, 4 * total // 5))
    return model


def depots(draw: Random, towns: int) -> Model:
    """The total way to a few depots against the longest."""
    model, places = Model(), [(draw.randint(0, 100), draw.randint(0, 100)) for _ in range(towns)]
    longest, opened = model.integer(0, 1, 150), [model.integer(0, 0) for _ in places]
    model.equal([(depot, 1) for depot in opened], 2 + towns // 12)
    for town in places:
        ways, people = [round(math.dist(town, place)) for place in places], draw.randint(1, 9)
        served = [model.integer(people * way, 0) for way in ways]
        model.equal([(column, 1) for column in served], 1)
        model.at_most([*((column, way) for column, way in zip(served, ways, strict=True) if way), (longest, -1)], 0)
        for column, depot in zip(served, opened, strict=True):
            model.at_most([(column, 1), (depot, -1)], 0)
    return model


def shifts(draw: Random, days: int) -> Model:
    """Wages against shifts left unfilled, for two grades of staff who work at most three days in four."""
    model = Model()
    works = [[model.integer(wage + 5 * (day % 7 > 4), 0) for day in range(days)] for wage in (10, 10, 10, 14, 14)]
    for person in works:
        for first in range(days - 3):
            model.at_most([(column, 1) for column in person[first : first + 4]], 3)
    for day in range(days):
        unfilled = model.integer(0, draw.randint(1, 3), 5)
        model.at_least([*((person[day], 1) for person in works), (unfilled, 1)], draw.randint(2, 5))
    return model


def hydro_cascade(draw: Random, hours: int) -> Model:
    """Running costs less sales, against starts, for three reservoirs in a row."""
    model = Model()
    prices = [round(40 + 25 * math.sin(hour * math.tau / 24)) + draw.randint(-10, 10) for hour in range(hours)]
    arriving: list[list[int]] = [[] for _ in prices]
    for stage in range(3):
        on, levels = [model.integer(60, 0) for _ in prices], [model.continuous(0, 0, 300) for _ in prices]
        leaving: list[list[int]] = [[]]
        for hour, price in enumerate(prices):
            flow, spill = model.continuous(-price * (3 + stage) / 4, 0, math.inf), model.continuous(0, 0, math.inf)
            model.at_most([(flow, 1), (on[hour], -50 - 10 * stage)], 0)
            model.at_least([(flow, 1), (on[hour], -25)], 0)
            model.at_least([(model.integer(0, 1), 1), (on[hour], -1), *([(on[hour - 1], 1)] if hour else [])], 0)
            sources = [(column, -1) for column in [levels[hour - 1], *arriving[hour]]] if hour else []
            rain = draw.randint(5, 25) // (1 + stage) + (0 if hour else 150)
            model.equal([(levels[hour], 1), (flow, 1), (spill, 1), *sources], rain)
            leaving.append([flow, spill])
        model.at_least([(levels[-1], 1)], 150)
        arriving = leaving
    return model


def job_shop(draw: Random, jobs: int) -> Model:
    """Tardiness against express delivery, on three machines. Only four jobs are urgent, so many orders tie."""
    model, horizon = Model(), 1000
    queues: list[list[tuple[int, int]]] = [[], [], []]
    for job in range(jobs):
        steps = [(model.continuous(0, 0, horizon), draw.randint(2, 9)) for _ in queues]
        for (before, length), (start, _) in pairwise(steps):
            model.at_least([(start, 1), (before, -1)], length)
        for queue, (start, length) in zip(draw.sample(queues, len(queues)), steps, strict=True):
            for other, its_length in queue:
                order = [(start, 1), (other, -1), (model.integer(0, 0), horizon)]
                model.at_least(order, its_length)
                model.at_most(order, horizon - length)
            queue.append((start, length))
        (last, length), due = steps[-1], draw.randint(12, 22) if job < 4 else draw.randint(8 * jobs, 12 * jobs)
        late, express = model.continuous(draw.randint(1, 3), 0, horizon), model.integer(0, draw.randint(1, 4))
        model.at_least([(late, 1), (last, -1), (express, draw.randint(3, 8))], length - due)
    return model
