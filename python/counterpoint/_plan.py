"""One point of a front, with the decisions that attain it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

SHOWN_DECISIONS = 12


class Rate(NamedTuple):
    """What a unit of the second objective is worth on one side of a plan."""

    price: float
    """In units of the first objective. It is positive, whatever the senses."""
    marginal: bool
    """Whether it is the slope of a segment. Otherwise it is the average over the jump to the next plan."""
    proven: bool
    """Whether that segment is proven, or for a jump, whether the front is complete."""


@dataclass(frozen=True, eq=False)
class Plan:
    """A point of a front. `plan["cost"]` is the value of an objective or, failing that, of a column."""

    values: np.ndarray
    """A value for each objective."""
    solution: np.ndarray
    """A value for each column."""
    proven: bool
    objective_names: list[str]
    column_names: list[str]
    rates: dict[str, Rate] = field(default_factory=dict)
    """On a front of two objectives, the price of the second on each side: "tighter" is what it costs to improve it, and
    "looser" what is saved by letting it go. A side on which the front ends is missing. So are both in
    `on_outcome`, which does not know the neighbours yet."""

    @property
    def decisions(self) -> dict[str, float]:
        """The columns that are not 0, by name."""
        return {self.column_names[at]: float(self.solution[at]) for at in np.flatnonzero(self.solution)}

    def __getitem__(self, name: str) -> float:
        for names, numbers in ((self.objective_names, self.values), (self.column_names, self.solution)):
            if name in names:
                return float(numbers[names.index(name)])
        raise KeyError(name)

    def __repr__(self) -> str:
        values = (f"{name} {value:.13g}" for name, value in zip(self.objective_names, self.values, strict=True))
        return f"<Plan: {', '.join(values)}; {in_brief(self.decisions)}>"


def in_brief(decisions: dict[str, float]) -> str:
    shown = [f"{name}={value:.13g}" for name, value in list(decisions.items())[:SHOWN_DECISIONS]]
    more = f" and {len(decisions) - len(shown)} more" if len(decisions) > len(shown) else ""
    return (" ".join(shown) or "all 0") + more
