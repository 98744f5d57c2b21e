#include "model/lte/control_channels.h"

#include "model/block/repetition.h"
#include "model/lte/control_crc.h"

/* TS 36.211 6.6.1 and 10.2.4.1 */
const lte_broadcast_sizes LTE_BROADCAST_SIZES = {
    .E_normal = 1920, .E_extended = 1728, .E_narrowband = 1600};

bool lte_conv_channel(workspace *work, bit_string c, int64_t E, bit_string *e) {
    coded_streams d;
    return conv_encode(work, c, &d) && conv_rate_match(work, &d, E, e);
}

/* 5.3.1 */
bool lte_bch_encode(workspace *work, bit_string a, int64_t ports, bool extended, bit_string *e) {
    const lte_broadcast_sizes *sizes = IN_USE(work, LTE_BROADCAST_SIZES);
    bit_string c;
    return lte_broadcast_attach(work, a, ports, &c) &&
           lte_conv_channel(work, c, extended ? sizes->E_extended : sizes->E_normal, e);
}

/* 6.4.1 */
bool lte_npbch_encode(workspace *work, bit_string a, int64_t ports, bit_string *e) {
    bit_string c;
    return lte_broadcast_attach(work, a, ports, &c) &&
           lte_conv_channel(work, c, IN_USE(work, LTE_BROADCAST_SIZES)->E_narrowband, e);
}

/* 5.3.3.2-4 */
bool lte_dci_encode(workspace *work, bit_string a, uint32_t rnti, int64_t antenna, int64_t E,
                    bit_string *e) {
    bit_string c;
    return lte_dci_attach(work, a, rnti, antenna, &c) && lte_conv_channel(work, c, E, e);
}

/* Tables 5.3.4-1 and 5.3.5-1. In octal, a digit is three bits. */
const lte_indicator_code LTE_CFI_CODE = {.pattern = {[1] = 03, [2] = 05, [3] = 06}, .length = 32};
const lte_indicator_code LTE_HI_CODE = {.pattern = {[0] = 00, [1] = 07}, .length = 3};

static bit_string indicate(workspace *work, const lte_indicator_code *code, int64_t indicated) {
    return repeat_word(work->pool, 3, code->pattern[indicated], (size_t)code->length);
}

bit_string lte_cfi_encode(workspace *work, int64_t cfi) {
    return indicate(work, IN_USE(work, LTE_CFI_CODE), cfi);
}

bit_string lte_hi_encode(workspace *work, int64_t hi) {
    return indicate(work, IN_USE(work, LTE_HI_CODE), hi);
}
