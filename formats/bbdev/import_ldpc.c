/* The LDPC encoder and decoder of test-bbdev, as cases of NR's code blocks. */
#include "formats/bbdev/blocks.h"
#include "operations/families/nr_receivers.h"
#include "operations/families/nr_shared_channel.h"

static const block_keys E_KEYS = {"e", "cab", "ea", "eb"};

typedef struct {
    int64_t bg, Zc, N_cb, Qm, F, K_prime;
} ldpc_settings;

static int64_t data_columns(int64_t bg) {
    return bg == 1 ? 22 : 10;
}

static bool read_settings(importer *self, const char *bypass, ldpc_settings *code) {
    bbdev_file *file = &self->file;
    *code = (ldpc_settings){0};
    bool ok = bbdev_number(file, "basegraph", KEY_REQUIRED, 2, &code->bg) &&
              bbdev_number(file, "z_c", KEY_REQUIRED, 384, &code->Zc) &&
              bbdev_number(file, "n_cb", KEY_REQUIRED, UINT16_MAX, &code->N_cb) &&
              bbdev_number(file, "q_m", KEY_REQUIRED, 10, &code->Qm) &&
              bbdev_number(file, "n_filler", KEY_OPTIONAL, UINT16_MAX, &code->F);
    code->K_prime = data_columns(code->bg) * code->Zc - code->F;
    /* With one bit to a symbol, the interleaver moves nothing. */
    code->Qm = bbdev_take_flag(file, bypass) ? 1 : code->Qm;
    return ok;
}

static void set_code(test_case *item, const ldpc_settings *code, int64_t rv) {
    case_set_number(item, "bg", code->bg);
    case_set_number(item, "Zc", code->Zc);
    case_set_number(item, "N_cb", code->N_cb);
    case_set_number(item, "rv", rv);
    case_set_number(item, "Qm", code->Qm);
}

/* A transport block's own CRC is a code block's only where there is one block. */
static const crc_code *take_crc(importer *self, const char *b24, const char *a24,
                                const char *crc16) {
    bbdev_file *file = &self->file;
    return bbdev_take_flag(file, b24)                       ? &CRC_CODES[CRC_24B]
           : self->end == 1 && bbdev_take_flag(file, a24)   ? &CRC_CODES[CRC_24A]
           : self->end == 1 && bbdev_take_flag(file, crc16) ? &CRC_CODES[CRC_16]
                                                            : NULL;
}

bool import_ldpc_encoder(importer *self) {
    ldpc_settings code;
    if (!read_settings(self, "LDPC_INTERLEAVER_BYPASS", &code)) {
        return false;
    }
    if (!bbdev_take_flag(&self->file, "LDPC_RATE_MATCH")) {
        return FAIL(self->file.error, "it lacks the flag RTE_BBDEV_LDPC_RATE_MATCH, and without "
                                      "that DPDK does not say what the output holds");
    }
    const crc_code *crc =
        take_crc(self, "LDPC_CRC_24B_ATTACH", "LDPC_CRC_24A_ATTACH", "LDPC_CRC_16_ATTACH");
    bool with_crc = crc == &CRC_CODES[CRC_24B];
    for (test_case *item; (item = importer_next(self, &OP_NR_CODEBLOCK_ENCODE));) {
        int64_t E = 0;
        bit_string data;
        bit_string codeword;
        if (!importer_setting(self, E_KEYS, MAX_SIZE_BITS, &E) ||
            !importer_input(self, code.K_prime - (crc ? crc->width : 0), &data) ||
            !importer_output(self, E, &codeword) ||
            (crc && !with_crc && !importer_attach(self, (crc_id)(crc - CRC_CODES), &data))) {
            return false;
        }
        set_code(item, &code, self->rv);
        case_set_input(item, "data", (value){.bits = data});
        case_set_number(item, "with_crc", with_crc);
        case_set_number(item, "E", E);
        case_set_output(item, "codeword", (value){.bits = codeword});
    }
    return true;
}

/* A code block's decoder here starts from an empty buffer. So the model adds the transmission to
 * the file's buffer, and the case sends the sums, once round from the start. */
static bool combine(importer *self, test_case *item, ldpc_settings code, soft_string *soft) {
    arena *pool = self->file.pool;
    size_t N = (size_t)((code.bg == 1 ? 66 : 50) * code.Zc);
    bit_string earlier;
    if (!bbdev_data(&self->file, "harq_input", &earlier)) {
        return false;
    }
    if (earlier.count / 8 > N || self->end != 1) {
        return FAIL(self->file.error,
                    "harq_input must be the buffer of one block, of %zu values at most", N);
    }
    int8_t *previous = arena_zeroed(pool, N);
    memcpy(previous, earlier.bytes, earlier.count / 8);
    test_case recovery = {.op = &OP_NR_LDPC_RATERECOVER};
    set_code(&recovery, &code, self->rv);
    case_set_number(&recovery, "F", code.F);
    case_set_input(&recovery, "soft", (value){.soft = *soft});
    case_set_input(&recovery, "previous", (value){.soft = soft_view(previous, N)});
    model_call call =
        model_call_for(recovery.op, &recovery.in, &recovery.out, pool, self->file.error);
    if (!model_run(&call)) {
        return false;
    }
    const value *buffer = &recovery.out.values[0];
    int8_t *sums = arena_alloc(pool, N);
    size_t count = 0;
    for (size_t i = 0; i < (size_t)code.N_cb; i++) {
        sums[count] = buffer->soft.values[i];
        count += !string_is_filler(buffer->string, i);
    }
    *soft = soft_view(sums, count);
    code.Qm = 1;
    set_code(item, &code, 0);
    importer_remark(self,
                    "harq_input is added into the case's soft values, so combining is not judged");
    return true;
}

bool import_ldpc_decoder(importer *self) {
    bbdev_file *file = &self->file;
    ldpc_settings code;
    if (!read_settings(self, "LDPC_DEINTERLEAVER_BYPASS", &code)) {
        return false;
    }
    const crc_code *crc = take_crc(self, "LDPC_CRC_TYPE_24B_CHECK", "LDPC_CRC_TYPE_24A_CHECK",
                                   "LDPC_CRC_TYPE_16_CHECK");
    if (bbdev_take_flag(file, "LDPC_CRC_TYPE_24A_CHECK")) {
        importer_remark(self, "the CRC24A over several blocks is not judged");
    }
    bool dropped = bbdev_take_flag(file, "LDPC_CRC_TYPE_24B_DROP");
    bool combined = bbdev_take_flag(file, "LDPC_HQ_COMBINE_IN_ENABLE");
    for (test_case *item; (item = importer_next(self, &OP_NR_CODEBLOCK_DECODE));) {
        int64_t E = 0;
        bit_string bytes;
        if (!importer_setting(self, E_KEYS, MAX_SIZE_BITS, &E) ||
            !importer_input(self, 8 * E, &bytes)) {
            return false;
        }
        soft_string soft = soft_view((const int8_t *)bytes.bytes, (size_t)E);
        set_code(item, &code, self->rv);
        if ((combined && !combine(self, item, code, &soft)) ||
            !importer_decoded(self, item, code.K_prime, crc || !dropped ? crc : &CRC_CODES[CRC_24B],
                              dropped)) {
            return false;
        }
        case_set_input(item, "soft", (value){.soft = soft});
        case_set_number(item, "K_prime", code.K_prime);
    }
    return true;
}
