/* NR: TS 38.212. */
#ifndef MODEL_NR_H
#define MODEL_NR_H

#include "operations/operation.h"

typedef struct {
    int64_t L, C, B_prime, K_prime, Kb, Zc, K;
} nr_sizes;

size_t nr_list_lifting_sizes(int32_t *sizes);
nr_sizes nr_compute_sizes(model_call *call, int64_t B, int64_t bg);

bool nr_graph_select(model_call *call);
bool nr_segment_sizes(model_call *call);
bool nr_segment_blocks(model_call *call);
bool nr_tb_sizes(model_call *call);
bool nr_tb_attach(model_call *call);
bool nr_tb_check(model_call *call);
bool nr_dci_attach(model_call *call);
bool nr_dci_check(model_call *call);
bool nr_uci_attach(model_call *call);
bool nr_uci_check(model_call *call);

#endif
