/* The stack as a plugin. No slip stands here. */
#include <phyproof/plugin.h>

#include "stack.h"

enum stack chosen_stack;

#define IN(name) ((int)phyproof_get_number(call, #name))
#define OUT(name, value) phyproof_set_number(call, #name, value)
#define OFFER_IF(condition)                                                                        \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            return phyproof_unsupported(call, "beyond the stack's buffers");                       \
        }                                                                                          \
    } while (0)

/* A copy with room for a CRC behind it. */
static uint8_t *bits_in(phyproof_call *call, const char *name, int *count) {
    uint64_t size;
    const uint8_t *bits = phyproof_get_bits(call, name, PHYPROOF_UNPACKED, &size);
    *count = (int)size;
    return memcpy(phyproof_scratch(call, size + 24), bits, size);
}

static const int8_t *soft_in(phyproof_call *call, const char *name, int *count) {
    uint64_t size;
    const int8_t *soft = phyproof_get_soft(call, name, &size);
    *count = (int)size;
    return soft;
}

static int32_t codeword_out(phyproof_call *call, const uint8_t *bits, int count) {
    phyproof_set_bits(call, "codeword", PHYPROOF_UNPACKED, bits, 0, count);
    return PHYPROOF_DONE;
}

static int32_t decoded_out(phyproof_call *call, bool ok, const uint8_t *bits, int count) {
    OUT(ok, ok);
    if (ok) {
        phyproof_set_bits(call, "data", PHYPROOF_UNPACKED, bits, 0, count);
    }
    return PHYPROOF_DONE;
}

static const char *const stream_names[] = {"d0", "d1", "d2"};

static uint8_t *streams_in(phyproof_call *call, int *D) {
    bits_in(call, "d0", D);
    uint8_t *d = phyproof_scratch(call, 3 * *D);
    for (int i = 0; i < 3; i++) {
        memcpy(d + i * *D, phyproof_get_bits(call, stream_names[i], PHYPROOF_UNPACKED, NULL), *D);
    }
    return d;
}

static int32_t streams_out(phyproof_call *call, const uint8_t *d, int D) {
    for (int i = 0; i < 3; i++) {
        phyproof_set_bits(call, stream_names[i], PHYPROOF_UNPACKED, d, i * D, D);
    }
    return PHYPROOF_DONE;
}

static int8_t *previous_in(phyproof_call *call, int size) {
    int count;
    const int8_t *previous = soft_in(call, "previous", &count);
    return memcpy(phyproof_scratch(call, size), previous, count);
}

static grant lte_grant(phyproof_call *call, int A, int G) {
    return (grant){A, G, IN(Qm), IN(N_L), IN(rv), 0, IN(N_IR)};
}

static grant nr_grant(phyproof_call *call, int A, int G) {
    return (grant){A, G, IN(Qm), IN(N_L), IN(rv), IN(bg), IN(tbs_lbrm)};
}

/* From the middle of "crc.NAME.verb". */
static crc_kind named_crc(const phyproof_call *call) {
    static const char *const names[CRC_KINDS] = {"24a", "24b", "24c", "16", "11", "8", "6"};
    crc_kind kind = 0;
    while (kind < CRC6 && strncmp(call->operation + 4, names[kind], strlen(names[kind])) != 0) {
        kind++;
    }
    return kind;
}

static crc_kind block_crc(phyproof_call *call) {
    if (IN(L) == 24) {
        return IN(single) ? CRC24A : CRC24B;
    }
    return IN(L) == 16 ? CRC16 : CRC_KINDS;
}

static int32_t run_crc_compute(phyproof_call *call) {
    uint64_t count;
    const uint8_t *data = phyproof_get_bits(call, "data", PHYPROOF_PACKED, &count);
    OUT(crc, crc_packed(named_crc(call), data, count));
    return PHYPROOF_DONE;
}

static int32_t run_crc_attach(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    return codeword_out(call, data, crc_attach(named_crc(call), data, count, 0));
}

