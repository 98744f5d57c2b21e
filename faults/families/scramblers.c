/* Wrong Gold sequences and scramblers of LTE and NR, LTE's seeds, and the randomizer of 802.16e. */
#include "base/bit_words.h"
#include "faults/field_kinds.h"
#include "faults/string_kinds.h"
#include "model/lte/scrambling.h"
#include "model/wimax/randomizer.h"
#include "operations/families/lte_scrambling.h"
#include "operations/families/nr_scrambling.h"
#include "operations/families/wimax_burst.h"

static const char ANY_LENGTH[] = "Scramble every bit, at any length.";

/* a: the seed's width. */
static void seed_reversed(model_call *call, record *in) {
    int64_t *seed = &in->values[field_with_role(call->op->inputs, ROLE_SEED)].number;
    *seed = word_reverse((uint32_t)*seed, (unsigned)fault_of(&call->work)->a);
}

static void add_sequence(void) {
    operation_set gold = THESE(&OP_GOLD_SEQUENCE);
    const char *start =
        "Start x1 with a 1 and 30 zeros, and x2 with c_init, least significant bit first.";
    const fault faults[] = {
        {"gold-seed-reversed", "c_init is loaded most significant bit first.", start, gold,
         .steps.alter_inputs = seed_reversed, .a = 31},
        {"gold-x1/reversed", "x1 starts with 30 zeros and then its 1.", start, gold,
         .changes = {SET(GOLD_CODE, x1_start, 1 << 30)}},
        {"gold-x1/left-out", "The sequence is x2 alone.", start, gold,
         .changes = {SET(GOLD_CODE, x1_start, 0)}},
        {"gold-not-advanced", "The first 1600 bits of the Gold sequence are not passed over.",
         "Bit n is x1[n + 1600] XOR x2[n + 1600].", gold, .changes = {SET(GOLD_CODE, N_c, 0)}},
        {"gold-taps-exchanged", "x1 and x2 have each other's taps.",
         "x1 feeds back bits 0 and 3, and x2 bits 0 to 3.", gold,
         .changes = {SET(GOLD_CODE, x1_taps, GOLD_CODE.x2_taps),
                     SET(GOLD_CODE, x2_taps, GOLD_CODE.x1_taps)}},
        {"scrambler/partial-byte-left",
         "In a last, partial byte the sequence counts as zeros, so that those bits stay "
         "unscrambled.",
         ANY_LENGTH, gold, .steps.alter_outputs = partial_word_zero, .a = 8},
        {"scrambler/partial-word-left",
         "In a last, partial word of 32 bits the sequence counts as zeros, so that those bits stay "
         "unscrambled.",
         ANY_LENGTH, gold, .steps.alter_outputs = partial_word_zero, .a = 32},
        {"gold-restarts/65536", "The Gold sequence starts again after 65,536 bits.",
         "Keep the position in a wider type.", gold, .steps.alter_outputs = output_restarts,
         .a = 1 << 16},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_cut(SIDE_INPUT, "c_init", 16, gold);
    add_cut(SIDE_INPUT, "c_init", 30, gold);
    add_reflected_bytes("gold-sequence", "the Gold sequence", gold);
}

static void crashes_when_short(model_call *call) {
    if (first_output(call)->count < fault_of(&call->work)->a) {
        player_of(&call->work)->result = PLAY_CRASHED;
    }
}

typedef enum {
    X_SCRAMBLED,
    X_SENT_AS_ZERO,
    Y_SCRAMBLED,
    Y_UNSCRAMBLED,
    Y_SENT_AS_ONE,
    SEQUENCE_WAITS
} wrong_placeholder;

/* a: the wrong_placeholder. */
static bool mark_wrongly(workspace *work, int64_t c_init, marked_bits b, bit_string *scrambled) {
    int64_t way = fault_of(work)->a;
    bit_string c;
    if (!SCRAMBLING.marked(work, c_init, b, scrambled) ||
        !gold_sequence(work, c_init, b.bits.count, &c)) {
        return false;
    }
    uint8_t *sent = bits_alloc(work->pool, c.count);
    for (size_t i = 0, n = 0; i < c.count; i++) {
        unsigned x = bit_at(b.x_mask.bytes, i), y = bit_at(b.y_mask.bytes, i),
                 key = bit_at(c.bytes, n);
        unsigned bit = bit_at(b.bits.bytes, i) ^ key;
        if (x && way != X_SCRAMBLED) {
            bit = way != X_SENT_AS_ZERO;
        } else if (y && (way == Y_SCRAMBLED || way == Y_UNSCRAMBLED)) {
            bit = bit_at(b.bits.bytes, i - 1) ^ (way == Y_SCRAMBLED ? key : 0);
        } else if (y) {
            bit = way == Y_SENT_AS_ONE || bit_at(sent, i - 1);
        }
        bit_add(sent, i, bit);
        n += way != SEQUENCE_WAITS || !(x || y);
    }
    *scrambled = bits_view(sent, c.count);
    return true;
}

static void add_scramblers(void) {
    operation_set marked = THESE(&OP_LTE_PUSCH_SCRAMBLE, &OP_NR_PUSCH_SCRAMBLE);
    operation_set any_length =
        ANY_OF(marked, THESE(&OP_LTE_PDCCH_SCRAMBLE, &OP_LTE_PDSCH_SCRAMBLE, &OP_NR_PDCCH_SCRAMBLE,
                             &OP_NR_PDSCH_SCRAMBLE, &OP_NR_PUCCH_SCRAMBLE));
    catalogue_add((fault){"scrambler/crashes-below-16-bits",
                          "Scrambling crashes on fewer than 16 bits.", ANY_LENGTH, any_length,
                          .steps.alter_outputs = crashes_when_short, .a = 16});
    static const char *const ways[][2] = {
        [X_SCRAMBLED] = {"x-scrambled", "An x is scrambled, as a 0."},
        [X_SENT_AS_ZERO] = {"x-sent-as-zero", "An x is sent as 0."},
        [Y_SCRAMBLED] =
            {"y-scrambled",
             "A y is the data bit before it, scrambled with its own bit of the sequence."},
        [Y_UNSCRAMBLED] = {"y-unscrambled",
                           "A y repeats the bit before it as that was before scrambling."},
        [Y_SENT_AS_ONE] = {"y-sent-as-one", "A y is sent as 1."},
        [SEQUENCE_WAITS] = {"sequence-waits", "An x or a y uses up no bit of the sequence."},
    };
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        catalogue_add((fault){phrase("scrambler/%s", ways[i][0]), ways[i][1],
                              "Send an x as 1, and a y as the scrambled bit before it; each uses "
                              "up its bit of the sequence.",
                              marked, .changes = {WRAP(SCRAMBLING, marked, mark_wrongly)},
                              .a = (int64_t)i});
    }
}

