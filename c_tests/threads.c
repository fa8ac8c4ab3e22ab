/* Eight threads with a handle each and a 256 KB stack, on both engines. The host's signal handler stays. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <signal.h>

#include "check.h"

#ifndef STACK_KILOBYTES
#define STACK_KILOBYTES 256
#endif

enum { THREADS = 8, STACK_BYTES = STACK_KILOBYTES * 1024 };

static void *work(void *knapsack) {
  const Knapsack *sack = (const Knapsack *)knapsack;
  Cpt_Solver *solver = knapsack_model(sack);
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_knapsack_front(solver, sack);
  OK(Cpt_deleteSolver(solver));

  solver = model_k();
  OK(Cpt_setOption(solver, "method", "chebyshev"));
  OK(Cpt_setOption(solver, "engine", has_cbc() ? "cbc" : "native"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_front_of_k(solver);
  OK(Cpt_deleteSolver(solver));
  return NULL;
}

static void on_interrupt(int number) { exit(number); }

int main(void) {
  static Knapsack sacks[THREADS];
  pthread_t threads[THREADS];
  pthread_attr_t small;
  signal(SIGINT, on_interrupt);
  OK(pthread_attr_init(&small));
  OK(pthread_attr_setstacksize(&small, STACK_BYTES));
  for (int i = 0; i < THREADS; i++) sacks[i] = make_knapsack(10 + i);
  for (int i = 0; i < THREADS; i++) OK(pthread_create(&threads[i], &small, work, &sacks[i]));
  for (int i = 0; i < THREADS; i++) OK(pthread_join(threads[i], NULL));
  CHECK(signal(SIGINT, SIG_DFL) == on_interrupt);
  return 0;
}
