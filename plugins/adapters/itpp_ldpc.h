// IT++'s sum-product decoder on NR's LDPC codes. Rate recovery and the CRCs' polynomials are this
// adapter's own.
#ifndef ADAPTERS_ITPP_LDPC_H
#define ADAPTERS_ITPP_LDPC_H

#include "plugins/adapters/base_graphs.h"
#include "plugins/adapters/itpp_bits.h"

#include <itpp/comm/crc.h>
#include <itpp/comm/ldpc.h>

#include <memory>

namespace ldpc {

// From quarters to whole log-likelihood ratios.
constexpr double SOFT_UNIT = 0.25;
constexpr double KNOWN_ZERO = 127 * SOFT_UNIT;

inline std::unique_ptr<itpp::LDPC_Code> lifted_code(int bg, int Zc) {
    itpp::LDPC_Parity H((bg == 1 ? 46 : 42) * Zc, (bg == 1 ? 68 : 52) * Zc);
    base_graph_entry entry;
    for (int index = 0; base_graph_entry_at(bg, Zc, index, &entry); index++) {
        for (int i = 0; i < Zc; i++) {
            H.set(entry.row * Zc + i, entry.column * Zc + (i + entry.shift) % Zc, 1);
        }
    }
    return std::make_unique<itpp::LDPC_Code>(&H);
}

struct block {
    int bg, Zc, K_prime, K;
    itpp::vec received; // with the two columns that are never sent

    explicit block(phyproof_call *call)
        : bg(static_cast<int>(phyproof_get_number(call, "bg"))),
          Zc(static_cast<int>(phyproof_get_number(call, "Zc"))),
          K_prime(static_cast<int>(phyproof_get_number(call, "K_prime"))),
          K((bg == 1 ? 22 : 10) * Zc), received(itpp::zeros((bg == 1 ? 68 : 52) * Zc)) {}

    // It stops when every check holds, or after IT++'s default of 50 iterations. Building a code
    // takes longer than decoding, so the last one is kept.
    itpp::vec decode() {
        static std::unique_ptr<itpp::LDPC_Code> code;
        static int code_bg, code_Zc;
        if (code_bg != bg || code_Zc != Zc) {
            code = lifted_code(code_bg = bg, code_Zc = Zc);
        }
        for (int k = K_prime; k < K; k++) {
            received[k] = KNOWN_ZERO;
        }
        return code->decode_soft_out(received).left(K_prime);
    }
};

inline int32_t bare_decode(phyproof_call *call) {
    block word(call);
    uint64_t N = 0;
    const int8_t *soft = phyproof_get_soft(call, "soft", &N);
    for (int k = 0; k < static_cast<int>(N); k++) {
        word.received[2 * word.Zc + k] = SOFT_UNIT * soft[k];
    }
    return write_bits(call, "data", word.decode() < 0.0);
}

// TS 38.212 5.4.2
inline void recover_rate(phyproof_call *call, block &word) {
    static const int64_t starts[2][4] = {{0, 17, 33, 56}, {0, 13, 25, 43}};
    const int64_t N_cb = phyproof_get_number(call, "N_cb");
    const int64_t N = word.received.size() - 2 * word.Zc;
    const auto Qm = static_cast<uint64_t>(phyproof_get_number(call, "Qm"));
    uint64_t E = 0;
    const int8_t *soft = phyproof_get_soft(call, "soft", &E);
    int64_t k = starts[word.bg - 1][phyproof_get_number(call, "rv")] * N_cb / N * word.Zc;
    for (uint64_t taken = 0; taken < E; k++) {
        const int place = 2 * word.Zc + static_cast<int>(k % N_cb);
        if (place < word.K_prime || place >= word.K) {
            const int8_t value = soft[taken % (E / Qm) * Qm + taken / (E / Qm)];
            word.received[place] += SOFT_UNIT * value;
            taken++;
        }
    }
}

inline int32_t codeblock_decode(phyproof_call *call) {
    block word(call);
    recover_rate(call, word);
    const itpp::vec beliefs = word.decode();
    const itpp::bvec bits = beliefs < 0.0;
    const int L = static_cast<int>(phyproof_get_number(call, "L"));
    bool ok = true;
    if (L) {
        const int polynomial = L == 16                               ? 0x1021
                               : phyproof_get_number(call, "single") ? 0x864cfb
                                                                     : 0x800063;
        itpp::CRC_Code crc("CRC-24"); // for its order of parity bits
        crc.set_generator(itpp::concat(itpp::bin(1), itpp::dec2bin(L, polynomial)));
        ok = itpp::max(itpp::abs(beliefs)) > 0 && crc.check_parity(bits);
    }
    phyproof_set_boolean(call, "ok", ok);
    return ok ? write_bits(call, "data", bits.left(word.K_prime - L)) : PHYPROOF_DONE;
}

} // namespace ldpc

#endif
