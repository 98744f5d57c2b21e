/* Failures that matter in a way of their own are counted apart, each class with its smallest. */
#ifndef VERIFIER_RUN_CLASSES_H
#define VERIFIER_RUN_CLASSES_H

#include "formats/protocol.h"

typedef enum {
    CLASS_SCHEDULED,
    CLASS_FALSE_ACCEPTS,
    CLASS_FALSE_REFUSALS,
    CLASS_CRASHES,
    CLASS_COUNT
} failure_class;

/* Their keys in a report. */
extern const char *const CLASS_NAMES[CLASS_COUNT];

/* As bits: the classes that a case could fall in, and those of them that its failure does. */
unsigned classes_open_to(const test_case *item);
unsigned classes_of_failure(const test_case *item, const answer *result);

/* Whether one failure of a report is smaller than another, or as large and earlier. */
bool failure_comes_before(const json_t *failure, const json_t *other);

/* Adds the classes of a shard's operation to those of the merged one. */
void classes_merge(json_t *sum, const json_t *entry);
/* Gives a report the sums over its operations. */
void classes_sum_up(json_t *report);

#endif
