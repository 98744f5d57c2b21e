/* Child processes, each in a group of its own that is ended on every way out. */
#ifndef VERIFIER_PROCESS_H
#define VERIFIER_PROCESS_H

#include "model/value.h"

#include <sys/types.h>

enum { PROCESS_MAX_DESCRIPTORS = 5, PROCESS_MAX_LIVE = 256 };

/* Seconds on a steady clock. */
double clock_now(void);

/* The child gets descriptors[i] as its number i; -1 stands for /dev/null. Returns its pid, or 0. */
pid_t process_start(const char *const *argv, const int *descriptors, int count, error_info *error);
/* Without reaping it. */
bool process_has_exited(pid_t pid);

typedef struct {
    bool clean;     /* exit status 0 */
    short_text how; /* "exited with status 3" */
} process_ending;

/* Kills what is left of the group, and waits until it is gone. */
process_ending process_end(pid_t pid);
/* Also the descendants that left their group. Safe in a signal handler. */
void process_end_all(void);

#endif
