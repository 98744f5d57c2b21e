/* Code blocks as test-bbdev files, one for each case. */
#include "formats/export.h"
#include "formats/bbdev/blocks.h"
#include "model/turbo/rate_matching.h"
#include "operations/families/lte_receivers.h"
#include "operations/families/lte_shared_channel.h"
#include "operations/families/nr_receivers.h"
#include "operations/families/nr_shared_channel.h"

#include <inttypes.h>

enum { MOST_QM = 8, MOST_BUFFER_BYTES = 64000, TURBO_ITERATIONS = 8, LDPC_ITERATIONS = 20 };

/* Why a case is left out. */
static const char NO_CODE_BLOCK[] = "their operation is no code block's";
static const char PARTIAL[] = "they do not state all of their output";
static const char FILLERS[] = "bbdev's turbo encoder is not told of fillers";
static const char PART_BYTES[] = "bbdev takes a block's data in whole bytes";
static const char TOO_LARGE[] = "Qm is over 8, or a buffer over 64,000 bytes";
static const char NO_BITS[] = "a refused word that no decoder settles has no output to compare";
static const char NO_CRC[] = "bbdev's turbo decoder always checks a CRC";
static const char OUTSIDE[] = "they lie outside their operation's domain";

static value given(const test_case *item, const char *name) {
    return item->in.values[field_find(item->op->inputs, name)];
}

static void write_number(text *out, const char *key, int64_t number) {
    text_printf(out, "%s =\n%" PRId64 "\n\n", key, number);
}

static void write_ending(text *out, int64_t rv, const char *flag, const char *other_flag, bool ok) {
    write_number(out, "rv_index", rv);
    write_number(out, "code_block_mode", 1);
    if (flag) {
        text_printf(out, "op_flags =\nRTE_BBDEV_%s%s%s\n\n", flag, other_flag ? ", RTE_BBDEV_" : "",
                    other_flag ? other_flag : "");
    }
    text_printf(out, "expected_status =\n%s\n", ok ? "OK" : "CRC");
}

static const char *check_codeword(const test_case *item, bit_string *codeword) {
    *codeword = item->out.values[0].bits;
    return codeword->filler_ranges || codeword->count != given(item, "E").number ? PARTIAL
           : bytes_for(codeword->count) > MOST_BUFFER_BYTES                      ? TOO_LARGE
                                                                                 : NULL;
}

static const char *write_turbo_block(text *out, const test_case *item, arena *pool) {
    (void)pool;
    bit_string data = given(item, "data").bits;
    bool with_crc = given(item, "with_crc").number;
    bit_string codeword;
    const char *obstacle = given(item, "F").number ? FILLERS : check_codeword(item, &codeword);
    if (obstacle) {
        return obstacle;
    }
    text_add(out, "op_type =\nRTE_BBDEV_OP_TURBO_ENC\n\n");
    bbdev_write_data(out, "input0", data);
    bbdev_write_data(out, "output0", codeword);
    write_number(out, "e", codeword.count);
    write_number(out, "k", data.count + (with_crc ? 24 : 0));
    write_number(out, "ncb", given(item, "N_cb").number);
    write_ending(out, given(item, "rv").number, "TURBO_RATE_MATCH",
                 with_crc ? "TURBO_CRC_24B_ATTACH" : NULL, true);
    return NULL;
}

static const char *write_turbo_streams(text *out, const test_case *item, arena *pool) {
    bit_string data = given(item, "data").bits;
    size_t D = data.count + TURBO_STREAM_TAIL;
    uint8_t *joined = bits_alloc(pool, STREAM_COUNT * D);
    if (given(item, "F").number) {
        return FILLERS;
    }
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        bit_string stream = item->out.values[i].bits;
        if (!record_has(&item->out, i) || stream.count != D || stream.filler_ranges) {
            return PARTIAL;
        }
        bits_copy(joined, i * D, stream.bytes, 0, D);
    }
    text_add(out, "op_type =\nRTE_BBDEV_OP_TURBO_ENC\n\n");
    bbdev_write_data(out, "input0", data);
    bbdev_write_data(out, "output0", bits_view(joined, STREAM_COUNT * D));
    write_number(out, "e", (int64_t)(STREAM_COUNT * D));
    write_number(out, "k", data.count);
    write_number(out, "ncb", turbo_K_w(data.count));
    write_ending(out, 0, NULL, NULL, true);
    return NULL;
}

