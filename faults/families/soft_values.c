/* What any receiver may do wrong with soft values, whatever its code. */
#include "faults/kinds.h"
#include "model/soft_sums.h"

enum { USUAL_SIZE = 24 };

static int inverted(int soft) {
    return soft == INT8_MIN ? INT8_MAX : -soft;
}

static int hardened(int soft) {
    return soft > 0 ? USUAL_SIZE : soft < 0 ? -USUAL_SIZE : 0;
}

static int zero_as_0(int soft) {
    return soft ? soft : USUAL_SIZE;
}

static int zero_as_1(int soft) {
    return soft ? soft : -USUAL_SIZE;
}

static int lowest_turned(int soft) {
    return soft == INT8_MIN ? INT8_MAX : soft;
}

static int wrapped(int soft) {
    return (int)((unsigned)(soft + 128) & 0xff) - 128;
}

static int doubled(int soft) {
    return wrapped(2 * soft);
}

static int cut_to_6_bits(int soft) {
    return wrapped(4 * soft) / 4;
}

static int coarse(int soft) {
    return soft / 16 * 16;
}

typedef struct {
    const char *id, *text, *mend;
    int (*map)(int soft);
} value_fault;

static const value_fault VALUE_FAULTS[] = {
    {"soft/sign-inverted", "A positive soft value is taken for a 1.",
     "Positive means 0; negate the values, and make -128 into 127.", inverted},
    {"soft/hard-decisions", "Only the sign of each soft value is used.",
     "Give the decoder the magnitudes too.", hardened},
    {"soft/zero-is-0", "A soft value of zero is taken for a received 0.",
     "Zero means that nothing is known.", zero_as_0},
    {"soft/zero-is-1", "A soft value of zero is taken for a received 1.",
     "Zero means that nothing is known.", zero_as_1},
    {"soft/lowest-negated", "The soft value -128 keeps its sign when it is negated.",
     "Clip to -127 before negating.", lowest_turned},
    {"soft/scaled-wraps", "Soft values are doubled in 8 bits, and large ones wrap around.",
     "Clip after scaling.", doubled},
    {"soft/cut-to-6-bits", "Soft values are cut to 6 bits, and large ones wrap around.",
     "Clip them to the narrower range.", cut_to_6_bits},
    {"soft/small-values-lost", "Soft values are divided by 16, so those below that become zero.",
     "Scale less, and clip; the unit is a quarter of the natural logarithm.", coarse},
};

static void map_values(model_call *call, record *in) {
    const value_fault *how = fault_of(&call->work)->details;
    for (size_t i = 0; i < call->op->inputs.count; i++) {
        const field *described = &call->op->inputs.items[i];
        if (described->role != ROLE_CODED) {
            continue;
        }
        value mapped = {.list = {0}};
        for (size_t k = 0; k < element_count(described->type, &in->values[i]); k++) {
            const soft_string soft = element_at(described->type, &in->values[i], k).soft;
            int8_t *values = arena_alloc(call->work.pool, soft.count);
            for (size_t at = 0; at < soft.count; at++) {
                values[at] = (int8_t)how->map(soft.values[at]);
            }
            element_add(call->work.pool, described->type, &mapped,
                        (value){.soft = soft_view(values, soft.count)});
        }
        in->values[i] = mapped;
    }
}

static void wrap_totals(const int32_t *totals, size_t count, int8_t *values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = (int8_t)wrapped(totals[i] % 256);
    }
}

enum { ONLY_LAST, ONLY_FIRST, ONLY_TWO, FIRST_RV };

static void choose_transmissions(model_call *call, record *in) {
    soft_list *sent = &in->values[field_with_role(call->op->inputs, ROLE_CODED)].softs;
    integer_list *rvs = &in->values[field_with_role(call->op->inputs, ROLE_REDUNDANCY)].integers;
    const int64_t choice = fault_of(&call->work)->a;
    if (sent->count < 2 || rvs->count != sent->count) {
        return;
    }
    if (choice == FIRST_RV) {
        int64_t *same = arena_alloc(call->work.pool, rvs->count * sizeof *same);
        for (size_t t = 0; t < rvs->count; t++) {
            same[t] = rvs->items[0];
        }
        rvs->items = same;
        return;
    }
    const size_t first = choice == ONLY_LAST ? sent->count - 1 : 0;
    *sent = (soft_list){sent->items + first, choice == ONLY_TWO ? 2 : 1};
    *rvs = (integer_list){rvs->items + first, sent->count};
}

static soft_string *previous_of(const model_call *call, record *in) {
    return &in->values[field_with_role(call->op->inputs, ROLE_PREVIOUS)].soft;
}

static void drop_previous(model_call *call, record *in) {
    previous_of(call, in)->count = 0;
}

