/* GMPL through both interfaces, on several threads, in a host that uses GLPK itself and has a decimal comma. */
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <locale.h>
#include <pthread.h>

#include "sym_check.h"

#define MODEL_K                                                          \
  "param labour; var x integer >= 0; var y integer >= 0;\n"              \
  "minimize first: -3 * x - 2 * y; minimize second: x - 4 * y;\n"        \
  "s.t. a: x + 0.5 * y <= labour; s.t. b: x + 3 * y <= 9;\n"             \
  "display labour; printf 'out' > '/dev/stdout'; printf 'error' > '/dev/stderr';\n"

static void *read_and_solve(void *unused) {
  const char *data = "k.dat";
  Cpt_Solver *solver = Cpt_newSolver();
  OK(Cpt_readModelWith(solver, "k.mod", 0, NULL, 1, &data, 0));
  OK(Cpt_multiCriteriaBranchAndBound(solver));
  check_front_of_k(solver);
  OK(Cpt_deleteSolver(solver));
  return unused;
}

static void through_symphony(void) {
  char *arguments[] = {"symphony", "-D", "k.dat", "-F", "k.mod"};
  sym_environment *env = silenced(sym_open_environment());
  OK(sym_read_gmpl(env, "whole", NULL));
  check_optimum(sym_solve, env, -11);
  OK(sym_read_gmpl(env, "k.mod", "k.dat"));
  CHECK(sym_read_gmpl(env, "k.mod", "") == ERROR__READING_GMPL_FILE);
  CHECK(strstr(Cpt_getLastError(env), "k.mod:3: no value for labour"));
  OK(Cpt_multiCriteriaBranchAndBound(env));
  check_front_of_k(env);
  OK(sym_close_environment(env));

  env = silenced(sym_open_environment());
  OK(sym_parse_command_line(env, 5, arguments));
  OK(sym_load_problem(env));
  check_optimum(sym_solve, env, -11);
  OK(sym_close_environment(env));
}

int main(int count, char **arguments) {
  enum { THREADS = 4, ALREADY_MADE = 1 };
  pthread_t threads[THREADS];
  int (*make_glpk_state)(void);
  void *glpk = dlopen("libglpk.so.40", RTLD_NOW);
  CHECK(glpk && count == 2 && setlocale(LC_ALL, arguments[1]));
  *(void **)&make_glpk_state = dlsym(glpk, "glp_init_env");
  OK(make_glpk_state());

  write_file("k.mod", MODEL_K "end;\n");
  write_file("k.dat", "param labour := 3.5; end;\n");
  write_file("whole", MODEL_K "data; param labour := 3.5; end;\n");
  for (int i = 0; i < THREADS; i++) OK(pthread_create(&threads[i], NULL, read_and_solve, NULL));
  through_symphony();
  for (int i = 0; i < THREADS; i++) OK(pthread_join(threads[i], NULL));
  CHECK(make_glpk_state() == ALREADY_MADE && *localeconv()->decimal_point == ',');
  return 0;
}
