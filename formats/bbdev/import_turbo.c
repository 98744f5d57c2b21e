/* The turbo encoder and decoder of test-bbdev, as cases of LTE's code blocks. */
#include "formats/bbdev/blocks.h"
#include "model/turbo/rate_matching.h"
#include "operations/families/lte_receivers.h"
#include "operations/families/lte_shared_channel.h"

static const block_keys K_KEYS = {"k", "c_neg", "k_neg", "k_pos"};
static const block_keys N_CB_KEYS = {"ncb", "c_neg", "ncb_neg", "ncb_pos"};
static const block_keys E_KEYS = {"e", "cab", "ea", "eb"};

static turbo_turn *find_turn(importer *self, int64_t K, turbo_selection selection) {
    workspace work = {.pool = self->file.pool, .error = self->file.error};
    turbo_turn *turn = arena_alloc(work.pool, sizeof *turn);
    return turbo_find_turn(&work, K, selection, turn) ? turn : NULL;
}

/* No rv starts at the buffer's first place. But rv 3 wraps round to it, so the case asks for the
 * bits before the wrap too, and leaves them uncompared. */
static bool start_at_zero(importer *self, int64_t K, turbo_selection *selection,
                          bit_string *expected) {
    selection->rv = 3;
    const turbo_turn *turn = find_turn(self, K, *selection);
    if (!turn) {
        return false;
    }
    const int32_t *first = bbdev_buffer_sources(K, self->file.pool);
    while (*first < 0) {
        first++;
    }
    bit_range before = {0};
    while (before.count < turn->count && turn->sources[before.count] != *first) {
        before.count++;
    }
    size_t count = before.count + expected->count;
    uint8_t *bytes = bits_alloc(self->file.pool, count);
    bits_copy(bytes, before.count, expected->bytes, 0, expected->count);
    *expected =
        bits_with_fillers(self->file.pool, bits_view(bytes, count), &before, before.count != 0);
    importer_remark(
        self,
        "RV_INDEX_BYPASS starts at k0 = 0, as no rv of the standard does, so the case sends rv 3, "
        "and compares from where that wraps round to 0");
    return true;
}

static bool expect_rate_matched(importer *self, test_case *item, int64_t K, bool from_zero) {
    turbo_selection selection = {.rv = self->rv};
    int64_t E = 0;
    bit_string codeword;
    if (!importer_setting(self, N_CB_KEYS, TURBO_MOST_PLACES, &selection.N_cb) ||
        !importer_setting(self, E_KEYS, MAX_SIZE_BITS, &E) ||
        !importer_output(self, E, &codeword) ||
        (from_zero && !start_at_zero(self, K, &selection, &codeword))) {
        return false;
    }
    case_set_number(item, "rv", selection.rv);
    case_set_number(item, "N_cb", selection.N_cb);
    case_set_number(item, "E", codeword.count);
    case_set_output(item, "codeword", (value){.bits = codeword});
    return true;
}

/* Without rate matching, d0, d1 and d2 follow each other. */
static bool expect_streams(importer *self, test_case *item, int64_t K) {
    size_t D = (size_t)K + TURBO_STREAM_TAIL;
    bit_string streams;
    if (!importer_output(self, STREAM_COUNT * (int64_t)D, &streams)) {
        return false;
    }
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        record_set(&item->out, i, (value){.bits = bits_slice(self->file.pool, streams, i * D, D)});
    }
    return true;
}

bool import_turbo_encoder(importer *self) {
    bbdev_file *file = &self->file;
    bool matched = bbdev_take_flag(file, "TURBO_RATE_MATCH");
    bool from_zero = bbdev_take_flag(file, "TURBO_RV_INDEX_BYPASS");
    bool crc_b = bbdev_take_flag(file, "TURBO_CRC_24B_ATTACH");
    bool crc_a = !crc_b && self->end == 1 && bbdev_take_flag(file, "TURBO_CRC_24A_ATTACH");
    const operation *op = matched ? &OP_LTE_CODEBLOCK_ENCODE : &OP_LTE_TURBO_ENCODE;
    for (test_case *item; (item = importer_next(self, op));) {
        int64_t K = 0;
        bit_string data;
        bool attaches = crc_a || (crc_b && !matched);
        if (!importer_setting(self, K_KEYS, TURBO_LARGEST_K, &K) ||
            !importer_input(self, crc_a || crc_b ? K - 24 : K, &data) ||
            (attaches && !importer_attach(self, crc_a ? CRC_24A : CRC_24B, &data)) ||
            !(matched ? expect_rate_matched(self, item, K, from_zero)
                      : expect_streams(self, item, K))) {
            return false;
        }
        case_set_input(item, "data", (value){.bits = data});
        case_set_number(item, "F", 0);
        if (matched) {
            case_set_number(item, "with_crc", crc_b);
        }
    }
    return true;
}

