/* The symbols that control information takes of LTE's PUSCH, beside one transport block. */
#include "faults/solvable/worksheets/worksheet.h"
#include "model/lte/segmentation.h"
#include "model/lte/ulsch_sizes.h"

/* clang-format off */
enum { A, QM, N_L, O_CQI, O_RI, O_ACK, M, N_SYMB, M_INITIAL, N_SYMB_INITIAL, C, K_PLUS, BLOCK_BITS,
       BETA_CQI, BETA_RI, BETA_ACK, S, S_INITIAL, T, Q_RI, Q_ACK, L, Q_CQI, G };
/* clang-format on */

static bool size_with_data(workspace *work, const lte_uplink_sizing *clause, int64_t data_bits,
                           lte_control_bits control, const lte_uplink_grant *grant,
                           lte_uplink_sizes *sizes) {
    lte_sizes blocks;
    if (!LTE_UPLINK_SIZING.with_data(work, clause, data_bits, control, grant, sizes) ||
        !lte_segment_sizes(work, data_bits + clause->transport_crc_bits, &blocks)) {
        return false;
    }
    if (grant->other.A) {
        return true;
    }
    figures now =
        FIGURES(work, UPLINK_SIZES_SHEET, data_bits, grant->Qm, grant->N_L, control.O_cqi,
                control.O_ri, control.O_ack, lte_grid_M(grant->grid), grant->grid.N_symb,
                lte_grid_M(grant->initial), grant->initial.N_symb, blocks.C, blocks.K_plus,
                blocks.C_plus * blocks.K_plus + blocks.C_minus * blocks.K_minus);
    now.of[BETA_CQI] = clause->beta_cqi[grant->offsets.I_cqi] / 8.0;
    now.of[BETA_RI] = clause->beta_ri[grant->offsets.I_ri] / 8.0;
    now.of[BETA_ACK] = clause->beta_ack[grant->offsets.I_ack] / 8.0;
    work_out(&now, S, G);
    int64_t symbols = lte_grid_S(grant->grid);
    *sizes = (lte_uplink_sizes){
        figure_within(&now, Q_CQI, 0, symbols), figure_within(&now, Q_RI, 0, symbols),
        figure_within(&now, Q_ACK, 0, symbols), figure_within(&now, G, 0, MOST_SHEET_BITS)};
    return figures_hold(work, &now);
}

static void install(workspace *work) {
    INSTALL(work, LTE_UPLINK_SIZING, with_data, size_with_data);
}

const worksheet UPLINK_SIZES_SHEET = {
    "uplink-sizes", "the sizes of LTE's uplink control", install,
    SLIPS({T, "A + 24", "the fillers and the blocks' CRCs are not counted"},
          {T, "A + 24 + (C > 1 ? 24 * C : 0)", "the fillers are not counted"},
          {T, "C * K_plus", "all blocks count as long ones"},
          {S_INITIAL, "S", "the first transmission's size is not used"},
          {G, "N_L * Qm * (S - Q_cqi - Q_ri - Q_ack)", "HARQ-ACK is taken off too"}),
    .lines = {KNOWN("A", NULL),
              KNOWN("Qm", NULL),
              KNOWN("N_L", NULL),
              KNOWN("O_cqi", NULL),
              KNOWN("O_ri", NULL),
              KNOWN("O_ack", NULL),
              KNOWN("M", "the subcarriers"),
              KNOWN("N_symb", NULL),
              KNOWN("M_initial", "the first transmission's subcarriers"),
              KNOWN("N_symb_initial", NULL),
              KNOWN("C", NULL),
              KNOWN("K_plus", NULL),
              KNOWN("block_bits", "the sum of the code blocks' sizes"),
              KNOWN("beta_cqi", NULL),
              KNOWN("beta_ri", NULL),
              KNOWN("beta_ack", NULL),
              LINE("S", "the symbols of a layer", "M * N_symb"),
              LINE("S_initial", "those of the first transmission", "M_initial * N_symb_initial"),
              LINE("T", "the bits by which control is measured", "block_bits"),
              LINE("Q_ri", "the symbols of RI", "min(ceil(O_ri * S_initial * beta_ri / T), 4 * M)"),
              LINE("Q_ack", "the symbols of HARQ-ACK",
                   "min(ceil(O_ack * S_initial * beta_ack / T), 4 * M)"),
              LINE("L", "the CQI's CRC", "O_cqi > 11 ? 8 : 0"),
              LINE("Q_cqi", "the symbols of the CQI",
                   "min(ceil((O_cqi + L) * S_initial * beta_cqi / T), S - Q_ri)"),
              LINE("G", NULL, "N_L * Qm * (S - Q_cqi - Q_ri)")}};
