/* What the calls that tests/c/bad_arguments.rs derives from the headers have to work with. */
#include <limits.h>

#include "sym_check.h"

static Cpt_Solver *solver;
static warm_start_desc *warm_start;
static int ints[8];
static double doubles[8], not_numbers[8], *blocks[8];
static int negative_ints[] = {-1, -1, -1}, huge_ints[] = {INT_MAX, INT_MAX, INT_MAX};
static char letters[8];
static char *words[2];
static void *pointer;
static int failures;

/* Arguments that suit model K: counts and indices of 1, and arrays to match. */
static void reset_arguments(void) {
  for (int i = 0; i < 8; i++) ints[i] = i > 0, doubles[i] = 1, not_numbers[i] = NAN, letters[i] = 'L';
  words[0] = words[1] = "1";
}

static void open_solved_model(void) {
  if (solver) OK(Cpt_deleteSolver(solver));
  solver = silenced(model_k());
  OK(sym_set_int_param(solver, "sensitivity_analysis", TRUE));
  OK(sym_set_int_param(solver, "sensitivity_rhs", TRUE));
  OK(sym_set_int_param(solver, "sensitivity_bounds", TRUE));
  OK(Cpt_analyzeSensitivity(solver));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  if (!warm_start) warm_start = sym_get_warm_start(solver, TRUE);
  OK(sym_set_user_data(solver, &pointer));
  reset_arguments();
}

/* Any edit would have dropped the front, so the front also shows that the model is as it was. */
static void after_bad_call(int refused, const char *call) {
  if (!refused || STATUS(solver) != CPT_STATUS_COMPLETE) {
    fprintf(stderr, "not refused cleanly: %s\n", call);
    failures++;
    open_solved_model();
  }
  check_front_of_k(solver);
  reset_arguments();
}

#define REFUSED(condition) after_bad_call(condition, #condition)

/* The wrong order: whatever a call makes of a handle with no model, the handle still works afterwards. */
#define ON_EMPTY_HANDLE(call)                    \
  do {                                           \
    OK(Cpt_deleteSolver(solver));                \
    solver = silenced(sym_open_environment());   \
    reset_arguments();                           \
    (void)call;                                  \
    OK(Cpt_readMps(solver, "k.mps"));            \
    OK(Cpt_multiCriteriaBranchAndBound(solver)); \
    check_front_of_k(solver);                    \
  } while (0)

static void derived_calls(void);

int main(void) {
  open_solved_model();
  OK(Cpt_writeMps(solver, "k.mps"));
  derived_calls();
  sym_delete_warm_start(warm_start);
  OK(Cpt_deleteSolver(solver));
  return failures;
}
