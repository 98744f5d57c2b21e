/* The manifest of a generated set: with it, a missing or damaged file is an error. */
#ifndef FORMATS_MANIFEST_H
#define FORMATS_MANIFEST_H

#include "formats/json.h"
#include "operations/operation.h"

#define MANIFEST_NAME "manifest.json"

enum { MANIFEST_MAX_FILES = 20000 };

/* The size and checksum are those before compression. */
typedef struct {
    const char *name;
    const operation *op;
    int64_t size;
    int64_t count;
    uint32_t checksum;
    int edition;
} manifest_entry;

typedef struct {
    int edition;
    const char *sweep; /* its level, where the set is a sweep; else NULL */
    uint64_t seed;
    int64_t random_cases;
    manifest_entry *entries;
    size_t entry_count, entry_capacity;
    arena pool;
} manifest;

/* Free it whatever this returns. */
bool manifest_read(const char *folder, manifest *set, error_info *error);
void manifest_add(manifest *set, manifest_entry entry);
const manifest_entry *manifest_find(const manifest *set, const char *name);
void manifest_write(const manifest *set, text *out);
void manifest_free(manifest *set);

/* Reads a listed file, and refuses it unless it is what the entry says. */
bool manifest_read_file(const char *path, const manifest_entry *entry, text *content,
                        error_info *error);

#endif
