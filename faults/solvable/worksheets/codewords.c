/* A shared channel's codeword: each block's buffer and share, and how the blocks are joined. */
#include "faults/solvable/worksheets/worksheet.h"
#include "model/ldpc/buffer.h"
#include "model/ldpc/encoder.h"
#include "model/lte/segmentation.h"
#include "model/lte/shared_channel.h"
#include "model/nr/shared_channel.h"

/* clang-format off */
enum { L_N_SOFT, L_K_C_NUM, L_K_C_DEN, L_K_MIMO, L_M, L_C, L_K, L_K_PI, L_K_W, L_N_IR, L_N_CB };
enum { N_BG, N_ZC, N_K, N_N, N_C, N_TBS, N_NUMERATOR, N_N_REF, N_N_CB, N_K0 };
enum { S_G, S_QM, S_N_L, S_C, S_R, S_UNIT, S_G_PRIME, S_GAMMA, S_IS_SHORT, S_E };
enum { W_G, W_QM, W_N_L, W_C, W_RV, W_R, W_E, W_BEFORE, W_FIRST_E, W_FIRST_F, W_OWN_F,
       W_FIRST_N_CB, W_OWN_N_CB, W_K, W_BLOCK, W_RV_USED, W_QM_USED, W_F, W_N_CB, W_PLACE, W_ADVANCE, W_TOTAL,
       W_LENGTH };
/* clang-format on */

static bool size_lte_buffer(workspace *work, const lte_buffer_sizing *clause,
                            lte_soft_memory memory, int64_t C, int64_t K, lte_buffer *buffer) {
    (void)clause;
    figures now = FIGURES(work, LTE_BUFFER_SHEET, memory.N_soft, memory.K_C_num, memory.K_C_den,
                          memory.K_MIMO, memory.M_DL_HARQ, C, K, turbo_K_pi(K), turbo_K_w(K));
    work_out(&now, L_N_IR, L_N_CB);
    *buffer = (lte_buffer){figure(&now, L_N_CB), figure(&now, L_N_IR)};
    return figures_hold(work, &now);
}

static void install_lte_buffer(workspace *work) {
    INSTALL(work, LTE_BUFFER_SIZING, run, size_lte_buffer);
    install_lenient_ring(work);
}

const worksheet LTE_BUFFER_SHEET = {
    "lte-buffer", "LTE's soft buffer", install_lte_buffer,
    SLIPS({L_N_CB, "min(floor(N_IR / C), 3 * (K + 4))", "the NULLs are not counted in K_w"},
          {L_N_CB, "min(floor(N_IR / C), 3 * K)", "neither tail nor NULLs are counted in K_w"},
          {L_N_CB, "floor(min(N_IR, K_w) / C)", "K_w is divided by C too"}),
    .lines = {
        KNOWN("N_soft", NULL), KNOWN("K_C_num", NULL), KNOWN("K_C_den", NULL),
        KNOWN("K_MIMO", NULL), KNOWN("M_DL_HARQ", NULL), KNOWN("C", NULL), KNOWN("K", NULL),
        KNOWN("K_pi", NULL), KNOWN("K_w", NULL),
        LINE("N_IR", NULL, "floor(N_soft * K_C_den / (K_C_num * K_MIMO * min(M_DL_HARQ, 8)))"),
        LINE("N_cb", NULL, "min(floor(N_IR / C), K_w)")}};

static bool size_nr_buffer(workspace *work, const ldpc_buffer *clause,
                           const ldpc_buffer_config *config, ldpc_buffer_size *size) {
    ldpc_code code;
    if (!ldpc_code_of(work, config->bg, config->Zc, &code)) {
        return false;
    }
    figures now = FIGURES(work, NR_BUFFER_SHEET, code.bg, code.Zc, code.K, code.N, config->C,
                          config->tbs_lbrm, clause->start_column[code.bg - 1][config->rv & 3]);
    work_out(&now, N_N_REF, N_K0);
    *size = (ldpc_buffer_size){figure(&now, N_N_CB), figure(&now, N_K0)};
    return figures_hold(work, &now);
}

static void install_nr_buffer(workspace *work) {
    INSTALL(work, LDPC_BUFFER, run, size_nr_buffer);
}

