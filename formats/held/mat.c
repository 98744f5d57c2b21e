/* MATLAB's .mat files, through libmatio.
 *
 * A child process loads the library and reads the file. So no other command pays for loading it and
 * HDF5, and a damaged file that crashes or exhausts it costs only a message. */
#include "formats/held/held.h"

bool is_mat(const text *content, const char *path) {
    const char *suffix = strrchr(path, '.');
    bool is_binary = strlen(text_string(content)) != content->size;
    /* Version 4 has no heading. */
    return is_binary && (starts_with(text_string(content), "MATLAB ") ||
                         (suffix && strcmp(suffix, ".mat") == 0 && content->size >= 20 &&
                          memcmp(content->data, "\xff\xfe#", 3) != 0));
}

#define OTHER_WAYS "or save the variable as text, with writematrix or save -ascii"

#ifndef PHYPROOF_MATIO
bool read_mat(held_job *job, const char *path, const text *content, held *item) {
    (void)path;
    (void)content;
    (void)item;
    return FAIL(job->error, "this phyproof was built without libmatio, which reads .mat files; "
                            "install libmatio-dev and build again, " OTHER_WAYS);
}
#else

#include "formats/input_file.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <matio.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_SECONDS = 10, MOST_MEMORY = 1 << 30 };

/* The child writes one of these for each array, with its bytes behind it, and then a last one. */
typedef struct {
    enum { PART_ARRAY, PART_END, PART_ERROR } kind;
    array_shape shape;
    size_t size;
} part;

static struct {
    __typeof__(Mat_Open) *open;
    __typeof__(Mat_VarReadNextInfo) *next_info;
    __typeof__(Mat_VarRead) *read;
    __typeof__(Mat_VarGetStructFieldByName) *member;
    __typeof__(Mat_LogInitFunc) *set_log;
    bool complained;
} matio;

static void note_complaint(int level, char *message) {
    (void)message;
    matio.complained |= level <= MATIO_LOG_LEVEL_CRITICAL;
}

static bool load(void *library, const char *name, void *function) {
    void *address = library ? dlsym(library, name) : NULL;
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

static bool load_library(error_info *error) {
    void *library = dlopen(PHYPROOF_MATIO, RTLD_LAZY);
    return (load(library, "Mat_Open", &matio.open) &&
            load(library, "Mat_VarReadNextInfo", &matio.next_info) &&
            load(library, "Mat_VarRead", &matio.read) &&
            load(library, "Mat_VarGetStructFieldByName", &matio.member) &&
            load(library, "Mat_LogInitFunc", &matio.set_log)) ||
           FAIL(error,
                "cannot load " PHYPROOF_MATIO ", which reads .mat files; install it, " OTHER_WAYS);
}

static void add_part(text *out, part heading, const void *bytes) {
    text_add_bytes(out, &heading, sizeof heading);
    text_add_bytes(out, heading.size ? bytes : "", heading.size);
}

static bool shape_of(const matvar_t *variable, array_shape *shape, error_info *error) {
    *shape = (array_shape){.rows = 1, .columns = 1, .by_columns = true};
    for (int i = 0; i < variable->rank; i++) {
        if (!shape_add_dimension(shape, variable->dims[i], error)) {
            return false;
        }
    }
    return true;
}

static bool add_array(text *out, const matvar_t *variable, error_info *error) {
    static const element_type types[] = {
        [MAT_C_DOUBLE] = {'f', 8, false}, [MAT_C_SINGLE] = {'f', 4, false},
        [MAT_C_INT8] = {'i', 1, false},   [MAT_C_UINT8] = {'u', 1, false},
        [MAT_C_INT16] = {'i', 2, false},  [MAT_C_UINT16] = {'u', 2, false},
        [MAT_C_INT32] = {'i', 4, false},  [MAT_C_UINT32] = {'u', 4, false},
        [MAT_C_INT64] = {'i', 8, false},  [MAT_C_UINT64] = {'u', 8, false}};
    size_t class = variable ? variable->class_type : MAT_C_EMPTY;
    if (class >= COUNT_OF(types) || !types[class].bytes || variable->isComplex) {
        return FAIL(error, "%s",
                    class == MAT_C_STRUCT ? "it is a struct; write @FILE:NAME.FIELD"
                    : class == MAT_C_CHAR ? "it holds characters; save numbers, or type the text"
                                          : "it is not a full array of real numbers; save one");
    }
    part heading = {.kind = PART_ARRAY, .size = variable->data ? variable->nbytes : 0};
    if (!shape_of(variable, &heading.shape, error)) {
        return false;
    }
    heading.shape.element = types[class];
    heading.shape.element.big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    add_part(out, heading, variable->data);
    return true;
}

static bool add_variable(text *out, const matvar_t *variable, error_info *error) {
    array_shape cells;
    if (variable->class_type != MAT_C_CELL) {
        return add_array(out, variable, error);
    }
    if (!shape_of(variable, &cells, error) || cells.rows != 1 || !cells.columns ||
        cells.columns > MAX_BLOCKS) {
        return FAIL(error, "a cell array must be one row or column of 1 to %d arrays", MAX_BLOCKS);
    }
    for (size_t i = 0; i < cells.columns; i++) {
        if (!add_array(out, ((matvar_t **)variable->data)[i], error)) {
            return FAIL_AT(error, "cell %zu", i + 1);
        }
    }
    return true;
}

static const char DAMAGED[] = "libmatio cannot read it; is it damaged or cut short?";

/* The process ends next, so nothing is freed. */
static bool read_in_child(held_job *job, const char *path, text *out) {
    if (!load_library(job->error)) {
        return false;
    }
    matio.set_log("phyproof", note_complaint);
    mat_t *file = matio.open(path, MAT_ACC_RDONLY);
    char *members = job->variable ? held_copy(job, job->variable) : NULL;
    const char *wanted = strsep(&members, ".");
    const char *names = "";
    const char *found = NULL;
    size_t count = 0;
    for (const matvar_t *info; file && (info = matio.next_info(file)) && info->name; count++) {
        names = variable_names_add(job, names, info->name);
        found = !wanted || strcmp(wanted, info->name) == 0 ? info->name : found;
    }
    if (!found || (!wanted && count > 1)) {
        return refuse_variable(job, names);
    }
    matvar_t *variable = matio.read(file, found);
    if (!variable || matio.complained) {
        return FAIL(job->error, "%s", DAMAGED);
    }
    for (const char *name; (name = strsep(&members, "."));) {
        array_shape shape;
        bool is_one = variable->class_type == MAT_C_STRUCT &&
                      shape_of(variable, &shape, job->error) && shape.rows * shape.columns == 1;
        if (!is_one || !(variable = matio.member(variable, name, 0))) {
            return FAIL(job->error, "'%.60s' is no field of a single struct there", name);
        }
    }
    return add_variable(out, variable, job->error);
}

static _Noreturn void be_child(held_job *job, const char *path, int pipe_end) {
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    memory_on_exhaustion(NULL);
    signal(SIGABRT, SIG_DFL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){MOST_SECONDS, MOST_SECONDS});
    if (!dlsym(RTLD_DEFAULT, "__asan_init")) { /* which has mapped terabytes by now */
        setrlimit(RLIMIT_DATA, &(struct rlimit){MOST_MEMORY, MOST_MEMORY});
    }
    text out = {0};
    if (!read_in_child(job, path, &out) ||
        !(out.size <= MAX_TYPED_BYTES ||
          FAIL(job->error, "the variable is larger than the limit of %d MiB for one value",
               MAX_TYPED_BYTES >> 20))) {
        text_truncate(&out, 0);
        add_part(&out, (part){.kind = PART_ERROR, .size = strlen(job->error->text)},
                 job->error->text);
    }
    add_part(&out, (part){.kind = PART_END}, NULL);
    FILE *stream = fdopen(pipe_end, "w");
    _exit(!stream || fwrite(out.data, 1, out.size, stream) != out.size || fflush(stream) != 0);
}

