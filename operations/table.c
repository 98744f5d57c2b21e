/* The one table of operations. Listings, input checks, templates and the manual come from it. */
#include "operations/families/crc.h"
#include "operations/families/lte_control.h"
#include "operations/families/lte_control_crc.h"
#include "operations/families/lte_receivers.h"
#include "operations/families/lte_scrambling.h"
#include "operations/families/lte_segmentation.h"
#include "operations/families/lte_shared_channel.h"
#include "operations/families/lte_ulsch.h"
#include "operations/families/lte_uplink_control.h"
#include "operations/families/nr_control.h"
#include "operations/families/nr_control_crc.h"
#include "operations/families/nr_polar.h"
#include "operations/families/nr_receivers.h"
#include "operations/families/nr_scrambling.h"
#include "operations/families/nr_segmentation.h"
#include "operations/families/nr_shared_channel.h"
#include "operations/families/structure.h"
#include "operations/families/ueid.h"
#include "operations/families/umts.h"
#include "operations/families/wimax_burst.h"

/* Shards depend on the order within an edition, so that of a released one stays. */
static const operation_list *const FAMILIES[] = {
    &CRC_ROWS,
    &LTE_CONTROL_CRC_ROWS,
    &LTE_SEGMENTATION_ROWS,
    &NR_SEGMENTATION_ROWS,
    &NR_CONTROL_CRC_ROWS,
    &UMTS_ROWS,
    &UEID_ROWS,
    &STRUCTURE_ROWS,
    &WIMAX_CRC_ROWS,
    &WIMAX_BURST_ROWS,
    /* Edition 2 */
    &LTE_CONTROL_ROWS,
    &LTE_SHARED_CHANNEL_ROWS,
    &LTE_UPLINK_CONTROL_ROWS,
    &LTE_ULSCH_ROWS,
    &LTE_SCRAMBLING_ROWS,
    &NR_SHARED_CHANNEL_ROWS,
    &NR_POLAR_ROWS,
    &NR_CONTROL_ROWS,
    &NR_SCRAMBLING_ROWS,
    &LTE_SHARED_RECEIVER_ROWS,
    &LTE_CONTROL_RECEIVER_ROWS,
    &NR_SHARED_RECEIVER_ROWS,
    &NR_CONTROL_RECEIVER_ROWS,
};

_Static_assert(COUNT_OF(FAMILIES) <= MAX_FAMILIES, "too many families");

static const operation *table[MAX_OPERATIONS];
static size_t table_count;

/* Early, so that other constructors find it filled. */
__attribute__((constructor(101))) static void fill_table(void) {
    for (int edition = EDITION_FIRST; edition <= EDITION_NEWEST; edition++) {
        for (size_t family = 0; family < COUNT_OF(FAMILIES); family++) {
            for (size_t row = 0; row < FAMILIES[family]->count; row++) {
                const operation *op = FAMILIES[family]->items[row];
                if (op->edition == edition) {
                    *op->place = table_count;
                    table[table_count++] = op;
                }
            }
        }
    }
}

size_t operation_count(void) {
    return table_count;
}

const operation *operation_at(size_t index) {
    return table[index];
}

size_t operation_index(const operation *op) {
    return *op->place;
}
