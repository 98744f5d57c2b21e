/* The randomizer of IEEE 802.16e 8.4.9.1. */
#ifndef MODEL_WIMAX_RANDOMIZER_H
#define MODEL_WIMAX_RANDOMIZER_H

#include "model/workspace.h"

/* Stage 1 is the top of 15 bits. */
typedef struct {
    unsigned first_tap, second_tap; /* the stages that feed back */
} wimax_randomizer;

extern const wimax_randomizer WIMAX_RANDOMIZER;

/* XORs in the sequence, and returns the stages afterwards. */
uint32_t wimax_randomize(const workspace *work, uint32_t stages, uint8_t *bytes, size_t bit_count);

#endif
