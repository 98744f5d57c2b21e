/* What an implementation prints: the start and the end are kept, however much it is. */
#ifndef VERIFIER_REACH_LOG_H
#define VERIFIER_REACH_LOG_H

#include "formats/json.h"

typedef struct {
    text head;
    text tail;
    int64_t dropped;
} clipped_text;

typedef struct {
    clipped_text all;
    clipped_text recent; /* what came through the log's own pipe since the mark */
} bounded_log;

void log_add(bounded_log *log, const char *bytes, size_t size);
/* One read from a non-blocking pipe; false when it gave nothing. At the pipe's end it closes the
 * descriptor and sets it to -1. */
bool log_read(bounded_log *log, int *descriptor);
/* All that a process left behind, and then closes the descriptor. */
void log_read_rest(bounded_log *log, int *descriptor);

/* Reads what waits in the pipe, which is then no part of any last words. */
void log_mark(bounded_log *log, int *descriptor);
/* The last few lines since the mark, or NULL. `with_start` adds the first few, where a sanitizer
 * names the fault. */
const char *log_last_words(const bounded_log *log, bool with_start, arena *pool);

/* Adds the lines to a JSON list. */
void log_to_json(const bounded_log *log, json_t *lines);
/* Adds the last line, if any, to the end of an error. */
void log_explain(const bounded_log *log, error_info *error);
void log_free(bounded_log *log);

void close_descriptor(int *descriptor);

#endif
