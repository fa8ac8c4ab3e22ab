/* Sensitivity analysis, through both interfaces. */
#include "sym_check.h"

static void check_bounds(const Cpt_Solver *solver, double lower, double upper) {
  double bounds[2];
  OK(Cpt_getOptimumBounds(solver, &bounds[0], &bounds[1]));
  CHECK(bounds[0] == lower && bounds[1] == upper);
}

static void after_edits(void) {
  int row = 0;
  double lower, upper;
  Cpt_Solver *solver = model_k();
  CHECK(Cpt_getOptimumBounds(solver, &lower, &upper) == CPT_ERROR_NO_RESULT);
  OK(Cpt_analyzeSensitivity(solver));
  CHECK(STATUS(solver) == CPT_STATUS_OPTIMAL);
  check_bounds(solver, -11, -11);
  OK(Cpt_setRowUpper(solver, 0, 9));
  check_bounds(solver, -14, -11);
  Cpt_Solver *copy = Cpt_clone(solver);
  OK(Cpt_setRowUpper(solver, 0, -1));
  check_bounds(solver, INFINITY, INFINITY);
  OK(Cpt_setRowBounds(solver, 0, INFINITY, INFINITY));
  check_bounds(solver, INFINITY, INFINITY);
  OK(Cpt_setRowBounds(solver, 0, 0, 7));
  OK(Cpt_setColBounds(solver, 0, -INFINITY, -INFINITY));
  check_bounds(solver, INFINITY, INFINITY);
  OK(Cpt_deleteRows(solver, 1, &row));
  CHECK(Cpt_getOptimumBounds(solver, &lower, &upper) == CPT_ERROR_NO_RESULT);
  check_bounds(copy, -14, -11);
  OK(Cpt_deleteSolver(solver));
  OK(Cpt_deleteSolver(copy));
}

/* The knapsack is maximised, so the two interfaces differ in sign. */
static void pieces(const Knapsack *sack) {
  int count;
  double best = -INFINITY, bound, dual;
  sym_environment *env = silenced(knapsack_model(sack));
  OK(sym_set_int_param(env, "sensitivity_analysis", TRUE));
  OK(sym_set_dbl_param(env, "obj_offset", 100));
  check_optimum(sym_solve, env, sack->front[0][0] + 100);
  OK(sym_get_lb_for_new_rhs(env, 0, NULL, NULL, &bound));
  CHECK(bound == -sack->front[0][0] - 100);

  int leaves = get_int(Cpt_getNumDualPieces, env);
  double **blocks = calloc(leaves, sizeof *blocks);
  CHECK(leaves > 1 && sym_get_dual_pruned(env, blocks, &count, leaves - 1) == -1 && !blocks[0]);
  OK(sym_get_dual_pruned(env, blocks, &count, leaves));
  CHECK(count == leaves && Cpt_getDualPiece(env, leaves, &bound, &dual) == CPT_ERROR_ARGUMENT);
  for (int i = 0; i < leaves; i++) {
    OK(Cpt_getDualPiece(env, i, &bound, &dual));
    CHECK(blocks[i][0] == -bound && blocks[i][1] == -dual && dual >= 0);
    best = fmax(best, bound);
    free(blocks[i]);
  }
  NEAR(best, sack->front[0][0] + 100);
  free(blocks);
  OK(sym_close_environment(env));
}

static void listed_changes(void) {
  int first = 0, missing = 2;
  double nine = 9, two = 2, zero = 0, not_a_number = NAN, bound = 1;
  sym_environment *env = silenced(model_k());
  check_optimum(sym_solve, env, -11);
  CHECK(sym_get_ub_for_new_rhs(env, 1, &first, &nine, &bound) == -1);
  OK(sym_set_int_param(env, "sensitivity_analysis", TRUE));
  CHECK(sym_get_ub_for_new_rhs(env, 1, &first, &nine, &bound) == -1 && bound == 1);
  check_optimum(sym_solve, env, -11);

  CHECK(sym_get_lb_for_new_rhs(env, 1, &first, &nine, &bound) == 0 && bound == -14);
  CHECK(sym_get_ub_for_new_rhs(env, 1, &first, &nine, &bound) == 0 && bound == -11);
  CHECK(sym_get_ub_for_new_obj(env, 1, &first, &zero, &bound) == 0 && bound >= -6 && bound <= -2);
  CHECK(sym_get_ub_for_new_rhs(env, 1, &first, (double[]){-1}, &bound) == 0 && bound == SYM_INFINITY);
  CHECK(sym_get_lb_for_new_rhs(env, 1, &missing, &nine, &bound) == -1);
  CHECK(sym_get_lb_for_new_rhs(env, 1, &first, &not_a_number, &bound) == -1);
  CHECK(sym_get_ub_for_new_obj(env, 1, &missing, &nine, &bound) == -1);

  CHECK(sym_get_lb_for_new_rhs(env, 1, &first, &nine, 0, NULL, NULL, 0, NULL, NULL, &bound) == -1);
  OK(sym_set_int_param(env, "TM_sensitivity_rhs", TRUE));
  CHECK(sym_get_lb_for_new_rhs(env, 1, &first, &nine, 0, NULL, NULL, 0, NULL, NULL, &bound) == 0 && bound == -14);
  CHECK(sym_get_lb_for_new_rhs(env, 0, NULL, NULL, 0, NULL, NULL, 1, &first, &two, &bound) == -1);
  OK(sym_set_int_param(env, "sensitivity_bounds", TRUE));
  CHECK(sym_get_lb_for_new_rhs(env, 0, NULL, NULL, 0, NULL, NULL, 1, &first, &two, &bound) == 0 && bound == -10);
  CHECK(sym_get_lb_for_new_rhs(env, 0, NULL, NULL, 1, &first, &nine, 0, NULL, NULL, &bound) == 0 &&
        bound == SYM_INFINITY);
  CHECK(sym_get_lb_for_new_rhs(env, 0, NULL, NULL, 1, &missing, &two, 0, NULL, NULL, &bound) == -1);
  CHECK(STATUS(env) == CPT_STATUS_OPTIMAL);
  OK(sym_close_environment(env));
}

static void a_limit_on_an_objective_is_refused(void) {
  Cpt_Solver *solver = model_k();
  double lower, upper;
  OK(Cpt_setOption(solver, "limit", "f2=-7"));
  CHECK(Cpt_analyzeSensitivity(solver) == CPT_ERROR_UNSUPPORTED && strstr(Cpt_getLastError(solver), "option limit"));
  CHECK(Cpt_getOptimumBounds(solver, &lower, &upper) == CPT_ERROR_NO_RESULT);
  OK(Cpt_deleteSolver(solver));
}

int main(void) {
  Knapsack sack = make_knapsack(4);
  after_edits();
  pieces(&sack);
  listed_changes();
  a_limit_on_an_objective_is_refused();
  return 0;
}
