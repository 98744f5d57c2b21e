/* Reads one vector file, a case at a time, so that its size does not multiply in memory. */
#ifndef FORMATS_VECTOR_READER_H
#define FORMATS_VECTOR_READER_H

#include "base/hash_table.h"
#include "formats/values.h"

typedef struct {
    const char *path;
    const char *bytes;
    size_t size;
    size_t offset;
    json_t *header; /* every member but "cases", with null for a list or an object */
    size_t header_bytes;
    const operation *op;
    size_t cases_offset;
    bool lone_case; /* a list of one, written as the bare item */
    size_t case_count;
    bool header_complete;
    bool finished;
    hash_table own_ids;
    hash_table *ids; /* own_ids, unless the caller shares a table between files */
} vector_reader;

/* Borrows `content`. Close it whatever this returns. Errors give the file, place and cause. */
bool vector_reader_open(vector_reader *reader, const char *path, const text *content,
                        error_info *error);
pull_result vector_reader_pull(vector_reader *reader, arena *pool, test_case *item,
                               error_info *error);
void vector_reader_close(vector_reader *reader);

#endif
