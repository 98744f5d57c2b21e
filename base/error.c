#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_set(error_info *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
}

void error_prefix(error_info *error, const char *format, ...) {
    error_info cause = *error;
    va_list arguments;
    va_start(arguments, format);
    /* Half at most, so that a long place cannot crowd out the cause. */
    vsnprintf(error->text, sizeof error->text / 2, format, arguments);
    va_end(arguments);
    size_t used = strlen(error->text);
    size_t room = sizeof error->text - used;
    snprintf(error->text + used, room, ": %.*s", (int)room - 3, cause.text);
}
