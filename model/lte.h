/* LTE: TS 36.212. */
#ifndef MODEL_LTE_H
#define MODEL_LTE_H

#include "operations/operation.h"

size_t lte_list_block_sizes(int32_t *sizes);

/* For PBCH and NPBCH; the row's variant is the most ports that the channel has. */
bool lte_broadcast_attach(model_call *call);
bool lte_broadcast_check(model_call *call);

bool lte_dci_attach(model_call *call);
bool lte_dci_check(model_call *call);
bool lte_cqi_attach(model_call *call);
bool lte_segment_sizes(model_call *call);
bool lte_segment_blocks(model_call *call);
bool lte_tb_attach(model_call *call);
bool lte_tb_check(model_call *call);

#endif
