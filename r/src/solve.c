/* One solve through the C API. R/model.R has checked the type and the length of every argument. */

#include <string.h>

#define R_NO_REMAP
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

#include "counterpoint.h"

/* An R error jumps out of C, so the handle belongs to an R object, which frees it. */
static void release(SEXP owner) {
  Cpt_deleteSolver(R_ExternalPtrAddr(owner));
  R_ClearExternalPtr(owner);
}

static void check(const Cpt_Solver *solver, int code) {
  if (code != CPT_OK) Rf_errorcall(R_NilValue, "%s", Cpt_getLastError(solver));
}

static const char *text(SEXP texts, int at) { return Rf_translateCharUTF8(STRING_ELT(texts, at)); }

static SEXP field(SEXP list, const char *name) {
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (int at = 0; at < Rf_length(list); at++)
    if (strcmp(text(names, at), name) == 0) return VECTOR_ELT(list, at);
  Rf_error("there is no field '%s'", name);
}

static void load(Cpt_Solver *solver, SEXP model) {
  SEXP costs = field(model, "costs"), row_names = field(model, "row_names");
  int columns = Rf_nrows(costs), objectives = Rf_ncols(costs), rows = Rf_length(row_names);
  check(solver, Cpt_loadProblem(solver, columns, rows, INTEGER(field(model, "start")), INTEGER(field(model, "index")),
                                REAL(field(model, "value")), REAL(field(model, "lower")), REAL(field(model, "upper")),
                                NULL, REAL(field(model, "row_lower")), REAL(field(model, "row_upper"))));
  check(solver, Cpt_setNumObjectives(solver, objectives));
  for (int at = 0; at < objectives; at++) {
    check(solver, Cpt_setObjectiveAt(solver, at, REAL(costs) + (R_xlen_t)at * columns));
    check(solver, Cpt_setObjSenseAt(solver, at, LOGICAL(field(model, "max"))[at] ? CPT_MAXIMIZE : CPT_MINIMIZE));
    check(solver, Cpt_setObjNameAt(solver, at, text(field(model, "objective_names"), at)));
  }
  SEXP integer = field(model, "integer"), column_names = field(model, "column_names");
  for (int at = 0; at < columns; at++) {
    if (LOGICAL(integer)[at]) check(solver, Cpt_setInteger(solver, at));
    check(solver, Cpt_setColName(solver, at, text(column_names, at)));
  }
  for (int at = 0; at < rows; at++) check(solver, Cpt_setRowName(solver, at, text(row_names, at)));
}

/* A callback must return, so whatever may jump runs under R_ToplevelExec. */
static void take_interrupt(void *unused) {
  (void)unused;
  R_CheckUserInterrupt();
}

static int stop_if_interrupted(void *interrupted, const Cpt_Progress *progress) {
  (void)progress;
  if (!R_ToplevelExec(take_interrupt, NULL)) *(int *)interrupted = 1;
  return *(int *)interrupted;
}

static void print_line(void *line) { REprintf("%s\n", (const char *)line); }

static void log_line(void *interrupted, const char *line) {
  if (!R_ToplevelExec(print_line, (void *)line)) *(int *)interrupted = 1;
}

/* Why the model is infeasible or unbounded. NULL under any other status, or if the search for the cause found none. */
static SEXP read_cause(const Cpt_Solver *solver, int status, int columns) {
  const char *words, *name;
  int code = Cpt_getDiagnosis(solver, &words);
  if (code == CPT_ERROR_NO_RESULT) return R_NilValue;
  check(solver, code);
  const char *names[] = {"text", "kind", "index", "minimal", "objective", "direction", ""};
  SEXP cause = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(cause, 0, Rf_ScalarString(Rf_mkCharCE(words, CE_UTF8)));
  if (status == CPT_STATUS_INFEASIBLE) {
    int count, minimal;
    check(solver, Cpt_getConflict(solver, &count, &minimal));
    int *kind = INTEGER(SET_VECTOR_ELT(cause, 1, Rf_allocVector(INTSXP, count)));
    int *index = INTEGER(SET_VECTOR_ELT(cause, 2, Rf_allocVector(INTSXP, count)));
    SET_VECTOR_ELT(cause, 3, Rf_ScalarLogical(minimal));
    for (int at = 0; at < count; at++) check(solver, Cpt_getConflictMember(solver, at, kind + at, index + at, &name));
  } else {
    int *objective = INTEGER(SET_VECTOR_ELT(cause, 4, Rf_allocVector(INTSXP, 1)));
    check(solver, Cpt_getRay(solver, objective, REAL(SET_VECTOR_ELT(cause, 5, Rf_allocVector(REALSXP, columns)))));
  }
  UNPROTECT(1);
  return cause;
}

