/* Written by generator/aim.py. */
#include "generator/aimed.h"

/* clang-format off */
const aimed_draw AIMED_DRAWS[] = {
    {"lte.bch.decode", 31}, /* byte-table-one-short */
    {"lte.bch.decode", 36}, /* reversed-parity-accepted */
    {"lte.bch.decode", 150}, /* conv-decoder/d2-ignored */
    {"lte.bch.decode", 243}, /* conv-decoder/d0-ignored */
    {"lte.bch.decode", 381}, /* conv-decoder/d1-ignored */
    {"lte.bch.decode", 389}, /* soft/hard-decisions */
    {"lte.conv.decode", 7}, /* conv-decoder/one-pass */
    {"lte.conv.decode", 24}, /* soft/zero-is-1 */
    {"lte.conv.decode", 98}, /* conv-decoder/d0-ignored, ... */
    {"lte.conv.decode", 739}, /* soft/zero-is-0 */
    {"lte.cqi.decode", 531}, /* conv-decoder/d2-ignored */
    {"lte.cqi.decode", 536}, /* conv-decoder/one-pass */
    {"lte.dci.decode", 307}, /* conv-decoder/one-pass */
    {"lte.dci.decode", 360}, /* conv-decoder/d2-ignored */
    {"lte.dlsch.combine", 99}, /* soft/zero-is-1 */
    {"lte.dlsch.combine", 313}, /* turbo-recovery/stops-at-end */
    {"lte.dlsch.combine", 914}, /* turbo-recovery/overwrites */
    {"lte.dlsch.decode", 41}, /* soft-sums/wrap */
    {"lte.dlsch.decode", 188}, /* turbo-recovery/repeats-dropped */
    {"lte.dlsch.decode", 232}, /* compares-low-bits/crc24a/8, ... */
    {"lte.dlsch.decode", 699}, /* turbo-decoder/one-iteration */
    {"lte.hi.decode", 3}, /* soft/zero-is-0 */
    {"lte.hi.decode", 594}, /* soft/hard-decisions */
    {"lte.hi.decode", 755}, /* soft/zero-is-1 */
    {"lte.npbch.decode", 34}, /* conv-decoder/d0-ignored */
    {"lte.npbch.decode", 56}, /* byte-table-one-short */
    {"lte.npbch.decode", 129}, /* conv-decoder/d1-ignored */
    {"lte.npbch.decode", 820}, /* soft/hard-decisions */
    {"lte.rm20.decode", 117}, /* soft/zero-is-0 */
    {"lte.ulsch.decode", 60}, /* verdict-survives/one-behind */
    {"lte.ulsch.decode", 335}, /* compares-low-bits/crc24a/8, ... */
    {"lte.ulsch.decode", 392}, /* soft-buffer/not-cleared-at-rv-3 */
    {"lte.ulsch.decode", 453}, /* turbo-decoder/one-iteration */
    {"lte.ulsch.decode", 986}, /* soft-buffer/not-cleared-at-rv-2 */
    {"nr.bch.decode", 122}, /* byte-table-entry/7f */
    {"nr.bch.decode", 237}, /* polar-recovery/overwrites */
    {"nr.codeblock.decode", 33}, /* compares-low-bits/crc24b/8, ... */
    {"nr.codeblock.decode", 367}, /* ldpc-decoder/22-rows */
    {"nr.codeblock.decode", 470}, /* compares-low-bits/crc16/8 */
    {"nr.dci.decode", 363}, /* polar-low-range/exact-fit-skipped */
    {"nr.dci.decode", 832}, /* polar-low-range/rounded-down */
    {"nr.ldpc.decode", 94}, /* ldpc-decoder/22-rows */
    {"nr.ldpc.decode", 490}, /* ldpc-decoder/fillers-unknown */
    {"nr.ldpc.decode", 538}, /* soft/zero-is-1 */
    {"nr.polar.decode", 768}, /* polar-low-range/exact-fit-skipped */
    {"nr.sch.combine", 150}, /* combining/two-only */
    {"nr.sch.combine", 359}, /* ldpc-recovery/stops-at-end */
    {"nr.sch.combine", 622}, /* ldpc-recovery/overwrites */
    {"nr.sch.combine", 766}, /* nr-limit-by-its-own-blocks */
    {"nr.sch.decode", 13}, /* ldpc-recovery/repeats-dropped */
    {"nr.sch.decode", 26}, /* ldpc-recovery/overwrites */
    {"nr.sch.decode", 62}, /* ldpc-decoder/22-rows */
    {"nr.sch.decode", 94}, /* output-cut/E/15 */
    {"nr.sch.decode", 142}, /* nr-limit-by-its-own-blocks */
    {"nr.sch.decode", 611}, /* compares-low-bits/crc16/8 */
    {"nr.sch.decode", 777}, /* soft/zero-is-1 */
    {"nr.sch.decode", 815}, /* longest-with-kb-9/656 */
    {"nr.uci.decode", 249}, /* polar-low-range/exact-fit-skipped */
    {NULL, 0},
};
/* clang-format on */
