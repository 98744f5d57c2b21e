#include "model/lte/ulsch.h"

#include "model/lte/shared_channel.h"

/* A mask takes the same way as the bits. Data and CQI have no placeholders. */
static bool interleave_mask(workspace *work, lte_ulsch_parts masks, const lte_uplink_grant *grant,
                            bit_string *mask) {
    return (bits_all_zero(masks.ri) && bits_all_zero(masks.ack)) ||
           lte_ulsch_interleave(work, &masks, grant->grid, grant->Qm, grant->N_L, mask);
}

/* 5.2.2.6 to 5.2.2.8, for the coded data f. */
static bool add_control(workspace *work, bit_string f, const lte_uplink_control *control,
                        const lte_uplink_grant *grant, lte_uplink_sizes sizes, marked_bits *h) {
    int64_t Qm = grant->Qm, N_L = grant->N_L;
    bit_string cqi = bits_view(bits_alloc(work->pool, 0), 0), g, bits;
    marked_bits ri = {cqi, cqi, cqi}, ack = ri;
    if (!lte_bundling_fits(work, control->ack.count, control->N_bundled) ||
        (control->cqi.count &&
         !lte_cqi_encode(work, control->cqi, N_L * Qm * sizes.Q_prime_cqi, &cqi)) ||
        (control->ri.count &&
         !lte_ri_encode(work, control->ri, (lte_symbols){Qm, sizes.Q_prime_ri}, &ri)) ||
        (control->ack.count &&
         !lte_ack_encode(work, control->ack, (lte_symbols){Qm, sizes.Q_prime_ack},
                         control->N_bundled, &ack)) ||
        !lte_ulsch_multiplex(work, cqi, f, Qm, N_L, &g) ||
        !lte_ulsch_interleave(work, &(lte_ulsch_parts){g, ri.bits, ack.bits}, grant->grid, Qm, N_L,
                              &bits)) {
        return false;
    }
    *h = marked_nowhere(work->pool, bits);
    bit_string none = bits_view(bits_alloc(work->pool, g.count), g.count);
    return interleave_mask(work, (lte_ulsch_parts){none, ri.x_mask, ack.x_mask}, grant,
                           &h->x_mask) &&
           interleave_mask(work, (lte_ulsch_parts){none, ri.y_mask, ack.y_mask}, grant, &h->y_mask);
}

/* 5.2.2 */
static bool encode(workspace *work, bit_string a, const lte_uplink_control *control,
                   const lte_uplink_grant *grant, int64_t rv, marked_bits *h) {
    lte_uplink_sizes sizes;
    if (!lte_ulsch_sizes(
            work, a.count,
            (lte_control_bits){control->cqi.count, control->ri.count, control->ack.count}, grant,
            &sizes)) {
        return false;
    }
    if (sizes.G < 1) {
        return FAIL(work->error,
                    "CQI and RI take all the symbols of the grid, and leave none for data");
    }
    bit_string f;
    return lte_dlsch_encode(work, a, (lte_allocation){sizes.G, grant->Qm, grant->N_L}, rv, 0, &f) &&
           add_control(work, f, control, grant, sizes, h);
}

const lte_ulsch_step LTE_ULSCH = {encode};

/* 5.2.4 */
bool lte_uci_encode(workspace *work, const lte_uplink_control *control, int64_t O_cqi_min,
                    lte_offsets offsets, lte_grid grid, int64_t Qm, marked_bits *h) {
    lte_uplink_sizes sizes;
    return lte_uci_sizes(work, (lte_control_bits){O_cqi_min, control->ri.count, control->ack.count},
                         offsets, grid, &sizes) &&
           add_control(work, bits_view(control->cqi.bytes, 0), control,
                       &(lte_uplink_grant){.grid = grid, .Qm = Qm, .N_L = 1}, sizes, h);
}
