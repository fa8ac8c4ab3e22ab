#!/usr/bin/env python3
"""Times `certify` and `check --certificate` on one thread, beside the fastest peer's search for the front alone.

The peers are those of compare.py. Exits 1 if a front is found wrong, or if too few are certified within the cap.
"""

import argparse
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from compare import compare
from measure import fastest, run_once, summary
from program import EXIT_STOPPED_EARLY, Refused, model_name, parse, parser_for
from rivals import PEERS


def rival_seconds(arguments: argparse.Namespace, model: Path, scratch: Path) -> float | None:
    try:
        return compare(arguments, model, scratch).rival_seconds if arguments.peers else None
    except Refused:
        return None


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--peers", nargs="*", choices=[*PEERS, "best"], default=["best"], help="default: best")
    parser.add_argument("--least", type=float, default=1, help="the share that must be certified (default: 1)")
    parser.set_defaults(threads=1, flags=[])
    arguments = parse(parser)
    program, cap = arguments.program, arguments.cap
    ratios, certified, faults = [], 0, 0
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        front, proof = scratch / "front.json", scratch / "front.proof"
        for model in arguments.models:
            limits = ["--threads=1", f"--time-limit={cap}"]
            subprocess.run([program, "solve", model, *limits, "--output", front], capture_output=True)
            certify = [program, "certify", model, front, *limits, "--output", proof]
            made = fastest(partial(run_once, certify, 2 * cap, None))
            line = f"{model_name(model):32} certify {made}"
            if made.exit_code != 0:
                faults += made.exit_code != EXIT_STOPPED_EARLY
                print(f"{line} EXIT {made.exit_code} {made.output.rstrip().rpartition('  ')[2]}", flush=True)
                continue
            check = [program, "check", model, front, "--certificate", proof]
            checked = fastest(partial(run_once, check, 2 * cap, None))
            certified, faults = certified + (checked.exit_code == 0), faults + (checked.exit_code != 0)
            line += f" | check {checked} | {proof.stat().st_size / 1e6:7.2f} MB"
            if rival := rival_seconds(arguments, model, scratch):
                ratios.append(rival / (made.seconds + checked.seconds))
                line += f" | peer {rival:8.3f} s | {ratios[-1]:.2f}x"
            print(line if checked.exit_code == 0 else f"{line} REJECTED", flush=True)
    print(f"{certified} of {len(arguments.models)} fronts certified")
    if arguments.peers:
        print(f"Certifying and checking, as a speed-up over the fastest correct peer: {summary(ratios)}")
    return int(faults > 0 or certified < arguments.least * len(arguments.models))


if __name__ == "__main__":
    sys.exit(main())
