/* The arithmetic of a rate recovery, apart from where it puts each value. */
#ifndef VERIFIER_DIAGNOSIS_RECEIVERS_SUM_LAWS_H
#define VERIFIER_DIAGNOSIS_RECEIVERS_SUM_LAWS_H

#include "formats/json.h"

#include <stdbool.h>
#include <stdint.h>

/* The magnitudes that meet in one position of a case add up to no more. */
enum { LARGEST_SUM = 63, SUM_VALUES = 2 * LARGEST_SUM + 1 };

/* What an implementation gave. Each index is a value plus LARGEST_SUM. */
typedef struct {
    bool has_previous;                   /* else only the row for a held 0 is known */
    int8_t kept[SUM_VALUES];             /* by what a position held, where nothing arrives */
    int8_t sums[SUM_VALUES][SUM_VALUES]; /* by what it held, and what arrives */
} sum_table;

typedef struct {
    const struct value_map *map;
    int amount;
} bent_value;

typedef struct {
    bent_value loaded, received;
    const struct value_join *join;
    bent_value stored;
    int least, most;
} sum_law;

/* The plainest law that gives the whole table. False if none does. */
bool sum_law_fit(const sum_table *table, sum_law *law);

/* A NULL law is plain addition. */
int sum_law_load(const sum_law *law, int previous);
int sum_law_add(const sum_law *law, int held, int received);

/* A list of one finding, on how it differs from plain addition; empty if it does not. */
json_t *sum_law_findings(const sum_law *law);

#endif
