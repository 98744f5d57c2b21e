/* What import.c and the readers of the four kinds of operation share. */
#ifndef FORMATS_BBDEV_BLOCKS_H
#define FORMATS_BBDEV_BLOCKS_H

#include "formats/bbdev/import.h"
#include "operations/call.h"

typedef struct {
    bbdev_file file;
    imported_file *result;
    bit_string input, output; /* of all blocks */
    size_t input_used, output_used;
    bool whole_transport_block; /* its sizes are those of tb_params */
    int64_t first, block, end;  /* the numbers of its blocks */
    int64_t rv;
    bool crc_fails; /* by its expected status */
    test_case cases[MAX_BBDEV_BLOCKS];
} importer;

/* Each reads its settings, and then calls importer_next until that gives NULL. */
bool import_turbo_encoder(importer *self);
bool import_turbo_decoder(importer *self);
bool import_ldpc_encoder(importer *self);
bool import_ldpc_decoder(importer *self);

/* The case of the next block, while the input holds one. */
test_case *importer_next(importer *self, const operation *op);
/* A setting of this block: `alone` in code block mode; else `early` for the blocks before the one
 * that the key `boundary` names, and `late` for the rest. */
typedef struct {
    const char *alone, *boundary, *early, *late;
} block_keys;
bool importer_setting(importer *self, block_keys keys, int64_t most, int64_t *number);
/* The next bits of the file's data. Each block starts on a whole byte. */
bool importer_input(importer *self, int64_t count, bit_string *bits);
bool importer_output(importer *self, int64_t count, bit_string *bits);
/* Once, however often it is made. */
void importer_remark(importer *self, const char *remark);

static inline void case_set_input(test_case *item, const char *name, value given) {
    record_set(&item->in, (size_t)field_find(item->op->inputs, name), given);
}

static inline void case_set_number(test_case *item, const char *name, int64_t number) {
    case_set_input(item, name, (value){.number = number});
}

static inline void case_set_output(test_case *item, const char *name, value given) {
    record_set(&item->out, (size_t)field_find(item->op->outputs, name), given);
}

/* For an encoder: the block's data, with the CRC of that flag, where the operation cannot attach
 * it. */
bool importer_attach(importer *self, crc_id code, bit_string *data);
/* For a decoder: sets L, single and the outputs from a block of `count` bits that may end in
 * `code`, which the file's output holds unless `dropped`. NULL for no CRC. */
bool importer_decoded(importer *self, test_case *item, int64_t count, const crc_code *code,
                      bool dropped);

#endif
