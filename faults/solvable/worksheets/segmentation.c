/* The sizes of code blocks, and the cut that fills them. */
#include "model/lte/segmentation.h"

#include "faults/solvable/worksheets/worksheet.h"
#include "model/nr/control_crc.h"
#include "model/nr/segmentation.h"
#include "model/polar/shape.h"

/* clang-format off */
enum { L_B, L_SPLITS, L_L, L_C, L_B_PRIME, L_K_PLUS, L_K_MINUS, L_C_MINUS, L_C_PLUS, L_F };
enum { N_B, N_BG, N_KCB, N_SPLITS, N_L, N_C, N_B_PRIME, N_K_PRIME, N_KB_2, N_KB, N_ZC, N_K };
enum { U_A, U_E, U_IS_LONG, U_HAS_ROOM, U_C, U_SIZE, U_F, U_L };
enum { C_B, C_C, C_F, C_C_MINUS, C_R, C_IS_SHORT, C_FILLERS, C_L, C_FRONT, C_BACK, C_SIZE, C_TAKEN, C_START, C_COUNT, C_PLACE,
       C_FILLED, C_COVERED_FROM, C_COVERED, C_CRC_PLACE,  C_HAS_CRC };
/* clang-format on */

static bool size_lte(workspace *work, const lte_segmentation *clause, int64_t B, lte_sizes *sizes) {
    figures now = FIGURES(work, LTE_SEGMENT_SHEET, B);
    now.table = &clause->K;
    work_out(&now, L_SPLITS, L_F);
    *sizes = (lte_sizes){.L = figure(&now, L_L),
                         .C = figure_within(&now, L_C, 1, INT32_MAX),
                         .C_plus = figure(&now, L_C_PLUS),
                         .C_minus = figure(&now, L_C_MINUS),
                         .K_plus = figure_within(&now, L_K_PLUS, 0, MOST_SHEET_BITS),
                         .K_minus = figure_within(&now, L_K_MINUS, 0, MOST_SHEET_BITS),
                         .F = figure(&now, L_F)};
    return figures_hold(work, &now);
}

static void install_lte(workspace *work) {
    INSTALL(work, LTE_SEGMENTATION, run, size_lte);
    install_lenient_ring(work);
    CUTTING_SHEET.install(work);
}

const worksheet LTE_SEGMENT_SHEET = {
    "lte-segmentation", "LTE's segmentation", install_lte,
    SLIPS({L_K_MINUS, "C > 1 ? K_plus - 64 : 0", "the sizes are taken to lie 64 apart"},
          {L_K_MINUS, "C > 1 ? K_plus - 32 : 0", "the sizes are taken to lie 32 apart"},
          {L_K_MINUS, "C > 1 ? K_plus - 8 : 0", "the sizes are taken to lie 8 apart"},
          {L_K_PLUS, "first_entry_above(floor(B_prime / C))", "an exact fit is skipped"},
          {L_F, "C * K_plus - B_prime", "all blocks count as long ones"}),
    .lines = {
        KNOWN("B", NULL), LINE("splits", "whether B is split", "B > 6144"),
        LINE("L", NULL, "splits ? 24 : 0"), LINE("C", NULL, "splits ? ceil(B / (6144 - L)) : 1"),
        LINE("B_prime", NULL, "B + C * L"),
        LINE("K_plus", NULL, "first_entry_from(ceil(B_prime / C))"),
        LINE("K_minus", NULL, "C > 1 ? last_entry_below(K_plus) : 0"),
        LINE("C_minus", NULL, "C > 1 ? floor((C * K_plus - B_prime) / (K_plus - K_minus)) : 0"),
        LINE("C_plus", NULL, "C - C_minus"),
        LINE("F", NULL, "C_plus * K_plus + C_minus * K_minus - B_prime")}};

/* As in most stacks, blocks that cannot share B' equally are given one size all the same. */
static nr_sizes size_nr(const workspace *work, const nr_segmentation *clause, int64_t B,
                        int64_t bg) {
    figures now = FIGURES(work, NR_SEGMENT_SHEET, B, bg);
    now.table = &clause->Z;
    work_out(&now, N_KCB, N_K);
    nr_sizes sizes = {.L = figure(&now, N_L),
                      .C = figure_within(&now, N_C, 1, INT32_MAX),
                      .K_prime = figure(&now, N_K_PRIME),
                      .Kb = figure_within(&now, N_KB, 1, INT32_MAX),
                      .Zc = figure(&now, N_ZC),
                      .K = figure(&now, N_K)};
    sizes.B_prime = sizes.C * sizes.K_prime;
    const nr_sizes refused = {.C = 2, .B_prime = 1, .Kb = 1};
    return now.broken ? refused : sizes;
}

static void install_nr(workspace *work) {
    INSTALL(work, NR_SEGMENTATION, sizes, size_nr);
    CUTTING_SHEET.install(work);
}

