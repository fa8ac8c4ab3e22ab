"""The columns and rows of a python-mip model, which it keeps only inside its solver.

Each function fills a draft and returns the costs. python-mip's own getters build an object for each term, and fail on
some ordinary models, so Cbc and HiGHS are read through the C functions that it declares.
"""

from typing import Any

import mip
import numpy as np

from .._draft import Draft, all_sides, owners, refusal, sides
from .._errors import InputError, warn

GUROBI_COUNTS = {"NumSOS": "an SOS", "NumQConstrs": "a quadratic constraint", "NumGenConstrs": "a general constraint"}
CBC_SENSES = {b"L": "<", b"G": ">", b"E": "="}
# The most that HiGHS writes for a name.
NAME_BYTES = 512


def read_cbc(draft: Draft, model: Any) -> np.ndarray:
    from mip.cbc import cbclib as cbc
    from mip.cbc import ffi

    solver, handle = model.solver, model.solver._model
    if cbc.Cbc_numberSOS(handle):
        raise refusal("what add_sos added", "an SOS that python-mip cannot read back")
    # Cbc does not even tell whether it has any.
    warn("python-mip cannot read back constraints from add_lazy_constr: if the model has any, use add_constr")
    columns, rows = range(cbc.Cbc_getNumCols(handle)), range(cbc.Cbc_getNumRows(handle))
    if lost := len(model.constrs) - len(rows):
        warn(f"python-mip has dropped {lost} of the constraints for having no variables, even if they cannot hold")

    def reals(getter: Any) -> np.ndarray:
        return np.array(ffi.unpack(getter(handle), len(columns)) if columns else [], float)

    def entries(getter: Any, kind: type) -> np.ndarray:
        size = np.dtype(kind).itemsize
        parts = (ffi.buffer(getter(handle, row), size * length)[:] for row, length in enumerate(lengths) if length)
        return np.frombuffer(b"".join(parts), kind)

    integer = [cbc.Cbc_isInteger(handle, at) for at in columns]
    bounds = reals(cbc.Cbc_getColLower), reals(cbc.Cbc_getColUpper)
    draft.add_columns(list(map(solver.var_get_name, columns)), *bounds, integer)
    names = list(map(solver.constr_get_name, rows))
    senses = [CBC_SENSES.get(cbc.Cbc_getRowSense(handle, row), "") for row in rows]
    if "" in senses:
        raise refusal(names[senses.index("")], "a ranged or free row that python-mip cannot read back")
    lengths = [cbc.Cbc_getRowNz(handle, row) for row in rows]
    matrix = owners(lengths), entries(cbc.Cbc_getRowIndices, np.intc), entries(cbc.Cbc_getRowCoeffs, float)
    draft.add_rows(names, *all_sides(senses, [cbc.Cbc_getRowRHS(handle, row) for row in rows]), matrix)
    return reals(cbc.Cbc_getObjCoefficients)


def read_highs(draft: Draft, model: Any) -> np.ndarray:
    from mip.highs import ffi

    solver = model.solver
    if hasattr(solver, "_flush"):
        solver._flush()
    highs, handle, text = solver._lib, solver._model, ffi.new("char[]", NAME_BYTES + 1)
    width, height, size = highs.Highs_getNumCol(handle), highs.Highs_getNumRow(handle), highs.Highs_getNumNz(handle)

    def fill(getter: Any, count: int, *arrays: np.ndarray | None) -> None:
        pointers = [
            ffi.NULL if x is None else ffi.from_buffer("double[]" if x.dtype == float else "int[]", x) for x in arrays
        ]
        if count and getter(handle, 0, count - 1, ffi.new("int*"), *pointers) < 0:
            raise InputError("HiGHS failed to give python-mip's model back")

    def names(getter: Any, count: int) -> list[str]:
        # HiGHS fails for an item that has no name.
        return ["" if getter(handle, at, text) else ffi.string(text).decode() for at in range(count)]

    def kind(column: int) -> int:
        # It fails too if no column was ever given a type.
        return highs.kHighsVarTypeContinuous if highs.Highs_getColIntegrality(handle, column, found) else found[0]

    (costs, lower, upper), count, found = np.empty((3, width)), np.empty(1, np.intc), ffi.new("int*")
    fill(highs.Highs_getColsByRange, width, costs, lower, upper, count, None, None, None)
    verbose, model.verbose = model.verbose, 0
    try:
        column_names, row_names = names(highs.Highs_getColName, width), names(highs.Highs_getRowName, height)
        kinds = np.array([kind(column) for column in range(width)], int)
    finally:
        model.verbose = verbose
    for at in np.flatnonzero(~np.isin(kinds, (highs.kHighsVarTypeContinuous, highs.kHighsVarTypeInteger))):
        raise refusal(column_names[at] or f"column {at}", "a variable of a type that python-mip does not have")
    draft.add_columns(column_names, lower, upper, kinds == highs.kHighsVarTypeInteger)
    (least, most), starts = np.empty((2, height)), np.full(height + 1, size, np.intc)
    columns, values = np.empty(size, np.intc), np.empty(size)
    fill(highs.Highs_getRowsByRange, height, least, most, count, starts, columns, values)
    draft.add_rows(row_names, least, most, (owners(np.diff(starts)), columns, values))
    return costs


def read_other(draft: Draft, model: Any) -> np.ndarray:
    if type(model.solver).__name__ == "SolverGurobi":
        for count, kind in GUROBI_COUNTS.items():
            if model.solver.get_int_attr(count):
                raise refusal(f"what {count} counts", f"{kind} that python-mip cannot read back")
    for variable in model.vars:
        if variable.var_type not in (mip.CONTINUOUS, mip.INTEGER, mip.BINARY):
            raise refusal(variable.name, f"a variable of the type {variable.var_type!r}")
        draft.add_column(variable.name, variable.lb, variable.ub, variable.var_type != mip.CONTINUOUS)
    for constraint in model.constrs:
        try:
            body = constraint.expr
        except (ValueError, mip.MipBaseException) as error:
            raise refusal(constraint.name, f"a row that python-mip cannot read back ({error})") from None
        columns = [variable.idx for variable in body.expr]
        draft.add_row(constraint.name, columns, list(body.expr.values()), *sides(body.sense, -body.const))
    return np.array([variable.obj for variable in model.vars], float)
