#include "model/nr.h"

#include "operations/call.h"

#include <inttypes.h>

/* Table 5.3.2-1: a * 2^j, where a is 2 or an odd number from 3 to 15. */
size_t nr_list_lifting_sizes(int32_t *sizes) {
    size_t count = 0;
    for (int32_t Z = 2; Z <= 384; Z++) {
        if (Z >> __builtin_ctz((unsigned)Z) <= 15) {
            sizes[count++] = Z;
        }
    }
    return count;
}

/* 6.2.2 and 7.2.2 */
bool nr_graph_select(model_call *call) {
    int64_t A = input(call, "A")->number;
    int64_t num = input(call, "rate_num")->number;
    int64_t den = input(call, "rate_den")->number;
    if (num >= den) {
        return FAIL(call->error, "the rate is %" PRId64 "/%" PRId64 ", but must be below 1", num,
                    den);
    }
    bool mid_rate = num * constant(call, NR_MID_RATE_DEN) <= den * constant(call, NR_MID_RATE_NUM);
    bool low_rate = num * constant(call, NR_LOW_RATE_DEN) <= den * constant(call, NR_LOW_RATE_NUM);
    bool second = A <= constant(call, NR_BG2_LONGEST_AT_ANY_RATE) ||
                  (A <= constant(call, NR_BG2_LONGEST_AT_MID_RATE) && mid_rate) || low_rate;
    output_number(call, "bg", second ? 2 : 1);
    return true;
}

static int64_t information_columns(const model_call *call, int64_t B, int64_t bg) {
    if (bg == 1) {
        return 22;
    }
    return B > constant(call, NR_LONGEST_WITH_KB_9)   ? 10
           : B > constant(call, NR_LONGEST_WITH_KB_8) ? 9
           : B > constant(call, NR_LONGEST_WITH_KB_6) ? 8
                                                      : 6;
}

/* 5.2.2 */
nr_sizes nr_compute_sizes(model_call *call, int64_t B, int64_t bg) {
    nr_sizes s = {.C = 1};
    if (B > constant(call, bg == 1 ? NR_BG1_LONGEST_UNSPLIT : NR_BG2_LONGEST_UNSPLIT)) {
        s.L = 24;
        s.C = divide(call, DIVIDE_NR_BLOCK_COUNT, B,
                     constant(call, bg == 1 ? NR_BG1_SPLIT_PAYLOAD : NR_BG2_SPLIT_PAYLOAD));
    }
    s.B_prime = B + s.C * s.L;
    s.K_prime = s.B_prime / s.C;
    s.Kb = information_columns(call, B, bg);
    s.Zc = table_fit(&call->rules->tables[TABLE_NR_LIFTING_SIZES],
                     divide(call, DIVIDE_NR_LIFTING_SIZE, s.K_prime, s.Kb));
    s.K = (bg == 1 ? 22 : 10) * s.Zc;
    return s;
}

typedef struct {
    nr_sizes sizes;
    block_layout layout;
} segmentation;

static bool segment(model_call *call, int64_t bit_count, const crc_code *transport_crc,
                    segmentation *result) {
    int64_t B = bit_count + (transport_crc ? transport_crc->width : 0);
    nr_sizes s = call->rules->nr_sizes(call, B, input(call, "bg")->number);
    if (s.B_prime % s.C) {
        return FAIL(call->error,
                    "the standard has no answer for B = %" PRId64 ": its %" PRId64
                    " blocks cannot share B' = %" PRId64 " bits equally",
                    B, s.C, s.B_prime);
    }
    result->sizes = s;
    result->layout = (block_layout){.count = s.C,
                                    .part_bits = s.K_prime - s.L,
                                    .back_fill = s.K - s.K_prime,
                                    .fill_is_null = true,
                                    .block_crc = s.L ? &CRC_CODES[CRC_24B] : NULL,
                                    .transport_crc = transport_crc};
    return true;
}

/* 7.2.1 */
static const crc_code *transport_crc(const model_call *call, int64_t A) {
    return &CRC_CODES[A > constant(call, NR_LONGEST_WITH_CRC16) ? CRC_24A : CRC_16];
}

