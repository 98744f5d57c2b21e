/* What the files of rows are written with. The table's limits are checked as they are compiled. */
#ifndef OPERATIONS_ROW_H
#define OPERATIONS_ROW_H

#include "operations/call.h"

/* clang-format off */
#define ZERO_IF(condition, complaint) (0 * sizeof(struct { int unused; _Static_assert(condition, complaint); }))
#define LENGTH_OF(type, ...) (sizeof((type[]){__VA_ARGS__}) / sizeof(type))
#define LIST_UP_TO(most, complaint, type, ...) \
    {(type[]){__VA_ARGS__}, LENGTH_OF(type, __VA_ARGS__) + ZERO_IF(LENGTH_OF(type, __VA_ARGS__) <= (most), complaint)}

/* A row opens with this, and goes on with .clause, .summary, .inputs, .outputs and .run. */
#define ROW(label, its_edition, its_kind, its_basis) \
    .name = &(label)[ZERO_IF(sizeof(label) <= MAX_OPERATION_NAME_BYTES, "the operation's name is too long")], \
    .place = &(size_t){0}, \
    .edition = (its_edition) + (int)ZERO_IF((its_edition) >= EDITION_FIRST && (its_edition) <= EDITION_NEWEST, "there is no such edition"), \
    .kind = (its_kind), .basis = (its_basis)
#define INPUTS(...) LIST_UP_TO(MAX_FIELDS, "too many inputs", const field, __VA_ARGS__)
#define OUTPUTS(...) LIST_UP_TO(MAX_OUTPUTS, "too many outputs", const field, __VA_ARGS__)
#define ROWS(...) LIST_UP_TO(MAX_FAMILY_ROWS, "too many rows in one list", const operation *const, __VA_ARGS__)

/* Fields. Each of these goes in braces, where a .role or .optional may follow it. */
#define NAMED(label) .name = (&(label)[ZERO_IF(sizeof(label) <= MAX_FIELD_NAME_BYTES, "the field's name is too long")])
#define INTEGER(label, low, high) NAMED(label), .type = FIELD_INTEGER, .min = (low), .max = (high)
#define CHOICE(label, ...) \
    NAMED(label), .type = FIELD_INTEGER, .choices = (const int64_t[]){__VA_ARGS__}, .choice_count = LENGTH_OF(int64_t, __VA_ARGS__)
#define BOOLEAN(label) NAMED(label), .type = FIELD_BOOLEAN, .max = 1
#define WORD(label, width) NAMED(label), .type = FIELD_WORD, .word_bits = (width)
#define WORD_OF(label, width_input) NAMED(label), .type = FIELD_WORD, .width_field = (width_input)
#define BITS(label, low, high) NAMED(label), .type = FIELD_BITS, .min = (low), .max = (high)
#define SOFT(label, low, high) NAMED(label), .type = FIELD_SOFT, .min = (low), .max = (high)
#define RESULT(label) INTEGER(label, 0, 0)
#define OPTIONAL(label) RESULT(label), .optional = true

/* Whole fields that many rows have. */
#define DATA_OF(low, high) {BITS("data", low, high), .role = ROLE_PAYLOAD}
#define DATA(low) DATA_OF(low, MAX_SIZE_BITS)
#define CODEWORD_OF(low, high) {BITS("codeword", low, high), .role = ROLE_CODED}
#define CODEWORD(low) CODEWORD_OF(low, MAX_SIZE_BITS)
#define BLOCKS {NAMED("blocks"), .type = FIELD_BLOCKS, .role = ROLE_CODED}
#define SIZE(label, low) {INTEGER(label, low, MAX_SIZE_BITS), .role = ROLE_SIZE}
#define CODED_SIZE(label) {INTEGER(label, 1, MAX_SIZE_BITS), .role = ROLE_CODED_SIZE}
#define RNTI {WORD("rnti", 16), .role = ROLE_RNTI}
#define CODE_RATE \
    {INTEGER("rate_num", 1, INT32_MAX), .role = ROLE_RATE_NUM}, {INTEGER("rate_den", 2, INT32_MAX), .role = ROLE_RATE_DEN}
