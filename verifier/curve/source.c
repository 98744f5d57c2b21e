#include "verifier/curve/source.h"

#include "operations/sending.h"
#include "verifier/reach/implementation.h"

static bool is_received(const field *described) {
    return described->role == ROLE_CODED;
}

bool source_begin(word_source *source, const operation *op, error_info *error) {
    if (op->kind != KIND_DECODER) {
        return FAIL(error, "%s is no decoder; `phyproof list '*.decode'` shows those", op->name);
    }
    const field *soft = &op->inputs.items[field_with_role(op->inputs, ROLE_CODED)];
    if (type_is_list(soft->type) || op->link.several_codes) {
        return FAIL(error, "%s has no curve, as it takes several %s; measure the decoder of one",
                    op->name, op->link.several_codes ? "codes in a word" : "transmissions");
    }
    *source = (word_source){.op = op};
    if (op->link.size_name) {
        source->fields[source->field_count++] = (field){.name = op->link.size_name,
                                                        .type = FIELD_INTEGER,
                                                        .min = soft->min - op->link.size_surplus,
                                                        .max = soft->max - op->link.size_surplus};
    }
    for (size_t i = 0; i < op->inputs.count; i++) {
        if (!is_received(&op->inputs.items[i])) {
            source->fields[source->field_count++] = op->inputs.items[i];
        }
    }
    return true;
}

static bool take_fields(word_source *source, uint64_t seed, error_info *error) {
    const operation *op = source->op;
    source->key = random_for(seed, op->name).state;
    for (size_t i = 0; i < source->field_count; i++) {
        const field *described = &source->fields[i];
        if (!record_has(&source->given, i)) {
            return FAIL(error, "%s is missing; its curve takes %s", described->name,
                        field_names(source_fields(source)).text);
        }
        if (!field_check_range(described, &source->given.values[i], described->word_bits, error)) {
            return false;
        }
        source->key = hash_mix(source->key + (uint64_t)source->given.values[i].number);
    }
    size_t next = op->link.size_name != NULL;
    const int64_t size = next ? source->given.values[0].number + op->link.size_surplus : 0;
    for (size_t i = 0; i < op->inputs.count; i++) {
        record_set(&source->configuration, i,
                   is_received(&op->inputs.items[i])
                       ? (value){.soft = soft_view(NULL, (size_t)size)}
                       : source->given.values[next++]);
    }
    return true;
}

static size_t unknown_bits(bit_string bits) {
    size_t count = bits.count;
    for (size_t i = 0; i < bits.filler_ranges; i++) {
        count -= bits_fillers(bits)[i].count;
    }
    return count;
}

/* The decoder may refuse what the sender takes, so a first word goes through both. */
static bool try_word(word_source *source, arena *pool, error_info *error) {
    const operation *op = source->op;
    test_case word = {.op = op};
    random_stream stream = {source->key};
    sending link = sending_for(op, &source->configuration, &word.out, &stream, pool, error);
    if (!sending_run(&link)) {
        return false;
    }
    int8_t *values = arena_alloc(pool, link.size);
    sending_signs(&link, values);
    sending_deliver(&link, values, &word.in);
    const int data = field_with_role(op->outputs, ROLE_PAYLOAD);
    source->data_bits = data < 0 ? link.data_bits : unknown_bits(word.out.values[data].bits);
    for (size_t i = 0; i < link.string_count; i++) {
        source->sent_bits += unknown_bits(link.strings[i].bits);
    }
    source->word_bytes = case_bytes(&word);
    source->crc_bits = operation_has_verdict(op) ? link.crc_bits : 0;
    model_call call = model_call_for(op, &word.in, &word.out, pool, error);
    return model_run(&call) && (source->data_bits || FAIL(error, "these words carry no data"));
}

bool source_configure(word_source *source, uint64_t seed, error_info *error) {
    arena pool = {0};
    bool ok = take_fields(source, seed, error) && try_word(source, &pool, error);
    arena_free(&pool);
    return ok || FAIL_AT(error, "%s", source->op->name);
}

bool source_word(const word_source *source, const gaussian_channel *channel, int64_t point,
                 int64_t number, arena *pool, test_case *word, error_info *error) {
    random_stream stream = {hash_mix(hash_mix(source->key + (uint64_t)point) + (uint64_t)number)};
    sending link =
        sending_for(source->op, &source->configuration, &word->out, &stream, pool, error);
    if (!sending_run(&link)) {
        return false;
    }
    int8_t *values = arena_alloc(pool, link.size);
    sending_signs(&link, values);
    channel_pass(channel, &stream, values, link.size);
    sending_deliver(&link, values, &word->in);
    word->op = source->op;
    word->id_stem = "curve/";
    word->serial = number;
    word->flags = NO_FLAGS;
    return true;
}
