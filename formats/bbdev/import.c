#include "formats/bbdev/blocks.h"
#include "formats/vector_writer.h"

#include <inttypes.h>
#include <stdlib.h>

void importer_remark(importer *self, const char *remark) {
    if (!strstr(text_string(&self->result->remarks), remark)) {
        text_printf(&self->result->remarks, "%s%s", self->result->remarks.size ? "; " : "", remark);
    }
}

test_case *importer_next(importer *self, const operation *op) {
    size_t count = self->result->case_count;
    self->block = self->first + (int64_t)count;
    if (self->block == self->end || self->input_used >= self->input.count) {
        return NULL;
    }
    self->result->op = op;
    self->result->case_count++;
    self->cases[count] = (test_case){.op = op, .serial = NO_SERIAL, .flags = NO_FLAGS};
    return &self->cases[count];
}

bool importer_setting(importer *self, block_keys keys, int64_t most, int64_t *number) {
    int64_t boundary = 0;
    if (!self->whole_transport_block) {
        return bbdev_number(&self->file, keys.alone, KEY_REQUIRED, most, number);
    }
    bbdev_take(&self->file, keys.early);
    bbdev_take(&self->file, keys.late);
    return bbdev_number(&self->file, keys.boundary, KEY_OPTIONAL, MAX_BBDEV_BLOCKS, &boundary) &&
           bbdev_number(&self->file, self->block < boundary ? keys.early : keys.late, KEY_REQUIRED,
                        most, number);
}

static bool take_bits(importer *self, const char *what, bit_string data, size_t *used,
                      int64_t count, bit_string *bits) {
    if (count <= 0 || count > (int64_t)(data.count - *used)) {
        return FAIL(self->file.error,
                    "by its settings, block %" PRId64 " has %" PRId64
                    " bits of %s, but the file has %zu left",
                    self->block, count, what, data.count - *used);
    }
    *bits = bits_slice(self->file.pool, data, *used, (size_t)count);
    *used += 8 * bytes_for((size_t)count);
    return true;
}

bool importer_input(importer *self, int64_t count, bit_string *bits) {
    return take_bits(self, "input", self->input, &self->input_used, count, bits);
}

bool importer_output(importer *self, int64_t count, bit_string *bits) {
    return take_bits(self, "output", self->output, &self->output_used, count, bits);
}

bool importer_attach(importer *self, crc_id code, bit_string *data) {
    workspace work = {.pool = self->file.pool, .error = self->file.error};
    importer_remark(self,
                    arena_printf(work.pool,
                                 "%s is attached to the case's data, so attaching it is not judged",
                                 CRC_CODES[code].title));
    return crc_attach(&work, code, *data, data);
}

bool importer_decoded(importer *self, test_case *item, int64_t count, const crc_code *code,
                      bool dropped) {
    int64_t width = code ? code->width : 0;
    bit_string bits;
    if (count <= width) {
        return FAIL(self->file.error, "its blocks of %" PRId64 " bits have no room for data",
                    count);
    }
    if (!importer_output(self, dropped ? count - width : count, &bits)) {
        return false;
    }
    bool holds = dropped ? !self->crc_fails : code && !crc_compute(code, bits);
    /* A device gives its bits whatever the CRC says; here a refusal owes none. */
    bool is_checked = code && (holds || self->crc_fails);
    if (code && !is_checked) {
        importer_remark(
            self, arena_printf(self->file.pool,
                               "its output does not end in %s, so the case is one without a CRC",
                               code->title));
    }
    if (!code && self->crc_fails) {
        return FAIL(
            self->file.error,
            "it expects a CRC to fail, but no flag of it asks for a CRC that is judged here");
    }
    case_set_number(item, "L", is_checked ? width : 0);
    case_set_number(item, "single", is_checked && code != &CRC_CODES[CRC_24B]);
    case_set_output(item, "ok", (value){.number = !is_checked || holds});
    if (!is_checked || holds) {
        case_set_output(
            item, "data",
            (value){.bits = bits_view(bits.bytes, (size_t)(is_checked ? count - width : count))});
    } else {
        importer_remark(self,
                        "the bits of a block whose CRC fails are not judged, only its refusal");
    }
    return true;
}

