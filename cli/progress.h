/* A progress bar on standard error, where that is a terminal. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>

bool progress_is_shown(void);
/* At most ten times a second. `share` runs from 0 to 1. */
void progress_draw(double share, const char *label);
void progress_clear(void);

#endif