static bool output_sizes(model_call *call, int64_t bit_count, const crc_code *code) {
    segmentation cut;
    if (!segment(call, bit_count, code, &cut)) {
        return false;
    }
    blocks_describe(call, &cut.layout);
    output_number(call, "C", cut.sizes.C);
    output_number(call, "K_prime", cut.sizes.K_prime);
    output_number(call, "Zc", cut.sizes.Zc);
    output_number(call, "K", cut.sizes.K);
    output_number(call, "F", cut.layout.back_fill);
    return true;
}

bool nr_segment_sizes(model_call *call) {
    return output_sizes(call, input(call, "B")->number, NULL);
}

bool nr_segment_blocks(model_call *call) {
    segmentation cut;
    return segment(call, input(call, "data")->bits.count, NULL, &cut) &&
           blocks_send(call, &cut.layout);
}

bool nr_tb_sizes(model_call *call) {
    int64_t A = input(call, "A")->number;
    output_number(call, "L", transport_crc(call, A)->width);
    return output_sizes(call, A, transport_crc(call, A));
}

bool nr_tb_attach(model_call *call) {
    int64_t A = input(call, "data")->bits.count;
    segmentation cut;
    return segment(call, A, transport_crc(call, A), &cut) && blocks_send(call, &cut.layout);
}

bool nr_tb_check(model_call *call) {
    int64_t A = input(call, "A")->number;
    segmentation cut;
    return segment(call, A, transport_crc(call, A), &cut) && blocks_receive(call, &cut.layout);
}

/* 7.3.2: the CRC covers leading ones that are not sent. */
static bit_string dci_covered(model_call *call, bit_string data) {
    return bits_prepend_word(call->pool, (unsigned)constant(call, NR_DCI_LEADING_ONES), UINT32_MAX,
                             data);
}

static parity_rule dci_rule(const model_call *call) {
    return (parity_rule){.code = &CRC_CODES[CRC_24C],
                         .mask = (uint32_t)input(call, "rnti")->number};
}

bool nr_dci_attach(model_call *call) {
    bit_string data = input(call, "data")->bits;
    parity_rule rule = dci_rule(call);
    uint32_t parity = call->rules->parity(call, &rule, dci_covered(call, data));
    output(call, "codeword", (value){.bits = bits_append_word(call->pool, data, 24, parity)});
    return true;
}

bool nr_dci_check(model_call *call) {
    split_codeword word = parity_split(input(call, "codeword")->bits, 24);
    parity_rule rule = dci_rule(call);
    bool ok = call->rules->accepts(call, &rule, dci_covered(call, word.data), word.parity);
    output_number(call, "ok", parity_verdict(call, ok, word.data));
    return true;
}

/* 6.3.1.2 */
static bool uci_splits(const model_call *call, int64_t A, bool long_enough_E) {
    return A >= constant(call, NR_UCI_ALWAYS_SPLIT_FROM) ||
           (A >= constant(call, NR_UCI_MAY_SPLIT_FROM) && long_enough_E);
}

/* 5.2.1 */
static block_layout uci_layout(model_call *call, int64_t A, bool long_enough_E) {
    block_layout layout = {.count = uci_splits(call, A, long_enough_E) ? 2 : 1};
    layout.part_bits = divide(call, DIVIDE_UCI_HALVES, A, layout.count);
    layout.front_fill = layout.count * layout.part_bits - A;
    if (A > constant(call, NR_UCI_LONGEST_BARE)) {
        layout.block_crc =
            &CRC_CODES[A > constant(call, NR_UCI_LONGEST_WITH_CRC6) ? CRC_11 : CRC_6];
    }
    return layout;
}

bool nr_uci_attach(model_call *call) {
    bool long_enough_E = input(call, "E")->number >= constant(call, NR_UCI_SPLIT_FROM_E);
    block_layout layout = uci_layout(call, input(call, "data")->bits.count, long_enough_E);
    return blocks_send(call, &layout);
}

bool nr_uci_check(model_call *call) {
    /* The receiver is not told E: the block count shows what it was. */
    bool long_enough_E = input(call, "blocks")->blocks.count > 1;
    block_layout layout = uci_layout(call, input(call, "A")->number, long_enough_E);
    return blocks_receive(call, &layout);
}