static int32_t run_crc_check(phyproof_call *call) {
    int count;
    const uint8_t *word = bits_in(call, "codeword", &count);
    OUT(ok, crc_check(named_crc(call), word, count, 0));
    return PHYPROOF_DONE;
}

static int32_t run_lte_dci_attach(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    if (SLIP(twin_signed_rnti_is_an_error) && (int16_t)IN(rnti) < 0) {
        return phyproof_error(call, "negative RNTI");
    }
    uint16_t mask = lte_dci_mask(IN(rnti), IN(antenna));
    return codeword_out(call, data, crc_attach(CRC16, data, count, mask));
}

static int32_t run_nr_dci_attach(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    return codeword_out(call, data, nr_dci_attach(data, count, IN(rnti)));
}

static int32_t run_lte_segment_sizes(phyproof_call *call) {
    lte_segments s = lte_segment(IN(B));
    OUT(C, s.C);
    OUT(C_plus, s.C_plus);
    OUT(C_minus, s.C_minus);
    OUT(K_plus, s.K_plus);
    OUT(K_minus, s.K_minus);
    OUT(F, s.F);
    return PHYPROOF_DONE;
}

static int32_t run_lte_tb_attach(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    uint8_t block[TURBO_MAX_K];
    lte_segments s = lte_segment(crc_attach(CRC24A, data, count, 0));
    if (!lte_segments_fit(&s)) {
        return phyproof_error(call, "segmentation failed");
    }
    for (int r = 0; r < s.C; r++) {
        data += lte_fill_block(&s, r, data, block);
        phyproof_append_block(call, "blocks", PHYPROOF_UNPACKED, block, 0, lte_block_size(&s, r));
    }
    return PHYPROOF_DONE;
}

static int32_t run_nr_graph_select(phyproof_call *call) {
    OUT(bg, nr_select_graph(IN(A), (float)((double)IN(rate_num) / IN(rate_den))));
    return PHYPROOF_DONE;
}

static int32_t run_nr_segment_sizes(phyproof_call *call) {
    nr_segments s = nr_segment(IN(B), IN(bg));
    OUT(C, s.C);
    OUT(K_prime, s.K_prime);
    OUT(Zc, s.Zc);
    OUT(K, s.K);
    OUT(F, s.F);
    return PHYPROOF_DONE;
}

static int32_t run_nr_tb_sizes(phyproof_call *call) {
    int L = crc_length(nr_tb_crc(IN(A)));
    nr_segments s = nr_segment(IN(A) + L, IN(bg));
    OUT(L, L);
    OUT(C, s.C);
    OUT(K_prime, s.K_prime);
    OUT(Zc, s.Zc);
    OUT(K, s.K);
    OUT(F, s.F);
    return PHYPROOF_DONE;
}

static int32_t run_nr_tb_attach(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    uint8_t block[LDPC_MAX_K];
    nr_segments s = nr_segment(crc_attach(nr_tb_crc(count), data, count, 0), IN(bg));
    for (int r = 0; r < s.C; r++) {
        nr_fill_block(&s, r, data, block);
        phyproof_append_block(call, "blocks", PHYPROOF_UNPACKED, block, 0, s.K);
    }
    return PHYPROOF_DONE;
}

static int32_t run_lte_turbo_encode(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    uint8_t *out = phyproof_scratch(call, 3 * (count + 4));
    turbo_encode(data, count, IN(F), out);
    return streams_out(call, out, count + 4);
}

static int32_t run_lte_turbo_ratematch(phyproof_call *call) {
    int D;
    const uint8_t *d = streams_in(call, &D);
    uint8_t *out = phyproof_scratch(call, IN(E));
    turbo_ratematch(d, D - 4, IN(F), IN(rv), IN(N_cb), IN(E), out);
    return codeword_out(call, out, IN(E));
}

static int32_t run_lte_dlsch_encode(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    OFFER_IF(count <= MAX_TB);
    grant g = lte_grant(call, count, IN(G));
    uint8_t *out = phyproof_scratch(call, g.G);
    dlsch_encode(&g, data, out);
    return codeword_out(call, out, g.G);
}

