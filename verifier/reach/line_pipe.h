/* A shell command that is written to and read by lines, with both its outputs always drained. */
#ifndef VERIFIER_REACH_LINE_PIPE_H
#define VERIFIER_REACH_LINE_PIPE_H

#include "verifier/reach/log.h"
#include "verifier/reach/process.h"

typedef struct {
    pid_t pid;
    int to_child, from_child, log_pipe;
    bounded_log *log;
    text outgoing; /* add to it; it is written while lines are awaited */
    size_t written;
    bool close_when_written;
    text incoming;
    size_t consumed, scanned;
    bool skipping; /* the rest of a line that was too long */
    bool exited;
} line_pipe;

typedef enum {
    PIPE_LINE,
    PIPE_LAST_LINE, /* with no newline, so perhaps cut off by a crash */
    PIPE_LONG_LINE, /* the start of an answer that is over the limit */
    PIPE_ENDED,     /* the command has exited */
    PIPE_LATE,
} pipe_event;

bool line_pipe_start(line_pipe *self, const char *command, bounded_log *log, error_info *error);
void line_pipe_write(line_pipe *self);
/* Drops what is still to be written, but for the line that may be under way. */
void line_pipe_drop_unwritten(line_pipe *self);
/* The line is valid until the next call. Log text over the limit goes straight to the log. */
pipe_event line_pipe_next(line_pipe *self, countdown *timeout, size_t limit, const char **line,
                          size_t *size);
/* Also for one that is zeroed or has ended. */
process_ending line_pipe_end(line_pipe *self);

#endif
