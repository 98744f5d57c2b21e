/* Writes vector files, and whole sets with their manifest. */
#ifndef FORMATS_VECTOR_WRITER_H
#define FORMATS_VECTOR_WRITER_H

#include "formats/values.h"

/* A file that holds this one case. */
void vector_file_of_case(const test_case *item, text *out);
/* Of several cases of one operation, with what their import had to say. */
void vector_file_of_cases(const test_case *items, size_t count, const char *remarks, text *out);

typedef struct {
    int edition;
    const char *sweep; /* its level, where the cases are a sweep's; else NULL */
    uint64_t seed;
    int64_t random_cases;
    bool gzip_all; /* else the first edition's files only where they hold very large cases */
    bool partial;  /* an earlier set keeps the operations that get no case */
    const char *(*flag_note)(const char *flag);
} set_options;

typedef struct set_writer set_writer;

set_writer *set_writer_open(const char *folder, const set_options *options, error_info *error);
/* The seed of the set that a commit replaces; the new one's where there is none. */
uint64_t set_writer_earlier_seed(const set_writer *writer);
/* The cases of one operation must come together, the older editions' first. */
bool set_writer_add(set_writer *writer, const test_case *item, int edition, error_info *error);
/* Both free the writer. A commit replaces the set that was there, and touches no other file,
 * nor one that was edited. */
bool set_writer_commit(set_writer *writer, error_info *error);
void set_writer_abandon(set_writer *writer);

#endif
