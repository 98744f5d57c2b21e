/* A sample says what a sender is given, input by input:
 *
 *     sample base = SAMPLE(IN(data, 40), IN(F, 0), IN(rv, 2));
 *     WITH(base, IN(data, 48, .payload = PAYLOAD_ONES), IN(F, 8))
 *
 * Of a string the number is its length. An input that is left out has its least value, or its
 * first choice. The cases of senders and receivers alike come from samples. */
#ifndef GENERATOR_SAMPLE_H
#define GENERATOR_SAMPLE_H

#include "base/random.h"
#include "operations/case.h"

typedef enum {
    PAYLOAD_RANDOM,
    PAYLOAD_ZEROS,
    PAYLOAD_ONES,
    PAYLOAD_ONE_BIT,      /* at `detail` */
    PAYLOAD_NUMBER,       /* `detail`, in up to 63 bits */
    PAYLOAD_DIGITS,       /* ASCII 123456789 */
    PAYLOAD_ZERO_PARITY,  /* random, but CRC number `detail` (0 or 1) is all zeros */
    PAYLOAD_ONES_PARITY,  /* likewise all ones */
    PAYLOAD_ZERO_CRC,     /* likewise zeros before a mask that is not */
    PAYLOAD_ZERO_CORE,    /* zeros between two ones */
    PAYLOAD_ZERO_FRINGES, /* random between zeros */
    PAYLOAD_PERIODIC,     /* random, but repeating every 127 bytes, so that its file compresses */
    PAYLOAD_SHORT_PERIOD, /* every 7 bytes: for long cases that are there for their size alone */
    PAYLOAD_SPELLING,     /* bit `detail` of each position's number, counted from `offset` + 1 */
} payload_kind;

/* What a decoder receives: see words.h. */
typedef enum {
    WORD_CLEAN,
    WORD_SATURATED,
    WORD_SATURATED_LOW, /* with -128 for -127 */
    WORD_ERASED,
    WORD_WEAK,
    WORD_NOISY,
    /* These must be refused, */
    WORD_WRONG_CRC,
    WORD_WRONG_RNTI,
    WORD_NOISE_ONLY,
    WORD_SILENT,
    /* and this is advisory, as the last one is. */
    WORD_ZERO_PAYLOAD,
    WORD_KIND_COUNT
} word_kind;

/* The first so many must be decoded; and are not advisory. */
enum { DECODED_WORD_KINDS = WORD_WRONG_CRC, FIRM_WORD_KINDS = WORD_SILENT };
enum { MAX_FURTHER_ITEMS = 3 };

typedef struct {
    const char *name;
    int64_t number;
    payload_kind payload;
    int64_t detail; /* where the payload has no use for it, it tells draws apart */
    int64_t offset; /* for PAYLOAD_SPELLING */
    int64_t parts;  /* a list is the string, cut into so many nearly equal blocks */
    /* A list of soft strings or of integers has `parts` items: the number, then these. */
    int64_t further[MAX_FURTHER_ITEMS];
    const value *given; /* the value itself; ids show only its size, and `detail` */
} sample_input;

typedef struct {
    size_t count;
    /* With a channel the inputs are the channel's, and the case is one of its steps. */
    const operation *channel;
    int64_t step;   /* which use of that step, from 0, or LAST_STEP */
    word_kind word; /* of a decoder */
    bool open_end;  /* else a random string ends with a 1, so that a lost last bit shows */
    bool scheduled; /* for one whose making shows that, where its inputs alone cannot */
    sample_input inputs[MAX_FIELDS + 1];
} sample;

enum { LAST_STEP = -1 };

/* Stands for the name of the row's size field, in plans that serve rows of several kinds. */
#define SIZE_INPUT ""

/* The index of the row's input that a sample's name stands for, or -1. */
static inline int sample_field(const operation *op, const char *name) {
    return *name ? field_find(op->inputs, name) : (int)op->size_field;
}

/* clang-format off */
#define IN(field, ...) {.name = #field, .number = __VA_ARGS__}
#define OF_SIZE(...) {.name = SIZE_INPUT, .number = __VA_ARGS__}
#define COUNTED(type, ...) (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}) / sizeof(type)
#define WITH(base, ...) sample_with(base, COUNTED(const sample_input, __VA_ARGS__))
#define SAMPLE(...) WITH((sample){0}, __VA_ARGS__)
/* clang-format on */

sample sample_with(sample base, const sample_input *inputs, size_t count);
static inline sample as_word(word_kind word, sample base) {
    base.word = word;
    return base;
}

sample sample_of_step(const operation *channel, int64_t step, sample of_channel);
/* The input of that name, which is added if the sample lacks it. */
sample_input *sample_at(sample *wanted, const char *name);

static inline void sample_set(sample *wanted, const char *name, int64_t number) {
    sample_at(wanted, name)->number = number;
}

static inline int64_t sample_number(sample *wanted, const char *name) {
    return sample_at(wanted, name)->number;
}

/* A sample's inputs in the order of the row's; NULL for those that it leaves out. */
typedef struct {
    const sample_input *of[MAX_FIELDS];
} bound_sample;

/* False when the sample names an input that the row lacks. */
bool sample_bind(const sample *wanted, const operation *op, bound_sample *bound, error_info *error);
/* What an input that is left out gets. */
int64_t field_least(const field *described);

/* The middle of a case's id, such as "40,rv=2". `why` is the case's reason. */
const char *sample_label(const sample *wanted, const operation *sender, const char *why,
                         arena *pool);

#endif
