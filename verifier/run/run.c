#include "verifier/run/run.h"

#include "base/random.h"
#include "formats/compression.h"
#include "verifier/run/replay.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct {
    run *result;
    size_t *queue; /* this shard's units */
    size_t queue_length, taken, finished;
    bool failed;
    error_info error;
    pthread_mutex_t lock;
} schedule;

typedef struct {
    test_case cases[BATCH_CASES];
    answer answers[BATCH_CASES];
    size_t count;
    arena pool;
} batch;

typedef struct {
    schedule *shared;
    implementation **tested;
    pthread_t thread;
    batch batches[2];
    tally sum;     /* of the unit at hand */
    text outcomes; /* likewise: its outcome, then the optional outputs that it left out */
} job;

void add_to_digests(uint64_t digests[2], const test_case *item, const record *got, size_t place,
                    arena *pool) {
    digests[case_size(item) % 8 != 0] += hash_mix(answer_digest(item, got, pool) + place);
}

static bool fill(batch *next, case_stream *stream, error_info *error) {
    arena_reset(&next->pool);
    next->count = 0;
    pull_result result = PULL_CASE;
    for (; next->count < BATCH_CASES && next->pool.used < BATCH_BYTES; next->count++) {
        result = stream_pull(stream, &next->pool, &next->cases[next->count], error);
        if (result != PULL_CASE) {
            break;
        }
    }
    return result != PULL_ERROR;
}

_Static_assert(MAX_OUTPUTS <= 8, "the outputs that a case left out are kept in one byte");

static void settle(job *self, size_t unit, batch *done) {
    size_t first = self->outcomes.size / 2;
    char *codes = text_extend(&self->outcomes, 2 * done->count);
    for (size_t i = 0; i < done->count; i++) {
        const test_case *item = &done->cases[i];
        answer *result = &done->answers[i];
        unsigned omitted = judge(item, result, &done->pool);
        tally_count(&self->sum, item, result, omitted, order_of(unit, first + i));
        codes[2 * i] = (char)result->outcome;
        codes[2 * i + 1] = (char)omitted;
        if (result->outcome == OUTCOME_FAILED) {
            add_to_digests(self->shared->result->units[unit].digests, item, &result->out, first + i,
                           &done->pool);
        }
    }
}

static void show_progress(schedule *shared, const operation *op) {
    if (shared->result->plan.progress) {
        pthread_mutex_lock(&shared->lock);
        shared->result->plan.progress(shared->finished, shared->queue_length, op);
        pthread_mutex_unlock(&shared->lock);
    }
}

/* While the implementation works on one batch, the last is judged and the next is made. */
static bool run_batches(job *self, size_t unit, case_stream *stream, error_info *error) {
    implementation *tested = *self->tested;
    batch *sent = &self->batches[0];
    batch *other = &self->batches[1];
    other->count = 0;
    bool ok = fill(sent, stream, error);
    while (ok && sent->count) {
        implementation_send(tested, sent->cases, sent->count);
        show_progress(self->shared, sent->cases->op);
        settle(self, unit, other);
        ok = fill(other, stream, error);
        implementation_collect(tested, sent->cases, sent->count, &sent->pool, sent->answers);
        batch *answered = sent;
        sent = other;
        other = answered;
    }
    settle(self, unit, other);
    return ok;
}

static bool run_unit(job *self, size_t unit, error_info *error) {
    run *result = self->shared->result;
    case_stream stream;
    text_truncate(&self->outcomes, 0);
    bool ok = stream_open(&stream, result->plan.source, unit, &result->plan.wanted, error) &&
              run_batches(self, unit, &stream, error);
    stream_close(&stream);
    unit_record *entry = &result->units[unit];
    entry->ran = true;
    entry->narrowed = stream.narrowed;
    entry->advisory_left_out = stream.advisory_left_out;
    entry->counts = self->sum.counts;
    int64_t count = totals_cases(&entry->counts);
    if (entry->counts.of[OUTCOME_PASSED] < count || self->sum.omitted[0][0] < count) {
        gzip_compress(self->outcomes.data, self->outcomes.size, &entry->outcomes);
    }
    return ok;
}

