"""The table of duals, which the library writes on request."""

import ctypes
import shutil
from pathlib import Path

from playwright.sync_api import Page
from reports import KINKED, table


def open_with_duals(page: Page, *choices: bytes) -> None:
    library = ctypes.CDLL(str(Path(shutil.which("counterpoint") or "").with_name("libcounterpoint.so")))
    library.Cpt_newSolver.restype = ctypes.c_void_p
    solver, texts = ctypes.c_void_p(library.Cpt_newSolver()), (ctypes.c_char_p * len(choices))(*choices)
    assert library.Cpt_readModel(solver, b"m.lp", 0, None) == 0
    assert library.Cpt_multiCriteriaBranchAndBound(solver) == 0
    assert library.Cpt_writeReportWithDuals(solver, b"front.html", len(choices), texts) == 0
    library.Cpt_deleteSolver(solver)
    page.goto(Path("front.html").resolve().as_uri())


def test_each_plan_that_was_asked_for_has_its_duals(page: Page) -> None:
    Path("m.lp").write_text(KINKED.replace("st\n", "st\n demand:").replace("bounds\n", " pipe:"))
    open_with_duals(page, b"cost=20", b"cost=12")
    assert table(page, "dual-values") == [["demand", "5"], ["pipe", "-1.666667"]]
    assert "each unit of co2 that is given up saves 1.3333 in cost" in page.inner_text("#dual-rates")
    page.select_option("#priced", label="#1: cost 12, co2 26")
    assert table(page, "dual-values") == [["demand", "2.5"]]
    page.fill("#find", "pipe")
    assert "No row here has “pipe”" in page.inner_text("#duals")
