#include "cli/locations.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *locate(const char *location, arena *pool, error_info *error) {
    char root[PATH_MAX] = "";
    const char *path = location;
    bool known = realpath("/proc/self/exe", root) != NULL;
    /* The program lies at the top of a build folder, or in the bin/ of a prefix. */
    for (int level = 0; known && level < 2 && strrchr(root, '/'); level++) {
        *strrchr(root, '/') = '\0';
        path = arena_printf(pool, "%s/%s", root, location);
        if (access(path, F_OK) == 0) {
            return path;
        }
    }
    error_set(error,
              "%s is missing; run phyproof from its build folder, or install it whole with "
              "`cmake --install`",
              path);
    return NULL;
}
