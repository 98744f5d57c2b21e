/* The channels' seeds, the Gold sequence, and its sum with the data. */
#include "model/lte/scrambling.h"
#include "base/bit_words.h"
#include "faults/solvable/worksheets/worksheet.h"
#include "model/nr/scrambling.h"

/* clang-format off */
enum { L_RNTI, L_Q, L_SUBFRAME, L_CELL, L_PRODUCT, L_PCFICH, L_PDCCH, L_PUCCH, L_SHARED };
enum { N_RNTI, N_Q, N_ID, N_RNTI_SHIFT, N_SUM, N_C_INIT };
enum { G_C_INIT, G_LENGTH, G_SEED, G_N_C, G_X1_OFFSET, G_X2_OFFSET, G_N, G_INDEX, G_X1, G_X2, G_C };
enum { S_LENGTH, S_SKIPPED, S_FIRST, S_END, S_I, S_SOURCE, S_B, S_C, S_SENT };
/* clang-format on */

enum { MOST_OFFSET = 4096 };

/* The sequence refuses a seed of -1. */
static int64_t seed_on(figures *now, size_t line) {
    work_out(now, line, line);
    int64_t seed = figure_within(now, line, INT32_MIN, INT64_C(1) << 52);
    return now->broken ? -1 : seed & INT32_MAX;
}

static int64_t lte_seed(const workspace *work, lte_channel channel, lte_identity id) {
    static const size_t LINES[] = {[LTE_PCFICH] = L_PCFICH,
                                   [LTE_PDCCH] = L_PDCCH,
                                   [LTE_PUCCH] = L_PUCCH,
                                   [LTE_SHARED] = L_SHARED};
    figures now = FIGURES(work, LTE_SEED_SHEET, id.rnti, id.q, id.subframe, id.cell_id);
    work_out(&now, L_PRODUCT, L_PRODUCT);
    return seed_on(&now, LINES[channel]);
}

static void install_lte_seed(workspace *work) {
    INSTALL(work, LTE_SCRAMBLING, c_init, lte_seed);
}

const worksheet LTE_SEED_SHEET = {
    "lte-seed", "LTE's scrambling", install_lte_seed,
    SLIPS({L_PDCCH, "(product << 9) + cell_id", "it takes the PCFICH's seed"},
          {L_PDCCH, "(2 * subframe << 9) + cell_id", "the slot's number is not halved"},
          {L_PDCCH, "(cell_id << 9) + subframe", "the cell and the subframe are exchanged"},
          {L_PDCCH, "subframe << (9 + cell_id % 32) % 32", "the shift lacks its brackets"},
          {L_PCFICH, "(subframe << 9) + cell_id", "it takes the PDCCH's seed"},
          {L_PUCCH, "(product << 9) + cell_id", "it takes the PCFICH's seed"},
          {L_SHARED, "(rnti << 15) + (q << 14) + cell_id", "it takes NR's seed"},
          {L_SHARED, "(rnti << 14) + (q << 13) + (product << 9) + cell_id",
           "the PCFICH's product stands for the subframe"},
          {L_SHARED, "uint16(rnti << 14) + (q << 13) + (subframe << 9) + cell_id",
           "the shifted RNTI is kept in 16 bits"}),
    .lines = {KNOWN("rnti", NULL), KNOWN("q", NULL), KNOWN("subframe", NULL),
              KNOWN("cell_id", NULL),
              LINE("product", "the product in the seeds of the PCFICH and the PUCCH",
                   "(subframe + 1) * (2 * cell_id + 1)"),
              LINE("pcfich", "the PCFICH's c_init", "(product << 9) + cell_id"),
              LINE("pdcch", "the PDCCH's c_init", "(subframe << 9) + cell_id"),
              LINE("pucch", "the PUCCH's c_init", "(product << 16) + rnti"),
              LINE("c_init", NULL, "(rnti << 14) + (q << 13) + (subframe << 9) + cell_id")}};

