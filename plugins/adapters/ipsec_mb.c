/* Intel's ipsec-mb: CRC24A, CRC24B and the FEC block CRC, of whole bytes. Its CRC11, CRC6 and X25
 * are other CRCs. */
#include <phyproof/plugin.h>

#include <intel-ipsec-mb.h>

static int32_t compute(phyproof_call *call, crc32_fn_t crc_of) {
    uint64_t bit_count = 0;
    const uint8_t *data = phyproof_get_bits(call, "data", PHYPROOF_PACKED, &bit_count);
    if (bit_count % 8) {
        return phyproof_unsupported(call, "ipsec-mb takes whole bytes only");
    }
    phyproof_set_number(call, "crc", crc_of(data, bit_count / 8));
    return PHYPROOF_DONE;
}

static int32_t crc24a(phyproof_call *call) {
    return compute(call, ((IMB_MGR *)call->state)->crc24_lte_a);
}

static int32_t crc24b(phyproof_call *call) {
    return compute(call, ((IMB_MGR *)call->state)->crc24_lte_b);
}

static int32_t fec_crc(phyproof_call *call) {
    return compute(call, ((IMB_MGR *)call->state)->crc16_fp_data);
}

static int32_t set_up(phyproof_call *call, const char *config) {
    (void)config;
    call->state = alloc_mb_mgr(0);
    if (!call->state) {
        return phyproof_error(call, "ipsec-mb has no memory for its manager");
    }
    init_mb_mgr_auto(call->state, NULL);
    return PHYPROOF_DONE;
}

static void tear_down(phyproof_call *call) {
    free_mb_mgr(call->state);
}

static const phyproof_operation operations[] = {
    {"crc.24a.compute", crc24a}, {"crc.24b.compute", crc24b}, {"wimax.fec_crc.compute", fec_crc}};

PHYPROOF_PLUGIN_WITH_SET_UP("Intel ipsec-mb", imb_get_version_str(), operations, set_up, tear_down)
