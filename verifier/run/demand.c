#include "verifier/run/demand.h"

/* Limits the part to the oldest edition in which `probe` selects a case. */
static bool limit_to_oldest(selection *part, selection probe, case_source *source,
                            error_info *error) {
    bool found = false;
    for (probe.edition = EDITION_FIRST; probe.edition < EDITION_NEWEST; probe.edition++) {
        if (!selection_find_any(&probe, source, &found, error)) {
            return false;
        }
        if (found) {
            break;
        }
    }
    part->edition = probe.edition;
    return true;
}

bool demand_make(demand *owed, const selection *wanted, case_source *source, arena *pool,
                 error_info *error) {
    size_t patterns = 0;
    while (wanted->only[patterns]) {
        patterns++;
    }
    *owed = (demand){arena_alloc(pool, (1 + patterns) * sizeof *owed->parts), 1};
    owed->parts[0] = *wanted;
    if (wanted->edition) {
        return true;
    }
    bool ok = limit_to_oldest(&owed->parts[0], *wanted, source, error);
    for (size_t i = 0; ok && i < patterns; i++) {
        selection *part = &owed->parts[owed->part_count];
        *part = *wanted;
        part->only = arena_copy(pool, (const char *[]){wanted->only[i], NULL}, 2 * sizeof(char *));
        ok = limit_to_oldest(part, selection_of_patterns(part->only), source, error);
        owed->part_count += part->edition > owed->parts[0].edition;
    }
    return ok;
}

bool demand_covers(const demand *owed, const case_unit *unit, const test_case *item) {
    for (size_t i = 0; i < owed->part_count; i++) {
        const selection *part = &owed->parts[i];
        if (unit->edition <= part->edition &&
            (i == 0 || pattern_matches(*part->only, unit->op->name) ||
             pattern_matches(*part->only, case_id_of(item).text))) {
            return true;
        }
    }
    return false;
}

bool demand_reaches(const demand *owed, const case_unit *unit) {
    bool reaches = false;
    for (size_t i = 0; i < owed->part_count; i++) {
        reaches |= selection_reaches(&owed->parts[i], unit);
    }
    return reaches;
}

bool demand_find(const demand *owed, case_source *source, size_t unit, bool *found,
                 error_info *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < owed->part_count; i++) {
        ok = selection_find(&owed->parts[i], source, unit, found, error);
    }
    return ok;
}
