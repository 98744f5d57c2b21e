#include "model/wimax/randomizer.h"

const wimax_randomizer WIMAX_RANDOMIZER = {.first_tap = 14, .second_tap = 15};

uint32_t wimax_randomize(const workspace *work, uint32_t stages, uint8_t *bytes, size_t bit_count) {
    const wimax_randomizer code = *IN_USE(work, WIMAX_RANDOMIZER);
    for (size_t i = 0; i < bit_count && stages; i++) {
        uint32_t feedback =
            (stages >> (15 - code.first_tap) ^ stages >> (15 - code.second_tap)) & 1;
        bytes[i / 8] ^= (uint8_t)(feedback << (7 - i % 8));
        stages = stages >> 1 | feedback << 14;
    }
    return stages;
}