static bool read_status(importer *self, bool is_decoder) {
    const bbdev_entry *status = bbdev_take(&self->file, "expected_status");
    for (size_t i = 0; status && i < status->count; i++) {
        const char *word = status->values[i];
        self->crc_fails |= is_decoder && strcmp(word, "CRC") == 0;
        if (strcmp(word, "OK") == 0 || (is_decoder && strcmp(word, "CRC") == 0)) {
            continue;
        }
        bool is_weak = strcmp(word, "SYN") == 0 || strcmp(word, "SYNCRC") == 0;
        self->result->is_foreign = is_weak || strcmp(word, "DMA") == 0 || strcmp(word, "FCW") == 0;
        return FAIL(self->file.error, "it expects the status %.20s, %s", word,
                    is_weak ? "a decoder that does not converge. Sound decoders differ on such a "
                              "word, so it is no case here"
                    : self->result->is_foreign
                        ? "an error of the device. That is no coding result, so it is no case here"
                        : "which does not exist for its operation");
    }
    /* DPDK takes OK then. But it stands last, so a file without it may have lost its flags too. */
    return status || FAIL(self->file.error, "expected_status is missing; is the file cut short?");
}

static bool read_blocks(importer *self) {
    static const struct {
        const char *type, *output;
        bool (*read)(importer *self);
        bool is_decoder;
    } kinds[] = {{"RTE_BBDEV_OP_TURBO_ENC", "output", import_turbo_encoder, false},
                 {"RTE_BBDEV_OP_TURBO_DEC", "hard_output", import_turbo_decoder, true},
                 {"RTE_BBDEV_OP_LDPC_ENC", "output", import_ldpc_encoder, false},
                 {"RTE_BBDEV_OP_LDPC_DEC", "output", import_ldpc_decoder, true}};
    bbdev_file *file = &self->file;
    const bbdev_entry *type = bbdev_take(file, "op_type");
    const char *name = type ? type->values[0] : "";
    size_t kind = 0;
    while (kind < COUNT_OF(kinds) && strcmp(kinds[kind].type, name) != 0) {
        kind++;
    }
    if (kind == COUNT_OF(kinds)) {
        bool is_fft = strcmp(name, "RTE_BBDEV_OP_FFT") == 0;
        self->result->is_foreign = is_fft || strcmp(name, "RTE_BBDEV_OP_NONE") == 0 ||
                                   strcmp(name, "RTE_BBDEV_OP_MLDTS") == 0;
        return FAIL(file->error,
                    "its op_type is %.40s%s; phyproof judges bits, so it takes the turbo and LDPC "
                    "encoders and decoders only",
                    name,
                    is_fft ? ", a Fourier transform of samples, whose rounding no standard fixes"
                           : "");
    }
    int64_t mode = 1;
    self->end = 1;
    if (!read_status(self, kinds[kind].is_decoder) ||
        !bbdev_number(file, "code_block_mode", KEY_OPTIONAL, 1, &mode) ||
        !bbdev_number(file, "rv_index", KEY_OPTIONAL, 3, &self->rv) ||
        !bbdev_data(file, "input", &self->input) ||
        !bbdev_data(file, kinds[kind].output, &self->output)) {
        return false;
    }
    self->whole_transport_block = mode == 0;
    if (self->whole_transport_block &&
        !(bbdev_number(file, "c", KEY_OPTIONAL, MAX_BBDEV_BLOCKS, &self->end) &&
          bbdev_number(file, "r", KEY_OPTIONAL, MAX_BBDEV_BLOCKS, &self->first))) {
        return false;
    }
    if (self->first >= self->end) {
        return FAIL(file->error, "its first block, r, must be below their count, c");
    }
    return kinds[kind].read(self);
}

/* Whatever no reader took: said where it leaves the bits as they are, else refused. */
static bool account_for_rest(importer *self) {
    static const char *const harmless[] = {"SCATTER_GATHER",
                                           "INTERRUPTS",
                                           "ITERATION_STOP_ENABLE",
                                           "EARLY_TERMINATION",
                                           "CONTINUE_CRC_MATCH",
                                           "HALF_ITERATION_EVEN",
                                           "MAP_DEC",
                                           "SOFT_OUT",
                                           "HQ_COMBINE_OUT",
                                           "INTERNAL_HARQ_MEMORY_IN",
                                           "INTERNAL_HARQ_MEMORY_OUT",
                                           "HARQ_6BIT_COMPRESSION",
                                           "HARQ_4BIT_COMPRESSION"};
    bbdev_file *file = &self->file;
    const bbdev_entry *flags = bbdev_take(file, "op_flags");
    text left = {0};
    for (size_t i = 0; i < file->count; i++) {
        if (!file->entries[i].taken) {
            text_printf(&left, "%s%.40s", left.size ? ", " : "not judged: ", file->entries[i].key);
        }
    }
    bool ok = true;
    for (size_t i = 0; ok && flags && i < flags->count; i++) {
        ok = false;
        for (size_t known = 0; known < COUNT_OF(harmless); known++) {
            ok |= strstr(flags->values[i], harmless[known]) != NULL;
        }
        text_printf(&left, "%s%.60s", left.size ? ", " : "not judged: ", flags->values[i]);
        ok = ok ||
             FAIL(file->error,
                  "the flag %.60s is unknown or has no counterpart here, and may change the bits",
                  flags->values[i]);
    }
    importer_remark(self, arena_printf(file->pool, "%.1000s", text_string(&left)));
    text_free(&left);
    size_t spare_input = self->input.count - self->input_used;
    size_t spare_output = self->output.count - self->output_used;
    if (ok && spare_output >= 32 &&
        !bits_all_zero(bits_view(self->output.bytes + self->output_used / 8, spare_output))) {
        return FAIL(
            file->error,
            "its output has %zu bytes more than its settings give; mend the one or the other",
            spare_output / 8);
    }
    if (spare_input || spare_output) {
        importer_remark(
            self,
            arena_printf(
                file->pool,
                "%zu bytes of input and %zu of output lie behind its blocks, and are not used",
                spare_input / 8, spare_output / 8));
    }
    return ok;
}

