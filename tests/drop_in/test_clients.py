"""Programs and libraries built for Debian's SYMPHONY, run on Counterpoint."""

import gzip
import random
import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
SHARED = HERE.parents[2] / "shared"
SAMPLES = "/usr/share/coin/Data/Sample/"
EXAMPLES = Path("/usr/share/doc/coinor-libsymphony-doc/examples")
STRICT = ("-Wall", "-Wextra", "-Werror", "-isystem", "/usr/include/coin")
SANITIZED = ("-fsanitize=address",)


def listed_front(output):
    lines = re.findall(r"^First Objective: (\S+) Second Objective: (\S+) Range", output, re.MULTILINE)
    return [float(value) for point in sorted(lines, key=lambda point: float(point[0])) for value in point]


@pytest.mark.parametrize("header", ["debian", "ours"])
def test_osi_unit_tests(installed, build, header):
    flags = installed.flags("osi-sym", "osi-unittests", ours=header == "ours")
    program = build(
        HERE / "osi_unit_tests.cpp", *STRICT, *flags, *(SANITIZED if header == "ours" else ()), "-MD", "-MFread"
    )
    used = Path("read").read_text().split() + subprocess.check_output(["readelf", "-d", program], text=True).split()
    packaged = subprocess.check_output(["dpkg-query", "-L", "coinor-libsymphony-dev"], text=True).split()
    assert set(used).isdisjoint([*packaged, "[libOsiSym.so.3]", "[libSym.so.3]"]) == (header == "ours")
    output = installed.run(program, SAMPLES)
    passed, errors = (
        [int(n) for n in re.findall(rf"Severity {kind}\s*:\s*(\d+)", output)] for kind in ("PASSED", "ERROR")
    )
    print(f"Osi common unit test, on the class of {header}: {passed[0]} passed, {errors[0]} errors")
    assert passed[0] >= 460 and passed[1] - passed[0] >= 95 + 61 + 20 and errors == [0, 0]


def test_our_osi_class(installed, build):
    flags = installed.flags("osi-sym", ours=True)
    output = installed.run(build(HERE / "osi_class.cpp", "-std=c++11", *STRICT, *SANITIZED, *flags))
    assert "Found complete set of supported solutions" in output


def test_both_osi_classes_have_the_same_keys(installed, build):
    def printed(ours):
        return installed.run(build(HERE / "osi_parameters.cpp", *STRICT, *installed.flags("osi-sym", ours=ours)))

    assert printed(ours=True) == printed(ours=False)


def test_osi_prints_the_exact_front(installed, build):
    output = installed.run(build(HERE / "osi_front.cpp", *STRICT, *installed.flags("osi-sym")))
    assert listed_front(output) == [-11, -1, -10, -6, -7, -7, -6, -12]


def test_a_time_limit_gives_an_early_front_with_its_gap(installed):
    draw = random.Random(1).randint
    first, second, *rows = (" + ".join(f"{draw(1, 999)} x{j}" for j in range(250)) for _ in range(7))
    limits, columns = "".join(f"{row} <= 60000\n" for row in rows), " ".join(f"x{j}" for j in range(250))
    Path("hard.lp").write_text(f"Maximize\na: {first}\nb: {second}\nSubject To\n{limits}Binaries\n{columns}\nEnd\n")
    output = installed.run(installed.symphony / "bin/symphony", "-L", "hard.lp", "-t", "3", "-v", "-2")
    found, gap = (re.search(rf"{label}: +(\S+)", output)[1] for label in ("solutions found", "Front Gap Percentage"))
    print(f"sym_mc_solve after 3 s: {found} outcomes, with a gap of {gap}%")
    assert "Time Limit Reached" in output and len(listed_front(output)) == 2 * int(found) >= 10
    assert 0 < float(gap) < 50


def test_rsymphony_solves_its_documented_examples(installed):
    command = ["Rscript", "-e", "library(Rsymphony); example(Rsymphony_solve_LP)"]
    # R puts its own list before LD_LIBRARY_PATH, and the system's folder is on it.
    ours = installed.run(*command, variable="R_LD_LIBRARY_PATH")
    assert ours.count("TM_OPTIMAL_SOLUTION_FOUND") >= 3
    assert ours == subprocess.check_output(command, text=True)


def example(name):
    if (EXAMPLES / name).exists():
        return EXAMPLES / name
    Path(name).write_bytes(gzip.decompress((EXAMPLES / f"{name}.gz").read_bytes()))
    return name


# What each prints on p0201, whose optimum is 7615.
OPTIMUM = "Solution Cost: 7615.0000000000"
PRINTS = {
    "milp.c": OPTIMUM,
    "milp2.c": "with objective value = -2.000000",
    "milp3.c": "Solution of value 7615.000000 found",
    "bicriteria.c": "Found complete set of non-dominated solutions",
    "sensitivity.c": OPTIMUM,
    "warm_start1.c": "Solution Cost: ",
    "warm_start2.c": OPTIMUM,
    "warm_start3.c": OPTIMUM,
}
FOR_OSI = {name: text for name, text in PRINTS.items() if not name.startswith("milp")} | {
    "milpOsi.c": "Solution Cost: 761",
    "milpOsi2.c": OPTIMUM,
    "warm_start2.c": "Solution Cost: ",
}


