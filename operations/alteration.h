/* One member of a step of the model, with something else in it. */
#ifndef OPERATIONS_ALTERATION_H
#define OPERATIONS_ALTERATION_H

#include "model/workspace.h"

typedef struct {
    const void *step;
    uint32_t step_size, offset, size;
} step_member;

typedef void (*any_function)(void);

/* A zeroed one changes nothing. */
typedef struct {
    step_member member;
    int64_t number;        /* for an integer of any width, */
    any_function function; /* or else this */
    bool is_rounding;
} alteration;

/* clang-format off */
#define MEMBER(step, name) {&(step), sizeof(step), offsetof(__typeof__(step), name), sizeof((step).name)}
#define SET(step, name, value) {MEMBER(step, name), .number = (value)}
/* The compiler refuses a function of another type. */
#define WRAP(step, name, other) \
    {MEMBER(step, name), .function = _Generic((other), __typeof__(&*(step).name): (any_function)(other)), \
     .is_rounding = _Generic((other), rounding: true, default: false)}
/* clang-format on */

/* Puts a writable copy of the step, as the workspace has it now, in front of its stand-ins. */
void *workspace_copy_step(workspace *work, const void *step, size_t size);
#define COPY_OF(work, step) workspace_copy_step(work, &(step), sizeof(step))

/* Into such a copy. */
void member_put(void *copy, step_member member, int64_t number);
void workspace_alter(workspace *work, const alteration *change);
/* The integer that the member holds there; those of under 32 bits count as unsigned. */
int64_t workspace_number(const workspace *work, step_member member);

static inline int64_t standard_number(step_member member) {
    return workspace_number(&(workspace){0}, member);
}

#endif
