#include "faults/solvable/dials.h"

#include "base/random.h"
#include "faults/families/arithmetic.h"

static step_member member_at(const dial *one, size_t entry) {
    step_member member = one->first;
    size_t columns = one->columns ? one->columns : one->count;
    member.offset += (uint32_t)(entry / columns * one->row_bytes + entry % columns * member.size);
    return member;
}

int64_t dial_value(const dial *one, size_t entry) {
    if (one->byte_table) {
        return byte_table_entry(one->byte_table, entry);
    }
    int64_t number = standard_number(member_at(one, entry));
    return one->form == DIAL_WORD ? number & one->most : number;
}

size_t dial_entry_with(const dial *one, int64_t number) {
    size_t entry = 0;
    while (entry < one->count && dial_value(one, entry) != number) {
        entry++;
    }
    return entry;
}

/* a: the entry; b: what it is off by. */
static uint32_t by_wrong_table(workspace *work, const parity_rule *rule, bit_string covered) {
    return parity_by_wrong_table(work, rule, covered, fault_of(work)->a,
                                 (uint32_t)fault_of(work)->b);
}

static fault wrong_table(const crc_code *code, int64_t entry, int64_t difference) {
    return (fault){.scope = all_rows(),
                   .steps.parity = by_wrong_table,
                   .site.codes = CRC_BIT(code - CRC_CODES),
                   .a = entry,
                   .b = difference};
}

fault dial_turned(const dial *one, size_t entry, int64_t typed) {
    if (one->byte_table) {
        return wrong_table(one->byte_table, (int64_t)entry, typed ^ dial_value(one, entry));
    }
    return (fault){.scope = all_rows(), .changes = {{member_at(one, entry), .number = typed}}};
}

fault dial_swapped(const dial *one, size_t entry, size_t other) {
    fault made = dial_turned(one, entry, dial_value(one, other));
    made.changes[1] = (alteration){member_at(one, other), .number = dial_value(one, entry)};
    return made;
}

static void shake(workspace *work) {
    const dial *one = fault_of(work)->details;
    uint8_t *copy = workspace_copy_step(work, one->first.step, one->first.step_size);
    for (size_t entry = 0; entry < one->count; entry++) {
        /* By uneven steps: one step for all shifts of a graph's row would give the same code. */
        int64_t moved = dial_value(one, entry) + 1 + (int64_t)(hash_mix(entry) % 3);
        member_put(copy, member_at(one, entry), moved <= one->most ? moved : one->least);
    }
}

fault dial_shaken(const dial *one) {
    if (one->byte_table) {
        return wrong_table(one->byte_table, EVERY_ENTRY, 1);
    }
    return (fault){
        .scope = all_rows(), .steps = {.alter_steps = shake, .only_numbers = true}, .details = one};
}
