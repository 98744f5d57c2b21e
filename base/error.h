/* The one error type: a full sentence for the user, passed up and printed once. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>

/* For MinGW's gcc, "printf" means Microsoft's. */
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(index) __attribute__((format(gnu_printf, index, (index) + 1)))
#else
#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#endif

typedef struct {
    char text[2048];
} error_info;

void error_set(error_info *error, const char *format, ...) PRINTF_LIKE(2);

/* Puts the place in front of the cause, as "place: cause". */
void error_prefix(error_info *error, const char *format, ...) PRINTF_LIKE(2);

/* Both are false, so that a caller can write `return FAIL(error, ...)`. */
#define FAIL(...) (error_set(__VA_ARGS__), false)
#define FAIL_AT(...) (error_prefix(__VA_ARGS__), false)

#endif
