/*
 * A travelling salesman with two objectives, whose subtour rows are added lazily.
 * Usage: tour [CITIES]
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "counterpoint.h"

enum { MOST_CITIES = 200, MOST_EDGES = MOST_CITIES * (MOST_CITIES - 1) / 2 };

/* A column for each pair of cities, which is 1 if the tour goes from one straight to the other. */
typedef struct {
  int cities;
  int ends[MOST_EDGES][2];
  /* Room for one row. */
  int columns[MOST_EDGES];
  double ones[MOST_EDGES];
} Graph;

/* The callback: fewer edges than cities may lie within each cycle of the candidate, unless that is the whole tour. */
static int forbid_subtours(void *user, int edges, const double *x, Cpt_Rows *rows) {
  Graph *graph = user;
  int cycle_of[MOST_CITIES], size[MOST_CITIES] = {0};
  for (int city = 0; city < graph->cities; city++) cycle_of[city] = city;
  for (int edge = 0; edge < edges; edge++) {
    if (x[edge] < 0.5) continue;
    int kept = cycle_of[graph->ends[edge][0]], joined = cycle_of[graph->ends[edge][1]];
    for (int city = 0; city < graph->cities; city++)
      if (cycle_of[city] == joined) cycle_of[city] = kept;
  }
  for (int city = 0; city < graph->cities; city++) size[cycle_of[city]]++;
  for (int cycle = 0; cycle < graph->cities; cycle++) {
    /* Every candidate with subtours has one of at most half the cities, and short rows are quicker. */
    if (size[cycle] == 0 || 2 * size[cycle] > graph->cities) continue;
    int count = 0;
    for (int edge = 0; edge < edges; edge++)
      if (cycle_of[graph->ends[edge][0]] == cycle && cycle_of[graph->ends[edge][1]] == cycle)
        graph->columns[count++] = edge;
    Cpt_addLazyRow(rows, count, graph->columns, graph->ones, -INFINITY, size[cycle] - 1);
  }
  return 0;
}

/* Each objective is the length on a map of its own. */
static void build(Cpt_Solver *solver, Graph *graph) {
  double place[MOST_CITIES][2][2];
  unsigned long state = 1;
  for (int city = 0; city < graph->cities; city++) {
    for (int at = 0; at < 4; at++) {
      state = (state * 1103515245 + 12345) % 2147483648u;
      place[city][at / 2][at % 2] = (double)(state / 65536 % 1000);
    }
    Cpt_addRow(solver, 0, NULL, NULL, 2, 2);
  }
  int edge = 0;
  for (int a = 0; a < graph->cities; a++) {
    for (int b = a + 1; b < graph->cities; b++, edge++) {
      double length[2];
      for (int map = 0; map < 2; map++)
        length[map] = round(hypot(place[a][map][0] - place[b][map][0], place[a][map][1] - place[b][map][1]));
      graph->ends[edge][0] = a;
      graph->ends[edge][1] = b;
      graph->ones[edge] = 1;
      Cpt_addCol(solver, 2, graph->ends[edge], (const double[]){1, 1}, 0, 1, length[0]);
      Cpt_setObj2Coeff(solver, edge, length[1]);
      Cpt_setInteger(solver, edge);
    }
  }
}

int main(int argc, char **argv) {
  static Graph graph;
  graph.cities = argc > 1 ? atoi(argv[1]) : 20;
  if (graph.cities < 3 || graph.cities > MOST_CITIES) {
    fprintf(stderr, "give from 3 to %d cities\n", MOST_CITIES);
    return 2;
  }
  Cpt_Solver *solver = Cpt_newSolver();
  build(solver, &graph);
  Cpt_setLazyCallback(solver, forbid_subtours, &graph);
  if (Cpt_multiCriteriaBranchAndBound(solver) != CPT_OK) {
    fprintf(stderr, "%s\n", Cpt_getLastError(solver));
    return 1;
  }

  int status, count;
  Cpt_getStatus(solver, &status);
  Cpt_getNumOutcomes(solver, &count);
  printf("%s: %d outcomes\n", Cpt_getStatusName(status), count);
  for (int outcome = 0; outcome < count; outcome++) {
    double lengths[2];
    Cpt_getOutcomeValues(solver, outcome, lengths);
    printf("%g %g\n", lengths[0], lengths[1]);
  }
  return Cpt_deleteSolver(solver);
}
