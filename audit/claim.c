#include "audit/claim.h"

#include <inttypes.h>

enum { MAX_TEXT_BYTES = 2000, WORK_PER_CALL = 40, BITS_PER_WORK = 16 };

bool claim_spend(claim *item, int64_t work) {
    if (work > item->bench->work_left) {
        return FAIL(item->error, "with this claim the file passes its limit of work; narrow the "
                                 "claim's ranges, or share the claims among several files");
    }
    item->bench->work_left -= work;
    return true;
}

bool claim_spend_on_call(claim *item, const operation *op, const record *in) {
    const field *payload = &op->inputs.items[0];
    int64_t bits = field_is_number(payload) ? 0 : value_size(payload, &in->values[0]);
    int64_t work = WORK_PER_CALL + bits / BITS_PER_WORK;
    /* Two inputs make a call cost more than its size tells: many blocks, and a randomizer. */
    int blocks = field_with_role(op->inputs, ROLE_BLOCK_COUNT);
    int start = field_with_role(op->inputs, ROLE_SEED);
    work += blocks >= 0 ? WORK_PER_CALL * in->values[blocks].number : 0;
    work += start >= 0 && in->values[start].number ? bits : 0;
    return claim_spend(item, work);
}

void claim_decide(claim *item, bool holds) {
    item->verdict = holds ? CLAIM_HOLDS : CLAIM_CONTRADICTED;
}

bool claim_leave_open(claim *item, const char *reason) {
    item->verdict = CLAIM_NOT_CHECKABLE;
    text_add(&item->explanation, reason);
    return true;
}

void claim_compare(claim *item, const figure *stated, double least, double most) {
    claim_decide(item, figure_holds(stated, least) && figure_holds(stated, most));
    text_add(&item->computed, figure_text_like(stated, least).text);
    if (most > least) {
        text_printf(&item->computed, " to %s", figure_text_like(stated, most).text);
    }
}

void claim_cite(claim *item, const model_call *call) {
    bool from_memory = call->work.remarks & REMARK_UNCONFIRMED;
    text_printf(&item->explanation, "%s (%s; %s)", call->op->name,
                from_memory ? "unconfirmed: its rule is from memory, and may itself be wrong"
                            : basis_name(call->op->basis),
                call->op->clause);
}

static bool is_listed(const char *key, const char *keys) {
    while (*keys) {
        size_t length = strcspn(keys, ",");
        if (strncmp(keys, key, length) == 0 && !key[length]) {
            return true;
        }
        keys += length + strspn(keys + length, ", ");
    }
    return false;
}

bool keys_check(const json_t *object, const char *keys, const char *more_keys, error_info *error) {
    const char *key;
    const json_t *member;
    json_object_foreach((json_t *)object, key, member) {
        if (!is_listed(key, keys) && !is_listed(key, more_keys)) {
            return FAIL(error, "\"%.60s\" has no meaning here; the keys are %s%s%s", key, keys,
                        *more_keys ? ", " : "", more_keys);
        }
    }
    return true;
}

static const char *lack(const json_t *object, const char *key) {
    return json_object_get(object, key) ? "must be" : "is missing; it must be";
}

bool read_text(const json_t *object, const char *key, const char **string, error_info *error) {
    *string = json_plain_string(json_object_get(object, key));
    return (*string && **string && strlen(*string) <= MAX_TEXT_BYTES) ||
           FAIL(error, "\"%s\" %s a string of 1 to %d bytes", key, lack(object, key),
                MAX_TEXT_BYTES);
}

static bool whole_within(const json_t *json, int64_t min, int64_t max, int64_t *number) {
    return json_get_whole(json, number) && *number >= min && *number <= max;
}

bool read_integer(const json_t *object, const char *key, int64_t min, int64_t max, int64_t *number,
                  error_info *error) {
    return whole_within(json_object_get(object, key), min, max, number) ||
           FAIL(error, "\"%s\" %s a whole number from %" PRId64 " to %" PRId64, key,
                lack(object, key), min, max);
}

bool read_real(const json_t *object, const char *key, double min, double max, double *number,
               error_info *error) {
    const json_t *json = json_object_get(object, key);
    *number = json_number_value(json);
    return (json_is_number(json) && *number >= min && *number <= max) ||
           FAIL(error, "\"%s\" %s a number from %g to %g", key, lack(object, key), min, max);
}

bool read_boolean(const json_t *object, const char *key, bool *truth, error_info *error) {
    const json_t *json = json_object_get(object, key);
    *truth = json_is_true(json);
    return json_is_boolean(json) || FAIL(error, "\"%s\" %s true or false", key, lack(object, key));
}

