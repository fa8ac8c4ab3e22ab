"""A front in matplotlib, which is imported only when one is drawn."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

import numpy as np

from ._band import attained, bound
from ._errors import InputError
from ._segment import Segment

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BAND_COLUMNS = 2000


class Drawable(Protocol):
    """What is drawn of a `Front`."""

    status: str
    values: np.ndarray
    supported: np.ndarray
    proven: np.ndarray
    segments: list[Segment]
    objective_names: list[str]

    @property
    def open_regions(self) -> np.ndarray: ...

    @property
    def floors(self) -> np.ndarray: ...


def shade_band(front: Drawable, signs: np.ndarray, ax: Axes) -> None:
    """Widens the view towards the bound, by at most its own size, and cuts the band to it."""
    regions = front.open_regions * signs
    view = np.sort(np.array([ax.get_xlim(), ax.get_ylim()]) * signs[:, None])
    best = np.where(np.isfinite(regions[:, 0]), regions[:, 0], np.inf).min(axis=0)
    size = view[:, 1] - view[:, 0]
    view[:, 0] = np.clip(best - size / 20, view[:, 0] - size, view[:, 0])
    first = np.linspace(view[0, 0], view[0, 1], BAND_COLUMNS)
    pieces = np.array([*np.stack([front.values] * 2, axis=1), *(segment.values for segment in front.segments)])
    low = bound(first, regions, front.floors * [*signs, 1])
    high = attained(first, pieces.reshape(-1, 2, 2) * signs)
    sides = np.clip([low, np.maximum(low, high)], *view[1]) * signs[1]
    ax.fill_between(first * signs[0], *sides, color="C3", alpha=0.15, linewidth=0, label="still open")
    limits = np.sort(view * signs[:, None])
    ax.set(xlim=limits[0], ylim=limits[1])


def kinds_of(front: Drawable) -> list[tuple[str, np.ndarray, str, str]]:
    """The label, the outcomes, the marker and the colour of each kind that the front has."""
    kinds = [
        ("supported", front.proven & front.supported, "o", "C0"),
        ("unsupported" if front.status == "complete" else "proven", front.proven & ~front.supported, "D", "C1"),
        ("not proven", ~front.proven, "x", "C7"),
    ]
    return [kind for kind in kinds if kind[1].any()]


def draw_in_the_plane(front: Drawable, signs: np.ndarray, ax: Axes) -> None:
    for label, chosen, marker, colour in kinds_of(front):
        ax.plot(*front.values[chosen].T, marker, color=colour, markersize=5, label=label)
    for at, segment in enumerate(front.segments):
        ax.plot(*segment.values.T, "-" if segment.proven else ":", color="C2", label=None if at else "segment")
        for end, is_open in zip(segment.values, segment.open, strict=True):
            ax.plot(*end, "o", color="C2", markersize=4, markerfacecolor="white" if is_open else "C2")
    # A single solve calls all around its outcome open, even where a lexicographic one has proven that nothing lies.
    if len(front.open_regions) and front.status != "optimal":
        shade_band(front, signs, ax)
    ax.set(xlabel=front.objective_names[0], ylabel=front.objective_names[1])
    for axis in (ax.xaxis, ax.yaxis):
        axis.label.set_parse_math(False)
    if ax.get_legend_handles_labels()[0]:
        ax.legend()


def draw_in_parallel(front: Drawable, signs: np.ndarray, ax: Axes) -> None:
    from matplotlib.collections import LineCollection

    places = np.arange(len(signs))
    ax.set(xlim=(-0.4, len(signs) - 0.6), ylim=(-0.1, 1.1))
    ax.set_xticks(places, front.objective_names, parse_math=False)
    ax.set_yticks([0, 1], ["worst", "best"])
    ax.vlines(places, 0, 1, color="black", linewidth=0.8, zorder=3)
    if not len(front.values):
        return
    costs = front.values * signs
    best, worst = costs.min(axis=0), costs.max(axis=0)
    heights = 1 - (costs - best) / np.where(worst > best, worst - best, 1)
    lines = np.stack(np.broadcast_arrays(places, heights), axis=2)
    # The more lines there are the fainter each is, so that their density shows.
    opacity = float(np.clip(5 / np.sqrt(len(lines)), 0.02, 0.9))
    for label, chosen, _, colour in reversed(kinds_of(front)):
        ax.add_collection(LineCollection(list(lines[chosen]), colors=colour, alpha=opacity, linewidths=1))
        ax.plot([], [], color=colour, label=label)
    for place, top, bottom in zip(places.tolist(), best * signs, worst * signs, strict=True):
        ax.text(place, 1.02, f"{top:.7g}", ha="center", va="bottom")
        ax.text(place, -0.02, f"{bottom:.7g}", ha="center", va="top")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=3, frameon=False)


def draw(front: Drawable, signs: np.ndarray, ax: Axes | None) -> Axes:
    if len(signs) < 2:
        raise InputError("only a front with two objectives or more can be drawn")
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    (draw_in_the_plane if len(signs) == 2 else draw_in_parallel)(front, signs, ax)
    return ax
