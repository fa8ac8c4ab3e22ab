// random_solves SEED: loads, edits, sets parameters and solves at random, and prints every getter's answer after each step.
// Both libraries must print the same, but for the lines of results: SYMPHONY gets some optima wrong.
#include <cmath>

#include "random_client.h"

namespace {

// Up to level 2, SYMPHONY rewrites G rows. Above, its presolve may solve a model, and then keeps the cutoff for later.
int level = 5, status = TM_NO_SOLUTION;

// Rows pass through a point of the box, so most models are feasible.
int load() {
  int columns = 3 + draw(5), rows = 2 + draw(3);
  std::vector<int> start{0}, index;
  std::vector<double> value, rhs(rows), ranges;
  for (int j = 0; j < columns; j++) {
    int at = draw(4);
    for (int row = 0; row < rows; row++) {
      index.push_back(row), value.push_back(nonzero());
      rhs[row] += at * value.back();
    }
    start.push_back(index.size());
  }
  auto senses = list<char>(rows, [] { return "LGGLGER"[draw(7)]; });
  for (int row = 0; row < rows; row++) {
    rhs[row] += senses[row] == 'G' ? -draw(6) : senses[row] == 'E' ? 0 : draw(4);
    ranges.push_back(senses[row] == 'R' ? 4 + draw(5) : 0);
  }
  auto costs = list<double>(columns, nonzero), upper = list<double>(columns, [] { return 3 + draw(5); });
  auto integer = list<char>(columns, [] { return draw(4) > 0; });
  return sym_explicit_load_problem(env, columns, rows, start.data(), index.data(), value.data(), nullptr, upper.data(),
                                   integer.data(), costs.data(), nullptr, senses.data(), rhs.data(), ranges.data(), TRUE);
}

int move_row(int row, int how) {
  std::vector<char> senses(kRoom);
  std::vector<double> rhs(kRoom), ranges(kRoom);
  sym_get_row_sense(env, senses.data()), sym_get_rhs(env, rhs.data()), sym_get_row_range(env, ranges.data());
  double moved = rhs[row] + draw(7) - 3;
  if (how == 0) return sym_set_row_type(env, row, senses[row], moved, ranges[row]);
  if (how == 1) return sym_set_row_type(env, row, "LG"[draw(2)], moved, 0);
  return senses[row] == 'G' ? sym_set_row_lower(env, row, moved) : sym_set_row_upper(env, row, rhs[row] + draw(4));
}

int add_row(int columns) {
  std::vector<int> indices = some(columns, 4);
  std::vector<double> values = list<double>(indices.size(), nonzero);
  bool is_greater = draw(2);
  double rhs = is_greater ? -draw(20) : draw(20);
  return sym_add_row(env, indices.size(), indices.data(), values.data(), is_greater ? 'G' : 'L', rhs, 0);
}

// Optima may tie, so this prints the solution's cost, whether it is a solution, and whether the other getters agree with it.
void show_result(double cutoff) {
  int columns = count(sym_get_num_cols), rows = count(sym_get_num_rows), entries;
  std::vector<int> start(kRoom), index(kRoom);
  std::vector<double> value(kRoom), sum(kRoom);
  auto read = [](int (*getter)(sym_environment *, double *)) {
    std::vector<double> values(kRoom);
    getter(env, values.data());
    return values;
  };
  auto is_within = [](double at, double lower, double upper) { return at > lower - 1e-6 && at < upper + 1e-6; };
  auto x = read(sym_get_col_solution), costs = read(sym_get_obj_coeff), activity = read(sym_get_row_activity);
  auto upper = read(sym_get_col_upper), row_lower = read(sym_get_row_lower), row_upper = read(sym_get_row_upper);
  sym_get_matrix(env, &entries, start.data(), index.data(), value.data());
  double cost = 0;
  bool is_valid = true, agree = true;
  for (int j = 0; j < columns; j++) {
    char integer;
    sym_is_integer(env, j, &integer);
    is_valid &= is_within(x[j], 0, upper[j]) && (!integer || is_within(x[j], std::round(x[j]), std::round(x[j])));
    cost += costs[j] * x[j];
    for (int k = start[j]; k < start[j + 1]; k++) sum[index[k]] += value[k] * x[j];
  }
  for (int row = 0; row < rows; row++) {
    is_valid &= is_within(sum[row], row_lower[row], row_upper[row]);
    agree &= is_within(activity[row], sum[row], sum[row]);
  }
  agree &= is_within(count(sym_get_obj_sense) * read(sym_get_obj_val)[0], cost, cost);
  printf("result %.7f %d %d\n", cost, is_valid && cost < cutoff, agree);
}

int solve(int (*solver)(sym_environment *)) {
  sym_set_dbl_param(env, "granularity", 1e-7);  // SYMPHONY keeps that of the last solve, whatever was edited since
  double cutoff = level <= 2 && !draw(4) ? draw(81) - 40.01 : SYM_INFINITY;
  if (cutoff < SYM_INFINITY) sym_set_primal_bound(env, count(sym_get_obj_sense) * cutoff);
  status = solver(env);
  bool is_optimal = status == TM_OPTIMAL_SOLUTION_FOUND;
  if (is_optimal) show_result(cutoff);
  else printf("result inf %d 1\n", status == TM_NO_SOLUTION);
  printf("predicates %d%d%d%d%d%d\n", sym_is_proven_optimal(env) == is_optimal,
         sym_is_proven_primal_infeasible(env) != is_optimal, sym_is_target_gap_achieved(env) == is_optimal,
         sym_is_iteration_limit_reached(env), sym_is_time_limit_reached(env), sym_is_abandoned(env));
  return 0;
}

int step(int kind) {
  int columns = count(sym_get_num_cols), rows = count(sym_get_num_rows), column = draw(columns), row = draw(rows);
  switch (kind) {
    case 0: return sym_set_obj_coeff(env, column, nonzero());
    case 1: return sym_set_col_upper(env, column, 1 + draw(8));
    case 2: return draw(2) ? sym_set_integer(env, column) : sym_set_continuous(env, column);
    case 3: case 4: case 5: return move_row(row, kind - 3);
    case 6: return add_row(columns);
    case 7: return rows < 3 || sym_delete_rows(env, 1, &row);
    case 8: return sym_set_obj_sense(env, draw(2) ? 1 : -1);
    case 9: case 10: return sym_set_int_param(env, "prep_level", level = draw(8) - 2);
    case 11: return status = TM_NO_SOLUTION, load();
    case 12: return solve(sym_warm_solve);
    default: return solve(sym_solve);
  }
}

void show_parameters() {
  for (const char *name : {"verbosity", "node_limit", "find_first_feasible", "keep_warm_start", "node_selection_rule"}) {
    int value = 0, code = sym_get_int_param(env, name, &value);
    printf("%s %d %d\n", name, code, value);
  }
  for (const char *name : {"time_limit", "gap_limit", "obj_offset", "upper_bound"}) {
    double value = 0;
    int code = sym_get_dbl_param(env, name, &value);
    printf("%s %d %g\n", name, code, value);
  }
}

}  // namespace

int main(int, char **argv) {
  generator.seed(atoi(argv[1]));
  env = sym_open_environment();
  sym_set_int_param(env, "verbosity", -2);
  load();
  for (int steps = 0; steps < 40; steps++) {
    int kind = draw(17), code = step(kind);
    printf("step %d gives %d\n", kind, code);
    show_model();
    show("cutoff", sym_get_primal_bound, 1);
    show_parameters();
    printf("status kept %d\n", sym_get_status(env) == status);
  }
  return sym_close_environment(env);
}
