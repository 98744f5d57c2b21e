/* The line protocol: one JSON object a line. */
#ifndef FORMATS_PROTOCOL_H
#define FORMATS_PROTOCOL_H

#include "formats/report.h"
#include "formats/values.h"

#define PROTOCOL_GREETING "{\"phyproof\": 1}\n"
#define PROTOCOL_ANSWER_MARK "{\"id\""

enum { MAX_LINE_BYTES = 128 << 20 };

/* What came back for one case. Until it is judged, OUTCOME_PASSED means only that there is `out`.
 */
typedef struct {
    outcome outcome;
    const char *reason; /* may be NULL */
    record out;
    /* Only of a crash or a timeout: NULL, or the lines that it printed before. */
    const char *last_words;
    bool words_are_shared; /* earlier cases may have printed some of them */
} answer;

static inline bool answer_has_last_words(const answer *result) {
    return (result->outcome == OUTCOME_CRASHED || result->outcome == OUTCOME_TIMED_OUT) &&
           result->last_words;
}

void answer_clone(arena *pool, const operation *op, const answer *source, answer *copy);

/* Adds the line, and returns its id: FNV-1a over the case's id, a newline, and the text of "in". */
uint64_t protocol_write_request(text *out, const test_case *item);

/* The greeting in this line, or NULL for log text. */
json_t *protocol_find_greeting(const char *line, size_t size);
bool protocol_check_greeting(const json_t *greeting, error_info *error);

typedef enum { LINE_LOG, LINE_ANSWER, LINE_MALFORMED } line_kind;

typedef struct {
    line_kind kind;
    size_t log_bytes; /* at the start of the line */
    json_t *message;  /* of an answer; the caller frees it */
    bool has_id;      /* one of 16 hex digits; a malformed answer may still show its own */
    uint64_t id;
} answer_line;

/* Sets the error for LINE_MALFORMED. */
answer_line protocol_read_line(const char *line, size_t size, error_info *error);
bool protocol_has_outputs(const json_t *message);
/* A message of the wrong form makes the answer errored, with the reason. */
void protocol_read_answer(const json_t *message, const operation *op, arena *pool, answer *result);
/* The fast path for both steps: true only for outputs under this id, in the usual spelling. */
bool protocol_read_usual_answer(const char *line, size_t size, uint64_t id, const operation *op,
                                arena *pool, answer *result);

#endif
