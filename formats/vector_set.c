#include "formats/vector_set.h"

#include "base/integer.h"
#include "base/random.h"
#include "formats/bbdev/import.h"
#include "formats/compression.h"
#include "formats/file_roles.h"
#include "formats/input_file.h"
#include "formats/manifest.h"
#include "formats/vector_reader.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_FOLDER_DEPTH = 32 };

typedef struct {
    const char *path;
    manifest_entry entry;
    bool listed;
    size_t order;
    text kept; /* of a pipe, which cannot be read twice, or an imported file */
} vector_file;

typedef struct {
    case_source source;
    arena pool;
    vector_file *files;
    size_t file_count, file_capacity;
    hash_table ids; /* of the files that no manifest lists */
    text remarks;
} vector_set;

typedef struct {
    const vector_file *file;
    text content;
    vector_reader reader;
} vector_cursor;

static void add_file(vector_set *set, vector_file file) {
    set->files = memory_grow(set->files, set->file_count, &set->file_capacity, sizeof file);
    file.order = set->file_count;
    file.entry.edition = (int)max_of(file.entry.edition, file.entry.op->edition);
    set->source.edition = (int)max_of(set->source.edition, file.entry.edition);
    set->files[set->file_count++] = file;
}

/* Whether the text is empty, or opens an object that it never closes. A crash may also leave a file
 * of its full size that holds zeros. */
static bool is_cut_short(const text *content) {
    const char *bytes = text_string(content);
    size_t at = json_skip_space(bytes, content->size, 0);
    if (at < content->size && bytes[at] != '{') {
        return bytes[at] == '\0';
    }
    int64_t depth = 0;
    for (bool in_string = false; at < content->size; at++) {
        if (bytes[at] == '"') {
            in_string = !in_string;
        } else if (in_string) {
            at += bytes[at] == '\\';
        } else if (bytes[at] == '{') {
            depth++;
        } else if (bytes[at] == '}' && --depth == 0) {
            return false;
        }
    }
    return true;
}

/* The keys may come in any order, so what is cut short may have lost every other sign. */
static bool may_be_vectors(const vector_reader *reader, const text *content) {
    const char *bytes = text_string(content);
    return strstr(bytes, "phyproof/vectors/") || is_cut_short(content) ||
           (reader->cases_offset && (json_object_get(reader->header, "operation") ||
                                     (strstr(bytes, "\"in\"") && strstr(bytes, "\"out\""))));
}

/* Reports and the like may lie among the vectors; beside a manifest, so may anything that shows no
 * sign of being vectors. A misspelt schema must not make a run shorter. */
static bool is_other_document(const vector_reader *reader, const text *content, bool tolerant) {
    static const char *const others[] = {"baseline/", "calc/",     "claims/",     "curve/",
                                         "identify/", "manifest/", "operations/", "report/",
                                         "score/",    "strength/", "structures/"};
    const char *schema = json_text_at(reader->header, "schema");
    if (strncmp(schema, "phyproof/", strlen("phyproof/")) != 0) {
        return tolerant && !may_be_vectors(reader, content);
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (strncmp(schema + strlen("phyproof/"), others[i], strlen(others[i])) == 0) {
            return true;
        }
    }
    return false;
}

/* A generated file keeps its edition when it is copied away from its manifest. */
static int stated_edition(const vector_reader *reader) {
    int64_t stated = json_count_at(reader->header, "suite_edition");
    return stated > EDITION_FIRST ? (int)min_of(stated, EDITION_NEWEST) : EDITION_FIRST;
}

typedef enum { NAMED_BY_USER, FOUND_IN_FOLDER, FOUND_BESIDE_MANIFEST } file_origin;

static void add_remark(vector_set *set, const char *path, const char *lead, const char *remark) {
    if (*remark) {
        text_add_printable(&set->remarks, path, strlen(path));
        text_printf(&set->remarks, ": %s", lead);
        text_add_printable(&set->remarks, remark, strlen(remark));
        text_add(&set->remarks, "\n");
    }
}

