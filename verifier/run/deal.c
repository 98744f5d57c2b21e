#include "verifier/run/deal.h"

#include "base/random.h"

static bool note_not_offered(run *result, size_t unit, error_info *error) {
    const run_plan *plan = &result->plan;
    const case_unit *described = &plan->source->units[unit];
    operation_record *entry = &result->operations[operation_index(described->op)];
    if ((!plan->wanted.advisory && described->op->basis == BASIS_UNCONFIRMED) ||
        !selection_reaches(&plan->wanted, described)) {
        return true;
    }
    if (plan->owed && !demand_find(plan->owed, plan->source, unit, &entry->lacking, error)) {
        return false;
    }
    /* An older adapter offers none of the newer operations, and their files are long to read. */
    entry->not_offered |= entry->lacking || (described->op->edition > EDITION_FIRST &&
                                             selection_takes_all_of(&plan->wanted, described->op));
    return selection_find(&plan->wanted, plan->source, unit, &entry->not_offered, error);
}

/* Editions are dealt in turn, so that a newer one moves no older unit. A unit that a baseline holds
 * back is dealt all the same, since the other shards may have other baselines. */
static bool deal_edition(run *result, int edition, int64_t *dealt, error_info *error) {
    const run_plan *plan = &result->plan;
    selection unheld = plan->wanted;
    unheld.held_at = NULL;
    for (size_t unit = 0; unit < plan->source->unit_count; unit++) {
        const case_unit *described = &plan->source->units[unit];
        size_t op = operation_index(described->op);
        if (described->edition != edition || !selection_reaches(&unheld, described)) {
            continue;
        }
        if (!result->implementations[0]->offers[op]) {
            if (!note_not_offered(result, unit, error)) {
                return false;
            }
            continue;
        }
        unit_record *entry = &result->units[unit];
        bool ours = (*dealt)++ % plan->shard_count + 1 == plan->shard_index;
        result->deal = hash_mix(result->deal + unit + 1);
        entry->reached = selection_reaches(&plan->wanted, described);
        entry->dealt = ours && entry->reached;
        result->operations[op].held_back |= !entry->reached;
        if (plan->shard_count > 1 && !selection_find(&plan->wanted, plan->source, unit,
                                                     &result->some_shard_has_cases, error)) {
            return false;
        }
    }
    return true;
}

bool deal_units(run *result, size_t *queue, size_t *queue_length, error_info *error) {
    int64_t dealt = 0;
    for (int edition = EDITION_FIRST; edition <= EDITION_NEWEST; edition++) {
        if (!deal_edition(result, edition, &dealt, error)) {
            return false;
        }
    }
    for (size_t unit = 0; unit < result->plan.source->unit_count; unit++) {
        if (result->units[unit].dealt) {
            queue[(*queue_length)++] = unit;
        }
    }
    return true;
}

bool find_idle_patterns(run *result, error_info *error) {
    const run_plan *plan = &result->plan;
    for (const char *const *pattern = plan->wanted.only; *pattern; pattern++) {
        bool found = false;
        for (size_t i = 0; !found && i < operation_count(); i++) {
            found = totals_cases(&result->tallies[i].counts) &&
                    pattern_matches(*pattern, operation_at(i)->name);
        }
        selection alone = plan->wanted;
        alone.only = (const char *[]){*pattern, NULL};
        if (!selection_find_any(&alone, plan->source, &found, error)) {
            return false;
        }
        if (!found) {
            json_array_append_new(result->idle_patterns, json_printable(*pattern));
        }
    }
    return true;
}
