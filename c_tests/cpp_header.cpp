// counterpoint.hpp: owning, copying, iterating and failing.
#include <utility>

#include "check.h"
#include "counterpoint.hpp"

using counterpoint::Front;
using counterpoint::Solver;

static Solver solver_of_k() {
  write_file("k.lp",
             "Minimize\n a: -3 x - 2 y\n b: x - 4 y\nSubject To\n 2 x + y <= 7\n x + 3 y <= 9\nGenerals\n x y\nEnd\n");
  Solver solver;
  solver.read("k.lp");
  return solver;
}

template <class Action>
static int error_of(Action action) {
  try {
    action();
  } catch (const counterpoint::Error &error) {
    CHECK(*error.what());
    return error.code();
  }
  return CPT_OK;
}

static void a_front_outlives_its_solver() {
  const Front front = solver_of_k().solve();
  CHECK(front.status() == CPT_STATUS_COMPLETE && front.gap() == 0 && front.outcomes().size() == 4 &&
        front.segments().empty());
  for (const counterpoint::Outcome &outcome : front) {
    const std::vector<double> x = front.solution(outcome);
    CHECK(outcome.values[0] == K_FRONT[outcome.index][0] && outcome.values[1] == K_FRONT[outcome.index][1]);
    CHECK(outcome.values[1] == x[0] - 4 * x[1] && outcome.proven && outcome.supported == (outcome.index != 2));
  }
}

static void a_copy_is_independent() {
  Solver original = solver_of_k(), relaxed;
  relaxed = original;
  for (int column : {0, 1}) relaxed.call(Cpt_setContinuous, column);
  const Front front = relaxed.solve();
  CHECK(front.segments().size() == 1 && Solver(std::move(original)).solve().outcomes().size() == 4);
  for (const counterpoint::Segment &segment : front.segments()) {
    const std::vector<double> x = front.solution(segment, 0.5);
    NEAR(x[0] - 4 * x[1], (segment.from[1] + segment.to[1]) / 2);
    CHECK(segment.proven && !segment.fromOpen && !segment.toOpen);
  }
}

static void failures_throw_and_limits_do_not() {
  Solver solver = solver_of_k();
  CHECK(error_of([&] { solver.read("missing.lp"); }) == CPT_ERROR_FILE);
  CHECK(error_of([&] { solver.setOption("method", "guess"); }) == CPT_ERROR_OPTION);
  CHECK(error_of([&] { Front(solver.get()).status(); }) == CPT_ERROR_NO_RESULT);
  CHECK(error_of([] { Front(nullptr).status(); }) == CPT_ERROR_ARGUMENT);
  solver.setOption("time_limit", 0);
  const Front stopped = solver.solve();
  CHECK(stopped.status() == CPT_STATUS_TIME_LIMIT && stopped.gap() > 0);
}

static void a_file_may_bring_three_objectives() {
  write_file("three.lp", "min\n a: x\n b: y\n c: z\nst\n x + y + z = 1\ngen\n x y z\nend\n");
  Solver solver;
  solver.read("three.lp");
  const Front front = solver.solve();
  CHECK(front.outcomes().size() == 3 && front.outcomes()[0].values == std::vector<double>({0, 0, 1}));
}

int main() {
  a_file_may_bring_three_objectives();
  a_front_outlives_its_solver();
  a_copy_is_independent();
  failures_throw_and_limits_do_not();
}
