/* What interop's two kinds of receiver share. */
#ifndef VERIFIER_RUN_INTEROP_EXCHANGE_H
#define VERIFIER_RUN_INTEROP_EXCHANGE_H

#include "verifier/run/interop.h"

typedef struct {
    int64_t cases, wrong_cases;
    int64_t exchanged; /* those that the receiver did not decline */
    int64_t not_standard, intact_refused, damaged_accepted, no_answer;
    int64_t agreed_on_wrong_word; /* accepted, though the standard's receiver refuses it */
    int64_t damaged_refused;
} pair_counts;

/* One sender and one receiver, among all parties. */
typedef struct {
    implementation *parties[MAX_PARTIES];
    size_t count;
    bool advisory;
    const operation *sender, *receiver;
    pair_counts pairs[MAX_PARTIES][MAX_PARTIES];
    int64_t wrong_words[MAX_PARTIES];
    bool exchanged[MAX_PARTIES]; /* a word with another party, in any operation */
    arena pool;
} exchange;

static inline bool party_offers(const exchange *self, size_t party, const operation *op) {
    return self->parties[party]->offers[operation_index(op)];
}

/* One word on its way from one party to another. */
typedef struct {
    outcome sent; /* of the sender's case */
    bool has_receiver;
    /* None, the intact word, or also the damaged; and the receiver's answers, not yet judged. */
    size_t count;
    const test_case *asked;
    answer *verdicts;
} delivery;

void count_delivery(pair_counts *pair, const delivery *word, arena *pool);

/* Case visitors, which take the exchange: for the sender's cases, where the receiver is a
 * KIND_CHECK; and for those of a KIND_DECODER. */
typedef struct check_round check_round;
check_round *check_round_new(exchange *all);
bool check_round_add(void *round, const test_case *item, error_info *error);
/* Plays what is left, and frees it. */
void check_round_end(check_round *round);

bool exchange_decoded_word(void *context, const test_case *item, error_info *error);

#endif
