// IT++'s turbo and tail-biting encoders, which give d0[k] d1[k] d2[k] in turn. IT++ has no
// segmentation or rate matching, so for the DL-SCH those are this adapter's own.
#ifndef ADAPTERS_ITPP_ENCODERS_H
#define ADAPTERS_ITPP_ENCODERS_H

#include "plugins/adapters/itpp_bits.h"

#include <itpp/comm/convcode.h>
#include <itpp/comm/crc.h>
#include <itpp/comm/turbo.h>

#include <algorithm>
#include <vector>

namespace encoders {

inline int32_t write_streams(phyproof_call *call, const itpp::bvec &coded) {
    write_bits(call, "d0", coded, 0, 3);
    write_bits(call, "d1", coded, 1, 3);
    return write_bits(call, "d2", coded, 2, 3);
}

inline itpp::bvec turbo_code(const itpp::bvec &block) {
    const itpp::ivec generators = "013 015";
    itpp::Turbo_Codec codec;
    codec.set_parameters(generators, generators, 4,
                         itpp::lte_turbo_interleaver_sequence(block.size()));
    itpp::bvec coded;
    codec.encode(block, coded);
    return coded;
}

inline int32_t turbo_interleave(phyproof_call *call) {
    itpp::bvec data = read_bits(call, "data");
    return write_bits(call, "codeword", data(itpp::lte_turbo_interleaver_sequence(data.size())));
}

inline int32_t turbo_encode(phyproof_call *call) {
    return write_streams(call, turbo_code(read_bits(call, "data")));
}

inline int32_t tail_biting_encode(phyproof_call *call) {
    itpp::Convolutional_Code code;
    code.set_generator_polynomials("0133 0171 0165", 7);
    return write_streams(call, code.encode_tailbite(read_bits(call, "data")));
}

inline itpp::bvec with_crc24(const itpp::bvec &data, int polynomial) {
    itpp::CRC_Code code("CRC-24"); // for its order of parity bits
    code.set_generator(itpp::concat(itpp::bin(1), itpp::dec2bin(24, polynomial)));
    return code.encode(data);
}

// The distance from the block size below K.
inline int size_step(int K) {
    return K <= 512 ? 8 : K <= 1024 ? 16 : K <= 2048 ? 32 : 64;
}

// TS 36.212 5.1.4.1.1. Each place holds an index into the coder's output, or -1 for a NULL.
inline std::vector<int> circular_buffer(int K, int F) {
    int R = (K + 4 + 31) / 32, K_pi = 32 * R;
    std::vector<int> w(static_cast<size_t>(3 * K_pi));
    for (int k = 0; k < K_pi; k++) {
        int column = itpp::reverse_int(5, k / R);
        for (int stream = 0; stream < 3; stream++) {
            int bit = (column + 32 * (k % R) + (stream == 2)) % K_pi - (K_pi - K - 4);
            int place = stream == 0 ? k : K_pi + 2 * k + stream - 1;
            w[static_cast<size_t>(place)] = bit < (stream == 2 ? 0 : F) ? -1 : 3 * bit + stream;
        }
    }
    return w;
}

inline int32_t dlsch_encode(phyproof_call *call) {
    auto number = [call](const char *name) {
        return static_cast<int>(phyproof_get_number(call, name));
    };
    itpp::bvec b = with_crc24(read_bits(call, "data"), 0x864cfb);
    // 5.1.2
    int C = b.size() <= 6144 ? 1 : (b.size() + 6119) / 6120, L = C == 1 ? 0 : 24;
    int needed = b.size() + C * L, mean = std::max(40, (needed + C - 1) / C);
    int step = size_step(mean), K_plus = (mean + step - 1) / step * step;
    int C_minus = C == 1 ? 0 : (C * K_plus - needed) / step;
    int F = C * K_plus - C_minus * step - needed;
    b = itpp::concat(itpp::zeros_b(F), b);

    int symbol = number("N_L") * number("Qm"), symbols = number("G") / symbol;
    itpp::bvec f(number("G"));
    for (int r = 0, taken = 0, sent = 0; r < C; r++) {
        int K = r < C_minus ? K_plus - step : K_plus;
        itpp::bvec block = b.mid(taken, K - L);
        taken += K - L;
        itpp::bvec coded = turbo_code(L ? with_crc24(block, 0x800063) : block);
        // 5.1.4.1.2
        std::vector<int> w = circular_buffer(K, r == 0 ? F : 0);
        int K_w = static_cast<int>(w.size()), R = K_w / 96;
        int N_cb = number("N_IR") ? std::min(number("N_IR") / C, K_w) : K_w;
        int end = sent + symbol * (symbols / C + (r >= C - symbols % C));
        for (int k = R * (2 * ((N_cb + 8 * R - 1) / (8 * R)) * number("rv") + 2); sent < end; k++) {
            int source = w[static_cast<size_t>(k % N_cb)];
            if (source >= 0) {
                f[sent++] = coded[source];
            }
        }
    }
    return write_bits(call, "codeword", f);
}

} // namespace encoders

#endif
