#include "model/umts.h"

#include "operations/call.h"

const crc_code *umts_code(int64_t L) {
    return &CRC_CODES[L == 24 ? CRC_24B : L == 16 ? CRC_16 : L == 12 ? CRC_12 : CRC_8];
}

/* 4.2.1 */
bool umts_crc_attach(model_call *call) {
    int64_t L = input(call, "L")->number;
    if (L == 0) {
        output(call, "codeword", *input(call, "data"));
        return true;
    }
    return parity_send(call, &(parity_rule){.code = umts_code(L), .reversed = true});
}

bool umts_crc_check(model_call *call) {
    int64_t L = input(call, "L")->number;
    if (L == 0) {
        output_number(call, "ok", parity_verdict(call, true, input(call, "codeword")->bits));
        return true;
    }
    return parity_receive(call, &(parity_rule){.code = umts_code(L), .reversed = true});
}

/* 4.2.2.2 */
static block_layout segment(model_call *call, int64_t X) {
    bool turbo = input(call, "turbo")->number;
    int64_t Z = constant(call, turbo ? UMTS_TURBO_LONGEST : UMTS_CONVOLUTIONAL_LONGEST);
    int64_t C = divide(call, DIVIDE_UMTS_BLOCK_COUNT, X, Z);
    int64_t K = C ? divide(call, DIVIDE_UMTS_BLOCK_SIZE, X, C) : 0;
    if (turbo && C && X < constant(call, UMTS_TURBO_SHORTEST)) {
        K = constant(call, UMTS_TURBO_SHORTEST);
    }
    return (block_layout){.count = C, .part_bits = K, .front_fill = C * K - X};
}

bool umts_segment_sizes(model_call *call) {
    int64_t X = input(call, "X")->number;
    block_layout layout = segment(call, X);
    blocks_describe(call, &layout);
    output_number(call, "C", layout.count);
    output_number(call, "K", layout.part_bits);
    output_number(call, "Y", layout.front_fill);
    if (X == 0) {
        call->open_outputs = 1U << (unsigned)field_find(call->op->outputs, "K");
    }
    return true;
}

bool umts_segment_blocks(model_call *call) {
    block_layout layout = segment(call, input(call, "data")->bits.count);
    return blocks_send(call, &layout);
}

/* 4.6.4 and 4.10.2. The reversal is from memory. */
static parity_rule control_rule(const model_call *call) {
    return (parity_rule){
        .code = &CRC_CODES[CRC_16], .reversed = true, .mask = (uint32_t)input(call, "id")->number};
}

bool umts_control_attach(model_call *call) {
    parity_rule rule = control_rule(call);
    return parity_send(call, &rule);
}

bool umts_control_check(model_call *call) {
    parity_rule rule = control_rule(call);
    return parity_receive(call, &rule);
}
