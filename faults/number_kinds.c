#include "faults/number_kinds.h"

#include "model/size_table.h"

fault mistyped_number(const char *name, step_member member, int64_t wrong, const char *meaning,
                      operation_set scope) {
    return (fault){
        .id = phrase("%s/%" PRId64, name, wrong),
        .text = phrase("%s is %" PRId64 ".", meaning, wrong),
        .mend = phrase("Make it %" PRId64 ", and mind < against <=.", standard_number(member)),
        .scope = scope,
        .changes = {{member, .number = wrong}}};
}

static int64_t nearest(int64_t dividend, int64_t divisor) {
    return (dividend + divisor / 2) / divisor;
}

static int64_t floor_plus_one(int64_t dividend, int64_t divisor) {
    return dividend / divisor + 1;
}

const wrong_rounding ROUNDED_DOWN = {"rounded-down", "is rounded down", floor_div};
const wrong_rounding ROUNDED_UP = {"rounded-up", "is rounded up", ceil_div};
const wrong_rounding ROUNDED_TO_NEAREST = {"rounded-to-nearest", "is rounded to the nearest",
                                           nearest};
const wrong_rounding EXACT_FIT_SKIPPED = {
    "exact-fit-skipped", "is rounded down plus one, so an exact fit is skipped", floor_plus_one};

void add_rounding(quotient place, wrong_rounding way) {
    catalogue_add((fault){.id = phrase("%s/%s", place.name, way.name),
                          .text = phrase("%s %s.", place.meaning, way.text),
                          .mend = place.mend,
                          .scope = place.scope,
                          .changes = {{place.member, .function = (any_function)way.round}}});
}

void add_ceiling(quotient place) {
    add_rounding(place, ROUNDED_DOWN);
    add_rounding(place, EXACT_FIT_SKIPPED);
    add_rounding(place, ROUNDED_TO_NEAREST);
}

void add_floor(quotient place) {
    add_rounding(place, ROUNDED_UP);
    add_rounding(place, ROUNDED_TO_NEAREST);
}

/* The entry a becomes b, or is dropped where that is 0. */
static void change_entry(workspace *work) {
    const fault *own = fault_of(work);
    const step_member *member = own->details;
    uint8_t *step = workspace_copy_step(work, member->step, member->step_size);
    size_table *table = (size_table *)(void *)(step + member->offset);
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        if (table->entries[i] != own->a || own->b) {
            table->entries[kept++] =
                table->entries[i] == own->a ? (int32_t)own->b : table->entries[i];
        }
    }
    table->count = kept;
}

void add_size_table(const char *name, step_member table, const char *title, int32_t typo,
                    operation_set scope) {
    const size_table *sizes = (const void *)((const uint8_t *)table.step + table.offset);
    fault item = {.scope = scope,
                  .steps = {.alter_steps = change_entry, .only_numbers = true},
                  .details = catalogue_keep(&table, sizeof table)};
    for (size_t i = 0; i < sizes->count; i++) {
        int32_t entry = sizes->entries[i];
        item.id = phrase("%s-missing/%d", name, entry);
        item.text = phrase("The table of %s lacks %d.", title, entry);
        item.mend = "Restore the entry.";
        item.a = entry;
        item.b = 0;
        catalogue_add(item);
        if (typo && (i + 1 == sizes->count || entry + typo < sizes->entries[i + 1])) {
            item.id = phrase("%s-mistyped/%d", name, entry);
            item.text = phrase("The table of %s has %d for %d.", title, entry + typo, entry);
            item.mend = "Correct the entry.";
            item.b = entry + typo;
            catalogue_add(item);
        }
    }
}
