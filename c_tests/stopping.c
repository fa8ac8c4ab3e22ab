/* Limits, callbacks and cancel: each leaves a partial front, from which a resume reaches the whole. */
#include <pthread.h>

#include "check.h"

static Knapsack sack;

static void check_stopped_and_resume(Cpt_Solver *solver, int status) {
  double best[2], worst[2];
  CHECK(STATUS(solver) == status && get_double(Cpt_getGap, solver) > 0);
  OK(Cpt_getOpenRegion(solver, 0, best, worst));
  CHECK(best[0] > worst[0] && best[1] > worst[1]);
  OK(Cpt_setOption(solver, "node_limit", "none"));
  OK(Cpt_setOption(solver, "time_limit", "none"));
  OK(Cpt_setOutcomeCallback(solver, NULL, NULL));
  OK(Cpt_setProgressCallback(solver, NULL, NULL));
  OK(Cpt_resume(solver));
  check_knapsack_front(solver, &sack);
  OK(Cpt_deleteSolver(solver));
}

static void limit(const char *name, double value, int status) {
  Cpt_Solver *solver = knapsack_model(&sack);
  OK(Cpt_setNumericOption(solver, name, value));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_stopped_and_resume(solver, status);
}

/* Counts down, and stops the run at zero. */
static int on_outcome(void *left, int objectives, const double *values, int columns, const double *solution) {
  double profit = 0;
  for (int j = 0; j < columns; j++) profit += sack.profit[1][j] * solution[j];
  CHECK(objectives == 2 && columns == ITEMS && profit == values[1]);
  return --*(int *)left == 0;
}

static void outcome_callback(void) {
  int left = sack.outcomes + 1;
  Cpt_Solver *solver = knapsack_model(&sack);
  OK(Cpt_setOption(solver, "warm_start", "false"));
  /* Under a node limit the callback has its turn at every node, so that even a short run is stopped part of the way. */
  OK(Cpt_setOption(solver, "node_limit", "1000000000"));
  OK(Cpt_setOutcomeCallback(solver, on_outcome, &left));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(left == 1);
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_stopped_and_resume(solver, CPT_STATUS_CANCELLED);
}

static void *cancel(void *solver) {
  int count;
  CHECK(Cpt_getNumCols((Cpt_Solver *)solver, &count) == CPT_ERROR_BUSY);
  OK(Cpt_cancel((Cpt_Solver *)solver));
  return NULL;
}

/* The run waits here, so the other thread's calls are sure to fall within it. */
static int cancel_from_another_thread(void *solver, const Cpt_Progress *progress) {
  pthread_t thread;
  CHECK(progress->gap >= 0 && progress->gap <= 1 && progress->seconds >= 0);
  OK(pthread_create(&thread, NULL, cancel, solver));
  OK(pthread_join(thread, NULL));
  return 0;
}

static int reenter(void *user, const Cpt_Progress *progress) {
  Cpt_Solver *solver = (Cpt_Solver *)user;
  CHECK(Cpt_setColUpper(solver, 0, 0) == CPT_ERROR_BUSY && Cpt_multiCriteriaBranchAndBound(solver) == CPT_ERROR_BUSY);
  CHECK(Cpt_deleteSolver(solver) == CPT_ERROR_BUSY && !Cpt_clone(solver) && strstr(Cpt_getLastError(solver), "in use"));
  return progress != NULL;
}

static void progress_callback(Cpt_ProgressCallback callback) {
  Cpt_Solver *solver = knapsack_model(&sack);
  OK(Cpt_setProgressCallback(solver, callback, solver));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_stopped_and_resume(solver, CPT_STATUS_CANCELLED);
}

static void count_sizes(void *user, const char *line) { *(int *)user += strstr(line, " nonzeros") != NULL; }

static void log_callback(void) {
  int sizes = 0;
  Cpt_Solver *solver = knapsack_model(&sack);
  OK(Cpt_setLogCallback(solver, count_sizes, &sizes));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(sizes == 0);
  OK(Cpt_setOption(solver, "verbose", "true"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(sizes == 2);
  Cpt_deleteSolver(solver);
}

int main(void) {
  sack = make_knapsack(2);
  limit("time_limit", 0, CPT_STATUS_TIME_LIMIT);
  limit("node_limit", 8, CPT_STATUS_NODE_LIMIT);
  outcome_callback();
  progress_callback(cancel_from_another_thread);
  progress_callback(reenter);
  log_callback();
  return 0;
}
