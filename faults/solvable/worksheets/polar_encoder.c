/* From the bits of a polar code to its codeword, and from UCI to its blocks' codewords. */
#include "faults/solvable/worksheets/worksheet.h"
#include "model/block/code.h"
#include "model/nr/control_channels.h"
#include "model/nr/control_crc.h"
#include "model/nr/small_block.h"
#include "model/polar/encoder.h"
#include "model/polar/rate_matching.h"

/* clang-format off */
enum { P_K, P_E, P_UPLINK, P_N, P_INTERLEAVES, P_I, P_TAKEN, P_USED, P_SOURCE, P_BIT, P_SLOT, P_OLD,
       P_SUM, P_READ, P_HELD, P_CHECK, P_LEFT };
enum { T_N, T_FIRST_SPAN, T_END_SPAN };
enum { I_K, I_ABSENT, I_FIRST, I_M, I_ENTRY, I_IS_KEPT, I_SOURCE };
enum { U_A, U_E, U_IS_SMALL, U_C, U_R,  U_SHARE, U_E_CODED,  U_PLACE, U_SPARE, U_N, U_LINE, U_SOURCE, U_I,
       U_INDEX };
/* clang-format on */

enum { MOST_SLOTS = 32, WORD_BITS = 32 };

static bit_string place(arena *pool, figures *now, const polar_code *code, bit_string c) {
    uint8_t *u = bits_alloc(pool, code->info_mask.count);
    int64_t sums[MOST_SLOTS] = {0};
    for (uint32_t i = 0; i < code->info_mask.count && !now->broken; i++) {
        if (!bit_at(code->info_mask.bytes, i)) {
            continue;
        }
        figure_put(now, P_I, i);
        if (bit_at(code->pc_mask.bytes, i)) {
            work_out(now, P_READ, P_READ);
            int64_t *held = &sums[figure_within(now, P_READ, 0, MOST_SLOTS - 1)];
            figure_put(now, P_HELD, *held);
            work_out(now, P_CHECK, P_LEFT);
            bit_put(u, i, figure(now, P_CHECK) != 0);
            *held = figure(now, P_LEFT);
        } else {
            work_out(now, P_SOURCE, P_SOURCE);
            int64_t source = figure_within(now, P_SOURCE, 0, INT32_MAX);
            unsigned bit = source < c.count && bit_at(c.bytes, (size_t)source);
            bit_put(u, i, bit);
            figure_put(now, P_BIT, bit);
            work_out(now, P_SLOT, P_SLOT);
            int64_t *sum = &sums[figure_within(now, P_SLOT, 0, MOST_SLOTS - 1)];
            figure_put(now, P_OLD, *sum);
            work_out(now, P_SUM, P_SUM);
            *sum = figure(now, P_SUM);
            now->of[P_TAKEN]++;
        }
        now->of[P_USED]++;
    }
    return bits_view(u, code->info_mask.count);
}

static bool encode(workspace *work, const polar_encoder *clause, bit_string c, int64_t E,
                   bool uplink, bit_string *d) {
    (void)clause;
    polar_code code;
    if (!polar_construct(work, (polar_config){c.count, E, uplink}, &code)) {
        return false;
    }
    figures now = FIGURES(work, POLAR_PLACING_SHEET, c.count, E, uplink, code.N);
    now.broken = code.pc_mask.count != code.info_mask.count;
    work_out(&now, P_INTERLEAVES, P_INTERLEAVES);
    if (figure(&now, P_INTERLEAVES) && !polar_interleave(work, c, &c)) {
        return false;
    }
    bit_string u = place(work->pool, &now, &code, c);
    return figures_hold(work, &now) && polar_transform(work, u, d);
}

static void install_placing(workspace *work) {
    INSTALL(work, POLAR_ENCODER, run, encode);
}

const worksheet POLAR_PLACING_SHEET = {
    "polar-placing",
    "the polar encoder",
    install_placing,
    SLIPS({P_SOURCE, "used", "parity checks use up data bits"},
          {P_SUM, "bit", "the register is overwritten"},
          {P_LEFT, "0", "a parity check clears its stage"}),
    .first_per_bit = P_SOURCE,
    .lines = {
        KNOWN("K", NULL), KNOWN("E", NULL), KNOWN("uplink", NULL), KNOWN("N", NULL),
        LINE("I_IL", "whether the input is interleaved", "uplink == 0"), KNOWN("i", "the position"),
        KNOWN("taken", "the data bits before it"),
        KNOWN("used", "the positions before it that are not frozen"),
        LINE("source", "the data bit that a position gets", "taken"), KNOWN("bit", NULL),
        LINE("stage", "the stage of the parity-check register that takes a data bit", "i % 5"),
        KNOWN("old", "what that stage held"), LINE("sum", "what it holds then", "xor(old, bit)"),
        LINE("read", "the stage that a parity check reads", "i % 5"),
        KNOWN("held", "what that stage holds"), LINE("check", "the parity check", "held"),
        LINE("left", "what a parity check leaves in its stage", "held")}};

