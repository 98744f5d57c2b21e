/* The slips that are made while copying a table. */
#include "stack.h"

static uint16_t *qpp_row(int K) {
    uint16_t *row = qpp_table;
    while (row[0] != K) {
        row += 3;
    }
    return row;
}

static uint16_t *shifts_of(uint16_t *graph, int row, int column) {
    while (graph[0] != row || graph[1] != column) {
        graph += 10;
    }
    return graph + 2;
}

void mistype_tables(void) {
    if (SLIP(lte_size_table_typo)) {
        qpp_row(4544)[0] = 4554;
    }
    if (SLIP(turbo_f1_typo)) {
        qpp_row(3264)[1] = 433;
    }
    if (SLIP(turbo_f2_typo)) {
        qpp_row(1056)[2] = 660;
    }
    if (SLIP(dlsch_columns_swapped)) {
        turbo_columns[21] = 13;
        turbo_columns[22] = 21;
    }
    if (SLIP(ldpc_shift_from_next_set)) {
        uint16_t *shifts = shifts_of(graph1_table, 13, 7);
        shifts[3] = shifts[4];
    }
    if (SLIP(ldpc_shift_digits_swapped)) {
        shifts_of(graph1_table, 1, 3)[1] = 37;
    }
    if (SLIP(sch_shift_typo)) {
        shifts_of(graph2_table, 5, 5)[1] += 10;
    }
    if (SLIP(tbs_table_typo)) {
        for (int i = 0; i < 93; i++) {
            tbs_table[i] = tbs_table[i] == 1864 ? 1846 : tbs_table[i];
        }
    }
    if (SLIP(polar_subblocks_in_order)) {
        polar_subblocks[27] = 27;
        polar_subblocks[28] = 28;
    }
    if (SLIP(uci_reliability_swapped)) {
        for (int i = 0; i < 1024; i++) {
            if (polar_reliability[i] == 167 || polar_reliability[i] == 176) {
                polar_reliability[i] ^= 167 ^ 176;
            }
        }
    }
}
