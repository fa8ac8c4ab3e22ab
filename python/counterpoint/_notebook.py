"""A front as HTML, for a notebook."""

import base64
import tempfile
from collections.abc import Callable
from html import escape
from pathlib import Path

import numpy as np

from ._library import Solver
from ._plan import Plan, in_brief

SHOWN_PLANS = 20


def picture(solver: Solver) -> str:
    """In an image of its own, so that its styles and the notebook's leave each other alone."""
    with tempfile.TemporaryDirectory() as folder:
        solver.call("writePlot", Path(folder, "front.svg"))
        content = base64.b64encode(Path(folder, "front.svg").read_bytes()).decode()
    return f'<img alt="A plot of the front" style="max-width: 100%" src="data:image/svg+xml;base64,{content}">'


def _row(tag: str, cells: list[str]) -> str:
    *numbers, words = map(escape, cells)
    last = f'<{tag} style="text-align: left">{words}</{tag}>'
    return "<tr>" + "".join(f"<{tag}>{number}</{tag}>" for number in numbers) + last + "</tr>"


def plan_table(plan_at: Callable[[int], Plan], count: int, outcomes: int) -> str:
    """Plans spread evenly over the front, under the numbers that `load` and `pick` take."""
    rows = [_row("th", ["", *plan_at(0).objective_names, "decisions"])]
    for at in np.linspace(0, count - 1, min(count, SHOWN_PLANS)).round().astype(int).tolist():
        plan = plan_at(at)
        notes = ("" if at < outcomes else "middle of a segment: ") + ("" if plan.proven else "not proven: ")
        rows.append(_row("td", [str(at), *(f"{x:.13g}" for x in plan.values), notes + in_brief(plan.decisions)]))
    caption = f"<caption>{SHOWN_PLANS} of {count} plans</caption>" if count > SHOWN_PLANS else ""
    return f"<table>{caption}{''.join(rows)}</table>"


def page(heading: str, notes: str, parts: list[str]) -> str:
    words = f"<p><b>{escape(heading)}</b></p>" + (f"<pre>{escape(notes)}</pre>" if notes else "")
    # The classes keep MathJax from reading a name with dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{words}{"".join(parts)}</div>'
