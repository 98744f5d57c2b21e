#include "model/batch.h"

/* Jobs that are alike. */
typedef struct job_group {
    const job_kind *kind;
    uint8_t *jobs;
    size_t count, capacity;
    struct job_group *next;
} job_group;

typedef struct ticket {
    const job_group *group;
    size_t index;
    struct ticket *next;
} ticket;

typedef struct {
    bool answered;
    job_group *groups;
    ticket **cursor; /* in the list of all jobs, in the order of submitting */
} job_queue;

/* A step, so that a batch reaches the decoders at any depth of a chain. */
typedef struct {
    job_queue *queue;
} batching;

static const batching BATCHING = {.queue = NULL};

static void collect(arena *pool, job_queue *queue, const job_kind *kind, const void *job) {
    job_group *group = queue->groups;
    while (group && !(group->kind == kind && kind->alike(group->jobs, job))) {
        group = group->next;
    }
    if (!group) {
        group = arena_copy(pool, &(job_group){.kind = kind, .next = queue->groups}, sizeof *group);
        queue->groups = group;
    }
    if (group->count == group->capacity) {
        group->capacity = group->capacity ? 2 * group->capacity : BATCH_WORDS;
        uint8_t *larger = arena_alloc(pool, group->capacity * kind->size);
        bytes_copy(larger, group->jobs, group->count * kind->size);
        group->jobs = larger;
    }
    memcpy(group->jobs + group->count * kind->size, job, kind->size);
    *queue->cursor = arena_copy(pool, &(ticket){group, group->count++, NULL}, sizeof(ticket));
    queue->cursor = &(*queue->cursor)->next;
}

void job_submit(workspace *work, const job_kind *kind, void *job) {
    job_queue *queue = IN_USE(work, BATCHING)->queue;
    if (queue && !queue->answered) {
        collect(work->pool, queue, kind, job);
    } else if (queue && *queue->cursor && (*queue->cursor)->group->kind == kind) {
        ticket *next = *queue->cursor;
        memcpy(job, next->group->jobs + next->index * kind->size, kind->size);
        queue->cursor = &next->next;
    } else {
        kind->decode(work, job, 1);
    }
}

static bool receive_all(workspace *work, size_t count, word_receiver receive, void *context) {
    for (size_t word = 0; word < count; word++) {
        if (!receive(work, word, context)) {
            return false;
        }
    }
    return true;
}

bool batch_run(workspace *work, size_t count, word_receiver receive, void *context) {
    ticket *first = NULL;
    job_queue queue = {.cursor = &first};
    const stand_in *others = work->stand_ins;
    stand_in queued = {.standard = &BATCHING, .copy = &(batching){&queue}, .next = others};
    unsigned remarks = work->remarks;
    work->stand_ins = &queued;
    bool fine = receive_all(work, count, receive, context);
    /* Without a job, the first round gave the real outputs. */
    if (first) {
        for (job_group *group = queue.groups; group; group = group->next) {
            group->kind->decode(work, group->jobs, group->count);
        }
        work->remarks = remarks;
        queue.answered = true;
        queue.cursor = &first;
        fine = receive_all(work, count, receive, context);
    }
    work->stand_ins = others;
    return fine;
}
