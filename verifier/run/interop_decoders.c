/* Interop's words for decoders. A case of the decoder lends its configuration and its magnitudes,
 * and a party's sender gives the signs. With no sign wrong, the witness allows that word too. */
#include "operations/sending.h"
#include "verifier/run/interop_exchange.h"
#include "verifier/run/judge.h"

#include <stdlib.h>

typedef struct {
    step_watcher watcher; /* first, so that it finds the rest */
    implementation *party;
    const test_case *about;
    outcome worst; /* of its transmissions */
    bool usable;   /* each had the right size */
} party_sender;

/* Only the coded bits are the party's: fillers and placeholders lie where the model has them. */
static bool send_by_party(step_watcher *watcher, model_call *call) {
    party_sender *self = (party_sender *)watcher;
    arena *pool = call->work.pool;
    test_case asked = *self->about;
    asked.op = call->op;
    asked.in = *call->in;
    if (!model_run(call) || !case_complete(&asked, pool, call->work.error)) {
        return false;
    }
    answer given;
    implementation_ask(self->party, &asked, 1, pool, &given);
    judge(&asked, &given, pool);
    self->worst = outcome_is_failure(self->worst) || given.outcome == OUTCOME_PASSED
                      ? self->worst
                      : given.outcome;
    self->usable &= given.outcome == OUTCOME_PASSED || given.outcome == OUTCOME_FAILED;
    for (size_t i = 0; self->usable && i < call->op->outputs.count; i++) {
        bit_string *own = &call->out->values[i].bits;
        if (call->op->outputs.items[i].role == ROLE_CODED) {
            self->usable =
                record_has(&given.out, i) && given.out.values[i].bits.count == own->count;
            *own = self->usable ? bits_with_fillers(pool, given.out.values[i].bits,
                                                    bits_fillers(*own), own->filler_ranges)
                                : *own;
        }
    }
    return true;
}

typedef struct {
    const test_case *lender;
    sending link;
    int8_t *magnitudes;
    int8_t *damage; /* NULL, or -1 where a wrong CRC changes the word, and 1 elsewhere */
    test_case asked[2];
} decoder_errand;

static int8_t *magnitudes_of(const test_case *item, size_t size, arena *pool) {
    soft_string strings[MAX_SENT_STRINGS];
    const size_t count = received_strings(item->op, &item->in, strings);
    int8_t *magnitudes = arena_zeroed(pool, size);
    for (size_t s = 0, at = 0; s < count; s++) {
        for (size_t i = 0; i < strings[s].count && at < size; i++) {
            magnitudes[at++] = (int8_t)min_of(abs(strings[s].values[i]), SOFT_SURE);
        }
    }
    return magnitudes;
}

static int8_t *product(const int8_t *one, const int8_t *other, size_t size, arena *pool) {
    int8_t *values = arena_alloc(pool, size);
    for (size_t i = 0; i < size; i++) {
        values[i] = (int8_t)(one[i] * other[i]);
    }
    return values;
}

static int8_t *signs_of(const sending *link, arena *pool) {
    int8_t *signs = arena_alloc(pool, link->size);
    sending_signs(link, signs);
    return signs;
}

static void address(decoder_errand *task, const sending *link, arena *pool) {
    const int8_t *signs = signs_of(link, pool);
    int8_t *intact = product(task->magnitudes, signs, link->size, pool);
    if (task->damage) {
        sending_deliver(link, product(intact, task->damage, link->size, pool), &task->asked[1].in);
    }
    sending_deliver(link, intact, &task->asked[0].in);
}

static bool model_answers(test_case *item, arena *pool) {
    error_info unused;
    return case_complete(item, pool, &unused);
}

/* Completes both cases for the standard's word. False where it is not one to ask. */
static bool prepare(decoder_errand *task, bool advisory, arena *pool) {
    const test_case *lender = task->lender;
    const sending *link = &task->link;
    task->magnitudes = magnitudes_of(lender, link->size, pool);
    int8_t *astray = arena_alloc(pool, link->size);
    if ((case_has_flag(lender, FLAG_CLEAN) || case_has_flag(lender, FLAG_WRONG_CRC)) &&
        operation_has_verdict(lender->op) && link->crc_bits >= LEAST_TELLING_CRC &&
        sending_astray(link, false, astray)) {
        task->damage = product(astray, signs_of(link, pool), link->size, pool);
    }
    task->asked[0] = task->asked[1] = *lender;
    address(task, link, pool);
    if (task->damage &&
        (!model_answers(&task->asked[1], pool) || !case_is_refusal(&task->asked[1]))) {
        task->damage = NULL;
    }
    if (!model_answers(&task->asked[0], pool)) {
        return false;
    }
    /* A file's case need not be one that the witness allows. */
    answer due = {.outcome = OUTCOME_PASSED, .out = *link->call.out};
    judge(&task->asked[0], &due, pool);
    return due.outcome == OUTCOME_PASSED && (advisory || !case_is_advisory(&task->asked[0]));
}

static void play_sender(exchange *self, decoder_errand *task, size_t from) {
    party_sender sender = {
        {send_by_party}, self->parties[from], task->lender, OUTCOME_PASSED, true};
    random_stream again = task->link.start;
    record unused;
    sending link = sending_for(self->receiver, &task->lender->in, &unused, &again, &self->pool,
                               task->link.call.work.error);
    link.other_sender = &sender.watcher;
    const size_t count = sending_run(&link) && sender.usable ? 1U + (task->damage != NULL) : 0;
    self->wrong_words[from] += outcome_is_failure(sender.worst);
    if (count) {
        address(task, &link, &self->pool);
    }
    for (size_t to = 0; to < self->count; to++) {
        answer verdicts[2];
        if (!party_offers(self, to, self->receiver)) {
            continue;
        }
        if (count) {
            implementation_ask(self->parties[to], task->asked, count, &self->pool, verdicts);
        }
        count_delivery(&self->pairs[from][to],
                       &(delivery){sender.worst, true, count, task->asked, verdicts}, &self->pool);
    }
}

bool exchange_decoded_word(void *context, const test_case *item, error_info *error) {
    (void)error;
    exchange *self = context;
    arena_reset(&self->pool);
    if (case_is_refusal(item) && !case_has_flag(item, FLAG_WRONG_CRC)) {
        return true;
    }
    random_stream stream = random_for(0, case_id_of(item).text);
    record due;
    error_info unused;
    decoder_errand task = {
        item, .link = sending_for(item->op, &item->in, &due, &stream, &self->pool, &unused)};
    const bool usable = sending_run(&task.link) && prepare(&task, self->advisory, &self->pool);
    for (size_t from = 0; usable && from < self->count; from++) {
        if (party_offers(self, from, self->sender)) {
            play_sender(self, &task, from);
        }
    }
    return true;
}
