/* Opening a saved front without its model, picking from it, drawing it, checking it and certifying it. */
#include "check.h"

static void check_start_of_file(const char *path, const char *start) {
  char line[16];
  FILE *file = fopen(path, "r");
  CHECK(file && fgets(line, sizeof line, file) && strncmp(line, start, strlen(start)) == 0 && fclose(file) == 0);
}

int main(void) {
  Cpt_Solver *solver = model_k(), *opened = Cpt_newSolver();
  int number, flags, verdict;
  double values[2], plan[2];
  const char *findings, *knee = "knee", *names[] = {"flow[gas,1]", "flow[gas,2]", "size"}, *groups[3], *series[3];
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  OK(Cpt_writeFront(solver, "front.json"));
  OK(Cpt_checkFront(solver, NULL, 1, &verdict, &findings));
  CHECK(verdict == CPT_CHECK_OK && strstr(findings, "completeness: ok"));
  OK(Cpt_certifyFront(solver, "front.proof", "vipr", &verdict, &findings));
  CHECK(verdict == CPT_CHECK_OK && strstr(findings, "5 gaps proven"));
  check_start_of_file("vipr/gap-4.vipr", "% ");
  OK(Cpt_checkCertificate(solver, "front.proof", &verdict, &findings));
  CHECK(verdict == CPT_CHECK_OK && strstr(findings, "certificate: ok"));
  OK(Cpt_checkCertificate(solver, "front.json", &verdict, &findings));
  CHECK(verdict == CPT_CHECK_WRONG);
  CHECK(Cpt_checkCertificate(solver, "absent.proof", &verdict, &findings) == CPT_ERROR_FILE);
  OK(Cpt_setOption(solver, "time_limit", "0"));
  OK(Cpt_certifyFront(solver, NULL, NULL, &verdict, &findings));
  CHECK(verdict == CPT_CHECK_UNDECIDED && strstr(findings, "certified: 0 of 5 gaps"));
  OK(Cpt_setRowUpper(solver, 0, 6));
  OK(Cpt_checkFront(solver, "front.json", 0, &verdict, &findings));
  CHECK(verdict == CPT_CHECK_WRONG && strstr(findings, "beyond its bound of 6"));

  OK(Cpt_openFront(opened, "front.json"));
  check_front_of_k(opened);
  OK(Cpt_pick(opened, "knee", &number, values, plan, &flags));
  CHECK(number == 2 && values[0] == -10 && plan[0] == 2 && plan[1] == 2 && flags == CPT_PROVEN);
  OK(Cpt_pick(opened, "obj2=-7", &number, values, plan, &flags));
  CHECK(number == 3);
  CHECK(Cpt_pick(opened, "obj1=-12", &number, values, plan, &flags) == CPT_ERROR_NO_RESULT);
  CHECK(Cpt_pick(opened, "elbow", &number, values, plan, &flags) == CPT_ERROR_ARGUMENT);
  OK(Cpt_writePlot(opened, "front.svg"));
  OK(Cpt_writeReport(opened, "front.html"));
  check_start_of_file("front.svg", "<svg");
  check_start_of_file("front.html", "<!DOCTYPE");
  OK(Cpt_groupNames(opened, 3, names, groups, series));
  CHECK(strcmp(groups[0], "flow") == 0 && strcmp(series[1], "flow[gas,*]") == 0 && strcmp(series[2], "size") == 0);
  CHECK(Cpt_writeReportWithDuals(opened, "front.html", 1, &knee) == CPT_ERROR_UNSUPPORTED);
  CHECK(Cpt_multiCriteriaBranchAndBound(opened) == CPT_ERROR_UNSUPPORTED);
  CHECK(Cpt_writeFront(opened, "again.json") == CPT_ERROR_UNSUPPORTED);
  return Cpt_deleteSolver(solver) || Cpt_deleteSolver(opened);
}