/* The fault's details are the channel's rule, and it gets a times the subframe, plus b. */
typedef struct {
    int64_t (*c_init)(const workspace *work, lte_identity id);
} seed_rule;

static int64_t seed_of_other_subframe(const workspace *work, lte_channel channel, lte_identity id) {
    (void)channel;
    const fault *own = fault_of(work);
    const seed_rule *rule = own->details;
    id.subframe = own->a * id.subframe + own->b;
    return rule->c_init(&(workspace){0}, id);
}

static void subframe_halved(model_call *call, record *in) {
    *number_in(call, in, "subframe") /= 2;
}

static bool each_frame_anew(workspace *work, int64_t c_init, int64_t skipped, bit_string b,
                            bit_string *scrambled) {
    size_t part = b.count / (b.count == 1600 ? 8U : 4U);
    *scrambled = bits_view(b.bytes, 0);
    for (size_t start = 0; start < b.count; start += part) {
        bit_string frame;
        if (!SCRAMBLING.plain(work, c_init, skipped, bits_slice(work->pool, b, start, part),
                              &frame)) {
            return false;
        }
        *scrambled = bits_joined(work->pool, *scrambled, frame);
    }
    return true;
}

static void add_lte_seeds(void) {
    operation_set pbch = THESE(&OP_LTE_PBCH_SCRAMBLE), pucch = THESE(&OP_LTE_PUCCH_SCRAMBLE);
    operation_set shared = THESE(&OP_LTE_PDSCH_SCRAMBLE, &OP_LTE_PUSCH_SCRAMBLE);
    const char *subframe = "Put the subframe's number, 0 to 9, where the clause has floor(n_s / "
                           "2); the PCFICH and PUCCH add 1 to it.";
    const struct {
        const char *id, *name;
        operation_set scope;
        seed_rule rule;
        bool adds_one;
    } channels[] = {
        {"pcfich", "PCFICH", THESE(&OP_LTE_PCFICH_SCRAMBLE), {lte_pcfich_c_init}, true},
        {"pucch", "PUCCH", pucch, {lte_pucch_c_init}, true},
        {"pdcch", "PDCCH", THESE(&OP_LTE_PDCCH_SCRAMBLE), {lte_pdcch_c_init}, false},
        {"shared", "shared channel", shared, {lte_shared_c_init}, false},
    };
    operation_set timed = {0};
    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        timed = ANY_OF(timed, channels[i].scope);
        fault item = {phrase("lte-seed/%s-by-slot", channels[i].id),
                      phrase("The %s's c_init takes the slot's number, twice the subframe's.",
                             channels[i].name),
                      subframe,
                      channels[i].scope,
                      .changes = {WRAP(LTE_SCRAMBLING, c_init, seed_of_other_subframe)},
                      .a = 2,
                      .details = catalogue_keep(&channels[i].rule, sizeof(seed_rule))};
        catalogue_add(item);
        item.id = phrase("lte-seed/%s-off-by-one", channels[i].id);
        item.text =
            phrase("The %s's c_init takes %s.", channels[i].name,
                   channels[i].adds_one ? "the subframe without adding 1" : "the subframe plus 1");
        item.a = 1;
        item.b = channels[i].adds_one ? -1 : 1;
        catalogue_add(item);
    }
    const fault faults[] = {
        {"lte-seed/subframe-halved",
         "c_init takes half of the subframe's number, as if it were the slot's.", subframe, timed,
         .steps.alter_inputs = subframe_halved},
        {"lte-seed/shifts-of-nr", "c_init takes rnti 2^15 and q 2^14, as in NR.",
         "Take rnti 2^14 and q 2^13.", shared,
         .changes = {SET(LTE_SCRAMBLING, rnti_shift, 15), SET(LTE_SCRAMBLING, q_shift, 14)}},
        {"lte-pbch-scrambled-by-frame",
         "The sequence starts again in each of the PBCH's four frames, or the NPBCH's eight "
         "blocks.",
         "Scramble once, over all the bits.", pbch,
         .changes = {WRAP(SCRAMBLING, plain, each_frame_anew)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_switch("q", 0, 1, shared);
    add_ignored_input("subframe", 0, timed);
    add_ignored_input("cell_id", 0, ANY_OF(timed, pbch));
    add_cut(SIDE_INPUT, "cell_id", 8, ANY_OF(timed, pbch));
    add_ignored_input("rnti", 0, ANY_OF(shared, pucch));
    add_cut(SIDE_INPUT, "rnti", 15, ANY_OF(shared, pucch));
}

static void add_randomizer(void) {
    operation_set randomizer = THESE(&OP_WIMAX_RANDOMIZER_APPLY);
    const fault faults[] = {
        {"prbs-start-reversed", "Stage 1 of the randomizer takes the lowest bit of start.",
         "Load stage 1 from the top bit.", randomizer, .steps.alter_inputs = seed_reversed,
         .a = 15},
        {"prbs-taps-mirrored", "The randomizer feeds back stages 1 and 15.",
         "Feed back stages 14 and 15.", randomizer,
         .changes = {SET(WIMAX_RANDOMIZER, first_tap, 1)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_ignored_input("start", 0x3715, randomizer);
    add_packing_faults("randomizer", "the randomized data", randomizer);
}

void add_scrambler_faults(void) {
    add_sequence();
    add_scramblers();
    add_lte_seeds();
    add_randomizer();
}
