"""Clients of SYMPHONY 5.6, of 5.7 and of our first release, all on one library file."""

import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
STRICT = ("-Wall", "-Wextra", "-Werror", "-pedantic", "-fsanitize=address")
PLAIN, MANGLED = "sym_get_lb_for_new_rhs", "_Z22sym_get_lb_for_new_rhsP15SYM_ENVIRONMENTiPiPdS2_"
ANSWER_5_6, ANSWER_5_7 = "status 227\ncode 0, bound -14\n", "status 227\ncode 0, bound -13\n"


def imports(program):
    return subprocess.check_output(["nm", "-Du", "--format=posix", program], text=True).split()


@pytest.mark.parametrize("language", ["c", "c++"])
def test_5_7_has_plain_names_and_eleven_arguments(installed, build, language):
    flags = installed.flags("symphony", ours=True)
    program = build(HERE / "versions.c", "-DVERSION_5_7", *STRICT, *flags, language=language)
    assert PLAIN in imports(program) and installed.run(program) == ANSWER_5_7


def test_a_5_6_binary_has_mangled_names(installed, build):
    program = build(HERE / "versions.c", *STRICT, *installed.flags("symphony"))
    assert MANGLED in imports(program) and installed.run(program) == ANSWER_5_6


@pytest.mark.parametrize("language", ["c", "c++"])
def test_5_6_source_compiles_against_our_header(installed, build, language):
    program = build(HERE / "versions.c", *STRICT, *installed.flags("symphony", ours=True), language=language)
    assert installed.run(program) == ANSWER_5_6


def test_our_first_release_has_plain_names_and_five_arguments(installed, build):
    flags = (f"-I{HERE}/released", *installed.flags("symphony", ours=True))
    program = build(HERE / "versions.c", *STRICT, *flags, language="c")
    # That release answered -1 as well.
    assert PLAIN in imports(program) and installed.run(program) == "status 227\ncode -1, bound 0\n"
