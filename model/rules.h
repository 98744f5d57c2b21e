/* The constants, tables and steps from which the procedures are built. */
#ifndef MODEL_RULES_H
#define MODEL_RULES_H

#include "model/blocks.h"
#include "model/nr.h"

typedef enum {
    PBCH_MASK_1_PORT,
    PBCH_MASK_2_PORTS,
    PBCH_MASK_4_PORTS,
    LTE_ANTENNA_1_MASK,
    LTE_CQI_LONGEST_BARE,
    LTE_LONGEST_UNSPLIT,
    LTE_SPLIT_PAYLOAD,
    NR_BG2_LONGEST_AT_ANY_RATE,
    NR_BG2_LONGEST_AT_MID_RATE,
    NR_MID_RATE_NUM,
    NR_MID_RATE_DEN,
    NR_LOW_RATE_NUM,
    NR_LOW_RATE_DEN,
    NR_LONGEST_WITH_CRC16,
    NR_BG1_LONGEST_UNSPLIT,
    NR_BG1_SPLIT_PAYLOAD,
    NR_BG2_LONGEST_UNSPLIT,
    NR_BG2_SPLIT_PAYLOAD,
    NR_LONGEST_WITH_KB_9,
    NR_LONGEST_WITH_KB_8,
    NR_LONGEST_WITH_KB_6,
    NR_DCI_LEADING_ONES,
    NR_UCI_LONGEST_BARE,
    NR_UCI_LONGEST_WITH_CRC6,
    NR_UCI_ALWAYS_SPLIT_FROM,
    NR_UCI_MAY_SPLIT_FROM,
    NR_UCI_SPLIT_FROM_E,
    UMTS_TURBO_LONGEST,
    UMTS_TURBO_SHORTEST,
    UMTS_CONVOLUTIONAL_LONGEST,
    WIMAX_BURST_CRC_FROM_BLOCKS,
    CONSTANT_COUNT
} constant_id;

typedef enum {
    TABLE_LTE_BLOCK_SIZES,
    TABLE_NR_LIFTING_SIZES,
    TABLE_WIMAX_BURST_SIZES,
    TABLE_COUNT
} table_id;

enum { MAX_TABLE_ENTRIES = 192 };

/* Ascending. */
typedef struct {
    size_t count;
    int32_t entries[MAX_TABLE_ENTRIES];
} size_table;

/* The places where a clause divides. All round up but the count of LTE's short blocks. */
typedef enum {
    DIVIDE_LTE_BLOCK_COUNT,
    DIVIDE_LTE_BLOCK_SIZE,
    DIVIDE_LTE_SHORT_BLOCKS,
    DIVIDE_NR_BLOCK_COUNT,
    DIVIDE_NR_LIFTING_SIZE,
    DIVIDE_UMTS_BLOCK_COUNT,
    DIVIDE_UMTS_BLOCK_SIZE,
    DIVIDE_UCI_HALVES,
} division;

typedef struct rules {
    int64_t constants[CONSTANT_COUNT];
    size_table tables[TABLE_COUNT];

    int64_t (*divide)(model_call *call, division place, int64_t dividend, int64_t divisor);
    uint32_t (*parity)(model_call *call, const parity_rule *rule, bit_string covered);
    bool (*accepts)(model_call *call, const parity_rule *rule, bit_string covered,
                    uint32_t received);
    bool (*cut)(model_call *call, const block_layout *layout, bit_string data, block_list *blocks);
    bool (*join)(model_call *call, const block_layout *layout, block_list blocks,
                 joined_blocks *joined);
    nr_sizes (*nr_sizes)(model_call *call, int64_t B, int64_t bg);
    void (*randomize)(model_call *call, uint8_t *bytes, size_t bit_count, size_t block);
} rules;

const rules *standard_rules(void);

int64_t divide_as_specified(model_call *call, division place, int64_t dividend, int64_t divisor);

/* The smallest entry that is at least `needed`, and the largest below `size`; 0 for none. */
int64_t table_fit(const size_table *table, int64_t needed);
int64_t table_below(const size_table *table, int64_t size);

#endif
