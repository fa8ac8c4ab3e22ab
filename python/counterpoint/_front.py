"""What a solve returns."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import compress, zip_longest
from typing import TYPE_CHECKING, Any

import numpy as np

from ._check import Check, judge
from ._diagnosis import Conflict, Ray, read_conflict, read_ray
from ._draft import Origin
from ._errors import InputError, UnsupportedError
from ._files import FileName, hand_over, write_saved
from ._library import NO_RESULT, PROVEN, SUPPORTED, Solver
from ._notebook import page, picture, plan_table
from ._plan import Plan
from ._plot import draw
from ._prices import Duals, call_for_duals, read_duals, read_rates
from ._problem import Problem
from ._segment import Segment, read_segment
from ._starts import StartReport, read_report
from ._totals import Corner, tidy_totals

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

# Two ends of segments are one point if they differ by no more than this share, as in the report.
SAME_POINT = 1e-11


class Front:
    """The outcomes of a solve, in the model's own sign. They are sorted by objective, from the best."""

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
    These are weights of the Chebyshev norm from the utopia point; only after method="supported", of a weighted sum.
    With more than two objectives they are all NaN."""
    segments: list[Segment]
    """Where continuous columns trade one of two objectives for the other."""
    faces: list[np.ndarray]
    """After `faces=True`, the vertices of each maximal nondominated face, as indices of outcomes.
    Every convex combination of one face's solutions is a solution, and counts for the front gap."""
    front_gap: float | None
    """Every Pareto outcome is better than some returned point y by at most `front_gap * abs(y)` in each objective.
    0 for a complete front, no useful bound from 1 on, and None while no gap is proven."""
    limits: dict[str, float]
    """The worst value that the option `limit` allowed, by objective. All else here is about the part within these."""
    starts: StartReport | None
    """What became of the plans given as `start`."""
    gap: float
    """The open regions' fraction of the box between the front's two ends; with more objectives, of all regions."""
    statistics: dict[str, float]
    objective_names: list[str]
    column_names: list[str]

    def __init__(self, solver: Solver, origin: Origin | None, opened: bytes | None = None) -> None:
        """Fronts come from `solve` and `open_front`. `opened` is the text of one whose model is not at hand."""
        count, objectives, columns = (solver.integer(f"getNum{x}") for x in ("Outcomes", "Objectives", "Cols"))
        self.status, self.message = solver.status(), solver.text("getStatusMessage")
        self.gap, self.statistics = solver.real("getGap"), solver.statistics()
        self.front_gap, self.starts = solver.front_gap(), read_report(solver)
        self.objective_names, self.column_names = solver.objective_names(), solver.column_names()
        worst = {name: solver.real("getObjLimitAt", at) for at, name in enumerate(self.objective_names)}
        self.limits = {name: value for name, value in worst.items() if np.isfinite(value)}
        self._signs = np.array([solver.real("getObjSenseAt", at) for at in range(objectives)])
        self.values, self.weight_ranges = np.empty((count, objectives)), np.full((count, 2), np.nan)
        self._nonzeros = []
        for at, (values, weights) in enumerate(zip(self.values, self.weight_ranges, strict=True)):
            solver.call("getOutcomeValues", at, values)
            if objectives == 2:
                solver.call("getOutcomeWeightRange", at, weights[:1], weights[1:], allow=NO_RESULT)
            solution = solver.reals(columns, "getOutcomeSolution", at)
            used = np.flatnonzero(solution)
            self._nonzeros.append((used, solution[used]))
        flags = np.array([solver.integer("getOutcomeFlags", at) for at in range(count)], int)
        self.supported, self.proven = flags & SUPPORTED != 0, flags & PROVEN != 0
        self.segments = [
            read_segment(solver, at, objectives, columns) for at in range(solver.integer("getNumSegments"))
        ]
        sizes = [solver.integer("getFaceSize", at) for at in range(solver.integer("getNumFaces"))]
        self.faces = [np.empty(size, np.intc) for size in sizes]
        for at, vertices in enumerate(self.faces):
            solver.call("getFaceVertices", at, vertices)
        self._saved, self._origin = opened or solver.raw_text("exportFront"), origin
        self._solver, self._has_model = solver, opened is None

    def __len__(self) -> int:
        """The number of outcomes and segments."""
        return len(self.values) + len(self.segments)

    def __iter__(self) -> Iterator[Plan]:
        """The plan of each outcome, and then that of the middle of each segment."""
        return map(self.pick, range(len(self)))

    def __repr__(self) -> str:
        segments = f", {len(self.segments)} segments" if self.segments else ""
        faces = f", {len(self.faces)} faces" if self.faces else ""
        gap = f", gap {self.gap:.3g}" if self.gap else ""
        gap = f", front gap {self.front_gap:.2%}" if self.front_gap else gap
        limits = "".join(f", {name} to {worst:.13g}" for name, worst in self.limits.items())
        return f"<Front: {self.status}{limits}, {len(self.values)} outcomes{segments}{faces}{gap}>"

    @cached_property
    def open_regions(self) -> np.ndarray:
        """The best and the worst corner of each box in which outcomes may still be missing.

        With more than two objectives the boxes overlap, and there may be 100,000 of them.
        """
        return self._solver.open_regions()

    @cached_property
    def floors(self) -> np.ndarray:
        """For each open region, a weight for each objective and then the least weighted sum inside, or NaN."""
        return self._solver.floors()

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

    def pick(self, choice: int | str | None = None, /, **limits: float) -> Plan:
        """One plan: by its index as in `solution`, or the best that is no worse than limits, as in `pick(cost=150)`.

        That may lie inside a segment or a face. Where the limits leave several objectives free, it has the least sum
        of shortfalls `abs(value - best) / range` in those. A text is read as the program's `--pick` reads it.
        """
        if bool(limits) == (choice is not None):
            raise InputError("pick takes an index, or limits on objectives, as in pick(cost=150)")
        if isinstance(choice, int | np.integer):
            solution, count = self.solution(choice), len(self.values)
            if choice < count and count:
                return self._plan(self.values[choice].copy(), solution, self.proven[choice])
            segment = self.segments[choice - count]
            return self._plan(segment.values.mean(axis=0), solution, segment.proven)
        text = ",".join(f"{name}={value}" for name, value in limits.items()) or str(choice)
        if (plan := self._find(text)) is None:
            raise InputError(f"cannot pick {text}: {self._solver.last_error()}")
        return plan

    @property
    def knee(self) -> Plan | None:
        """The plan with the least sum of `abs(value - best) / range` over the objectives.

        None if the front has no bulge, or no more than two outcomes.
        """
        return self._find("knee")

    def _find(self, choice: str) -> Plan | None:
        values, solution = np.empty(len(self.objective_names)), np.empty(len(self.column_names))
        number, flags = ctypes.c_int(), ctypes.c_int()
        outputs = ctypes.byref(number), values, solution, ctypes.byref(flags)
        found = self._solver.call("pick", choice, *outputs, allow=NO_RESULT)
        return self._plan(values, solution, flags.value & PROVEN) if found else None

    def _plan(self, values: np.ndarray, solution: np.ndarray, proven: object) -> Plan:
        rates = read_rates(self._solver, values)
        return Plan(values, solution, bool(proven), self.objective_names, self.column_names, rates)

    def _solution_of(self, choice: int | Plan | np.ndarray) -> np.ndarray:
        if isinstance(choice, Plan):
            if choice.column_names != self.column_names:
                raise InputError("the plan has other columns than this front's model")
            choice = choice.solution
        solution = choice if isinstance(choice, np.ndarray) else self.solution(choice)
        if solution.shape != (len(self.column_names),):
            raise InputError(f"a solution must have {len(self.column_names)} values, not the shape {solution.shape}")
        return solution

    def duals(self, choice: int | Plan | np.ndarray, side: str = "looser", *, time_limit: float | None = None) -> Duals:
        """The duals of a plan, given as for `load`, in units of the first objective. It solves one LP.

        The integer columns are fixed, and the other objectives are held a millionth "looser" or "tighter" than in the
        plan: at a corner of the front the two sides differ. An isolated point has no tighter side.
        """
        return read_duals(self._require_model(), self._solution_of(choice), side, time_limit)

    def load(self, choice: int | Plan | np.ndarray, *, duals: bool | Duals = False) -> None:
        """Writes a plan, given as such, by its index or as a solution, into the modelling library's model.

        Where a library's variables take values only from its own solver, they get it as their start or hint.
        `duals` writes the plan's duals too: True for those of the looser side, or else what `Front.duals` has returned.
        """
        if self._origin is None:
            raise InputError("only the front of a model from Pyomo or another library can be loaded back")
        if self._origin.write is None:
            raise UnsupportedError("the model has no place for a solution, or was left behind in pickling: use pick")
        solution = self._solution_of(choice)
        if not duals:
            self._origin.write(solution)
        elif self._origin.write_with_duals is None:
            raise UnsupportedError("the model has no place for duals: use Front.duals")
        else:
            values = (duals if isinstance(duals, Duals) else self.duals(solution)).values
            if len(values) != self._solver.integer("getNumRows"):
                raise InputError("the duals have other rows than this front's model")
            self._origin.write_with_duals(solution, values)

    def totals(self, of: str | None = None) -> pandas.DataFrame:
        """What changes along the front, as a tidy table: a row for each series of variables and each plan.

        Variables are grouped by name: `flow[gas,12]` is in the group "flow" and in its series "flow[gas,*]". `of` names
        a group, for only its series, or a series, for its variables. The columns are "plan", which counts from the best
        first objective, the objectives, "group", "name", "total" and "change". That is the total's range as a share of
        its group's size, and the greatest comes first. The plans are the outcomes and the corners of the segments.
        """
        return tidy_totals(self._solver, self._corners, self.objective_names, self.column_names, of)

    def _corners(self) -> Iterator[Corner]:
        """The outcomes and the closed ends of segments, each once, from the best first objective."""
        ends: list[tuple[np.ndarray, int | np.ndarray]] = [(values, at) for at, values in enumerate(self.values)]
        for segment, after in zip_longest(self.segments, self.segments[1:]):
            is_shared = after and not after.open[0] and np.allclose(segment.values[1], after.values[0], SAME_POINT, 0)
            kept = [not segment.open[0], not (segment.open[1] or is_shared)]
            ends += compress(zip(segment.values, segment.solutions, strict=True), kept)
            ends += [(segment.values.mean(axis=0), segment.solution(0.5))] if all(segment.open) else []
        for values, choice in sorted(ends, key=lambda end: self._signs[0] * end[0][0]):
            yield values, self._solution_of(choice)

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
            fixed = self._origin.fixed if self._origin else {}
            rows = np.hstack([rows, np.tile(list(fixed.values()), (len(rows), 1))])
            table = pandas.concat([table, pandas.DataFrame(rows, columns=[*self.column_names, *fixed])], axis=1)
        return table

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws with matplotlib the outcomes, segments and the band that is still open.

        More than two objectives are drawn as parallel coordinates: a line for each outcome, with the best at the top.
        """
        return draw(self, self._signs, ax)

    def save(self, path: FileName) -> None:
        """Writes the front as the program's JSON, atomically. `solve(..., resume=path)` continues from it.

        A name that ends in .gz or .bz2 gets that compression. For CSV and the like, use `to_pandas`.
        """
        write_saved(self._saved, path)

    def report(self, path: FileName, *, duals: Iterable[str] = ()) -> None:
        """Writes one HTML page on which to explore the front, offline.

        It has a table of duals for each plan in `duals`, given as the program's `--pick` takes it: "knee", "cost=150".
        """
        choices = [duals] if isinstance(duals, str) else list(map(str, duals))
        if choices:
            call_for_duals(self._require_model(), None, "writeReportWithDuals", path, len(choices), choices)
        else:
            self._solver.call("writeReport", path)

    def check(
        self,
        complete: bool = False,
        *,
        time_limit: float | None = None,
        engine: str = "auto",
        certificate: FileName | None = None,
    ) -> Check:
        """Verifies each plan against the model in exact arithmetic, and that none dominates another.

        `complete` also searches each gap for a missing outcome, by default on the engine that did not find the front.
        `certificate` verifies a file from `certify` instead.
        """
        solver = self._require_model()
        if certificate is None:
            return judge(solver, "checkFront", None, int(complete), time_limit=time_limit, engine=engine)
        if complete:
            raise InputError("give either complete or certificate")
        return judge(solver, "checkCertificate", certificate)

    def certify(
        self,
        path: FileName | None = None,
        *,
        vipr: FileName | None = None,
        time_limit: float | None = None,
        threads: int = 0,
    ) -> Check:
        """Proves that no plan lies beyond the front, or beyond its front gap, and checks the proof in exact arithmetic.

        The certificate is saved at `path`, and each gap's proof in the folder `vipr` as a VIPR 1.0 file. The verdict is
        "undecided" if some gap is not certified, and "wrong" if the front misses a plan, which the text then lists.
        """
        return judge(self._require_model(), "certifyFront", path, vipr, time_limit=time_limit, threads=threads)

    @cached_property
    def conflict(self) -> Conflict | None:
        """Why the model is infeasible. The search for it runs on first use. None under any other status."""
        return read_conflict(self._require_model()) if self.status == "infeasible" else None

    @cached_property
    def ray(self) -> Ray | None:
        """Why the model is unbounded. None under any other status, or if the search ran into a limit."""
        return read_ray(self._require_model()) if self.status == "unbounded" else None

    def _require_model(self) -> Solver:
        if not self._has_model:
            raise UnsupportedError("the front was opened without its model: use open_front(path, model)")
        return self._solver

    def _repr_html_(self) -> str:
        cause = (self.conflict or self.ray) if self._has_model else None
        parts = [picture(self._solver)] if len(self) and len(self.objective_names) > 1 else []
        parts += [plan_table(self.pick, len(self), len(self.values))] if len(self) else []
        return page(repr(self).strip("<>"), cause.text if cause else self.message, parts)

    def __getstate__(self) -> dict[str, Any]:
        """A handle cannot be pickled, so its model goes instead."""
        return vars(self) | {"_solver": Problem.held_by(self._solver) if self._has_model else None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"faces": [], "limits": {}} | state)
        self._solver = state["_solver"].load() if self._has_model else Solver()
        hand_over(self._solver, "readFront" if self._has_model else "openFront", self._saved)
