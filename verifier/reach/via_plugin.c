/* A plugin, in a worker process, with batches in shared memory. */
#include "operations/series.h"
#include "verifier/reach/batch_codec.h"
#include "verifier/reach/implementation.h"
#include "verifier/reach/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

enum { TICK_MS = 10, MEMORY_BYTES = CHANNEL_REQUEST_BYTES + CHANNEL_ANSWER_BYTES };

typedef enum { WORKER_BUSY, WORKER_READY, WORKER_GONE, WORKER_LATE } wait_result;

typedef struct {
    implementation base;
    pid_t pid;
    int socket, log_pipe, memory;
    channel_batch *batch;
    channel_answers *answers;
    uint32_t first_stamp;
    size_t answer_bytes;
    wait_result turn; /* how the worker ended the last batch */
} plugin_host;

static size_t progress_of(const plugin_host *self, size_t count) {
    size_t answered = atomic_load_explicit(&self->answers->answered, memory_order_acquire);
    return answered <= count ? answered : 0;
}

/* The timeout starts again whenever the progress mark passes another of `count` cases. */
static wait_result wait_for_worker(plugin_host *self, size_t count) {
    countdown timeout = countdown_from(self->base.spec.timeout);
    for (size_t seen = 0;;) {
        struct pollfd watched[] = {{self->socket, POLLIN, 0}, {self->log_pipe, POLLIN, 0}};
        poll(watched, COUNT_OF(watched), self->socket < 0 ? 1 : TICK_MS);
        if (watched[1].revents) {
            log_read(&self->base.log, &self->log_pipe);
        }
        char turn = 0;
        if (watched[0].revents) {
            if (read(self->socket, &turn, 1) == 1) {
                return WORKER_READY;
            }
            close_descriptor(&self->socket);
        }
        if (process_has_exited(self->pid)) {
            return WORKER_GONE;
        }
        if (progress_of(self, count) > seen) {
            seen = progress_of(self, count);
            timeout = countdown_from(self->base.spec.timeout);
        } else if (countdown_is_over(&timeout)) {
            return WORKER_LATE;
        }
    }
}

static process_ending end_worker(plugin_host *self) {
    process_ending ending = {0};
    if (self->pid) {
        ending = process_end(self->pid);
    }
    log_read_rest(&self->base.log, &self->log_pipe);
    close_descriptor(&self->socket);
    self->pid = 0;
    self->base.running = false;
    return ending;
}

static bool map_memory(plugin_host *self) {
    if (self->batch) {
        return true;
    }
    self->memory = memfd_create("phyproof", MFD_CLOEXEC);
    uint8_t *mapped =
        ftruncate(self->memory, MEMORY_BYTES) != 0
            ? MAP_FAILED
            : mmap(NULL, MEMORY_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, self->memory, 0);
    if (mapped == MAP_FAILED) {
        return false;
    }
    self->batch = (channel_batch *)mapped;
    self->answers = (channel_answers *)(mapped + CHANNEL_REQUEST_BYTES);
    return true;
}

static bool spawn_worker(plugin_host *self, error_info *error) {
    const implementation_spec *spec = &self->base.spec;
    int sockets[2] = {-1, -1};
    int logs[2] = {-1, -1};
    if (!map_memory(self) || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0 ||
        pipe2(logs, O_CLOEXEC) != 0) {
        error_set(error, "cannot make its channel (%s); check the limits in `ulimit -a`",
                  strerror(errno));
    } else {
        fcntl(logs[0], F_SETFL, O_NONBLOCK);
        const char *argv[] = {spec->worker, spec->target, spec->config ? spec->config : "",
                              spec->strict_memory ? "--strict-memory" : NULL, NULL};
        int descriptors[] = {
            -1, logs[1], logs[1], [CHANNEL_SOCKET] = sockets[1], [CHANNEL_MEMORY] = self->memory};
        self->pid = process_start(argv, descriptors, (int)COUNT_OF(descriptors), error);
    }
    self->socket = sockets[0];
    self->log_pipe = logs[0];
    close_descriptor(&sockets[1]);
    close_descriptor(&logs[1]);
    return self->pid != 0;
}

static bool read_greeting(plugin_host *self, error_info *error) {
    char parts[CHANNEL_GREETING_BYTES + 4] = "";
    memcpy(parts, self->answers->bytes, CHANNEL_GREETING_BYTES);
    if (parts[0]) {
        return FAIL(error, "%.1200s", parts);
    }
    const char *name = parts + 1;
    const char *version = name + strlen(name) + 1;
    json_t *operations = json_array();
    for (const char *op = version + strlen(version) + 1; *op; op += strlen(op) + 1) {
        json_array_append_new(operations, json_printable(op));
    }
    json_t *greeting = json_pack("{so so so}", "name", json_printable(name), "version",
                                 json_printable(version), "operations", operations);
    bool ok = implementation_greeted(&self->base, greeting, error);
    json_decref(greeting);
    return ok;
}