static void *work(void *context) {
    job *self = context;
    schedule *shared = self->shared;
    run *result = shared->result;
    error_info error;
    if (!*self->tested) {
        *self->tested = implementation_open(&result->plan.spec, result->plan.source, &error);
    }
    bool ok = *self->tested != NULL;
    pthread_mutex_lock(&shared->lock);
    while (ok && !shared->failed && shared->taken < shared->queue_length) {
        size_t unit = shared->queue[shared->taken++];
        pthread_mutex_unlock(&shared->lock);
        ok = run_unit(self, unit, &error);
        pthread_mutex_lock(&shared->lock);
        tally_merge(&result->tallies[operation_index(result->plan.source->units[unit].op)],
                    &self->sum);
        shared->finished++;
    }
    if (!ok && !shared->failed) {
        shared->failed = true;
        shared->error = error;
    }
    pthread_mutex_unlock(&shared->lock);
    if (ok) {
        implementation_stop(*self->tested);
    }
    return NULL;
}

static bool deal_units(run *result, schedule *shared, error_info *error) {
    const run_plan *plan = &result->plan;
    int64_t dealt = 0;
    for (size_t unit = 0; unit < plan->source->unit_count; unit++) {
        const case_unit *described = &plan->source->units[unit];
        bool *not_offered = &result->not_offered[operation_index(described->op)];
        if (*not_offered || !selection_reaches(&plan->wanted, described)) {
            continue;
        }
        if (result->implementations[0]->offers[operation_index(described->op)]) {
            result->units[unit].reached = true;
            if (plan->shard_count > 1 && !selection_find(&plan->wanted, plan->source, unit,
                                                         &result->some_shard_has_cases, error)) {
                return false;
            }
            if (dealt++ % plan->shard_count + 1 == plan->shard_index) {
                shared->queue[shared->queue_length++] = unit;
            }
        } else if ((plan->wanted.advisory || described->op->basis != BASIS_UNCONFIRMED) &&
                   !selection_find(&plan->wanted, plan->source, unit, not_offered, error)) {
            return false;
        }
    }
    return true;
}

static void run_jobs(run *result, schedule *shared) {
    size_t count = result->plan.spec.way == VIA_RESPONSES ? 1 : (size_t)result->plan.jobs;
    count = count <= shared->queue_length ? count : shared->queue_length ? shared->queue_length : 1;
    job *jobs = memory_zeroed(count, sizeof *jobs);
    size_t started = 1;
    for (size_t i = 0; i < count; i++) {
        jobs[i].shared = shared;
        jobs[i].tested = &result->implementations[i];
    }
    /* Where the system allows fewer threads, those share the work. */
    while (started < count &&
           pthread_create(&jobs[started].thread, NULL, work, &jobs[started]) == 0) {
        started++;
    }
    work(&jobs[0]);
    for (size_t i = 0; i < started; i++) {
        if (i) {
            pthread_join(jobs[i].thread, NULL);
        }
        arena_free(&jobs[i].batches[0].pool);
        arena_free(&jobs[i].batches[1].pool);
        text_free(&jobs[i].outcomes);
    }
    free(jobs);
}

bool run_execute(run *result, const run_plan *plan, error_info *error) {
    size_t unit_count = plan->source->unit_count;
    *result = (run){.plan = *plan,
                    .units = memory_zeroed(unit_count, sizeof(unit_record)),
                    .tallies = memory_zeroed(OPERATION_COUNT, sizeof(tally)),
                    .not_offered = memory_zeroed(OPERATION_COUNT, sizeof(bool))};
    result->implementations[0] = implementation_open(&plan->spec, plan->source, error);
    schedule shared = {.result = result,
                       .queue = memory_zeroed(unit_count, sizeof(size_t)),
                       .lock = PTHREAD_MUTEX_INITIALIZER};
    bool ok = result->implementations[0] && deal_units(result, &shared, error);
    if (ok) {
        run_jobs(result, &shared);
        ok = !shared.failed || FAIL(error, "%s", shared.error.text);
    }
    free(shared.queue);
    return ok && replay_collect_debts(result, error);
}

void run_free(run *result) {
    for (size_t i = 0; i < MAX_JOBS; i++) {
        implementation_free(result->implementations[i]);
    }
    for (size_t unit = 0; unit < result->plan.source->unit_count; unit++) {
        text_free(&result->units[unit].outcomes);
    }
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        tally_free(&result->tallies[i]);
    }
    free(result->units);
    free(result->tallies);
    free(result->not_offered);
}
