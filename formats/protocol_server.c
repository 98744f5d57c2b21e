#include "formats/protocol_server.h"

#include "formats/usual_json.h"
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

/* `item` has its operation and its inputs. */
static bool answer_case(answerer *other, test_case *item, arena *pool, text *out,
                        error_info *error) {
    item->id_stem = "request";
    item->serial = NO_SERIAL;
    item->flags = NO_FLAGS;
    answer result;
    result.outcome = OUTCOME_PASSED;
    result.reason = NULL;
    record *modelled = other ? &item->out : &result.out;
    model_call call = model_call_for(item->op, &item->in, modelled, pool, error);
    if (!model_run(&call)) {
        return false;
    }
    if (other) {
        result.out.present = 0;
        other->ask(other, item, pool, &result);
    }
    write_answer(out, item, &result, other ? WITHOUT_FILLERS : WITH_FILLERS);
    return true;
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
    test_case item = {.op = op};
    return op &&
           record_from_json(json_object_get(request, "in"), op->inputs, VALUES_STORED, pool,
                            &item.in, error) &&
           answer_case(other, &item, pool, out, error);
}

static const operation *operation_named(usual_span name) {
    static _Thread_local size_t last; /* requests come in long runs of one operation */
    for (size_t tried = 0; tried < operation_count();
         tried++, last = (last + 1) % operation_count()) {
        if (usual_span_is(name, operation_at(last)->name)) {
            return operation_at(last);
        }
    }
    return NULL;
}

/* False, with nothing written, for a line that needs the plain way. */
static bool serve_usual_line(answerer *other, usual_reader *usual, text *out, error_info *error) {
    usual_span id;
    usual_span name;
    if (!USUAL_TAKE(usual, "{") || !USUAL_KEY(usual, "id") || !usual_text(usual, &id) ||
        !USUAL_TAKE(usual, ",") || !USUAL_KEY(usual, "op") || !usual_text(usual, &name) ||
        !USUAL_TAKE(usual, ",") || !USUAL_KEY(usual, "in")) {
        return false;
    }
    test_case item;
    item.op = operation_named(name);
    if (!item.op || (other && !other->offers[operation_index(item.op)]) ||
        !usual_record(usual, item.op->inputs, VALUES_STORED, &item.in) || !usual_line_end(usual)) {
        return false;
    }
    text_add(out, PROTOCOL_ANSWER_MARK ": ");
    text_add_bytes(out, id.start - 1, id.size + 2); /* with its quotes */
    if (!answer_case(other, &item, usual->pool, out, error)) {
        write_refusal(out, "error", error->text);
    }
    text_add(out, "}\n");
    return true;
}

bool protocol_serve_line(answerer *other, const char *line, size_t size, arena *pool, text *out,
                         error_info *error) {
    if (serve_usual_line(other, &(usual_reader){line, line + size, pool}, out, error) ||
        json_skip_space(line, size, 0) == size) {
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