static bool take_parts(held_job *job, const text *parts, held *item) {
    held *last = NULL;
    part heading;
    for (size_t place = 0; parts->size - place >= sizeof heading; place += heading.size) {
        memcpy(&heading, parts->data + place, sizeof heading);
        place += sizeof heading;
        if (heading.size > parts->size - place) {
            break;
        }
        if (heading.kind != PART_ARRAY) {
            return heading.kind == PART_END ||
                   FAIL(job->error, "%.*s", (int)heading.size, parts->data + place);
        }
        last = last ? last->next = arena_alloc(job->pool, sizeof *last) : item;
        if (!read_array(job, (const uint8_t *)parts->data + place, heading.size, heading.shape,
                        last)) {
            return false;
        }
    }
    return FAIL(job->error, "%s Or it needs over %d s or %d MiB", DAMAGED, MOST_SECONDS,
                MOST_MEMORY >> 20);
}

/* libmatio reads zeros for what a file of version 5 to 7 has lost. Behind the heading, each of its
 * variables is a type, a length and that many bytes. */
static bool is_cut_short(const text *content) {
    enum { ORDER = 126, HEADING = 128, TAG = 8 };
    const uint8_t *bytes = (const uint8_t *)content->data;
    if (content->size < HEADING || !starts_with(content->data, "MATLAB 5")) {
        return false;
    }
    uint64_t place = HEADING;
    while (place + TAG <= content->size) {
        uint32_t length = bits_get_word(bytes + place + 4, 0, 32);
        place += TAG + (uint64_t)(bytes[ORDER] == 'I' ? word_swap_bytes(length, 32) : length);
    }
    return place != content->size;
}

bool read_mat(held_job *job, const char *path, const text *content, held *item) {
    job->has_variables = true;
    if (is_cut_short(content)) {
        return FAIL(job->error, "its last variable does not end with the file; is it cut short?");
    }
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return FAIL(job->error, "cannot make a pipe (%s)", strerror(errno));
    }
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        be_child(job, path, ends[1]);
    }
    close(ends[1]);
    text parts = {0};
    bool ok = (child > 0 || FAIL(job->error, "cannot start a process (%s)", strerror(errno))) &&
              input_read_bytes(ends[0], &parts, job->error);
    close(ends[0]);
    if (child > 0) {
        waitpid(child, NULL, 0);
    }
    ok = ok && take_parts(job, &parts, item);
    text_free(&parts);
    return ok;
}
#endif