const worksheet NR_BUFFER_SHEET = {
    "nr-buffer", "NR's limited buffer", install_nr_buffer,
    SLIPS({N_N_REF, "floor(2 * tbs_lbrm / (3 * C))", "R_LBRM multiplies, and does not divide"},
          {N_N_REF, "floor(tbs_lbrm / C)", "R_LBRM is left out"},
          {N_N_REF, "floor(3 * floor(tbs_lbrm / C) / 2)", "the division by C comes first"},
          {N_N_REF, "floor(tbs_lbrm / (0.67 * C))", "0.67 stands for two thirds"},
          {N_N_REF, "floor(tbs_lbrm / (0.667 * C))", "0.667 stands for two thirds"},
          {N_N_REF, "floor(tbs_lbrm / (0.666 * C))", "0.666 stands for two thirds"},
          {N_N_REF, "floor(tbs_lbrm / (0.66 * C))", "0.66 stands for two thirds"}),
    .lines = {KNOWN("bg", NULL), KNOWN("Zc", NULL), KNOWN("K", NULL), KNOWN("N", NULL),
              KNOWN("C", NULL), KNOWN("tbs_lbrm", NULL),
              KNOWN("numerator", "the table's number for this rv"),
              LINE("N_ref", NULL, "floor(3 * tbs_lbrm / (2 * C))"),
              LINE("N_cb", NULL, "tbs_lbrm > 0 ? min(N, N_ref) : N"),
              LINE("k0", NULL, "floor(numerator * N_cb / N) * Zc")}};

static bool share(workspace *work, const ldpc_share_config *config, int64_t *E) {
    figures now =
        FIGURES(work, SHARE_SHEET, config->G, config->Qm, config->N_L, config->C, config->r);
    work_out(&now, S_UNIT, S_E);
    *E = figure_within(&now, S_E, 0, 2 * config->G);
    return figures_hold(work, &now);
}

static bool share_lte(workspace *work, const lte_sharing *clause, lte_allocation room, int64_t C,
                      int64_t r, int64_t *E) {
    (void)clause;
    return share(work, &(ldpc_share_config){room.G, room.Qm, room.N_L, C, r}, E);
}

static bool share_nr(workspace *work, const ldpc_shares *clause, const ldpc_share_config *config,
                     int64_t *E) {
    (void)clause;
    return share(work, config, E);
}

static void install_shares(workspace *work) {
    INSTALL(work, LTE_SHARING, run, share_lte);
    INSTALL(work, LDPC_SHARES, run, share_nr);
    CODEWORD_SHEET.install(work);
}

const worksheet SHARE_SHEET = {
    "shares",
    "the share of code block r",
    install_shares,
    SLIPS({S_IS_SHORT, "r >= gamma", "the longer shares come first"},
          {S_E, "unit * (floor(G_prime / C) + (r == C - 1 ? gamma : 0))",
           "the last block takes all that is left"},
          {S_E, "unit * (floor(G_prime / C) + (r == 0 ? gamma : 0))",
           "the first block takes all that is left"},
          {S_E, "floor(G / C)", "G is shared by bits, and evenly"}),
    .occasions = OCCASIONS("r == 0", "r == C - 1", "C > 1"),
    .lines = {KNOWN("G", NULL), KNOWN("Qm", NULL), KNOWN("N_L", NULL), KNOWN("C", NULL),
              KNOWN("r", NULL), LINE("unit", "the bits of a symbol on all layers", "N_L * Qm"),
              LINE("G_prime", NULL, "floor(G / unit)"), LINE("gamma", NULL, "G_prime % C"),
              LINE("is_short", "whether it gets the shorter share", "r <= C - gamma - 1"),
              LINE("E", NULL, "unit * (is_short ? floor(G_prime / C) : ceil(G_prime / C))")}};

typedef struct {
    figures now;
    uint8_t *bytes; /* with room for twice G */
    int64_t room, total;
} codeword;

static codeword open_codeword(workspace *work, lte_allocation room, size_t C, int64_t rv) {
    return (codeword){FIGURES(work, CODEWORD_SHEET, room.G, room.Qm, room.N_L, (int64_t)C, rv),
                      bits_alloc(work->pool, 2 * (size_t)room.G), 2 * room.G, 0};
}

