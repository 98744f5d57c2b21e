#include "generator/sample.h"

#include "generator/reasons.h"
#include "generator/words.h"

#include <inttypes.h>
#include <stdlib.h>

/* With more inputs than this, an id leaves out those that have their least value. */
enum { MOST_INPUTS_IN_FULL = 6 };

sample_input *sample_at(sample *wanted, const char *name) {
    for (size_t i = 0; i < wanted->count; i++) {
        const char *own = wanted->inputs[i].name;
        if (own == name || (*own == *name && strcmp(own, name) == 0)) {
            return &wanted->inputs[i];
        }
    }
    if (wanted->count == COUNT_OF(wanted->inputs)) {
        abort(); /* no row has so many, so a plan is wrong */
    }
    wanted->inputs[wanted->count] = (sample_input){.name = name};
    return &wanted->inputs[wanted->count++];
}

sample sample_with(sample base, const sample_input *inputs, size_t count) {
    for (size_t i = 0; i < count; i++) {
        *sample_at(&base, inputs[i].name) = inputs[i];
    }
    return base;
}

sample sample_of_step(const operation *channel, int64_t step, sample of_channel) {
    of_channel.channel = channel;
    of_channel.step = step;
    return of_channel;
}

bool sample_bind(const sample *wanted, const operation *op, bound_sample *bound,
                 error_info *error) {
    /* In pieces of a fixed size, which need no call: this runs for every case. */
    _Static_assert(MAX_FIELDS % 4 == 0, "the last piece is whole");
    for (size_t i = 0; i < op->inputs.count; i += 4) {
        memset((void *)&bound->of[i], 0, sizeof(const sample_input *[4]));
    }
    for (size_t i = 0; i < wanted->count; i++) {
        const char *name = wanted->inputs[i].name;
        int index = sample_field(op, name);
        if (index < 0) {
            return FAIL(error, "%s has no input %s", op->name, name);
        }
        bound->of[index] = &wanted->inputs[i];
    }
    return true;
}

int64_t field_least(const field *described) {
    return described->choices ? described->choices[0] : described->min;
}

static const char *value_label(const field *described, sample_input input, bool told_by_reason,
                               arena *pool) {
    static const char *const payloads[] = {[PAYLOAD_RANDOM] = "",
                                           [PAYLOAD_ZEROS] = "-zeros",
                                           [PAYLOAD_ONES] = "-ones",
                                           [PAYLOAD_ONE_BIT] = "-bit",
                                           [PAYLOAD_ZERO_PARITY] = "-crc",
                                           [PAYLOAD_ONES_PARITY] = "-ones-crc",
                                           [PAYLOAD_ZERO_CRC] = "-unmasked-crc",
                                           [PAYLOAD_ZERO_CORE] = "-core",
                                           [PAYLOAD_ZERO_FRINGES] = "-fringes",
                                           [PAYLOAD_PERIODIC] = "-periodic",
                                           [PAYLOAD_SHORT_PERIOD] = "-period7-",
                                           [PAYLOAD_SPELLING] = "-spelling"};
    int64_t number = input.given ? value_size(described, input.given) : input.number;
    if (input.payload == PAYLOAD_NUMBER) {
        return arena_printf(pool, "%0*" PRIx64, (int)(number + 3) / 4, input.detail);
    }
    if (input.payload == PAYLOAD_DIGITS) {
        return "ascii-123456789";
    }
    const char *label =
        arena_printf(pool, described->type == FIELD_WORD ? "0x%" PRIx64 : "%" PRId64, number);
    for (int64_t i = 1; described->type != FIELD_BLOCKS && i < input.parts; i++) {
        label = arena_printf(pool, "%s+%" PRId64, label, input.further[i - 1]);
    }
    if (input.parts && described->type == FIELD_BLOCKS) {
        label = arena_printf(pool, "%s-in%" PRId64, label, input.parts);
    }
    const char *kind = payloads[input.payload];
    if (input.payload == PAYLOAD_ZEROS || input.payload == PAYLOAD_ONES) {
        return told_by_reason ? label : arena_printf(pool, "%s%s", label, kind);
    }
    return *kind || input.detail
               ? arena_printf(pool, "%s%s%" PRId64, label, *kind ? kind : "-draw", input.detail)
               : label;
}

static const char *input_label(const operation *op, size_t index, sample_input input,
                               const char *why, arena *pool) {
    const field *described = &op->inputs.items[index];
    bool is_size = index == op->size_field;
    if (input.payload == PAYLOAD_NUMBER && op->edition > EDITION_FIRST) {
        /* The digits alone would not tell one bit from four. */
        return arena_printf(pool, "%s=%" PRId64 "-0x%" PRIx64, described->name, input.number,
                            input.detail);
    }
    bool told = is_size && strcmp(why, input.payload == PAYLOAD_ZEROS ? WHY_ZEROS : WHY_ONES) == 0;
    const char *label = value_label(described, input, told, pool);
    bool needs_no_name =
        index == 0 && (op->edition == EDITION_FIRST || !field_is_number(described));
    return needs_no_name ? label : arena_printf(pool, "%s=%s", described->name, label);
}

static const char *word_label(const char *label, word_kind word, const char *why, arena *pool) {
    if (strcmp(why, word_flag(word)) != 0) {
        label = arena_printf(pool, "%s,%s", label, word_flag(word));
    }
    return arena_printf(pool, "%s%s", label,
                        word == WORD_SATURATED_LOW  ? ",to-128"
                        : word == WORD_ZERO_PAYLOAD ? ",payload"
                                                    : "");
}

const char *sample_label(const sample *wanted, const operation *sender, const char *why,
                         arena *pool) {
    const operation *op = wanted->channel ? wanted->channel : sender;
    bound_sample bound = {0};
    error_info unused;
    if (!sample_bind(wanted, op, &bound, &unused)) {
        return "?";
    }
    const char *label = "";
    for (size_t i = 0; i < op->inputs.count; i++) {
        int64_t least = field_least(&op->inputs.items[i]);
        sample_input input = bound.of[i] ? *bound.of[i] : (sample_input){.number = least};
        bool is_plain = input.number == least && input.parts < 2 && !input.payload &&
                        !input.detail && !input.given;
        if (i == 0 || !is_plain || op->inputs.count <= MOST_INPUTS_IN_FULL) {
            label = arena_printf(pool, "%s%s%s", label, i ? "," : "",
                                 input_label(op, i, input, why, pool));
        }
    }
    if (op->kind == KIND_DECODER) {
        return word_label(label, wanted->word, why, pool);
    }
    if (!wanted->channel) {
        return label;
    }
    const char *step =
        wanted->step == LAST_STEP ? "last" : arena_printf(pool, "%" PRId64, wanted->step);
    return arena_printf(pool, "%s-of-%s,%s", step, op->name, label);
}