@pytest.mark.parametrize("header", ["debian", "ours"])
@pytest.mark.parametrize("name", PRINTS)
def test_examples(installed, build, name, header):
    is_c = header == "ours" and name in ("milp.c", "milp3.c", "bicriteria.c")
    program = build(example(name), *installed.flags("symphony", ours=header == "ours"), language="c" if is_c else "c++")
    assert PRINTS[name] in installed.run(program, "-F", f"{SAMPLES}p0201.mps")


@pytest.mark.parametrize("header", ["debian", "ours"])
@pytest.mark.parametrize("name", FOR_OSI)
def test_osi_examples(installed, build, name, header):
    # One example uses cout and fabs without declaring them.
    Path("std.h").write_text("#include <math.h>\n#include <iostream>\nusing std::cout;\nusing std::endl;\n")
    flags = installed.flags("osi-sym", ours=header == "ours")
    program = build(example(name), "-DUSE_OSI_INTERFACE", "-include", "std.h", *flags)
    assert FOR_OSI[name] in installed.run(program, "-F", f"{SAMPLES}p0201.mps", "-v", "0")


@pytest.mark.skipif(not SHARED.is_dir(), reason="the corpus is not beside the checkout")
def test_an_old_client_gives_every_core_front(installed, build):
    program = build(SHARED / "peers/sym_client.cpp", *installed.flags("symphony"))
    models = sorted((SHARED / "corpus/core").glob("*.mop"))
    for model in models:
        points = re.findall(r"^([-\d.e+]+) ([-\d.e+]+)", model.with_suffix(".front").read_text(), re.MULTILINE)
        front = [value for point in sorted((float(a), float(b)) for a, b in points) for value in point]
        assert listed_front(installed.run(program, model)) == pytest.approx(front, abs=1e-3), model.name
    print(f"sym_client: {len(models)} core fronts exact")
    assert len(models) == 25


def test_random_edits_give_the_same_answers(installed, build):
    program = build(HERE / "random_edits.cpp", *STRICT, *installed.flags("symphony"))
    for seed in map(str, range(200)):
        reference = subprocess.check_output([program, seed], text=True)
        assert installed.run(program, seed).splitlines() == reference.splitlines(), f"seed {seed}"


def test_random_solves_give_the_same_answers_unless_symphony_is_wrong(installed, build):
    program = build(HERE / "random_solves.cpp", *STRICT, *installed.flags("symphony"))
    same = solves = 0
    for seed in map(str, range(150)):
        reference = subprocess.check_output([program, seed], text=True).splitlines()
        for ours, theirs in zip(installed.run(program, seed).splitlines(), reference, strict=True):
            if not ours.startswith("result"):
                assert ours == theirs, f"seed {seed}"
                continue
            (cost, *checks), (their_cost, is_valid, _) = (map(float, line.split()[1:]) for line in (ours, theirs))
            assert checks == [1, 1] and (cost <= their_cost + 1e-5 or not is_valid), f"seed {seed}"
            same += cost == pytest.approx(their_cost, abs=1e-5)
            solves += 1
    print(f"random solves: {same} of {solves} the same, and SYMPHONY's answer is worse or no solution in the rest")
    assert same > 0.8 * solves > 1000


@pytest.mark.parametrize("header", ["debian", "ours"])
def test_a_client_edits_right_hand_sides_after_the_rewrite(installed, build, header):
    program = build(
        HERE / "bilevel.cpp", *STRICT, *installed.flags("symphony", ours=header == "ours"), "-MD", "-MFread"
    )
    assert ("/usr/include/coin/SymConfig.h" in Path("read").read_text()) == (header == "debian")
    optima = ["227", "3", "227", "6", "227", "15", "227", "27"]
    assert installed.run(program).split() == optima
    assert header == "ours" or subprocess.check_output([program], text=True).split()[:8] == optima


def test_the_header_has_the_same_macros(installed):
    def macros(header):
        text = subprocess.check_output(["gcc", "-E", "-dM", "-x", "c", header], text=True)
        return dict(re.findall(r"^#define (\w+)(.*)", text, re.MULTILINE))

    ours, reference = macros(installed.symphony / "include/symphony.h"), macros("/usr/include/coin/symphony.h")
    assert ours.keys() == reference.keys() | {"sym_get_lb_for_new_rhs", "SYM_TWELFTH", "SYM_EXPAND"}
    differently_spelt = {name for name in reference if ours[name] != reference[name]}
    assert differently_spelt == {"BITS", "MAXINT", "MAXDOUBLE"}