static int64_t nr_seed(const nr_seed_rule *clause, int64_t rnti, int64_t q, int64_t n_id) {
    figures now =
        figures_of(clause->context, (const int64_t[]){rnti, q, n_id, clause->rnti_shift}, N_SUM);
    work_out(&now, N_SUM, N_SUM);
    return seed_on(&now, N_C_INIT);
}

static void install_nr_seed(workspace *work) {
    const nr_seed_rule *const channels[] = {&NR_PDCCH_SEED, &NR_PDSCH_SEED, &NR_PUCCH_SEED,
                                            &NR_PUSCH_SEED};
    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        nr_seed_rule *clause = workspace_copy_step(work, channels[i], sizeof *clause);
        clause->c_init = nr_seed;
        clause->context = sheet_in_use(work, &NR_SEED_SHEET);
    }
}

const worksheet NR_SEED_SHEET = {
    "nr-seed", "NR's scrambling", install_nr_seed,
    SLIPS({N_SUM, "(rnti << shift) + (q << 14) + n_id % 1008", "n_id is taken for a cell's"},
          {N_SUM, "(n_id << shift) + (q << 14) + rnti", "rnti and n_id are exchanged"},
          {N_SUM, "(rnti << 14) + (q << 13) + n_id", "it takes LTE's powers of 2"},
          {N_C_INIT, "xor(sum % 2147483648, sum >> 31)",
           "bit 31 of the sum stays in the register, or is folded back"},
          {N_C_INIT, "sum % 2147483647", "the modulus is 2^31 - 1"},
          {N_C_INIT, "min(sum, 2147483647)", "the sum saturates"},
          {N_C_INIT, "sum < 2147483648 ? sum : 4294967296 - sum",
           "the sum turns negative in 32 bits, and its size is taken"},
          {N_C_INIT, "sum % 29", "2 ^ 31 is written in C, where it is 29"}),
    .lines = {KNOWN("rnti", NULL), KNOWN("q", NULL), KNOWN("n_id", NULL),
              KNOWN("shift", "the channel's power of 2 beside the RNTI"),
              LINE("sum", "c_init before it is reduced", "(rnti << shift) + (q << 14) + n_id"),
              LINE("c_init", NULL, "sum % 2147483648")}};

static bool generate(workspace *work, const gold_code *code, int64_t c_init, int64_t length,
                     bit_string *c) {
    figures now = FIGURES(work, GOLD_SHEET, c_init, length);
    int64_t seed = seed_on(&now, G_SEED), room = 2 * length + 64;
    work_out(&now, G_N_C, G_X2_OFFSET);
    gold_code first = *code, second = *code;
    first.N_c = figure_within(&now, G_X1_OFFSET, 0, MOST_OFFSET);
    second.N_c = figure_within(&now, G_X2_OFFSET, 0, MOST_OFFSET);
    second.x1_start = 0;
    bit_string x1, x2;
    now.broken |= c_init < 0;
    if (!figures_hold(work, &now) || !GOLD_CODE.run(work, &first, 0, room, &x1) ||
        !GOLD_CODE.run(work, &second, seed, room, &x2)) {
        return false;
    }
    uint8_t *bytes = bits_alloc(work->pool, (size_t)length);
    for (int64_t n = 0; n < length && !now.broken; n++) {
        figure_put(&now, G_N, n);
        work_out(&now, G_INDEX, G_INDEX);
        size_t index = (size_t)figure_within(&now, G_INDEX, 0, room - 1);
        figure_put(&now, G_X1, bit_at(x1.bytes, index));
        figure_put(&now, G_X2, bit_at(x2.bytes, index));
        work_out(&now, G_C, G_C);
        bit_add(bytes, (size_t)n, figure(&now, G_C) != 0);
    }
    *c = bits_view(bytes, (size_t)length);
    return figures_hold(work, &now);
}

static void install_gold(workspace *work) {
    INSTALL(work, GOLD_CODE, run, generate);
}

