/* Makes clean words for a receiver, by a sender that may have a fault. */
#ifndef VERIFIER_DIAGNOSIS_RECEIVERS_WORDS_H
#define VERIFIER_DIAGNOSIS_RECEIVERS_WORDS_H

#include "base/random.h"
#include "verifier/diagnosis/search.h"

enum { CLEAN_MAGNITUDE = 24 };

typedef struct {
    step_watcher watcher; /* first, so that it finds its maker */
    const operation *receiver;
    fault_player *sender; /* NULL for the right one */
    random_stream stream;
    arena pool;
    /* Of the last word. */
    unsigned crc_bits; /* of a decoder's; 0 without one */
    record sent;       /* the sender's inputs */
    record due;        /* from a receiver that takes it */
} word_maker;

word_maker word_maker_for(const operation *receiver);

/* The receiver's inputs for a word with those settings. A check's word has no magnitude. */
bool make_clean_word(word_maker *self, const record *settings, int magnitude, record *in);

/* Whether that answer to the last word gives back what was sent. */
bool word_was_taken(const word_maker *self, const record *out);
/* Also true for a word outside the domain, which can tell nothing. */
bool model_takes_word(word_maker *self, const record *in);

bool fault_takes_word(word_maker *self, fault_player *player, const record *in);

typedef enum { WORD_UNTELLING, WORD_TAKEN, WORD_REFUSED } word_fate;

/* To the implementation. */
word_fate send_to(inquiry *whole, word_maker *self, const record *in);

/* A wrong sender's word may lack bits that any receiver needs. This sends one with those settings
 * that is some times as long, and that a right receiver would lose too. */
bool takes_longer_word(inquiry *whole, word_maker *self, const record *settings);

/* The soft values of a word that the maker made, all strings joined. They may be changed. */
typedef struct {
    int8_t *at;
    size_t count;
} word_values;

word_values values_of_word(const word_maker *self, const record *in);

typedef enum { UNTOLD, CONFIRMED, REFUTED } probe_result;

#define PROBED_SCOPE "the words that were made to test it"

/* For what such words have shown. It takes the sentence. */
json_t *probed_finding(const char *account, json_t *sentence, const char *mend);

#endif
