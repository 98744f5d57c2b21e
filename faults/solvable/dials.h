/* The numbers that stacks type in: table entries, taps, shifts and offsets. Any one can be wrong,
 * and diagnosis solves for it. The model must bear every value within a dial's range. */
#ifndef FAULTS_SOLVABLE_DIALS_H
#define FAULTS_SOLVABLE_DIALS_H

#include "faults/fault.h"

typedef enum {
    DIAL_NUMBER,
    DIAL_OCTAL,
    DIAL_ORDER, /* a permutation, in which any two entries may have changed places */
    DIAL_WORD,  /* too wide to try each value; where answers are linear in it, they give it */
} dial_form;

typedef struct dial dial;
struct dial {
    const char *name;
    const char *title; /* "the polar reliability order" */
    dial_form form;
    int64_t least, most;

    /* Entry 0. The others follow in rows, which lie `row_bytes` apart. */
    step_member first;
    size_t count, columns, row_bytes;
    /* May be NULL. Says where an entry is, up to its value: "Graph 2, row 7, column 11 has shift".
     */
    short_text (*place)(const dial *own, size_t entry);

    const crc_code *byte_table; /* in place of `first`: the table of a CRC that runs by bytes */
};

const dial *all_dials(size_t *count);

int64_t dial_value(const dial *one, size_t entry);

/* These faults have no id and no text, and reach every operation. */
fault dial_turned(const dial *one, size_t entry, int64_t typed);
/* Not of a byte table. */
fault dial_swapped(const dial *one, size_t entry, size_t other);
/* Every entry is another, to see whether an answer depends on the dial at all. */
fault dial_shaken(const dial *one);

/* The entry that holds that value, or the count. */
size_t dial_entry_with(const dial *one, int64_t number);

#endif
