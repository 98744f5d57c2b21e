/* The standard's tables are all that an adapter takes from the model. */
#include "plugins/adapters/base_graphs.h"

#include "model/ldpc/graph.h"

int base_graph_entry_at(int bg, int Zc, int index, base_graph_entry *entry) {
    const ldpc_graph *graph = bg == 1 ? &LDPC_GRAPH_1 : &LDPC_GRAPH_2;
    const int set = ldpc_lifting_set(Zc);
    if (set < 0 || index >= graph->entry_count) {
        return 0;
    }
    const ldpc_entry *own = &graph->entries[index];
    *entry = (base_graph_entry){own->row, own->column, own->V[set] % Zc};
    return 1;
}
