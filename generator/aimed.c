/* Written by scripts/aim. */
#include "generator/aimed.h"

/* clang-format off */
const aimed_draw AIMED_DRAWS[] = {
    {NULL, 0},
};
/* clang-format on */