/* Puts a test-bbdev file's vectors in its place. In a folder, one that is of another kind of
 * operation is passed over, and leaves `content` empty. */
static bool import_in_place(vector_set *set, const char *path, file_origin origin, text *content,
                            error_info *error) {
    imported_file file;
    bool ok = bbdev_import(path, content, &set->pool, &file, error);
    text_free(content);
    text_free(&file.remarks);
    *content = file.vectors;
    if (!ok && file.is_foreign && origin != NAMED_BY_USER) {
        add_remark(set, path, "passed over, as ", error->text);
        return true;
    }
    return ok || FAIL_AT(error, "%s", path);
}

static bool ends_with(const char *name, const char *ending) {
    size_t length = strlen(name);
    return length >= strlen(ending) && strcasecmp(name + length - strlen(ending), ending) == 0;
}

static bool is_named_like_bbdev(const char *name) {
    return ends_with(name, ".data") || ends_with(name, ".data.gz");
}

static bool add_unlisted(vector_set *set, const char *path, file_origin origin, error_info *error) {
    vector_file file = {.path = path};
    struct stat status;
    bool is_stream = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    if (is_stream && origin != NAMED_BY_USER) {
        return FAIL(error, "%s: it is a pipe or device, not a file; move it away", path);
    }
    text content;
    if (!input_file_read(path, &content, error)) {
        return false;
    }
    bool imported = bbdev_recognise(&content);
    if (imported && !import_in_place(set, path, origin, &content, error)) {
        return false;
    }
    /* Other tools name their files .data too. */
    bool is_stranger = !imported && origin != NAMED_BY_USER && is_named_like_bbdev(path);
    if (is_stranger || (imported && !content.size)) {
        add_remark(set, path, "",
                   is_stranger ? "passed over, as it does not begin with op_type" : "");
        text_free(&content);
        return true;
    }
    vector_reader reader;
    pull_result result =
        vector_reader_open(&reader, path, &content, error) ? PULL_CASE : PULL_ERROR;
    bool skipped = result == PULL_ERROR && origin != NAMED_BY_USER &&
                   is_other_document(&reader, &content, origin == FOUND_BESIDE_MANIFEST);
    reader.ids = &set->ids;
    arena scratch = {0};
    for (test_case item; result == PULL_CASE; arena_reset(&scratch)) {
        result = vector_reader_pull(&reader, &scratch, &item, error);
    }
    arena_free(&scratch);
    if (result == PULL_END) {
        file.entry = (manifest_entry){.op = reader.op,
                                      .size = (int64_t)content.size,
                                      .count = (int64_t)reader.case_count,
                                      .checksum = file_checksum(&content),
                                      .edition = stated_edition(&reader)};
        add_remark(set, path, "", json_text_at(reader.header, "import_remarks"));
        if (imported || is_stream || strcmp(path, "-") == 0) {
            file.kept = content;
            content = (text){0};
        }
        add_file(set, file);
    }
    vector_reader_close(&reader);
    text_free(&content);
    return result == PULL_END || skipped;
}

static bool add_listed(vector_set *set, const char *folder, const manifest *listing,
                       error_info *error) {
    for (size_t i = 0; i < listing->entry_count; i++) {
        vector_file file = {.entry = listing->entries[i], .listed = true};
        file.path = arena_printf(&set->pool, "%s/%s", folder, file.entry.name);
        file.entry.name = NULL;
        text content = {0};
        bool can_wait = file.entry.edition > EDITION_FIRST && access(file.path, R_OK) == 0;
        if (!file_note_input(file.path, error) ||
            (!can_wait && !manifest_read_file(file.path, &file.entry, &content, error))) {
            return false;
        }
        text_free(&content);
        add_file(set, file);
    }
    set->source.edition = (int)max_of(set->source.edition, listing->edition);
    set->source.has_seed = true;
    set->source.seed = listing->seed;
    return true;
}