/* Gives the block that is sent in that turn. */
static bit_string plan_block(codeword *self, block_list c, int64_t r, int64_t E, int64_t F,
                             int64_t N_cb) {
    figures *now = &self->now;
    figure_put(now, W_R, r);
    figure_put(now, W_E, E);
    figure_put(now, W_BEFORE, self->total);
    figure_put(now, W_OWN_F, F);
    figure_put(now, W_OWN_N_CB, N_cb);
    figure_put(now, W_K, c.items[r].count);
    if (r == 0) {
        figure_put(now, W_FIRST_E, E);
        figure_put(now, W_FIRST_F, F);
        figure_put(now, W_FIRST_N_CB, N_cb);
    }
    work_out(now, W_BLOCK, W_ADVANCE);
    self->total += figure(now, W_ADVANCE);
    return c.items[figure_within(now, W_BLOCK, 0, (int64_t)c.count - 1)];
}

static bool put_block(workspace *work, codeword *self, bit_string f) {
    int64_t place = figure_within(&self->now, W_PLACE, 0, self->room);
    bits_copy(self->bytes, (size_t)place, f.bytes, 0, (size_t)min_of(f.count, self->room - place));
    return figures_hold(work, &self->now);
}

static bool close_codeword(workspace *work, codeword *self, bit_string *g) {
    figure_put(&self->now, W_TOTAL, self->total);
    work_out(&self->now, W_LENGTH, W_LENGTH);
    *g = bits_slice(work->pool, bits_view(self->bytes, (size_t)self->room), 0,
                    (size_t)figure_within(&self->now, W_LENGTH, 1, self->room));
    return figures_hold(work, &self->now);
}

static int64_t fillers_of(bit_string block) {
    return block.filler_ranges ? bits_fillers(block)[0].count : 0;
}

static bool encode_lte(workspace *work, bit_string a, lte_allocation room, int64_t rv, int64_t N_IR,
                       bit_string *g) {
    block_list c;
    if (!lte_tb_attach(work, a, &c)) {
        return false;
    }
    codeword self = open_codeword(work, room, c.count, rv);
    for (int64_t r = 0, C = (int64_t)c.count, E, N_cb; r < C; r++) {
        if (!lte_block_N_cb(work, N_IR, C, c.items[r].count, &N_cb) ||
            !lte_block_share(work, room, C, r, &E)) {
            return false;
        }
        bit_string block = plan_block(&self, c, r, E, fillers_of(c.items[r]), N_cb), e;
        turbo_selection selection = {figure(&self.now, W_F),
                                     figure_within(&self.now, W_RV_USED, 0, 3),
                                     figure(&self.now, W_N_CB)};
        coded_streams d;
        if (E && (!turbo_encode(work, block, fillers_of(block), &d) ||
                  !turbo_rate_match(work, &d, selection, E, &e) || !put_block(work, &self, e))) {
            return false;
        }
    }
    return close_codeword(work, &self, g);
}

/* The model's interleaver has no more rows than a modulation has bits. */
static bool match_in_any_rows(workspace *work, bit_string d, ldpc_transmission sent,
                              bit_string *f) {
    if (sent.Qm <= LDPC_MAX_QM) {
        return ldpc_rate_match(work, d, &sent, f);
    }
    size_t rows = (size_t)sent.Qm;
    bit_string e;
    sent.Qm = 1;
    if (!ldpc_rate_match(work, d, &sent, &e)) {
        return false;
    }
    uint8_t *bytes = bits_alloc(work->pool, e.count);
    for (size_t columns = e.count / rows, k = 0; k < columns * rows; k++) {
        bit_put(bytes, k, bit_at(e.bytes, k % rows * columns + k / rows));
    }
    *f = bits_view(bytes, e.count);
    return true;
}

