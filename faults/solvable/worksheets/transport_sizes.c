/* NR's choices of a base graph and of a CRC, and its transport block size. */
#include "faults/solvable/worksheets/worksheet.h"
#include "model/nr/segmentation.h"
#include "model/nr/transport_size.h"

/* clang-format off */
enum { G_A, G_R, G_B, G_SIZE, G_TINY, G_SMALL, G_MID_RATE, G_LOW_RATE, G_BG };
enum { C_A, C_BG, C_IS_LONG };
enum { T_N_PRB, T_N_SYMB, T_DMRS, T_OVERHEAD, T_QM, T_N_L, T_SCALING, T_R, T_FREE, T_N_RE, T_N_INFO,
       T_IS_SMALL, T_SMALL_N, T_SMALL, T_FROM_TABLE, T_N, T_ROUNDED, T_LARGE, T_LOW_RATE, T_C,
       T_BY_FORMULA, T_TBS };
/* clang-format on */

static bool choose(workspace *work, const nr_graph_choice *clause, int64_t A, code_rate R,
                   int64_t *bg) {
    (void)clause;
    figures now = FIGURES(work, GRAPH_SHEET, A);
    now.of[G_R] = (double)R.num / (double)R.den;
    figure_put(&now, G_B, A + (A > 3824 ? 24 : 16));
    work_out(&now, G_SIZE, G_BG);
    *bg = figure(&now, G_BG);
    /* At a wrong size, the rate may matter more closely than single precision holds it. */
    if (figure(&now, G_SIZE) != A && nr_rate_is_too_close(figure(&now, G_SIZE), R)) {
        work->remarks |= REMARK_EITHER_WAY;
    }
    return figures_hold(work, &now);
}

static void install_choice(workspace *work) {
    INSTALL(work, NR_GRAPH_CHOICE, run, choose);
}

const worksheet GRAPH_SHEET = {
    "nr-graph", "the choice of the base graph", install_choice,
    SLIPS({G_MID_RATE, "R <= 2 / 3", "two thirds stand for 0.67"},
          {G_MID_RATE, "float(R) <= float(2 / 3)", "two thirds stand for 0.67"},
          {G_MID_RATE, "R < 2 / 3", "two thirds stand for 0.67"},
          {G_SIZE, "B", "the CRC is counted"}),
    .lines = {KNOWN("A", NULL), KNOWN("R", NULL), KNOWN("B", "A with its CRC"),
              LINE("size", "the size that is compared", "A"),
              LINE("is_tiny", "the first test of size", "size <= 292"),
              LINE("is_small", "the second test of size", "size <= 3824"),
              LINE("is_mid_rate", "the first test of the rate", "R <= 0.67"),
              LINE("is_low_rate", "the second test of the rate", "R <= 0.25"),
              LINE("bg", NULL, "is_tiny || is_small && is_mid_rate || is_low_rate ? 2 : 1")}};

/* With a bound that gives this block the CRC that the formula picks. */
static nr_transport_block with_crc_chosen(const workspace *work, const nr_transport_block *clause,
                                          int64_t A, int64_t bg) {
    figures now = FIGURES(work, TRANSPORT_CRC_SHEET, A, bg);
    work_out(&now, C_IS_LONG, C_IS_LONG);
    nr_transport_block chosen = *clause;
    chosen.longest_with_crc16 = figure(&now, C_IS_LONG) ? A - 1 : A;
    return chosen;
}

static bool size_with_crc(workspace *work, const nr_transport_block *clause, int64_t A, int64_t bg,
                          nr_transport_sizes *sizes) {
    nr_transport_block chosen = with_crc_chosen(work, clause, A, bg);
    return NR_TRANSPORT_BLOCK.sizes(work, &chosen, A, bg, sizes);
}

static bool attach_crc(workspace *work, const nr_transport_block *clause, bit_string a, int64_t bg,
                       block_list *c) {
    nr_transport_block chosen = with_crc_chosen(work, clause, a.count, bg);
    return NR_TRANSPORT_BLOCK.attach(work, &chosen, a, bg, c);
}

static void install_crc_choice(workspace *work) {
    INSTALL(work, NR_TRANSPORT_BLOCK, sizes, size_with_crc);
    INSTALL(work, NR_TRANSPORT_BLOCK, attach, attach_crc);
}

