/* The time that diagnosis may take: its own processor time, and its waits for the implementation.
 * A busy machine thus changes no finding. */
#ifndef VERIFIER_DIAGNOSIS_BUDGET_H
#define VERIFIER_DIAGNOSIS_BUDGET_H

#include <stdbool.h>
#include <time.h>

typedef struct {
    double waited;
    double ends_at; /* of the work at hand, on budget_clock */
    bool ran_out;   /* some work was cut short */
} budget;

static inline double budget_clock(const budget *time) {
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec + time->waited;
}

static inline bool budget_lasts(budget *time) {
    bool lasts = budget_clock(time) < time->ends_at;
    time->ran_out |= !lasts;
    return lasts;
}

/* Keeps only that share of what is left. Gives the old end, to be put back. */
static inline double budget_narrow(budget *time, double share) {
    double end = time->ends_at;
    double now = budget_clock(time);
    time->ends_at = now < end ? now + share * (end - now) : end;
    return end;
}

#endif
