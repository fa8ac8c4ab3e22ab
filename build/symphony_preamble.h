/*
 * The interface of COIN-OR SYMPHONY 5.6 and 5.7, on Counterpoint.
 *
 * Unless stated, a function returns 0, or -1 on failure. Indices start at 0, and the caller allocates every array.
 * An environment is also a Cpt_Solver, so every function of counterpoint.h works on it.
 */

typedef struct SYM_ENVIRONMENT sym_environment;
typedef struct WARM_START_DESC warm_start_desc;
typedef struct MIPDESC MIPdesc;
typedef struct CUT_POOL cut_pool;

#define SYM_INFINITY 1e20
#define BIG_DBL 1e40

/* Helpers that programs written for SYMPHONY take from this header. */
#define COMPILING_FOR_MASTER
#undef PROTO
#define PROTO(x) x
#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif
#ifndef ANYONE
#define ANYONE -1
#endif
#ifndef ANYTHING
#define ANYTHING -1
#endif
#define CSIZE sizeof(char)
#define ISIZE sizeof(int)
#define DSIZE sizeof(double)
#ifndef BITSPERBYTE
#define BITSPERBYTE 8
#endif
#ifndef BITS
#define BITS(type) ((int)sizeof(type) * BITSPERBYTE)
#endif
#undef HIBITI
#define HIBITI (1U << (BITS(int) - 1))
#undef MAXINT
#define MAXINT ((int)(HIBITI - 1))
#undef MAXDOUBLE
#define MAXDOUBLE 1.7976931348623157e308
