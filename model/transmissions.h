/* The transmissions of one transport block, as LTE's and NR's receivers get them. */
#ifndef MODEL_TRANSMISSIONS_H
#define MODEL_TRANSMISSIONS_H

#include "base/soft.h"
#include "model/workspace.h"

enum { MOST_TRANSMISSIONS = 4 };

/* Refuses none, too many, and rvs that are not one for each. */
bool transmissions_fit(workspace *work, soft_list transmissions, integer_list rvs);

/* How many values they hold in all. Remarks on it if every one is zero. */
int64_t transmissions_heard(workspace *work, soft_list transmissions);

#endif
