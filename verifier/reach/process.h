/* Child processes, each in a group of its own that is ended on every way out.
 *
 * A keeper process stands between the verifier and each child. When the child exits, or the
 * verifier says so or dies (even by SIGKILL), it kills all that descends from the child, and then
 * ends just as the child did. The pids here are the keepers'. */
#ifndef VERIFIER_REACH_PROCESS_H
#define VERIFIER_REACH_PROCESS_H

#include "operations/value.h"

#include <sys/types.h>

enum { PROCESS_MAX_DESCRIPTORS = 5, PROCESS_MAX_LIVE = 256 };

/* Seconds on a steady clock. */
double clock_now(void);

/* A timeout that stands still while the verifier does, as after Ctrl-Z. Ask it often. */
typedef struct {
    double seconds_left, last_asked;
} countdown;

countdown countdown_from(double seconds);
bool countdown_is_over(countdown *timeout);

/* The child gets descriptors[i] as its number i; -1 stands for /dev/null. Returns its pid, or 0. */
pid_t process_start(const char *const *argv, const int *descriptors, int count, error_info *error);
/* Without reaping it. */
bool process_has_exited(pid_t pid);

typedef struct {
    bool clean;     /* exit status 0 */
    short_text how; /* "exited with status 3" */
} process_ending;

/* Kills the child and its descendants, and waits until they are gone. */
process_ending process_end(pid_t pid);
/* Safe in a signal handler. */
void process_end_all(void);

#endif
