#include "model/nr/shared_channel.h"

#include "model/ldpc/buffer.h"
#include "model/ldpc/encoder.h"
#include "model/nr/graph_choice.h"

#include <inttypes.h>

/* 7.2.4 and 7.2.5 */
static bool send_block(workspace *work, bit_string c, const ldpc_transmission *sent,
                       bit_string *f) {
    bit_string d;
    return ldpc_encode(work, c, sent->bg, sent->Zc, &d) && ldpc_rate_match(work, d, sent, f);
}

bool nr_codeblock_encode(workspace *work, bit_string data, bool with_crc, ldpc_transmission sent,
                         bit_string *f) {
    ldpc_code code;
    bit_string c = data;
    if (!ldpc_code_of(work, sent.bg, sent.Zc, &code) ||
        !ldpc_check_data_bits(work, &code,
                              (int64_t)data.count + (with_crc ? CRC_CODES[CRC_24B].width : 0)) ||
        (with_crc && !crc_attach(work, CRC_24B, data, &c))) {
        return false;
    }
    sent.F = code.K - c.count;
    return send_block(work, c, &sent, f);
}

/* The sizes of 7.2.1 to 7.2.3, and N_cb of 5.4.2.1 */
bool nr_sch_layout_of(workspace *work, int64_t A, const nr_sch_config *config,
                      nr_sch_layout *layout) {
    if (config->bg == 1 && A <= NR_GRAPH_CHOICE.longest_at_any_rate) {
        return FAIL(work->error,
                    "bg is 1, but a transport block of %" PRId64 " bits takes base graph 2 at "
                    "any rate, as do all up to 292 bits",
                    A);
    }
    nr_transport_sizes sizes;
    ldpc_buffer_size buffer;
    if (!nr_tb_sizes(work, A, config->bg, &sizes) ||
        !ldpc_buffer_sizes(
            work,
            &(ldpc_buffer_config){config->bg, sizes.Zc, sizes.C, config->tbs_lbrm, config->rv},
            &buffer)) {
        return false;
    }
    *layout = (nr_sch_layout){*config, sizes, buffer.N_cb};
    return true;
}

/* E_r of 5.4.2.1 */
bool nr_sch_block(workspace *work, const nr_sch_layout *layout, int64_t r,
                  ldpc_transmission *sent) {
    const nr_sch_config *config = &layout->config;
    *sent = (ldpc_transmission){.bg = config->bg,
                                .Zc = layout->sizes.Zc,
                                .F = layout->sizes.K - layout->sizes.K_prime,
                                .N_cb = layout->N_cb,
                                .rv = config->rv,
                                .Qm = config->Qm};
    ldpc_share_config share = {config->G, config->Qm, config->N_L, layout->sizes.C, r};
    return ldpc_share(work, &share, &sent->E);
}

/* 5.5 */
static void concatenate(uint8_t *g, size_t start, bit_string f) {
    bits_copy(g, start, f.bytes, 0, f.count);
}

const nr_concatenation NR_CONCATENATION = {.concatenate = concatenate};

/* 7.2, and 6.2.1 to 6.2.6 */
static bool encode(workspace *work, bit_string a, const nr_sch_config *config, bit_string *g) {
    nr_sch_layout layout;
    block_list c;
    if (!nr_sch_layout_of(work, a.count, config, &layout) ||
        !nr_tb_attach(work, a, config->bg, &c)) {
        return false;
    }
    bit_string *f = arena_alloc(work->pool, c.count * sizeof *f);
    for (size_t r = 0; r < c.count; r++) {
        ldpc_transmission sent;
        int64_t K_prime = min_of(layout.sizes.K_prime, c.items[r].count);
        if (!nr_sch_block(work, &layout, (int64_t)r, &sent) ||
            !send_block(work, bits_view(c.items[r].bytes, (size_t)K_prime), &sent, &f[r])) {
            return false;
        }
    }
    size_t total = blocks_total_bits((block_list){f, c.count});
    uint8_t *bytes = bits_alloc(work->pool, total);
    for (size_t r = 0, start = 0; r < c.count; start += f[r++].count) {
        IN_USE(work, NR_CONCATENATION)->concatenate(bytes, start, f[r]);
    }
    *g = bits_view(bytes, total);
    return true;
}

const nr_sch_step NR_SHARED_CHANNEL = {encode};
