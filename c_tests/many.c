/* Three objectives: the front, its regions, callbacks, jobs and picks, and arrays that were sized for two. */
#include "check.h"
#include "symphony.h"

/* Share 4 units among x, y and z. Each of the 15 ways is on the front. */
static const char SHARES[] = "min\n a: x\n b: y\n c: z\nst\n x + y + z = 4\ngen\n x y z\nend\n";

static Cpt_Solver *shares(void) {
  const int columns[] = {0, 1, 2};
  const double ones[] = {1, 1, 1};
  Cpt_Solver *solver = Cpt_newSolver();
  OK(Cpt_setNumObjectives(solver, 3));
  for (int j = 0; j < 3; j++) {
    OK(Cpt_addCol(solver, 0, NULL, NULL, 0, 4, 0));
    OK(Cpt_setInteger(solver, j));
    OK(Cpt_setObjCoeffAt(solver, j, j, 1));
  }
  OK(Cpt_addRow(solver, 3, columns, ones, 4, 4));
  return solver;
}

static void check_front_of_shares(const Cpt_Solver *solver) {
  int outcome = 0;
  CHECK(STATUS(solver) == CPT_STATUS_COMPLETE && OUTCOMES(solver) == 15);
  for (int x = 0; x <= 4; x++)
    for (int y = 0; x + y <= 4; y++) {
      double values[3];
      OK(Cpt_getOutcomeValues(solver, outcome++, values));
      CHECK(values[0] == x && values[1] == y && values[2] == 4 - x - y);
    }
}

static int on_outcome(void *seen, int objectives, const double *values, int columns, const double *solution) {
  CHECK(objectives == 3 && columns == 3 && values[2] == solution[2]);
  ++*(int *)seen;
  return 0;
}

static void a_front_is_solved_and_picked_from(void) {
  Cpt_Solver *solver = shares();
  int seen = 0, number, flags;
  double values[3], plan[3];
  OK(Cpt_setOutcomeCallback(solver, on_outcome, &seen));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_front_of_shares(solver);
  CHECK(seen == 15);
  OK(Cpt_pick(solver, "obj1=1,obj2=2", &number, values, plan, &flags));
  CHECK(values[0] == 1 && values[1] == 2 && values[2] == 1 && plan[1] == 2 && flags == CPT_PROVEN);
  CHECK(Cpt_pick(solver, "1=1,2=1,3=1", &number, values, plan, &flags) == CPT_ERROR_NO_RESULT);
  OK(Cpt_deleteSolver(solver));
}

static void jobs_add_up_to_the_front(void) {
  Cpt_Solver *whole = shares(), *worker = shares();
  double best[3], worst[3];
  int jobs;
  OK(Cpt_setOption(whole, "max_outcomes", "4"));
  OK(Cpt_multiCriteriaBranchAndBound(whole));
  OK(Cpt_getOpenRegion(whole, 0, best, worst));
  CHECK(best[2] < worst[2]);
  OK(Cpt_splitRegions(whole, 3, &jobs));
  CHECK(jobs > 1);
  for (int i = 0; i < jobs; i++) {
    const char *job, *result;
    OK(Cpt_getJob(whole, i, &job));
    OK(Cpt_solveJob(worker, job));
    OK(Cpt_exportFront(worker, &result));
    OK(Cpt_mergeFronts(whole, 1, &result));
  }
  check_front_of_shares(whole);
  OK(Cpt_deleteSolver(whole));
  OK(Cpt_deleteSolver(worker));
}

static void a_file_cannot_overrun_an_array_for_two(void) {
  Cpt_Solver *solver = Cpt_newSolver();
  double values[3] = {-1, -1, -1}, other[3];
  int number, flags;
  write_file("shares.lp", SHARES);
  OK(Cpt_readLp(solver, "shares.lp"));
  OK(Cpt_setOption(solver, "max_outcomes", "4"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(Cpt_getOutcomeValues(solver, 0, values) == CPT_ERROR_UNSUPPORTED);
  CHECK(strstr(Cpt_getLastError(solver), "Cpt_allowObjectives"));
  CHECK(Cpt_getOpenRegion(solver, 0, values, other) == CPT_ERROR_UNSUPPORTED);
  CHECK(Cpt_getOpenRegionFloor(solver, 0, values, other) == CPT_ERROR_UNSUPPORTED);
  CHECK(Cpt_pick(solver, "1", &number, values, other, &flags) == CPT_ERROR_UNSUPPORTED);
  CHECK(values[0] == -1 && values[2] == -1);

  OK(Cpt_setOption(solver, "max_outcomes", "none"));
  OK(Cpt_resume(solver));
  OK(Cpt_allowObjectives(solver, CPT_MOST_OBJECTIVES));
  check_front_of_shares(solver);
  OK(Cpt_deleteSolver(solver));
}

static void after_a_plain_solve_only_the_values_need_no_room(void) {
  Cpt_Solver *solver = Cpt_newSolver();
  double values[3], plan[3];
  int number, flags;
  write_file("shares.lp", SHARES);
  OK(Cpt_readLp(solver, "shares.lp"));
  OK(Cpt_branchAndBound(solver));
  CHECK(Cpt_pick(solver, "1", &number, values, plan, &flags) == CPT_ERROR_UNSUPPORTED);
  OK(Cpt_getOutcomeValues(solver, 0, values));
  CHECK(values[0] == 0 && values[1] + values[2] == 4);
  OK(Cpt_deleteSolver(solver));
}

static void symphony_keeps_to_two(void) {
  Cpt_Solver *solver = shares();
  CHECK(sym_mc_solve(solver) < 0 && strstr(Cpt_getLastError(solver), "two objectives"));
  OK(Cpt_deleteSolver(solver));
}

int main(void) {
  a_front_is_solved_and_picked_from();
  jobs_add_up_to_the_front();
  a_file_cannot_overrun_an_array_for_two();
  after_a_plain_solve_only_the_values_need_no_room();
  symphony_keeps_to_two();
  return 0;
}
