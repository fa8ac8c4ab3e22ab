"""The band between what a front attains and the bound that its open regions prove, with both objectives minimised."""

import numpy as np


def bound(first: np.ndarray, regions: np.ndarray, floors: np.ndarray) -> np.ndarray:
    """The least second objective that the regions may hold, with the first at most each of `first`, which is sorted."""
    least = np.full(len(first), np.inf)
    for (best, worst), (across, up, level) in zip(regions, floors, strict=True):
        start, end = np.searchsorted(first, [best[0], worst[0]])
        with np.errstate(all="ignore"):
            own = np.fmax(best[1], (level - across * np.minimum(first[start : end + 1], worst[0])) / up)
        least[start : end + 1] = np.minimum(least[start : end + 1], np.where(own < worst[1], own, np.inf))
    return np.minimum.accumulate(least)


def attained(first: np.ndarray, pieces: np.ndarray) -> np.ndarray:
    """The same for `pieces`, each of which is two ends."""
    least = np.full(len(first), np.inf)
    for ends in pieces:
        start, end = np.searchsorted(first, ends[:, 0])
        least[start : end + 1] = np.minimum(least[start : end + 1], np.interp(first[start : end + 1], *ends.T))
    return np.minimum.accumulate(least)
