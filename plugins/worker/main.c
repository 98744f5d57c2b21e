/* Loads one plugin and answers batches. It links libc alone, so that none of a plugin's own
 * symbols is silently replaced by one of ours or of zlib's. */
#include "plugins/worker/buffers.h"
#include "plugins/worker/constants.h"
#include "plugins/worker/host.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MAX_OPERATIONS = 500 };

static channel_answers *answers;
static size_t greeting_bytes;

__attribute__((format(printf, 1, 2))) static void greet(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *part = (char *)answers->bytes + greeting_bytes;
    vsnprintf(part, CHANNEL_GREETING_BYTES - greeting_bytes, format, arguments);
    va_end(arguments);
    greeting_bytes += strlen(part) + 1;
}

static const phyproof_plugin *load(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        greet("%.900s; a plugin is a shared library (cc -shared -fPIC), linked with all it calls",
              dlerror());
        return NULL;
    }
    const phyproof_plugin *(*entry)(void);
    void *symbol = dlsym(library, "phyproof_plugin_entry");
    memcpy(&entry, &symbol, sizeof entry);
    const phyproof_plugin *plugin = entry ? entry() : NULL;
    if (!plugin) {
        greet("it %s; add PHYPROOF_PLUGIN(...), as `phyproof init` does",
              entry ? "gives NULL from phyproof_plugin_entry" : "exports no phyproof_plugin_entry");
    } else if (plugin->abi_version > PHYPROOF_ABI_VERSION) {
        greet("it was built for ABI version %u, but this phyproof has version %d; upgrade phyproof "
              "or rebuild the plugin against its header",
              plugin->abi_version, PHYPROOF_ABI_VERSION);
    } else if (plugin->abi_version == 0 || plugin->size < sizeof *plugin) {
        greet("its phyproof_plugin has a wrong size or abi_version; use PHYPROOF_PLUGIN(...)");
    } else {
        constants_find(symbol);
        return plugin;
    }
    return NULL;
}

static bool start(const phyproof_plugin *plugin, const char *config) {
    if (!plugin->set_up && *config) {
        greet("it has no set-up function to take --config; leave that option out");
        return false;
    }
    if (plugin->set_up && plugin->set_up(host_call(), config) != PHYPROOF_DONE) {
        greet("its set-up failed: %s", *host_reason() ? host_reason() : "check --config");
        return false;
    }
    bool sound = plugin->operation_count <= MAX_OPERATIONS;
    for (uint64_t i = 0; sound && i < plugin->operation_count; i++) {
        const phyproof_operation *op = plugin->operations ? &plugin->operations[i] : NULL;
        sound = op && op->name && *op->name && op->run;
    }
    if (!sound) {
        greet("each of its operations (%d at most) needs a name and a function", MAX_OPERATIONS);
        return false;
    }
    greet("%s", "");
    greet("%.200s", plugin->name ? plugin->name : "");
    greet("%.200s", plugin->version ? plugin->version : "");
    for (uint64_t i = 0; i < plugin->operation_count; i++) {
        greet("%.100s", plugin->operations[i].name);
    }
    greet("%s", "");
    return true;
}

/* Tells the verifier that it is its turn, and waits for ours. False at the end of the run. */
static bool take_turns(void) {
    char turn = 0;
    ssize_t done;
    while ((done = write(CHANNEL_SOCKET, &turn, 1)) < 0 && errno == EINTR) {
    }
    while (done == 1 && (done = read(CHANNEL_SOCKET, &turn, 1)) < 0 && errno == EINTR) {
        done = 1;
    }
    return done == 1;
}

static const phyproof_operation *find_operation(const phyproof_plugin *plugin, const char *name) {
    for (uint64_t i = 0; i < plugin->operation_count; i++) {
        if (strcmp(plugin->operations[i].name, name) == 0) {
            return &plugin->operations[i];
        }
    }
    return NULL;
}

int main(int argc, char **argv) {
    const channel_batch *batch =
        mmap(NULL, CHANNEL_REQUEST_BYTES, PROT_READ, MAP_SHARED, CHANNEL_MEMORY, 0);
    answers = mmap(NULL, CHANNEL_ANSWER_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, CHANNEL_MEMORY,
                   CHANNEL_REQUEST_BYTES);
    if (argc < 3 || batch == MAP_FAILED || answers == MAP_FAILED) {
        fputs("phyproof-worker: only `phyproof verify --plugin` runs this program\n", stderr);
        return 2;
    }
    close(CHANNEL_MEMORY);
    fcntl(CHANNEL_SOCKET, F_SETFD, FD_CLOEXEC);
    setvbuf(stdout, NULL, _IOLBF, 0); /* so that the lines before a crash reach the log */
    if (argc > 3) {
        buffers_use_guard_pages();
    }
    pid_t own = getpid();
    const phyproof_plugin *plugin = load(argv[1]);
    if (!plugin || !start(plugin, argv[2])) {
        take_turns();
        return 2;
    }
    /* A child that the plugin forks must not answer as well. */
    while (getpid() == own && take_turns()) {
        host_answer_batch(find_operation(plugin, batch->operation), batch, answers);
    }
    if (plugin->tear_down) {
        plugin->tear_down(host_call());
    }
    return 0;
}
