/* Wrong LDPC encoders and rate matchers. */
#include "base/bit_words.h"
#include "base/gather.h"
#include "faults/field_kinds.h"
#include "faults/string_kinds.h"
#include "model/block/repetition.h"
#include "model/ldpc/encoder.h"
#include "model/ldpc/fast_encoder.h"
#include "operations/families/nr_fields.h"
#include "operations/families/nr_shared_channel.h"

static ldpc_code code_of(model_call *call) {
    ldpc_code code = {0};
    ldpc_code_of(&call->work, input_number(call, "bg"), input_number(call, "Zc"), &code);
    return code;
}

typedef enum { SHIFT_RIGHT, SHIFT_SCALED, SHIFT_OF_FIRST_SET, SHIFT_ZERO_DROPPED } wrong_shift;

/* a: a wrong_shift. */
static void encode_with_other_shifts(model_call *call) {
    ldpc_code code = code_of(call);
    ldpc_graph graph = *code.graph;
    int64_t way = fault_of(&call->work)->a;
    graph.entry_count = 0;
    for (int e = 0; e < code.graph->entry_count; e++) {
        ldpc_entry entry = code.graph->entries[e];
        int64_t V = entry.V[code.set];
        entry.V[code.set] = (uint16_t)(way == SHIFT_RIGHT    ? (code.Zc - V % code.Zc) % code.Zc
                                       : way == SHIFT_SCALED ? V * code.Zc / LDPC_MAX_ZC
                                       : way == SHIFT_OF_FIRST_SET ? entry.V[0]
                                                                   : V);
        if (way != SHIFT_ZERO_DROPPED || V % code.Zc || entry.column >= graph.kb) {
            graph.entries[graph.entry_count++] = entry;
        }
    }
    code.graph = &graph;
    *first_output(call) =
        ldpc_encode_fast(call->work.pool, &code, input_bits(call, "data"), cpu_best_level());
}

static void keep_columns(model_call *call, int64_t parity_columns) {
    ldpc_code code = code_of(call);
    int64_t kept = code.K + (parity_columns - LDPC_UNSENT_COLUMNS) * code.Zc;
    *first_output(call) = bits_zero_from(call->work.pool, *first_output(call), (size_t)kept);
}

static void one_code_without_parity(model_call *call) {
    if (input_number(call, "bg") == 2 && input_number(call, "Zc") == 64) {
        keep_columns(call, 0);
    }
}

static void core_parity_only(model_call *call) {
    keep_columns(call, LDPC_CORE_ROWS);
}

static void last_column_missing(model_call *call) {
    keep_columns(call, code_of(call).graph->rows - 1);
}

/* a: whether the rest is there as zeros. */
static void graph_2_to_a_third(model_call *call) {
    ldpc_code code = code_of(call);
    if (code.bg == 2) {
        bit_string d = bits_zero_from(call->work.pool, *first_output(call), 3 * (size_t)code.K);
        *first_output(call) = fault_of(&call->work)->a ? d : bits_view(d.bytes, 3 * (size_t)code.K);
    }
}

/* a: whether the codeword grows by them. */
static void first_columns_sent(model_call *call) {
    ldpc_code code = code_of(call);
    bit_string unsent =
        bits_view(input_bits(call, "data").bytes, (size_t)(LDPC_UNSENT_COLUMNS * code.Zc));
    bit_string all = bits_joined(call->work.pool, unsent, *first_output(call));
    *first_output(call) = fault_of(&call->work)->a ? all : bits_view(all.bytes, (size_t)code.N);
}

/* a: whether they stand in front as zeros, or else behind as ones. */
static void other_fillers(model_call *call) {
    ldpc_code code = code_of(call);
    arena *pool = call->work.pool;
    bit_string data = input_bits(call, "data");
    bool in_front = fault_of(&call->work)->a;
    bit_string fillers = repeat_word(pool, 1, !in_front, (size_t)code.K - data.count);
    bit_string c = in_front ? bits_joined(pool, fillers, data) : bits_joined(pool, data, fillers);
    *first_output(call) = ldpc_encode_fast(pool, &code, c, cpu_best_level());
}

