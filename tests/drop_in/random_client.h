// What the seeded clients share: their draws, and a printout of the model as the getters give it.
#pragma once

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <random>
#include <vector>

#include "symphony.h"

constexpr int kRoom = 4096;
static std::mt19937 generator;
static sym_environment *env;

inline int draw(int count) { return static_cast<int>(generator() % count); }
inline double number() { return (draw(41) - 20) / 2.0; }
inline double nonzero() { return draw(2) ? 1 + draw(9) : -1 - draw(9); }
inline double bound(double infinity) { return draw(5) ? number() : infinity; }
inline char sense() { return "LGERN"[draw(5)]; }

inline int count(int (*getter)(sym_environment *, int *)) {
  int value = 0;
  getter(env, &value);
  return value;
}

// Up to `most` distinct indices below `limit`, in any order.
inline std::vector<int> some(int limit, int most) {
  std::vector<int> indices(limit);
  std::iota(indices.begin(), indices.end(), 0);
  std::shuffle(indices.begin(), indices.end(), generator);
  indices.resize(std::min(limit, 1 + draw(most)));
  return indices;
}

template <class T, class Make>
std::vector<T> list(size_t size, Make make) {
  std::vector<T> items(size);
  std::generate(items.begin(), items.end(), make);
  return items;
}

template <class T>
void show(const char *name, int (*getter)(sym_environment *, T *), int size) {
  std::vector<T> values(kRoom);
  printf("%s %d:", name, getter(env, values.data()));
  for (int i = 0; i < size; i++) printf(" %.12g", values[i] + 0.0);
  puts("");
}

inline void show_model() {
  int columns = count(sym_get_num_cols), rows = count(sym_get_num_rows), entries = 0;
  printf("size %d %d %d\n", columns, rows, count(sym_get_num_elements));
  show("collb", sym_get_col_lower, columns);
  show("colub", sym_get_col_upper, columns);
  show("obj", sym_get_obj_coeff, columns);
  show("obj2", sym_get_obj2_coeff, columns);
  show("rowsen", sym_get_row_sense, rows);
  show("rhs", sym_get_rhs, rows);
  show("range", sym_get_row_range, rows);
  show("rowlb", sym_get_row_lower, rows);
  show("rowub", sym_get_row_upper, rows);
  show("sense", sym_get_obj_sense, 1);
  std::vector<int> start(kRoom), index(kRoom);
  std::vector<double> value(kRoom);
  printf("matrix %d\n", sym_get_matrix(env, &entries, start.data(), index.data(), value.data()));
  for (int j = 0; j < columns; j++) {
    int continuous, binary;
    char integer;
    sym_is_continuous(env, j, &continuous), sym_is_binary(env, j, &binary), sym_is_integer(env, j, &integer);
    printf("column %d%d%d", continuous, binary, integer);
    for (int k = start[j]; k < start[j + 1]; k++) printf(" %d:%g", index[k], value[k]);
    puts("");
  }
}
