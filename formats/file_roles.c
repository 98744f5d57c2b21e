#include "formats/file_roles.h"

#include "base/hash_table.h"
#include "base/random.h"

#include <fnmatch.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, NO_IDENTITY = 0 };

static struct {
    bool begun;
    hash_table inputs;
    hash_table outputs; /* to the index of its writer */
    const char **writers;
    size_t writer_capacity;
    uint64_t renewed;
    arena pool;
} roles;

static pthread_mutex_t roles_lock = PTHREAD_MUTEX_INITIALIZER;

static const char *last_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *beside(const char *path, const char *name, arena *pool) {
    return arena_printf(pool, "%.*s%s", (int)(last_name(path) - path), path, name);
}

static uint64_t identity_of(const struct stat *status) {
    return hash_mix(hash_mix(status->st_dev) ^ status->st_ino);
}

/* Of the regular file that is open as `descriptor`, or with -1 of the one at `path`. */
static uint64_t stored_identity(int descriptor, const char *path) {
    struct stat status;
    bool found = (descriptor < 0 ? stat(path, &status) : fstat(descriptor, &status)) == 0;
    return found && S_ISREG(status.st_mode) ? identity_of(&status) : NO_IDENTITY;
}

static bool names_descriptor(write_target *target, arena *pool) {
    char folder[PATH_MAX];
    char own[PATH_MAX];
    char *end = NULL;
    const char *name = last_name(target->path);
    long number = strtol(name, &end, 10);
    if (end == name || *end || number < 0 || number > INT_MAX) {
        return false;
    }
    const char *typed = beside(target->path, ".", pool);
    /* These two work even where /proc is not mounted. */
    bool ours = strcmp(typed, "/dev/fd/.") == 0 || strcmp(typed, "/proc/self/fd/.") == 0;
    if (!ours && (!realpath(typed, folder) || fnmatch("/proc/*/fd", folder, 0) != 0)) {
        return false;
    }
    ours = ours || (realpath("/proc/self", own) &&
                    fnmatch(arena_printf(pool, "%s/*", own), folder, 0) == 0);
    target->descriptor = ours ? (int)number : -1;
    target->foreign = !ours;
    return true;
}

write_target file_target(const char *path, arena *pool) {
    write_target target = {path, strcmp(path, "-") == 0 ? STDOUT_FILENO : -1, false};
    for (int links = 0; target.descriptor < 0 && links < MOST_LINKS; links++) {
        char next[PATH_MAX] = "";
        if (names_descriptor(&target, pool)) {
            return target;
        }
        if (readlink(target.path, next, sizeof next - 1) <= 0) {
            break;
        }
        target.path =
            *next == '/' ? arena_printf(pool, "%s", next) : beside(target.path, next, pool);
    }
    /* The shell may have opened this very file as a log, which must not be replaced. */
    uint64_t identity = stored_identity(-1, path);
    for (int stream = STDOUT_FILENO; target.descriptor < 0 && stream <= STDERR_FILENO; stream++) {
        target.descriptor = identity && identity == stored_identity(stream, "") ? stream : -1;
    }
    return target;
}

static uint64_t input_identity(const char *path) {
    return stored_identity(strcmp(path, "-") == 0 ? STDIN_FILENO : -1, path);
}

/* A device or a named pipe has none, so several outputs may go to /dev/null. */
static uint64_t output_identity(const char *path) {
    arena pool = {0};
    write_target target = file_target(path, &pool);
    uint64_t identity = stored_identity(target.descriptor, path);
    struct stat folder;
    if (!identity && target.descriptor >= 0) {
        identity = (uint64_t)target.descriptor + 1;
    } else if (!identity && access(path, F_OK) != 0 &&
               stat(beside(target.path, ".", &pool), &folder) == 0) {
        identity = identity_of(&folder) ^ hash_text(last_name(target.path));
    }
    arena_free(&pool);
    return identity;
}

void file_roles_begin(void) {
    roles.begun = true;
}

void file_roles_end(void) {
    hash_table_free(&roles.inputs);
    hash_table_free(&roles.outputs);
    free(roles.writers);
    arena_free(&roles.pool);
    memset(&roles, 0, sizeof roles);
}

void file_allow_renewal(const char *input, const char *output) {
    uint64_t identity = input_identity(input);
    roles.renewed = identity == output_identity(output) ? identity : NO_IDENTITY;
}

static const char *writer_of(uint64_t identity) {
    int64_t index = hash_table_find(&roles.outputs, identity);
    return index < 0 ? NULL : roles.writers[index];
}

static bool overwrites_input(const char *writer, const char *path, error_info *error) {
    return FAIL(error, "%s would overwrite the input %s; name another file", writer,
                strcmp(path, "-") == 0 ? "behind a standard stream" : path);
}

bool file_note_input(const char *path, error_info *error) {
    uint64_t identity = roles.begun ? input_identity(path) : NO_IDENTITY;
    if (!identity || identity == roles.renewed) {
        return true;
    }
    pthread_mutex_lock(&roles_lock);
    const char *writer = writer_of(identity);
    hash_table_add(&roles.inputs, identity, 0);
    pthread_mutex_unlock(&roles_lock);
    return !writer || overwrites_input(writer, path, error);
}

bool file_note_output(const char *writer, const char *path, error_info *error) {
    uint64_t identity = roles.begun ? output_identity(path) : NO_IDENTITY;
    if (!identity) {
        return true;
    }
    pthread_mutex_lock(&roles_lock);
    bool is_input = hash_table_find(&roles.inputs, identity) >= 0;
    const char *other = writer_of(identity);
    size_t count = roles.outputs.count;
    if (!other) {
        roles.writers = memory_grow(roles.writers, count, &roles.writer_capacity, sizeof writer);
        roles.writers[count] = arena_printf(&roles.pool, "%s", writer);
        hash_table_add(&roles.outputs, identity, (uint32_t)count);
    }
    pthread_mutex_unlock(&roles_lock);
    if (other && strcmp(other, writer) != 0) {
        return FAIL(error, "%s and %s both name %s; give each a file of its own", other, writer,
                    strcmp(path, "-") == 0 ? "standard output" : path);
    }
    return !is_input || overwrites_input(writer, path, error);
}
