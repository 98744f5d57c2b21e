#include "cli/commands.h"
#include "formats/input_file.h"
#include "formats/output_file.h"
#include "formats/protocol.h"

#include <errno.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16, MOST_HELD_BYTES = 1 << 20 };

typedef struct {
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
        ok = protocol_serve_line(incoming->data + start, size, &self->pool, &self->replies, error);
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

static exit_status serve(arguments *args, error_info *error) {
    (void)args;
    server self = {0};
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
    return ok ? EXIT_PASSED : EXIT_CANNOT_RUN;
}

const command COMMAND_SERVE = {
    .name = "serve",
    .usage = "< REQUESTS > ANSWERS",
    .summary = "Be the model on the line protocol: a golden model for any language",
    .examples = "  phyproof verify --exec 'phyproof serve'\n",
    .run = serve,
};
