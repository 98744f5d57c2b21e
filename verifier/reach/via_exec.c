/* A command that speaks the line protocol. */
#include "verifier/reach/implementation.h"
#include "verifier/reach/line_pipe.h"

enum { LEAST_LINE_LIMIT = 1 << 20 };

typedef struct {
    implementation base;
    line_pipe pipe;
    uint64_t ids[BATCH_CASES];
    uint64_t last_answered;
} exec_host;

/* The cases that were sent, and how far their answers have come. */
typedef struct {
    const test_case *cases;
    answer *answers;
    size_t count, done;
    arena *pool;
} awaited;

static void note_surplus(exec_host *self) {
    implementation_problem(&self->base,
                           json_string("It gave a surplus answer: one to no request, a second "
                                       "one to the same, or one out of order."));
}

/* Before the greeting, and behind the last answer. */
static void take_unasked_line(exec_host *self, const char *bytes, size_t size) {
    error_info ignored;
    answer_line line = protocol_read_line(bytes, size, &ignored);
    log_add(&self->base.log, bytes, size);
    if (line.kind != LINE_LOG) {
        note_surplus(self);
    }
    json_decref(line.message);
}

static bool start(implementation *base, error_info *error) {
    exec_host *self = (exec_host *)base;
    if (!line_pipe_start(&self->pipe, base->spec.target, &base->log, error)) {
        line_pipe_end(&self->pipe);
        return false;
    }
    text_add(&self->pipe.outgoing, PROTOCOL_GREETING);
    countdown timeout = countdown_from(base->spec.timeout);
    const char *line = NULL;
    size_t size = 0;
    pipe_event event;
    while ((event = line_pipe_next(&self->pipe, &timeout, LEAST_LINE_LIMIT, &line, &size)) <
           PIPE_ENDED) {
        json_t *greeting = protocol_find_greeting(line, size);
        if (greeting) {
            bool ok = implementation_greeted(base, greeting, error);
            json_decref(greeting);
            if (!ok) {
                line_pipe_end(&self->pipe);
            }
            return ok;
        }
        take_unasked_line(self, line, size);
    }
    process_ending ending = line_pipe_end(&self->pipe);
    if (event == PIPE_LATE) {
        return FAIL(error,
                    "no greeting came in %g s; it must print and flush a line with \"name\" and "
                    "\"operations\", or needs a longer --timeout",
                    base->spec.timeout);
    }
    return FAIL(error,
                "it %s before any greeting; check that it runs by itself and first prints a "
                "line with \"name\" and \"operations\"",
                ending.how.text);
}

static void send_cases(implementation *base, const test_case *cases, size_t count) {
    exec_host *self = (exec_host *)base;
    /* The earlier cases are settled. Their requests would pile up before one that never reads. */
    line_pipe_drop_unwritten(&self->pipe);
    log_mark(&base->log, &self->pipe.log_pipe);
    for (size_t i = 0; i < count; i++) {
        self->ids[i] = protocol_write_request(&self->pipe.outgoing, &cases[i]);
    }
    line_pipe_write(&self->pipe);
}

static void settle_errored(exec_host *self, awaited *batch, const char *reason) {
    self->last_answered = self->ids[batch->done];
    answer_without_outputs(&batch->answers[batch->done++], OUTCOME_ERRORED, reason);
}

static bool is_settled(const exec_host *self, const awaited *batch, uint64_t id) {
    bool settled = id == self->last_answered;
    for (size_t i = 0; !settled && i < batch->done; i++) {
        settled = id == self->ids[i];
    }
    return settled;
}

