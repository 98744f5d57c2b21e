#include "verifier/reach/log.h"

#include <errno.h>
#include <unistd.h>

enum { HEAD_BYTES = 2048, TAIL_BYTES = 4096, LONGEST_LINE = 300, MOST_LAST_READS = 64 };

static void clipped_add(clipped_text *log, const char *bytes, size_t size) {
    size_t to_head = HEAD_BYTES - log->head.size < size ? HEAD_BYTES - log->head.size : size;
    text_add_bytes(&log->head, bytes, to_head);
    size_t skipped = size - to_head > TAIL_BYTES ? size - to_head - TAIL_BYTES : 0;
    text_add_bytes(&log->tail, bytes + to_head + skipped, size - to_head - skipped);
    size_t excess = log->tail.size > TAIL_BYTES ? log->tail.size - TAIL_BYTES : 0;
    if (excess) {
        memmove(log->tail.data, log->tail.data + excess, TAIL_BYTES);
        text_truncate(&log->tail, TAIL_BYTES);
    }
    log->dropped += (int64_t)(skipped + excess);
}

static void clipped_free(clipped_text *log) {
    text_free(&log->head);
    text_free(&log->tail);
    *log = (clipped_text){0};
}

void log_add(bounded_log *log, const char *bytes, size_t size) {
    clipped_add(&log->all, bytes, size);
}

void close_descriptor(int *descriptor) {
    if (*descriptor >= 0) {
        close(*descriptor);
        *descriptor = -1;
    }
}

bool log_read(bounded_log *log, int *descriptor) {
    char bytes[1 << 16];
    ssize_t size = *descriptor < 0 ? 0 : read(*descriptor, bytes, sizeof bytes);
    if (size > 0) {
        log_add(log, bytes, (size_t)size);
        clipped_add(&log->recent, bytes, (size_t)size);
    } else if (size == 0 || (errno != EAGAIN && errno != EINTR)) {
        close_descriptor(descriptor);
    }
    return size > 0;
}

static void read_waiting(bounded_log *log, int *descriptor) {
    for (int reads = 0; reads < MOST_LAST_READS && log_read(log, descriptor); reads++) {
    }
}

void log_read_rest(bounded_log *log, int *descriptor) {
    read_waiting(log, descriptor);
    close_descriptor(descriptor);
}

void log_mark(bounded_log *log, int *descriptor) {
    read_waiting(log, descriptor);
    clipped_free(&log->recent);
}

static void add_lines(const text *part, json_t *lines) {
    for (size_t start = 0; start < part->size;) {
        const char *line = part->data + start;
        const char *end = memchr(line, '\n', part->size - start);
        size_t size = end ? (size_t)(end - line) : part->size - start;
        start += size + 1;
        size -= size && line[size - 1] == '\r';
        text shown = {0};
        text_add_printable(&shown, line, size < LONGEST_LINE ? size : LONGEST_LINE);
        text_add(&shown, size > LONGEST_LINE ? "..." : "");
        if (size) {
            json_array_append_new(lines, json_string(shown.data));
        }
        text_free(&shown);
    }
}

static void clipped_to_json(const clipped_text *log, json_t *lines) {
    text part = {0};
    text_add_bytes(&part, log->head.data, log->head.size);
    if (log->dropped) {
        text_printf(&part, "\n[%s bytes left out]\n", grouped(log->dropped).text);
    }
    text_add_bytes(&part, log->tail.data, log->tail.size);
    add_lines(&part, lines);
    text_free(&part);
}

void log_to_json(const bounded_log *log, json_t *lines) {
    clipped_to_json(&log->all, lines);
}

const char *log_last_words(const bounded_log *log, bool with_start, arena *pool) {
    enum { FIRST_LINES = 4, LAST_LINES = 6 };
    json_t *lines = json_array();
    clipped_to_json(&log->recent, lines);
    size_t count = json_array_size(lines);
    size_t first = with_start ? FIRST_LINES : 0;
    text words = {0};
    for (size_t i = 0; i < count; i++) {
        if (i < first || i + LAST_LINES >= count) {
            text_printf(&words, "%s\n", json_string_value(json_array_get(lines, i)));
        } else if (i == first && with_start) {
            text_add(&words, "[...]\n");
        }
    }
    const char *kept = count ? arena_printf(pool, "%s", words.data) : NULL;
    text_free(&words);
    json_decref(lines);
    return kept;
}

void log_explain(const bounded_log *log, error_info *error) {
    json_t *lines = json_array();
    log_to_json(log, lines);
    if (json_array_size(lines)) {
        error_info cause = *error;
        error_set(error, "%.1500s (it last printed: %s)", cause.text,
                  json_string_value(json_array_get(lines, json_array_size(lines) - 1)));
    }
    json_decref(lines);
}

void log_free(bounded_log *log) {
    clipped_free(&log->all);
    clipped_free(&log->recent);
}
