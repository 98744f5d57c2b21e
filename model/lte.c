#include "model/lte.h"

#include "operations/call.h"

/* Table 5.1.3-3 */
size_t lte_list_block_sizes(int32_t *sizes) {
    size_t count = 0;
    for (int32_t K = 40; K <= 6144; K += K < 512 ? 8 : K < 1024 ? 16 : K < 2048 ? 32 : 64) {
        sizes[count++] = K;
    }
    return count;
}

/* 5.3.1.1 */
static parity_rule broadcast_rule(const model_call *call, int64_t ports) {
    constant_id mask = ports == 1   ? PBCH_MASK_1_PORT
                       : ports == 2 ? PBCH_MASK_2_PORTS
                                    : PBCH_MASK_4_PORTS;
    return (parity_rule){.code = &CRC_CODES[CRC_16], .mask = (uint32_t)constant(call, mask)};
}

bool lte_broadcast_attach(model_call *call) {
    parity_rule rule = broadcast_rule(call, input(call, "ports")->number);
    return parity_send(call, &rule);
}

bool lte_broadcast_check(model_call *call) {
    bit_string codeword = input(call, "codeword")->bits;
    int64_t found = 0;
    for (int64_t ports = 1; ports <= call->op->variant && !found; ports *= 2) {
        parity_rule rule = broadcast_rule(call, ports);
        found = parity_holds(call, &rule, codeword) ? ports : 0;
    }
    output_number(call, "ports", found);
    return true;
}

/* 5.3.3.2 */
static parity_rule dci_rule(const model_call *call) {
    int64_t antenna_mask = input(call, "antenna")->number ? constant(call, LTE_ANTENNA_1_MASK) : 0;
    return (parity_rule){.code = &CRC_CODES[CRC_16],
                         .mask = (uint32_t)(input(call, "rnti")->number ^ antenna_mask)};
}

bool lte_dci_attach(model_call *call) {
    parity_rule rule = dci_rule(call);
    return parity_send(call, &rule);
}

bool lte_dci_check(model_call *call) {
    parity_rule rule = dci_rule(call);
    return parity_receive(call, &rule);
}

/* 5.2.2.6 */
bool lte_cqi_attach(model_call *call) {
    if (input(call, "data")->bits.count > constant(call, LTE_CQI_LONGEST_BARE)) {
        return parity_send(call, &(parity_rule){.code = &CRC_CODES[CRC_8]});
    }
    output(call, "codeword", *input(call, "data"));
    return true;
}

typedef struct {
    int64_t L, C, C_plus, C_minus, K_plus, K_minus, F;
} lte_sizes;

/* 5.1.2 */
static lte_sizes segment(model_call *call, int64_t B) {
    const size_table *block_sizes = &call->rules->tables[TABLE_LTE_BLOCK_SIZES];
    lte_sizes s = {.C = 1};
    if (B > constant(call, LTE_LONGEST_UNSPLIT)) {
        s.L = 24;
        s.C = divide(call, DIVIDE_LTE_BLOCK_COUNT, B, constant(call, LTE_SPLIT_PAYLOAD));
    }
    int64_t B_prime = B + s.C * s.L;
    s.K_plus = table_fit(block_sizes, divide(call, DIVIDE_LTE_BLOCK_SIZE, B_prime, s.C));
    if (s.C > 1 && s.K_plus) {
        s.K_minus = table_below(block_sizes, s.K_plus);
        s.C_minus =
            divide(call, DIVIDE_LTE_SHORT_BLOCKS, s.C * s.K_plus - B_prime, s.K_plus - s.K_minus);
    }
    s.C_plus = s.C - s.C_minus;
    s.F = s.C_plus * s.K_plus + s.C_minus * s.K_minus - B_prime;
    return s;
}

static block_layout layout_of(lte_sizes s) {
    return (block_layout){.count = s.C,
                          .leading_count = s.C_minus,
                          .leading_bits = s.K_minus - s.L,
                          .part_bits = s.K_plus - s.L,
                          .front_fill = s.F,
                          .fill_is_null = true,
                          .block_crc = s.L ? &CRC_CODES[CRC_24B] : NULL};
}

bool lte_segment_sizes(model_call *call) {
    lte_sizes s = segment(call, input(call, "B")->number);
    block_layout layout = layout_of(s);
    blocks_describe(call, &layout);
    output_number(call, "C", s.C);
    output_number(call, "C_plus", s.C_plus);
    output_number(call, "C_minus", s.C_minus);
    output_number(call, "K_plus", s.K_plus);
    output_number(call, "K_minus", s.K_minus);
    output_number(call, "F", s.F);
    return true;
}

bool lte_segment_blocks(model_call *call) {
    block_layout layout = layout_of(segment(call, input(call, "data")->bits.count));
    return blocks_send(call, &layout);
}

/* 5.2.2.1-2 and 5.3.2.1-2 */
static block_layout transport_layout(model_call *call, int64_t A) {
    block_layout layout = layout_of(segment(call, A + 24));
    layout.transport_crc = &CRC_CODES[CRC_24A];
    return layout;
}

bool lte_tb_attach(model_call *call) {
    block_layout layout = transport_layout(call, input(call, "data")->bits.count);
    return blocks_send(call, &layout);
}

bool lte_tb_check(model_call *call) {
    block_layout layout = transport_layout(call, input(call, "A")->number);
    return blocks_receive(call, &layout);
}
