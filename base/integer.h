/* The roundings and bounds that the clauses use, on exact integers. */
#ifndef BASE_INTEGER_H
#define BASE_INTEGER_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const int64_t *items;
    size_t count;
} integer_list;

/* For a dividend of 0 or more and a divisor above 0. */
static inline int64_t floor_div(int64_t dividend, int64_t divisor) {
    return dividend / divisor;
}

static inline int64_t ceil_div(int64_t dividend, int64_t divisor) {
    return (dividend + divisor - 1) / divisor;
}

/* One of those two. A step that holds its rounding can be given another. */
typedef int64_t (*rounding)(int64_t dividend, int64_t divisor);

static inline int64_t min_of(int64_t one, int64_t other) {
    return one < other ? one : other;
}

static inline int64_t max_of(int64_t one, int64_t other) {
    return one > other ? one : other;
}

/* For 1 or more. */
static inline int floor_log2(int64_t number) {
    return 63 - __builtin_clzll((uint64_t)number);
}

static inline int ceil_log2(int64_t number) {
    return number > 1 ? floor_log2(number - 1) + 1 : 0;
}

#endif
