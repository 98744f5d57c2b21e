#include "faults/thresholds.h"

#include "faults/number_kinds.h"

static const threshold *first;
static const threshold **end = &first;

const threshold *add_threshold(threshold one) {
    threshold *kept = catalogue_keep(&one, sizeof one);
    *end = kept;
    end = &kept->next;
    for (size_t i = 0; i < COUNT_OF(one.wrong) && one.wrong[i]; i++) {
        fault item = mistyped_number(one.name, one.member, one.wrong[i], one.meaning, one.scope);
        item.threshold = kept;
        catalogue_add(item);
    }
    return kept;
}

const threshold *catalogue_thresholds(void) {
    size_t unused = 0;
    catalogue_faults(&unused);
    return first;
}

int64_t threshold_get(const threshold *one, const workspace *within) {
    int64_t own = workspace_number(within, one->member);
    /* Rounded up, so that a rate at the very bound stays within it. */
    return one->form == FORM_RATE ? ceil_div(own * RATE_UNIT, workspace_number(within, one->second))
                                  : own;
}

fault threshold_fault(const threshold *one, int64_t typed) {
    fault made = {.scope = one->scope, .changes = {{one->member, .number = typed}}};
    if (one->form != FORM_ALONE) {
        int64_t gap = standard_number(one->member) - standard_number(one->second);
        made.changes[1] =
            (alteration){one->second, .number = one->form == FORM_RATE ? RATE_UNIT : typed - gap};
    }
    return made;
}
