/* NR's base graphs, for libraries that decode whatever matrix they are given. */
#ifndef ADAPTERS_BASE_GRAPHS_H
#define ADAPTERS_BASE_GRAPHS_H

#ifdef __cplusplus
extern "C" {
#endif

/* Check i of the row has bit (i + shift) mod Zc of the column. */
typedef struct {
    int row, column, shift;
} base_graph_entry;

/* Gives 0 after the last entry. */
int base_graph_entry_at(int bg, int Zc, int index, base_graph_entry *entry);

#ifdef __cplusplus
}
#endif

#endif
