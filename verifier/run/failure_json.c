#include "verifier/run/failure_json.h"

#include "formats/field_format.h"
#include "operations/call.h"
#include "verifier/reach/implementation.h"

enum { HEAD_DIGITS = 64, SHOWN_BLOCKS = 8, MOST_RUNS = 8 };

static void abridge_string(json_t *bits) {
    const json_t *hex = json_object_get(bits, "hex");
    if (json_string_length(hex) > HEAD_DIGITS) {
        json_object_set_new(bits, "head", json_stringn(json_string_value(hex), HEAD_DIGITS));
        json_object_del(bits, "hex");
        json_object_del(bits, "null");
    }
}

static json_t *fields_to_json(const test_case *item, field_list fields, const record *values,
                              bool abridged) {
    record shown = *values;
    for (size_t i = 0; i < fields.count; i++) {
        value *own = &shown.values[i];
        if (abridged && record_has(values, i) && type_is_list(fields.items[i].type) &&
            own->list.count > SHOWN_BLOCKS) {
            own->list.count = SHOWN_BLOCKS;
        }
    }
    json_t *object = record_to_json(item->op, fields, &shown, &item->in);
    for (size_t i = 0; abridged && i < fields.count; i++) {
        json_t *member = json_object_get(object, fields.items[i].name);
        abridge_string(member);
        for (size_t block = 0; block < json_array_size(member); block++) {
            abridge_string(json_array_get(member, block));
        }
    }
    return object;
}

static void describe_difference(text *out, const test_case *item, const record *got,
                                const difference *found) {
    const field *described = &item->op->outputs.items[found->field];
    const type_descriptor *type = &FIELD_TYPES[described->type];
    if (found->block >= 0) {
        text_printf(out, "%s %d", type->item_name, (int)found->block);
    } else {
        text_add(out, described->name);
    }
    if (found->kind == DIFFERS_IN_NUMBER) {
        text_add(out, " is ");
        number_write(out, item->op, described, found->got.number, &item->in);
        text_add(out, ", not ");
        number_write(out, item->op, described, found->expected.number, &item->in);
    } else if (found->kind == DIFFERS_IN_COUNT) {
        text_printf(out, " holds %zu, not %zu", got->values[found->field].list.count,
                    item->out.values[found->field].list.count);
    } else if (found->kind == DIFFERS_IN_LENGTH) {
        text_printf(out, " has %u %ss, not %u", found->got.string.count, type->symbol->unit,
                    found->expected.string.count);
    } else {
        text_printf(out, " first differs at %s %d of %u, counted from 0", type->symbol->unit,
                    (int)found->bit, found->expected.string.count);
    }
}

/* A word that fits its width is shown bit by bit, too. Returns the type to show. */
static field_type see_word_as_bits(const test_case *item, arena *pool, difference *found) {
    const field *described = &item->op->outputs.items[found->field];
    unsigned width = operation_word_bits(item->op, described, &item->in);
    if (!width || (uint64_t)found->got.number > low_ones(width)) {
        return described->type;
    }
    found->expected.bits =
        bits_append_word(pool, (bit_string){0}, width, (uint32_t)found->expected.number);
    found->got.bits = bits_append_word(pool, (bit_string){0}, width, (uint32_t)found->got.number);
    found->bit = bits_first_difference(found->expected.bits, found->got.bits);
    return FIELD_BITS;
}

static json_t *window_of(const symbol_format *format, any_string expected, any_string string,
                         size_t start) {
    text shown = {0};
    for (size_t i = start; i < start + format->per_line && i < string.count; i++) {
        format->write(&shown, string, i, string_is_filler(expected, i));
    }
    json_t *window = json_string(text_string(&shown));
    text_free(&shown);
    return window;
}

static json_t *window_to_json(const symbol_format *format, const difference *found) {
    size_t place = (size_t)found->bit;
    size_t width = format->per_line;
    size_t start = place < width / 2 ? 0 : (place - width / 4) / (width / 8) * (width / 8);
    any_string expected = found->expected.string;
    return json_pack("{sI so so}", "start", (json_int_t)start, "expected",
                     window_of(format, expected, expected, start), "got",
                     window_of(format, expected, found->got.string, start));
}

static json_t *difference_to_json(const test_case *item, const record *got, arena *pool) {
    difference found;
    if (!first_difference(item, got, &found)) {
        return NULL;
    }
    text sentence = {0};
    describe_difference(&sentence, item, got, &found);
    json_t *object = json_pack("{ss ss so*}", "text", sentence.data, "field",
                               item->op->outputs.items[found.field].name, "block",
                               found.block < 0 ? NULL : json_integer(found.block));
    text_free(&sentence);
    field_type shown = see_word_as_bits(item, pool, &found);
    if (found.bit >= 0) {
        json_object_set_new(object, "bit", json_integer(found.bit));
        json_object_set_new(object, "window", window_to_json(FIELD_FORMATS[shown].symbol, &found));
    }
    return object;
}

/* Takes the block; one like the last lengthens its run. False where it has no room, and then no
 * later block may be added. */
