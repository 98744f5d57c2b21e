/* Memory for phyproof_pkg.sv, which calls libphyproof itself. Valid as C and C++.
 *
 * Strings cross item by item, since not every simulator can pass a queue to an open array. */
#include <phyproof/model.h>

#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

void *phyproof_dpi_allocate(int count) {
    return malloc((size_t)count + 1);
}

void phyproof_dpi_free(void *items) {
    free(items);
}

void phyproof_dpi_put(void *items, int index, int item) {
    ((uint8_t *)items)[index] = (uint8_t)item;
}

int phyproof_dpi_get(void *items, int index) {
    return ((const int8_t *)items)[index];
}

void phyproof_dpi_get_range(void *ranges, int index, int *start, int *count) {
    *start = (int)((const phyproof_range *)ranges)[index].start;
    *count = (int)((const phyproof_range *)ranges)[index].count;
}

#ifdef __cplusplus
}
#endif
