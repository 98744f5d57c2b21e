/* Merges what shards found out about one operation, and claims no more than they do together. */
#ifndef VERIFIER_GATE_MERGE_DIAGNOSIS_H
#define VERIFIER_GATE_MERGE_DIAGNOSIS_H

#include "formats/report.h"

/* The notebook is an object that keeps what is needed between the calls. */
void diagnoses_merge(json_t *notebook, const json_t *entry, int64_t shard_index);
/* Sets the "diagnosis", "chain" and "diagnosis_cut_short" of the merged entry. */
void diagnoses_finish(json_t *sum, json_t *notebook);

#endif
