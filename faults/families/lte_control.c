/* LTE's tail-biting code, and the downlink's broadcast and control channels. */
#include "operations/families/lte_control.h"

#include "faults/field_kinds.h"
#include "faults/number_kinds.h"
#include "model/lte/control_channels.h"

static void add_indicator_faults(void) {
    operation_set cfi = THESE(&OP_LTE_CFI_ENCODE), hi = THESE(&OP_LTE_HI_ENCODE);
    const fault faults[] = {
        {"cfi-counted-from-zero",
         "Each cfi gets the codeword of the next, and 3 the reserved one of zeros.",
         "Repeat 011 for cfi 1, 101 for 2, and 110 for 3.", cfi,
         .changes = {SET(LTE_CFI_CODE, pattern[1], 05), SET(LTE_CFI_CODE, pattern[2], 06),
                     SET(LTE_CFI_CODE, pattern[3], 0)}},
        {"cfi-1-and-3-exchanged", "cfi 1 and cfi 3 have each other's codewords.",
         "Repeat 011 for cfi 1, and 110 for 3, leftmost bit first.", cfi,
         .changes = {SET(LTE_CFI_CODE, pattern[1], 06), SET(LTE_CFI_CODE, pattern[3], 03)}},
        mistyped_number("cfi-length", (step_member)MEMBER(LTE_CFI_CODE, length), 30,
                        "The length of the CFI's codeword", cfi),
        mistyped_number("cfi-length", (step_member)MEMBER(LTE_CFI_CODE, length), 33,
                        "The length of the CFI's codeword", cfi),
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_switch("hi", 0, 1, hi);
}

void add_lte_control_faults(void) {
    add_indicator_faults();
}
