#include "faults/solvable/starts.h"

#include "model/ldpc/buffer.h"
#include "model/turbo/rate_matching.h"

static int64_t moved(const fault *own, int64_t right, int64_t size) {
    buffer_entry *const *seen = own->details;
    **seen = (buffer_entry){right % size, size};
    return (right + own->a) % size;
}

/* These steps' functions get no workspace, so each copy carries the fault behind it. */
typedef struct {
    turbo_rate_matching clause;
    const fault *own;
} late_turbo;

typedef struct {
    ldpc_buffer clause;
    const fault *own;
} late_ldpc;

static int64_t turbo_start(const turbo_rate_matching *clause, int64_t K,
                           turbo_selection selection) {
    return moved(((const late_turbo *)clause)->own, TURBO_RATE_MATCHING.k0(clause, K, selection),
                 selection.N_cb);
}

static int64_t ldpc_late_start(const ldpc_buffer *clause, const ldpc_code *code, int64_t N_cb,
                               int64_t rv) {
    return moved(((const late_ldpc *)clause)->own, LDPC_BUFFER.start(clause, code, N_cb, rv), N_cb);
}

static void stand_in_for(workspace *work, const void *step, const void *copy, size_t size) {
    stand_in made = {step, arena_copy(work->pool, copy, size), work->stand_ins};
    work->stand_ins = arena_copy(work->pool, &made, sizeof made);
}

static void move_starts(workspace *work) {
    late_turbo turbo = {TURBO_RATE_MATCHING, fault_of(work)};
    late_ldpc ldpc = {LDPC_BUFFER, fault_of(work)};
    turbo.clause.k0 = turbo_start;
    ldpc.clause.start = ldpc_late_start;
    stand_in_for(work, &TURBO_RATE_MATCHING, &turbo, sizeof turbo);
    stand_in_for(work, &LDPC_BUFFER, &ldpc, sizeof ldpc);
}

fault late_start(int64_t late, buffer_entry *const *seen) {
    return (fault){
        .scope = all_rows(), .steps.alter_steps = move_starts, .a = late, .details = seen};
}
