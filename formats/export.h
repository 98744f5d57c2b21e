/* Cases for readers that have no JSON parser: firmware, HDL test benches and spreadsheets. */
#ifndef FORMATS_EXPORT_H
#define FORMATS_EXPORT_H

#include "base/hash_table.h"
#include "formats/output_file.h"
#include "operations/case.h"

/* An operation's file, as far as it is written. */
typedef struct {
    const operation *op;
    const char *symbol; /* the name as an identifier: crc_24a_compute */
    size_t case_count;
    size_t word_count; /* for a format that counts them */
} export_table;

/* A format writes a file for each operation, and may add files about them all. */
typedef struct {
    const char *name; /* also the files' extension */
    void (*write_case)(text *out, export_table *table, const test_case *item);
    /* Puts the written cases between their heading and their end. */
    void (*write_file)(text *out, const export_table *table, const text *cases);
    bool (*add_index)(output_folder *folder, const export_table *tables, size_t count,
                      error_info *error); /* may be NULL */
    /* In place of those three, for a format with a file for each case. Gives NULL, or why such
     * cases are left out. */
    const char *(*write_alone)(text *out, const test_case *item, arena *pool);
    const char *extension; /* of those files */
} export_format;

extern const export_format EXPORT_C, EXPORT_MEMH, EXPORT_CSV, EXPORT_BBDEV;

/* NULL when there is none. */
const export_format *export_format_find(const char *name);

/* Set the first two, and zero the rest. The folder is made only when there is a file for it. */
typedef struct {
    const export_format *format;
    const char *path;
    size_t case_count;
    export_table *tables;
    size_t table_count, table_capacity;
    output_folder *folder;
    text cases;       /* of the last table */
    hash_table names; /* of the files of single cases */
    struct {
        const char *reason;
        int64_t count;
    } left_out[16];
    arena pool;
} exporter;

/* The cases of one operation must come together. */
bool exporter_add(exporter *target, const test_case *item, error_info *error);
/* No file appears before this. */
bool exporter_commit(exporter *target, error_info *error);
void exporter_free(exporter *target);

/* For the formats: a line each for the operation, its basis and clause, and the origin. */
void export_write_heading(text *out, const char *line_start, const export_table *table);
/* For the formats: a word in hex, an integer in decimal, and a boolean as 0 or 1. */
void export_write_number(text *out, const test_case *item, const field *described, int64_t number);

#endif