/* Each outcome is a point, and then each end of each segment. Matrices have a column for each point. */
static SEXP read_front(const Cpt_Solver *solver) {
  int columns, objectives, outcomes, segments, status;
  double gap;
  const char *message;
  check(solver, Cpt_getNumCols(solver, &columns));
  check(solver, Cpt_getNumObjectives(solver, &objectives));
  check(solver, Cpt_getNumOutcomes(solver, &outcomes));
  check(solver, Cpt_getNumSegments(solver, &segments));
  check(solver, Cpt_getStatus(solver, &status));
  check(solver, Cpt_getFrontGap(solver, &gap));
  check(solver, Cpt_getStatusMessage(solver, &message));

  const char *names[] = {"values", "solutions", "supported", "proven", "open", "segment",
                         "status", "message",   "gap",       "cause",  "limits", ""};
  int points = outcomes + 2 * segments;
  SEXP front = PROTECT(Rf_mkNamed(VECSXP, names));
  double *values = REAL(SET_VECTOR_ELT(front, 0, Rf_allocMatrix(REALSXP, objectives, points)));
  double *solutions = REAL(SET_VECTOR_ELT(front, 1, Rf_allocMatrix(REALSXP, columns, points)));
  int *supported = LOGICAL(SET_VECTOR_ELT(front, 2, Rf_allocVector(LGLSXP, points)));
  int *proven = LOGICAL(SET_VECTOR_ELT(front, 3, Rf_allocVector(LGLSXP, points)));
  int *open = LOGICAL(SET_VECTOR_ELT(front, 4, Rf_allocVector(LGLSXP, points)));
  int *segment = INTEGER(SET_VECTOR_ELT(front, 5, Rf_allocVector(INTSXP, points)));
  SET_VECTOR_ELT(front, 6, Rf_mkString(Cpt_getStatusName(status)));
  SET_VECTOR_ELT(front, 7, Rf_ScalarString(Rf_mkCharCE(message, CE_UTF8)));
  SET_VECTOR_ELT(front, 8, Rf_ScalarReal(R_FINITE(gap) ? gap : NA_REAL));
  SET_VECTOR_ELT(front, 9, read_cause(solver, status, columns));
  double *limits = REAL(SET_VECTOR_ELT(front, 10, Rf_allocVector(REALSXP, objectives)));
  for (int at = 0; at < objectives; at++) check(solver, Cpt_getObjLimitAt(solver, at, limits + at));

  int flags = 0;
  for (int at = 0; at < points; at++, values += objectives, solutions += columns) {
    if (at < outcomes) {
      check(solver, Cpt_getOutcomeValues(solver, at, values));
      check(solver, Cpt_getOutcomeSolution(solver, at, solutions));
      check(solver, Cpt_getOutcomeFlags(solver, at, &flags));
      supported[at] = (flags & CPT_SUPPORTED) != 0;
      open[at] = 0;
      segment[at] = NA_INTEGER;
    } else {
      int number = (at - outcomes) / 2, end = (at - outcomes) % 2;
      if (end == 0) check(solver, Cpt_getSegment(solver, number, values, values + objectives, &flags));
      check(solver, Cpt_getSegmentSolution(solver, number, end, solutions));
      supported[at] = NA_LOGICAL;
      open[at] = (flags & (end ? CPT_TO_OPEN : CPT_FROM_OPEN)) != 0;
      segment[at] = number + 1;
    }
    proven[at] = (flags & CPT_PROVEN) != 0;
  }
  UNPROTECT(1);
  return front;
}

static SEXP solve(SEXP model, SEXP options, SEXP lp_file, SEXP mps_file) {
  SEXP owner = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
  R_RegisterCFinalizer(owner, release);
  Cpt_Solver *solver = Cpt_newSolver();
  R_SetExternalPtrAddr(owner, solver);
  load(solver, model);
  for (int at = 0; at < Rf_length(options); at++)
    check(solver, Cpt_setOption(solver, text(Rf_getAttrib(options, R_NamesSymbol), at), text(options, at)));
  if (Rf_length(lp_file)) check(solver, Cpt_writeLp(solver, text(lp_file, 0)));
  if (Rf_length(mps_file)) check(solver, Cpt_writeMps(solver, text(mps_file, 0)));

  int interrupted = 0;
  check(solver, Cpt_setProgressCallback(solver, stop_if_interrupted, &interrupted));
  check(solver, Cpt_setLogCallback(solver, log_line, &interrupted));
  check(solver, Cpt_multiCriteriaBranchAndBound(solver));
  SEXP front = PROTECT(read_front(solver));
  release(owner);
  UNPROTECT(2);
  return front;
}

void R_init_counterpoint(DllInfo *library) {
  /* By way of void (*)(void), to which any function may be cast. */
  static const R_CallMethodDef calls[] = {{"solve", (DL_FUNC)(void (*)(void))solve, 4}, {NULL, NULL, 0}};
  R_registerRoutines(library, NULL, calls, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
}
