/* Many faults make a receiver refuse the same words, but few make it take the same wrong word. So
 * each suspect gets a word that only a receiver with its fault would take, made by its mirror
 * image: a sender with the same fault, or the right sender with the input bent in the same way. */
#include "operations/loopback.h"
#include "operations/sending.h"
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/live.h"

enum { CLEAN_MAGNITUDE = 24, FAINT_MAGNITUDE = 8, WORDS_TRIED = 3, LONGEST_CRC = 24 };

/* A decoder with a suspect's fault fails at least this share of the cases that the suspect does. */
#define LEAST_AGREEMENT 0.7

typedef enum { BY_SENDER, BY_SETTINGS, BY_WORD, MIRROR_COUNT } mirror_way;

typedef struct {
    step_watcher watcher; /* first, so that it finds its prober */
    search *hunt;
    mirror_way way;
    random_stream stream;
    arena pool;
    record due; /* for the word, from a receiver that takes it */
} prober;

static bool send(step_watcher *watcher, model_call *call) {
    prober *self = (prober *)watcher;
    fault_player *player = self->hunt->tester.player;
    call->work.stand_ins = NULL;
    if (self->way == BY_SENDER && fault_reaches(player->fault, call->op)) {
        return fault_play(player, call) == PLAY_ANSWERED;
    }
    if (self->way == BY_SENDER && !fault_puts_functions_in(player->fault)) {
        call->work.stand_ins = player->altered.stand_ins;
    }
    return model_run(call);
}

static bool make_soft_word(prober *self, const record *settings, int magnitude, record *in) {
    error_info unused;
    sending link = sending_for(self->hunt->facts->op, settings, &self->due, &self->stream,
                               &self->pool, &unused);
    link.other_sender = &self->watcher;
    if (!sending_run(&link)) {
        return false;
    }
    int8_t *values = arena_alloc(&self->pool, link.size);
    sending_signs(&link, values);
    for (size_t i = 0; i < link.size; i++) {
        values[i] = (int8_t)(values[i] * magnitude);
    }
    sending_deliver(&link, values, in);
    return true;
}

static bool send_hard(prober *self, const record *settings, int64_t payload_bits, record *in) {
    const operation *op = self->hunt->facts->op;
    field_list wanted = op->sender->inputs;
    record given = {0};
    record sent;
    error_info unused;
    for (size_t i = 0; i < wanted.count; i++) {
        int index = field_find(op->inputs, wanted.items[i].name);
        if (wanted.items[i].role == ROLE_PAYLOAD) {
            record_set(
                &given, i,
                (value){.bits = random_bits(&self->stream, &self->pool, (size_t)payload_bits)});
        } else if (index >= 0) {
            record_set(&given, i, settings->values[index]);
        }
    }
    model_call call = model_call_for(op->sender, &given, &sent, &self->pool, &unused);
    if (!send(&self->watcher, &call)) {
        return false;
    }
    loopback_inputs(op->sender, &given, &sent, op, in);
    return true;
}

/* A check may not be told the payload's size, which is then the one that gives its word's length.
 */
static bool make_hard_word(prober *self, const record *settings, record *in) {
    const operation *op = self->hunt->facts->op;
    int told = field_with_role(op->inputs, ROLE_SIZE);
    self->due = (record){1, {{.number = true}}};
    if (told >= 0) {
        return send_hard(self, settings, settings->values[told].number, in);
    }
    int64_t length = value_size(&op->inputs.items[0], &settings->values[0]);
    for (int64_t payload = max_of(length - LONGEST_CRC, 0); payload <= length; payload++) {
        if (send_hard(self, settings, payload, in) &&
            value_size(&op->inputs.items[0], &in->values[0]) == length) {
            return true;
        }
    }
    return false;
}

static void bend(prober *self, record *in) {
    fault_player *player = self->hunt->tester.player;
    record given = *in;
    record out;
    error_info unused;
    model_call call = model_call_for(self->hunt->facts->op, &given, &out, &self->pool, &unused);
    call.work.context = player;
    player->fault->steps.alter_inputs(&call, in);
}

static bool make_word(prober *self, const exhibit *model, record *in) {
    const operation *op = model->item.op;
    const fault *suspected = self->hunt->tester.player->fault;
    if (self->way != BY_SENDER &&
        !(suspected->steps.alter_inputs && set_has(&suspected->scope, op))) {
        return false;
    }
    record settings = model->item.in;
    if (self->way == BY_SETTINGS) {
        bend(self, &settings);
    }
    if (!(op->kind == KIND_DECODER ? make_soft_word(self, &settings, CLEAN_MAGNITUDE, in)
                                   : make_hard_word(self, &settings, in))) {
        return false;
    }
    for (size_t i = 0; i < op->inputs.count; i++) {
        if (op->inputs.items[i].role != ROLE_CODED) {
            in->values[i] = model->item.in.values[i];
        }
    }
    if (self->way == BY_WORD) {
        bend(self, in);
    }
    return true;
}

static bool takes(const prober *self, const record *out) {
    const operation *op = self->hunt->facts->op;
    bool agrees = !operation_has_verdict(op) || loopback_accepted(out);
    for (size_t i = operation_has_verdict(op); agrees && i < op->outputs.count; i++) {
        agrees = !record_has(&self->due, i) || !record_has(out, i) ||
                 values_agree(&op->outputs.items[i], &self->due.values[i], &out->values[i]);
    }
    return agrees;
}

