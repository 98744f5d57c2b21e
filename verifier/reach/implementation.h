/* The code under test, however it is reached: a plugin, a command, or a file of responses. */
#ifndef VERIFIER_REACH_IMPLEMENTATION_H
#define VERIFIER_REACH_IMPLEMENTATION_H

#include "formats/protocol.h"
#include "verifier/reach/log.h"

typedef enum { VIA_PLUGIN, VIA_EXEC, VIA_RESPONSES } implementation_way;

typedef struct {
    implementation_way way;
    const char *typed;  /* as the user gave it */
    const char *target; /* the file or command */
    const char *config; /* may be NULL */
    const char *worker;
    double timeout;
    bool strict_memory;
} implementation_spec;

/* The most that may be sent at once; the bytes may be passed by the last case. */
enum { BATCH_CASES = 8192, BATCH_BYTES = 768 << 10 };

/* A real stack aborts on hundreds of sizes before its silent fault shows. */
enum { MOST_TIMEOUTS = 3, MOST_CRASHES_IN_A_ROW = 500 };

typedef struct implementation implementation;

typedef struct {
    /* Until the greeting is in. */
    bool (*start)(implementation *self, error_info *error);
    /* Cases of one operation. Does not wait. */
    void (*send)(implementation *self, const test_case *cases, size_t count);
    /* Settles at least one of them, in order; fewer than all only if the process is gone. */
    size_t (*receive)(implementation *self, const test_case *cases, size_t count, arena *pool,
                      answer *answers);
    /* An orderly end, with any problem noted. */
    void (*stop)(implementation *self);
    void (*destroy)(implementation *self);
    /* NULL, or the fast path: as `send`. */
    void (*send_series)(implementation *self, const case_series *series);
    /* Waits. True where every answer is plainly right; else `receive` settles these cases. */
    bool (*passes_series)(implementation *self, const case_series *series);
} implementation_methods;

struct implementation {
    const implementation_methods *methods;
    implementation_spec spec;
    bool running;
    bool broken;         /* it would not start again */
    const operation *op; /* of the last cases, with the two counts that give it up */
    int timeouts, crashes_in_a_row;
    bool stops_at_first_loss; /* gives the operation up at one crash or timeout */
    json_t *identity;         /* as in a report */
    bool *offers;             /* by operation index */
    json_t *problems;         /* each fails the run */
    json_t *notes;
    bounded_log log;
};

/* Starts it. An error names the implementation. `source` is what a file of responses answers. */
implementation *implementation_open(const implementation_spec *spec, case_source *source,
                                    error_info *error);
/* Cases of one operation. Starts a new process where the last is gone, and does not wait. */
void implementation_send(implementation *self, const test_case *cases, size_t count);
/* Settles all that were sent, through any crashes; but gives an operation up after too many. */
void implementation_collect(implementation *self, const test_case *cases, size_t count, arena *pool,
                            answer *answers);
/* Both of these. */
void implementation_ask(implementation *self, const test_case *cases, size_t count, arena *pool,
                        answer *answers);
/* The fast path, where the methods have it. Unless the series passes, collect its cases. */
void implementation_send_series(implementation *self, const case_series *series);
bool implementation_passes_series(implementation *self, const case_series *series);
void implementation_stop(implementation *self);
/* Adds its problems, notes and log to a report. */
void implementation_describe(const implementation *self, json_t *report);
void implementation_free(implementation *self);

/* For the three ways. */

implementation *plugin_implementation(void);
implementation *exec_implementation(void);
implementation *responses_implementation(case_source *source);

/* Takes the first process's greeting; later ones change nothing. */
bool implementation_greeted(implementation *self, const json_t *greeting, error_info *error);
void implementation_problem(implementation *self, json_t *sentence);

static inline void answer_without_outputs(answer *result, outcome which, const char *reason) {
    result->outcome = which;
    result->reason = reason;
    result->out.present = 0;
    result->last_words = NULL;
}

/* Cases lie too far apart for the processor to guess the next, and little of each is used. */
enum { PREFETCH_CASES = 8 };

static inline void prefetch_case(const test_case *item) {
    __builtin_prefetch(item);
    __builtin_prefetch(&item->in.values[1]);
    __builtin_prefetch(&item->out);
    __builtin_prefetch(&item->out.values[1]);
}

/* The bytes of a case's inputs and outputs, roughly: the scale of any sane answer. */
size_t case_bytes(const test_case *item);

#endif
