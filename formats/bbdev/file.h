/* The syntax of DPDK's test-bbdev files: "key = value, value", where data is little-endian words.
 */
#ifndef FORMATS_BBDEV_FILE_H
#define FORMATS_BBDEV_FILE_H

#include "formats/text.h"

enum { MAX_BBDEV_BYTES = 32 << 20, MAX_BBDEV_ENTRIES = 2048, MAX_BBDEV_BLOCKS = 256 };

/* Comments by which an exported case keeps its id and flags. */
#define BBDEV_ID_MARK "# phyproof case: "
#define BBDEV_FLAGS_MARK "# phyproof flags: "

typedef struct {
    const char *key;
    const char **values;
    size_t count, line;
    bool taken;
} bbdev_entry;

typedef struct {
    bbdev_entry *entries;
    size_t count;
    const char *case_id; /* these two may be NULL */
    const char *case_flags;
    arena *pool;
    error_info *error;
} bbdev_file;

/* Whether it opens as such a file does. */
bool bbdev_recognise(const text *content);
/* Set the pool and the error first. */
bool bbdev_parse(bbdev_file *file, const text *content);

/* Each marks what it reads as taken. NULL where the file lacks the key. */
bbdev_entry *bbdev_take(bbdev_file *file, const char *key);
/* Leaves `*number` alone where an optional key is absent. */
typedef enum { KEY_OPTIONAL, KEY_REQUIRED } key_need;
bool bbdev_number(bbdev_file *file, const char *key, key_need need, int64_t most, int64_t *number);
/* The bytes of stem0, stem1 and so on, joined. */
bool bbdev_data(bbdev_file *file, const char *stem, bit_string *data);
/* Takes RTE_BBDEV_`name` out of op_flags, and tells whether it was there. */
bool bbdev_take_flag(bbdev_file *file, const char *name);

void bbdev_write_data(text *out, const char *key, bit_string data);

/* For each of the K_w places of the turbo code's circular buffer, its bit among d0, d1 and d2
 * joined; -1 for a NULL. */
int32_t *bbdev_buffer_sources(int64_t K, arena *pool);

#endif
