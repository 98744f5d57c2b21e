#include "verifier/diagnosis/receivers/words.h"

#include "operations/loopback.h"
#include "operations/sending.h"
#include "verifier/diagnosis/live.h"

enum { LONGEST_CRC = 24, TIMES_LONGER = 4 };

/* Wrong shares may add up to less than the channel holds. Their receiver never reads the rest. */
static void fill_channel(model_call *call) {
    const int size = field_with_role(call->op->inputs, ROLE_CODED_SIZE);
    bit_string *word = &call->out->values[0].bits;
    if (size >= 0 && call->op->outputs.items[0].type == FIELD_BITS &&
        call->in->values[size].number > word->count) {
        size_t count = (size_t)call->in->values[size].number;
        *word = bits_view(bits_duplicate(call->work.pool, *word, count - word->count), count);
    }
}

/* A receiver's own fault reaches the sender too if it only changes numbers that both use. */
static bool send(step_watcher *watcher, model_call *call) {
    word_maker *self = (word_maker *)watcher;
    fault_player *player = self->sender;
    self->sent = *call->in;
    call->work.stand_ins = NULL;
    if (player && fault_reaches(player->fault, call->op)) {
        bool answered = fault_play(player, call) == PLAY_ANSWERED;
        if (answered) {
            fill_channel(call);
        }
        return answered;
    }
    if (player && !fault_puts_functions_in(player->fault)) {
        call->work.stand_ins = player->altered.stand_ins;
    }
    return model_run(call);
}

word_maker word_maker_for(const operation *receiver) {
    return (word_maker){{send}, receiver, .stream = random_for(0, receiver->name)};
}

static bool make_soft_word(word_maker *self, const record *settings, int magnitude, record *in) {
    error_info unused;
    sending link =
        sending_for(self->receiver, settings, &self->due, &self->stream, &self->pool, &unused);
    link.other_sender = &self->watcher;
    if (!sending_run(&link)) {
        return false;
    }
    self->crc_bits = link.crc_bits;
    int8_t *values = arena_alloc(&self->pool, link.size);
    sending_signs(&link, values);
    for (size_t i = 0; i < link.size; i++) {
        values[i] = (int8_t)(values[i] * magnitude);
    }
    sending_deliver(&link, values, in);
    return true;
}

static bool send_hard(word_maker *self, const record *settings, int64_t payload_bits, record *in) {
    const operation *op = self->receiver;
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
static bool make_hard_word(word_maker *self, const record *settings, record *in) {
    const operation *op = self->receiver;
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

bool word_was_taken(const word_maker *self, const record *out) {
    const operation *op = self->receiver;
    bool agrees = !operation_has_verdict(op) || loopback_accepted(out);
    for (size_t i = operation_has_verdict(op); agrees && i < op->outputs.count; i++) {
        agrees = !record_has(&self->due, i) || !record_has(out, i) ||
                 values_agree(&op->outputs.items[i], &self->due.values[i], &out->values[i]);
    }
    return agrees;
}

bool make_clean_word(word_maker *self, const record *settings, int magnitude, record *in) {
    return self->receiver->kind == KIND_DECODER ? make_soft_word(self, settings, magnitude, in)
                                                : make_hard_word(self, settings, in);
}

bool model_takes_word(word_maker *self, const record *in) {
    record out;
    error_info unused;
    model_call call = model_call_for(self->receiver, in, &out, &self->pool, &unused);
    return !model_run(&call) || word_was_taken(self, &out);
}

bool fault_takes_word(word_maker *self, fault_player *player, const record *in) {
    record out;
    error_info unused;
    model_call call = model_call_for(self->receiver, in, &out, &self->pool, &unused);
    return fault_play(player, &call) == PLAY_ANSWERED && word_was_taken(self, &out);
}

word_fate send_to(inquiry *whole, word_maker *self, const record *in) {
    answer result;
    if (!ask_for_outputs(whole, self->receiver, in, &self->pool, &result)) {
        return WORD_UNTELLING;
    }
    return word_was_taken(self, &result.out) ? WORD_TAKEN : WORD_REFUSED;
}

bool takes_longer_word(inquiry *whole, word_maker *self, const record *settings) {
    const field_list fields = self->receiver->inputs;
    const int coded = field_with_role(fields, ROLE_CODED);
    record longer = *settings;
    record in;
    if (coded < 0 || fields.items[coded].type != FIELD_SOFT) {
        return false;
    }
    const size_t count = TIMES_LONGER * (size_t)settings->values[coded].soft.count;
    longer.values[coded].soft = soft_view(arena_zeroed(&self->pool, count), count);
    return make_clean_word(self, &longer, CLEAN_MAGNITUDE, &in) && !model_takes_word(self, &in) &&
           send_to(whole, self, &in) == WORD_TAKEN;
}

word_values values_of_word(const word_maker *self, const record *in) {
    soft_string strings[MAX_SENT_STRINGS];
    word_values values = {NULL, 0};
    for (size_t i = received_strings(self->receiver, in, strings); i-- > 0;) {
        values = (word_values){(int8_t *)strings[i].values, values.count + strings[i].count};
    }
    return values;
}

json_t *probed_finding(const char *account, json_t *sentence, const char *mend) {
    return json_pack("{ss so ss ss ss}", "account", account, "text", sentence, "mend", mend,
                     "match", "probed", "scope", PROBED_SCOPE);
}
