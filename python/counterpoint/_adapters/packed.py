"""The packed fields of a protobuf message as arrays. Read in the usual way, each number would become an object."""

from typing import Any

import numpy as np

LENGTH_DELIMITED = 2


def _varint(data: bytes, at: int) -> tuple[int, int]:
    """A number, and the position after it. Each byte has seven bits of it, and a high bit that says more follow."""
    number = shift = 0
    while True:
        number |= (data[at] & 127) << shift
        at, shift = at + 1, shift + 7
        if data[at - 1] < 128:
            return number, at


def _varints(data: np.ndarray) -> np.ndarray:
    """As `_varint`, for a run of them, each from its last byte to its first. Negative ones wrap round."""
    last = np.flatnonzero(data < 128)
    numbers, lengths = data[last].astype(np.int64), np.diff(last, prepend=-1)
    for back in range(1, lengths.max(initial=0)):
        numbers = np.where(lengths > back, numbers << 7 | data[last - back] & 127, numbers)
    return numbers


def arrays(message: Any, *names: str) -> list[np.ndarray]:
    """These repeated fields of doubles or plain integers. The message must have only repeated fields."""
    data, at, parts = message.SerializeToString(), 0, {}
    while at < len(data):
        tag, at = _varint(data, at)
        if tag & 7 != LENGTH_DELIMITED:
            raise TypeError(f"field {tag >> 3} of {type(message).__name__} is not packed")
        length, at = _varint(data, at)
        parts[tag >> 3] = np.frombuffer(data, np.uint8, length, at)
        at += length
    found = []
    for field in (message.DESCRIPTOR.fields_by_name[name] for name in names):
        part = parts.get(field.number, np.empty(0, np.uint8))
        found.append(part.view("<f8") if field.type == field.TYPE_DOUBLE else _varints(part))
    return found
