#include "verifier/diagnosis/shelter.h"

#include "formats/input_file.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

struct shelter {
    FILE *stream;   /* in the child */
    json_t *direct; /* else: there is no child, and the messages go here */
};

void shelter_send(shelter *self, json_t *message) {
    if (self->direct) {
        json_array_append(self->direct, message);
    } else if (json_dumpf(message, self->stream, JSON_COMPACT) || fflush(self->stream)) {
        _exit(1);
    }
    json_decref(message);
}

/* The parent's handlers would discard its pending files. */
static void become_child(pid_t parent, double seconds) {
    static const int ENDINGS[] = {SIGINT, SIGTERM, SIGQUIT, SIGXCPU, SIGPROF};
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++) {
        signal(ENDINGS[i], SIG_DFL);
    }
    signal(SIGHUP, SIG_IGN);
    memory_on_exhaustion(NULL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) {
        _exit(1);
    }
    /* Unlike a resource limit, a timer is not handed down to the implementation. */
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = (time_t)seconds}, NULL);
}

static void take_messages(int descriptor, json_t *messages) {
    text sent = {0};
    error_info unused;
    input_read_bytes(descriptor, &sent, &unused);
    for (size_t offset = 0; offset < sent.size;) {
        json_t *message = json_parse_at(sent.data, sent.size, &offset, &unused);
        if (json_array_append_new(messages, message) != 0) {
            break;
        }
    }
    text_free(&sent);
}

json_t *shelter_run(void (*work)(shelter *self, void *context), void *context, double seconds) {
    json_t *messages = json_array();
    int ends[2] = {-1, -1};
    pid_t parent = getpid();
    pid_t child = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (child == 0) {
        become_child(parent, seconds);
        close(ends[0]);
        shelter self = {fdopen(ends[1], "w"), NULL};
        if (self.stream) {
            work(&self, context);
        }
        _exit(0);
    }
    if (ends[1] >= 0) {
        close(ends[1]);
        take_messages(ends[0], messages);
        close(ends[0]);
    }
    if (child > 0) {
        waitpid(child, NULL, 0);
    } else {
        work(&(shelter){NULL, messages}, context);
    }
    return messages;
}
