/* Written by generator/aim.py. */
#include "generator/aimed.h"

/* clang-format off */
const aimed_draw AIMED_DRAWS[] = {
    {"nr.bch.decode", 122}, /* byte-table-entry/7f */
    {"nr.bch.decode", 237}, /* polar-recovery/overwrites */
    {"nr.codeblock.decode", 18}, /* stride-remainder/16/8 */
    {"nr.codeblock.decode", 28}, /* stride-remainder/16/10 */
    {"nr.codeblock.decode", 33}, /* compares-low-bits/crc24b/8, ... */
    {"nr.codeblock.decode", 261}, /* stride-remainder/16/4 */
    {"nr.codeblock.decode", 367}, /* ldpc-decoder/22-rows */
    {"nr.codeblock.decode", 470}, /* compares-low-bits/crc16/8 */
    {"nr.codeblock.decode", 722}, /* stride-remainder/16/6 */
    {"nr.codeblock.decode", 890}, /* stride-remainder/16/2 */
    {"nr.ldpc.decode", 545}, /* ldpc-decoder/fillers-unknown */
    {"nr.sch.combine", 150}, /* combining/two-only */
    {"nr.sch.combine", 359}, /* ldpc-recovery/stops-at-end */
    {"nr.sch.combine", 622}, /* ldpc-recovery/overwrites */
    {"nr.sch.decode", 13}, /* ldpc-recovery/repeats-dropped */
    {"nr.sch.decode", 26}, /* ldpc-recovery/overwrites */
    {"nr.sch.decode", 62}, /* ldpc-decoder/22-rows */
    {"nr.sch.decode", 611}, /* compares-low-bits/crc16/8 */
    {"nr.sch.decode", 815}, /* longest-with-kb-9/656 */
    {NULL, 0},
};
/* clang-format on */