static void add_encoders(void) {
    operation_set encoder = THESE(&OP_NR_LDPC_ENCODE);
    static const char shift[] =
        "Each entry adds bit (i + V) mod Zc of its column to check i, with the V of Zc's own set.";
    static const char parity[] =
        "Work out every parity column: 46 for graph 1, and 42 for graph 2.";
    static const char unsent[] = "Leave out the first 2 Zc bits, and give the N that follow.";
    static const char zeros[] = "Put the fillers behind the data, and encode them as zeros.";
#define SHIFTED(way) encoder, .steps.alter_outputs = encode_with_other_shifts, .a = (way)
    const fault faults[] = {
        {"ldpc-shifts-reversed", "Each group is rotated the other way.", shift,
         SHIFTED(SHIFT_RIGHT)},
        {"ldpc-shifts-scaled", "Each shift is floor(V Zc/384), not V mod Zc.", shift,
         SHIFTED(SHIFT_SCALED)},
        {"ldpc-shifts-of-first-set", "Every Zc takes the shifts of set 0.", shift,
         SHIFTED(SHIFT_OF_FIRST_SET)},
        {"ldpc-zero-shifts-dropped", "A data column adds nothing to a row where its shift is 0.",
         shift, SHIFTED(SHIFT_ZERO_DROPPED)},
        {"ldpc-one-code-without-parity", "Graph 2 at Zc = 64 gives zeros for all its parity.",
         parity, encoder, .steps.alter_outputs = one_code_without_parity},
        {"ldpc-core-parity-only", "The parity after the first four columns is zero.", parity,
         encoder, .steps.alter_outputs = core_parity_only},
        {"ldpc-last-column-missing", "The last parity column is zero.", parity, encoder,
         .steps.alter_outputs = last_column_missing},
        {"ldpc-graph-2-ends-at-a-third", "Graph 2 gives only its first 30 Zc bits, for rate 1/3.",
         parity, encoder, .steps.alter_outputs = graph_2_to_a_third},
        {"ldpc-graph-2-zero-after-a-third",
         "Graph 2 gives zeros after its first 30 Zc bits, beyond rate 1/3.", parity, encoder,
         .steps.alter_outputs = graph_2_to_a_third, .a = true},
        {"ldpc-first-columns-kept", "The codeword also holds the first 2 Zc bits of the data.",
         unsent, encoder, .steps.alter_outputs = first_columns_sent, .a = true},
        {"ldpc-last-columns-dropped", "The last 2 Zc bits are left out in place of the first.",
         unsent, encoder, .steps.alter_outputs = first_columns_sent},
        {"ldpc-fillers-as-ones", "The parity is that of fillers of 1.", zeros, encoder,
         .steps.alter_outputs = other_fillers},
        {"ldpc-fillers-in-front", "The fillers stand before the data.", zeros, encoder,
         .steps.alter_outputs = other_fillers, .a = true},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_packing_faults("ldpc-encoder", "the LDPC codeword", encoder);
    add_cut(SIDE_INPUT, "Zc", 8,
            THESE(&OP_NR_LDPC_ENCODE, &OP_NR_LDPC_RATEMATCH, &OP_NR_BUFFER_SIZES));
}

/* One call of the rate matcher. */
typedef struct {
    arena *pool;
    bit_string d;
    ldpc_code code;
    ldpc_ring ring;
    int64_t F, Qm, E;
} walk;

/* Gives the bits that are selected, before interleaving. */
typedef struct {
    bit_string (*select)(walk w);
} selection;

static walk walk_of(model_call *call) {
    ldpc_transmission sent =
        input_transmission(call, input_number(call, "F"), input_number(call, "E"));
    walk w = {call->work.pool, input_bits(call, "coded"), .F = sent.F, .Qm = sent.Qm, .E = sent.E};
    ldpc_ring_of(&call->work, &sent, &w.code, &w.ring);
    return w;
}

static bit_string take(walk w, int64_t count) {
    return ldpc_select_fast(w.pool, w.d, w.ring, 1, count);
}

/* And zeros up to E. */
static bit_string take_only(walk w, int64_t count) {
    return bits_zero_from(w.pool, take(w, w.E), (size_t)min_of(count, w.E));
}

static int64_t first_position(walk w) {
    return ldpc_ring_take(&w.ring, 1).start;
}

/* The bits from k0 to the ring's end. */
static int64_t first_turn(walk w) {
    int64_t first = first_position(w);
    return w.ring.N_cb - first - (first < w.ring.fillers_start ? w.F : 0);
}

static void select_otherwise(model_call *call) {
    walk w = walk_of(call);
    bit_string e = ((const selection *)fault_of(&call->work)->details)->select(w);
    bit_string f = ldpc_select_fast(w.pool, e, (ldpc_ring){.N_cb = w.E}, w.Qm, w.E);
    *first_output(call) =
        bits_joined(w.pool, f, bits_slice(w.pool, e, (size_t)w.E, e.count - (size_t)w.E));
}

static bit_string fillers_sent(walk w) {
    w.ring.fillers_start = w.ring.fillers_end;
    return take(w, w.E);
}

static bit_string fillers_late(walk w) {
    w.ring.fillers_start += LDPC_UNSENT_COLUMNS * w.code.Zc;
    w.ring.fillers_end += LDPC_UNSENT_COLUMNS * w.code.Zc;
    return take(w, w.E);
}

static bit_string fillers_skipped_once(walk w) {
    bit_string first = take(w, min_of(first_turn(w), w.E));
    w.ring.position = 0;
    w.E -= first.count;
    return bits_joined(w.pool, first, fillers_sent(w));
}

static bit_string start_in_fillers_kept(walk w) {
    int64_t inside =
        w.ring.position > w.ring.fillers_start ? w.ring.fillers_end - w.ring.position : 0;
    bit_string first =
        bits_slice(w.pool, w.d, (size_t)w.ring.position, (size_t)min_of(max_of(inside, 0), w.E));
    return bits_joined(w.pool, first, take(w, w.E - first.count));
}

static bit_string start_without_fillers(walk w) {
    w.ring.position %= w.ring.N_cb - w.F;
    w.ring.position += w.ring.position >= w.ring.fillers_start ? w.F : 0;
    return take(w, w.E);
}

static bit_string ring_of_all_bits(walk w) {
    w.ring.N_cb = w.code.N;
    return take(w, w.E);
}

static bit_string ring_grown_by_fillers(walk w) {
    w.ring.N_cb = min_of(w.ring.N_cb + w.F, w.code.N);
    return take(w, w.E);
}

static bit_string ring_of_whole_columns(walk w) {
    w.ring.N_cb -= w.ring.N_cb % w.code.Zc;
    return take(w, w.E);
}

static bit_string no_second_turn(walk w) {
    return take_only(w, first_turn(w));
}

static bit_string no_third_turn(walk w) {
    return take_only(w, first_turn(w) + w.ring.N_cb - w.F);
}

static bit_string turn_to_start(walk w) {
    return repeat_bits(w.pool, take(w, first_turn(w)), (size_t)w.E);
}

static bit_string fillers_counted_behind(walk w) {
    bool overruns = w.ring.position >= w.ring.fillers_end && first_turn(w) <= w.E + w.F;
    return take(w, overruns ? max_of(first_turn(w), w.E) : w.E);
}

static bit_string ends_at_no_fillers(walk w) {
    int64_t before = w.ring.fillers_end - w.ring.position;
    return take_only(w, w.F == 0 && before > 0 ? before : w.E);
}

static void not_interleaved(model_call *call) {
    walk w = walk_of(call);
    *first_output(call) = take(w, w.E);
}

/* a: whether the inverse is applied; else each symbol is reversed. */
static void interleaved_otherwise(model_call *call) {
    walk w = walk_of(call);
    bool inverse = fault_of(&call->work)->a;
    bit_string from = inverse ? take(w, w.E) : *first_output(call);
    uint8_t *f = bits_alloc(w.pool, (size_t)w.E);
    for (int64_t i = 0, rows = w.E / w.Qm; i < w.Qm; i++) {
        for (int64_t j = 0; j < rows; j++) {
            bit_set(f, (size_t)(inverse ? i * rows + j : j * w.Qm + w.Qm - 1 - i),
                    bit_at(from.bytes, (size_t)(j * w.Qm + i)));
        }
    }
    *first_output(call) = bits_view(f, (size_t)w.E);
}

static void add_selection(const char *id, const char *text, const char *mend,
                          bit_string (*select)(walk w)) {
    catalogue_add((fault){id, text, mend, THESE(&OP_NR_LDPC_RATEMATCH),
                          .steps.alter_outputs = select_otherwise,
                          .details = catalogue_keep(&(selection){select}, sizeof(selection))});
}

static void add_rate_matchers(void) {
    static const char skip[] = "On every turn, pass over the F positions before K - 2 Zc, and take "
                               "E bits from the others.";
    static const char ring[] = "The ring is the first N_cb positions, fillers included: start at "
                               "k0, and go on from 0 at its end.";
    add_selection("ldpc-fillers-sent", "The fillers are sent.", skip, fillers_sent);
    add_selection("ldpc-fillers-late", "The F positions before K are passed over, 2 Zc too late.",
                  skip, fillers_late);
    add_selection("ldpc-fillers-skipped-once",
                  "The fillers are sent from the second turn of the buffer on.", skip,
                  fillers_skipped_once);
    add_selection("ldpc-start-in-fillers",
                  "Where k0 lies inside the fillers, the rest of them is sent.", skip,
                  start_in_fillers_kept);
    add_selection("ldpc-fillers-counted-behind-start",
                  "Where k0 lies behind the fillers and up to E + F bits are left in the buffer, "
                  "all of those are given.",
                  skip, fillers_counted_behind);
    add_selection("ldpc-ends-at-no-fillers",
                  "With F = 0, a selection that starts in the data gives zeros for all after it.",
                  skip, ends_at_no_fillers);
    add_selection("ldpc-start-without-fillers", "k0 counts only the positions that are no fillers.",
                  ring, start_without_fillers);
    add_selection("ldpc-ring-not-limited", "The selection turns at N, not at N_cb.", ring,
                  ring_of_all_bits);
    add_selection("ldpc-ring-without-fillers",
                  "A limited buffer holds N_cb bits beside its fillers.", ring,
                  ring_grown_by_fillers);
    add_selection("ldpc-ring-of-whole-columns",
                  "The selection turns at the last multiple of Zc within N_cb.", ring,
                  ring_of_whole_columns);
    add_selection("ldpc-no-second-turn", "After the buffer's end come zeros.", ring,
                  no_second_turn);
    add_selection("ldpc-no-third-turn",
                  "After the buffer's end is reached for the second time come zeros.", ring,
                  no_third_turn);
    add_selection("ldpc-turn-to-k0", "At the buffer's end the selection goes back to k0.", ring,
                  turn_to_start);

    operation_set matcher = THESE(&OP_NR_LDPC_RATEMATCH);
    static const char interleave[] = "Output bit j Qm + i is selected bit i E/Qm + j.";
    const fault faults[] = {
        {"ldpc-not-interleaved", "The selected bits are not interleaved.", interleave, matcher,
         .steps.alter_outputs = not_interleaved},
        {"ldpc-interleaver-inverted", "The selected bits are deinterleaved, not interleaved.",
         interleave, matcher, .steps.alter_outputs = interleaved_otherwise, .a = true},
        {"ldpc-symbols-reversed", "The Qm bits of each symbol stand in reverse order.", interleave,
         matcher, .steps.alter_outputs = interleaved_otherwise},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_packing_faults("ldpc-rate-matching", "the rate-matched LDPC block", matcher);
    add_cut(SIDE_INPUT, "E", 15, matcher);
    add_cut(SIDE_INPUT, "E", 16, matcher);
    add_cut(SIDE_INPUT, "F", 8, matcher);
}

static void concatenate_at_bytes(uint8_t *g, size_t start, bit_string f) {
    bits_copy(g, start / 8 * 8, f.bytes, 0, f.count);
}

static void concatenate_at_start(uint8_t *g, size_t start, bit_string f) {
    (void)start;
    bits_copy(g, 0, f.bytes, 0, f.count);
}

static void add_chains(void) {
    static const char mend[] = "Put each block directly behind the last bit of the one before.";
    const fault faults[] = {
        {"nr-blocks-at-whole-bytes",
         "Each block starts at the byte boundary at or before its place.", mend,
         THESE(&OP_NR_SCH_ENCODE),
         .changes = {WRAP(NR_CONCATENATION, concatenate, concatenate_at_bytes)}},
        {"nr-blocks-all-at-start", "Each block is written over the first, and zeros follow.", mend,
         THESE(&OP_NR_SCH_ENCODE),
         .changes = {WRAP(NR_CONCATENATION, concatenate, concatenate_at_start)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_switch("with_crc", 0, 1, THESE(&OP_NR_CODEBLOCK_ENCODE));
}

void add_nr_ldpc_faults(void) {
    add_encoders();
    add_rate_matchers();
    add_chains();
}
