/* Numbers as text, where printf would take longer than all else that a case needs. */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include <stddef.h>
#include <stdint.h>

static inline uint64_t decimal_magnitude(int64_t number) {
    return number < 0 ? -(uint64_t)number : (uint64_t)number;
}

/* With the sign. */
static inline size_t decimal_size(int64_t number) {
    size_t size = 1U + (number < 0);
    for (uint64_t power = 10; power <= decimal_magnitude(number); power *= 10) {
        size++;
    }
    return size;
}

/* `size` is decimal_size's. Adds no NUL. */
static inline void decimal_write(char *place, size_t size, int64_t number) {
    place[0] = '-';
    uint64_t rest = decimal_magnitude(number);
    do {
        place[--size] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest);
}

#endif
