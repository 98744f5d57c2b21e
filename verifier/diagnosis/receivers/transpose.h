/* The rate recovery that goes with a sender which only moves bits. */
#ifndef VERIFIER_DIAGNOSIS_RECEIVERS_TRANSPOSE_H
#define VERIFIER_DIAGNOSIS_RECEIVERS_TRANSPOSE_H

#include "faults/fault.h"
#include "verifier/diagnosis/evidence.h"
#include "verifier/diagnosis/receivers/sum_laws.h"

/* Where each received value goes: its place in the outputs, joined, from 1 on; 0 for none. */
typedef struct {
    uint32_t *of;
    size_t count, places;
} place_map;

/* Empty where the operation has no such input. */
soft_string soft_with_role(const test_case *item, field_role role);

/* The sender's inputs for a case of its recovery, with some bits for it to move. */
bool sender_inputs(const test_case *recovery, arena *pool, record *in);

/* The places from which that sender, or for NULL the right one, would have taken the bits. */
bool sender_places(const test_case *recovery, fault_player *sender, arena *pool, place_map *map);

/* Whether putting the values there, by that law or else plain addition, gives the exhibit's answer.
 */
bool recovers_alike(const evidence *facts, const exhibit *one, const place_map *map,
                    const sum_law *law, arena *pool);

#endif
