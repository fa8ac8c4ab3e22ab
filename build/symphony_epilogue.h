
/* Source written for SYMPHONY 5.6 calls sym_get_lb_for_new_rhs with five arguments. */
#ifdef __cplusplus
extern "C++" inline int sym_get_lb_for_new_rhs(sym_environment *env, int cnt, int *ind, double *val, double *lb)
{ return sym_get_lb_for_new_rhs_5_6(env, cnt, ind, val, lb); }
#else
#define SYM_TWELFTH(a, b, c, d, e, f, g, h, i, j, k, twelfth, ...) twelfth
/* MSVC's traditional preprocessor passes __VA_ARGS__ on as one argument, unless the result is expanded again. */
#define SYM_EXPAND(text) text
#define sym_get_lb_for_new_rhs(...) \
  SYM_EXPAND(SYM_TWELFTH(__VA_ARGS__, sym_get_lb_for_new_rhs, 0, 0, 0, 0, 0, sym_get_lb_for_new_rhs_5_6, 0))(__VA_ARGS__)
#endif
