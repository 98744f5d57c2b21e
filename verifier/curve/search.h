/* Which points of the two curves are measured. */
#ifndef VERIFIER_CURVE_SEARCH_H
#define VERIFIER_CURVE_SEARCH_H

#include "verifier/curve/curve.h"

/* The reference must be below the rate at the first, and the subject the second after it. */
enum { HIGHEST_DB = 20, FLOOR_DB = 6 };

/* Between the points of a search, in levels. Longer words have steeper curves. */
int64_t search_step(const word_source *source);

typedef enum { SEARCH_DONE, SEARCH_TROUBLE, SEARCH_NO_REFERENCE } search_result;

/* Whatever it gives, the curves hold the points that were finished. */
search_result search_points(const curve_plan *plan, error_monitor *monitor,
                            error_curve curves[DECODER_COUNT], error_info *trouble);

#endif