/* Whether the suspect would take the word, and a right receiver would not. */
static bool is_telling(prober *self, const record *in) {
    const operation *op = self->hunt->facts->op;
    record out;
    error_info unused;
    model_call call = model_call_for(op, in, &out, &self->pool, &unused);
    if (!model_run(&call) || takes(self, &out)) {
        return false;
    }
    return fault_play(self->hunt->tester.player, &call) == PLAY_ANSWERED && takes(self, &out);
}

/* Faults that lose some of the signal refuse much the same noisy words. A word without noise that
 * the suspect would lose, and that the decoder takes, clears that suspect. */
static bool takes_what_suspect_loses(prober *self, const exhibit *model) {
    static const int magnitudes[] = {CLEAN_MAGNITUDE, FAINT_MAGNITUDE};
    const operation *op = model->item.op;
    self->way = BY_SETTINGS; /* so that the sender is the right one */
    for (size_t i = 0; op->kind == KIND_DECODER && i < COUNT_OF(magnitudes); i++) {
        record in;
        record out;
        test_case item;
        answer result;
        error_info unused;
        arena_reset(&self->pool);
        model_call call = model_call_for(op, &in, &out, &self->pool, &unused);
        if (make_soft_word(self, &model->item.in, magnitudes[i], &in) &&
            fault_play(self->hunt->tester.player, &call) == PLAY_ANSWERED && !takes(self, &out) &&
            ask(self->hunt->whole, op, &in, &self->pool, &item, &result) &&
            takes(self, &result.out)) {
            return true;
        }
    }
    return false;
}

typedef enum { UNTOLD, CONFIRMED, REFUTED } probe_result;

static probe_result probe_with(prober *self, const exhibit *model) {
    for (self->way = 0; self->way < MIRROR_COUNT; self->way++) {
        record in;
        test_case item;
        answer result;
        arena_reset(&self->pool);
        if (make_word(self, model, &in) && is_telling(self, &in) &&
            ask(self->hunt->whole, model->item.op, &in, &self->pool, &item, &result)) {
            return takes(self, &result.out) ? CONFIRMED : REFUTED;
        }
    }
    return takes_what_suspect_loses(self, model) ? REFUTED : UNTOLD;
}

/* A short CRC or a short word may be taken by chance, so it takes several. */
static probe_result probe_suspect(prober *self, const suspicion *one) {
    const evidence *facts = self->hunt->facts;
    size_t stride = (facts->in_group[GROUP_WRONG] + 2 * WORDS_TRIED - 1) / (2 * WORDS_TRIED);
    size_t met = 0;
    int confirmations = 0;
    examiner_take(&self->hunt->tester, &one->fault, false);
    for (size_t i = 0; i < facts->count && met <= stride * WORDS_TRIED; i++) {
        const exhibit *model = facts->by_cost[i];
        if (model->group != GROUP_WRONG || met++ % stride || !search_goes_on(self->hunt)) {
            continue;
        }
        probe_result result = probe_with(self, model);
        if (result == REFUTED) {
            return REFUTED;
        }
        confirmations += result == CONFIRMED;
    }
    return confirmations > 1 || (confirmations && met == 1) ? CONFIRMED : UNTOLD;
}

/* Two decoders with one fault need not fail the very same words, nor give the same wrong bits. */
static double agreement(const suspicion *one) {
    const size_t *wrong = one->measured.of[GROUP_WRONG];
    const size_t *passed = one->measured.of[GROUP_PASSED];
    size_t both = wrong[FORESEES_SAME] + wrong[FORESEES_OTHER_ANSWER];
    size_t either = both + wrong[FORESEES_PASS] + passed[FORESEES_OTHER_ANSWER];
    return either ? (double)both / (double)either : 0;
}

static void confirm_others(prober *self, const suspicion_list *others) {
    search *hunt = self->hunt;
    for (size_t i = 0; i < others->count && search_goes_on(hunt); i++) {
        suspicion *one = others->items[i];
        if (!one->fault.steps.remembers && probe_suspect(self, one) == CONFIRMED) {
            one->measured = search_measure(hunt, one, FIT_ANY);
            one->confirmed = true;
            one->scope = "the words that were made to test it";
            if (agreement(one) >= LEAST_AGREEMENT) {
                suspicions_add(&hunt->found, one);
            }
        }
    }
}

void probe_receiver(search *hunt) {
    const operation *op = hunt->facts->op;
    if (!op->sender || (op->kind != KIND_DECODER && op->kind != KIND_CHECK) || hunt->base ||
        hunt->group != GROUP_WRONG || !can_ask(hunt->whole, op)) {
        return;
    }
    prober self = {{send}, hunt, .stream = random_for(0, op->name)};
    size_t kept = 0;
    for (size_t i = 0; i < hunt->found.count; i++) {
        suspicion *one = hunt->found.items[i];
        probe_result result =
            one->fault.steps.remembers || one->confirmed ? UNTOLD : probe_suspect(&self, one);
        one->confirmed |= result == CONFIRMED;
        if (result != REFUTED) {
            hunt->found.items[kept++] = one;
        }
    }
    hunt->found.count = kept;
    if (!kept && op->kind == KIND_DECODER) {
        confirm_others(&self, &hunt->noted);
        confirm_others(&self, &hunt->showing);
        suspicions_sort(&hunt->found, agreement);
        while (hunt->found.count && agreement(hunt->found.items[hunt->found.count - 1]) <
                                        agreement(hunt->found.items[0])) {
            hunt->found.count--;
        }
    }
    arena_free(&self.pool);
}
