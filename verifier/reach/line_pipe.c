#include "verifier/reach/line_pipe.h"

#include "formats/protocol.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum { TICK_MS = 10, READ_BYTES = 1 << 16, PIPE_BYTES = 1 << 20 };

bool line_pipe_start(line_pipe *self, const char *command, bounded_log *log, error_info *error) {
    int in[2] = {-1, -1};
    int out[2] = {-1, -1};
    int logs[2] = {-1, -1};
    pid_t pid = 0;
    if (pipe2(in, O_CLOEXEC) != 0 || pipe2(out, O_CLOEXEC) != 0 || pipe2(logs, O_CLOEXEC) != 0) {
        error_set(error, "cannot make its pipes (%s); check `ulimit -n`", strerror(errno));
    } else {
        pid = process_start((const char *[]){"/bin/sh", "-c", command, NULL},
                            (int[]){in[0], out[1], logs[1]}, 3, error);
    }
    *self = (line_pipe){
        .pid = pid, .to_child = in[1], .from_child = out[0], .log_pipe = logs[0], .log = log};
    int ours[] = {in[1], out[0], logs[0]};
    int theirs[] = {in[0], out[1], logs[1]};
    for (size_t i = 0; i < COUNT_OF(ours); i++) {
        fcntl(ours[i], F_SETFL, O_NONBLOCK);
        fcntl(ours[i], F_SETPIPE_SZ, PIPE_BYTES); /* so that neither side waits within a batch */
        close_descriptor(&theirs[i]);
    }
    return pid != 0;
}

void line_pipe_write(line_pipe *self) {
    if (self->written < self->outgoing.size && self->to_child >= 0) {
        ssize_t size = write(self->to_child, self->outgoing.data + self->written,
                             self->outgoing.size - self->written);
        if (size >= 0) {
            self->written += (size_t)size;
        } else if (errno != EAGAIN && errno != EINTR) {
            close_descriptor(&self->to_child);
        }
    }
    if (self->written == self->outgoing.size || self->to_child < 0) {
        text_truncate(&self->outgoing, 0);
        self->written = 0;
        if (self->close_when_written) {
            close_descriptor(&self->to_child);
        }
    }
}

void line_pipe_drop_unwritten(line_pipe *self) {
    text *outgoing = &self->outgoing;
    if (self->written < outgoing->size) {
        const char *rest = outgoing->data + self->written;
        size_t kept = strcspn(rest, "\n") + 1;
        memmove(outgoing->data, rest, kept);
        text_truncate(outgoing, kept);
        self->written = 0;
    }
}

static bool read_more(line_pipe *self) {
    text *incoming = &self->incoming;
    if (self->consumed) {
        memmove(incoming->data, incoming->data + self->consumed, incoming->size - self->consumed);
        text_truncate(incoming, incoming->size - self->consumed);
        self->scanned -= self->consumed;
        self->consumed = 0;
    }
    size_t before = incoming->size;
    ssize_t size = read(self->from_child, text_extend(incoming, READ_BYTES), READ_BYTES);
    if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) {
        close_descriptor(&self->from_child);
    }
    text_truncate(incoming, before + (size > 0 ? (size_t)size : 0));
    return size > 0;
}

/* Moves bytes either way, for one tick at most. */
static void exchange(line_pipe *self) {
    line_pipe_write(self);
    struct pollfd watched[] = {{self->from_child, POLLIN, 0},
                               {self->log_pipe, POLLIN, 0},
                               {self->outgoing.size ? self->to_child : -1, POLLOUT, 0}};
    poll(watched, COUNT_OF(watched), self->from_child < 0 ? 1 : TICK_MS);
    if (watched[1].revents) {
        log_read(self->log, &self->log_pipe);
    }
    if (watched[0].revents && read_more(self)) {
        return;
    }
    /* A child of its own may hold the pipe open, so the end of the pipe is not enough. What it
     * wrote just before its exit is read first. */
    self->exited = process_has_exited(self->pid) && !(self->from_child >= 0 && read_more(self));
}

/* Of a line that is over the limit, logs all before any answer. True if an answer is too long. */
static bool trim_long_line(line_pipe *self, size_t limit) {
    const char *start = self->incoming.data + self->consumed;
    size_t size = self->incoming.size - self->consumed;
    size_t mark_size = strlen(PROTOCOL_ANSWER_MARK);
    const char *mark = self->skipping ? NULL : memmem(start, size, PROTOCOL_ANSWER_MARK, mark_size);
    size_t logged = mark ? (size_t)(mark - start) : size - mark_size;
    log_add(self->log, start, logged);
    self->consumed += logged;
    return size - logged > limit;
}

pipe_event line_pipe_next(line_pipe *self, countdown *timeout, size_t limit, const char **line,
                          size_t *size) {
    /* Only a wait can be late: lines that are already here are given first. */
    for (;;) {
        const char *data = text_string(&self->incoming);
        const char *end = memchr(data + self->scanned, '\n', self->incoming.size - self->scanned);
        *line = data + self->consumed;
        self->scanned = end ? (size_t)(end - data) + 1 : self->incoming.size;
        *size = self->scanned - self->consumed;
        if (end || (self->exited && *size)) {
            bool skipped = self->skipping;
            self->skipping = false;
            self->consumed = self->scanned;
            if (skipped) {
                continue;
            }
            return end ? PIPE_LINE : PIPE_LAST_LINE;
        }
        if (*size > limit && trim_long_line(self, limit)) {
            *line = data + self->consumed;
            *size = self->scanned - self->consumed;
            self->consumed = self->scanned;
            self->skipping = true;
            return PIPE_LONG_LINE;
        }
        if (self->exited) {
            return PIPE_ENDED;
        }
        if (countdown_is_over(timeout)) {
            return PIPE_LATE;
        }
        exchange(self);
    }
}

process_ending line_pipe_end(line_pipe *self) {
    process_ending ending = {0};
    if (self->pid) {
        ending = process_end(self->pid);
    }
    if (self->log) {
        if (self->incoming.size > self->consumed) {
            text_add(&self->incoming, "\n");
            log_add(self->log, self->incoming.data + self->consumed,
                    self->incoming.size - self->consumed);
        }
        log_read_rest(self->log, &self->log_pipe);
        close_descriptor(&self->to_child);
        close_descriptor(&self->from_child);
    }
    text_free(&self->outgoing);
    text_free(&self->incoming);
    *self = (line_pipe){0};
    return ending;
}