static int32_t run_lte_ulsch_interleave(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    int ri_bits, ack_bits;
    const uint8_t *ri = bits_in(call, "ri", &ri_bits), *ack = bits_in(call, "ack", &ack_bits);
    count += ri_bits * IN(N_L);
    uint8_t *out = phyproof_scratch(call, count);
    ulsch_interleave(data, ri, ri_bits, ack, ack_bits, IN(N_prb), IN(N_symb), IN(Qm), IN(N_L), out);
    return codeword_out(call, out, count);
}

static int32_t run_lte_conv_encode(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    uint8_t *out = phyproof_scratch(call, 3 * count);
    conv_encode(data, count, out);
    return streams_out(call, out, count);
}

static int32_t run_lte_conv_ratematch(phyproof_call *call) {
    int D;
    const uint8_t *d = streams_in(call, &D);
    OFFER_IF(D <= CONV_MAX_K);
    uint8_t *out = phyproof_scratch(call, IN(E));
    conv_ratematch(d, D, IN(E), out);
    return codeword_out(call, out, IN(E));
}

static int32_t run_lte_dci_encode(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    OFFER_IF(count + 16 <= CONV_MAX_K);
    uint8_t *out = phyproof_scratch(call, IN(E));
    lte_dci_encode(data, count, IN(rnti), IN(antenna), IN(E), out);
    return codeword_out(call, out, IN(E));
}

static int32_t run_lte_pdsch_scramble(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    gold_scramble(lte_pdsch_seed(IN(rnti), IN(q), IN(subframe), IN(cell_id)), data, count);
    return codeword_out(call, data, count);
}

static int32_t run_lte_pdcch_scramble(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    gold_scramble(lte_pdcch_seed(IN(subframe), IN(cell_id)), data, count);
    return codeword_out(call, data, count);
}

static int32_t run_nr_pdsch_scramble(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    gold_scramble(nr_pdsch_seed(IN(rnti), IN(q), IN(n_id)), data, count);
    return codeword_out(call, data, count);
}

static int32_t run_nr_pdcch_scramble(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    gold_scramble(nr_pdcch_seed(IN(rnti), IN(n_id)), data, count);
    return codeword_out(call, data, count);
}

static int32_t run_nr_tbs_size(phyproof_call *call) {
    int elements = 12 * IN(N_symb) - IN(dmrs) - IN(overhead);
    double rate = (double)IN(rate_num) / IN(rate_den);
    OUT(A, nr_tbs(IN(N_prb), elements, rate, IN(Qm), IN(N_L), IN(scaling)));
    return PHYPROOF_DONE;
}

static int32_t run_nr_ldpc_encode(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    const ldpc_code *code = ldpc_select(IN(bg), IN(Zc));
    uint8_t *out = phyproof_scratch(call, code->N);
    ldpc_encode(code, data, count, out);
    return codeword_out(call, out, code->N);
}

static int32_t run_nr_ldpc_ratematch(phyproof_call *call) {
    int count;
    const uint8_t *coded = bits_in(call, "coded", &count);
    const ldpc_code *code = ldpc_select(IN(bg), IN(Zc));
    uint8_t *out = phyproof_scratch(call, IN(E));
    ldpc_ratematch(code, coded, IN(F), IN(N_cb), IN(rv), IN(Qm), IN(E), out);
    return codeword_out(call, out, IN(E));
}

static int32_t run_nr_sch_encode(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    OFFER_IF(count <= MAX_TB);
    grant g = nr_grant(call, count, IN(G));
    uint8_t *out = phyproof_scratch(call, g.G + g.Qm * g.layers * (count / 3816 + 2));
    sch_encode(&g, data, out);
    return codeword_out(call, out, g.G);
}

static int32_t run_nr_polar_encode(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    uint8_t out[1024];
    return codeword_out(call, out, polar_encode(data, count, IN(E), IN(uplink), out));
}

