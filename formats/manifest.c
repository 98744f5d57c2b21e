#include "formats/manifest.h"

#include "formats/compression.h"
#include "formats/input_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

void manifest_add(manifest *set, manifest_entry entry) {
    set->entries = memory_grow(set->entries, set->entry_count, &set->entry_capacity, sizeof entry);
    entry.name = arena_printf(&set->pool, "%s", entry.name);
    set->entries[set->entry_count++] = entry;
}

const manifest_entry *manifest_find(const manifest *set, const char *name) {
    for (size_t i = 0; i < set->entry_count; i++) {
        if (strcmp(set->entries[i].name, name) == 0) {
            return &set->entries[i];
        }
    }
    return NULL;
}

static bool stays_inside(manifest *set, const char *folder, const char *name) {
    if (!*name || *name == '.' || strpbrk(name, "/\\")) {
        return false;
    }
    const char *path = arena_printf(&set->pool, "%s/%s", folder, name);
    struct stat status;
    /* Only a link can lead out, and resolving a path takes a system call for each of its parts. */
    if (lstat(path, &status) == 0 && S_ISREG(status.st_mode)) {
        return true;
    }
    char *home = realpath(folder, NULL);
    char *file = realpath(path, NULL);
    /* A missing file is told of when it is read. */
    bool inside =
        !file || (home && strncmp(file, home, strlen(home)) == 0 && file[strlen(home)] == '/' &&
                  stat(file, &status) == 0 && S_ISREG(status.st_mode));
    free(home);
    free(file);
    return inside;
}

static bool read_edition(const json_t *object, int newest, int *edition, error_info *error) {
    const json_t *stated = json_object_get(object, "edition");
    int64_t number = EDITION_FIRST;
    if (stated && (!json_get_whole(stated, &number) || number < EDITION_FIRST)) {
        return FAIL(error, "\"edition\" must be a whole number, 1 or more");
    }
    if (number > newest) {
        return FAIL(error, "it is of edition %" PRId64 ", but %s", number,
                    number > EDITION_NEWEST ? "this phyproof is older; use a newer one"
                                            : "the manifest's own \"edition\" is older");
    }
    *edition = (int)number;
    return true;
}

static bool read_entry(const json_t *item, const char *folder, manifest *set, error_info *error) {
    manifest_entry entry = {.name = json_plain_string(json_object_get(item, "name"))};
    const char *checksum = json_text_at(item, "crc32");
    if (!entry.name || !json_get_whole(json_object_get(item, "size"), &entry.size) ||
        !json_get_whole(json_object_get(item, "count"), &entry.count) || strlen(checksum) != 8 ||
        strspn(checksum, "0123456789abcdefABCDEF") != 8) {
        return FAIL(error, "it needs \"name\", \"operation\", \"size\", \"count\" and \"crc32\"");
    }
    if (!stays_inside(set, folder, entry.name)) {
        return FAIL(error,
                    "\"%.200s\" is not a file in the manifest's own folder, and none outside "
                    "it is read",
                    entry.name);
    }
    if (manifest_find(set, entry.name)) {
        return FAIL(error, "\"%.200s\" is listed twice", entry.name);
    }
    if (!read_edition(item, set->edition, &entry.edition, error)) {
        return false;
    }
    entry.checksum = (uint32_t)strtoul(checksum, NULL, 16);
    entry.op = operation_require(json_text_at(item, "operation"), error);
    if (entry.op) {
        manifest_add(set, entry);
    }
    return entry.op != NULL;
}

bool manifest_read(const char *folder, manifest *set, error_info *error) {
    *set = (manifest){0};
    const char *path = arena_printf(&set->pool, "%s/" MANIFEST_NAME, folder);
    json_t *root = json_load_document(path, "manifest", error);
    if (!root) {
        return false;
    }
    const json_t *files = json_object_get(root, "files");
    set->seed = (uint64_t)json_count_at(root, "seed");
    set->random_cases = json_count_at(root, "random");
    const char *sweep = json_plain_string(json_object_get(root, "sweep"));
    set->sweep = sweep ? arena_printf(&set->pool, "%s", sweep) : NULL;
    bool ok =
        read_edition(root, EDITION_NEWEST, &set->edition, error) || FAIL_AT(error, "%s", path);
    ok = ok && ((json_array_size(files) && json_array_size(files) <= MANIFEST_MAX_FILES) ||
                FAIL(error, "%s: \"files\" must list 1 to %d files", path, MANIFEST_MAX_FILES));
    for (size_t i = 0; ok && i < json_array_size(files); i++) {
        ok = read_entry(json_array_get(files, i), folder, set, error) ||
             FAIL_AT(error, "%s: entry %zu of \"files\"", path, i + 1);
    }
    json_decref(root);
    return ok;
}

/* The first edition's manifests named none, and must stay as they were. */
static json_t *edition_to_json(int edition) {
    return edition > EDITION_FIRST ? json_integer(edition) : NULL;
}

void manifest_write(const manifest *set, text *out) {
    json_t *files = json_array();
    for (size_t i = 0; i < set->entry_count; i++) {
        const manifest_entry *entry = &set->entries[i];
        json_array_append_new(
            files, json_pack("{ss ss so* sI sI so}", "name", entry->name, "operation",
                             entry->op->name, "edition", edition_to_json(entry->edition), "size",
                             (json_int_t)entry->size, "count", (json_int_t)entry->count, "crc32",
                             json_printf("%08" PRIx32, entry->checksum)));
    }
    json_t *root =
        json_pack("{ss ss so* ss* sI sI so}", "schema", "phyproof/manifest/1", "version",
                  set->edition > EDITION_FIRST ? PHYPROOF_VERSION : "1.0.0", "edition",
                  edition_to_json(set->edition), "sweep", set->sweep, "seed", (json_int_t)set->seed,
                  "random", (json_int_t)set->random_cases, "files", files);
    json_format(root, out);
    json_decref(root);
}

void manifest_free(manifest *set) {
    free(set->entries);
    arena_free(&set->pool);
}

static bool agrees(const manifest_entry *entry, const text *content) {
    return (int64_t)content->size == entry->size && file_checksum(content) == entry->checksum;
}

static void drop_carriage_returns(text *content) {
    size_t kept = 0;
    for (size_t i = 0; i < content->size; i++) {
        if (content->data[i] != '\r' || content->data[i + 1] != '\n') {
            content->data[kept++] = content->data[i];
        }
    }
    text_truncate(content, kept);
}

bool manifest_read_file(const char *path, const manifest_entry *entry, text *content,
                        error_info *error) {
    if (!input_file_read(path, content, error)) {
        return FAIL_AT(error, "the set's manifest lists a file that is missing or damaged");
    }
    if (agrees(entry, content)) {
        return true;
    }
    drop_carriage_returns(content); /* as a checkout on Windows adds them */
    if (agrees(entry, content)) {
        return true;
    }
    text_free(content);
    return FAIL(error,
                "%s: its size or checksum is not what " MANIFEST_NAME " says; delete it and "
                "fetch or generate the set again, or remove the manifest if you changed the file "
                "on purpose",
                path);
}
