/* The tail-biting witness: the reference decoder, which must win each of its choices by a margin.
 */
#include "generator/witness/trial.h"

#include "model/conv/decoder.h"
#include "model/conv/viterbi.h"

static bool state_leads(const int32_t metrics[CONV_STATES], unsigned sent, int amplitude) {
    bool leads = true;
    for (unsigned state = 0; state < CONV_STATES; state++) {
        leads &= state == sent || 2 * (metrics[sent] - metrics[state]) > amplitude;
    }
    return leads;
}

static bool witness_finds(const viterbi_job *job, bit_string sent, int amplitude) {
    const size_t K = job->K, overlap = job->overlap;
    int32_t metrics[CONV_STATES] = {0}, leads[CONV_STATES];
    unsigned edge = 0;
    for (size_t step = 0, k = viterbi_first_position(job); step < K + 2 * overlap;
         step++, k = (k + 1) % K) {
        viterbi_step(job, k, metrics, leads);
        edge = edge % CONV_STATES << 1 | bit_at(sent.bytes, k);
        unsigned state = edge % CONV_STATES;
        int32_t lead = edge >= CONV_STATES ? leads[state] : -leads[state];
        if ((step >= overlap && 2 * lead <= 3 * amplitude) ||
            (step == overlap + K - 1 && !state_leads(metrics, state, amplitude))) {
            return false;
        }
    }
    return true;
}

static bool run(workspace *work, const conv_decoder *decoder, const soft_streams *streams,
                bit_string *c) {
    if (!CONV_DECODER.run(work, decoder, streams, c)) {
        return false;
    }
    const soft_string *d = streams->d;
    size_t heard = 0; /* while copies are counted, this is E, or else 3K */
    for (size_t stream = 0; stream < STREAM_COUNT; stream++) {
        trial_hear(work, d[stream]);
        for (size_t k = 0; k < d[stream].count; k++) {
            heard += d[stream].values[k] != 0;
        }
    }
    trial_note_block(work, c->count,
                     3 * (size_t)c->count > 2 * heard ? WORDS_ERASED_OR_WEAK | WORDS_NOISY : 0);
    if (trial_amplitude(work)) {
        viterbi_job job = {.d = {d[0].values, d[1].values, d[2].values},
                           .K = c->count,
                           .overlap = (uint32_t)decoder->overlap};
        trial_judge(work, witness_finds(&job, *c, trial_amplitude(work)));
    }
    return true;
}

static const void *copy(arena *pool) {
    conv_decoder *decoder = arena_copy(pool, &CONV_DECODER, sizeof *decoder);
    decoder->run = run;
    return decoder;
}

const code_witness TAIL_BITING_WITNESS = {&CONV_DECODER, copy};
