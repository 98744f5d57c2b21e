#include "model/lte/ulsch_sizes.h"

#include "model/lte/segmentation.h"

#include <inttypes.h>

/* The sum of the code blocks' sizes, CRCs and fillers included. */
static bool find_T(workspace *work, const lte_uplink_sizing *clause, int64_t A, int64_t *T) {
    lte_sizes s;
    if (!lte_segment_sizes(work, A + clause->transport_crc_bits, &s)) {
        return false;
    }
    *T = s.C_plus * s.K_plus + s.C_minus * s.K_minus;
    return *T > 0 || FAIL(work->error, "the transport block has no code blocks");
}

static bool same_prefix(workspace *work, lte_grid grid, const char *name, lte_grid first) {
    return lte_grid_is_extended(grid) == lte_grid_is_extended(first) ||
           FAIL(work->error,
                "N_symb is %" PRId64 " and %s is %" PRId64
                ", but both must be of one cyclic prefix: 11 or 12, or else 9 or 10",
                grid.N_symb, name, first.N_symb);
}

/* What a bit of control gets, before its offset in eighths. */
typedef struct {
    int64_t symbols, per_bits;
} density;

static void size_ri_and_ack(const lte_uplink_sizing *clause, lte_control_bits control,
                            lte_offsets offsets, lte_grid grid, density d,
                            lte_uplink_sizes *sizes) {
    sizes->Q_prime_ri = min_of(
        clause->round_ri(control.O_ri * clause->beta_ri[offsets.I_ri] * d.symbols, d.per_bits),
        clause->most_ri_columns * lte_grid_M(grid));
    sizes->Q_prime_ack = min_of(
        clause->round_ack(control.O_ack * clause->beta_ack[offsets.I_ack] * d.symbols, d.per_bits),
        clause->most_ack_columns * lte_grid_M(grid));
}

/* Q'_min, with two transport blocks */
static int64_t least_symbols(const lte_uplink_sizing *clause, int64_t O, int64_t Qm) {
    if (O <= clause->longest_patterned) {
        return O;
    }
    if (O <= clause->longest_in_one_word) {
        return ceil_div(2 * O, Qm);
    }
    return ceil_div(2 * ceil_div(O, 2), Qm) + ceil_div(2 * floor_div(O, 2), Qm);
}

/* 5.2.2.6 */
static bool size_with_data(workspace *work, const lte_uplink_sizing *clause, int64_t A,
                           lte_control_bits control, const lte_uplink_grant *grant,
                           lte_uplink_sizes *sizes) {
    int64_t T, S = lte_grid_S(grant->grid), S0 = lte_grid_S(grant->initial);
    if (!same_prefix(work, grant->grid, "N_symb_initial", grant->initial) ||
        !find_T(work, clause, A, &T)) {
        return false;
    }
    if (grant->other.A) {
        int64_t T1, S1 = lte_grid_S(grant->other.initial), Qm = min_of(grant->Qm, grant->other.Qm);
        if (!same_prefix(work, grant->grid, "N_symb_other", grant->other.initial) ||
            !find_T(work, clause, grant->other.A, &T1)) {
            return false;
        }
        size_ri_and_ack(clause, control, grant->offsets, grant->grid,
                        (density){S0 * S1, 8 * (T * S1 + T1 * S0)}, sizes);
        sizes->Q_prime_ri = max_of(sizes->Q_prime_ri, least_symbols(clause, control.O_ri, Qm));
        sizes->Q_prime_ack = max_of(sizes->Q_prime_ack, least_symbols(clause, control.O_ack, Qm));
    } else {
        size_ri_and_ack(clause, control, grant->offsets, grant->grid, (density){S0, 8 * T}, sizes);
    }
    int64_t L = control.O_cqi > clause->longest_cqi_without_crc ? clause->cqi_crc_bits : 0;
    sizes->Q_prime_cqi = min_of(
        clause->round_cqi((control.O_cqi + L) * clause->beta_cqi[grant->offsets.I_cqi] * S0, 8 * T),
        S - sizes->Q_prime_ri);
    sizes->G = grant->N_L * grant->Qm * (S - sizes->Q_prime_cqi - sizes->Q_prime_ri);
    return true;
}

/* 5.2.4.1 */
static bool size_without_data(workspace *work, const lte_uplink_sizing *clause,
                              lte_control_bits control, lte_offsets offsets, lte_grid grid,
                              lte_uplink_sizes *sizes) {
    density d = {lte_grid_S(grid), clause->beta_cqi[offsets.I_cqi] * control.O_cqi};
    if (d.per_bits < 1) {
        return FAIL(work->error, "O_cqi_min and the CQI's offset must be above 0");
    }
    size_ri_and_ack(clause, control, offsets, grid, d, sizes);
    sizes->Q_prime_cqi = lte_grid_S(grid) - sizes->Q_prime_ri;
    sizes->G = 0;
    if (control.O_ri || control.O_ack) {
        work->remarks |= REMARK_UNCONFIRMED;
    }
    return true;
}

const lte_uplink_sizing LTE_UPLINK_SIZING = {
    /* TS 36.213 Tables 8.6.3-1 to -3 */
    .beta_ack = {16, 20, 25, 32, 40, 50, 64, 80, 101, 127, 160, 248, 400, 640, 1008},
    .beta_ri = {10, 13, 16, 20, 25, 32, 40, 50, 64, 80, 101, 127, 160},
    .beta_cqi = {0, 0, 9, 10, 11, 13, 14, 16, 18, 20, 23, 25, 28, 32, 40, 50},
    .most_ri_columns = 4,
    .most_ack_columns = 4,
    .longest_cqi_without_crc = 11,
    .cqi_crc_bits = 8,
    .transport_crc_bits = 24,
    .round_ri = ceil_div,
    .round_ack = ceil_div,
    .round_cqi = ceil_div,
    .longest_patterned = 2,
    .longest_in_one_word = 11,
    .with_data = size_with_data,
    .without_data = size_without_data,
};
