
/* Source written for SYMPHONY 5.6 calls sym_get_lb_for_new_rhs with five arguments. */
#ifdef __cplusplus
extern "C++" inline int sym_get_lb_for_new_rhs(sym_environment *env, int cnt, int *ind, double *val, double *lb)
{ return sym_get_lb_for_new_rhs_5_6(env, cnt, ind, val, lb); }
#else
#define SYM_TWELFTH(a, b, c, d, e, f, g, h, i, j, k, twelfth, ...) twelfth
#define sym_get_lb_for_new_rhs(...) \
  SYM_TWELFTH(__VA_ARGS__, sym_get_lb_for_new_rhs, , , , , , sym_get_lb_for_new_rhs_5_6, )(__VA_ARGS__)
#endif
