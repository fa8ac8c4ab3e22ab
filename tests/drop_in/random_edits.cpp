// random_edits SEED: edits a random model, and prints every getter's answer after each edit.
// It stays clear of the calls that SYMPHONY gets wrong, so both libraries must print the same.
#include "random_client.h"

namespace {

int load() {
  int columns = 2 + draw(5), rows = 2 + draw(4);
  std::vector<int> start{0}, index;
  for (int j = 0; j < columns; j++) {
    for (int row : some(rows, rows)) index.push_back(row);
    start.push_back(index.size());
  }
  auto value = list<double>(index.size(), nonzero), first = list<double>(columns, number);
  auto second = list<double>(columns, number), rhs = list<double>(rows, number);
  auto lower = list<double>(columns, [] { return -draw(2); }), upper = list<double>(columns, [] { return draw(4); });
  auto integer = list<char>(columns, [] { return draw(2); }), senses = list<char>(rows, sense);
  std::vector<double> ranges;
  for (char kind : senses) ranges.push_back(kind == 'R' ? 1 + draw(5) : 0);
  return sym_explicit_load_problem(env, columns, rows, start.data(), index.data(), value.data(), lower.data(),
                                   draw(4) ? upper.data() : nullptr, integer.data(), first.data(),
                                   draw(4) ? second.data() : nullptr, senses.data(), rhs.data(), ranges.data(), TRUE);
}

int add(bool column, int limit) {
  std::vector<int> indices = some(limit + !draw(4), 4);
  std::vector<double> values = list<double>(indices.size(), nonzero);
  double a = number(), b = number(), c = number();
  char kind = sense(), name[] = "added";
  if (!column) return sym_add_row(env, indices.size(), indices.data(), values.data(), kind, a, 1 + draw(3));
  if (count(sym_get_obj_sense) < 0) c = 0;  // SYMPHONY gives a maximised cost the wrong sign
  return sym_add_col(env, indices.size(), indices.data(), values.data(), a, b, c, draw(2), name);
}

int remove_columns(int columns) {
  char name[] = "x";  // SYMPHONY crashes without names, and garbles the entries of columns that move
  std::vector<char *> names(columns, name);
  std::vector<int> doomed{columns - 1};
  return columns < 4 || sym_set_col_names(env, names.data()) || sym_delete_cols(env, doomed.size(), doomed.data());
}

int replace_by_copy() {
  sym_environment *original = env;
  env = sym_create_copy_environment(original);
  return sym_close_environment(original);
}

int edit(int kind) {
  int columns = count(sym_get_num_cols), rows = count(sym_get_num_rows);
  int column = draw(columns + 2) - 1, row = draw(rows + 2) - 1;  // now and then out of range
  double value = number(), range = 1 + draw(4);
  std::vector<int> doomed = some(rows, 2);
  switch (kind) {
    case 0: return sym_set_obj_coeff(env, column, value);
    case 1: return sym_set_obj2_coeff(env, column, value);
    case 2: return sym_set_col_lower(env, column, value);
    case 3: return sym_set_col_upper(env, column, bound(1e30));
    case 4: return sym_set_row_lower(env, row, bound(-SYM_INFINITY));
    case 5: return sym_set_row_upper(env, row, bound(SYM_INFINITY));
    case 6: return sym_set_row_type(env, row, sense(), value, range);
    case 7: return sym_set_integer(env, column);
    case 8: return sym_set_continuous(env, column);
    case 9: return sym_set_obj_sense(env, draw(3) - 1);
    case 10: return add(true, rows);
    case 11: return add(false, columns);
    case 12: return remove_columns(columns);
    case 13: return rows < 4 || sym_delete_rows(env, doomed.size(), doomed.data());
    case 14: return sym_set_primal_bound(env, value);
    case 15: return sym_set_dbl_param(env, "obj_offset", value);
    case 16: return replace_by_copy();
    default: return load();
  }
}

}  // namespace

int main(int, char **argv) {
  generator.seed(atoi(argv[1]));
  env = sym_open_environment();
  sym_set_int_param(env, "verbosity", -2);
  load();
  for (int step = 0; step < 60; step++) {
    int kind = draw(18);
    printf("edit %d gives %d\n", kind, edit(kind));
    show_model();
    show("cutoff", sym_get_primal_bound, 1);
    show("value", sym_get_obj_val, 1);
    printf("status %d\n", sym_get_status(env));
  }
  return sym_close_environment(env);
}
