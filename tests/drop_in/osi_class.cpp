// What our OsiSymSolverInterface does beyond Osi's own test suites.
#include "../../c_tests/check.h"
#include "OsiSymSolverInterface.hpp"

namespace {

OsiSymSolverInterface solver_of_k() {
  const int start[] = {0, 2, 4}, index[] = {0, 1, 0, 1};
  const double value[] = {2, 1, 1, 3}, cost[] = {-3, -2}, limit[] = {7, 9};
  OsiSymSolverInterface solver;
  solver.setSymParam(OsiSymVerbosity, -2);
  solver.loadProblem(2, 2, start, index, value, nullptr, nullptr, cost, nullptr, limit);
  solver.setInteger(index, 2);
  solver.setObj2Coeff(0, 1);
  solver.setObj2Coeff(1, -4);
  return solver;
}

template <class Action>
bool throws(Action action) {
  try {
    action();
  } catch (const CoinError &error) {
    return !error.message().empty();
  }
  return false;
}

void fronts() {
  OsiSymSolverInterface solver = solver_of_k();
  CHECK(throws([&] { solver.getFront(); }) && solver.getObj2Coefficients()[1] == -4);
  solver.setDblParam(OsiObjOffset, 1);
  solver.multiCriteriaBranchAndBound();
  const counterpoint::Front front = solver.getFront();
  CHECK(solver.isProvenOptimal() && solver.getObjValue() == -12 && front.gap() == 0 && front.outcomes().size() == 4);
  for (const counterpoint::Outcome &outcome : front) CHECK(outcome.values[0] == K_FRONT[outcome.index][0] - 1);
  CHECK(front.solution(front.outcomes()[2]) == std::vector<double>({1, 2}));

  solver.setSymParam(OsiSymMCFindSupportedSolutions, TRUE);
  solver.multiCriteriaBranchAndBound();
  CHECK(solver.getFront().outcomes().size() == 3);
  solver.setInitialData();
  for (int column : {0, 1}) solver.setContinuous(column);
  solver.multiCriteriaBranchAndBound();
  CHECK(solver.getFront().segments().size() == 1 && front.outcomes().size() == 4);
}

void warm_starts() {
  OsiSymSolverInterface solver = solver_of_k(), other = solver;
  solver.branchAndBound();
  std::unique_ptr<CoinWarmStart> kept(solver.getWarmStart()), copy(kept->clone()), empty(solver.getEmptyWarmStart());
  kept.reset();
  OK(dynamic_cast<SymWarmStart &>(*copy).writeToFile("warm.json"));
  const SymWarmStart saved("warm.json");
  CHECK(other.setWarmStart(&saved) && other.setIntParam(OsiMaxNumIteration, 0));
  other.resolve();
  CHECK(other.getObjValue() == -11);
  CHECK(other.setWarmStart(empty.get()));
  other.resolve();
  CHECK(other.isIterationLimitReached() && other.getObjValue() > -11);
  CHECK(throws([] { SymWarmStart("missing.json").clone(); }));
}

void sensitivity_and_prices() {
  int first = 0;
  double nine = 9;
  OsiSymSolverInterface solver = solver_of_k();
  CHECK(solver.getLbForNewRhs(1, &first, &nine) == -solver.getInfinity());
  solver.setSymParam(OsiSymSensitivityAnalysis, TRUE);
  solver.initialSolve();
  CHECK(solver.getLbForNewRhs(1, &first, &nine) == -14 && solver.getUbForNewRhs(1, &first, &nine) == -11);
  CHECK(solver.getUbForNewObj(1, &first, &nine) <= 25);
  double three = 3, *pieces[100];
  CHECK(solver.getLbForNewRhs(1, &first, &nine, 0, nullptr, nullptr, 1, &first, &three) == -solver.getInfinity());
  CHECK(solver.setSymParam("sensitivity_rhs", 1) && solver.setSymParam("sensitivity_bounds", 1));
  CHECK(solver.getLbForNewRhs(1, &first, &nine, 0, nullptr, nullptr, 1, &first, &three) == -13);
  CHECK(solver.getDualPruned(pieces, 100) == pieces && pieces[1] && !pieces[99]);
  for (double *piece : pieces) free(piece);

  const double profit[] = {3, 2};
  for (int column : {0, 1}) solver.setContinuous(column);
  solver.setObjective(profit);
  solver.setObjSense(-1);
  solver.resolve();
  NEAR(solver.getObjValue(), 11.6);
  NEAR(solver.getRowPrice()[0], 1.4);
  NEAR(solver.getRowPrice()[1], 0.2);
  NEAR(solver.getReducedCost()[0], 0);
}

void edits() {
  OsiSymSolverInterface solver = solver_of_k();
  const double *upper = solver.getColUpper();
  solver.setColUpper(1, 5);
  CHECK(upper[1] == 5);
  OK(sym_set_col_upper(solver.getSymphonyEnvironment(), 1, 4));
  CHECK(solver.getColUpper() == upper && upper[1] == 4);

  const int missing = 2;
  CHECK(throws([&] { solver.setColUpper(missing, 1); }) && throws([&] { solver.deleteRows(1, &missing); }));
  CHECK(throws([&] { solver.addRow(CoinPackedVector(), NAN, 1); }) && throws([&] { solver.setColSolution(nullptr); }));
  CHECK(
      throws([&] { solver.loadProblem(*solver.getMatrixByRow(), nullptr, nullptr, nullptr, "L?", nullptr, nullptr); }));
  CHECK(throws([&] { solver.loadProblem(); }) && !solver.setSymParam("no_such_name", 1) && solver.getNumRows() == 2);

  solver.addCol(CoinPackedVector(), 0, solver.getInfinity(), -1);
  solver.initialSolve();
  CHECK(solver.isProvenDualInfeasible() && !solver.isProvenOptimal());
  solver.reset();
  CHECK(solver.getNumCols() == 0 && !solver.getColSolution() && solver.getMatrixByRow()->getNumRows() == 0);
}

void rewritten_rows() {
  OsiSymSolverInterface solver = solver_of_k();
  solver.setRowType(1, 'G', 2, 0);
  CHECK(solver.setSymParam("prep_level", 0) && solver.getRowSense()[1] == 'G');
  CHECK(solver.getMatrixByRow()->getCoefficient(1, 1) == 3);
  solver.initialSolve();
  CHECK(solver.getRowSense()[1] == 'L' && solver.getRowUpper()[1] == -2);
  CHECK(solver.getMatrixByRow()->getCoefficient(1, 1) == -3 && solver.getRowActivity()[1] == -21);
}

}  // namespace

int main() {
  fronts();
  rewritten_rows();
  warm_starts();
  sensitivity_and_prices();
  edits();
}