const worksheet NR_SEGMENT_SHEET = {
    "nr-segmentation", "NR's segmentation", install_nr,
    .occasions = OCCASIONS("bg == 1", "bg == 2", "splits"),
    .lines = {KNOWN("B", NULL), KNOWN("bg", NULL), LINE("Kcb", NULL, "bg == 1 ? 8448 : 3840"),
              LINE("splits", "whether B is split", "B > Kcb"), LINE("L", NULL, "splits ? 24 : 0"),
              LINE("C", NULL, "splits ? ceil(B / (Kcb - L)) : 1"),
              LINE("B_prime", NULL, "B + C * L"), LINE("K_prime", NULL, "floor(B_prime / C)"),
              LINE("Kb_2", "Kb of graph 2", "B > 640 ? 10 : B > 560 ? 9 : B > 192 ? 8 : 6"),
              LINE("Kb", NULL, "bg == 1 ? 22 : Kb_2"),
              LINE("Zc", NULL, "first_entry_from(ceil(K_prime / Kb))"),
              LINE("K", NULL, "(bg == 1 ? 22 : 10) * Zc")}};

static bool attach_uci(workspace *work, const nr_uci_crc *clause, bit_string a, int64_t E,
                       block_list *c) {
    (void)clause;
    figures now = FIGURES(work, UCI_SEGMENT_SHEET, a.count, E);
    work_out(&now, U_IS_LONG, U_L);
    block_layout layout = {.count = figure_within(&now, U_C, 1, 2),
                           .part_bits = figure(&now, U_SIZE),
                           .front_fill = figure(&now, U_F)};
    int64_t L = figure(&now, U_L);
    for (size_t i = CRC_CODE_COUNT; i-- > 0;) {
        layout.block_crc = CRC_CODES[i].width == L ? &CRC_CODES[i] : layout.block_crc;
    }
    now.broken |= L && !layout.block_crc;
    return figures_hold(work, &now) && blocks_send(work, &layout, a, c);
}

static void install_uci(workspace *work) {
    INSTALL(work, NR_UCI_CRC, attach, attach_uci);
    workspace_alter(work, &(alteration)SET(POLAR_SIZING, takes_any_K, true));
    CUTTING_SHEET.install(work);
}

const worksheet UCI_SEGMENT_SHEET = {
    "uci-segmentation", "the segmentation of UCI", install_uci,
    .lines = {KNOWN("A", NULL), KNOWN("E", NULL),
              LINE("is_long", "whether A alone calls for two blocks", "A >= 1013"),
              LINE("has_room", "whether A and E call for two blocks", "A >= 360 && E >= 1088"),
              LINE("C", NULL, "is_long || has_room ? 2 : 1"),
              LINE("size", "a block's bits without its CRC", "ceil(A / C)"),
              LINE("F", "the zeros in front", "C * size - A"),
              LINE("L", NULL, "A >= 20 ? 11 : A >= 12 ? 6 : 0")}};

static bit_string with_fillers(workspace *work, const block_layout *layout, bit_string bits,
                               block_shape shape) {
    const bit_range ranges[] = {
        {0, (uint32_t)shape.front_fill},
        {bits.count - (uint32_t)shape.back_fill, (uint32_t)shape.back_fill}};
    size_t count = (size_t)(shape.front_fill > 0) + (size_t)(shape.back_fill > 0);
    return layout->fill_is_null && count
               ? bits_with_fillers(work->pool, bits, ranges + !shape.front_fill, count)
               : bits;
}

static block_shape shape_of(const block_layout *layout, figures *now, int64_t r) {
    block_layout own = *layout;
    figure_put(now, C_R, r);
    work_out(now, C_IS_SHORT, C_FILLERS);
    own.leading_count = layout->leading_count && figure(now, C_IS_SHORT) ? layout->count : 0;
    block_shape shape = layout_shape(&own, r);
    if (figure(now, C_FILLERS) != (r == 0 ? layout->front_fill : 0)) {
        int64_t room = shape.front_fill + shape.data;
        shape.front_fill = figure_within(now, C_FILLERS, 0, room);
        shape.data = room - shape.front_fill;
    }
    return shape;
}

/* Beyond the data it reads zeros. */
static bit_string cut_block(workspace *work, const block_layout *layout, figures *now,
                            block_shape shape, bit_string data) {
    int64_t K = shape_bits(shape);
    uint8_t *bytes = bits_alloc(work->pool, (size_t)K);
    int64_t start = figure_within(now, C_START, 0, data.count);
    int64_t place = figure_within(now, C_PLACE, 0, K);
    int64_t count = min_of(figure_within(now, C_COUNT, 0, K - place), data.count - start);
    bits_copy(bytes, (size_t)place, data.bytes, (size_t)start, (size_t)count);
    if (shape.crc && figure(now, C_HAS_CRC)) {
        parity_rule rule = {.code = layout->block_crc,
                            .layer = LAYER_CODE_BLOCK,
                            .block = (uint32_t)figure(now, C_R),
                            .layout = layout};
        int64_t from = figure_within(now, C_COVERED_FROM, 0, K);
        bit_string covered = bits_slice(work->pool, bits_view(bytes, (size_t)K), (size_t)from,
                                        (size_t)(figure_within(now, C_COVERED, from, K) - from));
        bits_put_word(bytes, (size_t)figure_within(now, C_CRC_PLACE, 0, K - shape.crc),
                      (unsigned)shape.crc, parity_of(work, &rule, covered));
    }
    bool fillers_stay = place >= shape.front_fill && place + count <= K - shape.back_fill &&
                        figure(now, C_CRC_PLACE) == K - shape.back_fill - shape.crc;
    bit_string block = bits_view(bytes, (size_t)K);
    return fillers_stay ? with_fillers(work, layout, block, shape) : block;
}