const worksheet TRANSPORT_CRC_SHEET = {
    "nr-transport-crc", "the choice of a transport block's CRC", install_crc_choice,
    SLIPS({C_IS_LONG, "1", "every transport block takes CRC24A"},
          {C_IS_LONG, "0", "every transport block takes CRC16"},
          {C_IS_LONG, "bg == 1", "the base graph picks the CRC"},
          {C_IS_LONG, "bg == 1 || A > 3824", "base graph 1 always takes CRC24A"},
          {C_IS_LONG, "A > (bg == 1 ? 8424 : 3824)", "only a block that is split takes CRC24A"}),
    .lines = {KNOWN("A", NULL), KNOWN("bg", NULL),
              LINE("is_long", "whether it takes CRC24A", "A > 3824")}};

static bool size_of(workspace *work, const nr_size_rule *clause, const nr_grant *grant,
                    int64_t *A) {
    figures now = FIGURES(work, TBS_SHEET, grant->N_prb, grant->N_symb, grant->dmrs,
                          grant->overhead, grant->Qm, grant->N_L, grant->scaling);
    now.table = &clause->table;
    now.of[T_R] = (double)grant->R.num / (double)grant->R.den;
    work_out(&now, T_FREE, T_TBS);
    *A = figure(&now, T_TBS);
    return figures_hold(work, &now);
}

static void install_size(workspace *work) {
    INSTALL(work, NR_SIZE_RULE, run, size_of);
}

const worksheet TBS_SHEET = {
    "nr-tbs", "the transport block size", install_size,
    SLIPS({T_C, "1", "the code blocks are not counted"},
          {T_N_INFO, "floor(N_RE * R) * Qm * N_L >> scaling", "N_RE * R is cut to an integer"},
          {T_N_INFO, "floor(N_RE * R * Qm) * N_L >> scaling",
           "each layer's bits are cut to an integer"},
          {T_N_INFO, "N_RE * floor(R * 1024) / 1024 * Qm * N_L / (1 << scaling)",
           "R is cut to 1024ths"},
          {T_N_INFO, "N_RE * round(R * 1024) / 1024 * Qm * N_L / (1 << scaling)",
           "R is rounded to 1024ths"},
          {T_N_INFO, "N_RE * R * Qm * N_L / (scaling + 1)",
           "the scaling field is taken for the divisor"},
          {T_N_RE, "(min(156, 12 * N_symb - dmrs) - overhead) * N_prb",
           "the overhead is taken off after the cap"},
          {T_N_RE, "(min(156, 12 * N_symb) - dmrs - overhead) * N_prb", "the cap comes first"},
          {T_N_RE, "min(156, 12 * N_symb - dmrs) * N_prb - overhead",
           "the overhead is taken off only once"},
          {T_FROM_TABLE,
           "first_entry_from(N_small) - N_small <= N_small - last_entry_up_to(N_small) ? "
           "first_entry_from(N_small) : last_entry_up_to(N_small)",
           "the nearest entry is taken"},
          {T_FROM_TABLE,
           "first_entry_from(N_small) - N_small < N_small - last_entry_up_to(N_small) ? "
           "first_entry_from(N_small) : last_entry_up_to(N_small)",
           "the nearest entry is taken"}),
    .lines = {
        KNOWN("N_prb", NULL),
        KNOWN("N_symb", NULL),
        KNOWN("dmrs", NULL),
        KNOWN("overhead", NULL),
        KNOWN("Qm", NULL),
        KNOWN("N_L", NULL),
        KNOWN("scaling", NULL),
        KNOWN("R", NULL),
        LINE("N_RE_prime", "the free elements of a PRB", "12 * N_symb - dmrs - overhead"),
        LINE("N_RE", NULL, "min(156, N_RE_prime) * N_prb"),
        {"N_info", NULL, "N_RE * R * Qm * N_L / (1 << scaling)", .is_real = true},
        LINE("is_small", "whether the table is used", "N_info <= 3824"),
        LINE("n_small", "n of step 3", "max(3, floor_log2(N_info) - 6)"),
        LINE("N_small", "N'_info of step 3",
             "max(24, (1 << n_small) * floor(N_info / (1 << n_small)))"),
        LINE("from_table", "the size from the table", "first_entry_from(N_small)"),
        LINE("n", "n of step 4", "floor_log2(N_info - 24) - 5"),
        LINE("rounded", "the quantized size of step 4",
             "(1 << n) * round((N_info - 24) / (1 << n))"),
        LINE("N_large", "N'_info of step 4", "max(3840, rounded)"),
        LINE("is_low_rate", "the test of the rate", "R <= 0.25"),
        LINE("C", NULL,
             "is_low_rate ? ceil((N_large + 24) / 3816) : "
             "N_large > 8424 ? ceil((N_large + 24) / 8424) : 1"),
        LINE("by_formula", "the size of step 4", "8 * C * ceil((N_large + 24) / (8 * C)) - 24"),
        LINE("TBS", NULL, "is_small ? from_table : by_formula")}};