static bool transform(workspace *work, const polar_stage *stage, bit_string u, bit_string *d) {
    (void)stage;
    figures now = FIGURES(work, POLAR_TRANSFORM_SHEET, u.count);
    work_out(&now, T_FIRST_SPAN, T_END_SPAN);
    uint8_t *bytes = bits_duplicate(work->pool, u, 0);
    size_t end = (size_t)figure_within(&now, T_END_SPAN, 0, u.count);
    for (size_t span = (size_t)figure_within(&now, T_FIRST_SPAN, 1, u.count); span < end;
         span *= 2) {
        for (size_t i = 0; i + span < u.count; i++) {
            if (!(i & span) && bit_at(bytes, i + span)) {
                bit_flip(bytes, i);
            }
        }
    }
    *d = bits_view(bytes, u.count);
    return figures_hold(work, &now);
}

static void install_transform(workspace *work) {
    INSTALL(work, POLAR_TRANSFORM, run, transform);
}

const worksheet POLAR_TRANSFORM_SHEET = {
    "polar-transform", "the polar transform", install_transform,
    SLIPS({T_END_SPAN, "N / 2", "the last stage is left out"},
          {T_FIRST_SPAN, "2", "the first stage is left out"},
          {T_END_SPAN, "min(N, 512)", "there are nine stages at most"},
          {T_END_SPAN, "min(N, 256)", "there are eight stages at most"}),
    .lines = {KNOWN("N", NULL), LINE("first_span", "the span of the first stage", "1"),
              LINE("end_span", "the span at which the stages end", "N")}};

static bool interleave(workspace *work, const polar_stage *stage, bit_string c, bit_string *out) {
    (void)stage;
    const uint16_t *pattern = IN_USE(work, POLAR_INPUT_PATTERN)->entries;
    figures now = FIGURES(work, POLAR_INPUT_SHEET, c.count);
    work_out(&now, I_ABSENT, I_FIRST);
    uint8_t *bytes = bits_alloc(work->pool, c.count);
    size_t k = 0;
    for (int64_t m = figure_within(&now, I_FIRST, 0, INT32_MAX);
         m < POLAR_MAX_INTERLEAVED && k < c.count; m++) {
        figure_put(&now, I_M, m);
        figure_put(&now, I_ENTRY, pattern[m]);
        work_out(&now, I_IS_KEPT, I_SOURCE);
        if (figure(&now, I_IS_KEPT)) {
            int64_t source = figure_within(&now, I_SOURCE, 0, INT32_MAX);
            bit_put(bytes, k++, source < c.count && bit_at(c.bytes, (size_t)source));
        }
    }
    *out = bits_view(bytes, c.count);
    return figures_hold(work, &now);
}

static void install_input(workspace *work) {
    INSTALL(work, POLAR_INTERLEAVER, run, interleave);
}

const worksheet POLAR_INPUT_SHEET = {
    "polar-input", "the polar code's input interleaver", install_input, .first_per_bit = I_IS_KEPT,
    .lines = {KNOWN("K", NULL), LINE("absent", "the entries that are dropped", "164 - K"),
              LINE("first", "the first entry that is looked at", "0"), KNOWN("m", NULL),
              KNOWN("entry", "entry m of the pattern"),
              LINE("is_kept", "whether an entry is used", "entry >= absent"),
              LINE("source", "the bit that it picks", "entry - absent")}};

static void encode_small(workspace *work, figures *now, bit_string a, int64_t E, uint8_t *g) {
    const block_code *code = IN_USE(work, BLOCK_CODE_32);
    uint32_t word = 0;
    for (int64_t n = 0; n < a.count; n++) {
        figure_put(now, U_N, n);
        work_out(now, U_LINE, U_SOURCE);
        if (bit_at(a.bytes, (size_t)figure_within(now, U_SOURCE, 0, a.count - 1))) {
            word ^= code->lines[figure_within(now, U_LINE, 0, NR_SMALL_MOST_BITS - 1)];
        }
    }
    for (int64_t i = 0; i < E && !now->broken; i++) {
        figure_put(now, U_I, i);
        work_out(now, U_INDEX, U_INDEX);
        int64_t index = figure_within(now, U_INDEX, 0, INT32_MAX);
        bit_put(g, (size_t)i, index < WORD_BITS && word >> (WORD_BITS - 1 - index) & 1);
    }
}