enum { EVERY_RV = -1 };

/* The buffer is kept from call to call. New data overwrites only the positions that it reaches. */
static void keep_buffer(model_call *call) {
    fault_player *player = player_of(&call->work);
    const field_list inputs = call->op->inputs;
    const int64_t rv = call->in->values[field_with_role(inputs, ROLE_REDUNDANCY)].number;
    const bool stale = !call->in->values[field_with_role(inputs, ROLE_PREVIOUS)].soft.count &&
                       (player->fault->a == EVERY_RV || player->fault->a == rv);
    size_t at = 0;
    for (size_t i = 0; i < call->op->outputs.count; i++) {
        soft_string *part = &call->out->values[i].soft;
        *part = soft_with_fillers(call->work.pool, *part, soft_fillers(*part), part->filler_ranges);
        if (at + part->count > player->memory) {
            player->kept = memory_resize(player->kept, at + part->count, 1);
            memset((int8_t *)player->kept + player->memory, 0, at + part->count - player->memory);
            player->memory = (uint32_t)(at + part->count);
        }
        int8_t *values = (int8_t *)part->values;
        int8_t *kept = player->kept;
        for (size_t k = 0; k < part->count; k++, at++) {
            kept[at] = values[k] = (int8_t)(stale && !values[k] ? kept[at] : values[k]);
        }
    }
}

static void accept_word(model_call *call) {
    call->out->values[0].number += !call->out->values[0].number;
}

static bool may_refuse(const operation *op) {
    return op->kind == KIND_DECODER && operation_has_verdict(op);
}

static bool has_transmissions(const operation *op) {
    return op->kind == KIND_DECODER && type_is_list(op->inputs.items[0].type);
}

static bool adds_up(const operation *op) {
    const operation_set recoveries = rows_of_kind(KIND_RECOVERY);
    return op->kind == KIND_DECODER && set_reaches(&recoveries, op);
}

static void add_combining_faults(void) {
    static const struct {
        const char *id, *text;
    } ways[] = {[ONLY_LAST] = {"combining/last-only", "Only the last transmission is decoded."},
                [ONLY_FIRST] = {"combining/first-only", "Only the first transmission is decoded."},
                [ONLY_TWO] = {"combining/two-only", "Transmissions after the second are left out."},
                [FIRST_RV] = {"combining/first-rv",
                              "Every transmission is placed by the rv of the first."}};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        catalogue_add(
            (fault){ways[i].id, ways[i].text,
                    "Add every transmission into one buffer, each from the start of its own rv.",
                    rows_where(has_transmissions), .steps.alter_inputs = choose_transmissions,
                    .a = (int64_t)i});
    }
    const operation_set buffers = rows_with_input(ROLE_PREVIOUS);
    catalogue_add((fault){
        "soft-buffer/previous-ignored", "What earlier transmissions left in the buffer is lost.",
        "Clear the buffer only for new data.", buffers, .steps.alter_inputs = drop_previous});
    for (int64_t rv = EVERY_RV; rv < 4; rv++) {
        catalogue_add((fault){
            rv < 0 ? "soft-buffer/not-cleared"
                   : phrase("soft-buffer/not-cleared-at-rv-%" PRId64, rv),
            phrase("Old soft values survive new data%s, in the positions that it does not reach.",
                   rv < 0 ? "" : phrase(" of rv %" PRId64, rv)),
            "Clear the whole buffer for new data.",
            buffers,
            {.alter_outputs = keep_buffer, .remembers = true},
            .a = rv});
    }
}

void add_soft_value_faults(void) {
    const operation_set decoders = rows_of_kind(KIND_DECODER);
    for (const value_fault *how = VALUE_FAULTS; how < VALUE_FAULTS + COUNT_OF(VALUE_FAULTS);
         how++) {
        const bool shows_in_sums =
            how->map == inverted || how->map == hardened || how->map == coarse;
        catalogue_add(
            (fault){how->id, how->text, how->mend,
                    shows_in_sums ? ANY_OF(decoders, rows_of_kind(KIND_RECOVERY)) : decoders,
                    .steps.alter_inputs = map_values, .details = how});
    }
    catalogue_add((fault){"soft-sums/wrap", "Sums of repeated soft values wrap around in 8 bits.",
                          "Add with saturation, or in wider integers.", rows_where(adds_up),
                          .changes = {WRAP(SOFT_SUMS, narrow, wrap_totals)}});
    catalogue_add((fault){"decoder-never-refuses",
                          "Every word is accepted, whether its CRC holds or not.",
                          "Check every CRC over the decoded bits.", rows_where(may_refuse),
                          .steps.alter_outputs = accept_word});
    add_combining_faults();
}