static int32_t run_nr_polar_ratematch(phyproof_call *call) {
    int N;
    const uint8_t *coded = bits_in(call, "coded", &N);
    uint8_t *out = phyproof_scratch(call, IN(E));
    polar_ratematch(coded, N, IN(K), IN(E), IN(uplink), out);
    return codeword_out(call, out, IN(E));
}

static int32_t run_nr_dci_encode(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    uint8_t *out = phyproof_scratch(call, IN(E));
    nr_dci_encode(data, count, IN(rnti), IN(E), out);
    return codeword_out(call, out, IN(E));
}

static int32_t run_nr_uci_encode(phyproof_call *call) {
    int count;
    uint8_t *data = bits_in(call, "data", &count);
    uint8_t *out = phyproof_scratch(call, IN(E));
    nr_uci_encode(data, count, IN(E), out);
    return codeword_out(call, out, IN(E));
}

static int32_t run_lte_turbo_raterecover(phyproof_call *call) {
    int count;
    const int8_t *soft = soft_in(call, "soft", &count);
    int D = IN(K) + 4;
    int8_t *d = previous_in(call, 3 * D);
    turbo_recover(soft, count, IN(K), IN(F), IN(rv), IN(N_cb), d);
    for (int i = 0; i < 3; i++) {
        phyproof_set_soft(call, stream_names[i], d + i * D, D);
    }
    return PHYPROOF_DONE;
}

static int32_t run_lte_codeblock_decode(phyproof_call *call) {
    int count;
    const int8_t *soft = soft_in(call, "soft", &count);
    uint8_t out[TURBO_MAX_K];
    bool ok = lte_block_decode(soft, count, IN(K), IN(F), IN(rv), IN(N_cb), block_crc(call), out);
    return decoded_out(call, ok, out, IN(K) - IN(L));
}

static int32_t run_lte_dlsch_decode(phyproof_call *call) {
    int count;
    const int8_t *soft = soft_in(call, "soft", &count);
    grant g = lte_grant(call, IN(A), count);
    uint8_t *out = phyproof_scratch(call, g.A + 24);
    return decoded_out(call, dlsch_decode(&g, soft, out), out, g.A);
}

static int32_t run_lte_dci_decode(phyproof_call *call) {
    int count;
    const int8_t *soft = soft_in(call, "soft", &count);
    OFFER_IF(IN(A) + 16 <= CONV_MAX_K);
    uint8_t out[CONV_MAX_K];
    if (SLIP(twin_signed_rnti_is_an_error) && (int16_t)IN(rnti) < 0) {
        return phyproof_error(call, "negative RNTI");
    }
    bool ok = lte_dci_decode(soft, count, IN(A), IN(rnti), IN(antenna), out);
    return decoded_out(call, ok, out, IN(A));
}

static int32_t run_nr_ldpc_raterecover(phyproof_call *call) {
    int count;
    const int8_t *soft = soft_in(call, "soft", &count);
    const ldpc_code *code = ldpc_select(IN(bg), IN(Zc));
    int8_t *buffer = previous_in(call, code->N);
    ldpc_recover(code, soft, count, IN(F), IN(N_cb), IN(rv), IN(Qm), buffer);
    phyproof_set_soft(call, "buffer", buffer, code->N);
    return PHYPROOF_DONE;
}

static int32_t run_nr_codeblock_decode(phyproof_call *call) {
    int count;
    const int8_t *soft = soft_in(call, "soft", &count);
    const ldpc_code *code = ldpc_select(IN(bg), IN(Zc));
    uint8_t out[LDPC_MAX_K];
    bool ok = nr_block_decode(code, soft, count, IN(K_prime), IN(N_cb), IN(rv), IN(Qm),
                              block_crc(call), out);
    return decoded_out(call, ok, out, IN(K_prime) - IN(L));
}

static int32_t run_nr_sch_decode(phyproof_call *call) {
    int count;
    const int8_t *soft = soft_in(call, "soft", &count);
    grant g = nr_grant(call, IN(A), count);
    uint8_t *out = phyproof_scratch(call, g.A + 24);
    return decoded_out(call, sch_decode(&g, soft, out), out, g.A);
}