static void write_ldpc_code(text *out, const test_case *item, int64_t K_prime, int64_t E) {
    int64_t bg = given(item, "bg").number;
    write_number(out, "basegraph", bg);
    write_number(out, "z_c", given(item, "Zc").number);
    write_number(out, "n_cb", given(item, "N_cb").number);
    write_number(out, "q_m", given(item, "Qm").number);
    write_number(out, "n_filler", (bg == 1 ? 22 : 10) * given(item, "Zc").number - K_prime);
    write_number(out, "e", E);
}

static const char *write_ldpc_block(text *out, const test_case *item, arena *pool) {
    (void)pool;
    bit_string data = given(item, "data").bits;
    bool with_crc = given(item, "with_crc").number;
    bit_string codeword;
    const char *obstacle = data.count % 8                       ? PART_BYTES
                           : given(item, "Qm").number > MOST_QM ? TOO_LARGE
                                                                : check_codeword(item, &codeword);
    if (obstacle) {
        return obstacle;
    }
    text_add(out, "op_type =\nRTE_BBDEV_OP_LDPC_ENC\n\n");
    bbdev_write_data(out, "input0", data);
    bbdev_write_data(out, "output0", codeword);
    write_ldpc_code(out, item, data.count + (with_crc ? 24 : 0), codeword.count);
    write_ending(out, given(item, "rv").number, "LDPC_RATE_MATCH",
                 with_crc ? "LDPC_CRC_24B_ATTACH" : NULL, true);
    return NULL;
}

static crc_id crc_of(const test_case *item) {
    return given(item, "L").number == 16  ? CRC_16
           : given(item, "single").number ? CRC_24A
                                          : CRC_24B;
}

/* A device gives the block with its CRC, and test-bbdev compares it even where that CRC fails. Such
 * a word is exported only if it is a clean one, whose bits the model finds without the CRC. */
static const char *decoded_block(const test_case *item, arena *pool, bit_string *block) {
    error_info unused;
    record in = item->in;
    record out;
    model_call call = model_call_for(item->op, &in, &out, pool, &unused);
    if (!record_has(&item->out, 0) || (item->out.values[0].number && !record_has(&item->out, 1))) {
        return PARTIAL;
    }
    if (item->out.values[0].number) {
        *block = item->out.values[1].bits;
        *block = bits_view(block->bytes, block->count); /* its fillers are zeros */
        return !given(item, "L").number || crc_attach(&call.work, crc_of(item), *block, block)
                   ? NULL
                   : OUTSIDE;
    }
    in.values[field_find(item->op->inputs, "L")].number = 0;
    in.values[field_find(item->op->inputs, "single")].number = 0;
    if (!case_has_flag(item, "wrong-crc") || !model_run(&call) || !record_has(&out, 1)) {
        return NO_BITS;
    }
    *block = out.values[1].bits;
    return NULL;
}

