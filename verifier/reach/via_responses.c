/* A file of answers that was made elsewhere, from the output of `requests`. */
#include "base/hash_table.h"
#include "formats/input_file.h"
#include "verifier/reach/implementation.h"
#include "verifier/run/selection.h"

#include <inttypes.h>
#include <stdlib.h>

/* More than the largest file can hold of answers. */
enum { MAX_LINES = 10000000 };

typedef struct {
    uint64_t id;
    uint32_t start, size;
    uint32_t line_number;
    bool requested;
} response;

typedef struct {
    implementation base;
    case_source *source;
    text content;
    json_t *greeting;
    response *responses;
    size_t count, capacity;
    size_t requested_count;
    hash_table by_id;
    text request;
} response_file;

/* Files of several runs may be joined, but answers that only a later greeting lists would go
 * unjudged. */
static bool take_greeting(response_file *self, json_t *greeting, error_info *error) {
    if (self->greeting && !json_equal(self->greeting, greeting)) {
        return FAIL(error, "this greeting differs from the first; judge each implementation's "
                           "answers in a file of its own");
    }
    json_decref(self->greeting);
    self->greeting = json_incref(greeting);
    return implementation_greeted(&self->base, greeting, error);
}

static bool take_line(response_file *self, response place, error_info *error) {
    const char *bytes = self->content.data + place.start;
    answer_line line = protocol_read_line(bytes, place.size, error);
    json_decref(line.message);
    bool may_greet = line.kind == LINE_LOG || !self->greeting;
    json_t *greeting = may_greet ? protocol_find_greeting(bytes, place.size) : NULL;
    if (greeting) {
        bool ok = take_greeting(self, greeting, error);
        json_decref(greeting);
        return ok;
    }
    log_add(&self->base.log, bytes, line.log_bytes);
    if (line.kind == LINE_LOG) {
        return true;
    }
    if (!self->base.identity) {
        return FAIL(error, "an answer comes before the greeting; the file must open with a line "
                           "that holds \"name\" and \"operations\"");
    }
    /* A damaged answer costs its case, as on a pipe; but a file that was cut short is no result. */
    if (line.kind == LINE_MALFORMED && (!line.has_id || bytes[place.size - 1] != '\n')) {
        return FAIL_AT(error, "an answer is damaged or cut short");
    }
    if (!line.has_id) {
        return FAIL(error, "an answer has an unknown id; ids are the 16 hex digits of a request");
    }
    if (!hash_table_add(&self->by_id, line.id, (uint32_t)self->count)) {
        return FAIL(error, "the id %016" PRIx64 " is repeated; answer each request once", line.id);
    }
    place.id = line.id;
    self->responses = memory_grow(self->responses, self->count, &self->capacity, sizeof place);
    self->responses[self->count++] = place;
    return true;
}

static bool index_lines(response_file *self, error_info *error) {
    const text *content = &self->content;
    response place = {0};
    for (; place.start < content->size; place.start += place.size) {
        const char *bytes = content->data + place.start;
        const char *end = memchr(bytes, '\n', content->size - place.start);
        place.size = (uint32_t)(end ? (size_t)(end - bytes) + 1 : content->size - place.start);
        if (++place.line_number > MAX_LINES) {
            return FAIL(error, "it has more than the limit of %s lines; leave the log text out",
                        grouped(MAX_LINES).text);
        }
        if (!take_line(self, place, error)) {
            return FAIL_AT(error, "line %u", place.line_number);
        }
    }
    return self->base.identity ||
           FAIL(error, "it has no greeting: a line that holds \"name\" and \"operations\"");
}

static response *response_to(response_file *self, const test_case *item) {
    text_truncate(&self->request, 0);
    int64_t index = hash_table_find(&self->by_id, protocol_write_request(&self->request, item));
    return index < 0 ? NULL : &self->responses[index];
}

static bool mark_case(void *context, const test_case *item, error_info *error) {
    (void)error;
    response_file *self = context;
    response *found = response_to(self, item);
    if (found && !found->requested) {
        found->requested = true;
        self->requested_count++;
    }
    return true;
}

/* Against the whole source: a narrower selection does not make the other answers unknown. */
static bool mark_requested(response_file *self, error_info *error) {
    const selection everything = {NO_FLAGS, NO_FLAGS, NO_FLAGS, .max_bits = -1, .advisory = true};
    bool ok = true;
    for (size_t unit = 0;
         ok && unit < self->source->unit_count && self->requested_count < self->count; unit++) {
        ok = selection_visit_unit(&everything, self->source, unit, mark_case, self, error);
    }
    return ok;
}

static bool start(implementation *base, error_info *error) {
    response_file *self = (response_file *)base;
    const char *path = base->spec.target;
    if (!input_file_read(path, &self->content, error) ||
        !(index_lines(self, error) || FAIL_AT(error, "%s", path)) || !mark_requested(self, error)) {
        return false;
    }
    for (size_t i = 0; i < self->count; i++) {
        if (!self->responses[i].requested) {
            return FAIL(error,
                        "%s: line %u: the id %016" PRIx64 " is unknown in these vectors; judge "
                        "with the same --vectors that made the requests",
                        path, self->responses[i].line_number, self->responses[i].id);
        }
    }
    return true;
}

static void send_nothing(implementation *base, const test_case *cases, size_t count) {
    (void)base, (void)cases, (void)count;
}

static size_t receive(implementation *base, const test_case *cases, size_t count, arena *pool,
                      answer *answers) {
    response_file *self = (response_file *)base;
    for (size_t i = 0; i < count; i++) {
        const response *found = response_to(self, &cases[i]);
        if (!found) {
            answer_without_outputs(&answers[i], OUTCOME_MISSING, "the file has no answer to it");
            continue;
        }
        error_info error;
        answer_line line =
            protocol_read_line(self->content.data + found->start, found->size, &error);
        if (line.message) {
            protocol_read_answer(line.message, cases->op, pool, &answers[i]);
        } else {
            answer_without_outputs(&answers[i], OUTCOME_ERRORED,
                                   arena_printf(pool, "malformed answer in line %u of the file: %s",
                                                found->line_number, error.text));
        }
        json_decref(line.message);
    }
    return count;
}

static void stop_nothing(implementation *base) {
    (void)base;
}

static void destroy(implementation *base) {
    response_file *self = (response_file *)base;
    json_decref(self->greeting);
    text_free(&self->content);
    text_free(&self->request);
    hash_table_free(&self->by_id);
    free(self->responses);
}

implementation *responses_implementation(case_source *source) {
    static const implementation_methods methods = {start, send_nothing, receive, stop_nothing,
                                                   destroy};
    response_file *self = memory_zeroed(1, sizeof *self);
    self->base.methods = &methods;
    self->source = source;
    return &self->base;
}