bool read_choice(const json_t *object, const char *key, const char *const *names, int *index,
                 error_info *error) {
    const char *given = json_plain_string(json_object_get(object, key));
    for (*index = 0; given && names[*index]; ++*index) {
        if (strcmp(names[*index], given) == 0) {
            return true;
        }
    }
    text choices = {0};
    for (size_t i = 0; names[i]; i++) {
        text_printf(&choices, "%s\"%s\"", !i ? "" : names[i + 1] ? ", " : " or ", names[i]);
    }
    error_set(error, "\"%s\" %s %s", key, lack(object, key), text_string(&choices));
    text_free(&choices);
    return false;
}

bool read_operation(const json_t *object, const operation **op, error_info *error) {
    const char *name = NULL;
    *op = read_text(object, "operation", &name, error) ? operation_require(name, error) : NULL;
    return *op != NULL;
}

bool wide_word_from_json(const json_t *json, unsigned width, uint64_t *word, error_info *error) {
    const char *typed = json_plain_string(json);
    int64_t number = 0;
    bool is_number = whole_within(json, 0, INT64_MAX, &number);
    *word = (uint64_t)number;
    return ((is_number || (typed && wide_word_parse(typed, word))) && *word <= wide_ones(width)) ||
           FAIL(error, "a word of up to %u bits is needed, written like \"0x5d\"", width);
}

bool read_range(const json_t *object, const char *key, int64_t min, int64_t max,
                number_range *range, error_info *error) {
    const json_t *json = json_object_get(object, key);
    size_t size = json_array_size(json);
    *range = (number_range){.step = 1};
    return (whole_within(size ? json_array_get(json, 0) : json, min, max, &range->first) &&
            whole_within(size ? json_array_get(json, 1) : json, range->first, max, &range->last) &&
            (size < 3 ||
             (size == 3 && whole_within(json_array_get(json, 2), 1, INT32_MAX, &range->step)))) ||
           FAIL(error,
                "\"%s\" %s a whole number from %" PRId64 " to %" PRId64
                ", or a rising range of them: [first, last] or [first, last, step]",
                key, lack(object, key), min, max);
}

static bool read_optional_word(const json_t *object, const char *key, unsigned width,
                               uint64_t *word, error_info *error) {
    const json_t *json = json_object_get(object, key);
    return !json || wide_word_from_json(json, width, word, error) || FAIL_AT(error, "\"%s\"", key);
}

static bool read_crc_parameters(const json_t *json, crc_definition *crc, error_info *error) {
    int64_t width = 0;
    const char *generator = NULL;
    return keys_check(json, "poly, width, init, xorout, reflect_in, reflect_out", "", error) &&
           (!json_object_get(json, "width") ||
            read_integer(json, "width", 1, MAX_CRC_WIDTH, &width, error)) &&
           read_text(json, "poly", &generator, error) &&
           crc_definition_parse(generator, (unsigned)width, crc, error) &&
           read_optional_word(json, "init", crc->generator.width, &crc->preset, error) &&
           read_optional_word(json, "xorout", crc->generator.width, &crc->final_xor, error) &&
           (!json_object_get(json, "reflect_in") ||
            read_boolean(json, "reflect_in", &crc->reflect_in, error)) &&
           (!json_object_get(json, "reflect_out") ||
            read_boolean(json, "reflect_out", &crc->reflect_out, error));
}

bool claim_read_crc(claim *item, crc_definition *crc) {
    const json_t *json = json_object_get(item->json, "crc");
    const char *typed = json_plain_string(json);
    if (!typed && !json_is_object(json)) {
        return FAIL(item->error,
                    "\"crc\" %s a name such as \"24a\", terms such as \"D^16 + D^12 + D^5 + 1\", "
                    "or an object such as {\"width\": 16, \"poly\": \"0x1021\"}",
                    lack(item->json, "crc"));
    }
    return (typed ? crc_definition_parse(typed, 0, crc, item->error)
                  : read_crc_parameters(json, crc, item->error)) ||
           FAIL_AT(item->error, "\"crc\"");
}

bool claim_read_figure(claim *item, figure *stated) {
    static const char *const in_words[] = {"", "below ", "at most ", "above ", "at least "};
    const json_t *json = json_object_get(item->json, "stated");
    int64_t whole = 0;
    const char *typed = json_get_whole(json, &whole) ? arena_printf(item->pool, "%" PRId64, whole)
                                                     : json_plain_string(json);
    if (!typed) {
        return FAIL(item->error,
                    "\"stated\" %s a whole number, or a figure in quotes such as \"1.5e-5\", "
                    "whose digits tell its precision",
                    lack(item->json, "stated"));
    }
    if (!figure_parse(typed, stated, item->error)) {
        return FAIL_AT(item->error, "\"stated\"");
    }
    int chosen = RELATION_EQUAL;
    if (claim_has(item, "relation") &&
        !read_choice(item->json, "relation", RELATION_NAMES, &chosen, item->error)) {
        return false;
    }
    stated->relation = (relation)chosen;
    text_printf(&item->stated, "%s%s", in_words[chosen], typed);
    return true;
}
