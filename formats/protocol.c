#include "formats/protocol.h"

#include "base/random.h"
#include "formats/json_lists.h"
#include "formats/usual_json.h"

#include <stdlib.h>

enum { ID_DIGITS = 16, MAX_REASON_BYTES = 400 };

void answer_clone(arena *pool, const operation *op, const answer *source, answer *copy) {
    copy->outcome = source->outcome;
    copy->reason = source->reason ? arena_printf(pool, "%s", source->reason) : NULL;
    bool has_words = answer_has_last_words(source);
    copy->last_words = has_words ? arena_printf(pool, "%s", source->last_words) : NULL;
    copy->words_are_shared = has_words && source->words_are_shared;
    record_clone(pool, op->outputs, &source->out, &copy->out);
}

static void write_id(char digits[ID_DIGITS], uint64_t id) {
    for (size_t i = 0; i < ID_DIGITS; i++) {
        digits[i] = "0123456789abcdef"[id >> (60 - 4 * i) & 15];
    }
}

uint64_t protocol_write_request(text *out, const test_case *item) {
    text_add(out, PROTOCOL_ANSWER_MARK ": \"");
    size_t id_start = out->size;
    text_add(out, "0000000000000000\", \"op\": \"");
    text_add(out, item->op->name);
    text_add(out, "\", \"in\": ");
    size_t inputs_start = out->size;
    record_write(out, item->op, item->op->inputs, &item->in, &item->in, WITHOUT_FILLERS);
    uint64_t id = hash_bytes(hash_text(case_id_of(item).text), "\n", 1);
    id = hash_bytes(id, out->data + inputs_start, out->size - inputs_start);
    write_id(out->data + id_start, id);
    text_add(out, "}\n");
    return id;
}

static bool opens_object(const char *line, size_t size) {
    size_t start = json_skip_space(line, size, 0);
    return start < size && line[start] == '{';
}

json_t *protocol_find_greeting(const char *line, size_t size) {
    const char *start = opens_object(line, size) ? line : memmem(line, size, "{\"name\"", 7);
    error_info ignored;
    json_t *greeting = start ? json_parse(start, size - (size_t)(start - line), &ignored) : NULL;
    if (!json_object_get(greeting, "operations")) {
        json_decref(greeting);
        return NULL;
    }
    json_restore_list(greeting, "operations");
    return greeting;
}

bool protocol_check_greeting(const json_t *greeting, error_info *error) {
    const json_t *operations = json_object_get(greeting, "operations");
    bool named = json_is_string(json_object_get(greeting, "name"));
    bool listed = json_is_array(operations);
    for (size_t i = 0; listed && i < json_array_size(operations); i++) {
        listed = json_plain_string(json_array_get(operations, i)) != NULL;
    }
    if (json_count_at(greeting, "phyproof") > 1) {
        return FAIL(error, "its greeting is of a later protocol version than 1; upgrade phyproof");
    }
    return (named && listed) ||
           FAIL(error,
                "%s; its greeting must be like {\"name\": \"acme\", \"version\": "
                "\"2.1\", \"operations\": [\"crc.24a.compute\"]}",
                named ? "\"operations\" is not a list of names"
                      : "\"name\" is missing or not text");
}

static bool read_id_from_text(const char *start, size_t size, uint64_t *id) {
    size_t offset = json_skip_space(start, size, strlen(PROTOCOL_ANSWER_MARK)) + 1;
    error_info ignored;
    json_t *string = offset < size ? json_parse_at(start, size, &offset, &ignored) : NULL;
    bool found = json_get_digest(string, id);
    json_decref(string);
    return found;
}

answer_line protocol_read_line(const char *line, size_t size, error_info *error) {
    answer_line result = {.kind = LINE_LOG, .log_bytes = size};
    bool tried_whole = opens_object(line, size);
    json_t *message = tried_whole ? json_parse(line, size, error) : NULL;
    const char *start = line;
    if (!message) {
        start = memmem(line, size, PROTOCOL_ANSWER_MARK, strlen(PROTOCOL_ANSWER_MARK));
        if (!start) {
            return result;
        }
        size_t rest = size - (size_t)(start - line);
        message = start == line ? NULL : json_parse(start, rest, error);
        if (!message) {
            result.kind = LINE_MALFORMED;
            result.has_id = read_id_from_text(start, rest, &result.id);
            return result;
        }
    }
    if (!json_object_get(message, "id")) {
        json_decref(message);
        return result;
    }
    result = (answer_line){LINE_ANSWER, (size_t)(start - line), message, false, 0};
    result.has_id = json_get_digest(json_object_get(message, "id"), &result.id);
    return result;
}

static const char *reason_from(const json_t *why, arena *pool) {
    size_t size = json_string_length(why);
    text shown = {0};
    text_add_printable(&shown, json_string_value(why),
                       size < MAX_REASON_BYTES ? size : MAX_REASON_BYTES);
    const char *reason = arena_copy(pool, shown.data, shown.size + 1);
    text_free(&shown);
    return reason;
}

/* A struct's unused members are written as null, and by MATLAB as []. */
static const json_t *given(const json_t *message, const char *key) {
    const json_t *member = json_object_get(message, key);
    bool empty = json_is_null(member) || (json_is_array(member) && !json_array_size(member));
    return empty ? NULL : member;
}

bool protocol_has_outputs(const json_t *message) {
    return given(message, "out") != NULL;
}

void protocol_read_answer(const json_t *message, const operation *op, arena *pool, answer *result) {
    const json_t *out = given(message, "out");
    const json_t *unsupported = given(message, "unsupported");
    const json_t *why = unsupported ? unsupported : given(message, "error");
    error_info error;
    result->outcome = OUTCOME_ERRORED;
    result->reason = NULL;
    result->out.present = 0;
    if (!out == !why || (unsupported && given(message, "error"))) {
        result->reason = arena_printf(pool,
                                      "malformed answer: it needs just one of \"out\", "
                                      "\"unsupported\" and \"error\", but has %s",
                                      why ? "several" : "none");
    } else if (why && !json_is_string(why)) {
        result->reason =
            arena_printf(pool, "malformed answer: \"%s\" must be a string that says why",
                         unsupported ? "unsupported" : "error");
    } else if (why) {
        result->outcome = unsupported ? OUTCOME_UNSUPPORTED : OUTCOME_ERRORED;
        result->reason = reason_from(why, pool);
    } else if (record_from_json(out, op->outputs, VALUES_ANSWERED, pool, &result->out, &error)) {
        result->outcome = OUTCOME_PASSED;
    } else {
        result->reason = arena_printf(pool, "malformed answer: %s", error.text);
        result->out.present = 0;
    }
}

bool protocol_read_usual_answer(const char *line, size_t size, uint64_t id, const operation *op,
                                arena *pool, answer *result) {
    char quoted[1 + ID_DIGITS + 1];
    quoted[0] = quoted[1 + ID_DIGITS] = '"';
    write_id(quoted + 1, id);
    const arena before = *pool;
    usual_reader usual = {line, line + size, pool};
    if (USUAL_TAKE(&usual, "{") && USUAL_KEY(&usual, "id") &&
        usual_literal(&usual, quoted, sizeof quoted) && USUAL_TAKE(&usual, ",") &&
        USUAL_KEY(&usual, "out") &&
        usual_record(&usual, op->outputs, VALUES_ANSWERED, &result->out) &&
        usual_line_end(&usual)) {
        result->outcome = OUTCOME_PASSED;
        result->reason = NULL;
        return true;
    }
    arena_rewind(pool, &before);
    return false;
}
