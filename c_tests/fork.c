/* A child that is forked while another thread is in Cbc still gets its front. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { CHILDREN = 8, SECONDS_FOR_A_CHILD = 120 };

static pthread_mutex_t forking = PTHREAD_MUTEX_INITIALIZER;

static void solve(void) {
  Cpt_Solver *solver = model_k();
  OK(Cpt_setOption(solver, "method", "chebyshev"));
  OK(Cpt_setOption(solver, "engine", has_cbc() ? "cbc" : "native"));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_front_of_k(solver);
  OK(Cpt_deleteSolver(solver));
}

static void *solve_again_and_again(void *unused) {
  while (pthread_mutex_trylock(&forking) != 0) solve();
  OK(pthread_mutex_unlock(&forking));
  return unused;
}

int main(void) {
  pthread_t thread;
  /* What a process sets up once, such as the C++ runtime's locale, is then not half done in a child. */
  solve();
  OK(pthread_mutex_lock(&forking));
  OK(pthread_create(&thread, NULL, solve_again_and_again, NULL));
  for (int i = 0; i < CHILDREN; i++) {
    int status;
    pid_t child = fork();
    if (child == 0) {
      alarm(SECONDS_FOR_A_CHILD);
      solve();
      _exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
  }
  OK(pthread_mutex_unlock(&forking));
  OK(pthread_join(thread, NULL));
  return 0;
}
