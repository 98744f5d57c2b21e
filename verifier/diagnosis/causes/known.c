/* Faults that are known already: from the catalogue, or from another operation. */
#include "faults/catalogue.h"
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/nearness.h"

static json_t *findings_of(const suspicion *known) {
    const fault *own = &known->fault;
    return known->findings
               ? json_incref(known->findings)
               : json_pack("{ss ss ss}", "fault", own->id, "text", own->text, "mend", own->mend);
}

static void try_known(search *self, suspicion known) {
    bool is_base = self->base && known.fault.id && self->base->fault.id == known.fault.id;
    if (is_base || !fault_reaches(&known.fault, self->facts->op) ||
        suspicions_have(&self->found, &known)) {
        return;
    }
    prediction foreseen = search_screen(self, &known.fault, known.source);
    double gained = foreseen == FORESEES_OTHER_ANSWER ? bits_gained(self) : 0;
    if (gained > 0) {
        suspicion near = known;
        near.findings = findings_of(&known);
        keep_near(self, near, gained);
    }
    if (foreseen == FORESEES_SAME && (self->base || !suspicions_have(&self->noted, &known))) {
        known.findings = findings_of(&known);
        search_offer(self, known);
    } else if (self->notes_showing && !suspicions_have(&self->showing, &known) &&
               (foreseen == FORESEES_OTHER_ANSWER || foreseen == FORESEES_NO_ANSWER)) {
        known.findings = findings_of(&known);
        suspicions_add(&self->showing, search_keep(self, known));
    }
}

void try_leads(search *self) {
    const suspicion_list *leads = &self->whole->leads;
    for (size_t i = 0; i < leads->count && search_goes_on(self); i++) {
        const suspicion *lead = leads->items[i];
        try_known(self, (suspicion){lead->fault, lead->source, lead->findings,
                                    .in_own_code = lead->in_own_code, .mentions = lead->mentions,
                                    .origin = lead->origin});
    }
}

void try_catalogue(search *self) {
    size_t count = 0;
    const fault *faults = catalogue_faults(&count);
    for (size_t i = 0; i < count; i++) {
        if (fault_reaches(&faults[i], self->facts->op) && search_goes_on(self)) {
            try_known(self, (suspicion){faults[i], SOURCE_CATALOGUE, .findings = NULL});
        }
    }
}
