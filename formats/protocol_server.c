#include "formats/protocol_server.h"

#include "operations/call.h"

static void add_quoted(text *out, const char *plain) {
    json_t *quoted = json_printable(plain);
    json_add_to_text(quoted, out);
    json_decref(quoted);
}

static void write_greeting(const answerer *other, text *out) {
    text_add(out, "{\"name\": ");
    add_quoted(out, other ? other->name : "phyproof");
    text_add(out, ", \"version\": ");
    add_quoted(out, other ? other->version : PHYPROOF_VERSION);
    text_add(out, ", \"operations\": [");
    const char *joint = "";
    for (size_t i = 0; i < operation_count(); i++) {
        if (!other || other->offers[i]) {
            text_printf(out, "%s\"%s\"", joint, operation_at(i)->name);
            joint = ", ";
        }
    }
    text_add(out, "]}\n");
}

static void write_refusal(text *out, const char *key, const char *reason) {
    text_printf(out, ", \"%s\": ", key);
    add_quoted(out, reason ? reason : "no reason was given");
}

static void write_answer(text *out, const test_case *item, const answer *result,
                         filler_style style) {
    if (result->outcome == OUTCOME_PASSED) {
        text_add(out, ", \"out\": ");
        record_write(out, item->op, item->op->outputs, &result->out, &item->in, style);
    } else {
        write_refusal(out, result->outcome == OUTCOME_UNSUPPORTED ? "unsupported" : "error",
                      result->reason);
    }
}

static bool answer_request(answerer *other, const json_t *request, arena *pool, text *out,
                           error_info *error) {
    if (!json_is_string(json_object_get(request, "op"))) {
        return FAIL(error, "a request needs \"op\", the name of an operation");
    }
    const operation *op = operation_require(json_text_at(request, "op"), error);
    if (other && !(op && other->offers[operation_index(op)])) {
        write_refusal(out, "unsupported", "not offered");
        return true;
    }
    test_case item = {.op = op, .id_stem = "request", .serial = NO_SERIAL, .flags = NO_FLAGS};
    model_call call = model_call_for(op, &item.in, &item.out, pool, error);
    if (!op ||
        !record_from_json(json_object_get(request, "in"), op->inputs, VALUES_STORED, pool, &item.in,
                          error) ||
        !model_run(&call)) {
        return false;
    }
    answer result = {.outcome = OUTCOME_PASSED, .out = item.out};
    if (other) {
        result.out.present = 0;
        other->ask(other, &item, pool, &result);
    }
    write_answer(out, &item, &result, other ? WITHOUT_FILLERS : WITH_FILLERS);
    return true;
}

bool protocol_serve_line(answerer *other, const char *line, size_t size, arena *pool, text *out,
                         error_info *error) {
    if (json_skip_space(line, size, 0) == size) {
        return true;
    }
    json_t *request = json_parse(line, size, error);
    const json_t *id = json_object_get(request, "id");
    if (!id && json_object_get(request, "phyproof")) {
        bool known = json_count_at(request, "phyproof") == 1;
        json_decref(request);
        if (known) {
            write_greeting(other, out);
        }
        return known || FAIL(error, "this phyproof speaks only version 1 of the protocol");
    }
    text_add(out, PROTOCOL_ANSWER_MARK ": ");
    json_add_to_text(id ? id : json_null(), out);
    if (!request || !answer_request(other, request, pool, out, error)) {
        write_refusal(out, "error", error->text);
    }
    text_add(out, "}\n");
    json_decref(request);
    return true;
}
