"""What a solve returns."""

from __future__ import annotations

import os
import tempfile
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ._errors import FileError, InputError
from ._library import NO_RESULT, PROVEN, SUPPORTED, Solver
from ._plot import draw
from ._pyomo import Variables
from ._segment import Segment, read_segment
from ._starts import StartReport, read_report

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

# By name, because Python may be built without either.
PACKERS = {".gz": "gzip", ".bz2": "bz2"}


class Front:
    """The outcomes of a solve, from the best first objective to the worst, in the model's own sign."""

    status: str
    """How the run ended. Only "complete" claims the whole front."""
    message: str
    """Why, where the status alone does not say."""
    values: np.ndarray
    """A row for each outcome, and a column for each objective."""
    supported: np.ndarray
    """For each outcome, whether some weighted sum is optimal there."""
    proven: np.ndarray
    """For each outcome, whether it is proven Pareto."""
    weight_ranges: np.ndarray
    """For each outcome, the least and the greatest weight on the first objective for which it is best, or NaN.
    These are weights of the Chebyshev norm from the utopia point; only after method="supported", of a weighted sum."""
    segments: list[Segment]
    """Where continuous columns trade one objective for the other."""
    open_regions: np.ndarray
    """The best and the worst corner of each box in which outcomes may still be missing."""
    floors: np.ndarray
    """For each open region, a weight for each objective and then the least weighted sum inside, or NaN."""
    front_gap: float | None
    """Every Pareto outcome has a returned point that is worse by at most this share of its own size, in each objective.
    0 for a complete front, and None while no such share is proven."""
    starts: StartReport | None
    """What became of the plans given as `start`."""
    gap: float
    """The open regions' share of the box between the front's two ends."""
    statistics: dict[str, float]
    objective_names: list[str]
    column_names: list[str]

    def __init__(self, solver: Solver, variables: Variables | None) -> None:
        """Fronts come from `solve`."""
        count, objectives, columns = (solver.integer(f"getNum{x}") for x in ("Outcomes", "Objectives", "Cols"))
        self.status, self.message = solver.status(), solver.text("getStatusMessage")
        self.gap, self.statistics = solver.real("getGap"), solver.statistics()
        self.front_gap, self.starts = solver.front_gap(), read_report(solver)
        self.objective_names, self.column_names = solver.objective_names(), solver.column_names()
        self._signs = np.array([solver.real("getObjSenseAt", at) for at in range(objectives)])
        self.values, self.weight_ranges = np.empty((count, objectives)), np.full((count, 2), np.nan)
        self._nonzeros = []
        for at, (values, weights) in enumerate(zip(self.values, self.weight_ranges, strict=True)):
            solver.call("getOutcomeValues", at, values)
            solver.call("getOutcomeWeightRange", at, weights[:1], weights[1:], allow=NO_RESULT)
            solution = solver.reals(columns, "getOutcomeSolution", at)
            used = np.flatnonzero(solution)
            self._nonzeros.append((used, solution[used]))
        flags = np.array([solver.integer("getOutcomeFlags", at) for at in range(count)], int)
        self.supported, self.proven = flags & SUPPORTED != 0, flags & PROVEN != 0
        self.segments = [
            read_segment(solver, at, objectives, columns) for at in range(solver.integer("getNumSegments"))
        ]
        self.open_regions, self.floors = solver.open_regions(), solver.floors()
        self._saved, self._variables = solver.raw_text("exportFront"), variables

    def __len__(self) -> int:
        """The number of outcomes and segments."""
        return len(self.values) + len(self.segments)

    def __repr__(self) -> str:
        segments = f", {len(self.segments)} segments" if self.segments else ""
        gap = f", gap {self.gap:.3g}" if self.gap else ""
        gap = f", front gap {self.front_gap:.2%}" if self.front_gap else gap
        return f"<Front: {self.status}, {len(self.values)} outcomes{segments}{gap}>"

    def solution(self, outcome: int) -> np.ndarray:
        """A value for each column, at one outcome. The numbers after the last outcome's give the segments' middles."""
        count = len(self.values)
        if not -(count or len(self)) <= outcome < len(self):
            raise IndexError(f"outcome {outcome} is out of range: there are {count}, and {len(self.segments)} segments")
        if outcome >= count or not count:
            return self.segments[outcome - count].solution(0.5)
        solution = np.zeros(len(self.column_names))
        used, values = self._nonzeros[outcome]
        solution[used] = values
        return solution

    @cached_property
    def solutions(self) -> np.ndarray:
        """A row for each outcome, and a column for each of the model's."""
        count = len(self.values)
        return np.array([self.solution(at) for at in range(count)]).reshape(count, len(self.column_names))

    def load(self, choice: int | np.ndarray) -> None:
        """Gives the Pyomo model's variables their values at an outcome, or those of a segment's solution."""
        if self._variables is None:
            raise InputError("only the front of a Pyomo model can be loaded back")
        self._variables.load(choice if isinstance(choice, np.ndarray) else self.solution(choice))

    def to_pandas(self, solutions: bool = True) -> pandas.DataFrame:
        """A row for each outcome. Segments add a row for each end, and the columns "segment" and "open"."""
        import pandas

        table = pandas.DataFrame(self.values, columns=self.objective_names)
        table = table.assign(supported=self.supported, proven=self.proven)
        if self.segments:
            parts = [table.assign(segment=None, open=False)]
            for at, segment in enumerate(self.segments):
                ends = pandas.DataFrame(segment.values, columns=self.objective_names)
                parts.append(ends.assign(supported=None, proven=segment.proven, segment=at, open=segment.open))
            table = pandas.concat(parts, ignore_index=True).astype({"supported": "boolean", "segment": "Int64"})
        if solutions:
            rows = np.vstack([self.solutions, *(segment.solutions for segment in self.segments)])
            fixed = self._variables.fixed if self._variables else {}
            rows = np.hstack([rows, np.tile(list(fixed.values()), (len(rows), 1))])
            table = pandas.concat([table, pandas.DataFrame(rows, columns=[*self.column_names, *fixed])], axis=1)
        return table

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the outcomes, segments and the band that is still open with matplotlib."""
        return draw(self, self._signs, ax)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the front as the program's JSON, whole or not at all. `solve(..., resume=path)` goes on from it.

        A name that ends in .gz or .bz2 gets that compression. For CSV and the like, use `to_pandas`.
        """
        # The library knows which names promise other content, and checks a checkpoint's without writing to it.
        Solver().call("setCheckpoint", path, 0.0)
        target, suffix = Path(path).resolve(), Path(path).suffix.lower()
        content = import_module(PACKERS[suffix]).compress(self._saved) if suffix in PACKERS else self._saved
        try:
            with tempfile.TemporaryDirectory(dir=target.parent) as folder:
                draft = Path(folder, "front")
                draft.write_bytes(content)
                if target.exists() and not target.is_file():
                    raise OSError(0, "it is not a regular file")
                draft.replace(target)
        except OSError as error:
            raise FileError(f"{path}: cannot write: {error.strerror}") from None
