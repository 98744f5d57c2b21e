#include "verifier/run/run.h"

#include "base/random.h"
#include "formats/baseline.h"
#include "formats/compression.h"
#include "verifier/reach/process.h"
#include "verifier/run/batch.h"
#include "verifier/run/deal.h"
#include "verifier/run/last_words.h"
#include "verifier/run/replay.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    run *result;
    size_t *queue; /* this shard's units */
    size_t queue_length, taken, finished;
    atomic_llong
        pins[EDITION_NEWEST + 1]; /* kept so far: no baseline could use more than it holds */
    bool failed;
    error_info error;
    pthread_mutex_t lock;
} schedule;

typedef struct {
    schedule *shared;
    implementation **tested;
    pthread_t thread;
    batch batches[2];
    tally sum;     /* of the unit at hand */
    text outcomes; /* likewise: its outcome, then the optional outputs that it left out */
    journal_writer journal;
} job;

uint64_t add_to_digests(uint64_t digests[2], const test_case *item, const record *got, size_t place,
                        arena *pool) {
    uint64_t digest = answer_digest(item, got, pool);
    digests[case_size(item) % 8 != 0] += hash_mix(digest + place);
    return digest;
}

_Static_assert(MAX_OUTPUTS <= 8, "the outputs that a case left out are kept in one byte");

static void excuse_case(void *context, const test_case *item) {
    job *self = context;
    journal_add(&self->journal,
                &(journal_entry){item->id_stem, item->serial, .state = STATE_EXCUSED});
}

/* For a case that was not answered in full. Gives its state. */
static int weigh_gap(run *result, size_t unit, const test_case *item, outcome which,
                     unsigned omitted) {
    unit_record *entry = &result->units[unit];
    const demand *owed = result->plan.owed;
    if (!owed || demand_covers(owed, &result->plan.source->units[unit], item)) {
        entry->owed_unsupported += which == OUTCOME_UNSUPPORTED;
        entry->owed_outputs |= omitted;
    } else if (which == OUTCOME_MISSING) {
        entry->unanswered++;
        return STATE_UNANSWERED;
    } else {
        entry->spared++;
    }
    return (int)which;
}

static uint64_t pin_wrong_answer(job *self, size_t unit, const test_case *item, const record *got,
                                 size_t place, arena *pool) {
    run *result = self->shared->result;
    uint64_t digest = add_to_digests(result->units[unit].digests, item, got, place, pool);
    bool kept = result->plan.keeps_journals &&
                self->shared->pins[result->plan.source->units[unit].edition]++ < MAX_ACCEPTED;
    /* The same value under another output's name is another answer. */
    return kept ? answer_pin(hash_mix(digest + (got->present & item->out.present))) : NO_ANSWER;
}

static void settle_series(job *self, const case_series *passed) {
    _Static_assert(OUTCOME_PASSED == 0, "a pass that leaves nothing out is two zeros");
    memset(text_extend(&self->outcomes, 2 * passed->count), 0, 2 * passed->count);
    tally_count_series(&self->sum, passed);
    if (self->shared->result->plan.keeps_journals) {
        journal_add(&self->journal, &(journal_entry){passed->first.id_stem, passed->first.serial,
                                                     OUTCOME_PASSED, 0, NO_ANSWER});
        journal_repeat(&self->journal, (int64_t)passed->count - 1);
    }
}

static void settle(job *self, size_t unit, batch *done) {
    if (done->is_series) {
        settle_series(self, &done->series);
        return;
    }
    run *whole = self->shared->result;
    bool keeps_journals = whole->plan.keeps_journals;
    size_t first = self->outcomes.size / 2;
    char *codes = text_extend(&self->outcomes, 2 * done->count);
    for (size_t i = 0; i < done->count; i++) {
        size_t ahead = (i + PREFETCH_CASES) % BATCH_CASES;
        prefetch_case(&done->cases[ahead]);
        __builtin_prefetch(&done->answers[ahead]);
        __builtin_prefetch(&done->answers[ahead].out.values[1]);
        const test_case *item = &done->cases[i];
        answer *result = &done->answers[i];
        unsigned omitted = judge(item, result, &done->pool);
        int state = (int)result->outcome;
        uint64_t pin = NO_ANSWER;
        if (state == OUTCOME_FAILED) {
            pin = pin_wrong_answer(self, unit, item, &result->out, first + i, &done->pool);
        } else if (omitted || state == OUTCOME_UNSUPPORTED || state == OUTCOME_MISSING) {
            state = weigh_gap(whole, unit, item, result->outcome, omitted);
        }
        if (state != STATE_UNANSWERED) {
            tally_count(&self->sum, item, result, omitted, order_of(unit, first + i));
        }
        codes[2 * i] = (char)state;
        codes[2 * i + 1] = (char)omitted;
        if (keeps_journals) {
            journal_add(&self->journal,
                        &(journal_entry){item->id_stem, item->serial, state, omitted, pin});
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
    batch_empty(other);
    bool ok = batch_fill(sent, stream, tested, error);
    while (ok && sent->count) {
        batch_send(sent, tested);
        show_progress(self->shared, sent->cases->op);
        settle(self, unit, other);
        ok = batch_fill(other, stream, tested, error);
        batch_collect(sent, tested);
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
    double start = clock_now();
    bool ok = stream_open(&stream, result->plan.source, unit, &result->plan.wanted, error);
    stream.excuse = result->plan.keeps_journals ? excuse_case : NULL;
    stream.context = self;
    ok = ok && run_batches(self, unit, &stream, error);
    stream_close(&stream);
    unit_record *entry = &result->units[unit];
    entry->ran = true;
    entry->narrowed = stream.narrowed || entry->unanswered;
    entry->given = self->sum.optional_given;
    entry->journal = journal_finish(&self->journal);
    entry->seconds = clock_now() - start;
    entry->advisory_left_out = stream.advisory_left_out;
    entry->counts = self->sum.counts;
    int64_t count = totals_cases(&entry->counts) + entry->unanswered;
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
                    .tallies = memory_zeroed(operation_count(), sizeof(tally)),
                    .operations = memory_zeroed(operation_count(), sizeof(operation_record)),
                    .idle_patterns = json_array()};
    result->implementations[0] = implementation_open(&plan->spec, plan->source, error);
    schedule shared = {.result = result,
                       .queue = memory_zeroed(unit_count, sizeof(size_t)),
                       .lock = PTHREAD_MUTEX_INITIALIZER};
    bool ok =
        result->implementations[0] && deal_units(result, shared.queue, &shared.queue_length, error);
    if (ok) {
        run_jobs(result, &shared);
        ok = !shared.failed || FAIL(error, "%s", shared.error.text);
    }
    free(shared.queue);
    if (ok) {
        single_out_last_words(result);
    }
    return ok && replay_collect_debts(result, error) && find_idle_patterns(result, error);
}

void run_free(run *result) {
    for (size_t i = 0; i < MAX_JOBS; i++) {
        implementation_free(result->implementations[i]);
    }
    for (size_t unit = 0; unit < result->plan.source->unit_count; unit++) {
        text_free(&result->units[unit].outcomes);
        json_decref(result->units[unit].journal);
    }
    for (size_t i = 0; i < operation_count(); i++) {
        tally_free(&result->tallies[i]);
    }
    free(result->units);
    free(result->tallies);
    free(result->operations);
    json_decref(result->idle_patterns);
}
