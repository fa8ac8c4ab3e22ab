/* Options by name: each method and engine, the approximations, and warm starts. */
#define _POSIX_C_SOURCE 200809L
#include <time.h>

#include "check.h"

/* Solves with one or two options set. */
static Cpt_Solver *solved(Cpt_Solver *solver, const char *name, const char *value, const char *other, const char *its) {
  OK(Cpt_setOption(solver, name, value));
  if (other) OK(Cpt_setOption(solver, other, its));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  return solver;
}

#ifdef __linux__
static int live_threads(void) {
  char line[256];
  int count = 0;
  FILE *status = fopen("/proc/self/status", "r");
  CHECK(status);
  while (fgets(line, sizeof line, status)) sscanf(line, "Threads: %d", &count);
  fclose(status);
  return count;
}

/* A solve joins its threads, but the kernel may list them for a moment longer. */
static void workers_end(int threads_before) {
  const struct timespec tenth = {0, 100000000};
  for (int waits = 0; live_threads() > threads_before && waits < 6000; waits++) nanosleep(&tenth, NULL);
  CHECK(live_threads() == threads_before);
}
#endif

static void exact_methods(const Knapsack *sack) {
  const char *cases[][3] = {{"triangles", "threads", "2"},         {"chebyshev", "tie_break", "cuts"},
                            {"chebyshev", "search_order", "lifo"}, {"chebyshev", "tie_break", "perturbation"},
                            {"chebyshev", "warm_start", "false"},  {"epsilon", "engine", "native"}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    Cpt_Solver *solver = solved(knapsack_model(sack), "method", cases[i][0], cases[i][1], cases[i][2]);
    check_knapsack_front(solver, sack);
    OK(Cpt_deleteSolver(solver));
  }
}

static void parts_of_the_front(const Knapsack *sack) {
  Cpt_Solver *solver = solved(model_k(), "method", "supported", NULL, NULL);
  CHECK(STATUS(solver) == CPT_STATUS_SUPPORTED && OUTCOMES(solver) == 3);
  check_outcome(solved(solver, "method", "weighted-sum", "weights", "3,1"), 0, -10, -6);
  check_outcome(solved(solver, "method", "lexicographic", "primary_objective", "1"), 0, -6, -12);
  CHECK(STATUS(solver) == CPT_STATUS_OPTIMAL);
  OK(Cpt_deleteSolver(solver));

  solver = solved(knapsack_model(sack), "max_outcomes", "5", NULL, NULL);
  CHECK(STATUS(solver) == CPT_STATUS_APPROXIMATE && OUTCOMES(solver) == 5);
  OK(Cpt_deleteSolver(solver));
}

static void cbc(void) {
  Cpt_Solver *solver = model_k();
  OK(Cpt_setOption(solver, "method", "chebyshev"));
  OK(Cpt_setOption(solver, "engine", "cbc"));
  CHECK(Cpt_multiCriteriaBranchAndBound(solver) == (has_cbc() ? CPT_OK : CPT_ERROR_UNSUPPORTED));
  if (has_cbc()) check_front_of_k(solver);
  OK(Cpt_deleteSolver(solver));
}

static void bad_options(void) {
  const char *value;
  Cpt_Solver *solver = Cpt_newSolver();
  OK(Cpt_setNumericOption(solver, "time_limit", 1.5));
  CHECK(Cpt_setOption(solver, "time_limit", "soon") == CPT_ERROR_OPTION);
  CHECK(Cpt_setOption(solver, "speed", "1") == CPT_ERROR_OPTION && strstr(Cpt_getLastError(solver), "node_limit"));
  OK(Cpt_getOption(solver, "time_limit", &value));
  CHECK(!strcmp(value, "1.5"));
  OK(Cpt_deleteSolver(solver));
}

static void warm_after_edits(Knapsack sack) {
  Cpt_Solver *solver = knapsack_model(&sack);
  const int row = 0;
  int columns[ITEMS];
  for (int j = 0; j < ITEMS; j++) columns[j] = j;
  for (int round = 0; round < 3; round++) {
    OK(Cpt_multiCriteriaBranchAndBound(solver));
    check_knapsack_front(solver, &sack);
    OK(Cpt_setObjCoeff(solver, round, sack.profit[0][round] = MOST_PROFIT));
    sack.weight[ITEMS - 1 - round] += 9;
    OK(Cpt_deleteRows(solver, 1, &row));
    OK(Cpt_addRow(solver, ITEMS, columns, sack.weight, 0, CAPACITY));
    find_front(&sack);
  }
  OK(Cpt_deleteSolver(solver));
}

int main(void) {
#ifdef __linux__
  /* An emulator may have a thread of its own. */
  int threads_before = live_threads();
#endif
  Knapsack sack = make_knapsack(1);
  exact_methods(&sack);
  parts_of_the_front(&sack);
  cbc();
  bad_options();
  warm_after_edits(sack);
#ifdef __linux__
  workers_end(threads_before);
#endif
  return 0;
}
