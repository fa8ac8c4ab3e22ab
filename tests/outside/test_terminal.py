"""What the program shows on a terminal."""

import contextlib
import os
import pty
import signal
import subprocess
from pathlib import Path


def on_terminal(line: str, interrupt_at: str | None = None) -> tuple[int, str]:
    """Runs a shell line on a terminal. Gives its exit code, and all that it showed."""
    ours, theirs = pty.openpty()
    environment = {"PATH": os.environ["PATH"], "TERM": "xterm", "LANG": "C.UTF-8"}
    process = subprocess.Popen(line, shell=True, stdout=theirs, stderr=theirs, env=environment)
    os.close(theirs)
    shown = b""
    with contextlib.suppress(OSError):  # Linux ends a terminal's output with an error.
        while chunk := os.read(ours, 1 << 16):
            shown += chunk
            if interrupt_at and interrupt_at.encode() in shown:
                process.send_signal(signal.SIGINT)
                interrupt_at = None
    os.close(ours)
    return process.wait(), shown.decode()


def test_the_summary_has_a_plot_and_the_knee() -> None:
    code, shown = on_terminal("counterpoint solve examples/energy.lp")
    assert code == 0 and all(part in shown for part in ("complete", "└──", "◆", "The knee is #", "\x1b[36m"))


def test_no_color_leaves_out_the_colours() -> None:
    shown = on_terminal("NO_COLOR=1 counterpoint solve examples/energy.lp")[1]
    assert "The knee is #" in shown and "\x1b[3" not in shown


def test_a_piped_or_quiet_run_shows_only_the_table() -> None:
    table = subprocess.check_output(["counterpoint", "solve", "examples/energy.lp"], text=True)
    for ending in ("| cat", "--quiet"):
        assert on_terminal(f"counterpoint solve examples/energy.lp {ending}")[1].replace("\r", "") == table


def test_a_stopped_run_shows_a_sample_its_gap_and_the_band() -> None:
    Path("line.lp").write_text("min\n a: x\n b: y\nst\n x + y >= 9000\nbounds\n x >= 1000\n y >= 1000\ngen\n x y\nend")
    Path("plans.csv").write_text("x,y\n" + "".join(f"{x},{9900 - x}\n" for x in range(1900, 8000, 50)))
    subprocess.run("counterpoint solve line.lp --method supported --output ends.json", shell=True, check=True)
    code, shown = on_terminal("counterpoint solve line.lp --checkpoint ends.json --start plans.csv --node-limit 0")
    assert code == 3 and all(part in shown for part in ("122 taken", "This is a sample", "front gap ", "░"))
    assert 15 < shown.count("unproven") < 25


def test_a_long_run_shows_progress_until_it_is_interrupted() -> None:
    Path("endless.lp").write_text("min\n a: x\n b: -x\nbounds\n x <= 1e12\ngen\n x\nend")
    code, shown = on_terminal("exec counterpoint solve endless.lp > front.txt", interrupt_at="% closed")
    assert code == 3 and "Interrupted" in shown and "Interrupted" in Path("front.txt").read_text()


def test_three_objectives_get_a_sample_and_the_payoff_table() -> None:
    code, shown = on_terminal("counterpoint solve examples/suppliers.lp")
    lines = [" ".join(line.split()) for line in shown.splitlines()]
    assert code == 0 and "This is a sample" in shown and "The knee is #" in shown
    assert {"best risk: #119 350 391 37", "best of all 288 234 37", "worst of all 392 477 82"} <= set(lines)
