/* Two sources of cases as one. */
#ifndef VERIFIER_RUN_JOINED_SOURCE_H
#define VERIFIER_RUN_JOINED_SOURCE_H

#include "operations/case.h"

/* Takes both. The seed is the second's. */
case_source *sources_join(case_source *first, case_source *second);

#endif
