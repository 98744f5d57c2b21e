/* Easy words prove little. These random draws each show a fault that a row's plan misses. */
#ifndef GENERATOR_AIMED_H
#define GENERATOR_AIMED_H

#include <stddef.h>

typedef struct {
    const char *operation;
    int number; /* as in the id that `generate --random` gives the case, with the published seed */
} aimed_draw;

/* Ends with one that has no operation. */
extern const aimed_draw AIMED_DRAWS[];

#endif
