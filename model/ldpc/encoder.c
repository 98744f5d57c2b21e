#include "model/ldpc/encoder.h"

#include "model/ldpc/fast_encoder.h"

int64_t ldpc_surviving_shift(const ldpc_code *code) {
    unsigned V = 0;
    for (const ldpc_entry *entry = code->graph->entries; entry->row < LDPC_CORE_ROWS; entry++) {
        if (entry->column == code->graph->kb) {
            V ^= entry->V[code->set];
        }
    }
    return V % code->Zc;
}

/* Finds the group of `column` that makes the sum of some rows zero, from the columns before it. */
static void solve(const ldpc_code *code, int first_row, int last_row, int column, int64_t shift,
                  uint8_t *word) {
    int64_t Zc = code->Zc;
    for (int e = 0; e < code->graph->entry_count; e++) {
        const ldpc_entry *entry = &code->graph->entries[e];
        if (entry->row < first_row || entry->row > last_row || entry->column >= column) {
            continue;
        }
        for (int64_t i = 0; i < Zc; i++) {
            if (bit_at(word, (size_t)(entry->column * Zc + (i + entry->V[code->set]) % Zc))) {
                bit_flip(word, (size_t)(column * Zc + (i + shift) % Zc));
            }
        }
    }
}

bit_string ldpc_encode_plain(arena *pool, const ldpc_code *code, bit_string c) {
    const ldpc_graph *graph = code->graph;
    size_t unsent = (size_t)(LDPC_UNSENT_COLUMNS * code->Zc);
    uint8_t *word = bits_duplicate(pool, c, unsent + (size_t)code->N - c.count);

    /* In the sum of the core rows, all parity cancels but column kb. */
    solve(code, 0, LDPC_CORE_ROWS - 1, graph->kb, ldpc_surviving_shift(code), word);
    /* Then each row but the last of the core gives the column of its last entry. */
    for (int e = 0; e < graph->entry_count; e++) {
        const ldpc_entry *entry = &graph->entries[e];
        bool ends_row = e + 1 == graph->entry_count || entry[1].row != entry->row;
        if (ends_row && entry->row != LDPC_CORE_ROWS - 1) {
            solve(code, entry->row, entry->row, entry->column, ldpc_shift(code, entry), word);
        }
    }

    bit_string d = bits_slice(pool, bits_view(word, unsent), unsent, (size_t)code->N);
    bit_range fillers = ldpc_fillers(code, code->K - c.count);
    return bits_with_fillers(pool, d, &fillers, fillers.count > 0);
}

static bool encode(workspace *work, const ldpc_encoder *encoder, bit_string c, int64_t bg,
                   int64_t Zc, bit_string *d) {
    (void)encoder;
    ldpc_code code;
    if (!ldpc_code_of(work, bg, Zc, &code) || !ldpc_check_data_bits(work, &code, c.count)) {
        return false;
    }
    bool standard = code.graph == &LDPC_GRAPH_1 || code.graph == &LDPC_GRAPH_2;
    *d = standard || ldpc_fast_path_suits(&code)
             ? ldpc_encode_fast(work->pool, &code, c, cpu_best_level())
             : ldpc_encode_plain(work->pool, &code, c);
    return true;
}

const ldpc_encoder LDPC_ENCODER = {.run = encode};
