/* Known plans as a start, and the front gap. */
#include "check.h"

static void check_report(const Cpt_Solver *solver, int taken, int repaired, int rejected, const char *part) {
  int counts[3];
  const char *text;
  OK(Cpt_getStartReport(solver, &counts[0], &counts[1], &counts[2], &text));
  CHECK(counts[0] == taken && counts[1] == repaired && counts[2] == rejected && strstr(text, part));
}

static void starts_serve_one_solve(void) {
  const int columns[] = {0, 1}, twice[] = {1, 1};
  const double feasible[] = {1, 2}, too_much[] = {4, 1};
  const char *text;
  int count;
  Cpt_Solver *solver = model_k();
  write_file("plan.sol", "x1 3\ngone 1\n");
  write_file("bad.sol", "x1 three\n");
  OK(Cpt_addStart(solver, 2, columns, feasible));
  OK(Cpt_addStart(solver, 2, columns, too_much));
  OK(Cpt_readStarts(solver, "plan.sol"));
  CHECK(Cpt_addStart(solver, 2, twice, feasible) == CPT_ERROR_ARGUMENT);
  CHECK(Cpt_readStarts(solver, "bad.sol") == CPT_ERROR_CONTENT && Cpt_readStarts(solver, "none") == CPT_ERROR_FILE);
  OK(Cpt_getReadWarnings(solver, &text));
  CHECK(strstr(text, "'gone'"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_front_of_k(solver);
  check_report(solver, 2, 1, 0, "start 2: row 0 is 9, over its limit of 7");
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(Cpt_getStartReport(solver, &count, &count, &count, &text) == CPT_ERROR_NO_RESULT);

  /* A start follows its columns through an edit. */
  OK(Cpt_addStart(solver, 2, columns, too_much));
  OK(Cpt_deleteCols(solver, 1, columns));
  OK(Cpt_branchAndBound(solver));
  check_report(solver, 1, 0, 0, "1 taken");
  OK(Cpt_deleteSolver(solver));
}

static int keep_gap(void *gap, const Cpt_Progress *progress) {
  *(double *)gap = progress->front_gap;
  return 0;
}

static void the_gap_is_infinite_until_it_is_proven(void) {
  double told, weights[2], level;
  Cpt_Solver *solver = model_k();
  OK(Cpt_setProgressCallback(solver, keep_gap, &told));
  OK(Cpt_setOption(solver, "time_limit", "0"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(isinf(told) && isinf(get_double(Cpt_getFrontGap, solver)));
  CHECK(Cpt_getOpenRegionFloor(solver, 0, weights, &level) == CPT_ERROR_NO_RESULT);

  OK(Cpt_setOption(solver, "time_limit", "none"));
  OK(Cpt_setOption(solver, "method", "supported"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  NEAR(told, 1.0 / 3);
  CHECK(get_double(Cpt_getFrontGap, solver) == told);
  OK(Cpt_getOpenRegionFloor(solver, get_int(Cpt_getNumOpenRegions, solver) - 1, weights, &level));
  NEAR(weights[0] * -10 + weights[1] * -6, level);

  OK(Cpt_setOption(solver, "front_gap", "20%"));
  CHECK(Cpt_multiCriteriaBranchAndBound(solver) == CPT_ERROR_OPTION);
  OK(Cpt_setOption(solver, "method", "triangles"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(get_double(Cpt_getFrontGap, solver) <= 0.2);
  OK(Cpt_deleteSolver(solver));
}

int main(void) {
  starts_serve_one_solve();
  the_gap_is_infinite_until_it_is_proven();
  return 0;
}