static bool encode_nr(workspace *work, bit_string a, const nr_sch_config *config, bit_string *g) {
    nr_sch_layout layout;
    block_list c;
    if (!nr_sch_layout_of(work, a.count, config, &layout) ||
        !nr_tb_attach(work, a, config->bg, &c)) {
        return false;
    }
    codeword self = open_codeword(work, (lte_allocation){config->G, config->Qm, config->N_L},
                                  c.count, config->rv);
    for (int64_t r = 0; r < (int64_t)c.count; r++) {
        ldpc_transmission sent;
        if (!nr_sch_block(work, &layout, r, &sent)) {
            return false;
        }
        bit_string block = plan_block(&self, c, r, sent.E, sent.F, sent.N_cb), d, f;
        sent.F = figure(&self.now, W_F);
        sent.N_cb = figure(&self.now, W_N_CB);
        sent.rv = figure(&self.now, W_RV_USED);
        sent.Qm = figure_within(&self.now, W_QM_USED, 1, INT16_MAX);
        sent.E -= sent.E % sent.Qm; /* the interleaver moves whole symbols */
        block = bits_view(block.bytes, (size_t)min_of(layout.sizes.K_prime, block.count));
        if (sent.E && (!ldpc_encode(work, block, sent.bg, sent.Zc, &d) ||
                       !match_in_any_rows(work, d, sent, &f) || !put_block(work, &self, f))) {
            return false;
        }
    }
    return close_codeword(work, &self, g);
}

static void install_codewords(workspace *work) {
    INSTALL(work, LTE_DLSCH, encode, encode_lte);
    if (sheet_in_use(work, &CODEWORD_SHEET)->altered >> W_N_CB & 1) {
        install_lenient_ring(work);
    }
    INSTALL(work, NR_SHARED_CHANNEL, encode, encode_nr);
}

const worksheet CODEWORD_SHEET = {
    "codeword",
    "the loop over the code blocks r",
    install_codewords,
    SLIPS(
        {W_PLACE, "r * E", "all blocks are taken to be as long as this one"},
        {W_PLACE, "r * first_E", "all blocks are taken to be as long as the first"},
        {W_PLACE, "r * floor(G / C)", "G is taken to be shared evenly"},
        {W_PLACE, "r * 8 * ceil(E / 8)", "each block is padded to bytes"},
        {W_PLACE, "G - before - E", "the blocks are sent in reverse order"},
        {W_N_CB, "min(own_N_cb, 3 * (K + 4))", "the NULLs are not counted in the buffer's size"},
        {W_N_CB, "min(own_N_cb, 3 * K)", "neither tail nor NULLs are counted in the buffer's size"},
        {W_QM_USED, "Qm * N_L", "the interleaver has a row for each bit of every layer"},
        {W_RV_USED, "r == 0 ? rv : 0", "only the first block gets the rv"},
        {W_RV_USED, "(rv + r) % 4", "the rv moves on with each block"},
        {W_F, "r == 0 ? own_F : 0", "only the first block's fillers are passed over"},
        {W_F, "r == C - 1 ? own_F : 0", "only the last block's fillers are passed over"}),
    .occasions = OCCASIONS("r == 0", "r > 0", "r == C - 1", "C > 1"),
    .lines = {KNOWN("G", NULL),
              KNOWN("Qm", NULL),
              KNOWN("N_L", NULL),
              KNOWN("C", NULL),
              KNOWN("rv", NULL),
              KNOWN("r", NULL),
              KNOWN("E", "the block's share"),
              KNOWN("before", "the sum of the earlier blocks' shares"),
              KNOWN("first_E", "the first block's share"),
              KNOWN("first_F", "the first block's fillers"),
              KNOWN("own_F", "the block's fillers"),
              KNOWN("first_N_cb", "the first block's buffer size"),
              KNOWN("own_N_cb", "the block's buffer size"),
              KNOWN("K", NULL),
              LINE("block", "the block that is encoded", "r"),
              LINE("rv_used", "the rv of its rate matching", "rv"),
              LINE("Qm_used", "the Qm of its rate matching", "Qm"),
              LINE("F", "the fillers that its rate matching passes over", "own_F"),
              LINE("N_cb", "the buffer size of its rate matching", "own_N_cb"),
              LINE("place", "where its bits are written", "before"),
              LINE("advance", "how far the place for the next block moves on", "E"),
              KNOWN("total", "the sum of all shares"),
              LINE("length", "the length of the codeword", "G")}};
