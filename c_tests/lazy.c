/* Lazy rows, cuts, and limits on the objectives. */
#include "check.h"

typedef struct {
  int calls, last_call, fractional_points;
} Tally;

/* Model K's second row, x + 3y <= 9. */
static int keep_stock(void *user, int numcols, const double *x, Cpt_Rows *rows) {
  const int columns[] = {0, 1};
  const double elements[] = {1, 3};
  Tally *tally = user;
  CHECK(numcols == 2);
  tally->fractional_points += x[0] != floor(x[0]) || x[1] != floor(x[1]);
  if (x[0] + 3 * x[1] > 9) OK(Cpt_addLazyRow(rows, 2, columns, elements, -INFINITY, 9));
  return ++tally->calls == tally->last_call ? 7 : 0;
}

/* It does not notice that its row is refused. */
static int add_a_bad_row(void *user, int numcols, const double *x, Cpt_Rows *rows) {
  CHECK(Cpt_addLazyRow(rows, 1, &numcols, x, 0, 1) == CPT_ERROR_ARGUMENT);
  CHECK(Cpt_getNumCols(user, &numcols) == CPT_ERROR_BUSY);
  return 0;
}

static Cpt_Solver *model_k_without_stock(Tally *tally) {
  const int stock = 1;
  Cpt_Solver *solver = model_k();
  OK(Cpt_deleteRows(solver, 1, &stock));
  OK(Cpt_setLazyCallback(solver, keep_stock, tally));
  return solver;
}

static void the_front_is_that_of_the_whole_model(void) {
  Tally lazy = {0}, cuts = {0};
  Cpt_Solver *solver = model_k_without_stock(&lazy);
  int count;
  OK(Cpt_setCutCallback(solver, keep_stock, &cuts));
  OK(Cpt_setOption(solver, "threads", "2"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_front_of_k(solver);
  CHECK(lazy.fractional_points == 0 && cuts.calls > 0 && cuts.fractional_points == cuts.calls);
  CHECK(Cpt_splitRegions(solver, 2, &count) == CPT_ERROR_UNSUPPORTED && strstr(Cpt_getLastError(solver), "a cluster"));
  CHECK(Cpt_analyzeSensitivity(solver) == CPT_ERROR_UNSUPPORTED && strstr(Cpt_getLastError(solver), "lazy rows"));
  OK(Cpt_setLazyCallback(solver, NULL, NULL));
  OK(Cpt_setCutCallback(solver, NULL, NULL));
  CHECK(Cpt_resume(solver) == CPT_ERROR_MISMATCH && strstr(Cpt_getLastError(solver), "lazy rows"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_outcome(solver, 0, -14, -28);
  OK(Cpt_deleteSolver(solver));
}

static void a_failure_keeps_what_was_found(void) {
  Tally tally = {0, 4, 0};
  Cpt_Solver *solver = model_k_without_stock(&tally);
  CHECK(Cpt_multiCriteriaBranchAndBound(solver) == CPT_ERROR_CALLBACK);
  CHECK(!strcmp(Cpt_getLastError(solver), "the callback for lazy rows failed: it returned 7"));
  CHECK(STATUS(solver) == CPT_STATUS_CALLBACK_FAILED && OUTCOMES(solver) > 0 && tally.calls == 4);
  OK(Cpt_resume(solver));
  check_front_of_k(solver);

  OK(Cpt_setLazyCallback(solver, add_a_bad_row, solver));
  CHECK(Cpt_multiCriteriaBranchAndBound(solver) == CPT_ERROR_CALLBACK && OUTCOMES(solver) == 0);
  CHECK(strstr(Cpt_getLastError(solver), "its row 0 was refused: column 2 is out of range"));
  OK(Cpt_deleteSolver(solver));
}

static void a_limit_keeps_a_part_of_the_front(void) {
  Tally tally = {0};
  Cpt_Solver *solver = model_k_without_stock(&tally);
  double first, second;
  OK(Cpt_setOption(solver, "limit", "f1=+40%"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(STATUS(solver) == CPT_STATUS_COMPLETE && OUTCOMES(solver) == 3);
  OK(Cpt_getObjLimitAt(solver, 0, &first));
  OK(Cpt_getObjLimitAt(solver, 1, &second));
  NEAR(first, -6.6);
  CHECK(second == INFINITY);
  OK(Cpt_deleteSolver(solver));
}

int main(void) {
  the_front_is_that_of_the_whole_model();
  a_failure_keeps_what_was_found();
  a_limit_keeps_a_part_of_the_front();
  return 0;
}
