"""Models for the tests, as files or as keyword arguments of `solve`."""

from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
ENERGY_LP, FREIGHT_LP = ROOT / "examples/energy.lp", ROOT / "examples/freight.lp"

K = {"c": [[-3, -2], [1, -4]], "integrality": 1, "constraints": ([[2, 1], [1, 3]], None, [7, 9])}
K_FRONT = [[-11, -1], [-10, -6], [-7, -7], [-6, -12]]


def knapsack(items, rows=1, seed=0, objectives=2):
    random = np.random.default_rng(seed)
    weights = random.integers(1, 1000, (rows, items))
    limits = (weights, None, weights.sum(axis=1) // 2)
    profits = random.integers(1, 1000, (objectives, items))
    return {"c": profits, "sense": "max", "integrality": 1, "bounds": (0, 1), "constraints": limits}


# No test waits for the end of this one.
ENDLESS = knapsack(300, rows=10)
