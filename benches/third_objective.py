#!/usr/bin/env python3
"""Writes each MPS model again with a seeded third objective: a cost from 1 to 20 on each integer column."""

import argparse
import gzip
import random
from pathlib import Path


def with_third_objective(text: str, seed: int) -> str:
    draw, lines = random.Random(seed), []
    section, objectives, is_integer, column = "", 0, False, ""
    for line in text.splitlines():
        cells = line.split()
        lines.append(line)
        if not line.startswith(" "):
            section = cells[0] if cells else section
        elif section == "ROWS" and cells[0] == "N":
            objectives += 1
            lines += [" N third"] * (objectives == 2)
        elif section == "COLUMNS" and "'MARKER'" in cells:
            is_integer = "'INTORG'" in cells
        elif section == "COLUMNS" and is_integer and cells[0] != column:
            column = cells[0]
            lines.append(f" {column} third {draw.randint(1, 20)}")
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write them")
    parser.add_argument("models", type=Path, nargs="+", help="with two objectives")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for path in arguments.models:
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        written = arguments.folder / path.name.removesuffix(".gz")
        written.write_text(with_third_objective(data.decode(), arguments.seed))


if __name__ == "__main__":
    main()