#define BASE_GRAPH {CHOICE("bg", 1, 2), .role = ROLE_BASE_GRAPH}
#define ANTENNA {CHOICE("antenna", 0, 1), .role = ROLE_MASK_SWITCH}
#define VERDICT {BOOLEAN("ok"), .role = ROLE_VERDICT}
#define RECEIVED(low, high) {SOFT("soft", low, high), .role = ROLE_CODED}
#define PREVIOUS(high) {SOFT("previous", 0, high), .role = ROLE_PREVIOUS}
#define TRANSMISSIONS {NAMED("transmissions"), .type = FIELD_SOFT_LIST, .min = 1, .max = MAX_SIZE_BITS, .role = ROLE_CODED}
#define RVS {NAMED("rvs"), .type = FIELD_INTEGERS, .max = 3, .role = ROLE_REDUNDANCY}
#define BLOCK_COUNT(label) {RESULT(label), .role = ROLE_BLOCK_COUNT}
#define BLOCK_BITS(label) {OPTIONAL(label), .role = ROLE_BLOCK_BITS}
#define FILLER_COUNT(label) {OPTIONAL(label), .role = ROLE_FILLER_COUNT}

#define GIVES_CODEWORD OUTPUTS(CODEWORD_OF(0, 0))
#define GIVES_BLOCKS OUTPUTS(BLOCKS)
#define GIVES_OK OUTPUTS(VERDICT)
#define GIVES_OK_AND_DATA OUTPUTS(VERDICT, {BITS("data", 0, 0), .role = ROLE_PAYLOAD, .optional = true})

/* For a relay: a step's inputs in order, as in GIVEN({.bits = data}, {.number = F}). */
#define GIVEN(...) (&(record){low_ones(LENGTH_OF(value, __VA_ARGS__)), {__VA_ARGS__}})
/* clang-format on */

/* Of a receiver with TRANSMISSIONS and RVS, or with one RECEIVED string and its rv. */
static inline soft_list input_transmissions(const model_call *call) {
    const int index = field_with_role(call->op->inputs, ROLE_CODED);
    const value *given = &call->in->values[index];
    return type_is_list(call->op->inputs.items[index].type) ? given->softs
                                                            : (soft_list){&given->soft, 1};
}

static inline integer_list input_rvs(const model_call *call) {
    const int index = field_with_role(call->op->inputs, ROLE_REDUNDANCY);
    const value *given = &call->in->values[index];
    return type_is_list(call->op->inputs.items[index].type) ? given->integers
                                                            : (integer_list){&given->number, 1};
}

/* Relays a step whose one output goes to `result`. */
static inline bool relay_for_bits(workspace *work, const operation *step, const record *in,
                                  bit_string *result) {
    record out;
    return model_relay(work, step, in, &out) && (*result = out.values[0].bits, true);
}

static inline bool relay_for_soft(workspace *work, const operation *step, const record *in,
                                  soft_string *result) {
    record out;
    return model_relay(work, step, in, &out) && (*result = out.values[0].soft, true);
}

static inline bool relay_for_blocks(workspace *work, const operation *step, const record *in,
                                    block_list *result) {
    record out;
    return model_relay(work, step, in, &out) && (*result = out.values[0].blocks, true);
}

static inline bool relay_for_number(workspace *work, const operation *step, const record *in,
                                    int64_t *result) {
    record out;
    return model_relay(work, step, in, &out) && (*result = out.values[0].number, true);
}

static inline bool relay_for_verdict(workspace *work, const operation *step, const record *in,
                                     bool *result) {
    record out;
    return model_relay(work, step, in, &out) && (*result = out.values[0].number, true);
}

/* And one that gives "ok" and "data". */
static inline bool relay_for_checked(workspace *work, const operation *step, const record *in,
                                     checked_data *result) {
    record out;
    return model_relay(work, step, in, &out) && (*result = checked_from(&out), true);
}

#endif
