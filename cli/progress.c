#include "cli/progress.h"

#include "verifier/reach/process.h"

#include <stdio.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

bool progress_is_shown(void) {
    return isatty(STDERR_FILENO);
}

void progress_draw(double share, const char *label) {
    enum { WIDTH = 30 };
    static double last_drawn;
    if (clock_now() - last_drawn > 0.1) {
        last_drawn = clock_now();
        int filled = (int)(WIDTH * share);
        fprintf(stderr, CLEAR_LINE "[%.*s%*s] %3d%% %s", filled, "##############################",
                WIDTH - filled, "", (int)(100 * share), label);
    }
}

void progress_clear(void) {
    fputs(progress_is_shown() ? CLEAR_LINE : "", stderr);
}
