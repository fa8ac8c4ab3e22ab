/* A loop of sym_warm_solve under a limit goes on with one search, and so comes to an end. */
#include "sym_check.h"

enum { COLUMNS = 40, ROWS = 8, MOST_CALLS = 1000000 };

/* A knapsack with several rows, whose profits follow its weights. */
static sym_environment *hard_model(void) {
  int columns[COLUMNS];
  double weight[COLUMNS], profit[COLUMNS] = {0};
  unsigned seed = 7;
  sym_environment *env = silenced(sym_open_environment());
  for (int j = 0; j < COLUMNS; j++) {
    OK(sym_add_col(env, 0, NULL, NULL, 0, 1, 0, TRUE, NULL));
    columns[j] = j;
  }
  for (int row = 0; row < ROWS; row++) {
    for (int j = 0; j < COLUMNS; j++) profit[j] += weight[j] = 1 + draw(&seed, 99);
    OK(sym_add_row(env, COLUMNS, columns, weight, 'L', 25 * COLUMNS, 0));
  }
  for (int j = 0; j < COLUMNS; j++) OK(sym_set_obj_coeff(env, j, -profit[j] - draw(&seed, 60)));
  return env;
}

static int nodes(sym_environment *env) {
  int count;
  OK(sym_get_iteration_count(env, &count));
  return count;
}

/* Calls until the optimum is proven. No call may lose a solution or a node. Returns the last held search's value. */
static double finish(sym_environment *env, int limit_status, double optimum) {
  int calls = 0, status, counted = 0;
  double best = SYM_INFINITY, value;
  while ((status = sym_warm_solve(env)) == limit_status) {
    CHECK(++calls < MOST_CALLS && nodes(env) >= counted);
    counted = nodes(env);
    if (sym_get_obj_val(env, &value) != 0) value = SYM_INFINITY;
    CHECK(value <= best && value >= optimum);
    best = value;
  }
  CHECK(status == TM_OPTIMAL_SOLUTION_FOUND && number(sym_get_obj_val, env) == optimum);
  return best;
}

static sym_environment *stopped_search(int node_limit, int threads) {
  sym_environment *env = hard_model();
  OK(sym_set_int_param(env, "keep_warm_start", TRUE));
  OK(sym_set_int_param(env, "node_limit", node_limit));
  OK(sym_set_int_param(env, "max_active_nodes", threads));
  CHECK(sym_solve(env) == TM_NODE_LIMIT_EXCEEDED && nodes(env) >= node_limit);
  return env;
}

int main(void) {
  sym_environment *env = hard_model(), *copy;
  CHECK(sym_solve(env) == TM_OPTIMAL_SOLUTION_FOUND);
  double optimum = number(sym_get_obj_val, env), x[COLUMNS];
  int whole = nodes(env), slice = whole / 20;
  OK(sym_get_col_solution(env, x));
  OK(sym_close_environment(env));
  CHECK(slice > 10);

  env = stopped_search(slice, 1);
  CHECK(nodes(env) < 3 * slice);
  CHECK(finish(env, TM_NODE_LIMIT_EXCEEDED, optimum) < 0 && nodes(env) < 2 * whole);
  OK(sym_close_environment(env));

  env = stopped_search(slice, 2);
  finish(env, TM_NODE_LIMIT_EXCEEDED, optimum);
  OK(sym_close_environment(env));

  /* Under a time limit, and with no keep_warm_start. */
  env = hard_model();
  OK(sym_set_dbl_param(env, "time_limit", 1e-4));
  finish(env, TM_TIME_LIMIT_EXCEEDED, optimum);
  OK(sym_close_environment(env));

  /* A better solution from the caller is not lost. */
  env = stopped_search(1, 1);
  OK(sym_set_col_solution(env, x));
  CHECK(sym_warm_solve(env) == TM_NODE_LIMIT_EXCEEDED && number(sym_get_obj_val, env) == optimum);
  OK(sym_close_environment(env));

  /* After an edit the old tree is of no use. A copy has its own, and a held search ends with its environment. */
  env = stopped_search(slice, 2);
  copy = sym_create_copy_environment(env);
  OK(sym_set_obj_coeff(env, 0, -1e6));
  OK(sym_set_int_param(env, "node_limit", -1));
  CHECK(sym_warm_solve(env) == TM_OPTIMAL_SOLUTION_FOUND && number(sym_get_obj_val, env) <= -1e6);
  CHECK(sym_warm_solve(copy) == TM_NODE_LIMIT_EXCEEDED);
  OK(sym_close_environment(env));
  return sym_close_environment(copy);
}