static int by_name(const struct dirent **left, const struct dirent **right) {
    return strcmp((*left)->d_name, (*right)->d_name);
}

static bool add_folder(vector_set *set, const char *folder, int depth, error_info *error) {
    if (depth > MAX_FOLDER_DEPTH) {
        return FAIL(error, "%.300s: folders nest deeper than the limit of %d; is there a loop?",
                    folder, MAX_FOLDER_DEPTH);
    }
    struct dirent **names = NULL;
    int count = scandir(folder, &names, NULL, by_name);
    if (count < 0) {
        return FAIL(error, "%s: cannot list this folder (%s)", folder, strerror(errno));
    }
    manifest listing = {0};
    struct stat status;
    bool has_manifest = lstat(arena_printf(&set->pool, "%s/" MANIFEST_NAME, folder), &status) == 0;
    bool ok = !has_manifest ||
              (manifest_read(folder, &listing, error) && add_listed(set, folder, &listing, error));
    for (int i = 0; i < count; free(names[i++])) {
        const char *name = names[i]->d_name;
        if (!ok || name[0] == '.' || strcmp(name, MANIFEST_NAME) == 0 ||
            manifest_find(&listing, name)) {
            continue;
        }
        const char *path = arena_printf(&set->pool, "%s/%s", folder, name);
        status.st_mode = 0;
        if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
            ok = add_folder(set, path, depth + 1, error);
        } else if (ends_with(name, ".json") || ends_with(name, ".json.gz") ||
                   (!has_manifest && is_named_like_bbdev(name) && S_ISREG(status.st_mode))) {
            ok = add_unlisted(set, path, has_manifest ? FOUND_BESIDE_MANIFEST : FOUND_IN_FOLDER,
                              error);
        }
    }
    free(names);
    manifest_free(&listing);
    return ok;
}

static void close_cursor(void *opened) {
    vector_cursor *cursor = opened;
    vector_reader_close(&cursor->reader);
    text_free(&cursor->content);
    free(cursor);
}

static void *open_cursor(case_source *source, size_t unit, error_info *error) {
    const vector_file *file = &((vector_set *)source)->files[unit];
    vector_cursor *cursor = memory_zeroed(1, sizeof *cursor);
    cursor->file = file;
    bool ok = file->kept.data ||
              (file->listed ? manifest_read_file(file->path, &file->entry, &cursor->content, error)
                            : input_file_read(file->path, &cursor->content, error));
    if (!ok || !vector_reader_open(&cursor->reader, file->path,
                                   file->kept.data ? &file->kept : &cursor->content, error)) {
        close_cursor(cursor);
        return NULL;
    }
    return cursor;
}

static pull_result pull_case(void *opened, arena *pool, test_case *item, error_info *error) {
    vector_cursor *cursor = opened;
    const manifest_entry *entry = &cursor->file->entry;
    pull_result result = vector_reader_pull(&cursor->reader, pool, item, error);
    if (cursor->reader.op != entry->op ||
        (result == PULL_END && (int64_t)cursor->reader.case_count != entry->count)) {
        error_set(error, "%s: it should hold %" PRId64 " cases of %s; fetch or generate it again",
                  cursor->file->path, entry->count, entry->op->name);
        return PULL_ERROR;
    }
    return result;
}

static void destroy_set(case_source *source) {
    vector_set *set = (vector_set *)source;
    for (size_t i = 0; i < set->file_count; i++) {
        text_free(&set->files[i].kept);
    }
    free(set->files);
    text_free(&set->remarks);
    hash_table_free(&set->ids);
    arena_free(&set->pool);
    free(set);
}

