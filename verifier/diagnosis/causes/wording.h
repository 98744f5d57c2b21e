/* How findings speak of a field. */
#ifndef VERIFIER_DIAGNOSIS_CAUSES_WORDING_H
#define VERIFIER_DIAGNOSIS_CAUSES_WORDING_H

#include "faults/solvable/accounts.h"
#include "formats/json.h"

/* "It answers as if it took A plus 16.", where `how` is "plus 16". */
static inline json_t *field_sentence(const operation *whole, field_site at, const char *how) {
    const char *name = at.index == EVERY_FIELD ? "each string" : field_at(at)->name;
    if (at.op == whole && at.side == SIDE_OUTPUT) {
        return json_printf("Its answers are the right ones, but it gives %s %s.", name, how);
    }
    return json_printf("It answers as if %s %s %s %s.", at.op == whole ? "it" : at.op->name,
                       at.side == SIDE_INPUT ? "took" : "gave", name, how);
}

#endif
