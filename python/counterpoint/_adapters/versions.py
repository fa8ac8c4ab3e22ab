"""The releases of each modelling library that the adapters support."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import metadata

from .._errors import Error, UnsupportedError, warn

OLDEST = {
    "cvxpy": "1.6",
    "gurobipy": "12.0",
    "highspy": "1.9",
    "linopy": "0.4.4",
    "mip": "1.15",
    "ortools": "9.11",
    "pulp": "2.9",
    "pyomo": "6.8.2",
}


@cache
def installed(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]


@contextmanager
def checked_version(package: str) -> Iterator[None]:
    """An older release is tried with a warning, since many work. If the adapter trips over it, the error says why."""
    version, oldest = installed(package), OLDEST[package]
    if version is None or _numbers(version) >= _numbers(oldest):
        yield
        return
    advice = f"{package} {version} is older than Counterpoint serves: install {package} {oldest} or later"
    try:
        yield
    except (Error, MemoryError):
        raise
    except Exception as error:
        raise UnsupportedError(advice) from error
    warn(advice)