static bool add_to_runs(json_t *runs, json_t *block) {
    json_t *last = json_array_get(runs, json_array_size(runs) - 1);
    json_object_set_new(block, "count", json_integer(json_count_at(last, "count")));
    bool same = json_equal(last, block);
    json_object_set_new(same ? last : block, "count",
                        json_integer(same ? json_count_at(last, "count") + 1 : 1));
    bool has_room = same || json_array_size(runs) < MOST_RUNS;
    if (!same && has_room) {
        json_array_append(runs, block);
    }
    json_decref(block);
    return has_room;
}

static void add_run(json_t *runs, int64_t count, int64_t bits) {
    if (count > 0 && bits >= 0) {
        json_array_append_new(
            runs, json_pack("{sI sI}", "count", (json_int_t)count, "bits", (json_int_t)bits));
    }
}

static int64_t number_given(const operation *op, const record *got, field_role role) {
    int index = field_with_role(op->outputs, role);
    return index >= 0 && record_has(got, (size_t)index) ? got->values[index].number : -1;
}

static json_t *runs_of_answer(const operation *op, const record *got) {
    json_t *runs = json_array();
    int index = field_with_role(op->outputs, ROLE_CODED);
    bool has_blocks = index >= 0 && op->outputs.items[index].type == FIELD_BLOCKS &&
                      record_has(got, (size_t)index);
    for (size_t i = 0; has_blocks && i < got->values[index].blocks.count; i++) {
        json_int_t bits = got->values[index].blocks.items[i].count;
        if (!add_to_runs(runs, json_pack("{sI}", "bits", bits))) {
            break;
        }
    }
    const bool has_two_sizes = field_with_role(op->outputs, ROLE_LONG_BLOCK_COUNT) >= 0;
    add_run(runs, number_given(op, got, ROLE_SHORT_BLOCK_COUNT),
            number_given(op, got, ROLE_SHORT_BLOCK_BITS));
    add_run(runs, number_given(op, got, has_two_sizes ? ROLE_LONG_BLOCK_COUNT : ROLE_BLOCK_COUNT),
            number_given(op, got, ROLE_BLOCK_BITS));
    if (!has_blocks && !json_array_size(runs)) {
        json_decref(runs);
        return NULL;
    }
    return runs;
}

/* The model only draws what the case expects: where the two disagree, there is no drawing. */
static json_t *layout_to_json(const test_case *item, const record *got, arena *pool) {
    record out;
    error_info unused;
    difference found;
    model_call call = model_call_for(item->op, &item->in, &out, pool, &unused);
    if (!model_run(&call) || !call.work.layout || first_difference(item, &out, &found)) {
        return NULL;
    }
    json_t *runs = json_array();
    bool has_room = true;
    for (int64_t block = 0; has_room && block < call.work.layout->count; block++) {
        block_shape shape = layout_shape(call.work.layout, block);
        has_room = add_to_runs(
            runs, json_pack("{sI sI sI sI}", "bits", (json_int_t)shape_bits(shape), "front_fill",
                            (json_int_t)shape.front_fill, "crc", (json_int_t)shape.crc, "back_fill",
                            (json_int_t)shape.back_fill));
    }
    return json_pack("{so so*}", "expected", runs, "got", runs_of_answer(item->op, got));
}

/* They count towards the bytes that a failure may take, but the last line always stands. */
static void add_last_words(json_t *failure, const answer *result, size_t room) {
    json_t *lines = report_list(failure, "last_words");
    for (const char *line = result->last_words; *line;) {
        size_t size = strcspn(line, "\n") + 1;
        if (strlen(line) <= room || !line[size]) {
            json_array_append_new(lines, json_stringn(line, size - 1));
        }
        line += size;
    }
    if (result->words_are_shared) {
        json_object_set_new(failure, "last_words_shared", json_true());
    }
}

json_t *failure_to_json(const test_case *item, const answer *result, size_t whole_bytes) {
    enum { MOST_FLAGS = 8 };
    const operation *op = item->op;
    test_case as_answered = *item;
    as_answered.out = result->out;
    bool abridged = case_bytes(item) > whole_bytes || case_bytes(&as_answered) > whole_bytes;
    json_t *flags = json_array();
    for (size_t i = 0; item->flags[i] && i < MOST_FLAGS; i++) {
        json_array_append_new(flags, json_printf("%.40s", item->flags[i]));
    }
    arena pool = {0};
    bool answered = result->outcome == OUTCOME_FAILED || result->out.present;
    json_t *failure = json_pack(
        "{so ss sI so so* so so so* so* so* so*}", "id", json_printable(case_id_of(item).text),
        "outcome", outcome_name(result->outcome), "size", (json_int_t)case_size(item), "flags",
        flags, "reason",
        result->reason && *result->reason ? json_printf("%.1000s", result->reason) : NULL, "in",
        fields_to_json(item, op->inputs, &item->in, abridged), "expected",
        fields_to_json(item, op->outputs, &item->out, abridged), "got",
        answered ? fields_to_json(item, op->outputs, &result->out, abridged) : NULL, "abridged",
        abridged ? json_true() : NULL, "difference", difference_to_json(item, &result->out, &pool),
        "layout", layout_to_json(item, &result->out, &pool));
    if (answer_has_last_words(result)) {
        add_last_words(failure, result, whole_bytes);
    }
    arena_free(&pool);
    return failure;
}
