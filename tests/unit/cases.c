#include "tests/unit/cases.h"

#include "faults/catalogue.h"
#include "formats/text.h"

#include <inttypes.h>
#include <stdlib.h>

static bit_string parse_bits(const char *written) {
    if (written[0] && written[1] == '*') {
        size_t count = strtoul(written + 2, NULL, 10);
        uint8_t *bytes = bits_alloc(&test_pool, count);
        bits_fill(bytes, 0, count, written[0] == '1');
        return bits_view(bytes, count);
    }
    size_t digits = strcspn(written, "/");
    uint8_t *bytes = bits_alloc(&test_pool, 4 * digits);
    for (size_t i = 0; i < digits; i++) {
        bits_put_word(bytes, 4 * i, 4, (uint32_t)hex_digit_value(written[i]));
    }
    return bits_view(bytes, written[digits] ? strtoul(written + digits + 1, NULL, 10) : 4 * digits);
}

static test_case parse_case(const char *operation_name, const char *inputs) {
    test_case item = {.op = operation_find(operation_name), .id_stem = "test", .serial = NO_SERIAL};
    char *rest = arena_printf(&test_pool, "%s", inputs);
    for (char *word; (word = strsep(&rest, " "));) {
        const char *name = strsep(&word, "=");
        size_t index = (size_t)field_find(item.op->inputs, name);
        value parsed = {.number = strtoll(word, NULL, 0)};
        if (item.op->inputs.items[index].type == FIELD_BITS) {
            parsed.bits = parse_bits(word);
        } else if (item.op->inputs.items[index].type == FIELD_BLOCKS) {
            bit_string *items = arena_alloc(&test_pool, strlen(word) * sizeof *items);
            parsed.blocks = (block_list){items, 0};
            while (word) {
                items[parsed.blocks.count++] = parse_bits(strsep(&word, ","));
            }
        }
        record_set(&item.in, index, parsed);
    }
    return item;
}

test_case case_from(const char *operation_name, const char *inputs) {
    test_case item = parse_case(operation_name, inputs);
    error_info error = {""};
    case_complete(&item, &test_pool, &error);
    EXPECT_TEXT(error.text, "");
    return item;
}

const char *refusal_of(const char *operation_name, const char *inputs) {
    test_case item = parse_case(operation_name, inputs);
    error_info error = {""};
    case_complete(&item, &test_pool, &error);
    return arena_printf(&test_pool, "%s", error.text);
}

const char *outputs_text(const operation *op, const record *out, const char *names) {
    text shown = {0};
    char *rest = arena_printf(&test_pool, "%s", names);
    for (char *word; (word = strsep(&rest, " "));) {
        const char *name = strsep(&word, "=");
        size_t index = (size_t)field_find(op->outputs, name);
        const value *item = &out->values[index];
        field_type type = op->outputs.items[index].type;
        text_printf(&shown, "%s%s=", shown.size ? " " : "", name);
        if (!record_has(out, index)) {
            text_add(&shown, "none");
        } else if (type == FIELD_BITS) {
            text_add_hex(&shown, item->bits);
            text_printf(&shown, "/%u", item->bits.count);
        } else if (type == FIELD_BLOCKS) {
            for (size_t i = 0; i < item->blocks.count; i++) {
                text_printf(&shown, "%s%u", i ? "," : "", item->blocks.items[i].count);
            }
        } else {
            text_printf(&shown, type == FIELD_WORD ? "%" PRIx64 : "%" PRId64, item->number);
        }
    }
    const char *result = arena_printf(&test_pool, "%s", text_string(&shown));
    text_free(&shown);
    return result;
}

void expect_answer(const char *name, const char *inputs, const char *outputs) {
    test_case item = case_from(name, inputs);
    EXPECT_TEXT(outputs_text(item.op, &item.out, outputs), outputs);
}

static play_result play_catalogued(const char *id, const test_case *item, record *out) {
    const fault *played = catalogue_find(id);
    if (!expect_text(played ? id : "no such fault", id, true, __FILE__, __LINE__)) {
        return PLAY_BROKE_DOWN;
    }
    fault_player *player = fault_player_new(played);
    error_info unused;
    model_call call = model_call_for(item->op, &item->in, out, &test_pool, &unused);
    play_result result = fault_play(player, &call);
    fault_player_free(player);
    return result;
}

bool expect_answered(const char *id, const test_case *item, record *out) {
    return expect_equal(play_catalogued(id, item, out), PLAY_ANSWERED, id, __FILE__, __LINE__);
}

void expect_ending(const char *id, const char *name, const char *inputs, play_result ending) {
    test_case item = case_from(name, inputs);
    record out = {0};
    expect_equal(play_catalogued(id, &item, &out), ending, id, __FILE__, __LINE__);
}

void expect_slip(const char *id, const char *name, const char *inputs, const char *right,
                 const char *wrong) {
    test_case item = case_from(name, inputs);
    EXPECT_TEXT(outputs_text(item.op, &item.out, right), right);
    record out = {0};
    if (expect_answered(id, &item, &out)) {
        EXPECT_TEXT(outputs_text(item.op, &out, wrong), wrong);
    }
}