const worksheet GOLD_SHEET = {
    "gold",
    "the Gold sequence",
    install_gold,
    SLIPS({G_X1_OFFSET, "0", "x1 is not moved on by N_c"},
          {G_X2_OFFSET, "0", "x2 is not moved on by N_c"},
          {G_INDEX, "n + floor(n / 32)", "a bit is lost after every 32"},
          {G_INDEX, "n + floor(n / 31)", "a bit is lost after every 31"},
          {G_INDEX, "n + 4 * floor(n / 28)", "it moves on by 32 bits for every 28"},
          {G_INDEX, "n - floor(n / 32)", "it moves on by 31 bits for every 32"},
          {G_INDEX, "n - 4 * floor(n / 32)", "it moves on by 28 bits for every 32"},
          {G_INDEX, "2 * n", "the registers move twice for each bit"},
          {G_INDEX, "floor(n / 8)", "the registers move once for each byte"},
          {G_INDEX, "xor(n, 7)", "each byte is filled from its low end"},
          {G_INDEX, "xor(n, 31)", "each word is filled from its low end"},
          {G_INDEX, "xor(n, 24)", "each word's bytes are reversed"},
          {G_C, "n % 32 == 31 ? 0 : xor(x1, x2)", "a word of 32 bits gets the 31 of a register"},
          {G_C, "and(x1, x2)", "the registers are multiplied"}),
    .first_per_bit = G_INDEX,
    .lines = {KNOWN("c_init", NULL), KNOWN("length", NULL),
              LINE("seed", "the start of x2", "c_init"), LINE("N_c", NULL, "1600"),
              LINE("x1_offset", "the steps of x1 before the first bit", "N_c"),
              LINE("x2_offset", "the steps of x2 before the first bit", "N_c"), KNOWN("n", NULL),
              LINE("index", "the registers' further steps before bit n", "n"), KNOWN("x1", NULL),
              KNOWN("x2", NULL), LINE("c", "a bit of the sequence", "xor(x1, x2)")}};

static bool scramble(workspace *work, int64_t c_init, int64_t skipped, bit_string b,
                     bit_string *scrambled) {
    figures now = FIGURES(work, SCRAMBLING_SHEET, b.count, skipped);
    work_out(&now, S_FIRST, S_END);
    bit_string c;
    if (!gold_sequence(work, c_init, skipped + b.count, &c)) {
        return false;
    }
    now.broken = c.count < skipped + b.count;
    uint8_t *bytes = bits_duplicate(work->pool, b, 0);
    int64_t end = min_of(figure(&now, S_END), b.count);
    for (int64_t i = figure_within(&now, S_FIRST, 0, INT32_MAX); i < end && !now.broken; i++) {
        figure_put(&now, S_I, i);
        work_out(&now, S_SOURCE, S_SOURCE);
        figure_put(&now, S_B, bit_at(b.bytes, (size_t)i));
        figure_put(&now, S_C,
                   bit_at(c.bytes, (size_t)figure_within(&now, S_SOURCE, 0, c.count - 1)));
        work_out(&now, S_SENT, S_SENT);
        bit_put(bytes, (size_t)i, figure(&now, S_SENT) != 0);
    }
    *scrambled = bits_view(bytes, b.count);
    return figures_hold(work, &now);
}

static void install_scrambling(workspace *work) {
    INSTALL(work, SCRAMBLING, plain, scramble);
}

const worksheet SCRAMBLING_SHEET = {
    "scrambling",
    "the scrambler",
    install_scrambling,
    SLIPS({S_END, "floor(length / 8)", "bytes are counted as bits"},
          {S_END, "ceil(length / 8)", "bytes are counted as bits"},
          {S_SENT, "and(b, c)", "the sequence masks the data"},
          {S_SENT, "and(b, 1 - c)", "the sequence only clears bits"}),
    .first_per_bit = S_SOURCE,
    .lines = {KNOWN("length", NULL), KNOWN("skipped", "the bits of the sequence that are unused"),
              LINE("first", "the first bit that is scrambled", "0"),
              LINE("end", "where the scrambling stops", "length"), KNOWN("i", NULL),
              LINE("source", "the bit of the sequence that bit i gets", "skipped + i"),
              KNOWN("b", "the data bit"), KNOWN("c", "the bit of the sequence"),
              LINE("sent", "the scrambled bit", "xor(b, c)")}};
