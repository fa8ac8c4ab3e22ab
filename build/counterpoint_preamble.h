/*
 * Counterpoint: the exact Pareto front of an integer program with several objectives.
 *
 * - A function that returns int returns CPT_OK or a negative CPT_ERROR_ code. After an error the model is as it was,
 *   no output is written, and Cpt_getLastError gives the cause. How a solve ended is a separate CPT_STATUS_ value.
 * - Indices start at 0. The caller allocates every array, and the library keeps no pointer to one.
 * - Text that the library returns is its own. Unless stated, it lasts until the model is replaced or the handle freed.
 * - A handle takes one call at a time; any other but Cpt_cancel gets CPT_ERROR_BUSY. Handles are independent.
 * - Nothing here prints, exits or installs a signal handler.
 */

#include <stdint.h>

/* The version of this header. Cpt_getVersion gives that of the library in use. */
#define CPT_VERSION "@VERSION@"
#define CPT_VERSION_MAJOR @MAJOR@
#define CPT_VERSION_MINOR @MINOR@
#define CPT_VERSION_PATCH @PATCH@

/** A model, its options and its last result. It is the same type as symphony.h's sym_environment. */
typedef struct SYM_ENVIRONMENT Cpt_Solver;

/** Collects the rows of one call of a Cpt_RowCallback, and lasts until that returns. */
typedef struct CPT_ROWS Cpt_Rows;
