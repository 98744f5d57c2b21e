/* A point is measured in waves, whose sizes follow from the counts so far. The jobs share a wave in
 * batches and leave a mark for each word; the marks are then counted in order. */
#include "verifier/curve/monitor.h"

#include "base/integer.h"
#include "operations/side_by_side.h"
#include "verifier/run/judge.h"

#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>

enum { LEAST_WAVE = 16, LONGEST_WAVE = 1 << 20, LONGEST_BATCH = 8 * BATCH_WORDS };

typedef enum { MARK_RIGHT, MARK_REFUSED, MARK_WRONG } word_mark;

typedef struct {
    error_monitor *monitor;
    implementation *subject;
    pthread_t thread;
    arena pool;
    test_case words[LONGEST_BATCH];
    answer answers[LONGEST_BATCH];
    record ins[BATCH_WORDS], outs[BATCH_WORDS];
} job;

struct error_monitor {
    const word_source *source;
    point_progress progress;
    job *jobs;
    size_t job_count;
    gaussian_channel channel;
    uint8_t marks[LONGEST_WAVE];

    /* The wave under way. */
    decoder_role decoder;
    point_limits limits;
    int64_t level, first, end, batch;

    pthread_mutex_t lock; /* for all that follows */
    int64_t next;
    point_limits seen;
    int64_t troubled; /* the first word with no proper answer; else `end` */
    error_info trouble;
};