/* The values of d0, d1 and d2 joined. Without the sub-block interleaver, each stream stands at the
 * start of its third of the buffer. */
static int8_t *gather_streams(importer *self, const int8_t *buffer, int64_t K, bool interleaved,
                              bool negated) {
    int64_t D = K + TURBO_STREAM_TAIL;
    int64_t K_pi = turbo_K_pi(K);
    const int32_t *sources = bbdev_buffer_sources(K, self->file.pool);
    int8_t *streams = arena_zeroed(self->file.pool, (size_t)(STREAM_COUNT * D));
    for (int64_t k = 0; k < turbo_K_w(K); k++) {
        int64_t source = interleaved ? sources[k] : k % K_pi < D ? k / K_pi * D + k % K_pi : -1;
        if (source >= 0) {
            streams[source] = (int8_t)(negated ? min_of(SOFT_SURE, -buffer[k]) : buffer[k]);
        }
    }
    return streams;
}

/* The device is given the buffer after rate recovery. The case sends each of its values once: from
 * where the file's rv starts, and only e of them if the rest are 0. */
static bool send_buffer(importer *self, test_case *item, const int8_t *streams, int64_t K,
                        int64_t E) {
    const turbo_turn *turn =
        find_turn(self, K, (turbo_selection){.rv = self->rv, .N_cb = turbo_K_w(K)});
    if (!turn) {
        return false;
    }
    int8_t *soft = arena_alloc(self->file.pool, turn->count);
    size_t count = E && E < (int64_t)turn->count ? (size_t)E : turn->count;
    for (size_t i = 0; i < turn->count; i++) {
        soft[i] = streams[turn->sources[i]];
        count = soft[i] && i >= count ? turn->count : count;
    }
    case_set_input(item, "soft", (value){.soft = soft_view(soft, count)});
    case_set_number(item, "K", K);
    case_set_number(item, "F", 0);
    case_set_number(item, "rv", self->rv);
    case_set_number(item, "N_cb", turbo_K_w(K));
    return true;
}

bool import_turbo_decoder(importer *self) {
    bbdev_file *file = &self->file;
    bool interleaved = bbdev_take_flag(file, "TURBO_SUBBLOCK_DEINTERLEAVE");
    bool negated = !bbdev_take_flag(file, "TURBO_NEG_LLR_1_BIT_IN") &&
                   bbdev_take_flag(file, "TURBO_POS_LLR_1_BIT_IN");
    bool crc_b = bbdev_take_flag(file, "TURBO_CRC_TYPE_24B");
    bool kept = bbdev_take_flag(file, "TURBO_DEC_TB_CRC_24B_KEEP");
    bool dropped =
        bbdev_take_flag(file, "TURBO_DEC_CRC_24B_DROP") || (self->whole_transport_block && !kept);
    for (test_case *item; (item = importer_next(self, &OP_LTE_CODEBLOCK_DECODE));) {
        int64_t K = 0;
        int64_t E = 0;
        bit_string buffer;
        if (!importer_setting(self, K_KEYS, TURBO_LARGEST_K, &K) ||
            !importer_setting(self, E_KEYS, MAX_SIZE_BITS, &E) ||
            !importer_input(self, 8 * turbo_K_w(K), &buffer) ||
            !send_buffer(
                self, item,
                gather_streams(self, (const int8_t *)buffer.bytes, K, interleaved, negated), K,
                E) ||
            !importer_decoded(self, item, K, &CRC_CODES[crc_b ? CRC_24B : CRC_24A],
                              crc_b && dropped)) {
            return false;
        }
    }
    return true;
}
