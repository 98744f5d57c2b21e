#include "cli/commands.h"
#include "cli/implementation_options.h"
#include "formats/input_file.h"
#include "formats/output_file.h"
#include "verifier/run/relay.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16, MOST_HELD_BYTES = 1 << 20 };

typedef struct {
    answerer *other; /* NULL for the model */
    text incoming, replies;
    size_t scanned;
    arena pool;
} server;

static bool send_replies(server *self, error_info *error) {
    bool ok = !self->replies.size || output_save("-", &self->replies, error);
    text_truncate(&self->replies, 0);
    return ok;
}

/* At the end of the input, also a last line without its newline. */
static bool answer_lines(server *self, bool at_end, error_info *error) {
    text *incoming = &self->incoming;
    size_t start = strncmp(text_string(incoming), "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    bool ok = true;
    while (ok && start < incoming->size) {
        size_t from = self->scanned > start ? self->scanned : start;
        const char *end = memchr(incoming->data + from, '\n', incoming->size - from);
        if (!end && !at_end) {
            break;
        }
        size_t size = end ? (size_t)(end - incoming->data) + 1 - start : incoming->size - start;
        ok = protocol_serve_line(self->other, incoming->data + start, size, &self->pool,
                                 &self->replies, error);
        ok = ok && (self->replies.size < MOST_HELD_BYTES || send_replies(self, error));
        arena_reset(&self->pool);
        start += size;
    }
    if (start) {
        memmove(incoming->data, incoming->data + start, incoming->size - start);
        text_truncate(incoming, incoming->size - start);
    }
    self->scanned = incoming->size;
    return ok && (incoming->size <= MAX_LINE_BYTES ||
                  FAIL(error, "a request line is over the limit of %d MiB", MAX_LINE_BYTES >> 20));
}

static bool answer_all(answerer *other, error_info *error) {
    server self = {.other = other};
    bool ok = true;
    bool first = true;
    for (ssize_t size = 1; ok && size;) {
        size_t before = self.incoming.size;
        size = input_read_some(STDIN_FILENO, text_extend(&self.incoming, READ_BYTES), READ_BYTES);
        ok = size >= 0 || FAIL(error, "cannot read standard input (%s)", strerror(errno));
        text_truncate(&self.incoming, before + (size > 0 ? (size_t)size : 0));
        /* A saved file of requests may be UTF-16 or gzipped, and is then read whole. */
        if (ok && first && input_is_encoded(&self.incoming)) {
            ok = input_read_rest(STDIN_FILENO, &self.incoming, error) ||
                 FAIL_AT(error, "standard input");
            size = 0;
        }
        first &= !self.incoming.size;
        ok = ok && answer_lines(&self, size == 0, error);
        /* Before every wait for input, so that a caller may go line by line. */
        ok = send_replies(&self, error) && ok;
    }
    text_free(&self.incoming);
    text_free(&self.replies);
    arena_free(&self.pool);
    return ok;
}

static void tell_each(const json_t *lines, const char *opening) {
    for (size_t i = 0; i < json_array_size(lines); i++) {
        fprintf(stderr, "%s%s\n", opening, json_string_value(json_array_get(lines, i)));
    }
}

/* A lost case has its error in the answers. Trouble outside any case has only the exit status. */
static exit_status serve_implementation(const implementation_spec *spec, error_info *error) {
    implementation *subject = implementation_open(spec, NULL, error);
    if (!subject) {
        return EXIT_CANNOT_RUN;
    }
    relay between = relay_for(subject);
    bool ok = answer_all(&between.answers, error);
    implementation_stop(subject);
    json_t *said = json_object();
    implementation_describe(subject, said);
    tell_each(json_object_get(said, "log"), "");
    tell_each(json_object_get(said, "notes"), "phyproof: ");
    tell_each(json_object_get(said, "problems"), "phyproof: ");
    if (between.lost) {
        fprintf(stderr, "phyproof: %s request%s got an error for a crash or a timeout\n",
                grouped(between.lost).text, plural(between.lost));
    }
    bool has_problems = json_array_size(subject->problems) > 0;
    json_decref(said);
    implementation_free(subject);
    return !ok ? EXIT_CANNOT_RUN : has_problems ? EXIT_NOT_PASSED : EXIT_PASSED;
}

static exit_status serve(arguments *args, error_info *error) {
    implementation_spec *specs;
    size_t count;
    if (!implementations_named(args, &specs, &count, error)) {
        return EXIT_CANNOT_RUN;
    }
    if (count > 1 || argument_text(args, "--responses")) {
        error_set(error, "serve takes one --plugin or --exec, or neither to be the model");
        return EXIT_CANNOT_RUN;
    }
    if (count) {
        return serve_implementation(specs, error);
    }
    return answer_all(NULL, error) ? EXIT_PASSED : EXIT_CANNOT_RUN;
}

const command COMMAND_SERVE = {
    .name = "serve",
    .usage = "[IMPL] < REQUESTS > ANSWERS",
    .summary = "Answer the line protocol: as the model, or with a plugin",
    .examples = "  phyproof verify --exec 'phyproof serve'\n"
                "  phyproof serve --plugin ./adapter.so < requests.jsonl > responses.jsonl\n",
    .groups = {IMPLEMENTATION_OPTIONS},
    .run = serve,
};
