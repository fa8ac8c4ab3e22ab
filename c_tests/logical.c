/* Special ordered sets, indicator rows and semi-continuous columns. */
#include "sym_check.h"

static void check_two(Cpt_Solver *solver, double a, double b, double c, double d) {
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(STATUS(solver) == CPT_STATUS_COMPLETE && OUTCOMES(solver) == 2);
  check_outcome(solver, 0, a, b);
  check_outcome(solver, 1, c, d);
}

static void a_set_reads_back_and_is_written(void) {
  Cpt_Solver *solver = model_k();
  const int members[] = {0, 1};
  const double order[] = {5, 2};
  int kind, count, columns[2];
  double weights[2], both[] = {1, 1}, one[] = {1, 0};
  const char *name;
  OK(Cpt_addSOS(solver, 1, 2, members, order, "either"));
  check_two(solver, -9, 3, -6, -12);
  CHECK(sym_set_col_solution(solver, both) < 0 && sym_set_col_solution(solver, one) == 0);
  CHECK(Cpt_analyzeSensitivity(solver) == CPT_ERROR_UNSUPPORTED);
  OK(Cpt_writeFront(solver, "front.json"));
  OK(Cpt_writeMof(solver, "k.mof.json"));
  OK(Cpt_readModel(solver, "k.mof.json", 0, NULL));
  OK(Cpt_getSOS(solver, 0, &kind, &count, columns, weights, &name));
  CHECK(get_int(Cpt_getNumSOS, solver) == 1 && kind == 1 && count == 2 && columns[0] == 1 && weights[1] == 5);
  CHECK(strcmp(name, "either") == 0);
  OK(Cpt_readFront(solver, "front.json"));
  OK(Cpt_deleteSolver(solver));

  solver = model_k();
  CHECK(Cpt_readFront(solver, "front.json") == CPT_ERROR_MISMATCH);
  OK(Cpt_deleteSolver(solver));
}

static void an_indicator_switches_its_row(void) {
  Cpt_Solver *solver = model_k();
  const int y = 1;
  const double one = 1;
  int column, value;
  OK(Cpt_addRow(solver, 1, &y, &one, 0, 1));
  OK(Cpt_setIndicator(solver, 2, 0, 0));
  CHECK(Cpt_multiCriteriaBranchAndBound(solver) == CPT_ERROR_ARGUMENT && strstr(Cpt_getLastError(solver), "binary"));
  OK(Cpt_setColUpper(solver, 0, 1));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(OUTCOMES(solver) == 1 && get_int(Cpt_getNumCols, solver) == 2);
  check_outcome(solver, 0, -7, -7);
  OK(Cpt_getIndicator(solver, 2, &column, &value));
  CHECK(column == 0 && value == 0);
  OK(Cpt_setIndicator(solver, 2, -1, 0));
  check_two(solver, -5, -3, -2, -4);
  OK(Cpt_deleteSolver(solver));
}

static void a_semi_integer_column_skips_its_gap(void) {
  Cpt_Solver *solver = model_k();
  int answer;
  OK(Cpt_setColBounds(solver, 0, 3, Cpt_getInfinity()));
  OK(Cpt_setSemiContinuous(solver, 0, 1));
  OK(Cpt_isSemiContinuous(solver, 0, &answer));
  CHECK(answer == 1);
  check_two(solver, -11, -1, -6, -12);
  OK(Cpt_deleteSolver(solver));
}

int main(void) {
  a_set_reads_back_and_is_written();
  an_indicator_switches_its_row();
  a_semi_integer_column_skips_its_gap();
  return 0;
}