/* The expected values stay the file's. The model only shows that the case lies in the domain. */
static bool check_case(importer *self, const test_case *item) {
    record out;
    model_call call = model_call_for(item->op, &item->in, &out, self->file.pool, self->file.error);
    if (!operation_check_ranges(item->op, &item->in, self->file.error) || !model_run(&call)) {
        return FAIL_AT(self->file.error, "as a case of %s", item->op->name);
    }
    for (size_t i = 0; i < item->op->outputs.count; i++) {
        if (record_has(&item->out, i) &&
            !(record_has(&out, i) &&
              values_agree(&item->op->outputs.items[i], &item->out.values[i], &out.values[i]))) {
            importer_remark(self, "the reference does not give its expected output, so doubt the "
                                  "file before an implementation");
        }
    }
    return true;
}

static const char *const *split_flags(const bbdev_file *file) {
    char *rest = arena_printf(file->pool, "%.1000s", file->case_flags);
    const char **flags = arena_zeroed(file->pool, (strlen(rest) + 2) * sizeof *flags);
    for (size_t count = 0; rest; count++) {
        flags[count] = strsep(&rest, " ");
    }
    return flags;
}

static bool finish_cases(importer *self) {
    const bbdev_file *file = &self->file;
    imported_file *result = self->result;
    bool refuses_one = false;
    for (size_t i = 0; i < result->case_count; i++) {
        test_case *item = &self->cases[i];
        const char *stem = file->case_id ? arena_printf(file->pool, "%.480s", file->case_id)
                                         : arena_printf(file->pool, "%s/bbdev/%.400s",
                                                        item->op->name, result->name);
        item->id_stem = self->whole_transport_block ? arena_printf(file->pool, "%s/%" PRId64, stem,
                                                                   self->first + (int64_t)i)
                                                    : stem;
        item->flags = file->case_flags ? split_flags(file) : NO_FLAGS;
        refuses_one |= operation_has_verdict(item->op) && !item->out.values[0].number;
        if (!check_case(self, item)) {
            return false;
        }
    }
    if (self->crc_fails && !refuses_one) {
        return FAIL(file->error,
                    "it expects a CRC to fail, but that of each block in its output holds");
    }
    vector_file_of_cases(self->cases, result->case_count, text_string(&result->remarks),
                         &result->vectors);
    return true;
}

static const char *name_of(const char *path, arena *pool) {
    static const char *const endings[] = {".gz", ".data"};
    const char *slash = strrchr(path, '/');
    char *name = arena_printf(pool, "%s",
                              strcmp(path, "-") == 0 ? "input"
                              : slash                ? slash + 1
                                                     : path);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        char *dot = strrchr(name, '.');
        if (dot && dot > name && strcasecmp(dot, endings[i]) == 0) {
            *dot = '\0';
        }
    }
    return name;
}

bool bbdev_import(const char *path, const text *content, arena *pool, imported_file *result,
                  error_info *error) {
    arena scratch = {0};
    *result = (imported_file){.name = name_of(path, pool)};
    importer *self = memory_zeroed(1, sizeof *self);
    self->file = (bbdev_file){.pool = &scratch, .error = error};
    self->result = result;
    bool ok = bbdev_parse(&self->file, content) && read_blocks(self) && account_for_rest(self) &&
              finish_cases(self);
    free(self);
    arena_free(&scratch);
    return ok;
}
