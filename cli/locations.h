/* Where the program's own files are: found from its path, so that a prefix may be moved. */
#ifndef CLI_LOCATIONS_H
#define CLI_LOCATIONS_H

#include "base/memory.h"

#define LOCATION_WORKER "lib/phyproof/phyproof-worker"
#define LOCATION_PLUGINS "lib/phyproof/plugins"
#define LOCATION_SHARE "share/phyproof"
#define LOCATION_VECTORS "share/phyproof/vectors"
#define LOCATION_CLAIMS "share/phyproof/claims"
#define LOCATION_HEADER "include/phyproof/plugin.h"

/* NULL, with the error, when it is not there. */
const char *locate(const char *location, arena *pool, error_info *error);

#endif
