/* What the readers of this folder share. Each knows one way in which tools print or save a value,
 * and turns it into words or numbers; convert.c makes a field's value of those. */
#ifndef FORMATS_HELD_HELD_H
#define FORMATS_HELD_HELD_H

#include "formats/typed.h"

#define SPACES " \t\r\n"
#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define NAME_LETTERS DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

enum { MAX_HELD_NUMBERS = 1 << 24, MAX_HELD_WORD_BITS = 64 };

/* A number in a binary file. `kind` is NumPy's letter: b, i, u or f. */
typedef struct {
    char kind;
    unsigned bytes;
    bool big_endian;
} element_type;

typedef enum { AS_SHOWN, AS_HEX, AS_BITS, AS_DECIMAL, AS_TEXT, AS_RAW, AS_ELEMENTS } notation;
typedef enum { ORDER_UNSAID, LOW_BYTE_FIRST, HIGH_BYTE_FIRST } byte_order;
typedef enum { LAYOUT_UNSAID, BY_ROWS, BY_COLUMNS } matrix_layout;

/* What the user said in front of the value, as in little:first13:@words.txt. */
typedef struct {
    notation notation;
    element_type element; /* with AS_ELEMENTS */
    byte_order order;
    matrix_layout layout;
    bool low_bit_first;
    bool is_cut, is_scaled;
    size_t first;
    double scale;
} reading;

typedef struct {
    reading said;
    field_type type;
    const char *variable; /* behind the file's name, or NULL */
    bool has_variables;
    bool order_was_open;
    size_t file_bytes;
    arena *pool;
    error_info *error;
} held_job;

typedef enum { HELD_TEXT, HELD_WORDS, HELD_NUMBERS } held_form;

typedef struct held {
    held_form form;
    char *text;

    bit_string bits; /* the words, each top bit first; the last may be short */
    unsigned word_bits;
    bool order_open; /* nothing shows which of a word's bytes comes first */

    double *numbers; /* row after row; a filler is NaN */
    size_t count;
    size_t *row_ends; /* NULL for a single row */
    size_t rows;
    unsigned unsigned_bits; /* of a declared unsigned type; else 0 */

    struct held *next; /* the next cell of a cell array */
} held;

/* A reader of text leaves `item` as it is where the text is not of its kind. */
typedef bool text_reader(held_job *job, held *item);
text_reader read_memory_file, read_dump, read_literals, read_printed;

/* Changes the text, and gives where its values start. */
char *without_surroundings(char *typed);

/* Takes the readings off the front. */
bool reading_take(const char **typed, reading *said, error_info *error);

/* Groups of hex or binary digits. The widest gives the width, unless `word_bits` does. */
typedef struct {
    unsigned digit_bits, word_bits;
    bool last_may_be_short;
} word_spelling;
bool read_words(held_job *job, const char *groups, word_spelling spelling, held *item);
void put_wide_word(uint8_t *bytes, size_t start, unsigned width, uint64_t word);

bool is_npy(const text *content);
bool is_npz(const text *content);
bool is_mat(const text *content, const char *path);
bool read_npy(held_job *job, const text *content, held *item);
bool read_npz(held_job *job, const text *content, held *item);
bool read_mat(held_job *job, const char *path, const text *content, held *item);

typedef struct {
    element_type element;
    size_t rows, columns;
    bool by_columns;
} array_shape;
/* Drops the dimensions of size 1. Start with one row and one column. */
bool shape_add_dimension(array_shape *shape, size_t size, error_info *error);
bool read_array(held_job *job, const uint8_t *bytes, size_t size, array_shape shape, held *item);

/* For a file with several variables, or without the one named. The list starts as "". */
const char *variable_names_add(const held_job *job, const char *names, const char *name);
bool refuse_variable(const held_job *job, const char *names);

/* Sets the value, or adds to the list. */
bool held_convert(held_job *job, const held *item, value *result);

static inline bool starts_with(const char *string, const char *start) {
    return strncmp(string, start, strlen(start)) == 0;
}

static inline char *skip_spaces(const char *string) {
    return (char *)string + strspn(string, SPACES);
}

static inline char *held_copy(const held_job *job, const char *string) {
    return arena_copy(job->pool, string, strlen(string) + 1);
}

static inline bool job_wants(const held_job *job, unsigned symbol_bits) {
    return FIELD_TYPES[job->type].symbol && FIELD_TYPES[job->type].symbol->bits == symbol_bits;
}
enum { OF_BITS = 1, OF_SOFT = 8 };

#endif
