/* Saving and resuming a run, and splitting one into jobs. */
#include "check.h"

static Knapsack sack;

/* Node limits that stop the whole run, and some of its jobs. */
static char run_limit[24], job_limit[24];

static void choose_limits(void) {
  double nodes;
  Cpt_Solver *solver = knapsack_model(&sack);
  OK(Cpt_setOption(solver, "threads", "1"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  OK(Cpt_getStatistic(solver, "nodes", &nodes));
  snprintf(run_limit, sizeof run_limit, "%d", (int)nodes / 3);
  snprintf(job_limit, sizeof job_limit, "%d", (int)nodes / 12);
  OK(Cpt_deleteSolver(solver));
}

static Cpt_Solver *stopped_early(const char *checkpoint) {
  Cpt_Solver *solver = knapsack_model(&sack);
  OK(Cpt_setCheckpoint(solver, checkpoint, 60));
  OK(Cpt_setOption(solver, "node_limit", run_limit));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(STATUS(solver) == CPT_STATUS_NODE_LIMIT);
  return solver;
}

static void save_and_resume(void) {
  OK(Cpt_deleteSolver(stopped_early("run.json")));
  Cpt_Solver *solver = knapsack_model(&sack), *other = model_k();
  CHECK(Cpt_resume(solver) == CPT_ERROR_NO_RESULT);
  CHECK(Cpt_setCheckpoint(solver, "no/such/folder.json", 1) == CPT_ERROR_FILE);
  CHECK(Cpt_readFront(other, "run.json") == CPT_ERROR_MISMATCH);
  write_file("damaged.json", "{\"version\": 1, \"outc");
  CHECK(Cpt_readFront(solver, "damaged.json") == CPT_ERROR_CONTENT);
  OK(Cpt_readFront(solver, "run.json"));
  OK(Cpt_resume(solver));
  OK(Cpt_writeFront(solver, "run.json"));
  OK(Cpt_readFront(solver, "run.json"));
  check_knapsack_front(solver, &sack);
  OK(Cpt_deleteSolver(solver));
  OK(Cpt_deleteSolver(other));
}

static void asking_for_less_leaves_the_checkpoint_whole(const char *method) {
  Cpt_Solver *solver = knapsack_model(&sack);
  OK(Cpt_setCheckpoint(solver, "whole.json", 0));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  OK(Cpt_setOption(solver, "method", method));
  OK(Cpt_resume(solver));
  CHECK(OUTCOMES(solver) < sack.outcomes);
  OK(Cpt_readFront(solver, "whole.json"));
  check_knapsack_front(solver, &sack);
  OK(Cpt_deleteSolver(solver));
}

/* Has a worker solve each job of `source`. With a node limit, what a job leaves is split again. */
static void share_out(Cpt_Solver *whole, Cpt_Solver *source, const char *node_limit) {
  int jobs;
  OK(Cpt_splitRegions(source, 4, &jobs));
  for (int i = jobs - 1; i >= 0; i--) {
    const char *job, *result;
    Cpt_Solver *worker = knapsack_model(&sack);
    OK(Cpt_setOption(worker, "node_limit", node_limit));
    OK(Cpt_getJob(source, i, &job));
    OK(Cpt_solveJob(worker, job));
    OK(Cpt_exportFront(worker, &result));
    for (int repeat = 0; repeat < 2; repeat++) OK(Cpt_mergeFronts(whole, 1, &result));
    share_out(whole, worker, "none");
    OK(Cpt_deleteSolver(worker));
  }
}

int main(void) {
  sack = make_knapsack(3);
  choose_limits();
  save_and_resume();
  asking_for_less_leaves_the_checkpoint_whole("supported");
  asking_for_less_leaves_the_checkpoint_whole("lexicographic");
  Cpt_Solver *whole = stopped_early(NULL);
  share_out(whole, whole, job_limit);
  check_knapsack_front(whole, &sack);
  CHECK(Cpt_solveJob(whole, "{}") == CPT_ERROR_CONTENT);
  OK(Cpt_deleteSolver(whole));
  return 0;
}
