#include "generator/families/ranges.h"

enum { LONGEST_WITH_ODD_BITS = 9000, LONGEST_DAMAGED = 70000, TOP_POWER = 1 << 20 };

sample sized(const builder *build, sample base, int64_t size) {
    const field *described = &build->sender->inputs.items[build->sender->size_field];
    sample_input *input = sample_at(&base, described->name);
    input->number = size;
    input->payload = field_is_number(described) ? PAYLOAD_RANDOM : PAYLOAD_SHORT_PERIOD;
    return base;
}

void add_ladder(builder *build, sample base, int64_t from, int64_t to) {
    /* 2^(n/4) in 64ths, but off the round numbers that other cases have. */
    static const int64_t steps[] = {70, 83, 99, 117};
    int64_t rung = 0;
    for (int64_t power = 64; power <= to; power *= 2) {
        for (size_t i = 0; i < COUNT_OF(steps); i++, rung++) {
            int64_t size = power * steps[i] / 64 / 8 * 8 + 8;
            if (size < from || size + 8 > to) {
                continue;
            }
            add_received(build, WHY_RANGE, size <= LONGEST_DAMAGED || i == 0 ? AND_DAMAGED : INTACT,
                         sized(build, base, size));
            if (size <= LONGEST_WITH_ODD_BITS) {
                add(build, WHY_RANGE, sized(build, base, size + 1 + rung % 7));
            }
        }
    }
}

void add_beyond_use(builder *build, sample base, int64_t largest) {
    for (int64_t power = 1 << 14; power <= TOP_POWER; power *= 4) {
        if (power > largest) {
            add_received(build, WHY_LARGE, power == TOP_POWER ? AND_DAMAGED : INTACT,
                         sized(build, base, power + 136));
        }
    }
}