static bool ask_reference(job *self, size_t count, error_info *error) {
    workspace work = {.pool = &self->pool, .error = error};
    for (size_t i = 0; i < count; i++) {
        self->ins[i] = self->words[i].in;
    }
    if (!model_run_side_by_side(&work, self->words->op, self->ins, self->outs, count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        self->answers[i] = (answer){.outcome = OUTCOME_PASSED, .out = self->outs[i]};
    }
    return true;
}

/* A word that is declined cannot be left out: a decoder could then choose the easy ones. */
static const char *lack_of_answer(outcome which) {
    return which == OUTCOME_CRASHED       ? "crashed"
           : which == OUTCOME_TIMED_OUT   ? "timed out"
           : which == OUTCOME_UNSUPPORTED ? "declined it"
           : which == OUTCOME_ERRORED     ? "gave an error"
                                          : "gave no answer";
}

static bool mark_word(job *self, size_t index, uint8_t *mark, error_info *error) {
    const test_case *word = &self->words[index];
    answer *got = &self->answers[index];
    const unsigned omitted = judge(word, got, &self->pool);
    if (got->outcome != OUTCOME_PASSED && got->outcome != OUTCOME_FAILED) {
        return FAIL(error, "%s%s%.1000s", lack_of_answer(got->outcome), got->reason ? ": " : "",
                    got->reason ? got->reason : "");
    }
    const bool refused = operation_has_verdict(word->op) && !got->out.values[0].number;
    const int data = field_with_role(word->op->outputs, ROLE_PAYLOAD);
    if (self->monitor->level == NOISE_ALONE) {
        *mark = refused ? MARK_RIGHT : MARK_WRONG;
    } else if (data >= 0 && omitted >> data & 1) {
        return FAIL(error, "accepted it but gave no %s, so errors cannot be counted",
                    word->op->outputs.items[data].name);
    } else {
        *mark = refused ? MARK_REFUSED : got->outcome == OUTCOME_FAILED ? MARK_WRONG : MARK_RIGHT;
    }
    return true;
}

/* Gives how many it marked: fewer than all, with the error, at a word with no proper answer. */
static size_t run_batch(job *self, int64_t first, size_t count, error_info *error) {
    error_monitor *monitor = self->monitor;
    arena_reset(&self->pool);
    for (size_t i = 0; i < count; i++) {
        if (!source_word(monitor->source, &monitor->channel, monitor->level, first + (int64_t)i,
                         &self->pool, &self->words[i], error)) {
            return 0;
        }
    }
    if (monitor->decoder == DECODER_SUBJECT) {
        implementation_ask(self->subject, self->words, count, &self->pool, self->answers);
    } else if (!ask_reference(self, count, error)) {
        return 0;
    }
    uint8_t *marks = monitor->marks + (first - monitor->first);
    size_t marked = 0;
    while (marked < count && mark_word(self, marked, &marks[marked], error)) {
        marked++;
    }
    return marked;
}

static void show_progress(error_monitor *self, int64_t first, int64_t count) {
    self->seen.words += count;
    for (int64_t i = 0; i < count; i++) {
        self->seen.errors += self->marks[first - self->first + i] != MARK_RIGHT;
    }
    const double share = fmax((double)self->seen.words / (double)self->limits.words,
                              (double)self->seen.errors / (double)self->limits.errors);
    self->progress(self->decoder, self->level, fmin(share, 1));
}

static void *work(void *context) {
    job *self = context;
    error_monitor *monitor = self->monitor;
    error_info error;
    pthread_mutex_lock(&monitor->lock);
    while (monitor->next < monitor->troubled) {
        const int64_t first = monitor->next, count = min_of(monitor->batch, monitor->end - first);
        monitor->next += count;
        pthread_mutex_unlock(&monitor->lock);
        const int64_t marked = (int64_t)run_batch(self, first, (size_t)count, &error);
        pthread_mutex_lock(&monitor->lock);
        if (marked < count && first + marked < monitor->troubled) {
            monitor->troubled = first + marked;
            monitor->trouble = error;
        }
        if (monitor->progress) {
            show_progress(monitor, first, marked);
        }
    }
    pthread_mutex_unlock(&monitor->lock);
    return NULL;
}

/* Whole sets of lanes where there are words enough, but something for every job. */
static int64_t batch_size(const error_monitor *self, int64_t wave) {
    const int64_t jobs = (int64_t)self->job_count;
    int64_t size = self->decoder == DECODER_REFERENCE ? BATCH_WORDS : LONGEST_BATCH;
    size = min_of(size, BATCH_BYTES / (int64_t)self->source->word_bytes + 1);
    size = min_of(size, (wave + jobs - 1) / jobs);
    return size > BATCH_WORDS ? size - size % BATCH_WORDS : size;
}

static void run_wave(error_monitor *self, int64_t first, int64_t count) {
    self->first = self->next = first;
    self->end = self->troubled = first + count;
    self->batch = batch_size(self, count);
    /* Where the system allows fewer threads, those share the work. */
    size_t started = 1;
    while (started < self->job_count && (int64_t)started * self->batch < count &&
           pthread_create(&self->jobs[started].thread, NULL, work, &self->jobs[started]) == 0) {
        started++;
    }
    work(&self->jobs[0]);
    while (--started) {
        pthread_join(self->jobs[started].thread, NULL);
    }
}

/* As many words as the errors that are still wanted will likely take. */
static int64_t wave_size(const curve_point *point, point_limits limits) {
    const double likely = (double)(limits.errors - point->errors) * (double)(point->words + 1) /
                          (double)(point->errors + 1);
    const int64_t size = (int64_t)fmin(likely, LONGEST_WAVE - LEAST_WAVE);
    return min_of(size - size % LEAST_WAVE + LEAST_WAVE, limits.words - point->words);
}

static bool explain_trouble(const error_monitor *self, error_info *trouble) {
    const char *who = self->decoder == DECODER_SUBJECT ? "implementation" : "reference";
    if (self->level == NOISE_ALONE) {
        return FAIL(trouble, "At word %" PRId64 " of noise, the %s %s", self->troubled + 1, who,
                    self->trouble.text);
    }
    return FAIL(trouble, "At word %" PRId64 " of Es/N0 %g dB, the %s %s", self->troubled + 1,
                level_db(self->level), who, self->trouble.text);
}

bool monitor_measure(error_monitor *self, decoder_role decoder, int64_t level, point_limits limits,
                     curve_point *point, error_info *trouble) {
    if (level == NOISE_ALONE) {
        channel_without_signal(&self->channel);
    } else {
        channel_at(&self->channel, level_db(level));
    }
    self->decoder = decoder;
    self->level = level;
    self->limits = limits;
    self->seen = (point_limits){0};
    *point = (curve_point){.level = level};
    while (point->words < limits.words && point->errors < limits.errors) {
        const int64_t count = wave_size(point, limits);
        run_wave(self, point->words, count);
        if (self->troubled < self->end) {
            return explain_trouble(self, trouble);
        }
        for (int64_t i = 0; i < count && point->errors < limits.errors; i++) {
            point->words++;
            point->errors += self->marks[i] != MARK_RIGHT;
            point->undetected += self->marks[i] == MARK_WRONG;
        }
    }
    return true;
}

static void monitor_free(error_monitor *self) {
    for (size_t i = 0; i < self->job_count; i++) {
        implementation_free(self->jobs[i].subject);
        arena_free(&self->jobs[i].pool);
    }
    pthread_mutex_destroy(&self->lock);
    free(self->jobs);
    free(self);
}

error_monitor *monitor_open(const word_source *source, const implementation_spec *subject,
                            size_t jobs, point_progress progress, error_info *error) {
    error_monitor *self = memory_zeroed(1, sizeof *self);
    self->source = source;
    self->progress = progress;
    self->jobs = memory_zeroed(jobs, sizeof *self->jobs);
    self->job_count = jobs;
    pthread_mutex_init(&self->lock, NULL);
    for (job *each = self->jobs; each < self->jobs + jobs; each++) {
        each->monitor = self;
        each->subject = implementation_open(subject, NULL, error);
        if (!each->subject ||
            !(each->subject->offers[operation_index(source->op)] ||
              FAIL(error, "'%.300s' does not offer %s", subject->typed, source->op->name))) {
            monitor_free(self);
            return NULL;
        }
        each->subject->stops_at_first_loss = true;
    }
    return self;
}

void monitor_close(error_monitor *self, json_t *result) {
    json_object_set_new(result, "implementation", json_copy(self->jobs->subject->identity));
    for (size_t i = 0; i < self->job_count; i++) {
        implementation_stop(self->jobs[i].subject);
        implementation_describe(self->jobs[i].subject, result);
    }
    monitor_free(self);
}
