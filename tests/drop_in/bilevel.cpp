// Uses the library as a bilevel solver does for its follower: with presolve off it solves once, and from then on gives
// right-hand sides for G rows as if they were L rows. It picks its calls by SymConfig.h.
#include <cstdio>
#include <initializer_list>

#include "SymConfig.h"
#include "symphony.h"

#if SYMPHONY_VERSION_MAJOR != 5 || SYMPHONY_VERSION_MINOR < 6 || SYMPHONY_VERSION_RELEASE < 0
#error "SymConfig.h does not give a release that this client knows"
#endif

int main() {
  // Minimise 3 x + 4 y with 2 x + 3 y >= demand, and x - y <= 2.
  int start[] = {0, 2, 4}, index[] = {0, 1, 0, 1}, demand_row = 0;
  double value[] = {2, 1, 3, -1}, upper[] = {10, 10}, cost[] = {3, 4}, rhs[] = {7, 2}, optimum, bound;
  char integer[] = {1, 1}, sense[] = {'G', 'L'};
  sym_environment *env = sym_open_environment();
  sym_set_int_param(env, "verbosity", -2);
  sym_set_int_param(env, "prep_level", -1);
  sym_explicit_load_problem(env, 2, 2, start, index, value, nullptr, upper, integer, cost, nullptr, sense, rhs, nullptr, TRUE);
  sym_solve(env);
  for (int demand : {1, 4, 11, 20}) {
    sym_set_row_upper(env, demand_row, -demand);
    int status = sym_warm_solve(env);
    sym_get_obj_val(env, &optimum);
    printf("%d %g\n", status, optimum);
  }
  double negated = -30;
#if SYMPHONY_VERSION_MINOR >= 7
  int code = sym_get_lb_for_new_rhs(env, 1, &demand_row, &negated, 0, nullptr, nullptr, 0, nullptr, nullptr, &bound);
#else
  int code = sym_get_lb_for_new_rhs(env, 1, &demand_row, &negated, &bound);
#endif
  // No tree was asked for.
  return sym_close_environment(env) || code != -1;
}
