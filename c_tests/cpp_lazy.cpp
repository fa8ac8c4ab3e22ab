// Separators in counterpoint.hpp: copying them, and what they throw.
#include "check.h"
#include "counterpoint.hpp"

using counterpoint::Row;
using counterpoint::Solver;

static std::vector<Row> stock(const std::vector<double> &x) {
  if (x[0] + 3 * x[1] <= 9) return {};
  return {Row{{0, 1}, {1, 3}, -INFINITY, 9}};
}

static Solver solver_of_k() {
  write_file("k.lp", "Minimize\n a: -3 x - 2 y\n b: x - 4 y\nSubject To\n 2 x + y <= 7\nGenerals\n x y\nEnd\n");
  Solver solver;
  solver.read("k.lp");
  solver.setLazyRows(stock);
  return solver;
}

static void a_copy_has_the_separators() {
  Solver copy;
  {
    Solver original = solver_of_k();
    original.setCuts(stock);
    copy = original;
  }
  copy.solve();
  check_front_of_k(copy.get());
  copy.setLazyRows(nullptr);
  copy.setCuts(nullptr);
  CHECK(copy.solve().outcomes().size() == 1);
}

static void an_exception_reaches_the_caller_of_solve() {
  Solver solver = solver_of_k();
  int calls = 0, thrown = 0;
  solver.setOption("threads", 2);
  solver.setLazyRows([&](const std::vector<double> &x) { return ++calls == 4 ? throw 42 : stock(x); });
  try {
    solver.solve();
  } catch (int answer) {
    thrown = answer;
  }
  CHECK(thrown == 42 && solver.front().status() == CPT_STATUS_CALLBACK_FAILED);
  solver.call(Cpt_resume);
  check_front_of_k(solver.get());
}

int main() {
  a_copy_has_the_separators();
  an_exception_reaches_the_caller_of_solve();
}