/* The device is given the circular buffer, so the model does the rate recovery. */
static const char *write_turbo_word(text *out, const test_case *item, arena *pool) {
    static const char *const shared[] = {"soft", "K", "F", "rv", "N_cb"};
    bit_string block;
    const char *obstacle = given(item, "L").number ? decoded_block(item, pool, &block) : NO_CRC;
    if (obstacle) {
        return obstacle;
    }
    test_case recovery = {.op = &OP_LTE_TURBO_RATERECOVER};
    for (size_t i = 0; i < COUNT_OF(shared); i++) {
        case_set_input(&recovery, shared[i], given(item, shared[i]));
    }
    case_set_input(&recovery, "previous", (value){.soft = soft_view((const int8_t *)"", 0)});
    error_info unused;
    model_call call = model_call_for(recovery.op, &recovery.in, &recovery.out, pool, &unused);
    if (!model_run(&call)) {
        return OUTSIDE;
    }
    int64_t K = given(item, "K").number;
    int64_t D = K + TURBO_STREAM_TAIL;
    const int32_t *sources = bbdev_buffer_sources(K, pool);
    int8_t *buffer = arena_zeroed(pool, (size_t)turbo_K_w(K));
    for (int64_t k = 0; k < turbo_K_w(K); k++) {
        if (sources[k] >= 0) {
            buffer[k] = recovery.out.values[sources[k] / D].soft.values[sources[k] % D];
        }
    }
    text_add(out, "op_type =\nRTE_BBDEV_OP_TURBO_DEC\n\n");
    bbdev_write_data(out, "input0", bits_view((const uint8_t *)buffer, 8 * (size_t)turbo_K_w(K)));
    bbdev_write_data(out, "hard_output0", block);
    write_number(out, "e", given(item, "soft").soft.count);
    write_number(out, "k", K);
    write_number(out, "iter_min", 1);
    write_number(out, "iter_max", TURBO_ITERATIONS);
    write_number(out, "ext_scale", 15);
    write_ending(out, given(item, "rv").number,
                 "TURBO_SUBBLOCK_DEINTERLEAVE, RTE_BBDEV_TURBO_NEG_LLR_1_BIT_IN",
                 crc_of(item) == CRC_24B ? "TURBO_CRC_TYPE_24B" : NULL, item->out.values[0].number);
    return NULL;
}

static const char *write_ldpc_word(text *out, const test_case *item, arena *pool) {
    soft_string soft = given(item, "soft").soft;
    int64_t K_prime = given(item, "K_prime").number;
    bit_string block;
    const char *obstacle = K_prime % 8 ? PART_BYTES
                           : given(item, "Qm").number > MOST_QM || soft.count > MOST_BUFFER_BYTES
                               ? TOO_LARGE
                               : decoded_block(item, pool, &block);
    if (obstacle) {
        return obstacle;
    }
    text_add(out, "op_type =\nRTE_BBDEV_OP_LDPC_DEC\n\n");
    bbdev_write_data(out, "input0",
                     bits_view((const uint8_t *)soft.values, 8 * (size_t)soft.count));
    bbdev_write_data(out, "output0", block);
    write_ldpc_code(out, item, K_prime, soft.count);
    write_number(out, "iter_max", LDPC_ITERATIONS);
    const char *check = !given(item, "L").number  ? NULL
                        : crc_of(item) == CRC_16  ? "LDPC_CRC_TYPE_16_CHECK"
                        : crc_of(item) == CRC_24A ? "LDPC_CRC_TYPE_24A_CHECK"
                                                  : "LDPC_CRC_TYPE_24B_CHECK";
    write_ending(out, given(item, "rv").number, "LDPC_ITERATION_STOP_ENABLE", check,
                 item->out.values[0].number);
    return NULL;
}

static const char *write_alone(text *out, const test_case *item, arena *pool) {
    static const struct {
        const operation *op;
        const char *(*write)(text *out, const test_case *item, arena *pool);
    } writers[] = {{&OP_LTE_CODEBLOCK_ENCODE, write_turbo_block},
                   {&OP_LTE_TURBO_ENCODE, write_turbo_streams},
                   {&OP_LTE_CODEBLOCK_DECODE, write_turbo_word},
                   {&OP_NR_CODEBLOCK_ENCODE, write_ldpc_block},
                   {&OP_NR_CODEBLOCK_DECODE, write_ldpc_word}};
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        if (writers[i].op != item->op) {
            continue;
        }
        case_id id = case_id_of(item);
        text_printf(out,
                    "# %s (%s, %s), exported by phyproof " PHYPROOF_VERSION ".\n" BBDEV_ID_MARK,
                    item->op->name, basis_name(item->op->basis), item->op->clause);
        text_add_printable(out, id.text, strlen(id.text));
        for (const char *const *flag = item->flags; *flag; flag++) {
            text_add(out, flag == item->flags ? "\n" BBDEV_FLAGS_MARK : " ");
            text_add_printable(out, *flag, strlen(*flag));
        }
        text_add(out, "\n\n");
        return writers[i].write(out, item, pool);
    }
    return NO_CODE_BLOCK;
}

const export_format EXPORT_BBDEV = {
    .name = "bbdev", .write_alone = write_alone, .extension = "data"};
