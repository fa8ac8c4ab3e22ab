"""What `make install` leaves, used from outside the checkout."""

import os
import subprocess
from pathlib import Path

import pytest

PROGRAM = """
#include <counterpoint.h>
int main(int argc, char **argv) {
  int count = 0;
  Cpt_Solver *solver = Cpt_newSolver();
  Cpt_readLp(solver, argv[argc - 1]);
  Cpt_multiCriteriaBranchAndBound(solver);
  Cpt_getNumOutcomes(solver, &count);
  return Cpt_deleteSolver(solver) || count < 2;
}
"""
MODEL = Path(__file__).resolve().parents[2] / "examples/energy.lp"


def dynamic_section(path):
    return subprocess.check_output(["readelf", "-d", path], text=True)


def test_the_library_has_a_soname_and_needs_nothing_of_coin_or(installed):
    section = dynamic_section(installed.prefix / "lib/libcounterpoint.so")
    assert "soname: [libcounterpoint.so.0]" in section
    for needs in (section, dynamic_section(installed.prefix / "bin/counterpoint")):
        assert not any(name in needs for name in ("Cbc", "Coin", "stdc++"))


def test_nothing_of_symphony_is_on_a_search_path(installed):
    found = {path for path in installed.prefix.rglob("*") if "sym" in path.name.lower()}
    assert found and all(path.is_relative_to(installed.symphony) for path in found)
    output = subprocess.check_output([installed.symphony / "bin/symphony", "-L", MODEL], text=True)
    assert "Found complete set" in output


@pytest.mark.parametrize("package", ["counterpoint", "counterpoint-static"])
def test_pkg_config(installed, build, package):
    Path("app.c").write_text(PROGRAM)
    program = build("app.c", *installed.flags(package, ours=True), language="c")
    assert ("libcounterpoint" in dynamic_section(program)) == (package == "counterpoint")
    subprocess.run([program, MODEL], env=os.environ | {"LD_LIBRARY_PATH": str(installed.prefix / "lib")}, check=True)


def test_cmake(installed):
    Path("app.c").write_text(PROGRAM)
    targets = ("counterpoint", "static", "symphony")
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.16)\nproject(app C)\nfind_package(Counterpoint 0.1 REQUIRED)\n"
        + "".join(f"add_executable({x} app.c)\ntarget_link_libraries({x} Counterpoint::{x})\n" for x in targets)
    )
    for step in (["-B", "build", f"-DCMAKE_PREFIX_PATH={installed.prefix}"], ["--build", "build"]):
        subprocess.run(["cmake", *step], check=True, stdout=subprocess.DEVNULL)
    for target in targets:
        assert ("libcounterpoint" in dynamic_section(f"build/{target}")) == (target != "static")
        subprocess.run([f"build/{target}", MODEL], check=True)


@pytest.mark.parametrize("has_osi", [True, False])
def test_cmake_needs_osi_only_for_that_component(installed, has_osi):
    Path("app.cpp").write_text(
        '#include "OsiSymSolverInterface.hpp"\n'
        "int main() { return OsiSymSolverInterface().getNumCols() + !counterpoint::Solver().get(); }\n"
    )
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.16)\nproject(app CXX)\nfind_package(Counterpoint REQUIRED)\n"
        "find_package(Counterpoint REQUIRED COMPONENTS osi)\n"
        "add_executable(app app.cpp)\ntarget_link_libraries(app Counterpoint::osi)\n"
    )
    environment = os.environ | ({} if has_osi else {"PKG_CONFIG_LIBDIR": os.getcwd()})
    command = ["cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={installed.prefix}"]
    run = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (run.returncode == 0) == has_osi == ("needs COIN-OR's Osi" not in run.stderr), run.stderr
    if has_osi:
        subprocess.run(["cmake", "--build", "build"], check=True, stdout=subprocess.DEVNULL)
        installed.run("build/app")