static bool encode_blocks(workspace *work, figures *now, block_list c, int64_t E, uint8_t *g) {
    figure_put(now, U_C, (int64_t)c.count);
    for (size_t r = 0; r < c.count; r++) {
        figure_put(now, U_R, (int64_t)r);

        work_out(now, U_SHARE, U_SPARE);
        bit_string d, f;
        if (!polar_encode(work, c.items[r], figure(now, U_E_CODED), true, &d) ||
            !polar_rate_match(work, d, (polar_config){c.items[r].count, figure(now, U_SHARE), true},
                              &f)) {
            return false;
        }
        if (r == 0) {
            bit_put(g, (size_t)E - 1, figure(now, U_SPARE) != 0);
        }
        int64_t start = figure_within(now, U_PLACE, 0, E);
        bits_copy(g, (size_t)start, f.bytes, 0, (size_t)min_of(f.count, E - start));
    }
    return true;
}

/* What is too short for a CRC gets the shortest, if it is taken for a polar code's. */
static bool attach(workspace *work, bit_string a, int64_t E, block_list *c) {
    block_layout alone = {.count = 1, .part_bits = a.count, .block_crc = &CRC_CODES[CRC_6]};
    return a.count > NR_SMALL_MOST_BITS ? nr_uci_attach(work, a, E, c)
                                        : blocks_send(work, &alone, a, c);
}

static bool encode_uci(workspace *work, bit_string a, int64_t E, bit_string *g) {
    if (a.count <= 2) {
        return NR_UCI_CODING.encode(work, a, E, g);
    }
    figures now = FIGURES(work, UCI_SHEET, a.count, E);
    work_out(&now, U_IS_SMALL, U_IS_SMALL);
    uint8_t *bytes = bits_alloc(work->pool, (size_t)E);
    block_list c;
    if (figure(&now, U_IS_SMALL)) {
        encode_small(work, &now, a, E, bytes);
    } else if (!attach(work, a, E, &c) || !encode_blocks(work, &now, c, E, bytes)) {
        return false;
    }
    *g = bits_view(bytes, (size_t)E);
    return figures_hold(work, &now);
}

static void install_uci(workspace *work) {
    INSTALL(work, NR_UCI_CODING, encode, encode_uci);
    workspace_alter(work, &(alteration)SET(POLAR_SIZING, takes_any_K, true));
}

const worksheet UCI_SHEET = {
    "uci",
    "the coding of UCI",
    install_uci,
    SLIPS({U_SHARE, "r == 0 ? ceil(E / C) : floor(E / C)", "the first block takes the odd bit"},
          {U_SHARE, "r == 0 ? floor(E / C) : ceil(E / C)", "the second block takes the odd bit"},
          {U_PLACE, "r * ceil(E / C)", "the spare bit lies between the blocks"},
          {U_PLACE, "r * E_r + E % C", "the spare bit comes first"},
          {U_PLACE, "r * 8 * ceil(E_r / 8)", "the second block starts on a byte"},
          {U_INDEX, "i % 20", "it repeats after 20 bits"},
          {U_INDEX, "31 - i % 32", "the word is sent in reverse order"},
          {U_LINE, "11 - A + n", "it takes the last basis sequences"}),
    .occasions = OCCASIONS("r == 0", "r > 0", "C > 1"),
    .first_per_bit = U_LINE,
    .lines = {KNOWN("A", NULL), KNOWN("E", NULL),
              LINE("is_small", "whether the small block code is used", "A <= 11"), KNOWN("C", NULL),
              KNOWN("r", NULL), LINE("E_r", "a block's share", "floor(E / C)"),
              LINE("E_coded", "the E for which its code is built", "E_r"),

              LINE("place", "where its bits are written", "r * E_r"),
              LINE("spare", "the bit that is left over", "0"), KNOWN("n", NULL),
              LINE("basis", "the basis sequence of step n", "n"),
              LINE("source", "the data bit of step n", "n"), KNOWN("i", NULL),
              LINE("index", "the bit of the small code's word that is sent as bit i", "i % 32")}};
