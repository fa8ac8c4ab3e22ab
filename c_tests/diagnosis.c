/* Conflicts, rays and the description of a model. */
#include "check.h"

int main(void) {
  Cpt_Solver *solver = model_k();
  const int rows[] = {0, 1}, kinds[] = {CPT_CONFLICT_ROW, CPT_CONFLICT_LOWER, CPT_CONFLICT_LOWER}, at[] = {0, 0, 1};
  int count, minimal, kind, index, objective;
  double direction[2];
  const char *text;
  OK(Cpt_describe(solver, &text));
  CHECK(strstr(text, "2 general integer"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  CHECK(Cpt_getDiagnosis(solver, &text) == CPT_ERROR_NO_RESULT);

  OK(Cpt_setRowName(solver, 0, "labour"));
  OK(Cpt_setColLower(solver, 0, 4));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  OK(Cpt_getConflict(solver, &count, &minimal));
  CHECK(count == 3 && minimal == 1);
  for (int member = 0; member < count; member++) {
    OK(Cpt_getConflictMember(solver, member, &kind, &index, &text));
    CHECK(kind == kinds[member] && index == at[member] && strcmp(text, member ? "" : "labour") == 0);
  }
  OK(Cpt_getDiagnosis(solver, &text));
  CHECK(strstr(text, "row 'labour': 2 x0 + x1 <= 7"));
  CHECK(Cpt_getRay(solver, &objective, direction) == CPT_ERROR_NO_RESULT);

  OK(Cpt_deleteRows(solver, 2, rows));
  OK(Cpt_setColUpper(solver, 1, Cpt_getInfinity()));
  CHECK(Cpt_getConflict(solver, &count, &minimal) == CPT_ERROR_NO_RESULT);
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  OK(Cpt_getRay(solver, &objective, direction));
  CHECK(objective == 0 && direction[0] == 0 && direction[1] == 1);
  return Cpt_deleteSolver(solver);
}