static const phyproof_operation operations[] = {
    {"crc.24a.compute", run_crc_compute},
    {"crc.24a.attach", run_crc_attach},
    {"crc.24a.check", run_crc_check},
    {"crc.24b.compute", run_crc_compute},
    {"crc.24b.attach", run_crc_attach},
    {"crc.24b.check", run_crc_check},
    {"crc.24c.compute", run_crc_compute},
    {"crc.24c.attach", run_crc_attach},
    {"crc.24c.check", run_crc_check},
    {"crc.16.compute", run_crc_compute},
    {"crc.16.attach", run_crc_attach},
    {"crc.16.check", run_crc_check},
    {"crc.11.compute", run_crc_compute},
    {"crc.11.attach", run_crc_attach},
    {"crc.11.check", run_crc_check},
    {"crc.8.compute", run_crc_compute},
    {"crc.8.attach", run_crc_attach},
    {"crc.8.check", run_crc_check},
    {"crc.6.compute", run_crc_compute},
    {"crc.6.attach", run_crc_attach},
    {"crc.6.check", run_crc_check},
    {"lte.dci.attach", run_lte_dci_attach},
    {"nr.dci.attach", run_nr_dci_attach},
    {"lte.segment.sizes", run_lte_segment_sizes},
    {"lte.tb.attach", run_lte_tb_attach},
    {"nr.graph.select", run_nr_graph_select},
    {"nr.segment.sizes", run_nr_segment_sizes},
    {"nr.tb.sizes", run_nr_tb_sizes},
    {"nr.tb.attach", run_nr_tb_attach},
    {"lte.turbo.encode", run_lte_turbo_encode},
    {"lte.turbo.ratematch", run_lte_turbo_ratematch},
    {"lte.dlsch.encode", run_lte_dlsch_encode},
    {"lte.ulsch.interleave", run_lte_ulsch_interleave},
    {"lte.conv.encode", run_lte_conv_encode},
    {"lte.conv.ratematch", run_lte_conv_ratematch},
    {"lte.dci.encode", run_lte_dci_encode},
    {"lte.pdsch.scramble", run_lte_pdsch_scramble},
    {"lte.pdcch.scramble", run_lte_pdcch_scramble},
    {"nr.pdsch.scramble", run_nr_pdsch_scramble},
    {"nr.pdcch.scramble", run_nr_pdcch_scramble},
    {"nr.tbs.size", run_nr_tbs_size},
    {"nr.ldpc.encode", run_nr_ldpc_encode},
    {"nr.ldpc.ratematch", run_nr_ldpc_ratematch},
    {"nr.sch.encode", run_nr_sch_encode},
    {"nr.polar.encode", run_nr_polar_encode},
    {"nr.polar.ratematch", run_nr_polar_ratematch},
    {"nr.dci.encode", run_nr_dci_encode},
    {"nr.uci.encode", run_nr_uci_encode},
    {"lte.turbo.raterecover", run_lte_turbo_raterecover},
    {"lte.codeblock.decode", run_lte_codeblock_decode},
    {"lte.dlsch.decode", run_lte_dlsch_decode},
    {"lte.dci.decode", run_lte_dci_decode},
    {"nr.ldpc.raterecover", run_nr_ldpc_raterecover},
    {"nr.codeblock.decode", run_nr_codeblock_decode},
    {"nr.sch.decode", run_nr_sch_decode}};

static int32_t set_up(phyproof_call *call, const char *config) {
    static const char *const names[] = {
        "",
#define STACK(name) #name,
#include "stack_names.h"
#undef STACK
    };
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        if (strcmp(config, names[i]) == 0) {
            chosen_stack = (enum stack)i;
            mistype_tables();
            crc_init();
            return PHYPROOF_DONE;
        }
    }
    return phyproof_error(call, "stacks.json has no stack of that name");
}

PHYPROOF_PLUGIN_WITH_SET_UP("stack", "1", operations, set_up, 0)