static bool start(implementation *base, error_info *error) {
    plugin_host *self = (plugin_host *)base;
    bool spawned = spawn_worker(self, error);
    wait_result result = spawned ? wait_for_worker(self, 0) : WORKER_READY;
    if (spawned && result == WORKER_READY && read_greeting(self, error)) {
        return true;
    }
    process_ending ending = end_worker(self);
    if (result == WORKER_GONE) {
        error_set(error, "it %s while loading or in its set-up; run it under a debugger",
                  ending.how.text);
    } else if (result == WORKER_LATE) {
        error_set(error, "loading and set-up took over %g s; raise --timeout", base->spec.timeout);
    }
    return false;
}

static void hand_over(plugin_host *self) {
    log_mark(&self->base.log, &self->log_pipe);
    self->turn = WORKER_BUSY;
    atomic_store(&self->answers->answered, 0);
    send(self->socket, "", 1, MSG_NOSIGNAL); /* a worker that is gone shows in the wait */
}

static wait_result end_of_turn(plugin_host *self, size_t count) {
    if (self->turn == WORKER_BUSY) {
        self->turn = wait_for_worker(self, count);
    }
    return self->turn;
}

static void send_cases(implementation *base, const test_case *cases, size_t count) {
    plugin_host *self = (plugin_host *)base;
    self->first_stamp += BATCH_CASES;
    self->answer_bytes = batch_encode(cases, count, self->first_stamp, self->batch);
    hand_over(self);
}

static void send_series(implementation *base, const case_series *series) {
    plugin_host *self = (plugin_host *)base;
    self->first_stamp += BATCH_CASES;
    self->answer_bytes = batch_encode_series(series, self->first_stamp, self->batch);
    hand_over(self);
}

static bool passes_series(implementation *base, const case_series *series) {
    plugin_host *self = (plugin_host *)base;
    return end_of_turn(self, series->count) == WORKER_READY &&
           progress_of(self, series->count) == series->count &&
           batch_matches_series(series, self->answers->bytes, self->first_stamp);
}

static size_t receive(implementation *base, const test_case *cases, size_t count, arena *pool,
                      answer *answers) {
    plugin_host *self = (plugin_host *)base;
    wait_result result = end_of_turn(self, count);
    size_t answered = progress_of(self, count);
    if (result != WORKER_READY || answered < count) {
        process_ending ending = end_worker(self);
        if (answered == count) {
            implementation_problem(base, json_printf("It %s between cases.", ending.how.text));
        } else if (result == WORKER_LATE) {
            answer_without_outputs(&answers[answered], OUTCOME_TIMED_OUT,
                                   arena_printf(pool, "no answer in %g s", base->spec.timeout));
        } else {
            answer_without_outputs(&answers[answered], OUTCOME_CRASHED,
                                   arena_printf(pool, "it %s", ending.how.text));
        }
    }
    batch_decode(cases->op, self->answers->bytes, self->answer_bytes, self->first_stamp, answered,
                 pool, answers);
    return answered < count ? answered + 1 : count;
}

static void stop(implementation *base) {
    plugin_host *self = (plugin_host *)base;
    close_descriptor(&self->socket);
    wait_result result = wait_for_worker(self, 0);
    process_ending ending = end_worker(self);
    if (result == WORKER_LATE) {
        implementation_problem(
            base, json_printf("Its tear-down did not end within %g s.", base->spec.timeout));
    } else if (!ending.clean) {
        implementation_problem(base, json_printf("It %s after the last case.", ending.how.text));
    }
}

static void destroy(implementation *base) {
    plugin_host *self = (plugin_host *)base;
    end_worker(self);
    if (self->batch) {
        munmap(self->batch, MEMORY_BYTES);
    }
    close_descriptor(&self->memory);
}

implementation *plugin_implementation(void) {
    static const implementation_methods methods = {.start = start,
                                                   .send = send_cases,
                                                   .receive = receive,
                                                   .stop = stop,
                                                   .destroy = destroy,
                                                   .send_series = send_series,
                                                   .passes_series = passes_series};
    plugin_host *self = memory_zeroed(1, sizeof *self);
    self->base.methods = &methods;
    self->socket = self->log_pipe = self->memory = -1;
    return &self->base;
}
