/* The symphony program's batch mode. It is C, and built by make, so that `cargo install` shadows nobody's SYMPHONY. */
#define _POSIX_C_SOURCE 200809L

#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "counterpoint.h"
#include "symphony.h"

static sym_environment *env;

/* Ends the solve with what it has. */
static void cancel(int number) {
  (void)number;
  Cpt_cancel(env);
}

static void on_interrupt(void (*handler)(int)) {
#ifdef _WIN32
  signal(SIGINT, handler);
#else
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
#endif
}

static int only_asks_for_text(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    const char *word = argv[i];
    if (!strcmp(word, "-h") || !strcmp(word, "-H") || !strcmp(word, "--help") || !strcmp(word, "--version")) return 1;
  }
  return argc < 2;
}

static int run_self_test(void) {
  int wrong = 0;
  int status = sym_test(env, 0, NULL, &wrong);
  return status < 0 ? status : wrong;
}

static int run(int argc, char **argv) {
  int verbosity = 0, testing = 0, objectives = 1;
  int code = sym_parse_command_line(env, argc, argv);
  if (code != 0 || only_asks_for_text(argc, argv)) return code;
  sym_get_int_param(env, "verbosity", &verbosity);
  sym_get_int_param(env, "test", &testing);
  if (verbosity >= 0) sym_version();
  if (testing) return run_self_test();
  if ((code = sym_load_problem(env)) != 0) return code;

  on_interrupt(cancel);
  Cpt_getNumObjectives(env, &objectives);
  code = objectives > 1 ? sym_mc_solve(env) : sym_solve(env);
  on_interrupt(SIG_DFL);
  return code < 0 ? code : 0;
}

int main(int argc, char **argv) {
  env = sym_open_environment();
  int code = run(argc, argv);
  sym_close_environment(env);
  return code;
}
