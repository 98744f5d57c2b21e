#include "audit/structures.h"

#include "base/random.h"
#include "operations/call.h"
#include "operations/families/structure.h"

#include <math.h>

const char *const STRUCTURE_NAMES[] = {"a", "b", "c", NULL};

int64_t structure_block_count(int64_t payload_bits, int64_t block_bits, int64_t crc_bits) {
    return (payload_bits - 1) / (block_bits - crc_bits) + 1;
}

int64_t structure_crc_count(crc_structure structure, int64_t blocks) {
    return structure == STRUCTURE_A ? 1 : blocks;
}

/* e^larger - e^smaller, without the cancellation. */
static double exp_difference(double larger, double smaller) {
    return -exp(larger) * expm1(smaller - larger);
}

/* A block is intact with probability 1 - b, and passes its CRC with s = 1 - b + bq. */
structure_figures structure_predict(crc_structure structure, const structure_setting *setting) {
    double C = (double)setting->blocks;
    double b = setting->block_error_rate;
    double q = ldexp(1, -(int)setting->checked_bits);
    double log_s = log1p(-b * (1 - q));
    double log_all_intact = C * log1p(-b);
    double damaged = -expm1(log_all_intact);
    if (structure == STRUCTURE_A) {
        return (structure_figures){q * damaged, C};
    }
    /* The receiver reaches a block when all before it pass. */
    double decoded = 0;
    for (int64_t block = 0; block < setting->blocks; block++) {
        decoded += exp_difference((double)block * log_s, log_all_intact);
    }
    /* B: s^C - (1 - b)^C. C: all but the last pass, and then the CRC over the whole does. */
    double miss = structure == STRUCTURE_B
                      ? -exp(C * log_s) * expm1(C * log1p(-b * q / (1 - b + b * q)))
                      : q * exp_difference((C - 1) * log_s, log_all_intact);
    return (structure_figures){miss, decoded / damaged};
}

static double divergence(double seen, double truth) {
    return (seen > 0 ? seen * log(seen / truth) : 0) +
           (seen < 1 ? (1 - seen) * (log1p(-seen) - log1p(-truth)) : 0);
}

/* The furthest true mean, towards `outer`, that the Chernoff-Hoeffding bound does not rule out. */
static double interval_end(double mean, int64_t count, double outer) {
    double allowed = log(2 / (1 - SIMULATION_CONFIDENCE)) / (double)count;
    double inner = mean;
    for (int round = 0; round < 60; round++) {
        double middle = (inner + outer) / 2;
        *(divergence(mean, middle) <= allowed ? &inner : &outer) = middle;
    }
    return outer;
}

estimate estimate_mean(double sum, int64_t count) {
    if (count == 0) {
        return (estimate){0, 0, 1};
    }
    double mean = sum / (double)count;
    return (estimate){mean, interval_end(mean, count, 0), interval_end(mean, count, 1)};
}

bool estimate_covers(estimate measured, double predicted) {
    return predicted >= measured.low * (1 - 1e-9) && predicted <= measured.high * (1 + 1e-9);
}

/* A sender and a receiver. */
typedef struct {
    uint32_t checked_mask;
    const operation *sender, *receiver;
    arena pool;
    error_info *error;
} radio_link;

static bool accepts_checked_bits(workspace *work, const parity_rule *rule, bit_string covered,
                                 uint32_t received) {
    const radio_link *link = work->context;
    return !((parity_compute(work, rule, covered) ^ received) & link->checked_mask);
}

static radio_link link_for(crc_structure structure, unsigned checked_bits, error_info *error) {
    return (radio_link){low_ones(checked_bits), &OP_STRUCTURE[structure].attach,
                        &OP_STRUCTURE[structure].check, .error = error};
}

/* The blocks, in a list that the channel may change; or NULL. */
static bit_string *link_send(radio_link *link, bit_string data, int64_t blocks) {
    record in = {0};
    record out;
    record_set(&in, 0, (value){.bits = data});
    record_set(&in, 1, (value){.number = blocks});
    model_call call = model_call_for(link->sender, &in, &out, &link->pool, link->error);
    return model_run(&call) ? arena_copy(&link->pool, out.values[0].blocks.items,
                                         (size_t)blocks * sizeof(bit_string))
                            : NULL;
}

static bool link_receive(radio_link *link, block_list blocks, bool *ok, int64_t *decoded) {
    record in = {0};
    record out;
    record_set(&in, 0, (value){.blocks = blocks});
    model_call call = model_call_for(link->receiver, &in, &out, &link->pool, link->error);
    call.work.context = link;
    workspace_alter(&call.work, &(alteration)WRAP(PARITY, accepts, accepts_checked_bits));
    if (!model_run(&call)) {
        return false;
    }
    *ok = out.values[0].number;
    *decoded = out.values[1].number;
    return true;
}

static bool run_trial(radio_link *link, const structure_setting *setting, random_stream *stream,
                      structure_trials *result, int64_t *decoded_sum) {
    arena_reset(&link->pool);
    bit_string data = random_bits(stream, &link->pool, (size_t)setting->payload_bits);
    bit_string *blocks = link_send(link, data, setting->blocks);
    if (!blocks) {
        return false;
    }
    bool damaged = false;
    for (int64_t i = 0; i < setting->blocks; i++) {
        if ((double)(random_next(stream) >> 11) * 0x1p-53 < setting->block_error_rate) {
            blocks[i] = random_bits(stream, &link->pool, blocks[i].count);
            damaged = true;
        }
    }
    bool ok = false;
    int64_t decoded = 0;
    if (!link_receive(link, (block_list){blocks, (size_t)setting->blocks}, &ok, &decoded)) {
        return false;
    }
    result->damaged += damaged;
    result->missed += damaged && ok;
    result->intact_refused += !damaged && !ok;
    *decoded_sum += damaged ? decoded : 0;
    return true;
}

bool structure_simulate(crc_structure structure, const structure_setting *setting, int64_t trials,
                        uint64_t seed, structure_trials *result, error_info *error) {
    radio_link link = link_for(structure, setting->checked_bits, error);
    random_stream stream = random_for(seed, link.sender->name);
    *result = (structure_trials){0};
    int64_t decoded_sum = 0;
    bool ok = true;
    for (int64_t trial = 0; trial < trials && ok; trial++) {
        ok = run_trial(&link, setting, &stream, result, &decoded_sum);
    }
    arena_free(&link.pool);
    double C = (double)setting->blocks;
    estimate share = estimate_mean((double)decoded_sum / C, result->damaged);
    result->miss_probability = estimate_mean((double)result->missed, trials);
    result->blocks_decoded = (estimate){C * share.mean, fmax(1, C * share.low), C * share.high};
    return ok;
}

bool structure_decoded_after_early_error(crc_structure structure, int64_t payload_bits,
                                         int64_t blocks, int64_t *decoded, error_info *error) {
    radio_link link = link_for(structure, STRUCTURE_CRC_BITS, error);
    random_stream stream = random_for(0, link.sender->name);
    bit_string *sent =
        link_send(&link, random_bits(&stream, &link.pool, (size_t)payload_bits), blocks);
    if (sent) {
        sent[0] = bits_flipped(&link.pool, sent[0], 0);
    }
    bool passed = false;
    bool ok = sent && link_receive(&link, (block_list){sent, (size_t)blocks}, &passed, decoded);
    arena_free(&link.pool);
    return ok;
}