static bool cut(workspace *work, const block_layout *layout, bit_string data, block_list *blocks) {
    if (layout->randomize || layout->count < 1 || layout->count > MAX_BLOCKS) {
        return blocks_cut(work, layout, data, blocks);
    }
    figures now = FIGURES(work, CUTTING_SHEET, data.count, layout->count, layout->front_fill,
                          layout->leading_count);
    bit_string *items = arena_alloc(work->pool, (size_t)layout->count * sizeof *items);
    int64_t room = 4 * (int64_t)data.count + UINT16_MAX;
    for (int64_t r = 0, taken = 0; r < layout->count && !now.broken; r++) {
        block_shape shape = shape_of(layout, &now, r);
        const int64_t known[] = {shape.crc, shape.front_fill, shape.back_fill, shape.data, taken};
        for (size_t i = 0; i < COUNT_OF(known); i++) {
            figure_put(&now, C_L + i, known[i]);
            now.broken |= known[i] < 0;
        }
        room -= shape_bits(shape);
        now.broken |= room < 0;
        if (!now.broken) {
            work_out(&now, C_START, C_HAS_CRC);
            items[r] = cut_block(work, layout, &now, shape, data);
        }
        taken += shape.data;
    }
    *blocks = (block_list){items, (size_t)layout->count};
    return figures_hold(work, &now);
}

/* It leaves another fault's cut in place, unless it is wrong itself. */
static void install_cut(workspace *work) {
    if (sheet_in_use(work, &CUTTING_SHEET)->altered ||
        IN_USE(work, BLOCK_CUTTING)->cut == blocks_cut) {
        INSTALL(work, BLOCK_CUTTING, cut, cut);
    }
}

const worksheet CUTTING_SHEET = {
    "block-cutting",
    "the filling of code block r",
    install_cut,
    SLIPS({C_START, "r * size", "all blocks are taken to be as long as this one"},
          {C_START, "r * 8 * floor(size / 8)", "the blocks' size is rounded down to bytes"},
          {C_START, "r * 8 * ceil(size / 8)", "the blocks' size is rounded up to bytes"},
          {C_START, "r > 0 ? taken - F : 0", "the first block's fillers are taken off twice"},
          {C_START, "taken + r * L", "the earlier blocks' CRCs are counted as data"},
          {C_START, "taken + r * back", "the earlier blocks' fillers are counted as data"},
          {C_START, "taken + r * (L + back)", "it moves on by whole code blocks"},
          {C_START, "r > 0 ? taken + F : 0", "the first block's fillers are counted as data"},
          {C_FILLERS, "r == C - 1 ? F : 0", "the last block gets the fillers"},
          {C_FILLERS, "r == C_minus ? F : 0", "the first long block gets the fillers"},
          {C_HAS_CRC, "r < C - 1", "the last block's CRC is left at zero"},
          {C_HAS_CRC, "r > 0", "the first block's CRC is left at zero"},
          {C_COVERED_FROM, "r > 0 ? F : front", "every block is taken to have the fillers"}),
    .occasions = OCCASIONS("r == 0", "r > 0", "r == C - 1", "r < C - 1", "C > 1", "is_short"),
    .lines = {KNOWN("B", NULL),
              KNOWN("C", NULL),
              KNOWN("F", NULL),
              KNOWN("C_minus", NULL),
              KNOWN("r", NULL),
              LINE("is_short", "whether it has the smaller size", "r < C_minus"),
              LINE("fillers", "the fillers that open it", "r == 0 ? F : 0"),
              KNOWN("L", NULL),
              KNOWN("front", "the fillers before the block's data"),
              KNOWN("back", "the fillers at its end"),
              KNOWN("size", "its data bits"),
              KNOWN("taken", "the data bits of the blocks before it"),
              LINE("start", "the first bit that it takes", "taken"),
              LINE("count", "the bits that are copied", "size"),
              LINE("place", "where its data begins", "front"),
              LINE("filled", "the bits to which the CRC is attached", "front + size"),
              LINE("covered_from", "the first bit that its CRC covers", "0"),
              LINE("covered_to", "the end of what its CRC covers", "filled"),
              LINE("crc_place", "where its CRC begins", "filled"),

              LINE("has_crc", "whether its CRC is written", "L > 0")}};
