"""The declarations that ctypes gets from the C header."""

import ctypes
import re
import subprocess
from pathlib import Path

import counterpoint
import numpy as np
import pytest
from counterpoint._header import Header, header
from counterpoint._library import Solver, library
from models import ROOT

PACKAGE = Path(counterpoint.__file__).parent


def test_every_function_that_the_library_exports_is_declared():
    assert (PACKAGE / "counterpoint.h").read_text() == (ROOT / "include/counterpoint.h").read_text()
    symbols = subprocess.check_output(["nm", "--dynamic", "--defined-only", PACKAGE / "libcounterpoint.so"], text=True)
    assert set(re.findall(r"\bCpt_(\w+)", symbols)) == set(header.functions)
    assert all(getattr(library, f"Cpt_{name}").argtypes is not None for name in header.functions)


def test_each_kind_of_declaration():
    parsed = Header("""
#define CPT_LOW -3
#define CPT_VERSION "1.2.3"
typedef struct { /** a; b */ int64_t count; double gap; } Cpt_Pair;
typedef void (*Cpt_Told)(void *user, const Cpt_Pair *pair);
/** Not Cpt_other(int x); */
const char *Cpt_name(void);
int Cpt_set(Cpt_Solver *solver, const char *const *texts,
            double *values, Cpt_Told told);
""")
    pair, told, pointer = parsed.types["Cpt_Pair"], parsed.types["Cpt_Told"], ctypes.POINTER
    assert parsed.constants == {"LOW": -3}
    assert pair._fields_ == [("count", ctypes.c_int64), ("gap", ctypes.c_double)]
    assert told is ctypes.CFUNCTYPE(None, ctypes.c_void_p, pointer(pair))
    assert parsed.functions == {
        "name": (ctypes.c_char_p, []),
        "set": (ctypes.c_int, [ctypes.c_void_p, pointer(ctypes.c_char_p), pointer(ctypes.c_double), told]),
    }
    with pytest.raises(ImportError, match="the type 'long double'"):
        Header("int Cpt_wide(long double x);")


def test_a_call_that_does_not_fit_the_header_is_stopped():
    solver = Solver()
    solver.call("setObjSense", -1)
    assert solver.real("getObjSense") == -1
    for name, *arguments in [
        ("setObjective", np.ones(2, np.float32)),
        ("setObjective", np.ones(4)[::2]),
        ("getNumCols", ctypes.byref(ctypes.c_double())),
        ("setInteger", 0.5),
    ]:
        with pytest.raises((TypeError, ctypes.ArgumentError)):
            solver.call(name, *arguments)
    for arguments in [(), (0, 0)]:
        with pytest.raises(ValueError, match="zip"):
            solver.call("setInteger", *arguments)
    with pytest.raises(TypeError, match="other arguments"):
        solver.call_each("setColLower", [0])
    with pytest.raises(counterpoint.InputError, match="column"):
        solver.call_each("setInteger", [0])


@pytest.mark.parametrize(("name", "cause"), [("a\0b", "NUL"), ("\udc80", "not valid Unicode")])
def test_a_name_that_c_cannot_hold_is_refused(name, cause):
    with pytest.raises(counterpoint.InputError, match=cause):
        counterpoint.solve([1, 1], names=["é", name])
