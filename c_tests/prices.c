/* Rates of exchange and duals, on model K with and without its integrality. */
#include "check.h"

static int is_near(double found, double expected) { return fabs(found - expected) < 1e-9; }

int main(void) {
  Cpt_Solver *solver = model_k();
  int flags;
  double price, excess, duals[2], rates[2], plan[] = {2, 2}, corner[] = {2.4, 2.2};
  const char *choice = "1";
  CHECK(Cpt_getRate(solver, -10, -6, CPT_LOOSER, &price, &flags) == CPT_ERROR_NO_RESULT);

  /* The outcomes are (-11, -1), (-10, -6), (-7, -7) and (-6, -12), with nothing between them. */
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  OK(Cpt_getRate(solver, -10, -6, CPT_LOOSER, &price, &flags));
  CHECK(is_near(price, 0.2) && flags == CPT_PROVEN);
  OK(Cpt_getRate(solver, -10, -6, CPT_TIGHTER, &price, &flags));
  CHECK(is_near(price, 3) && flags == CPT_PROVEN);
  CHECK(Cpt_getRate(solver, -11, -1, CPT_LOOSER, &price, &flags) == CPT_ERROR_NO_RESULT);
  CHECK(Cpt_getRate(solver, -10, -5, CPT_LOOSER, &price, &flags) == CPT_ERROR_ARGUMENT);
  OK(Cpt_getDuals(solver, plan, CPT_LOOSER, duals, rates, &excess));
  CHECK(duals[0] == 0 && duals[1] == 0 && rates[0] == 1 && rates[1] == 0 && excess == 0);
  CHECK(Cpt_getDuals(solver, plan, CPT_TIGHTER, duals, rates, &excess) == CPT_ERROR_NO_RESULT);
  CHECK(Cpt_getDuals(solver, corner, CPT_LOOSER, duals, rates, &excess) == CPT_ERROR_ARGUMENT);

  /* Now the front is the segment from (-11.6, -6.4) to (-6, -12). */
  OK(Cpt_setContinuous(solver, 0));
  OK(Cpt_setContinuous(solver, 1));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  OK(Cpt_getRate(solver, -11.6, -6.4, CPT_TIGHTER, &price, &flags));
  CHECK(is_near(price, 1) && flags == (CPT_PROVEN | CPT_MARGINAL));
  OK(Cpt_getDuals(solver, corner, CPT_TIGHTER, duals, rates, &excess));
  CHECK(is_near(rates[1], 1) && is_near(duals[0], 0) && is_near(duals[1], -2) && is_near(excess, 0));
  OK(Cpt_getDuals(solver, corner, CPT_LOOSER, duals, rates, &excess));
  CHECK(is_near(rates[1], 0) && is_near(duals[0], -1.4) && is_near(duals[1], -0.2));
  OK(Cpt_writeReportWithDuals(solver, "front.html", 1, &choice));
  return Cpt_deleteSolver(solver);
}