static int by_operation(const void *left_file, const void *right_file) {
    const vector_file *left = left_file;
    const vector_file *right = right_file;
    if (left->entry.op != right->entry.op) {
        return operation_index(left->entry.op) < operation_index(right->entry.op) ? -1 : 1;
    }
    if (left->entry.edition != right->entry.edition) {
        return left->entry.edition - right->entry.edition;
    }
    return left->order < right->order ? -1 : 1;
}

static uint64_t identity_of(const manifest_entry *entry) {
    return ((uint64_t)entry->size << 32) + entry->checksum;
}

static void list_units(vector_set *set) {
    qsort(set->files, set->file_count, sizeof *set->files, by_operation);
    case_unit *units = arena_zeroed(&set->pool, set->file_count * sizeof *units);
    for (size_t i = 0; i < set->file_count; i++) {
        const vector_file *file = &set->files[i];
        units[i] = (case_unit){
            .op = file->entry.op, .first_serial = NO_SERIAL, .edition = file->entry.edition};
        if (file->listed) {
            units[i].id_stem = arena_printf(&set->pool, "%s/", file->entry.op->name);
        }
        for (int edition = file->entry.edition; edition <= EDITION_NEWEST; edition++) {
            uint64_t *digest = &set->source.digests[edition];
            *digest = hash_mix(*digest + identity_of(&file->entry));
        }
    }
    set->source.units = units;
    set->source.unit_count = set->file_count;
}

/* Ids within one manifest are the generator's care; those of several sources may clash. */
static bool check_listed_ids(vector_set *set, error_info *error) {
    pull_result result = PULL_END;
    arena scratch = {0};
    for (size_t i = 0; i < set->file_count && result == PULL_END; i++) {
        vector_cursor *cursor = set->files[i].listed ? open_cursor(&set->source, i, error) : NULL;
        if (!cursor) {
            result = set->files[i].listed ? PULL_ERROR : PULL_END;
            continue;
        }
        cursor->reader.ids = &set->ids;
        test_case item;
        while ((result = pull_case(cursor, &scratch, &item, error)) == PULL_CASE) {
            arena_reset(&scratch);
        }
        close_cursor(cursor);
    }
    arena_free(&scratch);
    return result == PULL_END;
}

static bool has_one_manifest(const vector_set *set) {
    const char *first = set->files[0].path;
    size_t folder_length = (size_t)(strrchr(first, '/') - first);
    for (size_t i = 0; i < set->file_count; i++) {
        const char *path = set->files[i].path;
        if (!set->files[i].listed || strrchr(path, '/') != path + folder_length ||
            strncmp(path, first, folder_length) != 0) {
            return false;
        }
    }
    return true;
}

case_source *vector_set_open(const char *path, error_info *error) {
    vector_set *set = memory_zeroed(1, sizeof *set);
    set->source = (case_source){
        .open = open_cursor, .pull = pull_case, .close = close_cursor, .destroy = destroy_set};
    char *own = arena_printf(&set->pool, "%s", path);
    char *slash = strrchr(own, '/');
    if (strcmp(slash ? slash + 1 : own, MANIFEST_NAME) == 0 && access(own, F_OK) == 0) {
        own = arena_printf(&set->pool, "%.*s.", slash ? (int)(slash - own) + 1 : 0, own);
    }
    struct stat status;
    bool is_folder = stat(own, &status) == 0 && S_ISDIR(status.st_mode);
    bool ok =
        is_folder ? add_folder(set, own, 0, error) : add_unlisted(set, own, NAMED_BY_USER, error);
    if (ok && !set->file_count) {
        ok = FAIL(error, "%s: it holds no vector file (.json, .json.gz or .data); check the path",
                  path);
    }
    if (!ok || (is_folder && !has_one_manifest(set) && !check_listed_ids(set, error))) {
        destroy_set(&set->source);
        return NULL;
    }
    hash_table_free(&set->ids);
    list_units(set);
    set->source.remarks = set->remarks.data;
    return &set->source;
}
