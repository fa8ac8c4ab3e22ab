/* A client of sensitivity analysis, for 5.7 if VERSION_5_7 is defined and for 5.6 otherwise. It is C and C++. */
#include <stdio.h>
#include <stdlib.h>

#include "symphony.h"

int main(void) {
  int start[] = {0, 2, 4}, index[] = {0, 1, 0, 1}, first = 0, code;
  double value[] = {2, 1, 1, 3}, cost[] = {-3, -2}, limit[] = {7, 9}, nine = 9, bound = 0;
  char integer[] = {1, 1}, sense[] = {'L', 'L'};
  sym_environment *env = sym_open_environment();
  sym_set_int_param(env, "verbosity", -2);
  sym_set_int_param(env, "sensitivity_analysis", 1);
  sym_explicit_load_problem(env, 2, 2, start, index, value, NULL, NULL, integer, cost, NULL, sense, limit, NULL, 1);
  printf("status %d\n", sym_solve(env));
#ifdef VERSION_5_7
  const char *added[] = {"TM_max_sp_size",           "sensitivity_rhs",    "sensitivity_bounds",
                         "LP_should_warmstart_node", "cuts_strong_branch", "is_recourse_prob"};
  for (int i = 0; i < 6; i++)
    if (sym_set_int_param(env, added[i], 1)) return 1;
  double *pieces[100], three = 3;
  int count = 0;
  if (sym_get_permanent_cut_pools(env) || sym_get_dual_pruned(env, pieces, &count, 100) || count < 2) return 1;
  while (count) free(pieces[--count]);
  code = sym_get_lb_for_new_rhs(env, 1, &first, &nine, 0, NULL, NULL, 1, &first, &three, &bound);
#else
  code = sym_get_lb_for_new_rhs(env, 1, &first, &nine, &bound);
#endif
  printf("code %d, bound %g\n", code, bound);
  return sym_close_environment(env);
}
