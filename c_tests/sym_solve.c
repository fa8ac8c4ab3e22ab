/* sym_solve and sym_warm_solve: limits, cutoffs, the pool and warm starts. */
#include "sym_check.h"

static void limits(const Knapsack *sack) {
  sym_environment *env = silenced(knapsack_model(sack));
  OK(sym_set_int_param(env, "time_limit", 0));
  CHECK(sym_solve(env) == TM_TIME_LIMIT_EXCEEDED && sym_is_time_limit_reached(env));
  OK(sym_set_int_param(env, "time_limit", -1));
  OK(sym_set_int_param(env, "node_limit", 0));
  CHECK(sym_solve(env) == TM_NODE_LIMIT_EXCEEDED && sym_is_iteration_limit_reached(env));
  OK(sym_set_int_param(env, "node_limit", 1));
  CHECK(sym_mc_solve(env) == TM_NODE_LIMIT_EXCEEDED);
  CHECK(sym_solve(env) == TM_NODE_LIMIT_EXCEEDED || number(sym_get_obj_val, env) == sack->front[0][0]);
  OK(sym_set_int_param(env, "node_limit", -1));
  OK(sym_set_int_param(env, "find_first_feasible", TRUE));
  CHECK(sym_solve(env) == TM_FOUND_FIRST_FEASIBLE || number(sym_get_obj_val, env) == sack->front[0][0]);
  OK(sym_set_int_param(env, "find_first_feasible", FALSE));
  OK(sym_set_dbl_param(env, "gap_limit", 10));
  sym_solve(env);
  CHECK(sym_is_target_gap_achieved(env) && 1.1 * number(sym_get_obj_val, env) >= sack->front[0][0]);
  OK(sym_set_dbl_param(env, "gap_limit", -1));
  check_optimum(sym_warm_solve, env, sack->front[0][0]);

  int size;
  double x[ITEMS], value, previous = SYM_INFINITY;
  OK(sym_get_sp_size(env, &size));
  for (int i = 0; i < size; i++, previous = value) CHECK(sym_get_sp_solution(env, i, x, &value) == 0 && value <= previous);
  CHECK(size <= 10 && previous == -sack->front[0][0] && sym_get_sp_solution(env, size, x, &value) == -1);
  OK(sym_close_environment(env));
}

static void pool_size(const Knapsack *sack) {
  const int sizes[] = {0, 3, 12};
  sym_environment *env = silenced(knapsack_model(sack));
  CHECK(sack->outcomes >= 12 && sym_set_int_param(env, "max_sp_size", -1) == -1);
  for (int i = 0; i < 3; i++) {
    int size;
    double x[ITEMS], value;
    OK(sym_set_int_param(env, "max_sp_size", sizes[i]));
    CHECK(sym_mc_solve(env) == TM_OPTIMAL_SOLUTION_FOUND && sym_get_sp_size(env, &size) == 0 && size == sizes[i]);
    CHECK(!size || (sym_get_sp_solution(env, size - 1, x, &value) == 0 && value == -sack->front[0][0]));
  }
  OK(sym_close_environment(env));
}

static void cutoffs(void) {
  double best[] = {3, 1}, outside[] = {3, 3}, x[2];
  sym_environment *env = silenced(model_k());
  check_optimum(sym_solve, env, -11);
  OK(sym_set_primal_bound(env, -11));
  OK(sym_set_primal_bound(env, -5));
  CHECK(number(sym_get_primal_bound, env) == -11);
  CHECK(sym_solve(env) == TM_NO_SOLUTION && sym_is_proven_primal_infeasible(env) && sym_get_col_solution(env, x) == -1);
  CHECK(number(sym_get_primal_bound, env) == SYM_INFINITY && sym_set_col_solution(env, outside) == -1);
  OK(sym_set_col_solution(env, best));
  CHECK(number(sym_get_primal_bound, env) == -11);
  check_optimum(sym_solve, env, -11);
  OK(sym_add_col(env, 0, NULL, NULL, 0, SYM_INFINITY, -1, TRUE, NULL));
  CHECK(sym_solve(env) == TM_UNBOUNDED);
  OK(sym_close_environment(env));
}

static void warm_starts(void) {
  int column = 0;
  double one = 1;
  sym_environment *env = silenced(model_k()), *other = silenced(model_k());
  CHECK(!sym_get_warm_start(env, TRUE));
  OK(sym_set_int_param(env, "keep_warm_start", TRUE));
  check_optimum(sym_solve, env, -11);
  warm_start_desc *kept = sym_get_warm_start(env, TRUE);
  OK(sym_write_warm_start_desc(kept, "warm.json"));
  sym_delete_warm_start(kept);
  OK(sym_set_obj_coeff(env, 1, -9));
  check_optimum(sym_warm_solve, env, -27);
  OK(sym_add_row(env, 1, &column, &one, 'G', 2, 0));
  check_optimum(sym_warm_solve, env, -24);
  sym_delete_warm_start(sym_get_warm_start(env, FALSE));
  CHECK(!sym_get_warm_start(env, TRUE));
  OK(sym_close_environment(env));

  /* The saved incumbent is there before a single node is searched. */
  kept = sym_read_warm_start("warm.json");
  OK(sym_set_warm_start(other, kept));
  sym_delete_warm_start(kept);
  OK(sym_set_int_param(other, "node_limit", 0));
  sym_warm_solve(other);
  CHECK(number(sym_get_obj_val, other) == -11);
  OK(sym_close_environment(other));
  write_file("newer.json", "{\"format\": \"counterpoint-warm-start\", \"version\": 2}");
  CHECK(!sym_read_warm_start("newer.json") && !sym_read_warm_start("missing.json"));
}

int main(void) {
  Knapsack sack = make_knapsack(4);
  limits(&sack);
  pool_size(&sack);
  cutoffs();
  warm_starts();
  return 0;
}