static void take_answer(exec_host *self, awaited *batch, const answer_line *line,
                        const error_info *error) {
    size_t owner = batch->done;
    while (owner < batch->count && !(line->has_id && self->ids[owner] == line->id)) {
        owner++;
    }
    if (owner == batch->count && line->has_id && is_settled(self, batch, line->id)) {
        note_surplus(self);
        return;
    }
    while (owner < batch->count && batch->done < owner) {
        settle_errored(self, batch, "no answer came before that of a later request");
    }
    if (line->kind == LINE_MALFORMED) {
        settle_errored(self, batch, arena_printf(batch->pool, "malformed answer: %s", error->text));
    } else if (owner == batch->count) {
        settle_errored(self, batch, "malformed answer: its id is not that of the request");
    } else {
        protocol_read_answer(line->message, batch->cases->op, batch->pool, &batch->answers[owner]);
        self->last_answered = self->ids[batch->done++];
    }
}

static void take_line(exec_host *self, awaited *batch, pipe_event event, const char *bytes,
                      size_t size) {
    error_info error;
    if (event == PIPE_LONG_LINE) {
        settle_errored(self, batch, "malformed answer: it is far longer than any right one");
        return;
    }
    if (protocol_read_usual_answer(bytes, size, self->ids[batch->done], batch->cases->op,
                                   batch->pool, &batch->answers[batch->done])) {
        self->last_answered = self->ids[batch->done++];
        return;
    }
    answer_line line = protocol_read_line(bytes, size, &error);
    log_add(&self->base.log, bytes, line.log_bytes);
    bool cut_off = event == PIPE_LAST_LINE && line.kind == LINE_MALFORMED;
    if (line.kind != LINE_LOG && !cut_off) {
        take_answer(self, batch, &line, &error);
    }
    json_decref(line.message);
}

static size_t receive(implementation *base, const test_case *cases, size_t count, arena *pool,
                      answer *answers) {
    exec_host *self = (exec_host *)base;
    awaited batch = {cases, answers, count, 0, pool};
    countdown timeout = countdown_from(base->spec.timeout);
    while (batch.done < count) {
        size_t before = batch.done;
        size_t limit = LEAST_LINE_LIMIT + 8 * case_bytes(&cases[before]);
        const char *line = NULL;
        size_t size = 0;
        pipe_event event = line_pipe_next(
            &self->pipe, &timeout, limit < MAX_LINE_BYTES ? limit : MAX_LINE_BYTES, &line, &size);
        if (event >= PIPE_ENDED) {
            process_ending ending = line_pipe_end(&self->pipe);
            base->running = false;
            bool late = event == PIPE_LATE;
            answer_without_outputs(
                &answers[before], late ? OUTCOME_TIMED_OUT : OUTCOME_CRASHED,
                late ? arena_printf(pool, "no answer in %g s; is each flushed?", base->spec.timeout)
                     : arena_printf(pool, "it %s", ending.how.text));
            return before + 1;
        }
        take_line(self, &batch, event, line, size);
        if (batch.done > before) {
            timeout = countdown_from(base->spec.timeout);
        }
    }
    return count;
}

static void stop(implementation *base) {
    exec_host *self = (exec_host *)base;
    self->pipe.close_when_written = true;
    countdown timeout = countdown_from(base->spec.timeout);
    const char *bytes = NULL;
    size_t size = 0;
    pipe_event event;
    while ((event = line_pipe_next(&self->pipe, &timeout, LEAST_LINE_LIMIT, &bytes, &size)) <
           PIPE_ENDED) {
        take_unasked_line(self, bytes, size);
    }
    process_ending ending = line_pipe_end(&self->pipe);
    if (event == PIPE_LATE) {
        implementation_problem(base, json_printf("It did not end within %g s of the end of its "
                                                 "input.",
                                                 base->spec.timeout));
    } else if (!ending.clean) {
        implementation_problem(base, json_printf("It %s after the last case.", ending.how.text));
    }
}

static void destroy(implementation *base) {
    line_pipe_end(&((exec_host *)base)->pipe);
}

implementation *exec_implementation(void) {
    static const implementation_methods methods = {
        .start = start, .send = send_cases, .receive = receive, .stop = stop, .destroy = destroy};
    exec_host *self = memory_zeroed(1, sizeof *self);
    self->base.methods = &methods;
    return &self->base;
}
