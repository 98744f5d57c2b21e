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
    bool *unlisted; /* by operation index: the greeting lacks it, but it has outputs here */
    hash_table by_id;
    text request;
} response_file;

/* Files of several runs of one implementation may be joined. */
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

/* Where the indexing is. */
typedef struct {
    size_t offset;
    uint32_t line_number;
    size_t no_value_before; /* a parse from an earlier line came this far in vain */
} reading;

static void move_to(const text *content, reading *at, size_t offset) {
    for (; at->offset < offset; at->offset++) {
        at->line_number += content->data[at->offset] == '\n';
    }
}

static size_t next_mark(const text *content, size_t offset) {
    return json_skip_space(content->data, content->size, offset);
}

static bool take_up_to(response_file *self, reading *at, size_t end, error_info *error) {
    response place = {.start = (uint32_t)at->offset,
                      .size = (uint32_t)(end - at->offset),
                      .line_number = at->line_number};
    move_to(&self->content, at, end);
    return take_line(self, place, error) || FAIL_AT(error, "line %u", place.line_number);
}

/* The end of the greeting or answer at `start`, however it is laid out; or 0. */
static size_t message_end(const text *content, reading *at, size_t start) {
    if (content->data[start] != '{' || start < at->no_value_before) {
        return 0;
    }
    size_t size = 0;
    error_info ignored;
    json_t *parsed = json_parse_at(content->data + start, content->size - start, &size, &ignored);
    bool found = json_object_get(parsed, "id") || json_object_get(parsed, "operations");
    json_decref(parsed);
    at->no_value_before = found || !size ? 0 : start + size - 1;
    return found ? start + size : 0;
}

/* From its opening bracket on. No log text can stand within, so any damage refuses the file. */
static bool take_list(response_file *self, reading *at, error_info *error) {
    const text *content = &self->content;
    size_t mark = next_mark(content, at->offset);
    do {
        move_to(content, at, next_mark(content, mark + 1));
        size_t end = at->offset;
        json_t *element = json_parse_at(content->data, content->size, &end, error);
        bool parsed = element != NULL;
        json_decref(element);
        if (!parsed || !take_up_to(self, at, end, error)) {
            return false;
        }
        mark = next_mark(content, end);
    } while (content->data[mark] == ',');
    if (content->data[mark] != ']') {
        error_set(error, "the list of answers is %s: ',' or ']' was expected",
                  mark < content->size ? "damaged" : "cut short");
        json_locate_error(content->data, mark, error);
        return false;
    }
    move_to(content, at, mark + 1);
    return true;
}

/* Takes a line; or the list, or the message of several lines, that it opens. */
static bool take_next(response_file *self, reading *at, error_info *error) {
    const text *content = &self->content;
    const char *newline = memchr(content->data + at->offset, '\n', content->size - at->offset);
    size_t line_end = newline ? (size_t)(newline - content->data) + 1 : content->size;
    size_t start = json_skip_space(content->data, line_end, at->offset);
    if (start == line_end) {
        return take_up_to(self, at, line_end, error);
    }
    if (content->data[start] == '[' && message_end(content, at, next_mark(content, start + 1))) {
        return take_list(self, at, error);
    }
    size_t end = message_end(content, at, start);
    return take_up_to(self, at, end > line_end ? end : line_end, error);
}

static bool index_lines(response_file *self, error_info *error) {
    reading at = {.line_number = 1};
    while (at.offset < self->content.size) {
        if (at.line_number > MAX_LINES) {
            return FAIL(error, "it has more than the limit of %s lines; leave the log text out",
                        grouped(MAX_LINES).text);
        }
        if (!take_next(self, &at, error)) {
            return false;
        }
    }
    return self->base.identity ||
           FAIL(error, "it has no greeting: a line that holds \"name\" and \"operations\"");
}

/* A damaged answer may have had some. */
static bool gives_outputs(const response_file *self, const response *found) {
    error_info ignored;
    answer_line line = protocol_read_line(self->content.data + found->start, found->size, &ignored);
    bool gives = line.message
                     ? protocol_has_outputs(line.message)
                     : memmem(self->content.data + found->start, found->size, "\"out\"", 5) != NULL;
    json_decref(line.message);
    return gives;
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
    size_t index = operation_index(item->op);
    if (found && !self->base.offers[index] && gives_outputs(self, found)) {
        self->base.offers[index] = self->unlisted[index] = true;
        json_array_append_new(self->base.notes,
                              json_printf("The greeting does not list %s, but the file answers it; "
                                          "those answers are judged.",
                                          item->op->name));
    }
    return true;
}

/* Against the whole source: a narrower selection does not make the other answers unknown. The
 * listed operations come first, as they mostly account for every answer. */
static bool mark_requested(response_file *self, error_info *error) {
    const selection everything = selection_of_patterns(NO_FLAGS);
    bool ok = true;
    for (int round = 0; round < 2 * EDITION_NEWEST; round++) {
        for (size_t unit = 0;
             ok && unit < self->source->unit_count && self->requested_count < self->count; unit++) {
            const case_unit *described = &self->source->units[unit];
            size_t index = operation_index(described->op);
            bool listed = self->base.offers[index] && !self->unlisted[index];
            if (described->edition - 1 + (listed ? 0 : EDITION_NEWEST) == round) {
                ok = selection_visit_unit(&everything, self->source, unit, mark_case, self, error);
            }
        }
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
        if (self->unlisted[operation_index(cases->op)] && !(found && gives_outputs(self, found))) {
            answer_without_outputs(&answers[i], OUTCOME_UNSUPPORTED,
                                   "the greeting does not list this operation");
            continue;
        }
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
    free(self->unlisted);
}

implementation *responses_implementation(case_source *source) {
    static const implementation_methods methods = {.start = start,
                                                   .send = send_nothing,
                                                   .receive = receive,
                                                   .stop = stop_nothing,
                                                   .destroy = destroy};
    response_file *self = memory_zeroed(1, sizeof *self);
    self->base.methods = &methods;
    self->source = source;
    self->unlisted = memory_zeroed(operation_count(), sizeof *self->unlisted);
    return &self->base;
}
